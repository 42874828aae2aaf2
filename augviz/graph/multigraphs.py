"""A multigraph is a node count and an array with one row an edge.

These are its other forms.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import (
    breadth_first_order,
    connected_components,
    depth_first_order,
)

from augviz.model import IntArray

KEPT_WORDS = 2_000
# Nodes and edges together; up to here, a search in Python is done before scipy has
# built its matrix.
FEW = 400


def adjacency(node_count: int, edges: IntArray) -> csr_array:
    """Return the symmetric matrix that counts the edges between each two nodes."""
    both = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32)
    return csr_array(
        (np.ones(len(both)), (both[:, 0], both[:, 1])), shape=(node_count, node_count)
    )


def components(node_count: int, edges: IntArray) -> tuple[int, IntArray]:
    """Return the number of connected components, and each node's component."""
    if node_count + len(edges) > FEW:
        count, component_of = connected_components(
            adjacency(node_count, edges), directed=False
        )
        return int(count), component_of.astype(np.int64)
    neighbours, above, labels = (
        _neighbours(node_count, edges),
        [-1] * node_count,
        [-1] * node_count,
    )
    count = 0
    for root in range(node_count):
        if labels[root] < 0:
            for node in _search(neighbours, root, above):
                labels[node] = count
            count += 1
    return count, np.array(labels, dtype=np.int64)


def breadth_first(
    node_count: int, edges: IntArray, root: int
) -> tuple[IntArray, IntArray]:
    """Return the nodes that the root reaches, nearest first, and their parents.

    A node without a parent has a negative one.
    """
    if node_count + len(edges) > FEW:
        return breadth_first_order(adjacency(node_count, edges), root)
    above = [-1] * node_count
    order = _search(_neighbours(node_count, edges), root, above)
    return np.array(order), np.array(above)


def depth_first(node_count: int, edges: IntArray) -> IntArray:
    """Return all nodes in preorder. A cut of c edges then has at most c + 1 ranges."""
    firsts = np.unique(components(node_count, edges)[1], return_index=True)[1]
    joined = np.concatenate([edges, np.column_stack([firsts[:-1], firsts[1:]])])
    graph = adjacency(node_count, joined)
    return depth_first_order(graph, 0, return_predecessors=False).astype(np.int64)


def cycle_order(following: IntArray, start: int) -> IntArray:
    """Return the elements of a permutation that is one cycle, in its order."""
    count = len(following)
    starts = np.arange(count + 1, dtype=np.int32)
    steps = csr_array((np.ones(count), following.astype(np.int32), starts))
    return breadth_first_order(steps, start, return_predecessors=False)


def bridge_classes(node_count: int, edges: IntArray) -> IntArray | None:
    """Return the classes that bridges part, or None for a graph in pieces.

    It holds the edges that leave each subtree as a bit set, so it is for a `FEW`.
    """
    above = [-1] * node_count
    order = _search(_neighbours(node_count, edges), 0, above)
    if len(order) < node_count:
        return None
    leaving = [0] * node_count
    for edge, (one, other) in enumerate(edges.tolist()):
        leaving[one] ^= 1 << edge
        leaving[other] ^= 1 << edge
    for node in order[:0:-1]:
        leaving[above[node]] ^= leaving[node]
    top = list(range(node_count))
    for node in order:
        if leaving[node].bit_count() > 1:
            top[node] = top[above[node]]
    number: dict[int, int] = {}
    return np.array([number.setdefault(node, len(number)) for node in top])


def _neighbours(node_count: int, edges: IntArray) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(node_count)]
    for one, other in edges.tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    return neighbours


def _search(neighbours: list[list[int]], root: int, above: list[int]) -> list[int]:
    """Return what the root reaches, in scipy's order, and fill in the parents."""
    order = [root]
    for node in order:
        for other in sorted(neighbours[node]):
            if above[other] < 0 and other != root:
                above[other] = node
                order.append(other)
    return order


def contracted(edges: IntArray, class_of: IntArray) -> IntArray:
    """Return the edges that are left when each class becomes one node."""
    ends = class_of[edges]
    return ends[ends[:, 0] != ends[:, 1]]


def numbered_by_first(keys: IntArray) -> IntArray:
    """Return 0, 1, 2, … for the distinct keys, in the order of first occurrence."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def pair_keys(ends: IntArray) -> IntArray:
    """Return one integer for each row, equal for rows that join the same two nodes."""
    return np.minimum(ends[:, 0], ends[:, 1]) << 32 | np.maximum(ends[:, 0], ends[:, 1])


def simple_edges(edges: IntArray) -> IntArray:
    """Return one edge of each bundle of parallel ones."""
    return edges[np.unique(pair_keys(edges), return_index=True)[1]]


def pairs_of(keys: IntArray) -> IntArray:
    """Undo `pair_keys`."""
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])


def groups(label_of: IntArray, count: int = 0) -> list[IntArray]:
    """Return the indices that bear each label 0, 1, 2, …, for at least `count`."""
    sizes = np.bincount(label_of, minlength=count)
    order = np.argsort(label_of, kind="stable")
    return [
        order[start:stop] for start, stop in pairwise([0, *np.cumsum(sizes).tolist()])
    ]


def random_words(count: int, seed: int = 0) -> NDArray[np.uint64]:
    """Return the first 64-bit words that a seed gives.

    The first few are kept, since seeding is slow.
    """
    if count <= KEPT_WORDS:
        return _first_words(seed)[:count].copy()
    return np.random.PCG64(seed).random_raw(count)


@cache
def _first_words(seed: int) -> NDArray[np.uint64]:
    return np.random.PCG64(seed).random_raw(KEPT_WORDS)
