"""A tree, cactus or block tree as a scene, and which of its edges a link covers."""

import cmath
import math
import random
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate
from operator import xor
from typing import Literal

import numpy as np

from augviz.cuts import BlockTree, Cactus, Cut, CutStructure, components
from augviz.story.format import Node, Scene
from augviz.story.layout import ANCHORED_NODES, Places, structure_layout, tree_layout
from augviz.story.scenes import box_of, placed, scaled

TWIN_BEND = 0.4
_CODES = random.Random(0)

Edge = tuple[int, int, float]
Chords = list[tuple[int, int]]  # for each link that passes through a circuit, the two places where it meets it


@dataclass(frozen=True)
class Picture(ABC):
    """The scene's first nodes are the structure's, and `rings` lists each circuit's edges in the scene."""

    structure: CutStructure
    scene: Scene
    rings: list[list[int]]
    _known: dict[tuple[int, int], list[tuple[int, int, int]]] = field(default_factory=dict)

    def name(self, node: int) -> str:
        return self.scene["nodes"][node]["label"] or "the empty node"

    def pair_name(self, one: int, other: int) -> str:
        return "–".join(self.scene["nodes"][node]["label"] or "(empty)" for node in (one, other))

    def path(self, one: int, other: int) -> list[int]:
        """Return the edges on the path between two nodes."""
        passages = self._passages(one, other)
        return [edge for circuit, low, high in passages for edge in self._between(self.rings[circuit], low, high)]

    @abstractmethod
    def cut_edges(self, cut: Cut) -> list[int]: ...

    @abstractmethod
    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        """Return the edges of the cuts, or cut nodes, that these links leave open, and how many those are."""

    @abstractmethod
    def _between(self, ring: list[int], low: int, high: int) -> list[int]:
        """Return the edges of a circuit that lead from one of its places to another."""

    def _chords(self, links: Iterable[tuple[int, int]]) -> dict[int, Chords]:
        through: dict[int, Chords] = {}
        for one, other in links:
            for circuit, low, high in self._passages(one, other):
                through.setdefault(circuit, []).append((low, high))
        return through

    def _passages(self, one: int, other: int) -> list[tuple[int, int, int]]:
        """Return each circuit on the path, with the lower and the higher of the places where it is met."""
        structure = self.structure
        if (one, other) in self._known:  # each step asks again for all links so far
            return self._known[one, other]
        found = self._known[one, other] = []
        for circuit, *ends in structure.passages(one, other):
            low, high = sorted(int(structure.place[end]) if structure.circuit_of[end] == circuit else 0 for end in ends)
            found.append((circuit, low, high))
        return found


@dataclass(frozen=True)
class CactusPicture(Picture):
    """A circuit's edge i leaves its place i. In a tree a circuit is drawn as one edge."""

    structure: Cactus

    def cut_edges(self, cut: Cut) -> list[int]:
        ring = self.rings[cut.circuit]
        return ring if self.structure.is_tree else [ring[cut.first - 1], ring[cut.last]]

    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        through = self._chords(links)
        if self.structure.is_tree:
            edges = [ring[0] for circuit, ring in enumerate(self.rings) if circuit not in through]
            return edges, len(edges)
        edges, count = [], 0
        spanned_by: dict[int, int] = {}  # two edges are an open cut if the same links span them
        for circuit, ring in enumerate(self.rings):
            spanned_by.update(zip(ring, _span_hashes(len(ring), through.get(circuit, [])), strict=True))
            alike = Counter(spanned_by[edge] for edge in ring)
            edges += [edge for edge in ring if alike[spanned_by[edge]] > 1]
            count += sum(math.comb(size, 2) for size in alike.values())
        return edges, count - sum(spanned_by[one] == spanned_by[other] for one, other in self.scene["repeats"])

    def two_ways(self, one: int, other: int) -> tuple[list[int], list[int]]:
        """Return the edges of the two ways round each circuit between two nodes of a cactus, the shorter first."""
        shorter: list[int] = []
        longer: list[int] = []
        for circuit, low, high in self._passages(one, other):
            ring = self.rings[circuit]
            ways = sorted([ring[low:high], ring[high:] + ring[:low]], key=len)
            shorter += ways[0]
            longer += ways[1]
        return shorter, longer

    def _between(self, ring: list[int], low: int, high: int) -> list[int]:
        if len(ring) <= 2:
            return ring
        return ring[low:high] if 2 * (high - low) <= len(ring) else ring[high:] + ring[:low]


