"""The optimum at each budget."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from augviz.model import Clock, Cost, Instance, Link, OutOfTime
from augviz.pipeline import Question, Run, answer, plan, run

# Over a wider range, only the budgets at which the cost falls are listed.
LISTED_BUDGETS = 1_000


@dataclass(frozen=True)
class CurvePoint:
    p: int
    cost: Cost
    links: tuple[Link, ...]


@dataclass(frozen=True)
class Curve:
    """From the least feasible budget to the one at which the cost stops falling.

    Every point is proved optimal.
    """

    points: tuple[CurvePoint, ...]
    complete: bool  # False: time ran out, and points at the low end are missing
    reason: str | None = None  # why there is no point at all
    notes: tuple[str, ...] = ()
    among: str = "listed"  # which candidates the points are optimal among


def budget_curve(instance: Instance, engine: str, clock: Clock) -> Curve:
    return _walk_down(run(replace(instance, p=None), engine, clock), engine, clock)


def curve_of(question: Question, clock: Clock) -> Curve:
    unlimited = question.varied(p=None)
    return _walk_down(answer(unlimited, plan(unlimited, "auto"), clock), "auto", clock)


def _walk_down(unlimited: Run, engine: str, clock: Clock) -> Curve:
    """Start from no budget.

    An answer of weight w is optimal down to w, so the next budget to try is w - 1.
    """
    steps: list[CurvePoint] = []
    result = unlimited.result
    while result.status == "optimal" and result.cost is not None:
        if steps and steps[0].cost == result.cost:
            steps.pop(0)
        weight = sum(link.weight for link in result.links)
        steps.insert(0, CurvePoint(weight, result.cost, result.links))
        if steps[0].p == 0:
            break
        tighter = unlimited.question.varied(p=steps[0].p - 1)
        solve = partial(answer, tighter, plan(tighter, engine), clock, advice=False)
        try:
            result = clock.within(solve).result
        except OutOfTime:
            result = replace(result, status="unknown")
    points = steps
    if steps and steps[-1].p - steps[0].p <= LISTED_BUDGETS:
        points = []
        for step, after in pairwise(steps):
            points += [replace(step, p=p) for p in range(step.p, after.p)]
        points.append(steps[-1])
    complete = result.status in ("optimal", "infeasible")
    first = unlimited.result
    return Curve(tuple(points), complete, first.reason, first.notes, first.among)
