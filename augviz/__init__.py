"""The cheapest links that let a network survive one more failure.

>>> import augviz
>>> augviz.solve(augviz.load("sample:tour")).cost
12

The names in `__all__` are the whole public interface; submodules are internal.
"""

from augviz.analysis import constrained, cut_off, derive_cost
from augviz.api.graphs import k_edge_augmentation, minimum_cuts
from augviz.api.solving import budget_curve, check_answer, explain_link, kernel_of, remedy, solve
from augviz.formats import load, to_json
from augviz.model import InputError, Instance, Link, Result

__all__ = [
    "InputError",
    "Instance",
    "Link",
    "Result",
    "budget_curve",
    "check_answer",
    "constrained",
    "cut_off",
    "derive_cost",
    "explain_link",
    "k_edge_augmentation",
    "kernel_of",
    "load",
    "minimum_cuts",
    "remedy",
    "solve",
    "to_json",
]
