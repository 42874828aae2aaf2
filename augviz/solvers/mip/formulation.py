"""A covering problem as an integer program: its rows so far, on the links left."""

from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, CostArray, FloatArray, IntArray
from augviz.paper.cover import Round
from augviz.solvers.cover import (
    Constraint,
    CoveringProblem,
    amounts_of,
    listed,
    row_matrix,
)
from augviz.solvers.duality import DualBound, LinearSystem, dual_bound
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip.branch_and_bound import WHOLE
from augviz.solvers.mip.highs import Program
from augviz.solvers.mip.sifted_program import ROOMY, SiftedProgram

TRUSTED_COST = 2**27  # HiGHS tells whole costs up to this size apart
# And holds a budget on such weights, though it takes 0.999999 of a link for all of it.
TRUSTED_WEIGHT = 2**12
RELAXED_COST_BITS = 20
KEPT_ROUNDS = 60


@dataclass
class SolveState:
    """What the stages of one solve have learnt so far."""

    problem: CoveringProblem
    incumbent: Incumbent
    clock: Clock
    live: BoolArray  # the links that an answer better than the incumbent could hold
    rows: list[Constraint] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)
    tightening: "Tightening | None" = None
    amounts: FloatArray | None = None  # of all links, in the last relaxation

    def goes_on(self) -> bool:
        return not self.incumbent.is_proved and not self.clock.expired()

    def conclude(self, model: "Model", duals: FloatArray | None) -> None:
        """Take a relaxation's bound, round it, and rule out links by reduced cost."""
        incumbent = self.incumbent
        if duals is None:
            self.round(self.amounts)
            return
        bound = model.bound(duals, np.zeros_like(model.upper), model.upper)
        incumbent.raise_bound(bound.least)
        self.round(self.amounts)
        if not incumbent.is_proved:
            too_dear = bound.reduced[: len(model.columns)] > bound.slack(incumbent.cost)
            # The answer's links stay. None comes back, as the cuts so far lack it.
            dear = np.setdiff1d(model.columns[too_dear], incumbent.chosen or ())
            self.live[dear] = False

    def round(self, amounts: FloatArray | None) -> None:
        """Look for an answer near these amounts, and failing that for any."""
        problem, incumbent, rows = self.problem, self.incumbent, self.rows
        if incumbent.is_proved:
            return
        costs = float_costs(problem)
        if amounts is not None:
            prices, start = costs * (1.001 - np.minimum(amounts, 1)), np.floor(amounts)
            incumbent.update(greedy_cover(problem, rows, prices, self.clock, start))
        if incumbent.chosen is None:
            incumbent.update(greedy_cover(problem, rows, costs, self.clock))


