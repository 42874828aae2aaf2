"""Reliability branching (Achterberg, Koch and Martin), with cuts at each branch.

HiGHS's own search must start afresh for each new row, and on rings it does not find the
few columns that decide.
"""

from dataclasses import dataclass, field

import numpy as np

from augviz.model import FloatArray, IntArray
from augviz.solvers.mip.branch_and_bound import WHOLE, Child, branch_and_bound, halves
from augviz.solvers.mip.formulation import (
    TRUSTED_COST,
    TRUSTED_WEIGHT,
    Model,
    SolveState,
)
from augviz.solvers.mip.sifted_program import SiftedProgram
from augviz.solvers.mip.zero_half import deepest_cuts

# Then HiGHS's search takes over, with its other cuts and heuristics.
MOST_BRANCHES = 2_000
TRIED_COLUMNS = 6  # at each branch, of those that promise most
RELIABLE = 2  # a column's rises are estimated once it has been tried this often
CUTS = 30  # at each branch,
MOST_ENTRIES = 5_000_000  # until the rows have this many entries
ROUNDING_PERIOD = 10  # in branches


def branch_strongly(solve: SolveState) -> None:
    """Search, if the model is extended and its numbers are short.

    May leave a gap, and may raise `OutOfTime`.
    """
    model, incumbent = Model(solve), solve.incumbent
    links = solve.problem.links.take(model.columns)
    is_heavy = incumbent.budget is not None and links.weights.max() > TRUSTED_WEIGHT
    if model.is_extended and not is_heavy and links.costs.max() <= TRUSTED_COST:
        rule = _StrongRule(solve, model, model.sifted_program())
        branch_and_bound(rule, model.upper, incumbent, MOST_BRANCHES)


@dataclass
class _StrongRule:
    solve: SolveState
    model: Model
    program: SiftedProgram
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    # For each column tried, the value's rises for a whole step down and for one up.
    rises: dict[int, list[FloatArray]] = field(default_factory=dict)
    done: int = 0

    def __call__(self, lower: IntArray, upper: IntArray) -> tuple[int, list[Child]]:
        solve, model, program = self.solve, self.model, self.program
        self.done += 1
        program.set_bounds(lower, upper)
        bound = 0
        for is_cut in (False, True):
            if not model.solve(program):
                return solve.incumbent.cost, []
            bound = max(bound, model.bound(program.duals, lower, upper).least)
            solve.amounts = model.amounts(program.values)
            if bound >= solve.incumbent.cost or not (solve.amounts % 1).any():
                return bound, []
            program.drop_roomy_rows()
            if is_cut or model.constraints.matrix.nnz > MOST_ENTRIES:
                break
            system, values = model.constraints, program.values
            cuts = deepest_cuts(
                system, values, model.upper, CUTS, self.rng, solve.clock
            )
            program.add_rows(cuts.matrix, cuts.needs)
        column, rises = self._choose(lower, upper)
        if self.done % ROUNDING_PERIOD == 0:
            solve.round(solve.amounts)
        sides = halves(column, program.values[column], lower, upper)
        return bound, [
            Child((side,), program.value + rise)
            for side, rise in zip(sides, rises, strict=True)
        ]

    def _choose(self, lower: IntArray, upper: IntArray) -> tuple[int, FloatArray]:
        """Return the column whose two branches raise the value most, and the rises."""
        program, costs = self.program, self.model.relaxed_costs
        values, rises = program.values, self.rises
        steps = np.column_stack([values % 1, -values % 1])
        doubt = steps.min(axis=1)
        fractional = np.flatnonzero(doubt > WHOLE / 2)
        promise = (doubt * (costs + costs[values > WHOLE].mean()))[fractional]
        ranked = fractional[np.argsort(-promise, kind="stable")].tolist()
        unreliable = [at for at in ranked if len(rises.get(at, ())) < RELIABLE]
        for column in unreliable[:TRIED_COLUMNS]:
            sides = halves(column, values[column], lower, upper)
            tried = np.array([program.value_with(*side) for side in sides])
            rise = np.clip(tried - program.value, 0, costs.max())
            rises.setdefault(column, []).append(rise / steps[column])
        known = [column for column in ranked if column in rises]
        expected = {at: np.mean(rises[at], axis=0) * steps[at] for at in known}
        best = max(known, key=lambda column: (expected[column] + WHOLE).prod())
        return best, expected[best]
