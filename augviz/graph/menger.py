"""Disjoint paths between two nodes, and a cut of their number (Menger's theorem).

Of the largest sets of paths it finds the shortest in total: a minimum-cost flow, by
successive shortest paths with potentials. One run of Dijkstra's algorithm a path.
web/paths/menger.js is the same method, and breaks ties the same way.
"""

import heapq
import math
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from augviz.model import NO_LIMIT, Clock, IntArray


class Path(NamedTuple):
    length: int
    nodes: list[int]
    edges: list[int]


class Menger(NamedTuple):
    """The loss of the cut's edges and nodes, one on each path, parts the two ends."""

    paths: list[Path]  # the shortest first
    cut_edges: list[int]
    cut_nodes: list[int]


def disjoint_paths(
    node_count: int,
    edges: IntArray,
    source: int,
    sink: int,
    *,
    lengths: IntArray | None = None,
    by_node: bool = False,
    most: float = math.inf,
    clock: Clock = NO_LIMIT,
) -> Menger:
    """Return paths that share no edge or, `by_node`, no inner node either.

    `lengths` are positive; by default 1 each. The cut is the one nearest to the source,
    and is left empty if there are `most` paths.
    """
    if lengths is None:
        lengths = np.ones(len(edges), dtype=np.int64)
    residual = _Residual(node_count, edges, lengths, by_node, source, sink)
    count, cut = 0, list[int]()
    while count < most:
        clock.check()
        reached = residual.augment()
        if sink not in reached:
            cut = residual.arcs_out_of(reached)
            break
        count += 1
    paths = []
    for _ in range(count):
        arcs = [arc for arc in residual.take_path() if arc < 2 * len(edges)]
        rows = [arc // 2 for arc in arcs]
        nodes = [source, *(residual.heads[2 * arc] for arc in arcs)]
        paths.append(Path(int(lengths[rows].sum()), nodes, rows))
    return Menger(
        sorted(paths, key=lambda path: path.length),
        [arc // 2 for arc in cut if arc < 2 * len(edges)],
        [arc - 2 * len(edges) for arc in cut if arc >= 2 * len(edges)],
    )


def path_counts(
    node_count: int, edges: IntArray, sources: list[int], sink: int, by_node: bool
) -> IntArray:
    """Return how many disjoint paths each source has to the sink.

    That is one flow through a copy of the graph for each, as a call costs more than a
    small flow does.
    """
    arcs, to_exit = _arcs(node_count, edges, by_node), node_count * by_node
    offsets = 2 + np.arange(len(sources)) * (node_count + to_exit)  # after 0 and 1
    starts, ends = offsets + np.array(sources) + to_exit, offsets + sink
    copies = (arcs + offsets[:, None, None]).reshape(-1, 2)
    tails = np.concatenate([copies[:, 0], np.zeros_like(starts), ends])
    heads = np.concatenate([copies[:, 1], starts, np.ones_like(ends)])
    room = np.ones(len(tails), dtype=np.int32)
    room[len(copies) :] = len(edges)
    size = offsets[-1] + node_count + to_exit
    places = tails.astype(np.int32), heads.astype(np.int32)
    flow = maximum_flow(csr_array((room, places), shape=(size, size)), 0, 1).flow
    return np.asarray(flow[[0]].toarray()[0, starts], dtype=np.int64)


def _arcs(node_count: int, edges: IntArray, by_node: bool) -> IntArray:
    """Return edge i as the arcs 2i and 2i + 1.

    `by_node`, an arc a node follows: from v, its entrance, to v + n, its exit.
    """
    arcs = np.column_stack([edges, edges[:, ::-1]]).reshape(-1, 2)
    if not by_node:
        return arcs
    nodes = np.arange(node_count)
    through = np.column_stack([nodes, nodes + node_count])
    return np.concatenate([arcs + np.array([node_count, 0]), through])


class _Residual:
    """The residual graph. Arc a has the moves 2a, along it, and 2a + 1, back."""

    def __init__(
        self,
        node_count: int,
        edges: IntArray,
        lengths: IntArray,
        by_node: bool,
        source: int,
        sink: int,
    ) -> None:
        self.start, self.sink = source + node_count * by_node, sink
        self.arcs = _arcs(node_count, edges, by_node)
        costs = np.zeros(len(self.arcs), dtype=np.int64)
        costs[: 2 * len(edges)] = np.repeat(lengths, 2)
        room = np.ones_like(costs)
        if by_node:  # an edge is in the cut only if no node can stand in for it
            room[: 2 * len(edges)] += np.repeat(
                ~np.isin(edges, [source, sink]).all(axis=1), 2
            )
        tails = self.arcs.ravel()
        self.heads: list[int] = self.arcs[:, ::-1].ravel().tolist()
        self.costs: list[int] = np.column_stack([costs, -costs]).ravel().tolist()
        self.room: list[int] = np.column_stack([room, 0 * room]).ravel().tolist()
        self.moves = np.argsort(tails, kind="stable")
        self.first = np.searchsorted(tails[self.moves], np.arange(2 * node_count + 1))
        self.potential = [0] * (2 * node_count)

    def moves_from(self, node: int) -> list[int]:
        return list(self.moves[self.first[node] : self.first[node + 1]].tolist())

    def augment(self) -> Container[int]:
        """Send a unit the shortest way, if there is one. Return the nodes reached."""
        heads, potential = self.heads, self.potential
        settled: dict[int, int] = {}
        best, came_by, queue = {self.start: 0}, {}, [(0, self.start)]
        while queue and self.sink not in settled:
            distance, node = heapq.heappop(queue)
            if node in settled:
                continue
            settled[node] = distance
            for move in self.moves_from(node):
                head = heads[move]
                total = distance + self.costs[move] + potential[node] - potential[head]
                if self.room[move] and total < best.get(head, math.inf):
                    best[head], came_by[head] = total, move
                    heapq.heappush(queue, (total, head))
        if self.sink not in settled:
            return settled
        for node, distance in settled.items():
            potential[node] += distance - settled[self.sink]
        node = self.sink
        while node != self.start:
            move = came_by[node]
            self.room[move] -= 1
            self.room[move ^ 1] += 1
            node = heads[move ^ 1]
        return settled

    def arcs_out_of(self, side: Container[int]) -> list[int]:
        return [
            arc
            for arc, (tail, head) in enumerate(self.arcs.tolist())
            if tail in side and head not in side
        ]

    def take_path(self) -> Iterator[int]:
        """Follow the flow, which as a cheapest one has no cycle, and use it up."""
        node = self.start
        while node != self.sink:
            along = (move for move in self.moves_from(node) if move % 2 == 0)
            move = next(move for move in along if self.room[move + 1])
            self.room[move + 1] -= 1
            node = self.heads[move]
            yield move // 2
