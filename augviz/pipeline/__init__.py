"""From an instance to a run: picks the route, follows it and verifies the answer."""

from augviz.pipeline.records import ENGINES, ROUTE_NAMES, Findings, Obstacle, Run
from augviz.pipeline.solve import least_budget, links_of, run, weakest_cuts
from augviz.pipeline.written_kernel import kernel_instance

__all__ = [
    "ENGINES",
    "ROUTE_NAMES",
    "Findings",
    "Obstacle",
    "Run",
    "kernel_instance",
    "least_budget",
    "links_of",
    "run",
    "weakest_cuts",
]
