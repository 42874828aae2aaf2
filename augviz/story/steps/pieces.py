"""A network in pieces: count them, and join them as Kruskal's method does."""

import math

import numpy as np

from augviz.candidates import has_positions
from augviz.graph import groups
from augviz.model import IntArray, counted
from augviz.pipeline.traces import JoinTrace
from augviz.story.builder import StoryBuilder, view
from augviz.story.format import Scene
from augviz.story.routes import PANE_SHAPE
from augviz.story.scenes import box_of, placed, places_of, scaled
from augviz.story.steps.cover import batches


def build_joining(builder: StoryBuilder, trace: JoinTrace) -> None:
    builder.stage = "Pieces"
    merged = builder.story["scenes"]["merged"]
    _spread_out(merged)
    _build_count(builder, trace.class_of)
    opening = "Only a candidate between two pieces can help, and some are drawn."
    by_length = builder.run.by_length
    if by_length and has_positions(builder.given):  # no hops lead between pieces
        builder = builder.telling(by_length)
        opening = (
            f"All links cost the same, so from here on {builder.length_as_cost()}."
        )
    _build_candidates(builder, trace.class_of, opening)
    builder.stage = "Solve"
    chosen = sorted(
        builder.added or builder.run.trace.cover.chosen,
        key=builder.links.costs.__getitem__,
    )
    home, done = merged["home"], 0
    for count in batches(len(chosen)):
        taken = chosen[:count]
        about = builder.links.ends[taken[-1]].tolist()
        if count - done > 1:
            about = []
            text = f"{count - done:,} more links each join two pieces."
        else:
            one, other = (merged["nodes"][home[end]]["label"] for end in about)
            text = f"{builder.priced(taken[-1])} joins the piece {one} to {other}."
            if _is_kruskal(builder):
                text += " No cheaper link joins two pieces that are still apart."
        text += f" That leaves {counted(len(merged['nodes']) - count, 'piece')}."
        if count == len(chosen):
            text += (
                " The paper's stages start from such a connected network, and make it"
                " survive one more failure."
            )
        arcs = builder.real_arcs(taken, "chosen")
        left = builder.today({}, hulls=True, links=arcs, about=about)
        right = view("merged", links=builder.real_arcs(taken, "chosen", home))
        builder.step("join", text, left, right)
        done = count


def _spread_out(scene: Scene) -> None:
    """Put the pieces in even rows, in about the order in which they stood."""
    before = places_of(scene)
    places, downwards = before.copy(), np.argsort(before.imag, kind="stable")
    rows = np.array_split(downwards, round(math.sqrt(len(before) / PANE_SHAPE)))
    for y, row in enumerate(rows):
        across = np.arange(len(row)) - len(row) / 2 + y % 2 / 4
        places[row[np.argsort(before.real[row], kind="stable")]] = across + 0.8j * y
    places = scaled(places)
    scene["nodes"] = list(map(placed, scene["nodes"], places.tolist()))
    scene["box"] = box_of(places)


def _is_kruskal(builder: StoryBuilder) -> bool:
    trace = builder.run.trace
    return isinstance(trace, JoinTrace) and trace.cover.method == "greedy"


def _build_count(builder: StoryBuilder, class_of: IntArray) -> None:
    home, pieces = builder.story["scenes"]["merged"]["home"], groups(class_of)
    largest = max(pieces, key=len)
    others = np.setdiff1d(np.arange(len(home)), largest)
    size = counted(len(largest), "node")
    text = (
        f"The largest of the {len(pieces):,} pieces has {size},"
        " and the shaded nodes cannot reach it. A new link can only make two pieces"
        f" into one, so it takes {counted(len(pieces) - 1, 'link')} to join them all."
    )
    left = builder.today({}, hulls=True, nodes={"side": others}, whole=True)
    right = view("merged", nodes={"side": np.unique(class_of[others])})
    builder.step("pieces", text, left, right)


def _build_candidates(builder: StoryBuilder, class_of: IntArray, opening: str) -> None:
    home = builder.story["scenes"]["merged"]["home"]
    rows = builder.cheapest(class_of)
    rows = [row for row in rows if np.not_equal(*class_of[builder.links.ends[row]])]
    if not rows:
        return
    text = f"{opening} A search chooses among them."
    if _is_kruskal(builder):
        text = (
            f"{opening} Taking the cheapest that still joins two pieces, again and"
            " again, is the cheapest way to join them all. This is Kruskal's method."
        )
    left = builder.today({}, hulls=True, links=builder.real_arcs(rows, "candidate"))
    right = view("merged", links=builder.real_arcs(rows, "candidate", home))
    builder.step("between pieces", text, left, right)
