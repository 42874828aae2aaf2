"""Files out: the offline player, a step as SVG or TikZ, a handout, and data."""

from augviz.export.beamer import to_beamer
from augviz.export.data import to_csv, to_graphml
from augviz.export.figure import step_figure
from augviz.export.handout import CANDIDATES_HEADING, make_handout
from augviz.export.homework import task_page
from augviz.export.markup import rendered
from augviz.export.models import MODEL_KINDS, to_model
from augviz.export.page import player_page
from augviz.export.svg import to_svg
from augviz.export.tikz import to_tikz
from augviz.model import NO_LIMIT, Clock, InputError
from augviz.pipeline import Run, Verdict
from augviz.pipeline.summary import headline
from augviz.story import Story, build_story
from augviz.story.picks import Picks
from augviz.story.stretch import with_saved_stretch

__all__ = ["KINDS", "PLAN_KINDS", "exported", "exported_handout", "player_page"]

KINDS = {
    "html": ".html",
    "svg": ".svg",
    "tex": ".tex",
    "json": ".json",
    "csv": ".csv",
    "graphml": ".graphml",
    "geojson": ".geojson",
    "lp": ".lp",
    "mps": ".mps",
    "pyvis": "-pyvis.html",
}
PLAN_KINDS = ("csv", "graphml", "geojson", "pyvis")  # they cannot say "no answer"


def exported(
    run: Verdict,
    kind: str,
    story: Story | None = None,
    step: int | None = None,
    hide_answer: bool = False,
    clock: Clock = NO_LIMIT,
) -> str:
    """Return a file of any kind but the instance's own.

    `step` counts from 0, and is the last by default. `hide_answer` and the clock
    are for the player.
    """
    if kind in PLAN_KINDS and run.result.cost is None:
        raise InputError("Nothing was saved: there is no answer, and so no plan.")
    if kind == "pyvis":
        # Pyvis imports IPython, which is slow.
        from augviz.export.physics import to_pyvis

        return to_pyvis(run)
    if kind == "geojson":
        # Brings in a reader, which the first page does without.
        from augviz.export.geojson import to_geojson

        return to_geojson(run)
    if kind in MODEL_KINDS:
        return to_model(run.question, kind)
    if kind == "csv":
        return to_csv(run)
    if kind == "graphml":
        return to_graphml(run)
    if story is None:
        if not isinstance(run, Run):
            raise InputError("There is no picture of this network to save.")
        story = build_story(run)
    if kind == "html" and hide_answer:
        return task_page(run, story)
    if kind == "html":
        # The first page does without it.
        from augviz.analysis.follow.histories import with_histories

        story = with_saved_stretch(story, run)
        return player_page(headline(run), [with_histories(story, run, whole=clock)])
    if step is not None and not 0 <= step < len(story["steps"]):
        raise InputError(
            f"There is no step {step + 1}: this story has {len(story['steps'])}."
        )
    figure = step_figure(story, -1 if step is None else step)
    return to_svg(figure) if kind == "svg" else to_tikz(figure)


def exported_handout(
    run: Verdict, kind: str, story: Story, picks: Picks | None = None
) -> str:
    """Return some steps, or all, as a page to print ("html") or as frames ("tex")."""
    handout = make_handout(run, story, picks)
    if kind == "tex":
        return to_beamer(handout)
    return rendered(
        "handout.html", handout=handout, candidates_heading=CANDIDATES_HEADING
    )
