"""The pictures that steps mark: the network, the network with its cut nodes split, and its contraction."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from string import digits

import numpy as np
from scipy.spatial import Delaunay, QhullError

from augviz.cuts import CutStructure, contracted, groups
from augviz.model import Instance, IntArray
from augviz.story.format import Hull, Node, Scene
from augviz.story.layout import Places, network_layout

HULL_NODES = 1_500  # hulls would hide a larger network
SIDE = 1000  # scenes are scaled to this size, so that one decimal is enough


def scaled(places: Places) -> Places:
    if not len(places):
        return places
    places = places - places.real.min() - 1j * places.imag.min()
    return places * (SIDE / (max(places.real.max(), places.imag.max()) or 1))


def places_of(scene: Scene) -> Places:
    return np.array([complex(node["x"], node["y"]) for node in scene["nodes"]])


def ends_of(scene: Scene) -> IntArray:
    return np.array([edge[:2] for edge in scene["edges"]], dtype=np.int64).reshape(-1, 2)


def placed(node: Node, place: complex) -> Node:
    return {**node, "x": round(place.real, 2), "y": round(place.imag, 2)}


def box_of(places: Places) -> list[float]:
    if not len(places):
        return [0, 0, SIDE, SIDE]
    return [
        round(float(side), 2) for side in (places.real.min(), places.imag.min(), places.real.max(), places.imag.max())
    ]


def fanned(ends: IntArray) -> list[tuple[int, int, float]]:
    """Return edges in which parallel ones curve apart."""
    pairs = [(one, other) if one < other else (other, one) for one, other in ends.tolist()]
    total, seen = Counter(pairs), Counter[tuple[int, int]]()
    edges = []
    for pair in pairs:
        count = total[pair]
        edges.append((*pair, round((seen[pair] - (count - 1) / 2) * min(0.6, 1.8 / count), 3) if count > 1 else 0))
        seen[pair] += 1
    return edges


def network_scene(instance: Instance) -> Scene:
    places = scaled(network_layout(instance))
    rows = enumerate(zip(places.real.round(2).tolist(), places.imag.round(2).tolist(), instance.labels, strict=True))
    nodes: list[Node] = [{"key": key, "x": x, "y": y, "label": label} for key, (x, y, label) in rows]
    return {"title": "The network", "nodes": nodes, "edges": fanned(instance.edges), "box": box_of(places)}


def hulls(scene: Scene, class_of: IntArray) -> list[Hull]:
    """Return a soft shape round each class: its own edges, and the triangles that hold no other class's node."""
    if len(class_of) > HULL_NODES:
        return []
    places, ends = places_of(scene), ends_of(scene)
    inner = ends[class_of[ends[:, 0]] == class_of[ends[:, 1]]]
    found: list[Hull] = []
    for members, own in zip(groups(class_of), groups(class_of[inner[:, 0]], int(class_of.max()) + 1), strict=True):
        if len(members) > 1:
            lines = inner[own].tolist() + [[node, node] for node in np.setdiff1d(members, inner[own]).tolist()]
            found.append({"lines": lines, "triangles": _triangles(places, members, np.delete(places, members))})
    return found


def merged_scene(base: Scene, class_of: IntArray, title: str, count: int = 0) -> Scene:
    """Return the scene in which each class is one node, at its middle. An empty class is not placed yet."""
    places, ends = places_of(base), ends_of(base)
    degree = np.bincount(ends.ravel(), minlength=len(places))
    degree[[index for index, node in enumerate(base["nodes"]) if node.get("kind") == "copy"]] = -1
    nodes: list[Node] = []
    for index, members in enumerate(groups(class_of, count)):
        if not len(members):
            nodes.append({"key": -1 - index, "x": 0, "y": 0, "label": "", "kind": "empty"})
            continue
        node = base["nodes"][int(members[degree[members].argmax()])]
        if len(members) > 1:
            node = placed(node, complex(places[members].mean()))
            node["label"], node["kind"] = _class_label(base, members.tolist(), node["label"]), "class"
        nodes.append(node)
    home = class_of[base["home"]] if "home" in base else class_of
    scene: Scene = {"title": title, "nodes": nodes, "edges": fanned(contracted(ends, class_of)), "box": base["box"]}
    scene["home"] = home.tolist()
    scene["absorbs"] = {node["key"]: int(class_of[at]) for at, node in enumerate(base["nodes"]) if "anchor" in node}
    return scene


def split_scene(network: Scene, structure: CutStructure) -> tuple[Scene, IntArray]:
    """Return the network with one copy of each cut node for each side, and each node's block or hub."""
    assert structure.hubs is not None
    places, ends = places_of(network), ends_of(network)
    block_of_edge = structure.place_ends(ends)[:, 0].tolist()
    nodes, class_of = list(network["nodes"]), structure.node_of.tolist()
    for circuit, hub in enumerate(structure.hubs.tolist()):
        nodes[int(hub)] = {**nodes[int(hub)], "kind": "hub"}
        class_of[hub] = structure.node_count + circuit
    hubs = set(structure.hubs.tolist())
    neighbours: dict[tuple[int, int], list[int]] = {}
    for pair, block in zip(ends.tolist(), block_of_edge, strict=True):
        for end, other in (pair, pair[::-1]):
            if end in hubs:
                neighbours.setdefault((end, block), []).append(other)
    copy_of = {}
    for (hub, block), around in neighbours.items():
        copy_of[hub, block] = len(nodes)
        copy: Node = {"key": len(nodes), "x": 0, "y": 0, "label": "", "kind": "copy", "anchor": hub}
        nodes.append(placed(copy, complex(places[hub] + 0.33 * (places[around].mean() - places[hub]))))
        class_of.append(block)
    moved = [
        [copy_of.get((end, block), end) for end in pair]
        for pair, block in zip(ends.tolist(), block_of_edge, strict=True)
    ]
    edges = fanned(np.array(moved + [[hub, copy] for (hub, _), copy in copy_of.items()]))
    scene: Scene = {"title": "Cut nodes, split", "nodes": nodes, "edges": edges, "box": network["box"]}
    scene["home"] = list(range(len(places)))
    return scene, np.array(class_of)


def _class_label(base: Scene, members: Sequence[int], leader: str) -> str:
    """Return "ABC" for a few one-letter names, "a*" for a1 to a5, "{3,4}" for other numbers, and otherwise "Riga+2"."""
    nodes = base["nodes"]
    names = [nodes[nodes[member].get("anchor", member)]["label"] for member in members]
    if len(names) <= 5 and all(len(name) == 1 and name.isalpha() for name in names):
        return "".join(sorted(names))
    stem = names[0].rstrip(digits)
    alike = (at for at, node in enumerate(nodes) if node["label"].rstrip(digits) == stem)
    if stem and len(nodes) <= HULL_NODES and list(islice(alike, len(members) + 1)) == list(members):
        return f"{stem}*"
    if (leader or names[0])[-1:].isdigit():  # "a3+1" would read as a sum
        return "{" + ",".join(names if len("".join(names)) <= 5 else [leader or names[0], "…"]) + "}"
    return f"{leader or names[0]}+{len(names) - 1}"


def _triangles(places: Places, members: IntArray, others: Places) -> list[list[int]]:
    try:
        mesh = Delaunay(np.column_stack([places[members].real, places[members].imag]))
    except QhullError:  # fewer than three nodes, or all in a line
        return []
    invaded = mesh.find_simplex(np.column_stack([others.real, others.imag]))
    return members[np.delete(mesh.simplices, invaded[invaded >= 0], axis=0)].tolist()
