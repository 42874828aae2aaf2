"""One instance takes one route, whoever asks and whoever is watching."""

import json

import networkx as nx
import pytest

import augviz
from augviz.app.workers import tasks
from augviz.formats import SAMPLES, json_id, picker_entries
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import build_story
from tests.support import graphs, instances
from tests.support.command import call


@pytest.mark.parametrize("name", SAMPLES)
def test_the_app_the_command_and_python_give_the_same_links(name):
    instance = augviz.load(f"sample:{name}")
    links = augviz.solve(instance).links
    assert tasks.solve(instance, "auto", Clock()).run.result.links == links
    printed = json.loads(call("solve", f"sample:{name}", "--json").stdout)["links"]
    assert [(link["source"], link["target"]) for link in printed] == [
        (json_id(link.source), json_id(link.target)) for link in links
    ]


def test_watching_never_changes_the_links_where_many_answers_tie():
    for rng in graphs.seeded(80):
        count = rng.randint(4, 30)
        edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
        listed = [
            (*rng.sample(range(count), 2), rng.randint(1, 2)) for _ in range(4 * count)
        ]
        options = {
            "p": rng.choice([None, count // 2]),
            "connectivity": rng.choice(["edge", "edge", "node"]),
        }
        instance = instances.instance_of(
            count, edges, rng.choice([listed, listed, None]), **options
        )
        assert run(instance, watch=True).chosen == run(instance).chosen


def test_small_real_networks_take_the_papers_route():
    for key in [key for key in picker_entries() if key.startswith("topozoo/")][::25]:
        assert run(augviz.load(f"topohub:{key}")).plan.route == "kernel"


@pytest.mark.parametrize("dearest", [1, 2])
def test_the_story_quotes_the_plans_reason(dearest):
    links = [(node, node + 2, 1 + node % dearest) for node in range(398)]
    done = run(augviz.Instance.from_networkx(nx.path_graph(400), links))
    assert done.plan.route == "direct" and "candidates are so short" in done.plan.reason
    # Where costs tie, the stages are those of the solve by length.
    reason = (done.by_length or done).plan.reason
    assert any(reason in step["text"] for step in build_story(done)["steps"])
