"""The report on a fixed sum: what it buys, and the failures that stay open."""

from collections.abc import Iterator
from dataclasses import replace

from augviz.analysis import protect as protection
from augviz.analysis.protect import Purchase, certainty, exposure_of
from augviz.export.report import words
from augviz.export.report.exposure import Exposure
from augviz.export.report.maps import draw_maps
from augviz.export.report.page import Report, report_page
from augviz.export.report.table import price_table
from augviz.model import Cost, Instance, counted
from augviz.story.assembly import DRAWN_EDGES, DRAWN_NODES

LISTED_FAILURES = 200


def fixed_sum_report(
    given: Instance, purchase: Purchase, money: Cost, generated: bool = False
) -> str:
    """`generated` says that the candidates were generated, though they are listed."""
    rows = purchase.rows
    before = exposure_of(given, (), LISTED_FAILURES)
    left = exposure_of(given, rows, LISTED_FAILURES)
    maps = None
    if 0 < len(given.nodes) <= DRAWN_NODES and len(given.edges) <= DRAWN_EDGES:
        today, after = _weak_spots(before), _weak_spots(left)
        has_bridges = any(len(failure.edges) == 1 for failure in before.worst)
        maps = draw_maps(given, rows, today, after, has_bridges)
    names = words.Names(given)
    bought = words.bought(given, rows, purchase.cost, names) if rows else "No new link"
    offer = words.offer(given, generated)
    report = Report(
        names=names,
        headline=f"{bought}, with {names.limit(money)} to spend",
        summary=_summary(given, purchase, before, left),
        maps=maps,
        links=price_table(rows, names),
        failures=left,
        conditions=words.conditions(replace(given, max_cost=money), names, offer),
        proof=_proof(purchase),
    )
    return report_page(report)


def _weak_spots(exposure: protection.Exposure) -> Exposure:
    sites = {site for failure in exposure.worst for site in failure.sites}
    edges = {edge for failure in exposure.worst for edge in failure.edges}
    is_complete = len(exposure.worst) == exposure.failure_count
    return Exposure(sorted(sites), sorted(edges), is_complete=is_complete)


def _summary(
    given: Instance,
    purchase: Purchase,
    before: protection.Exposure,
    left: protection.Exposure,
) -> Iterator[tuple[str, str]]:
    sites = f"{words.site_noun(given)}s"
    failure = "as few lines as can split the network"
    if before.worst:
        lost = len(before.worst[0].edges)
        failure = "a single line" if lost == 1 else f"{lost:,} lines at once"
    aim = (
        f"The least exposure that the money buys. A failure is the loss of {failure},"
        f" and exposure adds up the {sites} that each failure would cut off."
    )
    yield "Aim", aim

    threat = f"{counted(before.failure_count, 'failure')} would cut off {sites}"
    size = words.size(given)
    yield "Today", f"{size} {threat}, and the exposure is {before.total:,}."

    change = f"stays at {before.total:,}"
    if left.total < before.total:
        change = f"falls from {before.total:,} to {left.total:,}"
    still_open = "no such failure stays"
    if left.worst:
        verb = "stays" if left.failure_count == 1 else "stay"
        still_open = f"{counted(left.failure_count, 'failure')} {verb}"
    sure = "This is proved optimal."
    if not purchase.is_optimal:
        sure = f"This is not proved optimal. {certainty(purchase)}"
    yield "Result", f"The exposure {change}, and {still_open} open. {sure}"


def _proof(purchase: Purchase) -> str:
    recounted = "The exposure was counted again on the network with its new links."
    if not purchase.is_optimal:
        return f"None: the search did not finish. {certainty(purchase)} {recounted}"
    return (
        "The search proved that this money buys no lower exposure, and that no cheaper"
        f" links reach this one. That rests on the solver alone. {recounted}"
    )
