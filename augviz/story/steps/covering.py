"""Solve on a tree or cactus."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from augviz.kernel import Kernel
from augviz.model import LinkTable, counted
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, View
from augviz.story.questions import pick_links
from augviz.story.steps.structure import corner_marks
from augviz.story.teller import Teller, arc, shows_costs, view

SOLVE_STEPS = 10  # more links than this come in batches
DRAWN_AT_ONCE = 100  # of more links, each step draws only its own batch
MARKED_EDGES = 3_000


def batches(count: int) -> list[int]:
    """Return how many links are in the picture after each step."""
    return sorted({-(-count * step // SOLVE_STEPS) for step in range(1, SOLVE_STEPS + 1)} - {0})


def tell_cover(teller: Teller, picture: CutPicture, scene: str, links: LinkTable, chosen: Sequence[int]) -> None:
    """Add the chosen links one by one. `links` have their ends in the picture."""
    teller.stage = "Solve"
    found = teller.run.found
    line = "pair" if found.route == "pairing" else "cover"
    cover, what = ("cover", "cut") if picture.structure.hubs is None else ("mend", "cut node")
    marks = corner_marks(picture, chains=False) if picture.structure.node_count <= 300 else {}
    every = range(len(picture.scene["edges"]))
    network = teller.today(hulls=True)
    left_open = picture.still_open([])[1]
    how = {"search": "An exact search looks for", "milp": "An integer program finds"}.get(found.cover.method, "Now for")
    text = (
        f"{how} the cheapest links that {cover} {f'the one {what}' if left_open == 1 else f'all {left_open:,} {what}s'}"
    )
    text += " of the kernel." if found.kernel else "."
    if found.cover.status == "infeasible":
        text = f"No set of links {'within the budget ' * (teller.instance.p is not None)}{cover}s every {what}."
    elif found.route == "pairing":
        text = (
            "Any pair may be linked, so each leaf is linked to the one opposite it. That covers every cut with "
            "the fewest links."
        )
    first = teller.step(line, text, network, view(scene, nodes=marks, edges={"open": every}))
    prefix, labelled = "kernel" if found.kernel else "link", shows_costs(len(chosen), "chosen")

    def drawn(link: int) -> Arc:
        return arc(f"{prefix} {link}", links.ends[link], "chosen", teller.cost(links.costs[link]) if labelled else "")

    done, chosen = 0, sorted(chosen, key=lambda link: links.costs[link])
    for count in batches(len(chosen)):
        edges, still = picture.still_open(taken := links.ends[list(chosen[:count])].tolist())
        added = f"{count - done:,} more links {cover}"
        if count - done == 1:
            added = (
                f"{picture.pair_name(*links.ends[chosen[done]])} ({teller.cost(links.costs[chosen[done]])}) {cover}s"
            )
        rest = f"{counted(still, f'{what} is', f'{what}s are')} left" if still else "None is left"
        gained = counted(left_open - still, what) if left_open > still else f"part of a {what}"
        text = (
            f"{added} {gained}. {rest}, and the cost {'so far ' * bool(still)}is "
            f"{teller.cost(links.total(chosen[:count]), True)}."
        )
        hub, group = picture.split_hub(taken) or (None, [])
        if hub is not None:
            text += (
                f" Each side of {picture.name(hub)} has a link now, but its loss would still cut off the shaded ones."
            )
        states = {"open": edges, "covered": np.setdiff1d(every, edges)}
        question = None
        if not done and found.cover.status == "optimal" and picture.structure.node_count <= 20 and len(chosen) <= 4:
            question = pick_links(
                "Click the cheapest set of these links that covers every cut."
                if picture.structure.hubs is None
                else "Click the cheapest set of these links that joins all the sides of each cut node into one.",
                first["panes"],
                1,
                list(map(drawn, chosen)),
                list(map(drawn, _decoy(links, chosen, picture))),
                missed=f"Without {{}}, a {what} stays open or the set costs more.",
                extra=f"Every set with {{}} costs more, or leaves a {what} open.",
            )
        right = view(
            scene,
            nodes=marks | {"side": group},
            edges=states,
            links=list(map(drawn, chosen[done * (len(chosen) > DRAWN_AT_ONCE) : count])),
        )
        teller.step(line, text, _network_covered(teller, picture, edges), right, question=question)
        done, left_open = count, still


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
