"""The network today with its weak spots, and with the new links and their phases."""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from augviz.candidates import has_positions
from augviz.export.basemap import INSET
from augviz.export.picture import LONGEST_LABEL, MARGIN, MOST_LABELLED_NODES, draw_pane
from augviz.export.report.exposure import Exposure
from augviz.export.shapes import PANE, Box, Figure, Label, Shape
from augviz.model import Instance, IntArray, counted
from augviz.story import Scene
from augviz.story.basemap import seams_of, short_way
from augviz.story.builder import arc, view
from augviz.story.curves import curve, point_at
from augviz.story.format import View
from augviz.story.look import LINKS
from augviz.story.scenes import box_of, network_scene, places_of

PAGE = complex(900, 600)  # the largest map, at which its type prints at 7 points
LOWEST = 240
CLOSE_UP = complex(446, 340)
NAMED_SITES = 45  # of a larger network, only the ends of new links are named
NAMED_LINKS = 40
# A stretch without new links, as a share of the map's width, that makes two close-ups
# worth while.
OCEAN = 0.25
BOW = 0.07  # the room for a link's bow, as a share of the map's longer side
MOST_LABELLED = 100  # of more links than that, names and numbers would hide the map
_ALONG = (0.5, 0.38, 0.62, 0.26, 0.74)


Key = Sequence[tuple[str, str]]  # a look, or none for a remark, and its meaning


@dataclass(frozen=True)
class Maps:
    scene: Scene
    before: Figure
    key_before: Key
    is_before_small: bool  # it fits beside the opening words
    after: Figure | None = None  # None without new links
    key_after: Key = ()
    close_ups: Sequence[Figure] = ()


def draw_maps(
    given: Instance,
    chosen: Sequence[int],
    today: Exposure | None,
    left: Exposure | None,
    one_loss_splits: bool,
    phase_of: Mapping[int, int] | None = None,
) -> Maps:
    """`left` is what stays weak. Only a plan in phases has numbers on its links."""
    today, left = today or Exposure(()), left or Exposure(())
    rows = list(phase_of or dict.fromkeys(chosen))
    scene, ends = network_scene(given), given.links.ends[rows]
    size, is_small = _size(scene), len(given.nodes) <= NAMED_SITES
    named: Sequence[int] = range(len(given.nodes)) if is_small else ()

    is_before_small = len(ends) > 0 and size.imag > 2 / 3 * PAGE.imag
    nodes = {"side": today.sites, "hub": today.cut_nodes}
    marks = view("network", nodes=nodes, edges={"weak": today.edges})
    before = _pane(scene, marks, PANE if is_before_small else size, named)
    key_before = _key_before(given, today, one_loss_splits)
    if not len(ends):
        return Maps(scene, before, key_before, is_before_small)

    regions = []
    if not is_small and len(ends) <= NAMED_LINKS:
        regions = _regions(scene, ends)
    if not is_small and not regions and len(ends) <= MOST_LABELLED:
        named = ends.ravel().tolist()
    arcs = [arc(str(index), pair, "chosen") for index, pair in enumerate(ends)]
    marks = view("network", links=arcs, nodes={"side": left.sites})
    after = _pane(scene, marks, size, named)
    if not _holds_links(after, scene, ends):
        after = _pane(_widened(scene), marks, size, named)
    phases = dict(enumerate(list((phase_of or {}).values())[:MOST_LABELLED]))
    numbered = _number(after, _link_shapes(after, scene, ends), phases)
    if len(given.nodes) > MOST_LABELLED_NODES and named:
        first_ends = [scene["nodes"][node]["label"] for node in ends[:, 0].tolist()]
        _name_links(after, _link_shapes(after, scene, ends), first_ends)
    close_ups = []
    for links in regions:
        linked = ends[links].ravel()
        part = scene | {"box": _box_round(scene, linked)}
        figure = _pane(part, marks, CLOSE_UP, linked.tolist())
        shown = {link: phases[link] for link in links.tolist() if link in phases}
        numbered |= _number(figure, _link_shapes(figure, scene, ends), shown)
        close_ups.append(figure)
    unnumbered = len(ends) - len(numbered) if phases else 0
    key_after = _key_after(given, left, bool(phases), unnumbered)
    return Maps(scene, before, key_before, is_before_small, after, key_after, close_ups)


