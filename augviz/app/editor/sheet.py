"""The instance as the editor changes it. web/editor/store.js holds it in a browser.

Whatever a browser could round, such as an id, a cost or a budget, travels as text.
"""

import json
import math
from dataclasses import replace
from typing import Any

import numpy as np

from augviz.candidates import has_positions
from augviz.formats import (
    from_document,
    from_fragment,
    json_id,
    to_document,
    to_fragment,
)
from augviz.formats.document import parse_json
from augviz.formats.share import MAX_CHARACTERS
from augviz.model import InputError, Instance, cost_text
from augviz.model.courses import Courses
from augviz.story.layout import Places, Projection, network_layout

EDITED_NODES = 1_500
EDITED_ROWS = 6_000  # edges and candidates together
PACKED_ROWS = 150_000
KEPT_COURSE_POINTS = 10_000  # the browser keeps a copy for each step of Undo
BLANK_BOX = [0, 0, 16, 7]
KM_A_DEGREE = 111.2

Sheet = dict[str, Any]


def row_count(instance: Instance) -> int:
    return len(instance.edges) + len(instance.candidates or ())


def is_editable(instance: Instance) -> bool:
    return len(instance.nodes) <= EDITED_NODES and row_count(instance) <= EDITED_ROWS


def places_on(sheet: Sheet) -> Places:
    """Return the places of the nodes, and then two corners of the view."""
    left, top, right, bottom = sheet["box"]
    places = [complex(node["x"], node["y"]) for node in sheet["nodes"]]
    return np.array([*places, complex(left, top), complex(right, bottom)])


def packed(instance: Instance) -> str:
    """Return the instance as a share link's text, or "" if that is too long to keep."""
    if row_count(instance) + len(instance.nodes) > PACKED_ROWS:
        return ""
    fragment = to_fragment(instance)
    return fragment if len(fragment) <= MAX_CHARACTERS else ""


def to_sheet(instance: Instance, like: Sheet | None = None) -> Sheet:
    """Return an instance's sheet. `like` is an earlier one whose view is to stay."""
    if not is_editable(instance):
        return to_sheet(from_document({"nodes": []})) | {"packed": packed(instance)}
    places, projection = network_layout(instance), Projection.of(instance)
    if len(places) == 1 and not np.isnan(instance.positions).any():
        places = projection.places(instance.positions)
    box = BLANK_BOX
    if len(places) > 1:
        across, down = places.real, places.imag
        box = [across.min(), down.min(), across.max(), down.max()]
    view, rule = [projection.squeeze, projection.seam], instance.candidate_rule
    is_unplaced = not has_positions(instance) and len(places) > 1
    if is_unplaced:
        view = [1, None]
        # An edit fixes the layout as coordinates, which must not start to set prices.
        rule = replace(rule, cost=rule.cost or "unit")
    elif like and like["projection"] == view:
        box = like["box"]
    options = replace(instance, candidate_rule=rule, terminals=None)
    sheet = {
        "graph": json.dumps(to_document(options)["graph"]),
        "projection": view,
        "box": list(map(float, box)),
        "unit": KM_A_DEGREE if instance.geographic else 1,
        "nodes": _sheet_nodes(instance, places.tolist(), is_unplaced),
        "edges": instance.edges.tolist(),
        "links": _sheet_links(instance),
    }
    # Each is tied to the places of its ends, so the editor need not look after them.
    if instance.edge_courses():
        lines = instance.courses.thinned(KEPT_COURSE_POINTS).lines()
        sheet["courses"] = json.dumps([line.tolist() for line in lines])
    return sheet


def _sheet_nodes(
    instance: Instance, places: list[complex], is_unplaced: bool
) -> list[dict[str, Any]]:
    terminals, nodes = set(instance.terminals or ()), []
    for at, node in enumerate(instance.nodes):
        drawn: dict[str, Any] = {
            "id": json.dumps(json_id(node)),
            "label": instance.labels[at],
            "x": places[at].real,
            "y": places[at].imag,
        }
        if not is_unplaced:
            position = instance.positions[at].tolist()
            drawn["at"] = None if math.isnan(position[0]) else position
        if node in terminals:  # the mark is on the node, and goes when that does
            drawn["terminal"] = True
        nodes.append(drawn)
    return nodes


def _sheet_links(instance: Instance) -> list[dict[str, Any]] | None:
    if instance.candidates is None:
        return None
    marks = dict.fromkeys(instance.pinned, "pinned")
    marks |= dict.fromkeys(instance.banned, "banned")
    details, links = instance.link_details, []
    for row, (u, v, cost, weight) in enumerate(instance.links.rows()):
        link: dict[str, Any] = {
            "u": u,
            "v": v,
            "cost": cost_text(cost),
            "weight": str(weight),
        }
        link["mark"] = marks.get(row, "")
        if details:
            link["details"] = [texts[row] for _, texts in details]
        links.append(link)
    return links


def from_sheet(sheet: Any) -> Instance:
    try:
        if sheet.get("packed") == "":
            raise InputError(
                "That network was too large for the browser to keep. Load it again."
            )
        if sheet.get("packed"):
            return from_fragment(sheet["packed"]).instance
        return replace(from_document(_document(sheet)), courses=_courses(sheet))
    except (KeyError, IndexError, TypeError, AttributeError, ArithmeticError):
        raise InputError("The drawing that the browser kept is damaged.") from None


def _courses(sheet: Sheet) -> Courses:
    try:
        return Courses.of_lines(json.loads(sheet.get("courses", "[]")))
    except (ValueError, RecursionError):  # the network itself is still worth opening
        return Courses()


def _document(sheet: Sheet) -> dict[str, Any]:
    nodes = _document_nodes(sheet)
    ids = [node["id"] for node in nodes]
    graph = parse_json(sheet["graph"])
    marked = [at for at, node in enumerate(sheet["nodes"]) if node.get("terminal")]
    if marked:
        graph["terminals"] = [ids[at] for at in marked]
    edges = [{"source": ids[u], "target": ids[v]} for u, v in sheet["edges"]]
    document = {"graph": graph, "nodes": nodes, "edges": edges, "candidates": None}
    if sheet["links"] is not None:
        document["candidates"] = [_candidate(link, ids) for link in sheet["links"]]
    return document


def _candidate(link: dict[str, Any], ids: list[Any]) -> dict[str, Any]:
    return {
        "source": ids[link["u"]],
        "target": ids[link["v"]],
        "cost": link["cost"],
        "weight": link["weight"],
        "details": link.get("details"),
        link.get("mark") or "listed": True,
    }


def _document_nodes(sheet: Sheet) -> list[dict[str, Any]]:
    projection = Projection(*sheet["projection"])
    axes = ("x", "y") if projection.seam is None else ("lon", "lat")
    left, top, right, bottom = sheet["box"]
    digits = 3 - math.floor(math.log10(max(right - left, bottom - top, 1e-9)))
    taken = {node["id"] for node in sheet["nodes"] if node.get("id")}
    nodes = []
    for node in sheet["nodes"]:
        name = node["label"]
        while not node.get("id") and json.dumps(name) in taken:
            name += "'"
        id_ = node.get("id") or json.dumps(name)
        taken.add(id_)
        position = node.get("at") or ()
        if "at" not in node:  # it was drawn or moved
            unrounded = projection.position(complex(node["x"], node["y"]))
            position = [round(value, digits) for value in unrounded]
        coordinates = dict(zip(axes, position, strict=False))
        nodes.append({"id": parse_json(id_), "label": node["label"], **coordinates})
    return nodes
