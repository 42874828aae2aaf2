"""The Lagrangian bound that some prices give, and what each link earns from them.

All of it is exact.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from augviz.model import CostArray, IntArray, LinkTable


@dataclass(frozen=True, eq=False)
class Price:
    """An amount on the rule that links, times their coefficients, reach `need`.

    A link earns the amount for a positive coefficient, and is charged it as a *toll*
    for a negative one.
    """

    amount: Fraction
    need: int
    links: IntArray
    coefficients: IntArray
    sides: tuple[tuple[int, ...], ...] = ()  # the sets of nodes to draw
    removed: tuple[int, ...] = ()  # the nodes that fail

    @cached_property
    def gain(self) -> Fraction:
        return self.amount * self.need


@dataclass(frozen=True, eq=False)
class Account:
    links: LinkTable
    room: IntArray  # how often each link may still be taken
    paid: Fraction = Fraction(0)  # for the links that are taken already
    # Without them, a bound above 0 shows that no choice of links keeps the rules.
    with_costs: bool = True


class Balance:
    """Where an account stands under some prices."""

    def __init__(self, account: Account, prices: Sequence[Price]) -> None:
        self.account, self.prices = account, prices
        links = account.links
        denominators = [price.amount.denominator for price in prices]
        self._scale = math.lcm(links.scale, *denominators)
        factor = self._scale // links.scale if account.with_costs else 0
        self._costs = links.costs.astype(object) * factor
        self._earned = np.zeros(len(links), dtype=object)
        self._tolls = np.zeros(len(links), dtype=object)
        for price in prices:
            units = int(price.amount * self._scale)
            for factor in np.unique(price.coefficients).tolist():
                sums = self._earned if factor > 0 else self._tolls
                sums[price.links[price.coefficients == factor]] += abs(factor) * units

    def cost(self, link: int) -> Fraction:
        return Fraction(self._costs[link], self._scale)

    def toll(self, link: int) -> Fraction:
        return Fraction(self._tolls[link], self._scale)

    def earned(self, link: int) -> Fraction:
        return Fraction(self._earned[link], self._scale)

    def slack(self, link: int) -> Fraction:
        """Return what a link may still earn; negative, if it earns too much."""
        return Fraction(self._slacks[link], self._scale)

    def is_full(self, link: int) -> bool:
        return bool(self._slacks[link] == 0 and self._earned[link] > 0)

    @cached_property
    def overpaid(self) -> list[int]:
        """The links that earn more than their cost and toll."""
        return np.flatnonzero((self._slacks < 0) & (self.account.room > 0)).tolist()

    @cached_property
    def excess(self) -> Fraction:
        """The most that an answer could earn beyond its costs and tolls."""
        room = self.account.room
        slack = sum(self._slacks[link] * int(room[link]) for link in self.overpaid)
        return Fraction(-slack, self._scale)

    @cached_property
    def gains(self) -> Fraction:
        return sum((price.gain for price in self.prices if price.need > 0), Fraction(0))

    @cached_property
    def refund(self) -> Fraction:
        """The most that an answer could pay in tolls."""
        losses = (price.gain for price in self.prices if price.need < 0)
        return -sum(losses, Fraction(0))

    @cached_property
    def bound(self) -> Fraction:
        return self.account.paid + self.gains - self.refund - self.excess

    def fullest(self) -> list[int]:
        """Return the links on offer, by the share of cost and toll that they earn."""
        offered = np.flatnonzero(self.account.room)
        earned = self._earned[offered]
        whole = earned + self._costs[offered] + self._tolls[offered]
        shares = (earned / (whole + (earned == 0))).astype(float)
        return offered[np.argsort(-shares, kind="stable")].tolist()

    @cached_property
    def _slacks(self) -> CostArray:
        return self._costs + self._tolls - self._earned
