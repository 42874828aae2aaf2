"""Other programs' JSON: networkx's node-link and adjacency data, d3, vis, Cytoscape, graphology and JSON Graph.

They differ in where the two lists stand, in what an edge's ends are called, and in what those ends refer to.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from augviz.formats.json_values import end_keys, lowered, node_id, whole_text
from augviz.formats.listing import Listing, only_first
from augviz.model import Doubt, InputError, NodeId, counted, joined, quoted
from augviz.model.draft import Draft
from augviz.model.instance import OPTIONS
from augviz.model.limits import check_count
from augviz.model.numbers import read_coordinate

Item = dict[str, Any]

_NODE_LISTS = ("nodes", "vertices", "nodedataarray")
_EDGE_LISTS = ("edges", "links", "arcs")
_IDS = ("id", "key", "_id")
_NAMES = ("name", "label", "value", "node")
_NO_GRAPH = (
    'This JSON holds no graph that augviz knows. It needs "nodes", each with an "id", and "edges", each with a '
    '"source" and a "target".'
)


def read_node_link(document: Any, draft: Draft) -> None:
    top = _graph_in(document, draft)
    about = _about(top)
    directed = top.get("directed", about.get("directed", about.get("type") == "directed" or None))
    is_simple = top.get("multigraph", about.get("multi")) is False
    nodes = _items(next((top[key] for key in _NODE_LISTS if top.get(key) is not None), []), "nodes", _node)
    edges = _adjacent(top["adjacency"], nodes, directed is True) if "adjacency" in top else _edges(top, draft)
    if not nodes:
        nodes = [{"id": end} for end in dict.fromkeys(edge[end] for edge in edges for end in ("source", "target"))]
    names, name_of = _names(nodes, edges, "links" in top, draft)
    listing = Listing(lambda at: f"Node {at}" if at > 0 else f"Edge {-at}")
    for number, (name, node) in enumerate(zip(names, nodes, strict=True), start=1):
        listing.node(number, name, node)
        if "elements" in top and isinstance(node.get("parent"), str):
            listing.groups.add(node["parent"])
    seen: set[object] = set()
    for number, edge in enumerate(edges, start=1):
        ends = name_of(edge["source"]), name_of(edge["target"])
        is_arc = edge.get("directed", directed) is True and edge.get("undirected") is not True
        if is_simple:
            if (pair := ends if is_arc else frozenset(ends)) in seen:
                continue
            seen.add(pair)
        listing.edge(-number, *ends, edge, is_arc)
    draft.may_list_both_ways = directed is None and top.get("multigraph") is not True
    listing.fill(draft)
    if draft.may_list_both_ways:
        draft.notes += _some_both_ways(edges)
    draft.describe_graph(about)
    draft.fields |= {key: whole_text(about[key]) for key in ("description", "cost_unit") if about.get(key)}
    if is_simple and len(seen) < len(edges):
        draft.notes.append(f"Ignored {counted(len(edges) - len(seen), 'repeated edge')}: the file is no multigraph.")
    if foreign := [quoted(key) for key in OPTIONS if about.get(key) is not None]:
        draft.notes.append(f'Ignored the graph\'s {joined(foreign)}. Options count only beside "augviz": 1.')


def _some_both_ways(edges: list[Item]) -> list[str]:
    """Return a note if some edges, but not all, may be the two directions of one."""
    pairs = {(edge["source"], edge["target"]) for edge in edges if edge["source"] != edge["target"]}
    returned = sum(pair[::-1] in pairs for pair in pairs)
    if returned in (0, len(pairs)):
        return []
    which = counted(returned // 2, "pair of nodes is", "pairs of nodes are")
    return [Doubt(f'{which} listed both ways, which gives two edges. If it should be one, add "directed": true.')]


def _graph_in(document: Any, draft: Draft) -> Item:
    """Return the object that holds the lists, however it is wrapped."""
    if isinstance(document, list):
        if document and all(isinstance(item, dict) and "data" in item for item in document):
            return _graph_in({"elements": document}, draft)
        if document and any(key in lowered(document[0]) for key in _NODE_LISTS):
            draft.notes += only_first(len(document))
            return _graph_in(document[0], draft)
        if len(document) > 1 and all(_is_row(row, len(document)) for row in document):
            raise InputError('These rows may be a matrix or edges. Save a matrix as CSV, or put edges under "edges".')
        return {"edges": document}
    top = lowered(document)
    if isinstance(elements := top.get("elements"), list):
        is_edge = [isinstance(item, dict) and "source" in lowered(item.get("data")) for item in elements]
        nodes = [item for item, flag in zip(elements, is_edge, strict=True) if not flag]
        return top | {"nodes": nodes, "edges": [item for item, flag in zip(elements, is_edge, strict=True) if flag]}
    if isinstance(elements, dict):
        return top | lowered(elements)
    if any(isinstance(top.get(key), list | dict) for key in (*_NODE_LISTS, *_EDGE_LISTS)):
        return top
    for key in ("graph", "graphs", "network", "topology", "data"):
        if isinstance(top.get(key), dict | list) and top[key]:
            return _graph_in(top[key], draft)
    return _neighbour_lists(document)


def _is_row(row: Any, length: int) -> bool:
    return isinstance(row, list) and len(row) == length and all(isinstance(cell, int | Decimal) for cell in row)


def _neighbour_lists(document: Any) -> Item:
    """Read {"a": ["b", "c"], …} and {"a": {"b": 3}, …}, if at least half of the neighbours are keys too."""
    if not isinstance(document, dict) or not all(isinstance(others, list | dict) for others in document.values()):
        raise InputError(_NO_GRAPH)
    edges = []
    for node, others in document.items():
        for other in others:
            value = others[other] if isinstance(others, dict) else {}
            if not isinstance(other, str | int):
                raise InputError(_NO_GRAPH)
            is_keyed = isinstance(value, dict) and value and all(isinstance(part, dict) for part in value.values())
            edges += [[node, str(other), part] for part in (value.values() if is_keyed else [value])]
    if not edges or 2 * sum(edge[1] in document for edge in edges) < len(edges):
        raise InputError(_NO_GRAPH)
    return {"directed": True, "nodes": list(dict.fromkeys([*document, *(edge[1] for edge in edges)])), "edges": edges}


def _about(top: Item) -> Item:
    """Return the graph's own attributes, which networkx may write as a list of pairs."""
    about: Item = {key: top[key] for key in ("name", "label", "crs") if key in top}
    for key in ("graph", "data", "attributes", "options"):
        if isinstance(value := top.get(key), list):
            value = {str(pair[0]): pair[1] for pair in value if isinstance(pair, list) and len(pair) == 2}
        about |= lowered(value)
    return about


