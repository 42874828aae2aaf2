"""Nested plans and site weights, against trying every phase for every link."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.analysis.protect import Schedule, spend, spend_in_phases
from augviz.candidates import fully_listed, generation, with_candidates
from augviz.model import Clock
from augviz.model.site_weights import SiteWeights
from augviz.solvers.partial_cover import search
from tests.analysis.test_protection import allowed_outcomes, drawn
from tests.support import graphs
from tests.support.command import call, lines

WEIGHTS = [
    None,
    lambda rng: rng.randint(0, 5),
    lambda rng: Fraction(rng.randint(0, 40), 4),
    lambda rng: 10**6 * rng.randint(1, 2) + rng.randint(0, 2),
    lambda rng: 10**10 * rng.randint(1, 2) + rng.randint(0, 2),
]


def weighed(rng):
    instance = drawn(rng)
    if weight := rng.choice(WEIGHTS):
        weights = {node: weight(rng) for node in instance.nodes}
        return replace(instance, site_weights=SiteWeights("homes", weights))
    return instance


def outcomes_of(instance):
    count, edges = len(instance.nodes), instance.edges.tolist()
    sides = list(map(set, graphs.minimum_sides(count, edges)[1]))
    return allowed_outcomes(instance, sides)


def best_rank(outcomes, sums):
    """Go through the phases, with the least total so far for each set of links."""
    totals = {frozenset(): 0}
    for money in sums:
        totals = {
            frozenset(rows): exposure + min(earlier)
            for rows, (cost, exposure) in outcomes.items()
            if cost <= money
            and (earlier := [so for held, so in totals.items() if held <= set(rows)])
        }
    ends = ((outcomes[tuple(sorted(rows))], total) for rows, total in totals.items())
    return min(((last, total, cost) for (cost, last), total in ends), default=None)


@pytest.mark.parametrize("way", ["plain", "no time", "too large"])
@pytest.mark.slow
def test_phases_agree_with_enumeration(way, monkeypatch, seeds=range(40)):
    monkeypatch.setattr(search, "MOST_ENTRIES", 0 if way == "too large" else 10**9)
    seen = Counter()
    for seed in seeds:
        rng = random.Random(f"{way} {seed}")
        instance = weighed(rng)
        outcomes = outcomes_of(instance)
        costs = sorted(cost for cost, _ in outcomes.values()) or [0]
        cheap = costs[: max(6, len(costs) // 4)]
        picks = [*rng.choices(cheap, k=rng.randint(1, 3)), rng.choice(costs)]
        sums = sorted(max(0, cost - rng.choice([0, 0, 1])) for cost in picks)
        found = spend_in_phases(instance, sums, Clock(0 if way == "no time" else None))
        best = best_rank(outcomes, sums)
        seen[found.status] += 1
        assert (found.status == "infeasible") == (best is None), seed
        if best is None:
            continue
        plan = Schedule.of(sums, found.purchases)
        for phase, money in zip(plan.phases, sums, strict=True):
            assert outcomes[phase.rows] == (phase.cost, phase.exposure), seed
            assert phase.cost <= money, seed
        for earlier, later in itertools.pairwise(plan.phases):
            assert set(earlier.rows) <= set(later.rows), seed
            assert earlier.rows == later.rows or earlier.exposure > later.exposure, seed
        assert plan.final.lower_bound <= best[0], seed
        assert plan.single.cost <= plan.final.cost, seed
        if found.status == "optimal":
            total = sum(phase.exposure for phase in plan.phases)
            assert (plan.final.exposure, total, plan.final.cost) == best, seed
            at_once = min(cost for cost, left in outcomes.values() if left == best[0])
            assert plan.single.cost == at_once, seed
    assert bool(seen["feasible"]) == (way != "plain")


@pytest.mark.slow
def test_curves_with_site_weights_agree_with_enumeration(seeds=range(20)):
    for seed in seeds:
        instance = weighed(random.Random(seed))
        front = []
        for cost, exposure in sorted(outcomes_of(instance).values()):
            if not front or exposure < front[-1][1]:
                front.append((cost, exposure))
        found = spend(instance, None, Clock())
        assert [(at.cost, at.exposure) for at in found.purchases] == front, seed
        assert found.status != "feasible", seed


def test_phases_among_unlisted_pairs_are_those_of_the_whole_list(monkeypatch):
    monkeypatch.setattr(generation, "ALL_PAIRS_NODES", 5)
    priced = augviz.generate("tree", 18, 3).with_options(
        per_km=100, per_link=70, cost="distance"
    )
    short = with_candidates(priced)
    whole = fully_listed(short)
    assert len(short.links) < len(whole.links)
    full_fix = augviz.solve(priced).cost
    plans = [
        augviz.protect(each, phases=[full_fix / 4, full_fix / 2, full_fix * 2])
        for each in (short, whole)
    ]
    assert {(plan.status, plan.among, plan.single_cost) for plan in plans} == {
        ("optimal", "all", full_fix)
    }
    ranks = {(sum(at.exposure for at in plan.phases), plan.cost) for plan in plans}
    assert len(ranks) == 1


def test_the_command_says_what_phasing_and_finishing_later_cost(tmp_path):
    """Only B–D fits the first sum, and A–E makes it spare."""
    offers = [("B", "D", 4), ("A", "E", 9)]
    file = tmp_path / "path.json"
    path = augviz.Instance.from_networkx(nx.path_graph("ABCDE"), offers)
    file.write_text(augviz.to_json(path))
    said = call("protect", file, "--phases", "4,13").stdout
    assert "Phasing costs 4 more than a single purchase: 13 against 9." in said
    said = call("protect", file, "--money", "4").stdout
    assert "finishing later costs 13 in all: 4 more than the 9" in said
    for sums, expected in {
        "4,13": [(4, ["B"], 2), (13, ["A"], 0)],
        "4; 12": [(4, [], 6), (12, ["A"], 0)],
        "9": [(9, ["A"], 0)],
    }.items():
        (data,) = lines(call("protect", file, "--phases", sums, "--json"))
        assert [
            (at["money"], [link["source"] for link in at["links"]], at["exposure"])
            for at in data["phases"]
        ] == expected
    assert call("protect", file, "--phases", "4,13", "--time-limit", "0").exit_code == 3
    for wrong, cause in {
        "9,4": "4 cannot follow 9",
        "1,000,2,000": "do not show where a sum ends",
        "9 Mio.;4 Mio": "4000000 cannot follow 9000000",
        "4,lots": "“lots” is not a number",
        ",": "Give 1 to 20 sums",
    }.items():
        assert cause in call("protect", file, "--phases", wrong).stderr
    assert call("protect", file, "--phases", "4", "--money", "4").exit_code == 2
