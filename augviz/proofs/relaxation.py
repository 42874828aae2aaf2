"""A case's linear program, in which every row has a reason that a checker can read.

It is solved in doubles, and refined only where those cannot tell whether it is settled.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, CostArray, FloatArray, IntArray, SolverError
from augviz.proofs.records import Assumption, Budget, Reason, Row
from augviz.proofs.rows import RowMaker
from augviz.solvers.duality import (
    PRICE_BITS,
    LinearSystem,
    contradiction,
    dual_bound,
    whole,
)
from augviz.solvers.mip.formulation import RELAXED_COST_BITS, TRUSTED_WEIGHT
from augviz.solvers.mip.refinement import ExactRelaxation, Relaxed
from augviz.solvers.mip.sifted_program import ROOMY, SiftedProgram

WHOLE = 1e-7
DOUBT_BITS = 24  # a value is as good as its goal if they share this many
NOISE_BITS = 36  # and doubles tell apart no values that share this many
UNSIFTED_CELLS = 50_000
BUDGET = 0  # the first row, where there is one


class Goal(NamedTuple):
    """A case is settled once no amounts of the links cost less than `to_beat`."""

    costs: CostArray  # of all links
    to_beat: int

    @property
    def in_price_units(self) -> int:
        return self.to_beat << PRICE_BITS


class Relaxation:
    """Its columns are the maker's. Methods that solve may raise `OutOfTime`."""

    def __init__(
        self,
        maker: RowMaker,
        goal: Goal,
        upper: IntArray,
        rows: Iterable[Row],
        guess: FloatArray,
    ) -> None:
        self.maker, self.goal, self.clock = maker, goal, maker.partitions.clock
        self.columns, self.lower, self.upper = maker.columns, maker.least, upper
        self.costs = goal.costs[self.columns]
        self.amounts = guess
        self.rows: list[Row] = []
        self.system = LinearSystem(len(self.columns))
        self._reasons: set[Reason] = set()
        self._column_of = np.full(len(goal.costs), -1)
        self._column_of[self.columns] = np.arange(len(self.columns))
        # A link that costs more than the goal would only blur the others' costs.
        clipped = np.minimum(self.costs.astype(object), 2 * goal.to_beat + 1)
        self._shift = max(0, clipped.max(initial=0).bit_length() - RELAXED_COST_BITS)
        self.short_costs = (clipped / (1 << self._shift)).astype(float)
        self._program = SiftedProgram(self.short_costs, self.system, upper, self.clock)
        self._exact: Relaxed | None = None  # the last solve, if doubles did not do
        self.add(rows)
        # Doubles hold no budget on long weights.
        entries = abs(self.system.matrix.data)
        self.is_short = len(upper) > 0 and entries.max(initial=0) <= TRUSTED_WEIGHT
        if self.is_short:
            if len(guess) * len(self.rows) <= UNSIFTED_CELLS:
                self._program.start_whole()
            else:
                self._program.start(guess + self.lower > 0, guess)
            self._program.set_bounds(self.lower, upper)

    @property
    def value(self) -> int:
        """About the cost of the last solution, in units of 2^-PRICE_BITS."""
        if self._exact and self._exact.bound:
            return self._exact.bound.value
        return self._in_price_units(self._program.value)

    @property
    def is_settled(self) -> bool:
        return self._exact is not None and self._settles(self._exact)

    def relaxed(self) -> Relaxed:
        """Return what the last solve proves."""
        if self._exact:
            return self._exact
        prices = self.system.prices(self._program.duals, self._shift)
        bound = dual_bound(self.system, prices, self.costs, self.lower, self.upper)
        return Relaxed(bound, self._program.values)

    def solve(self) -> None:
        """Solve, with all partitions unless the rows at hand settle the case."""
        self.solve_rows()
        while not self.is_settled and self.add(self.maker.violated(self.amounts)):
            self.solve_rows()
        if not self.is_short and not self.is_settled:
            self._exact = self._over_budget() or self._exact

    def solve_rows(self) -> None:
        """Solve with the rows at hand."""
        self._exact = None
        if not self._solve_in_doubles():
            self._exact = self._refined()
        values = self._exact.values if self._exact else self._program.values
        if values is None:
            values = self.lower.astype(float)
        nearest = np.rint(values)
        self.amounts = np.where(abs(values - nearest) < WHOLE, nearest, values)

    def rise(self, assumption: Assumption) -> int:
        """Return about how much of what the value lacks an assumption would gain."""
        now, goal = self.value, self.goal.in_price_units
        if self._exact:
            with self.assuming(assumption):
                bound = self._refined().bound
            value = bound.value if bound else goal
        else:
            row = self.maker.assumed(assumption)
            try:
                short_value = self._program.value_with_row(self._block([row]), row.need)
            except SolverError:
                return 0
            value = goal if np.isinf(short_value) else self._in_price_units(short_value)
        return max(0, min(value, goal) - now)

    def add(self, rows: Iterable[Row]) -> bool:
        """Add the rows that are new, and return whether any is."""
        fresh = []
        for row in rows:
            if row.reason not in self._reasons:
                self._reasons.add(row.reason)
                fresh.append(row)
        if fresh:
            self.rows += fresh
            self._program.add_rows(self._block(fresh), [row.need for row in fresh])
        return bool(fresh)

    def has(self, reason: Reason) -> bool:
        return reason in self._reasons

    @contextmanager
    def assuming(self, assumption: Assumption) -> Iterator[None]:
        """Rows that are added meanwhile may rest on it, and so end with it."""
        count = len(self.rows)
        self.add([self.maker.assumed(assumption)])
        try:
            yield
        finally:
            self._reasons.difference_update(row.reason for row in self.rows[count:])
            del self.rows[count:]
            self._program.truncate(count)

    def suspend(self, at: int, is_suspended: bool = True) -> None:
        """Do without a partition, or ask for it again."""
        self._program.set_need(at, -1 if is_suspended else self.rows[at].need)

    def drop_roomy_rows(self) -> None:
        """Take them from HiGHS, until they are violated again."""
        if not self._exact:
            self._program.drop_roomy_rows()

    def on(self, is_kept: BoolArray) -> "Relaxation":
        """Return the program on some of the columns, without the sums that are idle."""
        surplus = self.system.matrix @ self.amounts - self.system.needs
        rows = [
            row
            for row, room in zip(self.rows, surplus.tolist(), strict=True)
            if room < ROOMY or not row.is_rounded
        ]
        maker = replace(self.maker, columns=self.columns[is_kept])
        return Relaxation(maker, self.goal, maker.most, rows, self.amounts[is_kept])

    def _solve_in_doubles(self) -> bool:
        """Return whether that leaves no doubt."""
        if not self.is_short:
            return False
        try:
            is_met = self._program.solve()
        except SolverError:
            return False
        if not is_met:
            if (ray := self._program.ray()) is not None:
                self._exact = self._contradiction(whole(ray, 2 * PRICE_BITS))
            return self._exact is not None
        goal = self.goal.in_price_units
        if self.value < goal - (1 << PRICE_BITS) - (goal >> DOUBT_BITS):
            return True
        if self._settles(relaxed := self.relaxed()):
            self._exact = relaxed
            return True
        # Or else the value is truly short of the goal, if only just.
        assert relaxed.bound is not None
        unexplained = abs(self.value - relaxed.bound.value) + (goal >> NOISE_BITS)
        return unexplained < relaxed.bound.slack(self.goal.to_beat)

    def _over_budget(self) -> Relaxed | None:
        """Return a contradiction if even the lightest amounts are too heavy.

        HiGHS overlooks an excess in the last digits of long weights.
        """
        if not self.has(Budget()):
            return None
        weights = self.maker.question.instance.links.weights[self.columns]
        budget = -self.rows[BUDGET].need
        exact = ExactRelaxation(weights, self.system, self.clock)
        lightest = exact.solve(self.lower, self.upper, budget + 1)
        if lightest.bound is None:
            return lightest
        prices = lightest.bound.prices.copy()
        prices[BUDGET] += 1 << PRICE_BITS
        return self._contradiction(prices)

    def _contradiction(self, prices: CostArray) -> Relaxed | None:
        found = contradiction(self.system, prices, self.lower, self.upper)
        return None if found is None else Relaxed(None, None, found)

    def _refined(self) -> Relaxed:
        exact = ExactRelaxation(self.costs, self.system, self.clock)
        return exact.solve(self.lower, self.upper, self.goal.to_beat)

    def _settles(self, relaxed: Relaxed) -> bool:
        return relaxed.bound is None or relaxed.bound.least >= self.goal.to_beat

    def _in_price_units(self, short_value: float) -> int:
        return int(short_value * 2.0**PRICE_BITS) << self._shift

    def _block(self, rows: list[Row]) -> csr_array:
        columns = self._column_of[np.concatenate([row.links for row in rows])]
        coefficients = np.concatenate([row.coefficients for row in rows])
        row_of = np.repeat(np.arange(len(rows)), [len(row.links) for row in rows])
        kept = columns >= 0
        starts = np.searchsorted(row_of[kept], np.arange(len(rows) + 1))
        entries = coefficients[kept], columns[kept], starts
        return csr_array(entries, shape=(len(rows), len(self.columns)))
