"""Where only the number of links counts, short ones are preferred."""

import itertools
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.candidates.all_pairs import PairCosts, by_length
from augviz.checker.answers import fault
from augviz.formats import read_graph
from augviz.graph.hops import UNREACHED, Hops, near_hops
from augviz.graph.multigraphs import adjacency
from augviz.model import NO_LIMIT, Clock, LinkTable
from augviz.model.clock import Allowance
from augviz.paper.cactus import cut_structure
from augviz.pipeline import Question, run
from augviz.pipeline.short_pairs import short_pairs
from augviz.story import build_story
from tests.support import graphs
from tests.support.mixes import BruteForce, mixed


def length(instance, rows):
    return sum(math.dist(*instance.positions[instance.links.ends[row]]) for row in rows)


@pytest.mark.slow
def test_of_the_answers_with_the_fewest_links_it_is_the_shortest():
    ties = 0
    for rng in graphs.seeded(320):
        instance = mixed(rng)
        rows = [(one, other, 2, 1) for one, other, *_ in instance.links.rows()]
        spots = np.array([[rng.random(), rng.random()] for _ in instance.nodes])
        instance = replace(
            instance,
            candidates=LinkTable.from_rows(rows),
            positions=spots,
            max_cost=None,
        )
        answers, done = BruteForce(instance).answers(), run(instance, watch=True)
        assert done.result.cost == (answers[0][0] if answers else None)
        if lengths := {
            length(instance, rows) for cost, rows in answers if cost == done.result.cost
        }:
            assert length(instance, done.chosen) == pytest.approx(
                min(lengths), abs=1e-4
            )
            ties += len(lengths) > 1
        last = build_story(done)["steps"][-1]["panes"][0]
        assert not answers or sorted(
            arc["row"] for arc in last.get("links", [])
        ) == list(done.chosen)
    assert ties > 15


def hops(graph, links):
    return sum(
        nx.shortest_path_length(graph, link.source, link.target) for link in links
    )


def small_shapes(count):
    for rng in graphs.seeded(count):
        size = rng.randint(3, 12)
        ring = list(itertools.pairwise([*range(size), 0]))
        shapes = [graphs.random_tree(rng, size), graphs.random_cactus(rng, size), ring]
        yield nx.MultiGraph(rng.choice(shapes))


def test_staggered_leaves_are_the_fewest_and_cover_every_cut():
    for graph in small_shapes(200):
        edges = list(graph.edges())
        structure = cut_structure(len(graph), graphs.edge_array(edges))
        member = {place: node for node, place in enumerate(structure.node_of.tolist())}
        links = [(member[a], member[b]) for a, b in structure.staggered_leaves()]
        assert len(links) == math.ceil(len(structure.leaves) / 2)
        assert graphs.survives(len(graph), edges + links, structure.connectivity + 1)


@pytest.mark.parametrize("connectivity", ["edge", "node"])
def test_patched_pairs_are_an_answer_with_the_fewest_links(connectivity):
    patched = 0
    for graph in small_shapes(120):
        instance = augviz.Instance.from_networkx(graph)
        rule = replace(instance.candidate_rule, allow_doubling=True)
        instance = replace(instance, connectivity=connectivity, candidate_rule=rule)
        question = Question.of(instance)
        if not question.fewest or question.is_met:
            continue
        if 2 * len(question.fewest) > len(question.structure.leaves) + 1:
            continue
        lengths = PairCosts(by_length(question.instance))
        pairs = short_pairs(question.structure, lengths, NO_LIMIT)
        if pairs is not None:
            copies = replace(instance, candidates=lengths.table(pairs))
            assert len(pairs) == len(question.fewest)
            assert fault(copies, range(len(pairs)), question.target, None) is None
            patched += 1
    assert patched > 40


def test_without_positions_the_links_span_the_fewest_hops():
    for rng in graphs.seeded(25):
        tree = nx.Graph(graphs.random_tree(rng, rng.randint(4, 7)))
        links = augviz.solve(augviz.Instance.from_networkx(tree)).links
        away = dict(nx.all_pairs_shortest_path_length(tree))
        least = min(
            sum(away[one][other] for one, other in some)
            for some in itertools.combinations(nx.non_edges(tree), len(links))
            if not nx.has_bridges(nx.Graph([*tree.edges, *some]))
        )
        assert hops(tree, links) == least


