"""Where the camera goes, what folds into wedges, and the figures that show both."""

from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import pytest

from augviz import Instance
from augviz.export.figure import step_figure
from augviz.export.picture import line_shapes
from augviz.export.shapes import PANE
from augviz.export.svg import to_svg
from augviz.export.tikz import to_tikz
from augviz.export.wedges import folded_wedges
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.builder import arc, view
from augviz.story.curves import curve, point_at
from augviz.story.geometry import views_of
from augviz.story.look import LINKS
from tests.support.players import large_story, story_of, story_of_views


def holds(window, node):
    left, top, right, bottom = window
    return left - 0.01 <= node["x"] <= right + 0.01 and (
        top - 0.01 <= node["y"] <= bottom + 0.01
    )


def framed(*panes):
    return story_of_views(large_story(), panes)["steps"][0]["panes"]


def test_a_small_story_has_no_camera_and_no_wedges():
    story = story_of("tour")
    assert not any("window" in pane for pane in views_of(story))
    assert not any("wedges" in scene for scene in story["scenes"].values())


@pytest.mark.parametrize(
    "marks",
    [
        {"nodes": {"focus": [51, 52]}},
        {"nodes": {"focus": [51, 52], "side": range(100, 250)}},
        {"links": [arc("one", (51, 52), "candidate")], "edges": {"weak": range(250)}},
        {"shades": [{"name": "up to 1", "nodes": [51, 52]}]},
        {"about": [51, 52], "nodes": {"focus": [151]}},
    ],
)
def test_both_panes_go_to_what_one_of_them_marks(marks):
    scenes = large_story()["scenes"]
    for pane in framed(view("network", **marks), view("structure")):
        scene = scenes[pane["scene"]]
        home = scene.get("home", range(250))
        inside = [holds(pane["window"], node) for node in scene["nodes"]]
        assert inside[home[51]] and inside[home[52]]
        assert sum(inside) < len(inside) / 4


def test_the_camera_stays_back_for_the_background_or_when_told_to():
    for pane in (
        view("network", edges={"weak": [60]}),
        view("network", nodes={"focus": range(0, 50, 5)}),
        view("network", nodes={"focus": [51]}, whole=True),
    ):
        assert "window" not in framed(pane)[0]


def test_a_window_holds_the_arch_of_its_link():
    link = arc("one", (51, 53), "candidate") | {"bend": 1.5}
    [pane] = framed(view("network", links=[link]))
    nodes = large_story()["scenes"]["network"]["nodes"]
    ends = (complex(nodes[end]["x"], nodes[end]["y"]) for end in (51, 53))
    top = point_at(curve(*ends, 1.5), 0.5)
    assert holds(pane["window"], {"x": top.real, "y": top.imag})


def cactus_scene():
    graph = nx.Graph()
    for node, parent in nx.bfs_predecessors(nx.balanced_tree(3, 4), 0):
        nx.add_cycle(graph, [parent, node, -node])
    return build_story(run(Instance.from_networkx(graph, [])))["scenes"]["structure"]


@pytest.mark.parametrize(
    "make", [lambda: large_story()["scenes"]["structure"], cactus_scene]
)
def test_a_wedge_hangs_on_one_node_and_opens_for_a_mark_or_a_zoom(make):
    scene = make()
    graph = nx.Graph(edge[:2] for edge in scene["edges"])
    wedges = folded_wedges(scene, {}, 0.1)
    hidden = [node for members, _ in wedges for node in members]
    assert len(set(hidden)) == len(hidden) > len(graph) / 2
    for members, corners in wedges:
        (top,) = nx.node_boundary(graph, members)
        assert set(corners) <= {top, *members}
    edge = next(at for at, ends in enumerate(scene["edges"]) if ends[1] == hidden[9])
    marked = {
        "nodes": {"focus": [hidden[0]]},
        "edges": {"cut": [edge]},
        "links": [arc("one", (hidden[-1], hidden[40]), "chosen")],
    }
    still = {node for some, _ in folded_wedges(scene, marked, 0.1) for node in some}
    assert still and still.isdisjoint(hidden[at] for at in (0, 9, 40, -1))
    assert folded_wedges(scene, {}, 100) == []


def test_a_figure_shows_the_window_and_nothing_outside_its_pane():
    shades = [{"name": "none", "nodes": []}, {"name": "up to 7", "nodes": [51, 52]}]
    panes = view("network", shades=shades), view("structure", whole=True)
    figure = step_figure(story_of_views(large_story(), panes), 0)
    texts = {label.text: label.centre for label in figure.labels}
    assert {"51", "52", "up to 7", "The network, close up"} <= texts.keys()
    assert "151" not in texts and "none" not in texts
    assert any(text.startswith("×") for text in texts)
    shaded = [shape for shape in figure.shapes if shape.fill == "shade1" and shape.clip]
    middle = sum(shape.points[0] for shape in shaded) / 2
    assert abs(middle - shaded[0].clip.centre) < 1
    for shape in figure.shapes:
        is_in_page = all(0 <= at.real <= 2 * PANE.real for at in shape.points)
        assert is_in_page or shape.clip
    assert ElementTree.fromstring(to_svg(figure)).find("{*}g[@clip-path]") is not None
    assert to_tikz(figure).count(r"\clip") == 1


def test_pinned_and_chosen_links_differ_in_shape():
    pinned, chosen = (
        [
            replace(shape, stroke="", width=0)
            for shape in line_shapes(curve(0, 90), look, 1)
        ]
        for look in (LINKS["pinned"], LINKS["chosen"])
    )
    assert pinned != chosen
