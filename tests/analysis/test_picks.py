"""A user's picks in their order, and the first that rules out the optimum."""

from collections import Counter

import networkx as nx
import pytest

import augviz
from augviz.analysis.choices import rows_of, with_named
from augviz.analysis.compare.comparison import MINE, OPTIMUM, Side, compare_sides
from augviz.analysis.compare.missteps import review
from augviz.analysis.compare.steps import picks_story
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import LOOK
from tests.support import graphs, instances
from tests.support.mixes import BruteForce, mixed


def played(done, picks):
    found = compare_sides(done, Side(MINE, tuple(picks)), Side(OPTIMUM), Clock())
    reviewed = review(done, picks, found.other.rows, Clock())
    story = picks_story(done.with_instance(reviewed.listed), found, reviewed)
    return (
        reviewed,
        story,
        [step for step in story["steps"] if step["stage"] == "Picks"],
    )


def labels(view):
    return [(arc["label"], arc["kind"]) for arc in view.get("links", [])]


@pytest.mark.slow
def test_the_misstep_is_that_of_brute_force_under_any_options():
    seen = Counter()
    for rng in graphs.seeded(70):
        instance = mixed(rng)
        answers, done = BruteForce(instance).answers(), run(instance)
        picks = list(rng.choice(answers[:4])[1]) if answers else []
        picks += rng.choices(range(len(instance.links)), k=rng.randint(0, 2))
        rng.shuffle(picks)
        # Brute force takes no more copies than that.
        if instance.parallel == "copies" and any(
            picks.count(row) > instance.k for row in picks
        ):
            continue
        found, story, steps = played(done, picks)
        best = [
            min(
                (
                    cost
                    for cost, rows in answers
                    if Counter(picks[:at]) <= Counter(rows)
                ),
                default=None,
            )
            for at in range(1, len(picks) + 1)
        ]
        lost = [at for at, cost in enumerate(best) if answers and cost != answers[0][0]]
        assert found.misstep == min(lost, default=None)
        assert [step["line"] == "misstep" for step in steps[1:]] == [
            at == found.misstep for at in range(len(picks))
        ]
        if lost:
            assert found.best_after == best[lost[0]]
            seen[lost[0] > 0, found.best_after is None] += 1
        if answers:
            assert (answers[0][0], sorted(found.optimal)) in answers
            assert Counter(picks[: found.sound]) <= Counter(found.optimal)
        for view in (view for step in steps for view in step["panes"]):
            arcs, nodes = view.get("links", []), story["scenes"][view["scene"]]["nodes"]
            assert len({arc["key"] for arc in arcs}) == len(arcs)
            for arc in arcs:
                assert arc["kind"] in LOOK["links"]
                assert max(arc["u"], arc["v"]) < len(nodes)
    assert len(seen) == 4


def test_picks_hang_on_the_rooted_tree_and_a_tie_is_no_misstep():
    offers = [(0, 2, 2), (2, 4, 2), (0, 4, 4), (2, 3, 1), (3, 4, 2)]
    path = augviz.Instance.from_networkx(nx.path_graph(5), offers)
    _, story, steps = played(run(path), [0, 3, 4])
    assert story["stages"] == ["Picks", "Compare"]
    mine, optimum = steps[0]["panes"]
    assert labels(mine) == [
        ("1st: 2", "pick"),
        ("2nd: 1", "misstep"),
        ("3rd: 2", "pick"),
    ]
    assert [arc["row"] for arc in optimum["links"]] == [0, 1]
    assert [step["text"] for step in steps[1:]] == [
        "Pick 1 is 0–2, for 2. That covers 2 open cuts, and leaves 2. The optimum is"
        " still in reach.",
        "Pick 2 is 2–3, for 1. That covers 1 open cut, and leaves 1. Now the optimum is"
        " out of reach: the best answer with the picks so far costs 5.",
        "Pick 3 is 3–4, for 2. That covers 1 open cut, and leaves none.",
    ]
    nodes = story["scenes"][mine["scene"]]["nodes"]
    depth = {node["label"]: node["y"] for node in nodes}
    assert depth["2"] < depth["1"] == depth["3"] < depth["0"] == depth["4"]
    assert played(run(path), [1])[2][0]["text"].endswith(
        "No pick rules out the optimum, which also takes 0–2."
    )


def test_of_many_picks_the_misstep_has_its_own_step_and_is_always_drawn():
    edges = [(0, leaf) for leaf in range(1, 241)]
    links = [(leaf, leaf + 1, 1) for leaf in range(1, 241, 2)] + [(1, 3, 5)]
    done = run(instances.instance_of(241, edges, links))
    found, _, steps = played(done, [*range(9), 120, *range(9, 120)])
    assert found.misstep == 9 and len(steps) == 9
    assert steps[-2]["text"].startswith("Pick 10 is 1–3, for 5. That covers no open")
    assert ("10th: 5", "misstep") in labels(steps[0]["panes"][0])
    assert review(done, [0, 120], done.chosen, Clock(0)).misstep is None


@pytest.mark.slow
def test_pairs_that_are_not_listed_count_for_what_is_in_reach():
    """Three links that pair the six leaves are optimal, if one runs end to end."""
    tree = nx.path_graph(400)
    tree.add_edges_from([(0, 400), (0, 401), (0, 402), (399, 403), (399, 404)])
    tree.add_edge(399, 405)
    done = run(augviz.Instance.from_networkx(tree))
    pairs = [(400, 405), (401, 402), (7, 300)]
    done = done.with_instance(with_named(done.given, pairs))
    found, _, _ = played(done, rows_of(done.given, pairs))
    assert found.misstep == 2 and found.best_after == 4
