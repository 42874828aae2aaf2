"""From points and lines on a map to a network, and Well-Known Text (WKT).

A line joins the sites that it names. One that names none joins whatever lies at its two ends: a site, or the end of
another line. Lines that merely cross do not join.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from augviz.model import Doubt, InputError, NodeId, counted, joined, quoted
from augviz.model.draft import Draft
from augviz.model.numbers import read_coordinate

Point = tuple[float, float]

DECIMALS = 7  # points that agree this far are one; in degrees, a centimetre
REACH = 0.01  # a line's end belongs to a site that is no farther than this share of the line's span

_WKT = re.compile(r"\s*(?:SRID=\d+;)?((?:MULTI)?(?:POINT|LINESTRING))\s*(?:ZM|Z|M)?\s*(\(.*\)|EMPTY)\s*", re.I | re.S)


@dataclass(frozen=True)
class Site:
    point: Point
    name: NodeId | None = None
    attributes: Mapping[str, Any] = field(default_factory=dict)  # as for `Draft.describe`
    place: str = ""  # where the file has it, such as "Line 4"


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]  # two or more; none will do if both ends are named
    source: NodeId | None = None
    target: NodeId | None = None
    weight: object = None
    place: str = ""
    oneway: bool | None = None  # a line that says either is an arc


def is_wkt(text: str) -> bool:
    """Return whether the text is a point, a line, or several of either."""
    return _WKT.fullmatch(text) is not None


def parse_wkt(text: str) -> list[list[Point]]:
    """Return the parts of a geometry. A part of one point is a point, and a longer one is a line.

    >>> parse_wkt("LINESTRING Z (10 50 3, 11 50.5 4)"), parse_wkt("POINT (1 2)")
    ([[(10.0, 50.0), (11.0, 50.5)]], [[(1.0, 2.0)]])
    """
    if not (shape := _WKT.fullmatch(text)) or text.count("(") != text.count(")"):
        raise InputError(f"{quoted(text)} is not a POINT or a LINESTRING.")
    parts = [[point_of(pair.split()) for pair in part.split(",")] for part in re.findall(r"\(([^()]*)\)", shape[2])]
    if shape[1].upper().endswith("POINT"):
        return [[point] for part in parts for point in part]
    return chained(list(map(line_of, parts)))


def line_of(points: list[Point]) -> list[Point]:
    if len(points) < 2:
        raise InputError("A line needs two points or more.")
    return points


def named_sites(sites: Sequence[Site], *keys: str) -> list[Site]:
    """Return the sites, named by the first of these attributes that tells them all apart, or else by none."""
    for key in keys:
        names = [site.attributes.get(key) for site in sites]
        if all(type(name) in (str, int) and name != "" for name in names) and len(set(names)) == len(names):
            return [replace(site, name=name) for site, name in zip(sites, names, strict=True)]
    return list(sites)


def point_of(numbers: Any) -> Point:
    """Return the first two of a list of coordinates."""
    if isinstance(numbers, list) and len(numbers) >= 2:
        x, y = read_coordinate(numbers[0]), read_coordinate(numbers[1])
        if not math.isnan(x + y):
            return x, y
    raise InputError("A point needs two coordinates.")


def chained(parts: Sequence[list[Point]]) -> list[list[Point]]:
    """Return the parts of one line, with each that starts where the last one ends appended to it."""
    lines: list[list[Point]] = []
    for part in parts:
        if lines and lines[-1][-1] == part[0]:
            lines[-1] += part[1:]
        else:
            lines.append(list(part))
    return lines


def join_lines(draft: Draft, sites: Sequence[Site], lines: Sequence[Line], degrees: bool | None = None) -> None:
    """Add the sites as nodes, and the lines as edges with their courses.

    With `degrees` None, the coordinates are degrees if they all fit.
    """
    if degrees is None:
        every = [[site.point for site in sites], *(line.points for line in lines)]
        degrees = all(abs(x) <= 180 and abs(y) <= 90 for points in every for x, y in points)
        if degrees:
            draft.notes.append("The coordinates are read as longitude and latitude.")
    network = _Network(draft, degrees)
    place = ""
    try:
        for site in sites:
            place = site.place
            network.add_site(site)
        network.index_sites()
        for line in sorted(lines, key=lambda line: line.source is None or line.target is None):  # names come first
            place = line.place
            network.add_line(line)
    except InputError as error:
        raise error.at(place) from None
    draft.notes += network.notes(lines)


class _Network:
    def __init__(self, draft: Draft, degrees: bool) -> None:
        self.draft, self.degrees = draft, degrees
        self.node_at: dict[Point, int] = {}
        self.site_at: dict[Point, int] = {}
        self.named: dict[str, int | None] = {}  # by id or label; None for a label that several sites have
        self.placed: dict[int, Point] = {}
        self.loose: set[Point] = set()  # ends of lines that lie at no site
        self.reached: set[int] = set()
        self.snapped = self.passed = 0

    def add_site(self, site: Site) -> None:
        node = self.draft.declare(self._new_name(site.point) if site.name is None else site.name, site.attributes)
        self._place(node, site.point)
        self.site_at.setdefault(_rounded(site.point), node)

    def index_sites(self) -> None:
        from scipy.spatial import KDTree  # slow to import, and rarely needed

        for node, label in enumerate(self.draft.labels):
            self.named[label] = None if label in self.named else node
        self.named |= {str(name): node for name, node in self.draft.index.items()}
        self.spots = list(self.site_at)
        self.tree = KDTree(self.spots) if self.spots else None

    def add_line(self, line: Line) -> None:
        points = list(line.points)
        if not points and (line.source is None or line.target is None):
            raise InputError("A line needs its points, or the names of both its ends.")
        if points and self._runs_backwards(line):
            points.reverse()
        reach = REACH * math.dist(points[0], points[-1]) if points else 0
        stops = [(0, self._end(line.source, points[:1], reach))]
        last = self._end(line.target, points[-1:], reach)
        if self.site_at and line.source is None and line.target is None:
            for at in range(1, len(points) - 1):
                site = self.site_at.get(_rounded(points[at]))
                if site is not None and site not in (stops[-1][1], last):
                    stops.append((at, site))
            self.passed += len(stops) > 1
        for (start, one), (stop, other) in pairwise([*stops, (len(points) - 1, last)]):
            course = points[start + 1 : stop]
            self.reached.update((one, other))
            if line.oneway is None:
                self.draft.edge(one, other, line.weight, course)
            else:
                self.draft.arc(one, other, line.weight, line.oneway, course)

    def notes(self, lines: Sequence[Line]) -> Iterator[str]:
        if self.snapped:
            yield f"Joined {counted(self.snapped, 'end')} of a line to a site that lies just beside it."
        if self.passed:
            yield f"Split {counted(self.passed, 'line')} at the sites on the way."
        if self.loose and self.site_at:
            yield f"Added {counted(len(self.loose), 'node')} where a line ends at no site."
        if lines and (missed := [self.draft.labels[node] for node in self.placed if node not in self.reached]):
            yield Doubt(f"No line ends at {joined(missed)}.")
        if gaps := _near_misses(self.loose, lines):
            x, y = gaps[0]
            yield Doubt(
                f"The ends of lines nearly meet at {counted(len(gaps), 'point')}, such as {x} {y}. They do not join."
            )
        drawn = [tuple(line.points) for line in lines if line.points and line.oneway is None]
        if repeats := len(drawn) - len({min(course, course[::-1]) for course in drawn}):
            yield Doubt(f"The course of another line is repeated by {counted(repeats, 'line')}.")
        touching = self.loose and self.loose.intersection(_inner_points(lines))
        if touching:
            x, y = min(touching)
            yield Doubt(
                f"At {counted(len(touching), 'place')}, such as {x} {y}, a line ends on the middle of another. "
                "They are not joined there; split the other line if they should be."
            )

    def _runs_backwards(self, line: Line) -> bool:
        """Return whether the line is drawn from its target to its source."""
        first, last = line.points[0], line.points[-1]
        gain = 0.0
        for name, near, far in ((line.source, first, last), (line.target, last, first)):
            node = None if name is None else self.named.get(str(name))
            if node is not None and node in self.placed:
                gain += math.dist(self.placed[node], near) - math.dist(self.placed[node], far)
        return gain > 0

    def _end(self, name: NodeId | None, points: Sequence[Point], reach: float) -> int:
        if name is None:
            return self._node_near(points[0], reach)
        if (node := self.named.get(str(name))) is None:
            if str(name) in self.named:
                raise InputError(f"Several sites are called {quoted(name)}.")
            node = self.site_at.get(_rounded(points[0])) if points else None
            self.named[str(name)] = node = self.draft.node(name) if node is None else node
        if points and node not in self.placed:
            self._place(node, points[0])
        return node

    def _node_near(self, point: Point, reach: float) -> int:
        if (node := self.node_at.get(_rounded(point))) is not None:
            return node
        if self.tree is not None:
            distance, nearest = self.tree.query(point)
            if distance <= reach:
                self.snapped += 1
                return self.site_at[self.spots[nearest]]
        node = self.draft.node(self._new_name(point))
        self._place(node, point)
        self.loose.add(_rounded(point))
        return node

    def _new_name(self, point: Point) -> str:
        name = f"{point[0]:.12g} {point[1]:.12g}"
        return name if name not in self.draft.index else f"{name} ({len(self.draft.labels) + 1})"

    def _place(self, node: int, point: Point) -> None:
        self.draft.place(node, *point, degrees=self.degrees)
        self.placed[node] = point
        self.node_at.setdefault(_rounded(point), node)


def _near_misses(ends: set[Point], lines: Sequence[Line]) -> list[Point]:
    """Return the ends that lie far nearer to another than a usual line is long, and that no line joins to it."""
    from scipy.spatial import KDTree

    if len(ends) < 2:
        return []
    spans = sorted(math.dist(line.points[0], line.points[-1]) for line in lines if line.points)
    near = min(REACH * spans[len(spans) // 2], next(filter(None, spans), 0) / 2)
    spots = sorted(ends)
    distances = KDTree(spots).query(spots, k=2)[0][:, 1]
    return [spot for spot, distance in zip(spots, distances, strict=True) if distance < near]


def _inner_points(lines: Sequence[Line]) -> Iterator[Point]:
    for line in lines:
        if len(line.points) > 2:
            yield from set(map(_rounded, line.points[1:-1])) - {_rounded(line.points[0]), _rounded(line.points[-1])}


def _rounded(point: Point) -> Point:
    return round(point[0], DECIMALS), round(point[1], DECIMALS)
