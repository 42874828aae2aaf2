"""Stories and pages for the tests of the player."""

import re
from functools import cache

import networkx as nx

from augviz import Instance
from augviz.export.page import player_element
from augviz.formats import sample
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.geometry import add_geometry


def story_of(name):
    return build_story(run(sample(name), watch=True))


@cache
def large_story():
    """Return the story of a wheel of 50 nodes, with a twig of four on each."""
    graph = nx.cycle_graph(50)
    for node in range(50):
        stem = 50 + 4 * node
        graph.add_edges_from([(node, stem), *((stem, stem + at) for at in (1, 2, 3))])
    return build_story(run(Instance.from_networkx(graph), watch=True))


def story_of_views(story, *rows):
    """Return a story of the same scenes, with a step for each row of views."""
    steps = [
        {"stage": "Input", "text": f"Step {at}", "line": "", "panes": list(panes)}
        for at, panes in enumerate(rows, start=1)
    ]
    story = story | {"stages": ["Input"], "steps": steps, "details": []}
    add_geometry(story)
    return story


def hover_over_an_edge(picture):
    path = picture.locator('[data-look="edges edge"]').get_attribute("d")
    x, y, x2, y2 = map(float, re.findall(r"[\d.]+", path)[:4])
    picture.hover(position={"x": (x + x2) / 2, "y": (y + y2) / 2})


def two_players():
    """Return a page with the tour above the triangle."""
    first = player_element("One", [story_of("tour")])
    second = player_element("Two", [story_of("triangle")])
    head = "<!doctype html><meta charset='utf-8'><body style='--av-height: 480px'>"
    return f"{head}<p>Text between</p>{first}{second}"


def story_of_panes():
    """Return steps with one pane, three, three under a heat map, mixed, and one."""
    story = story_of("tour")
    network, tree = {"scene": "network"}, {"scene": "structure"}
    heat = {"kind": "heat", "scene": "", "heat": {"table": 0}, "title": "Costs"}
    table = {
        "kind": "table",
        "scene": "",
        "rows": [["Cut", "Price"], ["Ash", "77"]],
        "title": "Prices",
    }
    three = [tree, network, network | {"title": "Again"}]
    layouts = [
        {"panes": [network]},
        {"panes": three},
        {"panes": three, "heat": {"table": 0}},
        {"panes": [table, network, heat]},
        {"panes": [network], "heat": {"table": 0}},
    ]
    steps = [
        {"stage": "Input", "text": "A long caption. " * 8, "line": ""} | layout
        for layout in layouts
    ]
    return story | {"stages": ["Input"], "steps": steps}
