"""Distances in hops from many sources, by a bit-parallel breadth-first search."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from augviz.model import IntArray

WORD = 64
DEEP = 300  # with more levels, a search for each source is quicker
UNREACHED = -1
COMPARED_NEIGHBOURS = 20_000_000


def hop_counts(graph: csr_array, sources: IntArray) -> IntArray:
    """Return the hops from each source, a row each, to each node, or `UNREACHED`."""
    probe = _one_by_one(graph, sources[:1])
    if probe.max(initial=0) > DEEP or len(sources) < WORD // 8:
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
    return np.nan_to_num(hops, posinf=UNREACHED).astype(np.int64)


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
