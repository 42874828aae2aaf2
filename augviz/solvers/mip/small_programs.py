"""Gomory's cutting planes, which settle most small programs before HiGHS is set up.

A sum of rows, divided by any number and rounded up, holds for whole amounts. The
simplex method suggests the sums; the rows and the bound are then worked out in whole
numbers.
"""

import numpy as np

from augviz.model import Clock, FloatArray, IntArray, OutOfTime
from augviz.paper.cover import Cover
from augviz.solvers.cover import Constraint, CoveringProblem, dense_rows
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip.branch_and_cut import milp_cover
from augviz.solvers.simplex import Tableau, combined

MOST_ROWS = 160
MOST_CELLS = 400_000
MOST_ROUNDS = 12
# With these limits no sum reaches 2⁶³.
LARGEST_COST = 2**30
LARGEST_ENTRY = 2**8
PRICE_UNIT = 2**10
DIVISOR = 120  # multipliers are taken as the nearest fractions with this denominator


def small_milp_cover(
    problem: CoveringProblem, budget: int | None, clock: Clock
) -> Cover:
    """Return what `milp_cover` does, up to ties, and sooner if the problem is small."""
    try:
        settled = _by_cutting_planes(problem, problem.links.binding(budget), clock)
    except OutOfTime:
        settled = None
    return settled or milp_cover(problem, budget, clock)


def _by_cutting_planes(
    problem: CoveringProblem, budget: int | None, clock: Clock
) -> Cover | None:
    """Return a cover that is proved optimal, or None."""
    links, count = problem.links, len(problem.links)
    if not count or problem.copies > 1 or problem.conflicts:
        return None
    rows = problem.initial_constraints()
    most_rows = min(MOST_ROWS, MOST_CELLS // count)
    if len(rows) > most_rows or links.costs.max() > LARGEST_COST:
        return None
    costs = links.costs.astype(np.int64)
    tableau = Tableau(costs.astype(float))
    added = _with_needs(rows, count)
    if budget is not None:
        added = np.vstack([added, -np.append(links.weights, float(budget))])
    system = added[:0]
    for _ in range(MOST_ROUNDS):
        clock.check()
        system = np.concatenate([system, added])
        if not len(added) or len(system) > most_rows:
            return None
        if np.count_nonzero(abs(added) > LARGEST_ENTRY):
            return None
        tableau.add_rows(added[:, :-1], added[:, -1])
        if not tableau.solve(LARGEST_COST):
            return None
        if len(sums := tableau.fractional_sums()):
            added = _rounded(sums, system)
            continue
        taken = (tableau.amounts > 0.5).astype(float)
        if rows := problem.separate(taken):
            added = _with_needs(rows, count)
            continue
        incumbent = Incumbent(links, budget, 1, clock)
        incumbent.update(tuple(taken.nonzero()[0].tolist()))
        incumbent.raise_bound(_bound(tableau.prices, system, costs))
        return incumbent.cover("milp") if incumbent.is_proved else None
    return None


def _bound(prices: FloatArray, system: FloatArray, costs: IntArray) -> int:
    """Return the least whole cost that these prices allow."""
    prices = np.fmin(np.fmax(prices, 0), 4 * LARGEST_COST)
    earned = np.rint(prices * PRICE_UNIT).astype(np.int64) @ system.astype(np.int64)
    over = earned[:-1] - costs * PRICE_UNIT
    overpaid = sum(over[over > 0].tolist())
    return -((overpaid - int(earned[-1])) // PRICE_UNIT)


def _with_needs(rows: list[Constraint], link_count: int) -> FloatArray:
    """Return the matrix of some rows, with their needs as a last column."""
    matrix = dense_rows(rows, link_count + 1)
    matrix[:, -1] = [row.need for row in rows]
    return matrix


def _rounded(multipliers: FloatArray, system: FloatArray) -> FloatArray:
    """Return the distinct rows that the multipliers' fractional parts give."""
    parts = np.rint(multipliers * DIVISOR).astype(np.int64) % DIVISOR
    distinct = list({row.tobytes(): row for row in parts}.values())
    return np.ceil(combined(np.array(distinct, dtype=float), system) / DIVISOR)
