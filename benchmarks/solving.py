"""Solving, and finding the structure. Our times include contraction and the check."""

import statistics
from dataclasses import replace
from functools import partial

import networkx as nx

import augviz
from augviz.candidates import connectivity_of, with_candidates
from augviz.formats import topohub_network
from augviz.formats.catalog import topohub_keys
from augviz.model import Clock, Instance, Result
from augviz.pipeline import run
from augviz.story import build_story
from benchmarks import instances, peers
from benchmarks.measure import (
    Measured,
    compare,
    in_turns,
    measure,
    report,
    scaling,
    shared_file,
)

DRAWN_NODES = 5_000
CONNECTIVITY_NODES = 1_800  # at which networkx finishes in seconds


def _own_time(peer: Measured) -> Measured:
    """A peer returns (cost, seconds), so that building its model does not count."""
    if peer.capped:
        return peer
    cost, seconds = peer.value
    return replace(peer, seconds=seconds, value=cost)


def _units(instance: Instance, result: Result) -> float:
    return float((result.cost or 0) * instance.links.scale)


def chains() -> None:
    """The strongest peer is our own integer program, which adds its cuts lazily.

    The compact one is a weak peer.
    """
    for count, target in ((10_000, 15), (3_000, 1), (1_000, 1)):
        solves = [
            partial(augviz.solve, instances.long_chains(count), engine)
            for engine in ("auto", "paper", "milp")
        ]
        for solve in solves:
            solve()  # so that no side pays for imports
        auto, paper, milp = in_turns(*(partial(measure, solve, 3) for solve in solves))
        name = f"Long chains, {count:,} nodes"
        compare(
            f"{name}, beside --engine milp",
            auto,
            milp,
            target,
            auto.value.cost == milp.value.cost,
        )
        if count == 10_000:
            compare(
                f"{name}, --engine paper beside --engine milp",
                paper,
                milp,
                10,
                paper.value.cost == milp.value.cost,
            )
    instance = instances.long_chains(1_000)
    ours, peer = (
        measure(partial(augviz.solve, instance), 5),
        _own_time(measure(partial(peers.compact_milp, instance))),
    )
    costs = f"Costs {ours.value.cost} and {peer.value}."
    compare(
        "Long chains, 1,000 nodes, beside a compact MILP",
        ours,
        peer,
        100,
        ours.value.cost == peer.value,
        costs,
    )


def drawing() -> None:
    """Building a story should take no longer than a solve at k = 2 of the same size."""
    path = instances.path(DRAWN_NODES)
    done = run(instances.ring(DRAWN_NODES), clock=Clock(3), watch=True)
    story, solve = in_turns(
        partial(measure, lambda: len(build_story(done)["steps"]), 2),
        partial(measure, partial(augviz.solve, path), 2),
    )
    more = (
        f"The ring's answer is {done.result.status}, in {story.value} steps; the path's"
        f" is {solve.value.status}."
    )
    compare(
        f"The story of a ring of {DRAWN_NODES:,}, beside solving a path as long",
        story,
        solve,
        1,
        more=more,
    )


def growth() -> None:
    for cactus in (False, True):
        solves = [
            partial(augviz.solve, instances.long_chains(count, cactus))
            for count in (10_000, 100_000)
        ]
        small, large = in_turns(
            *(partial(measure, solve, 2, traced=True) for solve in solves)
        )
        assert small.value.status == large.value.status == "optimal"
        shape = "cactus" if cactus else "tree"
        scaling(f"A {shape} from 10,000 to 100,000 nodes", small, large, 15, 12)
        report(
            "  at a million links",
            f"{large.megabytes:.0f} MB",
            "2,000 MB",
            large.megabytes < 2_000,
        )


def power() -> None:
    if path := shared_file("power.graph"):
        instance = instances.priced_by_hops(path)
        ours = measure(partial(augviz.solve, instance), 3)
        models = (peers.every_bridge_listed, peers.compact_milp)
        peer = min(
            (_own_time(measure(partial(model, instance), cap=60)) for model in models),
            key=lambda run: run.seconds,
        )
        same = ours.value.status == "optimal" and ours.value.cost == peer.value
        costs = f"Costs {ours.value.cost} and {peer.value}."
        compare(
            "The western power grid, beside the quicker of two models for HiGHS",
            ours,
            peer,
            1,
            same,
            costs,
        )


def zoo() -> None:
    networks = map(topohub_network, topohub_keys("topozoo"))
    bridged = [
        with_candidates(network)
        for network in networks
        if connectivity_of(network) == 1
    ]
    ours, peer = in_turns(
        partial(measure, lambda: [augviz.solve(network) for network in bridged], 2),
        partial(
            measure, lambda: [peers.networkx_cost(network, 2) for network in bridged], 2
        ),
    )
    paid = [
        cost / _units(network, result)
        for network, result, (cost, _) in zip(
            bridged, ours.value, peer.value, strict=True
        )
        if result.cost
    ]
    proved = sum(result.status == "optimal" for result in ours.value)
    more = (
        f"{proved} proved optimal; networkx pays {statistics.median(paid):.2f}× at "
        f"the median, {max(paid):.1f}× at worst."
    )
    peer = replace(peer, seconds=sum(seconds for _, seconds in peer.value))
    compare(
        f"{len(bridged)} Topology Zoo copies, beside networkx",
        ours,
        peer,
        3,
        proved == len(bridged),
        more,
    )


def mesh() -> None:
    if path := shared_file("t60k.graph"):
        graph = instances.graph_of(augviz.load(path))
        ours, peer = (
            measure(lambda: augviz.minimum_cuts(graph).count, 3),
            measure(lambda: list(nx.bridges(graph)), 3),
        )
        compare(
            "The cactus of t60k, beside networkx.bridges",
            ours,
            peer,
            1,
            more=f"{ours.value:,} cuts.",
        )


def connectivity() -> None:
    graphs = {
        f"{degree}-regular": nx.random_regular_graph(degree, CONNECTIVITY_NODES, seed=1)
        for degree in (3, 5, 7, 8)
    }
    graphs |= {
        "torus": nx.grid_graph([40, 45], periodic=True),
        "3D torus": nx.grid_graph([10, 12, 15], periodic=True),
    }
    graphs |= {
        f"ring of K{size}": instances.ring_of_cliques(
            CONNECTIVITY_NODES, size, size // 2 - 1
        )
        for size in (6, 10)
    }
    for name, graph in graphs.items():
        ours = measure(
            partial(lambda graph: augviz.minimum_cuts(graph).connectivity, graph)
        )
        peer = measure(partial(nx.edge_connectivity, graph))
        compare(
            f"The structure of a {name}, λ = {ours.value}",
            ours,
            peer,
            1,
            peer.value == ours.value,
        )
