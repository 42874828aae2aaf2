"""The instance that callers hold: the model's, with its contents as usual objects."""

import math
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, Self, cast

from augviz import formats, model
from augviz.candidates import fully_listed, with_candidates
from augviz.candidates.cost_limit import with_fitting_limit
from augviz.formats.tariffs import Price, read_tariff, with_tariff
from augviz.model.links import titled_apart

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Arguments = ParamSpec("Arguments")


class Instance(model.Instance):
    """A network, the links that could be added to it, a target `k` and a budget `p`.

    Make one with `augviz.load` or `Instance.from_networkx`, and a changed copy with
    `with_options`.
    """

    def with_options(
        self,
        *,
        per_km: Price = None,
        per_link: Price = None,
        currency: str | None = None,
        cost: str | None = None,
        **options: Any,
    ) -> Self:
        """Return a copy with other options.

        They are `k`, `p`, `max_cost`, `connectivity`, `parallel`, `partial` and
        `terminals`. `per_km`, `per_link` and `currency` price generated candidates in
        money; on a plane, `cost="distance"` says that x and y are in km.
        """
        priced = self
        if (per_km, per_link, currency, cost) != (None, None, None, None):
            tariff = read_tariff(per_km, per_link, currency, self.candidate_rule.tariff)
            changed = with_fitting_limit(self, with_tariff(self, tariff, cost))
            priced = cast(Self, changed)
        return super(Instance, priced).with_options(**options)

    def to_networkx(self) -> "nx.MultiGraph":
        """Return a new multigraph of the nodes and edges.

        Nodes have a `label`, and `x`, `y` or `lon`, `lat` if known.

        >>> list(load("sample:triangle").to_networkx().edges())
        [('A', 'B'), ('B', 'C'), ('C', 'D'), ('D', 'E')]
        """
        import networkx as nx

        graph = nx.MultiGraph(name=self.name)
        axes = ("lon", "lat") if self.geographic else ("x", "y")
        spots = self.positions.tolist()
        for node, label, spot in zip(self.nodes, self.labels, spots, strict=True):
            graph.add_node(node, label=label)
            if not math.isnan(spot[0]):
                graph.nodes[node].update(zip(axes, spot, strict=True))
        if weights := self.site_weights:
            nx.set_node_attributes(graph, dict(weights.of), weights.name)
        if self.terminals:
            graph.graph["terminals"] = list(self.terminals)
        for one, other in self.edges.tolist():
            graph.add_edge(self.nodes[one], self.nodes[other])
        return graph

    def candidate_table(self) -> "pd.DataFrame":
        """Return the candidates: `source`, `target`, exact `cost` and `weight`.

        They are generated if need be. `pinned`, `banned` and a price table's other
        columns follow, where there are any.

        >>> load("sample:triangle").candidate_table().cost.tolist()
        [9, 4, 3]
        """
        import pandas as pd

        listed = fully_listed(with_candidates(self))
        rows = [
            (self.nodes[one], self.nodes[other], cost, weight)
            for one, other, cost, weight in listed.links.rows()
        ]
        # pandas would make floats of ids such as 1 and 2.5 together.
        table = pd.DataFrame(
            rows, columns=["source", "target", "cost", "weight"], dtype=object
        )
        table[["cost", "weight"]] = table[["cost", "weight"]].infer_objects()
        for mark in ("pinned", "banned"):
            if marked := getattr(listed, mark):
                table[mark] = table.index.isin(marked)
        for title, texts in titled_apart(listed.link_details, table.columns).items():
            table[title] = texts
        return table


def public(instance: model.Instance) -> Instance:
    """Return an instance that an inner layer has made, for a caller."""
    return Instance(
        **{field.name: getattr(instance, field.name) for field in fields(instance)}
    )


def _for_callers(
    make: Callable[Arguments, model.Instance],
) -> Callable[Arguments, Instance]:
    @wraps(make)
    def made(*arguments: Arguments.args, **options: Arguments.kwargs) -> Instance:
        return public(make(*arguments, **options))

    return made


load = _for_callers(formats.load)
