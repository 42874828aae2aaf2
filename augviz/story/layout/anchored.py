"""A tree or cactus whose nodes stay near their old places, in a clean drawing.

Circuits are placed greedily from the root outwards. Each takes the nearest of some
trial positions that keeps clear of all that is drawn so far. Lengths are in units of
the least gap between two nodes.
"""

import cmath
import math
from dataclasses import dataclass, field
from itertools import permutations
from typing import NamedTuple

import numpy as np

from augviz.model import BoolArray, FloatArray
from augviz.paper.structure import CutStructure
from augviz.story.layout.crossings import cross
from augviz.story.layout.plane import Places, extent
from augviz.story.layout.shape import LENS_BEND, Shape, chain_from

ANCHORED_NODES = 120  # a larger structure is too crowded for its geography
TURNS: Places = np.exp(2j * np.pi * np.arange(36) / 36).astype(complex)
NODE_RADIUS = 0.5
# Half the width of a circuit of two, for each unit of its length.
LENS_WIDTH = math.tan(LENS_BEND / 2) / 2
SPOKE_LENGTH = 0.2  # for each edge of a hub, so that its neighbours fit round it
TRIED_AT_ONCE = 64
# More room keeps the geography better, but leaves less for the labels.
SPREADS = (1, 1.35, 1.8, 2.5)
CROWDING = 0.1  # what a drawing twice as wide must gain in likeness


class Trials(NamedTuple):
    """Positions for one circuit, a row each.

    A circuit of two is a disc of radius 0 at its far node.
    """

    places: Places  # of the nodes other than the top
    centre: Places
    radius: FloatArray


@dataclass
class _Drawn:
    """What is in the way, as capsules: all points within a radius of a segment.

    Nodes and discs have no length.
    """

    least_angle: float  # between two edges at one node
    starts: list[complex] = field(default_factory=list)
    stops: list[complex] = field(default_factory=list)
    radii: list[float] = field(default_factory=list)
    # At each node's place: the way to each ring's centre, and the half angle it fills.
    cones: dict[complex, list[tuple[complex, float]]] = field(default_factory=dict)

    def add(self, start: complex, stop: complex, radius: float) -> None:
        self.starts.append(start)
        self.stops.append(stop)
        self.radii.append(radius)

    def first_clear(
        self, top: complex, trials: Trials, order: np.ndarray, width: float
    ) -> int | None:
        for at in range(0, len(order), TRIED_AT_ONCE):
            rows = order[at : at + TRIED_AT_ONCE]
            some = Trials(*(column[rows] for column in trials))
            clear = self._are_clear(top, some, width)
            if clear.any():
                return int(rows[clear.argmax()])
        return None

    def _are_clear(self, top: complex, trials: Trials, width: float) -> BoolArray:
        starts, stops = np.array(self.starts), np.array(self.stops)
        radii, own_radius = np.array(self.radii), trials.radius[:, None]
        is_round = starts == stops
        reach = np.where(is_round, radii, 0) + 1e-6
        at_top = _distance(np.array(top), starts, stops) <= reach
        room = _distance(trials.centre[:, None], starts, stops) - radii - own_radius
        may_touch = at_top & (own_radius > 0)
        clear = room >= np.where(may_touch, -1e-6, NODE_RADIUS - 1e-6)
        clear |= is_round & (starts == top)
        heading = np.where(starts == top, stops, starts) - top
        least_angle = np.where(is_round, 0.55 * math.pi, self.least_angle)
        # Seen from the top, a ring fills the angle between its two tangents.
        way = trials.centre[:, None] - top
        filled = np.arcsin(np.minimum(1, own_radius / abs(way)))
        for ring_way, half in self.cones.get(top, []):
            gap = abs(np.angle(way * np.conj(ring_way))) - half - filled
            clear &= gap >= np.where(own_radius > 0, -1e-6, self.least_angle / 2)
        gap = abs(np.angle(way * heading.conj())) - filled
        clear &= ~at_top | is_round | (gap >= self.least_angle / 2)
        for column in {0, trials.places.shape[1] - 1}:  # the edges at the top
            end = trials.places[:, column, None]
            apart = np.minimum(_distance(starts, top, end), _distance(stops, top, end))
            is_apart = apart >= radii + width * abs(end - top)
            is_apart &= ~cross(np.array(top), end, starts, stops)
            angle = abs(np.angle((end - top) * heading.conj()))
            turns_away = (heading == 0) | (angle >= least_angle)
            turns_away &= is_round | (_distance(top + heading, top, end) >= 0.4)
            clear &= np.where(at_top, turns_away, is_apart)
        return np.asarray(clear.all(axis=1))


def anchored_layout(
    structure: CutStructure, wanted: Places, as_tree: bool
) -> Shape | None:
    """Return None unless all circuits find room."""
    if not extent(wanted):
        return None
    wanted = wanted * max(4.5, 2.1 * math.sqrt(structure.node_count)) / extent(wanted)
    layouts = []
    for spread in SPREADS:
        if layout := _place_circuits(structure, spread * wanted, as_tree):
            layouts.append(layout)
            if _unlikeness(layout.places, wanted) < CROWDING / 4:
                break

    def badness(layout: Shape) -> float:
        return _unlikeness(layout.places, wanted) + CROWDING * math.log2(
            extent(layout.places)
        )

    return min(layouts, key=badness, default=None)


def _unlikeness(places: Places, wanted: Places) -> float:
    """Return one less the correlation of two drawings: 0 if they are similar."""
    one, other = places - places.mean(), wanted - wanted.mean()
    overlap = np.vdot(one, other).real
    return float(1 - overlap / np.linalg.norm(one) / np.linalg.norm(other))


