"""The cause of each completed cost, read back from the layers. It gives both the lifting and the animation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from augviz.cuts.paths import CommonAncestor, path_to_root, source_ancestors
from augviz.kernel.completion import Completion, Layers
from augviz.model import BoolArray


@dataclass(frozen=True)
class Update:
    """In a round, the cost from `source` to `node` fell from `old` to `new`, thanks to a real link.

    The link is entered at `entry` and followed to its end `end`. With the source as entry there is no triangle.
    With `node` as that end there is no shadow.
    """

    round: int
    source: int
    node: int
    old: int | None  # None: there was no such link before
    new: int
    link: int
    entry: int
    end: int

    @property
    def rule(self) -> Literal["triangle", "shadow"]:
        return "shadow" if self.entry == self.source else "triangle"


@dataclass(frozen=True, eq=False)
class Causes:
    """Answers why the costs from one source are what they are."""

    completion: Completion
    source: int

    @cached_property
    def _layers(self) -> Layers:
        return self.completion.layers(self.source)

    @cached_property
    def _met(self) -> CommonAncestor:
        return source_ancestors(self.completion.relaxation.structure, self.source)

    def update(self, node: int, round_: int) -> Update:
        """Return the last update, up to a round, of the cost to a node. That cost must be finite."""
        relaxation, layers = self.completion.relaxation, self._layers
        links, cost = relaxation.links, layers.at(round_)[node]
        index = next(index for index, costs in enumerate(layers.costs) if costs[node] == cost)
        round_, old = layers.rounds[index], int(layers.costs[index - 1][node])
        beyond = self._separated_by(node)
        reaching = np.flatnonzero((beyond[links.ends[:, 0]] | beyond[links.ends[:, 1]]) & (links.costs <= cost))
        found = []
        for weight in np.unique(relaxation.weights[reaching]).tolist():
            if weight <= round_:
                some = reaching[relaxation.weights[reaching] == weight]
                for entries in relaxation.bundle(some).entries(self._met):
                    fits = np.flatnonzero(layers.at(round_ - weight)[entries] + links.costs[some] == cost)
                    found += [(int(some[at]), int(entries[at])) for at in fits[:20]]
        # Of equal causes, the plainest: one that needs no shadow, then one that needs no triangle.
        link, entry = min(found, key=lambda cause: (node not in links.ends[cause[0]], cause[1] != self.source))
        end = max(links.ends[link].tolist(), key=lambda end: (end == node, beyond[end]))
        return Update(
            round_, self.source, node, None if old == relaxation.infinity else old, int(cost), link, entry, end
        )

    def derivation(self, node: int, round_: int) -> list[Update]:
        """Return the updates that build the link to a node, first to last. Their links stand in for it."""
        updates = []
        while node != self.source:
            update = self.update(node, round_)
            updates.append(update)
            node, round_ = update.entry, update.round - int(self.completion.relaxation.weights[update.link])
        return updates[::-1]

    def _separated_by(self, node: int) -> BoolArray:
        structure = self.completion.relaxation.structure
        beyond = np.zeros(structure.node_count, dtype=bool)
        path = path_to_root(structure, self.source)
        if node in path:
            start, stop = structure.circuit_span[structure.circuit_of[path[path > node][0]]]
            beyond[:start] = beyond[stop:] = True
        else:
            beyond[node : structure.subtree_end[node]] = True
        return beyond
