"""Branch and cut: a covering problem as an integer program with lazy rows.

The linear relaxation comes first: it finds most rows cheaply, is often whole already,
and its reduced costs rule out most links. `cutting_planes` then close most of the gap,
and as a rule all of it. What is left goes to `regions` if it falls apart, to
`strong_branching` for long rings or wide hubs, and to HiGHS's own search. That only
ever sees short whole numbers. Longer costs and weights are rounded down for it, which
keeps its bounds true; where that leaves a doubt, `branch_and_bound` settles it.
"""

import math
from contextlib import suppress
from copy import copy
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, FloatArray, OutOfTime
from augviz.paper.cover import Cover
from augviz.solvers.cover import CoveringProblem, amounts_of, row_matrix
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip.branch_and_bound import ExactRule, branch_and_bound
from augviz.solvers.mip.cutting_planes import tighten
from augviz.solvers.mip.formulation import TRUSTED_COST, Model, SolveState, in_digits
from augviz.solvers.mip.refinement import ExactRelaxation
from augviz.solvers.mip.regions import solve_regions
from augviz.solvers.mip.strong_branching import branch_strongly

# Of the answers that rounding hides from each other, HiGHS lists this many.
RUNNERS_UP = 3
# A better answer is looked for first if it might rule out this many links,
MANY_LINKS = 40_000
HOPED_GAIN = 3  # by making the gap this many times smaller


def milp_cover(problem: CoveringProblem, budget: int | None, clock: Clock) -> Cover:
    """Return the cheapest cover within the budget, or the best one found in time."""
    links = problem.links
    budget = links.binding(budget, problem.copies)
    live = np.ones(len(links), dtype=bool)
    if budget is not None:
        live = links.weights <= budget
    incumbent = Incumbent(links, budget, problem.copies, clock)
    incumbent.update(problem.known_cover())
    solve = SolveState(problem, incumbent, clock, live)
    with suppress(OutOfTime):
        _run_stages(solve)
    return incumbent.cover("milp", tuple(solve.rounds))


def _run_stages(solve: SolveState) -> None:
    problem, incumbent = solve.problem, solve.incumbent
    if solve.live.any():
        solve.rows = problem.initial_constraints()
        solve.live &= _spares_the_budget(solve)
    if not solve.live.any():
        if not problem.separate(np.zeros(len(solve.live))):
            incumbent.update(())
        incumbent.raise_bound(incumbent.cost)
        return
    _relax(solve)
    if solve.goes_on():
        tighten(solve)
    if solve.goes_on() and solve.tightening:
        solve_regions(solve, milp_cover)
    if solve.goes_on() and solve.tightening:
        branch_strongly(solve)
    if solve.goes_on():
        _branch_with_highs(solve)
    if solve.goes_on():
        _branch_exactly(solve)


def _spares_the_budget(solve: SolveState) -> BoolArray:
    """Return which links leave enough of the budget for the other leaves."""
    budget, leaves = solve.incumbent.budget, [row for row in solve.rows if row.leaf]
    if budget is None or not leaves:
        return solve.live
    served = row_matrix(leaves, len(solve.live)).sum(axis=0)
    further_links = (sum(row.need for row in leaves) - served + 1) // 2
    return solve.problem.links.weights + further_links <= budget


def _relax(solve: SolveState) -> None:
    """Solve the linear relaxation, round it, and rule out links by reduced cost."""
    model = Model(solve)
    program, duals = model.program(model.relaxed_costs), None
    with suppress(OutOfTime):
        while not solve.clock.expired():
            finished, values, value = program.solve_relaxed()
            if values is None:
                if finished:
                    solve.incumbent.raise_bound(solve.incumbent.cost)
                break
            duals, solve.amounts = program.duals(), model.amounts(values)
            # Among ties, further rows could go on for ever and raise the bound no more.
            if model.reaches(value, solve.incumbent.cost, duals):
                break
            block, needs = model.examine(values)
            if not needs:
                break
            model.add_rows(program, block, needs)
    solve.conclude(model, duals)
    if solve.goes_on() and duals is not None and solve.live.sum() > MANY_LINKS:
        _search_core(solve, model, duals)


