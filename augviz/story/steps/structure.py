"""Tree or Cactus, and Corners."""

from itertools import islice

import numpy as np

from augviz.cuts import Cut, CutStructure, DeficientCut
from augviz.kernel import corner_nodes
from augviz.model import counted, joined
from augviz.pipeline.planning import SMALL_STRUCTURE
from augviz.story.builder import StoryBuilder, link_arc, view
from augviz.story.cut_picture import BlockPicture, CactusPicture, CutPicture, picture_of
from augviz.story.format import Scene
from augviz.story.questions import pick_nodes


def build_structure(builder: StoryBuilder, structure: CutStructure, merged: Scene) -> CutPicture:
    builder.stage, word = ("Tree", "tree") if structure.is_tree else ("Cactus", "cactus")
    picture = picture_of(structure, merged["nodes"], merged["home"], f"The {word} of cuts")
    picture.scene["absorbs"] = merged["absorbs"]
    builder.add_scene("structure", picture.scene)
    cuts = counted(structure.cut_count, "weakest cut")
    if isinstance(picture, BlockPicture):
        text = "The blocks and cut nodes form a tree. Links must join all the sides of each cut node into one."
    elif structure.is_tree:
        text = f"The network has {cuts}, and they fit in a tree: each edge of the tree is one cut."
    else:
        text = f"The network has {cuts}, and they fit in a cactus: any two edges of the same ring are one cut."
    builder.step("structure", text, builder.today(hulls=True), view("structure"))
    empty = np.flatnonzero(structure.is_empty)
    if len(empty):
        text = (
            f"The {word} needs {counted(len(empty), 'empty node')}, drawn hollow. No node of the network is there and "
            "no candidate ends there, but without it the cuts would not fit."
        )
        builder.step("structure", text, builder.today(hulls=True), view("structure", nodes={"focus": empty}))
    for index, cut in enumerate(_examples(picture)):
        _build_cut(builder, picture, cut, first=index == 0)
    match picture:
        case CactusPicture():
            _build_covering(builder, picture)
        case BlockPicture():
            _build_wide_hub(builder, picture)
    return picture


def _build_wide_hub(builder: StoryBuilder, picture: BlockPicture) -> None:
    structure = picture.structure
    sides, hub = int(structure.circuit_length.max()), structure.node_count + int(structure.circuit_length.argmax())
    if sides >= 4:
        text = (
            f"{picture.name(hub)} has {sides} sides. Covering each of its edges is not enough: the links could join "
            "the sides in separate groups, which its loss would still part."
        )
        builder.step("covers", text, builder.today(), view("structure", nodes={"focus": [hub]}))


def corner_marks(picture: CutPicture, chains: bool = True) -> dict[str, list[int]]:
    structure = picture.structure
    corners = corner_nodes(structure)
    empty = np.array([picture.scene["nodes"][node].get("kind") == "empty" for node in corners.tolist()])
    leaf = structure.degree[corners] == 1
    rest = np.setdiff1d(np.arange(structure.node_count), corners) if chains else corners[:0]
    kinds = {"leaf": corners[leaf], "fork": corners[~leaf & ~empty], "hollow": corners[empty], "chain": rest}
    return {kind: nodes.tolist() for kind, nodes in kinds.items()}


def build_corners(builder: StoryBuilder, picture: CutPicture) -> None:
    builder.stage = "Corners"
    marks, budget, count = corner_marks(picture), builder.instance.p, picture.structure.node_count
    leaves, network = marks["leaf"], builder.today(hulls=True)
    text = f"Each of the {len(leaves):,} leaves is a cut by itself, so a link must end there. "
    if budget is None:
        text += f"That takes at least {counted((len(leaves) + 1) // 2, 'link')}."
    else:
        verdict = "enough" if len(leaves) <= 2 * budget else "too few"
        text += f"{builder.budget_name()} buys at most {2 * budget:,} link ends, which is {verdict}."
    prompt = "Click the corners: every node that is not just a stop inside a chain."
    corner = "an end or a junction"
    if isinstance(picture, BlockPicture):
        corner = "an end, a junction, or at a cut node of three or more sides"
        prompt = f"Click the corners: every block that is {corner}."
    elif picture.structure.circuit_length.max() > 2:
        corner = "an end, a junction, or on a ring of three or more"
    question = pick_nodes(
        prompt,
        [network, view("structure")],
        1,
        [*leaves, *marks["fork"], *marks["hollow"]],
        count,
        missed=f"{{}} is {corner}, so it is a corner.",
        extra="{} only lies between two others, so it is no corner.",
    )
    builder.step("leaves", text, network, view("structure", nodes={"leaf": leaves}), question=question)
    if budget is not None and len(leaves) > 2 * budget:
        return
    corners = count - len(marks["chain"])
    kinds = "Leaves and junctions"
    if isinstance(picture, BlockPicture):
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
    builder.step("corners", text, network, view("structure", nodes=marks))


