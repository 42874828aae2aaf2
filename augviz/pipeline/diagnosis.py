"""Why a question has no answer, and which limits or marks would have to give.

Advice is tried before it is given.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from augviz.graph import DeficientCut, contracted
from augviz.model import Clock, Cost, InputError, LinkTable, OutOfTime, Result
from augviz.pipeline.execution import optimum
from augviz.pipeline.question import Question
from augviz.pipeline.reach import unfillable_cut
from augviz.pipeline.traces import ContractionTrace, StructureTrace, Trace
from augviz.solvers import uncovered_spans

QUICK_CANDIDATES = 3_000  # with up to this many, further solves look for the advice
QUICK_SECONDS = 10
SINGLY_TRIED_MARKS = 12


@dataclass(frozen=True)
class Limits:
    """What an answer needs of the budget and of the cost limit."""

    least_budget: int | None = None  # None where that is not known
    # The optimum once the budget suffices, if that is above the limit.
    least_cost: Cost | None = None
    # Where the limit would have to rise: the least budget under which it need not, with
    # the optimum then.
    budget_alone: tuple[int, Cost] | None = None
    no_budget_helps: bool = False  # it is known that there is none


@dataclass(frozen=True)
class Obstacle:
    # A cut that the candidates cannot fill; more link ends are needed than 2p; p is too
    # small; all answers are too dear; time ran out before the cause was found.
    kind: Literal["cut", "leaves", "budget", "cost", "unknown"]
    cut: DeficientCut | None = None
    ends_needed: int = 0
    limits: Limits = Limits()
    # Pinned or banned links whose marks alone stand in the way.
    blamed: tuple[int, ...] = ()


def diagnose(
    question: Question, trace: Trace, best: Result, clock: Clock
) -> Obstacle | None:
    """Return what rules every answer out, or None if nothing is known to.

    `best` takes no heed of the cost limit.
    """
    limit = question.instance.max_cost
    if best.status != "infeasible":
        if limit is None or (best.lower_bound or 0) <= limit:
            return None
        least_cost = best.cost if best.status == "optimal" else None
        return Obstacle("cost", limits=Limits(least_cost=least_cost))
    try:
        if cut := _unfillable_cut(question, clock):
            return Obstacle("cut", cut)
    except OutOfTime:
        return Obstacle("unknown")
    needed = _ends_needed(question, trace)
    if needed > 2 * (question.residual.p or 0):
        return Obstacle("leaves", ends_needed=needed)
    return Obstacle("budget", ends_needed=needed)


def with_advice(question: Question, obstacle: Obstacle, clock: Clock) -> Obstacle:
    """Return the obstacle with what a few quick solves find out about mending it."""
    links = question.instance.links
    if len(links) > QUICK_CANDIDATES and links.among != "all":
        return obstacle
    quick = clock.part(QUICK_SECONDS)
    if obstacle.kind in ("leaves", "budget"):
        obstacle = replace(obstacle, limits=needed_limits(question, quick))
    elif obstacle.kind == "cost":
        limits = _with_budget_alone(question, obstacle.limits, quick)
        obstacle = replace(obstacle, limits=limits)
    return replace(obstacle, blamed=blamed_marks(question, quick))


def _by_weight(question: Question, clock: Clock) -> Question:
    """Return the question for the least budget. Raises `OutOfTime`."""
    instance, links = question.instance, question.instance.links
    weights = LinkTable(links.ends, links.weights, links.weights, among=links.among)
    rule = replace(instance.candidate_rule, pairs="auto", cost="unit")
    counted = replace(instance, candidates=weights, candidate_rule=rule, p=None)
    has_marks = instance.pinned or instance.banned
    if links.among == "all" and question.is_by_one and not has_marks:
        return Question.of(replace(counted, candidates=None), clock)
    return replace(question, instance=counted)


def needed_limits(question: Question, clock: Clock) -> Limits:
    """Return nothing if no budget helps, or time runs out."""
    instance = question.instance
    try:
        lightest = optimum(_by_weight(question, clock), clock).result
    except OutOfTime:
        return Limits()
    if lightest.status != "optimal":
        return Limits()
    least_budget = int(lightest.cost or 0)
    if instance.max_cost is None:
        return Limits(least_budget)
    budget = None if instance.p is None else max(instance.p, least_budget)
    cheapest = optimum(question.varied(p=budget), clock).result
    if cheapest.status != "optimal" or cheapest.cost is None:
        return Limits()
    if cheapest.cost > instance.max_cost:
        limits = Limits(least_budget, cheapest.cost)
        return _with_budget_alone(question.varied(p=budget), limits, clock)
    return Limits(least_budget)


def _with_budget_alone(question: Question, limits: Limits, clock: Clock) -> Limits:
    """Bisect for the least budget at which a too dear optimum meets the cost limit.

    If time runs out, the budget found so far works, but may not be the least.
    """
    too_small, limit = question.instance.p, question.instance.max_cost or 0
    if too_small is None:
        return limits
    budget: int | None = None
    while budget is None or budget > too_small:
        best = optimum(question.varied(p=budget), clock).result
        if best.cost is not None and best.cost <= limit:
            enough = sum(link.weight for link in best.links)
            limits = replace(limits, budget_alone=(enough, best.cost))
        elif best.status not in ("optimal", "infeasible"):
            break
        elif budget is None:
            return replace(limits, no_budget_helps=True)
        else:
            too_small = budget
        budget = (too_small + enough) // 2
    return limits


def blamed_marks(question: Question, clock: Clock) -> tuple[int, ...]:
    """Return pinned or banned links whose release gives an answer.

    Time allowing, none of them could stay as it is.

    Where any one of several would do, it is the one that leaves the cheapest answer.
    """
    instance = question.instance

    def cost_without(released: list[int]) -> Cost | None:
        with suppress(OutOfTime, InputError):
            clock.check()
            pinned = tuple(row for row in instance.pinned if row not in released)
            banned = tuple(row for row in instance.banned if row not in released)
            lifted = Question.of(replace(instance, pinned=pinned, banned=banned), clock)
            cost = optimum(lifted, clock).result.cost
            if instance.max_cost is None or (cost or 0) <= instance.max_cost:
                return cost
        return None

    marked = instance.banned + instance.pinned
    singles = {}
    if len(marked) <= SINGLY_TRIED_MARKS:
        singles = {row: cost_without([row]) for row in marked}
    working = sorted((cost, row) for row, cost in singles.items() if cost is not None)
    if working:
        return (working[0][1],)
    trials = dict.fromkeys([instance.banned, instance.pinned, marked])
    blamed = next(
        (
            list(some)
            for some in trials
            if some and cost_without(list(some)) is not None
        ),
        [],
    )
    for row in sorted(blamed, key=lambda row: -instance.links.costs[row]):
        fewer = [other for other in blamed if other != row]
        if fewer and cost_without(fewer) is not None:
            blamed = fewer
    return tuple(blamed)


def _unfillable_cut(question: Question, clock: Clock) -> DeficientCut | None:
    instance = question.residual
    if not question.is_by_one or question.by_node:
        return unfillable_cut(instance, question.target, question.pairs, clock)
    structure = question.structure
    ends = structure.place_ends(instance.links.ends)
    for start, stop in uncovered_spans(structure, ends):
        side = np.flatnonzero((start <= structure.node_of) & (structure.node_of < stop))
        return DeficientCut(tuple(side.tolist()), question.target).smaller(
            len(instance.nodes)
        )
    return None


def _ends_needed(question: Question, trace: Trace) -> int:
    """Return the link ends that the leaves, or classes short of edges, need in all."""
    if isinstance(trace, StructureTrace):
        return len(trace.structure.leaves)
    is_countable = not question.by_node and not question.is_partial
    if not isinstance(trace, ContractionTrace) or not is_countable:
        return 0
    between = contracted(question.residual.edges, trace.class_of)
    degree = np.bincount(between.ravel(), minlength=int(trace.class_of.max()) + 1)
    if question.instance.terminal_numbers is not None:
        degree = degree[np.unique(trace.class_of[question.instance.terminal_numbers])]
    return int(np.maximum(0, question.target - degree).sum())
