"""Distances in hops from many sources, by a bit-parallel breadth-first search.

Only the *core* is searched, which is left when leaves are taken off again and again.
In the trees that hang on it, hops follow from depths.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from augviz.model import IntArray

WORD = 64
DEEP = 300  # with more levels, a search for each source is quicker
UNREACHED = -1
COMPARED_NEIGHBOURS = 20_000_000


@dataclass(frozen=True, eq=False)
class Hops:
    """A graph as its core and a tree on each node of that, in preorder."""

    core: csr_array
    root_of: IntArray  # each node's root, as a node of the core
    starts: IntArray  # of each tree in preorder, and the end of the last
    number: IntArray  # each node's place in preorder
    depths: IntArray  # by that place

    @classmethod
    def of(cls, graph: csr_array) -> "Hops":
        count = len(graph.indptr) - 1
        peeled = _peeled(graph)
        size = [1] * count
        for node, parent in peeled:
            size[parent] += size[node]
        roots = np.delete(np.arange(count), [node for node, _ in peeled])
        starts = np.append(0, np.array(size)[roots].cumsum())
        firsts = np.zeros(count, dtype=np.int64)
        firsts[roots] = starts[:-1]
        number, free, depths = firsts.tolist(), (firsts + 1).tolist(), [0] * count
        for node, parent in reversed(peeled):
            number[node], free[node] = free[parent], free[parent] + 1
            free[parent] += size[node]
            depths[number[node]] = depths[number[parent]] + 1
        root_of = starts.searchsorted(number, side="right") - 1
        core = graph[roots][:, roots]
        return cls(core, root_of, starts, np.array(number), np.array(depths))

    def between(self, ones: IntArray, others: IntArray) -> IntArray:
        """Return the hops from each of some nodes, a row each, to each of others.

        They are `UNREACHED` between components.
        """
        roots, root_at = np.unique(self.root_of[ones], return_inverse=True)
        through_core = _from_sources(self.core, roots)
        hops = through_core.take(self.root_of[others], axis=1).take(root_at, axis=0)
        is_unreached = hops == UNREACHED
        columns = self.number[others]
        hops += self.depths[columns]
        for row, one in zip(hops, ones.tolist(), strict=True):
            if depth := self.depths[self.number[one]]:
                row += depth - 2 * self._shared_depths(one)[columns]
        hops[is_unreached] = UNREACHED
        return hops

    def _shared_depths(self, node: int) -> IntArray:
        """Return the depth of a node's lowest common ancestor with each, in preorder.

        That lies just above the highest node after the one, up to the other.
        """
        at, root = self.number[node], self.root_of[node]
        start, stop = self.starts[root : root + 2]
        shared = np.zeros(len(self.depths), dtype=np.int64)
        shared[start:at] = np.minimum.accumulate(self.depths[at:start:-1])[::-1] - 1
        shared[at] = self.depths[at]
        shared[at + 1 : stop] = np.minimum.accumulate(self.depths[at + 1 : stop]) - 1
        return shared


def _peeled(graph: csr_array) -> list[tuple[int, int]]:
    """Return the nodes outside the core with their parents, children first."""
    degrees = np.diff(graph.indptr)
    # The sum of a leaf's neighbours is its parent.
    running = np.append(0, graph.indices.cumsum(dtype=np.int64))
    sums, degree = np.diff(running[graph.indptr]).tolist(), degrees.tolist()
    peeled, leaves = [], np.flatnonzero(degrees == 1).tolist()
    for leaf in leaves:
        if degree[leaf]:  # or else it is the last of a component
            parent = sums[leaf]
            peeled.append((leaf, parent))
            sums[parent] -= leaf
            degree[parent] -= 1
            if degree[parent] == 1:
                leaves.append(parent)
    return peeled


def _from_sources(graph: csr_array, sources: IntArray) -> IntArray:
    """Return the hops from each source, a row each, to each node, or `UNREACHED`."""
    if len(sources) < WORD // 8 or _one_by_one(graph, sources[:1]).max() > DEEP:
        return _one_by_one(graph, sources)
    words = (sources[first : first + WORD] for first in range(0, len(sources), WORD))
    return np.concatenate([_side_by_side(graph, word) for word in words])


def near_hops(graph: csr_array, pairs: IntArray) -> IntArray:
    """Return 1 or 2 for pairs so many hops apart, and else `UNREACHED`.

    It spares most pairs of a large shortlist a search, but gives up on a dense graph.
    """
    hops = np.full(len(pairs), UNREACHED)
    if 0 < np.diff(graph.indptr)[pairs].sum() <= COMPARED_NEIGHBOURS:
        ones, others = pairs.T
        hops[graph[ones].multiply(graph[others]).sum(axis=1) > 0] = 2
        hops[graph[ones, others] > 0] = 1
        hops[ones == others] = 0
    return hops


def _one_by_one(graph: csr_array, sources: IntArray) -> IntArray:
    hops = dijkstra(graph, indices=sources, unweighted=True)
    return np.where(hops < np.inf, hops, UNREACHED).astype(np.int64)


def _side_by_side(graph: csr_array, sources: IntArray) -> IntArray:
    """Bit i of a node's word belongs to source i. O(levels · edges)."""
    count = len(graph.indptr) - 1
    has_edge = np.flatnonzero(np.diff(graph.indptr))
    starts, neighbours = graph.indptr[has_edge], graph.indices.astype(np.intp)
    front = np.zeros(count, dtype="<u8")
    np.bitwise_or.at(front, sources, 1 << np.arange(len(sources), dtype="<u8"))
    unseen = ~front
    # Plane b holds binary digit b of the hops plus one.
    planes = np.zeros((count.bit_length(), count), dtype="<u8")
    level = 0
    while front.any():
        level += 1
        for digit in range(level.bit_length()):
            if level >> digit & 1:
                planes[digit] |= front
        beside = np.zeros_like(front)
        beside[has_edge] = np.bitwise_or.reduceat(front.take(neighbours), starts)
        front = beside & unseen
        unseen ^= front
    levels = np.zeros(count * WORD, dtype=np.min_scalar_type(level))
    for plane in planes[: level.bit_length()][::-1]:
        levels += levels + np.unpackbits(plane.view(np.uint8), bitorder="little")
    return levels.reshape(count, WORD).T[: len(sources)].astype(np.int64) - 1
