"""Tree or Cactus, and Corners."""

from itertools import islice

import numpy as np

from augviz.cuts import Cut, WeakSpot
from augviz.kernel import corner_nodes
from augviz.model import counted, joined
from augviz.pipeline.by_one import WATCHED_NODES
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Scene
from augviz.story.questions import pick_nodes
from augviz.story.teller import Teller, arc, view


def tell_structure(teller: Teller, merged: Scene) -> CutPicture:
    structure = teller.run.found.structure
    assert structure is not None
    teller.stage, word = ("Tree", "tree") if structure.is_tree else ("Cactus", "cactus")
    picture = CutPicture.of(structure, merged["nodes"], merged["home"], f"The {word} of cuts")
    picture.scene["absorbs"] = merged["absorbs"]
    teller.add_scene("structure", picture.scene)
    cuts = counted(structure.cut_count, "weakest cut")
    if structure.hubs is not None:
        text = "The blocks and cut nodes form a tree. Links must join all the sides of each cut node into one."
    elif structure.is_tree:
        text = f"The network has {cuts}, and they fit in a tree: each edge of the tree is one cut."
    else:
        text = f"The network has {cuts}, and they fit in a cactus: any two edges of the same ring are one cut."
    teller.step("structure", text, teller.today(hulls=True), view("structure"))
    if len(empty := np.flatnonzero(structure.is_empty)):
        text = (
            f"The {word} needs {counted(len(empty), 'empty node')}, drawn hollow. No node of the network is there and "
            "no candidate ends there, but without it the cuts would not fit."
        )
        teller.step("structure", text, teller.today(hulls=True), view("structure", nodes={"focus": empty}))
    for index, cut in enumerate(_examples(picture)):
        _tell_cut(teller, picture, cut, first=index == 0)
    _tell_covering(teller, picture)
    if structure.hubs is not None and (sides := int(structure.circuit_length.max())) >= 4:
        hub = structure.node_count + int(structure.circuit_length.argmax())
        text = (
            f"{picture.name(hub)} has {sides} sides. Covering each of its edges is not enough: the links could join "
            "the sides in separate groups, which its loss would still part."
        )
        teller.step("covers", text, teller.today(), view("structure", nodes={"focus": [hub]}))
    return picture


def corner_marks(picture: CutPicture, chains: bool = True) -> dict[str, list[int]]:
    structure = picture.structure
    corners = corner_nodes(structure)
    empty = np.array([picture.scene["nodes"][node].get("kind") == "empty" for node in corners.tolist()])
    leaf = structure.degree[corners] == 1
    rest = np.setdiff1d(np.arange(structure.node_count), corners) if chains else corners[:0]
    kinds = {"leaf": corners[leaf], "fork": corners[~leaf & ~empty], "hollow": corners[empty], "chain": rest}
    return {kind: nodes.tolist() for kind, nodes in kinds.items()}


def tell_corners(teller: Teller, picture: CutPicture) -> None:
    teller.stage = "Corners"
    marks, budget, count = corner_marks(picture), teller.instance.p, picture.structure.node_count
    leaves, network = marks["leaf"], teller.today(hulls=True)
    text = f"Each of the {len(leaves):,} leaves is a cut by itself, so a link must end there. "
    if budget is None:
        text += f"That takes at least {counted((len(leaves) + 1) // 2, 'link')}."
    else:
        verdict = "enough" if len(leaves) <= 2 * budget else "too few"
        text += f"A budget of {budget:,} buys at most {2 * budget:,} link ends, which is {verdict}."
    question = pick_nodes(
        "Click the corners: every node that is not just a stop inside a chain."
        + " Cut nodes do not count." * (count < len(picture.scene["nodes"])),
        [network, view("structure")],
        1,
        [*leaves, *marks["fork"], *marks["hollow"]],
        count,
        missed="{} is an end or a junction, so it is a corner.",
        extra="{} only lies between two others, so it is no corner.",
    )
    teller.step("leaves", text, network, view("structure", nodes={"leaf": leaves}), question=question)
    if budget is not None and len(leaves) > 2 * budget:
        return
    corners = count - len(marks["chain"])
    kinds = "Leaves and junctions"
    if picture.structure.hubs is not None:
        kinds = (
            "Only blocks count, not cut nodes. Leaves, junctions and the blocks at a cut node of three or more sides"
        )
    elif picture.structure.circuit_length.max() > 2:
        kinds = "Leaves, junctions and the nodes of each ring of three or more"
    if marks["chain"]:
        names = joined([picture.name(node) for node in marks["chain"]])
        inside = f"The node {names} lies" if len(marks["chain"]) == 1 else f"The nodes {names} lie"
        text = (
            f"{kinds} are the corners, {corners:,} in all. "
            f"{inside} inside a chain: once the costs are completed, "
            "no link needs to end there."
        )
    else:
        text = f"{kinds} are the corners. Here that is all {corners:,}, since there is no chain."
    teller.step("corners", text, network, view("structure", nodes=marks))


