"""Candidates for an instance that lists none."""

import math
from dataclasses import replace

import numpy as np
import scipy  # loads scipy.spatial on first use, which most solves never come to
from scipy.sparse import eye_array, triu

from augviz.candidates.all_pairs import PairCosts, as_generated, cost_rule, offer_size
from augviz.candidates.geometry import has_positions, points
from augviz.candidates.leaf_pairs import sufficient_pairs
from augviz.graph import node_connectivity, pair_keys, pairs_of
from augviz.graph.multigraphs import adjacency, depth_first
from augviz.graph.terminals import terminal_connectivity
from augviz.model import (
    NO_LIMIT,
    CandidateNote,
    Clock,
    InputError,
    Instance,
    IntArray,
    counted,
)
from augviz.model.limits import MAX_EDGES
from augviz.paper.cactus import edge_connectivity

# `auto` lists all pairs up to this many nodes, and beyond that prices them.
ALL_PAIRS_NODES = 300
SHORTLIST_NEAREST = 5
SHORTLIST_TWO_HOP_PAIRS = 500_000

_PRICED = {
    "distance": "priced by distance",
    "hops": "priced by hops",
    "unit": "at 1 each",
}


def connectivity_of(instance: Instance, clock: Clock = NO_LIMIT) -> int:
    """Return today's edge or node connectivity, whichever the instance asks about."""
    if instance.terminal_numbers is not None:
        return terminal_connectivity(
            len(instance.nodes), instance.edges, instance.terminal_numbers, clock
        )
    measure = edge_connectivity
    if instance.connectivity == "node":
        measure = node_connectivity
    return measure(len(instance.nodes), instance.edges, clock)


def generated_among(instance: Instance) -> str:
    pairs = instance.candidate_rule.pairs
    return "all" if pairs == "auto" else pairs


def generated_unit(instance: Instance) -> str:
    if tariff := instance.candidate_rule.tariff:
        return tariff.currency
    return "km" if cost_rule(instance) == "distance" and instance.geographic else ""


def priced_how(instance: Instance) -> str:
    """Return words such as "priced by hops" for the generated candidates."""
    rule, tariff = cost_rule(instance), instance.candidate_rule.tariff
    if tariff and tariff.per_km and not instance.geographic:
        return f"at {tariff}, where a unit of x and y counts as a km"
    if tariff:
        return f"at {tariff}" + " of great-circle distance" * bool(tariff.per_km)
    if rule == "distance" and instance.geographic:
        return "priced by great-circle distance"
    return _PRICED[rule]


def with_candidates(
    instance: Instance, clock: Clock = NO_LIMIT, enough: IntArray | None = None
) -> Instance:
    """Return the instance with its candidates listed, and a note on which they are.

    `enough` are pairs that reach the target, if the caller has them already. Raises
    `OutOfTime`.
    """
    if instance.candidates is not None:
        return as_generated(instance)
    costs = PairCosts(instance, clock)
    rule = costs.rule
    if rule == "distance":
        _require_positions(instance, "Pricing by distance")
    pairs, which = _pairs_by_rule(instance, enough, clock)
    keys = np.sort(pair_keys(pairs))
    keys = keys[np.diff(keys, prepend=-1) != 0]  # several times faster than np.unique
    if not instance.candidate_rule.allow_doubling:
        keys = keys[~np.isin(keys, pair_keys(instance.edges))]
        which += ", none beside an edge"
    links = costs.table(pairs_of(keys))
    links = replace(links, among=generated_among(instance))
    listed = replace(instance, candidates=links, cost_unit=generated_unit(instance))
    notes = []
    missing = int(np.isnan(instance.positions[:, 0]).sum())
    if rule == "distance" and missing:
        placed = counted(missing, "node")
        notes.append(f"Placed {placed} without coordinates beside the neighbours.")
    offered = counted(offer_size(listed), "generated candidate")
    notes.append(f"Solved for {offered}: {which}, {priced_how(instance)}.")
    return replace(listed, notes=(*instance.notes, *map(CandidateNote, notes)))


def _pairs_by_rule(
    instance: Instance, enough: IntArray | None, clock: Clock
) -> tuple[IntArray, str]:
    """Return the pairs to list, and words for those on offer."""
    count = len(instance.nodes)
    kind, _, number = instance.candidate_rule.pairs.partition(":")
    if kind == "nearest":
        _require_positions(instance, "Offering the nearest nodes")
        pairs = _nearest(instance, int(number), clock)
        return pairs, f"each node with its {number} nearest"
    if kind == "hops":
        pairs = _within_hops(instance, int(number), clock)
        return pairs, f"pairs up to {number} hops apart"
    is_asked_in_full = kind == "all" and math.comb(count, 2) <= MAX_EDGES
    if count <= ALL_PAIRS_NODES or is_asked_in_full:
        return np.column_stack(np.triu_indices(count, 1)), "all pairs of nodes"
    return _shortlist(instance, enough, clock), "all pairs of nodes"


