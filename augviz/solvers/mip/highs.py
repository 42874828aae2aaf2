"""A thin layer over HiGHS: columns from 0 to an upper bound, rows, and a clock.

HiGHS ties its pool of threads to the thread that first calls it, and fails when a later
call there asks for another size. So it runs on threads of our own, which leaves the
caller's use of highspy alone, and lets Ctrl-C through.
"""

import os
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from augviz.model import Clock, FloatArray, IntArray, SolverError

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_STOPPED = (_Status.kTimeLimit, _Status.kInterrupt)

OPTIONS: dict[str, float | str] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",  # a linear program is solved again and again, from its basis
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # On our small programs this heuristic takes longer than the whole solve, and we
    # bring our own start.
    "mip_heuristic_run_feasibility_jump": False,
}
# A larger linear program asks the clock at each pivot, which would slow a small one.
SLOW_ENTRIES = 50_000
# What counts as one step of an `Allowance`, in an integer program and in a linear one.
ENTRIES_A_STEP = 6
ENTRIES_A_PIVOT = 100_000
SETUP_PIVOTS = 50
MOST_THREADS = 256


class Outcome(NamedTuple):
    finished: bool  # not stopped by the clock
    # None where no solution is known; if finished, there is none.
    values: FloatArray | None
    bound: float


class Program:
    """A linear program to be minimised, which can be asked for whole numbers.

    A solve may raise `SolverError`.
    """

    def __init__(self, costs: FloatArray, upper: FloatArray, clock: Clock) -> None:
        self._clock = clock
        self._abandoned = False
        self._highs: Any = highspy.Highs()
        for option, value in OPTIONS.items():
            self.set_option(option, value)
        self.add_columns(costs, upper)

    @property
    def column_count(self) -> int:
        return self._highs.getNumCol()

    def add_columns(
        self, costs: FloatArray, upper: FloatArray, entries: csr_array | None = None
    ) -> None:
        """Add columns, which are empty unless they have `entries` in the rows."""
        packed: tuple[Any, ...] = 0, [], [], []
        if entries is not None:
            packed = _packed(entries.tocsc())
        self._highs.addCols(len(costs), costs, np.zeros(len(costs)), upper, *packed)

    def add_rows(self, matrix: csr_array, lower: Any, upper: Any = np.inf) -> None:
        count = matrix.shape[0]
        sides = (np.broadcast_to(side, count).astype(float) for side in (lower, upper))
        status = self._highs.addRows(count, *sides, *_packed(matrix))
        if status == highspy.HighsStatus.kError:
            raise SolverError(
                "The solver HiGHS refused a constraint, so nothing is known about the"
                " answer."
            )

    def delete_rows(self, rows: IntArray) -> None:
        self._highs.deleteRows(len(rows), rows.astype(np.int32))

    def set_option(self, name: str, value: float | str | bool) -> None:
        self._highs.setOptionValue(name, value)

    def set_costs(self, costs: FloatArray) -> None:
        self._highs.changeColsCost(*_first(len(costs)), costs)

    def set_bounds(self, lower: IntArray, upper: IntArray) -> None:
        """Bound the first columns."""
        bounds = lower.astype(float), upper.astype(float)
        self._highs.changeColsBounds(*_first(len(lower)), *bounds)

    def set_need(self, row: int, need: float) -> None:
        self._highs.changeRowBounds(row, need, np.inf)

    def solve_with_row(self, row: csr_array, need: int) -> Outcome:
        """Solve with one more row. The rows and the basis are then as before."""
        basis, at = self._highs.getBasis(), self._highs.getNumRow()
        self.add_rows(row, need)
        try:
            return self.solve_relaxed()
        finally:
            self.delete_rows(np.array([at]))
            self._highs.setBasis(basis)

    def require_whole(self, count: int) -> None:
        """Ask for whole numbers in the first `count` columns."""
        self._highs.changeColsIntegrality(*_first(count), np.ones(count, np.uint8))
        self.set_option("presolve", "choose")

    def duals(self) -> FloatArray:
        return np.array(self._highs.getSolution().row_dual)

    def dual_ray(self) -> FloatArray | None:
        """Return multipliers that show why there is no solution, if HiGHS has them."""
        _, exists, ray = _threads().submit(self._highs.getDualRay).result()
        return np.array(ray) if exists else None

    def solve_relaxed(self) -> Outcome:
        highs = self._highs
        interrupts = []
        if highs.getNumNz() > SLOW_ENTRIES:
            interrupts.append(highs.cbSimplexInterrupt)
        # For a linear program HiGHS counts the time of all its runs together.
        status = self._run(highs.getRunTime(), interrupts)
        pivots = highs.getInfo().simplex_iteration_count
        self._clock.spend(highs.getNumNz() * (SETUP_PIVOTS + pivots) // ENTRIES_A_PIVOT)
        if status != _Status.kOptimal:
            return Outcome(status in _INFEASIBLE, None, 0.0)
        values = np.array(highs.getSolution().col_value)
        return Outcome(True, values, highs.getObjectiveValue())

    def solve_whole(self, hint: FloatArray | None) -> Outcome:
        """Solve with the whole numbers that were asked for.

        `hint` is a good answer for the first columns.
        """
        highs = self._highs
        # HiGHS hardly asks the clock at the root, so that is paid for in advance.
        self._clock.spend(highs.getNumNz() // ENTRIES_A_STEP)
        if hint is not None:
            highs.setSolution(*_first(len(hint)), hint)
        status = self._run(0.0, [highs.cbMipInterrupt])
        info, values, bound = highs.getInfo(), None, 0.0
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            values = np.array(highs.getSolution().col_value)
        if 0 < info.mip_dual_bound < np.inf:
            bound = info.mip_dual_bound
        return Outcome(status not in _STOPPED, values, bound)

    def _run(self, seconds_counted: float, interrupts: list[Any]) -> Any:
        """Solve, and once more from scratch if a warm start has led HiGHS astray."""
        highs = self._highs
        for _ in range(2):
            self.set_option("time_limit", seconds_counted + self._clock.remaining())
            self._run_on_own_thread(interrupts)
            status = highs.getModelStatus()
            if status in (_Status.kOptimal, *_INFEASIBLE, *_STOPPED):
                return status
            highs.clearSolver()
        cause = highs.modelStatusToString(status)
        raise SolverError(
            f"The solver HiGHS failed (its status is “{cause}”), so nothing is known"
            " about the answer."
        )

    def _run_on_own_thread(self, interrupts: list[Any]) -> None:
        for callback in interrupts:
            callback.subscribe(self._interrupt)
        running = _threads().submit(self._highs.run)
        try:
            while not running.done():
                # On Windows an endless wait is deaf to Ctrl-C.
                wait([running], timeout=0.2)
        except BaseException:
            self._abandoned = True
            raise
        for callback in interrupts:
            callback.unsubscribe(self._interrupt)
        running.result()

    def _interrupt(self, event: Any) -> None:
        if self._abandoned or self._clock.expired():
            event.interrupt()


def _first(count: int) -> tuple[int, Any]:
    return count, np.arange(count, dtype=np.int32)


def _packed(matrix: Any) -> tuple[Any, ...]:
    starts, places = matrix.indptr[:-1], matrix.indices
    data = matrix.data.astype(float)
    return matrix.nnz, starts.astype(np.int32), places.astype(np.int32), data


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(MOST_THREADS, "augviz-highs")


if hasattr(os, "register_at_fork"):  # threads do not outlive a fork
    os.register_at_fork(after_in_child=_threads.cache_clear)
