"""The plan for a fixed sum as a file: for a spreadsheet, for a GIS, or a report."""

from augviz.analysis.protect import Purchase, certainty
from augviz.export.data import links_csv
from augviz.export.geojson import network_geojson
from augviz.export.report.fixed_sum import fixed_sum_report
from augviz.model import Cost, Instance, counted, full_cost

PLAN_KINDS = ("html", "csv", "geojson")


def exported_plan(
    given: Instance, purchase: Purchase, money: Cost, kind: str, generated: bool = False
) -> str:
    """Return a file of one of the `PLAN_KINDS`.

    `given` lists the candidates that the purchase was chosen from.
    """
    if kind == "csv":
        return links_csv(given, purchase.rows)
    if kind == "html":
        return fixed_sum_report(given, purchase, money, generated)
    limit = full_cost(money, given.cost_unit)
    total = given.cost_format(purchase.cost)
    outcome = (
        f"With {limit} to spend: {counted(len(purchase.rows), 'new link')} for {total}."
        f" Exposure {purchase.exposure:,}. {certainty(purchase)}"
    )
    return network_geojson(given, purchase.rows, outcome)
