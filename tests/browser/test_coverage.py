"""The editor's preview of a link, beside a count over all sets of nodes."""

import random
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np

import augviz
from augviz.app.document import Snapshot
from augviz.app.editor.sheet import to_sheet
from augviz.app.live_structure import live_structure


def structure_of(instance):
    return live_structure(Snapshot(instance, to_sheet(instance)))


def instance_of(edges, **options):
    """The nodes stand in a row, so that no layout has to be found."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(
        (node, {"pos": (node, node**2)}) for node in np.unique(edges).tolist()
    )
    graph.add_edges_from(edges)
    return augviz.Instance.from_networkx(graph, **options)


def networks():
    """Trees and cacti, thickened, and with nodes blown up so that some are empty."""
    chance = random.Random(1)
    yield list(nx.complete_graph(4).edges)
    yield list(nx.complete_graph(5).edges)
    for seed in range(24):
        kind = ("tree", "cactus", "geometric")[seed % 3]
        edges = augviz.generate(kind, 4 + seed % 5, seed).edges.tolist()
        yield edges * chance.choice([1, 1, 2, 3])
        count, degree = chance.choice([(6, 3), (8, 3), (6, 4), (7, 4)])
        stubs = chance.sample(list(range(count)) * degree, count * degree)
        edges = [
            ends
            for ends in zip(stubs[::2], stubs[1::2], strict=True)
            if ends[0] != ends[1]
        ]
        graph = nx.Graph(edges)
        if len(graph) == count and nx.is_connected(graph):
            yield edges


def slow_cuts(count, edges):
    """Return both sides of every minimum cut."""
    sides = [
        frozenset(side)
        for size in range(1, count)
        for side in combinations(range(count), size)
    ]
    sizes = [sum((u in side) != (v in side) for u, v in edges) for side in sides]
    least = min(sizes)
    return [side for side, size in zip(sides, sizes, strict=True) if size == least]


def slow_coverage(sides, edges, u, v):
    """A leaf is a side that holds no other."""
    left = [side for side in sides if (u in side) == (v in side)]
    covered = set(sides) - set(left)
    leaves = sum(not any(other < side for other in left) for side in left)
    lit = [any((a in side) != (b in side) for side in covered) for a, b in edges]
    return len(covered) // 2, leaves, lit


def slow_blocks(edges):
    graph = nx.Graph(edges)
    hubs = set(nx.articulation_points(graph))
    blocks = nx.biconnected_components(graph)
    return len(hubs), sum(len(block & hubs) == 1 for block in blocks)


def test_the_counts_of_cuts_and_leaves_are_exact(in_browser):
    calls, expected, met = [], [], set()
    for edges in networks():
        count = int(np.max(edges)) + 1
        cuts = structure_of(instance_of(edges))
        sides = slow_cuts(count, edges)
        assert cuts["cutCount"] == len(sides) // 2
        met.add((cuts["kind"], bool(cuts["marks"]["hollow"])))
        blocks = structure_of(instance_of(edges, connectivity="node"))
        hubs = slow_blocks(edges)[0]
        assert blocks.get("cutCount", 0) == hubs
        for u, v in combinations(range(count), 2):
            calls.append([cuts, u, v])
            expected.append((edges, slow_coverage(sides, edges, u, v)))
            if hubs:
                left, leaves = slow_blocks([*edges, (u, v)])
                calls.append([blocks, v, u])
                expected.append(([], (hubs - left, leaves, [])))
    assert len(met) == 4  # trees and cacti, with empty nodes and without
    found = in_browser("../editor/coverage.js", "coverageOf", calls)
    for (edges, slow), fast in zip(expected, found, strict=True):
        lit = [fast["parts"][a] != fast["parts"][b] for a, b in edges]
        assert (fast["covered"], fast["leaves"], lit) == slow


def test_the_words_hold_for_pieces_blocks_pins_and_terminals(in_browser):
    star = [(0, 1), (0, 2), (0, 3), (3, 4)]
    offered = instance_of(star, candidates=[(1, 2, 1)])
    apart = instance_of([(0, 1), (2, 3), (4, 5)])
    cases = [
        (offered, 1, 4, "1–4 covers 3 of the 4 cuts; 2 leaves remain."),
        (
            replace(offered, pinned=(0,)),
            1,
            2,
            "1–2 covers none of the 2 cuts; 2 leaves remain. No weakest cut parts its"
            " ends.",
        ),
        (
            offered.with_options(connectivity="node"),
            1,
            4,
            "1–4 mends 1 of the 2 cut nodes; 2 leaves remain. At 1 other cut node it"
            " joins only two of the sides.",
        ),
        (apart, 1, 2, "1–2 joins two pieces; 2 pieces remain."),
        (apart, 0, 1, "0–1 stays inside one piece; 3 pieces remain."),
    ]
    calls = [[structure_of(given), to_sheet(given), [u, v]] for given, u, v, _ in cases]
    readings = in_browser("../editor/readings.js", "readLink", calls)
    assert [reading["text"] for reading in readings] == [case[-1] for case in cases]

    ring = instance_of([(0, 1), (1, 2), (2, 0)], connectivity="node")
    said = {
        "only those that part terminals": offered.with_options(terminals=[1, 2]),
        "in 3 pieces": apart,
        "no one lost node splits it": ring,
    }
    calls = [[structure_of(given)] for given in said.values()]
    texts = in_browser("../editor/structure_words.js", "overview", calls)
    assert all(part in text for part, text in zip(said, texts, strict=True))
