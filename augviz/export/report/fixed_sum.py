"""The report on a fixed sum, at once or in phases: what it buys, and what is left."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from augviz.analysis import protect as protection
from augviz.analysis.protect import Schedule, exposure_change, exposure_of
from augviz.analysis.protect.outlook import finishing_later
from augviz.export.report import failures, words
from augviz.export.report.curve import curve_of
from augviz.export.report.exposure import Exposure
from augviz.export.report.maps import draw_maps
from augviz.export.report.page import Report, report_page
from augviz.export.report.table import Cell, LinkTable, Row, priced_row, rounding
from augviz.model import Clock, Instance, OutOfTime, counted, full_cost, joined
from augviz.story.assembly import DRAWN_EDGES, DRAWN_NODES

DRAWN_FAILURES = 200
NAMED_PHASES = 4


def fixed_sum_report(
    given: Instance, schedule: Schedule, clock: Clock, generated: bool = False
) -> str:
    """`generated` says that the candidates were generated, though they are listed."""
    rows, money = schedule.final.rows, schedule.sums[-1]
    before = exposure_of(given, (), DRAWN_FAILURES)
    left = exposure_of(given, rows, DRAWN_FAILURES)
    maps = None
    if 0 < len(given.nodes) <= DRAWN_NODES and len(given.edges) <= DRAWN_EDGES:
        today, after = _weak_spots(before), _weak_spots(left)
        has_bridges = any(len(failure.edges) == 1 for failure in before.worst)
        phase_of = schedule.phase_of() if schedule.is_phased else None
        maps = draw_maps(given, rows, today, after, has_bridges, phase_of)
    names = words.Names(given)
    links = _link_table(schedule, before, names, clock.part(clock.remaining() / 4))
    curve = curve_of(schedule.phases, money, names, clock.part(clock.remaining() / 3))
    summary = [
        *_summary(schedule, before, left, names),
        *_afterwards(schedule, left, names, clock),
    ]
    first = replace(before, worst=before.worst[: failures.LISTED_TODAY])
    last = replace(left, worst=left.worst[: failures.LISTED_LEFT])
    offer = words.offer(given, generated)
    report = Report(
        names=names,
        headline=_headline(schedule, names),
        summary=summary,
        maps=maps,
        today=failures.line_failures(words.CUT_OFF_TODAY, first, names),
        links=links,
        curve=curve,
        left=failures.line_failures("The failures that stay open", last, names),
        conditions=words.conditions(replace(given, max_cost=money), names, offer),
        proof=_proof(schedule),
        omitted=clock.omitted,
    )
    return report_page(report)


def _headline(schedule: Schedule, names: words.Names) -> str:
    final, bought = schedule.final, "No new link"
    if final.rows:
        bought = words.bought(names.instance, final.rows, final.cost, names)
    if schedule.is_phased:
        return f"{bought}, in {len(schedule.sums)}\u00a0phases"
    return f"{bought}, with {names.limit(schedule.sums[-1])} to spend"


def _weak_spots(exposure: protection.Exposure) -> Exposure:
    sites = {site for failure in exposure.worst for site in failure.sites}
    edges = {edge for failure in exposure.worst for edge in failure.edges}
    is_complete = len(exposure.worst) == exposure.failure_count
    return Exposure(sorted(sites), sorted(edges), is_complete=is_complete)


def _summary(
    schedule: Schedule,
    before: protection.Exposure,
    left: protection.Exposure,
    names: words.Names,
) -> Iterator[tuple[str, str]]:
    given, failure = names.instance, "as few lines as can split the network"
    if before.worst:
        lost = len(before.worst[0].edges)
        failure = "a single line" if lost == 1 else f"{lost:,} lines at once"
    aim = (
        f"To limit the {names.counted} cut off when a failure takes out {failure}, as"
        " far as the money allows. The “exposure” adds them up over all such failures."
    )
    yield "Aim", aim

    threat = f"No such failure cuts off any {names.counted}."
    if before.worst:
        threat = failures.threat(before, names)
    yield "Today", f"{words.size(given)} {threat}"

    if plan := " ".join(_plan(schedule, names)):
        yield "Plan", plan

    still_open = "no such failure stays"
    if left.worst:
        verb = "stays" if left.failure_count == 1 else "stay"
        still_open = f"{counted(left.failure_count, 'failure')} {verb}"
    sure = "This is proved optimal."
    if not schedule.final.is_optimal:
        sure = f"This is not proved optimal. {schedule.certainty()}"
    change = exposure_change(left.total, before.total)
    result = f"The exposure {change}, and {still_open} open. {sure}"
    if schedule.is_phased:
        result += f" {schedule.price_of_phasing(given)}"
    yield "Result", result


def _plan(schedule: Schedule, names: words.Names) -> Iterator[str]:
    """Yield what to build when, and why a price is only an estimate."""
    given, rows = names.instance, schedule.final.rows
    if not rows:
        return
    for at in range(min(len(schedule.phases), NAMED_PHASES)):
        new = sorted(schedule.new_rows(at), key=names.link)
        verb = f"Phase {at + 1} builds" if schedule.is_phased else "Build"
        links = joined(list(map(names.link, new)), failures.NAMED_IN_A_SENTENCE)
        price = names.estimate(schedule.new_cost(at), given.links.ends[new])
        yield f"{verb} {links}, for {price}." if new else f"{verb} nothing."
    if len(schedule.phases) > NAMED_PHASES:
        yield "The table of links has the later phases."
    guessed = [row for row in rows if names.about(given.links.ends[row])]
    if guessed:
        ends = np.unique(given.links.ends[guessed])
        unplaced = ends[np.isnan(given.positions[ends, 0])].tolist()
        sites = names.sites(unplaced, failures.NAMED_IN_A_SENTENCE)
        yield f"“About” marks a guess: the input does not say where to find {sites}."


def _afterwards(
    schedule: Schedule, left: protection.Exposure, names: words.Names, clock: Clock
) -> Iterator[tuple[str, str]]:
    given, final = names.instance, schedule.final
    if later := finishing_later(given, final, clock.part(clock.remaining() / 2)):
        yield "Later", later
    risks = [failures.threat(left, names)] if left.worst else []
    risks += failures.site_risk(final.rows, names, clock)
    if risks:
        yield "Afterwards", " ".join(risks)


def _link_table(
    schedule: Schedule, before: protection.Exposure, names: words.Names, clock: Clock
) -> LinkTable:
    groups, exposure = [], before.total
    for at, phase in enumerate(schedule.phases):
        new = sorted(schedule.new_rows(at), key=names.link)
        cells: dict[int, Cell] = {}
        with suppress(OutOfTime):
            cells.update(_protected(phase.rows, new, names, clock))
        rows: list[Row] = [priced_row(row, 1, names, cells.get(row)) for row in new]
        spent = names.estimate(schedule.new_cost(at), names.instance.links.ends[new])
        change = exposure_change(phase.exposure, exposure)
        title = (
            f"Phase {at + 1}, up to {names.limit(schedule.sums[at])} in all, spends"
            f" {spent if new else 'nothing'}. The exposure {change}."
        )
        groups.append((at + 1, title, rows))
        exposure = phase.exposure
    if count := sum(row.protects is None for *_, rows in groups for row in rows):
        clock.omitted.append(f"the protected sites of {counted(count, 'link')}")
    when = " of its phase" if schedule.is_phased else ""
    return LinkTable(
        groups,
        total=names.cost(schedule.final.cost),
        protects=(
            f"the {words.site_noun(names.instance)}s that a failure would cut off if"
            f" this link alone were left out{when}."
        ),
        phases=schedule.is_phased,
        rounding=rounding(schedule.final.rows, names),
    )


def _protected(
    held: Sequence[int], rows: Sequence[int], names: words.Names, clock: Clock
) -> Iterator[tuple[int, Cell]]:
    """Yield what each of these rows alone keeps closed, among those `held`."""
    given = names.instance
    whole = exposure_of(given, held, most=0)
    for row in rows:
        clock.check()
        others = [other for other in held if other != row]
        without = exposure_of(given, others, DRAWN_FAILURES)
        one, other = given.links.ends[row].tolist()
        opened = [at for at in without.worst if (one in at.side) != (other in at.side)]
        count = without.failure_count - whole.failure_count
        if not count:
            yield row, Cell("None", ["The other links are enough."])
            continue
        sites = sorted({site for failure in opened for site in failure.sites})
        who = names.sites(sites)
        if len(opened) < count:
            who = f"{who}, among others" if sites else "Sites behind smaller failures"
        rise = full_cost(without.total - whole.total)
        note = (
            f"Against {counted(count, 'failure')}. Without it, exposure is {rise} more."
        )
        yield row, Cell(who, [note])


def _proof(schedule: Schedule) -> str:
    recounted = "The exposure was counted again on the network with its new links."
    if not schedule.final.is_optimal:
        return f"None: the search did not finish. {schedule.certainty()} {recounted}"
    claim = "that no cheaper links reach this one"
    if schedule.is_phased:
        claim = (
            "that no phases reach this one with less exposure on the way, or with as"
            " little for less money"
        )
    return (
        f"The search proved that this money buys no lower exposure, and {claim}. That"
        f" rests on the solver alone. {recounted}"
    )
