"""A step as plain shapes on a page, for the exports that are made without a browser. Points are complex numbers."""

import cmath
import math
import textwrap
from collections.abc import Iterator
from typing import Any

from augviz.export.costs import draw_heat, draw_table
from augviz.export.shapes import SQUARE, Figure, Label, Shape, extent, printable, shortened
from augviz.story import Scene, Story, View
from augviz.story.look import COSTS, EDGES, HALOS, HULL, LINKS, NODES
from augviz.story.scenes import places_of

PANE = complex(480, 380)
MARGIN = 38
LABELLED_NODES = 450
LINE_HEIGHT = 18
SWATCH_WIDTH = 32
_OUTLINES = {"diamond": (1, 1j, -1, -1j), "square": SQUARE}


def step_figure(story: Story, index: int) -> Figure:
    """Return a step as the player shows it: the panes under their titles, the narration and the legend."""
    step = story["steps"][index]
    figure = Figure(complex(len(step["panes"]) * PANE.real, PANE.imag + 34))
    looks: list[dict[str, Any]] = []
    for side, view in enumerate(step["panes"]):
        scene, corner = story["scenes"][view["scene"]], complex(side * PANE.real, 20)
        if side == 0 and "table" in step:
            title = COSTS["table_title"]
            draw_table(figure, step["table"], corner, PANE)
        elif side == 0 and "heat" in step:
            title = story["heat"]["tables"][step["heat"].get("after", step["heat"]["table"])]["title"]
            looks += draw_heat(figure, story["heat"], step["heat"], corner, PANE)
        else:
            title = view.get("title", scene["title"])
            draw_pane(figure, scene, view, corner)
            looks += _looks_in(scene, view)
        figure.labels.append(Label(complex((side + 0.5) * PANE.real, 14), title, bold=True))
    for line in textwrap.wrap(printable(step["text"]), 140):
        figure.labels.append(Label(complex(figure.size.real / 2, figure.size.imag), line))
        figure.size += LINE_HEIGHT * 1j
    figure.size += 8j
    _add_legend(figure, list({look["name"]: look for look in looks if "name" in look}.values()))
    return figure


def _looks_in(scene: Scene, view: View) -> list[dict[str, Any]]:
    marks = view.get("nodes", {})
    node_looks = {node: look for look, nodes in marks.items() if look in NODES for node in nodes}
    kinds = dict.fromkeys(node_looks.get(at, node.get("kind", "node")) for at, node in enumerate(scene["nodes"]))
    edge_looks = {edge: look for look, edges in view.get("edges", {}).items() for edge in edges}
    return [
        *([HULL] if view.get("hulls") and scene.get("hulls") else []),
        *(NODES[kind] for kind in kinds),
        *(HALOS[look] for look, nodes in marks.items() if look in HALOS and nodes),
        *(EDGES[look] for look in dict.fromkeys(edge_looks.values())),
        *(LINKS[link["kind"]] for link in view.get("links", [])),
    ]


def _add_legend(figure: Figure, looks: list[dict[str, Any]]) -> None:
    """Lengthen the figure by as many centred rows as the looks need."""
    widths = {look["name"]: SWATCH_WIDTH + extent(look["name"]).real for look in looks}
    rows: list[list[dict[str, Any]]] = []
    for look in looks:
        if not rows or sum(widths[other["name"]] for other in [*rows[-1], look]) > figure.size.real - MARGIN:
            rows.append([])
        rows[-1].append(look)
    for row in rows:
        start = complex((figure.size.real - sum(widths[look["name"]] for look in row)) / 2, figure.size.imag)
        for look in row:
            middle = start + SWATCH_WIDTH / 2
            if "shape" in look:
                figure.shapes += _node(middle, look, min(1, 7 / look["size"]))
            elif "width" in look:
                reach = 14 - max(3, look["width"] / 2)
                figure.shapes += _line(_curve(middle - reach, middle + reach, 0), look, 0.85)
            figure.labels.append(Label(start + SWATCH_WIDTH, look["name"], halo=False, align="start"))
            start += widths[look["name"]]
        figure.size += (LINE_HEIGHT + 2) * 1j


