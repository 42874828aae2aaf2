"""A scene with a view's marks, as shapes and labels in one pane of a figure."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from augviz.export.basemap import INSET, draw_basemap
from augviz.export.labels import (
    Namer,
    free_spots_around,
    is_free,
    key_nodes,
    line_points,
    link_label_spot,
    points_along,
)
from augviz.export.shapes import PANE, SQUARE, Box, Figure, Label, Shape
from augviz.export.wedges import folded_wedges, wedge_drawing
from augviz.story.basemap import seams_of, short_way
from augviz.story.basemap.lines import clipped_line
from augviz.story.camera import is_large
from augviz.story.courses import course_points
from augviz.story.curves import Curve, curve, point_at, swollen
from augviz.story.format import Edge, Hull, Region, Scene, View
from augviz.story.geometry import bent_links
from augviz.story.look import (
    ANSWER,
    CAMERA,
    EDGES,
    HALOS,
    HULL,
    LINKS,
    NODES,
    PRICES,
    REGION,
    SHADES,
    TICK,
    WEDGE,
    Look,
)
from augviz.story.routes import distances
from augviz.story.text_size import extent, shortened

MARGIN = 38
MARGINS = complex(MARGIN + 10, MARGIN)
MOST_LED_NODES = 24  # on paper, each of so many is named, by a leader if need be
PAPER_SCALE = 0.8  # of the largest marks there
MOST_LABELLED_NODES = 450
LONGEST_LABEL = 20
UNMARKED = ("node", "unplaced", "chain")
UNSEEN_WHEN_FOLDED = (*UNMARKED, "class", "empty")
STUD = 1.9  # a radius, which the line's width adds to
PIP = 8  # the largest size of a mark on a wedge, before it is scaled
RIM = 30  # a mark so far outside a close-up may still reach in
THINNEST_ANSWER = 0.7
WALL = 1_000
HULL_WIDTH = 18
CLEARING = 12  # a radius
TAG_HEIGHT = 18
GAP_HEIGHT = 13
_OUTLINES = {
    "diamond": (1, 1j, -1, -1j),
    "square": SQUARE,
    "wedge": (-1.6, 1.6 - 1j, 1.6 + 1j),
}
CROWDED_SCALE = 0.5  # below it, plain nodes and edges go pale and to the back
# More are sized by the room that they take up, and not by the whole pane.
ROOMY_NODES = 30


def draw_pane(
    figure: Figure,
    scene: Scene,
    view: View,
    corner: complex = 0j,
    size: complex = PANE,
    margin: complex = MARGINS,
) -> list[Look]:
    """Draw a view in the pane whose top left is `corner`; return its legend's looks.

    `margin` is kept free of nodes, at the sides and above and below.
    """
    painter = _Painter(figure, scene, view, corner, size, margin)
    painter.draw()
    return painter.legend()


class _Painter:
    def __init__(
        self,
        figure: Figure,
        scene: Scene,
        view: View,
        corner: complex,
        size: complex,
        margin: complex,
    ) -> None:
        self.figure, self.scene, self.corner, self.size = figure, scene, corner, size
        self.origin, self.zoom, down = _lens(scene, view, corner, size, margin)
        self.is_for_paper = figure.font_size is not None  # where nobody can zoom in
        self.places = [
            self.origin + complex(node["x"] * self.zoom, node["y"] * down)
            for node in scene["nodes"]
        ]
        self.seams = [self.origin.real + seam * self.zoom for seam in seams_of(scene)]
        self.view, self.is_close_up = view, "window" in view
        self.about = set(view.get("about", []) if self.is_close_up else [])
        self.frame = Box(corner + size / 2, size - 2 * INSET * (1 + 1j))
        self.wedges = folded_wedges(scene, view, self.zoom)
        self.folded = {node for members, _ in self.wedges for node in members}
        seen = list(range(len(self.places)))
        self.scale = _mark_scale(scene, self.zoom, size)
        if self.is_close_up:
            seen = [node for node in seen if self.frame.meets([self.places[node]])]
            self.scale = _scale_of(size.real * size.imag, len(seen))
        if self.is_for_paper:
            self.scale = min(self.scale, PAPER_SCALE)
        self.seen = [node for node in seen if node not in self.folded]
        self.hulls = scene.get("hulls", []) if view.get("hulls") else []
        self.regions = view.get("regions", [])
        self.links = bent_links(scene, view.get("links", []))
        self.answer_ends = [
            (link["u"], link["v"])
            for link in self.links
            if link["kind"] in ANSWER["kinds"]
        ]
        roomy = ANSWER["crowded"] if self.answer_ends else CROWDED_SCALE
        self.names_all = self.is_for_paper and len(self.seen) <= MOST_LED_NODES
        is_tight = self.scale < roomy and not self.names_all
        self.is_crowded = is_tight or self.is_close_up
        self.kinds, self.halos = _node_looks(scene, view)
        self.marked_edges: dict[int, str] = {}
        for look, edges in view.get("edges", {}).items():
            self.marked_edges |= dict.fromkeys(edges, look)
        self.taken: list[Box] = []  # what labels must keep out of

    def draw(self) -> None:
        figure, places, scale = self.figure, self.places, self.scale
        first = len(figure.shapes)
        is_labelled = len(self.seen) <= MOST_LABELLED_NODES
        if is_labelled:
            self.taken += [Box(places[node], (12 + 12j) * scale) for node in self.seen]
        self._draw_hulls()
        tags = [tag for region in self.regions for tag in self._draw_region(region)]
        if "map" in self.scene:
            lens = self.origin, self.zoom, self.corner, self.size
            self.taken += draw_basemap(figure, self.scene["map"], *lens)
        shapes, counts = wedge_drawing(self.wedges, places)
        figure.shapes += shapes
        self._draw_halos()
        nodes = self._draw_nodes()
        marked = self._draw_edges()
        paths = [self._paths(link["u"], link["v"], link["bend"]) for link in self.links]
        answer = self._draw_links(paths)
        gaps = self._label_links(paths, marked)
        if self.is_crowded:
            figure.shapes += gaps + nodes + answer
        else:
            figure.shapes += answer + gaps + nodes
        figure.shapes += tags
        self._write_counts(counts)
        written = len(figure.labels)
        if is_labelled:
            self._name_nodes(answer)
        names = sum(bool(self.scene["nodes"][node]["label"]) for node in self.seen)
        figure.unwritten += names - (len(figure.labels) - written)
        if self.is_close_up:
            figure.shapes[first:] = _cropped(figure.shapes[first:], self.frame)

    def legend(self) -> list[Look]:
        looks = [HULL] if self.hulls else []
        looks += [PRICES[region["look"]] for region in self.regions]
        looks += [NODES[kind] for kind in dict.fromkeys(self.kinds)]
        looks += [HALOS[look] for look, _ in self.halos]
        shades = self.view.get("shades", [])
        used = [band for band, shade in enumerate(shades) if shade["nodes"]]
        for band, (look, shade) in enumerate(zip(SHADES, shades, strict=False)):
            if used and used[0] <= band <= used[-1]:
                looks.append(look | {"name": shade["name"]})
        if self.wedges:
            looks.append(WEDGE)
        looks += [EDGES[look] for look in self.marked_edges.values()]
        return looks + [LINKS[link["kind"]] for link in self.links]

    def _scale_among(self, alike: int) -> float:
        """Return the scale of a mark, of which the picture has so many."""
        if is_large(self.scene) and alike <= CAMERA["few"]:
            return max(self.scale, float(CAMERA["few_scale"]))
        return self.scale

    def _mark(self, node: int, look: Look, scale: float) -> Iterator[Shape]:
        if node in self.folded:
            scale = CAMERA["folded_scale"]
            look = _pip(look)
        elif node in self.about:
            scale = self._scale_among(1)
        return node_shapes(self.places[node], look, scale)

    def _node(self, node: int, look: Look, scale: float) -> Iterator[Shape]:
        style = _styled(NODES, self.kinds[node], "node")["style"]
        is_whole = node not in self.folded and self.frame.meets([self.places[node]])
        label = self.scene["nodes"][node]["label"]
        for shape in self._mark(node, look | {"style": style}, scale):
            is_named = shape.at is not None and (is_whole or not self.is_close_up)
            yield replace(shape, node=label) if is_named else shape

    def _draw_hulls(self) -> None:
        """A node of no class may lie within a hull's outline, so it gets a clearing."""
        if not self.hulls:
            return
        figure, places, scale = self.figure, self.places, self.scale
        for hull in self.hulls:
            band = _hull_shapes(hull, places, "tint", HULL_WIDTH * scale)
            figure.shapes += [replace(shape, style="class band") for shape in band]
        lines = np.array([line for hull in self.hulls for line in hull["lines"]])
        bands, reach = np.array(places)[lines], (CLEARING + HULL_WIDTH / 2) * scale
        clearing = {"shape": "circle", "size": CLEARING, "colour": "paper"}
        clearing["style"] = "clearing"
        for node in sorted(set(self.seen) - set(lines.flat)):
            if distances(np.array(places[node]), bands).min() < reach:
                figure.shapes += node_shapes(places[node], clearing, scale)

    def _draw_halos(self) -> None:
        shades = zip(SHADES, self.view.get("shades", []), strict=False)
        for style, shade in reversed(list(shades)):
            for node in shade["nodes"]:
                self.figure.shapes += self._mark(node, style, max(self.scale, 0.4))
        counts = Counter(look for look, _ in self.halos)
        for look, node in self.halos:
            scale = self._scale_among(counts[look])
            self.figure.shapes += self._mark(node, _styled(HALOS, look, "halo"), scale)

    def _draw_nodes(self) -> list[Shape]:
        """Draw the nodes that go to the back, and return the shapes of the others."""
        front: list[Shape] = []
        pale, counts = NODES["node"] | {"colour": "line"}, Counter(self.kinds)
        for node, kind in enumerate(self.kinds):
            if node in self.folded and "links" in self.view:
                continue  # corners on the wedges would only be noise behind a link
            if kind not in UNSEEN_WHEN_FOLDED:
                front += self._node(node, NODES[kind], self._scale_among(counts[kind]))
            elif node in self.folded:
                continue
            elif self.is_crowded and kind == "node" and node not in self.about:
                self.figure.shapes += self._node(node, pale, self.scale)
            else:
                front += self._node(node, NODES[kind], self.scale)
        return front

    def _write_counts(self, counts: list[Label]) -> None:
        """A wedge's count yields to other labels."""
        for count in counts:
            written = [label.room for label in self.figure.labels]
            is_inside = self.frame.meets([count.centre], -count.room.size.real / 2)
            if is_inside and is_free(count.centre, count.text, written):
                self.figure.labels.append(count)
                self.taken.append(count.room)

    def _draw_region(self, region: Region) -> list[Shape]:
        """Return the shape of its tag, if any, which goes on top of the picture."""
        look, text, outline = PRICES[region["look"]], region["tag"], region["outline"]
        radius = REGION["radius"] + region["depth"] * REGION["a_depth"]
        radius *= max(self.scale, 0.55)
        inner = radius - REGION["rim"]
        for colour, width in ((look["colour"], 2 * radius), (look["fill"], 2 * inner)):
            self.figure.shapes += _hull_shapes(outline, self.places, colour, width)
        place, padded = self.places[region["at"]], f" {text}"
        if not text or not self.frame.meets([place]):
            return []
        spots = free_spots_around(place, padded, radius - 3, self.taken, [])
        spot = next(spots, place - (radius + 5) * 1j)
        self.taken.append(Box(spot, extent(padded) + 4j))
        self.figure.labels.append(Label(spot, text, "paper", bold=True, halo=False))
        return [_pill(spot, text, look["colour"], TAG_HEIGHT)]

    def _draw_edges(self) -> list[Curve]:
        """Draw the marked edges last, and return those that stand out."""
        edges, marks = self.scene["edges"], self.marked_edges
        plain = "faint" if self.is_crowded else "edge"
        strong, counts = [], Counter(marks.values())
        for index in sorted(range(len(edges)), key=lambda edge: edge in marks):
            edge, kind = edges[index], marks.get(index, plain)
            look, scale = _styled(EDGES, kind, "edge"), self.scale
            if kind not in ("edge", "faint", "weak"):
                scale = self._scale_among(counts[kind])
            if kind in ("edge", "faint") and not self.folded.isdisjoint(edge[:2]):
                continue
            if len(edge) > 3:
                self.figure.shapes += _course_shapes(edge, self.places, look, scale)
                continue
            for path in self._paths(edge[0], edge[1], edge[2]):
                self.figure.shapes += line_shapes(path, look, scale)
                if kind not in ("edge", "faint"):
                    strong.append(path)
        return strong

    def _draw_links(self, paths: list[list[Curve]]) -> list[Shape]:
        """Draw all links but the answer's, whose shapes are returned."""
        places, answer = self.places, list[Shape]()
        emphasis = _emphasis([abs(places[u] - places[v]) for u, v in self.answer_ends])
        is_network = self.scene.get("shows") == "network"
        is_lost = is_network and len(self.scene["nodes"]) > ANSWER["glow"]["nodes"]
        if is_large(self.scene):
            is_lost = self.scale < ANSWER["crowded"]
        glows = is_lost and len(self.links) <= CAMERA["few"]
        for link, pieces in zip(self.links, paths, strict=True):
            look = _styled(LINKS, link["kind"], "link")
            for path in pieces:
                if link["kind"] in ANSWER["kinds"]:
                    answer += _answer_shapes(path, look, self.scale, emphasis)
                elif glows:
                    answer[:0] = _glowing_shapes(path, look)
                else:
                    self.figure.shapes += line_shapes(path, look, self.scale)
        return answer

    def _paths(self, one: int, other: int, bend: float) -> list[Curve]:
        """Return a line's curve, or its two pieces if it goes round the world."""
        start, end = self.places[one], self.places[other]
        pieces = short_way(start, end, self.seams)
        if len(pieces) == 1:
            return [curve(start, end, bend)]
        left, right = self.corner.real, (self.corner + self.size).real
        box = [left + INSET, -math.inf, right - INSET, math.inf]
        return [
            curve(part[0], part[-1], bend / 2)
            for piece in pieces
            for part in clipped_line(np.array(piece), box)
        ]

    def _label_links(
        self, paths: list[list[Curve]], marked: list[Curve]
    ) -> list[Shape]:
        """Write each label that has a place plainly nearest to its own link.

        Return the shapes that keep lines from running through them.
        """
        gaps: list[Shape] = []
        if not any(link["label"] for link in self.links):
            return gaps
        points = [
            [point for path in line for point in points_along(path)]
            for line in [*paths, marked]
        ]
        for at, link in enumerate(self.links):
            if not (text := link["label"]):
                continue
            rivals = list(chain(*points[:at], *points[at + 1 :]))
            path, colour = paths[at][0], LINKS[link["kind"]]["colour"]
            spot = link_label_spot(path, text, self.taken, rivals, self.is_for_paper)
            is_whole = self.is_for_paper and not self.is_close_up
            if spot is None or not (is_whole or self.frame.meets([spot])):
                self.figure.unwritten += is_whole
                continue
            label = Label(spot, text, colour, bold=True, of=path)
            self.taken.append(label.room)
            self.figure.labels.append(label)
            gaps.append(replace(_pill(spot, text, "paper", GAP_HEIGHT), style="gap"))
        return gaps

    def _name_nodes(self, answer: list[Shape]) -> None:
        size, places, kinds = self.size, self.places, self.kinds
        # Walls keep labels in the pane; no leader reaches over or round them.
        wall = size + WALL * (1 + 1j)
        reach = (size + wall) / 2
        for side in (reach.real, -reach.real, reach.imag * 1j, -reach.imag * 1j):
            self.taken.append(Box(self.corner + size / 2 + side, wall))
        if self.is_crowded:  # a label would hide a short link
            for shape in filter(lambda shape: shape.kind == "curve", answer):
                along = (point_at(shape.points, t) for t in (0.3, 0.5, 0.7))
                self.taken += [Box(point, 2 + 2j) for point in along]
        terminals = {node for node, kind in enumerate(kinds) if kind == "terminal"}
        linked = set(chain(*self.answer_ends))
        marked = {node for node, kind in enumerate(kinds) if kind not in UNMARKED}
        if self.is_close_up:
            marked = set()
        marked |= {node for _, node in self.halos}
        groups = [
            {at for at, node in enumerate(self.seen) if node in group}
            for group in (terminals, linked, self.about, marked)
        ]
        key = key_nodes(groups)
        order = list(range(len(self.seen)))
        if self.names_all:
            key = set(order)
        if self.is_close_up and len(order) + len(self.folded) > CAMERA["named"]:
            order = sorted(key)
        order.sort(key=lambda at: (at not in groups[0], at not in groups[1]))
        labels = (self.scene["nodes"][node]["label"] for node in self.seen)
        names = [shortened(label, LONGEST_LABEL) for label in labels]
        lines = list(self.scene["edges"])
        lines += [(link["u"], link["v"], link["bend"]) for link in self.links]
        leaving = _leaving(lines, places)
        spots = [places[node] for node in self.seen]
        ways = [leaving[node] for node in self.seen]
        drawn = line_points(self.figure.shapes if self.is_for_paper else [])
        namer = Namer(self.figure, names, spots, ways, self.taken, self.scale, drawn)
        namer.name_all(order, key, self.is_crowded)


