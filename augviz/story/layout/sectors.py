"""A tree or cactus of any size, in which each subtree has a sector of its own.

From the leaves up, all that hangs on a node is known by its convex hull. The parts at a
node move outwards until the angles that they fill fit side by side, so nothing crosses.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from augviz.model import IntArray
from augviz.paper.structure import CutStructure
from augviz.story.layout.plane import Places
from augviz.story.layout.shape import LENS_BEND, Shape, chain_from

Outline = list[complex]

NODE_RADIUS = 0.4
NODE: Outline = [NODE_RADIUS * 1j**turn for turn in range(4)]
# Round the unit circle, with a flat side at -1.
CIRCLE: Outline = [
    cmath.rect(1 / math.cos(math.pi / 12), math.pi * turn / 12)
    for turn in range(1, 24, 2)
]
BRANCH_ANGLE = 1.5 * math.pi  # what a node's parts may fill; the rest is the way in
USUAL_GAP = 0.5  # the widest angle left between two parts
SPINE_SHARE = 0.85
BUSY = 8
CROWD = 24  # of more leaves at one node, some stand nearer and some farther
SHEAF_GAPS = 0.3  # the share of a crowd's angle that is left blank between sheaves
GOLDEN = (math.sqrt(5) - 1) / 2


class _Part(NamedTuple):
    """What lies round the point (`distance`, 0), when its top is at the origin."""

    outline: Outline
    distance: float  # the least
    slimness: float = 1  # the share that it gets of the angle that it fills


class _Slot(NamedTuple):
    distance: float
    heading: complex
    opening: float  # the angle that is its own on either side of its heading


def sector_layout(structure: CutStructure, natural: Places) -> Shape:
    """The parts at each node keep the cyclic order that they have in `natural`."""
    packing = _Packing(structure, natural)
    for node in reversed(range(structure.node_count)):
        packing.hang(node)
    return packing.shape()


class _Packing:
    def __init__(self, structure: CutStructure, natural: Places) -> None:
        self.structure, self.natural = structure, natural.tolist()
        self.parent = structure.parent.tolist()
        self.circuit_of = structure.circuit_of.tolist()
        running = np.append(0, np.cumsum(natural))
        ends = structure.subtree_end
        sizes = ends - np.arange(len(natural))
        self.middles = ((running[ends] - running[:-1]) / sizes).tolist()
        self.load = np.diff(structure.circuit_span).ravel().tolist()
        self.below: list[list[int]] = [[] for _ in natural]
        for circuit, ring in enumerate(structure.circuits):
            self.below[ring[0]].append(circuit)
        # Each ring's nodes but its top, in turn, and the rank of one that goes ahead.
        self.rounds: dict[int, tuple[list[int], int | None]] = {}
        # The side, 1 or -1, to which all must lean that hangs next to a ring's top.
        self.lean: dict[int, int] = {}
        for circuit, ring in enumerate(structure.circuits):
            if len(ring) > 2:
                self._plan_ring(circuit, natural[ring], sizes)
        # In each node's own frame, which it enters from the left.
        self.outlines: dict[int, Outline] = {}
        self.at_top: dict[int, _Slot] = {}  # each circuit's centre, from its top
        self.at_centre: dict[int, _Slot] = {}  # each ring's nodes, from its centre
        self.chains: dict[int, list[int]] = {}  # by their first circuit

    def shape(self) -> Shape:
        circuits = self.structure.circuits
        places, facing = [0j] * len(self.parent), [1 + 0j] * len(self.parent)
        centres, bends = [0j] * len(circuits), [LENS_BEND] * len(circuits)
        for circuit in sorted(self.at_top, key=lambda circuit: circuits[circuit][0]):
            top, *members = circuits[circuit]
            slot = self.at_top[circuit]
            heading = slot.heading * facing[top]
            centres[circuit] = places[top] + slot.distance * heading
            if chain := self.chains.get(circuit):
                for node, reach in zip(chain, _along(slot, len(chain)), strict=True):
                    places[node], facing[node] = places[top] + reach * heading, heading
                    bends[self.circuit_of[node]] = min(LENS_BEND, 0.9 * slot.opening)
                continue
            for node in members:
                facing[node] = heading * self.at_centre[node].heading
                radius = self.at_centre[node].distance
                places[node] = centres[circuit] + radius * facing[node]
        return Shape(np.array(places), centres, bends)

    def hang(self, node: int) -> None:
        """Arrange the circuits below a node, whose own nodes are arranged already."""
        below, circuits = self.below[node], self.structure.circuits
        if not below:
            self.outlines[node] = NODE
            return
        here, room, ahead = self.natural[node], math.tau, 1 + 0j
        if node:
            is_on_ring = len(circuits[self.circuit_of[node]]) > 2
            if not is_on_ring and len(below) == 1 and len(circuits[below[0]]) == 2:
                return  # it is placed with its chain
            room = 0.95 * math.pi if is_on_ring else BRANCH_ANGLE
            ahead = here - self.natural[self.parent[node]] or 1

        def bearing(circuit: int) -> float:
            return cmath.phase((self.middles[circuits[circuit][1]] - here) / ahead)

        below.sort(key=bearing)
        spine = self._flank_spine(node) if node else None
        parts = [self._part(circuit) for circuit in below]
        if lean := self.lean.get(node):
            aside = cmath.rect(1, lean * 0.26 * math.pi)
            slots = [_turned(slot, aside) for slot in _fan(parts, room / 2.2, spine)]
        else:
            slots = _fan(parts, room, spine)
        self.at_top.update(zip(below, slots, strict=True))
        points = list(NODE)
        for part, slot in zip(parts, slots, strict=True):
            points += _moved(part.outline, slot)
            if not self.structure.is_tree:
                bulge = 0.25j * min(LENS_BEND, slot.opening)
                lens = 0.3 + bulge, 0.3 - bulge, 0.7 + bulge, 0.7 - bulge
                points += [point * slot.distance * slot.heading for point in lens]
        self.outlines[node] = _convex_hull(points)

    def _plan_ring(self, circuit: int, spots: Places, sizes: IntArray) -> None:
        _, *members = self.structure.circuits[circuit]
        if (spots.conj() * np.roll(spots, -1)).imag.sum() < 0:
            members.reverse()
        # The top may stand far out, and its two edges need a free way.
        self.lean |= {members[0]: 1, members[-1]: -1}
        heaviest, spine = int(sizes[members].argmax()), None
        if sizes[members[heaviest]] >= SPINE_SHARE * self.load[circuit]:
            spine = heaviest
            self.lean.pop(members[spine], None)
        self.rounds[circuit] = members, spine

    def _flank_spine(self, node: int) -> int | None:
        """Put the other circuits on both sides of one that has most of the nodes.

        Return its rank. It goes straight on, or a deep tree would curl into a dot.
        """
        below, load = self.below[node], self.load
        heaviest = max(below, key=load.__getitem__)
        if load[heaviest] < SPINE_SHARE * sum(load[circuit] for circuit in below):
            return None
        rank = below.index(heaviest)
        below.remove(heaviest)
        if len(below) > 1:
            rank = (len(below) + node % 2) // 2
        below.insert(rank, heaviest)
        return rank

    def _part(self, circuit: int) -> _Part:
        _, *members = ring = self.structure.circuits[circuit]
        if len(members) == 1:
            chain = self.chains[circuit] = chain_from(self.structure, members[0])
            outline = self.outlines.pop(chain[-1])
            least, busy = float(len(chain)), len(self.below[ring[0]])
            if len(chain) > 1:  # near a busy node, chains lie too close for nodes
                least += min(busy / 8, math.sqrt(busy) / 2)
            return _Part(outline, max(least, _clear_distance(outline)))
        members, spine = self.rounds[circuit]
        least = max(0.8, len(ring) / math.tau)
        parts = [_Part(self.outlines.pop(node), least) for node in members]
        if spine is None:
            first, *slots = _spread([_Part(NODE, least), *parts], math.tau)
            slots = [_turned(slot, -1 / first.heading) for slot in slots]
        else:
            slots = _spread(parts, math.tau - 1 / least, spine)
        radius = slots[0].distance
        points = [radius * point for point in CIRCLE]
        for node, part, slot in zip(members, parts, slots, strict=True):
            self.at_centre[node] = slot
            moved = _moved(part.outline, slot)
            if part.outline is NODE:  # a bare node does not keep the top off the circle
                moved = [point for point in moved if point.real > -radius]
            points += moved
        outline = _convex_hull(points)
        if min(point.real for point in outline) < -radius - 1e-6:
            return _Part(outline, _clear_distance(outline))
        return _Part(outline, radius)


def _fan(parts: list[_Part], room: float, spine: int | None) -> list[_Slot]:
    """Return the slots of the parts at a node.

    A crowd of leaves stands at all depths, like the seeds of a sunflower, in sheaves.
    """
    leaves = [at for at, part in enumerate(parts) if part.outline is NODE]
    if len(leaves) <= CROWD:
        return _spread(parts, room, spine)
    slim = list(parts)
    for at in leaves:
        slim[at] = parts[at]._replace(slimness=2.5 / math.sqrt(len(leaves)))
    slots = _spread(slim, room, spine, sheaves=round(len(parts) ** (1 / 3) * 1.5))
    for rank, at in enumerate(leaves):
        depth = math.sqrt(0.15 + 0.85 * (rank * GOLDEN % 1))
        distance = max(parts[at].distance, slots[at].distance * depth)
        slots[at] = slots[at]._replace(distance=distance)
    return slots


def _spread(
    parts: list[_Part], room: float, spine: int | None = None, sheaves: int = 0
) -> list[_Slot]:
    """Return slots side by side in an angle, at about the least distance that fits."""
    blank = room * SHEAF_GAPS if sheaves and spine is None else 0
    reach = min(part.distance for part in parts)
    if len(parts) > BUSY:  # or short branches would be lost between long ones
        reach = max(reach, 0.4 * max(part.distance for part in parts))
    while True:
        sides = [_sides(part, max(reach, part.distance)) for part in parts]
        filled = sum(high - low for low, high in sides)
        if spine is not None:
            before = sum(high - low for low, high in sides[:spine]) - sides[spine][0]
            filled = 2 * max(before, filled - before)
        if filled <= room - blank:
            break
        reach *= max(1.1, filled / (room - blank))
    gap = (room - blank - filled) / len(parts)
    if spine is not None:
        gap /= 2  # all the gaps may lie on one side
    if room < math.tau:
        gap = min(gap, USUAL_GAP)
    whole = sum(high - low + gap for low, high in sides)
    slots, passed = [], 0.0
    for part, (low, high) in zip(parts, sides, strict=True):
        angle = passed + gap / 2 - low - (whole + blank) / 2
        if sheaves:
            angle += blank * (int(sheaves * passed / whole) + 0.5) / sheaves
        opening = min(high, -low) + gap / 2
        slots.append(_Slot(max(reach, part.distance), cmath.rect(1, angle), opening))
        passed += high - low + gap
    if spine is None:
        return slots
    return [_turned(slot, 1 / slots[spine].heading) for slot in slots]


def _turned(slot: _Slot, turn: complex) -> _Slot:
    return slot._replace(heading=slot.heading * turn)


def _along(slot: _Slot, count: int) -> list[float]:
    """Return the distances of a chain's nodes, which start where its slot is wide."""
    if count == 1:
        return [slot.distance]
    first = min(NODE_RADIUS / slot.opening, slot.distance - count + 1)
    return np.linspace(max(first, slot.distance / count), slot.distance, count).tolist()


def _sides(part: _Part, distance: float) -> tuple[float, float]:
    angles = [cmath.phase(point + distance) for point in part.outline]
    return min(angles) * part.slimness, max(angles) * part.slimness


def _clear_distance(outline: Outline) -> float:
    """Return how far out an outline must be to lie wholly ahead of its top."""
    return 1 - NODE_RADIUS - min(point.real for point in outline)


def _moved(outline: Outline, slot: _Slot) -> Outline:
    return [(point + slot.distance) * slot.heading for point in outline]


def _convex_hull(points: Outline) -> Outline:
    """Andrew's monotone chain: a library call costs more on so few points."""
    points = sorted(points, key=lambda point: (point.real, point.imag))
    hull: Outline = []
    for side in (points, points[::-1]):
        kept: Outline = []
        for point in side:
            while len(kept) > 1:
                if ((kept[-1] - kept[-2]).conjugate() * (point - kept[-1])).imag > 1e-9:
                    break
                kept.pop()
            kept.append(point)
        hull += kept[:-1]
    return hull
