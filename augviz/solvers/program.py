"""A thin layer over HiGHS: columns from 0 to an upper bound, rows added as they are found, and a clock."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from augviz.model import Clock, FloatArray, IntArray

_Status = highspy.HighsModelStatus


class Outcome(NamedTuple):
    finished: bool  # not stopped by the clock
    values: FloatArray | None  # None where no solution is known; if finished, there is none
    bound: float


class Program:
    """A linear program to be minimised, which can be asked for whole numbers."""

    def __init__(self, costs: FloatArray, upper: FloatArray, clock: Clock) -> None:
        self._clock = clock
        self._highs = highs = highspy.Highs()
        for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}.items():
            highs.setOptionValue(option, value)
        # On our small programs this heuristic takes longer than the whole solve, and we bring our own start.
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        self.add_columns(costs, upper)

    @property
    def column_count(self) -> int:
        return self._highs.getNumCol()

    def add_columns(self, costs: FloatArray, upper: FloatArray) -> None:
        none = np.zeros(0, dtype=np.int32)
        self._highs.addCols(len(costs), costs, np.zeros(len(costs)), upper, 0, none, none, np.zeros(0))

    def add_rows(self, matrix: csr_array, lower: Any = -np.inf, upper: Any = np.inf) -> None:
        count = matrix.shape[0]
        lower, upper = (np.broadcast_to(side, count).astype(float) for side in (lower, upper))
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        self._highs.addRows(count, lower, upper, matrix.nnz, starts, columns, matrix.data.astype(float))

    def set_option(self, name: str, value: float | str | bool) -> None:
        self._highs.setOptionValue(name, value)

    def set_costs(self, costs: FloatArray) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def forbid(self, columns: IntArray) -> None:
        zeros = np.zeros(len(columns))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), zeros, zeros)

    def require_whole(self, count: int) -> None:
        """Ask for whole numbers in the first `count` columns."""
        self._highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, dtype=np.uint8))

    def reduced_costs(self) -> FloatArray:
        return np.array(self._highs.getSolution().col_dual)

    def solve_relaxed(self) -> Outcome:
        # For a linear program HiGHS counts the time of all its runs together.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + self._clock.remaining())
        self._highs.run()
        status = self._highs.getModelStatus()
        if status != _Status.kOptimal:
            return Outcome(status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible), None, 0.0)
        return Outcome(True, np.array(self._highs.getSolution().col_value), self._highs.getObjectiveValue())

    def solve_whole(self, hint: FloatArray | None) -> Outcome:
        """Solve with the whole numbers that were asked for. `hint` is a good answer for the first columns."""
        highs = self._highs
        highs.setOptionValue("time_limit", self._clock.remaining())
        if hint is not None:
            highs.setSolution(len(hint), np.arange(len(hint), dtype=np.int32), hint)
        highs.cbMipInterrupt.subscribe(self._interrupt)
        highs.run()
        highs.cbMipInterrupt.unsubscribe(self._interrupt)
        info, status = highs.getInfo(), highs.getModelStatus()
        values = np.array(highs.getSolution().col_value) if info.primal_solution_status == 2 else None
        finished = status in (_Status.kOptimal, _Status.kInfeasible, _Status.kUnboundedOrInfeasible)
        return Outcome(finished, values, max(0.0, info.mip_dual_bound) if np.isfinite(info.mip_dual_bound) else 0.0)

    def _interrupt(self, event: Any) -> None:
        if self._clock.expired():
            event.interrupt()
