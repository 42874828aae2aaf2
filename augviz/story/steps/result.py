"""The last step: the answer on the network itself, or why there is none."""

from collections import Counter

import numpy as np

from augviz.candidates import about
from augviz.model import counted, joined
from augviz.pipeline import Verdict
from augviz.pipeline.summary import failures, verdict
from augviz.story.builder import LISTED_LINKS, StoryBuilder, agreeing, view
from augviz.story.format import View
from augviz.story.phrases import few
from augviz.story.scenes import network_edges
from augviz.story.steps.cover import DRAWN_AT_ONCE
from augviz.story.steps.link_list import link_list

# In a larger network a short link is hard to find, so its ends are marked.
CROWDED_NODES = 60
NAMED_CHARACTERS = 90


def build_ending(builder: StoryBuilder) -> None:
    builder.stage = "Result"
    run = builder.run
    before = builder.story["steps"][-1]["panes"][-1]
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
        _tell_shortening(builder)
        left = _answer_view(builder)
        right = view(left["scene"], title="Before")
        if run.chosen:
            right = link_list(builder)
        builder.step("verify", _answer_text(builder), left, right)


def _tell_shortening(builder: StoryBuilder) -> None:
    """Where costs tie, set the short answer beside the first one that was found."""
    run, by_length = builder.run, builder.run.by_length
    found = sorted([*run.given.pinned, *run.trace.cover.chosen])
    if by_length is None:
        return
    lengths, write = by_length.given.links, by_length.given.cost_format
    short, long = (
        lengths.unscaled(lengths.total(rows)) for rows in (run.chosen, found)
    )
    if write.shown(short) < write.shown(long):
        least = ", the least possible" if by_length.result.status == "optimal" else ""
        text = (
            f"Both pictures show an answer with {counted(len(found), 'link')}. One that"
            f" is chosen with no regard to length spans {write(long)} in all. Ours"
            f" spans {write(short)}{least}."
        )
        measured, faint = builder.telling(by_length), builder.faint()
        arcs = measured.real_arcs(found, "other")
        ours = _answer_view(measured) | {"title": "Our answer"}
        first = view(
            ours["scene"], edges=faint, links=arcs, title="With no regard to length"
        )
        builder.step("shorten", text, ours, first)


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
    cost = builder.cost(builder.links.total(run.chosen), unit=True)
    total = about(given, run.chosen) + cost
    sure = "but the search stopped before it had proved that the least"
    if run.question.is_met or run.result.status == "optimal":
        sure = "and no answer costs less"
    elif run.cancelled:
        sure = "but the search was cancelled before it had proved that the least"
    return (
        f"With {_answer_names(run)}, {_goal(run)}. A separate check confirms that. The"
        f" total cost is {total}, {sure}."
    )


def _answer_names(run: Verdict) -> str:
    """Return the answer's links by name if they are few, and the pinned ones always."""
    given = run.given
    added = Counter(run.chosen) - Counter(given.pinned)
    names = [given.link_name(row) for row in added.elements()]
    parts = []
    if names:
        listed = joined(names, LISTED_LINKS)
        if len(names) > LISTED_LINKS or len(listed) > NAMED_CHARACTERS:
            parts.append(counted(len(names), "new link"))
        else:
            parts.append(f"the new {agreeing(len(names), 'link', 'links')} {listed}")
    if given.pinned:
        pins = few([given.link_name(row) for row in given.pinned])
        parts.append(f"the pinned {pins}")
    return ", and ".join(parts)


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
