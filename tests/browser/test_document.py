"""The page has one document, which the browser keeps."""

import io
import json
import zipfile
from pathlib import Path

from playwright.sync_api import expect

import augviz
from augviz.formats import to_fragment
from tests.support.app import serving
from tests.support.editor import blank_sheet, nodes

SHEETS_V1 = Path(__file__).with_name("sheets-v1.json")
LESSONS = {
    "augviz_lessons": 1,
    "title": "Bridges for beginners",
    "lessons": [
        {"title": "First", "instance": "sample:one-bridge", "questions": False},
        {"title": "Second", "instance": "sample:towns", "questions": False},
    ],
}
# Notes every headline that is ever put on the page.
HEADLINE_LOG = """
window.headlines = new Set();
const note = () => {
  for (const line of document.querySelectorAll(".augviz-headline"))
    headlines.add(line.textContent);
};
const changes = { subtree: true, childList: true, characterData: true };
new MutationObserver(note).observe(document, changes);
"""
KEPT_COUNT = "Object.keys(localStorage).filter((key) => /^augviz/.test(key)).length"
FILL_STORAGE = """() => {
  let filler = "";
  for (let size = 2 ** 23; size >= 1; size /= 2) {
    try {
      localStorage.setItem("filler", filler + "x".repeat(size));
      filler += "x".repeat(size);
    } catch {}
  }
}"""


def wait_until_kept(user, text):
    """The browser hears of a change a moment after it has shown the headline."""
    user.page.wait_for_function(
        "(text) => sessionStorage.getItem('augviz.document.v2').includes(text)",
        arg=text,
    )


def selected_tab(user):
    return user.page.get_by_role("tab", selected=True).first


def an_error_goes_with_the_next_result_and_a_sample_picked_again_is_reset(user):
    user.page.get_by_text("Advanced").click()
    user.enter("Cost limit", "cheap")
    expect(user.page.get_by_role("alert")).to_contain_text("cheap")
    user.choose("Engine", "Integer program only")
    expect(user.page.get_by_role("alert")).to_have_count(0)
    user.enter("Link budget p", "1")
    expect(user.headline).to_contain_text("There is no answer.")
    user.choose("Sample", "Valley railway")
    expect(user.headline).to_contain_text("Optimal.")
    expect(user.budget).to_have_value("3")


def test_a_reload_keeps_the_whole_document(user):
    an_error_goes_with_the_next_result_and_a_sample_picked_again_is_reset(user)
    user.upload("path.csv", b"from,to,weight\na,b,1\nb,c,2\nc,d,1\nd,d,1\n")
    expect(user.headline).to_contain_text("path:")
    user.upload("prices.csv", b"from,to,cost\na,d,9\na,c,4\nb,d,7\n", which=1)
    expect(user.headline).to_contain_text("cost 9.")
    user.choose("Candidates", "All pairs")
    user.enter("Time limit in seconds", "33")
    user.enter("Link budget p", "5")
    user.tab("Draw")
    user.button("Undo").click()
    user.settle()
    expect(user.budget).to_have_value("")
    user.tab("Watch")
    user.button("Result").click()
    step, saved = user.slider.input_value(), user.save("The instance as JSON")
    user.page.add_init_script(HEADLINE_LOG)
    user.page.get_by_role("tab", name="Draw").click()
    user.reload()

    assert user.page.evaluate("[...headlines]") == [
        "path: one lost edge can split it. Add 1 link, cost 1. Optimal."
    ]
    expect(selected_tab(user)).to_have_text("Draw")
    user.page.get_by_text("Advanced").click()
    expect(user.page.get_by_role("combobox", name="Engine")).to_have_value(
        "Integer program only"
    )
    expect(user.page.get_by_label("Time limit in seconds", exact=True)).to_have_value(
        "33"
    )
    expect(
        user.page.get_by_role("button", name="notes: path.csv: Ignored 1 loop.")
    ).to_be_visible()
    user.tab("Watch")
    expect(user.slider).to_have_value(step)
    assert user.save("The instance as JSON") == saved
    user.tab("Draw")
    user.button("Redo").click()
    user.settle()
    expect(user.budget).to_have_value("5")
    user.choose("Candidates", "The 3 listed ones")
    expect(user.headline).to_contain_text("cost 9.")


