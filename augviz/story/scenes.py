"""The pictures that steps mark: the network as it is, split, and contracted."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from augviz.graph import contracted, groups
from augviz.model import Instance, IntArray
from augviz.paper.structure import BlockTree, Cactus, CutStructure
from augviz.pipeline.identity import ClassNames
from augviz.story.basemap import basemap, seams_of, short_way
from augviz.story.courses import course_points, following, relative_courses
from augviz.story.format import Edge, Hull, Node, Scene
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
    ends = [edge[:2] for edge in scene["edges"]]
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def new_node(key: int, label: str, kind: str, x: float = 0, y: float = 0) -> Node:
    return {"key": key, "x": x, "y": y, "label": label, "kind": kind}


def diagram(
    title: str, nodes: list[Node], edges: Iterable[tuple[int, int]], box: list[float]
) -> Scene:
    """Return a scene of straight edges that may fill its pane: a search tree."""
    lines = [(one, other, 0.0) for one, other in edges]
    return {"title": title, "nodes": nodes, "edges": lines, "box": box, "stretch": True}


def placed(node: Node, place: complex) -> Node:
    return {**node, "x": round(place.real, 2), "y": round(place.imag, 2)}


def box_of(places: Places) -> list[float]:
    if not len(places):
        return [0, 0, SIDE, SIDE]
    sides = places.real.min(), places.imag.min(), places.real.max(), places.imag.max()
    return [round(float(side), 2) for side in sides]


def fanned(ends: IntArray) -> list[Edge]:
    """Return edges in which parallel ones curve apart."""
    pairs = list(map(tuple, np.sort(ends, axis=1).tolist()))
    total, seen = Counter(pairs), Counter[tuple[int, int]]()
    edges: list[Edge] = []
    for pair in pairs:
        count, bend = total[pair], 0.0
        if count > 1:
            gap = min(0.6, 1.8 / count)
            bend = round((seen[pair] - (count - 1) / 2) * gap, 3)
        edges.append((pair[0], pair[1], bend or 0))  # 0 is shorter to send than 0.0
        seen[pair] += 1
    return edges


def network_edges(instance: Instance) -> list[Edge]:
    """Return the edges along their courses.

    Only those that would lie on each other curve apart.
    """
    if not (courses := relative_courses(instance)):
        return fanned(instance.edges)
    sharing: dict[tuple[frozenset[int], bytes], list[int]] = {}
    for row, ends in enumerate(instance.edges.tolist()):
        course = courses[row].tobytes() if row in courses else b""
        sharing.setdefault((frozenset(ends), course), []).append(row)
    edges = {}
    for rows in sharing.values():
        for row, edge in zip(rows, fanned(instance.edges[rows]), strict=True):
            edges[row] = following(edge, courses[row]) if row in courses else edge
    return [edges[row] for row in range(len(edges))]


def network_scene(instance: Instance) -> Scene:
    layout = network_layout(instance)
    places = scaled(layout)
    spots = places.round(2).tolist()
    nodes: list[Node] = [
        {"key": key, "x": spot.real, "y": spot.imag, "label": instance.labels[key]}
        for key, spot in enumerate(spots)
    ]
    if instance.terminal_numbers is not None:
        for terminal in instance.terminal_numbers.tolist():
            nodes[terminal]["kind"] = "terminal"
    edges = network_edges(instance)
    passed = []
    for edge in edges:
        if len(edge) > 3:
            passed += course_points(edge, places[edge[0]], places[edge[1]])
    box = box_of(np.append(places, passed))
    scene: Scene = {
        "title": "The network",
        "nodes": nodes,
        "edges": edges,
        "box": box,
        "shows": "network",
    }
    if ground := basemap(instance, layout, SIDE):
        scene["map"] = ground
    return scene


def hulls(scene: Scene, class_of: IntArray) -> list[Hull]:
    """Return a band along the edges of each class. What they enclose stays blank."""
    if len(class_of) > HULL_NODES:
        return []
    places, ends = places_of(scene), ends_of(scene)
    inner = ends[class_of[ends[:, 0]] == class_of[ends[:, 1]]]
    if seams := seams_of(scene):
        ways = (short_way(start, end, seams) for start, end in places[inner].tolist())
        inner = inner[[len(way) == 1 for way in ways]]
    edges_of = groups(class_of[inner[:, 0]], int(class_of.max()) + 1)
    found: list[Hull] = []
    for members, own in zip(groups(class_of), edges_of, strict=True):
        if len(members) > 1:
            loose = np.setdiff1d(members, inner[own]).tolist()
            lines = inner[own].tolist() + [[node, node] for node in loose]
            found.append({"lines": lines, "triangles": []})
    return found


def merged_scene(
    base: Scene, class_of: IntArray, names: ClassNames, title: str, count: int = 0
) -> Scene:
    """Return the scene in which each class is one node, at its middle.

    An empty class is not placed yet.
    """
    places, ends = places_of(base), ends_of(base)
    nodes: list[Node] = []
    for index, members in enumerate(groups(class_of, count)):
        if not len(members):
            nodes.append(new_node(-1 - index, "", "empty"))
            continue
        own = [at for at in members.tolist() if "anchor" not in base["nodes"][at]]
        copied = sorted(base["nodes"][at]["anchor"] for at in members[len(own) :])
        leader = names.leader(own) if own else int(members[0])
        node = base["nodes"][leader]
        if len(members) > 1:
            node = placed(node, complex(places[members].mean()))
            node["label"], node["kind"] = names.name(own, copied), "class"
        nodes.append(node)
    home = class_of[base["home"]] if "home" in base else class_of
    scene: Scene = {
        "title": title,
        "nodes": nodes,
        "edges": fanned(contracted(ends, class_of)),
        "box": base["box"],
    }
    scene["home"] = home.tolist()
    scene["absorbs"] = {
        node["key"]: int(class_of[at])
        for at, node in enumerate(base["nodes"])
        if "anchor" in node
    }
    return scene


def mark_classes(scene: Scene, classes: Iterable[int]) -> None:
    """Say which class each of a scene's first nodes is.

    Any further nodes are cut nodes.
    """
    numbers = list(map(int, classes))
    scene["shows"] = "classes"
    scene["classes"] = numbers + [-1] * (len(scene["nodes"]) - len(numbers))


def split_scene(network: Scene, structure: BlockTree) -> tuple[Scene, IntArray]:
    """Return the network with a copy of each cut node a side, and each node's block."""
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
        copy = new_node(len(nodes), "", "copy") | {"anchor": hub}
        place = places[hub] + 0.33 * (places[around].mean() - places[hub])
        nodes.append(placed(copy, complex(place)))
        class_of.append(block)
    moved = [
        [copy_of.get((end, block), end) for end in pair]
        for pair, block in zip(ends.tolist(), block_of_edge, strict=True)
    ]
    spokes = [[hub, copy] for (hub, _), copy in copy_of.items()]
    edges = fanned(np.array(moved + spokes))
    scene: Scene = {
        "title": "Cut nodes, split",
        "nodes": nodes,
        "edges": edges,
        "box": network["box"],
    }
    scene["home"] = list(range(len(places)))
    scene["shows"] = "network"
    if "map" in network:
        scene["map"] = network["map"]
    return scene, np.array(class_of)


def contracted_scene(
    network: Scene, structure: CutStructure, names: ClassNames
) -> Scene:
    """Return the scene with one node for each node and hub of a structure."""
    match structure:
        case Cactus():
            count = structure.node_count
            return merged_scene(network, structure.node_of, names, "Contracted", count)
        case BlockTree():
            return merged_scene(*split_scene(network, structure), names, "Contracted")