def _examples(picture: CutPicture) -> list[Cut]:
    """Return the cut that splits the structure most evenly, and one of a leaf."""
    structure = picture.structure
    cuts = list(islice(structure.cuts(), 3000))
    if isinstance(picture, BlockPicture):  # one side of a cut node at a time
        cuts = [cut for cut in cuts if cut.first == cut.last]
    cuts.sort(key=lambda cut: (-min(cut.last - cut.first, 1), abs(2 * len(structure.side(cut)) - structure.node_count)))
    return list(dict.fromkeys([cuts[0], cuts[-1]]))


def _build_covering(builder: StoryBuilder, picture: CactusPicture) -> None:
    """Show what one candidate covers: of the cheap ones, that with the longest path."""
    structure = picture.structure
    if structure.node_count > SMALL_STRUCTURE:
        return
    ends = {row: structure.node_of[builder.links.ends[row]].tolist() for row in builder.cheapest(structure.node_of)}
    row = max(ends, key=lambda row: len(picture.path(*ends[row])), default=None)
    if row is None or not (path := picture.path(*ends[row])):
        return
    covered = counted(structure.cut_count - picture.still_open([tuple(ends[row])])[1], "cut")
    which = "one for each edge on the path between its ends"
    if not structure.is_tree:
        which = "those that part its ends, with one green edge and one more of the same ring"
    text = f"The candidate {builder.priced(row)} covers {covered}: {which}. An answer must cover every cut."
    weak = zip(builder.weak_edges, structure.node_of[builder.instance.edges[builder.weak_edges]].tolist(), strict=True)
    lit = [edge for edge, pair in weak if structure.connectivity <= 2 and picture.path(*pair)[0] in path]
    left = builder.today({"lit": lit}, hulls=True, links=builder.real_arcs([row], "candidate"))
    link = link_arc(row, ends[row], "candidate", builder.cost(builder.links.costs[row]))
    builder.step("covers", text, left, view("structure", edges={"lit": path}, links=[link]))


def _build_cut(builder: StoryBuilder, picture: CutPicture, cut: Cut, first: bool) -> None:
    structure, count = picture.structure, len(builder.instance.nodes)
    removed = (int(picture.structure.hubs[cut.circuit]),) if isinstance(picture, BlockPicture) else ()
    members = tuple(structure.members(cut).tolist())
    spot = DeficientCut(members, 0, removed).smaller(count)
    side = list(structure.side(cut))
    if spot.side != members:
        side = np.setdiff1d(np.arange(structure.node_count), side).tolist()
    edges = picture.cut_edges(cut)
    these = "This edge stands" if len(edges) == 1 else "These two edges stand"
    lost = builder.names(removed) if removed else counted(structure.connectivity, "edge")
    text = f"{these} for a cut of the network: losing {lost} there splits off {builder.names(spot.side)}."
    question, word = None, builder.stage.lower()
    if first:
        text += f" Point at any edge of the {word} to see its cut."
        question = pick_nodes(
            f"The network shows one cut. In the {word}, click the nodes that hold its shaded side.",
            [builder.cut_view(spot), view("structure")],
            1,
            side,
            structure.node_count,
            missed="{} lies on the shaded side.",
            extra="{} lies on the other side.",
        )
        question = None if removed or structure.is_empty.any() else question
    right = view("structure", edges={"cut": edges}, nodes={"side": side})
    builder.step("cuts", text, builder.cut_view(spot, hulls=True), right, question=question)
