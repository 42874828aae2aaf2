import json

import pytest
from playwright.sync_api import expect

import augviz
from augviz.formats import to_fragment
from tests.support.editor import blank_sheet, cuts_pane, nodes

SPOTS = {
    "A": (90, 300),
    "B": (210, 150),
    "C": (350, 300),
    "D": (500, 120),
    "E": (500, 420),
}
# The places of the structure's labels, at each frame of its next motion.
FILM = """(picture) => {
  window.film = [];
  const shoot = () => {
    const texts = [...picture.querySelectorAll("text")];
    const places = texts.map((text) => [text.textContent, text.getAttribute("x")]);
    film.push(Object.fromEntries(places));
  };
  new MutationObserver(shoot).observe(picture, { subtree: true, attributes: true });
}"""


def drag(user, one, other):
    user.button(f"Node {one}").drag_to(user.button(f"Node {other}"))


def test_draw_by_mouse_and_by_keyboard(user):
    editor = blank_sheet(user)
    the_sheet_keeps_still_when_the_headline_takes_a_second_line(user, editor)
    draw_with_the_mouse_undo_and_reload(user, editor)
    user.tab("Watch")
    user.button("Kernel").click()
    step, text = user.slider.input_value(), user.narration.text_content()
    link = user.share_link()

    draw_with_the_keyboard_alone(user)
    user.follow(link)
    expect(user.headline).to_contain_text("cost 7.")
    expect(user.slider).to_have_value(step)
    expect(user.narration).to_have_text(text)


def the_sheet_keeps_still_when_the_headline_takes_a_second_line(user, editor):
    place = editor.bounding_box()
    for x, y in list(SPOTS.values())[:3]:
        editor.click(position={"x": x, "y": y})
    expect(user.headline).to_contain_text("it is not connected")
    expect(user.headline).to_contain_text("Add 3 links")
    user.page.locator(".augviz-proof.checked").wait_for()
    assert editor.bounding_box() == place
    user.headline.evaluate("(line) => line.append(' It goes on for a few words more.')")
    assert user.headline.bounding_box()["height"] > 35
    assert editor.bounding_box() == place


def draw_with_the_mouse_undo_and_reload(user, editor):
    for x, y in (SPOTS["D"], SPOTS["E"]):
        editor.click(position={"x": x, "y": y})
    expect(cuts_pane(user)).to_contain_text("The network is in 5 pieces.")
    for edge in ("AB", "BC", "CD", "CE"):
        drag(user, *edge)
    the_tree_tells_of_corners_and_of_an_edge_before_it_is_dropped(user, editor)
    user.button("Candidates").click()
    for link, cost in (("AE", "5"), ("AD", "9"), ("DE", "2")):
        drag(user, *link)
        user.page.keyboard.type(cost + "\n")
    expect(user.headline).to_contain_text("Add 2 links, cost 7. Optimal.")
    expect(editor.locator('[data-look="links chosen"]')).to_have_count(1)
    user.button("Undo").click()
    user.button("Undo").click()
    expect(user.headline).to_contain_text("cost 14.")
    user.button("Redo").click()
    user.button("Redo").click()
    expect(user.headline).to_contain_text("cost 7.")
    user.page.reload()
    expect(user.headline).to_contain_text(
        "My network: one lost edge can split it. Add 2 links, cost 7."
    )


def the_tree_tells_of_corners_and_of_an_edge_before_it_is_dropped(user, editor):
    pane, mouse = cuts_pane(user), user.page.mouse
    expect(pane.get_by_role("listitem")).to_contain_text(["(3)", "(1)", "(1)"])
    pane.locator("text", has_text="B").hover(force=True)
    expect(pane).to_contain_text("B is no corner")
    user.button("Node A").hover()
    mouse.down()
    user.button("Node C").hover()
    expect(pane).to_contain_text("A–C covers 2 of the 4 cuts; 2 leaves remain.")
    for picture in (editor, pane):
        assert (
            picture.locator('[data-look="edges lit"]').get_attribute("d").count("M")
            == 2
        )
    mouse.up()
    expect(pane.locator("text", has_text="ABC")).to_be_visible()

    user.allow_motion()
    pane.locator(".av-picture").evaluate(FILM)
    user.button("Undo").click()
    expect(pane.locator("text")).to_have_count(5)
    assert len({frame["A"] for frame in user.page.evaluate("film") if "A" in frame}) > 1
    user.stop_motion()


def draw_with_the_keyboard_alone(user):
    blank_sheet(user).focus()
    back = "Shift+Tab"
    # Three nodes, then C–B and B–A.
    keys = ["n", "n", "n", "Enter", back, "Enter", "Enter", back, "Enter"]
    # The candidate A–C at 4.
    for key in [*keys, "l", "Enter", "Tab", "Tab"]:
        user.page.keyboard.press(key)
    expect(cuts_pane(user)).to_contain_text("A–C covers all 2 cuts.")
    for key in ["Enter", "4", "Enter", "F2", "Z", "Enter", "ArrowDown"]:
        user.page.keyboard.press(key)
    expect(user.headline).to_contain_text("Add 1 link, cost 4. Optimal.")
    expect(user.button("Node Z")).to_be_focused()
    user.page.keyboard.press("Delete")
    expect(nodes(user)).to_have_count(2)
    user.page.keyboard.press("Control+z")
    expect(nodes(user)).to_have_count(3)


