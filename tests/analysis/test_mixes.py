"""Every public function and the story's last step, against brute force, over mixes of
all options.
"""

import itertools
import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import augviz
from augviz.analysis.choices import settled
from augviz.analysis.remedy_search import with_pairs
from augviz.model import LinkTable
from augviz.pipeline import run
from augviz.story import build_story
from tests.support import graphs, instances
from tests.support.mixes import BruteForce, mixed, reached


@cache
def mix(seed):
    """Return an instance, and its truth, which keeps what it has worked out."""
    instance = mixed(random.Random(seed))
    return instance, BruteForce(instance)


def mixes(count):
    for seed in range(count):
        yield random.Random(-seed), *mix(seed)


@pytest.mark.slow
def test_every_engine_finds_the_optimum_and_watching_changes_nothing():
    routes = Counter()
    for _, instance, truth in mixes(150):
        best = truth.optimum()
        for engine in ("auto", "milp", "paper"):
            try:
                done = run(instance, engine)
            except augviz.InputError as error:
                assert engine == "paper" and "outside the paper" in str(error)
                continue
            assert (done.result.status, done.result.cost) == (
                "infeasible" if best is None else "optimal",
                best,
            )
            assert best is None or (best, list(done.chosen)) in truth.answers()
            assert run(instance, engine, watch=True).chosen == done.chosen
            routes[done.plan.route] += 1
    assert len(routes) == 7 and min(routes.values()) > 2


@pytest.mark.slow
def test_our_own_answer_passes_and_any_choice_is_judged_rightly():
    faults = set()
    for rng, instance, truth in mixes(130):
        result, answers = augviz.solve(instance), truth.answers()
        if answers:
            check = augviz.check_answer(instance, result.links)
            assert (check.fault, check.gap, check.open_cuts) == (None, 0, ())
        rows = sorted(
            rng.choices(range(len(instance.links)), k=rng.randint(0, 3))
            + list(instance.pinned)
        )
        if max(Counter(rows).values(), default=0) > instance.k:
            continue
        check = augviz.check_answer(instance, rows)
        is_answer = (check.cost, rows) in answers
        assert (check.fault is None) == is_answer
        assert check.gap == (check.cost - answers[0][0] if is_answer else None)
        assert bool(check.open_cuts) != truth.covers(rows)
        assert_cuts_are_open(truth, rows, check)
        faults.add(check.fault)
    assert len(faults) == 7


def assert_cuts_are_open(truth, rows, check):
    everything, edges = frozenset(range(truth.count)), truth.edges_with(rows)
    if not truth.by_node:
        sides = [
            everything - set(cut.side) if 0 in cut.side else frozenset(cut.side)
            for cut in check.open_cuts
        ]
        assert check.all_listed and Counter(sides) == Counter(truth.open_sides(rows))
    elif not truth.instance.partial:
        failures = (
            gone
            for size in range(truth.goal)
            for gone in itertools.combinations(everything, size)
        )
        splitting = [
            gone
            for gone in failures
            if reached(edges, min(everything - set(gone)), gone) | set(gone)
            != everything
        ]
        assert check.all_listed and sorted(
            cut.removed for cut in check.open_cuts
        ) == sorted(splitting)
        assert all(
            reached(edges, cut.side[0], cut.removed) <= set(cut.side)
            for cut in check.open_cuts
        )


@pytest.mark.slow
def test_a_links_report():
    kinds = set()
    for rng, instance, truth in mixes(120):
        row = rng.randrange(len(instance.links))
        report = augviz.explain_link(instance, row)
        pins, bans = set(instance.pinned) - {row}, set(instance.banned) - {row}
        assert report.best_with.cost == truth.optimum(
            pinned=(*pins, row), banned=tuple(bans)
        )
        assert report.best_without.cost == truth.optimum(
            pinned=tuple(pins), banned=(*bans, row)
        )
        marked = row in instance.pinned + instance.banned
        assert report.unmarked_price == truth.tipping_price(row)
        assert report.price == (None if marked else report.unmarked_price)
        assert report.chosen == (row in run(instance).chosen)
        if row not in instance.pinned:
            assert bool(report.only_cuts) == report.chosen
        for link in augviz.solve(instance).links[:1]:
            assert augviz.explain_link(instance, link).chosen
        kinds.add((marked, report.chosen, report.unmarked_price is None))
    assert len(kinds) == 8


@pytest.mark.slow
def test_the_curve():
    falling = 0
    larger = [instances.by_one(rng) for rng in graphs.seeded(20)]
    for instance in [*larger, *(instance for _, instance, _ in mixes(60))]:
        truth = BruteForce(settled(instance))
        answers = [
            (instance.links.weight(rows), cost) for cost, rows in truth.answers(p=None)
        ]
        last = min(answers, key=lambda answer: answer[::-1], default=(-1,))[0]
        budgets = range(min(answers, default=(0,))[0], last + 1)
        expected = [
            (p, min(cost for weight, cost in answers if weight <= p)) for p in budgets
        ]
        assert [
            (point.p, point.cost) for point in augviz.budget_curve(instance).points
        ] == expected
        falling += len(expected) > 1
    assert falling > 2


