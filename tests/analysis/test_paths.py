"""Disjoint paths against brute force, and the three ways to ask for them."""

import itertools
import re
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.export.report import to_report
from augviz.graph.menger import disjoint_paths, path_counts
from augviz.model import Clock
from augviz.pipeline import run
from augviz.pipeline.upgrade import Upgrade
from tests.support import graphs
from tests.support.command import call, lines
from tests.support.mixes import mixed, reached

GEANT = "topohub:topozoo/Geant2012"


def best_set(count, edges, lengths, source, sink, by_node):
    """Return the size and least length of a largest set, from all simple paths."""
    graph = nx.empty_graph(count, nx.MultiGraph)
    graph.add_edges_from((*ends, row, {}) for row, ends in enumerate(edges))
    sets = {frozenset(): (0, 0)}
    for path in nx.all_simple_edge_paths(graph, source, sink):
        used = {row for *_, row in path}
        length = sum(lengths[row] for row in used)
        if by_node:
            used |= {f"node {node}" for node, *_ in path[1:]}
        for taken, (size, saved) in list(sets.items()):
            if used.isdisjoint(taken):
                grown, score = taken | used, (size + 1, saved - length)
                sets[grown] = max(score, sets.get(grown, score))
    size, saved = max(sets.values())
    return size, -saved


@pytest.mark.slow
@pytest.mark.parametrize("by_node", [False, True])
def test_the_set_is_largest_then_shortest_and_its_cut_parts_the_ends(by_node):
    for rng in graphs.seeded(250):
        count, edges = graphs.random_multigraph(rng, 7)
        edges, ends = edges[:13], rng.sample(range(count), 2)
        lengths = [rng.choice([1, 1, 2, 5, 20]) for _ in edges]
        found = disjoint_paths(
            count,
            graphs.edge_array(edges),
            *ends,
            lengths=np.array(lengths, dtype=int),
            by_node=by_node,
        )
        total = sum(lengths[row] for path in found.paths for row in path.edges)
        assert (len(found.paths), total) == best_set(
            count, edges, lengths, *ends, by_node
        )
        counts = path_counts(
            count, graphs.edge_array(edges), [ends[0]] * 2, ends[1], by_node
        )
        assert counts.tolist() == [len(found.paths)] * 2
        uses = Counter(row for path in found.paths for row in path.edges)
        for path in found.paths:
            assert [path.nodes[0], path.nodes[-1]] == ends
            steps = list(map(set, itertools.pairwise(path.nodes)))
            assert steps == [set(edges[row]) for row in path.edges]
            uses.update(f"node {node}" for node in path.nodes[1:-1] if by_node)
        assert max(uses.values(), default=1) == 1
        assert len(found.cut_edges + found.cut_nodes) == len(found.paths)
        left = [edge for row, edge in enumerate(edges) if row not in found.cut_edges]
        assert ends[1] not in reached(left, ends[0], found.cut_nodes)
        assert set(ends).isdisjoint(found.cut_nodes)


def test_the_shortest_path_gives_way_where_it_would_block_a_second():
    graph = nx.Graph(["sa", "ab", "bt", "ax", "xy", "yt", "sv", "vw", "wb"])
    found = augviz.paths(augviz.Instance.from_networkx(graph, []), "s", "t")
    assert sorted(map("".join, found.before)) == ["saxyt", "svwbt"]


@pytest.mark.slow
def test_with_any_options_the_showcase_gains_most_and_the_target_shows():
    gains = 0
    for rng in graphs.seeded(90):
        done = run(mixed(rng))
        upgrade, given = Upgrade(done.given, done.chosen), done.given
        site, hub, gains_most = upgrade.showcase()
        sites = given.terminal_numbers
        if sites is None or len(sites) < 2:
            sites = range(len(given.nodes))
        counts = {
            other: [len(found.paths) for found in upgrade.paths(other, hub)]
            for other in {*sites, site} - {hub}
        }
        gain = {other: after - before for other, (before, after) in counts.items()}
        assert bool(gain[site]) == bool(done.chosen)
        if gains_most:
            assert gain[site] == max(gain.values())
            gains += 1
        if gains_most and given.terminals is None and not done.result.weak:
            assert counts[site][1] >= min(done.target, len(given.nodes) - 1)
    assert gains > 10


def test_copies_and_pins_are_new_links_and_each_can_fail():
    pair = augviz.Instance.from_networkx(
        nx.path_graph("AB"), [("A", "B")], k=3, parallel="copies"
    )
    pinned = replace(pair, pinned=(0,))
    found = augviz.paths(pinned, "a", "b")
    assert (len(found.before), len(found.after)) == (1, 3)
    found = augviz.paths(pinned, "A", "B", fail=[("A", "B"), "b-a"])
    assert (found.before, found.after) == ([], [["A", "B"]])
    assert augviz.paths(pinned, "A", "B", fail="B").after == []
    with pytest.raises(augviz.InputError, match="no further edge or new link “A–B”"):
        augviz.paths(pinned, "A", "B", fail=["A-B"] * 4)


def test_the_command_goes_by_distance_and_has_the_usual_statuses():
    assert call("paths", GEANT, "mt", "de").stdout.splitlines()[1:] == [
        "Today: 1 path. Losing IT–MT parts them.",
        "  MT – IT – CH – DE (1,726 km)",
        "With the new links (=): 2 paths. Losing IT–MT and MT–ME at once parts them.",
        "  MT – IT – CH – DE (1,726 km)",
        "  MT = ME – HR – SL – AT – DE (2,287 km)",
    ]
    short = call("paths", "sample:triangle", "A", "E", "-p", 0, "--node", "--json")
    (data,) = lines(short)
    assert short.exit_code == 1 and data["before"] == data["after"] == [list("ABCDE")]
    assert data["cut_before"] == {"edges": [], "nodes": ["B"]}
    for names, cause in (("Aa", "two different nodes"), ("AZ", "no node “Z”")):
        refused = call("paths", "sample:triangle", *names)
        assert refused.exit_code == 2 and cause in refused.stderr


def test_the_report_shows_how_the_site_that_gains_most_gets_through():
    graph = nx.Graph(["ab", "bc", "ca", ("a", "<i>")])
    done = run(augviz.Instance.from_networkx(graph, [("<i>", "b")]))
    (section,) = re.findall(
        '(?s)<section class="paths".*?</section', to_report(done, Clock())
    )
    assert "How &lt;i&gt; gets through" in section and "<i>" not in section
    assert "&lt;i&gt; = b – a (2 hops)" in section and "No site gains more" in section
