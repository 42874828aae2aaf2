"""Terminals on their ways in and out."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.app.document import digest_of
from augviz.app.editor.paste import with_pasted
from augviz.app.editor.sheet import from_sheet, to_sheet
from augviz.export.data import to_graphml
from augviz.formats import from_fragment, to_fragment
from augviz.pipeline import run
from augviz.story import build_story

SITES = ("Clinic", "School", "Port")


@pytest.fixture
def sites():
    return augviz.load("sample:terminals")


def with_table(tmp_path, text, source="sample:triangle", **options):
    (tmp_path / "nodes.csv").write_text(text, encoding="utf-8")
    return augviz.load(source, nodes=tmp_path / "nodes.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        "id,terminal\nA,yes\nB,no\nD,Yes\n",
        "Terminal?;Site\nx;A\n;B\nx;D\n",
        "node,x,y,is_terminal\nA,0,0,1\nB,1,0,0\nD,3,0,1\n",
        "A\nD\n",
    ],
)
def test_a_column_of_the_node_table_marks_them(tmp_path, text):
    instance = with_table(tmp_path, text)
    assert (
        instance.terminals == ("A", "D")
        and len(instance.nodes) == 5
        and not np.isnan(instance.positions).any()
    )


def test_marks_alone_leave_a_map_as_it_is(tmp_path):
    before = augviz.load("topohub:topozoo/Geant2012")
    after = with_table(
        tmp_path, "name,terminal\nMT,yes\nFI,yes\n", "topohub:topozoo/Geant2012"
    )
    assert (
        after.geographic
        and np.array_equal(after.positions, before.positions)
        and len(after.terminals) == 2
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("D,maybe", "Line 4: “maybe” does not say"),
        ("Z,yes", "Line 4: There is no node “Z”"),
    ],
)
def test_a_bad_row_is_named(tmp_path, rows, message):
    with pytest.raises(augviz.InputError, match=message):
        with_table(tmp_path, f"id,terminal\nA,yes\nB,no\n{rows}\n")


def test_a_column_of_airport_terminals_holds_names(tmp_path):
    instance = with_table(tmp_path, "terminal,x,y\nA,7,8\nB,1,0\n")
    assert instance.terminals is None and instance.positions[0].tolist() == [7, 8]


def test_a_workbooks_sheet_of_nodes_marks_them(tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for title, rows in (
        ("Edges", ["from to", "A B", "B C"]),
        ("Sites", ["id terminal", "A yes", "B no", "C yes"]),
    ):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row.split())
    book.save(tmp_path / "net.xlsx")
    assert augviz.load(tmp_path / "net.xlsx").terminals == ("A", "C")


def test_they_survive_each_round_trip(sites):
    assert augviz.Instance.from_networkx(sites.to_networkx()).terminals == SITES
    assert from_fragment(to_fragment(sites)).instance.terminals == SITES
    assert (
        digest_of(from_sheet(to_sheet(sites)))
        == digest_of(sites)
        != digest_of(replace(sites, terminals=None))
    )
    marks = nx.get_node_attributes(nx.parse_graphml(to_graphml(run(sites))), "terminal")
    assert tuple(node for node, is_marked in marks.items() if is_marked) == SITES


def test_they_follow_a_pasted_edit(sites):
    assert with_pasted(sites, "Clinic Mill\nMill School\nSchool Quay\n").terminals == (
        "Clinic",
        "School",
    )


def test_shrinking_drops_terminals_but_never_the_last(sites):
    tried = []
    small = augviz.shrink(
        sites,
        lambda one: (
            tried.append(one.terminals) or ("Farm" in one.nodes and len(one.nodes) > 2)
        ),
    )
    assert all(tried) and len(small.terminals) == 1


def test_the_samples_story_shows_a_cut_between_terminals_and_a_way_through_a_spare_node(
    sites,
):
    done = run(sites, watch=True)
    story = build_story(done)
    steps = {step["line"]: step for step in story["steps"]}
    assert done.result.cost == 5 and all(
        "Mast" in (link.source, link.target) for link in done.result.links
    )
    assert (
        "Clinic, School and Port" in steps["terminals"]["text"]
        and "demand" in story["game"]
    )
    assert (
        0
        < len(
            {
                sites.nodes[node]
                for node in steps["weakest"]["panes"][0]["nodes"]["side"]
            }
            & {*SITES}
        )
        < 3
    )
    assert steps["merge"]["panes"][0]["edges"]["weak"] == [0, 5]
    assert [node.get("kind") for node in story["scenes"]["merged"]["nodes"]].count(
        "terminal"
    ) == 3
    assert augviz.trace(sites).follow("School", "Farm").fate == "no-cut"
