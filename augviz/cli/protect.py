"""`augviz protect`: the least exposure for a sum of money."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from augviz.analysis.protect import (
    Exposure,
    Purchase,
    Schedule,
    Spending,
    exposure_change,
    exposure_of,
    failure_text,
    spend,
    spend_in_phases,
)
from augviz.analysis.protect.outlook import finishing_later
from augviz.api.time_limits import before, drawing_seconds, saving_seconds
from augviz.candidates import about, with_candidates
from augviz.cli.answers import (
    EXIT_STATUS,
    cost_data,
    cost_heading,
    link_data,
    link_table,
)
from augviz.cli.options import instance_options
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report, answer_each, table
from augviz.formats.amounts import read_money, read_phases
from augviz.model import (
    Clock,
    Cost,
    InputError,
    Instance,
    OutOfTime,
    cost_text,
    counted,
    full_cost,
    joined,
)
from augviz.model.clock import Allowance
from augviz.pipeline.execution import links_of
from augviz.pipeline.summary import among_words

LISTED_FAILURES = 5
# What finishing later costs is only a remark, so it gets a small, fixed amount of work.
FINISH_NODES = 300
FINISH_STEPS = 20_000


@click.command("protect")
@click.argument("file")
@click.option(
    "--money",
    metavar="SUM",
    help="What may be spent, such as 2000000 or 2M. [default: every sum]",
)
@click.option(
    "--phases",
    metavar="M1,M2,…",
    help="What may be spent by the end of each phase, as running totals.",
)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="Save the plan: a report (.html), or its links (.csv, .geojson).",
)
@instance_options
def command(
    file: str, money: str | None, phases: str | None, output: str | None, **options: Any
) -> None:
    """Find the links that protect most for a sum of money, at once or in phases.

    They leave the least exposure: the sites that each of today's smallest failures
    would cut off, added up.
    """
    if money is not None and phases is not None:
        raise click.UsageError("Give --money or --phases, not both.")
    target = None if output is None else Output(output)
    request = _Request(money, phases, options["decimal"], options["as_json"], target)
    answer_each([file], options, partial(_report, request), target)


@dataclass(frozen=True)
class _Request:
    money: str | None
    phases: str | None
    decimal: str | None
    as_json: bool
    target: Output | None

    def sums(self, unit: str) -> list[Cost]:
        """Return none for the curve."""
        if self.phases is not None:
            return read_phases(self.phases, unit, self.decimal)
        if self.money is not None:
            return [read_money(self.money, unit, self.decimal)]
        return []


def _report(request: _Request, job: Job) -> Report:
    # Generated ones bring their unit.
    instance = with_candidates(job.instance, job.clock)
    sums, target = request.sums(instance.cost_unit), request.target
    if target:
        _check_saving(instance, sums, target)
    clock = before(job.clock, (drawing_seconds if target else saving_seconds)(instance))
    if sums:
        spending = spend_in_phases(instance, sums, clock)
    else:
        spending = spend(instance, None, clock)
    instance = spending.instance
    data: dict[str, Any] = {
        "status": spending.status,
        "exposure_before": spending.before.total,
        "among": instance.links.among,
    }
    notes, remark = list(spending.notes), Allowance(FINISH_STEPS, clock)
    if spending.reason:
        data |= _no_plan_data(request) | {"reason": spending.reason}
        lines = [f"Infeasible. {spending.reason}"]
        if target:
            lines.append(f"There is no plan, so {target.path} was not written.")
    elif not sums:
        data["points"] = [
            _purchase_data(instance, purchase) for purchase in spending.purchases
        ]
        lines = _curve_lines(spending)
    else:
        schedule = Schedule.of(sums, spending.purchases)
        data |= _purchase_data(instance, schedule.final)
        if request.phases is not None:
            data |= _phases_data(instance, schedule)
        lines = [] if request.as_json else _plan_lines(spending, schedule, remark)
    report = Report(data, lines, EXIT_STATUS[spending.status], notes)
    if clock.expired():
        report = report.lacking(remark.omitted, "the answer")
    if target and sums and not spending.reason:
        report = _with_file(report, instance, schedule, target, job.clock)
    return replace(report, data=report.data | {"notes": list(report.notes or ())})


def _no_plan_data(request: _Request) -> dict[str, Any]:
    plan: dict[str, Any] = {"cost": None, "links": [], "exposure": None}
    if request.phases is not None:
        return plan | {"phases": []}
    return {"points": []} if request.money is None else plan


def _kind(target: Output) -> str:
    return Path(target.path).suffix.lower().removeprefix(".")


def _check_saving(instance: Instance, sums: list[Cost], target: Output) -> None:
    # Only a command that saves needs the exports.
    from augviz.export.fixed_sum import PLAN_KINDS
    from augviz.export.geojson import require_degrees

    if not sums:
        raise InputError("-o saves a plan. Give its sums with --money or --phases.")
    if _kind(target) not in PLAN_KINDS:
        raise InputError(
            f"OUT must end in .html, .csv or .geojson, and {target.path} does not."
        )
    if _kind(target) == "geojson":
        require_degrees(instance)


def _with_file(
    report: Report, instance: Instance, schedule: Schedule, target: Output, clock: Clock
) -> Report:
    from augviz.export.fixed_sum import exported_plan
    from augviz.export.geojson import unplaced_notes
    from augviz.export.report import REPORT_SECONDS

    clock.begin_anew("Saving the plan")
    parts = clock.leaving(saving_seconds(instance))
    if not clock.has_limit:
        parts = clock.part(REPORT_SECONDS)
    kind, notes = _kind(target), list(report.notes or ())
    try:
        content = clock.within(partial(exported_plan, instance, schedule, kind, parts))
    except OutOfTime:
        report = replace(report, data=report.data | {"output": None})
        return report.cut_short(f"Time ran out, so {target.path} was not written.")
    if not schedule.final.rows and target.would_lose(content):
        raise InputError(target.refusal("The plan for this sum has no link"))
    if kind == "geojson":
        notes += unplaced_notes(instance)
    data = report.data | {"output": target.path}
    lines = [*report.lines, "", *target.confirmation()]
    report = Report(data, lines, report.status, notes, [(target, content)])
    return report.lacking(clock.omitted, target.path)


def _phases_data(instance: Instance, schedule: Schedule) -> dict[str, Any]:
    phases = []
    for at, money in enumerate(schedule.sums):
        links = list(map(link_data, links_of(instance, schedule.new_rows(at))))
        exposure = schedule.phases[at].exposure
        phase = {"money": money, "links": links, "exposure": exposure}
        phases.append(phase | cost_data(schedule.new_cost(at)))
    return {"phases": phases, "single_cost": schedule.single.cost}


def _purchase_data(instance: Instance, purchase: Purchase) -> dict[str, Any]:
    links = [link_data(link) for link in links_of(instance, purchase.rows)]
    return {
        **cost_data(purchase.cost),
        "exposure": purchase.exposure,
        "lower_bound": purchase.lower_bound,
        "links": links,
    }


def _plan_lines(spending: Spending, schedule: Schedule, clock: Clock) -> list[str]:
    instance, final = spending.instance, schedule.final
    money = full_cost(schedule.sums[-1], instance.cost_unit)
    if schedule.is_phased:
        money += f" in {len(schedule.sums)} phases"
    else:
        money += " to spend"
    change = exposure_change(final.exposure, spending.before.total)
    bought = _bought(instance, final.rows, final.cost)
    lines = [f"With {money}, add {bought}. Exposure {change}. {schedule.certainty()}"]
    if schedule.is_phased:
        lines.append(schedule.price_of_phasing(instance))
        lines += _phase_lines(instance, schedule, spending.before.total)
    else:
        lines += link_table(instance, final.rows)
    is_small = len(instance.nodes) <= FINISH_NODES
    if is_small and (later := finishing_later(instance, final, clock)):
        lines += ["", later]
    left = exposure_of(instance, final.rows)
    return lines + _failure_lines(instance, left, "Worst failures left")


def _phase_lines(instance: Instance, schedule: Schedule, before: Cost) -> list[str]:
    lines = []
    for at, phase in enumerate(schedule.phases):
        rows = schedule.new_rows(at)
        money = full_cost(schedule.sums[at], instance.cost_unit)
        bought = _bought(instance, rows, schedule.new_cost(at))
        change, before = exposure_change(phase.exposure, before), phase.exposure
        lines += [
            "",
            f"Phase {at + 1}, up to {money}: add {bought}. Exposure {change}.",
        ]
        lines += link_table(instance, rows)
    return lines


def _bought(instance: Instance, rows: tuple[int, ...], cost: Cost) -> str:
    if not rows:
        return "nothing"
    price = about(instance, rows) + instance.cost_format(cost)
    label = "" if instance.cost_unit else "cost "
    return f"{counted(len(rows), 'link')}, {label}{price}"


def _curve_lines(spending: Spending) -> list[str]:
    instance = spending.instance
    header = [cost_heading(instance), "Exposure", "Links", "No exposure below"]
    rows = []
    for at in spending.purchases:
        cost = about(instance, at.rows) + cost_text(at.cost)
        exposure, bound = cost_text(at.exposure), cost_text(at.lower_bound)
        rows.append([cost, exposure, str(len(at.rows)), bound])
    among = among_words(instance.links.among)
    if spending.status == "optimal":
        lines = [f"Optimal{among}."] if among else []
        lines += table(header[:-1], [row[:-1] for row in rows], numbers_from=0)
    else:
        lines = [f"Stopped early: these are the best points found{among}."]
        lines += table(header, rows, numbers_from=0)
    return lines + _failure_lines(instance, spending.before, "Worst failures today")


def _failure_lines(instance: Instance, exposure: Exposure, title: str) -> list[str]:
    lines = []
    for failure in exposure.worst[:LISTED_FAILURES]:
        names = joined([instance.labels[site] for site in failure.sites])
        lines.append(f"{failure_text(instance, failure)}: {names}")
    return ["", f"{title}, of {exposure.failure_count:,}:", *lines] if lines else []
