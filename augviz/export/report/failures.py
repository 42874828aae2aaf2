"""Who is cut off by which failure: today, and once the new links are built."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from augviz.analysis.protect import Exposure, Failure
from augviz.analysis.protect.outlook import SiteLoss, mend, site_losses
from augviz.export.report.words import Names
from augviz.graph import components
from augviz.model import Clock, OutOfTime, full_cost, joined

LISTED_TODAY = 10
LISTED_LEFT = 25
NAMED_IN_A_SENTENCE = 4


@dataclass(frozen=True)
class FailureTable:
    title: str
    counts: str  # the heading of the last column
    rows: list[tuple[list[str], str, str]]  # what is lost, who is cut off, how many
    count: int  # of all failures, of which the rows are the worst
    total: str = ""


def line_failures(title: str, exposure: Exposure, names: Names) -> FailureTable | None:
    if not exposure.worst:
        return None
    rows = [
        _row(list(map(names.edge, failure.edges)), failure, names)
        for failure in exposure.worst
    ]
    total = full_cost(exposure.total)
    return FailureTable(title, _counts(names), rows, exposure.failure_count, total)


def site_failures(title: str, names: Names, clock: Clock) -> FailureTable | None:
    """Return today's, unless the network is in parts already, or time runs out."""
    try:
        losses = _site_losses((), names, clock)
    except OutOfTime:
        clock.omitted.append("the sites whose loss splits the network today")
        return None
    if not losses:
        return None
    rows = [
        _row([f"The site {names.sites([loss.site])}"], loss.failure, names)
        for loss in losses[:LISTED_TODAY]
    ]
    return FailureTable(title, _counts(names), rows, len(losses))


def threat(exposure: Exposure, names: Names) -> str:
    """Return how many failures cut sites off, and what the worst one does."""
    worst = exposure.worst[0]
    lines = joined(list(map(names.edge, worst.edges)))
    losing = f"losing {lines} cuts off {_cut_off(worst, names)}."
    if exposure.failure_count == 1:
        return f"One failure splits the network: {losing}"
    count = exposure.failure_count
    which = "At worst" if exposure.total < count * worst.harm else "For instance"
    return f"Any one of {count:,} failures splits the network. {which}, {losing}"


def site_risk(rows: Sequence[int], names: Names, clock: Clock) -> Iterator[str]:
    """Yield which lost site still splits the network, and what mends that."""
    clock.begin("Finding the sites whose loss still splits the network")
    try:
        losses = _site_losses(rows, names, clock)
    except OutOfTime:
        clock.omitted.append("what the loss of a site does")
        yield "What the loss of a whole site does was not worked out in the time given."
        return
    if losses is None:
        return
    if not losses:
        yield "No site's loss cuts off any other."
        return
    site, who = names.sites([losses[0].site]), _cut_off(losses[0].failure, names)
    if len(losses) == 1:
        yield f"Losing the whole site {site} still cuts off {who}."
    else:
        sites = names.sites((loss.site for loss in losses), NAMED_IN_A_SENTENCE)
        yield f"Losing a whole site still cuts others off, at {sites}."
        yield f"Losing {site}, the worst, cuts off {who}."
    if names.instance.terminal_numbers is None:  # else not all of it needs mending
        yield _mending(rows, names, clock)


def _mending(rows: Sequence[int], names: Names, clock: Clock) -> str:
    given = names.instance
    try:
        found = mend(given, rows, clock)
    except OutOfTime:
        found = None
    if found is None:
        clock.omitted.append("the price of surviving the loss of a site")
        return "The price of mending that was not worked out in the time given."
    if found.extra is None:
        return "The links on offer cannot mend that."
    links = joined(list(map(names.pair, found.pairs)), NAMED_IN_A_SENTENCE)
    price = names.estimate(found.extra, found.pairs)
    beyond = "" if given.p is None else ", if the limit on links allows it"
    return f"Adding {links}, for {price} more, would mend that{beyond}."


def _site_losses(
    rows: Sequence[int], names: Names, clock: Clock
) -> list[SiteLoss] | None:
    given = names.instance
    edges = np.concatenate([given.edges, given.links.ends[list(rows)]])
    if len(given.nodes) < 3 or components(len(given.nodes), edges)[0] > 1:
        return None
    return site_losses(given, rows, clock)


def _cut_off(failure: Failure, names: Names) -> str:
    who = names.sites(failure.sites, NAMED_IN_A_SENTENCE)
    if weights := names.instance.site_weights:
        return f"{who} ({full_cost(failure.harm)} {weights.noun})"
    return who


def _row(lost: list[str], failure: Failure, names: Names) -> tuple[list[str], str, str]:
    return lost, names.sites(failure.sites), full_cost(failure.harm)


def _counts(names: Names) -> str:
    return names.counted[0].upper() + names.counted[1:]