@pytest.mark.slow
def test_a_kernel_has_the_optimum_or_is_refused_by_name():
    written = 0
    for _, instance, truth in mixes(160):
        try:
            kernel = augviz.kernel_of(instance)
        except augviz.InputError as error:
            causes = (
                "pinned|partial answer|only for raising"
                if instance.terminal_numbers is None
                else "pinned|terminals"
            )
            assert re.search(causes, str(error))
            continue
        assert augviz.solve(kernel).cost == truth.optimum()
        written += 1
    assert written > 40


@pytest.mark.slow
def test_a_remedy_works_and_is_the_smallest():
    kinds = Counter()
    for _, instance, truth in mixes(130):
        remedy = augviz.remedy(instance)
        if remedy.release:
            rows = [
                row
                for row in instance.pinned + instance.banned
                if instance.links.rows()[row] in as_rows(remedy.release)
            ]
            assert truth.optimum() is None
            assert any(
                released(instance, some).optimum() is not None
                for some in itertools.combinations(rows, len(remedy.release))
            )
        elif truth.optimum() is None and instance.pinned + instance.banned:
            assert (
                released(instance, instance.pinned + instance.banned).optimum() is None
            )
        allowed = [] if instance.partial else new_pairs(instance)
        if remedy.least_budget is None:
            assert not reaches(truth, allowed)
            continue
        assert set(remedy.pairs) <= set(allowed)
        assert not any(
            reaches(truth, fewer)
            for fewer in itertools.combinations(allowed, max(0, len(remedy.pairs) - 1))
            if remedy.pairs
        )
        wider = with_pairs(instance, remedy)
        budget = None if instance.p is None else max(instance.p, remedy.least_budget)
        cost = augviz.solve(
            replace(wider, p=budget, max_cost=remedy.least_cost or instance.max_cost)
        ).cost
        assert cost is not None and remedy.least_cost in (None, cost)
        if remedy.least_budget:
            assert (
                augviz.solve(
                    replace(wider, p=remedy.least_budget - 1, max_cost=None)
                ).cost
                is None
            )
        kinds.update(
            name for name in ("pairs", "least_cost", "release") if getattr(remedy, name)
        )
    assert len(kinds) == 3 and min(kinds.values()) > 2


def as_rows(links):
    return [(link.source, link.target, link.cost, link.weight) for link in links]


def released(instance, rows):
    marks = {
        mark: tuple(set(getattr(instance, mark)) - set(rows))
        for mark in ("pinned", "banned")
    }
    return BruteForce(replace(instance, **marks))


def new_pairs(instance):
    taken = (
        range(len(instance.links)) if instance.parallel == "none" else instance.banned
    )
    ends = [set(instance.links.ends[row].tolist()) for row in taken]
    return [
        pair
        for pair in itertools.combinations(instance.nodes, 2)
        if set(pair) not in ends
    ]


def reaches(truth, pairs):
    instance = truth.instance
    ends = [
        tuple(sorted(ends))
        for row, ends in enumerate(instance.links.ends.tolist())
        if row not in instance.banned
    ]
    ends = [*(set(ends) if instance.parallel == "none" else ends), *pairs]
    copies = instance.k if instance.parallel == "copies" else 1
    edges = instance.edges.tolist() + ends * copies
    if instance.terminal_numbers is None:
        return graphs.survives(truth.count, edges, instance.k, truth.by_node)
    sides = filter(truth.parts_terminals, graphs.sides(truth.count))
    return all(graphs.across(side, edges) >= instance.k for side in sides)


@pytest.mark.slow
def test_a_budget_alone_is_offered_just_where_one_meets_the_cost_limit():
    kinds = Counter()
    for rng in graphs.seeded(300):
        instance = replace(mixed(rng), p=None, max_cost=None)
        weight = instance.links.weight
        answers = [
            (weight(rows), cost) for cost, rows in BruteForce(instance).answers()
        ]
        if len(answers) < 2 or min(answers)[1] == answers[0][1]:
            continue
        least, limit = min(answers)[0], answers[0][1] / Fraction(rng.choice([1, 1, 2]))
        limited = replace(instance, p=max(0, least - rng.randint(0, 1)), max_cost=limit)
        enough = min((p for p, cost in answers if cost <= limit), default=None)
        reason = augviz.solve(limited).reason
        assert augviz.remedy(limited).budget_alone == enough
        offered = re.findall(r"keep the limit: a budget of (\d+)", reason)
        assert offered == ([str(enough)] if enough else [])
        assert ("whatever the budget" in reason) == (not enough and limited.p == least)
        kinds[bool(enough), limited.p == least] += 1
    assert len(kinds) == 4


