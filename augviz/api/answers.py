"""Solving an instance, and questioning the answer."""

from collections.abc import Iterable

from augviz import analysis, formats, pipeline
from augviz.analysis import Check, Curve, LinkLike, LinkReport, Remedy
from augviz.api.arguments import checked
from augviz.api.instance import public
from augviz.api.time_limits import clock_for, in_time
from augviz.model import Clock, Instance, Link, NodeId, OutOfTime, Result
from augviz.model.clock import WHOLE
from augviz.pipeline import Question


def solve(
    instance: Instance, engine: str = "auto", time_limit: float | None = None
) -> Result:
    """Return the cheapest links within the budget that reach the target, verified.

    `engine` is "auto", "paper", "milp" or "steiner". At the time limit, in seconds, the
    result holds the best answer so far and a lower bound.

    >>> import augviz
    >>> result = solve(augviz.load("sample:triangle"))
    >>> result.status, result.cost, len(result.links)
    ('optimal', 7, 2)
    """
    return pipeline.run(instance, engine, clock_for(instance, time_limit)).result


def kernel_of(
    instance: Instance, unweighted: bool = False, compress_costs: bool = False
) -> Instance:
    """Return an instance with the same optimum, of a size that the budget bounds.

    With `compress_costs` it has the same optimal sets of links instead.
    """
    return public(
        pipeline.kernel_instance(checked(instance), unweighted, compress_costs).instance
    )


def budget_curve(
    instance: Instance, engine: str = "auto", time_limit: float | None = None
) -> Curve:
    """Return the optimum at each budget, from the least to where it stops falling.

    >>> import augviz
    >>> curve = budget_curve(augviz.load("sample:tight-budget"))
    >>> [(point.p, point.cost) for point in curve.points]
    [(1, 15), (2, 10), (3, 6)]
    """
    return analysis.budget_curve(instance, engine, clock_for(instance, time_limit))


def explain_link(
    instance: Instance, link: LinkLike, time_limit: float | None = None
) -> LinkReport:
    """Return the best answers with and without a candidate, and its tipping price.

    >>> import augviz
    >>> explain_link(augviz.load("sample:triangle"), ("A", "E")).price
    7
    """
    clock = clock_for(instance, time_limit)
    return in_time(
        clock, lambda: analysis.explain_link(Question.of(instance), link, None, clock)
    )


def remedy(instance: Instance, time_limit: float | None = None) -> Remedy:
    """Return the fewest further pairs, and the least limits, that give an answer.

    Where pins or bans are the cause, `release` names them. Where a larger budget would
    spare raising the cost limit, `budget_alone` is the least such.
    """
    clock = clock_for(instance, time_limit)
    try:
        return clock.within(
            lambda: analysis.remedy(Question.of(instance, clock), clock), WHOLE
        )
    except OutOfTime:
        return Remedy((), None)


def check_answer(
    instance: Instance,
    links: Iterable[LinkLike] | Result,
    time_limit: float | None = None,
) -> Check:
    """Return the cuts that some candidates leave open, or their gap to the optimum."""
    clock = clock_for(instance, time_limit)
    return in_time(
        clock, lambda: analysis.check_answer(Question.of(instance), links, clock)
    )


def constrained(
    instance: Instance, pin: Iterable[LinkLike] = (), ban: Iterable[LinkLike] = ()
) -> Instance:
    """Return the instance with more links that every answer must hold, or none may.

    >>> import augviz
    >>> solve(constrained(augviz.load("sample:triangle"), ban=[("A", "D")])).cost
    9
    """
    return analysis.constrained(checked(instance), pin, ban)


def cut_off(
    instance: Instance,
    edges: Iterable[tuple[NodeId, NodeId]] = (),
    nodes: Iterable[NodeId] = (),
    links: Iterable[LinkLike] = (),
) -> tuple[NodeId, ...]:
    """Return the nodes that a failure parts from the largest part, given `links`.

    With terminals, that is the part that has most of them.

    >>> import augviz
    >>> cut_off(augviz.load("sample:triangle"), edges=[("D", "E")])
    ('E',)
    """
    return analysis.cut_off(checked(instance), edges, nodes, links)


def derive_cost(
    instance: Instance, source: NodeId, target: NodeId, weight: int | None = None
) -> tuple[Link, ...] | None:
    """Return the real links behind a completed cost, or None if it is infinite.

    They weigh at most this much (by default what is left of the budget) and cover every
    minimum cut between the two, in order from the source. In a tree none do so for
    less; links that cross on a ring may. Pins count as edges.

    >>> import augviz
    >>> [link.cost for link in derive_cost(augviz.load("sample:triangle"), "A", "E")]
    [4, 3]
    """
    return analysis.derive_cost(
        Question.of(checked(instance)), source, target, weight, Clock()
    )


def to_json(instance: Instance) -> str:
    """Return the text of an instance file, with one node, edge or candidate a line."""
    return formats.to_json(checked(instance))
