"""A scene with a view's marks, as shapes and labels in one pane of a figure."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from augviz.export.geometry import Curve, curve, link_bends, point_at
from augviz.export.shapes import PANE, SQUARE, Figure, Label, Look, Shape, extent, shortened
from augviz.story.courses import course_points
from augviz.story.format import Edge, Hull, Region, Scene, View
from augviz.story.look import EDGES, HALOS, HULL, LINKS, NODES, PRICES, REGION

MARGIN = 38
MOST_LABELLED_NODES = 450
LONGEST_LABEL = 20
HULL_WIDTH = 26
TAG_HEIGHT = 18
_OUTLINES = {"diamond": (1, 1j, -1, -1j), "square": SQUARE}
_ALONG_A_LINK = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)
_AROUND_A_POINT = (1, -1j, 1j, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j)


class Box(NamedTuple):
    """Room that a label must keep out of."""

    centre: complex
    size: complex


def draw_pane(figure: Figure, scene: Scene, view: View, corner: complex = 0j) -> list[Look]:
    """Draw a view in the pane whose top left is `corner`, and return the looks for its legend."""
    spots = [complex(node["x"], node["y"]) for node in scene["nodes"]]
    places = _fitted(scene, spots, corner)
    room_a_node = math.sqrt(PANE.real * PANE.imag / max(1, len(places)))
    scale = min(1, max(0.25, room_a_node / 60))
    node_marks = [(look, node) for look, nodes in view.get("nodes", {}).items() for node in nodes]
    marked_nodes = {node: look for look, node in node_marks if look in NODES}
    node_kinds = [marked_nodes.get(index, node.get("kind", "node")) for index, node in enumerate(scene["nodes"])]
    halos = [(look, node) for look, node in node_marks if look in HALOS]
    marked_edges = {edge: look for look, edges in view.get("edges", {}).items() for edge in edges}
    links = view.get("links", [])
    ends = [(link["u"], link["v"]) for link in links]
    bent_links = [(u, v, bend) for (u, v), bend in zip(ends, link_bends(scene["box"], spots, ends), strict=True)]
    hulls = scene.get("hulls", []) if view.get("hulls") else []
    is_labelled = len(places) <= MOST_LABELLED_NODES
    taken = [Box(place, complex(12, 12) * scale) for place in places] if is_labelled else []

    for hull in hulls:
        figure.shapes += _hull_shapes(hull, places, "tint", HULL_WIDTH * scale)
    regions = view.get("regions", [])
    tags = _draw_regions(figure, regions, places, taken, scale)
    for look, node in halos:
        figure.shapes += node_shapes(places[node], HALOS[look], scale)
    marked_last = sorted(range(len(scene["edges"])), key=lambda edge: edge in marked_edges)
    for edge in marked_last:
        figure.shapes += _edge_shapes(scene["edges"][edge], places, EDGES[marked_edges.get(edge, "edge")], scale)
    for link, (u, v, bend) in zip(links, bent_links, strict=True):
        path = curve(places[u], places[v], bend)
        figure.shapes += line_shapes(path, LINKS[link["kind"]], scale)
        if link["label"]:
            spot = _link_label_spot(path, link["label"], taken)
            taken.append(Box(spot, extent(link["label"])))
            figure.labels.append(Label(spot, link["label"], LINKS[link["kind"]]["colour"], bold=True))
    for place, kind in zip(places, node_kinds, strict=True):
        figure.shapes += node_shapes(place, NODES[kind], scale)
    figure.shapes += tags
    if is_labelled:
        wall = complex(PANE.real, 2 * PANE.imag)  # on each side, to keep labels out of the next pane
        taken += [Box(corner + PANE / 2 + side * PANE.real, wall) for side in (-1, 1)]
        figure.labels += _node_labels(scene, [*scene["edges"], *bent_links], places, taken, scale)

    looks = [HULL] if hulls else []
    looks += [PRICES[region["look"]] for region in regions]
    looks += [NODES[kind] for kind in dict.fromkeys(node_kinds)]
    looks += [HALOS[look] for look, _ in halos]
    looks += [EDGES[look] for look in marked_edges.values()]
    return looks + [LINKS[link["kind"]] for link in links]


def _hull_shapes(hull: Hull, places: list[complex], colour: str, width: float) -> Iterator[Shape]:
    for u, v in hull["lines"]:
        if u == v:
            yield Shape("circle", (places[u],), fill=colour, radius=width / 2)
        else:
            yield Shape("curve", curve(places[u], places[v]), colour, width=width)
    for corners in hull["triangles"]:
        yield Shape("polygon", tuple(places[node] for node in corners), colour, colour, width)


def _draw_regions(
    figure: Figure, regions: list[Region], places: list[complex], taken: list[Box], scale: float
) -> list[Shape]:
    """Draw regions and the texts of their tags. Return the tags' shapes, which go on top of the picture."""
    tags = []
    for region in regions:
        look, text, place = PRICES[region["look"]], region["tag"], places[region["at"]]
        radius = (REGION["radius"] + region["depth"] * REGION["a_depth"]) * max(scale, 0.55)
        figure.shapes += _hull_shapes(region["outline"], places, look["colour"], 2 * radius)
        figure.shapes += _hull_shapes(region["outline"], places, look["fill"], 2 * (radius - REGION["rim"]))
        if text:
            padded, half = f" {text}", max(0.1, extent(text).real / 2 - 3)
            spot = next(_free_spots_around(place, padded, radius - 3, taken, []), place - (radius + 5) * 1j)
            taken.append(Box(spot, extent(padded) + 4j))
            tags.append(Shape("curve", curve(spot - half, spot + half), look["colour"], width=TAG_HEIGHT))
            figure.labels.append(Label(spot, text, "paper", bold=True, halo=False))
    return tags


