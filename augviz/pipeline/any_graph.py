"""The routes for graphs that are disconnected, or more than one short of the target."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from augviz.cuts import Pair, contracted, groups, inseparable_classes, pair_keys
from augviz.cuts.flow import capacities
from augviz.cuts.weak import weak_pairs
from augviz.model import Clock, InputError, Instance, IntArray
from augviz.pipeline.by_one import undominated
from augviz.pipeline.records import Findings
from augviz.solvers import Cover, GraphDemand, cheapest_joins, drop_spare, milp_cover, search_cover
from augviz.solvers.forest import Forest, forest_cover
from augviz.solvers.forest.metric import reachable_weights

BRANCHING_CLASSES = 120  # the completion of a forest takes memory and time cubic in its size
BRANCHING_ROUNDS = 100
PARTIAL_NODE_PAIRS = 200  # partial node connectivity has no tree of pairs, so it asks about all of them


def solve_join(instance: Instance, engine: str, clock: Clock) -> Findings:
    """Return the cheapest links that connect the graph."""
    class_of = inseparable_classes(len(instance.nodes), instance.edges, 1)
    count, links = int(class_of.max()) + 1, instance.links.mapped(class_of)
    rows = undominated(links, instance.p)
    chosen = tuple(rows[list(cheapest_joins(count, links.take(rows)))].tolist())
    if len(chosen) < count - 1 or (instance.p is not None and count - 1 > instance.p):
        cover = Cover("infeasible", (), 0, "greedy")
    elif links.fits(chosen, instance.p):
        cover = Cover("optimal", chosen, links.total(chosen), "greedy")
    else:  # a cheapest tree under a weight limit is NP-hard
        demand = GraphDemand(count, np.zeros((0, 2), dtype=np.int64), links.take(rows), 1)
        cover = _in_rows(
            (search_cover if engine == "paper" else milp_cover)(demand, instance.p, clock), demand, rows, clock
        )
    return Findings(route="join", class_of=class_of, cover=cover, chosen=cover.chosen)


def branching_fits(instance: Instance, classes: int = BRANCHING_CLASSES) -> bool:
    """Return whether the branching of section 4 can take an instance on."""
    count = len(Forest.of(len(instance.nodes), instance.edges))
    budget = _forest_budget(instance, count)
    return count <= classes and len(reachable_weights(instance.links.weights, budget or 0)) <= BRANCHING_ROUNDS


def solve_forest(instance: Instance, clock: Clock) -> Findings:
    """Return the cheapest links that make a disconnected graph 2-edge-connected, by section 4."""
    if not branching_fits(instance):
        raise InputError(
            f"The paper's branching takes up to {BRANCHING_CLASSES} nodes after contraction and "
            f"{BRANCHING_ROUNDS} different total weights. Use the engine auto."
        )
    clock.begin("Branching at leaves")
    count, links = len(instance.nodes), instance.links
    forest = Forest.of(count, instance.edges)
    bundle = {"copies": None, "distinct": np.arange(len(links)), "none": pair_keys(links.ends)}[instance.parallel]
    cover, attempts = forest_cover(count, instance.edges, links, bundle, _forest_budget(instance, len(forest)), clock)
    if cover.chosen:
        demand = GraphDemand(count, instance.edges, links, 2)
        cover = replace(cover, chosen=drop_spare(demand, cover.chosen, clock, only_free=cover.status == "optimal"))
    return Findings(route="forest", class_of=forest.class_of, cover=cover, attempts=attempts, chosen=cover.chosen)


def solve_cuts(instance: Instance, target: int, clock: Clock, pairs: list[Pair] | None = None) -> Findings:
    """Return the cheapest links that reach any target, or that give each of some pairs its paths."""
    clock.begin("Adding weak cuts")
    count, by_node = len(instance.nodes), instance.connectivity == "node"
    keys = pair_keys(instance.links.ends)
    if by_node:  # a parallel edge is no help against the loss of a node
        class_of = np.arange(count)
        edges = instance.edges[np.unique(pair_keys(instance.edges), return_index=True)[1]]
        rows = undominated(instance.links, instance.p)
        rows = rows[~np.isin(keys[rows], pair_keys(edges))]
    else:
        class_of = inseparable_classes(count, instance.edges, target)
        edges = contracted(instance.edges, class_of)
        rows = np.flatnonzero(np.not_equal(*class_of[instance.links.ends].T))
    bundles = groups(np.unique(keys[rows], return_inverse=True)[1]) if by_node or instance.parallel == "none" else []
    demand = GraphDemand(
        node_count=int(class_of.max()) + 1,
        edges=edges,
        links=instance.links.take(rows).mapped(class_of),
        target=target,
        by_node=by_node,
        copies=target if instance.parallel == "copies" and not by_node else 1,
        rivals=[bundle for bundle in bundles if len(bundle) > 1],
        pairs=None if pairs is None else _between_classes(pairs, class_of),
    )
    cover = _in_rows(milp_cover(demand, instance.p, clock), demand, rows, clock)
    asked = None if pairs is None else tuple(pairs)
    return Findings(route="cuts", class_of=class_of, cover=cover, chosen=cover.chosen, pairs=asked)


def with_every_candidate(instance: Instance, target: int) -> IntArray:
    """Return the edges together with as many candidates as the rule for parallel links allows."""
    ends = instance.links.ends
    if instance.parallel == "none":
        ends = ends[np.unique(pair_keys(ends), return_index=True)[1]]
    return np.concatenate([instance.edges, *[ends] * (target if instance.parallel == "copies" else 1)])


def reachable_pairs(instance: Instance, target: int) -> list[Pair]:
    """Return pairs with the most paths, up to the target, that the candidates can give them. They imply all others."""
    count, edges = len(instance.nodes), with_every_candidate(instance, target)
    if instance.connectivity == "node":
        if count > PARTIAL_NODE_PAIRS:
            raise InputError(f"A partial answer for node connectivity takes at most {PARTIAL_NODE_PAIRS} nodes.")
        wanted = {ends: Pair(*ends, target) for ends in combinations(range(count), 2)}
        short = weak_pairs(capacities(count, edges), list(wanted.values()), by_node=True)
        return list((wanted | {pair[:2]: pair for pair, _ in short}).values())
    pairs = []
    finer = inseparable_classes(count, instance.edges, target)
    for paths in range(target, -1, -1):
        coarser = inseparable_classes(count, edges, paths) if paths else np.zeros(count, dtype=np.int64)
        leaders = np.unique(finer, return_index=True)[1]
        for members in groups(coarser[leaders]):
            first, *rest = leaders[members].tolist()
            pairs += [Pair(first, node, paths) for node in rest]
        finer = coarser
    return pairs


def _between_classes(pairs: list[Pair], class_of: IntArray) -> list[Pair]:
    return [Pair(int(class_of[one]), int(class_of[other]), paths) for one, other, paths in pairs if paths]


def _in_rows(cover: Cover, demand: GraphDemand, rows: IntArray, clock: Clock) -> Cover:
    """Return a cover of some rows of the candidates in terms of all of them, without spare links."""
    chosen = rows[list(drop_spare(demand, cover.chosen, clock, only_free=True))]
    rounds = tuple(round_._replace(links=rows[round_.links]) for round_ in cover.rounds)
    return replace(cover, chosen=tuple(chosen.tolist()), rounds=rounds)


def _forest_budget(instance: Instance, classes: int) -> int | None:
    """An answer without spare links has fewer than two links a class."""
    heaviest = int(instance.links.weights.max(initial=1))
    return None if instance.p is None or instance.p >= 2 * classes * heaviest else instance.p
