"""What a report holds, and its page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from augviz.export.basemap import INSET
from augviz.export.markup import rendered
from augviz.export.report.curve import Curve
from augviz.export.report.failures import FailureTable
from augviz.export.report.maps import Maps
from augviz.export.report.paths import SitePaths
from augviz.export.report.table import LinkTable
from augviz.export.report.words import Names, notes_on_the_input
from augviz.model import joined
from augviz.story.look import PALETTES


@dataclass(frozen=True, kw_only=True)
class Report:
    names: Names
    headline: str
    summary: Iterable[tuple[str, str]]  # paragraphs, each under its first words
    maps: Maps | None
    today: FailureTable | None
    links: LinkTable
    curve: Curve | None
    paths: SitePaths | None = None
    left: FailureTable | None = None  # the failures that a fixed sum leaves open
    conditions: Iterable[tuple[str, str]]
    proof: str
    omitted: Sequence[str]  # for want of time


def report_page(report: Report) -> str:
    given = report.names.instance
    basis = [*report.conditions, ("Proof", report.proof)]
    if omitted := joined(report.omitted, len(report.omitted)):
        basis.append(("Left out", f"For want of time: {omitted}."))
    if notes := notes_on_the_input(given):
        basis.append(("The input", " ".join(notes)))
    if given.credit:
        basis.append(("Source", given.credit))
    return rendered(
        "report.html",
        report=report,
        name=given.name or "The network",
        basis=basis,
        palette=PALETTES["light"],
        inset=INSET,
    )