def _place_circuits(
    structure: CutStructure, wanted: Places, as_tree: bool
) -> Shape | None:
    places, centres = wanted.copy(), [0j] * len(structure.circuits)
    wide_angle = 0.3 if as_tree else 0.7
    drawn = _Drawn(min(wide_angle, 1.3 * math.pi / structure.degree.max()))
    drawn.add(places[0], places[0], NODE_RADIUS)
    # A circuit that carries more nodes chooses first.
    load = np.diff(structure.circuit_span).ravel().tolist()
    is_placed = np.zeros(len(places), dtype=bool)
    for circuit in sorted(range(len(load)), key=lambda circuit: -load[circuit]):
        top, *members = structure.circuits[circuit]
        if is_placed[members[0]]:
            continue
        is_ring = len(members) > 1
        width = 0 if as_tree or is_ring else LENS_WIDTH
        start = places[top]
        if is_ring:
            trials = _ring_trials(start, wanted[members], _share(structure, top))
        else:
            chain = chain_from(structure, members[0])
            members = chain[-1:]
            spokes = int(structure.degree[top])
            trials = _edge_trials(start, wanted[chain[-1]], len(chain), spokes)
            width /= len(chain)
        strain = (abs(trials.places - wanted[members]) ** 2).sum(axis=1)
        if is_ring:  # a top that stands outside spoils the circle
            strain += 4 * len(members) * (abs(trials.centre - start) - trials.radius)
        order = np.argsort(strain, kind="stable")
        best = drawn.first_clear(start, trials, order, width)
        if best is None:
            return None
        places[members], centres[circuit] = trials.places[best], trials.centre[best]
        for node in {members[0], members[-1]}:
            drawn.add(start, places[node], width * abs(places[node] - start))
        if is_ring:
            drawn.add(centres[circuit], centres[circuit], trials.radius[best])
            for spot in places[[top, *members]]:
                way = centres[circuit] - spot
                half = math.asin(min(1, trials.radius[best] / abs(way)))
                drawn.cones.setdefault(spot, []).append((way, half))
        else:
            members = chain
            places[chain] = np.linspace(start, places[chain[-1]], len(chain) + 1)[1:]
        for node in members:
            drawn.add(places[node], places[node], NODE_RADIUS)
        is_placed[members] = True
    if as_tree:
        return Shape(places, centres, [0] * len(centres))
    return Shape(places, centres, _lens_bends(structure, places, centres))


def _lens_bends(
    cactus: CutStructure, places: Places, centres: list[complex]
) -> list[float]:
    """Let each lens take under half the angle to the next circuit at either end."""
    # At each node: its circuits, their directions, and the half angles of the rings.
    fans: list[list[tuple[int, complex, float]]] = [[] for _ in places]
    for circuit, ring in enumerate(cactus.circuits):
        radius = abs(places[ring[1]] - centres[circuit])
        for node in ring:
            if len(ring) == 2:
                fans[node].append((circuit, places[ring].mean() - places[node], 0))
            else:
                way = centres[circuit] - places[node]
                fans[node].append((circuit, way, math.asin(min(1, radius / abs(way)))))
    bends = [LENS_BEND] * len(centres)
    for fan in fans:
        for (circuit, way, _), (_, other, half) in permutations(fan, 2):
            gap = abs(cmath.phase(way / other)) - half
            bends[circuit] = min(bends[circuit], 0.45 * gap)
    return bends


def _share(structure: CutStructure, top: int) -> float:
    """Return the angle that one of the rings that hang on a node may fill.

    A circuit of two needs a third as much.
    """
    below = structure.circuit_of[(structure.parent == top) & (structure.place == 1)]
    lengths = structure.circuit_length[below]
    shares = float(np.where(lengths > 2, 1, 1 / 3).sum())
    if not top:
        return 2 * math.pi / shares
    is_on_ring = structure.circuit_length[structure.circuit_of[top]] > 2
    half_turns = 1 if is_on_ring else 1.6
    return half_turns * math.pi / shares


def _edge_trials(top: complex, wanted: complex, hops: int, spokes: int) -> Trials:
    """Return places for the far end of a straight chain."""
    least = max(0.4 + 1.1 * hops, SPOKE_LENGTH * spokes)
    usual = max(least, abs(wanted - top))
    lengths = np.append([usual, 1.2 * usual], least * 1.3 ** np.arange(8))
    headings = TURNS * np.exp(1j * np.angle(wanted - top))
    ends = top + np.outer(lengths, headings).ravel()
    return Trials(ends[:, None], ends, np.zeros(len(ends)))


def _ring_trials(top: complex, wanted: Places, angle: float) -> Trials:
    """Return regular polygons in both senses, that fill at most `angle` at the top."""
    length = len(wanted) + 1
    radii = 0.65 / math.sin(math.pi / length) * 1.25 ** np.arange(7)
    headings = TURNS * np.exp(1j * np.angle(wanted.mean() - top))
    least_push = 1 / math.sin(min(angle, math.pi) / 2)
    pushes = least_push * np.array([1, 1.15, 1.4, 2])
    grids = np.meshgrid(radii, pushes, headings, [1, -1])
    radius, push, heading, sense = map(np.ravel, grids)
    centre = top + radius * push * heading
    round_about = np.exp(2j * np.pi * np.outer(sense, np.arange(1, length)) / length)
    places = centre[:, None] - (radius * heading)[:, None] * round_about
    return Trials(places, centre, radius)


def _distance(point: Places, start: Places | complex, stop: Places) -> FloatArray:
    along = stop - start
    share = ((point - start) * along.conj()).real / np.maximum(abs(along) ** 2, 1e-12)
    return np.asarray(abs(start + np.clip(share, 0, 1) * along - point))