def test_edits_on_a_slow_connection_meet_the_servers_changes(user):
    editor = blank_sheet(user)
    user.delay_socket()
    budget = user.budget
    for x, y in SPOTS.values():
        editor.click(position={"x": x, "y": y})
    budget.fill("4")
    budget.press("Enter")
    for edge in ("AB", "BC", "CD", "CE"):
        drag(user, *edge)
    user.button("Candidates").click()
    drag(user, "A", "D")
    user.page.keyboard.type("5")
    editor.click(position={"x": 30, "y": 30})
    drag(user, "D", "E")
    user.page.keyboard.type("2\n")
    user.button("Candidate D to E").press("Enter")
    user.page.keyboard.type("two")
    editor.click(position={"x": 30, "y": 30})
    expect(editor.get_by_role("alert")).to_contain_text("“two” is not a cost")
    expect(editor.get_by_role("alert")).to_contain_text("It stays “2”.")
    expect(user.headline).to_contain_text("Add 2 links, cost 7.")
    expect(nodes(user)).to_have_count(5)
    expect(budget).to_have_value("4")

    # The server lists more candidates, while a node goes and the others' numbers shift.
    user.button("More").click()
    user.button("Offer all pairs at their distance").click()
    user.button("Node A").press("Delete")
    user.button("Candidate D to E").press("Enter")
    user.page.keyboard.type("1/3\n")
    expect(user.button("Candidate B to E")).to_be_attached()
    user.tab("Watch")
    expect(user.narration).to_contain_text("4 nodes")
    saved = json.loads(user.save("The instance as JSON"))
    costs = {
        link["source"] + link["target"]: link["cost"] for link in saved["candidates"]
    }
    assert (sorted(costs), costs["DE"], saved["graph"]["p"]) == (
        ["BD", "BE", "DE"],
        "1/3",
        4,
    )

    # An edit stays with its own network when another is on its way.
    user.tab("Draw")
    user.button("Generate").click()
    user.settle()
    user.page.get_by_role("spinbutton", name="Nodes").fill("6")
    user.button("Draw it").click()
    user.button("Node B").press("Delete")
    expect(user.headline).to_contain_text("Random tree of 6")
    expect(nodes(user)).to_have_count(6)
    user.button("Undo").click()
    expect(nodes(user)).to_have_count(3)

    # A click on a tab wins over a share link that is still on its way.
    editor.press("n")
    link = to_fragment(augviz.load("sample:triangle"))
    user.page.evaluate("(link) => (location.hash = link)", link)
    user.page.wait_for_timeout(100)
    user.page.get_by_role("tab", name="Draw", exact=True).click()
    expect(user.headline).to_contain_text("Two short links")
    user.settle()
    expect(editor).to_be_visible()


def test_undo_a_damaged_link_and_terminals(user):
    loading_clearing_and_pasting_can_be_undone(user)
    user.follow("v1.abc.3")
    expect(user.page.get_by_role("alert")).to_contain_text("This link is damaged")
    terminals_are_marked_kept_and_cleared(user)


def loading_clearing_and_pasting_can_be_undone(user):
    user.choose("Sample", "Two short links")
    user.tab("Draw")
    user.button("Paste").click()
    box = user.page.get_by_role("textbox", name="Edges, two names a line")
    expect(box).to_have_value("A B\nB C\nC D\nD E\n")
    box.fill("A B\nB C\nC D\nD E\nE A\nE F")
    user.button("Use these").click()
    expect(nodes(user)).to_have_count(6)
    user.page.keyboard.press("Escape")
    user.button("Blank sheet").click()
    for count in (0, 6, 5):
        expect(nodes(user)).to_have_count(count)
        user.button("Undo").click()
    expect(user.headline).to_contain_text("Valley railway")


def test_a_click_on_a_slow_line_does_not_bring_the_old_sidebar_back(newcomer, app):
    user, lines, held = newcomer, [], []

    def connect(line):
        lines.append(line)
        line.connect_to_server().on_message(
            lambda message: held.append(message) if held else line.send(message)
        )

    def wait_until_held(text):
        for _ in range(300):
            if any(text in message for message in held):
                return
            user.page.wait_for_timeout(100)
        pytest.fail(f"the server never sent {text}")

    user.page.route_web_socket("**/_stcore/stream", connect)
    user.page.goto(app)
    expect(user.budget).to_have_value("3")
    user.tab("Draw")
    held.append(b"")  # from here on the browser hears nothing
    user.button("Blank sheet").click()
    wait_until_held(b"Link budget p")
    user.page.get_by_role("tab", name="Gallery", exact=True).click()
    wait_until_held(b"Three islands")
    while held:
        if message := held.pop(0):
            lines[-1].send(message)
    user.tab("Draw")
    expect(user.headline).to_contain_text("My network")
    expect(nodes(user)).to_have_count(0)
    expect(user.budget).to_have_value("")


def terminals_are_marked_kept_and_cleared(user):
    # During a rerun, the old one may still stand above it.
    headline = user.headline.last
    user.choose("Sample", "Only three sites matter")
    expect(headline).to_contain_text("its 3 terminals")
    user.tab("Draw")
    user.button("Terminals").click()
    user.button("Node Farm").click()
    expect(headline).to_contain_text("its 4 terminals")
    user.button("Node Mill").press("Enter")
    expect(headline).to_contain_text("its 5 terminals")
    user.button("Undo").click()
    user.button("Node Clinic, a terminal").press("ArrowUp")
    user.button("Node Port, a terminal").press("Delete")
    expect(headline).to_contain_text("its 3 terminals")
    user.page.reload()
    expect(user.page.get_by_text("Terminals: Clinic, School and Farm.")).to_be_visible()
    user.sidebar.get_by_text("Nodes", exact=True).click()
    expect(
        user.page.get_by_text("cannot go with node connectivity")
    ).not_to_contain_text("--")
    expect(headline).to_contain_text("its 3 terminals")
    user.button("Clear terminals").click()
    expect(headline).to_contain_text("can split it")
