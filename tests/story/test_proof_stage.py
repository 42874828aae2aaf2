import json
import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.app.watch import file_of
from augviz.app.workers import tasks
from augviz.candidates import generation
from augviz.export import exported
from augviz.lessons.course import course
from augviz.model import Clock, InputError
from augviz.pipeline import all_pairs, run
from augviz.proofs import Leaf, NoProof, checked_proof
from augviz.proofs import prover as proving
from augviz.story import build_story
from augviz.story.geometry import views_of
from augviz.story.prices import Balance
from augviz.story.proof import proof_stage, with_proof, with_stage
from augviz.story.proof.leaves import SAMPLED_PRICES
from augviz.story.proof.rules import argument_of
from augviz.story.proof.tree import branches_of
from tests.support import graphs, instances
from tests.support.command import call
from tests.support.mixes import BruteForce, mixed

NUMBER = r"−?\d[\d,]*(?:\.\d+|/\d+)?(?:e[+-]\d+)?"


def number(text):
    return Fraction(
        text.replace("−", "-").replace(",", "").replace(" ", "").removeprefix("+")
    )


def staged(instance):
    done = run(instance, watch=True)
    story, proof = build_story(done), checked_proof(done, Clock())
    return proof, story, proof_stage(done, story, proof)


def texts(name, **options):
    return [
        step["text"]
        for step in staged(augviz.load(f"sample:{name}", **options))[2]["steps"]
    ]


def check_against_the_proof(proof, seen):
    """Each case's argument gives at least its leaf's bound, and is true of every answer
    in that case.
    """
    answers = BruteForce(proof.instance).answers()
    for branch in branches_of(proof.case):
        if not isinstance(leaf := branch.case, Leaf):
            continue
        argument = argument_of(proof.instance, leaf, branch.assumptions)
        bound = Balance(argument.account, [rule.price for rule in argument.rules]).bound
        costs = [cost for cost, rows in answers if branch.holds(tuple(rows))]
        seen.update(type(rule.reason).__name__ for rule in argument.rules)
        if leaf.impossible:
            assert bound > 0 and not costs
        else:
            assert leaf.bound <= bound <= min(costs, default=bound)
            assert bound == leaf.bound or branch.assumptions or proof.instance.pinned


def check_as_printed(proof, step, seen):
    text = re.sub(r" \([^)]*\)", "", step["text"])
    assert (
        not re.search(r"\b(0 (more )?links|None|nan)\b|  | -\d", text)
        or "at most 0" in text
        or "allows 0" in text
    )
    for terms, total in re.findall(
        rf"({NUMBER}(?: [+−] {NUMBER})+) = ({NUMBER})", text
    ):
        assert sum(map(number, re.findall(rf"(?:[+−] )?{NUMBER}", terms))) == number(
            total
        )
        seen["sum"] += 1
    ledger = step["panes"][1].get("ledger")
    if not ledger or not ledger["total"]["name"].startswith("Lower bound"):
        return
    if proof.instance.links.costs.max() > 10**6:  # the bars round such numbers
        return
    bound, goal = map(number, ledger["total"]["text"].split(" of "))
    assert goal == sum(map(proof.instance.links.cost, proof.links))
    for told in re.findall(rf"bound (?:rises to|falls to|stays at) ({NUMBER})", text):
        assert number(told.rstrip(",")) == bound
    for bar in ledger["bars"]:
        earned, cost, *toll = map(number, re.findall(NUMBER, bar["text"]))
        assert cost == proof.instance.links.cost(bar["row"])
        assert bar["full"] == (0 < earned == cost + sum(toll))
        assert earned <= cost + sum(toll) or "no candidate earns more" not in text
        seen["overpaid"] += earned > cost + sum(toll)
    if step["line"] == "proved" and not proof.instance.pinned:
        assert bound == proof.case.bound


@pytest.mark.slow
@pytest.mark.parametrize("readable", [8, 1])
def test_the_stage_s_numbers_are_the_proof_s_and_add_up_as_printed(
    monkeypatch, readable
):
    monkeypatch.setattr(proving, "READABLE_CASES", readable)
    seen = Counter()
    for rng in graphs.seeded(70):
        try:
            proof, story, stage = staged(
                rng.choice([mixed, mixed, instances.by_one])(rng)
            )
        except NoProof:
            continue
        check_against_the_proof(proof, seen)
        whole = with_stage(story, stage)
        for step in stage["steps"] + stage["details"]:
            check_as_printed(proof, step, seen)
            assert all(
                whole["details"][detail]["stage"] == "Proof"
                for detail in step.get("details", [])
            )
        assert ("So there is no answer." in stage["steps"][-1]["text"]) == (
            proof.links is None
        )
        assert len(stage["steps"]) <= 9
        json.dumps(stage, allow_nan=False)
    assert all(
        seen[kind] for kind in ("Partition", "Budget", "OneAPair", "sum", "overpaid")
    )


