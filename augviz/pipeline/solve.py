"""Picks the route for an instance, follows it, and checks the answer."""

from dataclasses import replace

import numpy as np

from augviz import verify
from augviz.cuts import CutStructure, block_structure, cut_structure, pair_keys
from augviz.model import Clock, InputError, Instance, IntArray, Link, LinkTable, Result, WeakPair, counted, joined
from augviz.model.instance import one_of
from augviz.offers import connectivity_of, cost_rule, fewest_links, with_candidates
from augviz.pipeline import any_graph
from augviz.pipeline.by_one import WATCHED_NODES, solve_by_one
from augviz.pipeline.reasons import ends_needed, reason, unfillable_cut
from augviz.pipeline.records import ENGINES, Findings, Obstacle, Run
from augviz.solvers import Cover

WATCHED_FOREST = 12  # a watched run branches as in section 4 up to this many classes
QUICK_LEAST_BUDGET = 3_000  # with up to this many candidates, a reason names the least budget that works
QUICK_SECONDS = 10


def run(
    given: Instance, engine: str = "auto", clock: Clock | None = None, watch: bool = False, reasons: bool = True
) -> Run:
    """Solve an instance and return every stage's record.

    With `watch`, the engine `auto` takes the paper's way wherever the instance is small enough to be shown.
    Without `reasons`, no further solve is spent on the least budget that would work.
    """
    one_of(engine, ENGINES, "engine")
    clock = clock or Clock()
    clock.begin("Finding the weakest cuts")
    structure, connectivity = weakest_cuts(given)
    given = replace(given, k=(target := given.k or connectivity + 1))
    if paired := _pairing(given, structure, engine, watch):
        given = instance = paired
        rows = np.arange(len(paired.links))
        fits = paired.links.fits(rows, paired.p)
        chosen = tuple(rows.tolist()) if fits else ()
        cover = Cover("optimal" if fits else "infeasible", chosen, len(chosen), "greedy")
        found = Findings(route="pairing", structure=structure, cover=cover, chosen=chosen)
    else:
        given = with_candidates(given)
        instance, rows = without_pins(given)
        if given.pinned:
            structure, connectivity = weakest_cuts(instance)
        found = _follow_route(instance, structure, connectivity, engine, clock, watch)
    spot = unfillable_cut(instance, target, found) if found.cover.status == "infeasible" else None
    if spot and given.partial:
        if engine == "paper":
            raise InputError("The target is out of reach, and a partial answer is outside the paper. Use engine auto.")
        found, spot = any_graph.solve_cuts(instance, target, clock, any_graph.reachable_pairs(instance, target)), None
    chosen = tuple(sorted([*given.pinned, *rows[list(found.chosen)].tolist()]))
    result = _result(given, found, chosen)
    obstacle = None
    if spot:
        obstacle = Obstacle("cut", spot)
    elif result.status == "infeasible":
        needed = ends_needed(instance, target, found)
        least = (needed + 1) // 2 if paired else None
        if reasons and not paired and len(given.links) <= QUICK_LEAST_BUDGET:
            least = least_budget(given, clock.part(QUICK_SECONDS))
        obstacle = Obstacle("leaves" if needed > 2 * (instance.p or 0) else "budget", None, needed, least)
    elif given.max_cost is not None and (result.lower_bound or 0) > given.max_cost:
        obstacle = Obstacle("cost", least_cost=result.cost if result.status == "optimal" else None)
    elif given.max_cost is not None and (result.cost or 0) > given.max_cost:
        result, chosen = replace(result, status="unknown", cost=None, links=()), ()
    if obstacle:
        why = reason(given, instance, obstacle)
        result, chosen = Result(status="infeasible", k=target, p=given.p, reason=why, notes=given.notes), ()
    elif result.cost is not None:
        clock.begin("Verifying the answer")
        if fault := verify.fault(given, chosen, target, found.pairs):
            raise AssertionError(f"augviz found an answer that fails its own check: {fault}")
    return Run(
        given=given,
        instance=instance,
        connectivity=connectivity,
        found=found,
        chosen=chosen,
        obstacle=obstacle,
        result=result,
        cancelled=clock.cancelled,
    )


def weakest_cuts(instance: Instance) -> tuple[CutStructure | None, int]:
    """Return the structure of the weakest cuts, where the paper has one, and today's connectivity."""
    count = len(instance.nodes)
    if instance.connectivity == "edge":
        structure = cut_structure(count, instance.edges)
        return structure, structure.connectivity if structure else 0
    if connectivity_of(replace(instance, connectivity="edge")) and (
        structure := block_structure(count, instance.edges)
    ):
        return structure, 1
    return None, connectivity_of(instance)


