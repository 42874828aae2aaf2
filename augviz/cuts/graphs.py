"""A multigraph is a node count and an array with one row an edge. These are its other forms."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from augviz.model import IntArray


def adjacency(node_count: int, edges: IntArray) -> csr_array:
    """Return the symmetric matrix that counts the edges between each two nodes."""
    both = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32)
    return csr_array((np.ones(len(both)), (both[:, 0], both[:, 1])), shape=(node_count, node_count))


def components(node_count: int, edges: IntArray) -> tuple[int, IntArray]:
    """Return the number of connected components, and each node's component."""
    count, component_of = connected_components(adjacency(node_count, edges), directed=False)
    return int(count), component_of.astype(np.int64)


def contracted(edges: IntArray, class_of: IntArray) -> IntArray:
    """Return the edges that are left between classes when each class becomes one node."""
    ends = class_of[edges]
    return ends[ends[:, 0] != ends[:, 1]]


def numbered_by_first(keys: IntArray) -> IntArray:
    """Return 0, 1, 2, … for the distinct keys in the order in which they first occur."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def pair_keys(ends: IntArray) -> IntArray:
    """Return one integer for each row, equal for rows that join the same two nodes."""
    return np.minimum(ends[:, 0], ends[:, 1]) << 32 | np.maximum(ends[:, 0], ends[:, 1])


def groups(label_of: IntArray, count: int = 0) -> list[IntArray]:
    """Return the indices that bear each label, for labels 0, 1, 2, … and at least `count` of them."""
    sizes = np.bincount(label_of, minlength=count)
    return np.split(np.argsort(label_of, kind="stable"), np.cumsum(sizes)[:-1]) if len(sizes) else []
