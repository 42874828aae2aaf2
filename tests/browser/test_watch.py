"""The first screen."""

from pathlib import Path

from playwright.sync_api import expect

from tests.support.players import hover_over_an_edge

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
STAGES = [
    "Input",
    "Contract",
    "Tree",
    "Corners",
    "Metric costs",
    "Kernel",
    "Solve",
    "Result",
    "Proof",
]


def test_the_first_screen_works_with_all_its_motion(newcomer, app):
    user = newcomer
    user.page.emulate_media(color_scheme="dark", reduced_motion="no-preference")
    user.page.goto(app)
    opens_solved_with_everything_in_sight(user)
    steps_without_the_server(user)
    sidebar_closes_and_opens(user)
    user.stop_motion()
    panes_are_linked_and_costs_have_a_heat_map(user)
    a_worker_stretches_the_network_and_it_can_be_kept(user)
    another_sample_plays_to_its_end(user)
    arrow_keys_step_the_tour_after_a_click_on_its_tab(user)


def opens_solved_with_everything_in_sight(user):
    expect(user.headline).to_contain_text("Optimal")
    pseudocode = user.page.get_by_role("list", name="Pseudocode")
    for part in (user.button("Play"), user.narration, pseudocode):
        expect(part).to_be_in_viewport(ratio=1)


def steps_without_the_server(user):
    user.button("Proof").wait_for()
    user.budget.wait_for()
    user.settle()
    user.page.evaluate("""() => {
      const send = WebSocket.prototype.send;
      window.sent = 0;
      WebSocket.prototype.send = function (message) {
        window.sent++;
        send.call(this, message);
      };
    }""")
    for stage in STAGES:
        user.button(stage).click()
        expect(user.button(stage)).to_have_attribute("aria-current", "step")
    for key, step in [
        ("Home", "1"),
        ("ArrowRight", "2"),
        ("PageDown", "3"),
        ("ArrowLeft", "2"),
        ("r", "2"),
    ]:
        user.page.keyboard.press(key)
        expect(user.slider).to_have_value(step)
    user.page.keyboard.press("Space")
    expect(user.button("Pause")).to_be_visible()
    assert user.page.evaluate("window.sent") == 0
    user.button("Pause").click()


def sidebar_closes_and_opens(user):
    user.page.get_by_role("combobox", name="Sample").hover()
    user.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    opener = user.page.get_by_test_id("stExpandSidebarButton")
    opener.click()
    expect(opener).to_have_count(0)


def panes_are_linked_and_costs_have_a_heat_map(user):
    user.button("Tree").click()
    user.page.keyboard.press("ArrowRight")
    expect(user.narration).to_contain_text("fit in a tree")
    network, tree = user.page.locator(".av-player .av-picture").all()
    expect(network.locator('[data-look="edges cut"]')).to_have_count(0)
    hover_over_an_edge(tree)
    expect(network.locator('[data-look="edges cut"]')).to_have_count(1)
    user.button("Metric costs").click()
    expect(user.page.locator(".av-heat [data-label=cost]").first).to_be_attached()


def a_worker_stretches_the_network_and_it_can_be_kept(user):
    user.button("Kernel").click()
    stretch = user.page.get_by_role("slider", name="Stretch")
    stretch.press("ArrowRight")
    expect(user.narration).to_contain_text(
        "34 nodes and 27 candidates; its kernel still"
    )
    # In one go, so that no answer can come between.
    stretch.evaluate("""(slider) => {
      slider.value = slider.max;
      slider.dispatchEvent(new Event("input"));
      slider.closest(".av-actions").querySelector("button").click(); // Cancel
    }""")
    expect(stretch).to_have_value("1")
    user.button("Keep as mine").click()
    expect(user.headline).to_contain_text("stretched to 34 nodes")
    expect(user.headline).to_contain_text("cost 12. Optimal")


def another_sample_plays_to_its_end(user):
    user.choose("Sample", "Rings on rings")
    expect(user.headline).to_contain_text("Add 5 links, cost 18. Optimal.")
    user.play_to_the_end()
    expect(user.narration).to_contain_text("no answer costs less")
    expect(user.button("Proof")).to_have_attribute("aria-current", "step")


def arrow_keys_step_the_tour_after_a_click_on_its_tab(user):
    user.tab("Learn")
    expect(user.narration).to_contain_text("Welcome")
    user.page.keyboard.press("ArrowRight")
    expect(user.slider).to_have_value("2")


def test_the_player_and_the_editor_have_no_serious_accessibility_fault(
    user, unavailable
):
    if not AXE.exists():
        unavailable("ACCESSIBILITY TEST SKIPPED: it needs npm, to install axe-core")
    user.button("Metric costs").click()
    user.page.add_script_tag(path=AXE)
    user.settle()
    assert serious_faults(user, ".av-player") == []
    user.tab("Draw")
    user.button("Tables").click()
    assert serious_faults(user, ".av-editor") == []


def serious_faults(user, part):
    """Return what axe finds in a part of the page, in the dark theme and the light."""
    faults = []
    for scheme in ("dark", "light"):
        user.page.emulate_media(color_scheme=scheme)
        expect(user.page.get_by_test_id("stApp")).to_have_css("color-scheme", scheme)
        user.settle()
        found = user.page.evaluate("(part) => axe.run(part)", part)
        assert found["passes"]
        for fault in found["violations"]:
            if fault["impact"] in ("serious", "critical"):
                faults.append((scheme, fault["id"], fault["nodes"][0]["html"]))
    return faults
