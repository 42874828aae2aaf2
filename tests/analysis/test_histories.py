"""Whatever can be clicked in a story has a history."""

import json
import pickle
import random

import pytest

import augviz
from augviz.analysis.follow import histories
from augviz.analysis.follow.follower import Follower
from augviz.app.workers import follow, tasks
from augviz.formats import SAMPLES
from augviz.lessons.course import course, tour_file
from augviz.model import Clock, InputError
from augviz.pipeline import run
from augviz.story import LOOK, build_story, catalogue
from augviz.story.pseudocode import LINES
from tests.support import graphs, instances, mixes


def clickable(story):
    """Yield the subjects of a story, by the rules in story/format.py."""
    for scene in story["scenes"].values():
        subjects = []
        for at, node in enumerate(scene["nodes"] if "shows" in scene else ()):
            is_class = node.get("kind") in ("class", "empty")
            subjects.append(
                f"class {scene['classes'][at]}"
                if is_class
                else f"node {node.get('anchor', node['key'])}"
            )
        yield from subjects
        yield from (node["subject"] for node in scene["nodes"] if "subject" in node)
        if scene.get("shows") == "network":
            yield from (
                f"edge {at}" for at in range(len(story["scenes"]["network"]["edges"]))
            )
        for edge in scene["edges"] if scene.get("shows") == "classes" else ():
            low, high = sorted(scene["classes"][end] for end in edge[:2])
            if low >= 0:
                yield f"between {low} {high}"
    for step in story["steps"] + story["details"]:
        arcs = [
            arc
            for pane in step["panes"]
            for arc in pane.get("links", ())
            if "subject" in arc or "row" in arc
        ]
        yield from (arc.get("subject") or f"link {arc['row']}" for arc in arcs)


def check_histories(done):
    story = histories.with_histories(build_story(done), done)
    told = json.loads(json.dumps(story["histories"]))
    assert set(clickable(story)) <= set(told)
    for history in told.values():
        stages = [line["stage"] for line in history["lines"]]
        assert (
            len(stages) == len(set(stages)) > 0 or history["kind"] == "completed cost"
        )
        assert all(arc["kind"] in LOOK["links"] for arc in history["links"])
        for line in history["lines"]:
            assert line.get("line", "read") in LINES
            assert all(
                mention["subject"] in told for mention in line.get("related", ())
            )
    if "heat" in story:
        check_heat(story["heat"], told, done)


def check_heat(heat, told, done):
    """Each cell with a cost opens into real links that cost as much, and all of them
    are drawn.
    """
    stages = Follower(done).stages
    for row, one in enumerate(heat["classes"]):
        for column, other in enumerate(heat["classes"][:row]):
            falls = stages.costs.falls(one, other)
            drawn = {arc["row"] for arc in told[f"pair {other} {one}"]["links"]}
            assert all(set(cost.links) <= drawn for cost in falls)
            totals = {
                done.given.cost_format.number(done.given.links.unscaled(cost.cost))
                for cost in falls
            }
            assert all(
                done.given.links.total(cost.links) == cost.cost for cost in falls
            )
            if not done.given.cost_unit:
                labels = {arc["label"] for arc in told[f"pair {other} {one}"]["links"]}
                assert heat["tables"][0]["texts"][row][column] in labels | {""}
                assert {
                    table["texts"][row][column] for table in heat["tables"][1:]
                } <= totals | {""}


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(name):
    check_histories(run(augviz.load(f"sample:{name}"), watch=True))


@pytest.mark.slow
def test_random_instances_on_every_engine():
    makers = [mixes.mixed, instances.by_one, instances.cut_nodes, instances.forest]
    for seed, rng in enumerate(graphs.seeded(40)):
        try:
            done = run(
                makers[seed % 4](rng),
                rng.choice(["auto", "auto", "milp", "steiner"]),
                watch=True,
            )
        except InputError:
            continue
        check_histories(done)


