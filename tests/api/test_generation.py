"""`augviz.generate`."""

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.paper.cactus import edge_connectivity


@pytest.mark.parametrize(
    ("kind", "connectivity"),
    [("tree", 1), ("cactus", 2), ("ring", 2), ("grid", 2), ("geometric", 1)],
)
def test_each_kind_is_what_it_names_and_follows_its_seed(kind, connectivity):
    one, again, other = (augviz.generate(kind, 24, seed) for seed in (3, 3, 4))
    assert one.nodes == tuple(range(1, 25))
    assert edge_connectivity(24, one.edges) == connectivity
    assert augviz.to_json(one) == augviz.to_json(again)
    is_regular = kind in ("ring", "grid")
    assert (augviz.to_json(one) == augviz.to_json(other)) == is_regular
    assert nx.is_connected(augviz.generate(kind, 3).to_networkx())


def test_a_geometric_network_joins_all_near_pairs_and_little_else():
    instance = augviz.generate("geometric", 200)
    gaps = np.linalg.norm(instance.positions[:, None] - instance.positions, axis=2)
    graph = nx.Graph(instance.edges.tolist())
    assert all(
        graph.has_edge(*pair) for pair in np.argwhere(gaps < 2.28) if np.ptp(pair)
    )
    far = {frozenset(ends) for ends in graph.edges if gaps[ends] > 2.32}
    assert far and far <= set(map(frozenset, nx.bridges(graph)))


def test_clusters_have_the_given_connectivity():
    for connectivity in range(1, 9):
        for size in (9, 14, 40):
            instance = augviz.generate("clusters", size, connectivity=connectivity)
            assert edge_connectivity(size, instance.edges) == connectivity


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("star", 5), "tree, cactus"),
        (("tree", 2), "number of nodes"),
        (("tree", 5, "x"), "seed"),
        (("clusters", 4, 1, 4), "at least 5 nodes"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(augviz.InputError, match=cause):
        augviz.generate(*arguments)
