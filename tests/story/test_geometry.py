"""The geometry that a story carries for its painters."""

import numpy as np
import pytest

from augviz.export.figure import step_figure
from augviz.export.shapes import PANE
from augviz.formats import sample
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.curves import curve, point_at
from augviz.story.proof import with_proof
from augviz.story.routes import link_bends

BOX = [0, 0, 100, 100]


@pytest.fixture(scope="module")
def story():
    done = run(sample("tour"), watch=True)
    return with_proof(done, build_story(done), Clock())


def test_a_link_bends_away_from_a_node_and_off_its_twin():
    ends = np.array([10 + 50j, 90 + 50j])
    [usual] = link_bends(BOX, ends, [(0, 1)])
    in_the_way = point_at(curve(*ends, usual), 0.5)
    assert link_bends(BOX, np.append(ends, in_the_way), [(0, 1)]) == [-usual]
    assert len(set(link_bends(BOX, ends, [(0, 1)] * 4))) == 4


def test_a_link_stays_in_the_picture_and_a_short_one_arches():
    top, short = np.array([0, 100 + 0j]), np.array([50 + 50j, 55 + 50j])
    for ends in ((0, 1), (1, 0)):
        [bend] = link_bends(BOX, top, [ends])
        assert point_at(curve(*top[list(ends)], bend), 0.5).imag > 0
    assert abs(link_bends(BOX, short, [(0, 1)])[0]) > 0.8


def test_a_figure_draws_the_bends_that_the_story_carries():
    story = build_story(run(sample("cactus"), watch=True))
    views = [view for step in story["steps"] for view in step["panes"]]
    links = [link for view in views for link in view.get("links", [])]
    assert len({link["bend"] for link in links}) > 3
    first = story["steps"][0]
    bent = [link | {"bend": 0.123} for link in first["panes"][1]["links"]]
    step = first | {"panes": [first["panes"][1] | {"links": bent}]}
    shapes = step_figure(story | {"steps": [step]}, 0).shapes
    curves = [shape.points for shape in shapes if shape.stroke == "link"]
    angles = [
        np.angle((b - a) / (d - a)) for a, b, _, d in curves if a.imag < PANE.imag
    ]
    assert angles == pytest.approx([0.123] * len(bent))


def test_a_ledger_s_bars_lie_apart_each_beside_its_own_texts(story):
    ledger = story["steps"][-1]["panes"][1]["ledger"]
    layout = ledger["layout"]
    rims = [y + side * thick / 2 for y, thick in layout["bars"] for side in (-1, 1)]
    assert rims == sorted(rims) and 0 < rims[0] < rims[-1] < layout["height"]
    for bar, (middle, _) in zip(ledger["bars"], layout["bars"][1:], strict=True):
        beside = [text for text, _, y, *_ in layout["texts"] if y == middle]
        assert beside == [bar["name"], bar["text"]]
