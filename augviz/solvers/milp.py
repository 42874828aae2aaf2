"""Branch and cut on HiGHS: a covering problem as an integer program whose rows are added when they are violated.

The linear relaxation comes first: it finds most rows cheaply, is often whole already, and its reduced costs rule out
most links. HiGHS's own search only ever sees short whole numbers. Longer costs and weights are rounded down for it,
which keeps its bounds true; where that leaves a doubt, `exact_branching` settles it.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, CostArray, FloatArray, IntArray, OutOfTime
from augviz.solvers.cover import Constraint, Cover, CoveringProblem, Round, amounts_of, listed, row_matrix
from augviz.solvers.duality import PRICE_BITS, DualBound, LinearSystem, dual_bound, whole
from augviz.solvers.exact_branching import WHOLE, branch_exactly
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.program import Program

TRUSTED_COST = 2**27  # HiGHS tells whole costs up to this size apart
TRUSTED_WEIGHT = 2**12  # and holds a budget on such weights, though it takes 0.999999 of a link for all of it
RELAXED_COST_BITS = 20
RUNNERS_UP = 3  # of the answers that rounding hides from each other, HiGHS lists this many
KEPT_ROUNDS = 60


def milp_cover(problem: CoveringProblem, budget: int | None, clock: Clock) -> Cover:
    """Return the cheapest way to meet a problem within the budget, or the best found when time runs out."""
    links = problem.links
    budget = links.binding(budget, problem.copies)
    live = np.ones(len(links), dtype=bool) if budget is None else links.weights <= budget
    solve = _Solve(problem, Incumbent(links, budget, problem.copies, clock), clock, live)
    solve.incumbent.update(problem.known_cover())
    with suppress(OutOfTime):
        solve.run()
    return solve.incumbent.cover("milp", tuple(solve.rounds))


@dataclass
class _Solve:
    problem: CoveringProblem
    incumbent: Incumbent
    clock: Clock
    live: BoolArray  # the links that an answer better than the incumbent could hold
    rows: list[Constraint] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)

    def run(self) -> None:
        incumbent = self.incumbent
        if not self.live.any():
            incumbent.update(None if self.problem.separate(np.zeros(len(self.live))) else ())
            incumbent.raise_bound(incumbent.cost)
            return
        self.rows = self.problem.initial_constraints()
        self.relax(_Model(self, tightened=False))
        if self._goes_on() and (model := _Model(self)).is_tightened:
            self.relax(model)
        if self._goes_on():
            self.branch_with_highs(_Model(self))
        if self._goes_on():
            self.branch_exactly(_Model(self, exact=True))

    def relax(self, model: "_Model") -> None:
        """Solve the linear relaxation, round it, and rule out links by their reduced costs."""
        costs = model.padded(self.problem.links.costs[model.columns])
        shift = max(0, int(costs.max()).bit_length() - RELAXED_COST_BITS)
        program = model.program((costs / (1 << shift)).astype(float))
        program.set_option("presolve", "off")
        duals, amounts = None, None
        with suppress(OutOfTime):
            while not self.clock.expired():
                finished, values, _ = program.solve_relaxed()
                if values is None:
                    if finished:
                        self.incumbent.raise_bound(self.incumbent.cost)
                        return
                    break
                duals, amounts = program.duals(), model.amounts(values)
                block, needs = model.examine(values)
                if not needs:
                    break
                model.add_rows(program, block, needs)
        bound = None if duals is None else model.bound(costs, whole(duals, shift + PRICE_BITS))
        if bound:
            self.incumbent.raise_bound(bound.least)
        self._round(amounts)
        if bound and not self.incumbent.is_proved:
            too_dear = bound.reduced[: len(model.columns)] > bound.slack(self.incumbent.cost)
            self.live[model.columns[too_dear]] = False
            self.live[list(self.incumbent.chosen or ())] = True

    def branch_with_highs(self, model: "_Model") -> None:
        """Solve in whole numbers. With rounded numbers, go on to the next best until one is clearly dearer."""
        incumbent = self.incumbent
        digits, unit = _shortened(self.problem.links.costs[model.columns], TRUSTED_COST)
        program = model.program(model.padded(digits).astype(float))
        program.require_whole(len(model.columns))
        if model.is_tightened:  # with so strong a relaxation these sub-solves take most of the time, and find no more
            for heuristic in ("rins", "rens", "root_reduced_cost"):
                program.set_option(f"mip_heuristic_run_{heuristic}", False)
        excluded = 0
        while self._goes_on():
            hinted = incumbent.chosen is not None and not excluded
            hint = amounts_of(incumbent.chosen or (), len(self.live))[model.columns] if hinted else None
            finished, values, bound = program.solve_whole(hint)
            if values is None:
                if finished and not hinted:
                    incumbent.raise_bound(incumbent.cost)
                return
            taken = np.rint(values[: len(model.columns)])
            # A solution that is whole only within the tolerance can cost a little more than the optimum.
            least = min(int(digits @ taken.astype(np.int64)), math.ceil(bound - 0.5 if finished else bound * 0.999999))
            incumbent.raise_bound(unit * least)
            block, needs = model.examine(taken)
            if needs:
                model.add_rows(program, block, needs)
                start = model.amounts(taken)
                incumbent.update(greedy_cover(self.problem, self.rows, float_costs(self.problem), self.clock, start))
            elif excluded < RUNNERS_UP and self.problem.copies == 1 and not self.problem.separate(model.amounts(taken)):
                excluded += 1  # any answer that holds all these links is no cheaper and no lighter
                model.add_rows(program, csr_array(-taken[None, :].astype(np.int64)), [1 - int(taken.sum())])
            else:
                return

    def branch_exactly(self, model: "_Model") -> None:
        costs = self.problem.links.costs[model.columns]
        branch_exactly(costs, model.constraints, model.upper, model.examine, self.incumbent, self.clock)

    def _goes_on(self) -> bool:
        return not self.incumbent.is_proved and not self.clock.expired()

    def _round(self, amounts: FloatArray | None) -> None:
        """Look for an answer near the relaxation's amounts, and failing that for any."""
        problem, incumbent = self.problem, self.incumbent
        if amounts is not None and not incumbent.is_proved:
            prices = float_costs(problem) * (1.001 - np.minimum(amounts, 1))
            incumbent.update(greedy_cover(problem, self.rows, prices, self.clock, np.floor(amounts)))
        if incumbent.chosen is None and not incumbent.is_proved:
            incumbent.update(greedy_cover(problem, self.rows, float_costs(problem), self.clock))


