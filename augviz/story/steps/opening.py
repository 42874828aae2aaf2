"""Input and Contract, which every route begins with."""

import numpy as np

from augviz.cuts import Cut, WeakSpot, components, groups, weak_spots
from augviz.model import IntArray, counted
from augviz.pipeline.summary import failures
from augviz.story.format import Question, Scene, View
from augviz.story.questions import pick_nodes
from augviz.story.scenes import ends_of, hulls, merged_scene, split_scene
from augviz.story.teller import Teller, view


def tell_input(teller: Teller) -> None:
    teller.stage = "Input"
    run, instance, structure = teller.run, teller.instance, teller.run.found.structure
    class_of = structure.node_of if structure else run.found.class_of
    drawn = teller.cheapest(class_of)
    title = (
        "The candidates"
        if len(drawn) == len(teller.links)
        else f"{len(drawn)} cheap candidates, of {len(teller.links):,}"
    )
    offer = f"choose from {counted(len(teller.links), 'candidate')}"
    if run.found.route == "pairing":
        drawn, title, offer = [], "Any pair may be linked", "link any pairs of nodes"
    offered = teller.today(teller.faint(), links=teller.real_arcs(drawn, "candidate"), title=title)
    goal = "be connected" if run.target == 1 else f"survive {failures(run, run.target - 1)}"
    budget = "" if run.given.p is None else f", within a budget of {run.given.p:,}"
    size = f"{counted(len(instance.nodes), 'node')} and {counted(len(run.given.edges), 'edge')}"
    teller.step(
        "read", f"This network has {size}. It should {goal}: {offer}, at least cost{budget}.", teller.today({}), offered
    )
    if run.found.route == "met" or (spot := _a_weak_spot(teller)) is None:
        return
    side = teller.names(spot.side)
    crossing = np.flatnonzero(spot.crossed_by(instance.edges, len(instance.nodes))).tolist()
    if spot.removed:
        edges = f" and {counted(len(crossing), 'edge')}" * bool(crossing)
        text = f"Today it does not. Losing {teller.names(spot.removed)}{edges} cuts off {side}."
    elif crossing:
        lost = "this edge is" if len(crossing) == 1 else f"these {len(crossing)} edges are"
        text = (
            f"Today it does not. If {lost} lost, that cuts off {side}. Such a split is a cut, and each needs a "
            "link across it."
        )
    else:
        text = f"Today it is in pieces: nothing joins {side} to the rest."
    question = _who_is_cut_off(teller, spot, crossing, offered) if crossing or spot.removed else None
    teller.step("weakest", text, teller.spot_view(spot), offered, question=question)


def _who_is_cut_off(teller: Teller, spot: WeakSpot, crossing: list[int], offered: View) -> Question | None:
    count, edges = len(teller.instance.nodes), np.delete(teller.instance.edges, crossing, axis=0)
    part_of = components(count, edges[~np.isin(edges, spot.removed).any(axis=1)])[1]
    alive = np.setdiff1d(np.arange(count), spot.removed)
    stays = alive[part_of[alive] == np.bincount(part_of[alive]).argmax()]
    name = teller.names(stays[:1])
    return pick_nodes(
        f"Suppose what is marked fails. Click the nodes that are cut off from {name}.",
        [teller.today({"cut": crossing}, nodes={"failed": spot.removed, "focus": stays[:1]}), offered],
        0,
        np.setdiff1d(alive, stays),
        count,
        missed=f"{{}} has no other way to {name}.",
        extra="{} is not among those cut off.",
    )


