"""Following a plan, and reading the result from its trace."""

import time
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, assert_never

import numpy as np

from augviz.candidates import is_shortlist
from augviz.candidates.all_pairs import is_estimated
from augviz.model import (
    Clock,
    Instance,
    Link,
    OutOfTime,
    Result,
    WeakPair,
    counted,
    joined,
)
from augviz.model.clock import ROUTE
from augviz.paper.cover import Cover
from augviz.pipeline.all_pairs import Execution, among_all_pairs
from augviz.pipeline.any_graph import add_weak_cuts, branch_on_forest, join_components
from augviz.pipeline.by_one import cover_directly, cover_through_kernel
from augviz.pipeline.plans import Plan, plan
from augviz.pipeline.question import Question
from augviz.pipeline.safety_net import (
    better_of,
    counting_bound,
    is_needed_first,
    quick_trace,
)
from augviz.pipeline.traces import (
    AlreadyMet,
    DirectTrace,
    PairingTrace,
    TooManyLeaves,
    Trace,
    Unstarted,
)


class Optimum(NamedTuple):
    result: Result
    chosen: tuple[int, ...]
    # Whose rows those are; it may list more pairs than the one asked.
    question: Question


def execute(
    question: Question, planned: Plan, clock: Clock, watch: bool = False
) -> Execution:
    """Return the record of a route.

    With `watch` it holds more detail, and the same answer.
    """
    is_early = is_needed_first(question, planned, clock)
    quick = None
    if is_early:
        start = time.monotonic()
        quick = quick_trace(question, clock)
        if quick:
            # Checking an answer can take as long as finding this one did.
            clock = clock.leaving(time.monotonic() - start)

    def solve(listed: Question, its_clock: Clock = clock) -> Trace:
        route = partial(_follow, listed, planned, its_clock, watch)
        try:
            if not quick:
                return route()
            clock.check()  # on a large instance even a route's first steps are slow
            return clock.within(route, ROUTE)
        except OutOfTime:
            return Unstarted()

    by_counting = planned.route in ("none", "met", "leaves", "pairing")
    is_priced = not by_counting and is_shortlist(question.instance)
    bound = counting_bound(question) if is_early and not is_priced else 0
    if is_priced:
        question, trace = among_all_pairs(question, solve, clock)
    else:
        trace = solve(question)
    if planned.route == "none" or trace.cover.status in ("optimal", "infeasible"):
        return Execution(question, trace)
    if not is_early and not is_priced:
        bound = counting_bound(question)
    if not is_early and trace.cover.status == "unknown":
        quick = quick_trace(question, clock)
    return Execution(question, better_of(question, trace, quick, bound))


def optimum(question: Question, clock: Clock) -> Optimum:
    """Return the cheapest answer whatever the cost limit.

    For a side question, so with no reasons.
    """
    question, trace = execute(question, plan(question, "auto"), clock)
    return Optimum(*outcome(question, trace.cover), question)


def outcome(question: Question, cover: Cover) -> tuple[Result, tuple[int, ...]]:
    """Return a cover with the pinned links, as a result and as rows.

    The cost limit is not applied.
    """
    given, links = question.instance, question.instance.links
    if cover.status == "infeasible" or not links.fits(given.pinned, given.p):
        return no_answer(given), ()
    least = cover.lower_bound + links.total(given.pinned)
    lower_bound = links.unscaled(least)
    if cover.status == "unknown":
        return _result(given, status="unknown", lower_bound=lower_bound), ()
    chosen = tuple(sorted([*given.pinned, *cover.chosen]))
    total = links.total(chosen)
    result = _result(
        given,
        status="optimal" if total == least else "feasible",
        cost=links.unscaled(total),
        lower_bound=lower_bound,
        links=links_of(given, chosen),
    )
    return _with_weak_pairs(result, question), chosen


def no_answer(given: Instance) -> Result:
    return _result(given, status="infeasible")


def _result(given: Instance, **found: Any) -> Result:
    among = given.links.among
    return Result(k=given.k, p=given.p, notes=given.notes, among=among, **found)


def _with_weak_pairs(result: Result, question: Question) -> Result:
    if not question.is_partial:
        return result
    nodes, labels = question.instance.nodes, question.instance.labels
    pairs = sorted((*sorted(pair[:2]), pair.paths) for pair in question.pairs or ())
    weak, examples = [], []
    for one, other, paths in pairs:
        if paths < question.target:
            weak.append(WeakPair(nodes[one], nodes[other], paths))
            examples.append(f"{labels[one]}–{labels[other]} ({counted(paths, 'path')})")
    note = "The candidates cannot reach the target everywhere."
    note += f" Still weak: {joined(examples)}."
    return replace(result, weak=tuple(weak), notes=(*result.notes, note))


def links_of(instance: Instance, rows: tuple[int, ...]) -> tuple[Link, ...]:
    """Return rows of the candidates in the user's own node ids."""
    links, nodes = instance.links, instance.nodes
    ends = links.ends.take(np.array(rows, dtype=np.int64), axis=0)
    found = zip(rows, ends.tolist(), is_estimated(instance, ends).tolist(), strict=True)
    return tuple(
        Link(nodes[u], nodes[v], links.cost(row), links.weights.item(row), estimated)
        for row, (u, v), estimated in found
    )


def _follow(question: Question, planned: Plan, clock: Clock, watch: bool) -> Trace:
    instance = question.residual
    match planned.route:
        case "none":
            return Unstarted()
        case "met":
            return AlreadyMet()
        case "leaves":
            return TooManyLeaves(question.structure)
        case "kernel":
            return cover_through_kernel(
                instance, question.structure, planned.solver, clock, watch
            )
        case "direct":
            cover = cover_directly(instance, question.structure, planned.solver, clock)
            return DirectTrace(question.structure, planned.reason, cover)
        case "pairing":
            fewest = question.fewest or ()
            # A hub can need more links than the leaves do.
            if not instance.links.fits(fewest, instance.p):
                return PairingTrace(
                    question.structure, Cover("infeasible", (), 0, "greedy")
                )
            cost = instance.links.total(fewest)
            return PairingTrace(
                question.structure, Cover("optimal", fewest, cost, "greedy")
            )
        case "forest":
            return branch_on_forest(instance, clock)
        case "join":
            return join_components(instance, planned.solver, clock)
        case "cuts":
            return add_weak_cuts(question, planned.solver, clock)
        case _:
            assert_never(planned.route)