def test_no_link_reload_or_other_tab_takes_a_kept_network_away(user, app):
    def expect_offer(text):
        expect(user.page.get_by_text(f"This browser has kept {text}.")).to_be_visible()

    user.upload("path.txt", b"a b\nb c\nc d\n")
    expect(user.headline).to_contain_text("path:")
    user.delay_socket()
    link = to_fragment(augviz.load("sample:triangle"))
    user.page.evaluate("(link) => (location.hash = link)", link)
    expect(user.headline).to_contain_text("Two short links")
    expect_offer("“path” (4 nodes)")
    user.reload()
    expect_offer("“path” (4 nodes)")

    # An edit makes the link's network one's own, and the storage has no room for it.
    user.page.evaluate(FILL_STORAGE)
    user.tab("Draw")
    user.page.get_by_role("application").press("n")
    expect(user.page.get_by_text("The browser has no room")).to_be_visible()
    assert user.page.evaluate(KEPT_COUNT) == 1
    user.page.evaluate("localStorage.removeItem('filler')")
    user.page.get_by_role("application").press("n")
    assert user.page.evaluate(KEPT_COUNT) == 2
    user.page.close()

    user.page = user.page.context.new_page()
    user.page.goto(app)
    user.delay_socket()
    expect(user.page.get_by_text("(7 nodes)")).to_be_visible()
    user.button("Discard it").click()
    user.page.wait_for_function(f"{KEPT_COUNT} === 1")
    user.reload()
    expect_offer("“path” (4 nodes)")
    user.button("Restore it").click()
    expect(user.headline).to_contain_text("path: one lost edge can split it.")
    wait_until_kept(user, "path")
    assert user.page.evaluate(KEPT_COUNT) == 1


def test_a_drawing_that_version_1_kept_opens_with_its_history(newcomer, app):
    user = newcomer
    user.page.goto(f"{app}/_stcore/health")
    user.page.evaluate(
        "(sheets) => sessionStorage.setItem('augviz.sheets.v1', sheets)",
        SHEETS_V1.read_text(),
    )
    user.page.goto(app)
    expect(user.headline).to_contain_text(
        "My network: one lost edge can split it. Add 1 link, cost 4. Optimal."
    )
    user.reload()
    user.tab("Draw")
    user.button("Undo").click()
    expect(user.headline).to_contain_text("cost 5.")
    while user.button("Undo").is_enabled():
        user.button("Undo").click()
    expect(user.headline).to_contain_text("Valley railway")


def test_neither_the_next_action_nor_an_edit_is_lost_to_a_restart(visit):
    with serving() as (address, _):
        user = visit(address)
        user.upload("path.txt", b"a b\nb c\nc d\n")
        expect(user.headline).to_contain_text("path:")
        user.button("Result").click()
        step = user.slider.input_value()
        user.tab("Draw")
        user.page.evaluate(HEADLINE_LOG)
    expect(user.budget).to_be_disabled()
    port = int(address.rpartition(":")[2])
    with serving(port=port):
        user.budget.first.click(trial=True, timeout=90_000)
        user.settle()
        expect(user.page.locator("[aria-label=Step]")).to_have_value(step)
        user.enter("Link budget p", "0")
        expect(user.headline).to_contain_text(
            "path: one lost edge can split it. There is no answer."
        )
        expect(selected_tab(user)).to_have_text("Draw")
        headlines = user.page.evaluate("[...headlines]")
        assert all(line.startswith("path:") for line in headlines)

        editor = blank_sheet(user)
        editor.click(position={"x": 200, "y": 300})
    editor.press("n")
    with serving(port=port):
        unconnected = "My network: it is not connected, but it should"
        expect(user.headline).to_contain_text(unconnected, timeout=90_000)
        expect(nodes(user)).to_have_count(2)


