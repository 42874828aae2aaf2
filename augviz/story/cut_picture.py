"""A tree, cactus or block tree as a scene, and which of its edges a link covers."""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from augviz.graph import components
from augviz.graph.multigraphs import random_words
from augviz.model import IntArray
from augviz.paper.ancestors import passed_places
from augviz.paper.structure import BlockTree, Cactus, Cut, CutStructure
from augviz.story.format import Node, Scene
from augviz.story.layout import ANCHORED_NODES, Places, structure_layout, tree_layout
from augviz.story.scenes import box_of, placed, scaled

Edge = tuple[int, int, float]
# For each link that passes through a circuit, the two places where it meets it.
Chords = list[tuple[int, int]]


@dataclass(frozen=True)
class Picture(ABC):
    """The scene's first nodes are the structure's. `rings` has each circuit's edges."""

    structure: CutStructure
    scene: Scene
    rings: list[list[int]]

    def name(self, node: int) -> str:
        return self.scene["nodes"][node]["label"] or "the empty node"

    def label(self, node: int) -> str:
        return self.scene["nodes"][node]["label"] or "(empty)"

    def pair_name(self, one: int, other: int) -> str:
        return f"{self.label(one)}–{self.label(other)}"

    @abstractmethod
    def path(self, one: int, other: int) -> list[int]:
        """Return the edges on the path between two nodes."""

    @abstractmethod
    def cut_edges(self, cut: Cut) -> list[int]: ...

    @abstractmethod
    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        """Return the edges of the cuts or cut nodes left open, and their number."""

    @cached_property
    def _first_edges(self) -> IntArray:
        """Each circuit's edges are numbered on from its first."""
        return np.array([ring[0] for ring in self.rings])

    def _span_hashes(self, links: Iterable[tuple[int, int]]) -> NDArray[np.uint64]:
        """Return a Zobrist hash for each node.

        It is of the links that leave its circuit's places from 1 up to its own.
        """
        structure, ends = self.structure, np.array(list(links), dtype=np.int64).ravel()
        codes = random_words(len(ends) // 2)
        at_node = np.zeros(structure.node_count + 1, dtype=np.uint64)
        np.bitwise_xor.at(at_node, ends + 1, np.repeat(codes, 2))
        before = np.bitwise_xor.accumulate(at_node)
        starts = structure.circuit_span[structure.circuit_of, 0]
        return before[structure.subtree_end] ^ before[starts]


@dataclass(frozen=True)
class CactusPicture(Picture):
    """A circuit's edge i leaves its place i.

    In a tree a circuit is drawn as one edge.
    """

    structure: Cactus

    def cut_edges(self, cut: Cut) -> list[int]:
        ring = self.rings[cut.circuit]
        if self.structure.is_tree:
            return ring
        return [ring[cut.first - 1], ring[cut.last]]

    def path(self, one: int, other: int) -> list[int]:
        circuits, low, high = passed_places(self.structure, one, other)
        if self.structure.is_tree:
            return self._first_edges[circuits].tolist()
        # Both edges of a circuit of two, and the shorter way round a longer one.
        length = self.structure.circuit_length[circuits]
        first = self._first_edges[circuits]
        is_direct = 2 * (high - low) <= length
        start = np.where(is_direct, low, high)
        steps = np.where(is_direct, high - low, length - high + low)
        steps[length == 2] = 2
        at = np.repeat(np.arange(len(steps)), steps)
        taken = np.arange(len(at)) - (np.cumsum(steps) - steps)[at]
        return (first[at] + (start[at] + taken) % length[at]).tolist()

    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        structure, hashes = self.structure, self._span_hashes(links)[1:]
        firsts = self._first_edges[structure.circuit_of[1:]]
        if structure.is_tree:
            edges = np.sort(firsts[hashes == 0]).tolist()
            return edges, len(edges)
        lengths = structure.circuit_length
        # Two edges are an open cut if the same links span them.
        spanned_by = np.zeros(lengths.sum(), dtype=np.uint64)
        spanned_by[firsts + structure.place[1:]] = hashes
        circuit = np.repeat(np.arange(len(lengths)), lengths)
        kinds = np.unique(spanned_by, return_inverse=True)[1] * len(lengths) + circuit
        _, kind, alike = np.unique(kinds, return_inverse=True, return_counts=True)
        repeats = sum(kind[one] == kind[other] for one, other in self.scene["repeats"])
        pairs = (alike * (alike - 1) // 2).sum()
        return np.flatnonzero(alike[kind] > 1).tolist(), int(pairs - repeats)

    def two_ways(self, one: int, other: int) -> tuple[list[int], list[int]]:
        """Return the two ways round the circuits between two nodes, shorter first."""
        shorter: list[int] = []
        longer: list[int] = []
        for circuit, low, high in passed_places(self.structure, one, other).T.tolist():
            ring = self.rings[circuit]
            ways = sorted([ring[low:high], ring[high:] + ring[:low]], key=len)
            shorter += ways[0]
            longer += ways[1]
        return shorter, longer


@dataclass(frozen=True)
class BlockPicture(Picture):
    """The hubs follow the blocks in the scene.

    A circuit's edge i joins its place i to its hub.
    """

    structure: BlockTree
    _known: dict[tuple[int, int], list[list[int]]] = field(default_factory=dict)

    def cut_edges(self, cut: Cut) -> list[int]:
        return self.rings[cut.circuit][cut.first : cut.last + 1]

    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        links = list(links)
        through, structure = self._chords(links), self.structure
        is_split = np.zeros(len(self.rings), dtype=bool)
        is_split[structure.circuit_of[1:]] = self._span_hashes(links)[1:] == 0
        for circuit in np.flatnonzero(structure.circuit_length > 2).tolist():
            chords = through.get(circuit, [])
            is_split[circuit] = not _joins(len(self.rings[circuit]), chords)
        split = [self.rings[circuit] for circuit in np.flatnonzero(is_split).tolist()]
        return [edge for ring in split for edge in ring], len(split)

    def split_hub(
        self, links: Iterable[tuple[int, int]]
    ) -> tuple[int, list[int]] | None:
        """Return a cut node whose linked sides fall into groups, and one group."""
        for circuit, chords in self._chords(links).items():
            ring = np.array(self.structure.circuits[circuit])
            count, group_of = components(len(ring), np.array(chords))
            if count > 1 and len(np.unique(chords)) == len(ring):
                return self.structure.node_count + circuit, ring[group_of == 0].tolist()
        return None

    def path(self, one: int, other: int) -> list[int]:
        circuits, *places = passed_places(self.structure, one, other)
        edges = self._first_edges[circuits, None] + np.column_stack(places)
        return edges.ravel().tolist()

    def _chords(self, links: Iterable[tuple[int, int]]) -> dict[int, Chords]:
        """Return the chords of each cut node with more than two sides."""
        through: dict[int, Chords] = {}
        for one, other in links:
            # Each step asks again for all links so far.
            if (one, other) not in self._known:
                passed = passed_places(self.structure, one, other)
                is_wide = self.structure.circuit_length[passed[0]] > 2
                self._known[one, other] = passed[:, is_wide].T.tolist()
            for circuit, low, high in self._known[one, other]:
                through.setdefault(circuit, []).append((low, high))
        return through


CutPicture = CactusPicture | BlockPicture


def picture_of(
    structure: CutStructure,
    nodes: list[Node],
    home: list[int],
    title: str,
    most_anchored: int = ANCHORED_NODES,
) -> CutPicture:
    """Lay the structure out, near to where these nodes stand now."""
    before = np.array([complex(node["x"], node["y"]) for node in nodes])
    empty = np.flatnonzero([node.get("kind") == "empty" for node in nodes]).tolist()
    for node in reversed(empty):
        before[node] = before[node + 1 : structure.subtree_end[node]].mean()
    # Amid its neighbours, now that all have a place.
    if len(nodes) <= most_anchored:
        for node in empty:
            rings = [ring for ring in structure.circuits if node in ring]
            before[node] = before[sorted(set().union(*rings) - {node})].mean()

    def drawn(
        places: Places, rings: list[list[Edge]], cuts: Literal["tree", "cactus", "hubs"]
    ) -> tuple[Scene, list[list[int]]]:
        places = scaled(places)
        laid = [
            placed(node, place)
            for node, place in zip(nodes, places.tolist(), strict=False)
        ]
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
            spokes: list[list[Edge]] = [
                [(hub, block, 0) for block in ring] for hub, ring in hubs
            ]
            ends = [spoke[:2] for around in spokes for spoke in around]
            places = tree_layout(ends, before, most_anchored)
            return BlockPicture(structure, *drawn(places, spokes, "hubs"))
        case Cactus():
            places, circuits = _cactus_lines(structure, before, most_anchored)
            if structure.is_tree:
                return CactusPicture(structure, *drawn(places, circuits, "tree"))
            picture = CactusPicture(structure, *drawn(places, circuits, "cactus"))
            repeats = sorted(structure.repeated_cuts)
            picture.scene["rings"] = picture.rings
            picture.scene["repeats"] = list(map(picture.cut_edges, repeats))
            return picture


def _cactus_lines(
    cactus: Cactus, before: Places, most_anchored: int
) -> tuple[Places, list[list[Edge]]]:
    """Return the nodes' places, then points round the circles, and the rings' edges."""
    places, centres, bends = structure_layout(cactus, before, most_anchored)
    rings: list[list[Edge]] = []
    outline = []
    for ring, centre, bend in zip(cactus.circuits, centres, bends, strict=True):
        if cactus.is_tree:
            rings.append([(ring[0], ring[1], 0)])
        elif len(ring) == 2:
            rings.append([(*ends, round(bend, 5)) for ends in _round(ring)])
        else:
            rings.append(_arcs(ring, places, centre))
            radius = abs(places[ring] - centre).min()
            outline += [centre + radius * 1j**turn for turn in range(4)]
    return np.append(places, outline), rings


def _joins(sides: int, chords: Chords) -> bool:
    return len(chords) >= sides - 1 and components(sides, np.array(chords))[0] == 1


def _round(ring: list[int]) -> list[tuple[int, int]]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def _arcs(
    ring: list[int], places: Places, centre: complex
) -> list[tuple[int, int, float]]:
    """Return a circuit's edges as arcs of its circle.

    One node may stand outside the circle. Its edges keep within its two tangents.
    """
    spots = places[ring] - centre
    sense = 1 if (spots.conj() * np.roll(spots, -1)).imag.sum() > 0 else -1
    outer = ring[int(abs(spots).argmax())]
    tangent = math.asin(abs(spots).min() / abs(spots).max())
    edges = []
    for one, other in _round(ring):
        turn = (places[other] - centre) * (places[one] - centre).conjugate()
        sweep = sense * cmath.phase(turn) % math.tau
        bend = min(sweep / 2, 2)
        if outer in (one, other):
            chord = places[one] + places[other] - 2 * places[outer]
            bend = min(
                bend, tangent - abs(cmath.phase(chord / (centre - places[outer])))
            )
        edges.append((one, other, round(-sense * float(bend), 4)))
    return edges
