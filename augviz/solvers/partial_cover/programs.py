"""Partial covering's programs: a column for each link, then one for each open cut.

HiGHS holds a row only to a tolerance. So costs stand in a row only to find good links
and a bound that has room to spare. What decides is the program with the costs in its
objective, whose rows hold small whole numbers or are a `Knapsack`.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, hstack

from augviz.model import BoolArray, Clock, CostArray, FloatArray, IntArray, OutOfTime
from augviz.solvers.duality import LinearSystem
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip.branch_and_bound import ExactRule, branch_and_bound
from augviz.solvers.mip.formulation import TRUSTED_COST, TRUSTED_WEIGHT
from augviz.solvers.mip.highs import Program
from augviz.solvers.mip.refinement import ExactRelaxation
from augviz.solvers.partial_cover.knapsack import Knapsack, solve_within
from augviz.solvers.partial_cover.problem import Choice, PartialCover

COMPARED_LINKS = 4_000  # finding dominated links is quadratic
COMPARED_CUTS = 2_000


class Found(NamedTuple):
    links: tuple[int, ...]
    bound: float  # on the objective: whole, or infinite if there is no solution


@dataclass(frozen=True, eq=False)
class Formulation:
    problem: PartialCover
    columns: IntArray  # the links that are worth a column
    matrix: csc_array

    @classmethod
    def of(cls, problem: PartialCover) -> "Formulation":
        matrix = problem.matrix()
        columns = _undominated(problem, matrix)
        return cls(problem, columns, matrix[:, columns])

    def within(self, money: int | None) -> "Formulation":
        """Return it without the links that alone cost more than this."""
        if money is None:
            return self
        kept = np.flatnonzero(self.problem.links.costs[self.columns] <= money)
        return Formulation(self.problem, self.columns[kept], self.matrix[:, kept])

    @property
    def costs(self) -> CostArray:
        """Of all columns."""
        costs = self.problem.links.costs[self.columns]
        return np.append(costs, np.zeros_like(self.problem.harms))

    @property
    def suits_doubles(self) -> bool:
        problem = self.problem
        heaviest = 1 if problem.budget is None else problem.links.weights.max()
        largest = max(self.costs.max(), problem.harms.max())
        return heaviest <= TRUSTED_WEIGHT and largest <= TRUSTED_COST

    def least_exposure(self, money: int | None, hint: Choice, clock: Clock) -> Found:
        """The links may cost a little more than the money."""
        program = program_of(self._harms, self._system(), clock)
        if money:
            Knapsack(self.costs, money).add_loosely(program)
        return self._solved(program, [], hint, clock)

    def least_cost(self, exposure: int, hint: Choice | None, clock: Clock) -> Found:
        program = program_of(self.costs, self._system(), clock)
        return self._solved(program, [Knapsack(self._harms, exposure)], hint, clock)

    def least_cost_exactly(
        self,
        exposure: int,
        to_beat: float,
        offer: Callable[[tuple[int, ...]], Choice | None],
        clock: Clock,
    ) -> float:
        """Return this exposure's least cost up to `to_beat`, or a bound if out of time.

        `offer` hears of links that may be good, and returns their choice if it fits.
        """
        problem = self.problem
        incumbent = Incumbent(problem.links, problem.budget, 1, clock.part(math.inf))
        incumbent.cost = int(min(incumbent.cost, to_beat))
        no_rows = csr_array((0, 0))

        def examine(values: FloatArray) -> tuple[csr_array, list[int]]:
            choice = offer(self._links_of(values))
            if choice and choice.exposure <= exposure:
                incumbent.update(choice.links)
            return no_rows, []

        relaxation = ExactRelaxation(self.costs, self._system(exposure), clock)
        rule = ExactRule(relaxation, len(self.columns), examine, incumbent)
        with suppress(OutOfTime):
            branch_and_bound(rule, np.ones(len(self.costs), dtype=np.int64), incumbent)
        if incumbent.is_proved and incumbent.chosen is None:
            return to_beat
        return incumbent.lower_bound

    @property
    def _harms(self) -> IntArray:
        return np.append(np.zeros_like(self.columns), self.problem.harms)

    def _system(self, exposure: int | None = None) -> LinearSystem:
        problem, count = self.problem, len(self.problem.harms)
        covering = hstack([self.matrix, eye_array(count, dtype=np.int64)], format="csr")
        system = LinearSystem.of(covering, [1] * count)
        if problem.budget is not None:
            weights = problem.links.weights[None, self.columns]
            system.add(csr_array(-weights), [-problem.budget])
        if exposure is not None:
            system.add(csr_array(-self._harms[None]), [-exposure])
        return system

    def _links_of(self, values: FloatArray | BoolArray) -> tuple[int, ...]:
        return tuple(self.columns[values[: len(self.columns)] > 0.5].tolist())

    def _completed(self, values: FloatArray | BoolArray) -> BoolArray:
        taken = values[: len(self.columns)] > 0.5
        return np.append(taken, self.matrix @ taken == 0)

    def _solved(
        self,
        program: Program,
        limits: list[Knapsack],
        hint: Choice | None,
        clock: Clock,
    ) -> Found:
        start = None
        if hint:
            start = self._completed(np.isin(self.columns, hint.links))
        taken, bound = solve_within(program, limits, self._completed, start, clock)
        return Found(() if taken is None else self._links_of(taken), bound)


def program_of(objective: CostArray, system: LinearSystem, clock: Clock) -> Program:
    program = Program(objective.astype(float), np.ones(len(objective)), clock)
    program.add_rows(system.matrix, system.needs)
    return program


def _undominated(problem: PartialCover, matrix: csc_array) -> IntArray:
    """Leave out a link if one as cheap and as light crosses all its cuts."""
    links, sizes = problem.links, np.diff(matrix.indptr)
    if len(links) > COMPARED_LINKS or len(problem.harms) > COMPARED_CUTS:
        return np.arange(len(links))
    order = np.argsort(-sizes, kind="stable")
    order = order[np.argsort(links.costs[order], kind="stable")]
    dense = matrix[:, order].toarray().astype(np.float32)
    dominates = np.triu(dense.T @ dense == sizes[order], 1)
    if problem.budget is not None:
        dominates &= links.weights[order, None] <= links.weights[order]
    return np.sort(order[~dominates.any(axis=0)])
