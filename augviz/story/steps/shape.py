"""Why the structure has its shape: cuts that cross force a ring, and others nest."""

from collections.abc import Iterable, Sequence

import numpy as np

from augviz.model import BoolArray, IntArray, counted
from augviz.paper.structure import Cactus
from augviz.story.builder import StoryBuilder, agreeing, view
from augviz.story.cut_picture import CactusPicture
from augviz.story.format import Scene, View
from augviz.story.layout import ring_layout
from augviz.story.look import BRANCHES, PARTS
from augviz.story.phrases import few, few_nodes
from augviz.story.scenes import box_of, ends_of, merged_scene, placed, places_of, scaled
from augviz.story.steps.crossed_cuts import (
    CutPair,
    branches_at,
    crossing_pair,
    nested_pair,
)

EXPLAINED_NODES = 500  # in a larger structure, two cuts cannot be made out
SHADED_NODES = 25  # in a larger network, shading every node would hide the cactus
CUTS = ("first cut", "second cut")


def build_shape(builder: StoryBuilder, picture: CactusPicture) -> None:
    """Lead from two of the network's cuts to the whole tree or cactus."""
    cactus = picture.structure
    cuts = counted(cactus.cut_count, "weakest cut")
    shape = "a cactus, a graph of rings: any two edges of the same ring are one cut"
    if cactus.is_tree:
        shape = "a tree: each edge of the tree is one cut"
    fit = agreeing(cactus.cut_count, f"the {cuts} fits", f"all {cuts} fit")
    summary = f"{fit} in {shape}. From here on, it stands in for the network."
    size = counted(cactus.connectivity, "edge")
    is_small = cactus.node_count <= EXPLAINED_NODES
    if is_small and (pair := crossing_pair(cactus)):
        _build_crossing(builder, cactus, pair)
        text = f"Cuts that cross make a ring, and others branch off. So {summary}"
        shaded = {}
        if len(cactus.node_of) <= SHADED_NODES:
            shaded = _part_marks(pair.part_of)
        panes = _with_cuts(builder, picture, pair, shaded)
    elif is_small and (pair := nested_pair(cactus)):
        _build_nesting(builder, cactus, pair)
        drawn = "hang on a ring, which may have just two edges"
        if cactus.is_tree:
            drawn = "be drawn as a branch"
        text = f"Each such part can {drawn}. So {summary}"
        shaded = {"side": np.flatnonzero(pair.sides[0] | pair.sides[1])}
        panes = _with_cuts(builder, picture, pair, shaded)
    else:
        text = f"A weakest cut has just {size}. Here {summary}"
        panes = builder.today(hulls=True), view("structure")
    builder.step("structure", text, *panes)
    if cactus.is_empty.any():
        _build_empty_node(builder, picture)


def _build_nesting(builder: StoryBuilder, cactus: Cactus, pair: CutPair) -> None:
    size = cactus.connectivity
    first, second = (np.flatnonzero(side[cactus.node_of]) for side in pair.sides)
    outer, inner = (few_nodes(builder.instance, side) for side in (first, second))
    relation = f"and another a part of that: {inner}"
    if not np.isin(second, first).any():
        relation = f"and another a separate part: {inner}"
    text = (
        f"The weakest cuts have {counted(size, 'edge')} each. One splits off {outer},"
        f" {relation}. Here, any two such parts are separate, or one holds the other."
    )
    builder.step("nest", text, *_side_by_side(builder, cactus, pair))


def _build_crossing(builder: StoryBuilder, cactus: Cactus, pair: CutPair) -> None:
    merged, size = builder.story["scenes"]["merged"], cactus.connectivity
    part_of = pair.part_of[~cactus.is_empty]
    in_both = np.flatnonzero(part_of == 1)
    shared = few([merged["nodes"][node]["label"] for node in in_both])
    text = (
        f"Two weakest cuts are shown, of {size:,} edges each. Their shaded sides half"
        f" overlap: both hold {shared}, and each holds more. Such cuts are said to"
        " cross, and a tree cannot show them both."
    )
    builder.step("cross", text, *_side_by_side(builder, cactus, pair))

    ends = ends_of(builder.add_scene("parts", _parts_scene(builder, part_of)))
    sides = [np.isin(np.arange(4), parts) for parts in ((0, 1), (1, 2))]
    cuts = _cut_marks(ends, sides)
    right = view("parts", nodes=_part_marks(np.arange(4)), edges=cuts)
    cuts = _cut_marks(ends_of(merged), [side[part_of] for side in sides])
    left = view("merged", nodes=_part_marks(part_of), edges=cuts, title="Both cuts")
    text = (
        f"The two cuts divide the network into four parts. No cut has fewer than"
        f" {size:,} edges, so at least {size:,} leave each part. That counts each edge"
        f" twice, so at least 4 × {size:,} ÷ 2 = {2 * size:,} edges run between the"
        " parts."
    )
    builder.step("cross", text, left, right)

    between = np.zeros((4, 4), dtype=np.int64)
    np.add.at(between, (ends[:, 0], ends[:, 1]), 1)
    between += between.T
    rows = [["From", *(f"to {part + 1}" for part in range(4)), "In all"]]
    for part, counts in enumerate(between.tolist()):
        cells = [f"{count:,}" for count in counts]
        cells[part] = "–"
        rows.append([f"Part {part + 1}", *cells, f"{sum(counts):,}"])
    text = (
        f"The two cuts have only {size:,} + {size:,} = {2 * size:,} edges, so none is"
        " to spare. An edge between opposite parts would count in both cuts, so"
        f" there is none. The parts form a ring, with {counted(between[0, 1], 'edge')}"
        " between neighbours."
    )
    table = view("", kind="table", rows=rows, title="Edges between the parts")
    builder.step("cross", text, table, right)


