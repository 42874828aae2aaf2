"""Where the camera goes in a large picture: to what the step's marks are about."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from augviz.model import IntArray
from augviz.story.curves import curve, point_at
from augviz.story.format import Scene, Story, View
from augviz.story.layout import Places
from augviz.story.look import CAMERA, HALOS
from augviz.story.scenes import places_of

# These stay on for many steps, and say nothing of what one of them is about.
BACKGROUND_EDGES = ("faint", "weak", "pinned", "open", "covered", "added", "class")
FEW_LINKS = 8  # of one kind
FEW_HALOS = 60
NEIGHBOURS = 12  # stay in sight round a small subject,
WIDEST_MARGIN = 3  # but only within so many of its own lengths
LEAST_ZOOM, MOST_ZOOM = 2, 150  # as the scene's side over the window's


def add_windows(story: Story) -> None:
    """Give a `window` to each view of a large scene that is about a small part."""
    scenes = story["scenes"]

    @cache
    def places(name: str) -> Places:
        return places_of(scenes[name])

    @cache
    def home(name: str) -> IntArray:
        every = range(len(scenes[name]["nodes"]))
        return np.array(scenes[name].get("home", every), dtype=np.int64)

    def subject(view: View, beside: list[View]) -> IntArray:
        """A view that marks nothing shows where the other pane's subject is."""
        name = view["scene"]
        if own := subject_of(scenes[name], view):
            return np.array(own)
        for other in beside:
            scene = scenes.get(other["scene"])
            if not (scene and "shows" in scene and "shows" in scenes[name]):
                continue
            if theirs := subject_of(scene, other):
                return home(name)[_held_by(theirs, home(other["scene"]))]
        return np.array([], dtype=np.int64)

    def framed(view: View, beside: list[View]) -> View:
        scene = scenes.get(view["scene"])
        if "window" in view or view.get("whole") or not (scene and is_large(scene)):
            return view
        nodes = np.unique(subject(view, beside))
        every = places(view["scene"])
        twins = [other for other in beside if _is_twin(view, other)]
        points = []
        for twin in twins or [view]:
            own = np.unique(subject(twin, beside))
            points += [*every[own], *_arches(twin, own, every)]
        window = window_round(points, every)
        if not window:
            return view
        view = view | {"window": window}  # a copy, as it may stand in other steps
        if len(nodes) <= CAMERA["named"]:
            view["about"] = nodes.tolist()
        return view

    for step in story["steps"] + story["details"]:
        step["panes"] = [framed(view, step["panes"]) for view in step["panes"]]
        if (question := step.get("question")) and question["pick"] == "links":
            panes, asked = question["panes"], question["pane"]
            if is_large(scenes[panes[asked]["scene"]]):
                panes[asked] = framed(_about_its_links(panes[asked]), [])


def is_large(scene: Scene) -> bool:
    return len(scene["nodes"]) > CAMERA["roomy_nodes"] and not scene.get("stretch")


def subject_of(scene: Scene, view: View) -> list[int]:
    """Return the nodes that a view is about: those of its few marks, if it has any."""
    if "about" in view:
        return view["about"]
    groups = list(_marked_nodes(scene, view))
    few = [node for nodes, is_few in groups if is_few for node in nodes]
    return few or [node for nodes, _ in groups for node in nodes]


def window_round(subject: list[complex], places: Places) -> list[float] | None:
    """Return a rectangle round some points, unless it is most of the picture."""
    if not subject:
        return None
    middle, size = _bounds(np.array(subject))
    whole = _bounds(places)[1]
    side, length = max(whole.real, whole.imag), max(size.real, size.imag)
    reach = np.partition(abs(places - middle), NEIGHBOURS)[NEIGHBOURS]
    if length:
        reach = min(reach, WIDEST_MARGIN * length)
    least = max(2 * reach, side / MOST_ZOOM)
    half = complex(max(size.real, least), max(size.imag, least)) / 2
    if 2 * LEAST_ZOOM * max(half.real, half.imag) >= side:
        return None
    start, end = middle - half, middle + half
    return [round(edge, 2) for edge in (start.real, start.imag, end.real, end.imag)]


def _is_twin(view: View, other: View) -> bool:
    """Two panes of one scene share a window, so that they can be compared."""
    return other["scene"] == view["scene"] and not other.get("whole")


def _held_by(nodes: list[int], home: IntArray) -> IntArray:
    """Return the network's nodes in these. A huge class yields to small ones."""
    held = np.flatnonzero(np.isin(home, nodes))
    near = held[np.bincount(home)[home[held]] <= FEW_HALOS]
    return near if len(near) else held


def _about_its_links(view: View) -> View:
    """Every link that may be clicked must be in sight."""
    ends = {end for link in view.get("links", []) for end in (link["u"], link["v"])}
    return view | {"about": sorted(ends)}


def _arches(view: View, nodes: IntArray, places: Places) -> Iterator[complex]:
    """Yield the middles of the links among some nodes, which may bend far out."""
    among = set(nodes.tolist())
    for link in view.get("links", []):
        if {link["u"], link["v"]} <= among:
            ends = complex(places[link["u"]]), complex(places[link["v"]])
            yield point_at(curve(*ends, link.get("bend", 0)), 0.5)


def _bounds(places: Places) -> tuple[complex, complex]:
    """Return the middle and the size of the box round some places."""
    size = complex(np.ptp(places.real), np.ptp(places.imag))
    return complex(places.real.min(), places.imag.min()) + size / 2, size


def _marked_nodes(scene: Scene, view: View) -> Iterator[tuple[list[int], bool]]:
    """Yield the nodes of each mark, and whether the mark singles them out."""
    for look, nodes in view.get("nodes", {}).items():
        if look in HALOS or look == "failed":
            yield nodes, len(nodes) <= FEW_HALOS
    for look, edges in view.get("edges", {}).items():
        if look not in BACKGROUND_EDGES:
            lines = (scene["edges"][edge] for edge in edges)
            yield [end for line in lines for end in (line[0], line[1])], True
    ends: dict[str, list[int]] = {}
    for link in view.get("links", []):
        ends.setdefault(link["kind"], []).extend((link["u"], link["v"]))
    for nodes in ends.values():
        yield nodes, len(nodes) <= 2 * FEW_LINKS
    for region in view.get("regions", []):
        yield [end for line in region["outline"]["lines"] for end in line], True
    for shade in view.get("shades", []):
        yield shade["nodes"], True
