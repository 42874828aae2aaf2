"""The example notebook runs, and what it saves plays with no kernel behind it."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

import augviz
from tests.support.names import NAMES, awkward_instance

NOTEBOOK = Path(__file__).parents[2] / "docs" / "debugging.ipynb"


def test_the_example_finds_shrinks_and_shows_a_bug(open_export):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(
        nbformat.v4.new_code_cell(
            "assert 'cut open' in bug.fault and len(bug.instance.nodes) <= 6\n"
            "assert not worst.fault and worst.ratio > 1.4"
        )
    )
    NotebookClient(notebook).execute()
    shown = [
        output.get("data", {})
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    ]
    players = [
        data["text/html"]
        for data in shown
        if data.get("text/html", "").startswith("<iframe")
    ]
    assert len(players) == 2
    awkward = augviz.show(awkward_instance())._repr_html_()
    page = open_export("<meta charset=utf-8>" + "".join([*players, awkward])).page
    bug, worst, named = (page.frame_locator("iframe").nth(at) for at in range(3))
    for player, said in ((bug, "still open"), (worst, "out of reach")):
        expect(player.get_by_role("button", name="Picks")).to_have_attribute(
            "aria-current", "step"
        )
        expect(player.get_by_role("status", name="Narration")).to_contain_text(said)
    expect(worst.get_by_text("first pick that rules out the optimum")).to_be_visible()
    expect(worst.get_by_text("Practise")).to_have_count(0)
    worst.get_by_role("button", name="Picks").click()
    page.keyboard.press("ArrowRight")
    expect(worst.get_by_role("status", name="Narration")).to_contain_text("Pick 1 is")
    expect(bug.get_by_role("slider", name="Step")).to_have_value("1")
    expect(named.get_by_role("img", name="The network")).to_contain_text(NAMES[0][:18])
    expect(page.locator("img")).to_have_count(0)
    expect(named.locator("img")).to_have_count(0)
