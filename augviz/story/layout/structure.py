"""Trees without crossings, and cacti whose circuits are round and do not overlap.

A small one keeps its nodes near to where they stood before, so that they have little
way to glide. One that is too crowded for that is drawn afresh, and turned to match.
Chains are straight.
"""

from collections.abc import Sequence

import numpy as np

from augviz.model import IntArray
from augviz.paper.structure import Cactus, CutStructure
from augviz.story.layout.anchored import ANCHORED_NODES, anchored_layout
from augviz.story.layout.plane import Places, best_turn
from augviz.story.layout.sectors import sector_layout
from augviz.story.layout.shape import Shape, chain_from

Circuits = Sequence[Sequence[int]]


def structure_layout(
    structure: CutStructure, before: Places, most_anchored: int = ANCHORED_NODES
) -> Shape:
    return _layout(structure.circuits, before, structure.is_tree, most_anchored)


def tree_layout(edges: Circuits, before: Places, most_anchored: int) -> Places:
    return _layout(edges, before, True, most_anchored).places


def ring_layout(before: Places) -> Places:
    """Return a regular polygon, turned and mirrored to suit the old places."""
    polygon = np.exp(2j * np.pi * np.arange(len(before)) / len(before))
    turned = [each * best_turn(each, before) for each in (polygon, polygon.conj())]
    return max(turned, key=lambda places: (places.conj() * before).sum().real)


def centred(
    circuits: Circuits, count: int, is_tree: bool
) -> tuple[CutStructure, IntArray]:
    """Return the structure rooted at its centroid, and its nodes' new numbers.

    A centroid inside a chain gives way to the chain's end.
    """
    connectivity, nodes = 2 - is_tree, np.arange(count)
    first, number = Cactus.from_circuits(connectivity, nodes, circuits)
    centre = int(np.flatnonzero(2 * (first.subtree_end - nodes) > count)[-1])
    if not centre or first.circuit_length[first.circuit_of[centre]] == 2:
        centre = chain_from(first, centre)[-1]
    root = int(np.flatnonzero(number == centre)[0])
    return Cactus.from_circuits(connectivity, nodes, circuits, root=root)


def _layout(
    circuits: Circuits, before: Places, is_tree: bool, most_anchored: int
) -> Shape:
    rooted, number = centred(circuits, len(before), is_tree)
    natural = np.empty_like(before)
    natural[number] = before
    is_small = len(before) <= most_anchored
    if is_small and (anchored := anchored_layout(rooted, natural, is_tree)):
        return anchored._replace(places=anchored.places[number])
    places, centres, bends = sector_layout(rooted, natural)
    turn = best_turn(places, natural)
    return Shape(places[number] * turn, [centre * turn for centre in centres], bends)
