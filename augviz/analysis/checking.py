"""Trying a choice of links: the cuts that it leaves open, and what a failure cuts off."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from augviz import verify
from augviz.analysis.choices import LinkLike, node_numbers, rows_of, settled
from augviz.cuts import WeakSpot, components, cut_structure, pair_keys, weak_spots
from augviz.formats import read_links
from augviz.model import Clock, Cost, InputError, Instance, IntArray, NodeId, Result
from augviz.pipeline import run

LISTED_CUTS = 50


@dataclass(frozen=True)
class OpenCut:
    """A cut below the target: its smaller side and, for node connectivity, the nodes whose loss splits it off."""

    side: tuple[NodeId, ...]
    removed: tuple[NodeId, ...] = ()


@dataclass(frozen=True)
class Check:
    cost: Cost
    weight: int
    open_cuts: tuple[OpenCut, ...]  # the first 50
    fault: str | None  # why the links are no answer
    optimum: Result
    gap: Cost | None  # how much more than the optimum an answer costs


def open_cuts(instance: Instance, rows: Sequence[int]) -> tuple[OpenCut, ...]:
    """Return cuts that stay below the target with these candidates: all the weakest, up to 50."""
    count, target, by_node = len(instance.nodes), instance.k or 1, instance.connectivity == "node"
    edges = np.concatenate([instance.edges, instance.links.ends[list(rows)]])
    if not by_node and (structure := cut_structure(count, edges)):
        cuts = structure.cuts() if structure.connectivity < target else iter(())
        spots = (WeakSpot(tuple(structure.members(cut).tolist()), target) for cut in cuts)
    else:
        spots = (spot for spot in weak_spots(count, edges, target, by_node))
    smaller = dict.fromkeys(spot.smaller(count) for spot in islice(spots, LISTED_CUTS))
    ids = instance.nodes
    return tuple(OpenCut(tuple(ids[v] for v in spot.side), tuple(ids[v] for v in spot.removed)) for spot in smaller)


def check_answer(instance: Instance, links: Iterable[LinkLike], clock: Clock) -> Check:
    instance = settled(instance)
    return judged(instance, rows_of(instance, links), run(instance, clock=clock).result)


def judged(instance: Instance, rows: Sequence[int], optimum: Result) -> Check:
    """Return the check of some candidates, given the instance's own result."""
    table = instance.links
    cost, fault = table.unscaled(table.total(rows)), verify.fault(instance, rows, instance.k or 1)
    gap = cost - optimum.cost if optimum.cost is not None and not fault else None
    return Check(cost, table.weight(rows), open_cuts(instance, rows), fault, optimum, gap)


def links_in_table(instance: Instance, data: bytes) -> list[int]:
    """Return the candidates that a table's rows name by their ends."""
    ends = read_links(instance, data).links.ends.tolist()
    return rows_of(instance, [(instance.nodes[one], instance.nodes[other]) for one, other in ends])


def cut_off(
    instance: Instance,
    edges: Iterable[tuple[NodeId, NodeId]] = (),
    nodes: Iterable[NodeId] = (),
    links: Iterable[LinkLike] = (),
) -> tuple[NodeId, ...]:
    """Return the nodes that lose the network's largest part when some edges and nodes fail, with `links` added.

    >>> import augviz
    >>> cut_off(augviz.load("sample:triangle"), edges=[("D", "E")])
    ('E',)
    """
    count, added = len(instance.nodes), list(links)
    left: IntArray = instance.edges
    if added:
        instance = settled(instance)
        left = np.concatenate([left, instance.links.ends[rows_of(instance, added)]])
    for edge in edges:
        matches = np.flatnonzero(pair_keys(left) == pair_keys(np.array([node_numbers(instance, edge)]))[0])
        if not len(matches):
            raise InputError(f"There is no edge {edge} left to fail.")
        left = np.delete(left, matches[0], axis=0)
    alive = np.ones(count, dtype=bool)
    alive[node_numbers(instance, nodes)] = False
    part_of = components(count, left[alive[left].all(axis=1)])[1]
    largest = np.bincount(part_of[alive], minlength=1).argmax()
    return tuple(instance.nodes[node] for node in np.flatnonzero(alive & (part_of != largest)))


def networkx_answer(instance: Instance) -> list[int]:
    """Return the candidates that networkx's approximation picks. It knows no budget and no parallel edges."""
    import networkx as nx

    instance = settled(instance)
    if instance.connectivity == "node":
        raise InputError("networkx has no augmentation for node connectivity.")
    graph = nx.empty_graph(len(instance.nodes))
    graph.add_edges_from(instance.edges.tolist())
    table = instance.links
    dearest_first = np.setdiff1d(np.arange(len(table)), instance.banned)
    dearest_first = dearest_first[np.argsort(-table.costs[dearest_first], kind="stable")]
    row_of = {tuple(sorted(table.ends[row].tolist())): row for row in dearest_first.tolist()}
    shift = max(0, int(table.costs.max(initial=0)).bit_length() - 53)
    avail = {pair: int(table.costs[row]) >> shift for pair, row in row_of.items()}
    try:
        return [row_of[tuple(sorted(pair))] for pair in nx.k_edge_augmentation(graph, instance.k, avail=avail)]
    except nx.NetworkXException as error:
        raise InputError(f"networkx finds no answer ({error}).") from None