def tell_contraction(teller: Teller, class_of: IntArray, count: int = 0) -> Scene:
    """Merge the classes, and return the scene of them. `count` includes classes without members."""
    teller.stage = "Contract"
    network, edges, target = teller.network, teller.instance.edges, teller.run.target
    if teller.instance.connectivity == "edge":
        teller.weak_edges = np.flatnonzero(np.not_equal(*class_of[edges].T)).tolist()
    network["hulls"] = hulls(network, class_of)
    classes = [members for members in groups(class_of) if len(members) > 1]
    filled = np.unique(class_of, return_inverse=True)[1]
    shown = teller.add_scene("merged", merged_scene(network, filled, "Contracted" if classes else "Nothing merges"))
    if not classes:
        why = f"No two nodes are joined by {counted(target, 'separate path')} yet"
        if teller.instance.connectivity == "node":
            why = "Any node might be the one that fails"
        teller.step("classes", f"{why}, so there is nothing to merge.", teller.today(), view("merged"))
        return merged_scene(network, class_of, "", count)
    example = min(classes, key=lambda members: (len(members) < 3, len(members))).tolist()
    question = pick_nodes(
        (
            f"Click the nodes that have {counted(target, 'separate path')} to {teller.names(example[:1])}, and "
            "will merge with it."
        ),
        [teller.today({}, nodes={"focus": example[:1]}), view("network", title="Contracting")],
        0,
        example[1:],
        len(class_of),
        missed=f"{{}} has that many paths to {teller.names(example[:1])}, so they merge.",
        extra=f"{{}} has fewer paths to {teller.names(example[:1])}, so they stay apart.",
    )
    joined_by = (
        "are connected already" if target == 1 else f"already have {target} paths between them that share no edge"
    )
    more = f" There are {len(classes):,} such classes." if len(classes) > 1 else ""
    text = f"{teller.names(example)} {joined_by}, so they need no help: they form a class.{more}"
    teller.step(
        "classes", text, teller.today(hulls=True), view("network", hulls=True, title="Contracting"), question=question
    )
    label = shown["nodes"][filled[example[0]]]["label"]
    if f"+{len(example) - 1}" in label:
        label += f", which holds {label.rpartition('+')[0]} and {len(example) - 1:,} more"
    text = (
        f"Each class merges into one node, such as {label}. That leaves {len(shown['nodes']):,} of the "
        f"{len(class_of):,} nodes."
    )
    teller.step("merge", text, teller.today(hulls=True), view("merged"))
    return merged_scene(network, class_of, "", count) if count > len(shown["nodes"]) else shown


def tell_splitting(teller: Teller) -> Scene:
    """Split the cut nodes, merge the blocks, and return the scene of blocks and hubs."""
    teller.stage = "Contract"
    structure = teller.run.found.structure
    assert structure is not None and structure.hubs is not None
    split, class_of = split_scene(teller.network, structure)
    teller.add_scene("split", split)
    split["hulls"] = hulls(split, class_of)
    hubs = structure.hubs.tolist()
    teller.network["nodes"] = split["nodes"][: len(structure.node_of)]
    spokes = range(len(teller.instance.edges), len(ends_of(split)))
    question = pick_nodes(
        "Click the cut nodes: those whose loss would split the network.",
        [view("network", nodes={"node": hubs}), view("network", nodes={"node": hubs}, title="Cut nodes, split")],
        0,
        hubs,
        len(structure.node_of),
        missed="Without {} the network falls apart.",
        extra="Without {} the rest stays connected.",
    )
    text = (
        f"{teller.names(hubs)} {'is a cut node' if len(hubs) == 1 else 'are cut nodes'}. Each splits into one copy for "
        "each of its sides, so that losing the node becomes losing the new edges."
    )
    teller.step("split", text, teller.today(), view("split", edges={"weak": spokes}), question=question)
    text = f"Between the cut nodes lie {structure.node_count:,} blocks, which no single lost node can split."
    teller.step("classes", text, teller.today(), view("split", edges={"weak": spokes}, hulls=True))
    merged = teller.add_scene("merged", merged_scene(split, class_of, "Contracted"))
    teller.step(
        "merge", "Each block merges into one node. The cut nodes stay between them.", teller.today(), view("merged")
    )
    return merged


def _a_weak_spot(teller: Teller) -> WeakSpot | None:
    """Return a cut whose smaller side is large enough to see and small enough to name."""
    instance, structure = teller.instance, teller.run.found.structure
    count = len(instance.nodes)
    if structure is not None and structure.hubs is not None:
        side = tuple(structure.members(Cut(0, 1, 1)).tolist())
        return WeakSpot(side, 1, (int(structure.hubs[0]),)).smaller(count)
    if structure is None:
        level = teller.run.connectivity + 1
        spot = next(weak_spots(count, instance.edges, level, instance.connectivity == "node"), None)
        return spot and spot.smaller(count)
    before = np.append(0, np.cumsum(np.bincount(structure.node_of, minlength=structure.node_count)))
    sizes = (before[structure.subtree_end] - before[:-1])[1:]
    node = 1 + int(abs(np.minimum(sizes, count - sizes) - max(3, count // 100)).argmin())
    below = np.flatnonzero((node <= structure.node_of) & (structure.node_of < structure.subtree_end[node]))
    return WeakSpot(tuple(below.tolist()), teller.run.target).smaller(count)
