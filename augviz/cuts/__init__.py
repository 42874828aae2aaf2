"""Graph → classes → tree or cactus. Nothing here knows of costs or budgets."""

from augviz.cuts.blocks import block_structure
from augviz.cuts.cactus import cut_structure, edge_connectivity
from augviz.cuts.classes import inseparable_classes
from augviz.cuts.deficient import DeficientCut, Pair, as_separator, deficient_cuts, node_connectivity
from augviz.cuts.graphs import components, contracted, groups, pair_keys
from augviz.cuts.structure import BlockTree, Cactus, Cut, CutStructure

__all__ = [
    "BlockTree",
    "Cactus",
    "Cut",
    "CutStructure",
    "DeficientCut",
    "Pair",
    "as_separator",
    "block_structure",
    "components",
    "contracted",
    "cut_structure",
    "deficient_cuts",
    "edge_connectivity",
    "groups",
    "inseparable_classes",
    "node_connectivity",
    "pair_keys",
]
