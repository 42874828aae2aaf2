"""Find and the Inspector, offline and in the app."""

import re

import networkx as nx
from playwright.sync_api import expect

import augviz
from augviz.analysis.follow.histories import with_histories
from augviz.export import player_page
from augviz.formats import sample
from augviz.pipeline import run
from augviz.story import build_story

RINGS = '[data-look="selected nodes"][d^="M"]'
LINES = '[data-look="selected lines"][d^="M"]'
BEST_MATCH = {
    "zurich": "Zürich node",
    "  ŁODZ ": "Łódź node",
    "etien": "Saint-Étienne node",
    "saint etienne": "Saint-Étienne node",
    "newyork": "New York node",
    "york": "York node",
    "new york saint-etienne": "New York–Saint-Étienne candidate, 7",
    "SAINT ÉTIENNE to New York": "New York–Saint-Étienne candidate, 7",
    "lodz–zür": "Zürich–Łódź edge",
    "york, zurich": "York–Zürich pair of nodes",
    "s2": "Springfield (s2) node",
    "s1-s2": "Springfield (s1)–Springfield (s2) edge",
    "Malta": "MT node",
    "malt to york": "MT–York pair of nodes",
    "12": "12 node",
    "1 2": "1–2 edge",
    "<b>": "<b>to</b> node",
}


def page_of(instance, hide_answer=False):
    done = run(instance, watch=True)
    story = with_histories(build_story(done), done)
    return player_page("Follow", [story], hide_answer=hide_answer)


def click_on(page, look, share=0.5, pane=0):
    """Click the first mark of a look, some way along its outline."""
    spot = (
        page.locator(".av-pane")
        .nth(pane)
        .locator(f'[data-look="{look}"]')
        .evaluate(
            """(path, share) => {
              const first = path.cloneNode();
              first.setAttribute("d", path.getAttribute("d").match(/M[^M]+/)[0]);
              const point = first.getPointAtLength(share * first.getTotalLength());
              const { x, y } = point.matrixTransform(path.getScreenCTM());
              return { x, y };
            }""",
            share,
        )
    )
    page.mouse.click(**spot)


