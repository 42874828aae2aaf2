"""Lower bounds on a cover from Lagrange multipliers, *prices*, on cuts and the budget.

Any prices give a true bound, so they may be chosen in floats: they are the duals of the
linear program. The bound is then summed in whole numbers below 2⁵³, without rounding.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from augviz.model import Clock, FloatArray, IntArray, OutOfTime
from augviz.solvers.mip.highs import Program
from augviz.solvers.simplex import Tableau

COST_BITS = 30
HIGHEST_PRICE = 2.0 ** (COST_BITS + 2)
PIVOTED_ROWS = 80
PIVOTED_CELLS = 100_000


class Priced(NamedTuple):
    bounds: FloatArray  # for each link, on the covers that hold it
    amounts: FloatArray  # of the links, in the linear program


def lagrangian_bounds(
    matrix: Any, costs: FloatArray, weights: IntArray, budget: int | None, clock: Clock
) -> Priced:
    """Each row of a 0/1 matrix, dense or sparse, needs one link.

    Costs are whole, and below 2^COST_BITS.
    """
    rows, needs = matrix, np.ones(matrix.shape[0])
    is_dense = isinstance(matrix, np.ndarray)
    if budget is not None:
        unit = float(weights.max())
        spending = weights[None] / -unit
        rows = np.vstack([spending, rows]) if is_dense else vstack([spending, rows])
        needs = np.append(-budget / unit, needs)
    if is_dense and len(matrix) <= PIVOTED_ROWS and matrix.size <= PIVOTED_CELLS:
        tableau = Tableau(costs)
        tableau.add_rows(rows, needs)
        tableau.solve(HIGHEST_PRICE)
        duals, amounts = tableau.prices, tableau.amounts
    else:
        duals, amounts = _by_highs(csr_array(rows), needs, costs, clock)
    duals = np.fmax(duals, 0)
    prices = np.rint(np.fmin(duals[-matrix.shape[0] :], HIGHEST_PRICE))
    bound, reduced = np.add.reduce(prices), costs - prices @ matrix
    if budget is not None:
        total = budget + weights.sum(dtype=float) + 1
        rate = np.rint(min(duals[0] / unit, HIGHEST_PRICE, 2.0**50 // total))
        bound, reduced = bound - rate * budget, reduced + rate * weights
    bound += np.add.reduce(np.minimum(reduced, 0))
    return Priced(bound + np.maximum(reduced, 0), amounts)


def _by_highs(
    rows: csr_array, needs: FloatArray, costs: FloatArray, clock: Clock
) -> tuple[FloatArray, FloatArray]:
    """Return the duals and the amounts. A dear last column lets every row be met."""
    unit = 2.0 ** (COST_BITS - 16)
    program = Program(costs / unit, np.ones(len(costs)), clock)
    program.add_rows(rows, needs)
    dear = np.array([len(needs) * HIGHEST_PRICE / unit])
    program.add_columns(dear, np.ones(1), csr_array(needs[:, None].clip(0)))
    if (values := program.solve_relaxed().values) is None:
        raise OutOfTime
    return program.duals() * unit, values[:-1]
