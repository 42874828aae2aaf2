"""Any target from any graph: every cut must hold enough edges and links together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from augviz.cuts import Pair, WeakSpot, groups, weak_spots
from augviz.cuts.flow import capacities
from augviz.cuts.weak import weak_pairs
from augviz.model import FloatArray, IntArray, LinkTable
from augviz.solvers.cover import Row


@dataclass(frozen=True, eq=False)
class GraphDemand:
    """For node connectivity the edges must be simple, and no two links or edges that can coexist parallel."""

    node_count: int
    edges: IntArray
    links: LinkTable
    target: int
    by_node: bool = False
    copies: int = 1
    rivals: Sequence[IntArray] = ()
    pairs: list[Pair] | None = None  # where given, these are what is asked, in place of the whole target

    def first_rows(self) -> list[Row]:
        wanted = np.full(self.node_count, min(self.target, self.node_count - 1) if self.by_node else self.target)
        if self.pairs is not None:
            wanted[:] = 0
            for one, other, paths in self.pairs:
                wanted[[one, other]] = np.maximum(wanted[[one, other]], paths)
        missing = (wanted - np.bincount(self.edges.ravel(), minlength=self.node_count)).tolist()
        return [
            Row(ends // 2, missing[node], leaf=True, spot=WeakSpot((node,), int(wanted[node])))
            for node, ends in enumerate(groups(self.links.ends.ravel(), self.node_count))
            if missing[node] > 0 and self.node_count > 1
        ]

    def unmet(self, amounts: FloatArray) -> list[Row]:
        used = np.flatnonzero(amounts > 1e-9)
        edges = np.concatenate([self.edges, self.links.ends[used]])
        sizes = np.concatenate([np.ones(len(self.edges)), amounts[used]])
        if self.pairs is None:
            spots = list(weak_spots(self.node_count, edges, self.target, self.by_node, sizes))
        else:
            arcs = capacities(self.node_count, edges, sizes)
            spots = [spot for _, spot in weak_pairs(arcs, self.pairs, self.by_node)]
        rows = (self._row(spot) for spot in dict.fromkeys(spots))
        return [row for row in rows if amounts[row.links].sum() < row.need - 1e-6]

    def _row(self, spot: WeakSpot) -> Row:
        present = int(spot.crossed_by(self.edges, self.node_count).sum())
        return Row(np.flatnonzero(spot.crossed_by(self.links.ends, self.node_count)), spot.need - present, spot=spot)
