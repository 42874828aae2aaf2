"""The disjoint paths between two nodes, today and with the new links."""

from collections.abc import Iterable
from dataclasses import dataclass

from augviz.analysis.paths import PathQuery
from augviz.api.time_limits import clock_for, in_time, run_to_show
from augviz.graph.menger import Menger
from augviz.model import Clock, Instance, NodeId, Result
from augviz.pipeline.upgrade import Upgrade


@dataclass(frozen=True)
class Cut:
    """One edge, new link or node of each path. Their loss parts the two ends."""

    edges: list[tuple[NodeId, NodeId]]
    nodes: list[NodeId]


@dataclass(frozen=True)
class Paths:
    """A path lists its nodes, and the shortest comes first."""

    before: list[list[NodeId]]
    after: list[list[NodeId]]  # the same as `before` if there is no answer
    cut_before: Cut
    cut_after: Cut
    result: Result  # its links are the new ones


def paths(
    instance: Instance,
    source: NodeId,
    target: NodeId,
    fail: Iterable[object] = (),
    engine: str = "auto",
    time_limit: float | None = None,
) -> Paths:
    """Return the most disjoint paths between two nodes, today and with the answer.

    Of all such sets it is the shortest in total: by distance where nodes have
    positions, or else by hops. For node connectivity the paths share no inner node.
    `fail` lists nodes, edges or new links to do without.

    >>> import augviz
    >>> found = paths(augviz.load("sample:triangle"), "A", "E")
    >>> len(found.before), len(found.after), found.cut_before.edges
    (1, 2, [('A', 'B')])
    """
    clock = clock_for(instance, time_limit)
    failed = [fail] if isinstance(fail, str) else fail
    query = PathQuery.named(instance, source, target, failed)
    done = run_to_show(instance, engine, clock, watch=False)
    upgrade, ids = Upgrade(done.given, done.chosen), instance.nodes

    def routes(found: Menger) -> list[list[NodeId]]:
        return [[ids[node] for node in path.nodes] for path in found.paths]

    def cut(found: Menger) -> Cut:
        ends = upgrade.lines[found.cut_edges].tolist()
        edges = [(ids[one], ids[other]) for one, other in ends]
        return Cut(edges, [ids[node] for node in found.cut_nodes])

    before, after = in_time(clock, lambda: query.answer(upgrade, Clock()))
    return Paths(routes(before), routes(after), cut(before), cut(after), done.result)
