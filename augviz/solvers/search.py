"""Branch and bound with Lagrangian relaxation, as Beasley used it for set covering.

Take the open cut with the fewest links left, and try each of them. With a budget p the
search is at most p deep, which on a kernel is the paper's 2^O(p log p). A branch is cut
off by the leaf count, or by prices on the open cuts and the budget.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from augviz.model import Clock, CostArray, FloatArray, IntArray, OutOfTime
from augviz.paper.cover import Cover, SearchTree, Tried
from augviz.solvers.cover import (
    Constraint,
    CoveringProblem,
    amounts_of,
    dense_rows,
    row_matrix,
)
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.lagrangian import COST_BITS, lagrangian_bounds

DENSE_CELLS = 4_000_000
BRANCHES_A_REPORT = 200
KEPT_BRANCHES = 400
WHOLE = 1 - 1e-9


class Inherited(NamedTuple):
    """A linear program that took a link whole comes out the same in its branch."""

    row_count: int  # unless there are more rows by then
    bounds: CostArray  # for each allowed link
    amounts: FloatArray


class Branch(NamedTuple):
    bound: int
    chosen: tuple[int, ...]
    allowed: IntArray  # links that the parent could still use
    tried: IntArray  # of those, this branch's own and those of its earlier siblings
    record: int  # its place among those that are kept for the story, or -1
    inherited: Inherited | None = None


class Residual(NamedTuple):
    """What is left to cover at a branch."""

    allowed: IntArray
    matrix: Any  # the open rows, on those links
    sizes: FloatArray  # how many of them each row has
    costs: CostArray  # of those links, less what `spent` already counts
    spent: int
    budget: int | None


def search_cover(problem: CoveringProblem, budget: int | None, clock: Clock) -> Cover:
    """Return the cheapest cover of a problem whose rows each need one link.

    No floating-point solver is trusted.
    """
    links = problem.links
    incumbent = Incumbent(links, links.binding(budget), 1, clock)
    search = _Search(problem, incumbent, clock, [Tried(-1, (), "waiting", 0, None)])
    every = np.arange(len(links))
    stack = [Branch(0, (), every, every[:0], record=0)]
    first_answer: tuple[int, ...] = ()
    explored = 0
    with suppress(OutOfTime):
        search.add_rows(problem.initial_constraints())
        incumbent.update(
            greedy_cover(problem, search.rows, float_costs(problem), clock)
        )
        first_answer = incumbent.chosen or ()
        while stack and not clock.expired():
            stack[-1:] = reversed(search.children(stack[-1]))
            explored += 1
            if explored % BRANCHES_A_REPORT == 1:
                incumbent.raise_bound(_least_bound(stack, incumbent))
    incumbent.raise_bound(_least_bound(stack, incumbent))
    tree = SearchTree(first_answer, tuple(search.tried), explored)
    return replace(incumbent.cover("search"), search=tree)


def _least_bound(stack: list[Branch], incumbent: Incumbent) -> int:
    return min((branch.bound for branch in stack), default=incumbent.cost)


@dataclass
class _Search:
    problem: CoveringProblem
    incumbent: Incumbent
    clock: Clock
    tried: list[Tried]
    rows: list[Constraint] = field(default_factory=list)

    def add_rows(self, rows: list[Constraint]) -> None:
        self.rows += [row for row in rows if row.need == 1]
        self.is_leaf = np.array([row.leaf for row in self.rows], dtype=float)
        count = len(self.problem.links)
        if len(self.rows) * count <= DENSE_CELLS:
            self.matrix: Any = dense_rows(self.rows, count)
        else:
            self.matrix = row_matrix(self.rows, count).astype(float)

    def children(self, branch: Branch) -> list[Branch]:
        """Return the branches below one that could beat the incumbent, best first."""
        if branch.bound >= self.incumbent.cost:
            self._note(branch, ending="bound")
            return []
        open_rows = self._open_rows(branch.chosen)
        if not len(open_rows):
            cost = self.problem.links.total(branch.chosen)
            self._note(branch, ending="answer", bound=cost)
            self.incumbent.update(branch.chosen)
            return []
        residual = self._residual(branch, open_rows)
        if residual is None:
            self._note(branch, ending="counting")
            return []
        bounds, amounts = self._priced(branch, residual)
        hopeful = bounds < self.incumbent.cost
        left = residual.matrix @ hopeful.astype(float)
        scarcest = np.lexsort((residual.sizes, left))[0]
        self._note(branch, ending="branched", span=self.rows[open_rows[scarcest]].span)
        options = residual.matrix[scarcest : scarcest + 1].nonzero()[1]
        keys = (bounds, -amounts, residual.costs, residual.allowed)
        ranked = sorted(zip(*[key[options].tolist() for key in keys], strict=True))
        allowed = residual.allowed[hopeful]
        links = np.array([link for *_, link in ranked])
        children = []
        for count, (bound, minus_amount, _, link) in enumerate(ranked, start=1):
            is_hopeful = bound < self.incumbent.cost
            if not is_hopeful and branch.record < 0:
                break
            chosen, bound = (*branch.chosen, link), max(branch.bound, bound)
            ending: Any = "waiting" if is_hopeful else "bound"
            tried = Tried(branch.record, chosen, ending, bound, self._to_beat)
            record = self._keep(tried)
            if is_hopeful:
                inherited = None
                if -minus_amount > WHOLE:
                    row_count = len(self.rows)
                    inherited = Inherited(row_count, bounds[hopeful], amounts[hopeful])
                children.append(
                    Branch(bound, chosen, allowed, links[:count], record, inherited)
                )
        return children

    @property
    def _to_beat(self) -> int | None:
        return None if self.incumbent.chosen is None else self.incumbent.cost

    def _keep(self, tried: Tried) -> int:
        """Record a branch for the story, and return its place."""
        if len(self.tried) >= KEPT_BRANCHES or tried.parent < 0:
            return -1
        self.tried.append(tried)
        return len(self.tried) - 1

    def _note(self, branch: Branch, **outcome: Any) -> None:
        """Record what came of a branch."""
        if branch.record >= 0:
            tried = self.tried[branch.record]
            self.tried[branch.record] = tried._replace(to_beat=self._to_beat, **outcome)

    def _open_rows(self, chosen: tuple[int, ...]) -> IntArray:
        """Return rows that these links leave uncovered: none only for an answer."""
        amounts = amounts_of(chosen, len(self.problem.links))
        while not len(open_rows := (self.matrix @ amounts == 0).nonzero()[0]):
            more = self.problem.separate(amounts)
            if not more:
                break
            self.add_rows(more)
        return open_rows

    def _residual(self, branch: Branch, open_rows: IntArray) -> Residual | None:
        """Return what is left to cover, or None if counting shows it to be too dear."""
        links, left = self.problem.links, self.incumbent.budget
        if left is not None:
            left -= links.weight(branch.chosen)
        spent = links.total(branch.chosen)
        gap = self.incumbent.cost - spent
        usable = links.costs < gap
        usable[branch.tried] = False
        allowed = branch.allowed[usable[branch.allowed]]
        if not len(allowed):
            return None
        matrix, leaves = self.matrix[open_rows][:, allowed], self.is_leaf[open_rows]
        # Long costs may differ only in their last digits. Where just one total weight
        # is still possible, the price that every unit of weight has is taken out, so
        # that the bound sees those digits.
        fewest = (int(np.count_nonzero(leaves)) + 1) // 2
        rate = 0
        if gap >> COST_BITS:
            rate = int((links.costs[allowed] // links.weights[allowed]).min())
        if rate >> COST_BITS and gap <= rate * (fewest + 1):
            left = fewest if left is None else min(left, fewest)
        else:
            rate = 0
        if left is not None:
            further_links = (leaves.sum() - leaves @ matrix + 1) // 2
            fits = further_links <= left - links.weights[allowed]
            allowed, matrix = allowed[fits], matrix[:, fits]
        sizes = matrix @ np.ones(len(allowed))
        if gap <= rate * fewest or np.count_nonzero(sizes) < len(sizes):
            return None
        costs = links.costs[allowed]
        if rate:
            costs -= rate * links.weights[allowed].astype(costs.dtype)
        return Residual(allowed, matrix, sizes, costs, spent + rate * fewest, left)

    def _priced(
        self, branch: Branch, residual: Residual
    ) -> tuple[CostArray, FloatArray]:
        """Return each link's bound on the answers that hold it, and its amount."""
        allowed, matrix, _, costs, spent, budget = residual
        inherited = branch.inherited
        if inherited and inherited.row_count == len(self.rows):
            at = branch.allowed.searchsorted(allowed)
            return inherited.bounds[at], inherited.amounts[at]
        weights = self.problem.links.weights[allowed]
        shift = int(costs.max()).bit_length() - COST_BITS
        scaled = costs >> shift if shift > 0 else costs << -shift
        bounds, amounts = lagrangian_bounds(
            matrix, scaled.astype(float), weights, budget, self.clock
        )
        whole = bounds.astype(np.int64)
        if shift > 0:
            return spent + (whole.astype(object) << shift), amounts
        return spent - (-whole >> -shift).astype(costs.dtype), amounts
