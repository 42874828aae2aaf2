"""The completed costs of a kernel as a heat map, and which cells each round lowers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from augviz.model import CostArray, IntArray, LinkTable
from augviz.paper.completion import Completion
from augviz.paper.lifting import Causes, Update
from augviz.story.heat import direct_costs
from augviz.story.look import COSTS

TABLE_NODES = 40
LEGIBLE_ROWS = 32  # of more, only so few are shown that their costs can be written


@dataclass
class CostTable:
    completion: Completion
    used: Sequence[Update]  # by the answer
    causes: dict[int, Causes] = field(default_factory=dict)

    @cached_property
    def nodes(self) -> IntArray:
        """All sources if they are few, else the answer's first."""
        sources = self.completion.sources.tolist()
        ends = [node for update in self.used for node in (update.source, update.node)]
        wanted = [node for node in ends if node in sources]
        rows = list(dict.fromkeys(wanted + sources))
        if len(rows) > LEGIBLE_ROWS:
            rows = rows[: COSTS["most_written"]]
        return np.array(sorted(rows))

    def after(self, round_: int) -> CostArray:
        at = np.searchsorted(self.completion.sources, self.nodes)
        return self.completion.table(round_)[np.ix_(at, at)]

    def offered(self, round_: int) -> CostArray:
        """Return the cheapest candidates that a round allows."""
        relaxation = self.completion.relaxation
        weight = None if relaxation.budget is None else round_
        count, infinity = relaxation.structure.node_count, relaxation.infinity
        return direct_costs(self._links, self.nodes, count, weight, infinity)

    def lowered(self, since: int, round_: int) -> list[list[int]]:
        """Return the cells that fall below both their candidates and an older cost."""
        before = np.minimum(self.after(since), self.offered(round_))
        return np.argwhere(np.triu(self.after(round_) < before, 1)).tolist()

    def update(self, cell: list[int], round_: int) -> Update:
        source, node = self.nodes[cell].tolist()
        causes = self.causes.setdefault(source, Causes(self.completion, source))
        return causes.update(node, round_)

    def cell(self, update: Update) -> list[int]:
        """Return an update's row and column, or nothing if the table lacks one."""
        nodes = self.nodes.tolist()
        if update.source in nodes and update.node in nodes:
            return [nodes.index(update.source), nodes.index(update.node)]
        return []

    @cached_property
    def _links(self) -> LinkTable:
        links = self.completion.relaxation.links
        return links.take(np.flatnonzero(np.isin(links.ends, self.nodes).all(axis=1)))