def test_find_takes_names_as_people_type_them(open_export):
    graph = nx.path_graph(
        [
            "Zürich",
            "Łódź",
            "New York",
            "York",
            "Saint-Étienne",
            "s1",
            "s2",
            1,
            2,
            12,
            "<b>to</b>",
            "MT",
        ]
    )
    nx.set_node_attributes(graph, {"s1": "Springfield", "s2": "Springfield"}, "label")
    links = [("Zürich", "<b>to</b>", 1), ("New York", "Saint-Étienne", 7)]
    user = open_export(page_of(augviz.Instance.from_networkx(graph, links, k=2)))
    page = user.page
    box, options = (
        page.get_by_role("combobox", name="Find"),
        page.get_by_role("listbox").get_by_role("option"),
    )
    for typed, best in BEST_MATCH.items():
        box.fill(typed)
        expect(options.first).to_have_text(best)
    box.fill("nowhere")
    expect(page.get_by_text("Nothing matches “nowhere”.")).to_be_visible()
    page.keyboard.press("Escape")
    page.keyboard.press("/")
    page.keyboard.type("springf ield -")  # keys of the player, too
    for key in ("Backspace",) * 7 + ("Home", "End", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(user.inspector).to_contain_text("Springfield")
    expect(user.slider).to_have_value("1")
    expect(page.locator(":fullscreen")).to_have_count(0)
    pane, ring = (
        page.locator(".av-picture").first.bounding_box(),
        page.locator(RINGS).first.bounding_box(),
    )
    assert abs(ring["x"] + ring["width"] / 2 - pane["x"] - pane["width"] / 2) < 2
    page.keyboard.press("ArrowRight")
    expect(user.slider).to_have_value("2")


def test_all_that_is_clicked_is_followed_through_the_stages(open_export):
    user = open_export(page_of(sample("triangle")))
    page, inspector = user.page, user.inspector
    user.find("e-c")
    expect(inspector).to_contain_text(re.compile(r"^C–ECandidatechosen", re.IGNORECASE))
    for part in (user.narration, user.button("Next step"), inspector):
        expect(part).to_be_in_viewport(ratio=1)
    for stage in ("Tree", "Metric costs", "Result"):
        inspector.get_by_role("button", name=re.compile(f"^{stage} ")).first.click()
        expect(user.button(stage)).to_have_attribute("aria-current", "step")
        expect(page.locator(LINES)).to_have_count(2)
    user.button("Tree").click()
    for look, pane, kind in (
        ("nodes node", 0, "node"),
        ("edges edge", 0, "edge"),
        ("edges edge", 1, "edge"),
    ):
        page.keyboard.press("Escape")
        expect(inspector).to_be_hidden()
        expect(page.locator(RINGS)).to_have_count(0)
        page.wait_for_timeout(50)  # the panes take the room back
        click_on(page, look, pane=pane)
        expect(inspector.locator(".av-history-kind")).to_contain_text(kind)
        expect(inspector.get_by_role("listitem").first).to_be_visible()

    user.button("Corners").click()
    click_on(page, "nodes leaf", share=0.25, pane=1)  # its tip, where an edge leaves
    expect(inspector.locator(".av-history-kind")).to_contain_text("node")

    user.button("Metric costs").click()
    page.locator("[data-label=cost]").nth(3).click()
    expect(inspector).to_contain_text(re.compile("^A–E"))
    # A–E, or A–D and C–E.
    expect(page.locator(LINES).first).to_have_attribute(
        "d", re.compile("^(M[^M]+){3}$")
    )
    inspector.get_by_role("button", name=re.compile(r"^A–D")).first.click()
    expect(inspector).to_contain_text(re.compile("^A–D"))
    user.button("Inspect the one before").click()
    expect(inspector).to_contain_text(re.compile("^A–E"))


def test_a_line_leads_to_no_step_about_something_else(open_export):
    user = open_export(page_of(sample("cactus")))
    user.find("i h")
    user.inspector.get_by_role("button", name=re.compile("^Cactus ")).click()
    expect(user.narration).to_contain_text("all 19 weakest cuts fit in a cactus")
    expect(
        user.inspector.locator(".av-history-term", has_text="shadow")
    ).to_have_attribute("title", re.compile("^A link"))


def test_a_task_leaks_nothing_and_its_links_can_be_typed(open_export):
    user = open_export(page_of(sample("triangle"), hide_answer=True))
    page = user.page
    user.find("d to a")
    expect(user.button("Link A–D")).to_have_attribute("aria-pressed", "true")
    expect(user.inspector).to_be_hidden()
    user.button("Back").click()
    page.get_by_role("combobox", name="Find").fill("a")
    expect(page.get_by_role("listbox")).not_to_contain_text("chosen")
    user.find("a")
    expect(page.locator(RINGS).first).to_be_attached()
    expect(page.locator('[data-look="related links"][d^="M"]')).to_have_count(0)
    user.find("a d")
    expect(user.inspector.locator("li b")).to_have_text(["Input"])
    expect(user.inspector).not_to_contain_text("chosen")
    user.button("Pick your links").click()
    expect(user.inspector).to_be_hidden()
    user.button("Show the answer").click()
    user.button("Back").click()
    expect(user.inspector).to_contain_text("chosen")


def test_the_app_fetches_histories_and_leads_on_to_bans_and_reasons(user):
    page, inspector = user.page, user.inspector
    user.choose("Sample", "Two short links")
    user.tab("Data")
    grid = page.get_by_test_id("stDataFrame").first
    grid.locator("td").first.wait_for(state="attached")
    grid.click(position={"x": 0.88 * grid.bounding_box()["width"], "y": 52}, delay=100)
    expect(inspector).to_contain_text(re.compile("^A–D.*chosen.*Result"))
    inspector.get_by_role("button", name="Ban it").click()
    expect(user.headline).to_contain_text("1 link banned")
    expect(inspector).to_contain_text(re.compile("^A–D.*excluded"))
    page.evaluate(  # as an earlier release kept it
        """addEventListener("pagehide", () => {
          const kept = JSON.parse(sessionStorage["augviz.document.v2"]);
          kept.view = { tab: "Watch", part: "A pair's cost" };
          sessionStorage["augviz.document.v2"] = JSON.stringify(kept);
        })"""
    )
    page.reload()
    expect(inspector).to_contain_text(re.compile("^A–D.*excluded"))
    user.tab("Explain")
    expect(user.panel("Explain")).to_contain_text("A–E (9) is chosen.")
    user.tab("Watch")
    inspector.get_by_role("button", name="Why not?").click()
    expect(user.panel("Explain")).to_contain_text(
        "It is banned, so its price changes nothing"
    )
    user.tab("Watch")
    inspector.get_by_role("button", name="Unban it").click()
    expect(inspector).to_contain_text(re.compile("^A–D.*chosen.*Result"))
    user.button("Proof").click()
    user.button("Last step").click()
    page.locator(".av-strips > div:not([data-selected])").first.click()
    expect(inspector).to_contain_text(re.compile("^C–E.*chosen"))
    user.choose("Sample", "One bridge")
    expect(user.headline).to_contain_text("One bridge")
    expect(inspector).to_be_hidden()
