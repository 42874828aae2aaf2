"""The first and last stages speak of this network, and fit the narration's box."""

from dataclasses import replace

import networkx as nx
import pytest

import augviz
from augviz.pipeline import run
from augviz.story import build_story

FRAMING_LINES = {"read", "weakest", "classes", "merge", "nest", "structure", "cuts"}
FRAMING_LINES |= {"covers", "count leaves", "corners", "verify"}
TWO_LINES = 240  # characters, on a screen that is 1,366 pixels wide


def steps_of(instance):
    steps = build_story(run(instance, watch=True))["steps"]
    return [step for step in steps if step["line"] in FRAMING_LINES]


def test_a_network_in_pieces_says_so_first():
    first = steps_of(augviz.load("sample:islands"))[0]["text"]
    assert first.startswith("This network is in 3 pieces")


def test_a_pinned_link_is_named_at_the_start_and_at_the_end():
    steps = steps_of(replace(augviz.load("sample:tour"), pinned=(1,)))
    assert steps[1]["text"].startswith("Kiln–Quay is pinned")
    assert "the pinned Kiln–Quay" in steps[-1]["text"]


def test_the_first_step_says_what_links_cost():
    tied = augviz.Instance.from_networkx(nx.path_graph(5))
    assert steps_of(tied)[0]["text"].endswith("All links cost the same.")
    priced = replace(augviz.load("sample:tour"), cost_unit="km")
    assert steps_of(priced)[0]["text"].endswith("Costs are in km.")


@pytest.mark.slow
def test_on_a_large_network_a_step_is_about_a_few_nodes_and_stays_short():
    graph = nx.random_labeled_tree(200, seed=1)
    graph.add_edge(*list(nx.all_neighbors(graph, max(graph, key=graph.degree)))[:2])
    graph = nx.relabel_nodes(graph, lambda node: f"Substation no. {node}")
    steps = {
        step["line"]: step for step in steps_of(augviz.Instance.from_networkx(graph))
    }
    assert max(len(step["text"]) for step in steps.values()) <= TWO_LINES
    for line in ("classes", "merge", "count leaves", "corners"):
        assert all(
            0 < len(pane["nodes"]["focus"]) <= 12 for pane in steps[line]["panes"]
        )
    assert len(steps["cuts"]["panes"][1]["nodes"]["side"]) <= 12
    assert [len(pane["links"]) for pane in steps["covers"]["panes"]] == [1, 1]


def test_where_costs_tie_the_result_compares_two_lengths():
    graph = nx.random_labeled_tree(40, seed=1)
    done = run(augviz.Instance.from_networkx(graph), watch=True)
    (step,) = (
        s for s in build_story(done)["steps"] if s["text"].startswith("Both pic")
    )
    ends = done.given.links.ends.tolist()
    short, long = (
        sum(nx.shortest_path_length(graph, *ends[row]) for row in rows)
        for rows in (done.chosen, done.trace.cover.chosen)
    )
    assert f"spans {long} hops in all. Ours spans {short} hops" in step["text"]