def _styled(looks: dict[str, Look], kind: str, noun: str) -> Look:
    """Return a look with its name in TikZ, such as "weak edge"."""
    adjective = "plain" if kind == noun else kind
    return looks[kind] | {"style": f"{adjective} {noun}"}


def _cropped(shapes: list[Shape], frame: Box) -> list[Shape]:
    """Return what shows of some shapes in a frame, and the frame."""
    kept = [
        replace(shape, clip=frame)
        for shape in shapes
        if not shape.points or frame.meets(shape.points, RIM)
    ]
    half = frame.size / 2
    corners = (half, -half.conjugate(), -half, half.conjugate())
    outline = tuple(frame.centre + corner for corner in corners)
    return [*kept, Shape("polygon", outline, "faint", width=1)]


def _pip(look: Look) -> Look:
    """Return a look without its outline, which would fill so small a mark."""
    pip = look | {"size": min(look["size"], PIP)}
    if (fill := pip.pop("fill", "paper")) != "paper":
        pip["colour"] = fill
    return pip


def _glowing_shapes(path: Curve, look: Look) -> Iterator[Shape]:
    """Yield one of a few links in a crowd: at full size, and if short, on a glow."""
    emphasis, glow, length = ANSWER["few_links"], ANSWER["glow"], abs(path[3] - path[0])
    if length < glow["longest"]:
        under = Shape("curve", swollen(path, emphasis["span"]), look["colour"])
        yield replace(under, width=glow["width"], opacity=glow["opacity"])
    if length < emphasis["span"]:
        look = look | {"dash": ()}  # or nothing would be left of its loop
    yield from _answer_shapes(path, look, 1, emphasis)


