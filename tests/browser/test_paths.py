"""The paths that the browser finds, in a saved player."""

import json
import os

import numpy as np
from playwright.sync_api import expect

import augviz
from augviz.export import exported
from augviz.export.modules import WEB, module_script
from augviz.graph.menger import disjoint_paths
from augviz.pipeline import run
from tests.support import graphs


def test_the_browser_finds_the_paths_that_python_does(open_export, tmp_path):
    calls, expected = [], []
    for rng in graphs.seeded(300):
        count, edges = graphs.random_multigraph(rng, 20)
        ends, by_node = rng.sample(range(count), 2), rng.random() < 0.5
        lengths = [rng.choice([1, 1, 1, 2, 10**7]) for _ in edges]
        network = {"nodeCount": count, "edges": edges, "lengths": lengths}
        calls.append([network | {"byNode": by_node}, *ends])
        paths, *cut = disjoint_paths(
            count,
            graphs.edge_array(edges),
            *ends,
            lengths=np.array(lengths, dtype=int),
            by_node=by_node,
        )
        expected.append([[path._asdict() for path in paths], *cut])
    entry = tmp_path / "paths.js"
    module = os.path.relpath(WEB / "paths" / "menger.js", tmp_path)
    entry.write_text(
        f"import {{ disjointPaths }} from {json.dumps(module)};\n"
        "export default (_, calls) => { window.results ="
        " calls.map((call) => Object.values(disjointPaths(...call))); };"
    )
    page = open_export(module_script(entry, calls)).page
    page.wait_for_function("window.results")
    assert page.evaluate("window.results") == expected


def test_pick_fail_and_repair_by_touch_and_by_keys(open_export):
    pinned = augviz.constrained(augviz.load("sample:triangle"), pin=["A–D"])
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
    user = open_export(exported(run(pinned, watch=True), "html"), **phone)
    page, said = user.page, user.narration

    def tap(label):
        page.locator(".av-picture").last.get_by_text(label, exact=True).tap(force=True)

    user.button("Result").tap()
    user.button("Show the paths").tap()
    expect(said).to_contain_text("Today: 1 path;")
    tap("A")
    tap("E")
    expect(said).to_contain_text("From A to E. Today: 1 path; losing A–B would part")
    expect(page.get_by_label("Listing")).to_contain_text("2 with the new links: A–D–E")
    user.find("d e")
    expect(said).to_contain_text("without D–E. Today: no path left; E is cut off.")
    expect(said).to_contain_text("With the new links: 1 path left")
    user.button("Repair all").press("Enter")
    user.button("Fail nodes").tap()
    tap("B")
    expect(said).to_contain_text("without B. Today: no path left; A is cut off.")
    expect(page.get_by_label("Legend")).to_contain_text("failed node")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    user.button("Back").tap()
    expect(said).not_to_contain_text("From A")
    user.button("Show the paths").tap()
    expect(said).to_contain_text("without B.")
