"""A story on paper: which steps a handout holds, each as a picture with its words."""

import re
from dataclasses import dataclass

from augviz.export.figure import step_figure
from augviz.export.shapes import Figure, printable
from augviz.model import InputError, full_cost
from augviz.pipeline import Verdict
from augviz.pipeline.summary import headline, task_headline
from augviz.story import Story
from augviz.story.picks import Picks, check_picks, stage_picks

TASK_STAGE = "Input"
ANSWER_STAGES = {"Result", "Proof"}
CANDIDATES_HEADING = "The candidates, with their costs"
MOST_LISTED_CANDIDATES = 120
MOST_NODES_AND_EDGES = 5_000  # more are a blot on paper
# What the narration says of clicking and pointing makes no sense on paper.
_FOR_THE_SCREEN = re.compile(
    r" (Click|Point at) [a-z ,;]*\."
    r"|, and the list opens others"
)


@dataclass(frozen=True)
class PrintedStep:
    number: int  # as in the player
    stage: str
    figure: Figure
    caption: str
    code: str  # its line of pseudocode, if it has one


@dataclass(frozen=True)
class Handout:
    title: str
    credit: str
    steps: list[PrintedStep]
    # For a task on paper, where the picture alone may not show them all.
    candidates: list[str]


def make_handout(run: Verdict, story: Story, picks: Picks | None = None) -> Handout:
    """Return some steps, or all.

    The title gives the answer away only if a stage does.
    """
    size = len(run.given.nodes) + len(run.given.edges)
    if size > MOST_NODES_AND_EDGES:
        raise InputError(
            f"A handout takes up to {MOST_NODES_AND_EDGES:,} nodes and edges together,"
            f" and this network has {size:,}. Save single steps, or the animation."
        )
    if picks is None:
        picks = stage_picks(story, story["stages"])
    check_picks(story, picks)
    code = {(key, stage): text for key, stage, text in story["code"]}
    steps = [
        PrintedStep(
            number=number,
            stage=step["stage"],
            figure=step_figure(story, number - 1, captioned=False),
            caption=printable(picks[number] or for_paper(step["text"])),
            code=code.get((step["line"], step["stage"]), "").strip(),
        )
        for number, step in enumerate(story["steps"], start=1)
        if number in picks
    ]
    chosen = {step.stage for step in steps}
    title = headline(run) if chosen & ANSWER_STAGES else task_headline(run)
    candidates = []
    is_listable = run.plan.route != "pairing" and not has_too_many_candidates(run)
    if chosen == {TASK_STAGE} and is_listable:
        candidates = _listed_candidates(run)
    return Handout(printable(title), printable(run.given.credit), steps, candidates)


def for_paper(narration: str) -> str:
    return _FOR_THE_SCREEN.sub("", narration)


def has_too_many_candidates(run: Verdict) -> bool:
    """Return whether a task on paper lacks some.

    Where any pair may be linked, its words say so.
    """
    return (
        run.plan.route != "pairing"
        and len(run.question.offered) > MOST_LISTED_CANDIDATES
    )


def _listed_candidates(run: Verdict) -> list[str]:
    given, lines = run.given, []
    for row in run.question.offered.tolist():
        cost, weight = given.links.cost(row), int(given.links.weights[row])
        line = f"{given.link_name(row)}: {full_cost(cost, given.cost_unit)}"
        if weight != 1:
            line += f" (weight {weight})"
        lines.append(printable(line))
    return lines
