"""What the steps claim about paths, cuts and sliding links is true, by brute force."""

import itertools
from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pytest

from augviz.formats import SAMPLES, sample
from augviz.graph.menger import disjoint_paths
from augviz.paper.cactus import cut_structure
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.layout import structure_layout
from augviz.story.look import BRANCHES, PARTS, PATHS
from augviz.story.pseudocode import LINES, ROUTINES
from tests.support import graphs, instances, mixes


def marked_by_one(rng):
    return replace(instances.by_one(rng), pinned=(0,), banned=(1,))


def long_chains(rng):
    count = rng.randint(5, 7)
    edges = [(node - 1, node) for node in range(1, count - 1)] + [
        (rng.randrange(count - 1), count - 1)
    ]
    by_node = rng.random() < 0.5
    edges *= 1 if by_node else rng.randint(1, 3)
    candidates = instances.random_candidates(rng, count)
    return instances.instance_of(
        count, edges, candidates, connectivity="node" if by_node else "edge"
    )


@cache
def stories():
    kinds = [
        mixes.mixed,
        instances.by_one,
        long_chains,
        marked_by_one,
        instances.cut_nodes,
        instances.any_target,
    ]
    given = [rng.choice(kinds)(rng) for rng in graphs.seeded(240)]
    given += [sample("hidden-ring"), sample("cactus")]
    for count in (4, 5, 6):  # their structures have an empty node
        edges = list(itertools.combinations(range(count), 2))
        given.append(
            instances.instance_of(count, edges, [(*edge, 1) for edge in edges])
        )
    runs = [run(instance, watch=True) for instance in given]
    return [(done, build_story(done)) for done in runs]


def steps_at(*lines):
    """Yield each step at one of these lines of pseudocode, with its run, its story and
    the network's edges.
    """
    found = [
        (done, story, step)
        for done, story in stories()
        for step in story["steps"]
        if step["line"] in lines
    ]
    assert len(found) >= 15
    for done, story, step in found:
        yield done, story, step, done.question.residual.edges.tolist()


def held(story, view, look):
    """Return the network's nodes that a view marks."""
    scene, marked = story["scenes"][view["scene"]], view.get("nodes", {}).get(look, [])
    return frozenset(
        node
        for node, at in enumerate(scene.get("home", range(len(scene["nodes"]))))
        if at in marked
    )


def nodes_of_path(edges, rows, ends):
    path = nx.MultiGraph([edges[row] for row in rows])
    assert nx.is_tree(path) and {
        node for node, degree in path.degree if degree == 1
    } == set(ends)
    return set(path)


def test_as_many_disjoint_paths_are_found_as_the_least_cut_has_edges():
    for rng in graphs.seeded(200):
        count, edges = graphs.random_multigraph(rng)
        ends, most = rng.sample(range(count), 2), rng.randint(1, 6)
        found = disjoint_paths(count, graphs.edge_array(edges), *ends, most=most)
        paths = [path.edges for path in found.paths]
        assert len(paths) == min(most, graphs.paths_between(count, edges, *ends))
        assert len(set().union(*paths)) == sum(map(len, paths))
        assert all(nodes_of_path(edges, path, ends) for path in paths)


@pytest.mark.slow
def test_a_class_or_block_is_shown_with_its_separate_paths():
    for done, _, step, edges in steps_at("classes", "blocks"):
        view = step["panes"][0]
        paths = [view["edges"][look] for look in PATHS if look in view.get("edges", {})]
        if "nothing to merge" in step["text"]:
            continue
        assert len(paths) == min(done.target, len(PATHS)) and len(
            set().union(*paths)
        ) == sum(map(len, paths))
        visited = [nodes_of_path(edges, path, view["nodes"]["focus"]) for path in paths]
        if step["line"] == "blocks":
            assert visited[0] & visited[1] == set(view["nodes"]["focus"])


@pytest.mark.slow
def test_two_weakest_cuts_cross_if_any_do_and_otherwise_nest():
    for done, story, step, edges in steps_at("nest", "cross"):
        if not step["text"].startswith("Two weakest cuts"):
            continue
        count = len(done.given.nodes)
        size, sides = graphs.minimum_sides(count, edges)
        first, second = (held(story, view, "side") for view in step["panes"])
        assert graphs.across(first, edges) == graphs.across(second, edges) == size
        assert [len(*view["edges"].values()) for view in step["panes"]] == [size, size]
        any_cross = any(
            one & other and one - other and other - one
            for one, other in itertools.combinations(sides, 2)
        )
        assert any_cross == (step["line"] == "cross")
        if any_cross:
            assert (
                first & second
                and first - second
                and second - first
                and len(first | second) < count
            )
        elif "a separate part" in step["text"]:
            assert not first & second and len(first | second) < count
        else:
            assert second < first
        assert ("an odd number" in step["text"]) == (size % 2 == 1)


