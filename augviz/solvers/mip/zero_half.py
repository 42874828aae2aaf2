"""{0, ½}-Chvátal–Gomory cuts (Caprara and Fischetti): half a sum of rows, rounded up.

If some rows hold with equality, every link in use occurs an even number of times in
them, and their needs add up to an odd number, then rounding half their sum up gains
half a link. Three leaves that share half links are the plainest case. Such sums are
found by Gaussian elimination modulo 2. Pricing all pairs wants short ones, `odd_sums`,
and a search wants deep ones, `deepest_cuts`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, FloatArray, IntArray
from augviz.solvers.duality import LinearSystem

NOISE = 1e-6
MOST_SLACK = 0.8  # rows whose surpluses add up to less than 1 still give a violated cut
MOST_SURPLUS = 0.7  # of a row that goes into a deep cut
# Of the values in a sum; the cut is violated by half of what they lack to 1.
MOST_TOTAL = 0.95
MOST_ROWS = 5_000
MOST_ENTRIES = 3_000_000  # of one round's cuts
# HiGHS holds a row only to a tolerance, which must stay far below one link.
LARGEST_COEFFICIENT = 64
JITTER = 0.3  # on the order of elimination, so that a second look finds other cuts


class Cuts(NamedTuple):
    """Each has a row in each of the three matrices."""

    matrix: csr_array
    needs: list[int]
    terms: csr_array  # the rows that it adds up
    limited: csr_array  # and the columns whose upper bounds it adds


def odd_sums(
    matrix: csr_array, needs: Sequence[int], amounts: FloatArray, upper: IntArray
) -> Iterator[tuple[list[int], list[int]]]:
    """Yield rows, and columns at their upper bound, half of whose sum is violated."""
    surplus = matrix @ amounts - np.array(needs, dtype=float)
    full = amounts > upper - NOISE
    at_upper = np.flatnonzero(full & (upper > 0))
    odd = _odd_entries(matrix[:, np.flatnonzero((amounts > NOISE) & ~full)])
    in_full = matrix[:, at_upper]
    taken = (in_full @ upper[at_upper]).tolist()
    pivots: dict[int, tuple[int, int]] = {}
    for row in np.lexsort((np.diff(matrix.indptr), surplus.round(6))).tolist():
        if surplus[row] > MOST_SLACK:
            return
        columns = odd.indices[odd.indptr[row] : odd.indptr[row + 1]].tolist()
        parities = sum(2 << column for column in columns)
        parities += int(needs[row] + taken[row]) % 2
        summed = 1 << row
        while parities > 1 and parities.bit_length() in pivots:
            pivot_parities, pivot_summed = pivots[parities.bit_length()]
            parities, summed = parities ^ pivot_parities, summed ^ pivot_summed
        if parities > 1:
            pivots[parities.bit_length()] = parities, summed
        elif parities:
            rows = [at for at, bit in enumerate(reversed(f"{summed:b}")) if bit == "1"]
            if surplus[rows].sum() < MOST_SLACK:
                yield rows, at_upper[in_full[rows].sum(axis=0) % 2 == 1].tolist()


def deepest_cuts(
    system: LinearSystem,
    values: FloatArray,
    upper: IntArray,
    most: int,
    rng: np.random.Generator,
    clock: Clock,
) -> Cuts:
    """Return up to `most` rows that these values violate, and no whole solution does.

    Give each row a surplus, and measure each column from its nearer bound. Modulo 2, a
    sum of rows then says that some of these whole numbers add up to an odd number, and
    so to at least 1. That is violated if they are all small now. Eliminating the
    largest values first leaves sums of the smallest. Earlier cuts are rows too.
    """
    matrix, needs = system.matrix, np.array(system.needs, dtype=np.int64)
    is_high = 2 * values > upper
    distance = np.where(is_high, upper - values, values)
    support = np.flatnonzero(values > NOISE)
    in_support = matrix[:, support]
    surplus = np.maximum(0, in_support @ values[support] - needs)
    loose = np.flatnonzero(distance[support] > NOISE)
    odd = _odd_entries(in_support[:, loose])
    sizes = np.diff(matrix.indptr)
    rows = np.flatnonzero((surplus < MOST_SURPLUS) & (np.diff(odd.indptr) > 0))
    rows = rows[np.lexsort((sizes[rows], surplus[rows].round(6)))[:MOST_ROWS]]
    met = np.unique(odd[rows].indices)
    is_odd = (needs + in_support @ (upper * is_high)[support])[rows] % 2 == 1
    needs, sizes = needs[rows], sizes[rows]
    weights = np.append(surplus[rows], distance[support[loose[met]]])
    # Of rows that hold with equality the long ones go first, which keeps cuts sparse.
    ties = sizes * (1 + rng.random(len(rows))) / len(values)
    keys = weights * (1 + JITTER * rng.random(len(weights)))
    keys[: len(rows)] += 1e-5 * ties
    order = np.argsort(keys, kind="stable")
    sums = _odd_equations(odd[rows][:, met], is_odd, order, clock)
    sums = sums[np.flatnonzero(sums @ weights < MOST_TOTAL)][:, : len(rows)]
    rough, rough_needs, _ = _halved(
        sums @ in_support[rows], sums @ needs, is_high[support], upper[support]
    )
    lengths = np.sqrt(1 + (rough * rough).sum(axis=1))
    depth = (rough_needs - rough @ values[support]) / lengths
    sums = sums[np.argsort(-depth, kind="stable")[:most]]
    entries = np.cumsum(np.minimum(sums @ sizes, len(values)))
    sums = sums[np.flatnonzero(entries <= MOST_ENTRIES)]
    clock.check()
    cuts, cut_needs, limited = _halved(
        sums @ matrix[rows], sums @ needs, is_high, upper
    )
    large = _row_of_entries(cuts)[abs(cuts.data) > LARGEST_COEFFICIENT]
    kept = np.setdiff1d(np.arange(len(cut_needs)), large)
    in_system = sums.data, rows[sums.indices], sums.indptr
    terms = csr_array(in_system, shape=(len(cut_needs), matrix.shape[0]))
    return Cuts(cuts[kept], cut_needs[kept].tolist(), terms[kept], limited[kept])


def _halved(
    sums: csr_array, needs: IntArray, is_high: BoolArray, upper: IntArray
) -> tuple[csr_array, IntArray, csr_array]:
    """Return half of each row, rounded up, and where it is rounded down instead.

    An odd coefficient of a high column is, by its upper bound.
    """
    lowered = sums.data & is_high[sums.indices]
    limited = _without_zeros(sums, lowered)
    halves = _without_zeros(sums, (sums.data - lowered + 1) >> 1)
    return halves, (needs - limited @ upper + 1) >> 1, limited


def _odd_entries(matrix: csr_array) -> csr_array:
    return _without_zeros(matrix, matrix.data % 2)


def _without_zeros(matrix: csr_array, data: IntArray) -> csr_array:
    """Return a matrix of the same pattern with other entries."""
    pattern = matrix.indices.copy(), matrix.indptr.copy()
    changed = csr_array((data.copy(), *pattern), shape=matrix.shape)
    changed.eliminate_zeros()
    return changed


def _row_of_entries(matrix: csr_array) -> IntArray:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def _odd_equations(
    odd: csr_array, is_odd: BoolArray, order: IntArray, clock: Clock
) -> csr_array:
    """Return the odd equations of the reduced echelon form.

    Their variables are the rows' surpluses, then the columns. While it is worked on, an
    equation is an integer: bit 0 is its right side, and the variables follow in
    `order`. The last are eliminated first.
    """
    count = len(is_odd)
    bit_of = 1 + np.argsort(order)
    width = len(order) // 8 + 1
    rows = np.concatenate([np.arange(count), _row_of_entries(odd)])
    bits = np.concatenate([bit_of[:count], bit_of[count + odd.indices]])
    packed = np.zeros((count, width), dtype=np.uint8)
    packed[:, 0] = is_odd
    np.bitwise_or.at(packed, (rows, bits >> 3), (1 << (bits & 7)).astype(np.uint8))
    packed = packed[np.argsort(bit_of[:count])]
    reduced = _reduced([int.from_bytes(row, "little") for row in packed], clock)
    found = b"".join(each.to_bytes(width, "little") for each in reduced if each & 1)
    packed = np.frombuffer(found, dtype=np.uint8).reshape(-1, width)
    unpacked = np.unpackbits(packed, axis=1, bitorder="little")
    sums, places = np.nonzero(unpacked[:, 1:].view(bool))
    ones = np.ones(len(sums), dtype=np.int64)
    return csr_array((ones, (sums, order[places])), shape=(len(unpacked), len(order)))


def _reduced(equations: list[int], clock: Clock) -> list[int]:
    """Gauss–Jordan elimination modulo 2, of independent equations."""
    pivots: dict[int, int] = {}  # by their bit length
    for equation in equations:
        clock.check()
        while equation.bit_length() in pivots:
            equation ^= pivots[equation.bit_length()]
        pivots[equation.bit_length()] = equation
    lower_pivots = 0
    for length in sorted(pivots):
        clock.check()
        while shared := pivots[length] & lower_pivots:
            pivots[length] ^= pivots[shared.bit_length()]
        lower_pivots |= 1 << length - 1
    return list(pivots.values())
