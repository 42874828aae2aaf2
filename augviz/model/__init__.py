"""The data that every layer shares: instances, links, results and errors."""

from augviz.model.arrays import BoolArray, CostArray, FloatArray, IntArray, NodeId
from augviz.model.clock import NO_LIMIT, Clock, OutOfTime, Progress
from augviz.model.costs import (
    Cost,
    CostFormat,
    cost_text,
    format_cost,
    full_cost,
    with_unit,
)
from augviz.model.errors import Ambiguous, InputError, Remedy, SolverError, quoted
from augviz.model.instance import (
    CandidateNote,
    CandidateRule,
    Instance,
    with_courses,
    with_links,
)
from augviz.model.links import LinkTable
from augviz.model.result import Link, Result, Status, WeakPair
from augviz.model.words import counted, joined

__all__ = [
    "NO_LIMIT",
    "Ambiguous",
    "BoolArray",
    "CandidateNote",
    "CandidateRule",
    "Clock",
    "Cost",
    "CostArray",
    "CostFormat",
    "FloatArray",
    "InputError",
    "Instance",
    "IntArray",
    "Link",
    "LinkTable",
    "NodeId",
    "OutOfTime",
    "Progress",
    "Remedy",
    "Result",
    "SolverError",
    "Status",
    "WeakPair",
    "cost_text",
    "counted",
    "format_cost",
    "full_cost",
    "joined",
    "quoted",
    "with_courses",
    "with_links",
    "with_unit",
]
