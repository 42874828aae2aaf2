"""Safe dual bounds (Neumaier and Shcherbina), in whole numbers.

Give each constraint a price of 0 or more. A column *earns* the prices of its
constraints, and its *reduced cost* is its cost less that. No solution costs less than
what the constraints ask for at those prices, plus each reduced cost at the cheaper of
its column's bounds. That holds for any prices, so the errors of a floating-point solver
can weaken the bound, but never make it false.
"""

import operator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from augviz.model import CostArray, FloatArray, IntArray

PRICE_BITS = 64  # prices and reduced costs are whole multiples of 2^-64 cost units


@dataclass
class LinearSystem:
    """matrix · x ≥ needs, in whole numbers.

    A block of rows may leave out the last columns.
    """

    column_count: int
    needs: list[int] = field(default_factory=list)
    _blocks: list[csr_array] = field(default_factory=list)

    @classmethod
    def of(cls, matrix: csr_array, needs: list[int]) -> "LinearSystem":
        return cls(matrix.shape[1], list(needs), [matrix])

    def add(self, block: csr_array, needs: list[int]) -> None:
        self._blocks.append(block)
        self.needs += needs

    def truncate(self, count: int) -> None:
        """Keep only the first rows."""
        self._blocks = [self.matrix[:count]]
        del self.needs[count:]

    def prices(self, duals: FloatArray, shift: int) -> CostArray:
        """Return the duals for costs that were divided by 2^shift, as prices.

        Rows that were added after they were found have none.
        """
        prices = np.zeros(len(self.needs), dtype=object)
        prices[: len(duals)] = whole(duals, shift + PRICE_BITS)
        return prices

    @property
    def matrix(self) -> csr_array:
        blocks = self._blocks or [csr_array((0, self.column_count), dtype=np.int64)]
        if len(blocks) > 1 or blocks[0].shape[1] < self.column_count:
            wide = [widened(block, self.column_count) for block in blocks]
            blocks = self._blocks = [vstack(wide, format="csr", dtype=np.int64)]
        return blocks[0]


class DualBound(NamedTuple):
    """What some prices prove. All three are in units of 2^-PRICE_BITS."""

    value: int
    prices: CostArray
    reduced: CostArray

    @property
    def least(self) -> int:
        """The least whole cost that the bound allows."""
        return -(-self.value >> PRICE_BITS)

    def slack(self, to_beat: int) -> int:
        """Return how far the bound could rise, and allow a cost below `to_beat`."""
        return (to_beat - 1 << PRICE_BITS) - self.value


def dual_bound(
    constraints: LinearSystem,
    prices: CostArray,
    costs: CostArray,
    lower: IntArray,
    upper: IntArray,
) -> DualBound:
    """Return the bound that these prices prove. Negative ones count as 0."""
    prices = np.maximum(prices, 0)
    earned = earnings(constraints.matrix, prices)
    reduced = (costs.astype(object) << PRICE_BITS) - earned
    cheaper = np.where(reduced < 0, upper, lower)
    used = np.flatnonzero(cheaper)
    asked = sum(map(operator.mul, prices.tolist(), constraints.needs))
    paid = sum(reduced[used] * cheaper[used].astype(object))
    return DualBound(asked + paid, prices, reduced)


def contradiction(
    constraints: LinearSystem, ray: CostArray, lower: IntArray, upper: IntArray
) -> CostArray | None:
    """Return prices along a ray, either way, that show that there is no solution.

    By Farkas's lemma, those are prices with a positive bound under no costs at all.
    """
    free = np.zeros(len(lower), dtype=object)
    for signed in (ray, -ray):
        bound = dual_bound(constraints, signed, free, lower, upper)
        if bound.value > 0:
            return bound.prices
    return None


def whole(values: FloatArray, shifts: int | IntArray) -> CostArray:
    """Return each value · 2^shift as a Python integer, however long."""
    mantissas, exponents = np.frexp(values)
    digits = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    moves = exponents.astype(np.int64) - 53 + shifts
    left, right = np.maximum([moves, -moves], 0).astype(object)
    return (digits << left) >> right


def widened(block: csr_array, column_count: int) -> csr_array:
    """Return the same rows with empty columns after theirs."""
    shape = block.shape[0], column_count
    return csr_array((block.data, block.indices, block.indptr), shape=shape)


def earnings(matrix: csr_array, prices: CostArray) -> CostArray:
    """Return prices · matrix exactly, by as many bits at a time as 64-bit sums hold."""
    largest = int(np.abs(matrix.data).max(initial=1))
    bits = max(1, 62 - (largest * matrix.shape[0]).bit_length())
    by_column = matrix.T
    earned = np.zeros(matrix.shape[1], dtype=object)
    for shift in range(0, max(prices.tolist(), default=0).bit_length(), bits):
        digits = (prices >> shift & (1 << bits) - 1).astype(np.int64)
        if digits.any():
            earned += (by_column @ digits).astype(object) << shift
    return earned
