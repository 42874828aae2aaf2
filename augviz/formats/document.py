"""The instance file: networkx's node-link JSON, with `candidates`."""

import json
import math
import re
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from augviz.formats.json_values import node_id, whole_text
from augviz.formats.optional_keys import OptionalKeys, add_optional_keys
from augviz.formats.tariffs import read_tariff
from augviz.formats.text import check_depth
from augviz.model import (
    CandidateRule,
    Cost,
    InputError,
    Instance,
    NodeId,
    cost_text,
    quoted,
)
from augviz.model.draft import Draft
from augviz.model.errors import placed
from augviz.model.instance import OPTIONS
from augviz.model.limits import MAX_DIGITS, MAX_EDGES, check_count
from augviz.model.numbers import read_count
from augviz.model.site_weights import SiteWeights, read_site_weight

FORMAT_VERSION = 1
_TEXTS = ("name", "description", "credit", "cost_unit")
_NO_MARKS = bytes(set(range(256)) - set(b'[]{}"'))


def parse_json(text: str) -> Any:
    """Return JSON's value, with each decimal exactly as it is written."""
    _check_sizes(text)
    try:
        # With a hook to call, the parser lets a time limit's thread have its turn.
        return json.loads(text, parse_float=Decimal, object_hook=lambda found: found)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        reason = "it ends too early" if is_cut else error.msg
        place = f"Line {error.lineno}, column {error.colno}"
        raise InputError(f"This is not valid JSON ({reason}).", place=place) from None
    except (ValueError, ArithmeticError):
        cause = f"A number has more than {MAX_DIGITS:,} digits, which is the limit."
        raise InputError(cause) from None


