"""Nodes and edges with attributes, in any order, and with groups among the nodes."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

from augviz.formats import status_words
from augviz.formats.geometry import is_wkt, parse_wkt
from augviz.formats.questions import answer, shown_edges
from augviz.formats.reading import File
from augviz.formats.status_words import folded
from augviz.formats.statuses import edges_in_service
from augviz.model import InputError, NodeId, counted, joined, quoted
from augviz.model.draft import Draft, says_yes
from augviz.model.limits import check_count

Attributes = Mapping[str, Any]

_NO_STATUS = frozenset({"source", "target", "id", "geometry"})
_RETIRED = status_words.STOPPED - status_words.EVERYDAY


class _Node(NamedTuple):
    at: int
    name: NodeId
    attributes: Attributes


class _Edge(NamedTuple):
    at: int
    source: NodeId
    target: NodeId
    attributes: Attributes
    directed: bool | None


class Listing:
    """Collects what a file lists. `place` words an item's number `at`, as "Line 4"."""

    def __init__(self, place: Callable[[int], str] = "Line {}".format) -> None:
        self.groups: set[NodeId] = set()  # boxes around nodes
        self.directed = False  # of the edges that do not say
        self.about: Attributes = {}  # the graph's own attributes
        self._place = place
        self._nodes: list[_Node] = []
        self._edges: list[_Edge] = []

    def node(self, at: int, name: NodeId, attributes: Attributes) -> None:
        named = {key.lower(): value for key, value in attributes.items()}
        self._nodes.append(_Node(at, name, named))

    def edge(
        self,
        at: int,
        source: NodeId,
        target: NodeId,
        attributes: Attributes,
        directed: bool | None = None,
    ) -> None:
        named = {key.lower(): value for key, value in attributes.items()}
        self._edges.append(_Edge(at, source, target, named, directed))

    def fill(self, file: File, draft: Draft) -> None:
        if file.reading.switch("repeats") == "merge":
            self._merge_repeats(file)
        copies = edge_copies(file, [edge.attributes for edge in self._edges])
        edges = [pair for pair in zip(self._edges, copies, strict=True) if pair[1]]
        boxes = self._boxes(file, [edge for edge, _ in edges])
        retired = retired_nodes(file, [node.attributes for node in self._nodes])
        absent = boxes | {node.name for node in compress(self._nodes, retired)}
        nodes = [node for node in self._nodes if node.name not in absent]
        at = 0
        try:
            for node in nodes:
                at = node.at
                draft.declare(node.name, node.attributes)
            for edge, count in edges:
                at = edge.at
                if edge.source not in absent and edge.target not in absent:
                    self._add(draft, edge, count)
        except InputError as error:
            raise error.at(self._place(at)) from None
        marked = (node for node in nodes if says_yes(node.attributes.get("terminal")))
        draft.mark_terminals([node.name for node in marked])
        draft.describe_graph(self.about)

    def _merge_repeats(self, file: File) -> None:
        """Keep the first of the edges that differ in nothing but their ids."""
        firsts: dict[object, _Edge] = {}
        for edge in self._edges:
            stated = [
                item for item in edge.attributes.items() if item[0] not in ("id", "key")
            ]
            firsts.setdefault((edge.source, edge.target, str(stated)), edge)
        if repeats := len(self._edges) - len(firsts):
            file.notes.append(f"Left out {counted(repeats, 'repeated edge')}.")
        self._edges = list(firsts.values())

    def _add(self, draft: Draft, edge: _Edge, count: int) -> None:
        named = edge.attributes
        ends = draft.known(edge.source), draft.known(edge.target)
        weight = named.get("weight", named.get("value"))
        parts = []
        if "geometry" in named and is_wkt(shape := str(named["geometry"])):
            parts = parse_wkt(shape)
        course = [point for part in parts for point in part][1:-1]
        is_arc = self.directed if edge.directed is None else edge.directed
        for _ in range(count):
            if is_arc:
                draft.arc(*ends, weight, says_yes(named.get("oneway")), course)
            else:
                draft.edge(*ends, weight, course)

    def _boxes(self, file: File, edges: list[_Edge]) -> set[NodeId]:
        """Return the groups that are no nodes."""
        boxes = self.groups & {node.name for node in self._nodes}
        if not boxes:
            return boxes
        reached = boxes & {end for edge in edges for end in (edge.source, edge.target)}
        if reached:
            which = joined(sorted(map(quoted, reached)))
            cause = f"Edges end at a whole group ({which}), not at a node inside it."
            ways = {"keep": "Make such a group a node", "skip": "Leave those edges out"}
            if answer(file.reading, "groups", cause, **ways) == "keep":
                boxes -= reached
        if boxes:
            groups = counted(len(boxes), "group")
            file.notes.append(
                f"Left out {groups} around nodes, and kept the nodes inside."
            )
        return boxes


def edge_copies(file: File, edges: Sequence[Attributes]) -> list[int]:
    """Return how many of today's edges each listed one is. Keys are in lower case."""
    keys = set().union(*edges)
    copies = [1] * len(edges)
    if "parallel" in keys:
        copies = _parallel_copies(file, edges)
    if keys - _NO_STATUS:
        in_service = edges_in_service(file, list(map(_statuses, edges)))
        copies = [count * flag for count, flag in zip(copies, in_service, strict=True)]
    if keys & {"hidden", "style"}:
        shown = shown_edges(file, list(map(_is_hidden, edges)))
        copies = [count * flag for count, flag in zip(copies, shown, strict=True)]
    return copies


def retired_nodes(file: File, nodes: Sequence[Attributes]) -> list[bool]:
    """Return whether each node is out of service, unless a rule picks its status."""
    rules = file.reading.value_rules
    retired = []
    for attributes in nodes:
        marks = {
            (folded(key), folded(attributes[key]))
            for key in filter(_is_status, attributes)
        }
        marks = {(key, word) for key, word in marks if _says_retired(key, word)}
        for rule, (column, values) in rules.items():
            if picked := marks & {(folded(column), folded(value)) for value in values}:
                file.applied_rules.add(rule)
                marks -= picked
        retired.append(bool(marks))
    if count := sum(retired):
        file.notes.append(
            f"Left out {counted(count, 'retired node')}, and any edges there."
        )
    return retired


def _says_retired(key: str, word: str) -> bool:
    if key == "inservice":
        return word in status_words.NO
    return word in _RETIRED


@lru_cache(maxsize=1000)
def _is_status(key: str) -> bool:
    return folded(key) == "inservice" or bool(
        status_words.STATUS_HEADING.fullmatch(folded(key))
    )


def _statuses(attributes: Attributes) -> Attributes:
    return {
        key: str(value) if isinstance(value, Decimal) else value
        for key, value in attributes.items()
        if key not in _NO_STATUS
    }


def _is_hidden(attributes: Attributes) -> bool:
    return says_yes(attributes.get("hidden")) or "invis" in str(attributes.get("style"))


def _parallel_copies(file: File, edges: Sequence[Attributes]) -> list[int]:
    """Return the counts under `parallel`. With a 0 or a word, it is no count."""
    stated = [str(edge.get("parallel", 1)).removesuffix(".0")[:20] for edge in edges]
    stated = ["1" if text in ("", "None") else text for text in stated]
    if not all(text.isdecimal() and int(text) for text in stated):
        return [1] * len(edges)
    copies = list(map(int, stated))
    check_count(sum(copies), "edges")
    if max(copies) > 1:
        file.notes.append(
            "The attribute “parallel” gives the number of parallel edges."
        )
    return copies