def line_shapes(path: Curve, look: Look, scale: float) -> Iterator[Shape]:
    width = max(0.5, look["width"] * max(scale, 0.4))
    yield Shape("curve", path, look["colour"], width=width, dash=look.get("dash", ()))
    if look.get("slash"):
        middle = point_at(path, 0.5)
        arm = cmath.rect(9, cmath.phase(path[3] - path[0]) + 1.2)
        yield Shape("curve", curve(middle - arm, middle + arm), look["colour"], width=width)


def _edge_shapes(edge: Edge, places: list[complex], look: Look, scale: float) -> Iterator[Shape]:
    start, end = places[edge[0]], places[edge[1]]
    if not (inner := course_points(edge, start, end)):
        yield from line_shapes(curve(start, end, edge[2]), look, scale)
        return
    points = (start, *inner, end)
    middle = len(points) // 2
    line, *slash = line_shapes(curve(points[middle - 1], points[middle]), look, scale)
    yield replace(line, kind="line", points=points)
    yield from slash


def node_shapes(place: complex, look: Look, scale: float) -> Iterator[Shape]:
    size = look["size"] * scale
    stroke = look["colour"] if "fill" in look else ""
    fill: str = look.get("fill") or look["colour"]
    if look["shape"] == "circle":
        yield Shape("circle", (place,), stroke, fill, radius=size)
    elif look["shape"] == "cross":
        for arm in (1 + 1j, 1 - 1j):
            yield Shape("curve", curve(place - size * arm, place + size * arm), fill, width=2.5)
    else:
        yield Shape("polygon", tuple(place + size * corner for corner in _OUTLINES[look["shape"]]), stroke, fill)


def _fitted(scene: Scene, spots: list[complex], corner: complex) -> list[complex]:
    """Return points of a scene as points of the page."""
    left, top, right, bottom = scene["box"]
    across = (PANE.real - 2 * MARGIN - 20) / (right - left or 1e-9)
    down = (PANE.imag - 2 * MARGIN) / (bottom - top or 1e-9)
    if scene.get("stretch"):
        down = min(down, 48)
    else:
        across = down = min(across, down)
    centre = complex(left + right, top + bottom) / 2
    offsets = (spot - centre for spot in spots)
    return [corner + PANE / 2 + complex(offset.real * across, offset.imag * down) for offset in offsets]


def _link_label_spot(path: Curve, text: str, taken: list[Box]) -> complex:
    options = [point_at(path, t) for t in _ALONG_A_LINK]
    padded = text + "   "  # two costs side by side would read as one number
    spot = next((option for option in options if _is_free(option, padded, taken)), options[0])
    would_hide_link = abs(path[3] - path[0]) < 2 * extent(text).real
    return next(_free_spots_around(spot, text, 5, taken, []), spot) if would_hide_link else spot


def _node_labels(
    scene: Scene, lines: list[Edge], places: list[complex], taken: list[Box], scale: float
) -> Iterator[Label]:
    leaving: list[list[complex]] = [[] for _ in places]  # the directions of the lines at each node
    for line in lines:
        u, v, bend, *_ = line
        way = [places[u], *course_points(line, places[u], places[v]), places[v]]
        leaving[u].append(cmath.rect(1, cmath.phase(way[1] - way[0]) + bend))
        leaving[v].append(-cmath.rect(1, cmath.phase(way[-1] - way[-2]) - bend))
    for node, place, directions in zip(scene["nodes"], places, leaving, strict=True):
        text = shortened(node["label"], LONGEST_LABEL)
        spot = next(_free_spots_around(place, text, 11 * scale, taken, directions), None)
        if text and spot is not None:
            taken.append(Box(spot, extent(text)))
            yield Label(spot, text)


def _free_spots_around(
    centre: complex, text: str, gap: float, taken: list[Box], directions: list[complex]
) -> Iterator[complex]:
    """Yield the free places for a label around a point, those furthest from the directions of its lines first."""

    def crowding(side: complex) -> float:
        cosines = [(side / abs(side) / direction).real for direction in directions]
        return max([0.3, *cosines])

    half = extent(text) / 2
    for side in sorted(_AROUND_A_POINT, key=crowding):
        spot = centre + gap * side / abs(side) + complex(side.real * half.real, side.imag * half.imag)
        if _is_free(spot, text, taken):
            yield spot


def _is_free(centre: complex, text: str, taken: list[Box]) -> bool:
    size = extent(text)
    for box in taken:
        offset = centre - box.centre
        reach = (size + box.size) / 2
        if abs(offset.real) <= reach.real and abs(offset.imag) <= reach.imag:
            return False
    return True
