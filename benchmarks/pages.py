"""The page in Chromium: stepping, frame rates, start-up, and a class on one server."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

import augviz
from augviz.export import exported
from augviz.model import Instance
from augviz.pipeline import run
from benchmarks.measure import Measured, compare, measure, report, shared_file
from tests.support.app import launch_browser, serving

OPENING = "sample:tour"
PLAYER_BYTES = 600_000
STREAMLIT_FLAGS = (
    "--server.headless=true",
    "--server.address=127.0.0.1",
    "--browser.gatherUsageStats=false",
)
PYVIS_PAGE = """
import networkx as nx, re, streamlit as st
from pyvis.network import Network
graph = nx.random_labeled_tree(500, seed=1)
st.session_state.step = step = st.session_state.get("step", 0) + st.button("Next step")
network = Network(cdn_resources="in_line")
network.toggle_physics(False)
network.nodes = [{"id": v, "x": v % 25 * 40, "y": v // 25 * 40} for v in graph]
for node in network.nodes:
    node["color"] = "red" if node["id"] == step else "gray"
network.edges = [{"from": u, "to": v} for u, v in graph.edges]
remote = r'<link\\s[^>]*href="http[^>]*>|<script\\s[^>]*src=[^>]*>\\s*</script>'
page = re.sub(remote, "", network.generate_html())
drawn = f"network.once('afterDrawing', () => parent.drawn = {step})"
signal = f"<script>{drawn}; network.redraw()</script>"
st.iframe(page + signal, height=600)
"""
STEP_TIME = """async () => {
  const slider = document.querySelector('[aria-label="Step"]'), times = [];
  for (let step = 1; step <= slider.max; step++) {
    const start = performance.now();
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
    times.push((performance.now() - start) / 1000);
  }
  return times;
}"""
FRAME_RATE = """async (action) => {
  const pane = document.querySelector(".av-picture");
  const press = (name) => document.querySelector(`[aria-label="${name}"]`).click();
  const slider = document.querySelector('[aria-label="Step"]');
  let last = performance.now();
  let frames = 0, spent = 0, stepped = -1e9;
  while (action === "pan" ? frames < 90 : Number(slider.value) < slider.max) {
    const wheel = { deltaY: frames % 30 < 15 ? -20 : 20, clientX: 200, clientY: 200 };
    if (action === "pan") pane.dispatchEvent(new WheelEvent("wheel", wheel));
    else if (performance.now() - stepped > 1100) {
      stepped = performance.now();
      press("Next step");
    }
    const counts = action === "pan" || document.querySelector("[data-moving]");
    const before = last;
    await new Promise(requestAnimationFrame);
    last = performance.now();
    if (counts) [frames, spent] = [frames + 1, spent + last - before];
  }
  return frames / spent * 1000;
}"""


@contextmanager
def chromium() -> Iterator[tuple[Browser, Path]]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        yield launch_browser(playwright), Path(folder)


def _player(browser: Browser, folder: Path, instance: Instance) -> Page:
    (file := folder / "player.html").write_text(
        exported(run(instance, watch=True), "html"), encoding="utf-8"
    )
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(file.as_uri())
    page.wait_for_selector(".av-picture")
    return page


def _script(folder: Path, text: str) -> tuple[str, ...]:
    (file := folder / "script.py").write_text(text)
    return (
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(file),
        *STREAMLIT_FLAGS,
        "--server.port",
    )


def stepping() -> None:
    with chromium() as (browser, folder):
        player = _player(
            browser, folder, Instance.from_networkx(nx.random_labeled_tree(500, seed=1))
        )
        # Like the peer, it is timed once the page has loaded.
        player.wait_for_timeout(1000)
        ours = statistics.median(player.evaluate(STEP_TIME))
        player.close()
        with serving(_script(folder, PYVIS_PAGE)) as (address, _):
            page, times = browser.new_page(), []
            page.goto(address)
            page.wait_for_function("window.drawn === 0")
            for step in range(1, 9):
                start = time.perf_counter()
                page.get_by_role("button", name="Next step").dispatch_event("click")
                page.wait_for_function(f"window.drawn === {step}")
                times.append(time.perf_counter() - start)
    compare(
        "One step at 500 nodes, beside a rerun with pyvis",
        Measured(ours),
        Measured(statistics.median(times)),
        20,
    )


def frames() -> None:
    if not (path := shared_file("power.graph")):
        return
    large = augviz.load(path)
    with chromium() as (browser, folder):
        for action in ("pan", "play"):
            small, big = (
                _player(browser, folder, one).evaluate(FRAME_RATE, action)
                for one in (augviz.generate("geometric", 50, 1), large)
            )
            moving = "Panning and zooming" if action == "pan" else "Playback"
            name = f"{moving} at 4,941 nodes"
            report(
                name,
                f"{big / small:.0%} of the frame rate at 50",
                "40%",
                big >= 0.4 * small,
                f"{big:.0f} and {small:.0f} a second",
            )


def startup() -> None:
    def timed(*arguments: str) -> float:
        command = [sys.executable, *arguments]
        start = partial(subprocess.run, command, check=True, capture_output=True)
        return measure(start, 5).seconds

    ours, imports = (
        timed("-m", "augviz", "solve", OPENING),
        timed("-c", "import networkx, numpy, scipy.sparse"),
    )
    report(
        "augviz solve on a sample",
        f"{ours / imports:.2f}× the imports",
        "2×",
        ours <= 2 * imports,
        f"{ours:.2f} s and {imports:.2f} s",
    )
    with chromium() as (browser, folder):

        def first(selector: str, *command: tuple[str, ...]) -> list[float]:
            """Return the first visitor's wait for the picture, and a second one's."""
            page, start, times = browser.new_page(), time.perf_counter(), []
            with serving(*command, stderr=subprocess.DEVNULL) as (address, _):
                for _visitor in range(2):
                    page.goto(address)
                    page.wait_for_function(
                        "(selector) => document.querySelector(selector)", arg=selector
                    )
                    times.append(time.perf_counter() - start)
                    page.wait_for_timeout(3000)
                    page.close()
                    page, start = browser.new_page(), time.perf_counter()
            return times

        script = _script(folder, "import streamlit as st\nst.text('Empty')")
        rounds = [
            (first('[data-testid="stText"]', script), first('[data-look="nodes node"]'))
            for _ in range(3)
        ]
        empty, full = np.min(rounds, axis=0)
    targets = {"from the command": 2, "on a running server": 1.4}
    for (name, target), ours, theirs in zip(targets.items(), full, empty, strict=True):
        report(
            f"The first picture, {name}",
            f"{ours / theirs:.2f}× an empty page",
            f"{target}×",
            ours <= target * theirs,
            f"{ours:.2f} s and {theirs:.2f} s",
        )


def player_size() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "player.html"
        export = ("-m", "augviz", "export", OPENING, "-o", str(file))
        subprocess.run([sys.executable, *export], check=True, capture_output=True)
        saved = file.stat().st_size
    shown = len(augviz.show(augviz.load(OPENING))._repr_html_().encode())
    for name, size in (("saved", saved), ("notebook", shown)):
        report(
            f"A {name} player of the opening sample",
            f"{size / 1000:.0f} kB",
            f"{PLAYER_BYTES // 1000} kB",
            size <= PLAYER_BYTES,
        )
