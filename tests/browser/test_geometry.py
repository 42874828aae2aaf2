"""The browser and the figures that Python draws bend every line alike."""

import random

import numpy as np
import pytest

from augviz.export.basemap import scale_bar
from augviz.export.labels import (
    is_aloof,
    is_amply_nearest,
    is_plainly_nearest,
    is_plainly_on_line,
    led_places,
)
from augviz.export.shapes import Box
from augviz.story.basemap import short_way
from augviz.story.curves import curve, point_at, swollen
from augviz.story.geometry import bent_links, views_of
from augviz.story.look import MAP
from augviz.story.routes import BENDS, is_routed, link_bends
from augviz.story.scenes import fanned, network_scene
from tests.support.places import WORLD, path_through
from tests.support.players import story_of

GRID = [{"x": x, "y": y} for x in range(4) for y in range(3)]  # full of ties


def as_complex(point):
    return complex(point["x"], point["y"])


def test_links_keep_their_routes_when_the_game_or_the_editor_takes_over(in_browser):
    chance, cases, expected = random.Random(1), [], []
    places = np.array(list(map(as_complex, GRID)))
    for count in (1, 5, 20, 80, 81):
        pairs = [chance.sample(range(len(GRID)), 2) for _ in range(count)]
        box = [-1, -1, 4, 3] if len(cases) % 2 else [0, 0, 3, 2]
        cases.append([box, GRID, [{"u": u, "v": v} for u, v in pairs]])
        expected.append([BENDS[0]] * count)
        if is_routed(count, len(GRID)):
            expected[-1] = link_bends(box, places, pairs)
    assert set().union(*expected) == set(BENDS)
    story = story_of("tour")
    for view in filter(lambda view: "links" in view, views_of(story)):
        scene = story["scenes"][view["scene"]]
        ends = [{"u": link["u"], "v": link["v"]} for link in view["links"]]
        cases.append([scene["box"], scene["nodes"], ends])
        expected.append([link["bend"] for link in bent_links(scene, view["links"])])
    cases.append([[0, 0, 3, 2], GRID, [{"u": 0, "v": 1, "bend": 0.123}]])
    expected.append([0.123])
    routed = in_browser("routes.js", "routed", cases)
    assert [[route["bend"] for route in routes] for routes in routed] == expected


def test_maps_loops_and_labels_follow_the_same_rules(in_browser):
    ground = network_scene(path_through(WORLD))["map"]
    views = [
        (zoom, top, 400)
        for zoom in (0.2, 0.5, 7, 4000)
        for top in (-900, 0, ground["equator"], 150)
    ]
    bars = in_browser(
        "basemap.js", "scaleBar", [[ground, *view, MAP] for view in views]
    )
    for view, bar in zip(views, bars, strict=True):
        assert scale_bar(ground, *view) == (pytest.approx(bar["length"]), bar["text"])

    ends = [(a, b) for a in GRID for b in GRID[::5]]
    lines = [[{"a": a, "b": b, "bend": 0, "seams": [-0.5, 3.25]}] for a, b in ends]
    for (a, b), pieces in zip(
        ends, in_browser("geometry.js", "shortWay", lines), strict=True
    ):
        theirs = [(as_complex(piece["a"]), as_complex(piece["b"])) for piece in pieces]
        assert np.array(theirs) == pytest.approx(
            np.array(short_way(as_complex(a), as_complex(b), [-0.5, 3.25]))
        )

    curves = [
        curve(as_complex(a), as_complex(b), bend)
        for a, b in ends
        for bend in (-0.3, 1.5)
    ]
    calls = [
        [[{"x": point.real, "y": point.imag} for point in points], 2.5]
        for points in curves
    ]
    for points, theirs in zip(
        curves, in_browser("geometry.js", "swollen", calls), strict=True
    ):
        assert list(map(as_complex, theirs)) == pytest.approx(swollen(points, 2.5))

    label, own = {"x": 30, "y": 0, "halfWidth": 22, "halfHeight": 8}, {"x": 0, "y": 0}
    others = [{"x": x, "y": y} for x in range(-20, 80, 7) for y in range(0, 50, 7)]
    box, spots = Box(30, 44 + 16j), [[as_complex(other)] for other in others]
    for name, owner, ours in [
        (
            "isPlainlyNearest",
            [own],
            [is_plainly_nearest(box, 0, spot) for spot in spots],
        ),
        ("isAmplyNearest", [own], [is_amply_nearest(box, 0, spot) for spot in spots]),
        (
            "isPlainlyOnLine",
            [[own]],
            [is_plainly_on_line(box, [0], spot) for spot in spots],
        ),
        ("isAloof", [], [is_aloof(box, spot) for spot in spots]),
    ]:
        assert (
            in_browser(
                "nearness.js", name, [[label, *owner, [other]] for other in others]
            )
            == ours
        )
        assert set(ours) == {True, False}
    (rings,) = in_browser(
        "nearness.js", "ledPlaces", [[own, {"halfWidth": 22, "halfHeight": 8}]]
    )
    theirs = [as_complex(place) for ring in rings for place in ring]
    assert theirs == pytest.approx(
        [place.centre for place, _ in led_places(0, box.size)]
    )


def test_curves_and_fans_are_the_same(in_browser):
    start, end = {"x": -3, "y": 2}, {"x": 40, "y": 17.5}
    bends = [0, *BENDS]
    curves = in_browser("geometry.js", "curve", [[start, end, bend] for bend in bends])
    points = in_browser(
        "geometry.js", "pointAt", [[controls, 0.3] for controls in curves]
    )
    for bend, controls, point in zip(bends, curves, points, strict=True):
        ours = curve(as_complex(start), as_complex(end), bend)
        assert list(map(as_complex, controls)) == pytest.approx(ours)
        assert as_complex(point) == pytest.approx(point_at(ours, 0.3))
    edges = [[0, 1], [2, 1], [1, 2], *[[3, 0], [4, 5], [0, 3]] * 3, [3, 0]]
    [theirs] = in_browser("routes.js", "fanned", [[edges]])
    assert np.array(theirs) == pytest.approx(
        np.array(fanned(np.array(edges))), abs=1e-3
    )
