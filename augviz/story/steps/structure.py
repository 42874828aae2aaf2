"""Tree or Cactus, and Corners."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from augviz.graph import DeficientCut, components, pair_keys
from augviz.model import IntArray, counted
from augviz.paper.corners import corner_nodes
from augviz.paper.structure import Cut, CutStructure
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, agreeing, view
from augviz.story.cut_picture import BlockPicture, CactusPicture, CutPicture, picture_of
from augviz.story.format import Scene, View
from augviz.story.phrases import few_named, few_nodes, opening
from augviz.story.questions import pick_nodes
from augviz.story.scenes import ends_of, mark_classes
from augviz.story.steps.exchange import Slide, arcs_before, build_slide, find_slide
from augviz.story.steps.paths import LARGE_NODES
from augviz.story.steps.shape import build_shape

EXAMPLE_NODES = (
    8  # in the chain, path or side that a step on a large structure is about
)


def build_structure(
    builder: StoryBuilder, structure: CutStructure, merged: Scene
) -> CutPicture:
    builder.stage = "Tree" if structure.is_tree else "Cactus"
    title = f"The {builder.stage.lower()} of cuts"
    picture = picture_of(structure, merged["nodes"], merged["home"], title)
    picture.scene["absorbs"] = merged["absorbs"]
    mark_classes(picture.scene, range(structure.node_count))
    builder.add_scene("structure", picture.scene)
    match picture:
        case CactusPicture():
            build_shape(builder, picture)
            _build_cut(builder, picture)
            _build_covering(builder, picture)
        case BlockPicture():
            text = (
                "The blocks and the cut nodes form a tree. If a cut node is lost, the"
                " branches around it, its sides, fall apart. So the new links must join"
                " all the sides of each cut node without passing through it."
            )
            network = builder.today(hulls=True)
            builder.step("block tree", text, network, view("structure"))
            _build_cut(builder, picture)
            _build_wide_hub(builder, picture)
    return picture


def _build_wide_hub(builder: StoryBuilder, picture: BlockPicture) -> None:
    structure = picture.structure
    sides = int(structure.circuit_length.max())
    hub = structure.node_count + int(structure.circuit_length.argmax())
    if sides >= 4:
        text = (
            f"{picture.name(hub)} has {sides} sides. It is not enough to give each side"
            " a link: the links could join the sides in two separate groups, and losing"
            f" {picture.name(hub)} would still part those groups."
        )
        right = view("structure", nodes={"focus": [hub]})
        builder.step("join sides", text, builder.today(), right)


def corner_marks(picture: CutPicture, chains: bool = True) -> dict[str, list[int]]:
    structure = picture.structure
    corners = corner_nodes(structure)
    nodes = picture.scene["nodes"]
    empty = np.array([nodes[node].get("kind") == "empty" for node in corners.tolist()])
    leaf = structure.degree[corners] == 1
    marks = {
        "leaf": corners[leaf].tolist(),
        "fork": corners[~leaf & ~empty].tolist(),
        "hollow": corners[empty].tolist(),
        "chain": [],
    }
    if chains:
        marks["chain"] = np.setdiff1d(np.arange(structure.node_count), corners).tolist()
    return marks


def build_corners(builder: StoryBuilder, picture: CutPicture) -> None:
    builder.stage = "Corners"
    marks, budget = corner_marks(picture), builder.instance.p
    count, chain = picture.structure.node_count, marks["chain"]
    leaves, network = marks["leaf"], builder.today(hulls=True)
    structure = picture.structure
    example = min(leaves, key=lambda leaf: structure.degree[structure.parent[leaf]])
    text = _leaves_text(picture, example, len(leaves))
    if budget is None:
        text += f"A link has two ends, so we need at least {(len(leaves) + 1) // 2:,}."
    else:
        verdict = "enough" if len(leaves) <= 2 * budget else "too few"
        text += (
            f"{builder.budget_name()} buys at most {2 * budget:,} link ends, which is"
            f" {verdict}."
        )
    corner, noun = "an end or a junction", "node"
    kinds = "leaves and junctions (where branches meet)"
    if isinstance(picture, BlockPicture):
        corner = "an end, a junction, or at a cut node of three or more sides"
        kinds, noun = "blocks at ends and junctions", "block"
    elif picture.structure.circuit_length.max() > 2:
        corner = "an end, a junction, or on a ring of three or more"
        kinds = "leaves, junctions and nodes on rings of three or more"
    question = pick_nodes(
        f"Click the corners: every {noun} that is {corner}.",
        [network, view("structure")],
        1,
        [*leaves, *marks["fork"], *marks["hollow"]],
        count,
        missed=f"{{}} is {corner}, so it is a corner.",
        extra="{} only lies between two others, so it is no corner.",
    )
    has_too_many = budget is not None and len(leaves) > 2 * budget
    is_large = count > LARGE_NODES
    own = {}
    if is_large and isinstance(picture, CactusPicture):
        own["weak"] = _edges_at(ends_of(picture.scene), [example])
    right = view("structure", nodes={"leaf": leaves, "focus": [example]}, edges=own)
    builder.step(
        "count leaves",
        text,
        _holding(builder, picture, [example]),
        right,
        question=question,
    )
    if has_too_many:
        return
    if not chain:
        text = (
            f"The {kinds} are called corners. Here all {count:,} {noun}s are corners:"
            " none merely lies between two others, so none can be dropped."
        )
        builder.step("corners", text, network, view("structure", nodes=marks))
        return
    slide = find_slide(builder, picture.structure)
    inner = _a_chain(picture.structure, chain, slide)
    names = few_named([picture.name(node) for node in inner])
    text = (
        f"The {kinds} are called corners, and there are {count - len(chain):,}. The"
        f" rest lie along chains, as {names} {agreeing(len(inner), 'does', 'do')}. We"
        " will see that links between corners are enough."
    )
    focus = inner if is_large else []
    arcs = arcs_before(builder, picture, slide) if slide else []
    right = view("structure", nodes=marks | {"focus": focus}, links=arcs)
    builder.step("corners", text, _holding(builder, picture, focus), right)
    if slide:
        build_slide(builder, picture, slide, marks)


def _leaves_text(picture: CutPicture, example: int, count: int) -> str:
    place, danger = "at an end of the tree", "A weakest cut splits it off"
    if isinstance(picture, BlockPicture):
        danger = "One lost node cuts it off"
    elif not picture.structure.is_tree:
        place = "on just one ring"
    name = opening(few_named([picture.name(example)]))
    return (
        f"{name} is one of {count:,} leaves: it lies {place}."
        f" {danger}, so a new link must end in every leaf. "
    )


def _a_chain(
    structure: CutStructure, inner: list[int], slide: Slide | None
) -> list[int]:
    """Return the inner nodes of the slide's chain, or of one of a handy length."""
    nodes = np.array(inner)
    ends = np.column_stack([nodes, structure.parent[nodes]])
    chain_of = components(structure.node_count, ends[np.isin(ends[:, 1], nodes)])[1]
    lengths = np.bincount(chain_of[nodes])[chain_of[nodes]]
    example = nodes[abs(lengths - EXAMPLE_NODES).argmin()]
    if slide:
        example = slide.start
    return np.flatnonzero(chain_of == chain_of[example]).tolist()


