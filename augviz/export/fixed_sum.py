"""The plan for a fixed sum as a file: for a spreadsheet, for a GIS, or a report."""

from dataclasses import replace

from augviz.analysis.protect import Schedule
from augviz.export.data import links_csv
from augviz.export.geojson import network_geojson
from augviz.export.report.fixed_sum import fixed_sum_report
from augviz.model import Clock, Instance, counted, full_cost

PLAN_KINDS = ("html", "csv", "geojson")


def exported_plan(
    given: Instance,
    schedule: Schedule,
    kind: str,
    clock: Clock,
    generated: bool = False,
) -> str:
    """Return a file of one of the `PLAN_KINDS`. Only the report needs the clock.

    `given` lists the candidates that the plan was chosen from.
    """
    if kind == "html":
        return fixed_sum_report(given, schedule, clock, generated)
    final, phase_of = schedule.final, schedule.phase_of()
    rows = tuple(phase_of)
    if schedule.is_phased:
        phases = tuple(str(phase_of.get(row, "")) for row in range(len(given.links)))
        details = (("phase", phases), *given.link_details)
        given = replace(given, candidates=replace(given.links, details=details))
    if kind == "csv":
        return links_csv(given, rows)
    limit = full_cost(schedule.sums[-1], given.cost_unit)
    total = given.cost_format(final.cost)
    outcome = (
        f"With {limit} to spend: {counted(len(rows), 'new link')} for {total}."
        f" Exposure {full_cost(final.exposure)}. {schedule.certainty()}"
    )
    return network_geojson(given, rows, outcome)
