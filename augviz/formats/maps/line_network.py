"""From the sites and lines of a map to a network.

A line joins the sites that it names. One that names none joins what it meets.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from augviz.formats.geometry import Line, Point, Site, spot_of
from augviz.formats.questions import answer
from augviz.formats.reading import Reading
from augviz.model import InputError, NodeId, counted, joined, quoted
from augviz.model.crs import fit_on_earth
from augviz.model.draft import Draft


def join_lines(
    draft: Draft, sites: Sequence[Site], lines: Sequence[Line], reading: Reading
) -> None:
    """Add the sites as nodes, and the lines as edges with their courses.

    Unless the draft has a `crs`, the coordinates are degrees if they all fit.
    """
    network = _Network(draft, _are_degrees(draft, sites, lines))
    place = ""
    try:
        for site in sites:
            place = site.place
            network.add_site(site)
        network.index_sites()
        place = ""
        if any(line.source is None or line.target is None for line in lines):
            lines = network.noded(lines, reading)
        # Names come first, so that the other lines find those nodes.
        for line in sorted(lines, key=lambda line: None in (line.source, line.target)):
            place = line.place
            network.add_line(line)
    except InputError as error:
        raise error.at(place) from None
    draft.notes += network.notes()


def _are_degrees(draft: Draft, sites: Sequence[Site], lines: Sequence[Line]) -> bool:
    every = [site.point for site in sites]
    every += [point for line in lines for point in line.points]
    if draft.crs:
        return draft.crs.metres is None and fit_on_earth(every)
    fit = fit_on_earth(every, widest=180)
    kind = "longitude and latitude" if fit else "x and y in a plane"
    draft.notes.append(f"The coordinates are read as {kind}.")
    return fit


class _Network:
    def __init__(self, draft: Draft, degrees: bool) -> None:
        self.draft, self.degrees = draft, degrees
        self.node_at: dict[Point, int] = {}
        self.site_at: dict[Point, int] = {}
        self.named: dict[str, int | None] = {}  # by id or label; None if not unique
        self.placed: dict[int, Point] = {}
        self.taps: set[Point] = set()  # where lines are split
        self.reached: set[int] = set()
        self.added = self.closed = self.split = 0

    def add_site(self, site: Site) -> None:
        name = self._new_name(site.point) if site.name is None else site.name
        node = self.draft.declare(name, site.attributes)
        self._place(node, site.point)
        self.site_at.setdefault(self._spot(site.point), node)

    def index_sites(self) -> None:
        for node, label in enumerate(self.draft.labels):
            self.named[label] = None if label in self.named else node
        self.named |= {str(name): node for name, node in self.draft.index.items()}

    def noded(self, lines: Sequence[Line], reading: Reading) -> list[Line]:
        from augviz.formats.maps.junctions import Noding, Ruler  # slow to import

        names = {
            spot: quoted(self.draft.labels[node]) for spot, node in self.site_at.items()
        }

        def closes(spot: Point, distance: str, there: str) -> bool:
            what = names.get(
                spot, f"The end of a line at {spot[0]:.12g} {spot[1]:.12g}"
            )
            cause = f"{what} lies {distance} from {there}. Do they meet?"
            ways = {"join": "Close such gaps", "keep": "Leave such gaps open"}
            return answer(reading, "gaps", cause, **ways) == "join"

        ruler = Ruler(self.degrees, self.draft.crs.metres if self.draft.crs else None)
        noding = Noding(names, lines, ruler, closes)
        noding.run()
        self.taps, self.closed = noding.taps, noding.closed
        if crossings := noding.crossings():
            x, y = min(crossings)
            places = counted(len(crossings), "place")
            cause = f"Lines cross at a vertex of both in {places}, such as {x} {y}."
            ways = {
                "join": "Join the lines where they cross",
                "keep": "Let the lines pass each other",
            }
            if answer(reading, "crossings", cause, **ways) == "join":
                self.taps |= crossings
        return noding.lines

    def add_line(self, line: Line) -> None:
        points = list(line.points)
        if not points and (line.source is None or line.target is None):
            raise InputError("A line needs its points, or the names of both its ends.")
        if points and self._runs_backwards(line):
            points.reverse()
        stops = [(0, self._end(line.source, points[:1]))]
        last = self._end(line.target, points[-1:])
        for at in range(1, len(points) - 1) if self.taps else ():
            spot = self._spot(points[at])
            if spot in self.taps and not (line.has_names and spot in self.site_at):
                node = self._node_at(points[at])
                if node not in (stops[-1][1], last):
                    stops.append((at, node))
        self.split += len(stops) > 1
        for (start, one), (stop, other) in pairwise([*stops, (len(points) - 1, last)]):
            course = points[start + 1 : stop]
            self.reached.update((one, other))
            if line.oneway is None:
                self.draft.edge(one, other, line.weight, course)
            else:
                self.draft.arc(one, other, line.weight, line.oneway, course)

    def notes(self) -> Iterator[str]:
        if self.closed:
            yield f"Closed {counted(self.closed, 'gap')} at the ends of lines."
        if self.split:
            yield f"Split {counted(self.split, 'line')} at sites and branches."
        if self.added and self.site_at:
            yield f"Added {counted(self.added, 'node')} where a line ends at no site."
        missed = [
            self.draft.labels[node] for node in self.placed if node not in self.reached
        ]
        if missed and self.reached:
            yield f"No line ends at {joined(missed)}."

    def _runs_backwards(self, line: Line) -> bool:
        """Return whether the line is drawn from its target to its source."""
        first, last = line.points[0], line.points[-1]
        gain = 0.0
        for name, near, far in ((line.source, first, last), (line.target, last, first)):
            node = None if name is None else self.named.get(str(name))
            if node is not None and node in self.placed:
                spot = self.placed[node]
                gain += math.dist(spot, near) - math.dist(spot, far)
        return gain > 0

    def _end(self, name: NodeId | None, points: Sequence[Point]) -> int:
        if name is None:
            return self._node_at(points[0])
        if (node := self.named.get(str(name))) is None:
            if str(name) in self.named:
                raise InputError(f"Several sites are called {quoted(name)}.")
            node = self.site_at.get(self._spot(points[0])) if points else None
            if node is None:
                node = self.draft.node(name)
            self.named[str(name)] = node
        if points and node not in self.placed:
            self._place(node, points[0])
        elif points:
            self.node_at.setdefault(self._spot(points[0]), node)
        return node

    def _node_at(self, point: Point) -> int:
        if (node := self.node_at.get(self._spot(point))) is None:
            node = self.draft.node(self._new_name(point))
            self.draft.junctions.add(node)
            self._place(node, point)
            self.added += 1
        return node

    def _new_name(self, point: Point) -> str:
        name = f"{point[0]:.12g} {point[1]:.12g}"
        if name in self.draft.index:
            name += f" ({len(self.draft.labels) + 1})"
        return name

    def _place(self, node: int, point: Point) -> None:
        self.draft.place(node, *point, degrees=self.degrees)
        self.placed[node] = point
        self.node_at.setdefault(self._spot(point), node)

    def _spot(self, point: Point) -> Point:
        return spot_of(point, self.degrees)
