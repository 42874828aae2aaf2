"""A step's picture shows what its sentence says."""

from dataclasses import replace

import numpy as np
import pytest

from augviz.pipeline import run
from augviz.story import build_story, scenes
from augviz.story.builder import view
from augviz.story.scenes import places_of
from tests.support import graphs, instances
from tests.support.players import large_story, story_of, story_of_views


def steps_at(story, *lines):
    return [step for step in story["steps"] if step["line"] in lines]


@pytest.mark.slow
def test_solve_draws_just_the_answers_links_also_without_a_run_by_length():
    traded = 0
    for rng in graphs.seeded(18):
        edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, 10)
        if rng.random() < 0.2:
            edges = graphs.random_tree(rng, 10)[3:]
        offer = rng.choice([None, None, instances.random_candidates(rng, 10, 30)])
        done = run(instances.instance_of(10, edges, offer), watch=True)
        traded += sorted(done.trace.cover.chosen) != sorted(done.chosen)
        for told in (done, replace(done, by_length=None)):
            steps = steps_at(build_story(told), "cover", "pair", "join")
            arcs = [arc for step in steps for arc in step["panes"][0].get("links", [])]
            assert {arc["row"] for arc in arcs} == set(done.chosen)
    assert traded > 3


def test_tied_costs_open_with_one_whole_pane_and_are_compared_by_length():
    edges = [(0, 1), (1, 2), (2, 3), (1, 4), (2, 5), (5, 6), (0, 7), (3, 8), (3, 9)]
    story = build_story(run(instances.instance_of(10, edges, None), watch=True))
    first = story["steps"][0]
    assert "the fewest" in first["text"]
    assert [pane["whole"] for pane in first["panes"]] == [True]
    (step,) = steps_at(story, "shorten")
    for pane in step["panes"]:
        hops = sum(int(arc["label"]) for arc in pane["links"])
        assert f"spans {hops} hops" in step["text"]


def test_two_panes_of_one_scene_share_a_window():
    panes = [view("network", nodes={"focus": some}) for some in ([51], [52, 55])]
    left, right = story_of_views(large_story(), panes)["steps"][0]["panes"]
    assert left["window"] == right["window"]


def test_a_class_is_marked_where_the_network_is_too_large_for_outlines(monkeypatch):
    monkeypatch.setattr(scenes, "HULL_NODES", 3)
    edges = [(3, 4), (0, 1), (1, 2), (0, 2), (2, 3)]
    story = build_story(run(instances.instance_of(5, edges, None)))
    (marked,) = steps_at(story, "classes")[0]["panes"][1]["edges"].values()
    lines = story["scenes"]["network"]["edges"]
    assert {lines[edge][:2] for edge in marked} == set(edges[1:4])


def test_the_named_leaf_is_ringed_and_a_search_of_one_node_is_not_drawn():
    story = story_of("triangle")
    (step,) = steps_at(story, "count leaves")
    for pane in step["panes"]:
        (node,) = pane["nodes"]["focus"]
        assert step["text"].startswith(
            story["scenes"][pane["scene"]]["nodes"][node]["label"]
        )
    assert steps_at(story, "prune") and "search" not in story["scenes"]


def test_contracted_pieces_are_spread_over_their_pane():
    edges = [(node, node + 1) for node in range(30)]
    offer = [(0, node, node) for node in range(31, 42)]
    story = build_story(run(instances.instance_of(42, edges, offer)))
    places = places_of(story["scenes"]["merged"])
    gaps = abs(places[:, None] - places)[np.triu_indices(len(places), 1)]
    assert gaps.min() > gaps.max() / 6
