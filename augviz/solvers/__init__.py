"""Exact ways to choose links: a combinatorial search, the branching of section 4, and HiGHS."""

from augviz.solvers.cover import Cover, Demand, Round, amounts_of
from augviz.solvers.graph_demand import GraphDemand
from augviz.solvers.greedy import drop_spare
from augviz.solvers.joining import cheapest_joins
from augviz.solvers.milp import milp_cover
from augviz.solvers.search import search_cover
from augviz.solvers.structure_demand import StructureDemand, uncovered_spans

__all__ = [
    "Cover",
    "Demand",
    "GraphDemand",
    "Round",
    "StructureDemand",
    "amounts_of",
    "cheapest_joins",
    "drop_spare",
    "milp_cover",
    "search_cover",
    "uncovered_spans",
]
