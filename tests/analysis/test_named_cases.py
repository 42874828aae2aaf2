"""Small instances on which the parts of augviz could disagree, each with the right
value.
"""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz import Instance, Link
from augviz.analysis import adds_paths, shortfall
from augviz.analysis.choices import with_marks_of
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import build_story
from tests.support import graphs

GEANT = "topohub:topozoo/Geant2012"


def last_words(instance):
    return build_story(run(instance, watch=True))["steps"][-1]["text"]


def test_a_link_that_a_partial_answer_needs_has_no_tipping_price():
    instance = Instance.from_networkx(nx.star_graph(3), [(1, 3, 11)], partial=True)
    report = augviz.explain_link(instance, (1, 3))
    assert (report.price, report.best_without.status, len(report.only_cuts)) == (
        None,
        "infeasible",
        2,
    )
    assert augviz.check_answer(instance, [(1, 3)]).fault is None


def test_a_pinned_link_is_part_of_the_story():
    instance = augviz.constrained(
        Instance.from_networkx(nx.path_graph(3), [(0, 2, 5)]), pin=[(0, 2)]
    )
    assert last_words(instance).startswith(
        "With the pinned 0–2, the network survives any lost edge"
    )


@pytest.mark.parametrize("options", [{}, {"connectivity": "node"}, {"k": 3}])
def test_a_link_keeps_its_key_and_its_place_when_others_are_pinned_or_banned(options):
    geant = augviz.constrained(
        augviz.load(GEANT, **options), pin=[3], ban=[0, 1, "MT–ME"]
    )
    story = build_story(run(geant, watch=True))
    views = [
        view
        for step in story["steps"] + story["details"]
        for view in step["panes"]
        if view["scene"] == "network"
    ]
    links = [link for view in views for link in view.get("links", []) if "row" in link]
    assert len(links) > 20
    for link in links:
        assert link["key"] in (f"link {link['row']}", f"part {link['row']}")
        assert [link["u"], link["v"]] == geant.links.ends[link["row"]].tolist()


def test_a_class_has_one_name_in_the_story_and_in_the_kernel():
    for name in ("tour", "towns", "cactus", "cut-nodes", "ring-of-cliques"):
        instance = augviz.load(f"sample:{name}")
        drawn = build_story(run(instance, watch=True))["scenes"]["kernel"]["nodes"]
        written = [
            label
            for label in augviz.kernel_of(instance).labels
            if not label.startswith("empty")
        ]
        assert [node["label"] for node in drawn if node["label"]] == written


def test_the_cost_limit_is_part_of_the_question():
    instance = Instance.from_networkx(
        nx.path_graph(3), [(0, 2, 1), (0, 2, 4)], max_cost=3
    )
    assert augviz.check_answer(instance, [1]).fault == "it costs more than the limit"
    assert [augviz.explain_link(instance, row).price for row in (0, 1)] == [3, 1]


def test_of_identical_candidates_a_link_is_the_one_that_is_allowed():
    instance = replace(
        Instance.from_networkx(nx.path_graph(3), [(0, 2, 1), (0, 2, 1)]), banned=(0,)
    )
    assert augviz.check_answer(instance, [Link(0, 2)]).fault is None


def test_a_pair_that_can_be_copied_is_offered_once():
    assert (
        len(
            augviz.remedy(
                Instance.from_networkx(nx.path_graph(4), [], k=3, parallel="copies")
            ).pairs
        )
        == 2
    )


def test_a_reason_for_node_connectivity_names_nodes():
    reason = augviz.solve(
        Instance.from_networkx(nx.cycle_graph(4), [(0, 1), (0, 3)], connectivity="node")
    ).reason
    assert reason.startswith(
        (
            "Without 0 and 2, no edge or candidate",
            "Without 1 and 3, no edge or candidate",
        )
    )


def test_a_ban_is_named_as_the_cause_and_not_offered_again():
    nearest = augviz.load(GEANT, candidates="nearest:1")
    banned = augviz.constrained(nearest, ban=["MT–ME"])
    assert "Lifting the ban on MT–ME gives an answer." in augviz.solve(banned).reason
    remedy, (link,) = augviz.remedy(banned), augviz.remedy(banned).release
    assert link == augviz.explain_link(nearest, ("ME", "MT")).link
    assert len(remedy.pairs) == 1 and set(remedy.pairs[0]) != {link.source, link.target}


