"""For the proof checker: what a proof's prices pay the pairs that it does not list.

Each row is bounded from above by *sides*: a pair earns a side's price if the side holds
just one of its ends. A row of another form is refused, with `ValueError`.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from augviz.model import FloatArray, IntArray

EARTH_RADIUS_KM = 6371.0088
BLOCK_CELLS = 1_000_000


@dataclass(frozen=True)
class UnlistedPairs:
    nodes: list[Any]  # as the instance file has them
    numbers: Callable[[list[Any]], list[int]]  # of the nodes with these ids
    edges: list[list[int]]
    listed: list[list[int]]
    offer: Any
    unit: Fraction
    tariff: list[Fraction]  # the unit of length, and the prices per km and per link

    def weigh(
        self, rows: list[Any], prices: list[tuple[int, Fraction]]
    ) -> tuple[Fraction, Fraction, int]:
        """Return three numbers of units, over all these pairs.

        They are the sum of what is earned above cost, the least of cost less earnings,
        and the highest cost.
        """
        by_side, to_all = self._side_prices(rows, prices)
        scale = math.lcm(
            to_all.denominator, *(price.denominator for price in by_side.values())
        )
        if scale * (abs(to_all) + sum(map(abs, by_side.values()))) >= 2**60:
            raise ValueError
        entries = [
            (node, column) for column, side in enumerate(by_side) for node in side
        ]
        member = self._matrix(entries, len(by_side))
        whole = np.array(
            [int(price * scale) for price in by_side.values()], dtype=np.int64
        )
        alone, priced = member @ whole, csr_array(member * whole)
        closed = list(self.listed)
        if self.offer["allow_doubling"] is not True:
            closed += self.edges
        shut = self._matrix(closed + [pair[::-1] for pair in closed], len(self.nodes))
        surplus, least, dearest = 0, 2**62, 0
        for block in self._blocks:
            costs = self._costs(block)
            dearest = max(dearest, int(costs.max()))
            if dearest * scale >= 2**60:
                raise ValueError
            earned = (
                alone[block, None]
                + alone
                - 2 * (priced[block] @ member.T).toarray()
                + int(to_all * scale)
            )
            is_open = (block[:, None] < np.arange(len(self.nodes))) & (
                shut[block].toarray() == 0
            )
            left = (costs * scale - earned)[is_open]
            surplus -= sum(left[left < 0].tolist())
            least = min(least, int(left.min(initial=least)))
        return Fraction(surplus, scale), Fraction(least, scale), dearest

    def _side_prices(
        self, rows: list[Any], prices: list[tuple[int, Fraction]]
    ) -> tuple[dict[frozenset[int], Fraction], Fraction]:
        """Return the price of each side, and what every pair earns."""
        by_side: Any = Counter()
        to_all = Fraction(0)
        for index, price in prices:
            row = rows[index]
            # Half a sum, rounded up, is half of it and half of its parity.
            if "round" in row:
                if set(row["round"].values()) != {"1/2"}:
                    raise ValueError
                terms = [rows[int(term)] for term in row["round"]]
                sides = [
                    self._side(term)
                    for term in terms
                    if _kind(term) not in ("budget", "limit")
                ]
                budgets = sum(_kind(term) == "budget" for term in terms)
                odd: frozenset[int] = frozenset()
                for side in sides:
                    by_side[side] += price / 2
                    odd ^= side
                by_side[odd] += price / 2 * (-1) ** budgets
                to_all += price / 2 * (budgets % 2 - budgets)
            elif _kind(row) == "budget":
                to_all -= price
            # A pair leaves one part, or the rest, and enters another.
            elif _kind(row) == "parts":
                parts = [frozenset(self.numbers(part)) for part in row["parts"]]
                for side in (*parts, frozenset().union(*parts)):
                    by_side[side] += price / 2
        return by_side, to_all

    def _side(self, cut: Any) -> frozenset[int]:
        if _kind(cut) != "parts":
            raise ValueError
        (part,) = cut["parts"]
        return frozenset(self.numbers(part))

    def _costs(self, block: IntArray) -> IntArray:
        """Return the cost in units from each of these nodes to every node."""
        match self.offer["cost"]:
            case "unit":
                costs = np.ones((len(block), len(self.nodes)))
            case "flat":
                return np.ones((len(block), len(self.nodes)), dtype=np.int64)
            case "hops":
                costs = self._hops(block)
                if np.isinf(costs).any():
                    costs[np.isinf(costs)] = self._longest_way + 1
            case "distance":
                costs = self._distances(block)
            case "money":
                step, per_km, per_link = self.tariff
                lengths = np.rint(self._distances(block) * float(1 / step))
                rate, fee = per_km * step / self.unit, per_link / self.unit
                return np.rint(lengths * float(rate) + float(fee)).astype(np.int64)
            case _:
                raise ValueError
        return np.rint(costs * float(1 / self.unit)).astype(np.int64)

    def _distances(self, block: IntArray) -> FloatArray:
        squares = sum((axis[block, None] - axis) ** 2 for axis in self._points.T)
        chords = np.sqrt(squares)
        if self._points.shape[1] == 2:
            return chords
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))

    @cached_property
    def _points(self) -> FloatArray:
        """On the plane, or on the unit sphere."""
        across, up = "x", "y"
        if any("lon" in node for node in self.nodes):
            across, up = "lon", "lat"
        made_up = list(reversed(self.offer["made_up"]))
        if len(made_up) != sum(across not in node for node in self.nodes):
            raise ValueError
        given = [
            (node[across], node[up]) if across in node else made_up.pop()
            for node in self.nodes
        ]
        spots = np.array(given, dtype=float)
        if not np.isfinite(spots).all():
            raise ValueError
        if across == "x":
            return spots
        lon, lat = np.radians(spots).T
        return np.column_stack(
            [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        )

    def _hops(self, block: IntArray) -> FloatArray:
        graph = self._matrix(self.edges, len(self.nodes))
        return shortest_path(graph, "D", directed=False, unweighted=True, indices=block)

    @cached_property
    def _longest_way(self) -> float:
        return max(
            ways[np.isfinite(ways)].max() for ways in map(self._hops, self._blocks)
        )

    @property
    def _blocks(self) -> list[IntArray]:
        count = len(self.nodes)
        return np.array_split(
            np.arange(count), min(count, 1 + count * count // BLOCK_CELLS)
        )

    def _matrix(self, entries: list[Any], width: int) -> csr_array:
        rows, columns = np.array(entries, dtype=np.int32).reshape(-1, 2).T
        ones = np.ones(len(rows), dtype=np.int64)
        return csr_array((ones, (rows, columns)), shape=(len(self.nodes), width))


def _kind(row: Any) -> str:
    """Read a row in the checker's own order. A row on one pair earns others nothing."""
    return next(
        (key for key in ("round", "budget", "limit", "pair") if key in row), "parts"
    )