def _check_sizes(text: str) -> None:
    """Tell the counts and the depth from the text, as parsing could take gigabytes."""
    if text.count('"source"') > MAX_EDGES:
        lists = re.finditer(r'"(?:edges|links|candidates)"\s*:\s*\[', text)
        for start, stop in pairwise([*(found.start() for found in lists), len(text)]):
            what = "candidates" if text[start + 1] == "c" else "edges"
            check_count(text.count('"source"', start, stop), what)
    plain = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(plain.translate(None, _NO_MARKS), dtype=np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[~is_quote & ~np.logical_xor.accumulate(is_quote)]
    opens = np.isin(brackets, list(b"[{"))
    check_depth(int(np.cumsum(np.where(opens, 1, -1), dtype=np.int32).max(initial=0)))


def from_document(
    document: Any, draft: Draft | None = None, merge_directions: bool = True
) -> Instance:
    """Return the instance of a parsed file."""
    if not isinstance(document, dict) or not isinstance(document.get("nodes"), list):
        raise InputError(
            'The JSON must be an object with a list of "nodes" and a list of "edges".'
        )
    graph = document.get("graph") or {}
    if not isinstance(graph, dict):
        raise InputError('"graph" must be an object.')
    ours = "augviz" in graph
    version = read_count(graph.get("augviz", 1), "format version", 1)
    if version > FORMAT_VERSION:
        raise InputError(
            f"This file has format version {quoted(version)}, and this augviz reads up"
            f" to version {FORMAT_VERSION}. Update augviz to open it."
        )
    draft = draft or Draft()
    draft.has_own_labels = ours
    draft.has_arcs = document.get("directed") is True
    draft.may_list_both_ways = document.get("multigraph") is not True
    draft.fields = {
        key: whole_text(graph[key]) for key in _TEXTS if graph.get(key) is not None
    }
    edges_key = "links" if "edges" not in document and "links" in document else "edges"
    marked: dict[str, list[int]] = {"pinned": [], "banned": []}
    optional = OptionalKeys(graph)
    draft.candidates = None if document.get("candidates") is None else []
    for what in ("nodes", "edges", "candidates"):
        key = edges_key if what == "edges" else what
        items = [] if document.get(key) is None else document[key]
        if not isinstance(items, list):
            raise InputError(f'"{key}" must be a list.')
        check_count(len(items), what)
        for index, item in enumerate(items):
            try:
                _read_item(draft, what, item, marked, optional)
            except InputError as error:
                raise error.at(f"{what[:-1].capitalize()} {index + 1}") from None
    instance = Instance.from_draft(draft, merge_directions and not ours)
    instance = optional.added_to(instance)
    rule = graph.get("offer") or {}
    if not isinstance(rule, dict):
        raise InputError('"offer" must be an object.')
    options = {key: graph[key] for key in OPTIONS if graph.get(key) is not None}
    options["terminals"] = graph.get("terminals")
    if isinstance(options["terminals"], list):
        options["terminals"] = list(map(node_id, options["terminals"]))
    if rule.get("among") == "all" and instance.candidates is not None:
        instance = replace(instance, candidates=replace(instance.links, among="all"))
    return replace(
        instance.with_options(**options),
        candidate_rule=_read_offer(rule),
        site_weights=instance.site_weights or _read_site_weights(graph, instance),
        pinned=tuple(marked["pinned"]),
        banned=tuple(marked["banned"]),
    )


def _read_offer(offer: dict[str, Any]) -> CandidateRule:
    pairs, cost = offer.get("pairs", "auto"), offer.get("cost")
    doubling = offer.get("allow_doubling") is True
    prices = offer.get("per_km"), offer.get("per_link")
    if prices == (None, None):
        return CandidateRule(pairs, cost, doubling)
    with placed('"offer"'):
        tariff = read_tariff(*prices, offer.get("currency"), decimal="point")
    return CandidateRule(pairs, cost or "money", doubling, tariff)


def _offer(rule: CandidateRule) -> dict[str, Any]:
    offer: dict[str, Any] = {
        "pairs": rule.pairs,
        "cost": rule.cost,
        "allow_doubling": rule.allow_doubling,
    }
    if rule.tariff:
        offer["per_km"] = json_cost(rule.tariff.per_km)
        offer["per_link"] = json_cost(rule.tariff.per_link)
        offer["currency"] = rule.tariff.currency
    return offer


def _read_site_weights(graph: dict[str, Any], instance: Instance) -> SiteWeights | None:
    """The editor hands the list back as it got it, so it may name deleted nodes."""
    match graph.get("site_weights") if "augviz" in graph else None:
        case None:
            return None
        case {"name": str(name), "values": list(pairs)} if all(map(_is_pair, pairs)):
            nodes, weights = set(instance.nodes), {}
            for node, value in pairs:
                with placed(f'"site_weights", node {quoted(node)}'):
                    if node_id(node) in nodes:
                        weights[node_id(node)] = read_site_weight(value, name)
            return SiteWeights(whole_text(name), weights)
    raise InputError(
        '"site_weights" must have a "name", and "values" that are pairs of an id and a'
        " number."
    )


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2


def to_document(instance: Instance) -> dict[str, Any]:
    """Return the instance as JSON data that `from_document` reads back exactly."""
    ids = [json_id(node) for node in instance.nodes]
    graph: dict[str, Any] = {"augviz": FORMAT_VERSION}
    graph |= {key: text for key in _TEXTS if (text := getattr(instance, key))}
    for key in OPTIONS:
        if (value := getattr(instance, key)) != getattr(Instance, key):
            graph[key] = json_cost(value) if key == "max_cost" else value
    if instance.terminals:
        graph["terminals"] = [json_id(node) for node in instance.terminals]
    if instance.candidate_rule != CandidateRule():
        graph["offer"] = _offer(instance.candidate_rule)
    if instance.candidates is not None and instance.candidates.among == "all":
        graph["offer"] = _offer(instance.candidate_rule) | {"among": "all"}
    if weights := instance.site_weights:
        values = [[json_id(node), json_cost(each)] for node, each in weights.of.items()]
        graph["site_weights"] = {"name": weights.name, "values": values}
    axes = ("lon", "lat") if instance.geographic else ("x", "y")
    nodes = [{"id": id_} for id_ in ids]
    for node, spot in enumerate(instance.positions.tolist()):
        if instance.labels[node] != str(instance.nodes[node]):
            nodes[node]["label"] = instance.labels[node]
        if not math.isnan(spot[0]):
            nodes[node].update(zip(axes, spot, strict=True))
    edges = [
        {"source": ids[one], "target": ids[other]}
        for one, other in instance.edges.tolist()
    ]
    document = {
        "directed": False,
        "multigraph": True,
        "graph": graph,
        "nodes": nodes,
        "edges": edges,
    }
    if instance.candidates is not None:
        document["candidates"] = candidates = [
            {
                "source": ids[one],
                "target": ids[other],
                "cost": json_cost(cost),
                "weight": weight,
            }
            for one, other, cost, weight in instance.links.rows()
        ]
        for mark in ("pinned", "banned"):
            for row in getattr(instance, mark):
                candidates[row][mark] = True
    add_optional_keys(document, instance)
    return document


def to_json(instance: Instance) -> str:
    """Return the text of an instance file, with one node, edge or candidate a line."""
    parts = []
    for key, value in to_document(instance).items():
        if isinstance(value, list) and value:
            lines = ",\n  ".join(json.dumps(item, ensure_ascii=False) for item in value)
            parts.append(f' "{key}": [\n  {lines}\n ]')
        else:
            parts.append(f' "{key}": {json.dumps(value, ensure_ascii=False)}')
    return "{\n" + ",\n".join(parts) + "\n}\n"


def json_cost(cost: Cost) -> int | float | str:
    """Return a cost as a JSON number if that reads back exactly, or else as text."""
    if isinstance(cost, int):
        return cost
    ratio = cost.as_integer_ratio()
    is_in_range = abs(ratio[0].bit_length() - ratio[1].bit_length()) < 990
    if is_in_range and Decimal(repr(float(cost))).as_integer_ratio() == ratio:
        return float(cost)
    return cost_text(cost)


def json_id(node: NodeId) -> Any:
    """Return a node's id as JSON data."""
    if isinstance(node, tuple):
        return [json_id(part) for part in node]
    if isinstance(node, np.generic):
        return node.item()
    return node if isinstance(node, str | int | float) else str(node)


def _read_item(
    draft: Draft,
    what: str,
    item: Any,
    marked: dict[str, list[int]],
    optional: OptionalKeys,
) -> None:
    needed = ("id",) if what == "nodes" else ("source", "target")
    if not isinstance(item, dict) or any(key not in item for key in needed):
        keys = " and ".join(f'"{key}"' for key in needed)
        raise InputError(f"It must be an object with {keys}.")
    if what == "nodes":
        draft.declare(node_id(item["id"]), item)
        return
    one = draft.known(node_id(item["source"]))
    other = draft.known(node_id(item["target"]))
    if what == "edges":
        draft.edge(one, other, item.get("weight"))
        optional.edge(one, other, item)
        return
    row = draft.candidate(one, other, item.get("cost", 1), item.get("weight", 1))
    if row is not None:
        optional.candidate(item)
        if item.get("pinned") is True and item.get("banned") is True:
            raise InputError("It cannot be both pinned and banned.")
        for mark, rows in marked.items():
            if item.get(mark) is True:
                rows.append(row)
