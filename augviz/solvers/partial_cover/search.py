"""Money against exposure, by the ε-constraint method.

It finds the least cost of an exposure, and then of the next lower one. The search keeps
the good choices that it has seen and the bounds that it has proved. Whether a choice is
optimal is read from those alone, so it can be stopped at any time.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from augviz.model import Clock, FloatArray
from augviz.solvers.partial_cover.greedy import Stage, greedy_stages, logarithms
from augviz.solvers.partial_cover.problem import Choice, PartialCover
from augviz.solvers.partial_cover.programs import Formulation

MOST_ENTRIES = 4_000_000  # of a program that HiGHS can still be stopped in
GREEDY_POINTS = 30
BOUNDING_STAGES = 5

Item = TypeVar("Item")


class Search:
    def __init__(self, problem: PartialCover, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        # The choices that no other beats, cheapest first.
        self.front = [problem.choice(())]
        # An exposure this low or lower costs at least so much.
        self._least_costs: dict[int, float] = {}
        self._stages: list[Stage] = []
        self._log_costs = logarithms(problem.links.costs)
        self._log_weights = np.log(problem.links.weights)
        if not len(problem.links):
            self.prove(self.front[0].exposure - 1, math.inf)

    def is_too_large_for(self, phases: int) -> bool:
        """Whether greedy choices and their bound are all that can be had."""
        return phases * self.problem.entry_count > MOST_ENTRIES

    def offer(self, links: Sequence[int]) -> Choice | None:
        """Take note of some links, and return their choice if it fits the budget."""
        new = self.problem.choice(links)
        if not self.problem.links.fits(new.links, self.problem.budget):
            return None
        rival = self.best_within(new.cost)
        if (new.exposure, new.cost) < (rival.exposure, rival.cost):
            kept = [
                old
                for old in self.front
                if old.cost < new.cost or old.exposure < new.exposure
            ]
            self.front = sorted([*kept, new])
        return new

    def prove(self, exposure: int, least_cost: float) -> None:
        """Take note that no exposure this low costs less."""
        known = self._least_costs.get(exposure, 0)
        self._least_costs[exposure] = max(least_cost, known)

    def best_within(self, money: int | None) -> Choice:
        return [each for each in self.front if money is None or each.cost <= money][-1]

    def exposure_bound(self, money: int | None) -> int:
        """Return an exposure that this money cannot beat."""
        links, budget = self.problem.links, self.problem.budget
        money = self._total if money is None else min(money, self._total)
        too_dear = [low for low, cost in self._least_costs.items() if cost > money]
        bound = max(too_dear, default=-1) + 1
        if bound >= self.best_within(money).exposure:
            return bound
        for stage in self._stages:
            bound = max(bound, stage.bound(links.costs, self._log_costs, money))
            if budget is not None:
                by_weight = stage.bound(links.weights, self._log_weights, budget)
                bound = max(bound, by_weight)
        return bound

    def is_cheapest(self, choice: Choice) -> bool:
        """Return whether it is proved that no exposure as low costs less."""
        proved = self._least_costs.items()
        costs = [cost for exposure, cost in proved if exposure >= choice.exposure]
        if max(costs, default=0) >= choice.cost:
            return True
        return self.exposure_bound(choice.cost - 1) > choice.exposure

    def is_least(self, money: int | None) -> bool:
        """Return whether it is proved that this money buys no lower exposure."""
        return self.exposure_bound(money) >= self.best_within(money).exposure

    def guess(self, money: int | None) -> None:
        """Make greedy choices, by each measure of a link's price that matters."""
        prices: list[FloatArray] = [self._log_costs]
        budget = self.problem.budget
        if budget and money:
            of_money = self._log_costs - math.log(money)
            prices.append(np.logaddexp(of_money, self._log_weights - math.log(budget)))
        if budget or money:
            prices.append(self._log_weights)
        for log_prices in prices:
            kept: list[Stage] = []
            prefixes = []
            for stage in greedy_stages(self.problem, log_prices, money, self.clock):
                prefixes.append(stage.links)
                if len(stage.links).bit_count() <= 1:
                    kept.append(stage)
            if log_prices is self._log_costs:
                early = _spread(kept[:-2], BOUNDING_STAGES - 3)
                self._stages = [*early, *kept[-2:], stage]
            if money is not None:
                del prefixes[:-1]
            for links in _spread(prefixes, GREEDY_POINTS):
                self.offer(links)

    def settle(self, money: int | None) -> None:
        """Find the least exposure for this money, and then its least cost."""
        if self._can_go_on and not self.is_least(money):
            self._lower_exposure(money)
        while self._can_go_on and not self.is_least(money):
            self._find_cheapest(self.best_within(money).exposure - 1, money)
        if self._can_go_on and not self.is_cheapest(self.best_within(money)):
            self._find_cheapest(self.best_within(money).exposure, money)

    def walk(self) -> None:
        """Find every choice that no other beats, from the cheapest up."""
        exposure = start = self.front[0].exposure
        while exposure and self._can_go_on:
            self.clock.begin(
                f"Pricing each step down from an exposure of {start:,}: now at"
                f" {exposure:,}"
            )
            self._find_cheapest(exposure - 1, None)
            reached = self._cheapest_known(exposure - 1)
            if reached is None:
                return
            exposure = reached.exposure

    @cached_property
    def _total(self) -> int:
        return sum(self.problem.links.costs.tolist())

    @cached_property
    def model(self) -> Formulation:
        return Formulation.of(self.problem)

    @property
    def _can_go_on(self) -> bool:
        if self.clock.expired():
            return False
        return len(self.problem.links) > 0 and not self.is_too_large_for(1)

    def _cheapest_known(self, exposure: int) -> Choice | None:
        return next((each for each in self.front if each.exposure <= exposure), None)

    def _lower_exposure(self, money: int | None) -> None:
        model = self.model.within(money)
        links, bound = model.least_exposure(money, self.best_within(money), self.clock)
        self.offer(links)
        if model.suits_doubles and bound <= self.best_within(money).exposure:
            self.prove(int(bound) - 1, _above(money))

    def _find_cheapest(self, exposure: int, money: int | None) -> None:
        """Find this exposure's least cost, or prove it above the money, if in time."""
        known = self._cheapest_known(exposure)
        if known and known.cost < _above(money):
            money = known.cost
        else:
            known = None
        model = self.model.within(money)
        if model.suits_doubles:
            links, bound = model.least_cost(exposure, known, self.clock)
            self.offer(links)
            bound, to_beat = min(bound, _above(money)), self._to_beat(exposure, money)
            if bound == to_beat or (bound < to_beat and self.clock.expired()):
                self.prove(exposure, bound)
                return
        to_beat = self._to_beat(exposure, money)
        bound = model.least_cost_exactly(exposure, to_beat, self.offer, self.clock)
        self.prove(exposure, bound)

    def _to_beat(self, exposure: int, money: int | None) -> float:
        known = self._cheapest_known(exposure)
        return min(known.cost, _above(money)) if known else _above(money)


def _above(money: int | None) -> float:
    return math.inf if money is None else money + 1


def _spread(items: Sequence[Item], most: int) -> list[Item]:
    """Return up to so many items, evenly from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
    return [items[place] for place in places.tolist()]
