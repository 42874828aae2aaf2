"""Nested choices for rising sums, by lexicographic optimisation.

The last exposure comes from the search for the last sum. Two programs then find the
least total of the exposures, and the least cost. They have a column for each link and
phase, 1 if it is bought by then, and then one for each cut and phase, 1 if it is open.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, kron

from augviz.model import BoolArray, Clock, CostArray, FloatArray, OutOfTime
from augviz.solvers.duality import LinearSystem
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip.branch_and_bound import ExactRule, branch_and_bound
from augviz.solvers.mip.formulation import TRUSTED_COST
from augviz.solvers.mip.refinement import ExactRelaxation
from augviz.solvers.partial_cover.greedy import greedy_stages, logarithms
from augviz.solvers.partial_cover.knapsack import Knapsack, solve_within
from augviz.solvers.partial_cover.problem import Choice
from augviz.solvers.partial_cover.programs import Formulation, program_of
from augviz.solvers.partial_cover.search import Search

Phases = tuple[Choice, ...]  # each holds the links of those before it


def total_exposure(phases: Phases) -> int:
    return sum(phase.exposure for phase in phases)


def final_cost(phases: Phases) -> int:
    return phases[-1].cost


def _rank(phases: Phases) -> tuple[int, int, int]:
    return phases[-1].exposure, total_exposure(phases), final_cost(phases)


class PhaseSearch:
    """Starts from what `search` has found for the last of the sums."""

    def __init__(self, search: Search, sums: Sequence[int], clock: Clock) -> None:
        self.search, self.problem = search, search.problem
        self.sums, self.clock = sums, clock
        self.best = self._nested(self._in_greedy_order())

    def settle(self) -> bool:
        """Improve `best`; return whether it is optimal for its last exposure."""
        search, single = self.search, self.search.best_within(self.sums[-1])
        if not single.links:
            return search.is_cheapest(single)
        if search.is_too_large_for(len(self.sums)) or self.clock.expired():
            return False
        every, last = range(len(self.sums)), len(self.sums) - 1
        limits = [Knapsack(self._costs(at), self.sums[at]) for at in every]
        if self.problem.budget is not None:
            weights = self.problem.links.weights[self._model.columns]
            limits.append(Knapsack(self._of_links(weights, last), self.problem.budget))
        limits.append(Knapsack(self._harms([last]), self.best[-1].exposure))

        self.clock.begin("Looking for the least exposure on the way")
        if not self._minimise(self._harms(every), total_exposure, limits):
            return False
        if search.is_cheapest(self.best[-1]):
            return True
        self.clock.begin("Looking for the least cost of that")
        limits.append(Knapsack(self._harms(every), total_exposure(self.best)))
        return self._minimise(self._costs(last), final_cost, limits)

    def _in_greedy_order(self) -> list[Sequence[int]]:
        """Spread the single purchase: what gains most for its price comes first."""
        single = np.array(self.search.best_within(self.sums[-1]).links, dtype=np.int64)
        links = self.problem.links.take(single)
        among = replace(self.problem, links=links, budget=None)
        order: list[int] = []
        for stage in greedy_stages(among, logarithms(links.costs), None, self.clock):
            order = list(stage.links)
        spent = list(accumulate(links.costs[order].tolist()))
        early = []
        for money in self.sums[:-1]:
            count = sum(cost <= money for cost in spent)
            early.append(single[order[:count]].tolist())
        return [*early, single.tolist()]

    def _nested(self, bought: Iterable[Sequence[int]]) -> Phases:
        """Return the phases, with each link put off until it is of use."""
        left, phases = self.problem, []
        held: tuple[int, ...] = ()
        for links in bought:
            new = left.choice(sorted(set(links) - set(held)))
            held, left = tuple(sorted(held + new.links)), left.after(new.links)
            phases.append(Choice(self.problem.links.total(held), new.exposure, held))
        return tuple(phases)

    def _offer(self, values: FloatArray | BoolArray) -> None:
        columns = self._model.columns
        phases = self._nested(columns[row].tolist() for row in self._bought(values))
        pairs = zip(phases, self.sums, strict=True)
        is_paid = all(phase.cost <= money for phase, money in pairs)
        fits = is_paid and self.problem.links.fits(
            phases[-1].links, self.problem.budget
        )
        if fits and _rank(phases) < _rank(self.best):
            self.best = phases
            self.search.offer(phases[-1].links)

    def _minimise(
        self,
        objective: CostArray,
        value: Callable[[Phases], int],
        limits: list[Knapsack],
    ) -> bool:
        """Return whether the least `value` within the limits is found and proved."""
        if not value(self.best):
            return True
        if objective.max() <= TRUSTED_COST:
            columns = self._model.columns
            held = [np.isin(columns, phase.links) for phase in self.best]
            hint = self._completed(np.concatenate(held))
            program = program_of(objective, self._system(), self.clock)
            taken, bound = solve_within(
                program, limits, self._completed, hint, self.clock
            )
            if taken is not None:
                self._offer(taken)
            if bound == value(self.best) or self.clock.expired():
                return bound == value(self.best)
        return self._minimise_exactly(objective, value, limits)

    def _minimise_exactly(
        self,
        objective: CostArray,
        value: Callable[[Phases], int],
        limits: list[Knapsack],
    ) -> bool:
        system = self._system()
        for limit in limits:
            limit.add_rounded(system)
        incumbent = Incumbent(self.problem.links, None, 1, self.clock.part(math.inf))
        incumbent.cost = value(self.best)

        def examine(values: FloatArray) -> tuple[csr_array, list[int]]:
            self._offer(values)
            incumbent.cost = min(incumbent.cost, value(self.best))
            return csr_array((0, 0)), []

        relaxation = ExactRelaxation(objective, system, self.clock)
        rule = ExactRule(relaxation, self._link_columns, examine, incumbent)
        with suppress(OutOfTime):
            branch_and_bound(rule, np.ones(len(objective), dtype=np.int64), incumbent)
        return incumbent.is_proved

    @cached_property
    def _model(self) -> Formulation:
        return self.search.model.within(self.sums[-1])

    @property
    def _link_columns(self) -> int:
        return len(self.sums) * len(self._model.columns)

    def _system(self) -> LinearSystem:
        """A cut is crossed or open, and a link that is bought stays."""
        count, whole = len(self.sums), {"dtype": np.int64}
        crossed = kron(eye_array(count, **whole), self._model.matrix)
        is_open = eye_array(crossed.shape[0], **whole)
        covering = hstack([crossed, is_open], format="csr", **whole)
        system = LinearSystem.of(covering, [1] * covering.shape[0])
        links, every = len(self._model.columns), self._link_columns
        later = eye_array(every - links, every, k=links, **whole)
        earlier = eye_array(every - links, every, **whole)
        system.add(csr_array(later - earlier), [0] * (every - links))
        return system

    def _bought(self, values: FloatArray | BoolArray) -> BoolArray:
        """Return a row for each phase."""
        return (values[: self._link_columns] > 0.5).reshape(len(self.sums), -1)

    def _completed(self, values: FloatArray | BoolArray) -> BoolArray:
        bought = self._bought(values)
        return np.append(bought, bought @ self._model.matrix.T == 0)

    def _of_links(self, sizes: CostArray, phase: int) -> CostArray:
        """Return a number for each column: `sizes` for this phase's links, else 0."""
        count = self._link_columns + len(self.sums) * len(self.problem.harms)
        row = np.zeros(count, dtype=sizes.dtype)
        row[phase * len(sizes) : (phase + 1) * len(sizes)] = sizes
        return row

    def _costs(self, phase: int) -> CostArray:
        return self._of_links(self.problem.links.costs[self._model.columns], phase)

    def _harms(self, phases: Iterable[int]) -> CostArray:
        harms = np.zeros((len(self.sums), len(self.problem.harms)), dtype=np.int64)
        harms[list(phases)] = self.problem.harms
        return np.append(np.zeros(self._link_columns, dtype=np.int64), harms)
