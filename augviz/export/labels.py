"""Which labels a figure shows, and where.

The player places its labels anew at each zoom, by the same rules: see
web/picture/labels.js and nearness.js.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from augviz.export.shapes import Box, Figure, Label, Shape
from augviz.story.curves import Curve, curve, point_at
from augviz.story.layout import Places
from augviz.story.text_size import extent

# Another node must be this many times as far from a label as its own node,
PLAINLY = 1.3
CLEARANCE = 3  # and so many pixels more
AMPLY = 1.7  # a place with this ratio is worth crossing a line for
ALOOF = 12  # in pixels, from a node that a label must not seem to name
LEADER_LENGTHS = (14, 22, 32, 44, 58, 74)
LEADER_DIRECTIONS = 16
LEADER_STEP = 3
# From a node's middle; the closer one is for where the other would be unclear.
LABEL_GAPS = (11, 9)
MOST_KEY_NODES = 48
LINE_STEP = 4  # in pixels, between the points that stand for a line
_ALONG_A_LINK = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15, 0.85)
_SIDES = (1, -1j, 1j, -1)
_CORNERS = (1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j)
_BETWEEN = (0.5 - 1j, 0.5 + 1j, -0.5 - 1j, -0.5 + 1j)


def is_plainly_nearest(label: Box, own: complex, others: Iterable[complex]) -> bool:
    """Return whether no other node could be taken for a label's own."""
    least_from_rim = PLAINLY * _gap(label, own) + CLEARANCE
    least_from_middle = abs(label.centre - own) + CLEARANCE
    return all(
        _gap(label, other) >= least_from_rim
        and abs(label.centre - other) >= least_from_middle
        for other in others
    )


def is_amply_nearest(label: Box, own: complex, others: Iterable[complex]) -> bool:
    """Return whether a label is nowhere near halfway to another node."""
    return all(
        abs(label.centre - other) >= AMPLY * abs(label.centre - own) for other in others
    )


def is_aloof(label: Box, nodes: Iterable[complex]) -> bool:
    return all(_gap(label, node) >= ALOOF for node in nodes)


def is_plainly_on_line(
    label: Box, own: Iterable[complex], others: Iterable[complex]
) -> bool:
    """Return whether no other line could be taken for a label's own.

    Lines are given as points along them.
    """
    from_own = min(_gap(label, point) for point in own)
    least = PLAINLY * from_own + CLEARANCE if from_own else 0
    return all(_gap(label, other) > least for other in others)


def led_places(node: complex, size: complex) -> Iterator[tuple[Box, complex]]:
    """Yield places at the end of a leader, with the leader's tip, the nearest first."""
    for length in LEADER_LENGTHS:
        for turn in range(LEADER_DIRECTIONS):
            way = cmath.rect(1, math.tau * turn / LEADER_DIRECTIONS)
            across = max(-1, min(1, 2 * way.real)) * size.real
            down = max(-1, min(1, 2 * way.imag)) * size.imag
            tip = node + length * way
            yield Box(tip + complex(across, down) / 2, size), tip


def leader_room(node: complex, tip: complex) -> list[Box]:
    """Return the room that a leader takes, but for its ends."""
    steps = round(abs(tip - node) / LEADER_STEP)
    return [
        Box(node + (tip - node) * step / steps, LEADER_STEP * (1 + 1j))
        for step in range(2, steps)
    ]


def free_spots_around(
    centre: complex, text: str, gap: float, taken: list[Box], directions: list[complex]
) -> Iterator[complex]:
    """Yield the free places around a point, those furthest from its lines first."""

    def crowding(side: complex) -> float:
        cosines = [(side / abs(side) / direction).real for direction in directions]
        return max([0.3, *cosines])

    half = extent(text) / 2
    for side in sorted(_SIDES + _CORNERS + _BETWEEN, key=crowding):
        rim = centre + gap * side / abs(side)
        spot = rim + complex(side.real * half.real, side.imag * half.imag)
        if is_free(spot, text, taken):
            yield spot


def is_free(centre: complex, text: str, taken: list[Box]) -> bool:
    label = Box(centre, extent(text))
    return not any(overlap(label, box) for box in taken)


def overlap(a: Box, b: Box) -> bool:
    offset, reach = a.centre - b.centre, (a.size + b.size) / 2
    return abs(offset.real) <= reach.real and abs(offset.imag) <= reach.imag


def _gap(box: Box, point: complex) -> float:
    offset = point - box.centre
    across = max(0, abs(offset.real) - box.size.real / 2)
    down = max(0, abs(offset.imag) - box.size.imag / 2)
    return math.hypot(across, down)


def points_along(path: Sequence[complex]) -> list[complex]:
    count = min(60, int(abs(path[3] - path[0]) / LINE_STEP) + 1)
    return [point_at(path, (step + 0.5) / count) for step in range(count)]


