"""From a shortlist to all pairs: list each that could be in a better answer."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from augviz.candidates.all_pairs import PairCosts, closed_pairs, spanning_pairs
from augviz.model import Clock, OutOfTime, Status
from augviz.pipeline.column_generation import Certificate, certify, no_answer_cost
from augviz.pipeline.question import Question
from augviz.pipeline.reduced_costs import Cheapest, PairScan
from augviz.pipeline.traces import Trace, Unstarted, with_cover
from augviz.solvers.leaf_bound import edges_wanted

PRICED_NODES = 20_000  # a look at all pairs of a larger network takes too long
# The pairs that are listed before any answer is known, beyond one a node.
FIRST_PAIRS = 1_000
MOST_PAIRS = 400_000  # that are listed because they could be in a better answer

# A first answer will do once a better one could narrow the gap by only this share.
FIRST_GAP = Fraction(1, 6)

Solve = Callable[[Question, Clock], Trace]


class Execution(NamedTuple):
    # As it was asked, with any further pairs after its own candidates.
    question: Question
    trace: Trace


def among_all_pairs(question: Question, solve: Solve, clock: Clock) -> Execution:
    """Return the question with more pairs listed, and a trace that holds for all."""
    clock.begin("Pricing all pairs")
    costs = PairCosts(question.instance, clock)
    half = clock.part(clock.remaining() / 2)
    is_in_reach = len(question.instance.nodes) <= PRICED_NODES and not clock.expired()
    certificate = None
    if is_in_reach and question.is_joining:
        with suppress(OutOfTime):
            question = question.with_listed(spanning_pairs(replace(costs, clock=half)))
            return Execution(question, solve(question, clock))
    elif is_in_reach:
        certificate = certify(question, PairScan(costs, half), half)
    for_all = beyond_list = _leaves_bound(question, costs)
    if certificate:
        scan = PairScan(costs, clock)
        question, trace, beyond_list = _close_gap(question, certificate, scan, solve)
        for_all = max(for_all, certificate.bound())
    else:
        trace = solve(question, clock)
    return Execution(question, _bounded(question, trace, costs, beyond_list, for_all))


def _leaves_bound(question: Question, costs: PairCosts) -> int:
    """Each part that is short of edges needs a link, which serves at most two."""
    instance = question.instance
    ceiling = costs.ceiling if costs.rule == "distance" else 1
    cheapest = np.full(len(instance.nodes), ceiling)
    np.minimum.at(cheapest, instance.links.ends, costs.of(instance.links.ends)[:, None])
    if question.is_by_one:
        structure = question.structure
        class_of, needs = structure.node_of, (structure.degree == 1).astype(np.int64)
    else:
        class_of = np.arange(len(cheapest))
        degree = np.bincount(question.residual.edges.ravel(), minlength=len(cheapest))
        wanted = edges_wanted(len(cheapest), question.target, question.pairs)
        needs = np.maximum(0, wanted - degree)
    by_class = np.full(len(needs), costs.ceiling)
    np.minimum.at(by_class, class_of, cheapest)
    pins = instance.links.total(instance.pinned) // costs.factor
    return pins + (int(by_class @ needs) + 1) // 2


def _close_gap(
    question: Question, certificate: Certificate, scan: PairScan, solve: Solve
) -> tuple[Question, Trace, int]:
    """Solve with a few promising pairs, then with all that could do better.

    Also return a bound for the answers that hold a pair which is still not listed.
    """
    costs, clock = scan.costs, scan.clock
    hopeless = no_answer_cost(question, costs)
    question = question.with_listed(certificate.used)
    trace: Trace = Unstarted()
    to_beat, beyond_list = hopeless, certificate.bound()
    pins = question.instance.links.total(question.instance.pinned)
    first = _UntilClose(clock, certificate.bound() * costs.factor - pins)
    rounds = (FIRST_PAIRS + len(question.instance.nodes), first), (MOST_PAIRS, clock)
    with suppress(OutOfTime):
        for room, its_clock in rounds:
            is_open = trace.cover.status not in ("optimal", "infeasible")
            if beyond_list >= to_beat and not is_open:
                break
            found = within_gap(question, certificate, scan, to_beat, room)
            beyond_list = certificate.bound(found.floor)
            if len(found.pairs) or is_open:
                question = question.with_listed(found.pairs)
                trace = _better(question, solve(question, its_clock), trace)
            if trace.cover.status in ("optimal", "feasible"):
                chosen = trace.cover.chosen + question.instance.pinned
                to_beat = question.instance.links.total(chosen) // costs.factor
    if isinstance(trace, Unstarted):
        trace = solve(question, clock)
    return question, trace, beyond_list


class _UntilClose(Clock):
    """Ends a solve whose answer serves only to say which further pairs to list.

    Those are the pairs within the gap between its cost and the bound for all pairs.
    """

    def __init__(self, whole: Clock, for_all: int) -> None:
        super().__init__()
        self._outer, self._for_all, self._is_close = whole, for_all, False

    def remaining(self) -> float:
        return 0.0 if self._is_close else self._outer.remaining()

    def overdue(self) -> bool:
        return self._outer.overdue()

    def spend(self, steps: int) -> None:
        self._outer.spend(steps)

    def part(self, seconds: float) -> Clock:
        return self._outer.part(seconds)

    def begin(self, activity: str) -> None:
        self._outer.begin(activity)

    def report(self, best: int | None, lower_bound: int, scale: int) -> None:
        self._outer.report(best, max(0, self._for_all), scale)
        if best is not None:
            gap = best - self._for_all
            self._is_close = 0 < best - lower_bound <= FIRST_GAP * gap


def within_gap(
    question: Question,
    certificate: Certificate,
    scan: PairScan,
    to_beat: int,
    most: int,
) -> Cheapest:
    """Return unlisted pairs that could be in a cheaper answer, or that are overpaid."""
    below = max(0, certificate.slack(to_beat))
    return scan.cheapest(
        certificate.earnings, closed_pairs(question.instance), below, most
    )


def _better(question: Question, new: Trace, old: Trace) -> Trace:
    """A stopped solve may not have caught up with the one on the shorter list."""
    links, cover = question.instance.links, new.cover
    is_as_cheap = links.total(cover.chosen) <= links.total(old.cover.chosen)
    if not old.cover.chosen or (cover.chosen and is_as_cheap):
        return new
    return with_cover(
        old, replace(old.cover, status="feasible", lower_bound=cover.lower_bound)
    )


def _bounded(
    question: Question, trace: Trace, costs: PairCosts, beyond_list: int, for_all: int
) -> Trace:
    """Return the trace with what two further bounds say of all pairs.

    One holds for the answers with an unlisted pair, and one for all answers.
    """
    instance, cover = question.instance, trace.cover
    pins = instance.links.total(instance.pinned)
    hopeless = no_answer_cost(question, costs) * costs.factor
    listed = hopeless if cover.status == "infeasible" else cover.lower_bound + pins
    bound = max(for_all * costs.factor, min(listed, beyond_list * costs.factor))
    if bound >= hopeless:
        return with_cover(trace, replace(cover, status="infeasible"))
    status: Status = "unknown"
    if cover.status in ("optimal", "feasible"):
        cost = pins + instance.links.total(cover.chosen)
        status = "optimal" if bound >= cost else "feasible"
        bound = min(bound, cost)
    return with_cover(
        trace, replace(cover, status=status, lower_bound=max(0, bound - pins))
    )
