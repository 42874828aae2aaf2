"""The case for each chosen link: what it protects, its runner-up, where it tips."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from augviz.analysis.why import explain_link
from augviz.export.report.exposure import Exposure, protected_by
from augviz.model import Clock, Cost, OutOfTime, counted
from augviz.model.clock import ROUTE
from augviz.pipeline import Verdict, answer, plan

SHARES = 3  # one hard link may take only this share of the time that is left


@dataclass(frozen=True)
class RunnerUp:
    """The best answer without a link, whatever the cost limit."""

    cost: Cost | None  # None: there is none
    # As `LinkTable.rows` has them, once a copy.
    added: tuple[tuple[int, int, Cost, int], ...] = ()
    dropped: tuple[int, ...] = ()  # rows


@dataclass
class Finding:
    """None stands for a figure that was not worked out."""

    row: int
    copies: int
    protects: Exposure | None = None
    runner_up: RunnerUp | None = None
    # Of one copy; above it no optimum holds the link.
    tipping_price: Cost | Literal["never"] | None = None


def link_findings(run: Verdict, clock: Clock) -> list[Finding]:
    """Work out the dearest links first. Only an optimum has runners-up."""
    costs, copies = run.given.links.costs, Counter(run.chosen)
    rows = sorted(copies, key=lambda row: (-int(costs[row]) * copies[row], row))
    findings = [Finding(row, copies[row]) for row in rows]
    is_optimal = run.result.status == "optimal"
    clock.begin("Finding the sites that each link protects")
    for_sites = clock.part(clock.remaining() / 2) if is_optimal else clock
    with suppress(OutOfTime):
        for finding in findings:
            for_sites.check()
            finding.protects = protected_by(
                run.question, run.chosen, finding.row, for_sites
            )
    if count := sum(finding.protects is None for finding in findings):
        clock.omitted.append(f"the protected sites of {counted(count, 'link')}")
    if not is_optimal:
        return findings
    for done, finding in enumerate(findings):
        if clock.expired():
            break
        clock.begin(f"Finding the runner-up of link {done + 1:,} of {len(findings):,}")
        share = clock.part(clock.remaining() / min(SHARES, len(findings) - done))
        with suppress(OutOfTime):
            search = partial(_runner_up, run, finding.row, share)
            finding.runner_up = share.within(search, ROUTE)
            finding.tipping_price = _tipping_price(run, finding, share)
    if count := sum(None in (each.runner_up, each.tipping_price) for each in findings):
        clock.omitted.append(
            f"the runner-up or tipping price of {counted(count, 'link')}"
        )
    return findings


def _runner_up(run: Verdict, row: int, clock: Clock) -> RunnerUp | None:
    without = _tie_nearby(run, row, clock)
    if without is None:
        without = _best_without(run, row, run.given.pinned, clock)
    if without.result.status == "infeasible":
        return RunnerUp(None)
    if without.result.status != "optimal":
        return None
    ours, theirs = Counter(run.chosen), Counter(without.chosen)
    rows = np.array(list((theirs - ours).elements()), dtype=np.int64)
    added = tuple(without.given.links.take(rows).rows())
    return RunnerUp(without.result.cost, added, tuple((ours - theirs).elements()))


def _best_without(run: Verdict, row: int, kept: Iterable[int], clock: Clock) -> Verdict:
    pinned = tuple(sorted(set(kept) - {row}))
    banned = tuple(sorted({*run.given.banned, row}))
    question = run.question.varied(pinned=pinned, banned=banned, max_cost=None)
    return answer(question, plan(question, "auto"), clock, advice=False)


def _tie_nearby(run: Verdict, row: int, clock: Clock) -> Verdict | None:
    """Return an answer at the same total that changes only links near this one.

    No answer is cheaper, so it is a runner-up. It is quick to find, and a full solve
    might differ in every link.
    """
    if row in run.given.pinned:
        return None
    ends = run.given.links.ends
    near = ends[np.isin(ends, ends[row]).any(axis=1)]
    chosen = np.array(run.chosen)
    far = chosen[~np.isin(ends[chosen], near).any(axis=1)].tolist()
    if not far:
        return None
    found = _best_without(run, row, [*run.given.pinned, *far], clock)
    if found.result.status == "optimal" and found.result.cost == run.result.cost:
        return found
    return None


def _tipping_price(
    run: Verdict, finding: Finding, clock: Clock
) -> Cost | Literal["never"] | None:
    given = run.given
    if finding.row in given.pinned:
        return "never"
    if finding.runner_up is None:
        return None
    ceilings = [
        cost for cost in (finding.runner_up.cost, given.max_cost) if cost is not None
    ]
    if not ceilings:
        return "never"
    if finding.copies > 1:  # as the price rises, fewer copies may do
        return explain_link(run.question, finding.row, run.chosen, clock).price
    return given.links.cost(finding.row) + min(ceilings) - (run.result.cost or 0)
