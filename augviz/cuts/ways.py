"""Where the ways through a structure meet, for many links at once."""

from typing import NamedTuple

import numpy as np

from augviz.cuts.structure import CutStructure
from augviz.model import CostArray, IntArray


class Meeting(NamedTuple):
    """The top of a way between two nodes: one node (given twice), or two nodes of a circuit."""

    depth: IntArray  # of meetings on one way to the root, the deeper has the larger number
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


def link_meetings(structure: CutStructure, ends: IntArray) -> Meeting:
    """Return the separators of each link's two ends that are nearest to the root."""
    low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
    top = np.where(low == high, low, RangeMinimum(low + 1, high + 1).of(structure.parent))
    if structure.circuit_length.max() == 2:
        return Meeting(2 * top, top, top)
    one, other = structure.child_towards(top, low), structure.child_towards(top, high)
    circuit = structure.circuit_of[one]
    across = (top != low) & (circuit == structure.circuit_of[other])
    depth = np.where(across, 2 * structure.circuit_span[circuit, 0] - 1, 2 * top)
    return Meeting(depth, np.where(across, one, top), np.where(across, other, top))


def way_to_root(structure: CutStructure, node: int) -> IntArray:
    """Return the separators of the root and a node, root first."""
    return np.flatnonzero(structure.subtree_end[: node + 1] > node)


def source_meetings(structure: CutStructure, source: int) -> Meeting:
    """Return, for each node, the separators on its way to the root that are nearest to the source."""
    way = way_to_root(structure, source)
    on_way = np.zeros(structure.node_count, dtype=bool)
    on_way[way] = True
    passed = np.zeros(len(structure.circuit_length) + 1, dtype=bool)
    passed[structure.circuit_of[way]] = True
    nearest = np.where(passed[structure.circuit_of], np.arange(structure.node_count), structure.parent)
    while not np.array_equal(further := nearest[nearest], nearest):
        nearest = further
    direct = on_way[nearest]
    depth = np.where(direct, 2 * nearest, 2 * structure.circuit_span[structure.circuit_of[nearest], 0] - 1)
    return Meeting(depth, nearest, np.where(direct, nearest, structure.parent[nearest]))
