"""Kernel and Result after a quicker route: one corner's links, and one chosen link."""

import numpy as np

from augviz.model import counted
from augviz.paper.corners import corner_nodes, fold_chains
from augviz.story.builder import StoryBuilder, pair_arc, view
from augviz.story.cut_picture import CutPicture
from augviz.story.steps.folding import build_folding, build_size_bound, unfolded
from augviz.story.steps.kernel import FAN_LINKS, opening_link
from augviz.story.steps.structure import corner_marks
from augviz.story.steps.wave import leaf_link
from augviz.story.wave import Wave

SEARCHED_LINKS = 12  # for one that stands for several real ones


def build_kernel_excerpt(builder: StoryBuilder, full: CutPicture, wave: Wave) -> None:
    small, corners = fold_chains(full.structure, corner_nodes(full.structure))
    picture = build_folding(builder, full, small, corners)
    _build_links(builder, full, picture, wave)
    build_size_bound(builder, picture)


def _build_links(
    builder: StoryBuilder, full: CutPicture, picture: CutPicture, wave: Wave
) -> None:
    small, corners = picture.structure, corner_nodes(full.structure)
    source, costs = wave.source, wave.layers.costs[-1]
    reached = np.intersect1d(wave.reached(wave.last_round), corners)
    cheapest = reached[np.argsort(costs[reached], kind="stable")].tolist()
    if not cheapest:
        return
    arcs = []
    for node in cheapest[:FAN_LINKS]:
        cost = builder.cost(costs[node])
        arc = pair_arc(f"pair {source} {node}", (source, node), "kernel", cost)
        one, other = small.node_of[[source, node]].tolist()
        arcs.append(arc | {"u": one, "v": other})
    pairs = len(corners) * (len(corners) - 1) // 2
    text = (
        f"{unfolded(full, picture)}The kernel has links for up to"
        f" {counted(pairs, 'pair')} of corners, at their completed costs. We have"
        f" worked out only the {len(cheapest):,} with an end at {full.name(source)}"
    )
    text += ", and the cheapest are drawn." if len(arcs) < len(cheapest) else "."
    right = view("kernel", nodes=corner_marks(picture), links=arcs)
    builder.step("keep", text, builder.today(hulls=True), right)
    sample = cheapest[:: 1 + len(cheapest) // SEARCHED_LINKS]
    ways = [wave.causes.derivation(node, wave.last_round) for node in sample]
    updates = min(ways, key=lambda way: (len(way) == 1, len(way)))
    node, cost = updates[-1].node, builder.cost(updates[-1].new)
    whole = pair_arc(f"pair {source} {node}", (source, node), "metric", cost)
    marks = corner_marks(full, chains=False)
    builder.step("keep", *opening_link(builder, full, marks, whole, updates))


def build_chosen_link(builder: StoryBuilder, full: CutPicture, wave: Wave) -> None:
    builder.stage = "Result"
    source, row = leaf_link(builder, full)
    if row is None:
        return
    ends = wave.relaxation.links.ends[row].tolist()
    far = sum(ends) - source
    text = (
        "The solver chose real links, so none has to be unfolded. One is"
        f" {builder.priced(row)}, which serves the leaf {full.name(source)} and covers"
        " the cuts that are lit."
    )
    if wave.is_whole and wave.layers.costs[-1][far] == builder.links.costs[row]:
        text += " The wave found no cheaper way to cover them."
    left = builder.today({}, hulls=True, links=builder.real_arcs([row], "chosen"))
    right = view(
        "structure",
        nodes=corner_marks(full, chains=False),
        edges={"lit": full.path(source, far)},
        links=[builder.priced_arc(row, ends, "chosen")],
    )
    builder.step("lift", text, left, right)
