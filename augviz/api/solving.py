"""Solving an instance, and questioning the answer."""

from collections.abc import Iterable
from numbers import Real

from augviz import analysis, pipeline
from augviz.analysis import Check, Curve, LinkLike, LinkReport, Remedy
from augviz.model import Clock, InputError, Instance, Result, quoted


def solve(instance: Instance, engine: str = "auto", time_limit: float | None = None) -> Result:
    """Return the cheapest links within the budget that reach the target, verified on the input graph.

    `engine` is "auto", "paper" or "milp". At the time limit, in seconds, the result holds the best answer so far
    and a lower bound.

    >>> import augviz
    >>> result = solve(augviz.load("sample:triangle"))
    >>> result.status, result.cost, len(result.links)
    ('optimal', 7, 2)
    """
    return pipeline.run(instance, engine, _clock(instance, time_limit)).result


def kernel_of(instance: Instance, unweighted: bool = False, compress_costs: bool = False) -> Instance:
    """Return the kernel: an instance with the same optimum whose size depends on the budget alone.

    With `compress_costs` it has the same optimal sets of links instead.
    """
    return pipeline.kernel_instance(instance, unweighted, compress_costs).instance


def budget_curve(instance: Instance, engine: str = "auto", time_limit: float | None = None) -> Curve:
    """Return the optimum at each budget, from the least feasible one to where it stops falling.

    >>> import augviz
    >>> [(point.p, point.cost) for point in budget_curve(augviz.load("sample:tight-budget")).points]
    [(1, 15), (2, 10), (3, 6)]
    """
    return analysis.budget_curve(instance, engine, _clock(instance, time_limit))


def explain_link(instance: Instance, link: LinkLike, time_limit: float | None = None) -> LinkReport:
    """Return the best answers with and without a candidate, and the price at which the choice tips.

    >>> import augviz
    >>> explain_link(augviz.load("sample:triangle"), ("A", "E")).price
    7
    """
    return analysis.explain_link(instance, link, None, _clock(instance, time_limit))


def remedy(instance: Instance, time_limit: float | None = None) -> Remedy:
    """Return the fewest further pairs to offer, and the least budget, with which the instance has an answer."""
    return analysis.remedy(instance, _clock(instance, time_limit))


def check_answer(instance: Instance, links: Iterable[LinkLike], time_limit: float | None = None) -> Check:
    """Return the cuts that some candidates leave open and, if they are an answer, their gap to the optimum."""
    return analysis.check_answer(instance, links, _clock(instance, time_limit))


def _clock(instance: object, time_limit: float | None) -> Clock:
    if not isinstance(instance, Instance):
        raise InputError("Expected an Instance. Make one with augviz.load or Instance.from_networkx.")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
        raise InputError(f"The time limit must be a number of seconds, 0 or more, not {quoted(time_limit)}.")
    return Clock(None if time_limit is None else float(time_limit))