@pytest.mark.slow
def test_a_large_tree_comes_near_what_parity_allows():
    tree = nx.random_labeled_tree(900, seed=2)
    leaves = {node for node, degree in tree.degree if degree == 1}
    if len(leaves) % 2:
        tree.add_edge(next(node for node in tree if node not in leaves), "leaf")
        leaves.add("leaf")
    rooted = nx.dfs_tree(tree, 0)
    # An edge with an even number of leaves below it is passed by two links at least.
    below = (({node} | nx.descendants(rooted, node)) & leaves for node in tree if node)
    least = sum(2 - len(some) % 2 for some in below)
    instance = augviz.Instance.from_networkx(tree)
    plain, watched = run(instance), run(instance, clock=Clock(1e4), watch=True)
    assert plain.result.links == watched.result.links
    assert watched.by_length.chosen == watched.chosen
    assert watched.by_length.result.cost == hops(tree, plain.result.links)
    assert least <= watched.by_length.result.cost <= 1.1 * least
    marked = replace(plain.given, pinned=plain.chosen[:1], banned=plain.chosen[1:2])
    again = run(marked)
    assert again.result.cost == plain.result.cost
    assert hops(tree, again.result.links) <= 1.1 * least


def test_a_shortlist_gets_the_shortest_of_all_pairs():
    graph = nx.grid_2d_graph(18, 18)
    graph.add_edges_from(((row, row % 5), row) for row in range(0, 18, 2))
    instance = augviz.Instance.from_networkx(graph)
    done = run(instance)
    rule = replace(instance.candidate_rule, cost="hops")
    priced = augviz.solve(replace(instance, candidate_rule=rule, p=5))
    assert done.by_length.result.status == "optimal"
    assert hops(graph, done.result.links) == priced.cost
    assert np.array_equal(done.given.links.ends, done.by_length.given.links.ends)


def test_ties_at_a_wide_hub_end_the_relaxation():
    star = augviz.Instance.from_networkx(nx.star_graph(100), connectivity="node")
    allowance = Allowance(20_000, NO_LIMIT)
    shortest = run(star, clock=allowance).by_length.result
    assert (shortest.status, shortest.cost) == ("optimal", 2 * 99)
    assert not allowance.expired()


def test_hops_agree_with_one_search_a_source():
    for seed, (size, chance) in enumerate([(70, 0.02), (150, 0.01), (90, 0.2)]):
        graph = nx.gnp_random_graph(size, chance, seed=seed)
        graph.add_edges_from(nx.path_graph(range(size, size + 280 * (seed == 1))).edges)
        matrix = adjacency(len(graph), graphs.edge_array(graph.edges))
        expected = np.nan_to_num(nx.floyd_warshall_numpy(graph), posinf=UNREACHED)
        nodes = np.arange(len(graph))
        assert np.array_equal(Hops.of(matrix).between(nodes, nodes), expected)
        pairs = np.column_stack(np.triu_indices(len(graph)))
        near = np.where(expected > 2, UNREACHED, expected)[*pairs.T]
        assert np.array_equal(near_hops(matrix, pairs), near)


def test_hops_in_the_trees_that_hang_on_a_core():
    for rng in graphs.seeded(100):
        count = rng.randint(2, 25)
        edges = rng.sample(graphs.random_tree(rng, count), rng.randrange(count))
        edges += [rng.sample(range(count), 2) for _ in range(rng.randint(0, 5))]
        edges = np.array(rng.sample(range(count), count))[graphs.edge_array(edges)]
        graph = nx.empty_graph(count)
        graph.add_edges_from(edges.tolist())
        expected = np.nan_to_num(nx.floyd_warshall_numpy(graph), posinf=UNREACHED)
        ones, others = (np.array(rng.choices(range(count), k=9)) for _ in range(2))
        found = Hops.of(adjacency(count, edges)).between(ones, others)
        assert np.array_equal(found, expected[np.ix_(ones, others)])


def test_a_large_comb_gets_links_between_near_teeth():
    comb = nx.path_graph(400)
    comb.add_edges_from((node, 400 + node) for node in range(400))
    nx.set_node_attributes(
        comb, {node: (node % 400, node // 400) for node in comb}, "pos"
    )
    instance = augviz.Instance.from_networkx(comb)
    done = run(
        replace(instance, candidate_rule=replace(instance.candidate_rule, cost="unit"))
    )
    assert (done.plan.route, done.result.cost) == ("pairing", 200)
    assert length(done.given, done.chosen) < 1_000  # opposite teeth would take 40,000


def test_without_the_second_solve_links_still_trade_ends(monkeypatch):
    geant = augviz.load("topohub:topozoo/Geant2012", cost="unit", k=3)
    exact = run(geant).by_length.result
    monkeypatch.setattr("augviz.pipeline.tie_break.SOLVER_STEPS", 0)
    traded = run(geant).by_length.result
    assert (exact.status, traded.status) == ("optimal", "feasible")
    assert exact.cost <= traded.cost < 1.3 * exact.cost


def test_none_is_no_name_unless_it_was_saved_as_one():
    gml = read_graph(
        b'graph [ node [ id 1 label "None" ] node [ id 2 label "Rome" ] edge [ source 1'
        b" target 2 ] ]"
    )
    assert gml.labels == ("1", "Rome")
    assert read_graph(
        augviz.to_json(replace(gml, labels=("None", "Rome"))).encode()
    ).labels == ("None", "Rome")
