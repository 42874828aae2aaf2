"""The greedy method as steps: its first picks beside the runners-up, then the rest."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from augviz.analysis.compare import marks, words
from augviz.analysis.compare.steps.builder import StageBuilder, table_view
from augviz.candidates import about
from augviz.model import Clock, CostArray, IntArray, counted
from augviz.pipeline import Verdict
from augviz.solvers.heuristics.phases import Components, CountedCuts, countable, phases
from augviz.story.format import Story

STAGE = "Greedy"
LINES = {
    "weigh": "while a weakest cut is open: count the open cuts that each link covers",
    "pick": (
        "    take the link with the least cost for each of them; never take one back"
    ),
}
TOLD_PICKS = 6
RUNNERS_UP = 4


class Choice(NamedTuple):
    """What the method saw before one pick."""

    cuts: CountedCuts
    offered: IntArray


def greedy_stage(
    run: Verdict, story: Story, picks: Sequence[int], clock: Clock
) -> Story:
    """Return the stage that tells the method's `picks`, which are in their order.

    Raises `OutOfTime`.
    """
    builder, given = StageBuilder(run, story, STAGE, LINES), run.given
    told = len(picks) if len(picks) <= TOLD_PICKS + 1 else TOLD_PICKS
    for index, choice in enumerate(islice(_choices(run, picks, clock), told)):
        _tell_pick(builder, picks, index, choice)
    links = _taken(builder, picks[:told]) + marks.styled(picks[told:], "just taken")
    if not picks:
        picture = builder.picture("The network", links)
        builder.step("pick", words.NOTHING_TO_DO, [picture])
    elif told < len(picks):
        names = words.link_names(given, picks[told:])
        text = f"In the same way, greedy takes {names}. Then every cut is covered."
        builder.step("pick", text, [builder.picture("The other picks", links)])
    return builder.stage


def _choices(run: Verdict, picks: Sequence[int], clock: Clock) -> Iterator[Choice]:
    taken: list[int] = []
    for weakest, offered in phases(run.question.residual, taken, clock):
        cuts: CountedCuts | None = countable(weakest)
        while cuts:
            yield Choice(cuts, offered)
            taken.append(picks[len(taken)])
            cuts = cuts.after(run.given.links.ends[taken[-1]])


def _tell_pick(
    builder: StageBuilder, picks: Sequence[int], index: int, choice: Choice
) -> None:
    given, link, cuts = builder.given, picks[index], choice.cuts
    table, write = given.links, given.cost_format
    gains = np.zeros(len(table), dtype=np.int64)
    gains[choice.offered] = cuts.gains(
        builder.run.question.residual.links.ends[choice.offered]
    )

    def each(row: int) -> Fraction:
        return Fraction(table.cost(row)) / int(gains[row])

    others = [row for row in _promising(table.costs, gains) if row != link]
    rivals = sorted(others, key=each)[:RUNNERS_UP]
    rows = [["Link", "Cost", "Open cuts covered", "Cost for each"]]
    for row in (link, *rivals):
        mark = about(given, [row])
        cost = mark + write(table.cost(row))
        share = mark + write(_as_decimal(each(row)))
        rows.append([given.link_name(row), cost, f"{gains[row]:,}", share])
    name, cost, _, share = rows[1]
    if not isinstance(cuts, Components):
        text = f"{name} covers {counted(int(gains[link]), 'open cut')} for {cost}"
        text += f", which is {share} a cut." if gains[link] > 1 else "."
        text += " No link covers cuts for less, so greedy takes it."
    else:  # every link between two parts covers as many cuts as any other
        rows = [row[:2] for row in rows]
        text = (
            f"The network is in parts. No link joins two of them for less than {name},"
            f" at {cost}, so greedy takes it."
        )
    if index == len(picks) - 1:
        text += " Now every cut is covered."
    links = marks.styled(rivals, "candidate") + _taken(builder, picks[:index])
    links.append((link, "just taken"))
    still_open = np.flatnonzero(np.not_equal(*cuts.class_of[given.edges].T))
    ends = marks.end_marks(given, [link])
    picture = builder.picture(
        f"Pick {index + 1} of {len(picks):,}", links, edges={"open": still_open}, **ends
    )
    builder.step("pick", text, [picture, table_view("The best buys now", rows)])


def _as_decimal(share: Fraction) -> Fraction:
    """A column in which 3/7 stands above 0.5 would be hard to read."""
    return round(share, 3) or share


def _promising(costs: CostArray, gains: IntArray) -> list[int]:
    """Return the few cheapest links of each gain, among which are the best buys."""
    useful = np.flatnonzero(gains)
    by_cost = useful[np.argsort(costs[useful], kind="stable")]
    order = by_cost[np.argsort(gains[by_cost], kind="stable")]
    rank = np.arange(len(order)) - np.searchsorted(gains[order], gains[order])
    return order[rank <= RUNNERS_UP].tolist()


def _taken(builder: StageBuilder, links: Sequence[int]) -> marks.Styled:
    return marks.styled(builder.given.pinned, "pinned") + marks.styled(links, "taken")