def _pill(centre: complex, text: str, colour: str, height: float) -> Shape:
    half = max(0.1, extent(text).real / 2 - 3)
    return Shape("curve", curve(centre - half, centre + half), colour, width=height)


def _node_looks(scene: Scene, view: View) -> tuple[list[str], list[tuple[str, int]]]:
    """Return each node's look, and the halos with their nodes."""
    kinds = [node.get("kind", "node") for node in scene["nodes"]]
    if "map" in scene:
        for node in scene["map"]["unplaced"]:
            kinds[node] = scene["nodes"][node].get("kind", "unplaced")
    halos = []
    for look, nodes in view.get("nodes", {}).items():
        for node in nodes:
            if look in NODES:
                kinds[node] = look
            if look in HALOS:
                halos.append((look, node))
    return kinds, halos


def _mark_scale(scene: Scene, zoom: float, size: complex) -> float:
    """Marks shrink as a picture gets crowded."""
    count, area = len(scene["nodes"]), size.real * size.imag
    if count > ROOMY_NODES and "map" in scene:
        left, top, right, bottom = scene["box"]
        width, height = (right - left) * zoom + MARGIN, (bottom - top) * zoom + MARGIN
        area = min(area, width * height)
    return _scale_of(area, count)


def _scale_of(area: float, count: int) -> float:
    return min(1, max(0.25, math.sqrt(area / max(1, count)) / 60))