def _examples(picture: CutPicture) -> list[Cut]:
    """Return the cut that splits the structure most evenly, and one of a leaf."""
    structure = picture.structure
    cuts = [cut for cut in islice(structure.cuts(), 3000) if structure.hubs is None or cut.first == cut.last]
    cuts.sort(key=lambda cut: (-min(cut.last - cut.first, 1), abs(2 * len(structure.side(cut)) - structure.node_count)))
    return list(dict.fromkeys([cuts[0], cuts[-1]]))


def _tell_covering(teller: Teller, picture: CutPicture) -> None:
    """Show what one candidate covers: of the cheap ones, that with the longest way."""
    structure = picture.structure
    if structure.hubs is not None or structure.node_count > WATCHED_NODES:
        return
    ends = {row: structure.node_of[teller.links.ends[row]].tolist() for row in teller.cheapest(structure.node_of)}
    row = max(ends, key=lambda row: len(picture.way(*ends[row])), default=None)
    if row is None or not (way := picture.way(*ends[row])):
        return
    covered = counted(structure.cut_count - picture.still_open([tuple(ends[row])])[1], "cut")
    which = "one for each edge on the path between its ends"
    if not structure.is_tree:
        which = "those that part its ends, with one green edge and one more of the same ring"
    text = f"The candidate {teller.priced(row)} covers {covered}: {which}. An answer must cover every cut."
    weak = zip(teller.weak_edges, structure.node_of[teller.instance.edges[teller.weak_edges]].tolist(), strict=True)
    lit = [edge for edge, pair in weak if structure.connectivity <= 2 and picture.way(*pair)[0] in way]
    left = teller.today({"lit": lit}, hulls=True, links=teller.real_arcs([row], "candidate"))
    link = arc(f"link {row}", ends[row], "candidate", teller.cost(teller.links.costs[row]))
    teller.step("covers", text, left, view("structure", edges={"lit": way}, links=[link]))


def _tell_cut(teller: Teller, picture: CutPicture, cut: Cut, first: bool) -> None:
    structure, count = picture.structure, len(teller.instance.nodes)
    removed = () if structure.hubs is None else (int(structure.hubs[cut.circuit]),)
    members = tuple(structure.members(cut).tolist())
    spot = WeakSpot(members, 0, removed).smaller(count)
    side = list(structure.side(cut))
    if spot.side != members:
        side = np.setdiff1d(np.arange(structure.node_count), side).tolist()
    edges = picture.cut_edges(cut)
    these = "This edge stands" if len(edges) == 1 else "These two edges stand"
    lost = teller.names(removed) if removed else counted(structure.connectivity, "edge")
    text = f"{these} for a cut of the network: losing {lost} there splits off {teller.names(spot.side)}."
    question, word = None, teller.stage.lower()
    if first:
        text += f" Point at any edge of the {word} to see its cut."
        question = pick_nodes(
            f"The network shows one cut. In the {word}, click the nodes that hold its shaded side.",
            [teller.spot_view(spot), view("structure")],
            1,
            side,
            structure.node_count,
            missed="{} lies on the shaded side.",
            extra="{} lies on the other side.",
        )
        question = None if removed or structure.is_empty.any() else question
    right = view("structure", edges={"cut": edges}, nodes={"side": side})
    teller.step("cuts", text, teller.spot_view(spot, hulls=True), right, question=question)
