"""The routes of section 3: cover the cuts of a tree or cactus, through the kernel or directly."""

from dataclasses import replace

import numpy as np

from augviz.cuts import CutStructure
from augviz.kernel import Kernel, complete, corner_nodes, reduce_to_kernel
from augviz.model import Clock, Instance, OutOfTime
from augviz.pipeline.identity import placed_links
from augviz.pipeline.traces import DirectTrace, KernelTrace
from augviz.solvers import Cover, CoverSolver, drop_spare, structure_problem, undominated, without_free_spares
from augviz.solvers.greedy import float_costs, greedy_cover

WHOLE_TABLE_NODES = 40  # a watched run completes the costs between all nodes of a structure up to this size


def build_kernel(instance: Instance, structure: CutStructure, clock: Clock, watch: bool = False) -> Kernel:
    """Return the kernel, which is the same whether or not it is watched. Raises `OutOfTime`."""
    clock.begin("Completing the metric costs")
    links = placed_links(instance, structure)
    whole_table = watch and structure.node_count <= WHOLE_TABLE_NODES
    sources = np.arange(structure.node_count) if whole_table else corner_nodes(structure)
    return reduce_to_kernel(complete(structure, links, sources, links.binding(instance.p), clock), clock)


def cover_through_kernel(
    instance: Instance, structure: CutStructure, solver: CoverSolver, clock: Clock, watch: bool
) -> KernelTrace | DirectTrace:
    direct = structure_problem(structure, placed_links(instance, structure), clock)
    try:
        kernel = build_kernel(instance, structure, clock, watch)
    except OutOfTime:
        rough = greedy_cover(direct, [], float_costs(direct), clock) or ()
        rough = rough if direct.links.fits(rough, instance.p) else ()
        cover = Cover("feasible" if rough else "unknown", rough, 0, "greedy")
        return DirectTrace(structure, "The run stopped before the kernel was built.", cover)
    clock.begin("Solving the kernel")
    problem = structure_problem(kernel.structure, kernel.links, clock)
    kernel_cover = solver(problem, kernel.completion.relaxation.budget, clock)
    kernel_cover = replace(without_free_spares(problem, kernel_cover, clock), rounds=())
    derivations = tuple(kernel.derivations(list(kernel_cover.chosen)))
    lifted = sorted({update.link for updates in derivations for update in updates})
    chosen = drop_spare(direct, lifted, clock, only_free=kernel_cover.status == "optimal")
    return KernelTrace(
        structure,
        kernel,
        kernel_cover,
        derivations,
        Cover(kernel_cover.status, chosen, kernel_cover.lower_bound, kernel_cover.method),
    )


def cover_directly(instance: Instance, structure: CutStructure, solver: CoverSolver, clock: Clock) -> Cover:
    clock.begin("Covering the cuts")
    links = placed_links(instance, structure)
    rows = undominated(links, instance.p)
    problem = structure_problem(structure, links.take(rows), clock)
    cover = replace(solver(problem, instance.p, clock), rounds=())
    return without_free_spares(problem, cover, clock).in_rows(rows)
