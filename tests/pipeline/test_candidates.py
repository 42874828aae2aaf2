import itertools
from dataclasses import replace

import networkx as nx
import pytest

import augviz
from augviz.candidates import generation, with_candidates
from augviz.model import CandidateRule
from augviz.pipeline import run
from tests.support import graphs, instances


def offered(graph, *offer):
    return with_candidates(
        replace(
            augviz.Instance.from_networkx(graph), candidate_rule=CandidateRule(*offer)
        )
    )


def test_distances_are_right_across_the_date_line():
    graph = nx.path_graph(3)
    graph.add_nodes_from(
        [(0, {"lon": 179.5, "lat": 0}), (2, {"lon": -179.5, "lat": 0})]
    )
    instance = offered(graph, "all", None, True)
    costs = {(u, v): float(cost) for u, v, cost, _ in instance.links.rows()}
    assert costs[0, 2] == pytest.approx(111.195, abs=0.001)
    assert costs[0, 1] < 111 and "Placed 1 node" in instance.notes[0]


def test_hops_and_nearest_agree_with_their_definitions():
    graph = nx.random_geometric_graph(40, 0.25, seed=1)
    far = dict(nx.all_pairs_shortest_path_length(graph, 3))
    expected = {
        (u, v, hops) for u in far for v, hops in far[u].items() if u < v and hops > 1
    }
    assert {
        row[:3] for row in offered(graph, "hops:3", "hops").links.rows()
    } == expected
    spot = {node: complex(*position) for node, position in graph.nodes(data="pos")}
    near = {
        u: sorted(nx.non_neighbors(graph, u), key=lambda v: abs(spot[u] - spot[v]))[:2]
        for u in graph
    }
    assert {row[:2] for row in offered(graph, "nearest:2").links.rows()} == {
        (min(u, v), max(u, v)) for u in near for v in near[u]
    }


@pytest.mark.slow
def test_the_fewest_links_from_a_shortlist_are_the_fewest_of_all_pairs(monkeypatch):
    monkeypatch.setattr(generation, "ALL_PAIRS_NODES", 0)
    monkeypatch.setattr(generation, "SHORTLIST_TWO_HOP_PAIRS", 0)
    for rng in graphs.seeded(60):
        count, edges = graphs.random_multigraph(rng, 12)
        options = {"k": rng.randint(1, 4), "connectivity": rng.choice(["edge", "node"])}
        instance = instances.instance_of(
            count, edges[: rng.randint(0, 20)], None, **options
        )
        sparse, full = (
            augviz.solve(replace(instance, candidate_rule=CandidateRule(pairs)), "milp")
            for pairs in ("auto", "all")
        )
        assert sparse.status == full.status
        assert sparse.cost == full.cost


def test_fewest_links_lists_no_pairs():
    star = nx.star_graph(5000)
    result = augviz.solve(augviz.Instance.from_networkx(star))
    assert (result.status, result.cost) == ("optimal", 2500)
    assert set(
        itertools.chain(*((link.source, link.target) for link in result.links))
    ) == set(range(1, 5001))


@pytest.mark.slow
def test_without_costs_no_link_of_a_large_answer_is_needed_for_want_of_others():
    instance = with_candidates(
        augviz.Instance.from_networkx(nx.random_labeled_tree(400, seed=2))
    )
    done = run(instance)
    for row in done.chosen[::15]:
        assert run(replace(done.given, banned=(row,))).result.cost == done.result.cost
