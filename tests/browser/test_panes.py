"""The list of links, a pane at full width, and buttons that cover nothing."""

from playwright.sync_api import expect

import augviz
from augviz.export import exported
from augviz.pipeline import run


def test_the_camera_visits_a_listed_link_and_a_pane_can_take_the_whole_width(
    open_export,
):
    done = run(augviz.load("topohub:topozoo/Geant2012"), watch=True)
    user = open_export(exported(done, "html"))
    page, picture = user.page, user.page.locator(".av-picture").first
    user.button("Result").click()
    user.button("List the links").click()
    rows = page.locator(".av-links tr")
    expect(rows).to_have_text(
        [
            "LinkCost (km)",
            "MT–ME837",
            "MK–RS321",
            "FI–EE178",
            "Rounding−1",
            "Total1,335",
        ]
    )

    expect(rows.last).to_have_attribute("title", "1,335.487 km")

    def names_in_sight():
        return picture.evaluate("""(pane) => {
          const box = pane.getBoundingClientRect();
          const inside = ({ x, y }) =>
            x > box.left && x < box.right && y > box.top && y < box.bottom;
          return [...pane.querySelectorAll("text")]
            .filter((text) => inside(text.getBoundingClientRect()))
            .map((text) => text.textContent);
        }""")

    user.button("FI–EE").hover()
    assert {"FI", "EE"} <= set(names_in_sight()) and "MT" not in names_in_sight()
    expect(page.get_by_role("region", name="Inspector")).to_be_hidden()
    user.narration.hover()
    assert {"FI", "MT"} <= set(names_in_sight())
    zoom, narrow = user.button("Zoom in").bounding_box(), picture.bounding_box()
    assert zoom["y"] + zoom["height"] <= narrow["y"] + 1
    user.button("Whole width").first.click()
    user.button("Previous step").click()
    expect(page.locator(".av-pane:visible")).to_have_count(1)
    assert picture.bounding_box()["width"] > 1300
    user.button("Whole width").click()
    user.button("Last step").click()
    user.button("MK–RS").click()
    expect(page.get_by_role("region", name="Inspector")).to_contain_text("It is chosen")


def test_the_table_of_costs_takes_the_keys(open_export):
    saved = exported(run(augviz.load("sample:triangle"), watch=True), "html")
    user = open_export(saved)
    page, tip = user.page, user.page.locator(".av-heat-tip")
    user.button("Metric costs").click()
    step = user.slider.input_value()
    page.get_by_role("application", name="Table of costs").focus()
    expect(tip).to_have_text("A–B: ∞")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    expect(tip).to_have_text("A–E: 9")
    page.keyboard.press("Enter")
    expect(user.inspector).to_contain_text("A–E")
    expect(page.locator("[data-look=selected]")).to_have_count(2)
    expect(user.slider).to_have_value(step)
    page.keyboard.press("Shift+F")
    page.wait_for_function("() => document.fullscreenElement !== null")
