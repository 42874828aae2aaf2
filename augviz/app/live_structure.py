"""The tree or cactus that stands beside the sheet, in web/editor/structure_pane.js.

It needs no solve, so it goes out with the server's first reply to an edit.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from augviz.app.document import Snapshot
from augviz.app.editor.sheet import Sheet, is_editable, places_on
from augviz.graph import components
from augviz.model import Clock, Instance, OutOfTime
from augviz.paper import structure_of
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.identity import ClassNames, shared_nodes
from augviz.story.cut_picture import picture_of
from augviz.story.format import Node, Scene
from augviz.story.scenes import (
    box_of,
    contracted_scene,
    fanned,
    merged_scene,
    new_node,
    scaled,
)
from augviz.story.steps.structure import corner_marks

MOST_SECONDS = 1  # the page waits for it
# Keeping a larger one's nodes near their places takes too long between two edits.
ANCHORED_NODES = 30


@lru_cache(maxsize=32)
def live_structure(snapshot: Snapshot) -> dict[str, Any]:
    """Return a `Structure` of web/editor/coverage.js. Pinned links count as edges."""
    given = snapshot.instance
    if not is_editable(given):
        return {"kind": "large"}
    if not given.nodes:
        return {"kind": "blank"}
    instance = given
    if given.pinned:
        pins = given.links.ends[list(given.pinned)]
        instance = replace(given, edges=np.vstack([given.edges, pins]))
    count, by_node = len(instance.nodes), instance.connectivity == "node"
    try:
        structure = structure_of(count, instance.edges, by_node, Clock(MOST_SECONDS))
    except OutOfTime:
        return {"kind": "large"}
    network = _network_scene(instance, snapshot.sheet)
    if structure:
        shown = _cuts(instance, network, structure)
    else:
        shown = _pieces(instance, network)
    shown["scene"] = _keyed(shown["scene"], instance, structure)
    return shown | {
        "hasPins": bool(given.pinned),
        "hasTerminals": bool(given.terminals),
    }


def _network_scene(instance: Instance, sheet: Sheet) -> Scene:
    places = scaled(places_on(sheet))
    nodes = [
        new_node(node, label, "node", places[node].real, places[node].imag)
        for node, label in enumerate(instance.labels)
    ]
    edges = fanned(instance.edges)
    return {"title": "", "nodes": nodes, "edges": edges, "box": box_of(places)}


def _cuts(
    instance: Instance, network: Scene, structure: CutStructure
) -> dict[str, Any]:
    merged = contracted_scene(network, structure, ClassNames(instance))
    picture = picture_of(structure, merged["nodes"], merged["home"], "", ANCHORED_NODES)
    cut_count = structure.cut_count
    if isinstance(structure, BlockTree):
        cut_count = len(structure.hubs)
    return {
        "kind": picture.scene["cuts"],
        "scene": picture.scene,
        "marks": corner_marks(picture),
        "nodeCount": structure.node_count,
        "circuits": structure.circuits,
        "rings": picture.rings,
        "connectivity": structure.connectivity,
        "cutCount": cut_count,
    }


def _pieces(instance: Instance, network: Scene) -> dict[str, Any]:
    """Without a structure the network is in pieces, one node, or one block."""
    count, piece_of = components(len(instance.nodes), instance.edges)
    scene = merged_scene(network, piece_of, ClassNames(instance), "")
    is_block = count == 1 and len(instance.nodes) > 1
    return {"kind": "block" if is_block else "pieces", "scene": scene}


def _keyed(scene: Scene, instance: Instance, structure: CutStructure | None) -> Scene:
    """Return the scene with keys that outlast an edit, which a node's number does not.

    The pane's motion follows from them.
    """
    keys = [_key(node) for node in instance.nodes]
    hubs_of = shared_nodes(structure) if structure else []
    nodes: list[Node] = []
    for at, node in enumerate(scene["nodes"]):
        if "anchor" in node:  # a block of cut nodes alone
            key = _key(tuple(keys[hub] for hub in hubs_of[at]))
        elif node["kind"] == "empty":
            key = node["key"]
        else:
            key = keys[node["key"]]
        nodes.append(node | {"key": key})
    absorbs = dict(zip(keys, scene["home"], strict=True))
    return scene | {"nodes": nodes, "absorbs": absorbs}


def _key(name: Hashable) -> int:
    return hash(repr(name)) % 2**48  # a browser would round a longer one
