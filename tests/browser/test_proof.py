import json
import re

from playwright.sync_api import expect

import augviz
from augviz.export import player_page
from augviz.formats import to_fragment
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.proof import with_proof


def hold_back_the_proof(user):
    """Hold all messages from the first with the Proof stage. Return the release."""
    held, sockets = [], []  # once the first socket is let go, nothing more is held

    def connect(socket):
        def forward(message):
            if sockets and (held or b"Why is nothing cheaper" in message):
                held.append(message)
            else:
                socket.send(message)

        if not held:
            sockets.append(socket)
        socket.connect_to_server().on_message(forward)

    def release():
        while not held:
            user.page.wait_for_timeout(50)
        socket = sockets.pop()
        for message in held:
            socket.send(message)

    user.page.route_web_socket(re.compile("_stcore/stream"), connect)
    return release


def test_the_proof_joins_a_player_that_is_in_use_and_can_be_saved_and_shared(
    newcomer, app
):
    user = newcomer
    release = hold_back_the_proof(user)
    user.page.goto(app)
    player = user.page.locator(".av-player")
    user.button("Tree").click()
    user.page.get_by_text("Practise").click()
    user.button("Beat the solver").click()
    player.get_by_role("button", name="Link ").first.press("Enter")
    player.get_by_role("button", name="Zoom in").first.press("Enter")
    nodes = player.locator('[data-look="nodes node"]').first
    before = (
        user.slider.input_value(),
        user.narration.inner_text(),
        nodes.get_attribute("d"),
    )
    expect(user.button("Proof")).to_have_count(0)
    release()
    expect(user.button("Proof")).to_be_visible()
    expect(user.page.get_by_text("Proof checked")).to_be_visible()
    assert (
        user.slider.input_value(),
        user.narration.inner_text(),
        nodes.get_attribute("d"),
    ) == before
    expect(player.get_by_role("button", name="Link ", pressed=True)).to_have_count(1)

    user.button("Proof").click()
    user.button("Next step").click()
    expect(player.get_by_role("img", name="Lower bound: 2 of 12")).to_be_visible()
    assert b">2 of 12<" in user.save("This step as SVG")
    user.choose_figure()
    player.get_by_role("checkbox").last.check()  # the ledger
    assert b"2 of 12" in user.download("TikZ")
    assert user.save("This step as PNG").startswith(b"\x89PNG")
    assert b"Why is nothing cheaper" in user.save("The animation as one HTML file")
    assert augviz.check_proof(json.loads(user.save("Proof as JSON"))).cost == 12
    link = user.share_link()
    user.page.reload()
    expect(user.narration).to_contain_text("The lower bound rises to 2.")
    a_partial_answer_says_that_it_has_no_proof(user)
    user.follow(link)
    expect(user.narration).to_contain_text("The lower bound rises to 2.")


def a_partial_answer_says_that_it_has_no_proof(user):
    user.follow(to_fragment(augviz.load("sample:uncrossed-cut", partial=True)))
    expect(user.page.get_by_text("No proof", exact=True)).to_be_visible()
    expect(user.button("Proof")).to_have_count(0)
    user.page.get_by_text("Save", exact=True).click()
    user.button("Proof as JSON").click()
    expect(
        user.page.get_by_text(
            "There is no proof to save. A proof cannot speak of a partial"
        )
    ).to_be_visible()


def test_a_click_on_a_leaf_opens_its_case_on_a_phone(open_export):
    done = run(augviz.load("sample:cactus"), watch=True)
    story = with_proof(done, build_story(done), Clock())
    user = open_export(
        player_page("Cases", [story]), viewport={"width": 390, "height": 800}
    )
    user.button("Last step").click()
    leaf = user.page.locator('[data-look="nodes best"]').bounding_box()
    user.page.mouse.click(leaf["x"] + leaf["width"] / 2, leaf["y"] + leaf["height"] / 2)
    expect(user.narration).to_contain_text("our answer's cost")
    ledger = user.page.locator(".av-ledger")
    expect(ledger).to_contain_text("Lower bound")
    assert ledger.evaluate("pane => pane.scrollHeight <= pane.clientHeight")
