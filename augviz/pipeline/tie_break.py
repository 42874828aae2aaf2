"""Where all links cost the same, many answers tie, and a short one is handed in.

That is the paper's problem once more, with length as the cost and the fewest links as
the budget. The effort is bounded by work, so every machine gives the same links.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from augviz.candidates import cost_rule, has_positions, is_shortlist
from augviz.candidates.all_pairs import PairCosts, by_length, closed_pairs
from augviz.graph import components, pair_keys
from augviz.model import Clock, IntArray, OutOfTime
from augviz.model.clock import Allowance
from augviz.paper.cover import Cover
from augviz.pipeline.execution import execute, links_of, outcome
from augviz.pipeline.plans import Plan, plan
from augviz.pipeline.question import Question
from augviz.pipeline.records import Run
from augviz.pipeline.short_pairs import MOST_LEAVES, short_pairs
from augviz.pipeline.traces import CutsTrace, DirectTrace, Trace
from augviz.pipeline.trades import BARRED, TwoOpt

SOLVED_CANDIDATES = 50_000
SOLVED_LINKS = 40
PRICED_NODES = 1_500  # up to here the second solve is among all pairs
SOLVER_STEPS = 8_000
# On a longer circuit the shortest answer is far harder to find than the fewest links.
LONGEST_RING = 20
SEARCHED_EDGES = 700_000_000  # that all searches for hops may look at together
MOST_CHECKS = 300  # of trades,
CHECKED_EDGES = 1_500_000  # and the edges that they may look at together
BY_TRADES = Plan(
    "direct",
    "Finding the very shortest links is slow here, so it only improves a first answer.",
)


def shortened(run: Run, engine: str, clock: Clock, watch: bool) -> Run:
    """Return an optimal run with short links, if only their number counts."""
    if not _only_the_number_counts(run):
        return run
    clock.begin("Looking for short links")
    with suppress(OutOfTime):
        paired = _with_short_pairs(run, clock)
        if not _can_measure(run, len(run.given.nodes)):
            return paired or run
        run = paired or _with_trades(run, clock)
        # Of a large question, the length of every candidate only serves the story.
        if watch or _is_small(run):
            second = _second_run(run, engine, clock)
            run = _with_links(run, _same_pairs(run.question, second), second.chosen)
            # Between pieces, the hops that steer the search are made up.
            if has_positions(run.given) or _is_connected(run):
                run = replace(run, by_length=second)
    return run


def _only_the_number_counts(run: Run) -> bool:
    instance = run.given
    if len(run.chosen) == len(instance.pinned):
        return False
    if len(set(map(instance.links.costs.item, run.trace.cover.chosen))) > 1:
        return False
    offered = run.question.offered
    costs = instance.links.costs[offered]
    if not costs[0] or np.count_nonzero(costs != costs[0]):
        return False
    if is_shortlist(instance) and cost_rule(instance) != "unit":
        return False  # the pairs that are not listed may cost more
    return instance.p is None or not np.ptp(instance.links.weights[offered])


def _is_connected(run: Run) -> bool:
    return components(len(run.given.nodes), run.given.edges)[0] == 1


def _can_measure(run: Run, sources: int) -> bool:
    size = len(run.given.nodes) + 2 * len(run.given.edges)
    return has_positions(run.given) or sources * size <= SEARCHED_EDGES


def _is_small(run: Run) -> bool:
    question, given = run.question, run.given
    if len(given.links) > SOLVED_CANDIDATES:
        return False
    if not _pairs_leaves(run):
        return not is_shortlist(given) or len(run.chosen) <= SOLVED_LINKS
    longest = question.structure.circuit_length.max()
    has_long_ring = not question.by_node and longest > LONGEST_RING
    return len(run.chosen) <= SOLVED_LINKS and not has_long_ring


def _pairs_leaves(run: Run) -> bool:
    """Return whether any pair may be linked, and a link for two leaves is enough."""
    if not run.question.is_by_one or run.given.links.among != "all":
        return False
    return len(run.trace.cover.chosen) == (len(run.question.structure.leaves) + 1) // 2


def _with_short_pairs(run: Run, clock: Clock) -> Run | None:
    """Return the run with near leaves paired, if that gives an answer."""
    if not _pairs_leaves(run):
        return None
    question = run.question
    leaves = len(question.structure.leaves)
    if leaves > MOST_LEAVES or not _can_measure(run, leaves):
        return None
    lengths = PairCosts(by_length(run.given), clock)
    pairs = short_pairs(question.structure, lengths, clock)
    return None if pairs is None else _with_pairs(run, pairs)


def _with_pairs(run: Run, pairs: IntArray) -> Run | None:
    """Return the run with these links beside the pins, if they are an answer."""
    question = run.question.with_listed(pairs)
    rows = _offered_rows(question, pairs)
    if rows is None:
        return None
    chosen = tuple(sorted([*run.given.pinned, *rows]))
    return None if question.fault(chosen) else _with_links(run, question, chosen)


def _with_trades(run: Run, clock: Clock) -> Run:
    """Return the run after its links have traded ends, under any other question."""
    question, given = run.question, run.given
    nodes = given.links.ends[list(run.trace.cover.chosen)].ravel()
    if len(nodes) > MOST_LEAVES:
        return run
    table = PairCosts(by_length(given), clock).between(nodes, nodes).astype(np.int32)
    keys = pair_keys(np.stack(np.meshgrid(nodes, nodes), axis=-1).reshape(-1, 2))
    is_offered = np.isin(keys, pair_keys(given.links.ends[question.offered]))
    if is_shortlist(given):
        is_offered |= ~np.isin(keys, pair_keys(closed_pairs(given)))
    table[~is_offered.reshape(table.shape) | (nodes == nodes[:, None])] = BARRED

    def is_answer(links: IntArray) -> bool:
        return _with_pairs(run, nodes[links]) is not None

    size = len(given.edges) + len(nodes) + len(given.links) // 20
    checks = min(MOST_CHECKS, CHECKED_EDGES // (size * run.target))
    first = np.arange(len(nodes)).reshape(-1, 2)
    links = TwoOpt(table, first, is_answer, checks, clock).shortest()
    return _with_pairs(run, nodes[links]) or run


def _offered_rows(question: Question, pairs: IntArray) -> tuple[int, ...] | None:
    """Return a candidate for each pair, or None if there are too few."""
    instance, offered = question.instance, question.offered
    keys, wanted = pair_keys(instance.links.ends[offered]), pair_keys(pairs)
    is_wanted = np.isin(keys, wanted)
    rows_of = defaultdict(list)
    for key, row in zip(keys[is_wanted], offered[is_wanted].tolist(), strict=True):
        rows_of[key].append(row)
    rows = []
    for key in wanted:
        if not rows_of[key]:
            return None
        rows.append(rows_of[key][0])
        if instance.parallel != "copies":
            del rows_of[key][0]
    return tuple(sorted(rows))


def _second_run(run: Run, engine: str, clock: Clock) -> Run:
    """Return the run by length: the exact one, or else one of the links so far."""
    question, chosen = _length_question(run, clock), run.chosen
    if _is_small(run):
        planned = plan(question, engine)
        allowance = Allowance(SOLVER_STEPS, clock)
        with suppress(OutOfTime):
            # Watching takes steps too, so it must not depend on who asks.
            question, trace = execute(question, planned, allowance, watch=True)
            is_among_all = question.instance.links.among == run.given.links.among
            if trace.cover.status == "optimal" and is_among_all:
                return _run_of(question, planned, trace)
            if trace.cover.status in ("optimal", "feasible"):
                found = outcome(question, trace.cover)[1]
                chosen = min(chosen, found, key=question.instance.links.total)
    added = list(chosen)
    for pin in run.given.pinned:
        added.remove(pin)
    cover = Cover("feasible", tuple(added), 0, "greedy")
    if question.is_by_one:
        direct = DirectTrace(question.structure, BY_TRADES.reason, cover)
        return _run_of(question, BY_TRADES, direct)
    unmerged = CutsTrace(np.arange(len(run.given.nodes)), cover)
    return _run_of(question, replace(BY_TRADES, route="cuts"), unmerged)


def _length_question(run: Run, clock: Clock) -> Question:
    given = run.given
    measured = by_length(given)
    lengths = PairCosts(measured, clock).table(given.links.ends)
    is_priced = is_shortlist(given) and len(given.nodes) <= PRICED_NODES
    if is_priced or not is_shortlist(given):
        lengths = replace(lengths, among=given.links.among)
    instance = replace(measured, candidates=lengths, p=len(run.chosen), max_cost=None)
    return replace(run.question, instance=instance, fewest=None)


def _run_of(question: Question, planned: Plan, trace: Trace) -> Run:
    result, chosen = outcome(question, trace.cover)
    return Run(
        question=question,
        plan=planned,
        trace=trace,
        chosen=chosen,
        obstacle=None,
        result=result,
        cancelled=False,
    )


def _same_pairs(question: Question, second: Run) -> Question:
    """Return the question with the pairs that the second solve listed, in its order."""
    instance = question.instance
    further = second.given.links.ends[len(instance.links) :]
    if not len(further):
        return question
    links = instance.links.followed_by(PairCosts(instance).table(further))
    return replace(question, instance=replace(instance, candidates=links))


def _with_links(run: Run, question: Question, chosen: tuple[int, ...]) -> Run:
    result = replace(run.result, links=links_of(question.instance, chosen))
    return replace(run, question=question, chosen=chosen, result=result)
