"""The camera, the small map and the wedges, on a large graph."""

from playwright.sync_api import expect

from augviz.export.page import player_page
from augviz.story.builder import view
from tests.support.players import large_story, story_of_views

CLICK_MOVES = """(button) => {
  button.click();
  return document.querySelectorAll("[data-moving]").length === 2;
}"""


def test_the_camera_follows_the_steps_until_the_user_steers(open_export):
    rows = [(view("network"), view("structure"))]
    for node in (51, 151, 201):
        rows.append((view("network", nodes={"focus": [node]}), view("structure")))
    user = open_export(player_page("Twigs", [story_of_views(large_story(), *rows)]))
    page = user.page
    network, tree = (page.locator(".av-picture").nth(at) for at in (0, 1))
    minimap, back = network.locator(".av-minimap"), user.button("Follow the steps")

    def name(pane, node):
        return pane.locator("[data-label=node]").get_by_text(str(node), exact=True)

    def edges():
        return network.locator('[data-look="edges edge"]').get_attribute("d")

    expect(minimap).to_be_hidden()
    user.allow_motion()
    assert user.button("Next step").evaluate(CLICK_MOVES)
    expect(page.locator("[data-moving]")).to_have_count(0)
    expect(name(network, 51)).to_be_visible()
    expect(name(tree, 51)).to_be_visible()
    user.stop_motion()
    assert not user.button("Next step").evaluate(CLICK_MOVES)
    assert name(network, 151).count() == 1 and name(network, 51).count() == 0
    expect(back).to_have_count(0)

    followed = edges()
    minimap.click(position={"x": 25, "y": 25})
    steered = edges()
    user.button("Next step").click()
    assert edges() == steered != followed
    back.click()
    expect(name(network, 201)).to_be_visible()

    user.find("102")
    expect(name(tree, 102)).to_be_visible()
    page.keyboard.press("Escape")
    expect(name(network, 201)).to_be_visible()
    user.button("Cut after").click()
    expect(network.locator('[data-look="edges cut"]')).to_be_in_viewport()

    user.button("First step").click()
    expect(minimap).to_be_hidden()
    counts = tree.locator("[data-label=wedge]")
    expect(page.get_by_role("list", name="Legend")).to_contain_text("folded nodes")
    names = tree.locator("[data-label=node]").count()
    counts.first.click(force=True)
    expect(tree.locator(".av-minimap")).to_be_visible()
    assert tree.locator("[data-label=node]").count() > names

    page.set_viewport_size({"width": 390, "height": 560})
    expect(user.button("Play")).to_be_in_viewport(ratio=1)
