"""The last step: the answer on the network itself, or why there is none."""

import numpy as np

from augviz.candidates import about
from augviz.model import counted, joined
from augviz.pipeline import Verdict
from augviz.pipeline.summary import failures, verdict
from augviz.story.builder import LISTED_LINKS, StoryBuilder, view
from augviz.story.format import View
from augviz.story.scenes import network_edges
from augviz.story.steps.cover import DRAWN_AT_ONCE
from augviz.story.steps.link_list import link_list

# In a larger network a short link is hard to find, so its ends are marked.
CROWDED_NODES = 60


def build_ending(builder: StoryBuilder) -> None:
    builder.stage = "Result"
    run = builder.run
    before = builder.story["steps"][-1]["panes"][1]
    if run.obstacle:
        left = builder.today(hulls=True)
        if run.obstacle.cut:
            left = builder.cut_view(run.obstacle.cut)
        builder.step("none", f"There is no answer. {run.result.reason}", left, before)
    elif run.result.cost is None:
        builder.step("none", verdict(run), builder.today(hulls=True), before)
    elif run.question.is_met and not run.chosen:
        text = (
            f"{_goal(run).capitalize()} already, so there is nothing to add. Raise the"
            " target to see more."
        )
        if len(run.given.nodes) < 2:
            text = (
                "There is nothing to connect yet. Draw some nodes, or load a network."
            )
        elif len(run.given.terminals or ()) == 1:
            text = "One terminal alone needs no link. Mark a second one."
        right = view("network", title="Nothing to add")
        builder.step("met", text, builder.today({}), right)
    else:
        left = _answer_view(builder)
        _tell_shortening(builder, left)
        right = view(left["scene"], title="Before")
        if run.chosen:
            right = link_list(builder)
        builder.step("verify", _answer_text(builder), left, right)


def _tell_shortening(builder: StoryBuilder, answer: View) -> None:
    """The steps so far led to other links if a shorter answer was found afterwards."""
    run = builder.run
    found = sorted([*run.given.pinned, *run.trace.cover.chosen])
    if found != list(run.chosen):
        text = (
            "All links cost the same, so many answers with"
            f" {counted(len(found), 'link')} tie. A last pass trades the one that was"
            " found for a shorter one."
        )
        arcs, faint = builder.real_arcs(found, "other"), builder.faint()
        first = view(answer["scene"], edges=faint, links=arcs, title="As found")
        builder.step("shorten", text, {**answer, "title": "Shorter"}, first)


def _goal(run: Verdict) -> str:
    """Return "the network survives any lost edge"."""
    subject, survives = "the network is", "the network survives"
    if run.given.terminal_numbers is not None:
        subject, survives = "the terminals are", "the terminals stay connected through"
    if run.result.weak:
        return f"{subject} as well connected as the candidates allow"
    if run.target == 1:
        return f"{subject} connected"
    return f"{survives} any {failures(run, run.target - 1).removeprefix('one ')}"


def _answer_text(builder: StoryBuilder) -> str:
    run, given = builder.run, builder.given
    if not run.chosen:
        which = "nodes" if given.terminal_numbers is None else "terminals"
        return (
            f"No candidate adds a path between two {which} that lack one, so the"
            " network stays below the target."
        )
    is_itemised = len(run.chosen) <= LISTED_LINKS
    links = counted(len(run.chosen), "new link")
    if is_itemised:
        items = []
        for row in run.chosen:
            price = about(given, [row]) + builder.cost(builder.links.costs[row])
            items.append(f"{given.link_name(row)} ({price})")
        links = joined(items, LISTED_LINKS)
    total = builder.cost(builder.links.total(run.chosen), unit=True)
    if is_itemised:
        total = builder.total(builder.links.costs[list(run.chosen)], unit=True)
    if given.pinned:
        total += " with what is pinned"
    if run.question.is_met:
        sure = "the pins need no help, so no answer costs less"
    elif run.result.status == "optimal":
        sure = "the solver has shown that no answer costs less"
    elif run.cancelled:
        sure = "the search was cancelled before that was proved the least"
    else:
        sure = "it stopped before that was proved the least"
    return (
        f"With {links} {_goal(run)}, which a separate check confirms. The total is"
        f" {total}, and {sure}."
    )


def _answer_view(builder: StoryBuilder) -> View:
    """Return the network as it was given, with all links of the answer.

    Earlier steps draw pinned ones as edges.
    """
    run, scene = builder.run, "network"
    if run.given.pinned:
        scene = "given"
        edges = network_edges(run.given)
        builder.add_scene(scene, builder.network | {"edges": edges, "hulls": []})
    arcs, pinned = builder.real_arcs(run.chosen, "chosen"), set(run.given.pinned)
    for arc in arcs:
        if arc["row"] in pinned:
            pinned.remove(arc["row"])
            arc["kind"] = "pinned"
    ends = {}
    if len(run.given.nodes) > CROWDED_NODES and len(run.chosen) <= DRAWN_AT_ONCE:
        ends["end"] = np.unique(builder.links.ends[list(run.chosen)])
    faint = builder.faint()
    return view(scene, edges=faint, nodes=ends, links=arcs, title="The answer")
