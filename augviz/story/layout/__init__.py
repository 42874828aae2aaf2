"""Where nodes stand. A place is a complex number x + iy, with y downwards."""

from augviz.story.layout.anchored import ANCHORED_NODES
from augviz.story.layout.free import free_layout
from augviz.story.layout.network import Projection, network_layout
from augviz.story.layout.plane import Places
from augviz.story.layout.structure import ring_layout, structure_layout, tree_layout

__all__ = [
    "ANCHORED_NODES",
    "Places",
    "Projection",
    "free_layout",
    "network_layout",
    "ring_layout",
    "structure_layout",
    "tree_layout",
]
