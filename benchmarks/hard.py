"""Wide cut nodes, and all pairs."""

from dataclasses import replace
from functools import partial

import networkx as nx

import augviz
from augviz.formats import topohub_network
from augviz.model import CandidateRule, Clock, Instance
from augviz.pipeline import run
from augviz.proofs.prover import NoProof, checked_proof
from benchmarks import instances
from benchmarks.measure import compare, measure, report

WIDE_HUBS = [
    *(f"topozoo/{name}" for name in ("Carnet", "Forthnet", "Ulaknet")),
    *(f"caida/2024-08/{number}" for number in (2119, 3215, 3352, 4134, 4538, 5607)),
]
APP_LIMIT = 20  # seconds


def _proof_time(instance: Instance) -> str:
    done = run(instance, clock=Clock(APP_LIMIT))

    def prove() -> bool:
        try:
            checked_proof(done, Clock(APP_LIMIT))
        except NoProof:
            return False
        return True

    proving = measure(prove)
    if not proving.value:
        return f"No proof in {APP_LIMIT} s."
    return f"Its checked proof takes {proving.seconds:.1f} s."


def wide_hubs() -> None:
    for key in WIDE_HUBS:
        instance = topohub_network(key).with_options(k=2, connectivity="node")
        ours = measure(partial(augviz.solve, instance, time_limit=APP_LIMIT), 2)
        figure, met = (
            f"{ours.value.status} in {ours.seconds:.2f} s",
            ours.value.status == "optimal",
        )
        report(
            f"{key} at node connectivity 2",
            figure,
            f"optimal in {APP_LIMIT} s",
            met,
            _proof_time(instance),
        )


def stars() -> None:
    for name, graph in (
        ("star", nx.star_graph(10_000)),
        ("random tree", nx.random_labeled_tree(10_000, seed=1)),
    ):
        degrees = [degree for _, degree in graph.degree]
        fewest = max(max(degrees) - 1, (degrees.count(1) + 1) // 2)
        instance = Instance.from_networkx(graph, k=2, connectivity="node")
        ours = measure(partial(augviz.solve, instance, time_limit=APP_LIMIT), 2)
        figure = (
            f"{len(ours.value.links):,} links, {ours.value.status} in"
            f" {ours.seconds:.2f} s"
        )
        met = ours.value.status == "optimal" and ours.value.cost == fewest
        report(
            f"A {name} of 10,000 at node connectivity 2",
            figure,
            f"{fewest:,}, optimal",
            met,
            _proof_time(instance),
        )


def all_pairs() -> None:
    """Pricing all pairs, beside listing them and at a size where that cannot be."""
    tree = instances.clustered_tree(600)
    listed = replace(tree, candidate_rule=CandidateRule("all"))
    ours, peer = (measure(partial(augviz.solve, each)) for each in (tree, listed))
    agree = ours.value.cost == peer.value.cost
    compare("All pairs of 600 towns, beside listing them", ours, peer, 1, agree)
    large = instances.clustered_tree(5000)
    ours = measure(partial(augviz.solve, large, time_limit=APP_LIMIT))
    figure = f"{ours.value.status} in {ours.seconds:.1f} s"
    is_met = ours.value.status == "optimal"
    report("All pairs of 5,000 towns", figure, f"{APP_LIMIT} s", is_met)
