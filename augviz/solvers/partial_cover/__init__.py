"""Partial covering: for a sum of money, leave the least weight of cuts uncovered."""

from augviz.solvers.partial_cover.phases import PhaseSearch
from augviz.solvers.partial_cover.problem import Choice, PartialCover
from augviz.solvers.partial_cover.search import Search

__all__ = ["Choice", "PartialCover", "PhaseSearch", "Search"]
