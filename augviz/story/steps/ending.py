"""The last step: the answer on the network itself, or why there is none."""

import numpy as np

from augviz.model import counted, with_unit
from augviz.pipeline.summary import failures, verdict
from augviz.story.builder import LISTED_LINKS, StoryBuilder, view
from augviz.story.format import View
from augviz.story.scenes import network_edges
from augviz.story.steps.covering import DRAWN_AT_ONCE

CROWDED_NODES = 60  # in a larger network a short link is hard to find, so its ends are marked


def build_ending(builder: StoryBuilder) -> None:
    builder.stage = "Result"
    run = builder.run
    before = builder.story["steps"][-1]["panes"][1]
    if run.obstacle:
        left = builder.cut_view(run.obstacle.cut) if run.obstacle.cut else builder.today(hulls=True)
        builder.step("none", f"There is no answer. {run.result.reason}", left, before)
    elif run.result.cost is None:
        builder.step("none", verdict(run), builder.today(hulls=True), before)
    elif run.question.is_met and not run.chosen:
        goal = "is connected" if run.target == 1 else f"survives {failures(run, run.target - 1)}"
        text = f"The network {goal} already, so there is nothing to add. Raise the target to see more."
        if len(run.given.nodes) < 2:
            text = "There is nothing to connect yet. Draw some nodes, or load a network."
        builder.step("met", text, builder.today({}), view("network", title="Nothing to add"))
    else:
        if len(run.chosen) > DRAWN_AT_ONCE:
            before = {**before, "links": []}
        left = _answer_view(builder)
        right = view(left["scene"], title="Before") if before["scene"] == "network" else before
        builder.step("verify", _answer_text(builder), left, right)


def _answer_text(builder: StoryBuilder) -> str:
    run, given = builder.run, builder.given
    if not run.chosen:
        return "No candidate adds a path between two nodes that lack one, so the network stays below the target."
    goal = "is connected"
    if run.result.weak:
        goal = "is as well connected as the candidates allow"
    elif run.target > 1:
        goal = f"survives any {failures(run, run.target - 1).removeprefix('one ')}"
    links, total = builder.itemised(run.chosen)
    if len(run.chosen) > LISTED_LINKS:
        links = counted(len(run.chosen), "new link")
    total = with_unit(total, given.cost_unit)
    if given.pinned:
        total += " with what is pinned"
    if run.question.is_met:
        sure = "the pins need no help, so no answer costs less"
    elif run.result.status == "optimal":
        sure = "the solver has shown that no answer costs less"
    else:
        sure = f"{'the search was cancelled' if run.cancelled else 'time ran out'} before that was proved the least"
    return f"With {links} the network {goal}, which a separate check confirms. The total is {total}, and {sure}."


def _answer_view(builder: StoryBuilder) -> View:
    """Return the network as it was given, with all links of the answer. Earlier steps draw pinned ones as edges."""
    run, scene = builder.run, "network"
    if run.given.pinned:
        scene = "given"
        builder.add_scene(scene, {**builder.network, "edges": network_edges(run.given), "hulls": []})
    arcs, pinned = builder.real_arcs(run.chosen, "chosen"), set(run.given.pinned)
    for arc in arcs:
        if arc["row"] in pinned:
            pinned.remove(arc["row"])
            arc["kind"] = "pinned"
    marks_ends = len(run.given.nodes) > CROWDED_NODES and len(run.chosen) <= DRAWN_AT_ONCE
    ends = np.unique(builder.links.ends[list(run.chosen)]) if marks_ends else ()
    return view(scene, edges=builder.faint(), nodes={"end": ends}, links=arcs, title="The answer")
