"""Links as arrays. Costs are scaled to integers, so that their sums are exact."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm

import numpy as np

from augviz.model.arrays import BoolArray, CostArray, IntArray
from augviz.model.costs import CENTS, SHORT_DIGITS, Cost, CostFormat
from augviz.model.errors import InputError
from augviz.model.limits import MAX_DIGITS

# While all costs together stay below this, int64 has room for a few such sums and an
# "infinite" mark.
INT64_COST_TOTAL = 2**58

# Columns: a title, then one text a link.
Details = tuple[tuple[str, tuple[str, ...]], ...]


def cost_array(units: Sequence[int] | CostArray) -> CostArray:
    """Return integer costs as int64, or as Python's if a sum could overflow."""
    if isinstance(units, np.ndarray):
        if units.dtype != object and units.sum(dtype=float) < INT64_COST_TOTAL / 2:
            return units
        units = units.tolist()
    return np.array(units, dtype=np.int64 if sum(units) < INT64_COST_TOTAL else object)


def titled_apart(
    details: Iterable[tuple[str, Sequence[str]]], taken: Iterable[str]
) -> dict[str, Sequence[str]]:
    """Return columns of details under titles that are not taken, and all differ."""
    used = Counter(title.lower() for title in taken)
    columns = {}
    for wanted, texts in details:
        title = wanted = wanted or "other"
        while used[title.lower()]:
            used[wanted.lower()] += 1
            title = f"{wanted} {used[wanted.lower()]}"
        used[title.lower()] += 1
        columns[title] = texts
    return columns


@dataclass(frozen=True, eq=False)
class LinkTable:
    """Link i joins `ends[i]`, costs `costs[i] / scale`, and weighs `weights[i]`."""

    ends: IntArray
    costs: CostArray
    weights: IntArray
    scale: int = 1
    # A price table's other columns; here, so that they go wherever their rows go.
    details: Details = ()
    # What an answer is chosen among: "listed", a rule such as "nearest:10", or "all".
    # With "all" the rows may be a shortlist, and the other pairs are on offer too.
    among: str = "listed"

    def __post_init__(self) -> None:
        for _, texts in self.details:
            if len(texts) != len(self):
                raise ValueError("each column of details needs one text a link")

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, int, Cost, int]]) -> "LinkTable":
        """Return the table of (node, node, cost, weight) rows."""
        listed = list(rows)
        scale = 1
        for denominator in {cost.denominator for _, _, cost, _ in listed}:
            if (scale := lcm(scale, denominator)) > 10**MAX_DIGITS:
                raise InputError(
                    f"The costs' common denominator has more than {MAX_DIGITS:,}"
                    " digits. Round them."
                )
        costs = (row[2] for row in listed)
        units = [cost.numerator * (scale // cost.denominator) for cost in costs]
        return cls(
            ends=np.array([row[:2] for row in listed], dtype=np.int64).reshape(-1, 2),
            costs=cost_array(units),
            weights=np.array([row[3] for row in listed], dtype=np.int64),
            scale=scale,
        )

    def __len__(self) -> int:
        return len(self.weights)

    def unscaled(self, units: int) -> Cost:
        """Return the true value of a cost in this table's integer units."""
        whole, rest = divmod(int(units), self.scale)
        return Fraction(int(units), self.scale) if rest else whole

    def cost(self, link: int) -> Cost:
        """Return one link's true cost."""
        return self.unscaled(self.costs.item(link))

    def cost_format(self, unit: str) -> CostFormat:
        """Return how these costs are printed.

        The typical link is the median of each node's cheapest, as answers consist of
        such links, and a shortlist has them too.
        """
        if self.scale <= CENTS or self.costs.max(initial=0) < 10**SHORT_DIGITS:
            return CostFormat(unit)
        is_priced = self.costs > 0
        cheapest = np.full(self.ends.max() + 1, self.costs.max(), self.costs.dtype)
        for ends in self.ends[is_priced].T:
            np.minimum.at(cheapest, ends, self.costs[is_priced])
        ranked = np.sort(cheapest[np.flatnonzero(np.bincount(self.ends.ravel()))])
        return CostFormat.rounding(self.unscaled(ranked[len(ranked) // 2]), unit)

    def total(self, links: Iterable[int]) -> int:
        """Return the cost of some links together, in integer units."""
        return sum(map(self.costs.item, links))

    def weight(self, links: Iterable[int]) -> int:
        """Return the weight of some links together."""
        return sum(map(self.weights.item, links))

    def fits(self, links: Iterable[int], budget: int | None) -> bool:
        """Return whether some links together are within a budget."""
        return budget is None or self.weight(links) <= budget

    def binding(self, budget: int | None, copies: int = 1) -> int | None:
        """Return the budget, or None if even all links together would fit in it."""
        if budget is None or budget >= copies * int(self.weights.sum()):
            return None
        return budget

    def rows(self) -> list[tuple[int, int, Cost, int]]:
        """Return the (node, node, cost, weight) of each link."""
        costs = map(self.unscaled, self.costs.tolist())
        rows = zip(self.ends.tolist(), costs, self.weights.tolist(), strict=True)
        return [(one, other, cost, weight) for (one, other), cost, weight in rows]

    def take(self, links: IntArray | BoolArray) -> "LinkTable":
        """Return the table of just these links, in the same units, without details."""
        return LinkTable(
            self.ends[links], self.costs[links], self.weights[links], self.scale
        )

    def details_of(self, links: Sequence[int | None]) -> Details:
        """Return the details of these links.

        None stands for a new link, which has empty ones.
        """
        return tuple(
            (title, tuple("" if link is None else texts[link] for link in links))
            for title, texts in self.details
        )

    def extended(self, rows: Sequence[tuple[int, int, Cost, int]]) -> "LinkTable":
        """Return the table with more (node, node, cost, weight) rows at its end."""
        details = self.details_of([*range(len(self)), *[None] * len(rows)])
        return replace(LinkTable.from_rows([*self.rows(), *rows]), details=details)

    def followed_by(self, more: "LinkTable") -> "LinkTable":
        """Return the table with those of another, in the same units, at its end."""
        return replace(
            self,
            ends=np.concatenate([self.ends, more.ends]),
            costs=cost_array([*self.costs.tolist(), *more.costs.tolist()]),
            weights=np.concatenate([self.weights, more.weights]),
        )

    def mapped(self, node_of: IntArray) -> "LinkTable":
        """Return the same links in order, with each end v moved to `node_of[v]`."""
        return replace(self, ends=node_of[self.ends])
