"""Layouts of networks without positions, and of trees and cacti."""

import itertools
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

import augviz
from augviz.paper import cut_structure
from augviz.story.curves import curve, point_at
from augviz.story.cut_picture import picture_of
from augviz.story.layout import free, free_layout, network_layout, structure_layout
from augviz.story.layout.crossings import crossing_count
from augviz.story.layout.local_search import untangled
from augviz.story.layout.plane import as_points, extent
from augviz.story.layout.stress import stress_layout
from augviz.story.routes import link_bends
from augviz.story.scenes import hulls, network_scene, new_node, places_of
from tests.support import graphs


def arrays(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return len(graph), graphs.edge_array(list(graph.edges()))


def crossings(places, edges):
    """Count by shapely's exact predicate, not by the layout's own."""
    lines = shapely.linestrings(as_points(places[edges]))
    return shapely.STRtree(lines).query(lines, "crosses").shape[1] // 2


def gaps(places):
    """Each node's distance from the next; 1 if they filled a square evenly."""
    points = as_points(places)
    return (
        KDTree(points).query(points, 2)[0][:, 1] * len(places) ** 0.5 / extent(places)
    )


def caterpillar(length):
    graph = nx.path_graph(length)
    graph.add_edges_from((node, (node, leg)) for node in range(length) for leg in "ab")
    return graph


def grid_with_feeders(seed):
    """A sparse planar mesh with trees on it, as power grids are."""
    rng, graph = random.Random(seed), nx.grid_2d_graph(18, 18)
    graph.remove_edges_from(rng.sample(list(graph.edges), 150))
    for node in range(400):
        graph.add_edge(rng.choice(list(graph)), node)
    return graph


def scattered(rng, count):
    return np.array([complex(rng.random(), rng.random()) for _ in range(count)])


def random_picture(rng, count, edges):
    structure = cut_structure(count, graphs.edge_array(edges))
    spots = scattered(rng, structure.node_count)
    nodes = [new_node(0, "", "node", spot.real, spot.imag) for spot in spots]
    return picture_of(structure, nodes, [], "")


@pytest.mark.parametrize(
    "tree",
    [
        nx.random_labeled_tree(600, seed=4),
        nx.barabasi_albert_graph(600, 1, seed=2),
        nx.balanced_tree(3, 5),
        nx.star_graph(400),
        nx.path_graph(500),
        caterpillar(150),
    ],
    ids=["random", "hubs", "balanced", "star", "path", "caterpillar"],
)
def test_a_tree_has_no_crossing_and_its_nodes_have_room(tree):
    count, edges = arrays(tree)
    places = free_layout(count, edges)
    assert crossings(places, edges) == 0
    assert np.quantile(gaps(places), 0.05) > 0.13


def test_no_tree_of_a_forest_crosses_itself_or_another():
    trees = [nx.random_labeled_tree(size, seed=size) for size in range(1, 70, 2)]
    count, edges = arrays(nx.disjoint_union_all(trees))
    places = free_layout(count, edges)
    assert crossings(places, edges) == 0
    assert gaps(places).min() > 0.1


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(30, 20), nx.cycle_graph(300)])
def test_a_grid_and_a_ring_are_drawn_flat(graph):
    count, edges = arrays(graph)
    assert crossings(free_layout(count, edges), edges) == 0


def test_a_sparse_network_is_untangled_and_always_in_the_same_way():
    graph = grid_with_feeders(1)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    count, edges = arrays(graph)
    places = free_layout(count, edges)
    by_hops = stress_layout(nx.to_scipy_sparse_array(graph, dtype=float))
    assert crossing_count(by_hops, edges) == crossings(by_hops, edges)
    assert crossings(places, edges) < crossings(by_hops, edges) / 5
    assert np.median(gaps(places)) > 0.25
    free._layout.cache_clear()
    assert (free_layout(count, edges[::-1, ::-1]) == places).all()


def test_a_few_placed_nodes_stay_and_the_rest_are_laid_out_between_them():
    instance = augviz.Instance.from_networkx(nx.grid_2d_graph(10, 10))
    positions = np.full((100, 2), np.nan)
    positions[[0, 9, 90]] = [0, 0], [0, 9], [9, 0]
    places = network_layout(replace(instance, positions=positions))
    true = np.array([complex(x, -y) for x, y in instance.nodes])
    assert (places[[0, 9, 90]] == true[[0, 9, 90]]).all()
    assert abs(places - true).max() < 1


