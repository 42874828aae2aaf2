"""What is the same at every zoom, worked out once for the player and the exports."""

from collections.abc import Iterator
from functools import cache

from augviz.story.camera import add_windows
from augviz.story.format import Arc, Bar, Ledger, LedgerLayout, Scene, Step, Story, View
from augviz.story.routes import BENDS, is_routed, link_bends
from augviz.story.scenes import places_of
from augviz.story.text_size import shortened_links
from augviz.story.wedges import is_foldable, wedges_of

TOP_ROWS = 4.4  # the height that a ledger's tall bar and heading take
LONGEST_NAME = 20


def add_geometry(story: Story) -> None:
    """Add the bends, ledgers, camera windows and wedges that are still missing.

    Folded steps are many and are seldom opened, so their links are bent only then.
    """

    @cache  # most steps draw the links of the step before
    def bends(scene: str, ends: tuple[tuple[int, int], ...]) -> list[float]:
        return _bends(story["scenes"][scene], ends)

    for view in _views(story["steps"]):
        links = view.get("links", [])
        if any("bend" not in link for link in links):
            view["links"] = _bent(links, bends(view["scene"], _ends(links)))
    for view in views_of(story):
        if "ledger" in view and "layout" not in view["ledger"]:
            view["ledger"]["layout"] = _ledger_layout(view["ledger"])
    add_windows(story)
    for scene in story["scenes"].values():
        if is_foldable(scene) and "wedges" not in scene:
            scene["wedges"] = wedges_of(scene)


def bent_links(scene: Scene, links: list[Arc]) -> list[Arc]:
    """Return links with their bends, which only a story's steps have already."""
    if all("bend" in link for link in links):
        return links
    return _bent(links, _bends(scene, _ends(links)))


def views_of(story: Story) -> Iterator[View]:
    return _views(story["steps"] + story["details"])


def _views(steps: list[Step]) -> Iterator[View]:
    for step in steps:
        yield from step["panes"]
        if "question" in step:
            yield from step["question"]["panes"]


def _ends(links: list[Arc]) -> tuple[tuple[int, int], ...]:
    return tuple((link["u"], link["v"]) for link in links)


def _bends(scene: Scene, ends: tuple[tuple[int, int], ...]) -> list[float]:
    if not is_routed(len(ends), len(scene["nodes"])):
        return [BENDS[0]] * len(ends)
    return link_bends(scene["box"], places_of(scene), ends)


def _bent(links: list[Arc], bends: list[float]) -> list[Arc]:
    """Return copies, as one link may stand in several views."""
    return [link | {"bend": bend} for link, bend in zip(links, bends, strict=True)]


def _ledger_layout(ledger: Ledger) -> LedgerLayout:
    total, bars = ledger["total"], ledger["bars"]
    names = shortened_links([bar["name"] for bar in bars], LONGEST_NAME)
    places = [(2.1, 1.25)]
    texts = [
        (total["name"], "start", 0.8, "ink", True),
        (total["text"], "end", 0.8, _text_colour(total), True),
        (ledger["heading"][0], "start", TOP_ROWS - 0.5, "line", False),
        (ledger["heading"][1], "end", TOP_ROWS - 0.5, "line", False),
    ]
    y = TOP_ROWS + 0.5
    for name, bar in zip(names, bars, strict=True):
        colour = "link" if bar["chosen"] else "ink"
        places.append((y, 0.58))
        texts.append((name, "start", y, colour, bar["chosen"]))
        texts.append((bar["text"], "end", y, _text_colour(bar), bar["full"]))
        y = round(y + 1, 1)
    texts.append((ledger["rest"], "start", y, "line", False))
    return {
        "height": round(y + bool(ledger["rest"]) - 0.1, 1),
        "bars": places,
        "beside": (names, [bar["widest"] for bar in bars]),
        "texts": [text for text in texts if text[0]],
    }


def _text_colour(bar: Bar) -> str:
    return "good" if bar["full"] else "ink"
