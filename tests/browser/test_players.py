"""Several players on a page, and any number of panes in a player."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from augviz.export import player_page
from tests.support.app import Visitor
from tests.support.players import hover_over_an_edge, story_of_panes, two_players

CUT = '[data-look="edges cut"]'


def test_two_players_keep_their_keys_state_and_full_screen_apart(open_export):
    page = open_export(two_players()).page
    expect(page.locator(".av-player")).to_have_count(2)
    one, two = map(Visitor, page.locator(".av-player").all())

    def press(key, first, second):
        page.keyboard.press(key)
        expect(one.slider).to_have_value(str(first))
        expect(two.slider).to_have_value(str(second))

    press("ArrowRight", 1, 1)
    one.page.locator(".av-picture").first.click()
    press("ArrowRight", 2, 1)
    page.keyboard.press("+")
    assert [user.page.get_by_label("Speed").input_value() for user in (one, two)] == [
        "2",
        "1",
    ]
    page.get_by_text("Text between").click()
    press("ArrowRight", 2, 1)

    # The button that had the focus goes with its question, and the keys must stay.
    two.page.get_by_text("Practise").click()
    two.button("Predict, then see").click()
    press("ArrowRight", 2, 1)
    two.button("Skip").click()
    press("ArrowRight", 2, 3)
    page.keyboard.press("f")
    expect(two.page.and_(page.locator(":fullscreen"))).to_be_visible()
    press("PageUp", 2, 2)
    page.keyboard.press("f")
    expect(page.locator(":fullscreen")).to_have_count(0)

    for user in (one, two):
        user.button("Metric costs").click()
        expect(user.page.locator("[data-label=cost]").first).to_be_attached()
    ids = page.locator(".av-player [id]").evaluate_all(
        "(found) => found.map(({ id }) => id)"
    )
    assert ids and len(ids) == len(set(ids))
    space_presses_a_button_that_tab_has_reached_from_outside(page, one)


def space_presses_a_button_that_tab_has_reached_from_outside(page, one):
    one.button("Next step").click()
    page.get_by_text("Text between").click()
    page.keyboard.press("Tab")
    expect(one.button("Input")).to_be_focused()
    page.keyboard.press("Space")
    expect(one.slider).to_have_value("1")
    expect(one.button("Play")).to_be_visible()


def test_one_pane_and_three_are_laid_out_linked_covered_and_saved(open_export):
    user = open_export(player_page("Panes", [story_of_panes()]))
    page = user.page
    panes = page.locator(".av-pane")

    def check_and_save(count):
        expect(panes).to_have_count(count)
        boxes = [pane.bounding_box() for pane in panes.all()]
        assert len({box["y"] for box in boxes}) == 1
        assert [box["width"] for box in boxes] == pytest.approx(
            [1334 / count] * count, abs=10
        )
        saved = ElementTree.fromstring(user.save("This step as SVG"))
        assert float(saved.get("width")) == pytest.approx(1334, abs=30)
        titles = [
            text.text for text in saved.iterfind(".//{*}text[@data-label='title']")
        ]
        assert titles == page.locator(".av-title").all_text_contents()
        return {text.text for text in saved.iterfind(".//{*}text")}

    expect(panes).to_have_count(1)
    page.keyboard.press("ArrowRight")  # the page's one player needs no click first
    assert "Again" in check_and_save(3)
    hover_over_an_edge(panes.first.locator(".av-picture"))
    expect(page.locator(CUT)).to_have_count(3)
    user.button("Next step").click()
    expect(page.locator(CUT)).to_have_count(0)
    expect(panes.first.locator("[data-label=cost]").first).to_be_attached()
    user.button("Cut after").click()
    expect(page.locator(CUT)).to_have_count(3)
    expect(page.locator(".av-heat")).to_be_hidden()

    user.button("Next step").click()
    expect(panes.first.get_by_role("cell", name="77")).to_be_visible()
    expect(panes.last.locator("[data-label=cost]").first).to_be_attached()
    assert {"Prices", "77", "Costs", "∞"} <= check_and_save(3)
    user.button("Next step").click()
    assert "∞" in check_and_save(1)
    user.button("Show the network").click()
    assert "∞" not in check_and_save(1)
    expect(user.button("Cut after")).to_have_count(0)

    user.slider.fill("2")
    page.set_viewport_size({"width": 390, "height": 800})
    boxes = [pane.bounding_box() for pane in panes.all()]
    assert (
        len({box["x"] for box in boxes}) == 1
        and min(box["height"] for box in boxes) > 200
    )
