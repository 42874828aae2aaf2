import json
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.analysis.compare.comparison import (
    EARLIER,
    MINE,
    OPTIMUM,
    Side,
    compare_sides,
)
from augviz.analysis.compare.kept_links import KeptLinks, carried_over
from augviz.analysis.compare.steps.stage import comparison_stage
from augviz.app.workers import compare as tasks
from augviz.export import exported, exported_handout
from augviz.model import Clock, InputError
from augviz.pipeline import run
from augviz.story import LOOK, build_story
from augviz.story.proof import with_stage
from tests.support import graphs, instances
from tests.support.mixes import BruteForce, mixed

NUMBER = r"\d[\d,]*(?:\.\d+|/\d+)?"


def number(text):
    return Fraction(re.findall(NUMBER, text)[-1].replace(",", ""))


def is_plain(instance):
    """Whether every cost is printed exactly."""
    return instance.links.scale == 1 and instance.links.costs.max() < 10**6


def compare_stage(done, story, rows):
    found = compare_sides(done, Side(MINE, tuple(rows)), Side(OPTIMUM), Clock())
    return comparison_stage(done, story, found)


def method_story(done, name):
    found = tasks.comparison(
        done, tasks.method(done, name, Clock()), Side(OPTIMUM), False, Clock()
    )
    story = build_story(done)
    return json.loads(
        tasks.steps(
            done, story["scenes"]["network"], story["catalogue"], found, Clock()
        )
    )[0]


def check_form(story, steps):
    for step in steps:
        assert (step["line"], step["stage"]) in {
            tuple(line[:2]) for line in story["code"]
        }
        assert not re.search(
            r"\b(0 links|None|nan)\b|  | \.|Stopped early", step["text"]
        )
        assert all(
            story["details"][detail]["stage"] == step["stage"]
            for detail in step.get("details", [])
        )
        for view in step["panes"]:
            assert {link["kind"] for link in view.get("links", [])} <= LOOK[
                "links"
            ].keys()
            assert len({link["key"] for link in view.get("links", [])}) == len(
                view.get("links", [])
            )
            assert len(set(map(len, view.get("rows", [[]])))) == 1


def drawn(step, *kinds):
    return sorted(
        link["row"]
        for link in step["panes"][0].get("links", [])
        if link["kind"] in kinds
    )


@pytest.mark.slow
def test_what_the_stage_draws_and_says_is_true_of_any_links():
    seen = Counter()
    for rng in graphs.seeded(70):
        instance = mixed(rng)
        done, truth = run(instance, watch=True), BruteForce(instance)
        mine = sorted(
            rng.sample(range(len(instance.links)), rng.randint(0, len(instance.links)))
        )
        story = build_story(done)
        stage = compare_stage(done, story, mine)
        check_form(with_stage(story, stage), stage["steps"] + stage["details"])
        steps, answers = (
            {step["line"]: step for step in stage["steps"]},
            truth.answers(),
        )
        first = stage["steps"][0]
        own = set(drawn(first, "shared", "only mine", "in mine", "spare mine"))
        assert own <= set(mine) <= own.union(drawn(first, "spare optimum"))
        assert ("This instance has no answer" in first["text"]) == (not answers)
        assert ("open" in steps) == (not truth.covers(mine))
        loose = [row for row in mine if row not in instance.pinned]
        spare = [
            row
            for row in loose
            if truth.covers([other for other in mine if other != row])
        ]
        assert [
            row for step in stage["steps"][1:] for row in drawn(step, "spare mine")
        ] == spare
        if "swap" in steps:
            after = drawn(steps["swap"], "kept", "put in")
            assert drawn(steps["swap"], "kept", "taken out") == mine
            assert after in [sorted(rows) for _, rows in answers]
        if is_plain(instance):
            rows = first["panes"][1]["rows"]
            total = [row[0] for row in rows].index("Total")
            sums = [
                sum(number(row[at]) for row in rows[1:total] if row[at] != "–")
                for at in range(1, len(rows[0]))
            ]
            assert sums == list(map(number, rows[total][1:]))
            assert sums == [
                instance.links.total(mine),
                *(cost for cost, _ in answers[:1]),
            ]
        seen.update(
            [
                *steps,
                "no answer" if not answers else "pins" if instance.pinned else "plain",
            ]
        )
    assert len(seen) == 7 and min(seen.values()) >= 3


