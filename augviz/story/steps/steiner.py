"""Solve by the Steiner method: links become nodes, and a tree joins the leaves."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from augviz.model import IntArray, LinkTable, counted
from augviz.solvers import undominated
from augviz.solvers.steiner import neighbours
from augviz.story.builder import StoryBuilder, cheapest_at_each, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, Node, Scene, View
from augviz.story.layout import Places
from augviz.story.scenes import SIDE, box_of, new_node, placed, places_of

DRAWN_LINKS = 7
SEARCHED_LINKS = 60
FIRST_KEY = -2 * 10**6
ROOM = 0.2 * SIDE  # between two nodes, for their labels
NUDGES = 60

Edge = tuple[int, int]


def build_steiner(
    builder: StoryBuilder,
    picture: CutPicture,
    scene: str,
    links: LinkTable,
    chosen: Sequence[int],
    arc: Callable[[int], Arc],
) -> None:
    """`links` have their ends in the picture. `chosen` make the cheapest tree."""
    usable = undominated(links, builder.instance.p)
    cheap = cheapest_at_each(links.ends[usable], links.costs[usable], DRAWN_LINKS)
    essential = dict.fromkeys([*chosen, *_a_crossing(picture, links, usable, chosen)])
    drawn = list(essential | dict.fromkeys(usable[cheap].tolist()))
    del drawn[max(DRAWN_LINKS, len(essential)) :]
    if not drawn:
        return
    leaves = picture.structure.leaves.tolist()
    vertex = {link: at for at, link in enumerate(drawn, start=len(leaves))}
    at_leaves, sharing, crossing = _edges(picture, links, drawn, leaves)
    edges = [*at_leaves, *sharing, *crossing]
    graph = _link_graph(builder, picture, links, drawn, leaves)
    subjects = [f"class {picture.scene['classes'][leaf]}" for leaf in leaves]
    subjects += [
        shown.get("subject") or f"link {shown['row']}" for shown in map(arc, drawn)
    ]
    for node, subject in zip(graph["nodes"], subjects, strict=True):
        node["subject"] = subject
    builder.add_scene("links alone", graph)
    lines = [(one, other, 0.0) for one, other in edges]
    builder.add_scene("link graph", graph | {"edges": lines})

    def left(
        stressed: Sequence[int] = (), look: str = "chosen", shared: Sequence[int] = ()
    ) -> View:
        arcs: list[Arc] = [
            {**arc(link), "kind": look if link in stressed else "candidate"}
            for link in drawn
        ]
        return view(scene, nodes={"leaf": leaves, "focus": shared}, links=arcs)

    text = (
        "On the right, each link becomes a node that has its cost, and the leaves stay."
        " That will turn covering cuts into a better known task: to join the leaves"
        " through the cheapest set of such nodes."
    )
    if len(drawn) < len(usable):
        text += f" {len(drawn)} of the {len(usable):,} links are drawn."
    builder.step("vertices", text, left(), view("links alone"))
    rule = (
        "A link is a neighbour of each leaf that it ends at, and of each link whose"
        " path shares a node with its own."
    )
    if not sharing:
        builder.step("neighbours", rule, left(), view("link graph"))
    for example in (*sharing[:1], *crossing[:1]):
        stressed = [drawn[end - len(leaves)] for end in example]
        ends = links.ends[stressed]
        names = " and ".join(picture.pair_name(*pair) for pair in ends)
        passed = neighbours(picture.structure, ends).on_path[:, 1]
        nodes, paths = np.unique(passed, return_counts=True)
        shared = nodes[paths == 2].tolist()[:1]
        text = f"Links that cross on a ring are neighbours too, as {names} are."
        if shared:
            text = f"{rule} {names} share {picture.name(shared[0])}."
        picked = {"picked": [edges.index(example)]}
        right = view("link graph", nodes={"focus": example}, edges=picked)
        builder.step("neighbours", text, left(stressed, "selected", shared), right)
    if chosen:
        import networkx as nx  # slow to import, so not at the top

        taken = [vertex[link] for link in chosen]
        kept = {*range(len(leaves)), *taken}
        tree = nx.minimum_spanning_tree(nx.Graph(list(filter(kept.issuperset, edges))))
        on_tree = [at for at, edge in enumerate(edges) if tree.has_edge(*edge)]
        cost = builder.cost(links.total(chosen), unit=True)
        found = f"Time ran out, but a quick first try has found this tree, at {cost}."
        if builder.run.trace.cover.status == "optimal":
            subsets = counted(2 ** (len(leaves) - 1) - 1, "subset")
            found = (
                f"The cheapest trees for {subsets} of them, built up from small to"
                f" large, give this one, at {cost}."
            )
        marks = {"faint": range(len(edges)), "tree": on_tree}
        right = view("link graph", edges=marks, nodes={"taken": taken})
        text = f"Links cover every cut exactly when they join all the leaves. {found}"
        builder.step("steiner", text, left(chosen), right)


def _a_crossing(
    picture: CutPicture, links: LinkTable, usable: IntArray, chosen: Sequence[int]
) -> list[int]:
    """Return two links that are neighbours only by crossing; at best, chosen ones."""
    by_cost = usable[np.argsort(links.costs[usable], kind="stable")]
    cheap = by_cost[:SEARCHED_LINKS].tolist()
    some = list(dict.fromkeys([*chosen, *cheap]))
    crossing = _edges(picture, links, some, [])[2]
    return [some[at] for at in min(crossing, key=max, default=())]


def _edges(
    picture: CutPicture, links: LinkTable, drawn: list[int], leaves: list[int]
) -> tuple[list[Edge], list[Edge], list[Edge]]:
    """Return the edges to leaves, of links that share a node, and of crossings."""
    on_path, crossing = neighbours(picture.structure, links.ends[drawn])
    through = defaultdict(list)
    for link, node in on_path.tolist():
        through[node].append(link + len(leaves))
    at_leaves = [(at, link) for at, leaf in enumerate(leaves) for link in through[leaf]]
    sharing = {
        pair for passing in through.values() for pair in combinations(passing, 2)
    }
    crossed = {(min(pair), max(pair)) for pair in (crossing + len(leaves)).tolist()}
    return at_leaves, sorted(sharing), sorted(crossed - sharing)


def _link_graph(
    builder: StoryBuilder,
    picture: CutPicture,
    links: LinkTable,
    drawn: list[int],
    leaves: list[int],
) -> Scene:
    """Each link's node starts from one of its ends, and stands between them."""
    stood, nodes = places_of(picture.scene), picture.scene["nodes"]
    places = _spread(stood[leaves], stood[links.ends[drawn]].mean(axis=1))
    vertices: list[Node] = [{**nodes[leaf], "kind": "leaf"} for leaf in leaves]
    for link in drawn:
        start = nodes[int(links.ends[link, 0])]
        name = picture.pair_name(*links.ends[link])
        label = f"{builder.cost(links.costs[link])}: {name}"
        anchor = start.get("anchor", start["key"])
        vertices.append(new_node(FIRST_KEY - link, label, "link") | {"anchor": anchor})
    laid = list(map(placed, vertices, places.tolist()))
    return {
        "title": "The links as nodes",
        "nodes": laid,
        "edges": [],
        "box": box_of(places),
        "home": [],
    }


def _spread(fixed: Places, loose: Places) -> Places:
    """Return all places, with the loose ones nudged apart from the others."""
    scatter = 0.05 * ROOM * np.exp(2.4j * np.arange(len(loose)))
    places = np.concatenate([fixed, loose + scatter])
    for _ in range(NUDGES):
        apart = places[len(fixed) :, None] - places
        distance = abs(apart) + 1e-9
        pushes = apart / distance * np.maximum(0, ROOM - distance)
        places[len(fixed) :] += 0.2 * pushes.sum(axis=1)
    return places
