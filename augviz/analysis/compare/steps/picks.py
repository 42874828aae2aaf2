"""An answer's picks in their order, beside the optimum, with the first misstep marked.

Where the task is to raise connectivity by one, they are drawn on the tree or cactus.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from augviz.analysis.compare import marks, words
from augviz.analysis.compare.comparison import OPTIMUM, UNPROVED, Comparison
from augviz.analysis.compare.cost_table import priced
from augviz.analysis.compare.missteps import Review
from augviz.analysis.compare.steps.builder import StageBuilder
from augviz.analysis.compare.steps.rooted import rooted_picture
from augviz.candidates import about
from augviz.model import counted
from augviz.pipeline import Verdict
from augviz.story.builder import NAMED_COSTS, link_arc, view
from augviz.story.cut_picture import BlockPicture, CutPicture
from augviz.story.format import Arc, Story, View
from augviz.story.steps.cover import DRAWN_AT_ONCE

STAGE = "Picks"
SCENE = "rooted"
LINES = {
    "all": "set all the picks beside the optimum",
    "pick": "for each pick, in order: add it to the earlier ones",
    "misstep": "    mark the first after which no optimum holds them all",
}
TOLD_PICKS = 12  # of more, the first few and the misstep get a step each
FIRST_PICKS = 5


def picks_stage(
    run: Verdict, story: Story, beside: Comparison, found: Review, title: str
) -> Story:
    """Return the stage for `with_stage` to add. Its first step sums it up."""
    teller = PickTeller(run, story)
    verdict = words.verdict_text(run, beside, beside.one)
    builder, count = teller.builder, len(found.picks)
    optimum = teller.optimum_views(found)
    whole = teller.picks_view(title, found, count)
    summary = " ".join(filter(None, [verdict, words.review_text(run, found)]))
    builder.step("all", summary, [whole, *optimum])
    for start, stop in _runs(found):
        after = f"After {stop:,} of {counted(count, 'pick')}"
        picture = teller.picks_view(after, found, stop, start)
        line = "misstep" if start == found.misstep else "pick"
        builder.step(line, teller.text(found, start, stop), [picture, *optimum])
    return builder.stage


class PickTeller:
    def __init__(self, run: Verdict, story: Story) -> None:
        self.run, self.given = run, run.given
        self.builder = StageBuilder(run, story, STAGE, LINES)
        self.cuts: CutPicture | None = None
        if run.question.is_by_one and not run.question.is_met:
            self.cuts = rooted_picture(run, story["scenes"]["network"])
            self.builder.stage["scenes"][SCENE] = self.cuts.scene

    def optimum_views(self, found: Review) -> list[View]:
        """Return the optimum's picture, if there is an answer."""
        if self.run.result.cost is None:
            return []
        name = OPTIMUM if self.run.result.status == "optimal" else UNPROVED
        links = marks.styled(found.optimal, f"in {name}")
        title = f"{words.peer(self.run).capitalize()}, cost {self._cost(found.optimal)}"
        return [self._view(title, links, list(map(self._label, found.optimal)))]

    def picks_view(
        self, title: str, found: Review, stop: int, start: int | None = None
    ) -> View:
        """Return the picks before `stop`. Those from `start` on are new."""
        picks = found.picks[:stop]
        looks = ["pick"] * stop
        if start is not None:
            looks[start:] = ["just taken"] * (stop - start)
        if found.misstep is not None and found.misstep < stop:
            looks[found.misstep] = "misstep"
        labels = [
            f"{ordinal(at + 1)}: {self._label(pick)}" for at, pick in enumerate(picks)
        ]
        links = list(zip(picks, looks, strict=True))
        return self._view(f"{title}, cost {self._cost(picks)}", links, labels)

    def text(self, found: Review, start: int, stop: int) -> str:
        picks = found.picks[start:stop]
        names, cost = words.link_names(self.given, picks), self._cost(picks)
        text = f"Pick {stop:,} is {names}, for {cost}."
        if len(picks) > 1:
            text = f"Picks {start + 1:,} to {stop:,} are {names}, for {cost}."
        if self.cuts:
            text += f" {self._covering(self.cuts, found.picks, start, stop)}"
        if start == found.misstep:
            loss = words.loss_text(self.run, found)
            return f"{text} Now the optimum is out of reach: {loss}."
        if stop <= found.sound:
            return f"{text} The optimum is still in reach."
        return text

    def _covering(
        self, cuts: CutPicture, picks: Sequence[int], start: int, stop: int
    ) -> str:
        if set(picks[start:stop]) <= set(self.given.pinned):
            return "What is pinned counts as built."
        before = self._still_open(cuts, picks[:start])[1]
        after = self._still_open(cuts, picks[:stop])[1]
        verb, noun = "covers", "open cut"
        if isinstance(cuts, BlockPicture):
            verb, noun = "mends", "cut node"
        if before == after:
            return f"That {verb} no {noun}."
        left = f"{after:,}" if after else "none"
        return f"That {verb} {counted(before - after, noun)}, and leaves {left}."

    def _still_open(
        self, cuts: CutPicture, rows: Sequence[int]
    ) -> tuple[list[int], int]:
        ends = cuts.structure.place_ends(self.given.links.ends[list(rows)])
        return cuts.still_open(map(tuple, ends.tolist()))

    def _view(self, title: str, links: marks.Styled, labels: list[str]) -> View:
        arcs = self._arcs(links, labels)
        if len(arcs) > DRAWN_AT_ONCE:
            missteps = [
                arc for arc in arcs[:-DRAWN_AT_ONCE] if arc["kind"] == "misstep"
            ]
            arcs = arcs[-DRAWN_AT_ONCE:] + missteps
            title += f" ({len(arcs):,} of {len(links):,} links drawn)"
        if self.cuts is None:
            return self.builder.picture(title, [], under=arcs)
        still_open = self._still_open(self.cuts, [row for row, _ in links])[0]
        return view(SCENE, title=title, links=arcs, edges={"open": still_open})

    def _arcs(self, links: marks.Styled, labels: list[str]) -> list[Arc]:
        """A link within one class of the tree or cactus is not drawn."""
        ends = self.given.links.ends[[row for row, _ in links]]
        if self.cuts:
            ends = self.cuts.structure.place_ends(ends)
        alike = Counter(look for _, look in links)
        arcs, copies = [], Counter[int]()
        for (row, look), label, pair in zip(links, labels, ends.tolist(), strict=True):
            shown = label if alike[look] <= NAMED_COSTS else ""
            if pair[0] != pair[1]:
                arcs.append(link_arc(row, pair, look, shown, copy=copies[row]))
            copies[row] += 1
        return arcs

    def _label(self, row: int) -> str:
        cost = self.given.cost_format.number(self.given.links.cost(row))
        return about(self.given, [row]) + cost

    def _cost(self, rows: Sequence[int]) -> str:
        table = self.given.links
        return priced(self.given, table.unscaled(table.total(rows)), rows)


def ordinal(number: int) -> str:
    """Return a pick's place, in a form that no reader takes for its cost.

    >>> [ordinal(number) for number in (1, 2, 4, 12, 23)]
    ['1st', '2nd', '4th', '12th', '23rd']
    """
    if number % 100 in (11, 12, 13):
        return f"{number:,}th"
    return f"{number:,}" + {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")


def _runs(found: Review) -> Iterator[tuple[int, int]]:
    """Return the start and the stop of each step's picks."""
    count = len(found.picks)
    if count <= TOLD_PICKS:
        return pairwise(range(count + 1))
    stops = {*range(FIRST_PICKS + 1), count}
    if found.misstep is not None:
        stops |= {found.misstep, found.misstep + 1}
    return pairwise(sorted(stops))
