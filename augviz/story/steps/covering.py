"""Solve on a tree or cactus, and the way back from the kernel to real links."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from augviz.kernel import Kernel
from augviz.model import LinkTable, counted, joined
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, View
from augviz.story.questions import pick_links
from augviz.story.steps.kernel import kernel_arc, opened_arcs
from augviz.story.steps.structure import corner_marks
from augviz.story.teller import NAMED_COSTS, Teller, arc, view

SOLVE_STEPS = 10  # more links than this come in batches
DRAWN_AT_ONCE = 100  # of more links, each step draws only its own batch
UNFOLDED_LINKS = 6
MARKED_EDGES = 3_000


def batches(count: int) -> list[int]:
    """Return how many links are in the picture after each step."""
    return sorted({-(-count * step // SOLVE_STEPS) for step in range(1, SOLVE_STEPS + 1)} - {0})


def tell_cover(teller: Teller, picture: CutPicture, scene: str, links: LinkTable, chosen: Sequence[int]) -> None:
    """Add the chosen links one by one. `links` have their ends in the picture."""
    teller.stage = "Solve"
    found = teller.run.found
    line = "pair" if found.route == "pairing" else "cover"
    what = "cut" if picture.structure.hubs is None else "cut node"
    marks = corner_marks(picture, chains=False) if picture.structure.node_count <= 300 else {}
    every = range(len(picture.scene["edges"]))
    network = teller.today(hulls=True)
    left_open = picture.still_open([])[1]
    how = {"search": "An exact search looks for", "milp": "An integer program finds"}.get(found.cover.method, "Now for")
    text = f"{how} the cheapest links that cover {'the' if left_open == 1 else 'all'} {counted(left_open, what)}"
    text += " of the kernel." if found.kernel else "."
    if found.route == "pairing":
        text = (
            "Any pair may be linked, so each leaf is linked to the one opposite it. That covers every cut with "
            "the fewest links."
        )
    first = teller.step(line, text, network, view(scene, nodes=marks, edges={"open": every}))
    prefix, labelled = "kernel" if found.kernel else "link", len(chosen) <= NAMED_COSTS

    def drawn(link: int) -> Arc:
        return arc(f"{prefix} {link}", links.ends[link], "chosen", teller.cost(links.costs[link]) if labelled else "")

    done = 0
    for count in batches(len(chosen)):
        edges, still = picture.still_open(links.ends[list(chosen[:count])].tolist())
        added = f"{count - done:,} more links cover"
        if count - done == 1:
            added = f"{picture.pair_name(*links.ends[chosen[done]])} ({teller.cost(links.costs[chosen[done]])}) covers"
        rest = f"{still:,} {'is' if still == 1 else 'are'} still open" if still else "None is left"
        gained = counted(left_open - still, what) if left_open > still else f"part of a {what}"
        text = (
            f"{added} {gained}. {rest}, and the cost {'so far ' * bool(still)}is "
            f"{teller.cost(links.total(chosen[:count]), True)}."
        )
        states = {"open": edges, "covered": np.setdiff1d(every, edges)}
        question = None
        if not done and found.cover.status == "optimal" and picture.structure.node_count <= 20 and len(chosen) <= 4:
            question = pick_links(
                "Click the cheapest set of these links that covers every cut.",
                first["panes"],
                1,
                list(map(drawn, chosen)),
                list(map(drawn, _decoy(links, chosen, picture))),
                missed="The cheapest set needs {}.",
                extra="Every set with {} costs more, or leaves a cut open.",
            )
        right = view(
            scene,
            nodes=marks,
            edges=states,
            links=list(map(drawn, chosen[done * (len(chosen) > DRAWN_AT_ONCE) : count])),
        )
        teller.step(line, text, _network_covered(teller, picture, edges), right, question=question)
        done, left_open = count, still


def tell_lifting(teller: Teller, full: CutPicture, kernel: Kernel) -> None:
    teller.stage = "Result"
    found, marks = teller.run.found, corner_marks(full, chains=False)
    chosen = list(zip(found.cover.chosen, found.derivations, strict=True))
    arcs = {link: [kernel_arc(teller, kernel, link, "metric", in_full=True)] for link, _ in chosen}
    real: list[int] = []

    def step(text: str, **more: object) -> None:
        links = list({link["key"]: link for some in arcs.values() for link in some}.values())
        left = teller.today(hulls=True, links=teller.real_arcs(list(dict.fromkeys(real)), "chosen"))
        teller.step("lift", text, left, view("structure", nodes=marks, links=links), **more)

    unfold = "The chains unfold again. " * (kernel.structure.node_count < full.structure.node_count)
    step(f"{unfold}Each chosen link has a completed cost, and stands for real links that cost just that.")
    chosen.sort(key=lambda item: -len(item[1]))
    for index, (link, updates) in enumerate(chosen):
        rows = [update.link for update in updates]
        before = teller.story["steps"][-1]["panes"]
        arcs[link] = opened_arcs(teller, kernel, link, updates, "chosen")
        real += rows
        if index < UNFOLDED_LINKS:
            name = (
                f"{full.pair_name(*kernel.corners[kernel.links.ends[link]])} ({teller.cost(kernel.links.costs[link])})"
            )
            parts = joined([teller.priced(row) for row in rows])
            text = f"{name} {'is the real link' if len(rows) == 1 else 'splits into the real links'} {parts}."
            others = [
                row
                for row in teller.cheapest(full.structure.node_of)
                if teller.links.costs[row] > kernel.links.costs[link]
            ]
            question = pick_links(
                f"Click the real links that {name} stands for.",
                [teller.today({}, hulls=True), before[1]],
                0,
                teller.real_arcs(rows, ""),
                teller.real_arcs(others[:3], ""),
                missed="{} is needed to cover its cuts at that cost.",
                extra="{} alone costs more than that.",
            )
            step(text, question=question if index == 0 else None)
    if len(chosen) > UNFOLDED_LINKS:
        step(f"So do the other {len(chosen) - UNFOLDED_LINKS:,}.")


def _network_covered(teller: Teller, picture: CutPicture, open_edges: list[int]) -> View:
    """Return the network with each weak edge marked as its cuts are. In the kernel, a chain's edges are all alike."""
    if len(teller.weak_edges) > MARKED_EDGES:
        return teller.today(hulls=True)
    full, kernel = teller.run.found.structure, teller.run.found.kernel
    assert full is not None
    still_open, marks = set(open_edges), dict[str, list[int]](open=[], covered=[])
    for edge, (one, other) in zip(
        teller.weak_edges, full.node_of[teller.instance.edges[teller.weak_edges]].tolist(), strict=True
    ):
        if kernel:
            one, other = _chain_ends(kernel, one, other)
        marks["open" if still_open.intersection(picture.way(one, other)) else "covered"].append(edge)
    return teller.today(dict(marks), hulls=True)


