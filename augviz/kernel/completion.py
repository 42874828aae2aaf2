"""The metric completion (Marx and Végh, section 3.1), one source at a time.

A *t-link* is a link of weight t. Its completed cost is the least that real links of total weight t cost if
they cover all its cuts. Layer t of a source s holds the completed cost of the t-link from s to every node:

1. Triangle: each link of weight w offers both its ends its own cost plus that of the (t - w)-link to its
   *entry*, the separator of its ends that is nearest to s.
2. Shadow: each node's cost passes to the nodes that separate it from s.

A layer takes O(m + n log n), against O(p² n³) for a round of the paper's Figure 1, and gives the same costs.
"""

import heapq
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from augviz.cuts import CutStructure
from augviz.cuts.paths import CommonAncestor, RangeMinimum, link_ancestors, path_to_root, source_ancestors
from augviz.model import Clock, CostArray, IntArray, LinkTable

BUNDLE = 20_000  # links are handled this many at a time, which keeps the work within the processor's cache
KEPT_LAYER_CELLS = 10_000_000  # layers beyond this many numbers are computed again when they are asked for


class Layers(NamedTuple):
    """The layers of one source in which some cost fell, after layer 0."""

    rounds: list[int]
    costs: list[CostArray]

    def at(self, round_: int) -> CostArray:
        """Return the costs as they stand after a round."""
        return self.costs[bisect_right(self.rounds, round_) - 1]


class Bundle(NamedTuple):
    """Some links, column by column."""

    one: IntArray
    other: IntArray
    costs: CostArray
    own: CommonAncestor  # of each link's two ends

    def entries(self, met: CommonAncestor) -> tuple[IntArray, ...]:
        """Return each link's entry, and its second one if a source's path can meet it on a circuit."""
        if self.own.one is self.own.other:
            return (np.maximum(self.own.one, np.maximum(met.one[self.one], met.one[self.other])),)
        deeper = np.where(met.depth[self.one] > met.depth[self.other], self.one, self.other)
        below = met.depth[deeper] > self.own.depth
        return np.where(below, met.one[deeper], self.own.one), np.where(below, met.other[deeper], self.own.other)

    def relax(self, lowered: CostArray, earlier: CostArray, entries: tuple[IntArray, ...], dearest: int) -> None:
        """Lower `lowered` at each link's ends to its cost plus the earlier cost of its entry."""
        through = reduce(np.minimum, (earlier[entry] for entry in entries)) + self.costs
        useful = np.flatnonzero(through < dearest)
        for ends in (self.one, self.other):
            np.minimum.at(lowered, ends[useful], through[useful])


