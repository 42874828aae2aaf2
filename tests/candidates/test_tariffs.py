"""Generated candidates in money."""

import copy
import random
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.app.document import digest_of
from augviz.app.editor.sheet import from_sheet, to_sheet
from augviz.app.editor.whole_drawing import tidied
from augviz.candidates import generation
from augviz.formats import from_fragment, to_fragment
from augviz.proofs import unlisted
from tests.support.command import call, lines

GEANT = "topohub:topozoo/Geant2012"
PRICES = {"per_km": 12_000, "per_link": 50_000, "currency": "€"}


def on_earth(count, seed=0):
    rng = random.Random(seed)
    tree = nx.random_labeled_tree(count, seed=seed)
    for node in tree:
        tree.add_node(node, lon=rng.uniform(0, 20), lat=rng.uniform(40, 55))
    return tree


def costs_of(instance):
    return instance.candidate_table().cost.tolist()


def test_a_link_costs_its_fee_and_its_length_wherever_the_instance_goes(tmp_path):
    plain = augviz.Instance.from_networkx(on_earth(8))
    priced = plain.with_options(**PRICES)
    expected = [50_000 + 12_000 * km for km in costs_of(plain)]
    file = tmp_path / "priced.json"
    file.write_text(augviz.to_json(priced), encoding="utf-8")
    shared = from_fragment(to_fragment(priced)).instance
    for same in (shared, from_sheet(to_sheet(priced))):
        assert same.candidate_rule == priced.candidate_rule
    assert digest_of(shared) == digest_of(priced)
    assert digest_of(priced.with_options(per_km=1)) != digest_of(priced)
    assert costs_of(priced) == costs_of(augviz.load(file)) == expected
    assert costs_of(augviz.load(file, cost="distance")) == costs_of(plain)
    assert costs_of(augviz.load(file, per_link=0)) == [at - 50_000 for at in expected]

    pinned = augviz.constrained(plain, pin=augviz.solve(plain).links[:1])
    repriced = pinned.with_options(**PRICES)
    assert (costs_of(repriced), repriced.pinned) == (expected, pinned.pinned)
    limited = plain.with_options(max_cost=900).with_options(**PRICES)
    assert limited.max_cost is None and "900 km is cleared" in limited.notes[-1]


def test_the_command_takes_prices_as_people_type_them():
    typed = ["--per-km", "€12k", "--per-link", "50,000"]
    (plain,), (priced,) = (
        lines(call("solve", GEANT, "--json", *at)) for at in ([], typed)
    )
    assert priced["cost"] == round(plain["cost"] * 12_000) + 3 * 50_000
    assert call("solve", GEANT, *typed, "--max-cost", "€16M").exit_code == 1
    assert "in $, but the costs are in €" in (
        call("protect", GEANT, *typed, "--money", "$2M").stderr
    )


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("sample:triangle", {"per_link": 5}, "listed prices"),
        ("sample:triangle", {"per_km": 5, "candidates": "all"}, "how long a km is"),
        (GEANT, {"per_km": 5, "cost": "hops"}, "in two ways"),
        (GEANT, {"currency": "€"}, "Give a price"),
        (GEANT, {"per_km": 0}, "cannot both be 0"),
        (GEANT, {"per_km": -1}, "negative"),
        (GEANT, {"per_km": "inf"}, "finite"),
        (GEANT, {"per_km": "€5", "per_link": "$5"}, "but the costs are in €"),
        (GEANT, {"per_km": 5, "currency": "k€"}, "not a currency"),
        (GEANT, {"per_km": "12.000 €"}, "could mean"),
    ],
)
def test_prices_that_make_no_sense_are_refused(source, options, cause):
    with pytest.raises(augviz.InputError, match=cause) as refused:
        augviz.load(source, **options)
    for remedy in refused.value.remedies:
        assert augviz.solve(augviz.load(source, **options, **remedy.options)).links


def test_a_price_per_link_alone_needs_no_positions_and_keeps_the_short_links():
    plain = augviz.Instance.from_networkx(nx.random_labeled_tree(12, seed=1))
    with pytest.raises(augviz.InputError, match="needs coordinates"):
        plain.with_options(per_km=5)
    flat = plain.with_options(per_link="2.50 €")
    ends = [
        [(at.source, at.target) for at in augviz.solve(it).links]
        for it in (plain, flat)
    ]
    assert ends[0] == ends[1]
    assert tidied(flat).candidate_rule == flat.candidate_rule


@pytest.mark.parametrize(
    "prices",
    [PRICES, {"per_km": 123_456.7, "per_link": 0.5}, {"per_link": Fraction(5, 2)}],
)
@pytest.mark.slow
def test_unlisted_pairs_are_priced_and_proved_like_listed_ones(prices, monkeypatch):
    priced = augviz.Instance.from_networkx(on_earth(60), **prices)
    listed = augviz.solve(priced)
    monkeypatch.setattr(generation, "ALL_PAIRS_NODES", 5)
    monkeypatch.setattr("augviz.pipeline.plans.ALL_PAIRS_NODES", 5)
    monkeypatch.setattr(unlisted, "WRITTEN_PAIRS", 0)
    result = augviz.solve(priced)
    assert (result.status, result.among) == ("optimal", "all")
    assert result.cost == result.lower_bound == listed.cost
    proof = augviz.prove(priced)
    assert augviz.check_proof(proof).cost == listed.cost
    if "per_km" in prices:
        cheaper = copy.deepcopy(proof)
        cheaper["unlisted"] |= {"per_km": "1", "per_link": "0"}
        assert not augviz.check_proof(cheaper).holds
