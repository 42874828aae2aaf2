"""A price table's other columns and the courses of edges stay with their rows, whatever
happens to the instance.
"""

import csv
import io
import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from augviz import analysis
from augviz.analysis.remedy_search import with_pairs
from augviz.app.document import Snapshot, digest_of
from augviz.app.editor.paste import with_pasted
from augviz.app.editor.sheet import KEPT_COURSE_POINTS, from_sheet, to_sheet
from augviz.app.editor.whole_drawing import all_pairs_by_distance, tidied
from augviz.export.data import to_csv
from augviz.formats import (
    from_document,
    from_fragment,
    read_graph,
    read_links,
    to_document,
    to_fragment,
    to_json,
)
from augviz.model import Clock, InputError, LinkTable, with_courses, with_links
from augviz.pipeline import run
from augviz.pipeline.question import Question
from augviz.pipeline.summary import verdict

PLACES = {"Ash": (0, 0), "Birch": (10, 0), "Cedar": (20, 0), "Dock": (30, 5)}
PRICES = [(0, 2, 900, 1), (1, 3, Fraction("1250.5"), 1), (0, 3, 4000, 1)]
DETAILS = (("Quote", ("007", "=1+1", "Q3")), ("Vendor", ("Acme", "Büro, Ltd", "")))
NORTH, SOUTH, EAST = [[3, 4], [6, 4]], [[5, -2]], [[25, 1], [28, 2]]


@pytest.fixture
def priced():
    nodes = [
        {"id": at, "label": name, "x": x, "y": y}
        for at, (name, (x, y)) in enumerate(PLACES.items())
    ]
    edges = [
        {"source": one, "target": other}
        for one, other in [(0, 1), (0, 1), (1, 2), (2, 3)]
    ]
    network = from_document(
        {"graph": {"augviz": 1, "k": 2}, "nodes": nodes, "edges": edges}
    )
    bent = with_courses(network, [(0, 1, NORTH), (1, 0, SOUTH), (3, 2, EAST[::-1])])
    return with_links(bent, LinkTable.from_rows(PRICES), details=DETAILS, cost_unit="£")


def courses_of(instance):
    return {edge: course.tolist() for edge, course in instance.edge_courses().items()}


def quotes_of(instance):
    return {
        instance.link_name(row): text
        for row, text in enumerate(instance.link_details[0][1])
    }


def through_the_browser(instance):
    return Snapshot.from_json(
        json.loads(
            json.dumps(Snapshot(instance, to_sheet(instance), shelved=instance).as_json)
        )
    )


@pytest.mark.parametrize(
    "way",
    [
        lambda instance: read_graph(to_json(instance).encode()),
        lambda instance: from_fragment(to_fragment(instance)).instance,
        lambda instance: through_the_browser(instance).instance,
        lambda instance: through_the_browser(instance).shelved,
    ],
)
def test_they_come_back_whole(priced, way):
    back = way(priced)
    assert (back.link_details, back.cost_unit) == (DETAILS, "£")
    assert courses_of(back) == {0: NORTH, 1: SOUTH, 3: EAST}
    assert digest_of(back) == digest_of(priced)


def test_the_digest_tells_them_apart(priced):
    plain = replace(priced, candidates=LinkTable.from_rows(PRICES))
    assert (
        len({digest_of(priced), digest_of(plain), digest_of(with_courses(priced, []))})
        == 3
    )


def test_a_course_follows_its_edge_and_goes_when_an_end_moves(priced):
    assert courses_of(replace(priced, edges=np.array([[3, 2], [0, 3]]))) == {
        0: EAST[::-1]
    }
    assert courses_of(tidied(priced)) == {}


def test_edits_in_the_browser_keep_them_in_line(priced):
    sheet = to_sheet(priced)
    del sheet["nodes"][0]["at"], sheet["links"][0], sheet["edges"][2]
    sheet["nodes"][0]["x"] += 1
    sheet["links"].append({"u": 0, "v": 1, "cost": "1", "weight": "1"})
    edited = from_sheet(sheet)
    assert courses_of(edited) == {2: EAST}
    assert quotes_of(edited) == {
        "Birch–Dock": "=1+1",
        "Ash–Dock": "Q3",
        "Ash–Birch": "",
    }


def test_details_follow_their_rows(priced):
    assert quotes_of(with_pasted(priced, "Birch Cedar\nCedar Dock")) == {
        "Birch–Dock": "=1+1"
    }
    assert (
        quotes_of(all_pairs_by_distance(replace(priced, edges=priced.edges[:3])))[
            "Ash–Dock"
        ]
        == "Q3"
    )
    short = replace(
        priced,
        candidates=replace(
            priced.links.take(np.array([0])), details=priced.links.details_of([0])
        ),
    )
    mended = with_pairs(short, analysis.remedy(Question.of(short, Clock()), Clock()))
    assert mended.link_details[0] == ("Quote", ("007", ""))


def test_the_browser_keeps_a_bounded_number_of_points(priced):
    across = np.linspace(0, 10, 5 * KEPT_COURSE_POINTS)
    wavy = with_courses(priced, [(0, 1, np.column_stack([across, np.sin(across)]))])
    kept = from_sheet(to_sheet(wavy)).edge_courses()[0]
    assert KEPT_COURSE_POINTS / 2 < len(kept) <= KEPT_COURSE_POINTS
    assert np.diff(kept[:, 0]).max() < 0.01


def test_the_chosen_links_come_with_their_details_and_read_back(priced):
    solved = run(replace(priced, pinned=(0,)))
    assert "£2,150.50" in verdict(solved)
    text = to_csv(solved)
    assert list(csv.reader(io.StringIO(text.removeprefix("\ufeff")))) == [
        [
            "source_label",
            "target_label",
            "cost",
            "weight",
            "currency",
            "Quote",
            "Vendor",
            "source",
            "target",
        ],
        ["Ash", "Cedar", "900", "1", "£", "007", "Acme", "0", "2"],
        ["Birch", "Dock", "1250.5", "1", "£", "'=1+1", "Büro, Ltd", "1", "3"],
    ]
    assert read_links(priced, text.encode()).links.rows() == PRICES[:2]


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        ("edges", {"course": [[1, "a"]]}, "Edge 1: Each point"),
        ("edges", {"course": [[1, 10**400]]}, "Edge 1: Each point"),
        ("candidates", {"details": ["one"]}, "Candidate 1: .* each of the 2"),
    ],
)
def test_damaged_keys_are_named(priced, part, change, message):
    document = to_document(priced)
    document[part][0] |= change
    with pytest.raises(InputError, match=message):
        from_document(document)