@pytest.mark.slow
def test_the_table_of_the_four_parts_counts_the_networks_edges():
    for done, story, step, edges in steps_at("cross"):
        table, square = step["panes"]
        if "rows" in table:
            half = (done.target - 1) // 2
            parts = [held(story, square, look) for look in list(PARTS)[:4]]
            for one, other in itertools.permutations(range(4), 2):
                between = sum(
                    bool(parts[one] & set(edge) and parts[other] & set(edge))
                    for edge in edges
                )
                assert (
                    int(table["rows"][1 + one][1 + other])
                    == between
                    == half * ((one - other) % 2)
                )


@pytest.mark.slow
def test_the_parts_round_an_empty_node_are_weakest_cuts_that_hold_every_node():
    shown = 0
    for done, story, step, edges in steps_at("structure"):
        if "an empty node" in step["text"] and "focus" not in step["panes"][1]["nodes"]:
            parts = [
                part
                for look in BRANCHES
                if (part := held(story, step["panes"][0], look))
            ]
            assert f"these {len(parts)} parts" in step["text"]
            assert sorted(itertools.chain(*parts)) == list(range(len(done.given.nodes)))
            assert {graphs.across(part, edges) for part in parts} == {done.target - 1}
            shown += 1
    assert shown >= 5


@pytest.mark.slow
def test_a_link_covers_the_cuts_that_take_an_edge_of_each_way_round():
    for done, _, step, edges in steps_at("covers"):
        network = step["panes"][0]
        (link,) = network["links"]
        size, sides = graphs.minimum_sides(len(done.given.nodes), edges)
        covered = {side for side in sides if (link["u"] in side) != (link["v"] in side)}
        assert f"covers {len(covered)} cut" in step["text"]
        ways = [
            set(network.get("edges", {}).get(look, ()))
            for look in (["lit"] if size == 1 else ["one way", "other way"])
        ]
        for side in sides if size <= 2 else ():
            cut = {row for row, edge in enumerate(edges) if graphs.across(side, [edge])}
            assert all(cut & way for way in ways) == (side in covered)


@pytest.mark.slow
def test_a_slide_loses_no_cut_and_uses_links_on_offer():
    seen = set()
    for done, story, step, _ in steps_at("slide"):
        structure = done.question.structure
        before, after = (view["links"] for view in step["panes"])
        sides = [structure.side(cut) for cut in structure.cuts()]
        covered = [
            {
                side
                for side in sides
                for link in links
                if (link["u"] in side) != (link["v"] in side)
            }
            for links in (before, after)
        ]
        assert covered[0] == covered[1]
        assert {link["row"] for link in before} <= set(done.question.offered.tolist())
        (start,), (stop,) = (view["nodes"]["focus"] for view in step["panes"])
        chain = step["panes"][0]["nodes"]["chain"]
        assert start in chain and (stop in chain) == ("That repeats" in step["text"])
        assert {after[0]["u"], after[0]["v"]} == {before[0]["u"], before[0]["v"]} - {
            start
        } | {stop}
        seen.add((story["scenes"]["structure"]["cuts"], len(after)))
    assert seen == set(itertools.product(["tree", "cactus", "hubs"], [1, 2]))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_s_story_is_short_and_plain_and_its_routines_are_whole(name):
    story = build_story(run(sample(name), watch=True))
    assert len(story["steps"]) < 150
    for step in story["steps"]:
        assert len(step["text"]) < 260
        assert "already short" not in step["text"]
        assert (
            sum(
                link["kind"] == "kernel"
                for view in step["panes"]
                for link in view.get("links", [])
            )
            <= 5
        )
    for stage in story["stages"]:
        shown = {key for key, where, _ in story["code"] if where == stage}
        assert all(
            routine <= shown <= set(LINES) for routine in ROUTINES if routine & shown
        )
    if name == "tour":
        assert (
            sum(
                step["stage"] not in ("Solve", "Proof") and step["line"] != "verify"
                for step in story["steps"]
            )
            <= 23
        )


@pytest.mark.parametrize("name", ["tour", "cactus"])
def test_a_structure_keeps_the_networks_geography(name):
    scenes = build_story(run(sample(name), watch=True))["scenes"]
    for axis in "xy":
        before, after = (
            [node[axis] for node in scenes[scene]["nodes"]]
            for scene in ("merged", "structure")
        )
        assert np.corrcoef(before, after)[0, 1] > 0.9


def test_nodes_at_one_spot_are_still_drawn_apart():
    places, *_ = structure_layout(
        cut_structure(4, graphs.edge_array([(0, 1), (1, 2), (1, 3)])),
        np.zeros(4, complex),
    )
    assert (
        min(abs(one - other) for one, other in itertools.combinations(places, 2)) > 0.3
    )


def test_the_search_tells_of_the_answer_that_beats_the_first_one():
    texts = [
        step["text"]
        for step in build_story(run(sample("hidden-ring"), watch=True))["steps"]
    ]
    assert any("every cut for 17, the best answer so far" in text for text in texts)
    assert any(
        "Its best answer costs 17, which beats the first answer's 18." in text
        for text in texts
    )