def _items(listed: Any, what: str, read: Callable[[Any], Item]) -> list[Item]:
    if isinstance(listed, dict):  # by id
        listed = [
            {"id": key} | value if isinstance(value, dict) else _keyed(key, value, what)
            for key, value in listed.items()
        ]
    if not isinstance(listed, list):
        raise InputError(f'"{what}" must be a list.')
    check_count(len(listed), what)
    items: list[Item] = []
    try:
        for item in listed:
            items.append(read(item))
    except InputError as error:
        raise error.at(f"{what[:-1].capitalize()} {len(items) + 1}") from None
    return items


def _keyed(key: str, value: Any, what: str) -> Item:
    if what == "edges":
        raise InputError('"edges" must be a list.')
    return {"id": key, "pos" if isinstance(value, list) else "label": value}


def _flat(item: Item) -> Item:
    flat = lowered(item)
    for key in ("data", "attributes", "metadata", "properties"):
        if key in flat:
            flat = lowered(flat[key]) | flat
    return flat


def _node(item: Any) -> Item:
    if isinstance(item, list) and len(item) == 2 and isinstance(item[1], dict):  # as in G.nodes(data=True)
        item = item[1] | {"id": item[0]}
    node = _flat(item) if isinstance(item, dict) else {"id": item}
    if "id" in node:
        node["id"] = node_id(node["id"])
    if {"x", "y"} <= (position := lowered(node.get("position"))).keys():  # on a screen, where y points down
        node.setdefault("pos", (position["x"], -read_coordinate(position["y"])))
    return node


def _edge(item: Any) -> Item:
    if isinstance(item, list) and 2 <= len(item) <= 4:
        more = item[-1] if isinstance(item[-1], dict) else {"weight": item[2]} if len(item) > 2 else {}
        item = more | {"source": item[0], "target": item[1]}
    edge = _flat(item) if isinstance(item, dict) else {}
    if not (keys := end_keys(edge)):
        raise InputError('It must be an object with "source" and "target", or with "from" and "to".')
    edge["source"], edge["target"] = (_end(edge[key]) for key in keys)
    return edge


