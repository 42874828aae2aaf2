"""The best use of a fixed sum."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, overload

from augviz.analysis.protect import (
    Purchase,
    Schedule,
    Spending,
    spend,
    spend_in_phases,
)
from augviz.api.time_limits import before, clock_for, in_time, saving_seconds
from augviz.candidates import with_candidates
from augviz.formats.amounts import read_money, read_phases
from augviz.model import (
    Clock,
    Cost,
    InputError,
    Instance,
    Link,
    counted,
    format_cost,
)
from augviz.model.result import Status
from augviz.pipeline.execution import links_of


@dataclass(frozen=True, kw_only=True, repr=False)
class Protection:
    """What a sum buys.

    It is `infeasible` only if the pinned links exceed the money or the budget p.
    """

    status: Status
    exposure_before: Cost
    exposure: Cost | None = None
    lower_bound: Cost | None = None  # the money buys no lower exposure
    cost: Cost | None = None
    links: tuple[Link, ...] = ()
    reason: str | None = None
    notes: tuple[str, ...] = ()
    among: str = "listed"  # which candidates the status is about

    def __repr__(self) -> str:
        if self.cost is None:
            return f"<Protection {self.status}>"
        bought = f"{counted(len(self.links), 'link')}, cost {format_cost(self.cost)}"
        return (
            f"<Protection {self.status}: {bought}, exposure {self.exposure_before} →"
            f" {self.exposure}>"
        )


@dataclass(frozen=True, kw_only=True, repr=False)
class ProtectionCurve:
    """Each sum at which the exposure falls, cheapest first.

    Unless it is `optimal`, points may be missing.
    """

    status: Status
    exposure_before: Cost
    points: tuple[Protection, ...]
    reason: str | None = None
    notes: tuple[str, ...] = ()
    among: str = "listed"  # which candidates the status is about

    def __repr__(self) -> str:
        fall = ""
        if self.points:
            fall = f", exposure {self.exposure_before} → {self.points[-1].exposure}"
        return (
            f"<ProtectionCurve {self.status}:"
            f" {counted(len(self.points), 'point')}{fall}>"
        )


@dataclass(frozen=True)
class Phase:
    money: Cost  # that may be spent by its end
    links: tuple[Link, ...]  # only its own new ones
    cost: Cost  # of those
    exposure: Cost  # after it


@dataclass(frozen=True, kw_only=True, repr=False)
class PhasedProtection(Protection):
    """What rising sums buy. `links`, `cost` and `exposure` are those at the end."""

    phases: tuple[Phase, ...] = ()
    single_cost: Cost | None = None  # of the same exposure, if bought at once


@overload
def protect(
    instance: Instance,
    money: None = None,
    time_limit: float | None = None,
    *,
    phases: str | Iterable[Cost | float | str],
) -> PhasedProtection: ...
@overload
def protect(
    instance: Instance, money: None = None, time_limit: float | None = None
) -> ProtectionCurve: ...
@overload
def protect(
    instance: Instance, money: Cost | float | str, time_limit: float | None = None
) -> Protection: ...
def protect(
    instance: Instance,
    money: Cost | float | str | None = None,
    time_limit: float | None = None,
    *,
    phases: str | Iterable[Cost | float | str] | None = None,
) -> Protection | ProtectionCurve:
    """Return the cheapest links of least exposure within the money and the budget p.

    Exposure adds up, over today's minimum edge cuts that no new link crosses, the
    terminals on the side that has fewer. Without `money`, return the curve. At the time
    limit the result holds the best found and a lower bound; `TimeoutError` is raised if
    nothing was found by then.

    `phases` are cumulative sums. Their plans are nested, with the least exposure at the
    last, then the least in total over the phases, then the least cost.

    >>> import augviz
    >>> protect(augviz.load("sample:triangle"), 4)
    <Protection optimal: 1 link, cost 4, exposure 6 → 1>
    >>> curve = protect(augviz.load("sample:triangle"))
    >>> [(point.cost, point.exposure) for point in curve.points]
    [(0, 6), (3, 3), (4, 1), (7, 0)]
    >>> plan = protect(augviz.load("sample:triangle"), phases=[3, 7])
    >>> [(phase.cost, phase.exposure) for phase in plan.phases], plan.single_cost
    ([(3, 3), (4, 0)], 7)
    """
    if money is not None and phases is not None:
        raise InputError("Give the money or its phases, not both.")
    clock = clock_for(instance, time_limit)
    return in_time(clock, lambda: _protected(instance, money, phases, clock))


def _protected(
    instance: Instance,
    money: Cost | float | str | None,
    phases: str | Iterable[Cost | float | str] | None,
    clock: Clock,
) -> Protection | ProtectionCurve:
    listed = with_candidates(instance, clock)
    clock = before(clock, saving_seconds(instance))
    if phases is not None:
        sums = read_phases(phases, listed.cost_unit)
        return _phased(spend_in_phases(listed, sums, clock), sums)
    amount = None if money is None else read_money(money, listed.cost_unit)
    found = spend(listed, amount, clock)
    points = tuple(_protection(found, purchase) for purchase in found.purchases)
    if money is None:
        return ProtectionCurve(status=found.status, points=points, **_about(found))
    return points[0] if points else Protection(status=found.status, **_about(found))


def _phased(found: Spending, sums: list[Cost]) -> PhasedProtection:
    if found.reason:
        return PhasedProtection(status=found.status, **_about(found))
    schedule, phases = Schedule.of(sums, found.purchases), []
    for at, money in enumerate(sums):
        links = links_of(found.instance, schedule.new_rows(at))
        exposure = schedule.phases[at].exposure
        phases.append(Phase(money, links, schedule.new_cost(at), exposure))
    whole = vars(_protection(found, schedule.final))
    single_cost = schedule.single.cost
    return PhasedProtection(phases=tuple(phases), single_cost=single_cost, **whole)


def _protection(found: Spending, purchase: Purchase) -> Protection:
    status: Status = "optimal" if purchase.is_optimal else "feasible"
    return Protection(
        status=status,
        exposure=purchase.exposure,
        lower_bound=purchase.lower_bound,
        cost=purchase.cost,
        links=links_of(found.instance, purchase.rows),
        **_about(found),
    )


def _about(found: Spending) -> dict[str, Any]:
    return {
        "exposure_before": found.before.total,
        "reason": found.reason,
        "notes": found.notes,
        "among": found.instance.links.among,
    }