@dataclass(frozen=True)
class BlockPicture(Picture):
    """The hubs follow the blocks in the scene. A circuit's edge i joins its place i to its hub."""

    structure: BlockTree

    def cut_edges(self, cut: Cut) -> list[int]:
        return self.rings[cut.circuit][cut.first : cut.last + 1]

    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        through = self._chords(links)
        split = [ring for circuit, ring in enumerate(self.rings) if not _joins(len(ring), through.get(circuit, []))]
        return [edge for ring in split for edge in ring], len(split)

    def split_hub(self, links: Iterable[tuple[int, int]]) -> tuple[int, list[int]] | None:
        """Return a cut node whose sides all have links but fall into groups, and the blocks of one group."""
        for circuit, chords in self._chords(links).items():
            ring = np.array(self.structure.circuits[circuit])
            count, group_of = components(len(ring), np.array(chords))
            if count > 1 and len(np.unique(chords)) == len(ring):
                return self.structure.node_count + circuit, ring[group_of == 0].tolist()
        return None

    def _between(self, ring: list[int], low: int, high: int) -> list[int]:
        return [ring[low], ring[high]]


CutPicture = CactusPicture | BlockPicture


def picture_of(structure: CutStructure, nodes: list[Node], home: list[int], title: str) -> CutPicture:
    """Lay the structure out, near to where these nodes stand now."""
    before = np.array([complex(node["x"], node["y"]) for node in nodes])
    empty = np.flatnonzero([node.get("kind") == "empty" for node in nodes]).tolist()
    for node in reversed(empty):
        before[node] = before[node + 1 : structure.subtree_end[node]].mean()
    for node in empty if len(nodes) <= ANCHORED_NODES else ():  # amid its neighbours, now that all have a place
        around = {other for ring in structure.circuits if node in ring for other in ring}
        before[node] = before[sorted(around - {node})].mean()

    def drawn(
        places: Places, rings: list[list[Edge]], cuts: Literal["tree", "cactus", "hubs"]
    ) -> tuple[Scene, list[list[int]]]:
        places = scaled(places)
        laid = [placed(node, place) for node, place in zip(nodes, places.tolist(), strict=False)]
        edges = [edge for ring in rings for edge in ring]
        numbers = iter(range(len(edges)))
        scene: Scene = {
            "title": title,
            "nodes": laid,
            "edges": edges,
            "box": box_of(places),
            "home": home,
            "cuts": cuts,
        }
        return scene, [[next(numbers) for _ in ring] for ring in rings]

    match structure:
        case BlockTree():
            hubs = enumerate(structure.circuits, start=structure.node_count)
            spokes: list[list[Edge]] = [[(hub, block, 0) for block in ring] for hub, ring in hubs]
            places = tree_layout([spoke[:2] for around in spokes for spoke in around], before)
            return BlockPicture(structure, *drawn(places, spokes, "hubs"))
        case Cactus():
            places, circuits = _cactus_lines(structure, before)
            picture = CactusPicture(structure, *drawn(places, circuits, "tree" if structure.is_tree else "cactus"))
            if not structure.is_tree:
                picture.scene["rings"] = picture.rings
                picture.scene["repeats"] = [picture.cut_edges(cut) for cut in sorted(structure.repeated_cuts)]
            return picture


def _cactus_lines(cactus: Cactus, before: Places) -> tuple[Places, list[list[Edge]]]:
    """Return the nodes' places, followed by points that outline the round circuits, and each circuit's edges."""
    places, centres = structure_layout(cactus, before)
    rings: list[list[Edge]] = []
    outline = []
    for ring, centre in zip(cactus.circuits, centres, strict=True):
        if cactus.is_tree:
            rings.append([(ring[0], ring[1], 0)])
        elif len(ring) == 2:
            rings.append([(*ends, TWIN_BEND) for ends in _round(ring)])
        else:
            rings.append(_arcs(ring, places, centre))
            outline += [centre + abs(places[ring[1]] - centre) * 1j**turn for turn in range(4)]
    return np.append(places, outline), rings


def _span_hashes(length: int, chords: Chords) -> list[int]:
    """Return, for each edge of a circuit, a Zobrist hash of the set of chords that span it."""
    changes = [0] * length
    for low, high in chords:
        code = _CODES.getrandbits(128)
        changes[low] ^= code
        changes[high] ^= code
    return list(accumulate(changes, xor))


def _joins(sides: int, chords: Chords) -> bool:
    return len(chords) >= sides - 1 and (sides == 2 or components(sides, np.array(chords))[0] == 1)


def _round(ring: list[int]) -> list[tuple[int, int]]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def _arcs(ring: list[int], places: Places, centre: complex) -> list[tuple[int, int, float]]:
    """Return a circuit's edges as arcs of its circle. A top that stands outside the circle gets flatter ones."""
    spots = places[ring] - centre
    sense = 1 if (spots.conj() * np.roll(spots, -1)).imag.sum() > 0 else -1
    roundness = min(1.0, abs(spots[1]) / max(abs(spots[0]), 1e-9)) ** 2
    edges = []
    for one, other in _round(ring):
        sweep = sense * cmath.phase((places[other] - centre) * (places[one] - centre).conjugate()) % math.tau
        edges.append((one, other, round(-sense * min(sweep / 2, 2) * (roundness if ring[0] in (one, other) else 1), 3)))
    return edges
