"""A network that is a tree, drawn without a crossing."""

import math

import numpy as np

from augviz.graph.multigraphs import breadth_first
from augviz.model import IntArray
from augviz.paper.structure import Cactus
from augviz.story.layout.crossings import counted_crossings
from augviz.story.layout.plane import Places, extent, levelled
from augviz.story.layout.sectors import sector_layout
from augviz.story.layout.structure import centred

LONGEST_STRIP = 60  # in edges; a longer, thin drawing is rolled up
THIN = 5


def free_tree_layout(count: int, edges: IntArray) -> Places:
    """Draw it from its middle or from a far leaf, whichever leaves nodes more room."""
    circuits, nodes = edges.tolist(), np.arange(count)
    rootings = [centred(circuits, count, is_tree=True)]
    if count > LONGEST_STRIP:
        far_leaf = int(breadth_first(count, edges, 0)[0][-1])
        rootings.append(Cactus.from_circuits(1, nodes, circuits, root=far_leaf))
    unplaced = np.zeros(count, dtype=complex)
    drawings = [
        _rolled(levelled(sector_layout(tree, unplaced).places[number]), edges)
        for tree, number in rootings
    ]
    return min(drawings, key=extent)


def _rolled(places: Places, edges: IntArray) -> Places:
    """Return a long strip as a spiral, and any other drawing as it is."""
    length, pitch = np.ptp(places.real), np.ptp(places.imag) + 2
    if length < max(LONGEST_STRIP, THIN * pitch):
        return places
    # The spiral's radius is pitch × angle / 2π, and it starts after one turn.
    along = places.real - places.real.min()
    angle = np.sqrt(math.tau**2 + 2 * math.tau * along / pitch)
    radius = pitch * angle / math.tau + places.imag - places.imag.min()
    spiral = radius * np.exp(1j * angle)
    return places if counted_crossings(spiral, edges) else spiral
