"""GML as published: with repeated labels, unflagged parallel edges, stray quotes."""

import html
import re
from typing import Any

from augviz.formats.attributed_graph import Listing
from augviz.formats.questions import chosen_graph
from augviz.formats.reading import File
from augviz.formats.text import check_depth, check_occurrences, line_at
from augviz.model import InputError, NodeId, quoted
from augviz.model.draft import Draft, says_yes
from augviz.model.numbers import read_coordinate

# A quote ends a string only where a bracket, a line end or another key and value
# follows.
_CLOSE = (
    r'"(?=[ \t]*(?:$|[\]\#])|\s+\w+(?:\s+"|\s*\[)'
    r"|\s+\w+\s+(?:[-+.\d]|(?i:nan|inf|true|false)\b))"
)
_TOKEN = re.compile(
    rf'\#.*|"(?:(.{{0,5000}}?){_CLOSE}|([^"]{{0,5000}}){_CLOSE}|(.*))'
    r"|([\[\]]|[^\s\[\]]+)",
    re.M,
)
# Programs whose y points down. Gephi's points up.
_Y_DOWN = re.compile("yfiles|cytoscape|ogdf", re.I)


def read(file: File, draft: Draft) -> None:
    text = file.code
    check_occurrences(text, r"node\s*\[", "nodes")
    check_occurrences(text, r"edge\s*\[", "edges")
    path: list[tuple[str, dict[str, Any]]] = [("", {})]
    graphs: list[Listing] = []
    listing = Listing(lambda at: line_at(text, at))
    key, offset = None, 0
    try:
        for token in _TOKEN.finditer(text):
            if (group := token.lastindex) is None:
                continue
            word, offset = token[group], token.start()
            if key is not None and (group < 4 or word not in "[]"):
                value = _plain(word) if group == 4 else html.unescape(word)
                _set(path[-1][1], key, value)
                key = None
            elif key is not None and word == "[":
                path.append((key, {}))
                check_depth(len(path) - 1)
                key = None
            elif key is None and word == "]" and len(path) > 1:
                kind, fields = path.pop()
                if path[-1][0] == "graph" and kind in ("node", "edge"):
                    creator = str(path[0][1].get("creator"))
                    _list(listing, offset, kind, _upright(fields, creator))
                elif kind == "graph" and len(path) == 1:
                    listing.about = fields
                    listing.directed = says_yes(fields.get("directed"))
                    graphs.append(listing)
                    listing = Listing(lambda at: line_at(text, at))
                else:
                    path[-1][1][kind] = fields
            elif key is None and group == 4 and re.fullmatch(r"[^\W\d][\w.-]*", word):
                key = word.lower()
            else:
                raise InputError(f"Did not expect {quoted(word)} here.")
        if len(path) > 1 or key:
            raise InputError("The file ends too early: a bracket is still open.")
    except InputError as error:
        raise error.at(line_at(text, offset)) from None
    if graphs:
        graphs[chosen_graph(file, len(graphs))].fill(file, draft)


def _upright(fields: dict[str, Any], creator: str) -> dict[str, Any]:
    graphics = fields.get("graphics")
    if isinstance(graphics, dict) and "y" in graphics and _Y_DOWN.search(creator):
        graphics["y"] = -read_coordinate(graphics["y"])
    return fields


def _list(listing: Listing, offset: int, kind: str, fields: dict[str, Any]) -> None:
    if kind == "edge":
        ends = _field(fields, "source", kind), _field(fields, "target", kind)
        directed = fields["directed"] == 1 if "directed" in fields else None
        listing.edge(offset, *ends, fields, directed)
        return
    name = _field(fields, "id", kind)
    if isinstance(graphics := fields.get("graphics"), dict):
        fields = graphics | fields
    listing.node(offset, name, fields)
    if fields.get("isgroup") == 1:
        listing.groups.add(name)


def _set(fields: dict[str, Any], key: str, value: NodeId) -> None:
    """Keep a key's first value. networkx writes the list `pos` as a repeated key."""
    if key != "pos" or key not in fields:
        fields.setdefault(key, value)
    elif isinstance(fields[key], list):
        fields[key].append(value)
    else:
        fields[key] = [fields[key], value]


def _plain(word: str) -> NodeId:
    return int(word) if re.fullmatch(r"-?[0-9]{1,18}", word) else word


def _field(fields: dict[str, Any], name: str, kind: str) -> Any:
    if name not in fields or isinstance(fields[name], dict | list):
        raise InputError(f"This {kind} has no {name}.")
    return fields[name]