def line_points(shapes: Iterable[Shape]) -> Places:
    """Return points along the edges and links among some shapes."""
    lines = (shape for shape in shapes if shape.style.endswith((" edge", " link")))
    curves = (line.points for line in lines if line.kind == "curve")
    return np.array([point for path in curves for point in points_along(path)], complex)


def hidden_by(label: Box, points: Places) -> int:
    offsets, half = points - label.centre, label.size / 2 - 1j
    return int(
        ((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)).sum()
    )


def link_label_spot(
    path: Curve,
    text: str,
    taken: list[Box],
    rivals: list[complex],
    insist: bool = False,
) -> complex | None:
    """Return a place that is plainly this link's, if it has one.

    `rivals` are points along the other lines. With `insist`, a free place right on the
    link will do, where it is furthest from them.
    """
    on_it = [point_at(path, t) for t in _ALONG_A_LINK]
    padded = text + "   "  # two costs side by side would read as one number
    options = []
    if abs(path[3] - path[0]) >= 2 * extent(text).real:  # or it would hide the link
        options = [spot for spot in on_it if is_free(spot, padded, taken)]
    for point in on_it[:5]:
        options += free_spots_around(point, text, 5, taken, [])
    own = points_along(path)
    for spot in options:
        if is_plainly_on_line(Box(spot, extent(text)), own, rivals):
            return spot
    free = [spot for spot in on_it if insist and is_free(spot, text, taken)]

    def clearance(spot: complex) -> float:
        return min((abs(spot - rival) for rival in rivals), default=0)

    return max(free, key=clearance, default=None)


def key_nodes(groups: Sequence[set[int]]) -> set[int]:
    """Return the nodes that must be named: as many whole groups as have room."""
    found: set[int] = set()
    for group in groups:
        if len(found | group) <= MOST_KEY_NODES:
            found |= group
    return found


@dataclass
class Namer:
    """Puts the names of a pane's nodes into a figure."""

    figure: Figure
    names: list[str]
    places: list[complex]
    leaving: list[list[complex]]  # the directions of the lines at each node
    taken: list[Box]
    scale: float
    lines: Places  # points that a label had better not hide
    _written: list[Box] = field(default_factory=list)  # what a leader must not cross

    def name_all(self, order: list[int], key: set[int], is_crowded: bool) -> None:
        """Name the key nodes, by a leader if need be, then others that are clear."""
        self._written = [
            Box(label.centre, extent(label.text)) for label in self.figure.labels
        ]
        named = [node for node in order if self.names[node]]
        cramped = []
        for node in named:
            if node in key and not self._name_beside(node, []):
                cramped.append(node)
        for node in cramped:
            self._name_by_leader(node, [self.places[other] for other in key - {node}])
        shunned = [self.places[node] for node in (key if is_crowded else cramped)]
        for node in named:
            if node not in key:
                self._name_beside(node, shunned)

    def _name_beside(self, node: int, shunned: list[complex]) -> bool:
        text, place = self.names[node], self.places[node]
        others = self.places[:node] + self.places[node + 1 :]
        leaving, spots = self.leaving[node], list[complex]()
        for gap in LABEL_GAPS:
            spots += free_spots_around(
                place, text, gap * self.scale, self.taken, leaving
            )
        boxes = [Box(spot, extent(text)) for spot in spots]
        boxes.sort(key=lambda box: hidden_by(box, self.lines))
        best = None
        for box in boxes:
            if best and hidden_by(box, self.lines) > hidden_by(best, self.lines):
                break
            if not (is_plainly_nearest(box, place, others) and is_aloof(box, shunned)):
                continue
            if is_amply_nearest(box, place, others):
                best = box
                break
            best = best or box
        if best:
            self._write(Label(best.centre, text, of=place))
        return best is not None

    def _name_by_leader(self, node: int, shunned: list[complex]) -> None:
        text, place = self.names[node], self.places[node]
        obstacles = self._written + [Box(other, 4 + 4j) for other in shunned]
        for box, tip in led_places(place, extent(text)):
            has_room = is_free(box.centre, f" {text}", self.taken)
            if not has_room or not is_aloof(box, shunned):
                continue
            room = leader_room(place, tip)
            if not any(overlap(part, other) for part in room for other in obstacles):
                leader = Shape("curve", curve(place, tip), "ink", width=0.6)
                leader = replace(leader, style="leader")
                shapes = self.figure.shapes
                marks = (at for at, shape in enumerate(shapes) if shape.at == place)
                shapes.insert(next(marks, len(shapes)), leader)  # under its node
                self._write(Label(box.centre, text), *room)
                return

    def _write(self, label: Label, *leader: Box) -> None:
        self.taken += [label.room, *leader]
        self._written += [label.room, *leader]
        self.figure.labels.append(label)
