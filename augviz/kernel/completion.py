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
from functools import cached_property
from typing import NamedTuple

import numpy as np

from augviz.cuts import CutStructure
from augviz.cuts.ways import Meeting, RangeMinimum, link_meetings, source_meetings, way_to_root
from augviz.model import Clock, CostArray, IntArray, LinkTable

KEPT_LAYER_CELLS = 10_000_000  # layers beyond this many numbers are computed again when they are asked for


class Layers(NamedTuple):
    """The layers of one source in which some cost fell, after layer 0."""

    rounds: list[int]
    costs: list[CostArray]

    def at(self, round_: int) -> CostArray:
        """Return the costs as they stand after a round."""
        return self.costs[bisect_right(self.rounds, round_) - 1]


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
    def _meetings(self) -> Meeting:
        return link_meetings(self.structure, self.links.ends)

    @cached_property
    def _subtrees(self) -> RangeMinimum:
        return RangeMinimum(np.arange(self.structure.node_count), self.structure.subtree_end)

    @cached_property
    def _columns(self) -> tuple[IntArray, IntArray]:
        return self.links.ends[:, 0].copy(), self.links.ends[:, 1].copy()

    def entries(self, source: int) -> tuple[IntArray, IntArray]:
        """Return each link's two entries, which differ only where the way from the source meets it on a circuit."""
        own, met = self._meetings, source_meetings(self.structure, source)
        one, other = self._columns
        if own.one is own.other:
            entry = np.maximum(own.one, np.maximum(met.one[one], met.one[other]))
            return entry, entry
        deeper = np.where(met.depth[one] > met.depth[other], one, other)
        below = met.depth[deeper] > own.depth
        return np.where(below, met.one[deeper], own.one), np.where(below, met.other[deeper], own.other)

    def layers(self, source: int, clock: Clock) -> Layers:
        """Return all layers of a source. Raises `OutOfTime`."""
        start = np.full(self.structure.node_count, self.infinity, dtype=self.links.costs.dtype)
        start[source] = 0
        found = Layers([0], [start])
        columns = (*self.entries(source), *self._columns, self.links.costs)
        weights = self._distinct_weights
        bundles = {w: columns if len(weights) == 1 else [c[self.weights == w] for c in columns] for w in weights}
        way = way_to_root(self.structure, source)
        due = list(weights)  # the rounds in which something can fall: one link after a round in which it did
        done = 0
        while due and (self.budget is None or due[0] <= self.budget):
            if (round_ := heapq.heappop(due)) == done:
                continue
            clock.check()
            done, before = round_, found.costs[-1]
            offered = before.copy()
            for weight in weights[: bisect_right(weights, round_)]:
                if (useful := bundles[weight][-1] < before.max()).sum() < len(useful) // 2:
                    bundles[weight] = [column[useful] for column in bundles[weight]]
                _offer(offered, found.at(round_ - weight), *bundles[weight], first=round_ == weight)
            if not np.array_equal(offered, before):
                found.rounds.append(round_)
                found.costs.append(self._shadowed(offered, way))
                for weight in weights:
                    heapq.heappush(due, round_ + weight)
        return found

    @cached_property
    def _distinct_weights(self) -> list[int]:
        return np.unique(self.weights).tolist()

    def _shadowed(self, offered: CostArray, way: IntArray) -> CostArray:
        """Return, for each node, the least offer to a node that it separates from the last node of `way`."""
        least = self._subtrees.of(offered)
        start, stop = self.structure.circuit_span[self.structure.circuit_of[way[1:]]].T
        before = np.minimum.accumulate(offered)
        after = np.append(np.minimum.accumulate(offered[::-1])[::-1], offered[:1])
        least[way[:-1]] = np.minimum(before[start - 1], after[stop])
        return least


def _offer(offered: CostArray, earlier: CostArray, *columns: IntArray, first: bool) -> None:
    entry, second_entry, one, other, costs = columns
    reach = earlier[entry] if entry is second_entry else np.minimum(earlier[entry], earlier[second_entry])
    if first:  # only the links at the source can offer anything, and they are few
        near = np.flatnonzero(reach == 0)
        reach, one, other, costs = reach[near], one[near], other[near], costs[near]
    offers = reach + costs
    np.minimum.at(offered, one, offers)
    np.minimum.at(offered, other, offers)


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
        layers = relaxation.layers(source, clock)
        between.append(Layers(layers.rounds, [costs[sources] for costs in layers.costs]))
        cells += len(layers.costs) * structure.node_count
        if cells <= KEPT_LAYER_CELLS:
            kept[source] = layers
    return Completion(relaxation, sources, between, kept)