def _require_positions(instance: Instance, asked: str) -> None:
    if not has_positions(instance):
        raise InputError(
            f"{asked} needs coordinates, and this network has none. Use hops instead."
        )


def _two_hop_walks(instance: Instance) -> float:
    return (np.bincount(instance.edges.ravel()).astype(float) ** 2).sum()


def _check_size(pairs: float) -> None:
    if pairs > MAX_EDGES:
        raise InputError(
            f"That would be more than {MAX_EDGES:,} candidates. Offer fewer: nearest:N,"
            " hops:N or auto."
        )


def _nearest(instance: Instance, number: int, clock: Clock) -> IntArray:
    """Pair each node with the nearest nodes that it may be linked to."""
    count, spots = len(instance.nodes), points(instance)
    _check_size(count * min(number, count - 1) / 2)
    tree, taken = scipy.spatial.KDTree(spots), np.sort(pair_keys(instance.edges))
    # Neighbours, which may be among the nearest.
    skipped = np.diff(adjacency(count, instance.edges).indptr)
    if instance.candidate_rule.allow_doubling:
        skipped[:] = 0
    found = []
    for extra in np.unique(skipped).tolist():
        clock.check_grace()
        nodes = np.flatnonzero(skipped == extra)
        ranks = list(range(1, min(count, number + extra + 1) + 1))
        _, near = tree.query(spots[nodes], k=ranks)
        pairs = np.column_stack([np.repeat(nodes, near.shape[1]), near.ravel()])
        allowed = (pairs[:, 0] != pairs[:, 1]) & ~(
            np.isin(pair_keys(pairs), taken) & (extra > 0)
        )
        found.append(
            pairs[
                allowed & (allowed.reshape(near.shape).cumsum(axis=1) <= number).ravel()
            ]
        )
    return np.concatenate(found)


def _within_hops(instance: Instance, hops: int, clock: Clock) -> IntArray:
    count = len(instance.nodes)
    step = (adjacency(count, instance.edges) + eye_array(count, format="csr")).astype(
        bool
    )
    reach = step
    for _ in range(hops - 1):
        clock.check_grace()
        _check_size(
            (reach @ np.diff(step.indptr).astype(float)).clip(max=count).sum() / 20
        )
        reach, before = reach @ step, reach.nnz
        _check_size(reach.nnz / 2)
        if reach.nnz == before:
            break
    return np.column_stack(triu(reach, 1).nonzero()).astype(np.int64)


def _shortlist(instance: Instance, enough: IntArray | None, clock: Clock) -> IntArray:
    """Return near pairs, and some with which the target is in reach if it is at all."""
    count, by_node = len(instance.nodes), instance.connectivity == "node"
    target = instance.k or connectivity_of(instance, clock) + 1
    _check_size(count * target / 2)
    if enough is None:
        enough = sufficient_pairs(
            count,
            instance.edges,
            target,
            by_node,
            instance.candidate_rule.allow_doubling,
            clock,
        )
    found = [enough]
    if has_positions(instance):
        found.append(
            _nearest(instance, min(SHORTLIST_NEAREST, MAX_EDGES // count - 1), clock)
        )
    elif _two_hop_walks(instance) <= 2 * SHORTLIST_TWO_HOP_PAIRS:
        found.append(_within_hops(instance, 2, clock))
    if cost_rule(instance) == "unit" and len(enough) <= count:
        # Two neighbouring links can trade ends, so that none is needed merely for want
        # of others.
        found += [
            np.column_stack([enough[:, 0], np.roll(enough[:, 1], by)]) for by in (1, -1)
        ]
    if instance.terminal_numbers is not None:
        found.append(_among_terminals(instance, instance.terminal_numbers))
    pairs = np.concatenate(found)
    return pairs[pairs[:, 0] != pairs[:, 1]]


def _among_terminals(instance: Instance, terminals: IntArray) -> IntArray:
    """As with a tree's leaves, opposite ones in preorder cover the most cuts."""
    order = depth_first(len(instance.nodes), instance.edges)
    terminals, count = order[np.isin(order, terminals)], len(terminals)
    partners = (np.arange(count)[:, None] + [1, count // 2, count // 2 + 1]) % count
    pairs = np.column_stack([np.repeat(np.arange(count), 3), partners.ravel()])
    return terminals[pairs.astype(np.int64)]
