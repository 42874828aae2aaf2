"""An instance while it is being read.

Every reader fills one of these, so all follow the same rules.
"""

import math
import re
from array import array
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from augviz.model.arrays import IntArray, NodeId
from augviz.model.costs import Cost
from augviz.model.courses import Courses
from augviz.model.crs import Crs, fit_on_earth, read_crs
from augviz.model.errors import InputError, quoted
from augviz.model.limits import MAX_EDGES, MAX_NODES, MAX_WEIGHT, check_count
from augviz.model.links import Details, LinkTable
from augviz.model.numbers import read_coordinate, read_cost, read_count
from augviz.model.site_weights import SiteWeights, read_site_weight
from augviz.model.words import counted, joined

_LONGITUDE, _LATITUDE = ("lon", "longitude", "long", "lng"), ("lat", "latitude")
_EDGE, _ARC, _ONE_WAY = b"e", b"a", b"o"
_PAIR_AS_TEXT = re.compile(
    r"[(\[\s]*+([-+.\deE]++)[,\s]++([-+.\deE]++)(?:[,\s]++[-+.\deE]++)?[)\]!\s]*+"
)
_SWAPPED = (
    "The file's crs is in degrees, but a latitude is beyond 90. The longitude must "
    "come first, as x, and the latitude second, as y."
)

Course = Sequence[tuple[float, float]]  # an edge's inner points


def says_yes(value: object) -> bool:
    """Return whether a flag such as `oneway` is set, however a file spells that."""
    return value is not None and str(value).lower() in ("true", "yes", "1", "-1", "1.0")


