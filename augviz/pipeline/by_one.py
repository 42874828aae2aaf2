"""Section 3's routes: cover a tree or cactus, through the kernel or directly."""

from dataclasses import replace

from augviz import paper
from augviz.model import Clock, Instance, OutOfTime
from augviz.paper.cover import Cover
from augviz.paper.kernel import Kernel
from augviz.paper.structure import CutStructure
from augviz.pipeline.identity import placed_links
from augviz.pipeline.traces import DirectTrace, KernelTrace
from augviz.solvers import (
    CoverSolver,
    drop_spare,
    structure_problem,
    undominated,
    without_free_spares,
)
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.structure_cuts import StructureCuts

# A watched run completes the costs between all nodes of a structure up to this size.
WHOLE_TABLE_NODES = 40


def cover_through_kernel(
    instance: Instance,
    structure: CutStructure,
    solver: CoverSolver,
    clock: Clock,
    watch: bool,
) -> KernelTrace | DirectTrace:
    def solve(kernel: Kernel, budget: int | None) -> Cover:
        problem = structure_problem(kernel.structure, kernel.links, clock)
        cover = without_free_spares(problem, solver(problem, budget, clock), clock)
        return replace(cover, rounds=()) if cover.rounds else cover

    whole_table = watch and structure.node_count <= WHOLE_TABLE_NODES
    try:
        kernel, cover, derivations, lifted = paper.augment(
            structure, instance.links, instance.p, solve, clock, whole_table
        )
    except OutOfTime:
        direct = structure_problem(structure, placed_links(instance, structure), clock)
        return _without_kernel(direct, instance.p, clock)
    direct = structure_problem(structure, kernel.completion.relaxation.links, clock)
    chosen = drop_spare(direct, lifted, clock, only_free=cover.status == "optimal")
    return KernelTrace(
        structure,
        kernel,
        cover,
        derivations,
        Cover(cover.status, chosen, cover.lower_bound, cover.method),
    )


def _without_kernel(
    problem: StructureCuts, budget: int | None, clock: Clock
) -> DirectTrace:
    rough = greedy_cover(problem, [], float_costs(problem), clock)
    cover = Cover("unknown", (), 0, "greedy")
    if rough and problem.links.fits(rough, budget):
        cover = Cover("feasible", rough, 0, "greedy")
    return DirectTrace(
        problem.structure, "The run stopped before the kernel was built.", cover
    )


def cover_directly(
    instance: Instance, structure: CutStructure, solver: CoverSolver, clock: Clock
) -> Cover:
    clock.begin("Covering the cuts")
    links = placed_links(instance, structure)
    rows = undominated(links, instance.p)
    problem = structure_problem(structure, links.take(rows), clock)
    cover = replace(solver(problem, instance.p, clock), rounds=())
    return without_free_spares(problem, cover, clock).in_rows(rows)