class _Model:
    """The program on the live links, with all rows so far. Unless it is exact, its weights are rounded down."""

    def __init__(self, solve: _Solve, tightened: bool = True, exact: bool = False) -> None:
        problem, budget = solve.problem, solve.incumbent.budget
        self._solve = solve
        self._known = {_identity(row) for row in solve.rows}
        self.columns = np.flatnonzero(solve.live)
        self.constraints = LinearSystem([], [], len(self.columns))
        self.constraints.add(*self._block(solve.rows))
        if budget is not None:
            weights = problem.links.weights[self.columns]
            digits, unit = (weights, 1) if exact else _shortened(weights, TRUSTED_WEIGHT)
            self.constraints.add(csr_array(-digits[None, :]), [-(budget // unit)])
        if problem.conflicts:
            block, ones = self._block([Constraint(group) for group in problem.conflicts])
            self.constraints.add(-block, [-one for one in ones])
        plain_rows = len(self.constraints.needs)
        if tightened:
            problem.add_valid_inequalities(self.constraints, self.columns)
        self.is_tightened = len(self.constraints.needs) > plain_rows
        self.upper = np.ones(self.constraints.column_count, dtype=np.int64)
        self.upper[: len(self.columns)] = problem.copies

    def padded(self, costs: CostArray) -> CostArray:
        """Return the links' costs with 0 for each further column."""
        return np.concatenate([costs, np.zeros(len(self.upper) - len(costs), dtype=costs.dtype)])

    def program(self, costs: FloatArray) -> Program:
        program = Program(costs, self.upper.astype(float), self._solve.clock)
        program.add_rows(self.constraints.matrix, self.constraints.needs)
        return program

    def add_rows(self, program: Program, block: csr_array, needs: list[int]) -> None:
        self.constraints.add(block, needs)
        program.add_rows(block, needs)

    def bound(self, costs: CostArray, prices: CostArray) -> DualBound:
        """Return what prices prove. Rows that were added after they were found have none."""
        prices = np.append(prices, np.zeros(len(self.constraints.needs) - len(prices), dtype=object))
        return dual_bound(self.constraints, prices, costs, np.zeros_like(self.upper), self.upper)

    def amounts(self, values: FloatArray) -> FloatArray:
        """Return a solution as amounts of all links, without its noise."""
        amounts = np.zeros(len(self._solve.live))
        amounts[self.columns] = values[: len(self.columns)]
        nearest = np.rint(amounts)
        return np.where(abs(amounts - nearest) < WHOLE, nearest, amounts)

    def examine(self, values: FloatArray) -> tuple[csr_array, list[int]]:
        """Return the new rows that a solution violates. One that is an answer goes to the incumbent."""
        solve, amounts = self._solve, self.amounts(values)
        violated = solve.problem.separate(amounts)
        if not violated and np.array_equal(amounts, np.rint(amounts)) and self._has_no_conflicts(amounts):
            solve.incumbent.update(listed(amounts))
        # Without its noise a solution can seem to violate a row that it has, and would do so for ever.
        fresh = {_identity(row): row for row in violated if _identity(row) not in self._known}
        self._known.update(fresh)
        rows = list(fresh.values())
        solve.rows += rows
        if len(solve.rounds) < KEPT_ROUNDS:
            used = np.flatnonzero(amounts)
            solve.rounds.append(Round(used, amounts[used], tuple(row.cut for row in rows if row.cut)))
        return self._block(rows)

    def _has_no_conflicts(self, amounts: FloatArray) -> bool:
        return all(amounts[group].sum() <= 1 for group in self._solve.problem.conflicts)

    def _block(self, rows: list[Constraint]) -> tuple[csr_array, list[int]]:
        matrix = row_matrix(rows, len(self._solve.live))
        if len(self.columns) < len(self._solve.live):
            matrix = matrix[:, self.columns]
        return matrix, [row.need for row in rows]


def _identity(row: Constraint) -> tuple[bytes, int]:
    return row.links.tobytes(), row.need


def _shortened(numbers: CostArray, most: int) -> tuple[IntArray, int]:
    """Return the numbers in a unit that makes them at most `most`, rounded down only where they must be."""
    unit = int(np.gcd.reduce(numbers)) or 1
    if (largest := int(numbers.max())) > most * unit:
        unit = -(-largest // most)
    return (numbers // unit).astype(np.int64), unit