def test_the_opening_sample_s_proof_can_be_added_up_by_hand():
    _, story, stage = staged(augviz.load("sample:tour"))
    assert story["stages"][-1] == "Result" and with_stage(story, stage)["stages"][
        -2:
    ] == ["Result", "Proof"]
    network, ledgers = zip(*(step["panes"] for step in stage["steps"]), strict=True)
    assert [view["ledger"]["total"]["text"] for view in ledgers] == [
        f"{at} of 12" for at in (0, 2, 6, 11, 12, 12)
    ]
    tags = sorted(region["tag"] for region in network[-1]["regions"])
    assert tags == ["1", "2", "4", "5"]
    assert [bar["full"] for bar in ledgers[-1]["ledger"]["bars"] if bar["chosen"]] == [
        True
    ] * 3


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        (
            "too-many-leaves",
            {},
            "No link scores more than 2, which makes 4 at most: short of 5.",
        ),
        ("uncrossed-cut", {}, "No candidate on offer can help. So there is no answer."),
        ("tight-budget", {}, "6 + 6 + 6 − 8 (tolls) = 10"),
        ("one-bridge-twice", {}, "12 − 4 (overpaid) = 8"),
        ("four-sided-star", {}, "If M fails, the cut around A and B needs 1 link."),
        ("join-up", {}, "These 4 parts need 3 links between them."),
        ("cactus", {}, "All costs are whole numbers, so the bound rounds up to 18."),
        (
            "tour",
            {"max_cost": 11},
            "So no answer costs less than 12, which is 1 above the limit of 11.",
        ),
        ("tour", {"k": 1}, "this takes no prices"),
    ],
)
def test_each_kind_of_argument_has_its_words(name, options, words):
    assert words in " ".join(texts(name, **options))


def test_half_links_force_a_split_or_a_half_sum(monkeypatch):
    halves = augviz.Instance.from_networkx(
        nx.star_graph(3), [(1, 2, 2), (2, 3, 2), (1, 3, 2), (0, 1, 9)]
    )
    _, story, stage = staged(halves)
    split = stage["steps"][1]
    assert [link["label"] for link in split["panes"][0]["links"]] == [
        "½"
    ] * 3 and "for 1 less than the answer" in split["text"]
    opened = [
        with_stage(story, stage)["details"][detail]["text"]
        for detail in stage["scenes"]["cases"]["opens"]
    ]
    assert [text[:11] for text in opened[1:]] == ["Case 1 of 2", "Case 2 of 2"]
    monkeypatch.setattr(proving, "READABLE_CASES", 1)
    assert any(
        "Add up 3 cuts, halve that, and round up" in step["text"]
        for step in staged(halves)[2]["steps"]
    )


@pytest.mark.parametrize(
    ("limits", "conclusion"),
    [
        ({}, "So no answer costs less than"),
        ({"p": 1}, "So there is no answer."),
        ({"max_cost": 1}, "above the limit of 1."),
    ],
)
def test_a_proof_may_list_more_pairs_than_its_run(monkeypatch, limits, conclusion):
    monkeypatch.setattr(generation, "ALL_PAIRS_NODES", 0)
    monkeypatch.setattr(generation, "SHORTLIST_NEAREST", 1)
    monkeypatch.setattr(all_pairs, "FIRST_PAIRS", -8)
    rng = random.Random(0)
    tree = nx.Graph([(node, rng.randrange(node)) for node in range(1, 16)])
    for node in tree:
        tree.add_node(node, x=rng.randint(0, 99), y=rng.randint(0, 99))
    done = run(replace(augviz.Instance.from_networkx(tree), **limits), watch=True)
    proof, listed = checked_proof(done, Clock()), len(done.given.links)
    if limits:  # the run then stops before it has listed all that the proof needs
        assert len(proof.instance.links) > listed
    stage = proof_stage(done, build_story(done), proof)
    last = stage["steps"][-1]["text"]
    assert conclusion in last and last.endswith("all other pairs of nodes.")
    for view in views_of(stage):
        clickable = view.get("links", []) + view.get("ledger", {}).get("bars", [])
        assert all(part.get("row", 0) < listed for part in clickable)


@pytest.mark.slow
def test_a_long_proof_is_summed_up():
    star = nx.star_graph(80)
    stage = staged(
        augviz.Instance.from_networkx(star, [(0, leaf, leaf) for leaf in range(1, 81)])
    )[2]
    assert (
        len(stage["steps"]) == 6
        and "77 more cuts. The lower bound rises to 3,240." in stage["steps"][4]["text"]
    )
    assert stage["steps"][4]["panes"][0]["title"] == "40 of the 80 cuts"
    assert "links" not in stage["steps"][4]["panes"][0]
    rest = stage["steps"][4]["panes"][1]["ledger"]["rest"]
    assert rest == "and 70 more: 70 of them chosen, none overpaid"


