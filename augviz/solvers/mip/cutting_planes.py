"""Cutting planes in passes: some rounds of cuts, then an answer to rule out links."""

from contextlib import suppress

import numpy as np
from scipy.sparse import csr_array

from augviz.model import IntArray, OutOfTime
from augviz.solvers.cover import row_matrix
from augviz.solvers.duality import LinearSystem
from augviz.solvers.mip.formulation import Model, SolveState, Tightening
from augviz.solvers.mip.zero_half import deepest_cuts

CUT_LINKS = 250  # with fewer links left, HiGHS's search is quicker than cutting planes,
CUT_EXTENDED_LINKS = 40  # unless there are this many,
CUT_FURTHER_COLUMNS = 12  # and the problem's own inequalities bring this many columns
PASS_ROUNDS = 6  # of cuts
LEAST_CUTS = 60  # a round adds up to this many, or one for every two links in use
# A pass is the last if the gap and all passes' gain are this many times its own gain.
STALLED = 12


def tighten(solve: SolveState) -> None:
    """Add the problem's own inequalities, then cutting planes while they pay."""
    incumbent, columns = solve.incumbent, np.flatnonzero(solve.live)
    if len(columns) < CUT_EXTENDED_LINKS:
        return
    known = LinearSystem(len(columns))
    solve.problem.add_valid_inequalities(known, columns)
    further = known.column_count - len(columns)
    if len(columns) < CUT_LINKS and further < CUT_FURTHER_COLUMNS:
        return
    _add_odd_leaves(solve, known, columns)
    solve.tightening = Tightening(columns, known, len(known.needs))
    rng, first = np.random.default_rng(0), incumbent.lower_bound
    while solve.goes_on():
        before = incumbent.lower_bound
        _make_pass(solve, solve.tightening, rng)
        gain, gap = incumbent.lower_bound - before, incumbent.cost - before
        if gain * STALLED <= min(gap, incumbent.lower_bound - first):
            return


def _add_odd_leaves(solve: SolveState, known: LinearSystem, columns: IntArray) -> None:
    """Add half the sum of all leaves' rows.

    It decides where costs are nearly equal, but is too long to rank well.
    """
    leaves = [row for row in solve.rows if row.leaf]
    link_ends = sum(row.need for row in leaves)
    if link_ends % 2:
        at_leaves = row_matrix(leaves, len(solve.live)).sum(axis=0)[columns]
        known.add(csr_array((at_leaves[None, :] + 1) // 2), [(link_ends + 1) // 2])


def _make_pass(
    solve: SolveState, tightening: Tightening, rng: np.random.Generator
) -> None:
    """Make some rounds of cuts, and keep those that the last solution rests on."""
    model = Model(solve)
    program, constraints = model.sifted_program(), model.constraints
    duals, cuts = None, list(model.cut_rows)
    with suppress(OutOfTime):
        for rounds_left in reversed(range(PASS_ROUNDS + 1)):
            if not model.solve(program):
                break
            amounts = model.amounts(program.values)
            duals, solve.amounts = program.duals, amounts
            if not rounds_left or not (amounts % 1).any():
                break
            most = max(LEAST_CUTS, int(np.count_nonzero(amounts)) // 2)
            block, needs, *_ = deepest_cuts(
                constraints, program.values, model.upper, most, rng, solve.clock
            )
            cuts += range(len(constraints.needs), len(constraints.needs) + len(needs))
            program.drop_roomy_rows()
            program.add_rows(block, needs)
    solve.conclude(model, duals)
    if solve.goes_on():
        tightening.keep(model, np.array(cuts, dtype=np.int64), program.values)
