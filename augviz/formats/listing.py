"""Nodes and edges with attributes, as most formats list them: in any order, and with groups among the nodes."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from augviz.formats.geometry import Point, is_wkt, parse_wkt
from augviz.model import Doubt, InputError, NodeId, counted, joined, quoted
from augviz.model.draft import NODE_KEYS, Draft, says_yes

_UNBUILT = {"planned", "proposed", "candidate", "closed", "decommissioned", "abandoned", "inactive", "disused"}
_OFF = {"false", "0", "no"}
_DOUBTFUL: dict[str, Callable[[str], bool]] = {  # attributes that may mean that an edge is not just one edge
    "in_service": _OFF.__contains__,
    "active": _OFF.__contains__,
    "parallel": lambda value: value.removesuffix(".0").isdigit() and value.removesuffix(".0") not in ("0", "1"),
    "status": _UNBUILT.__contains__,
    "kind": _UNBUILT.__contains__,
    "style": lambda value: "invis" in value,
}
USED_KEYS = NODE_KEYS | _DOUBTFUL.keys() | {"weight", "value", "oneway", "geometry"}


class Caveats:
    """Counts the edges whose attributes speak against reading each as one edge."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str]] = Counter()

    def look_at(self, attributes: Mapping[str, Any]) -> None:
        for key in _DOUBTFUL.keys() & attributes.keys():
            if _DOUBTFUL[key](value := str(attributes[key]).lower()):
                self._counts[key, value] += 1

    def notes(self) -> list[str]:
        kinds = [f"{count:,} with {key} {quoted(value)}" for (key, value), count in sorted(self._counts.items())]
        return [Doubt(f"Each listed edge counts as one existing edge, also {joined(kinds)}.")] if kinds else []


class _Edge(NamedTuple):
    at: int
    source: NodeId
    target: NodeId
    directed: bool | None
    weight: object
    oneway: bool
    course: list[Point] | tuple[()]


class Listing:
    """Collects what a file lists. Each item has a number `at`, which `place` turns into words such as "Line 4"."""

    def __init__(self, place: Callable[[int], str] = "Line {}".format) -> None:
        self.groups: set[NodeId] = set()  # boxes around nodes, which are nodes themselves only if an edge ends there
        self.directed = False  # of the edges that do not say
        self._place = place
        self._nodes: list[tuple[int, NodeId, dict[str, Any]]] = []
        self._edges: list[_Edge] = []
        self._caveats = Caveats()

    def node(self, at: int, name: NodeId, attributes: Mapping[str, Any]) -> None:
        self._nodes.append((at, name, {key: value for key, value in attributes.items() if key.lower() in NODE_KEYS}))

    def edge(
        self, at: int, source: NodeId, target: NodeId, attributes: Mapping[str, Any], directed: bool | None = None
    ) -> None:
        named = {key.lower(): value for key, value in attributes.items()}
        self._caveats.look_at(named)
        shape = str(named.get("geometry", ""))
        course = [point for part in parse_wkt(shape) for point in part] if is_wkt(shape) else []
        weight, oneway = named.get("weight", named.get("value")), says_yes(named.get("oneway"))
        self._edges.append(_Edge(at, source, target, directed, weight, oneway, course[1:-1] or ()))

    def fill(self, draft: Draft) -> None:
        ends = {end for edge in self._edges for end in (edge.source, edge.target)} if self.groups else set()
        boxes = 0
        at = 0
        try:
            for at, name, attributes in self._nodes:  # noqa: B007 (the place is for the error below)
                if name in self.groups and name not in ends:
                    boxes += 1
                else:
                    draft.declare(name, attributes)
            for at, source, target, directed, weight, oneway, course in self._edges:  # noqa: B007
                if self.directed if directed is None else directed:
                    draft.arc(draft.known(source), draft.known(target), weight, oneway, course)
                else:
                    draft.edge(draft.known(source), draft.known(target), weight, course)
        except InputError as error:
            raise error.at(self._place(at)) from None
        if boxes:
            draft.notes.append(f"Left out {counted(boxes, 'group')} around nodes, and kept the nodes inside.")
        if reached := sorted(map(quoted, self.groups & ends)):
            draft.notes.append(Doubt(f"A group at which an edge ends is a node of its own: {joined(reached)}."))
        draft.notes += self._caveats.notes()


def only_first(count: int) -> list[str]:
    """Return the note, if any, on a file of so many graphs."""
    return [Doubt(f"The file holds {count:,} graphs, and only the first is read.")] if count > 1 else []