def without_pins(given: Instance) -> tuple[Instance, IntArray]:
    """Return the instance in which pinned links are edges and banned ones are gone, and the rows that are left."""
    links, pinned = given.links, list(given.pinned)
    if not pinned and not given.banned:
        return given, np.arange(len(links))
    left = np.ones(len(links), dtype=bool)
    left[list(given.banned)] = False
    keys = pair_keys(links.ends)
    if given.parallel == "none":
        if len(set(keys[pinned].tolist())) < len(pinned):
            raise InputError("Two pinned links are parallel, which the rule for parallel links forbids.")
        left &= ~np.isin(keys, keys[pinned])
    elif given.parallel == "distinct":
        left[pinned] = False
    budget = None if given.p is None else max(0, given.p - links.weight(pinned))
    edges = np.concatenate([given.edges, links.ends[pinned]])
    return replace(given, edges=edges, candidates=links.take(left), p=budget, pinned=(), banned=()), np.flatnonzero(
        left
    )


def least_budget(instance: Instance, clock: Clock) -> int | None:
    """Return the least budget with which an answer exists, or None if there is none or time runs out."""
    links = instance.links
    by_weight = replace(instance, candidates=LinkTable(links.ends, links.weights, links.weights), p=None, max_cost=None)
    result = run(by_weight, clock=clock, reasons=False).result
    return int(result.cost or 0) if result.status == "optimal" else None


def is_met(instance: Instance, connectivity: int) -> bool:
    """Return whether the target holds already. No loss of nodes splits a graph in which all pairs are adjacent."""
    count = len(instance.nodes)
    complete = instance.connectivity == "node" and connectivity >= count - 1
    return count < 2 or complete or connectivity >= (instance.k or connectivity + 1)


def _follow_route(
    instance: Instance, structure: CutStructure | None, connectivity: int, engine: str, clock: Clock, watch: bool
) -> Findings:
    target = instance.k or connectivity + 1
    if is_met(instance, connectivity):
        return Findings(route="met", cover=Cover("optimal", (), 0, "greedy"))
    if structure is not None and target == connectivity + 1:
        return solve_by_one(instance, structure, engine, clock, watch)
    if target == 1:
        return any_graph.solve_join(instance, engine, clock)
    if target == 2 and instance.connectivity == "edge":
        if engine == "paper" or (engine == "auto" and watch and any_graph.branching_fits(instance, WATCHED_FOREST)):
            return any_graph.solve_forest(instance, clock)
    elif engine == "paper":
        raise InputError(
            f"Raising {instance.connectivity} connectivity from {connectivity} to {target} is outside the paper, which "
            "raises edge connectivity by one or to 2, and node connectivity from 1 to 2. Use the engine auto or milp."
        )
    return any_graph.solve_cuts(instance, target, clock)


def _pairing(given: Instance, structure: CutStructure | None, engine: str, watch: bool) -> Instance | None:
    """Return the instance with just the fewest links as candidates, if any pair may be linked at no cost of its own."""
    if structure is None or structure.hubs is not None or given.k != structure.connectivity + 1:
        return None
    any_pair = given.candidates is None and given.offer.pairs in ("auto", "all") and cost_rule(given) == "unit"
    if not any_pair or engine != "auto" or (watch and structure.node_count <= WATCHED_NODES):
        return None
    if (pairs := fewest_links(structure, given.edges, given.offer.allow_doubling)) is None:
        return None
    ones = np.ones(len(pairs), dtype=np.int64)
    note = "There are no costs, so any pair may be linked at 1, and the answer is the fewest links."
    return replace(given, candidates=LinkTable(pairs, ones, ones), notes=(*given.notes, note))


def _result(given: Instance, found: Findings, chosen: tuple[int, ...]) -> Result:
    links, cover, nodes, target = given.links, found.cover, given.nodes, given.k or 0
    if cover.status == "infeasible" or not links.fits(given.pinned, given.p):
        return Result(status="infeasible", k=target, p=given.p)
    lower_bound = links.unscaled(cover.lower_bound + links.total(given.pinned))
    if cover.status == "unknown":
        return Result(status="unknown", k=target, p=given.p, lower_bound=lower_bound, notes=given.notes)
    cost, notes = links.unscaled(links.total(chosen)), given.notes
    weak = [pair for pair in found.pairs or () if pair.paths < target]
    if weak:
        examples = joined([f"{given.labels[u]}–{given.labels[v]} ({counted(paths, 'path')})" for u, v, paths in weak])
        notes = (*notes, f"The candidates cannot reach the target everywhere. Still weak: {examples}.")
    return Result(
        status="optimal" if cost == lower_bound else "feasible",
        k=target,
        p=given.p,
        cost=cost,
        lower_bound=lower_bound,
        links=links_of(given, chosen),
        weak=tuple(WeakPair(nodes[one], nodes[other], paths) for one, other, paths in weak),
        notes=notes,
    )


def links_of(instance: Instance, rows: tuple[int, ...]) -> tuple[Link, ...]:
    """Return rows of the candidates in the user's own node ids."""
    taken = instance.links.take(np.array(rows, dtype=np.int64)).rows()
    return tuple(Link(instance.nodes[one], instance.nodes[other], cost, weight) for one, other, cost, weight in taken)