def _search_core(solve: SolveState, model: Model, duals: FloatArray) -> None:
    """Look for a better answer among the links of least reduced cost, if it may pay."""
    incumbent = solve.incumbent
    bound = model.bound(duals, np.zeros_like(model.upper), model.upper)
    is_dear = bound.reduced > bound.slack(incumbent.cost) // HOPED_GAIN
    if (is_dear & solve.live[model.columns]).sum() <= MANY_LINKS:
        return
    order = np.argsort(bound.reduced, kind="stable")
    links = [*model.columns[order[: MANY_LINKS // 4]], *(incumbent.chosen or ())]
    live = amounts_of(links, len(solve.live)) > 0
    core = replace(solve, incumbent=copy(incumbent), live=live, rounds=[])
    # Its bound holds for no other links, and so is not told.
    core.incumbent.clock = solve.clock.part(np.inf)
    with suppress(OutOfTime):
        tighten(core)
    incumbent.update(core.incumbent.chosen)
    solve.conclude(model, duals)


def _branch_with_highs(solve: SolveState) -> None:
    """Solve in whole numbers, afresh whenever the solution misses a row.

    With rounded numbers, go on to the next best until one is clearly dearer.
    """
    model, problem, incumbent = Model(solve), solve.problem, solve.incumbent
    digits, unit = in_digits(problem.links.costs[model.columns], TRUSTED_COST)
    program = model.program(model.padded(digits).astype(float))
    program.require_whole(len(model.columns))
    # With so strong a relaxation these sub-solves take most of the time, for nothing.
    if model.is_extended:
        for heuristic in ("rins", "rens", "root_reduced_cost"):
            program.set_option(f"mip_heuristic_run_{heuristic}", False)
    excluded = 0
    while solve.goes_on():
        hint = None
        if incumbent.chosen is not None and not excluded:
            hint = amounts_of(incumbent.chosen, len(solve.live))[model.columns]
        finished, values, bound = program.solve_whole(hint)
        if values is None:
            if finished and hint is None:
                incumbent.raise_bound(incumbent.cost)
            return
        taken = np.rint(values[: len(model.columns)]).astype(np.int64)
        amounts = model.amounts(np.rint(values))
        # A solution that is whole only within the tolerance can cost a little more
        # than the optimum.
        bound = bound - 0.5 if finished else bound * 0.999999
        incumbent.raise_bound(unit * min(int(digits @ taken), math.ceil(bound)))
        block, needs = model.examine(np.rint(values))
        if needs:
            model.add_rows(program, block, needs)
            prices = float_costs(problem)
            repaired = greedy_cover(problem, solve.rows, prices, solve.clock, amounts)
            incumbent.update(repaired)
            continue
        if excluded == RUNNERS_UP or problem.copies > 1 or problem.separate(amounts):
            return
        # Any answer that holds all these links is no cheaper and no lighter.
        excluded += 1
        model.add_rows(program, csr_array(-taken[None]), [1 - int(taken.sum())])


def _branch_exactly(solve: SolveState) -> None:
    """Search with one more column, which counts the links.

    Long costs often share their leading digits, and then half a link too few hides all
    the other digits.
    """
    model = Model(solve, exact=True)
    system, count = model.constraints, len(model.columns)
    counting = np.append(model.padded(np.ones(count, dtype=np.int64)), -1)
    system.column_count += 1
    system.add(csr_array(np.outer([1, -1], counting)), [0, 0])
    upper = np.append(model.upper, count * solve.problem.copies)
    costs = np.append(model.costs, 0)
    relaxation = ExactRelaxation(costs, system, solve.clock)
    rule = ExactRule(relaxation, count, model.examine, solve.incumbent)
    branch_and_bound(rule, upper, solve.incumbent)