def test_the_worker_tells_the_same_history_without_the_tables(monkeypatch):
    instance = augviz.load("sample:tour")
    solved = tasks.solve(instance, "auto", Clock())
    done = run(instance, watch=True)
    embedded = histories.with_histories(build_story(done), done)["histories"]
    verdict = pickle.loads(pickle.dumps(solved.run))
    assert done.trace.kernel.completion.kept
    assert not verdict.trace.kernel.completion.kept
    assert "histories" not in json.loads(solved.stories)[0]
    monkeypatch.delattr("augviz.pipeline.execution._follow")
    for subject, history in embedded.items():
        assert json.loads(follow.history(verdict, subject, Clock())) == history
    for subject in (
        "",
        "node 999",
        "node -1",
        "link",
        "pair 1 1",
        "kernel 0 1 99",
        "ends 2 2",
        "class 1 2",
        "node ٣",
    ):
        with pytest.raises(InputError, match="to follow here"):
            follow.history(verdict, subject, Clock())


def test_a_link_tells_what_it_earns_once_there_is_a_proof():
    _, whole, *_, proved = tasks.answer_then_story(
        augviz.load("sample:triangle"), "auto", False, Clock()
    )

    def last_line(solved, row):
        return json.loads(follow.history(solved.run, f"link {row}", Clock()))["lines"][
            -1
        ]

    dear, chosen = (whole.run.given.links.costs.tolist().index(cost) for cost in (9, 4))
    assert last_line(whole, dear)["stage"] == "Solve"
    assert (
        last_line(proved, dear)["text"]
        == "It earns 7 from the prices, less than its cost of 9."
    )
    assert (
        last_line(proved, chosen)["text"]
        == "It earns 4 from the prices, just what it costs."
    )


@pytest.mark.slow
def test_a_large_story_keeps_the_answer_and_its_ends(monkeypatch):
    monkeypatch.setattr(histories, "EMBEDDED_HISTORIES", 100)
    monkeypatch.setattr(catalogue, "LISTED_CANDIDATES", 10)
    rng = random.Random(1)
    edges = [
        (node - 1 if node % 10 else rng.randrange(node), node) for node in range(1, 240)
    ]
    candidates = [
        (node, rng.choice([*range(node), *range(node + 1, 240)]), rng.randint(1, 99))
        for node in range(240)
    ]
    done = run(instances.instance_of(240, edges, candidates), watch=True)
    story = histories.with_histories(build_story(done), done)
    ends = {end for row in done.chosen for end in done.given.links.ends[row].tolist()}
    assert len(story["histories"]) == 100
    assert {
        *(f"link {row}" for row in done.chosen),
        *(f"node {end}" for end in ends),
    } <= set(story["histories"])
    listed = story["catalogue"]
    assert listed["chosen"] == list(done.chosen) != []
    assert len(listed["rows"]) <= len(done.chosen) + 10 < listed["total"] == 240
    assert listed["ends"] == done.given.links.ends[listed["rows"]].tolist()


def test_histories_name_and_light_what_they_speak_of():
    done = run(augviz.load("sample:cut-nodes"), watch=True)
    blocks = [
        history
        for history in histories.with_histories(build_story(done), done)[
            "histories"
        ].values()
        if history["kind"] == "block"
    ]
    assert blocks
    for history in blocks:
        assert set(done.given.edges[history["edges"]].ravel().tolist()) == set(
            history["nodes"]
        )
    told = {
        line.stage: line
        for line in Follower(run(augviz.load("sample:tour"))).named("jade-quay").lines
    }
    costs = told["Metric costs"]
    assert len(costs.related) == 23
    is_named = [mention.name in costs.text for mention in costs.related]
    assert is_named == sorted(is_named, reverse=True)
    assert "losing the edge " in told["Tree"].text


@pytest.mark.slow
def test_lessons_and_comparisons_have_histories():
    assert all("node 0" in story["histories"] for story in course(tour_file())[1])
    page = augviz.show(augviz.load("sample:triangle"), links=[("A", "E")]).html
    assert "It is in your answer, but not in the optimum." in page
