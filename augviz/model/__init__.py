"""The data that every layer shares: instances, links, results and errors."""

from augviz.model.arrays import BoolArray, CostArray, FloatArray, IntArray
from augviz.model.clock import Clock, OutOfTime, Progress
from augviz.model.costs import Cost, format_cost
from augviz.model.errors import InputError
from augviz.model.instance import Instance, NodeId, Offer
from augviz.model.links import LinkTable
from augviz.model.result import Link, Result, Status

__all__ = [
    "BoolArray",
    "Clock",
    "Cost",
    "CostArray",
    "FloatArray",
    "InputError",
    "Instance",
    "IntArray",
    "Link",
    "LinkTable",
    "NodeId",
    "Offer",
    "OutOfTime",
    "Progress",
    "Result",
    "Status",
    "format_cost",
]
