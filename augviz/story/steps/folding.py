"""Kernel: the chains fold, and a count shows that only few nodes can be left."""

import numpy as np

from augviz.model import IntArray, counted
from augviz.paper.corners import chain_ends
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.identity import cut_nodes
from augviz.story.builder import StoryBuilder, view
from augviz.story.cut_picture import CutPicture, picture_of
from augviz.story.format import Scene
from augviz.story.phrases import few_named
from augviz.story.questions import pick_nodes
from augviz.story.scenes import mark_classes
from augviz.story.steps.structure import corner_marks

SURVEYED_NODES = 40  # in a larger structure, one chain is shown by itself first


def folded(
    builder: StoryBuilder,
    full: CutPicture,
    small: CutStructure,
    stay: IntArray,
    name: str,
) -> CutPicture:
    """Add the scene of a structure whose chains are folded, but for some nodes."""
    picture = folded_picture(full.structure, full.scene, small, stay, f"The {name}")
    mark_classes(builder.add_scene(name, picture.scene), stay)
    return picture


def folded_picture(
    full: CutStructure, scene: Scene, small: CutStructure, stay: IntArray, title: str
) -> CutPicture:
    """Lay it out near to where its nodes stand in a scene of the full structure."""
    folds_into = small.node_of.tolist()
    kept = stay.tolist()
    number = {hub: small.node_count + at for at, hub in enumerate(cut_nodes(small))}
    hubs = zip(cut_nodes(full), full.circuits, strict=False)
    folds_into += [number.get(hub, folds_into[ring[1]]) for hub, ring in hubs]
    kept += [scene["home"][hub] for hub in cut_nodes(small)]
    nodes = scene["nodes"]
    home = [folds_into[at] for at in scene["home"]]
    picture = picture_of(small, [nodes[at] for at in kept], home, title)
    picture.scene["absorbs"] = {
        nodes[at]["key"]: folds_into[at] for at in range(full.node_count)
    }
    return picture


def build_folding(
    builder: StoryBuilder, full: CutPicture, small: CutStructure, corners: IntArray
) -> CutPicture:
    """Add the steps up to the kernel's nodes, and return their picture."""
    builder.stage = "Kernel"
    picture = folded(builder, full, small, corners, "kernel")
    network, count = builder.today(hulls=True), full.structure.node_count
    if small.node_count == count:
        return picture
    if count > SURVEYED_NODES:
        _build_chain(builder, full, picture)
    text = (
        "Each chain folds into one edge, because a link between corners covers all of a"
        f" chain or none of it. That leaves {small.node_count:,} of {count:,} nodes."
        " This smaller problem, the kernel, has the same cheapest cost."
    )
    question = pick_nodes(
        "Click the nodes that will fold away.",
        [network, view("structure")],
        1,
        corner_marks(full)["chain"],
        count,
        missed="{} lies inside a chain, so it folds away.",
        extra="{} is a corner, so it stays.",
    )
    if isinstance(small, BlockTree):
        question = None
    right = view("kernel", nodes=corner_marks(picture))
    builder.step("fold", text, network, right, question=question)
    return picture


def unfolded(full: CutPicture, picture: CutPicture) -> str:
    """Return a sentence to start the stage with, if no step on folding has."""
    count = picture.structure.node_count
    if count < full.structure.node_count:
        return ""
    return f"The corners, here all {count:,} nodes, make up the kernel that we solve. "


def _build_chain(builder: StoryBuilder, full: CutPicture, picture: CutPicture) -> None:
    folds_into = picture.structure.node_of
    inner = np.array(corner_marks(full)["chain"])
    longest = np.bincount(folds_into[inner]).argmax()
    one, other = chain_ends(full.structure, inner[folds_into[inner] == longest][0])
    chain = [node for _, node, _ in full.structure.passages(one, other)[1:]]
    text = (
        f"The chain from {full.name(one)} to {full.name(other)} runs through"
        f" {few_named(list(map(full.name, chain)))} without a branch. A link between"
        f" corners covers all {len(chain) + 1:,} of its cuts or none, so one edge can"
        " stand for them."
    )
    edges = {"chain": full.path(one, other)}
    left = view("structure", nodes=corner_marks(full), edges=edges)
    edges = {"chain": picture.path(*folds_into[[one, other]])}
    right = view("kernel", nodes=corner_marks(picture), edges=edges)
    builder.step("fold", text, left, right)


def build_size_bound(builder: StoryBuilder, picture: CutPicture) -> None:
    """Give the count behind Theorems 3.6 and 3.10, with this instance's numbers."""
    small, leaves = picture.structure, len(picture.structure.leaves)
    shape, others, factor, less = "tree", "junction", 1, 2
    if isinstance(small, BlockTree):
        others, factor, less = "other corner", 3, 6
    elif not small.is_tree:
        shape, others, factor, less = "cactus", "other corner", 4, 8
    most = f"{leaves:,} − {less} = {counted(factor * leaves - less, others)}"
    if factor > 1:
        most = f"{factor} × {most}"
    budget, slope = max(builder.instance.p or 0, (leaves + 1) // 2), 2 + 2 * factor
    text = (
        "Any p links serve at most 2p leaves."
        f" A {shape} with {leaves:,} leaves has at most {most} (here"
        f" {small.node_count - leaves:,}). So at most {slope}p − {less} corners stay:"
        f" {slope * budget - less:,} for p = {budget:,}. The slow search thus"
        " depends on p, not on the network's size."
    )
    right = view("kernel", nodes=corner_marks(picture))
    builder.step("size", text, builder.today(hulls=True), right)
