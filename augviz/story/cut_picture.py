"""A tree or cactus as a scene, and which of its edges a link covers."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from augviz.cuts import Cut, CutStructure, components
from augviz.story.format import Node, Scene
from augviz.story.layout import Places, structure_layout, tree_layout
from augviz.story.scenes import box_of, placed, scaled

TWIN_BEND = 0.4


@dataclass(frozen=True)
class CutPicture:
    """Scene nodes are the structure's, then its hubs. A circuit's edge i leaves its place i, or joins it to the hub."""

    structure: CutStructure
    scene: Scene
    rings: list[list[int]]
    _known: dict[tuple[int, int], list[tuple[int, int, int]]] = field(default_factory=dict)

    @classmethod
    def of(cls, structure: CutStructure, nodes: list[Node], home: list[int], title: str) -> "CutPicture":
        """Lay the structure out, near to where these nodes stand now."""
        before = np.array([complex(node["x"], node["y"]) for node in nodes])
        for node in np.flatnonzero([node.get("kind") == "empty" for node in nodes])[::-1].tolist():
            before[node] = before[node + 1 : structure.subtree_end[node]].mean()
        count, circuits = structure.node_count, structure.circuits
        edges: list[tuple[int, int, float]] = []
        rings, outline = [], []
        if structure.hubs is not None:
            spokes = [[(count + circuit, node) for node in ring] for circuit, ring in enumerate(circuits)]
            places = tree_layout([spoke for around in spokes for spoke in around], before)
        else:
            places, centres = structure_layout(structure, before)
        for circuit, ring in enumerate(circuits):
            first = len(edges)
            if structure.hubs is not None:
                edges += [(*spoke, 0) for spoke in spokes[circuit]]
            elif len(ring) == 2:
                edges += [(ring[0], ring[1], 0)] if structure.is_tree else [(*ends, TWIN_BEND) for ends in _round(ring)]
            else:
                edges += _arcs(ring, places, centres[circuit])
                outline += [centres[circuit] + abs(places[ring[1]] - centres[circuit]) * 1j**turn for turn in range(4)]
            rings.append(list(range(first, len(edges))))
        everything = scaled(np.append(places, outline))
        laid = [placed(node, place) for node, place in zip(nodes, everything.tolist(), strict=False)]
        scene: Scene = {"title": title, "nodes": laid, "edges": edges, "box": box_of(everything), "home": home}
        scene["cuts"] = "hubs" if structure.hubs is not None else "tree" if structure.is_tree else "cactus"
        picture = cls(structure, scene, rings)
        if not structure.is_tree:
            scene["rings"], scene["repeats"] = (
                rings,
                [picture.cut_edges(cut) for cut in sorted(structure.repeated_cuts)],
            )
        return picture

    def name(self, node: int) -> str:
        return self.scene["nodes"][node]["label"] or "the empty node"

    def pair_name(self, one: int, other: int) -> str:
        return "–".join(self.scene["nodes"][node]["label"] or "(empty)" for node in (one, other))

    def cut_edges(self, cut: Cut) -> list[int]:
        ring = self.rings[cut.circuit]
        if self.structure.hubs is not None:
            return ring[cut.first : cut.last + 1]
        return ring if self.structure.is_tree else [ring[cut.first - 1], ring[cut.last]]

    def way(self, one: int, other: int) -> list[int]:
        """Return the edges on the way between two nodes: on a long circuit, those of the shorter side."""
        edges: list[int] = []
        for circuit, low, high in self._passages(one, other):
            ring = self.rings[circuit]
            if self.structure.hubs is not None:
                edges += [ring[low], ring[high]]
            elif len(ring) <= 2:
                edges += ring
            else:
                edges += ring[low:high] if 2 * (high - low) <= len(ring) else ring[high:] + ring[:low]
        return edges

    def still_open(self, links: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        """Return the edges of cuts that none of these links covers, and how many such cuts, or cut nodes, there are."""
        structure, through = self.structure, self._chords(links)
        edges, count = list[int](), 0
        signature: dict[int, tuple[bool, ...]] = {}
        for circuit, ring in enumerate(self.rings):
            chords = through.get(circuit, [])
            if structure.hubs is not None or structure.is_tree:
                sides = int(structure.circuit_length[circuit])
                if len(chords) < sides - 1 or (sides > 2 and components(sides, np.array(chords))[0] > 1):
                    edges, count = edges + ring, count + 1
                continue
            signature |= {edge: tuple(low <= at < high for low, high in chords) for at, edge in enumerate(ring)}
            alike = Counter(signature[edge] for edge in ring)
            edges += [edge for edge in ring if alike[signature[edge]] > 1]
            count += sum(math.comb(size, 2) for size in alike.values())
        return edges, count - sum(signature[one] == signature[other] for one, other in self.scene.get("repeats", ()))

    def split_hub(self, links: Iterable[tuple[int, int]]) -> tuple[int, list[int]] | None:
        """Return a cut node whose sides all have links but fall into groups, and the blocks of one group."""
        for circuit, chords in self._chords(links).items() if self.structure.hubs is not None else ():
            ring = np.array(self.structure.circuits[circuit])
            count, group_of = components(len(ring), np.array(chords))
            if count > 1 and len(np.unique(chords)) == len(ring):
                return self.structure.node_count + circuit, ring[group_of == 0].tolist()
        return None

    def _chords(self, links: Iterable[tuple[int, int]]) -> dict[int, list[tuple[int, int]]]:
        """Return, for each circuit, the two places at which each link's way meets it."""
        through: dict[int, list[tuple[int, int]]] = {}
        for one, other in links:
            for circuit, low, high in self._passages(one, other):
                through.setdefault(circuit, []).append((low, high))
        return through

    def _passages(self, one: int, other: int) -> list[tuple[int, int, int]]:
        """Return each circuit on the way, with the lower and the higher of the places where it is met."""
        structure = self.structure
        if (one, other) in self._known:  # each step asks again for all links so far
            return self._known[one, other]
        found = self._known[one, other] = []
        for circuit, *ends in structure.passages(one, other):
            low, high = sorted(int(structure.place[end]) if structure.circuit_of[end] == circuit else 0 for end in ends)
            found.append((circuit, low, high))
        return found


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