@pytest.mark.parametrize("shape", [graphs.random_tree, graphs.random_cactus])
@pytest.mark.slow
def test_structures_have_no_crossings_and_their_circuits_are_round(shape):
    for rng in graphs.seeded(12):
        count = rng.choice([rng.randint(2, 40), 200])
        structure = cut_structure(count, graphs.edge_array(shape(rng, count)))
        places, centres, _ = structure_layout(structure, scattered(rng, count))
        rings = structure.circuits
        edges = [
            pair for ring in rings for pair in itertools.pairwise([*ring, ring[0]])
        ]
        assert crossings(places, np.array(edges)) == 0
        assert min(abs(a - b) for a, b in itertools.combinations(places, 2)) > 0.3
        discs = []
        for ring, centre in zip(rings, centres, strict=True):
            if len(ring) > 2:
                radii = np.sort(abs(places[ring] - centre))
                # One node may stand outside, to make room for other circuits.
                assert np.allclose(radii[:-1], radii[0])
                discs.append((centre, radii[0]))
        for (a, r), (b, s) in itertools.combinations(discs, 2):
            assert abs(a - b) > 0.98 * (r + s)


def flower(rng, count):
    """A cactus with many petals on few nodes."""
    edges, made = [], 1
    while made < count:
        size = min(rng.choice([1, 1, 1, 2, 4]), count - made)
        top = rng.randrange(min(made, rng.choice([1, 2, made])))
        edges += itertools.pairwise([top, *range(made, made + size), top])
        made += size
    return edges


def overlapping_petals(picture):
    places, petals = places_of(picture.scene), []
    for ring in picture.rings:
        edges = (picture.scene["edges"][edge] for edge in ring)
        curves = (curve(places[one], places[other], bend) for one, other, bend in edges)
        rim = [point_at(each, np.arange(24) / 24) for each in curves]
        petals.append(shapely.Polygon(as_points(np.concatenate(rim))))
    assert shapely.is_valid(petals).all()
    # A scene's places are rounded to a hundredth.
    inner = shapely.buffer(petals, -0.02)
    one, other = shapely.STRtree(inner).query(inner, "intersects")
    return int((one < other).sum())


@pytest.mark.parametrize("shape", [flower, graphs.random_cactus])
@pytest.mark.slow
def test_the_petals_of_a_cactus_never_overlap(shape):
    for rng in graphs.seeded(16):
        count = rng.choice([rng.randint(3, 15), rng.randint(15, 40), 250])
        assert not overlapping_petals(random_picture(rng, count, shape(rng, count)))


@pytest.mark.parametrize("leg", [4, 60])
def test_a_chain_is_straight_and_a_link_along_it_arcs_clear(leg):
    legs = [[0, *range(1 + leg * at, 1 + leg * (at + 1))] for at in range(3)]
    edges = [pair for nodes in legs for pair in itertools.pairwise(nodes)]
    picture = random_picture(random.Random(leg), 3 * leg + 1, edges)
    places = places_of(picture.scene)
    for nodes in legs:
        chain = picture.structure.node_of[nodes]
        along = (places[chain] - places[chain[0]]) / np.diff(places[chain[[0, -1]]])
        assert abs(along.imag).max() < 1e-3
        assert (np.diff(along.real) > 0).all()
        [bend] = link_bends(picture.scene["box"], places, [(chain[0], chain[-1])])
        middle = point_at(curve(*places[chain[[0, -1]]], bend), 0.5)
        assert abs(places - middle).min() > 35


def test_a_class_is_outlined_along_its_own_edges_and_not_round_a_stranger():
    scene = network_scene(augviz.Instance.from_networkx(nx.wheel_graph(7)))
    [hull] = hulls(scene, np.array([0, 1, 1, 1, 1, 1, 1]))
    rim = [list(edge[:2]) for edge in scene["edges"] if edge[0]]
    assert hull == {"lines": rim, "triangles": []}


def test_a_flat_triangle_is_opened():
    flat, edges = (
        np.array([0, 1 + 0.01j, 2]),
        graphs.edge_array([(0, 1), (1, 2), (0, 2)]),
    )
    assert shapely.Polygon(as_points(untangled(flat, edges))).area > 0.1


def test_a_long_link_across_a_crowd_stays_in_the_pane():
    places = 1000 * scattered(random.Random(1), 300)
    places[:2] = 100j, 1000 + 100j
    [bend] = link_bends([0, 0, 1000, 1000], places, [(0, 1)])
    assert point_at(curve(*places[:2], bend), 0.5).imag > -60