def _holding(builder: StoryBuilder, picture: CutPicture, nodes: list[int]) -> View:
    """Return the network, with a member marked for each of these nodes that has one."""
    if not nodes:
        return builder.today(hulls=True)
    node_of, weak = picture.structure.node_of, builder.weak_edges
    held, firsts = np.unique(node_of, return_index=True)
    if picture.structure.node_count > LARGE_NODES:
        weak = [
            weak[at] for at in _edges_at(node_of[builder.instance.edges[weak]], nodes)
        ]
    focus = firsts[np.isin(held, nodes)]
    return builder.today({"weak": weak}, hulls=True, nodes={"focus": focus})


def _edges_at(ends: IntArray, nodes: list[int]) -> list[int]:
    return np.flatnonzero(np.isin(ends, nodes).any(axis=1)).tolist()


def _even_cut(picture: CutPicture) -> Cut:
    """Return a cut that splits the structure evenly, in a long circuit if any.

    Of a large structure it splits off a few nodes, so that one can look closely.
    """
    structure = picture.structure
    cuts = list(islice(structure.cuts(), 3000))
    if isinstance(picture, BlockPicture):  # one side of a cut node at a time
        cuts = [cut for cut in cuts if cut.first == cut.last]
    wanted = structure.node_count / 2
    if structure.node_count > LARGE_NODES:
        wanted = EXAMPLE_NODES

    def flaws(cut: Cut) -> tuple[bool, float]:
        return cut.first == cut.last, abs(len(structure.side(cut)) - wanted)

    return min(cuts, key=flaws)


