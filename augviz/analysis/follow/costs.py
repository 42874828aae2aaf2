"""Completed costs with the real links behind them, one pair of classes at a time."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

import numpy as np

from augviz.model import Clock, IntArray, LinkTable
from augviz.paper.completion import Completion, Layers, Relaxation
from augviz.paper.forests.metric import (
    Forest,
    ForestMetric,
    MetricLink,
    complete_forest,
)
from augviz.paper.lifting import Causes
from augviz.paper.structure import CutStructure

Rule = Literal["candidate", "triangle", "shadow"]


@dataclass(frozen=True)
class Completed:
    """The cost to which a pair of classes falls in one round."""

    one: int
    other: int
    round: int  # under a budget, the weight that is allowed
    cost: int
    rule: Rule
    # The real ones, which cost as much together; the rule is applied to the last.
    links: tuple[int, ...]
    is_final: bool  # no later round lowers it
    # In a forest, links that a foliate shadow may need instead.
    alternatives: tuple[int, ...] = ()


class StructureCosts:
    """Section 3.1's costs in a tree, cactus or block tree.

    `rows` has the candidate that each link of the completion is.
    """

    def __init__(self, completion: Completion, rows: IntArray, clock: Clock) -> None:
        self._completion = replace(completion, kept=dict(completion.kept), core=None)
        self._relaxation = completion.relaxation
        self._rows = rows
        self._clock = clock
        self._causes = cache(self._find_causes)
        self._layers = cache(self._find_layers)
        self._completed = cache(self._derive)
        self.budget = completion.relaxation.budget

    @classmethod
    def among(
        cls,
        structure: CutStructure,
        placed: LinkTable,
        rows: IntArray,
        budget: int | None,
        clock: Clock,
    ) -> "StructureCosts":
        """Return the costs that just some rows of the candidates give."""
        relaxation = Relaxation(structure, placed.take(rows), budget)
        return cls(Completion(relaxation, rows[:0], [], {}), rows, clock)

    def falls(self, one: int, other: int) -> list[Completed]:
        """Return each cost that two classes have in turn, if links cover their cuts."""
        source, node = sorted((one, other))
        rounds = self._rounds(source, node)
        return [self._completed(source, node, round_) for round_ in rounds]

    def cheapest(
        self, one: int, other: int, weight: int | None = None
    ) -> Completed | None:
        """Return the least cost of two classes; under a budget, within a weight."""
        source, node = sorted((one, other))
        rounds = self._rounds(source, node)
        if self.budget is not None and weight is not None:
            rounds = [round_ for round_ in rounds if round_ <= weight]
        return self._completed(source, node, rounds[-1]) if rounds else None

    def _find_causes(self, source: int) -> Causes:
        kept = self._completion.kept
        if source not in kept:
            kept[source] = self._relaxation.batch(np.array([source]), self._clock)
        return Causes(self._completion, source)

    def _find_layers(self, source: int) -> Layers:
        return self._causes(source).completion.layers(source)

    def _rounds(self, source: int, node: int) -> list[int]:
        if not len(self._rows):
            return []
        rounds, layers = self._layers(source)
        fallen = np.flatnonzero(np.diff([costs[node] for costs in layers]))
        return [rounds[at + 1] for at in fallen]

    def _derive(self, source: int, node: int, round_: int) -> Completed:
        self._clock.check()
        *earlier, last = updates = self._causes(source).derivation(node, round_)
        rule: Rule = last.rule
        if not earlier and {*self._relaxation.links.ends[last.link]} == {source, node}:
            rule = "candidate"
        links = tuple(int(self._rows[update.link]) for update in updates)
        is_final = round_ == self._rounds(source, node)[-1]
        return Completed(source, node, round_, last.new, rule, links, is_final)


@dataclass(frozen=True, eq=False)
class ForestCosts:
    """Section 4.1's costs in a forest, before any branching."""

    forest: Forest
    links: LinkTable  # with their ends in the forest
    budget: int | None
    clock: Clock

    @cached_property
    def _metric(self) -> ForestMetric:
        links = self.links
        if self.budget is None:
            links = replace(links, weights=0 * links.weights)
        return complete_forest(self.forest, links, self.budget, self.clock)

    def falls(self, one: int, other: int) -> list[Completed]:
        """Return each cost that two classes have in turn."""
        one, other = sorted((one, other))
        found, cost = [], self._metric.infinity
        for index, stage in enumerate(self._metric.stages):
            if stage.costs[one, other] < cost:
                found.append(self._completed(one, other, index))
                cost = found[-1].cost
        return found

    def _completed(self, one: int, other: int, index: int) -> Completed:
        metric = self._metric
        link, ways = metric.last_change(index, one, other)
        rule: Rule = "triangle" if ways else "candidate"
        if link.table:
            rule = "shadow"
        links, others = self._opened(link)
        round_ = index + 1 if self.budget is None else metric.stages[index].weight
        cost = metric.cost(link)
        is_final = bool(cost == metric.stages[-1].costs[one, other])
        instead = tuple(sorted(set(others) - set(links)))
        return Completed(
            one, other, round_, cost, rule, tuple(links), is_final, instead
        )

    def _opened(self, link: MetricLink) -> tuple[list[int], list[int]]:
        """Return the real links behind a link, and those that may replace them."""
        ways = self._metric.replacements(link)
        if isinstance(ways, int):
            return [ways], []
        links: list[int] = []
        others: list[int] = []
        for way in ways:
            into = links if way is ways[-1] else others
            for part in way:
                real, alternatives = self._opened(part)
                into += real
                others += alternatives
        return links, others
