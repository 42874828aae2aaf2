import itertools
from dataclasses import astuple

import networkx as nx
import numpy as np
import pytest

from augviz.checker.answers import reaches
from augviz.graph import deficient_cuts, inseparable_classes, node_connectivity
from augviz.graph.multigraphs import breadth_first, components
from augviz.paper.cactus import cut_structure, edge_connectivity
from augviz.paper.structure import Cactus
from augviz.solvers import uncovered_spans
from tests.support import graphs


def test_structure_holds_each_minimum_cut_once():
    seen = set()
    for rng in graphs.seeded(1500):
        count, edges = graphs.connected_multigraph(rng, 9)
        least, expected = graphs.minimum_sides(count, edges)
        structure = cut_structure(count, graphs.edge_array(edges))
        found = []
        for cut in structure.cuts():
            side = frozenset(
                np.flatnonzero(np.isin(structure.node_of, structure.side(cut))).tolist()
            )
            found.append(frozenset(range(count)) - side if 0 in side else side)
        assert (structure.connectivity, set(found)) == (least, expected)
        assert len(found) == len(expected) == structure.cut_count
        assert not structure.is_empty[structure.leaves].any()
        seen.add(least)
    assert seen >= set(range(1, 9))


@pytest.mark.parametrize("size", [4, 5])
def test_a_complete_graph_needs_an_empty_centre(size):
    structure = cut_structure(size, graphs.edge_array(nx.complete_graph(size).edges))
    assert structure.degree[structure.is_empty].tolist() == [size]


def test_a_long_ring_of_cliques_is_one_circuit():
    edges = [
        (6 * at + u, 6 * at + v)
        for at in range(200)
        for u, v in itertools.combinations(range(6), 2)
    ]
    edges += [
        (6 * at + end, (6 * at + 8 + end) % 1200) for at in range(200) for end in (0, 1)
    ]
    structure = cut_structure(1200, graphs.edge_array(edges))
    assert (structure.connectivity, structure.circuit_length.tolist()) == (4, [200])


def test_connectivity_and_classes_agree_with_enumeration():
    for rng in graphs.seeded(300):
        count, edges = graphs.random_multigraph(rng, 7)
        array, target = graphs.edge_array(edges), rng.randint(1, 5)
        assert edge_connectivity(count, array) == graphs.minimum_sides(count, edges)[0]
        class_of = inseparable_classes(count, array, target)
        for one, other in itertools.combinations(range(count), 2):
            assert (class_of[one] == class_of[other]) == (
                graphs.paths_between(count, edges, one, other) >= target
            )
        simple = nx.empty_graph(count)
        simple.add_edges_from(edges)
        assert node_connectivity(count, array) == nx.node_connectivity(simple)


@pytest.mark.parametrize("by_node", [False, True])
def test_weak_spots_are_found_exactly_when_there_are_some(by_node):
    for rng in graphs.seeded(400):
        count, edges = graphs.random_multigraph(rng, 7)
        target = rng.randint(1, 4)
        spots = list(deficient_cuts(count, graphs.edge_array(edges), target, by_node))
        assert (not spots) == graphs.survives(count, edges, target, by_node)
        simple = graphs.edge_array(
            {tuple(sorted(edge)) for edge in edges} if by_node else edges
        )
        assert all(spot.crossed_by(simple, count).sum() < spot.need for spot in spots)


def test_small_graphs_are_searched_just_as_scipy_does(monkeypatch):
    def searched(count, edges):
        order, above = breadth_first(count, graphs.edge_array(edges), count // 2)
        parts, part_of = components(count, graphs.edge_array(edges))
        structure = cut_structure(count, graphs.edge_array(edges))
        shape = structure and (
            structure.node_of.tolist(),
            structure.parent.tolist(),
            structure.subtree_end.tolist(),
            structure.circuit_of.tolist(),
        )
        return order.tolist(), above.clip(-1).tolist(), parts, part_of.tolist(), shape

    cases = [graphs.random_multigraph(rng, 12) for rng in graphs.seeded(100)]
    cases += [graphs.connected_multigraph(rng, 12) for rng in graphs.seeded(60)]
    in_python = [searched(*case) for case in cases]
    monkeypatch.setattr("augviz.graph.multigraphs.FEW", 0)
    monkeypatch.setattr("augviz.paper.cactus.FEW", 0)
    assert [searched(*case) for case in cases] == in_python


def test_open_cuts_of_a_small_tree_are_those_that_random_labels_find(monkeypatch):
    cases = []
    for rng in graphs.seeded(100):
        count = rng.randint(2, 12)
        tree = cut_structure(count, graphs.edge_array(graphs.random_tree(rng, count)))
        links = [rng.choices(range(count), k=2) for _ in range(rng.randint(0, 6))]
        cases.append((tree, graphs.edge_array(links)))
    by_bits = [uncovered_spans(*case) for case in cases]
    monkeypatch.setattr("augviz.solvers.structure_cuts.FEW", 0)
    assert [uncovered_spans(*case) for case in cases] == by_bits


def test_the_check_of_one_or_two_paths_agrees_with_every_cut():
    for rng in graphs.seeded(150):
        count, edges = graphs.random_multigraph(rng, 7)
        for target, by_node in itertools.product((1, 2), (False, True)):
            holds = reaches(count, graphs.edge_array(edges), target, by_node)
            assert holds == graphs.survives(count, edges, target, by_node)


def test_circuits_are_numbered_alike_from_lists_and_from_arrays():
    for rng in graphs.seeded(100):
        count = rng.randint(2, 15)
        edges = graphs.edge_array(graphs.random_cactus(rng, count))
        rings = cut_structure(count, edges).circuits
        turns = [rng.randrange(len(ring)) for ring in rings]
        rings = [ring[at:] + ring[:at] for ring, at in zip(rings, turns, strict=True)]
        rng.shuffle(rings)
        nodes, root = np.arange(count), rng.randrange(count)
        listed, number = Cactus.from_circuits(2, nodes, rings, root)
        stops, lengths = np.concatenate(rings), np.array(list(map(len, rings)))
        twin, twin_number = Cactus.from_stops(2, nodes, stops, lengths, root)
        np.testing.assert_equal((astuple(listed), number), (astuple(twin), twin_number))