def _build_covering(builder: StoryBuilder, picture: CactusPicture) -> None:
    """Show what one candidate covers: one with a long path that is easy to see."""
    structure = picture.structure
    rows, wanted = builder.cheapest(structure.node_of), len(picture.scene["edges"])
    if structure.node_count > LARGE_NODES:
        added = [row for row in builder.run.chosen if row not in builder.given.pinned]
        rows, wanted = added[:DRAWN_LINKS] or rows, EXAMPLE_NODES
    ends = {row: structure.node_of[builder.links.ends[row]].tolist() for row in rows}
    misfit = {row: abs(len(picture.path(*ends[row])) - wanted) for row in rows}
    row = min(rows, key=misfit.__getitem__, default=None)
    if row is None or not (path := picture.path(*ends[row])):
        return
    left_open = picture.still_open([tuple(ends[row])])[1]
    covered = counted(structure.cut_count - left_open, "cut")
    which = "one for each edge on the lit path between its ends"
    marks = {"lit": path}
    if not structure.is_tree:
        which = "each is a solid and a dotted edge of one ring on its way"
        one_way, other_way = picture.two_ways(*ends[row])
        marks = {"one way": one_way, "other way": other_way}
    text = (
        f"A link covers a cut if it runs across it. {builder.given.link_name(row)}"
        f" covers {covered}: {which}. We want the cheapest links that cover"
        " every cut."
    )
    real = builder.real_arcs([row], "candidate")
    left = builder.today(_in_network(builder, picture, marks), hulls=True, links=real)
    link = builder.priced_arc(row, ends[row], "candidate")
    builder.step("covers", text, left, view("structure", edges=marks, links=[link]))


def _in_network(
    builder: StoryBuilder, picture: CactusPicture, marks: dict[str, list[int]]
) -> dict[str, Sequence[int]]:
    """Return the same marks on the network.

    Only up to connectivity 2 is each edge of the structure one of its own.
    """
    if picture.structure.connectivity > 2:
        return {}
    ends = picture.structure.node_of[builder.instance.edges[builder.weak_edges]]
    drawn = np.argsort(pair_keys(ends_of(picture.scene)), kind="stable")
    own = np.array(builder.weak_edges)[np.argsort(pair_keys(ends), kind="stable")]
    return {look: own[np.isin(drawn, edges)].tolist() for look, edges in marks.items()}


def _build_cut(builder: StoryBuilder, picture: CutPicture) -> None:
    cut = _even_cut(picture)
    structure, count = picture.structure, len(builder.instance.nodes)
    line, lost = "cuts", counted(structure.connectivity, "edge")
    removed: tuple[int, ...] = ()
    if isinstance(picture, BlockPicture):
        removed = (int(picture.structure.hubs[cut.circuit]),)
        line, lost = "sides", builder.names(removed)
    members = tuple(structure.members(cut).tolist())
    spot = DeficientCut(members, 0, removed).smaller(count)
    side = list(structure.side(cut))
    if spot.side != members:
        side = np.setdiff1d(np.arange(structure.node_count), side).tolist()
    edges = picture.cut_edges(cut)
    word = builder.stage.lower()
    these = agreeing(len(edges), "edge of the {} stands", "edges of the {} stand")
    text = (
        f"The marked {these.format(word)} for the cut that is shaded in the network:"
        f" losing {lost} there splits off {few_nodes(builder.instance, spot.side)}."
        f" Point at any edge of the {word} to see its cut."
    )
    question = pick_nodes(
        f"One side of a cut is shaded in the network. Click the nodes of the {word}"
        " that make up the same side.",
        [builder.cut_view(spot), view("structure")],
        1,
        side,
        structure.node_count,
        missed="{} lies on the shaded side.",
        extra="{} lies on the other side.",
    )
    if removed or structure.is_empty.any():
        question = None
    right = view("structure", edges={"cut": edges}, nodes={"side": side})
    left = builder.cut_view(spot, hulls=True)
    builder.step(line, text, left, right, question=question)