def test_of_two_pins_the_one_that_costs_more_to_keep_is_blamed():
    pinned = augviz.constrained(
        augviz.load("sample:tour"), pin=["Oak–Pine", "Kiln–Isle"]
    )
    assert "Lifting the pin on Oak–Pine gives an answer." in augviz.solve(pinned).reason


def test_a_ban_that_keeps_a_partial_answer_short_is_told_from_one_that_does_not():
    instance = Instance.from_networkx(
        nx.star_graph(3), [(1, 2, 1), (1, 3, 5), (0, 1, 1)], partial=True
    )
    done = run(replace(instance, banned=(1, 2)))
    assert [adds_paths(done.question, row, done.chosen, Clock()) for row in (1, 2)] == [
        True,
        False,
    ]
    assert shortfall(done.question, Clock()).cut.side == (3,)


def test_marks_follow_their_pairs_to_other_generated_candidates():
    marked = augviz.constrained(
        augviz.load(GEANT), pin=["FI–EE"], ban=["MT–ME", "MT–IS"]
    )
    moved = with_marks_of(marked, augviz.load(GEANT, candidates="nearest:3"))
    assert [
        list(map(moved.link_name, rows)) for rows in (moved.pinned, moved.banned)
    ] == [["FI–EE"], ["MT–ME"]]
    assert moved.notes[0].endswith("no longer pinned or banned: MT–IS.")


def test_a_remedy_raises_both_limits():
    instance = augviz.load(GEANT, p=2, max_cost=1000)
    assert (
        augviz.remedy(instance).least_budget,
        augviz.remedy(instance).least_cost,
    ) == (3, Fraction("1335.487"))
    assert augviz.solve(instance).reason.endswith(
        "Raise the budget to 3 links, and the cost limit to 1,336 km."
    )


def test_the_budget_is_blamed_only_where_a_larger_one_would_help():
    offers = [(0, 3, 9), (0, 2, 1), (1, 3, 1)]
    tight = Instance.from_networkx(nx.path_graph(4), offers, p=1)
    assert augviz.explain_link(tight, (0, 3)).limits_without == ("budget",)
    only = Instance.from_networkx(nx.path_graph(4), offers[:2], p=1)
    assert augviz.explain_link(only, (0, 3)).limits_without == ()
    gap = Instance.from_networkx(nx.path_graph(4), [(0, 1), (2, 3)], p=5)
    told = [step["text"] for step in build_story(run(gap, watch=True))["steps"]]
    assert any("No set of links covers every cut." in text for text in told)


def test_every_open_cut_is_counted_when_the_target_is_two_away():
    instance = augviz.load("sample:two-more")
    count, edges = len(instance.nodes), instance.edges.tolist()
    expected = sum(
        graphs.across(side, edges) < instance.k for side in graphs.sides(count)
    )
    assert len(augviz.check_answer(instance, []).open_cuts) == expected == 13


def test_networkx_shapes_of_candidates():
    path = nx.path_graph(4)
    assert list(augviz.k_edge_augmentation(path, 2, nx.complement(path).edges())) == [
        (0, 3)
    ]
    for candidates in (
        [(0, 3, {"weight": 9})],
        [(0, 3, {"cost": 9, "weight": 2})],
        {(0, 3): 9},
        [Link(0, 3, 9)],
    ):
        assert augviz.solve(Instance.from_networkx(path, candidates)).cost == 9
    with pytest.raises(
        augviz.InputError, match="Candidate 1 has a cost, and candidate 2 has none"
    ):
        Instance.from_networkx(path, [(0, 3, {"weight": 9}), (0, 2, {})])
    with pytest.raises(augviz.InputError, match="no attribute “km”"):
        list(augviz.k_edge_augmentation(path, 2, [(0, 3, {"weight": 9})], weight="km"))


def test_checking_an_answer():
    instance = augviz.load("sample:triangle")
    assert [
        cut.side for cut in augviz.check_answer(instance, [("A", "D")]).open_cuts
    ] == [("E",)]
    assert augviz.check_answer(instance, [("E", "A")]).gap == 2
    assert augviz.check_answer(instance, [0, 1, 2]).fault == "it is over the budget"
    with pytest.raises(augviz.InputError, match="No candidate joins “A” and “B”"):
        augviz.check_answer(instance, [("A", "B")])


def test_breaking_it_before_and_after():
    instance = augviz.Instance.from_networkx(nx.path_graph(6), [(0, 5)])
    assert augviz.cut_off(instance, nodes=[2]) == (0, 1)
    assert augviz.cut_off(instance, nodes=[2], links=augviz.solve(instance).links) == ()