def test_bans_and_lessons_outlast_a_reload_and_can_be_cleared(user):
    user.upload("path.txt", b"a b\nb c\nc d\n")
    expect(user.headline).to_contain_text("path:")
    before = user.save("The instance as JSON")
    user.tab("Explain")
    user.button("Ban it").click()
    expect(user.headline).to_contain_text("1 link banned")
    wait_until_kept(user, '"mark":"banned"')
    learn_keeps_its_lessons_and_its_place_through_a_reload(user)
    user.tab("Explain")
    user.button("Clear pins and bans").click()
    expect(user.headline).to_contain_text("Add 1 link, cost 1.")
    user.tab("Watch")
    assert user.save("The instance as JSON") == before
    learn_makes_exercises_whose_links_open_here(user)


def test_a_folded_step_is_shared_and_no_key_is_trapped_or_ends_the_game(user, visit):
    folded = user.page.get_by_role("combobox", name="Open a folded one")
    user.button("Kernel").click()
    while not folded.count():
        user.button("Next step").click()
    step = user.slider.input_value()
    folded.select_option(index=2)
    text = user.narration.text_content()
    friend = visit(user.share_link())
    expect(friend.narration).to_have_text(text)
    expect(friend.page.get_by_role("combobox", name="Open a folded one")).to_have_value(
        folded.input_value()
    )
    friend.reload()
    expect(friend.narration).to_have_text(text)

    user.button("Present").click()
    folded.focus()
    user.page.keyboard.press("PageDown")
    expect(user.slider).to_have_value(str(int(step) + 1))
    speed = user.page.get_by_role("combobox", name="Speed")
    speed.focus()
    for key, offset in (("ArrowRight", 2), ("PageUp", 1), ("ArrowLeft", 0)):
        user.page.keyboard.press(key)
        expect(user.slider).to_have_value(str(int(step) + offset))
    expect(speed).to_have_value("1")

    picked = user.page.locator(".av-player").get_by_role(
        "button", name="Link ", pressed=True
    )
    user.page.get_by_text("Practise").click()
    user.button("Beat the solver").click()
    user.page.locator(".av-player").get_by_role("button", name="Link ").first.press(
        "Enter"
    )
    for key in ("ArrowRight", "ArrowLeft", "End"):
        user.page.keyboard.press(key)
        expect(picked).to_have_count(1)
    user.button("Back").click()
    user.page.get_by_text("Practise").click()
    user.button("Beat the solver").click()
    expect(picked).to_have_count(1)


def learn_keeps_its_lessons_and_its_place_through_a_reload(user):
    user.tab("Learn")
    user.sidebar.get_by_text("Your own lessons").click()
    user.drop("mine.json", json.dumps(LESSONS).encode(), "A lesson file")
    expect(user.headline).to_have_text("Bridges for beginners")
    user.button("Lesson 2: Second").click()
    user.button("Next step").click()
    text = user.narration.text_content()
    user.tab("Watch")
    user.tab("Learn")
    expect(user.narration).to_have_text(text)
    user.drop("mine.json", b"{}", "A lesson file")
    expect(user.page.get_by_role("alert")).to_contain_text(
        "mine.json: A lesson file is"
    )
    user.reload()
    expect(user.headline).to_have_text("Bridges for beginners")
    expect(user.narration).to_have_text(text)
    user.button("Present").click()
    expect(user.page.get_by_role("navigation", name="Lessons")).to_contain_text(
        "Bridges for beginners › Second"
    )
    user.button("Present").click()
    user.button("Back to the tour").click()
    expect(user.narration).to_contain_text("Welcome")


def learn_makes_exercises_whose_links_open_here(user):
    user.tab("Learn")
    user.sidebar.get_by_text("An exercise for each student").click()
    user.page.get_by_label("Tasks", exact=True).fill("1")
    user.page.get_by_label("Tasks", exact=True).press("Enter")
    with zipfile.ZipFile(io.BytesIO(user.download("Download 1 task"))) as archive:
        assert "key.csv" in archive.namelist()
        link = archive.read("students/links.csv").decode().split(",")[-1].strip()
    assert link.startswith(user.page.url.split("#")[0])
    user.follow(link)
    expect(user.headline).to_contain_text("Task 01: one lost edge can split it. Which")