def _chain_ends(kernel: Kernel, one: int, other: int) -> tuple[int, int]:
    """Return the kernel nodes of two nodes; if both fold into one, the two ends of their chain."""
    small = kernel.structure
    one, other = small.node_of[[one, other]].tolist()
    if one == other:
        top = kernel.completion.relaxation.structure.parent
        above = int(kernel.corners[one])
        while above > 0 and small.node_of[above] == one:
            above = int(top[above])
        other = int(small.node_of[above])
        if other == one:  # the chain runs through the root, and on down its other branch
            other = int(small.node_of[np.flatnonzero(top == 0)[-1]])
    return one, other


def _decoy(links: LinkTable, chosen: Sequence[int], picture: CutPicture) -> list[int]:
    """Return links with which the chosen ones are the only cheapest answer, so that a question has one key."""
    offered = list(chosen)
    for link in np.argsort(links.costs, kind="stable").tolist()[:30]:
        if len(offered) < len(chosen) + 3 and link not in offered and links.ends[link, 0] != links.ends[link, 1]:
            with_it = ((link, *rest) for size in range(len(offered) + 1) for rest in combinations(offered, size))
            as_cheap = (some for some in with_it if links.total(some) <= links.total(chosen))
            if all(picture.still_open(links.ends[list(some)].tolist())[1] for some in as_cheap):
                offered.append(link)
    return offered[len(chosen) :]
