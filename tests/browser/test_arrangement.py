"""Dragging the tree's nodes, and the figures that keep them there."""

import json
import re

import pytest
from playwright.sync_api import expect

import augviz


def places_in(tikz):
    found = re.findall(r"\((\w+)\) at \((.*),(.*)\) \{\}", tikz)
    return {name: complex(float(x), float(y)) for name, x, y in found}


def middle(locator):
    box = locator.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_moved_nodes_outlast_a_reload_and_reach_every_figure(user, tmp_path):
    page, handle = user.page, user.page.get_by_role("button", name="Move ")
    user.button("Tree").click()
    while not handle.count():
        user.button("Next step").click()
    text, start = user.narration.inner_text(), middle(handle)
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(start.real + 30, start.imag + 90, steps=3)
    page.mouse.up()
    assert middle(handle) == pytest.approx(start + 30 + 90j, abs=2)
    handle.press("Enter")
    expect(handle).to_have_accessible_name("Move Dale")
    before = middle(handle)
    for _ in range(3):
        handle.press("ArrowRight")
    assert middle(handle) == pytest.approx(before + 30, abs=2)
    user.settle()
    user.reload()
    expect(user.narration).to_have_text(text)
    assert middle(handle) == pytest.approx(start + 30 + 90j, abs=2)

    user.choose_figure()
    page.get_by_role("checkbox", name="The network").uncheck()
    assert user.download("PDF").startswith(b"%PDF")
    from_app = places_in(user.download("TikZ").decode())
    user.button("Close").click()
    (tmp_path / "a.json").write_bytes(user.save("The instance as JSON"))
    augviz.figure(augviz.load(tmp_path / "a.json"), "tree").save(tmp_path / "a.tex")
    from_file = places_in((tmp_path / "a.tex").read_text())
    for places in (from_app, from_file):  # as laid out, Cove is the higher
        assert places["Cove2"].imag < places["Dale"].imag

    user.button("Put back").click()
    assert middle(handle) == pytest.approx(start, abs=2)
    assert "arrangement" not in json.loads(user.save("The instance as JSON"))["graph"]
