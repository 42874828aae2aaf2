"""From a settled relaxation to the prices of its case."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from augviz.model import CostArray
from augviz.proofs.prices import Pricing, as_prices
from augviz.proofs.records import Leaf, Partition
from augviz.proofs.relaxation import Relaxation
from augviz.solvers.duality import PRICE_BITS
from augviz.solvers.mip.refinement import Relaxed

# A leaf up to this size is searched for fewer prices.
THINNED_ROWS, THINNED_LINKS = 40, 3_000


@dataclass(frozen=True, eq=False)
class LeafMaker:
    """Each method returns None where the prices do not settle the case."""

    costs: CostArray  # of all links, in units
    unit: Fraction
    to_exceed: int

    def of(self, relaxation: Relaxation) -> Leaf | None:
        if not relaxation.is_settled:
            return None
        return self.priced(relaxation, relaxation.relaxed())

    def shortest(self, relaxation: Relaxation) -> Leaf | None:
        if relaxation.is_settled and relaxation.maker.is_useful.sum() <= THINNED_LINKS:
            return self.priced(relaxation, _thinned(relaxation))
        return self.of(relaxation)

    def priced(self, relaxation: Relaxation, relaxed: Relaxed) -> Leaf | None:
        maker, costs = relaxation.maker, self.costs[relaxation.columns]
        pricing = Pricing(
            relaxation.system, costs, maker.least, maker.most, self.to_exceed
        )
        is_impossible = relaxed.bound is None
        found = as_prices(_multipliers(relaxed))
        prices = pricing.from_ray(found) if is_impossible else pricing.simplest(found)
        if prices is None:
            return None
        rows = relaxation.rows
        priced = tuple((rows[at], price * self.unit) for at, price in prices.items())
        return Leaf(priced, pricing.bound(prices) * self.unit, is_impossible)


def _thinned(relaxation: Relaxation) -> Relaxed:
    """Do without each priced row, the largest first, if fewer or smaller ones do."""
    relaxed, rows = relaxation.relaxed(), relaxation.rows
    goal: float = math.inf
    if relaxed.bound is not None:
        goal = min(relaxed.bound.value, relaxation.goal.in_price_units)
        goal -= 1 << PRICE_BITS - 20

    def sizes(relaxed: Relaxed) -> dict[int, int]:
        priced = np.flatnonzero(_multipliers(relaxed)).tolist()
        return {
            at: cut.size
            for at in priced
            if isinstance(cut := rows[at].reason, Partition)
        }

    def length(relaxed: Relaxed) -> tuple[int, int]:
        return len(sizes(relaxed)), sum(sizes(relaxed).values())

    tried: list[int] = []
    shortest = relaxed
    for _ in range(2 * THINNED_ROWS):
        untried = {at: nodes for at, nodes in sizes(relaxed).items() if at not in tried}
        if not untried or len(untried) > THINNED_ROWS:
            break
        at = max(untried, key=untried.__getitem__)
        tried.append(at)
        relaxation.suspend(at)
        relaxation.solve_rows()
        trial = relaxation.relaxed()
        if relaxation.is_settled and (trial.bound is None or trial.bound.value >= goal):
            relaxed, shortest = trial, min(shortest, trial, key=length)
        else:
            relaxation.suspend(at, False)
    for at in tried:
        relaxation.suspend(at, False)
    return shortest


def _multipliers(relaxed: Relaxed) -> CostArray:
    if relaxed.bound is not None:
        return relaxed.bound.prices
    assert relaxed.ray is not None
    return relaxed.ray