def _emphasis(lengths: list[float]) -> Look:
    """Return how to draw the links of an answer, which are so many pixels long."""
    if len(lengths) <= ANSWER["many"]:
        return ANSWER["few_links"]
    affordable = max(THINNEST_ANSWER, ANSWER["ink"] / (sum(lengths) or 1))
    width = min(ANSWER["many_links"]["width"], affordable)
    return ANSWER["many_links"] | {"width": width, "widest": width}


def _answer_shapes(
    path: Curve, look: Look, scale: float, emphasis: Look
) -> Iterator[Shape]:
    for shape in line_shapes(swollen(path, emphasis["span"]), look, scale):
        width = max(shape.width, min(look["width"], emphasis["width"]))
        yield replace(shape, width=emphasis.get("widest", width))


def _hull_shapes(
    hull: Hull, places: list[complex], colour: str, width: float
) -> Iterator[Shape]:
    for u, v in hull["lines"]:
        if u == v:
            yield Shape("circle", (places[u],), fill=colour, radius=width / 2)
        else:
            yield Shape("curve", curve(places[u], places[v]), colour, width=width)
    for corners in hull["triangles"]:
        triangle = tuple(places[node] for node in corners)
        yield Shape("polygon", triangle, colour, colour, width)


def line_shapes(path: Curve, look: Look, scale: float) -> Iterator[Shape]:
    width = max(0.5, look["width"] * max(scale, 0.4))
    dash, style = look.get("dash", ()), look.get("style", "")
    yield Shape("curve", path, look["colour"], width=width, dash=dash, style=style)
    for share in look.get("studs", ()):
        stud, colour = (point_at(path, share),), look["colour"]
        yield Shape("circle", stud, colour, colour, width, radius=STUD)
    if look.get("slash"):
        yield Shape("curve", _across(path, 0.5), look["colour"], width=width)
    if look.get("ticked"):
        tick = _across(path, TICK["across"])
        yield Shape("curve", tick, TICK["colour"], width=TICK["width"])