class Draft:
    """Collects nodes, edges and candidates.

    Its methods raise `InputError` without a place; callers add that.
    """

    def __init__(
        self, multiplicities: bool = False, site_weight: str | None = None
    ) -> None:
        self.index: dict[NodeId, int] = {}
        self.labels: list[str] = []
        self.notes: list[str] = []
        self.fields: dict[str, Any] = {}  # further fields of the instance
        self.candidates: list[tuple[int, int, Cost, int]] | None = None
        self.details: Details = ()  # of the candidates
        self.has_arcs = False  # `edge` adds arcs
        self.crs: Crs | None = None  # of x and y
        self.has_own_labels = False  # they were saved by augviz or typed into it
        # The file does not say whether its edges have a direction.
        self.may_list_both_ways = False
        self.multiplicities = multiplicities
        self.merges_repeats = False  # an edge that is listed again adds none
        self.site_weight = site_weight  # the attribute that says what a node counts for
        self.node_keys: set[str] = set()  # seen while looking for that one
        self.site_weights: dict[int, Cost] = {}
        self.junctions: set[int] = set()  # where lines meet; they need no weight
        self._listed: set[object] = set()
        self._positions: dict[bool, dict[int, tuple[float, float]]] = {}
        self._positions[False], self._positions[True] = {}, {}
        self._ends = array("q")
        self._kinds = bytearray()  # one an edge
        self._courses: dict[int, Course] = {}  # by edge
        self._loops = self._candidate_loops = self._weighted = self._repeats = 0

    @property
    def nodes(self) -> tuple[NodeId, ...]:
        return tuple(self.index)

    @property
    def edges(self) -> IntArray:
        """The edges and arcs as they are listed."""
        return np.array(self._ends, dtype=np.int64).reshape(-1, 2)

    def node(self, name: NodeId) -> int:
        """Return a node's number, adding the node if it is new."""
        if (number := self.index.get(name)) is None:
            number = self.index[name] = len(self.labels)
            self.labels.append(str(name))
            if number >= MAX_NODES:
                check_count(number + 1, "nodes")
        return number

    def declare(self, name: NodeId, attributes: Mapping[Any, Any] | None = None) -> int:
        """Add a node that must be new."""
        if name in self.index:
            raise InputError(f"The node {quoted(name)} is listed twice.")
        number = self.node(name)
        self.describe(number, attributes or {})
        return number

    def known(self, name: NodeId) -> int:
        """Return the number of a node that must have been declared."""
        if not isinstance(name, Hashable) or (number := self.index.get(name)) is None:
            raise InputError(f"There is no node {quoted(name)}.")
        return number

    def describe(self, node: int, attributes: Mapping[Any, Any]) -> None:
        """Take a node's label and position from the usual attributes, in any case."""
        named = {
            str(key).lower(): value
            for key, value in attributes.items()
            if value is not None
        }
        if self.site_weight:
            self.node_keys.update(named)
            if (weight := named.get(self.site_weight.lower())) is not None:
                self.site_weights[node] = read_site_weight(weight, self.site_weight)
        label = named.get("label", named.get("name", ""))
        # What a Python program wrote for a missing name.
        if label == "None" and not self.has_own_labels:
            label = ""
        if label != "" and not isinstance(label, dict | list):
            self.labels[node] = str(label).encode(errors="replace").decode()
        longitude = next((named[key] for key in _LONGITUDE if key in named), None)
        latitude = next((named[key] for key in _LATITUDE if key in named), None)
        if longitude is not None and latitude is not None:
            self.place(node, longitude, latitude, degrees=True)
        position = named.get("pos")
        if isinstance(position, str) and (pair := _PAIR_AS_TEXT.fullmatch(position)):
            position = pair.groups()
        if "x" in named and "y" in named:
            self.place(node, named["x"], named["y"])
        elif isinstance(position, list | tuple | np.ndarray) and len(position) >= 2:
            self.place(node, position[0], position[1])

    def describe_graph(self, attributes: Mapping[Any, Any]) -> None:
        """Take the network's name, credit and coordinate reference system."""
        name = attributes.get("label", attributes.get("name"))
        if isinstance(name, str):
            self.fields["name"] = name.encode(errors="replace").decode()
        if isinstance(credit := attributes.get("credit"), str):
            self.fields["credit"] = credit.encode(errors="replace").decode()
        if attributes.get("crs"):
            self.crs = read_crs(str(attributes["crs"]))

    def mark_terminals(self, names: Sequence[NodeId]) -> None:
        """Take the nodes that a file marks as terminals, if it marks some."""
        if marked := set(names):
            self.fields["terminals"] = tuple(filter(marked.__contains__, self.index))

    def place(self, node: int, x: object, y: object, degrees: bool = False) -> None:
        """Give a node a position."""
        across, up = read_coordinate(x), read_coordinate(y)
        if not math.isnan(across + up):
            if degrees and (abs(across) > 360 or abs(up) > 90):
                spot = f"Longitude {across:g}, latitude {up:g}"
                raise InputError(f"{spot} is not on Earth; use x and y for a plane.")
            self._positions[degrees][node] = across, up

    def place_all(
        self, positions: Mapping[int, tuple[float, float]], maybe_degrees: bool
    ) -> None:
        """Give nodes positions that are degrees if they may be, and all fit."""
        degrees = maybe_degrees and fit_on_earth(positions.values(), widest=180)
        for node, (x, y) in positions.items():
            self.place(node, x, y, degrees)

    def edge(
        self, one: int, other: int, weight: object = None, course: Course = ()
    ) -> None:
        """Add an edge. Its weight is ignored unless weights are multiplicities."""
        self._add(one, other, weight, _ARC if self.has_arcs else _EDGE, course)

    def arc(
        self,
        tail: int,
        head: int,
        weight: object = None,
        oneway: bool = False,
        course: Course = (),
    ) -> None:
        """Add an arc.

        It makes one edge with an opposite arc, unless either is marked `oneway`.
        """
        self._add(tail, head, weight, _ONE_WAY if oneway else _ARC, course)

    def _add(
        self, one: int, other: int, weight: object, kind: bytes, course: Course
    ) -> None:
        count = 1
        if weight is not None:
            self._weighted += 1
            if self.multiplicities:
                count = read_count(weight, "multiplicity of an edge", 0)
        if one == other:
            self._loops += 1
            return
        if self.merges_repeats:
            ends = frozenset((one, other)) if kind == _EDGE else (one, other)
            if (ends, weight) in self._listed:
                self._repeats += 1
                return
            self._listed.add((ends, weight))
        if len(self._ends) // 2 + count > MAX_EDGES:
            check_count(MAX_EDGES + 1, "edges")
        if course and count:
            self._courses[len(self._kinds)] = course
        self._ends.extend((one, other) * count)
        self._kinds += kind * count

    def pairs_listed_both_ways(self) -> tuple[int, int]:
        """Count the pairs with edges a–b and b–a, and all the pairs with an edge."""
        kinds = np.frombuffer(bytes(self._kinds), dtype="S1")
        edges = self.edges[kinds == _EDGE]
        ordered = len(np.unique(edges @ [1 << 32, 1]))
        pairs = len(np.unique(np.sort(edges, axis=1) @ [1 << 32, 1]))
        return ordered - pairs, pairs

    def make_arcs(self) -> None:
        """Read the edges so far as arcs, so that two opposite ones make one edge."""
        self._kinds = self._kinds.replace(_EDGE, _ARC)

    def candidate(
        self, one: int, other: int, cost: object = 1, weight: object = 1
    ) -> int | None:
        """Add a candidate and return its row; None for a loop or an infinite cost."""
        if self.candidates is None:
            self.candidates = []
        price, size = read_cost(cost), read_count(weight, "weight", 1, MAX_WEIGHT)
        self._candidate_loops += one == other
        if price is None or one == other:
            return None
        self.candidates.append((one, other, price, size))
        check_count(len(self.candidates), "candidates")
        return len(self.candidates) - 1

    def finished(self, merge_directions: bool = False) -> dict[str, Any]:
        """Return the fields of the instance, with a note for each decision taken."""
        listed, notes = self.edges, list(self.notes)
        rows = self._kept_rows(listed, merge_directions, notes)
        edges = listed[rows]
        if loops := self._loops + self._candidate_loops:
            notes.append(f"Ignored {counted(loops, 'loop')}.")
        if self._repeats:
            notes.append(f"Left out {counted(self._repeats, 'repeated edge')}.")
        if self._weighted and self.multiplicities:
            notes.append("Edge weights are read as numbers of parallel edges.")
        elif self._weighted:
            notes.append("Edge weights are ignored: each edge counts once.")
        self._apply_crs(notes)
        geographic = len(self._positions[True]) >= max(1, len(self._positions[False]))
        positions = np.full((len(self.labels), 2), np.nan)
        if placed := self._positions[geographic]:
            positions[list(placed)] = list(placed.values())
        courses = Courses()
        if self._courses:
            pairs = zip(edges.tolist(), rows.tolist(), strict=True)
            inner = self._courses
            lines = ((one, other, inner.get(row, ())) for (one, other), row in pairs)
            courses = Courses.between(positions, lines)
        candidates = None
        if self.candidates is not None:
            table = LinkTable.from_rows(self.candidates)
            candidates = replace(table, details=self.details)
        return dict(
            site_weights=self._finished_site_weights(),
            nodes=tuple(self.index),
            labels=tuple(self.labels),
            positions=positions,
            geographic=geographic,
            edges=edges,
            courses=courses,
            candidates=candidates,
            notes=tuple(notes),
            **self.fields,
        )

    def _finished_site_weights(self) -> SiteWeights | None:
        if not self.site_weight or not self.site_weights:
            return None
        weighed = self.site_weights.keys() | self.junctions
        missing = [label for at, label in enumerate(self.labels) if at not in weighed]
        if missing:
            raise InputError(
                f"There is no {quoted(self.site_weight)} value for"
                f" {joined(list(map(quoted, missing)))}. Give 0 to a site that does not"
                " count."
            )
        nodes = self.nodes
        by_id = {nodes[at]: weight for at, weight in sorted(self.site_weights.items())}
        return SiteWeights(self.site_weight, by_id)

    def _apply_crs(self, notes: list[str]) -> None:
        """Make degrees of x and y where they are degrees, or no plane to measure in."""
        plane = self._positions[False]
        if self.crs is None or len(plane) <= len(self._positions[True]):
            return
        points = list(plane.values())
        if self.crs.metres is None:
            if not fit_on_earth(points):
                if fit_on_earth([(y, x) for x, y in points]):
                    raise InputError(_SWAPPED)
                notes.append("x and y are too large for degrees, so they are a plane.")
                return
        elif self.crs.distorts(points):
            points = self.crs.in_degrees(points).tolist()
            for edge, course in self._courses.items():
                self._courses[edge] = self.crs.in_degrees(course).tolist()
            notes.append("The projection distorts, so x and y are turned into degrees.")
        else:
            notes.append(f"x and y are a plane, whose unit is the {self.crs.unit}.")
            return
        degrees = dict(zip(plane, points, strict=True)) | self._positions[True]
        self._positions = {False: {}, True: degrees}

    def _kept_rows(
        self, edges: IntArray, merge_directions: bool, notes: list[str]
    ) -> IntArray:
        """Return the rows of the edges that are left once both directions are one."""
        rows = np.arange(len(edges))
        kinds = np.frombuffer(bytes(self._kinds), dtype="S1")
        if arcs := int((kinds != _EDGE).sum()):
            returns = _returning_arcs(edges, rows[(kinds == _ARC) & merge_directions])
            notes.append(_arcs_note(arcs, len(returns)))
            return np.delete(rows, returns)
        if merge_directions and self.may_list_both_ways and _listed_both_ways(edges):
            notes.append(
                "Every edge is listed in both directions, so each such pair is read as"
                " one edge."
            )
            return rows[edges[:, 0] < edges[:, 1]]
        return rows


