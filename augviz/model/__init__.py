"""The data that every layer shares: instances, links, results and errors."""

from augviz.model.arrays import BoolArray, CostArray, FloatArray, IntArray
from augviz.model.clock import NO_LIMIT, Clock, OutOfTime, Progress
from augviz.model.costs import Cost, cost_text, format_cost
from augviz.model.errors import InputError, SolverError, quoted
from augviz.model.instance import CandidateNote, Instance, NodeId, Offer, with_links
from augviz.model.links import LinkTable
from augviz.model.result import Link, Result, Status, WeakPair
from augviz.model.words import counted, joined

__all__ = [
    "NO_LIMIT",
    "BoolArray",
    "CandidateNote",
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
    "SolverError",
    "Status",
    "WeakPair",
    "cost_text",
    "counted",
    "format_cost",
    "joined",
    "quoted",
    "with_links",
]
