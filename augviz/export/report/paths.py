"""How the site that gains most gets through, today and with the new links."""

from dataclasses import dataclass

import numpy as np

from augviz.analysis.paths import PathWords
from augviz.export.picture import draw_pane
from augviz.export.report.words import site_noun
from augviz.export.shapes import Figure
from augviz.graph.menger import Menger, Path
from augviz.model import Clock, OutOfTime
from augviz.pipeline import Verdict
from augviz.pipeline.upgrade import Upgrade
from augviz.story import Scene
from augviz.story.builder import arc, view
from augviz.story.look import PATHS, Look
from augviz.story.scenes import box_of, places_of

MAP = complex(446, 320)
NAMED_SITES = 30  # on longer paths, only the ends have names
LISTED_STOPS = 14


@dataclass(frozen=True)
class PathMap:
    title: str
    figure: Figure
    routes: list[tuple[Look, str]]
    limit: str


@dataclass(frozen=True)
class SitePaths:
    title: str
    lead: str
    maps: list[PathMap]


def site_paths(run: Verdict, scene: Scene, clock: Clock) -> SitePaths | None:
    """Return None without new links, or if time runs out."""
    if not run.chosen:
        return None
    upgrade = Upgrade(run.given, run.chosen)
    site, hub, gains_most = upgrade.showcase()
    try:
        before, after = upgrade.paths(site, hub, clock=clock)
    except OutOfTime:
        clock.omitted.append("a site's paths")
        return None
    words = PathWords(upgrade)
    name, other = words.labels[site], words.labels[hub]
    shared = "line or site" if upgrade.by_node else "line"
    lead = (
        f"{name} has {words.count(before)} to {other} today, and"
        f" {words.count(after)} with the new links. "
    )
    if gains_most:
        noun = site_noun(run.given)
        lead += f"No {noun} gains more paths to {other}, the best-connected one. "
    lead += (
        f"No two paths share a {shared}. “=” stands for a new link, and a mark on"
        " each path shows where they can all be cut."
    )
    starts = [path.edges[0] for path in before.paths]
    rank = {line: at for at, line in enumerate(starts)}  # so that a path keeps its look
    after.paths.sort(key=lambda path: rank.get(path.edges[0], len(rank)))
    stops = {node for path in before.paths + after.paths for node in path.nodes}
    part = _close_up(scene, stops, {site, hub})
    maps = [
        _path_map(words, part, [site, hub], when, found)
        for when, found in (("Today", before), ("With the new links", after))
    ]
    return SitePaths(f"How {name} gets through", lead, maps)


def _close_up(scene: Scene, stops: set[int], ends: set[int]) -> Scene:
    named = stops if len(stops) <= NAMED_SITES else ends
    nodes = [
        node if at in named else node | {"label": ""}
        for at, node in enumerate(scene["nodes"])
    ]
    places = places_of(scene)[sorted(stops)]
    margin = max(np.ptp(places.real), np.ptp(places.imag), 1) / 12 * (1 + 1j)
    box = box_of(np.concatenate([places - margin, places + margin]))
    return scene | {"nodes": nodes, "box": box}


def _path_map(
    words: PathWords, scene: Scene, ends: list[int], when: str, found: Menger
) -> PathMap:
    upgrade, today = words.upgrade, len(words.upgrade.instance.edges)
    edges: dict[str, list[int]] = {"faint": list(range(today))}
    links, routes = [], []
    for look, path in zip(PATHS, found.paths, strict=False):
        routes.append((PATHS[look], _route(words, path)))
        for line in path.edges:
            kind = f"{look} cut" if line in found.cut_edges else look
            if line < today:
                edges.setdefault(kind, []).append(line)
            else:
                links.append(arc(str(line), upgrade.lines[line], kind, "new"))
    nodes = {"focus": ends, "in the cut": found.cut_nodes}
    figure = Figure(MAP)
    marks = view("network", edges=edges, links=links, nodes=nodes)
    draw_pane(figure, scene, marks, size=MAP)
    title = f"{when}: {words.count(found)}"
    if len(found.paths) > len(routes):
        title += f", of which {len(routes)} are shown"
    return PathMap(title, figure, routes, words.limit(found))


def _route(words: PathWords, path: Path) -> str:
    length = words.upgrade.ruler.text(path.length)
    if len(path.nodes) <= LISTED_STOPS:
        return f"{words.route(path)} ({length})"
    half = LISTED_STOPS // 2
    start = Path(0, path.nodes[:half], path.edges[: half - 1])
    end = Path(0, path.nodes[-half:], path.edges[1 - half :])
    return f"{words.route(start)} … {words.route(end)} ({length})"
