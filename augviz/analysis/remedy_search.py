"""The smallest change that gives a question an answer."""

from dataclasses import dataclass, replace

import numpy as np

from augviz.analysis.choices import node_numbers
from augviz.candidates import has_positions, lengths, with_candidates
from augviz.candidates.all_pairs import PairCosts, is_priced_by_tariff
from augviz.graph import pair_keys
from augviz.model import (
    CandidateRule,
    Clock,
    Cost,
    Instance,
    IntArray,
    Link,
    LinkTable,
    NodeId,
)
from augviz.pipeline import Obstacle, Question, links_of
from augviz.pipeline.diagnosis import blamed_marks, needed_limits
from augviz.pipeline.execution import optimum
from augviz.pipeline.reach import between_classes, unfillable_cut, with_every_candidate
from augviz.solvers import GraphCuts, milp_cover

TIE_BREAK = 1_000


@dataclass(frozen=True)
class Remedy:
    """Offering the `pairs` and raising the limits gives an answer, with all marks."""

    # The fewest further pairs to offer; never a banned one.
    pairs: tuple[tuple[NodeId, NodeId], ...]
    # Once they are on offer; None if even all pairs do not help, or time ran out.
    least_budget: int | None
    # Assumed for those pairs: their length on a map, or else the dearest listed cost.
    prices: tuple[Cost, ...] = ()
    # What the cost limit must then rise to; None if it can stay.
    least_cost: Cost | None = None
    # In place of all that, lifting the pins and bans on these links gives an answer.
    release: tuple[Link, ...] = ()
    # With this budget the cost limit can stay, though `least_cost` is above it.
    budget_alone: int | None = None


def remedy(question: Question, clock: Clock) -> Remedy:
    """Raises `OutOfTime`."""
    instance = question.instance
    release: tuple[Link, ...] = ()
    if (instance.pinned or instance.banned) and not _has_answer(question, clock):
        release = links_of(instance, blamed_marks(question, clock))
    pairs: IntArray | None = np.zeros((0, 2), dtype=np.int64)
    if unfillable_cut(question.residual, question.target, question.pairs, clock):
        pairs = _fewest_pairs(question, clock)
    if pairs is None:
        return Remedy((), None, release=release)
    named = tuple(
        (instance.nodes[one], instance.nodes[other]) for one, other in pairs.tolist()
    )
    offer = Remedy(named, None, _assumed_prices(instance, pairs), release=release)
    wider = question
    if named:
        wider = question.varied(candidates=with_pairs(instance, offer).links)
    limits = needed_limits(wider, clock)
    if limits.budget_alone:
        offer = replace(offer, budget_alone=limits.budget_alone[0])
    return replace(
        offer, least_budget=limits.least_budget, least_cost=limits.least_cost
    )


def shortfall(question: Question, clock: Clock) -> Obstacle:
    """Return a cut that keeps a partial answer below the target."""
    cut = unfillable_cut(question.residual, question.target, question.full_pairs, clock)
    return Obstacle("cut", cut)


def with_pairs(instance: Instance, remedy: Remedy) -> Instance:
    """Return the instance with a remedy's pairs after its own candidates."""
    ends = (node_numbers(instance, pair) for pair in remedy.pairs)
    added = [
        (one, other, price, 1)
        for (one, other), price in zip(ends, remedy.prices, strict=True)
    ]
    return replace(instance, candidates=instance.links.extended(added))


def _has_answer(question: Question, clock: Clock) -> bool:
    cost, limit = optimum(question, clock).result.cost, question.instance.max_cost
    return cost is not None and (limit is None or cost <= limit)


def _fewest_pairs(question: Question, clock: Clock) -> IntArray | None:
    """Return the fewest new pairs with which the target can be reached, if any."""
    instance = question.instance
    any_pair = CandidateRule(allow_doubling=True)
    unlisted = replace(instance, candidates=None, candidate_rule=any_pair)
    others = with_candidates(unlisted, clock).links
    taken = instance.links.ends
    if instance.parallel != "none":
        taken = taken[list(instance.banned)]
    others = others.take(~np.isin(pair_keys(others.ends), pair_keys(taken)))
    # Every new pair costs about the same, so the fewest win; among those, short ones
    # that run beside no edge.
    beside = np.isin(pair_keys(others.ends), pair_keys(instance.edges))
    dearest = max(1, others.costs.max(initial=1))
    length = (others.costs * (TIE_BREAK - 1) // dearest).astype(np.int64)
    most_pairs = len(instance.nodes) * min(question.target, len(instance.nodes))
    costs = TIE_BREAK * (2 * most_pairs + beside) + length
    others = LinkTable(others.ends, costs, others.weights)
    node_of, count, edges = with_every_candidate(question.residual)
    if instance.parallel == "copies" and not question.by_node:
        pairs = question.pairs and between_classes(question.pairs, node_of)
        links = others.mapped(node_of)
        k = question.target
        problem = GraphCuts(count, edges, links, k, clock, pairs=pairs, capacity=k)
        cover = milp_cover(problem, None, clock)
        status, chosen = cover.status, cover.chosen
    else:
        free = replace(instance, p=None, pinned=(), banned=(), parallel="distinct")
        rest = replace(free, edges=edges, candidates=others)
        result, chosen, *_ = optimum(Question.of(rest, clock), clock)
        status = result.status
    return others.ends[list(chosen)] if status == "optimal" else None


def _assumed_prices(instance: Instance, pairs: IntArray) -> tuple[Cost, ...]:
    links = instance.links
    if len(pairs) and is_priced_by_tariff(instance):
        return tuple(cost for _, _, cost, _ in PairCosts(instance).table(pairs).rows())
    is_on_map = instance.cost_unit == "km" and instance.geographic
    if len(pairs) and is_on_map and has_positions(instance):
        return tuple(
            round(length) for _, _, length, _ in lengths(instance, pairs).rows()
        )
    dearest = links.unscaled(links.costs.max()) if len(links) else 1
    return (dearest,) * len(pairs)
