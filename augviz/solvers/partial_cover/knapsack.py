"""Limits on sums of long numbers, which HiGHS holds only to a tolerance.

HiGHS gets such a row with room to spare, so its bound stays true. An answer that uses
that room is cut off by a cover inequality, which has only ones in it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, CostArray, FloatArray
from augviz.solvers.duality import LinearSystem
from augviz.solvers.mip.formulation import TRUSTED_WEIGHT
from augviz.solvers.mip.highs import Program

MARGIN = 1e-5  # ten times what HiGHS may take or leave of a row
BOUND_ERROR = 0.01
ROUNDED_ROOM = 2**20


@dataclass(frozen=True, eq=False)
class Knapsack:
    """The sizes of the columns that are taken add up to at most `room`."""

    sizes: CostArray
    room: int

    def add_loosely(self, program: Program) -> None:
        sizes, room = self._clipped, self.room
        if room >= sum(sizes):
            return
        if max(sizes) <= TRUSTED_WEIGHT:
            program.add_rows(csr_array(np.array([sizes])), -np.inf, room)
            return
        shares = np.array([[size / room for size in sizes]])
        program.add_rows(csr_array(shares), -np.inf, 1 + MARGIN)

    def add_rounded(self, system: LinearSystem) -> None:
        """Add a row of short whole numbers that every answer meets."""
        step = self.room // ROUNDED_ROOM + 1
        row = np.array([[-(size // step) for size in self._clipped]], dtype=np.int64)
        system.add(csr_array(row), [-(self.room // step)])

    def cover(self, taken: BoolArray) -> list[int]:
        """Return the fewest of these columns that are too much; none if all fit."""
        columns = np.flatnonzero(taken).tolist()
        columns.sort(key=self.sizes.__getitem__, reverse=True)
        total = 0
        for count, column in enumerate(columns, start=1):
            total += int(self.sizes[column])
            if total > self.room:
                return columns[:count]
        return []

    @property
    def _clipped(self) -> list[int]:
        return [min(size, 2 * self.room + 1) for size in self.sizes.tolist()]


def solve_within(
    program: Program,
    knapsacks: Sequence[Knapsack],
    completed: Callable[[FloatArray], BoolArray],
    hint: BoolArray | None,
    clock: Clock,
) -> tuple[BoolArray | None, float]:
    """Return the best columns found, and a bound: whole, or infinite if none fit.

    `completed` gives the columns that an answer of HiGHS really needs.
    """
    for knapsack in knapsacks:
        knapsack.add_loosely(program)
    program.require_whole(program.column_count)
    start = None if hint is None else hint.astype(float)
    while True:
        finished, values, bound = program.solve_whole(start)
        bound = math.ceil(bound - BOUND_ERROR)
        if values is None:
            return None, math.inf if finished else bound
        taken = completed(values)
        covers = [cover for each in knapsacks if (cover := each.cover(taken))]
        if not covers:
            return taken, bound
        if clock.expired():
            return None, bound
        for cover in covers:
            row = np.isin(np.arange(len(taken)), cover)
            program.add_rows(csr_array(row[None]), -np.inf, len(cover) - 1)
