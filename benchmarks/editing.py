"""Draw in Chromium: how soon the structure answers an edit, and a drag its preview."""

import math
import random
import statistics

import numpy as np
from playwright.sync_api import Page

import augviz
from augviz.formats import to_fragment
from benchmarks.measure import report
from benchmarks.pages import chromium
from tests.support.app import Visitor, serving

NODES = 200
EDITS = 5
KINDS = ("tree", "cactus", "clusters")
# The preview is timed over the pointer's event, and the reply up to the next frame.
STOPWATCH = """() => {
  const pane = document.querySelector(".av-structure");
  const status = pane.querySelector("[role=status]");
  let start, before;
  const begin = () => ([start, before] = [performance.now(), status.textContent]);
  addEventListener("pointermove", begin, true);
  addEventListener("pointerup", begin, true);
  addEventListener("pointermove", () => {
    if (status.textContent !== before) window.preview = performance.now() - start;
  });
  new MutationObserver(() => {
    if (pane.ariaBusy === "false")
      requestAnimationFrame(() => (window.reply = performance.now() - start));
  }).observe(pane, { attributeFilter: ["aria-busy"] });
}"""


def editing() -> None:
    with chromium() as (browser, _), serving() as (address, _):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(address)
        user = Visitor(page)
        user.budget.wait_for()
        page.evaluate(STOPWATCH)
        for kind in KINDS:
            instance = augviz.generate(kind, NODES)
            user.follow(to_fragment(instance))
            user.headline.filter(has_text=instance.name).wait_for()
            user.tab("Draw")
            chance = random.Random(1)
            pairs = [_far_pair(instance, chance) for _ in range(EDITS)]
            previews, replies = zip(*(_join(page, pair) for pair in pairs), strict=True)
            _report(f"The preview at {NODES} nodes, {kind}", previews, 1000 / 60)
            _report(f"The new structure at {NODES} nodes, {kind}", replies, 300)


def _far_pair(instance: augviz.Instance, chance: random.Random) -> list[int]:
    """A drag between two nodes that nearly touch would only select them."""
    places = instance.positions
    while True:
        one, other = chance.sample(range(NODES), 2)
        if math.dist(places[one], places[other]) > np.ptp(places) / 8:
            return [one + 1, other + 1]


def _join(page: Page, nodes: list[int]) -> list[float]:
    """Drag an edge, and return the milliseconds to its preview and to the reply."""
    page.wait_for_timeout(500)  # the last solve may still be under way
    start, end = (
        page.locator(f'[aria-label="Node {node}"]').bounding_box() for node in nodes
    )
    assert start and end
    page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] / 2)
    page.mouse.down()
    page.mouse.move(end["x"] + end["width"] / 2, end["y"] + end["height"] / 2)
    page.evaluate("window.reply = 0")
    page.mouse.up()
    page.wait_for_function("window.reply")
    return page.evaluate("[window.preview, window.reply]")


def _report(name: str, times: tuple[float, ...], target: float) -> None:
    median = statistics.median(times)
    slowest = f"The slowest of {len(times)} took {max(times):.0f} ms"
    report(name, f"{median:.0f} ms", f"{target:.0f} ms", median <= target, slowest)
