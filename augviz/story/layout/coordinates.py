"""A layout that is written into an instance, as its coordinates."""

from dataclasses import replace

import numpy as np

from augviz.model import Instance
from augviz.paper.cactus import cut_structure
from augviz.story.layout.free import free_layout
from augviz.story.layout.plane import Places
from augviz.story.layout.structure import structure_layout


def laid_out(instance: Instance) -> Instance:
    """Return the instance with new plane coordinates.

    A tree or cactus is drawn as one.
    """
    count = len(instance.nodes)
    places = free_layout(count, instance.edges)
    structure = cut_structure(count, instance.edges)
    if structure and structure.connectivity <= 2 and structure.node_count == count:
        start = places[np.argsort(structure.node_of)]
        places = structure_layout(structure, start)[0][structure.node_of]
    if count > 1:  # screens are wide, so the longest direction goes across
        places = places - places.mean()
        places = places * np.exp(-0.5j * np.angle((places**2).sum()))
    return standing_at(instance, 2 * places)


def standing_at(instance: Instance, places: Places) -> Instance:
    positions = np.column_stack([places.real, 0 - places.imag]).round(2)
    return replace(instance, positions=positions, geographic=False)
