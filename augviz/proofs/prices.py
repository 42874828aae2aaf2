"""From a solver's long prices to the simplest ones that still prove the bound."""

import math
import operator
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from augviz.model import CostArray, IntArray
from augviz.solvers.duality import PRICE_BITS, LinearSystem, earnings

Prices = dict[int, Fraction]  # by row

SIMPLIFIED_ROWS = 400  # with more prices, none reads them
DENOMINATORS = (1, 2, 12, 1_000)
EXTRA_BITS = (12, 24, 48, 256)


@dataclass(frozen=True, eq=False)
class Pricing:
    """The unit is the costs' greatest common divisor, so that any total is whole."""

    system: LinearSystem
    costs: CostArray
    least: IntArray
    most: IntArray
    to_exceed: int

    def bound(self, prices: Prices, with_costs: bool = True) -> Fraction:
        scale, rows = _common_denominator(prices), list(prices)
        units = np.array(
            [int(price * scale) for price in prices.values()], dtype=object
        )
        left = self.costs.astype(object) * (scale * with_costs)
        left -= earnings(self.system.matrix[rows], units)
        asked = sum(map(operator.mul, units, (self.system.needs[at] for at in rows)))
        taken = np.where(left < 0, self.most, self.least)
        used = np.flatnonzero(taken)
        return Fraction(asked + sum(left[used] * taken[used].astype(object)), scale)

    def simplest(self, prices: Prices) -> Prices | None:
        """Return the plainest rounding that holds: if possible, with the full bound."""
        nearly = self.bound(prices) - Fraction(1, 10**6)
        whole_bound = min(Fraction(self.to_exceed + 1), nearly)
        holding = None
        for rounded in _roundings(prices):
            finest = max((price.denominator for price in rounded.values()), default=1)
            if holding and finest > DENOMINATORS[-1]:
                break
            bound = self.bound(rounded)
            if bound > self.to_exceed and bound >= whole_bound:
                return rounded
            if bound > self.to_exceed and not holding:
                holding = rounded
        return holding

    def from_ray(self, ray: Prices) -> Prices | None:
        """Return the prices of a contradiction, scaled up until it exceeds any cost."""
        largest = max(ray.values(), default=Fraction(1))
        for rounded in _roundings({row: price / largest for row, price in ray.items()}):
            if (gain := self.bound(rounded, with_costs=False)) > 0:
                denominator = _common_denominator(rounded)
                steps = max(0, self.to_exceed) // (gain * denominator) + 1
                factor = denominator * steps
                return {row: price * factor for row, price in rounded.items()}
        return None


def as_prices(multipliers: CostArray) -> Prices:
    """Return the prices that are given in units of 2^-PRICE_BITS."""
    priced = np.flatnonzero(multipliers).tolist()
    return {row: Fraction(multipliers[row], 1 << PRICE_BITS) for row in priced}


def _common_denominator(prices: Prices) -> int:
    return math.lcm(*(price.denominator for price in prices.values()))


def _roundings(prices: Prices) -> Iterator[Prices]:
    for denominator in DENOMINATORS if len(prices) <= SIMPLIFIED_ROWS else ():
        near = {
            row: each.limit_denominator(denominator) for row, each in prices.items()
        }
        if _common_denominator(near) <= denominator**2:
            yield {row: price for row, price in near.items() if price}
    for bits in EXTRA_BITS:
        steps = {row: round(price * 2**bits) for row, price in prices.items()}
        yield {row: Fraction(count, 2**bits) for row, count in steps.items() if count}
