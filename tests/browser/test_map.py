"""The map, the answer and the labels in the player."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect

from augviz.export.page import player_page
from augviz.story.look import PALETTES
from tests.support.places import (
    WORLD,
    crowded_story,
    fan_story,
    keyed_story,
    story_through,
)
from tests.support.players import story_of

BOX = (
    "(element) => { const { x, y, width, height } = element.getBBox(); return { x, y,"
    " width, height }; }"
)
LABELS = """(pane) => [...pane.querySelectorAll('[data-label=node]')].map((label) => {
  const { x, y, width, height } = label.getBBox();
  return [label.textContent, x + width / 2, y + height / 2];
})"""


def shown(open_export, story, step=0):
    page = open_export(player_page("Map", [story], step=step)).page
    pane = page.locator(".av-picture").first
    pane.locator("[data-look], canvas:visible").first.wait_for(state="attached")
    return page, pane


def node_places(pane):
    """Return the centres of the plain nodes.

    Each is two half circles, from its left to its right and back.
    """
    circles = pane.locator('[data-look="nodes node"]').get_attribute("d").split("M")[1:]
    numbers = np.array(
        [circle.replace("A", " ").split()[:9] for circle in circles], dtype=float
    )
    return (numbers[:, 0] + numbers[:, 7]) / 2 + 1j * numbers[:, 1]


def leader_starts(pane):
    lines = pane.locator('[data-look="leaders"]').get_attribute("d").split("M")[1:]
    return [complex(*map(float, line.split("L")[0].split())) for line in lines]


def test_the_map_keeps_its_scale_and_is_saved(open_export):
    story = story_through(WORLD)
    page, pane = shown(open_export, story, len(story["steps"]) - 1)
    assert (
        pane.locator('[data-look="land"]').count()
        == page.locator('[data-look="land"]').count()
        == 1
    )
    # Out and in again.
    assert pane.locator('[data-look="links chosen"]').get_attribute("d").count("M") == 2
    texts = set()
    for _ in range(3):
        text = pane.locator('[data-label="scale"]').text_content()
        distance, latitude = text.replace(",", "").split(" km along ")
        denver, dakar, *_ = node_places(pane)
        true = 111.195 * 88 * math.cos(math.radians(int(latitude[:-2])))
        length = pane.locator('[data-look="scale"]').evaluate(BOX)["width"]
        assert (dakar - denver).real / length * int(distance) == pytest.approx(
            true, rel=0.01
        )
        texts.add(text)
        page.get_by_label("Zoom in").first.dispatch_event("click")
    assert len(texts) > 1
    page.get_by_text("Save", exact=True).click()
    with page.expect_download() as saved:
        page.get_by_text("SVG").click()
    picture = saved.value.path().read_text(encoding="utf-8")
    assert (
        'data-look="land"' in picture
        and "km along" in picture
        and "Natural Earth" in picture
    )


def test_chosen_links_are_the_strongest_thing_in_a_crowd(open_export):
    _, pane = shown(open_export, crowded_story(3000, 400))
    count = """(canvas, [red, green, blue]) => {
      const { width, height } = canvas;
      const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
      const near = (at, value) => Math.abs(data[at] - value) < 12;
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (near(at, red) && near(at + 1, green) && near(at + 2, blue))
          count += data[at + 3] > 240;
      return count;
    }"""
    colour = list(bytes.fromhex(PALETTES["light"]["link"][1:]))
    # Pixels in the link's full colour.
    assert pane.locator("> canvas").evaluate(count, colour) > 3 * 400


@pytest.mark.parametrize("name", ["tour", "crowd"])
def test_a_label_is_nearest_to_its_own_node(open_export, name):
    story = crowded_story(120, 10)
    if name == "tour":
        tree = story_of(name)["scenes"]["structure"]
        nodes = [node | {"kind": "node"} for node in tree["nodes"]]
        story["scenes"]["network"] |= {
            "nodes": nodes,
            "edges": tree["edges"],
            "box": tree["box"],
        }
        story["steps"][0]["panes"] = [{"scene": "network"}] * 2
    _, pane = shown(open_export, story)
    names = [node["label"] for node in story["scenes"]["network"]["nodes"]]
    places, labels = node_places(pane), pane.evaluate(LABELS)
    assert len(labels) >= min(20, len(names))
    starts = leader_starts(pane)
    for text, x, y in labels:
        is_led = any(abs(start - places[names.index(text)]) < 0.3 for start in starts)
        assert is_led or names[abs(places - complex(x, y)).argmin()] == text


def test_key_nodes_are_all_named_and_a_price_keeps_off_other_links(open_export):
    story, key = keyed_story()
    _, pane = shown(open_export, story)
    assert key <= {text for text, _, _ in pane.evaluate(LABELS)}
    assert leader_starts(pane)

    _, pane = shown(open_export, fan_story())
    price = pane.locator('[data-label="link"]').evaluate(BOX)
    assert price["x"] > node_places(pane)[0].real  # the other link leaves to the left


def test_a_long_list_says_how_many_rows_are_out_of_sight(open_export):
    story = crowded_story(120, 25)
    listed = [[f"link {row}", [f"Link {row}", "1"]] for row in range(40)] + [
        ["", ["Total", "40"]]
    ]
    story["steps"][0]["panes"].append(
        {"kind": "table", "scene": "", "rows": [["Link", "Cost"]], "listed": listed}
    )
    page, _ = shown(open_export, story)
    expect(page.get_by_label("Legend")).to_contain_text("very short link")
    expect(page.locator("[data-more]")).to_be_visible()
    page.locator(".av-links").evaluate("(list) => list.scrollTo(0, list.scrollHeight)")
    expect(page.locator("[data-more]")).to_have_count(0)
