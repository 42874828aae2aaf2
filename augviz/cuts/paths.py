"""Lowest common ancestors in a rooted tree or cactus, for many links at once.

The *separators* of two nodes are the nodes that lie on every path between them. In a tree, the separator nearest to the
root is the lowest common ancestor. In a cactus the path may instead turn round on a circuit, without passing that
circuit's top. Then its two separators on that circuit stand in for the ancestor.
"""

from typing import NamedTuple

import numpy as np

from augviz.cuts.structure import CutStructure
from augviz.model import CostArray, IntArray


class CommonAncestor(NamedTuple):
    """A lowest common ancestor: one node, given twice, or two nodes of a circuit."""

    # Orders the ancestors along one path to the root, the lowest last. A node v has 2v. Two nodes of a circuit have
    # 2w - 1, where w is the circuit's first node below its top, which puts them between the top and all below it.
    depth: IntArray
    one: IntArray
    other: IntArray


class RangeMinimum:
    """The minimum of an array over fixed ranges, by doubling: O(n log n) time and O(n) memory an array."""

    def __init__(self, starts: IntArray, stops: IntArray) -> None:
        level_of = np.frexp(stops - starts)[1] - 1
        self._count = len(starts)
        self._levels = []
        for level in range(int(level_of.max(initial=-1)) + 1):
            asked = np.flatnonzero(level_of == level)
            self._levels.append((asked, starts[asked], stops[asked] - (1 << level)))

    def of(self, values: CostArray) -> CostArray:
        """Return the minimum over each range, and 0 for an empty one."""
        least = np.zeros(self._count, dtype=values.dtype)
        for level, (asked, left, right) in enumerate(self._levels):
            if level:
                half = 1 << level - 1
                values = np.minimum(values[:-half], values[half:])
            least[asked] = np.minimum(values[left], values[right])
        return least


def link_ancestors(structure: CutStructure, ends: IntArray) -> CommonAncestor:
    """Return the lowest common ancestor of each link's two ends."""
    low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
    # In preorder, it is the highest parent of any node after the one end, up to the other (Bender and Farach-Colton).
    top = np.where(low == high, low, RangeMinimum(low + 1, high + 1).of(structure.parent))
    if structure.circuit_length.max() == 2:
        return CommonAncestor(2 * top, top, top)
    one, other = structure.child_towards(top, low), structure.child_towards(top, high)
    circuit = structure.circuit_of[one]
    across = (top != low) & (circuit == structure.circuit_of[other])
    depth = np.where(across, 2 * structure.circuit_span[circuit, 0] - 1, 2 * top)
    return CommonAncestor(depth, np.where(across, one, top), np.where(across, other, top))


def path_to_root(structure: CutStructure, node: int) -> IntArray:
    """Return the separators of the root and a node, root first."""
    return np.flatnonzero(structure.subtree_end[: node + 1] > node)


def source_ancestors(structure: CutStructure, source: int) -> CommonAncestor:
    """Return where each node's path to the root meets the source's: at a node of both, or on a circuit of both."""
    path = path_to_root(structure, source)
    on_path = np.zeros(structure.node_count, dtype=bool)
    on_path[path] = True
    is_passed = np.zeros(len(structure.circuit_length) + 1, dtype=bool)  # the root's circuit, -1, is the last entry
    is_passed[structure.circuit_of[path]] = True
    # Each node climbs until it is on a circuit that the source's path passes. Pointer jumping doubles the stride.
    nearest = np.where(is_passed[structure.circuit_of], np.arange(structure.node_count), structure.parent)
    further = nearest[nearest]
    while not np.array_equal(further, nearest):
        nearest, further = further, further[further]
    at_node = on_path[nearest]
    depth = np.where(at_node, 2 * nearest, 2 * structure.circuit_span[structure.circuit_of[nearest], 0] - 1)
    return CommonAncestor(depth, nearest, np.where(at_node, nearest, structure.parent[nearest]))