def _end(value: Any) -> NodeId:
    if isinstance(value, dict):  # d3 puts the node itself in place of its id
        value = next((value[key] for key in ("id", "index", "name") if key in value), value)
    return node_id(value)


def _edges(top: Item, draft: Draft) -> list[Item]:
    lists = [key for key, value in top.items() if isinstance(value, list) and value and key not in _NODE_LISTS]
    shaped = [key for key in lists if key != "elements" and end_keys(_flat(lowered(top[key][0])))]
    usual = [key for key in _EDGE_LISTS if top.get(key) is not None]
    if not usual and (len(shaped) > 1 or (not shaped and set(lists) - {"graph", "elements"})):
        which = joined(list(map(quoted, shaped or lists)))
        raise InputError(f'The JSON has no "edges", only {which}. Call the list "edges", with "source" and "target".')
    if not (keys := usual or shaped):
        draft.notes.append(Doubt('The JSON has no list of "edges".'))
        return []
    key = next((key for key in keys if top[key]), keys[0])
    if not usual:
        draft.notes.append(f"The list {quoted(key)} is read as the edges.")
    if others := [quoted(other) for other in shaped if other != key]:
        draft.notes.append(Doubt(f"The edges are those in {quoted(key)}. Ignored {joined(others)}."))
    return _items(top[key], "edges", _edge)


def _adjacent(rows: Any, nodes: list[Item], directed: bool) -> list[Item]:
    """Return the edges of networkx's adjacency data, where an undirected one is listed at both its ends."""
    if not isinstance(rows, list) or len(rows) != len(nodes) or not all(isinstance(row, list) for row in rows):
        raise InputError('"adjacency" must have one list of neighbours for each node.')
    listed = [
        (other | {"source": node.get("id"), "target": other.get("id")} if isinstance(other, dict) else None)
        for node, row in zip(nodes, rows, strict=True)
        for other in row
    ]
    edges = _items(listed, "edges", _edge)
    return edges if directed else list(_once(edges))


def _once(edges: list[Item]) -> Iterator[Item]:
    unanswered: Counter[tuple[NodeId, NodeId]] = Counter()
    for edge in edges:
        one, other = edge["source"], edge["target"]
        if one != other and unanswered[other, one]:
            unanswered[other, one] -= 1
        else:
            unanswered[one, other] += 1
            yield edge


def _names(
    nodes: list[Item], edges: list[Item], may_count: bool, draft: Draft
) -> tuple[list[NodeId], Callable[[NodeId], NodeId]]:
    """Return the nodes' names, and the name that an edge's end stands for: by id, by name, or by place in the list."""
    ends = {edge[end] for edge in edges for end in ("source", "target")}
    columns = {key: column for key in (*_IDS, *_NAMES) if (column := _column(nodes, key)) is not None}
    if any("id" in node for node in nodes) and "id" not in columns:
        raise InputError('It must be an object with "id".').at(
            f"Node {['id' in node for node in nodes].index(False) + 1}"
        )
    distinct = {key: column for key, column in columns.items() if key == "id" or len(set(column)) == len(column)}
    names: list[NodeId] = next(iter(distinct.values()), [*range(len(nodes))])
    are_places = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    has_ids = any(key in distinct for key in _IDS)
    for key, column in distinct.items():
        is_meant = key in _IDS or not are_places or (key == "value" and has_ids)  # networkx's Cytoscape data
        if is_meant and ends <= set(column):
            return column, lambda end: end
        by_text = dict(zip(map(str, column), column, strict=True))
        if all(str(end) in by_text for end in ends):
            if is_meant:
                return column, {end: by_text[str(end)] for end in ends}.__getitem__
            if key != "value" and list(by_text) != list(map(str, range(len(nodes)))):
                draft.notes.append(Doubt(f"An edge's ends are read as places in the list of nodes, not as its {key}."))
    if are_places and (not has_ids or may_count):
        if has_ids:
            draft.notes.append(Doubt("An edge's ends are no ids, so they are read as places in the list of nodes."))
        return names, dict[NodeId, NodeId](enumerate(names)).__getitem__
    by_text = dict(zip(map(str, names), names, strict=True))
    return names, lambda end: by_text.get(str(end), end)  # the end that is no node gets its error later


def _column(nodes: list[Item], key: str) -> list[NodeId] | None:
    try:
        return [node[key] if key == "id" else node_id(node[key]) for node in nodes]
    except (KeyError, InputError):
        return None