def draw_pane(figure: Figure, scene: Scene, view: View, corner: complex = 0j) -> None:
    left, top, right, bottom = scene["box"]
    across, down = (
        (PANE.real - 2 * MARGIN - 20) / (right - left or 1e-9),
        (PANE.imag - 2 * MARGIN) / (bottom - top or 1e-9),
    )
    across, down = (across, min(down, 48)) if scene.get("stretch") else (min(across, down),) * 2
    spots = places_of(scene).astype(complex) - complex(left + right, top + bottom) / 2
    places: list[complex] = (spots.real * across + 1j * spots.imag * down + corner + PANE / 2).tolist()
    scale = min(1, max(0.25, math.sqrt(PANE.real * PANE.imag / max(1, len(places))) / 60))
    node_marks = [(look, node) for look, nodes in view.get("nodes", {}).items() for node in nodes]
    node_looks = {node: look for look, node in node_marks if look in NODES}
    edge_looks = {edge: look for look, edges in view.get("edges", {}).items() for edge in edges}
    shapes = figure.shapes
    for hull in scene.get("hulls", []) if view.get("hulls") else []:
        shapes += [Shape("curve", _curve(places[u], places[v], 0), "tint", width=26 * scale) for u, v in hull["lines"]]
        shapes += [
            Shape("polygon", tuple(places[v] for v in corners), "tint", "tint", 26 * scale)
            for corners in hull["triangles"]
        ]
    shapes += [shape for look, node in node_marks if look in HALOS for shape in _node(places[node], HALOS[look], scale)]
    for edge, (u, v, bend) in sorted(enumerate(scene["edges"]), key=lambda item: item[0] in edge_looks):
        shapes += _line(_curve(places[u], places[v], bend), EDGES[edge_looks.get(edge, "edge")], scale)
    taken = [(place, complex(12, 12) * scale) for place in places] if len(places) <= LABELLED_NODES else []
    for link in view.get("links", []):
        ways = [_curve(places[link["u"]], places[link["v"]], bend) for bend in (0.3, -0.3, 0.6, -0.6, 0.9, -0.9)]
        options = [(way, _point_at(way, t)) for way in ways for t in (0.5, 0.4, 0.6)]
        way, middle = next(
            (option for option in options if _is_free(option[1], link["label"] + "   ", taken)), options[0]
        )
        if abs(way[3] - way[0]) < 2 * extent(link["label"]).real:  # the label would hide the link
            middle = next(_spots_round(middle, link["label"], 5, taken, []), middle)
        shapes += _line(way, LINKS[link["kind"]], scale)
        if link["label"]:
            taken.append((middle, extent(link["label"])))
            figure.labels.append(Label(middle, link["label"], LINKS[link["kind"]]["colour"], True))
    for index, (node, place) in enumerate(zip(scene["nodes"], places, strict=True)):
        shapes += _node(place, NODES[node_looks.get(index, node.get("kind", "node"))], scale)
    if len(places) <= LABELLED_NODES:
        taken += [
            (corner + PANE / 2 + side * PANE.real, complex(PANE.real, 2 * PANE.imag)) for side in (-1, 1)
        ]  # walls
        figure.labels += _node_labels(scene, view, places, taken, scale)


def _node_labels(
    scene: Scene, view: View, places: list[complex], taken: list[tuple[complex, complex]], scale: float
) -> Iterator[Label]:
    leaving: list[list[complex]] = [[] for _ in places]
    for u, v, bend in [*scene["edges"], *((link["u"], link["v"], 0.3) for link in view.get("links", []))]:
        heading = cmath.phase(places[v] - places[u])
        leaving[u].append(cmath.rect(1, heading + bend))
        leaving[v].append(-cmath.rect(1, heading - bend))
    for node, place, lines in zip(scene["nodes"], places, leaving, strict=True):
        text = shortened(node["label"], 20)
        if text and (spot := next(_spots_round(place, text, 11 * scale, taken, lines), None)) is not None:
            taken.append((spot, extent(text)))
            yield Label(spot, text)


def _spots_round(
    centre: complex, text: str, gap: float, taken: list[tuple[complex, complex]], lines: list[complex]
) -> Iterator[complex]:
    """Yield the free places for a label round a point, those furthest from the directions of its lines first."""
    half = extent(text) / 2
    sides = (1, -1j, 1j, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j)
    for side in sorted(sides, key=lambda side: max([0.3, *((side / abs(side) / line).real for line in lines)])):
        spot = centre + gap * side / abs(side) + complex(side.real * half.real, side.imag * half.imag)
        if _is_free(spot, text, taken):
            yield spot


def _is_free(centre: complex, text: str, taken: list[tuple[complex, complex]]) -> bool:
    size = extent(text)
    return all(
        2 * abs((centre - at).real) > (size + other).real or 2 * abs((centre - at).imag) > (size + other).imag
        for at, other in taken
    )


def _curve(start: complex, end: complex, bend: float) -> tuple[complex, ...]:
    reach = (end - start) / (3 * math.cos(bend / 2) ** 2)
    return start, start + reach * cmath.rect(1, bend), end - reach * cmath.rect(1, -bend), end


def _point_at(way: tuple[complex, ...], t: float) -> complex:
    return sum((math.comb(3, at) * t**at * (1 - t) ** (3 - at) * point for at, point in enumerate(way)), 0j)


def _line(way: tuple[complex, ...], look: dict[str, Any], scale: float) -> Iterator[Shape]:
    width = max(0.5, look["width"] * max(scale, 0.4))
    yield Shape("curve", way, look["colour"], width=width, dash=look.get("dash", ()))
    if look.get("slash"):
        middle, stroke = _point_at(way, 0.5), cmath.rect(9, cmath.phase(way[3] - way[0]) + 1.2)
        yield Shape("curve", _curve(middle - stroke, middle + stroke, 0), look["colour"], width=width)


def _node(place: complex, look: dict[str, Any], scale: float) -> Iterator[Shape]:
    size, stroke, fill = look["size"] * scale, look["colour"] * ("fill" in look), look.get("fill", look["colour"])
    if look["shape"] == "circle":
        yield Shape("circle", (place,), stroke, fill, radius=size)
    elif look["shape"] == "cross":
        yield from (
            Shape("curve", _curve(place - size * arm, place + size * arm, 0), fill, width=2.5)
            for arm in (1 + 1j, 1 - 1j)
        )
    else:
        yield Shape("polygon", tuple(place + size * corner for corner in _OUTLINES[look["shape"]]), stroke, fill)
