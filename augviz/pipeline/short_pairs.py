"""The fewest links, made short as Karp patched cycles into a tour.

Near leaves are paired first. Then, for each cut left open, a link on one side trades
ends with a link on the other. That covers the cut, keeps all that were covered, and
adds no link. Further trades, as in 2-opt, are made while they shorten the answer.

A leaf is its place in `structure.leaves` here, and a link is a pair of those.
"""

from dataclasses import dataclass

import numpy as np

from augviz.candidates.all_pairs import PairCosts
from augviz.graph import components, groups, inseparable_classes
from augviz.model import BoolArray, Clock, Instance, IntArray
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.trades import BARRED, TRADES, Table, TwoOpt, growth, nearest
from augviz.solvers import uncovered_spans

MOST_LEAVES = 5_000  # the table of their lengths takes 100 MB
TRIED_LEAVES = 1_000  # in all tries with an odd number of them
TRIED_LINKS = 30  # of those inside a cut
CHECKED_NODES = 3_000_000  # that the checks of all further trades may look at together


def short_pairs(
    structure: CutStructure, lengths: PairCosts, clock: Clock
) -> IntArray | None:
    """Return ⌈L / 2⌉ short links for the L leaves, as pairs of the network's nodes.

    That many must suffice. Return None if an edge or a ban is in their way.
    """
    members = _members(structure)
    closed = _closed_pairs(lengths.instance)
    table = _length_table(members, lengths, closed, clock)
    pairings = (
        _Pairing(structure, table, _near_pairs(table, ends), clock)
        for ends in _link_ends(len(table))
    )
    found = [pairing.shortest() for pairing in pairings]
    links = min(found, key=lambda links: table[*links.T].sum(dtype=np.int64))
    if table[*links.T].max() == BARRED:
        return None
    return np.array(
        [_nearest_ends(members[a], members[b], lengths, closed) for a, b in links]
    )


