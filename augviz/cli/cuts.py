"""What `augviz cuts` says. Its text calls everything by the user's own names."""

from collections.abc import Iterator, Sequence
from typing import Any

from augviz.api.graphs import MinimumCuts, timed_minimum_cuts
from augviz.app.editor.names import handy_names
from augviz.candidates import connectivity_of
from augviz.cli.reports import Job, Report
from augviz.formats import json_id
from augviz.graph.node_cuts import NodeCut, cut_nodes, smallest_node_cut
from augviz.model import IntArray, NodeId, OutOfTime, counted

NAMED_NODES = 5  # of a side, without --list


def cuts(job: Job, listed: bool) -> Report:
    found = timed_minimum_cuts(job.instance, job.clock)
    name_of = dict(zip(job.instance.nodes, handy_names(job.instance), strict=True))
    kind = "tree" if found.is_tree else "cactus"
    data: dict[str, Any] = {
        "edge_connectivity": found.connectivity,
        "min_cuts": found.count,
        "kind": kind,
        "classes": [list(map(json_id, nodes)) for nodes in found.classes],
        "circuits": found.circuits,
    }

    def sides() -> Iterator[list[NodeId]]:
        for side in found.sides():
            _check_listing(job)
            inside = set(side)
            if 2 * len(side) <= len(name_of):
                yield list(side)
            else:
                yield [node for node in name_of if node not in inside]

    def lines() -> Iterator[str]:
        yield (
            f"{counted(found.count, 'minimum cut')} of"
            f" {counted(found.connectivity, 'edge')}, as a {kind}."
        )
        if listed:
            for side in sides():
                yield ", ".join(name_of[node] for node in side) + " | the rest"
        else:
            yield from _structure_lines(found, name_of)

    if listed:
        data["cuts"] = (list(map(json_id, side)) for side in sides())
    if job.instance.connectivity == "edge":
        return Report(data, lines())
    by_node = _node_cuts(job, listed)
    return Report(data | by_node.data, by_node.lines)


def _check_listing(job: Job) -> None:
    if job.clock.overdue():
        raise OutOfTime("Time ran out before all cuts were listed.")


def _structure_lines(found: MinimumCuts, name_of: dict[NodeId, str]) -> Iterator[str]:
    titles = []
    empty_count = found.classes.count(())
    empty_seen = 0
    for nodes in found.classes:
        if not nodes:
            empty_seen += 1
            number = "" if empty_count == 1 else f" #{empty_seen}"
            titles.append(f"(empty{number})")
        elif len(nodes) == 1:
            titles.append(name_of[nodes[0]])
        else:
            titles.append(f"[{name_of[nodes[0]]} and {len(nodes) - 1:,} more]")
            yield f"class {titles[-1]}: " + ", ".join(name_of[node] for node in nodes)
    for ring in found.circuits:
        kind = "edge" if found.is_tree else "circuit"
        yield f"{kind}: " + " - ".join(titles[index] for index in ring)


def _node_cuts(job: Job, listed: bool) -> Report:
    instance = job.instance
    count, names = len(instance.nodes), handy_names(instance)
    connectivity = connectivity_of(instance, job.clock)

    def found() -> Iterator[NodeCut]:
        if connectivity == 1:
            yield from cut_nodes(count, instance.edges)
        elif cut := smallest_node_cut(count, instance.edges, connectivity, job.clock):
            yield cut

    def ids(nodes: Sequence[int] | IntArray) -> list[Any]:
        return [json_id(instance.nodes[node]) for node in nodes]

    def record(cut: NodeCut) -> dict[str, Any]:
        _check_listing(job)
        sizes = {
            "nodes": ids(cut.nodes),
            "side_sizes": [len(side) for side in cut.sides],
        }
        return sizes | {"sides": list(map(ids, cut.sides))} if listed else sizes

    def side_text(side: IntArray) -> str:
        named = side if listed else side[:NAMED_NODES]
        text = ", ".join(names[node] for node in named)
        if len(named) < len(side):
            text += f" and {len(side) - len(named):,} more"
        return text

    def lines() -> Iterator[str]:
        told = "One smallest node cut (there may be others), and its sides:"
        if connectivity == count - 1:
            told = "All pairs of nodes are adjacent, so no loss of nodes splits them."
        elif connectivity == 1:
            told = "Each cut node, and the sides that its loss leaves:"
        yield f"Node connectivity {connectivity}. {told}"
        for cut in found():
            _check_listing(job)
            *smaller, largest = cut.sides
            last = f"the other {len(largest):,} nodes"
            if len(largest) <= NAMED_NODES:
                last = side_text(largest)
            lost = ", ".join(names[node] for node in cut.nodes)
            yield f"without {lost}: " + " | ".join([*map(side_text, smaller), last])

    return Report(
        {"node_connectivity": connectivity, "node_cuts": map(record, found())}, lines()
    )
