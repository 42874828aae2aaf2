"""Places where a graph falls short of a target, for any target and for fractional edges too."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from augviz.cuts.flow import Capacities, between, capacities, short_side, shuffled
from augviz.cuts.graphs import components, groups
from augviz.model import BoolArray, FloatArray, IntArray


class WeakSpot(NamedTuple):
    """Once the nodes `removed` fail, fewer than `need` edges leave `side`."""

    side: tuple[int, ...]
    need: int
    removed: tuple[int, ...] = ()

    def crossed_by(self, ends: IntArray, node_count: int) -> BoolArray:
        """Return which of these edges or links join the side to the rest of what is left."""
        where = np.zeros(node_count, dtype=np.int8)
        where[list(self.side)] = 1
        where[list(self.removed)] = 2
        return where[ends[:, 0]] + where[ends[:, 1]] == 1

    def smaller(self, node_count: int) -> "WeakSpot":
        """Return the same cut, told by its smaller side."""
        if 2 * len(self.side) <= node_count - len(self.removed):
            return self
        return self._replace(side=tuple(np.setdiff1d(np.arange(node_count), [*self.side, *self.removed]).tolist()))


class Pair(NamedTuple):
    """Two nodes that are to be joined by `paths` disjoint paths."""

    one: int
    other: int
    paths: int


def weak_spots(
    node_count: int, edges: IntArray, target: int, by_node: bool = False, amounts: FloatArray | None = None
) -> Iterator[WeakSpot]:
    """Yield some weak spots, and at least one if the graph is below the target.

    For node connectivity, that means that fewer than `target` nodes can split the graph.
    """
    count, component_of = components(node_count, edges)
    if count > 1:
        for members in groups(component_of)[: 1 if count == 2 else count]:
            yield WeakSpot(tuple(members.tolist()), 1 if by_node else target)
        return
    arcs = capacities(node_count, edges, amounts)
    order = shuffled(node_count)
    if by_node:
        yield from _separators(arcs, order, target)
        return
    taken = bytearray(node_count)
    for earlier, node in pairwise(order):
        taken[earlier] = 1
        if side := short_side(arcs, node, taken, target):
            yield WeakSpot(tuple(sorted(side)), target)


def weak_pairs(arcs: Capacities, pairs: list[Pair], by_node: bool) -> Iterator[tuple[Pair, WeakSpot]]:
    """Yield each pair that has too few paths, with as many as it has, and the spot that holds it back."""
    network = _split(arcs) if by_node else arcs
    for one, other, paths in pairs:
        value, side = between(network, *((2 * one + 1, 2 * other) if by_node else (one, other)), paths)
        if side:
            spot = _unsplit(side, paths) if by_node else WeakSpot(tuple(sorted(side)), paths)
            yield Pair(one, other, int(value)), spot


def node_connectivity(node_count: int, edges: IntArray) -> int:
    """Return the least number of nodes whose loss splits the graph, or n - 1 if every pair is adjacent."""
    level = 0
    while level < node_count - 1 and next(weak_spots(node_count, edges, level + 1, by_node=True), None) is None:
        level += 1
    return level


def _separators(arcs: Capacities, order: list[int], target: int) -> Iterator[WeakSpot]:
    """Even's test: the first `target` nodes in pairs, then each further node against all before it."""
    target = min(target, len(arcs) - 1)
    firsts = [Pair(one, other, target) for one, other in combinations(order[:target], 2)]
    yield from (spot for _, spot in weak_pairs(arcs, firsts, by_node=True))
    network = _split(arcs)
    taken = bytearray(len(network))
    for index, node in enumerate(order):
        if index >= target and (side := short_side(network, 2 * node + 1, taken, target)):
            yield _unsplit(side, target)
        taken[2 * node + 1] = 1


def _split(arcs: Capacities) -> Capacities:
    """Return the network in which node v is an arc 2v → 2v + 1 that carries one path."""
    network: Capacities = [{index ^ 1: 1 - index % 2} for index in range(2 * len(arcs))]
    for tail, row in enumerate(arcs):
        for head, room in row.items():
            network[2 * tail + 1][2 * head] = min(room, 1)
            network[2 * head][2 * tail + 1] = 0
    return network


def _unsplit(reached: list[int], paths: int) -> WeakSpot:
    side = {index // 2 for index in reached if index % 2}
    removed = {index // 2 for index in reached} - side
    return WeakSpot(tuple(sorted(side)), paths - len(removed), tuple(sorted(removed)))
