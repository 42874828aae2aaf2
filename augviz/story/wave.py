"""One corner's completed costs, round by round: the picture that works at any size.

The wave *jumps* along a link by the triangle rule, and *washes back* towards its source
by the shadow rule. web/player/wave.js finds the same from any other source.
"""

import heapq
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from augviz.model import NO_LIMIT, IntArray, LinkTable
from augviz.paper.ancestors import path_to_root
from augviz.paper.completion import Completion, Layers, Relaxation
from augviz.paper.lifting import Causes, Update
from augviz.paper.structure import CutStructure

WORK = 4_000_000  # nodes and links, summed over all rounds
WORK_A_WEIGHT = 1_000  # what each further weight adds to a round
FEWEST_ROUNDS = 6
DRAWN_JUMPS = 5
SHADES = 5


class Jump(NamedTuple):
    update: Update  # of the node at which it lands
    washed: list[int]  # the nodes behind that one, which get the same cost


@dataclass(frozen=True, eq=False)
class Wave:
    relaxation: Relaxation  # its budget is the last round that is computed
    source: int
    budget: int | None  # the true one

    @classmethod
    def of(
        cls, structure: CutStructure, links: LinkTable, budget: int | None, source: int
    ) -> "Wave":
        """Return the wave for links with their ends in the structure."""
        if budget is None:
            links = replace(links, weights=np.ones_like(links.weights))
        weights = np.unique(links.weights).tolist()
        work = structure.node_count + len(links) + WORK_A_WEIGHT * len(weights)
        last = _nth_total(weights, max(FEWEST_ROUNDS, WORK // work))
        if budget is not None:
            last = min(last, budget)
        return cls(Relaxation(structure, links, last), source, budget)

    @cached_property
    def layers(self) -> Layers:
        return self.causes.completion.layers(self.source)

    @cached_property
    def causes(self) -> Causes:
        sources = np.array([self.source])
        kept = {self.source: self.relaxation.batch(sources, NO_LIMIT)}
        return Causes(Completion(self.relaxation, sources, [], kept), self.source)

    @property
    def last_round(self) -> int:
        return self.relaxation.budget or 0

    @property
    def is_whole(self) -> bool:
        """Whether no round beyond the computed ones can lower a cost."""
        heaviest = int(self.relaxation.weights.max(initial=0))
        has_settled = self.layers.rounds[-1] + heaviest <= self.last_round
        return has_settled or self.last_round == self.budget

    def reached(self, round_: int) -> IntArray:
        """Return the other nodes that have a cost after a round."""
        nodes = np.flatnonzero(self.layers.at(round_) < self.relaxation.infinity)
        return nodes[nodes != self.source]

    def fallen(self, since: int, round_: int) -> IntArray:
        return np.flatnonzero(self.layers.at(round_) < self.layers.at(since))

    def jumps(self, since: int, round_: int) -> list[Jump]:
        """Return a few jumps after one round and up to another, spread evenly."""
        costs, fallen = self.layers.at(round_), self.fallen(since, round_)
        washes = fallen[costs[self._towards[fallen]] == costs[fallen]]
        washes = washes[np.isin(self._towards[washes], fallen)]
        landings = np.setdiff1d(fallen, self._towards[washes])
        count, washing = min(DRAWN_JUMPS, len(landings)), set(washes.tolist())
        jumps = []
        for at in range(count):
            node = int(landings[at * len(landings) // count])
            jumps.append(Jump(self.causes.update(node, round_), []))
            while node in washing:
                node = int(self._towards[node])
                jumps[-1].washed.append(node)
        return jumps

    @cached_property
    def limits(self) -> list[int]:
        """The greatest cost of each shade but the last. They share the final costs."""
        costs = np.unique(self.layers.costs[-1][self.reached(self.last_round)])
        if not len(costs):
            return [self.relaxation.infinity - 1]
        shares = range(1, SHADES)
        return sorted({int(costs[share * len(costs) // SHADES]) for share in shares})

    def shades(self, round_: int) -> list[list[int]]:
        """Return the nodes of each shade, the cheapest first."""
        nodes = self.reached(round_)
        costs = self.layers.at(round_)[nodes]
        shade = np.sum([costs > limit for limit in self.limits], axis=0)
        return [nodes[shade == at].tolist() for at in range(len(self.limits) + 1)]

    @cached_property
    def _towards(self) -> IntArray:
        """For each node, the nearest other one that separates it from the source."""
        structure = self.relaxation.structure
        way = path_to_root(structure, self.source)[1:]
        exits = np.full(len(structure.circuit_length), -1)
        exits[structure.circuit_of[way]] = way
        towards = exits[structure.circuit_of]
        towards = np.where(towards < 0, structure.parent, towards)
        towards[structure.parent[way]] = way
        towards[self.source] = self.source
        return towards


def _nth_total(weights: list[int], count: int) -> int:
    """Return the total weight that only `count - 1` other totals lie below."""
    totals, total = [0], -1
    while totals and count >= 0:
        if (least := heapq.heappop(totals)) > total:
            total, count = least, count - 1
            for weight in weights:
                heapq.heappush(totals, total + weight)
    return total