def check_ledger(instance, step):
    """Each bar holds the prices of the regions that its link crosses, and never more
    than its cost.
    """
    regions = step["panes"][0]["regions"]
    prices = [
        (
            {node for line in region["outline"]["lines"] for node in line},
            number(region["tag"]),
        )
        for region in regions
    ]
    ledger = step["panes"][1]["ledger"]
    assert number(ledger["total"]["text"]) == pytest.approx(
        sum(price for _, price in prices), abs=0.05
    )
    for bar in ledger["bars"]:
        ends, (earned, cost) = (
            set(instance.links.ends[bar["row"]].tolist()),
            map(number, bar["text"].split(" of ")),
        )
        assert earned == pytest.approx(
            sum(price for side, price in prices if len(ends & side) == 1), abs=0.05
        )
        assert earned <= cost == instance.links.cost(bar["row"])
        assert earned == cost or bar["row"] not in drawn(step, "just taken")


@pytest.mark.slow
def test_the_methods_steps_agree_with_their_pictures_and_with_brute_force():
    seen = Counter()
    for rng in graphs.seeded(150):
        instance = replace(
            mixed(rng), connectivity="edge", partial=False, p=None, max_cost=None
        )
        done = run(instance, watch=True)
        if done.result.cost is None or done.question.is_met or not is_plain(instance):
            continue
        story, greedy = method_story(done, "primal-dual"), method_story(done, "greedy")
        for told in (story, greedy):
            check_form(told, told["steps"] + told["details"])
        for step in story["steps"]:
            if step["line"] == "raise":
                check_ledger(instance, step)
            elif step["line"] == "bound":
                bound, best, cost, most = (
                    number(bar["text"]) for bar in step["panes"][1]["ledger"]["bars"]
                )
                assert bound <= best == BruteForce(instance).optimum() <= cost <= most
                assert cost == instance.links.total(drawn(step, "chosen"))
            seen.update([step["line"]] + ["phases"] * step["text"].startswith("Phase"))
        for step in greedy["steps"]:
            if step["stage"] == "Greedy" and "open cut" in step["text"]:
                edges = (
                    instance.edges.tolist()
                    + instance.links.ends[drawn(step, "taken", "pinned")].tolist()
                )
                sides = filter(
                    BruteForce(instance).parts_terminals,
                    graphs.sides(len(instance.nodes)),
                )
                sizes = {side: graphs.across(side, edges) for side in sides}
                link = instance.links.ends[drawn(step, "just taken")].tolist()
                covered = sum(
                    graphs.across(side, link)
                    for side, size in sizes.items()
                    if size == min(sizes.values())
                )
                _, pick, *rivals = step["panes"][1]["rows"]
                assert number(pick[2]) == covered and all(
                    number(pick[3]) <= number(row[3]) for row in rivals
                )
                seen["pick"] += 1
    assert (
        min(seen[kind] for kind in ("raise", "delete", "bound", "phases", "pick")) >= 5
    )


@pytest.mark.slow
def test_long_runs_are_folded():
    rng = next(graphs.seeded(1))
    links = [
        (one, other, rng.randint(1, 99))
        for one in range(40)
        for other in range(one + 1, min(40, one + 6))
    ]
    done = run(
        instances.instance_of(40, graphs.random_tree(rng, 40), links), watch=True
    )
    for name in ("greedy", "primal-dual"):
        story = method_story(done, name)
        check_form(story, story["steps"] + story["details"])
        assert len(story["steps"]) < 20 and any(
            "In the same way" in step["text"] for step in story["steps"]
        )
        assert all(
            len(view.get("rows", [])) <= 12
            for step in story["steps"]
            for view in step["panes"]
        )


@pytest.mark.slow
def test_the_tables_add_up_as_printed_with_costs_that_must_be_rounded():
    def signed(cell):
        if cell == "–":
            return 0
        return -number(cell) if cell.startswith("−") else number(cell)

    for rng in graphs.seeded(8):
        costs = [Fraction(rng.randint(10**5, 10**6), 997) for _ in range(4)]
        links = [
            (0, 1, costs[0]),
            (1, 2, costs[1]),
            (2, 3, costs[2]),
            (0, 3, costs[3] / 10 + 100),
        ]
        path = replace(
            instances.instance_of(4, [(0, 1), (1, 2), (2, 3)], links, k=2),
            cost_unit="km",
        )
        done = run(path, watch=True)
        first, swap = compare_stage(done, build_story(done), [0, 1, 2])["steps"]
        *parts, total = first["panes"][1]["rows"][1:-1]
        for column in (1, 2):
            assert sum(signed(row[column]) for row in parts) == number(total[column])
        *changes, after = (signed(row[2]) for row in swap["panes"][1]["rows"][1:])
        assert sum(changes) == after


