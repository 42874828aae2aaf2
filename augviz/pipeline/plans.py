"""Which route a question takes, and why. Who is watching plays no part."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from augviz.candidates.generation import ALL_PAIRS_NODES
from augviz.model import InputError, counted
from augviz.model.instance import one_of
from augviz.paper.corners import corner_nodes
from augviz.paper.forests import Forest
from augviz.paper.forests.metric import reachable_weights
from augviz.paper.structure import Cactus, CutStructure
from augviz.pipeline.question import Question
from augviz.solvers import (
    CoverSolver,
    milp_cover,
    search_cover,
    small_milp_cover,
    steiner_cover,
)
from augviz.solvers.steiner import MOST_LEAVES

# Nodes; up to this size the paper's route is quick, and can be followed in a picture.
SMALL_STRUCTURE = 200
# A kernel up to this size is searched, which can be shown branch by branch.
SEARCHED_CORNERS = 10
# A longer circuit needs the ring inequalities, which only the full integer program has.
SHORT_RING = 20
# With more, or in a structure that is not small, the Steiner method runs on the kernel.
STEINER_LINKS = 60
SMALL_FOREST = 12  # classes
# Link ends that its leaves need; the branching is exponential in them.
SMALL_FOREST_ENDS = 8
KERNEL_CORNERS = 80  # in a larger structure the kernel pays only with this few corners,
KERNEL_SHRINKAGE = 4  # if it is this many times smaller,
KERNEL_ROUNDS = 50  # and if completing the costs takes no more rounds than this
# The completion of a forest takes memory and time cubic in its size.
BRANCHING_CLASSES = 120
BRANCHING_ROUNDS = 100

Route = Literal[
    "none", "met", "leaves", "kernel", "direct", "pairing", "forest", "join", "cuts"
]

ROUTE_NAMES: dict[Route, str] = {
    "none": "none, as it stopped before one was chosen",
    "met": "nothing to add",
    "leaves": "counting the leaves",
    "kernel": "the paper's kernel (Theorems 1.1 and 1.3)",
    "direct": "covering the weakest cuts directly",
    "pairing": "fewest links, by pairing leaves",
    "forest": "a disconnected graph to 2-edge-connected (Theorem 1.4)",
    "join": "joining the components",
    "cuts": "any target, by adding weak cuts to an integer program",
}


@dataclass(frozen=True)
class Plan:
    route: Route
    reason: str  # a sentence, which the story quotes
    solver: CoverSolver = milp_cover  # for the routes that end in a covering problem
    tie_breaker: str = ""  # the engine that looks for a short one of answers that tie


@dataclass(frozen=True)
class Engine:
    title: str
    # For a question that counting alone does not settle.
    plan: Callable[[Question], Plan]


def engine_named(name: str) -> Engine:
    return ENGINES[one_of(name, tuple(ENGINES), "engine")]


def plan(question: Question, engine: str) -> Plan:
    """Return the route that an engine takes. Raises `InputError` if it has none."""
    planner = engine_named(engine).plan
    structure, budget = question.weakest.structure, question.residual.p
    if question.is_met:
        return Plan("met", "The target holds already.")
    has_leaves = structure is not None and question.is_by_one
    if (
        has_leaves
        and budget is not None
        and len(question.structure.leaves) > 2 * budget
    ):
        return Plan("leaves", "The leaves need more link ends than the budget buys.")
    planned = planner(question)
    return Plan(planned.route, planned.reason, planned.solver, tie_breaker=engine)


def _automatic(question: Question) -> Plan:
    structure = question.weakest.structure
    if structure and question.is_by_one:
        is_small = structure.node_count <= SMALL_STRUCTURE
        is_listed = is_small and len(question.instance.nodes) <= ALL_PAIRS_NODES
        if question.fewest and not is_listed:
            return Plan(
                "pairing",
                "Any pair may be linked at the same cost, so only the number of links"
                " matters.",
            )
        if is_small:
            return Plan(
                "kernel",
                "The structure is small, so the paper's route is quick.",
                _small_solver(structure),
            )
        return _kernel_if_it_pays(question, structure)
    is_forest = _is_forest_case(question)
    if is_forest and _branching_fits(question, SMALL_FOREST, SMALL_FOREST_ENDS):
        return Plan("forest", "The forest is small, so the paper's branching is quick.")
    return _any_graph(question)


def _small_solver(structure: CutStructure) -> CoverSolver:
    if len(corner_nodes(structure)) <= SEARCHED_CORNERS:
        return search_cover
    has_long_ring = (
        isinstance(structure, Cactus) and structure.circuit_length.max() > SHORT_RING
    )
    return milp_cover if has_long_ring else small_milp_cover


def _paper_only(question: Question) -> Plan:
    asked_for = "The paper's method was asked for."
    _refuse_terminals(question, "The paper's kernel")
    if question.pairs:
        raise InputError(
            "The target is out of reach, and a partial answer is outside the paper. Use"
            " engine auto."
        )
    if question.is_by_one:
        return Plan("kernel", asked_for, search_cover)
    if question.target == 1:
        return Plan("join", asked_for, search_cover)
    if not _is_forest_case(question):
        raise InputError(
            f"Raising {question.instance.connectivity} connectivity from"
            f" {question.weakest.connectivity} to {question.target} is outside the"
            " paper, which raises edge connectivity by one or to 2, and node"
            " connectivity from 1 to 2. Use the engine auto or milp."
        )
    if not _branching_fits(question, BRANCHING_CLASSES, 2 * BRANCHING_CLASSES):
        raise InputError(
            f"The paper's branching takes up to {BRANCHING_CLASSES} nodes after"
            f" contraction and {BRANCHING_ROUNDS} different total weights. Use the"
            " engine auto."
        )
    return Plan("forest", asked_for)


def _milp_only(question: Question) -> Plan:
    if question.is_by_one:
        return Plan(
            "direct", "The integer program alone was asked for, with no kernel."
        )
    return _any_graph(question)


def _steiner_only(question: Question) -> Plan:
    _refuse_terminals(question, "The Steiner method")
    if not question.is_by_one:
        raise InputError(
            "The Steiner method raises a connected network's edge connectivity by one,"
            " or its node connectivity from 1 to 2, and gives no partial answer. Use"
            " the engine auto."
        )
    structure = question.structure
    if len(structure.leaves) > MOST_LEAVES:
        raise InputError(
            "The Steiner method keeps a table for every subset of the leaves. With"
            f" {len(structure.leaves):,} leaves that would not fit in memory: it takes"
            f" up to {MOST_LEAVES}. Use the engine auto."
        )
    if len(question.offered) > STEINER_LINKS or structure.node_count > SMALL_STRUCTURE:
        return Plan(
            "kernel",
            "The Steiner method was asked for, and the kernel keeps its table small.",
            steiner_cover,
        )
    return Plan(
        "direct",
        "The Steiner method was asked for, and it needs no kernel for so few links.",
        steiner_cover,
    )


ENGINES = {
    "auto": Engine("Automatic", _automatic),
    "paper": Engine("The paper's method only", _paper_only),
    "milp": Engine("Integer program only", _milp_only),
    "steiner": Engine("The Steiner method", _steiner_only),
}


def _refuse_terminals(question: Question, method: str) -> None:
    if question.instance.terminal_numbers is not None:
        raise InputError(
            f"Terminals are outside the paper. {method} needs all nodes to count. Use"
            " the engine auto."
        )


def _any_graph(question: Question) -> Plan:
    which = "nodes" if question.instance.terminal_numbers is None else "terminals"
    if question.is_partial:
        return Plan(
            "cuts",
            f"The target is out of reach, so each pair of {which} is to come as near to"
            " it as it can.",
        )
    if question.pairs:
        return Plan(
            "cuts",
            "Only the cuts between terminals count, and the paper has no kernel for"
            " those.",
        )
    if question.target == 1:
        return Plan("join", "The parts only have to be joined.")
    if _is_forest_case(question):
        return Plan(
            "cuts",
            "The paper's branching is left out, as it is slow on all but small"
            " forests.",
        )
    return Plan("cuts", "The paper has no method for this target.")


def _kernel_if_it_pays(question: Question, structure: CutStructure) -> Plan:
    """The kernel wins if most of the structure is chains that few rounds cross."""
    count, corners = structure.node_count, len(corner_nodes(structure))
    if corners > KERNEL_CORNERS or count < KERNEL_SHRINKAGE * corners:
        return Plan(
            "direct",
            f"With {counted(corners, 'corner')}, a kernel would take longer to build"
            " than it saves.",
        )
    if not len(question.offered):
        return Plan("direct", "There is no candidate to build a kernel from.")
    if question.residual.p is None or question.residual.p > KERNEL_ROUNDS:
        ends = structure.place_ends(question.instance.links.ends[question.offered])
        if np.abs(ends[:, 0] - ends[:, 1]).mean() * KERNEL_ROUNDS < count:
            return Plan(
                "direct",
                "The candidates are so short that completing the costs would take very"
                " many rounds.",
            )
    return Plan(
        "kernel",
        "Chains make up most of the structure, so the kernel is far smaller.",
        small_milp_cover,
    )


def _is_forest_case(question: Question) -> bool:
    return question.target == 2 and not question.by_node and not question.pairs


def _branching_fits(question: Question, classes: int, ends: int) -> bool:
    instance = question.residual
    forest = Forest.of(len(instance.nodes), instance.edges)
    if len(forest) > classes or forest.ends_needed.sum() > ends:
        return False
    budget = forest.binding(instance.p, instance.links)
    return (
        len(reachable_weights(instance.links.weights, budget or 0)) <= BRANCHING_ROUNDS
    )
