"""A stretched network keeps its connectivity, its corners and its kernel."""

import itertools
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from augviz import paper
from augviz.formats import from_document, sample, to_json
from augviz.formats.document import parse_json
from augviz.model import Clock, InputError
from augviz.paper.corners import corner_nodes
from augviz.pipeline import Question, run
from augviz.pipeline.long_chains import has_only_rings, stretched
from augviz.story import build_story
from augviz.story.stretch import (
    kept_instance,
    stretch_frame,
    with_saved_stretch,
    with_stretch,
)
from tests.support import graphs, instances


def random_question(rng):
    """Return any by-one question, also with pins and bans."""
    given = rng.choice([instances.by_one, instances.by_one, instances.cut_nodes])(rng)
    if rng.random() < 0.15:
        count = rng.randint(3, 6)
        clique = list(itertools.combinations(range(count), 2))
        offer = instances.random_candidates(rng, count)
        given = instances.instance_of(count, clique, offer)
    if rng.random() < 0.3:
        given = replace(given, pinned=(0,), banned=(2,))
    question = Question.of(given)
    return question if question.is_by_one and not question.is_met else None


def questions(count):
    found = ((rng, random_question(rng)) for rng in graphs.seeded(count))
    return ((rng, question) for rng, question in found if question)


def weakest_by_brute_force(instance):
    """Return the connectivity, the number of weakest cuts, and that of the leaves."""
    count, edges = len(instance.nodes), instance.edges.tolist()
    if instance.connectivity == "node":
        graph = nx.Graph(edges)
        hubs = set(nx.articulation_points(graph))
        ends = [len(block & hubs) == 1 for block in nx.biconnected_components(graph)]
        return nx.node_connectivity(graph), len(hubs), sum(ends)
    sizes = {
        frozenset(side): graphs.across(side, edges) for side in graphs.sides(count)
    }
    least = min(sizes.values())
    cuts = [side for side, size in sizes.items() if size == least]
    sides = cuts + [frozenset(range(count)) - side for side in cuts]
    leaves = [side for side in sides if not any(other < side for other in sides)]
    return least, len(cuts), len(leaves)


def test_each_new_node_adds_one_weakest_cut_and_no_leaf_at_any_connectivity():
    seen = Counter()
    for rng, question in questions(80):
        old, more = question.residual, rng.randint(1, 3)
        longer = stretched(question, len(old.nodes) + more).instance
        paths, cuts, leaves = weakest_by_brute_force(old)
        assert weakest_by_brute_force(longer) == (paths, cuts + more, leaves)
        seen[paths] += 1
    assert all(seen[paths] for paths in range(1, 6))


def kernel_of(question, budget):
    kernel = paper.kernelize(question.structure, question.residual.links, budget)
    degrees = sorted(kernel.structure.degree.tolist())
    # Without a budget a link's weight is only the round in which it was found.
    weights = kernel.links.weights * (budget is not None)
    return degrees, sorted(zip(kernel.links.costs, weights, strict=True))


def test_the_kernel_stays_and_the_new_nodes_have_candidates():
    for rng, question in questions(60):
        count, factor = len(question.instance.nodes), rng.choice([2, 5, 20])
        longer = stretched(question, count * factor).instance
        afresh, left = Question.of(longer), question.residual
        assert afresh.is_by_one
        bare = set(range(count, count * factor)) - set(longer.links.ends.ravel())
        assert not bare or (factor == 2 and question.structure.is_empty.any())
        budget = left.links.binding(left.p)
        before, after = kernel_of(question, budget), kernel_of(afresh, budget)
        if has_only_rings(question.structure):
            assert sorted([*before[0], 2]) == after[0]
        else:
            assert before == after


@pytest.mark.slow
def test_the_kept_instance_costs_the_same_and_can_be_saved():
    for _, question in questions(20):
        done = run(question.instance)
        kept = kept_instance(done, 3 * len(done.given.nodes))
        again = run(from_document(parse_json(to_json(kept))))
        assert again.result.status == done.result.status
        if done.result.cost is not None:
            pinned = sum(map(done.given.links.cost, done.given.pinned))
            assert again.result.cost + pinned == done.result.cost


@pytest.mark.parametrize("name", ["k4", "cut-nodes", "too-many-leaves"])
def test_a_saved_story_holds_its_stops_and_each_tells_the_same_kernel(name):
    done = run(sample(name), watch=True)
    stretch = with_saved_stretch(build_story(done), done)["stretch"]
    assert [frame["size"] for frame in stretch["frames"]] == stretch["sizes"][1:] != []
    corners = len(corner_nodes(done.question.structure))
    for frame in stretch["frames"]:
        assert f"kernel still has {corners} nodes" in frame["text"]
        assert len(frame["places"]) == 2 * (frame["size"] - len(done.given.nodes))


def test_the_slider_ends_at_a_thousand_times_or_says_why_and_needs_a_kernel(
    monkeypatch,
):
    done = run(sample("k4"), watch=True)
    story = build_story(done)
    stretch = with_stretch(story, done)["stretch"]
    assert (stretch["sizes"][-1], stretch["limit"]) == (4_000, "")
    monkeypatch.setattr("augviz.story.stretch.DRAWN_EDGES", 300)
    stretch = with_stretch(story, done)["stretch"]
    assert len(kept_instance(done, stretch["sizes"][-1]).edges) == 300
    assert "ends at 102 nodes" in stretch["limit"]
    with pytest.raises(InputError, match="Time ran out"):
        stretch_frame(done, story["scenes"]["network"], 40, Clock(0))
    other = run(sample("terminals"), watch=True)
    assert "stretch" not in with_stretch(build_story(other), other)
