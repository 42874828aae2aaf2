"""Lowest common ancestors in a rooted tree or cactus, for many links at once.

The *separators* of two nodes are the nodes that lie on every path between them. In a
tree, the separator nearest to the root is the lowest common ancestor. In a cactus the
path may instead turn round on a circuit, without passing that circuit's top. Then its
two separators on that circuit stand in for the ancestor.
"""

from typing import NamedTuple

import numpy as np

from augviz.model import BoolArray, CostArray, IntArray
from augviz.paper.structure import CutStructure

# Ranges this short in all are scanned one by one, which takes fewer calls than
# doubling.
SCANNED_CELLS = 3_000


class CommonAncestor(NamedTuple):
    """A lowest common ancestor: one node, given twice, or two nodes of a circuit."""

    # Orders the ancestors along one path to the root, the lowest last. A node v has 2v.
    # Two nodes of a circuit have 2w - 1, where w is the circuit's first node below its
    # top, which puts them between the top and all below it.
    depth: IntArray
    one: IntArray
    other: IntArray


class RangeMinimum:
    """The minimum of an array over fixed ranges of its rows.

    By doubling, in O(n log n) time and O(n) memory an array.
    """

    def __init__(self, starts: IntArray, stops: IntArray) -> None:
        lengths = stops - starts
        self._count = len(starts)
        self._levels = []
        self._scanned: IntArray | None = None
        is_short = 0 < lengths.sum() <= SCANNED_CELLS
        if is_short and len(starts) * stops.max() <= SCANNED_CELLS**2:
            self._scanned = starts.repeat(2)
            self._scanned[1::2] = stops
        else:
            level_of = np.frexp(lengths)[1] - 1
            for level in range(int(level_of.max(initial=-1)) + 1):
                asked = np.flatnonzero(level_of == level)
                self._levels.append((asked, starts[asked], stops[asked] - (1 << level)))

    def of(self, values: CostArray) -> CostArray:
        """Return the minimum over each range.

        For an empty one the value means nothing.
        """
        if self._scanned is not None:
            padded = np.concatenate([values, values[:1]])
            return np.minimum.reduceat(padded, self._scanned)[::2].copy()
        least = np.zeros((self._count, *values.shape[1:]), dtype=values.dtype)
        for level, (asked, left, right) in enumerate(self._levels):
            if level:
                half = 1 << level - 1
                values = np.minimum(values[:-half], values[half:])
            least[asked] = np.minimum(
                values.take(left, axis=0), values.take(right, axis=0)
            )
        return least


def link_ancestors(structure: CutStructure, ends: IntArray) -> CommonAncestor:
    """Return the lowest common ancestor of each link's two ends."""
    low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
    # In preorder, it is the highest parent of any node after the one end, up to the
    # other (Bender and Farach-Colton).
    top = np.where(
        low == high, low, RangeMinimum(low + 1, high + 1).of(structure.parent)
    )
    if not structure.has_rings:
        return CommonAncestor(2 * top, top, top)
    one, other = structure.child_towards(top, low), structure.child_towards(top, high)
    circuit = structure.circuit_of[one]
    across = (top != low) & (circuit == structure.circuit_of[other])
    depth = np.where(across, 2 * structure.circuit_span[circuit, 0] - 1, 2 * top)
    return CommonAncestor(
        depth, np.where(across, one, top), np.where(across, other, top)
    )


def path_to_root(structure: CutStructure, node: int) -> IntArray:
    """Return the separators of the root and a node, root first."""
    return (structure.subtree_end[: node + 1] > node).nonzero()[0]


def passed_places(structure: CutStructure, one: int, other: int) -> IntArray:
    """Return the circuits on the way between two nodes, as three rows.

    They are each circuit, and the lower and the higher place that is met on it.
    """
    up, down = path_to_root(structure, one), path_to_root(structure, other)
    shared = np.count_nonzero(
        structure.subtree_end[: min(one, other) + 1] > max(one, other)
    )
    up, down = up[shared:], down[shared:]
    turns = (
        len(up) > 0
        and len(down) > 0
        and structure.circuit_of[up[0]] == structure.circuit_of[down[0]]
    )
    nodes = np.concatenate([up[::-1], down[1:] if turns else down])
    passed = np.stack(
        [structure.circuit_of[nodes], np.zeros_like(nodes), structure.place[nodes]]
    )
    if turns:
        passed[1:, len(up) - 1] = np.sort(structure.place[[up[0], down[0]]])
    return passed


def paths_to_root(structure: CutStructure, sources: IntArray) -> BoolArray:
    """Return whether each node, a row, separates the root and each source, a column."""
    return (np.arange(structure.node_count)[:, None] <= sources) & (
        structure.subtree_end[:, None] > sources
    )


def source_ancestors(structure: CutStructure, sources: IntArray) -> CommonAncestor:
    """Return where each node's path to the root meets each source's.

    That is at a node of both, or on a circuit of both.

    Nodes are rows, and sources are columns.
    """
    nodes, parent = np.arange(structure.node_count)[:, None], structure.parent[:, None]
    # As for a link, with the ranges on either side of the source.
    if not structure.has_rings:
        later = np.minimum.accumulate(np.where(nodes > sources, parent, sources))
        up_to_source = np.where(nodes <= sources, parent, sources)
        earlier = np.minimum.accumulate(up_to_source[:0:-1])[::-1]
        np.minimum(later[:-1], earlier, out=later[:-1])
        return CommonAncestor(2 * later, later, later)
    start, stop = structure.circuit_span[structure.circuit_of].T
    is_passed = (start[:, None] <= sources) & (sources < stop[:, None])
    is_passed[0] = True
    # Each node climbs until it is on a circuit that the source's path passes. Pointer
    # jumping doubles the stride.
    cell = np.where(is_passed, nodes, parent) * len(sources) + np.arange(len(sources))
    further = cell.take(cell)
    while (further != cell).any():
        cell, further = further, further.take(further)
    nearest, at_node = (
        cell // len(sources),
        paths_to_root(structure, sources).take(cell),
    )
    depth = np.where(at_node, 2 * nearest, 2 * start[nearest] - 1)
    return CommonAncestor(
        depth, nearest, np.where(at_node, nearest, structure.parent[nearest])
    )
