import itertools
import json

import pytest

from augviz.pipeline import run
from augviz.pipeline.traces import KernelTrace
from augviz.story import LOOK, build_story
from tests.support import graphs, instances

KINDS = [
    instances.by_one,
    instances.by_one,
    instances.cut_nodes,
    instances.forest,
    instances.any_target,
]


def random_stories(count, kinds=KINDS):
    for rng in graphs.seeded(count):
        done = run(
            rng.choice(kinds)(rng), rng.choice(["auto", "auto", "milp"]), watch=True
        )
        yield done, build_story(done)


@pytest.mark.slow
def test_every_mark_of_every_story_points_at_something():
    routes = set()
    for done, story in random_stories(200):
        json.dumps(story, allow_nan=False)
        routes.add((done.plan.route, done.result.status))
        for step in story["steps"] + story["details"]:
            assert step["text"] and (step["line"], step["stage"]) in {
                line[:2] for line in story["code"]
            }
            for view in step["panes"] + step.get("question", {}).get("panes", []):
                if "kind" in view:
                    continue
                scene = story["scenes"][view["scene"]]
                assert len({node["key"] for node in scene["nodes"]}) == len(
                    scene["nodes"]
                )
                for part, looks in (
                    ("nodes", LOOK["nodes"] | LOOK["halos"]),
                    ("edges", LOOK["edges"]),
                ):
                    for look, marked in view.get(part, {}).items():
                        assert look in looks and 0 <= min(marked) <= max(marked) < len(
                            scene[part]
                        )
                assert all(
                    max(link["u"], link["v"]) < len(scene["nodes"])
                    for link in view.get("links", [])
                )
        drawn = story["steps"][-1]["panes"][0].get("links", [])
        assert sorted([link["u"], link["v"]] for link in drawn) == sorted(
            done.given.links.ends[list(done.chosen)].tolist()
        )
    assert len(routes) >= 11


@pytest.mark.slow
def test_every_stage_is_shown_for_a_structure_of_200_nodes():
    rng = next(graphs.seeded(1))
    edges = graphs.random_tree(rng, 200)
    links = [
        (u, v, rng.randint(1, 99))
        for u, v in itertools.combinations(range(200), 2)
        if v - u < 9
    ]
    story = build_story(run(instances.instance_of(200, edges, links), watch=True))
    assert story["stages"] == [
        "Input",
        "Contract",
        "Tree",
        "Corners",
        "Metric costs",
        "Kernel",
        "Solve",
        "Result",
    ]
    assert len(story["steps"]) < 100


@pytest.mark.slow
def test_each_questions_key_agrees_with_the_run():
    asked = set()
    for done, story in random_stories(120, [instances.by_one]):
        count, edges, links = (
            len(done.given.nodes),
            done.given.edges.tolist(),
            done.given.links,
        )
        trace, structure = done.trace, done.question.structure
        for step in (step for step in story["steps"] if "question" in step):
            question, stage = step["question"], step["stage"]
            view, key = question["panes"][question["pane"]], question["answer"]
            picked = (
                [view["links"][at] for at in key] if question["pick"] == "links" else []
            )
            asked.add(stage)
            if stage == "Input":
                assert [
                    at for at, (u, v) in enumerate(edges) if (u in key) != (v in key)
                ] == view["edges"]["cut"]
            elif stage == "Contract":
                (node,) = view["nodes"]["focus"]
                assert key == [
                    v
                    for v in range(count)
                    if v != node
                    and graphs.paths_between(count, edges, node, v) >= done.target
                ]
            elif stage in ("Tree", "Cactus"):
                assert key == sorted(
                    set(
                        structure.node_of[
                            question["panes"][0]["nodes"]["side"]
                        ].tolist()
                    )
                )
            elif stage in ("Corners", "Kernel"):
                lengths = [
                    [len(ring) for ring in structure.circuits if v in ring]
                    for v in range(structure.node_count)
                ]
                assert key == [
                    v
                    for v, around in enumerate(lengths)
                    if (around == [2, 2]) == (stage == "Kernel")
                ]
            elif stage == "Metric costs":
                assert [question["choices"][at] for at in key] == [
                    step["panes"][1]["links"][-1]["label"].split(" → ")[1]
                ]
            elif stage == "Solve":
                chosen = structure.node_of[links.ends[list(trace.cover.chosen)]]
                if isinstance(trace, KernelTrace):
                    chosen = trace.kernel.links.ends[list(trace.kernel_cover.chosen)]
                assert sorted([link["u"], link["v"]] for link in picked) == sorted(
                    chosen.tolist()
                )
            else:
                rows = [update.link for update in max(trace.derivations, key=len)]
                assert sorted([link["u"], link["v"]] for link in picked) == sorted(
                    links.ends[rows].tolist()
                )
    assert len(asked) == 9
