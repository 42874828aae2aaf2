"""One cost is printed one way, and sums hold as printed or say that they do not."""

import json
import re
from fractions import Fraction

import pytest

import augviz
from augviz.model import Clock, CostFormat, LinkTable
from augviz.pipeline import run
from augviz.pipeline.summary import headline
from augviz.story import build_story
from augviz.story.proof import with_proof

GEANT = "topohub:topozoo/Geant2012"
NUMBER = r"\d[\d,]*(?:\.\d+)?"


def value(text):
    return Fraction(text.replace(",", "").replace("−", "-"))


def texts_in(part):
    if isinstance(part, dict):
        part = list(part.values())
    if isinstance(part, str):
        yield part
    elif isinstance(part, list | tuple):
        for item in part:
            yield from texts_in(item)


def format_of(costs, unit=""):
    rows = [(at, at + 1, Fraction(cost), 1) for at, cost in enumerate(costs)]
    return LinkTable.from_rows(rows).cost_format(unit)


@pytest.mark.parametrize(
    ("costs", "unit", "printed"),
    [
        (["1250.5", "300"], "£", ["£1,250.50", "£300"]),
        (["1/3", "2.5", "1/7"], "", ["1/3", "2.5", "1/7"]),
        (["1", "21"], "hops", ["1 hop", "21 hops"]),
        (["0.125", "3"], "", ["0.125", "3"]),
        (["836.643", "320.854", "177.99"], "km", ["837 km", "321 km", "178 km"]),
        (["83.664", "32.085", "177.99"], "km", ["83.7 km", "32.1 km", "178 km"]),
        (["836.643", "0.031", "500", "600"], "", ["837", "0.03", "500", "600"]),
        (["1234.5678", "5678.1234"], "€", ["1,234.57 €", "5,678.12 €"]),
        ([str(10**30 + 1), "0"], "", ["1e+30", "0"]),
    ],
)
def test_typed_prices_stay_exact_and_measured_ones_share_their_decimals(
    costs, unit, printed
):
    assert list(map(format_of(costs, unit), map(Fraction, costs))) == printed


def test_a_difference_is_that_of_the_printed_costs_and_never_vanishes():
    write = CostFormat("km", 0)
    assert write.gap(Fraction("1400.6"), Fraction("1335.4")) == 1401 - 1335
    assert write(write.gap(Fraction("1335.4"), Fraction("1335.1"))) == "0.3 km"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "decimals"), [(GEANT, 0), ("topohub:sndlib/germany50", 1)]
)
def test_a_whole_story_prints_each_cost_one_way(name, decimals):
    done = run(augviz.load(name), watch=True)
    story = json.loads(json.dumps(with_proof(done, build_story(done), Clock())))
    write, links = done.given.cost_format, done.given.links
    assert write.decimals == decimals
    result = [step for step in story["steps"] if step["stage"] == "Result"][-1]
    *_, (_, _, on_hover) = result["panes"][1].pop("listed")
    assert value(on_hover.removesuffix(" km")) == done.result.cost
    tables = story["heat"], story["wave"]
    texts = [headline(done), *texts_in([story["steps"], story["details"], tables])]
    named = {done.given.link_name(row): links.cost(row) for row in done.chosen}
    for text in texts:
        for number in re.findall(r"\d[\d,]*\.(\d+)", text):
            assert len(number) <= decimals or re.search(r"\b0\.\d", text), text
        for link, cost in named.items():
            for number in re.findall(rf"{re.escape(link)} \(({NUMBER})\)", text):
                assert number == write.number(cost), text
        if found := re.search(rf"({NUMBER}(?: \+ {NUMBER})+) = ({NUMBER})", text):
            assert sum(map(value, found[1].split(" + "))) == value(found[2]), text
    _, *rows, (_, total) = result["panes"][1]["rows"]
    assert sum(value(cost) for _, cost in rows) == value(total)
    assert f"{total} km" in headline(done) and f"{total} km" in result["text"]


def test_a_limit_that_rounding_would_hide_is_told_by_the_difference():
    reason = augviz.solve(augviz.load(GEANT, max_cost=1335)).reason
    assert "costs 0.5 km more, so raise the cost limit to 1,336 km." in reason
