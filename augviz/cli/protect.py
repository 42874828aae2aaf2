"""`augviz protect`: the least exposure for a sum of money."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from augviz.analysis.protect import (
    Exposure,
    Purchase,
    Spending,
    certainty,
    exposure_change,
    exposure_of,
    failure_text,
    spend,
)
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
from augviz.formats.amounts import read_money
from augviz.model import (
    Cost,
    InputError,
    Instance,
    cost_text,
    counted,
    full_cost,
    joined,
)
from augviz.pipeline.execution import links_of
from augviz.pipeline.summary import among_words

LISTED_FAILURES = 5


@click.command("protect")
@click.argument("file")
@click.option(
    "--money",
    metavar="SUM",
    help="What may be spent, such as 2000000 or 2M. [default: every sum]",
)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="Save the plan: a report (.html), or its links (.csv, .geojson).",
)
@instance_options
def command(file: str, money: str | None, output: str | None, **options: Any) -> None:
    """Find the links that protect most for a sum of money.

    They leave the least exposure: the sites that each of today's smallest failures
    would cut off, added up.
    """
    target = None if output is None else Output(output)
    report = partial(_report, money, options["decimal"], target)
    answer_each([file], options, report, target)


def _report(
    typed: str | None, decimal: str | None, target: Output | None, job: Job
) -> Report:
    if target:
        _check_saving(job.instance, typed, target)
    # Generated ones bring their unit.
    instance = with_candidates(job.instance, job.clock)
    money = None if typed is None else read_money(typed, instance.cost_unit, decimal)
    spending = spend(instance, money, job.clock)
    instance = spending.instance
    data: dict[str, Any] = {
        "status": spending.status,
        "exposure_before": spending.before.total,
        "among": instance.links.among,
    }
    notes = list(spending.notes)
    if spending.reason:
        if money is None:
            data["points"] = []
        else:
            data |= {"cost": None, "links": [], "exposure": None}
        data["reason"] = spending.reason
        lines = [f"Infeasible. {spending.reason}"]
        if target:
            lines.append(f"There is no plan, so {target.path} was not written.")
    elif money is None:
        data["points"] = [
            _purchase_data(instance, purchase) for purchase in spending.purchases
        ]
        lines = _curve_lines(spending)
    else:
        data |= _purchase_data(instance, spending.purchases[0])
        lines = _purchase_lines(spending, money)
        if target:
            notes += _save(spending, money, target)
            data["output"] = target.path
            lines += ["", *target.confirmation()]
    return Report({**data, "notes": notes}, lines, EXIT_STATUS[spending.status], notes)


def _kind(target: Output) -> str:
    return Path(target.path).suffix.lower().removeprefix(".")


def _check_saving(instance: Instance, typed: str | None, target: Output) -> None:
    # Only a command that saves needs the exports.
    from augviz.export.fixed_sum import PLAN_KINDS
    from augviz.export.geojson import require_degrees

    if typed is None:
        raise InputError("-o saves the plan for one sum. Give that with --money.")
    if _kind(target) not in PLAN_KINDS:
        raise InputError(
            f"OUT must end in .html, .csv or .geojson, and {target.path} does not."
        )
    if _kind(target) == "geojson":
        require_degrees(instance)


def _save(spending: Spending, money: Cost, target: Output) -> list[str]:
    """Write the plan, and return the notes on the file."""
    from augviz.export.fixed_sum import exported_plan
    from augviz.export.geojson import unplaced_notes

    purchase = spending.purchases[0]
    content = exported_plan(spending.instance, purchase, money, _kind(target))
    if not purchase.rows and target.would_lose(content):
        raise InputError(target.refusal("The plan for this sum has no link"))
    target.write(content)
    return unplaced_notes(spending.instance) if _kind(target) == "geojson" else []


def _purchase_data(instance: Instance, purchase: Purchase) -> dict[str, Any]:
    links = [link_data(link) for link in links_of(instance, purchase.rows)]
    return {
        **cost_data(purchase.cost),
        "exposure": purchase.exposure,
        "lower_bound": purchase.lower_bound,
        "links": links,
    }


def _purchase_lines(spending: Spending, money: Cost) -> list[str]:
    instance, (purchase,) = spending.instance, spending.purchases
    unit, before = instance.cost_unit, spending.before.total
    bought = "nothing"
    if purchase.rows:
        cost = about(instance, purchase.rows) + instance.cost_format(purchase.cost)
        label = "" if unit else "cost "
        bought = f"{counted(len(purchase.rows), 'link')}, {label}{cost}"
    change = exposure_change(purchase, before)
    opening = f"With {full_cost(money, unit)} to spend, add {bought}."
    lines = [
        f"{opening} Exposure {change}. {certainty(purchase)}",
        *link_table(instance, purchase.rows),
    ]
    return lines + _failure_lines(
        instance, exposure_of(instance, purchase.rows), "Worst failures left"
    )


def _curve_lines(spending: Spending) -> list[str]:
    instance = spending.instance
    header = [cost_heading(instance), "Exposure", "Links", "No exposure below"]
    rows = []
    for at in spending.purchases:
        cost = about(instance, at.rows) + cost_text(at.cost)
        rows.append([cost, str(at.exposure), str(len(at.rows)), str(at.lower_bound)])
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
