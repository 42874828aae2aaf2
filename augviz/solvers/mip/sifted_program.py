"""A linear program of which HiGHS sees only a core (sifting).

Most links are far too dear to be used, and most rows hold with room to spare. So a
column joins the core when its reduced cost is negative, and a row when it is violated.
"""

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, FloatArray, IntArray, OutOfTime
from augviz.solvers.duality import LinearSystem, widened
from augviz.solvers.mip.highs import Program

NOISE = 1e-6
ROOMY = 0.01  # a row with more surplus than this leaves the core
LEAST_BATCH = 200  # of rows or columns that join together


class SiftedProgram:
    """Minimises costs · x under a system, which must grow through `add_rows` only."""

    def __init__(
        self, costs: FloatArray, system: LinearSystem, upper: IntArray, clock: Clock
    ) -> None:
        self._costs, self._system, self._clock = costs, system, clock
        self._lower, self._upper = np.zeros_like(upper), upper
        self._program = Program(np.zeros(0), np.zeros(0), clock)
        # Of the core, in HiGHS's order.
        self._rows: IntArray = np.zeros(0, dtype=np.int64)
        self._columns: IntArray = np.zeros(0, dtype=np.int64)
        self._narrow = LinearSystem(0)  # all rows, on the core's columns
        self.value = 0.0
        self.values: FloatArray = np.zeros(len(costs))
        # Of the rows that there were at the last solve.
        self.duals: FloatArray = np.zeros(0)

    def start(self, columns: BoolArray, guess: FloatArray) -> None:
        """Begin with these columns, and the rows that leave no room at a guess."""
        if not columns.any():
            columns = ~columns
        self._admit_columns(np.flatnonzero(columns))
        self._admit_rows(np.flatnonzero(abs(self._surplus(guess)) < NOISE))

    def start_whole(self) -> None:
        """Begin with all rows and columns, which is quicker if they are few."""
        self._admit_columns(np.arange(len(self._costs)))
        self._admit_rows(np.arange(len(self._system.needs)))

    def add_rows(self, block: csr_array, needs: list[int]) -> None:
        self._system.add(block, needs)
        self._narrow.add(widened(block, len(self._costs))[:, self._columns], needs)

    def truncate(self, count: int) -> None:
        """Keep only the system's first rows."""
        self._system.truncate(count)
        self._narrow.truncate(count)
        self._drop_rows(self._rows >= count)

    def set_need(self, row: int, need: int) -> None:
        self._system.needs[row] = self._narrow.needs[row] = need
        for at in np.flatnonzero(self._rows == row).tolist():
            self._program.set_need(at, need)

    def set_bounds(self, lower: IntArray, upper: IntArray) -> None:
        """Bound all columns. Those outside the core must still be allowed to be 0."""
        self._lower, self._upper = lower, upper
        self._program.set_bounds(lower[self._columns], upper[self._columns])

    def value_with(self, column: int, least: int, most: int) -> float:
        """Return the core's value if one of its columns had these bounds.

        The last solution stays as it is.
        """
        self._clock.check()
        bounds = self._lower, self._upper
        lower, upper = self._lower.copy(), self._upper.copy()
        lower[column], upper[column] = least, most
        self.set_bounds(lower, upper)
        _, found, value = self._program.solve_relaxed()
        self.set_bounds(*bounds)
        return np.inf if found is None else value

    def value_with_row(self, row: csr_array, need: int) -> float:
        """Return the core's value if it had one more row."""
        self._clock.check()
        _, found, value = self._program.solve_with_row(row[:, self._columns], need)
        return np.inf if found is None else value

    def ray(self) -> FloatArray | None:
        """Return multipliers that show why the rows cannot be met, if HiGHS has any."""
        if (of_core := self._program.dual_ray()) is None:
            return None
        ray = np.zeros(len(self._narrow.needs))
        ray[self._rows] = of_core
        return ray

    def solve(self) -> bool:
        """Return whether there is a solution. Raises `OutOfTime`."""
        while self._solve_core():
            if not self._price():
                return True
        return False

    def drop_roomy_rows(self) -> None:
        self._drop_rows(self._surplus(self.values)[self._rows] > ROOMY)

    def _solve_core(self) -> bool:
        """Meet all rows, with more columns only if the core's cannot.

        Return whether that is possible.
        """
        while True:
            self._clock.check()
            finished, found, self.value = self._program.solve_relaxed()
            if not finished:
                raise OutOfTime
            if found is None:
                if not len(outside := self._outside()):
                    return False
                self._admit_columns(outside)
                continue
            self.values = np.zeros(len(self._costs))
            self.values[self._columns] = found
            self.duals = np.zeros(len(self._narrow.needs))
            self.duals[self._rows] = self._program.duals()
            surplus = self._surplus(self.values)
            surplus[self._rows] = 0
            violated = np.flatnonzero(surplus < -NOISE)
            if not len(violated):
                return True
            sizes = np.diff(self._narrow.matrix.indptr)[violated]
            depth = surplus[violated] / np.sqrt(1 + sizes)
            self._admit_rows(violated[np.argsort(depth, kind="stable")[: self._batch]])

    def _price(self) -> bool:
        """Return whether a further column would lower the cost.

        If so, the most promising ones join the core.
        """
        priced = np.flatnonzero(self.duals)
        earned = self._system.matrix[priced].T @ self.duals[priced]
        outside = self._outside()
        reduced = (self._costs - earned)[outside]
        if not (reduced < -NOISE).any():
            return False
        self._admit_columns(outside[np.argsort(reduced, kind="stable")[: self._batch]])
        return True

    def _drop_rows(self, is_dropped: BoolArray) -> None:
        self._program.delete_rows(np.flatnonzero(is_dropped))
        self._rows = self._rows[~is_dropped]

    @property
    def _batch(self) -> int:
        return max(LEAST_BATCH, len(self._rows))

    def _outside(self) -> IntArray:
        return np.delete(np.arange(len(self._costs)), self._columns)

    def _surplus(self, values: FloatArray) -> FloatArray:
        return self._narrow.matrix @ values[self._columns] - self._narrow.needs

    def _admit_rows(self, rows: IntArray) -> None:
        needs = np.array(self._narrow.needs)[rows]
        self._program.add_rows(self._narrow.matrix[rows], needs)
        self._rows = np.append(self._rows, rows)

    def _admit_columns(self, columns: IntArray) -> None:
        first = len(self._columns)
        self._columns = np.append(self._columns, columns)
        narrow = self._system.matrix[:, self._columns]
        self._narrow = LinearSystem.of(narrow, self._system.needs)
        costs, upper = self._costs[columns], self._upper[columns].astype(float)
        self._program.add_columns(costs, upper, narrow[self._rows][:, first:])
