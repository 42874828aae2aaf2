"""Graph → classes → tree or cactus. Nothing here knows of costs or budgets."""

from augviz.cuts.blocks import block_structure
from augviz.cuts.cactus import cut_structure, edge_connectivity
from augviz.cuts.classes import inseparable_classes
from augviz.cuts.graphs import components, contracted, groups, pair_keys
from augviz.cuts.structure import Cut, CutStructure
from augviz.cuts.weak import Pair, WeakSpot, node_connectivity, weak_spots

__all__ = [
    "Cut",
    "CutStructure",
    "Pair",
    "WeakSpot",
    "block_structure",
    "components",
    "contracted",
    "cut_structure",
    "edge_connectivity",
    "groups",
    "inseparable_classes",
    "node_connectivity",
    "pair_keys",
    "weak_spots",
]