def test_long_names_stay_apart_on_the_bars():
    names = [f"Central exchange building {number}" for number in range(8, 14)]
    star = nx.star_graph(names)
    links = [(names[0], leaf, at) for at, leaf in enumerate(names[1:], start=1)]
    step = staged(augviz.Instance.from_networkx(star, links))[2]["steps"][-1]
    shown = step["panes"][1]["ledger"]["layout"]["beside"][0]
    assert len(set(shown)) == 5 and max(map(len, shown)) <= 21


def test_the_proof_comes_after_the_story_and_a_cancel_loses_only_the_proof():
    clock = Clock()
    stages = tasks.answer_then_story(augviz.load("sample:cactus"), "auto", False, clock)
    _, whole = next(stages), next(stages)
    with pytest.raises(InputError, match="not ready"):
        file_of(whole, "proof")
    clock.stop()
    [last] = stages
    assert (last.stories, last.story_id, last.run.result.status) == (
        whole.stories,
        whole.story_id,
        "optimal",
    )
    assert last.proof.cancelled
    with pytest.raises(InputError, match=r"no proof to save. It was cancelled"):
        file_of(last, "proof")


@pytest.mark.slow
def test_export_draws_the_answer_unless_a_step_of_the_proof_is_asked_for(tmp_path):
    done = run(augviz.load("sample:tour"), watch=True)
    story = with_proof(done, build_story(done), Clock())
    path = tmp_path / "out.svg"
    call("export", "sample:tour", "-o", path)
    assert "The answer" in path.read_text() and "Lower bound" not in path.read_text()
    call("export", "sample:tour", "-o", path, "--step", len(story["steps"]))
    assert ">12 of 12<" in path.read_text()
    assert "{full: 6 of 6}" in exported(done, "tex", story).replace(r"\bfseries ", "")
    call("export", "sample:tour", "-o", tmp_path / "out.html")
    assert "Why is nothing cheaper than 12?" in (tmp_path / "out.html").read_text()


def test_a_lesson_has_the_proof_only_if_it_asks():
    lessons = [
        {"instance": "sample:triangle", "stages": ["Proof"]},
        {"instance": "sample:triangle"},
    ]
    _, (asked, plain) = course(
        json.dumps({"augviz_lessons": 1, "lessons": lessons}).encode()
    )
    assert asked["stages"] == ["Proof"] and plain["stages"][-1] == "Result"


def test_a_bound_that_rounds_up_is_shown_to_reach_the_cost():
    ring = augviz.Instance.from_networkx(
        nx.cycle_graph(7), [(u, v, 1) for u, v in nx.non_edges(nx.cycle_graph(7))]
    )
    last = staged(ring)[2]["steps"][-1]
    total = last["panes"][1]["ledger"]["total"]
    assert (total["name"], total["text"], total["full"]) == (
        "Lower bound, rounds up",
        "3.5 of 4",
        True,
    )
    assert [
        (box["start"], box["end"])
        for box in total["boxes"]
        if box["look"] == "rounding"
    ] == [(0.875, 1)]
    assert "each is full" not in last["text"]


@pytest.mark.slow
def test_a_real_network_s_long_proof_is_told_in_plain_words():
    proof, _, stage = staged(augviz.load("topohub:topozoo/VtlWavenet2008", k=3))
    opening, split, *_, last = stage["steps"]
    dear = f"{len(proof.case.links):,}"
    gap = re.search(rf"({NUMBER}) km less .* But {dear} candidates", split["text"])[1]
    told = {step["name"]: step for step in stage["details"]}
    [case] = [told[name] for name in told if name.endswith(f": some of {dear} links")]
    assert f"{dear} dear candidates. It costs at least {gap} more" in case["text"]
    tree = stage["scenes"]["cases"]["nodes"]
    assert all(len(node["label"]) <= 20 for node in tree if " of " in node["label"])
    assert len(last["panes"][0]["links"]) == len(proof.links)
    costs = proof.instance.links.costs
    others = [
        costs[bar["row"]]
        for bar in opening["panes"][1]["ledger"]["bars"]
        if not bar["chosen"]
    ]
    assert max(others) < sorted(costs)[20]
    assert len(stage["steps"][-2]["details"]) == SAMPLED_PRICES
    seen = Counter()
    for step in told.values():
        left, text = step["panes"][0], step["text"]
        assert ("points or more" in text) <= ("We price each point" in text)
        for need, count in re.findall(rf"takes (\d+) or more of ({NUMBER})", text):
            assert int(need) <= number(count)
        if f"none of {dear} links" in step["name"]:
            assert "excluded" not in {link["kind"] for link in left.get("links", [])}
        if re.match(r"Add up \d+ cuts", text):
            fresh = [one for one in left["regions"] if one["look"] == "pricing"]
            assert not any(":" in region["tag"] for region in fresh)
        if series := re.search(r"any two of these (\d+) edges", text):
            edges = left["edges"]["series"]
            network = nx.MultiGraph(proof.instance.edges.tolist())
            network.remove_edges_from(proof.instance.edges[edges[:2]].tolist())
            assert len(edges) == int(series[1]) and not nx.is_connected(network)
        seen.update(word for word in ("each point", "any two") if word in text)
    assert len(seen) == 2