def test_a_comparison_rounds_alike_in_all_its_sentences_and_tables():
    links = [
        (0, 1, Fraction("836.643")),
        (1, 2, Fraction("643.159")),
        (0, 2, Fraction("1335.487")),
    ]
    done = run(
        replace(instances.instance_of(3, [(0, 1), (1, 2)], links, k=2), cost_unit="km"),
        watch=True,
    )
    first, swap = compare_stage(done, build_story(done), [0, 1])["steps"]
    _, mine, best = first["panes"][1]["rows"][-2]
    saving = swap["text"].split("That saves ")[1].removesuffix(".")
    assert (
        f"at a cost of {mine}. That is {saving} more than the optimum, {best}."
        in first["text"]
    )


def test_hundreds_of_shared_links_do_not_bury_the_one_that_differs():
    edges = [(0, leaf) for leaf in range(1, 241)]
    links = [(leaf, leaf + 1, 1) for leaf in range(1, 241, 2)] + [(1, 3, 5)]
    done = run(instances.instance_of(241, edges, links), watch=True)
    picture = compare_stage(done, build_story(done), range(121))["steps"][0]["panes"][0]
    assert [link["row"] for link in picture["links"]] == [120]
    assert picture["nodes"] == {"focus": [1, 3]} and picture["title"].endswith(
        "(1 of 121 links drawn)"
    )


def test_the_steps_export_as_svg_and_tikz():
    done = run(augviz.load("sample:triangle"), watch=True)
    assert "The best buys now" in exported(done, "svg", method_story(done, "greedy"), 0)
    story = method_story(done, "primal-dual")
    assert "active cut, whose price rises" in exported(done, "svg", story, 1)
    assert exported_handout(done, "tex", story).count(r"\begin{tikzpicture}") == len(
        story["steps"]
    )
    stage = with_stage(story, compare_stage(done, story, [0, 1, 2]))
    assert "spare: 9" in exported(done, "svg", stage, len(story["steps"]))
    assert "Take out" in exported(done, "tex", stage)


def test_a_tie_is_no_difference_and_an_unknown_link_is_named():
    path = augviz.Instance.from_networkx(
        nx.path_graph("ABC"), [("A", "C", 4), ("A", "B", 2), ("B", "C", 2)], k=2
    )
    done = run(path, watch=True)
    for mine in ([0], [1, 2]):
        (step,) = compare_stage(done, build_story(done), mine)["steps"]
        assert step["text"].endswith(
            "It is as cheap as the optimum. The two have the same links."
        )
    with pytest.raises(InputError, match="no node"):
        augviz.show(path, links=[("A", "Z")])


def test_links_are_carried_over_by_their_ends_and_each_change_is_told():
    def instance(nodes, links):
        return augviz.Instance.from_networkx(nx.path_graph(nodes), links)

    before = instance(
        "ABCDE",
        [("A", "C", 4), ("A", "C", 6), ("B", "D", 3), ("A", "D", 2), ("C", "E", 1)],
    )
    after = instance("DCBA", [("D", "B", 5), ("C", "A", 1), ("C", "A", 6)])
    side, _ = carried_over(EARLIER, KeptLinks.of(before, [1, 2, 3, 4]), after)
    assert side.rows == (0, 2)
    assert side.notes == (
        "Before the change, the answer had 4 links and cost 12.",
        "The node E no longer exists, so C–E is gone.",
        "A–D is no longer a candidate.",
        "The price of B–D went from 3 to 5.",
    )
    kept = KeptLinks.of(before, [0, 1])
    assert carried_over(EARLIER, kept, before) == (Side(EARLIER, (0, 1)), before)
    assert KeptLinks.from_text(kept.text("net"), "net") == kept
    for text in (kept.text("other"), "", '{"links": [[[[1], 2], "ab", "3", 1]]}'):
        assert KeptLinks.from_text(text, "net") == KeptLinks()
