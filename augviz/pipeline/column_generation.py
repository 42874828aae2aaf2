"""A bound for all pairs: the covering LP by row and column generation.

Rows are partitions, the budget, and halves of sums of those, rounded up. Each is known
for a pair that is not listed yet. Pairs that earn more than they cost join the program
until none is left. Prices are then rounded down to whole numbers, and all that follows
from them is exact.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from augviz.candidates.all_pairs import PairCosts
from augviz.graph import pair_keys
from augviz.model import Clock, FloatArray, IntArray, OutOfTime
from augviz.pipeline.partitions import Partition, Partitions
from augviz.pipeline.question import Question
from augviz.pipeline.reduced_costs import Earnings, PairScan
from augviz.solvers.mip.highs import Program
from augviz.solvers.mip.zero_half import odd_sums

NOISE = 1e-6
PRICE_BITS = 24  # after the point, at most
EXACT_BITS = 56  # of all prices together, so that their sums fit in 64
ROUNDINGS = 30  # rounds of half sums
STALLED_ROUNDINGS = 3  # they end once so many have together gained next to nothing
BATCH_MEMBERS = 600_000  # in the partitions that are added together
LONGEST_SUM = 300
BUDGET = 0  # the first row


class OddSum(NamedTuple):
    """Half of some rows and of the upper bounds of some pairs, rounded up."""

    rows: tuple[int, ...]
    limited: tuple[int, ...]  # by `pair_keys`


@dataclass(frozen=True, eq=False)
class Certificate:
    """Every answer costs at least `value`, plus its links' reduced costs."""

    rows: tuple[Partition | OddSum | None, ...]  # None: the budget
    prices: IntArray
    earnings: Earnings
    value: int  # like prices, in units of 2^-bits of a cost
    # The pairs of the program's solution, and those that priced rows name.
    used: IntArray

    @property
    def bits(self) -> int:
        return self.earnings.bits

    def bound(self, reduced: int = 0) -> int:
        """Return the least cost of an answer with a link of this reduced cost."""
        return max(0, -(-(self.value + max(0, reduced)) >> self.bits))

    def slack(self, to_beat: int) -> int:
        """Return the reduced cost from which on no link is in a cheaper answer."""
        return (to_beat - 1 << self.bits) - self.value + 1


def certify(
    question: Question, scan: PairScan, clock: Clock, goal: int | None = None
) -> Certificate | None:
    """Return the strongest certificate found in time, or the first at the `goal`."""
    best = None
    with suppress(OutOfTime):
        for found in _Master(question, scan, clock, goal).certificates():
            if best is None or found.bound() >= best.bound():
                best = found
    return best


def no_answer_cost(question: Question, costs: PairCosts) -> int:
    """Return a cost that no answer without spare links reaches."""
    instance = question.instance
    most = question.target * len(instance.nodes) + len(instance.pinned)
    if instance.p is not None:
        most = min(most, instance.p)
    return costs.ceiling * most + 1


