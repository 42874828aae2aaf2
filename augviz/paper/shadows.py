"""The shadow rule, and the links that it makes needless.

A link is a *shadow* of another if both its ends separate the other's ends, so that the
other covers all its cuts.
"""

import numpy as np

from augviz.model import BoolArray, CostArray, IntArray, LinkTable
from augviz.paper.ancestors import RangeMinimum, paths_to_root
from augviz.paper.corners import fixed_nodes, shorten_chains
from augviz.paper.structure import CutStructure

SIFTED_LINKS = 3_000  # fewer are quicker to use than to sift
MARKS = 80  # besides the corners
MOST_CORNERS = 250  # the table of a sifting has a cell for each two marks


class Shadows:
    """The shadow rule on a table with a row a node, and a column a source."""

    def __init__(self, structure: CutStructure, sources: IntArray) -> None:
        width = len(sources)
        self.subtrees = RangeMinimum(
            np.arange(structure.node_count), structure.subtree_end
        )
        # Seen from below, a node separates off all but the circuit through which the
        # way to the source leaves it.
        below, column = paths_to_root(structure, sources)[1:].nonzero()
        below += 1
        if structure.has_rings:
            start, stop = structure.circuit_span[structure.circuit_of[below]].T
        else:
            start, stop = below, structure.subtree_end[below]
        self._above = structure.parent[below] * width + column
        self._before = (start - 1) * width + column
        self._after = (structure.node_count - stop) * width + column

    def of(self, costs: CostArray) -> CostArray:
        """Return each node's least cost of a node that it separates from the source."""
        least = self.subtrees.of(costs)
        before = np.minimum.accumulate(costs)
        after = np.minimum.accumulate(np.concatenate([costs[:1], costs[::-1]]))
        least.put(
            self._above, np.minimum(before.take(self._before), after.take(self._after))
        )
        return least


def with_shadows(structure: CutStructure, tables: list[CostArray]) -> list[CostArray]:
    """Return tables of all pairs in which no link is dearer than one that covers it."""
    nodes = np.arange(structure.node_count)
    shadows, is_earlier = Shadows(structure, nodes), nodes[:, None] <= nodes
    # Seen from an earlier node, a node separates off just its subtree.
    halves = (shadows.subtrees.of(np.minimum(table, table.T)).T for table in tables)
    return [np.where(is_earlier, half, half.T) for half in map(shadows.of, halves)]


def useful_links(
    structure: CutStructure, links: LinkTable, weights: IntArray
) -> IntArray:
    """Return the links without loops, and without most needless shadows.

    A shadow of a link that is cheaper and no heavier is needless.

    No completed cost can come from those. Each sifting takes O(m), and the next looks
    closer where many links are left.
    """
    one, other, costs = links.ends[:, 0], links.ends[:, 1], links.costs
    is_proper = one != other
    if np.count_nonzero(is_proper) <= SIFTED_LINKS:
        return is_proper.nonzero()[0]
    is_fixed = fixed_nodes(structure)
    if is_fixed.sum() > MOST_CORNERS:
        return is_proper.nonzero()[0]
    lightest = weights.min(where=is_proper, initial=weights.max())
    rows, is_lightest = np.arange(len(links)), weights == lightest
    while True:
        sample = np.sort(
            np.concatenate([ends[:: 1 + len(rows) // 1_000] for ends in (one, other)])
        )
        is_mark = is_fixed.copy()
        is_mark[sample[:: 1 + len(sample) // MARKS]] = True
        left = np.flatnonzero(
            costs
            <= _cheapest_covering(structure, is_mark, one, other, costs, is_lightest)
        )
        if len(left) <= SIFTED_LINKS or 2 * len(left) > len(rows):
            return rows[left[one[left] != other[left]]]
        rows, one, other, costs, is_lightest = (
            column[left] for column in (rows, one, other, costs, is_lightest)
        )


def _cheapest_covering(
    structure: CutStructure,
    is_mark: BoolArray,
    one: IntArray,
    other: IntArray,
    costs: CostArray,
    covers: BoolArray,
) -> CostArray:
    """Return each link's cost of one in `covers` that it is a shadow of.

    Where there is none, that is the greatest cost.

    The marks cut the chains into pieces. A link covers the way between the nearest
    marks within its ends, and is covered by whatever covers the way between the nearest
    marks beyond them.
    """
    marked = shorten_chains(structure, is_mark)
    count, dearest = marked.node_count, costs.max()
    # Piece v is the mark v, and piece count + v the nodes between it and the mark
    # above.
    piece_of = marked.node_of + count * ~is_mark
    lower = np.tile(np.arange(count), 2)[:, None]
    upper = np.append(np.arange(count), np.maximum(marked.parent, 0))[:, None]
    leads_down = (lower <= lower.T) & (marked.subtree_end[lower] > lower.T)
    np.fill_diagonal(leads_down, False)
    within, beyond = (
        np.where(leads_down, lower, upper),
        np.where(leads_down, upper, lower),
    )

    pieces = (piece_of * 2 * count)[one]
    pieces += piece_of[other]
    by_pieces = np.full(4 * count * count, dearest, dtype=costs.dtype)
    offers = costs if covers.all() else np.where(covers, costs, dearest)
    np.minimum.at(by_pieces, pieces, offers)
    by_marks = np.full((count, count), dearest, dtype=costs.dtype)
    np.minimum.at(by_marks.ravel(), (within * count + within.T).ravel(), by_pieces)
    (covering,) = with_shadows(marked, [by_marks])
    np.fill_diagonal(covering, dearest)
    return covering.take(beyond * count + beyond.T).take(pieces)
