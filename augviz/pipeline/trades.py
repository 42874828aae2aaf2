"""2-opt: two links trade ends while that is shorter, and still an answer.

A link is a pair of indices into a table of lengths.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from augviz.graph import pair_keys
from augviz.model import Clock, IntArray

NEAR_ENDS = 12
BARRED = 2**31 - 1  # the length of a link that is not on offer
# How two links a–b and c–d can trade ends: to a–c and b–d, or to a–d and b–c.
TRADES = np.array([[0, 2, 1, 3], [0, 3, 1, 2]])

Table = NDArray[np.int32]
Trade = tuple[IntArray, IntArray]  # the places of two links, and their four new ends


def nearest(table: Table) -> IntArray:
    """Return the nearest few columns of each row.

    Of equals it takes the next ones in turn, or all would crowd round the first.
    """
    count = len(table)
    turn = np.arange(count)
    most = min(NEAR_ENDS, count)
    turns, found = np.tile(turn, 2), []
    for index, row in enumerate(table):
        ranks = row * np.int64(count)
        ranks += turns[count - index :][:count]
        ranks.partition(most - 1)
        found.append(ranks[:most].copy())
    return (np.sort(found) + turn[:, None]) % count


def growth(table: Table, ones: IntArray, others: IntArray) -> IntArray:
    """Return how much longer each of the `TRADES`, a last axis, makes two links.

    The two arrays of links are broadcast against each other.
    """

    def length(one: IntArray, other: IntArray) -> IntArray:
        return table.take(one * len(table) + other).astype(np.int64)

    a, b, c, d = ones[..., 0], ones[..., 1], others[..., 0], others[..., 1]
    before = length(a, b) + length(c, d)
    after = length(a, c) + length(b, d), length(a, d) + length(b, c)
    return np.stack([way - before for way in after], axis=-1)


@dataclass
class TwoOpt:
    table: Table
    links: IntArray
    is_answer: Callable[[IntArray], bool]
    checks: int  # that may still be made
    clock: Clock
    refused: set[bytes] = field(default_factory=set)

    def shortest(self) -> IntArray:
        near = nearest(self.table)
        while self._goes_on() and (trades := self._gains(near)):
            self._make(trades)
        return self.links

    def _goes_on(self) -> bool:
        return self.checks > 0 and not self.clock.expired()

    def _gains(self, near: IntArray) -> list[Trade]:
        """Return trades that shorten links with near ends, no link in two of them."""
        link_at = np.zeros(len(near), dtype=np.int64)
        link_at[self.links] = np.arange(len(self.links))[:, None]
        rows = np.column_stack([link_at.repeat(near.shape[1]), link_at[near].ravel()])
        rows = rows[rows[:, 0] != rows[:, 1]]
        ends = self.links[rows].reshape(-1, 4)
        change = growth(self.table, ends[:, :2], ends[:, 2:]).ravel()
        gains = np.flatnonzero(change < 0)
        found, is_free = [], np.ones(len(self.links), dtype=bool)
        for at in gains[np.argsort(change[gains], kind="stable")].tolist():
            pair, traded = rows[at // 2], ends[at // 2, TRADES[at % 2]]
            if is_free[pair].all() and _key(traded) not in self.refused:
                is_free[pair] = False
                found.append((pair, traded))
        return found

    def _make(self, trades: list[Trade]) -> None:
        """Check them all at once, and by halves if that fails."""
        if not self._goes_on():
            return
        self.checks -= 1
        trial = self.links.copy()
        for pair, traded in trades:
            trial[pair] = traded.reshape(2, 2)
        if self.is_answer(trial):
            self.links = trial
        elif len(trades) == 1:
            self.refused.add(_key(trades[0][1]))
        else:
            self._make(trades[: len(trades) // 2])
            self._make(trades[len(trades) // 2 :])


def _key(traded: IntArray) -> bytes:
    return np.sort(pair_keys(traded.reshape(2, 2))).tobytes()
