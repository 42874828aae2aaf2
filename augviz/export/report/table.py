"""The words in the table of new links."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from augviz.candidates import about, has_estimate
from augviz.export.report.findings import Finding, RunnerUp
from augviz.export.report.words import Names, site_noun
from augviz.model import Cost, counted, joined
from augviz.pipeline import Verdict

LISTED_CHANGES = 6


@dataclass(frozen=True)
class Cell:
    main: str
    notes: Sequence[str] = ()  # in small print; empty ones are left out


@dataclass(frozen=True)
class Row:
    """None stands for a figure that was not worked out."""

    link: Cell
    price: Cell
    protects: Cell | None = None
    runner_up: Cell | None = None
    tips_at: Cell | None = None


@dataclass(frozen=True)
class LinkTable:
    groups: list[tuple[int, str, list[Row]]]  # a phase's number, its title, its links
    total: str
    protects: str  # what that column means
    phases: bool = False  # otherwise there is one group, shown without its title
    has_runners_up: bool = False
    gaps: str = ""  # what was not worked out
    rounding: str = ""  # what makes the prices add up as printed


def link_table(run: Verdict, findings: list[Finding], names: Names) -> LinkTable:
    rows = [
        replace(
            priced_row(finding.row, finding.copies, names, _protects(finding, names)),
            runner_up=_runner_up(run, finding.runner_up, names),
            tips_at=_tips_at(run, finding, names),
        )
        for finding in sorted(findings, key=lambda finding: names.link(finding.row))
    ]
    loss = "lose protection" if run.result.weak else "fall short of the target"
    sites = f"the {site_noun(run.given)}s"
    return LinkTable(
        [(1, "", rows)],
        total=names.cost(run.result.cost or 0),
        protects=f"{sites} that would {loss} if this link alone were left out.",
        has_runners_up=run.result.status == "optimal",
        gaps=_gaps(run, rows),
        rounding=rounding(run.chosen, names),
    )


def priced_row(row: int, copies: int, names: Names, protects: Cell | None) -> Row:
    return Row(_link(row, names), _price(row, copies, names), protects)


def rounding(chosen: Sequence[int], names: Names) -> str:
    given = names.instance
    prices = [given.links.cost(row) * count for row, count in Counter(chosen).items()]
    remainder = given.cost_format.remainder(prices)
    if not remainder:
        return ""
    sign = "−" if remainder < 0 else "+"
    return sign + names.cost(max(remainder, -remainder))


def _gaps(run: Verdict, rows: list[Row]) -> str:
    sentences = []
    missing = {"the protected sites": sum(row.protects is None for row in rows)}
    if run.result.status == "optimal":
        missing["the runner-up"] = sum(row.runner_up is None for row in rows)
        missing["the tipping price"] = sum(row.tips_at is None for row in rows)
    else:
        sentences.append(
            "Runners-up and tipping prices were not worked out, as this plan is not"
            " known to be the cheapest."
        )
    parts = [
        f"{figure} for {counted(count, 'link')}"
        for figure, count in missing.items()
        if count
    ]
    if parts:
        sentences.append(
            f"Not worked out in the time given: {joined(parts)}. The plan and its total"
            " do not depend on these."
        )
    return " ".join(sentences)


def _link(row: int, names: Names) -> Cell:
    links = names.instance.links
    details = [f"{title}: {texts[row]}" for title, texts in links.details if texts[row]]
    if links.weights[row] != 1:
        details.append(f"Weight: {links.weights[row]:,}")
    return Cell(names.link(row), details)


def _price(row: int, copies: int, names: Names) -> Cell:
    price, notes = names.instance.links.cost(row), []
    if copies > 1:
        notes.append(_times(copies, names.cost(price)))
    if has_estimate(names.instance, [row]):
        notes.append("an estimate, as an end has no position")
    return Cell(names.cost(copies * price), notes)


def _protects(finding: Finding, names: Names) -> Cell | None:
    if finding.protects is None:
        return None
    sites = finding.protects.sites
    if not sites:
        return Cell("None", ["The other links are enough."])
    count = counted(len(sites), site_noun(names.instance))
    if not finding.protects.is_complete:
        count = f"At least {count}"
    return Cell(count, [names.sites(sites)])


def _runner_up(run: Verdict, rival: RunnerUp | None, names: Names) -> Cell | None:
    if rival is None:
        return None
    if rival.cost is None:
        return Cell("None", ["No plan does without it."])
    given, change = run.given, _change(rival, names)
    extra = given.cost_format.gap(rival.cost, run.result.cost or 0)
    if not extra:
        return Cell("The same total", [change])

    direction = "more" if extra > 0 else "less"
    difference = f"{names.cost(max(extra, -extra))} {direction}"
    if _swaps_an_estimate(rival, names):
        difference = f"About {difference}"
    kept = list((Counter(run.chosen) - Counter(rival.dropped)).elements())
    word = names.about([link[:2] for link in rival.added]) or about(given, kept)
    total = f"Total {word}{names.cost(rival.cost)}"
    if given.max_cost is not None and rival.cost > given.max_cost:
        total += ", which is over the limit"
    return Cell(difference, [change, f"{total}."])


def _change(rival: RunnerUp, names: Names) -> str:
    added = []
    for (one, other, cost, _), copies in Counter(rival.added).items():
        price = names.about([(one, other)]) + names.cost(cost)
        added.append(_times(copies, f"{names.pair((one, other))} ({price})"))
    gone = Counter(rival.dropped)
    items = sorted(_times(gone[row], names.link(row)) for row in gone)
    dropped = joined(items, LISTED_CHANGES)
    if not added:
        return f"Leaves out {dropped}."
    return f"{joined(added, LISTED_CHANGES)} in place of {dropped}."


def _swaps_an_estimate(rival: RunnerUp, names: Names) -> bool:
    added = names.about([link[:2] for link in rival.added])
    return bool(added) or has_estimate(names.instance, rival.dropped)


def _times(copies: int, name: str) -> str:
    return name if copies == 1 else f"{copies:,} × {name}"


def _tips_at(run: Verdict, finding: Finding, names: Names) -> Cell | None:
    price, rival = finding.tipping_price, finding.runner_up
    if price is None:
        return None
    if finding.row in run.given.pinned:
        return Cell("Never", ["pinned"])
    if isinstance(price, str):
        return Cell("Never")
    if finding.copies == 1:
        cost, total = run.given.links.cost(finding.row), run.result.cost or 0
        price = run.given.cost_format.tipping(price, cost, total)
    text, notes = names.cost(price), []
    if finding.copies > 1:
        notes.append("each")
    if rival and _is_ruled_out(rival.cost, run.given.max_cost):
        notes.append("then no plan fits")
    elif rival and _rests_on_an_estimate(finding.row, rival, names):
        text = f"About {text}"
    return Cell(text, notes)


def _is_ruled_out(cost: Cost | None, limit: Cost | None) -> bool:
    return limit is not None and (cost is None or cost > limit)


def _rests_on_an_estimate(row: int, rival: RunnerUp, names: Names) -> bool:
    """A link's own price cancels out of the price at which it tips."""
    others = tuple(other for other in rival.dropped if other != row)
    return _swaps_an_estimate(RunnerUp(rival.cost, rival.added, others), names)