def _across(path: Curve, share: float) -> Curve:
    middle = point_at(path, share)
    arm = cmath.rect(9, cmath.phase(path[3] - path[0]) + 1.2)
    return curve(middle - arm, middle + arm)


def _course_shapes(
    edge: Edge, places: list[complex], look: Look, scale: float
) -> Iterator[Shape]:
    start, end = places[edge[0]], places[edge[1]]
    points = (start, *course_points(edge, start, end), end)
    middle = len(points) // 2
    line, *slash = line_shapes(curve(points[middle - 1], points[middle]), look, scale)
    yield replace(line, kind="line", points=points)
    yield from slash


def node_shapes(place: complex, look: Look, scale: float) -> Iterator[Shape]:
    size = look["size"] * scale
    stroke = look["colour"] if "fill" in look else ""
    fill: str = look.get("fill") or look["colour"]
    style = look.get("style", "")
    if look["shape"] == "circle":
        yield Shape(
            "circle", (place,), stroke, fill, radius=size, style=style, at=place
        )
    elif look["shape"] == "cross":
        for arm in (1 + 1j, 1 - 1j):
            line = curve(place - size * arm, place + size * arm)
            yield Shape("curve", line, fill, width=2.5)
    else:
        corners = tuple(place + size * corner for corner in _OUTLINES[look["shape"]])
        yield Shape("polygon", corners, stroke, fill, style=style, at=place)