def _build_empty_node(builder: StoryBuilder, picture: CactusPicture) -> None:
    cactus = picture.structure
    empty = np.flatnonzero(cactus.is_empty)
    degrees = cactus.degree[empty]
    node = int(empty[np.where(degrees > 2, degrees, cactus.node_count).argmin()])
    branch_of, count = branches_at(cactus, node), int(cactus.degree[node])
    is_shaded = count <= len(BRANCHES)
    parts = f"the {count:,} parts round the ringed node"
    if is_shaded:
        parts = f"these {count:,} parts"
    text = (
        f"Each of {parts} is split off by a weakest cut, so each gets a branch. No node"
        " of the network is left for the place where they meet, so we put an empty node"
        " there, drawn hollow."
    )
    if len(empty) > 1:
        text += f" There are {len(empty):,} in all."
    if not is_shaded:
        panes = builder.today(hulls=True), view("structure", nodes={"focus": [node]})
    else:
        in_network = branch_of[cactus.node_of]
        between = _leaving(builder.instance.edges, in_network)
        left = builder.today({"weak": between}, nodes=_part_marks(in_network, BRANCHES))
        panes = left, view("structure", nodes=_part_marks(branch_of, BRANCHES))
    builder.step("structure", text, *panes)


def _side_by_side(
    builder: StoryBuilder, cactus: Cactus, pair: CutPair
) -> tuple[View, View]:
    """Return the contracted network twice, with one cut in each."""
    ends = ends_of(builder.story["scenes"]["merged"])
    views = []
    for look, mask in zip(CUTS, pair.sides, strict=True):
        side = mask[~cactus.is_empty]
        nodes, edges = {"side": np.flatnonzero(side)}, {look: _leaving(ends, side)}
        views.append(view("merged", nodes=nodes, edges=edges, title=f"The {look}"))
    return views[0], views[1]


def _with_cuts(
    builder: StoryBuilder,
    picture: CactusPicture,
    pair: CutPair,
    shaded: dict[str, IntArray],
) -> tuple[View, View]:
    """Return the network and the structure, with the same two cuts and shading."""
    node_of = picture.structure.node_of
    in_network = _cut_marks(node_of[builder.instance.edges], pair.sides)
    in_structure = _two_cuts(*map(picture.cut_edges, pair.cuts))
    members = {
        look: np.flatnonzero(np.isin(node_of, nodes)) for look, nodes in shaded.items()
    }
    has_hulls = shaded.keys().isdisjoint(PARTS)
    left = builder.today(in_network, nodes=members, hulls=has_hulls)
    return left, view("structure", edges=in_structure, nodes=shaded)


def _parts_scene(builder: StoryBuilder, part_of: IntArray) -> Scene:
    """Return the four parts as the corners of a square, with the edges between."""
    part_of = part_of[builder.story["scenes"]["merged"]["home"]]
    names = builder.class_names
    scene = merged_scene(builder.network, part_of, names, "The four parts")
    places, nodes = scaled(ring_layout(places_of(scene))), scene["nodes"]
    for part, place in enumerate(places.tolist()):
        nodes[part] = placed(nodes[part], place)
        nodes[part] |= {"label": f"Part {part + 1}", "kind": "node"}
    scene["box"] = box_of(places)
    return scene


def _leaving(ends: IntArray, side: BoolArray | IntArray) -> list[int]:
    return np.flatnonzero(side[ends[:, 0]] != side[ends[:, 1]]).tolist()


def _cut_marks(ends: IntArray, sides: Sequence[BoolArray]) -> dict[str, Sequence[int]]:
    return _two_cuts(*(_leaving(ends, side) for side in sides))


def _two_cuts(first: list[int], second: list[int]) -> dict[str, Sequence[int]]:
    one, other = set(first), set(second)
    return {
        CUTS[0]: sorted(one - other),
        CUTS[1]: sorted(other - one),
        "both cuts": sorted(one & other),
    }


def _part_marks(part_of: IntArray, looks: Iterable[str] = PARTS) -> dict[str, IntArray]:
    return {look: np.flatnonzero(part_of == part) for part, look in enumerate(looks)}
