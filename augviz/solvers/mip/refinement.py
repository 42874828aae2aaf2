"""Costs of any length, by iterative refinement (Gleixner, Steffy and Wolter).

HiGHS sees only the leading digits of the costs. What its prices leave unexplained, the
reduced costs, is computed exactly, magnified, and handed back as the next costs. Each
pass gains some ten digits. Each constraint has a column for its surplus, which carries
its price so far.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from augviz.model import Clock, CostArray, FloatArray, IntArray, OutOfTime, SolverError
from augviz.solvers.duality import (
    PRICE_BITS,
    DualBound,
    LinearSystem,
    contradiction,
    dual_bound,
    whole,
    widened,
)
from augviz.solvers.mip.highs import Program

MAGNIFIED_BITS = 16  # what is still unexplained reaches HiGHS at this size
CLIPPED_BITS = 26  # and larger costs, which no longer decide anything, at this one
NOISE = 1e-7
STALLS = 2


class Relaxed(NamedTuple):
    """`bound` is None if there is provably no solution.

    `values` is None then, and where HiGHS is no help.
    """

    bound: DualBound | None
    values: FloatArray | None
    # If there is no solution: prices that show it, with no costs at all.
    ray: CostArray | None = None


class ExactRelaxation:
    """Minimises costs · x under constraints, and proves each bound in whole numbers."""

    def __init__(
        self, costs: CostArray, constraints: LinearSystem, clock: Clock
    ) -> None:
        self.costs = costs.astype(object)
        self.constraints = LinearSystem(len(costs))
        self._clock = clock
        # HiGHS sees each row divided by 2 to this power.
        self._row_bits: IntArray = np.zeros(0, dtype=np.int64)
        self._program = Program(np.zeros(len(costs)), np.ones(len(costs)), clock)
        self.add_rows(constraints.matrix, constraints.needs)

    def add_rows(self, block: csr_array, needs: list[int]) -> None:
        program, count = self._program, len(needs)
        self.constraints.add(block, needs)
        largest = np.zeros(count)
        if block.shape[1]:
            largest = abs(block).max(axis=1).toarray().ravel()
        bits = np.maximum(0, np.frexp(largest)[1] - 1).astype(np.int64)
        self._row_bits = np.append(self._row_bits, bits)
        scaled = widened(block, program.column_count).astype(float)
        scaled.data = np.ldexp(scaled.data, -np.repeat(bits, np.diff(scaled.indptr)))
        sides = np.ldexp(np.array(needs, dtype=float), -bits)
        program.add_columns(np.zeros(count), np.full(count, np.inf))
        surpluses = -eye_array(count)
        program.add_rows(hstack([scaled, surpluses], format="csr"), sides, sides)

    def solve(self, lower: IntArray, upper: IntArray, to_beat: int) -> Relaxed:
        """Refine until it is clear whether a solution can cost less than `to_beat`.

        Raises `OutOfTime`.
        """
        self._program.set_bounds(lower, upper)
        prices = np.zeros(len(self._row_bits), dtype=object)
        bound = best = dual_bound(self.constraints, prices, self.costs, lower, upper)
        unexplained = max(bound.reduced.tolist(), default=0)
        values, stalls = None, 0
        while stalls < STALLS:
            self._clock.check()
            shift = max(unexplained.bit_length(), PRICE_BITS) - MAGNIFIED_BITS
            self._program.set_costs(self._magnified(bound, shift))
            try:
                outcome = self._program.solve_relaxed()
            # The bounds so far hold all the same, and branching does the rest.
            except SolverError:
                break
            if not outcome.finished:
                raise OutOfTime
            if outcome.values is None:
                ray = self._farkas_ray(lower, upper)
                return Relaxed(best, None) if ray is None else Relaxed(None, None, ray)
            prices = bound.prices + whole(self._program.duals(), shift - self._row_bits)
            bound = dual_bound(self.constraints, prices, self.costs, lower, upper)
            if bound.value <= best.value:
                stalls += 1
            if values is None or bound.value >= best.value:
                values = outcome.values[: len(lower)]
            best = max(best, bound, key=lambda bound: bound.value)
            unexplained = self._duality_gap(bound, outcome.values, lower, upper)
            slack = best.slack(to_beat)
            if slack < 0 or 1024 * unexplained < max(slack, 1 << PRICE_BITS):
                break
        return Relaxed(best, values)

    def _column_costs(self, bound: DualBound) -> CostArray:
        """Return the reduced costs, then the cost of each surplus."""
        return np.append(bound.reduced, bound.prices << self._row_bits.astype(object))

    def _magnified(self, bound: DualBound, shift: int) -> FloatArray:
        most = 1 << shift + CLIPPED_BITS
        clipped = np.maximum(np.minimum(self._column_costs(bound), most), -most)
        return (clipped / (1 << shift)).astype(float)

    def _duality_gap(
        self, bound: DualBound, values: FloatArray, lower: IntArray, upper: IntArray
    ) -> int:
        """Return about how much more than the bound the solution costs."""
        away = values.copy()
        away[: len(lower)] -= np.where(bound.reduced < 0, upper, lower)
        moved = np.flatnonzero(abs(away) > NOISE)
        return sum(abs(self._column_costs(bound)[moved] * whole(away[moved], 32))) >> 32

    def _farkas_ray(self, lower: IntArray, upper: IntArray) -> CostArray | None:
        if (ray := self._program.dual_ray()) is None:
            return None
        prices = whole(ray, 2 * PRICE_BITS - self._row_bits)
        return contradiction(self.constraints, prices, lower, upper)
