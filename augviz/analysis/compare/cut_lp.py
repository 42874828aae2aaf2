"""The plain cut LP: the links in fractions, so that every cut holds enough of them.

It has a row for each cut and, where they apply, for the budget and the parallel links.
No row is rounded or strengthened, as the solvers' are, so the value is the textbook's.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from augviz.candidates import fully_listed, offer_size
from augviz.graph import groups, pair_keys, simple_edges
from augviz.model import Clock, Cost, FloatArray, InputError, OutOfTime
from augviz.model.costs import exact
from augviz.pipeline import Question
from augviz.pipeline.any_graph import contracted_problem
from augviz.solvers import GraphCuts
from augviz.solvers.cover import Constraint, row_matrix
from augviz.solvers.mip.highs import Program

MOST_CANDIDATES = 500_000
# HiGHS sees the value as about this, and no cost above the square of it.
SEEN_VALUE = 10**4
MOST_DENOMINATOR = 10**6  # of a link's amount


def cut_lp_value(question: Question, clock: Clock) -> Cost | None:
    """Return the least cost, or None if not even fractions are an answer.

    Raises `OutOfTime`, or `InputError` if there are too many candidates.
    """
    if offer_size(question.instance) > MOST_CANDIDATES:
        raise InputError(f"It takes up to {MOST_CANDIDATES:,} candidates.")
    given = fully_listed(question.instance)
    question, table = replace(question, instance=given), given.links
    if not table.fits(given.pinned, given.p):
        return None
    units: Fraction | None = Fraction(0)
    if not question.is_met:
        units = _least(_problem(question, clock), question.residual.p, clock)
    if units is None:
        return None
    return exact((units + table.total(given.pinned)) / table.scale)


def _problem(question: Question, clock: Clock) -> GraphCuts:
    """The solvers' problem lacks the links that the loss of nodes makes needless."""
    if not question.by_node:
        return contracted_problem(question, clock)[2]
    rest = question.residual
    keys = pair_keys(rest.links.ends)
    rows = question.offered[~np.isin(keys[question.offered], pair_keys(rest.edges))]
    bundles = groups(np.unique(keys[rows], return_inverse=True)[1])
    return GraphCuts(
        node_count=len(rest.nodes),
        edges=simple_edges(rest.edges),
        links=rest.links.take(rows),
        target=question.target,
        clock=clock,
        by_node=True,
        conflicts=[bundle for bundle in bundles if len(bundle) > 1],
        pairs=question.pairs,
    )


def _least(problem: GraphCuts, budget: int | None, clock: Clock) -> Fraction | None:
    """Costs may lie too far apart for floats, so they are scaled to the value."""
    costs, count = problem.links.costs.tolist(), len(problem.links)
    if not count:
        return None if problem.separate(np.zeros(0)) else Fraction(0)
    program = Program(np.zeros(count), np.full(count, float(problem.copies)), clock)
    _add(program, problem.initial_constraints())
    bundles = row_matrix(list(map(Constraint, problem.conflicts)), count)
    program.add_rows(bundles.astype(float), 0, 1)
    if budget is not None:
        program.add_rows(csr_array(problem.links.weights[None]), 0, budget)
    scale = max(1, *costs)
    while True:
        seen = [min(cost, SEEN_VALUE * scale) * SEEN_VALUE / scale for cost in costs]
        program.set_costs(np.array(seen))
        if (amounts := _solution(program, problem, clock)) is None:
            return None
        value = Fraction(0)
        for link in np.flatnonzero(amounts).tolist():
            amount = Fraction(amounts[link]).limit_denominator(MOST_DENOMINATOR)
            value += amount * costs[link]
        if 2 * value >= scale or scale == 1:
            return value
        scale = max(1, int(value))


def _solution(program: Program, problem: GraphCuts, clock: Clock) -> FloatArray | None:
    while True:
        clock.check()
        outcome = program.solve_relaxed()
        if not outcome.finished:
            raise OutOfTime
        if outcome.values is None or not (rows := problem.separate(outcome.values)):
            return outcome.values
        _add(program, rows)


def _add(program: Program, rows: list[Constraint]) -> None:
    needs = [row.need for row in rows]
    program.add_rows(row_matrix(rows, program.column_count), needs)
