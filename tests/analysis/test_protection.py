"""The least exposure for a sum, against trying every set of links."""

import itertools
import json
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
from click.testing import CliRunner

import augviz
from augviz.analysis.protect import exposure_of, purchases, spend
from augviz.cli import main
from augviz.formats.amounts import read_money, typed_money
from augviz.model import Clock
from augviz.solvers.partial_cover import search
from tests.support import graphs, instances
from tests.support.mixes import mixed

COSTS = [
    lambda rng: rng.randint(0, 9),
    lambda rng: Fraction(rng.randint(1, 30), rng.randint(1, 7)),
    lambda rng: 10**7 * rng.randint(1, 3) + rng.randint(0, 3),
    lambda rng: 10**17 * rng.randint(1, 3) + rng.randint(0, 3),
    lambda rng: 10 ** rng.choice([0, 20, 400]) + rng.randint(0, 3),
]


def drawn(rng):
    """Return a connected instance: a mix of all options, or a larger one with empty
    nodes, circuits and hard costs.
    """
    while rng.random() < 0.3:
        instance = replace(mixed(rng), connectivity="edge")
        if nx.is_connected(instance.to_networkx()):
            return instance
    count = rng.randint(4, 8)
    ring = [(node, (node + 1) % count) for node in range(count)]
    complete = list(itertools.combinations(range(count), 2))
    shapes = [
        graphs.random_tree(rng, count),
        graphs.random_cactus(rng, count),
        ring,
        complete,
    ]
    count, edges = rng.choice(
        [*((count, edges) for edges in shapes), graphs.connected_multigraph(rng)]
    )
    cost, heavy = rng.choice(COSTS), rng.choice([1, 1, 1, 10**11])
    rows = [
        (
            *rng.sample(range(count), 2),
            cost(rng),
            heavy * rng.randint(1, 2) + rng.randint(0, 1),
        )
        for _ in range(8)
    ]
    budget = rng.choice([None, heavy * rng.randint(1, 5) + 1])
    instance = instances.instance_of(
        count,
        edges,
        rows,
        p=budget,
        parallel=rng.choice(["distinct", "none", "copies"]),
    )
    instance = replace(
        instance, pinned=rng.choice([(), (), (0,)]), banned=rng.choice([(), (1,)])
    )
    return instance.with_options(
        terminals=rng.choice([None, rng.sample(instance.nodes, rng.randint(1, count))])
    )


def open_harms(instance, sides, rows):
    sites = {
        instance.nodes.index(node) for node in instance.terminals or instance.nodes
    }
    ends = instance.links.ends[list(rows)].tolist()

    def weight(nodes):
        if instance.site_weights is None:
            return len(nodes)
        return sum(instance.site_weights.of[instance.nodes[node]] for node in nodes)

    harms = [
        min(weight(sites & side), weight(sites - side))
        for side in sides
        if not graphs.across(side, ends)
    ]
    return sorted(filter(None, harms), reverse=True)


def allowed_outcomes(instance, sides):
    """Return the cost and exposure of each allowed set of links.

    A copy crosses nothing new.
    """
    links, outcomes = instance.links, {}
    free = set(range(len(links))) - {*instance.pinned, *instance.banned}
    for more in itertools.chain.from_iterable(
        itertools.combinations(free, size) for size in range(len(free) + 1)
    ):
        rows = tuple(sorted([*instance.pinned, *more]))
        pairs = {frozenset(ends) for ends in links.ends[list(rows)].tolist()}
        if links.fits(rows, instance.p) and (
            instance.parallel != "none" or len(pairs) == len(rows)
        ):
            outcomes[rows] = (
                sum(map(links.cost, rows)),
                sum(open_harms(instance, sides, rows)),
            )
    return outcomes


