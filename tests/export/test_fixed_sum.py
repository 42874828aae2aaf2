import csv
import json
import re
from dataclasses import replace

import networkx as nx
import pytest
from click.testing import CliRunner

import augviz
from augviz.analysis.protect import Schedule, spend
from augviz.cli.protect import command
from augviz.export.fixed_sum import exported_plan
from augviz.model import Clock


@pytest.fixture
def protect(tmp_path, monkeypatch):
    """On the path A–B–C–D–E, a sum of 5 buys B–D, and the exposure falls from 1 + 2 + 2
    + 1 to 1 + 1.
    """
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text("source,target\n<b>A,B\nB,C\nC,D\nD,E\n")
    (tmp_path / "nodes.csv").write_text(
        "id,lon,lat\n<b>A,1,50\nB,2,51\nC,3,50\nD,4,51\nE,5,50\n"
    )
    (tmp_path / "prices.csv").write_text(
        "source,target,cost,Vendor\nB,D,4,<i>Acme\n<b>A,E,9,Other\n"
    )
    given = ["edges.csv", "--links", "prices.csv", "--nodes", "nodes.csv"]
    return lambda *more: CliRunner().invoke(command, [*given, *more])


def test_the_plan_for_a_sum_is_saved_as_each_kind(protect, tmp_path):
    for kind in ("csv", "geojson", "html"):
        assert protect("--money", "5", "-o", f"plan.{kind}").exit_code == 0
    (row,) = csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    assert (row["source"], row["target"], row["cost"], row["Vendor"]) == (
        "B",
        "D",
        "4",
        "<i>Acme",
    )
    features = json.loads((tmp_path / "plan.geojson").read_text("utf-8"))["features"]
    assert [
        feature["properties"]["cost"]
        for feature in features
        if feature["properties"].get("new")
    ] == [4]
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "1 new link, cost 4 in total, with 5 to spend" in page
    assert (
        "falls from 6 to 2, and 2 failures stay open. This is proved optimal." in page
    )
    failures = page.partition("The failures that stay open")[2]
    assert "B – C" in page.partition("Who is cut off today")[2].partition("</table>")[0]
    assert "Against 2 failures. Without it, exposure is 4 more." in page
    assert "The full fix, with no exposure left, costs 9." in page
    assert "finishing later costs 13 in all: 4 more than the 9" in page
    assert (
        "&lt;b&gt;A – B" in failures and "D – E" in failures and "B – C" not in failures
    )
    assert page.count("<svg") == 3 and "<b>A" not in page and "<i>Acme" not in page


def test_a_plan_in_phases_is_saved_with_each_links_phase(protect, tmp_path):
    for kind in ("csv", "geojson", "html"):
        assert protect("--phases", "1,4,13", "-o", f"plan.{kind}").exit_code == 0
    rows = csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    assert [(row["target"], row["phase"]) for row in rows] == [("D", "2"), ("E", "3")]
    assert '"phase": "3"' in (tmp_path / "plan.geojson").read_text("utf-8")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "Phase 1, up to 1 in all, spends nothing. The exposure stays at 6." in page
    assert "Phase 1 builds nothing. Phase 2 builds B – D, for 4. Phase 3 builds" in page
    assert "Phasing costs 4 more than a single purchase: 13 against 9." in page
    the_map = page.partition("With the new links")[2].partition("</svg>")[0]
    assert re.findall(r">(\d)</text>", the_map) == ["2", "3"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "plan.csv"], "--money"),
        (["--money", "5", "-o", "plan.svg"], "must end in"),
    ],
)
def test_a_plan_that_cannot_be_saved_is_refused(protect, tmp_path, arguments, message):
    result = protect(*arguments)
    assert result.exit_code and message in result.output
    assert not list(tmp_path.glob("plan.*"))


def test_a_report_says_whose_position_makes_a_price_a_guess(protect, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,lon,lat\n<b>A,1,50\nB,2,51\nC,3,50\nD,4,51")
    line = "edges.csv --nodes nodes.csv --money 9000 -o plan.html"
    assert CliRunner().invoke(command, line).exit_code == 0
    assert "does not say where to find E." in (tmp_path / "plan.html").read_text(
        "utf-8"
    )


def test_a_misspelt_column_of_weights_is_named(protect, tmp_path):
    (tmp_path / "nodes.csv").write_text("Site,Kunden\n<b>A,1\nB,2\nC,3\nD,4\nE,5")
    assert "No heading says “users”" in protect("--site-weight", "users").stderr


def test_a_report_does_not_call_an_unfinished_search_optimal():
    instance = augviz.Instance.from_networkx(
        nx.path_graph("ABCDE"), [("B", "D", 4), ("A", "E", 9)]
    )
    (purchase,) = spend(instance, 5, Clock()).purchases
    unproved = replace(purchase, is_optimal=False, lower_bound=1)
    page = exported_plan(instance, Schedule.of([5], [unproved]), "html", Clock(0))
    assert (
        "not proved optimal" in page
        and "no exposure below 1" in page
        and "The search proved" not in page
    )
