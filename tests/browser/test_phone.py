"""The page at 390 pixels, by touch."""

from playwright.sync_api import expect

OFF_SCREEN = """() => {
  const controls = "[data-testid=stMain] :is(button, select, input, summary)";
  const isOff = ({ left, right }) => left < 0 || right > 390;
  return [...document.querySelectorAll(controls)]
    .filter((control) => control.checkVisibility({ opacityProperty: true }))
    .filter((control) => !control.closest(".av-handles"))
    .filter((control) => isOff(control.getBoundingClientRect()))
    .map((control) => control.ariaLabel ?? control.textContent);
}"""


def test_everything_fits_a_phone_and_a_finger_draws_on_a_still_sheet(app, visit):
    user = visit(
        app, viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True
    )
    page = user.page
    transport = user.button("Next step").bounding_box()
    user.button("Metric costs").tap()
    expect(page.locator(".av-heat [data-label=cost]").first).to_be_attached()
    assert page.locator(".av-heat svg > g").first.bounding_box()["height"] > 150
    assert user.button("Next step").bounding_box() == transport
    expect(user.narration).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 390, "height": 600})  # under a browser's bars
    expect(user.button("Play")).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 390, "height": 844})
    assert (
        page.get_by_test_id("stExpandSidebarButton").bounding_box()["x"] + 24
        < user.headline.bounding_box()["x"]
    )
    page.mouse.move(4, 600)
    page.mouse.wheel(0, 900)
    expect(page.locator(".av-code")).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stExpandSidebarButton")).not_to_be_in_viewport()
    page.get_by_text("Save", exact=True).tap()
    assert page.evaluate(OFF_SCREEN) == []
    for tab in ("Explain", "Data", "Learn", "Gallery", "Draw"):
        user.tab(tab)
        assert page.evaluate(OFF_SCREEN) == [], tab
    sheet = page.get_by_role("application", name="Graph editor")
    place = sheet.bounding_box()
    user.button("Blank sheet").tap()
    expect(user.button("Node Ash")).to_have_count(0)
    for x, y in [(60, 60), (200, 90), (120, 200)]:
        sheet.tap(position={"x": x, "y": y})
        assert sheet.bounding_box() == place
        user.settle()
    expect(user.headline).to_contain_text("Add 3 links")
    assert sheet.bounding_box() == place

    start = {"x": place["x"] + 60, "y": place["y"] + 60}
    end = {"x": place["x"] + 200, "y": place["y"] + 90}
    session = page.context.new_cdp_session(page)

    def touch(kind, *points):
        event = {"type": f"touch{kind}", "touchPoints": points}
        session.send("Input.dispatchTouchEvent", event)

    touch("Start", start)
    touch("Move", end)
    preview = page.get_by_text("A–B joins two pieces; 2 pieces remain.")
    expect(preview).to_be_in_viewport(ratio=1)
    touch("End")
    expect(user.button("Edge A to B")).to_be_attached()