@pytest.mark.parametrize("way", ["plain", "main solver first", "no time", "too large"])
@pytest.mark.slow
def test_sums_and_curves_agree_with_enumeration(way, monkeypatch, seeds=range(14)):
    monkeypatch.setattr(
        purchases, "MANY_ENTRIES", 0 if way == "main solver first" else 10**9
    )
    monkeypatch.setattr(search, "MOST_ENTRIES", 0 if way == "too large" else 10**9)
    statuses = set()
    for seed in seeds:
        rng = random.Random(f"{way} {seed}")
        instance = drawn(rng)
        sides = [
            set(side)
            for side in graphs.minimum_sides(
                len(instance.nodes), instance.edges.tolist()
            )[1]
        ]
        outcomes = allowed_outcomes(instance, sides)
        front = []
        for cost, exposure in sorted(outcomes.values()):
            if not front or exposure < front[-1][1]:
                front.append((cost, exposure))
        sums = [
            max(0, cost - less)
            for cost, _ in front[-2:]
            for less in (0, Fraction(1, 1000))
        ]
        for money in [None, *sums[:3], 10**500]:
            found = spend(instance, money, Clock(0 if way == "no time" else None))
            statuses.add(found.status)
            within = [point for point in front if money is None or point[0] <= money]
            assert (found.status == "infeasible") == (not within), seed
            assert found.before.total == sum(open_harms(instance, sides, ()))
            if found.status == "optimal":
                assert [(at.cost, at.exposure) for at in found.purchases] == within[
                    0 if money is None else -1 :
                ], seed
            for at in found.purchases:
                assert outcomes[at.rows] == (at.cost, at.exposure)
                assert money is None or at.cost <= money
                best = [
                    point
                    for point in within
                    if money is not None or point[0] <= at.cost
                ][-1]
                assert at.lower_bound <= best[1], seed
                assert not at.is_optimal or best == (at.cost, at.exposure), seed
        rows = rng.choice([(), *outcomes])
        worst = exposure_of(instance, rows, most=4).worst
        assert [len(failure.sites) for failure in worst] == open_harms(
            instance, sides, rows
        )[:4]
        assert all(
            len(failure.edges) == graphs.across(sides[0], instance.edges.tolist())
            for failure in worst
        )
    assert ("feasible" in statuses) == (way in ("no time", "too large"))


@pytest.mark.parametrize(
    "text",
    [
        "2000000",
        "2e6",
        "2,000,000",
        "2.000.000",
        "2 000 000 €",
        "2M",
        "€2M",
        "2 M€",
        "2000k",
        "EUR 2,0 million",
    ],
)
def test_money_is_read_as_people_type_it(text):
    assert read_money(text, "€") == 2_000_000


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-1",
        "inf",
        "nan",
        "2m",
        "$2M",
        "2 km",
        "2.000",
        "2,000M",
        "2M5",
        "2MM",
        "1,2,3",
    ],
)
def test_money_that_is_unclear_is_refused(text):
    with pytest.raises(augviz.InputError):
        read_money(text, "€")


def test_advised_money_reads_back():
    for money in (2000, Fraction(1, 3), Fraction("12.345")):
        assert read_money(typed_money(money), "€") == money


def test_what_has_no_exposure_is_refused_by_name():
    with pytest.raises(augviz.InputError, match="2 separate parts"):
        augviz.protect(augviz.Instance.from_networkx(nx.empty_graph(2)), 1)
    with pytest.raises(augviz.InputError, match="node connectivity"):
        augviz.protect(augviz.load("sample:triangle", connectivity="node"))
    assert (
        augviz.protect(augviz.Instance.from_networkx(nx.empty_graph(1)), 1).exposure
        == 0
    )
    pinned = augviz.protect(replace(augviz.load("sample:triangle"), pinned=(0,)), 8)
    assert (
        pinned.reason
        == "The pinned links alone cost 9, which is more than the 8 to spend."
    )


def test_the_command_answers_and_solve_leads_to_it():
    def command(name, *options):
        return CliRunner().invoke(main, [name, "sample:triangle", *options])

    assert "`augviz protect --money 4`" in command("solve", "--max-cost", "4").stdout
    assert (
        "With 5 to spend, add 1 link, cost 4. Exposure falls from 6 to 1."
        in command("protect", "--money", "5").stdout
    )
    data = json.loads(command("protect", "--money", "3", "--json").stdout)
    assert [data[key] for key in ("status", "cost", "exposure", "exposure_before")] == [
        "optimal",
        3,
        3,
        6,
    ]
    assert data["links"] == [{"source": "C", "target": "E", "cost": 3, "weight": 1}]
    points = json.loads(command("protect", "-p", "1", "--json").stdout)["points"]
    assert [(point["cost"], point["exposure"]) for point in points] == [
        (0, 6),
        (3, 3),
        (4, 1),
        (9, 0),
    ]
    assert command("protect", "--money", "lots").exit_code == 2
    assert command("protect", "--time-limit", "0").exit_code == 3
