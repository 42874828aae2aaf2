"""Lifting: from a completed link back to real ones (Marx and Végh, Lemma 3.3).

Start at `Causes.derivation`. The cause of each cost is read back from the completion's
layers, and serves the animation too.
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from augviz.model import BoolArray, IntArray
from augviz.paper.ancestors import path_to_root, source_ancestors
from augviz.paper.completion import Batch, Chunk, Completion
from augviz.paper.structure import CutStructure

Cause = tuple[int, int, int]  # a link, its entry and its end


class Update(NamedTuple):
    """Thanks to a real link, the cost from `source` to `node` fell in a round.

    The link is entered at `entry` and followed to its end `end`. With the source as
    entry there is no triangle. With `node` as that end there is no shadow.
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
    def _batch(self) -> Batch:
        return self.completion.batch(self.source)

    @cached_property
    def _entered(self) -> list[tuple[int, Chunk, IntArray]]:
        """Each chunk with its weight and its entries, and again for second entries."""
        met = source_ancestors(
            self.completion.relaxation.structure, np.array([self.source])
        )
        return [
            (weight, chunk, entries[:, 0])
            for weight, chunks in self.completion.relaxation.chunks.items()
            for chunk in chunks
            for entries in chunk.entries(met)
        ]

    @cached_property
    def _in_core(self) -> "Causes | None":
        core = self.completion.core
        source = core.number(self.source) if core else None
        if core is None or source is None:
            return None
        return Causes(core.completion, source)

    def update(self, node: int, round_: int) -> Update:
        """Return the last update, up to a round, of the cost to a node.

        That cost must be finite.
        """
        core = self.completion.core
        if core and self._in_core and (inner := core.number(node)) is not None:
            update = self._in_core.update(inner, round_)
            entry, end = core.nodes[[update.entry, update.end]].tolist()
            return update._replace(
                source=self.source,
                node=node,
                link=int(core.links[update.link]),
                entry=entry,
                end=end,
            )
        sources, (rounds, tables) = self._batch
        cell = node, sources.index(self.source)
        index = bisect_right(rounds, round_) - 1
        cost = tables[index].item(cell)
        while (old := tables[index - 1].item(cell)) == cost:
            index -= 1
        round_ = rounds[index]
        before = None if old == self.completion.relaxation.infinity else old
        cause = (
            self._own_link(node, round_, cost)
            or self._shadow(node, round_, cost)
            or self._triangle(node, round_, cost)
        )
        return Update(round_, self.source, node, before, cost, *cause)

    def derivation(self, node: int, round_: int) -> list[Update]:
        """Return the updates that build the link to a node, first to last.

        Their links stand in for it.
        """
        updates = []
        while node != self.source:
            update = self.update(node, round_)
            updates.append(update)
            weight = self.completion.relaxation.weights.item(update.link)
            node, round_ = update.entry, update.round - weight
        return updates[::-1]

    def _own_link(self, node: int, round_: int, cost: int) -> Cause | None:
        """Return a link between the two nodes themselves, which is the usual cause."""
        relaxation = self.completion.relaxation
        pair = min(self.source, node) << 32 | max(self.source, node)
        fits = (relaxation.pairs == pair) & (relaxation.links.costs == cost)
        for link in fits.nonzero()[0].tolist():
            if relaxation.weights.item(link) <= round_:
                return link, self.source, node
        return None

    def _shadow(self, node: int, round_: int, cost: int) -> Cause | None:
        """Return a link that passes through both nodes, at best to end at `node`."""
        relaxation = self.completion.relaxation
        rows = (relaxation.links.costs == cost).nonzero()[0]
        ends = relaxation.links.ends.take(rows, axis=0)
        fits = _beyond(relaxation.structure, node, self.source)[ends]
        fits &= _beyond(relaxation.structure, self.source, node)[ends[:, ::-1]]
        found = []
        for at in fits.ravel().nonzero()[0].tolist():
            link, end = rows.item(at // 2), ends.item(at)
            if (weight := relaxation.weights.item(link)) <= round_:
                found.append((end != node, weight, link, end))
        if not found:
            return None
        *_, link, end = min(found)
        return link, self.source, end

    def _triangle(self, node: int, round_: int, cost: int) -> Cause:
        """Return a link that follows an earlier cost, at best to end at `node`."""
        sources, layers = self._batch
        column = sources.index(self.source)
        beyond = _beyond(self.completion.relaxation.structure, node, self.source)
        found = []
        for order, (weight, chunk, entries) in enumerate(self._entered):
            if weight < round_:
                through = layers.at(round_ - weight)[:, column][entries] + chunk.costs
                fits = (through == cost).nonzero()[0]
                fits = fits[beyond[chunk.one[fits]] | beyond[chunk.other[fits]]]
                for at in fits.tolist():
                    ends = chunk.one.item(at), chunk.other.item(at)
                    plainness = node not in ends, weight, chunk.rows.item(at), order
                    found.append((plainness, entries.item(at), ends))
        (*_, link, _), entry, ends = min(found)
        return link, entry, max(ends, key=lambda end: (end == node, beyond[end]))


def _beyond(structure: CutStructure, node: int, source: int) -> BoolArray:
    """Return which nodes a node separates from the source, itself among them."""
    beyond = np.zeros(structure.node_count, dtype=bool)
    if node < source < structure.subtree_end[node]:
        path = path_to_root(structure, source)
        start, stop = structure.circuit_span[structure.circuit_of[path[path > node][0]]]
        beyond[:start] = beyond[stop:] = True
    else:
        beyond[node : structure.subtree_end[node]] = True
    return beyond
