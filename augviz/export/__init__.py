"""Taking a run away: the offline player, a step as SVG or TikZ, and the answer as data."""

from augviz.export.data import to_csv, to_graphml
from augviz.export.figure import step_figure
from augviz.export.page import player_page
from augviz.export.svg import to_svg
from augviz.export.tikz import to_tikz
from augviz.model import InputError
from augviz.pipeline import Run, Verdict
from augviz.pipeline.summary import headline
from augviz.story import Story, build_story

__all__ = ["KINDS", "exported", "player_page"]

KINDS = {
    "html": ".html",
    "svg": ".svg",
    "tex": ".tex",
    "json": ".json",
    "csv": ".csv",
    "graphml": ".graphml",
    "pyvis": "-pyvis.html",
}


def exported(run: Verdict, kind: str, story: Story | None = None, step: int | None = None) -> str:
    """Return a file of any kind but the instance's own. `step` counts from 0, and is the last by default."""
    if kind == "pyvis":
        from augviz.export.physics import to_pyvis  # pyvis imports IPython, which is slow

        return to_pyvis(run)
    if kind in ("csv", "graphml"):
        return to_csv(run) if kind == "csv" else to_graphml(run)
    if story is None:
        if not isinstance(run, Run):
            raise InputError("There is no picture of this network to save.")
        story = build_story(run)
    if kind == "html":
        return player_page(headline(run), [story])
    if step is not None and not 0 <= step < len(story["steps"]):
        raise InputError(f"There is no step {step + 1}: this story has {len(story['steps'])}.")
    figure = step_figure(story, -1 if step is None else step)
    return to_svg(figure) if kind == "svg" else to_tikz(figure)