class _Master:
    """Column 0 meets every row, at a cost beyond any answer's.

    So there always are prices.
    """

    def __init__(
        self, question: Question, scan: PairScan, clock: Clock, goal: int | None = None
    ) -> None:
        self.question, self.scan, self.clock = question, scan, clock
        self.partitions = Partitions(question, clock)
        instance = question.instance
        self.count = len(instance.nodes)
        self.copies = question.target if instance.parallel == "copies" else 1
        self.hopeless = no_answer_cost(question, scan.costs)
        self.goal = self.hopeless if goal is None else goal
        self.unit = max(1.0, scan.costs.ceiling / 2**16)  # of the costs that HiGHS sees
        self.program = Program(
            np.array([8 * self.hopeless / self.unit]), np.array([np.inf]), clock
        )
        self.rows: list[Partition | OddSum | None] = []
        self.needs: list[int] = []
        self.known: set[Partition | OddSum] = set()
        self.matrix = _empty(0, 0)
        self.part_of = _empty(self.count, 0)  # a node's part in each row, from 1
        self.is_removed = _empty(self.count, 0)
        self.terms = _empty(0, 0)  # for a half sum, the rows that it adds up
        self.pairs = np.zeros((0, 2), dtype=np.int64)
        self.costs = self.least = self.most = np.zeros(0, dtype=np.int64)
        self.amounts: FloatArray = np.zeros(0)
        self.duals: FloatArray = np.zeros(0)

    def certificates(self) -> Iterable[Certificate]:
        """Yield one after each look at all pairs. Raises `OutOfTime`."""
        self._start()
        values: list[float] = []
        while True:
            value = self._solve()
            certificate, promising = self._price()
            yield certificate
            if certificate.bound() >= self.goal:
                return
            if len(promising) and not self._is_stalled(certificate, value):
                self._add_columns(promising)
            elif not self._round(values):
                return

    def _is_stalled(self, certificate: Certificate, value: float) -> bool:
        """Whether all that further pairs could gain is the noise of doubles."""
        return certificate.value / 2**certificate.bits > value - 0.01

    def _round(self, values: list[float]) -> bool:
        """Add half sums for as long as they pay, and return whether there were any."""
        before = len(values)
        while not _has_stalled(values) and self._add_half_sums():
            values.append(self._solve())
        return len(values) > before

    def _start(self) -> None:
        instance, class_of = self.question.instance, self.partitions.class_of
        ends = instance.links.ends
        least, most = (
            np.zeros(len(ends), dtype=np.int64),
            np.full(len(ends), self.copies),
        )
        least[list(instance.pinned)], most[list(instance.banned)] = 1, 0
        kept = np.not_equal(*class_of[ends].T) | (least > 0) | (most == 0)
        budget = self.question.target * self.count + len(instance.pinned)
        budget = budget if instance.p is None else min(budget, instance.p)
        self._add_rows([None], _empty(1, 0), [-budget])
        self._add_columns(ends[kept])
        self.least, self.most = least[kept], most[kept]
        self.program.set_bounds(np.append(0, self.least), np.append(np.inf, self.most))
        self._add_partitions(self.partitions.at_start(), np.zeros(len(self.pairs)))

    def _solve(self) -> float:
        """Solve with all partitions, and return the value."""
        while True:
            self.clock.check()
            _, values, value = self.program.solve_relaxed()
            if values is None:
                raise OutOfTime
            self.amounts, self.duals = values[1:], self.program.duals()
            free = self.amounts - self.least
            used = free > NOISE
            # More pairs come first.
            if values[0] > NOISE or value * self.unit > self.goal - 0.9:
                return value * self.unit
            violated = self.partitions.violated(self.pairs[used], free[used])
            if not self._add_partitions(violated, self.amounts):
                return value * self.unit

    def _add_partitions(self, found: Iterable[Partition], amounts: FloatArray) -> bool:
        """Add those that the amounts violate, and return whether there were any."""
        fresh = self._batch_of(found)
        part_of = _by_node([each.parts for each in fresh], self.count)
        is_removed = _by_node([(each.removed,) for each in fresh], self.count)
        present = _crossings(self.question.instance.edges, part_of, is_removed).sum(
            axis=1
        )
        needs = (
            np.array([self.partitions.need(each) for each in fresh], dtype=np.int64)
            - present
        )
        block = _crossings(self.pairs, part_of, is_removed)
        short = np.flatnonzero(block @ amounts < needs - 100 * NOISE)
        if len(short):
            rows = [fresh[at] for at in short]
            self._add_rows(
                rows,
                block[short],
                needs[short].tolist(),
                part_of[:, short],
                is_removed[:, short],
            )
        return len(short) > 0

    def _batch_of(self, found: Iterable[Partition]) -> list[Partition]:
        """Return the first new ones. On a long path, all would take quadratic time."""
        fresh: dict[Partition, None] = {}
        members = 0
        for partition in found:
            self.clock.check()
            if partition not in self.known:
                fresh[partition] = None
                members += partition.size
            if members > BATCH_MEMBERS:
                break
        return list(fresh)

    def _add_half_sums(self) -> bool:
        """Only cuts and the budget are added, so that a sum's parity is a cut again."""
        usable = [at for at, row in enumerate(self.rows) if row is None or _is_cut(row)]
        found = odd_sums(
            self.matrix[usable],
            [self.needs[at] for at in usable],
            self.amounts,
            self.most,
        )
        keys, sums = pair_keys(self.pairs), {}
        for terms, limited in islice(found, self.count):
            row = OddSum(
                tuple(usable[at] for at in terms), tuple(keys[limited].tolist())
            )
            if len(terms) <= LONGEST_SUM and row not in self.known:
                sums[row] = limited
        if not sums:
            return False
        terms = _by_node([(row.rows,) for row in sums], len(self.rows)).T.tocsr()
        limited_columns = [(limited,) for limited in sums.values()]
        limits = _by_node(limited_columns, len(self.pairs)).T.tocsr()
        needs = (terms @ np.array(self.needs) - limits @ self.most + 1) // 2
        self._add_rows(
            list(sums),
            _halved(terms @ self.matrix - limits),
            needs.tolist(),
            terms=terms,
        )
        return True

    def _add_rows(
        self,
        rows: list,
        block: csr_array,
        needs: list[int],
        part_of: csr_array | None = None,
        is_removed: csr_array | None = None,
        terms: csr_array | None = None,
    ) -> None:
        nothing = _empty(self.count, len(rows))
        if part_of is None or is_removed is None:
            part_of = is_removed = nothing
        if terms is None:
            terms = _empty(len(rows), len(self.rows))
        self.part_of = hstack([self.part_of, part_of], format="csr")
        self.is_removed = hstack([self.is_removed, is_removed], format="csr")
        self.terms = vstack([self.terms, terms], format="csr")
        self.rows += rows
        self.terms.resize(len(self.rows), len(self.rows))
        self.known.update(rows)
        self.needs += needs
        self.matrix = vstack([self.matrix, block], format="csr")
        stand_in = csr_array(np.ones((len(rows), 1)))
        self.program.add_rows(hstack([stand_in, block], format="csr"), needs)

    def _add_columns(self, pairs: IntArray) -> None:
        plain = _crossings(pairs, self.part_of, self.is_removed)
        plain = vstack(
            [csr_array(np.full((1, len(pairs)), -1)), plain[BUDGET + 1 :]], format="csr"
        )
        block = plain + _halved(self.terms @ plain)
        costs, most = self.scan.costs.of(pairs), np.full(len(pairs), self.copies)
        self.program.add_columns(costs / self.unit, most.astype(float), block)
        self.matrix = hstack([self.matrix, block], format="csr")
        self.pairs = np.concatenate([self.pairs, pairs])
        self.costs = np.append(self.costs, costs)
        self.least = np.append(self.least, np.zeros_like(most))
        self.most = np.append(self.most, most)

    def _price(self) -> tuple[Certificate, IntArray]:
        """Return what the last duals prove of all pairs, and the pairs to add."""
        duals = np.maximum(self.duals, 0) * self.unit
        largest = self.scan.costs.ceiling + duals @ (1 + self.terms.sum(axis=1))
        bits = int(np.clip(EXACT_BITS - int(largest).bit_length(), 0, PRICE_BITS))
        # Even, for the halves.
        prices = 2 * np.floor(duals * 2.0 ** (bits - 1)).astype(np.int64)
        reduced = (self.costs << bits) - self.matrix.T @ prices
        taken = np.where(reduced < 0, self.most, self.least)
        value = _dot(prices, np.array(self.needs)) + _dot(reduced, taken)
        earnings = self._earnings(prices, bits)
        instance = self.question.instance
        closed = self.pairs
        if not instance.candidate_rule.allow_doubling:
            closed = np.concatenate([closed, instance.edges])
        promising, surplus = self.scan.promising(earnings, closed)
        sums = (self.rows[at] for at in np.flatnonzero(prices))
        named = [key for row in sums if isinstance(row, OddSum) for key in row.limited]
        is_named = np.isin(pair_keys(self.pairs), named)
        used = self.pairs[(self.amounts > NOISE) | is_named]
        value -= self.copies * surplus
        return (
            Certificate(tuple(self.rows), prices, earnings, value, used),
            promising.pairs,
        )

    def _earnings(self, prices: IntArray, bits: int) -> Earnings:
        """Removed nodes count to the rest, so a pair at one seems to earn too much.

        Half a sum, rounded up, is half of it plus half of its parity.
        """
        is_sum = np.diff(self.terms.indptr) > 0
        halves = np.where(is_sum, prices // 2, 0)
        plain = np.where(is_sum, 0, prices) + self.terms.T @ halves
        sides: list[tuple[int, ...]] = []
        side_prices: list[int] = []
        for at in np.flatnonzero(plain).tolist():
            if isinstance(row := self.rows[at], Partition):
                # Between several parts a pair leaves one and enters another.
                parts, price = row.parts, plain[at]
                if not _is_cut(row):
                    parts, price = (*parts, tuple(chain(*parts))), price // 2
                sides += parts
                side_prices += [price] * len(parts)
        sums = np.flatnonzero(halves)
        odd = self.part_of @ self.terms[sums].T
        odd.data %= 2
        odd.eliminate_zeros()
        # Which makes the other pairs odd.
        has_budget = self.terms[sums][:, [BUDGET]].toarray().ravel() > 0
        members = _by_node([(side,) for side in sides], self.count)
        odd_prices = np.where(has_budget, -halves[sums], halves[sums])
        return Earnings(
            sides=hstack([members, odd], format="csr"),
            prices=np.append(side_prices, odd_prices).astype(np.int64),
            to_all=int(halves[sums][has_budget].sum() - plain[BUDGET]),
            bits=bits,
        )


def _is_cut(row: Partition | OddSum) -> bool:
    return isinstance(row, Partition) and len(row.parts) == 1


def _has_stalled(values: list[float]) -> bool:
    if len(values) >= ROUNDINGS:
        return True
    return (
        len(values) > STALLED_ROUNDINGS
        and values[-1] - values[-1 - STALLED_ROUNDINGS] < 1e-5 * values[-1]
    )


def _empty(rows: int, columns: int) -> csr_array:
    return csr_array((rows, columns), dtype=np.int64)


def _by_node(columns: list, count: int) -> csr_array:
    """Return a column for each list of parts, with each node's part numbered from 1."""
    parts = [part for column in columns for part in column]
    sizes = [len(part) for part in parts]
    nodes = np.fromiter(chain.from_iterable(parts), dtype=np.int64)
    numbers = [number for column in columns for number in range(1, len(column) + 1)]
    column_of = np.repeat(np.arange(len(columns)), [len(column) for column in columns])
    entries = (
        np.repeat(numbers, sizes).astype(np.int64),
        (nodes, np.repeat(column_of, sizes)),
    )
    return csr_array(entries, shape=(count, len(columns)))


def _crossings(ends: IntArray, part_of: csr_array, is_removed: csr_array) -> csr_array:
    """Return 1 where a pair, a column, runs between parts of a partition, a row."""
    one, other = ends.T
    pair, row = (part_of[one] != part_of[other]).nonzero()
    if is_removed.nnz and len(pair):
        is_alive = is_removed[one[pair], row] + is_removed[other[pair], row] == 0
        pair, row = pair[is_alive], row[is_alive]
    ones = np.ones(len(pair), dtype=np.int64)
    return csr_array((ones, (row, pair)), shape=(part_of.shape[1], len(ends)))


def _halved(sums: csr_array) -> csr_array:
    halves = csr_array(sums)
    halves.data = (halves.data + 1) // 2
    halves.eliminate_zeros()
    return halves


def _dot(one: IntArray, other: IntArray) -> int:
    used = np.flatnonzero(one * other.astype(float))
    return sum(one[used].astype(object) * other[used].astype(object))
