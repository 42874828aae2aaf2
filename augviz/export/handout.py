"""A story on paper: which steps a handout holds, each as a picture with its words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from augviz.export.figure import step_figure
from augviz.export.shapes import Figure, printable
from augviz.model import InputError, full_cost, joined, quoted
from augviz.pipeline import Verdict
from augviz.pipeline.summary import headline, task_headline
from augviz.story import Story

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


def make_handout(
    run: Verdict, story: Story, stages: Sequence[str] | None = None
) -> Handout:
    """Return the steps of some stages, or of all.

    The title gives the answer away only if a stage does.
    """
    size = len(run.given.nodes) + len(run.given.edges)
    if size > MOST_NODES_AND_EDGES:
        raise InputError(
            f"A handout takes up to {MOST_NODES_AND_EDGES:,} nodes and edges together,"
            f" and this network has {size:,}. Save single steps, or the animation."
        )
    chosen = set(story["stages"]) if stages is None else _stages_named(story, stages)
    code = {(key, stage): text for key, stage, text in story["code"]}
    steps = [
        PrintedStep(
            number=index + 1,
            stage=step["stage"],
            figure=step_figure(story, index, captioned=False),
            caption=printable(_FOR_THE_SCREEN.sub("", step["text"])),
            code=code.get((step["line"], step["stage"]), "").strip(),
        )
        for index, step in enumerate(story["steps"])
        if step["stage"] in chosen
    ]
    title = headline(run) if chosen & ANSWER_STAGES else task_headline(run)
    candidates = []
    is_listable = run.plan.route != "pairing" and not has_too_many_candidates(run)
    if chosen == {TASK_STAGE} and is_listable:
        candidates = _listed_candidates(run)
    return Handout(printable(title), printable(run.given.credit), steps, candidates)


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


def _stages_named(story: Story, names: Sequence[str]) -> set[str]:
    known = {stage.casefold(): stage for stage in story["stages"]}
    choices = f"Its stages are {joined(story['stages'], len(known))}."
    if not names:
        raise InputError(f"No stage of this story is chosen. {choices}")
    for name in names:
        if name.casefold() not in known:
            raise InputError(f"This story has no stage {quoted(name)}. {choices}")
    return {known[name.casefold()] for name in names}