def _key_before(given: Instance, today: Exposure, one_loss_splits: bool) -> Key:
    line, site = "at a weak spot", "at a weakest spot"
    if one_loss_splits:
        line = site = "whose failure splits the network"
    key = []
    if today.sites:
        key.append(("side", "site that falls short"))
    if today.edges:
        key.append(("weak", f"line {line}"))
    if today.cut_nodes:
        key.append(("hub", f"site {site}"))
    if given.terminal_numbers is not None:
        key.append(("terminal", "key site"))
    if not today.is_complete:
        key.append(("", "There may be more weak spots than these."))
    return key


def _key_after(
    given: Instance, left: Exposure, is_phased: bool, unnumbered: int
) -> Key:
    link = "new link, with its phase" if is_phased else "new link"
    key = [("link", link), ("line", "existing line")]
    if left.sites:
        key.append(("side", "site that still falls short"))
    if given.terminal_numbers is not None:
        key.append(("terminal", "key site"))
    if unnumbered:
        links = counted(unnumbered, "link")
        key.append(("", f"For lack of room, the map leaves {links} unnumbered."))
    unplaced = int(np.isnan(given.positions[:, 0]).sum())
    if not has_positions(given):
        remark = "The input has no coordinates, so this is a diagram, not a map."
        key.append(("", remark))
    elif unplaced:
        sites = counted(unplaced, "site")
        key.append(("", f"The place of {sites} without coordinates is a guess."))
    return key


def _size(scene: Scene) -> complex:
    left, top, right, bottom = scene["box"]
    shape = (bottom - top) / (right - left or 1)
    height = (PAGE.real - 2 * MARGIN) * shape + 2 * MARGIN
    return complex(PAGE.real, round(min(PAGE.imag, max(LOWEST, height))))


def _pane(scene: Scene, marks: View, size: complex, named: Sequence[int]) -> Figure:
    """Return a view without title or legend: the page has plainer words for those."""
    nodes = [node | {"label": ""} for node in scene["nodes"]]
    for node in named:
        nodes[node] = scene["nodes"][node]
    figure = Figure(size)
    draw_pane(figure, scene | {"nodes": nodes}, marks, size=size)
    return figure


def _holds_links(figure: Figure, scene: Scene, ends: IntArray) -> bool:
    """A long link along the rim bows out of the map."""
    room = figure.size - 2 * MARGIN / 3 * (1 + 1j)
    middles = (point_at(link.points, 0.5) for link in _link_shapes(figure, scene, ends))
    return all(_is_within(middle - figure.size / 2, room) for middle in middles)


def _widened(scene: Scene) -> Scene:
    left, top, right, bottom = scene["box"]
    rim = BOW * max(right - left, bottom - top)
    return scene | {"box": [left - rim, top - rim, right + rim, bottom + rim]}


def _regions(scene: Scene, ends: IntArray) -> list[IntArray]:
    """Return the links on each side of a stretch without any, such as an ocean."""
    if len(ends) < 2 or max(_pieces(scene, ends)) > 1:
        return []
    across = places_of(scene).real[ends]
    order = np.argsort(across.min(axis=1), kind="stable")
    wests, easts = across.min(axis=1)[order], across.max(axis=1)[order]
    gaps = wests[1:] - np.maximum.accumulate(easts)[:-1]
    left, top, right, bottom = scene["box"]
    if gaps.max() < OCEAN * max(right - left, bottom - top):
        return []
    return [np.sort(side) for side in np.split(order, [gaps.argmax() + 1])]


def _box_round(scene: Scene, nodes: IntArray) -> list[float]:
    """Return the nodes' box, with enough of the surroundings to tell where it is."""
    left, top, right, bottom = scene["box"]
    places = places_of(scene)[nodes]
    least = max(right - left, bottom - top) / 16 * (1 + 1j)
    return box_of(np.append(places, [places.mean() - least, places.mean() + least]))


