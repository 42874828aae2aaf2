"""What other sums buy: the curve of cost against exposure, with the plan on it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from augviz.analysis.protect import Purchase, Spending, spend
from augviz.export.report.words import Names
from augviz.model import Clock, Cost, OutOfTime, full_cost, joined
from augviz.model.clock import ROUTE
from augviz.model.costs import exact, magnitude

CURVE_NODES = 3_000  # of a larger network, even a first curve takes too long
MOST_DOTS = 60
LEFT, TOP, WIDTH, HEIGHT = 80, 30, 770, 170  # of the plot, in report_curve.html
TICKS = 4

Point = tuple[float, float]


@dataclass(frozen=True)
class Curve:
    sentences: list[str]
    steps: list[Point]  # each sum at which the exposure falls
    has_dots: bool
    marks: list[tuple[Point, str]]  # the plan, or its phases by number
    limit: tuple[float, str] | None  # the money to spend
    across: list[tuple[float, str]]
    up: list[tuple[float, str]]


def curve_of(
    plans: Sequence[Purchase], money: Cost | None, names: Names, clock: Clock
) -> Curve | None:
    """Return the curve with a plan's phases marked, or None if it is not to be had."""
    if len(names.instance.nodes) > CURVE_NODES:
        return None
    clock.begin("Finding what other sums buy")
    try:
        clock.check()
        found = clock.within(partial(spend, names.instance, None, clock), ROUTE)
    except OutOfTime:
        clock.omitted.append("what other sums buy")
        return None
    if found.status in ("feasible", "unknown"):
        clock.omitted.append("the best that other sums buy")
    if len(found.purchases) < 2:
        return None
    # An unfinished curve may have missed what the search for the plan found.
    points = _unbeaten([*found.purchases, *plans])
    dearest = max(each.cost for each in (*points, *plans))
    is_shown = money is not None and money <= 2 * dearest
    across = _ticks(max(dearest, money or 0) if is_shown else dearest)
    up = _ticks(found.before.total)

    def x(cost: Cost) -> float:
        return round(LEFT + float(Fraction(cost) / across[-1]) * WIDTH, 1)

    def y(exposure: Cost) -> float:
        return round(TOP + float(1 - Fraction(exposure) / up[-1]) * HEIGHT, 1)

    numbers: dict[Point, str] = {}
    for number, plan in enumerate(plans, start=1):
        text = str(number) if len(plans) > 1 else ""
        numbers.setdefault((x(plan.cost), y(plan.exposure)), text)
    limit = None
    if money is not None and is_shown:
        limit = x(money), f"{names.limit(money)} to spend"
    return Curve(
        sentences=list(_sentences(found, points, plans, names)),
        steps=[(x(point.cost), y(point.exposure)) for point in points],
        has_dots=len(points) <= MOST_DOTS,
        marks=list(numbers.items()),
        limit=limit,
        across=[(x(tick), names.limit(tick)) for tick in across],
        up=[(y(tick), full_cost(tick)) for tick in up],
    )


def _unbeaten(purchases: list[Purchase]) -> list[Purchase]:
    kept: list[Purchase] = []
    for purchase in sorted(purchases, key=lambda each: (each.cost, each.exposure)):
        if not kept or purchase.exposure < kept[-1].exposure:
            kept.append(purchase)
    return kept


def _ticks(extent: Cost) -> list[Cost]:
    """Return round numbers from 0 to at least `extent`; whole ones if that is whole."""
    least = Fraction(extent or 1) / (TICKS + 1)
    if isinstance(extent, int):
        least = max(least, Fraction(1))
    power = Fraction(10) ** magnitude(least)
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least)
    return [exact(step * at) for at in range(math.ceil((extent or 1) / step) + 1)]


def _sentences(
    found: Spending, points: list[Purchase], plans: Sequence[Purchase], names: Names
) -> Iterator[str]:
    plan, best = plans[-1] if plans else points[0], points[-1]
    better = [point for point in points if point.exposure < plan.exposure]
    cheaper = [point for point in points[1:] if point.exposure > plan.exposure]
    listed = Names(found.instance)  # it may list more pairs

    def cost(point: Purchase) -> str:
        return listed.estimate(point.cost, found.instance.links.ends[list(point.rows)])

    if len(better) > 1:
        step = better[0]
        links = joined(list(map(listed.link, step.rows)), 6)
        yield (
            f"The next sum that does better is {cost(step)}. It buys {links}, and"
            f" leaves an exposure of {full_cost(step.exposure)}."
        )
    if better and best.exposure:
        yield (
            f"No sum brings it below {full_cost(best.exposure)} under the conditions"
            f" below, and that costs {cost(best)}."
        )
    elif better:
        yield f"The full fix, with no exposure left, costs {cost(best)}."
    elif plan.exposure:
        yield "No larger sum does better under the conditions below."
    else:
        yield "This plan is the full fix."
    if cheaper and not better:
        yield (
            f"One step down, {cost(cheaper[-1])} would leave an exposure of"
            f" {full_cost(cheaper[-1].exposure)}."
        )
    if found.status != "optimal":
        yield "Time ran out here, so other sums may do better than the curve shows."