def _lens(
    scene: Scene, view: View, corner: complex, size: complex, margin: complex
) -> tuple[complex, float, float]:
    """Return the scene's origin on the page, and a unit's pixels across and down."""
    left, top, right, bottom = scene["box"]
    across = (size.real - 2 * margin.real) / (right - left or 1e-9)
    down = (size.imag - 2 * margin.imag) / (bottom - top or 1e-9)
    if "window" in view:
        left, top, right, bottom = view["window"]
        across = CAMERA["filled"] * size.real / (right - left)
        down = CAMERA["filled"] * size.imag / (bottom - top)
    if scene.get("stretch"):
        down = min(down, 48)
    else:
        across = down = min(across, down)
    sides = complex((left + right) * across, (top + bottom) * down)
    return corner + (size - sides) / 2, across, down


def _leaving(lines: list[Edge], places: list[complex]) -> list[list[complex]]:
    """Return the directions of the lines at each node."""
    leaving: list[list[complex]] = [[] for _ in places]
    for line in lines:
        u, v, bend, *_ = line
        way = [places[u], *course_points(line, places[u], places[v]), places[v]]
        leaving[u].append(cmath.rect(1, cmath.phase(way[1] - way[0]) + bend))
        leaving[v].append(-cmath.rect(1, cmath.phase(way[-1] - way[-2]) - bend))
    return leaving