def _pieces(scene: Scene, ends: IntArray) -> list[int]:
    """Return how many curves each link is drawn as: two if it crosses the seam."""
    places, seams = places_of(scene), seams_of(scene)
    return [
        len(short_way(places[one], places[other], seams))
        for one, other in ends.tolist()
    ]


def _link_shapes(figure: Figure, scene: Scene, ends: IntArray) -> list[Shape]:
    """Return the first curve of each link."""
    curves = [
        shape
        for shape in figure.shapes
        if shape.kind == "curve" and shape.stroke == LINKS["chosen"]["colour"]
    ]
    *firsts, count = np.cumsum([0, *_pieces(scene, ends)]).tolist()
    # No number rather than a wrong one.
    return [curves[first] for first in firsts] if count == len(curves) else []


def _name_links(figure: Figure, shapes: list[Shape], names: list[str]) -> None:
    """A crowded pane names no site, so each link gets the name it is listed under."""
    taken = [label.room for label in figure.labels]
    taken += [Box(point_at(shape.points, 0.5), 10 + 10j) for shape in shapes]
    for shape, name in zip(shapes, names, strict=False):
        middle = point_at(shape.points, 0.5)
        label = Label(middle, name[:LONGEST_LABEL], shape.stroke, size=11)
        size = label.room.size
        across, up = size.real / 2 + 11, (size.imag / 2 + 9) * 1j
        for spot in (middle + across, middle - across, middle - up, middle + up):
            fits = _is_within(spot - figure.size / 2, figure.size - size)
            clashes = (_is_within(spot - box.centre, size + box.size) for box in taken)
            if fits and not any(clashes):
                figure.labels.append(replace(label, centre=spot))
                taken.append(Box(spot, size))
                break


def _number(figure: Figure, shapes: list[Shape], phases: dict[int, int]) -> set[int]:
    """Put each link's phase on it or beside it, and return those that had room."""
    if not shapes:
        return set()
    taken = [label.room for label in figure.labels]
    if len(shapes) <= NAMED_LINKS:  # a number must not hide a short link
        for shape in shapes:
            taken += [Box(shape.points[0], 4 + 4j), Box(shape.points[-1], 4 + 4j)]
    numbered = set()
    for link, phase in phases.items():
        if _add_badge(figure, shapes[link], str(phase), taken):
            numbered.add(link)
    return numbered


def _add_badge(figure: Figure, link: Shape, text: str, taken: list[Box]) -> bool:
    radius = 6.5 + 1.6 * len(text)
    size = 2 * radius * (1 + 1j)
    room = figure.size - size - 2 * INSET * (1 + 1j)
    for anchor, spot in _badge_spots(link, radius):
        if not _is_within(spot - figure.size / 2, room):
            continue
        if any(_is_within(spot - box.centre, size + box.size) for box in taken):
            continue
        taken.append(Box(spot, size))
        if spot != anchor:
            figure.shapes.append(Shape("curve", curve(anchor, spot), "ink", width=0.8))
        disc = Shape("circle", (spot,), "paper", link.stroke, width=1, radius=radius)
        figure.shapes.append(disc)
        figure.labels.append(Label(spot, text, "paper", bold=True, size=11, halo=False))
        return True
    return False


def _is_within(offset: complex, size: complex) -> bool:
    return 2 * abs(offset.real) < size.real and 2 * abs(offset.imag) < size.imag


def _badge_spots(link: Shape, radius: float) -> Iterator[tuple[complex, complex]]:
    """Yield a point of the link and a place for its number, on it or beside it."""
    path = link.points
    start, end = path[0], path[-1]
    if abs(end - start) > 5 * radius:
        yield from ((point_at(path, t), point_at(path, t)) for t in _ALONG)
    middle = point_at(path, 0.5)
    outwards = cmath.phase(middle - (start + end) / 2)
    for reach in (radius + 7, radius + 16, radius + 28):
        for turn in (0, cmath.pi, 0.6, -0.6, 2.5, -2.5, 1.2, -1.2, 1.9, -1.9):
            yield middle, middle + cmath.rect(reach, outwards + turn)
