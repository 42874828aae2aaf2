"""Where nodes stand. A place is a complex number x + iy, with y downwards as on a screen."""

from augviz.story.layout.network import Places, Projection, free_layout, network_layout
from augviz.story.layout.structure import structure_layout, tree_layout

__all__ = ["Places", "Projection", "free_layout", "network_layout", "structure_layout", "tree_layout"]