def _returning_arcs(edges: IntArray, arcs: IntArray) -> IntArray:
    """Pair off opposite arcs among these rows, and return each pair's later row."""
    pairs = np.sort(edges[arcs], axis=1) @ [1 << 32, 1]
    rising = edges[arcs, 0] < edges[arcs, 1]
    # Of each pair of nodes, the falling arcs and then the rising ones.
    order = np.lexsort((rising, pairs))
    _, starts, group, sizes = np.unique(
        pairs[order], return_index=True, return_inverse=True, return_counts=True
    )
    falling = sizes - np.bincount(group[rising[order]], minlength=len(sizes))
    rank = np.arange(len(order)) - starts[group]
    matched = np.flatnonzero(rank < np.minimum(falling, sizes - falling)[group])
    return arcs[np.maximum(order[matched], order[matched + falling[group[matched]]])]


def _arcs_note(arcs: int, merged: int) -> str:
    if not merged:
        return "Arcs are read as edges, without their direction."
    note = "Arcs in both directions between two nodes are read as one edge"
    note += f" ({counted(merged, 'such pair')})"
    if others := arcs - 2 * merged:
        note += f", and so is each other arc ({others:,})"
    return f"{note}."


def _listed_both_ways(edges: IntArray) -> bool:
    forth, back = np.sort(edges @ [1 << 32, 1]), np.sort(edges @ [1, 1 << 32])
    return len(edges) > 0 and np.array_equal(forth, back)