@dataclass(frozen=True, eq=False)
class Relaxation:
    """What all sources share. Without a budget every link weighs 1, so that a round is one more link."""

    structure: CutStructure
    links: LinkTable  # with their ends in the structure
    budget: int | None

    @cached_property
    def infinity(self) -> int:
        return int(self.links.costs.sum()) + 1

    @cached_property
    def weights(self) -> IntArray:
        return np.ones_like(self.links.weights) if self.budget is None else self.links.weights

    @cached_property
    def _ancestors(self) -> CommonAncestor:
        return link_ancestors(self.structure, self.links.ends)

    @cached_property
    def _subtrees(self) -> RangeMinimum:
        return RangeMinimum(np.arange(self.structure.node_count), self.structure.subtree_end)

    @cached_property
    def _bundles(self) -> dict[int, list[Bundle]]:
        """The links of each weight, cheapest first."""
        order = np.argsort(self.links.costs, kind="stable")
        order = order[np.argsort(self.weights[order], kind="stable")]
        alike = np.split(order, 1 + np.flatnonzero(np.diff(self.weights[order]))) if len(order) else []
        return {
            int(self.weights[rows[0]]): [self.bundle(rows[at : at + BUNDLE]) for at in range(0, len(rows), BUNDLE)]
            for rows in alike
        }

    def bundle(self, rows: IntArray) -> Bundle:
        depth, one, other = self._ancestors
        top = one[rows]
        own = CommonAncestor(depth[rows], top, top if one is other else other[rows])
        return Bundle(self.links.ends[rows, 0], self.links.ends[rows, 1], self.links.costs[rows], own)

    def layers(self, source: int, clock: Clock) -> Layers:
        """Return all layers of a source. Raises `OutOfTime`."""
        start = np.full(self.structure.node_count, self.infinity, dtype=self.links.costs.dtype)
        start[source] = 0
        found = Layers([0], [start])
        met, path = source_ancestors(self.structure, source), path_to_root(self.structure, source)
        entered = {weight: [(b, b.entries(met)) for b in bundles] for weight, bundles in self._bundles.items()}
        weights = list(entered)
        due = list(weights)  # the rounds in which something can fall: one link after a round in which it did
        done = 0
        while due and (self.budget is None or due[0] <= self.budget):
            if (round_ := heapq.heappop(due)) == done:
                continue
            clock.check()
            done, before = round_, found.costs[-1]
            lowered, dearest = before.copy(), before.max()
            for weight in weights[: bisect_right(weights, round_)]:
                for bundle, entries in entered[weight]:
                    if bundle.costs[0] < dearest:
                        bundle.relax(lowered, found.at(round_ - weight), entries, dearest)
            if not np.array_equal(lowered, before):
                found.rounds.append(round_)
                found.costs.append(self._shadowed(lowered, path))
                for weight in weights:
                    heapq.heappush(due, round_ + weight)
        return found

    def _shadowed(self, lowered: CostArray, path: IntArray) -> CostArray:
        """Return, for each node, the least offer to a node that it separates from the last node of `path`."""
        least = self._subtrees.of(lowered)
        start, stop = self.structure.circuit_span[self.structure.circuit_of[path[1:]]].T
        before = np.minimum.accumulate(lowered)
        after = np.append(np.minimum.accumulate(lowered[::-1])[::-1], lowered[:1])
        least[path[:-1]] = np.minimum(before[start - 1], after[stop])
        return least


@dataclass(frozen=True, eq=False)
class Completion:
    """The completed costs between some nodes of a structure, in the integer units of its links."""

    relaxation: Relaxation
    sources: IntArray  # in increasing order
    between: list[Layers]  # for each source, its layers at the sources only
    kept: dict[int, Layers]  # whole layers, for as many sources as fit

    @property
    def rounds(self) -> list[int]:
        """The rounds in which some cost fell."""
        return sorted({round_ for layers in self.between for round_ in layers.rounds[1:]})

    def table(self, round_: int) -> CostArray:
        """Return the costs between all sources after a round; `relaxation.infinity` where there is no link."""
        return np.array([layers.at(round_) for layers in self.between])

    def layers(self, source: int) -> Layers:
        """Return a source's costs to all nodes."""
        return self.kept.get(source) or self.relaxation.layers(source, Clock())

    def falls(self) -> Iterator[tuple[int, int, IntArray, CostArray]]:
        """Yield (source, round, later sources whose cost from it fell in that round, their new costs)."""
        for index, (rounds, costs) in enumerate(self.between):
            for round_, before, after in zip(rounds[1:], costs, costs[1:], strict=False):
                fell = index + 1 + np.flatnonzero(after[index + 1 :] < before[index + 1 :])
                yield int(self.sources[index]), round_, self.sources[fell], after[fell]


def complete(
    structure: CutStructure, links: LinkTable, sources: IntArray, budget: int | None, clock: Clock
) -> Completion:
    """Return the completed costs between the sources. Raises `OutOfTime`."""
    relaxation = Relaxation(structure, links, budget)
    between, kept, cells = [], {}, 0
    for source in sources.tolist():
        clock.check()
        layers = relaxation.layers(source, clock)
        between.append(Layers(layers.rounds, [costs[sources] for costs in layers.costs]))
        cells += len(layers.costs) * structure.node_count
        if cells <= KEPT_LAYER_CELLS:
            kept[source] = layers
    return Completion(relaxation, sources, between, kept)