class Model:
    """The program on the live links, with all rows so far.

    Unless it is exact, its weights are rounded down.
    """

    def __init__(self, solve: SolveState, exact: bool = False) -> None:
        problem, budget = solve.problem, solve.incumbent.budget
        self._solve = solve
        self._known = {_identity(row) for row in solve.rows}
        self.columns = np.flatnonzero(solve.live)
        self.constraints = system = LinearSystem.of(*self._block(solve.rows))
        if budget is not None:
            weights, unit = problem.links.weights[self.columns], 1
            if not exact:
                weights, unit = in_digits(weights, TRUSTED_WEIGHT)
            system.add(csr_array(-weights[None]), [-(budget // unit)])
        if problem.conflicts:
            block, _ = self._block([Constraint(group) for group in problem.conflicts])
            system.add(-block, [-1] * len(problem.conflicts))
        self.cut_rows = range(0)
        if solve.tightening:
            self.cut_rows = solve.tightening.add_to(system, self.columns)
        self.upper = np.ones(system.column_count, dtype=np.int64)
        self.upper[: len(self.columns)] = problem.copies
        self.costs = self.padded(problem.links.costs[self.columns])
        self._shift = max(0, int(self.costs.max()).bit_length() - RELAXED_COST_BITS)

    @property
    def relaxed_costs(self) -> FloatArray:
        return (self.costs / (1 << self._shift)).astype(float)

    @property
    def is_extended(self) -> bool:
        """Whether the inequalities of long rings or wide hubs have brought columns."""
        return len(self.upper) > len(self.columns)

    def padded(self, numbers: np.ndarray) -> np.ndarray:
        """Return a number for each link, and 0 for each further column."""
        zeros = np.zeros(len(self.upper) - len(numbers), dtype=numbers.dtype)
        return np.append(numbers, zeros)

    def program(self, costs: FloatArray) -> Program:
        program = Program(costs, self.upper.astype(float), self._solve.clock)
        program.add_rows(self.constraints.matrix, self.constraints.needs)
        return program

    def sifted_program(self) -> SiftedProgram:
        """Return the relaxation. Its core: the last one's links and the incumbent's."""
        solve, count = self._solve, len(self._solve.live)
        program = SiftedProgram(
            self.relaxed_costs, self.constraints, self.upper, solve.clock
        )
        guess = np.zeros(count) if solve.amounts is None else solve.amounts
        is_unused = guess + amounts_of(solve.incumbent.chosen or (), count) == 0
        core = ~self.padded(is_unused[self.columns])
        program.start(core, self.padded(guess[self.columns]))
        return program

    def add_rows(self, program: Program, block: csr_array, needs: list[int]) -> None:
        self.constraints.add(block, needs)
        program.add_rows(block, needs)

    def solve(self, program: SiftedProgram) -> bool:
        """Solve the relaxation with all the problem's rows and all columns.

        Return whether it has a solution.
        """
        while program.solve():
            block, needs = self.examine(program.values)
            if not needs:
                return True
            program.add_rows(block, needs)
        return False

    def bound(self, duals: FloatArray, lower: IntArray, upper: IntArray) -> DualBound:
        """Return what duals for the relaxed costs prove."""
        prices = self.constraints.prices(duals, self._shift)
        return dual_bound(self.constraints, prices, self.costs, lower, upper)

    def reaches(self, value: float, cost: int, duals: FloatArray) -> bool:
        """Return whether a relaxation of this value proves that none beats a cost."""
        if value + 1 < cost >> self._shift:
            return False
        return self.bound(duals, np.zeros_like(self.upper), self.upper).least >= cost

    def amounts(self, values: FloatArray) -> FloatArray:
        """Return a solution as amounts of all links, without its noise."""
        amounts = np.zeros(len(self._solve.live))
        amounts[self.columns] = values[: len(self.columns)]
        nearest = np.rint(amounts)
        return np.where(abs(amounts - nearest) < WHOLE, nearest, amounts)

    def examine(self, values: FloatArray) -> tuple[csr_array, list[int]]:
        """Return the new rows that a solution violates.

        One that is an answer goes to the incumbent.
        """
        solve, amounts = self._solve, self.amounts(values)
        violated = solve.problem.separate(amounts)
        conflicts = (amounts[group].sum() > 1 for group in solve.problem.conflicts)
        if not violated and not (amounts % 1).any() and not any(conflicts):
            solve.incumbent.update(listed(amounts))
        # Without its noise a solution can seem to violate a row that it has, and would
        # do so for ever.
        found = {_identity(row): row for row in violated}
        rows = [row for key, row in found.items() if key not in self._known]
        self._known.update(found)
        solve.rows += rows
        if len(solve.rounds) < KEPT_ROUNDS and (rows or not solve.tightening):
            used = np.flatnonzero(amounts)
            cuts = tuple(row.cut for row in rows if row.cut)
            solve.rounds.append(Round(used, amounts[used], cuts))
        return self._block(rows)

    def _block(self, rows: list[Constraint]) -> tuple[csr_array, list[int]]:
        matrix = row_matrix(rows, len(self._solve.live))
        if len(self.columns) < len(self._solve.live):
            matrix = matrix[:, self.columns]
        return matrix, [row.need for row in rows]


@dataclass
class Tightening:
    """Rows on some links and further columns: the problem's own, and then cuts."""

    columns: IntArray
    rows: LinearSystem
    own_count: int

    def add_to(self, constraints: LinearSystem, columns: IntArray) -> range:
        """Add them all to a system on some of their links.

        Return where the cutting planes then stand.
        """
        if len(columns) < len(self.columns):
            further = np.arange(len(self.columns), self.rows.column_count)
            kept = np.append(np.searchsorted(self.columns, columns), further)
            self.columns = columns
            self.rows = LinearSystem.of(self.rows.matrix[:, kept], self.rows.needs)
        first = len(constraints.needs)
        constraints.column_count = self.rows.column_count
        constraints.add(self.rows.matrix, self.rows.needs)
        return range(first + self.own_count, len(constraints.needs))

    def keep(self, model: Model, cuts: IntArray, values: FloatArray) -> None:
        """Of a model's rows `cuts`, keep those that leave no room at these values."""
        block = model.constraints.matrix[cuts]
        needs = np.array(model.constraints.needs)[cuts]
        binding = np.flatnonzero(block @ values - needs < ROOMY)
        own = self.own_count
        self.rows = LinearSystem.of(self.rows.matrix[:own], self.rows.needs[:own])
        self.rows.add(block[binding], needs[binding].tolist())


def _identity(row: Constraint) -> tuple[bytes, int]:
    return row.links.tobytes(), row.need


def in_digits(numbers: CostArray, most: int) -> tuple[IntArray, int]:
    """Return the numbers in a unit that makes them at most `most`, rounded down."""
    unit = int(np.gcd.reduce(numbers)) or 1
    if (largest := int(numbers.max())) > most * unit:
        unit = -(-largest // most)
    return (numbers // unit).astype(np.int64), unit
