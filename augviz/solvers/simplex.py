"""The dual simplex method (Lemke) on a dense tableau, for small covering programs.

On a few dozen rows it is done before HiGHS has been set up. No answer rests on its
accuracy: it only chooses prices and multipliers, and any of those give true bounds and
valid rows.
"""

import numpy as np

from augviz.model import FloatArray

TOLERANCE = 1e-7
PIVOTS_A_ROW = 6  # after that it is taken to be cycling


def combined(multipliers: FloatArray, rows: FloatArray) -> FloatArray:
    """Return `multipliers @ rows`, sparsely. BLAS takes longer to wake its threads."""
    sums = np.empty((len(multipliers), rows.shape[1]))
    for total, factors in zip(sums, multipliers, strict=True):
        used = factors.nonzero()[0]
        np.einsum("i,ij->j", factors[used], rows[used], out=total)
    return sums


class Tableau:
    """Minimises costs of 0 or more, with `matrix @ amounts >= needs`."""

    def __init__(self, costs: FloatArray) -> None:
        # Row 0 holds the reduced costs, and column 0 the values. The links' columns are
        # followed by the rows' slacks.
        self._cells = np.concatenate([[0.0], costs])[None]
        self._slacks = 1 + len(costs)
        self._basis = np.zeros(0, dtype=np.int64)

    def add_rows(self, matrix: FloatArray, needs: FloatArray) -> None:
        height, width = self._cells.shape
        cells = np.zeros((height + len(needs), width + len(needs)))
        cells[:height, :width] = self._cells
        added = cells[height:]
        added[:, 0] = -needs
        np.negative(matrix, out=added[:, 1 : self._slacks])
        added.ravel()[width :: cells.shape[1] + 1] = 1
        if len(self._basis):
            added -= combined(added[:, self._basis], cells[1:height])
        self._cells = cells
        self._basis = np.concatenate([self._basis, np.arange(width, cells.shape[1])])

    def solve(self, highest_price: float) -> bool:
        """Return whether the optimum was reached.

        Rows that cannot be met have their prices raised to the highest.
        """
        cells = self._cells
        rows, reduced, values = list(cells), cells[0, 1:], cells[1:, 0]
        for _ in range(PIVOTS_A_ROW * len(values)):
            leaving = int(values.argmin())
            row = rows[1 + leaving]
            if row.item(0) >= -TOLERANCE:
                return True
            # The ratio test, upside down, so that it needs no list of the options.
            entering = 1 + int((row[1:] / np.maximum(reduced, TOLERANCE)).argmin())
            pivot = row.item(entering)
            if -TOLERANCE < pivot < 0:
                row[abs(row) < TOLERANCE] = 0
                continue
            if pivot >= 0:
                ray, prices = row[self._slacks :], self.prices
                room = max(0, highest_price - prices.max())
                prices += ray * room / max(ray.max(), TOLERANCE)
                return False
            row /= pivot
            # A column has few entries, and most are 1 or -1.
            column = cells[:, entering]
            for at in column.nonzero()[0].tolist():
                other, factor = rows[at], column.item(at)
                if factor == -1:
                    other += row
                elif factor != 1:
                    other -= factor * row
                elif other is not row:
                    other -= row
            self._basis[leaving] = entering
        return False

    @property
    def prices(self) -> FloatArray:
        return self._cells[0, self._slacks :]

    @property
    def amounts(self) -> FloatArray:
        amounts = np.zeros(self._cells.shape[1])
        amounts[self._basis] = self._cells[1:, 0]
        return amounts[1 : self._slacks]

    def fractional_sums(self) -> FloatArray:
        """Return the multipliers of the rows that add up to each fractional link."""
        rows = zip(self._basis.tolist(), self._cells[1:, 0].tolist(), strict=True)
        fractional = [
            at
            for at, (column, value) in enumerate(rows, start=1)
            if column < self._slacks and abs(value - round(value)) > 100 * TOLERANCE
        ]
        return self._cells[:, self._slacks :].take(fractional, axis=0)
