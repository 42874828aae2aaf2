"""The route of section 3: cover the cuts of a tree or cactus, through the kernel or directly."""

from dataclasses import replace

import numpy as np

from augviz.cuts import CutStructure, pair_keys
from augviz.kernel import Kernel, complete, corner_nodes, reduce_to_kernel
from augviz.model import Clock, Instance, IntArray, LinkTable, OutOfTime
from augviz.offers import opposite_leaves
from augviz.pipeline.records import Findings, Route
from augviz.solvers import Cover, StructureDemand, drop_spare, milp_cover, search_cover
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.rings import ring_tightening

WATCHED_NODES = 200  # a watched run goes through the kernel for structures up to this size
WHOLE_TABLE_NODES = 40  # and completes the costs between all nodes up to this size


def placed_links(instance: Instance, structure: CutStructure) -> LinkTable:
    """Return the candidates with their ends in the structure."""
    return replace(instance.links, ends=structure.place_ends(instance.links.ends))


def kernel_of(instance: Instance, structure: CutStructure, clock: Clock, whole_table: bool = False) -> Kernel:
    """Return the kernel. Raises `OutOfTime`."""
    clock.begin("Completing the metric costs")
    links = placed_links(instance, structure)
    sources = np.arange(structure.node_count) if whole_table else corner_nodes(structure)
    return reduce_to_kernel(complete(structure, links, sources, links.binding(instance.p), clock))


def solve_by_one(instance: Instance, structure: CutStructure, engine: str, clock: Clock, watch: bool) -> Findings:
    """Return the cheapest links that cover every cut of the structure."""
    route: Route = "by-one" if structure.hubs is None else "node"
    found = Findings(route=route, structure=structure, cover=Cover("infeasible", (), 0, "search"))
    if instance.p is not None and len(structure.leaves) > 2 * instance.p:
        return found
    direct = StructureDemand(structure, placed_links(instance, structure))
    watched = watch and structure.node_count <= WATCHED_NODES
    if engine == "milp" or (engine == "auto" and not watched and not _kernel_pays(direct, instance.p)):
        clock.begin("Covering the cuts")
        rows = undominated(direct.links, instance.p)
        demand = StructureDemand(structure, direct.links.take(rows))
        cover = _by_milp(demand, instance.p, clock)
        chosen = tuple(rows[list(drop_spare(demand, cover.chosen, clock, only_free=True))].tolist())
        return replace(found, cover=replace(cover, chosen=chosen, rounds=()), chosen=chosen)
    try:
        kernel = kernel_of(instance, structure, clock, watch and structure.node_count <= WHOLE_TABLE_NODES)
    except OutOfTime:
        rough = greedy_cover(direct, [], float_costs(direct), clock) or ()
        rough = rough if direct.links.fits(rough, instance.p) else ()
        return replace(found, cover=Cover("feasible" if rough else "unknown", rough, 0, "greedy"), chosen=rough)
    clock.begin("Solving the kernel")
    demand = StructureDemand(kernel.structure, kernel.links)
    budget = kernel.completion.relaxation.budget
    cover = search_cover(demand, budget, clock) if engine == "paper" else _by_milp(demand, budget, clock)
    cover = replace(cover, chosen=drop_spare(demand, cover.chosen, clock, only_free=True), rounds=())
    derivations = tuple(kernel.derivations(list(cover.chosen)))
    lifted = sorted({update.link for updates in derivations for update in updates})
    chosen = drop_spare(direct, lifted, clock, only_free=cover.status == "optimal")
    return replace(found, kernel=kernel, cover=cover, derivations=derivations, chosen=chosen)


def undominated(links: LinkTable, budget: int | None) -> IntArray:
    """Return the links that are no loop and have no parallel link as cheap and as light; of equals, the first."""
    rows = np.flatnonzero(links.ends[:, 0] != links.ends[:, 1])
    rows = rows[np.argsort(links.costs[rows], kind="stable")]
    weights = links.weights[rows] * (budget is not None)
    keys = pair_keys(links.ends[rows])
    order = np.argsort(keys, kind="stable")
    rank = np.unique(weights, return_inverse=True)[1][order]
    # Offsets make one running minimum start afresh at each pair.
    lightest = np.minimum.accumulate(rank - np.cumsum(np.diff(keys[order], prepend=-1) != 0) * len(rows))
    return np.sort(rows[order[np.diff(lightest, prepend=1) < 0]])


def _kernel_pays(demand: StructureDemand, budget: int | None) -> bool:
    """The kernel wins where chains make up most of the structure, and few rounds cross them."""
    count, corners = demand.structure.node_count, len(corner_nodes(demand.structure))
    if corners > 80 or count < 4 * corners + 50 or not len(demand.links):
        return False
    reach = np.abs(demand.links.ends[:, 0] - demand.links.ends[:, 1]).mean()
    return (budget is not None and budget <= 50) or reach * 50 >= count


def _by_milp(demand: StructureDemand, budget: int | None, clock: Clock) -> Cover:
    links, start = demand.links, None
    if len(links) and demand.structure.hubs is None and links.costs.min() == links.costs.max():
        # With equal costs every answer of a size ties, which stalls branching; opposite leaves are the fewest.
        row_of = dict(zip(pair_keys(links.ends).tolist(), range(len(links)), strict=True))
        wanted = pair_keys(np.array(opposite_leaves(demand.structure))).tolist()
        start = tuple(sorted(row_of[key] for key in wanted)) if all(key in row_of for key in wanted) else None
    return milp_cover(demand, budget, clock, ring_tightening(demand), start)
