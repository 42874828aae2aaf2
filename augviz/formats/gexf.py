"""Gephi's GEXF. Nodes and edges number their attributes separately, and each edge may have its own type."""

from collections import defaultdict

from augviz.formats.listing import USED_KEYS, Listing
from augviz.formats.xml_stream import Element, walk
from augviz.model import Doubt
from augviz.model.draft import Draft


class _Reader:
    def __init__(self) -> None:
        self.listing = Listing()
        self.titles: dict[tuple[str, str], str] = {}  # an attribute's class and id → its title
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self.graph: dict[str, str] = {}

    def attribute(self, element: Element) -> None:
        group = element.above("attributes")
        kind = group.attributes.get("class", "node") if group else "node"
        title = self.titles[kind, element.needed("id")] = element.attributes.get("title", "").lower()
        for default in element.below("default"):
            if title in USED_KEYS:
                self.defaults[kind][title] = default.text

    def node(self, element: Element) -> None:
        values = self._values(element)
        for position in element.below("position"):
            if not {"x", "y"} <= values.keys():  # data go before the place in a drawing
                values |= {axis: position.attributes.get(axis, "") for axis in "xy"}
        if (group := element.above("node")) is not None:
            self.listing.groups.add(group.needed("id"))
        if "pid" in element.attributes:
            self.listing.groups.add(element.attributes["pid"])
        self.listing.node(element.line, element.needed("id"), values)

    def edge(self, element: Element) -> None:
        kind = element.attributes.get("type")
        directed = kind == "directed" if kind in ("directed", "undirected", "mutual") else None
        ends = element.needed("source"), element.needed("target")
        self.listing.edge(element.line, *ends, self._values(element), directed)

    def _values(self, element: Element) -> dict[str, str]:
        values = self.defaults[element.tag].copy()
        for value in element.below("attvalue"):
            key = value.attributes.get("for", value.attributes.get("id", ""))
            values[self.titles.get((element.tag, key), key.lower())] = value.attributes.get("value", "")
        return values | element.attributes


def read_gexf(text: str, draft: Draft) -> None:
    reader = _Reader()
    handlers = {"attribute": reader.attribute, "node": reader.node, "edge": reader.edge}
    walk(text, handlers | {"graph": lambda graph: reader.graph.update(graph.attributes)})
    reader.listing.directed = reader.graph.get("defaultedgetype") == "directed"
    reader.listing.fill(draft)
    draft.describe_graph(reader.graph)
    if reader.graph.get("mode") == "dynamic":
        draft.notes.append(Doubt("The graph changes over time. The edges of all times are read together."))
