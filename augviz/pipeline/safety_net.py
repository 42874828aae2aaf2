"""What a stopped run hands in at the least: a quick answer, and a counting bound."""

from dataclasses import replace

import numpy as np

from augviz.graph import simple_edges
from augviz.model import Clock, OutOfTime
from augviz.paper.cover import Cover
from augviz.paper.structure import Cactus
from augviz.pipeline.any_graph import contracted_problem
from augviz.pipeline.identity import placed_links
from augviz.pipeline.plans import KERNEL_CORNERS, Plan
from augviz.pipeline.question import Question
from augviz.pipeline.traces import CutsTrace, DirectTrace, Trace, with_cover
from augviz.solvers.heuristics.first_answer import first_answer
from augviz.solvers.leaf_bound import edges_wanted, leaf_bound

# Up to both, the grace after the time limit is enough for a quick answer.
SMALL_NODES, SMALL_LINKS = 300, 50_000
# Nodes; with few leaves, the kernel is then solved sooner than a pass over them all is
# made.
LONG_CHAINS = 2_000
GAVE_UP = "The time ran out before a better answer was found."


def is_needed_first(question: Question, planned: Plan, clock: Clock) -> bool:
    """Return whether the quick answer has to be found before the route is taken."""
    instance = question.instance
    can_be_slow = planned.route in ("kernel", "direct", "forest", "cuts")
    if not clock.has_limit or not can_be_slow:
        return False
    structure = question.weakest.structure
    if planned.route == "kernel" and structure and structure.node_count > LONG_CHAINS:
        return len(structure.leaves) > KERNEL_CORNERS
    return len(instance.nodes) > SMALL_NODES or len(instance.links) > SMALL_LINKS


def quick_trace(question: Question, clock: Clock) -> DirectTrace | CutsTrace | None:
    """Return the record of a greedy pass, if that finds an answer in time."""
    try:
        clock.check_grace()
        class_of, rows, problem = contracted_problem(question, clock)
    except OutOfTime:
        return None
    chosen = first_answer(problem, question.residual.p, clock)
    if chosen is None:
        return None
    cover = Cover("feasible", chosen, 0, "greedy").in_rows(rows)
    if question.is_by_one:
        return DirectTrace(question.structure, GAVE_UP, cover)
    return CutsTrace(class_of, cover)


def counting_bound(question: Question) -> int:
    """Return what the leaves, or nodes short of edges, must pay for their links."""
    instance, structure = question.residual, question.weakest.structure
    count, copies, bound = len(instance.nodes), instance.parallel == "copies", 0
    if structure and not question.pairs:
        missing = 1
        if isinstance(structure, Cactus):
            missing = question.target - structure.connectivity
        bound = leaf_bound(
            placed_links(instance, structure), missing * (structure.degree == 1), copies
        )
    if question.is_by_one:  # a node that is short is a leaf
        return bound
    edges, target = instance.edges, question.target
    if question.by_node:
        edges, target, copies = simple_edges(edges), min(target, count - 1), False
    degree = np.bincount(edges.ravel(), minlength=count)
    needs = edges_wanted(count, target, question.pairs) - degree
    return max(bound, leaf_bound(instance.links, needs, copies))


def better_of(
    question: Question, trace: Trace, quick: Trace | None, bound: int
) -> Trace:
    """Return a stopped route's trace, or a cheaper quick one, with the best bound."""
    links, cover = question.instance.links, trace.cover
    cost = np.inf if cover.status == "unknown" else links.total(cover.chosen)
    if quick and links.total(quick.cover.chosen) < cost:
        trace = quick
    return with_cover(
        trace, replace(trace.cover, lower_bound=max(bound, cover.lower_bound))
    )
