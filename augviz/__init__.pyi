from .api.answers import (
    budget_curve,
    check_answer,
    constrained,
    cut_off,
    derive_cost,
    explain_link,
    kernel_of,
    remedy,
    solve,
    to_json,
)
from .api.comparison import compare
from .api.delta_debug import shrink
from .api.exercise_set import exercises
from .api.figures import figure
from .api.generation import generate
from .api.graphs import k_edge_augmentation, minimum_cuts
from .api.instance import Instance, load
from .api.notebook import show
from .api.paths import paths
from .api.proofs import check_proof, prove
from .api.protection import protect
from .api.stages import trace
from .api.worst_case import worst_case
from .model import InputError, Link, Result, SolverError

__all__ = [
    "InputError",
    "Instance",
    "Link",
    "Result",
    "SolverError",
    "budget_curve",
    "check_answer",
    "check_proof",
    "compare",
    "constrained",
    "cut_off",
    "derive_cost",
    "exercises",
    "explain_link",
    "figure",
    "generate",
    "k_edge_augmentation",
    "kernel_of",
    "load",
    "minimum_cuts",
    "paths",
    "protect",
    "prove",
    "remedy",
    "show",
    "shrink",
    "solve",
    "to_json",
    "trace",
    "worst_case",
]