def _link_ends(count: int) -> list[IntArray]:
    """Return the leaves; if they are odd, in some ways to give one a second link."""
    leaves = np.arange(count)
    if count % 2 == 0:
        return [leaves]
    tries = max(1, min(count // 2, TRIED_LEAVES // count))
    return [np.append(leaves, at * count // tries) for at in range(tries)]


def _members(structure: CutStructure) -> list[IntArray]:
    """Return the network's nodes in each leaf. A link at a hub would not cover it."""
    nodes = np.arange(len(structure.node_of))
    if isinstance(structure, BlockTree):
        nodes = np.setdiff1d(nodes, structure.hubs)
    held = groups(structure.node_of[nodes], structure.node_count)
    return [nodes[held[leaf]] for leaf in structure.leaves]


def _length_table(
    members: list[IntArray], lengths: PairCosts, closed: IntArray, clock: Clock
) -> Table:
    """Return the lengths between the leaves, each taken at its first node."""
    firsts = np.array([nodes[0] for nodes in members])
    table = np.empty((len(firsts), len(firsts)), dtype=np.int32)
    for start in range(0, len(firsts), lengths.block_size):
        clock.check()
        rows = slice(start, start + lengths.block_size)
        table[rows] = lengths.between(firsts[rows], firsts)
    np.fill_diagonal(table, BARRED)
    is_alone = np.array([len(nodes) == 1 for nodes in members])
    leaf_of = np.full(len(lengths.instance.nodes), -1)
    leaf_of[firsts[is_alone]] = np.flatnonzero(is_alone)
    leaves = leaf_of[closed]
    ones, others = leaves[(leaves >= 0).all(axis=1)].T
    table[ones, others] = table[others, ones] = BARRED
    return table


def _closed_pairs(instance: Instance) -> IntArray:
    marked = instance.links.ends[[*instance.pinned, *instance.banned]]
    if instance.candidate_rule.allow_doubling:
        return marked
    return np.concatenate([marked, instance.edges])


def _nearest_ends(
    one: IntArray, other: IntArray, lengths: PairCosts, closed: IntArray
) -> list[int]:
    """Go from one leaf to the nearest node of the other, and back."""
    ends = [int(one[0]), int(other[0])]
    if len(one) == len(other) == 1:
        return ends
    for side, nodes in ((1, other), (0, one)):
        fixed = ends[1 - side]
        (away,) = lengths.between(np.array([fixed]), nodes)
        away[np.isin(nodes, closed[:, ::-1][closed == fixed])] = BARRED
        ends[side] = int(nodes[away.argmin()])
    return ends


def _near_pairs(table: Table, ends: IntArray) -> IntArray:
    """Match these leaves greedily, nearest first."""
    pairs, left = [], ends
    while len(left):
        among = table.take(left, axis=0).take(left, axis=1)
        near = nearest(among)
        is_free = np.ones(len(left), dtype=bool)
        lengths = np.take_along_axis(among, near, axis=1)
        for at in np.argsort(lengths, axis=None, kind="stable").tolist():
            one, other = at // near.shape[1], near.flat[at]
            if one != other and is_free[one] and is_free[other]:
                is_free[[one, other]] = False
                pairs.append((left[one], left[other]))
        left = left[is_free]
    return np.array(pairs, dtype=np.int64)


def _passing(sides: IntArray) -> IntArray:
    """Return the sides of just the links that pass through a hub."""
    return sides.compress(sides[:, 0] != sides[:, 1], axis=0)


@dataclass
class _Pairing:
    structure: CutStructure
    table: Table
    links: IntArray
    clock: Clock

    def __post_init__(self) -> None:
        self.leaves = self.structure.leaves

    def shortest(self) -> IntArray:
        self.patch()
        size = self.structure.node_count + len(self.links) * (1 + len(self.wide_hubs))
        checks = CHECKED_NODES // size
        return TwoOpt(
            self.table, self.links, self.is_answer, checks, self.clock
        ).shortest()

    def patch(self) -> None:
        """Trade ends until the links are an answer."""
        if isinstance(self.structure, BlockTree):
            spans = uncovered_spans(self.structure, self.leaves[self.links])
            open_hubs = self.structure.circuit_of[[start for start, _ in spans]]
            for hub in sorted({*open_hubs.tolist(), *self.wide_hubs}):
                self._join_sides(hub)
            return
        has_rings = self.structure.has_rings
        while spans := uncovered_spans(self.structure, self.leaves[self.links]):
            for start, stop in spans:
                self.clock.check()
                ends = self.leaves[self.links]
                inside = (start <= ends) & (ends < stop)
                if (inside[:, 0] == inside[:, 1]).all():
                    self._trade_across(inside[:, 0], ~inside[:, 0], has_rings)

    @property
    def wide_hubs(self) -> list[int]:
        if isinstance(self.structure, BlockTree):
            return self.structure.wide_hubs
        return []

    def is_answer(self, links: IntArray) -> bool:
        if uncovered_spans(self.structure, self.leaves[links]):
            return False
        return not any(self._parts(hub, links)[1].any() for hub in self.wide_hubs)

    def _parts(self, hub: int, links: IntArray) -> tuple[IntArray, IntArray]:
        """Return the sides of a hub that links end in, and the part of each side."""
        sides = self.structure.places_on(hub, self.leaves).take(links)
        width = int(self.structure.circuit_length[hub])
        return sides, components(width, _passing(sides))[1]

    def _join_sides(self, hub: int) -> None:
        """A link that its part can spare trades ends with one of another part."""
        while True:
            self.clock.check()
            sides, part_of = self._parts(hub, self.links)
            if not part_of.any():
                return
            class_of = inseparable_classes(len(part_of), _passing(sides), 2)
            is_spare = class_of[sides[:, 0]] == class_of[sides[:, 1]]
            parts = part_of[sides[:, 0]]
            richest = np.bincount(parts[is_spare]).argmax()
            self._trade_across(is_spare & (parts == richest), parts != richest, False)

    def _trade_across(self, one: BoolArray, other: BoolArray, crossing: bool) -> None:
        """Make the trade between two sets of links that adds the least length.

        On a ring the new links must be `crossing`, as they are in preorder.
        """
        few, many = sorted((np.flatnonzero(one), np.flatnonzero(other)), key=len)
        few = few[:TRIED_LINKS]
        links = np.sort(self.links) if crossing else self.links
        ones, others = links[few, None], links.take(many, axis=0)
        change = growth(self.table, ones, others)
        if crossing:
            # Links side by side cross after the first trade, nested after the second.
            is_nested = (ones[..., 0] < others[:, 0]) == (others[:, 1] < ones[..., 1])
            change[is_nested, 0] = change[~is_nested, 1] = np.iinfo(np.int64).max
        change = change.swapaxes(0, 1)
        far, near, way = np.unravel_index(change.argmin(), change.shape)
        rows = [few[near], many[far]]
        self.links[rows] = links[rows].ravel()[TRADES[way]].reshape(2, 2)
