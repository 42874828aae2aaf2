"""Every route that raises connectivity by one tells all the paper's stages."""

import math
import re
from itertools import pairwise

import pytest

from augviz.analysis.follow.follower import Follower
from augviz.analysis.follow.outline import outlined
from augviz.paper.contraction import contract_links
from augviz.paper.figure_1 import covered_cuts, metric_completion
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story import wave as waves
from augviz.story.heat import distinct_names
from augviz.story.wave import Wave
from tests.support import graphs, instances

MIDDLE = ["Corners", "Metric costs", "Kernel"]


def steps_at(story, line):
    return [step for step in story["steps"] if step["line"] == line]


def ends(arc):
    return {arc["u"], arc["v"]}


def larger(rng):
    edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, 12)
    return instances.instance_of(12, edges, instances.random_candidates(rng, 12, 24))


@pytest.fixture(scope="module")
def told():
    found = []
    for rng in graphs.seeded(50):
        instance = rng.choice([instances.by_one, instances.cut_nodes, larger])(rng)
        done = run(instance, rng.choice(["auto", "milp", "steiner"]), watch=True)
        if done.question.is_by_one:
            found.append((done, build_story(done)))
    return found


@pytest.mark.slow
def test_every_route_has_every_stage_and_a_quicker_one_says_so(told):
    for done, story in told:
        assert story["stages"][3:6] == MIDDLE and story["stages"][-1] == "Result"
        opening = steps_at(story, "complete")[0]["text"]
        is_quicker = (done.by_length or done).plan.route != "kernel"
        assert ("we compute them now" in opening) == is_quicker
    assert {done.plan.route for done, _ in told} == {"kernel", "direct", "leaves"}


@pytest.mark.slow
def test_a_triangles_links_meet_and_a_shadow_is_seen_before_it_is_used(told):
    shadows = 0
    for _, story in told:
        seen = []
        for step in story["steps"] + story["details"]:
            arcs = step["panes"][-1].get("links", [])
            if step["line"] == "shadow" and "name" not in step:
                seen.append(ends(arcs[-1]))
            if step["line"] != "triangle":
                continue
            *behind, first, second, result = arcs
            assert len(ends(first) & ends(second)) == 1
            assert ends(first) ^ ends(second) == ends(result)
            if "row" not in second:
                shadows += 1
                assert behind if "name" in step else ends(second) in seen
    assert shadows > 20


@pytest.mark.slow
def test_the_kernel_is_within_the_bounds_that_the_story_counts(told):
    formulas = set()
    for _, story in told:
        (step,) = steps_at(story, "size")
        pattern = (
            r"= (\d+) .*here (\d+).* (\d+)p − (\d) corners stay: (\d+) for p = (\d+)"
        )
        most, has, factor, less, bound, p = map(
            int, re.search(pattern, step["text"]).groups()
        )
        corners = sum(map(len, step["panes"][1]["nodes"].values()))
        assert has <= most and corners <= bound == factor * p - less
        formulas.add(factor)
    assert formulas == {4, 8, 10}


@pytest.mark.slow
def test_follow_has_a_line_for_each_stage_after_any_route(told):
    for done, story in told[:40]:
        follower = Follower(done)
        for row in done.chosen:
            lines = follower.account(f"link {row}").lines
            assert {"Metric costs", "Kernel"} <= {line.stage for line in lines}
        for step in steps_at(story, "keep"):
            for arc in step["panes"][1].get("links", []):
                if arc["kind"] == "kernel":
                    lines = follower.account(arc["subject"]).lines
                    cost = f"costs (about )?{re.escape(arc['label'])}"
                    assert any(re.search(cost, line.text) for line in lines), (
                        arc,
                        lines,
                    )


