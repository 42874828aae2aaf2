"""Section 4 of Marx and Végh: from a disconnected graph to 2-edge-connected."""

from augviz.solvers.forest.branching import BranchRecord, Choice
from augviz.solvers.forest.metric import Forest, ForestMetric
from augviz.solvers.forest.parallel import Attempt, forest_cover

__all__ = ["Attempt", "BranchRecord", "Choice", "Forest", "ForestMetric", "forest_cover"]