@pytest.mark.slow
def test_the_advice_in_a_reason_works_when_typed():
    followed = Counter()
    for _, instance, truth in mixes(200):
        done = run(instance)
        reason = done.result.reason or ""
        budget = re.search(
            r"(?:Raise the budget to|budget that works is) (\d+)", reason
        )
        limit = re.search(
            r"(?:cost limit to|The cheapest.*? costs) (\S+)\.( |$)", reason
        )
        if budget or limit:
            typed = {"p": budget[1]} if budget else {}
            typed |= {"max_cost": limit[1].replace(",", "")} if limit else {}
            assert BruteForce(instance.with_options(**typed)).optimum() is not None, (
                reason
            )
            followed[tuple(typed)] += 1
        if "Lifting" in reason:
            assert released(instance, done.obstacle.blamed).optimum() is not None
            followed["marks"] += 1
        if truth.by_node and done.obstacle and done.obstacle.cut:
            assert "edge or candidate" in reason and not re.search(
                r"has \d+ edge", reason
            )
            followed["nodes"] += 1
    assert len(followed) == 5


@pytest.mark.slow
def test_a_completed_cost_is_the_cheapest_cover_of_the_cuts_between_two_nodes():
    finite = 0
    for rng, instance, truth in mixes(150):
        if instance.terminal_numbers is not None:
            with pytest.raises(augviz.InputError, match="not for terminals"):
                augviz.derive_cost(instance, 0, 1, 3)
            continue
        edges = truth.edges_with(instance.pinned)
        least, sides = graphs.minimum_sides(truth.count, edges)
        if truth.by_node or not least or (instance.pinned and least >= instance.k):
            continue
        one, other = rng.sample(range(truth.count), 2)
        between = [side for side in sides if (one in side) != (other in side)]
        links = replace(instance, k=1, p=None, parallel="distinct").links
        offered = run(instance).question.offered.tolist()
        choices = (
            some
            for size in range(len(offered) + 1)
            for some in itertools.combinations(offered, size)
        )
        covers = [
            links.unscaled(links.total(some))
            for some in choices
            if links.weight(some) <= 3
            and all(
                graphs.across(side, links.ends[list(some)].tolist()) for side in between
            )
        ]
        derived = augviz.derive_cost(instance, one, other, 3)
        assert (None if derived is None else sum(link.cost for link in derived)) == min(
            covers, default=None
        )
        finite += bool(derived)
    assert finite > 15


@pytest.mark.slow
def test_the_story_ends_with_the_answer_and_the_game_counts_the_pins():
    games = Counter()
    for _, instance, truth in mixes(160):
        done = run(instance, watch=True)
        story, best = build_story(done), truth.optimum()
        last, told = (
            story["steps"][-1],
            " ".join(step["text"] for step in story["steps"]),
        )
        assert ("There is no answer" in last["text"]) == (best is None)
        assert sorted(
            link["row"] for link in last["panes"][0].get("links", [])
        ) == list(done.chosen)
        assert not ("nothing to add" in told and done.chosen)
        assert not ("no cut is too small" in told.lower() and done.result.weak)
        if total := re.search(r"total cost is (\d[^ ]*?)(?:, | with)", last["text"]):
            assert (
                abs(Fraction(total[1].replace(",", "")) - best) <= Fraction(best) / 100
            )
        if game := story.get("game"):
            paid = [game["links"][at] for at in game["best"]] + game["pinned"]
            assert (
                Fraction(sum(int(link["units"]) for link in paid), int(game["scale"]))
                == best
            )
            games[bool(instance.pinned)] += 1
    assert min(games[True], games[False]) > 1


@pytest.mark.slow
def test_a_failure_cuts_off_what_a_search_does_not_reach():
    for rng, instance, truth in mixes(50):
        done, gone = run(instance), rng.randrange(truth.count)
        lost = augviz.cut_off(instance, nodes=[gone], links=done.result.links)
        edges, kept = (
            truth.edges_with(done.chosen),
            set(range(truth.count)) - {gone, *lost},
        )
        assert reached(edges, min(kept), [gone]) == kept
        for part in (reached(edges, node, [gone]) for node in lost):
            assert (len(part & truth.terminals), len(part)) <= (
                len(kept & truth.terminals),
                len(kept),
            )


@pytest.mark.parametrize(
    "function",
    [
        "solve",
        "kernel_of",
        "budget_curve",
        "remedy",
        "constrained",
        "cut_off",
        "to_json",
    ],
)
def test_a_graph_in_place_of_an_instance_is_bad_input(function):
    with pytest.raises(
        augviz.InputError, match="Expected an Instance, not a LinkTable"
    ):
        getattr(augviz, function)(LinkTable.from_rows([]))