@pytest.mark.slow
def test_the_wave_has_figure_1s_costs_and_each_jump_and_backwash_is_true():
    washes = 0
    for rng in graphs.seeded(40):
        count = rng.randint(3, 7)
        edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
        offer = instances.random_candidates(rng, count)
        question = run(instances.instance_of(count, edges, offer)).question
        structure, budget = question.structure, rng.randint(1, 4)
        links = contract_links(structure, question.instance.links)
        columns = *links.ends.T.tolist(), links.costs.tolist(), links.weights.tolist()
        slow = metric_completion(structure, zip(*columns, strict=True), budget)
        source = rng.randrange(structure.node_count)
        wave = Wave.of(structure, links, budget, source)
        for t in range(1, budget + 1):
            costs = {v: c for (at, u, v), c in slow.items() if (at, u) == (t, source)}
            limits = [-1, *wave.limits, 10**99]
            assert wave.shades(t) == [
                [v for v in sorted(costs) if low < costs[v] <= high]
                for low, high in pairwise(limits)
            ]
            for update, washed in wave.jumps(t - 1, t):
                assert update.node in links.ends[update.link]
                assert costs[update.node] == update.new
                covered = covered_cuts(structure, source, update.node)
                for node in washed:
                    washes += 1
                    assert costs[node] == update.new
                    assert update.new < slow.get((t - 1, source, node), math.inf)
                    assert covered_cuts(structure, source, node) <= covered
    assert washes > 10


@pytest.mark.slow
def test_a_long_wave_is_cut_short_by_work_and_says_so(monkeypatch):
    monkeypatch.setattr(waves, "WORK", 20_000)
    count = 300
    edges = [(node, node + 1) for node in range(count - 1)]
    offer = [(node, node + 2, 1 + node % 3) for node in range(count - 2)]
    story = build_story(run(instances.instance_of(count, edges, offer), "milp"))
    rounds = steps_at(story, "round")
    reached = [
        sum(len(shade["nodes"]) for shade in step["panes"][1]["shades"])
        for step in rounds
    ]
    assert reached == [2, 4, 6, 8, 10, 24]
    assert "The picture stops at round 12" in rounds[-1]["text"]
    assert "covers all 299 of its cuts" in steps_at(story, "fold")[0]["text"]


@pytest.mark.slow
def test_tied_costs_are_told_and_followed_by_length():
    edges = [(0, 1), (1, 2), (2, 3), (1, 4), (2, 5), (5, 6)]
    done = run(instances.instance_of(7, edges, None), watch=True)
    story = build_story(done)
    assert "the 4 leaves settle it at 2" in steps_at(story, "lengths")[0]["text"]
    assert "the cost is 7 hops" in steps_at(story, "cover")[-1]["text"]
    assert "total cost is 2" in story["steps"][-1]["text"]
    follower = Follower(outlined(done))
    for arc in steps_at(story, "keep")[0]["panes"][1]["links"]:
        text = " ".join(follower.account(arc["subject"]).text())
        assert f"it costs {arc['label']} hops" in text
    text = " ".join(follower.account(f"link {done.chosen[0]}").text())
    assert "so its length counts" in text and "The solver takes" in text


def test_a_network_in_pieces_is_joined_by_stages_of_its_own():
    offer = [(0, 2, 5), (1, 4, 2), (3, 4, 9)]
    story = build_story(run(instances.instance_of(5, [(0, 1), (2, 3)], offer)))
    assert story["stages"] == ["Input", "Contract", "Pieces", "Solve", "Result"]
    assert "it takes 2 links" in steps_at(story, "pieces")[0]["text"]
    joins = [step["text"][:7] for step in steps_at(story, "join")]
    assert joins == ["1–4 (2)", "0–2 (5)"]


def test_the_heat_maps_names_are_short_and_distinct():
    labels = ["Heathrow Terminal 4", "Heathrow Terminal 5", "Bonn", "Bonn", "Bonn (1)"]
    labels += ["Frankfurt am Main", "Station number 1 north", "Station number 2 north"]
    names = distinct_names(labels)
    assert names[:2] == ["He…4", "He…5"]
    assert names[5:] == ["Frankfurt a…", "St…1 north", "St…2 north"]
    assert len(set(names)) == len(labels)
