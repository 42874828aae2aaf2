"""A tree or cactus as it is drawn."""

from typing import NamedTuple

from augviz.paper.structure import CutStructure
from augviz.story.layout.plane import Places

LENS_BEND = 0.4  # of the two edges of a circuit of two, where there is room


class Shape(NamedTuple):
    places: Places
    centres: list[complex]  # of each circuit of three or more
    bends: list[float]  # of each circuit of two


def chain_from(structure: CutStructure, node: int) -> list[int]:
    """Return the nodes from this one down to the next leaf, fork or ring."""
    chain = [node]
    while structure.degree[node] == 2:
        if structure.circuit_length[structure.circuit_of[node + 1]] > 2:
            break
        node += 1
        chain.append(node)
    return chain
