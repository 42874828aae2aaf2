"""Exact search: take the open cut with the fewest links left, and try each of them.

With a budget p the search is at most p deep, which on a kernel is the paper's 2^O(p log p). A branch is cut off
by the leaf count, or by prices on the open cuts that show it cannot beat the best answer. Any prices give a true
bound, so floats may choose them; the bound itself is then summed in whole numbers below 2⁵³, without rounding.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from augviz.model import Clock, CostArray, FloatArray, IntArray, Status
from augviz.solvers.cover import Cover, Demand, Row, amounts_of, row_matrix
from augviz.solvers.greedy import float_costs, greedy_cover

COST_BITS = 30
DENSE_CELLS = 4_000_000


class Branch(NamedTuple):
    bound: int
    chosen: tuple[int, ...]
    allowed: IntArray
    prices: FloatArray  # the parent's: first of the budget, then of each row, in units of 2^shift
    shift: int


@dataclass
class _Search:
    demand: Demand
    budget: int | None
    best_cost: int  # above every answer's while there is none
    best: tuple[int, ...] | None = None

    def set_rows(self, rows: list[Row]) -> None:
        self.rows = [row for row in rows if row.need == 1]
        matrix = row_matrix(self.rows, len(self.demand.links))
        self.matrix = matrix.toarray() if matrix.shape[0] * matrix.shape[1] <= DENSE_CELLS else matrix
        self.is_leaf = np.array([row.leaf for row in self.rows], dtype=float)

    def offer(self, chosen: tuple[int, ...] | None) -> None:
        links = self.demand.links
        if chosen is not None and links.total(chosen) < self.best_cost and links.fits(chosen, self.budget):
            self.best, self.best_cost = chosen, links.total(chosen)

    def children(self, branch: Branch) -> list[Branch]:
        """Return the branches below this one that could still beat the best answer, the most promising first."""
        links = self.demand.links
        amounts = amounts_of(branch.chosen, len(links))
        while not len(open_rows := np.flatnonzero(self.matrix @ amounts == 0)):
            if not (more := self.demand.unmet(amounts)):
                self.offer(branch.chosen)
                return []
            self.set_rows(self.rows + more)
        spent = links.total(branch.chosen)
        gap = self.best_cost - spent
        allowed = branch.allowed[links.costs[branch.allowed] < gap]
        matrix = self.matrix[open_rows][:, allowed]
        leaves = self.is_leaf[open_rows]
        left = None if self.budget is None else self.budget - links.weight(branch.chosen)
        # Long costs may differ only in their last digits. Where just one total weight is still possible, the price
        # that every unit of weight has is taken out, so that the bound sees those digits.
        least = (int(leaves.sum()) + 1) // 2
        rate = int((links.costs[allowed] // links.weights[allowed]).min()) if len(allowed) else 0
        if rate >> COST_BITS and gap <= rate * (least + 1):
            left = least if left is None else min(left, least)
        else:
            rate = 0
        if left is not None:
            fits = (leaves.sum() - leaves @ matrix + 1) // 2 <= left - links.weights[allowed]
            allowed, matrix = allowed[fits], matrix[:, fits]
        spent, gap = spent + rate * least, gap - rate * least
        if gap <= 0 or not (matrix @ np.ones(len(allowed))).all():
            return []
        weights = links.weights[allowed].astype(float) * (left is not None)
        costs = links.costs[allowed] - rate * links.weights[allowed].astype(links.costs.dtype)
        shift = int(costs.max()).bit_length() - COST_BITS
        prices = np.zeros(1 + len(self.rows))
        prices[: len(branch.prices)] = np.ldexp(branch.prices, max(-99, min(branch.shift - shift, 8)))
        live = np.append(0, 1 + open_rows)
        scaled = (costs >> shift if shift >= 0 else costs << -shift).astype(float)
        ceiling = float(min(gap >> shift if shift >= 0 else gap << -shift, 2**50))
        steps = 25 if branch.chosen else 150
        prices[live], bound, extra = _best_prices(matrix, scaled, weights, left or 0, prices[live], ceiling, steps)
        bounds = spent + _unscaled(bound + extra, shift).astype(object if shift > 0 else costs.dtype)
        hopeful = bounds < self.best_cost
        row = np.zeros(len(open_rows))
        row[np.argmin(matrix @ hopeful.astype(float))] = 1
        options = np.flatnonzero((row @ matrix > 0) & hopeful)
        found = []
        for option in options[np.lexsort((scaled[options], extra[options]))].tolist():
            hopeful[option] = False  # later branches do without this link, or they would repeat this one
            chosen = (*branch.chosen, int(allowed[option]))
            found.append(Branch(max(branch.bound, int(bounds[option])), chosen, allowed[hopeful], prices, shift))
        return found


def search_cover(demand: Demand, budget: int | None, clock: Clock) -> Cover:
    """Return the cheapest cover of a demand whose rows each need one link. No floating-point solver is trusted."""
    links = demand.links
    budget = links.binding(budget)
    search = _Search(demand, budget, best_cost=int(links.costs.sum()) + 1)
    search.set_rows(demand.first_rows())
    search.offer(greedy_cover(demand, search.rows, float_costs(demand), clock))
    stack = [Branch(0, (), np.arange(len(links)), np.zeros(1), 0)]
    explored = 0
    while stack and not clock.expired():
        if (branch := stack.pop()).bound < search.best_cost:
            stack += reversed(search.children(branch))
            explored += 1
            if explored % 200 == 0 and stack:
                best = None if search.best is None else search.best_cost
                clock.report(best, min(search.best_cost, *(branch.bound for branch in stack)), links.scale)
    lower_bound = min([search.best_cost, *(branch.bound for branch in stack)])
    if search.best is None:
        return Cover("unknown" if stack else "infeasible", (), lower_bound, "search", explored)
    status: Status = "optimal" if lower_bound == search.best_cost else "feasible"
    return Cover(status, tuple(sorted(search.best)), lower_bound, "search", explored)


def _best_prices(
    matrix: Any, costs: FloatArray, weights: FloatArray, left: int, prices: FloatArray, ceiling: float, steps: int
) -> tuple[FloatArray, float, FloatArray]:
    """Improve the prices by subgradient steps. Return them, their bound, and what taking each link adds to it."""
    highest = np.full(len(prices), 2.0 ** (COST_BITS + 2))
    highest[0] = min(highest[0], 2.0**50 / (left + weights.sum() + 1))
    best = (prices, -np.inf, costs)
    pace = 1.0
    direction = np.zeros(len(prices))
    for _ in range(steps):
        prices = np.floor(np.clip(prices, 0, highest))
        reduced = costs + prices[0] * weights - prices[1:] @ matrix
        taken = (reduced < 0).astype(float)
        bound = prices[1:].sum() - prices[0] * left + reduced @ taken
        if bound > best[1]:
            best = (prices, bound, np.maximum(reduced, 0))
        else:
            pace *= 1 - 3 / steps
        if bound >= ceiling:
            break
        slope = np.append(weights @ taken - left, 1 - matrix @ taken)
        slope[(prices == 0) & (slope < 0)] = 0
        direction = slope + 0.7 * direction
        if not slope.any() or not direction.any():
            break
        aim = min(ceiling, max(2 * best[1], costs.mean()) + 1)
        prices = prices + pace * (aim - bound) / (direction @ direction) * direction
    return best


def _unscaled(values: FloatArray, shift: int) -> CostArray:
    whole = values.astype(np.int64)
    return whole.astype(object) << shift if shift > 0 else -(-whole >> -shift)
