"""Which wedges of a scene are folded in a figure, as in web/picture/wedges.js."""

from itertools import accumulate

from augviz.export.shapes import Label, Shape
from augviz.story.format import Scene, View
from augviz.story.look import CAMERA, WEDGE

Folded = tuple[list[int], list[int]]  # its nodes, and those at its corners


def folded_wedges(scene: Scene, view: View, zoom: float) -> list[Folded]:
    """Return the largest wedges that are too full at `zoom` pixels a unit."""
    if "wedges" not in scene:
        return []
    kept, order = _singled_out(scene, view), scene["wedges"]["order"]
    kept_before = list(accumulate((node in kept for node in order), initial=0))
    folded, reached = [], 0
    for start, end, fullness, corners in scene["wedges"]["nested"]:
        is_plain = kept_before[start] == kept_before[end]
        if start >= reached and is_plain and fullness * zoom < 1:
            folded.append((order[start:end], corners))
            reached = end
    return folded


def wedge_drawing(
    wedges: list[Folded], places: list[complex]
) -> tuple[list[Shape], list[Label]]:
    """Return the wedges' shapes and their counts, the largest first."""
    shapes, counts = [], []
    for members, corners in sorted(wedges, key=lambda wedge: -len(wedge[0])):
        middle = sum(places[node] for node in members) / len(members)
        outline = []
        for node in corners:
            share = CAMERA["wedge_scale"] if node in members else 1
            outline.append(middle + share * (places[node] - middle))
        colours = WEDGE["colour"], WEDGE["fill"]
        shapes.append(Shape("polygon", tuple(outline), *colours, width=1))
        counts.append(Label(middle, f"×{len(members)}", "note", bold=True))
    return shapes, counts


def _singled_out(scene: Scene, view: View) -> set[int]:
    """Return the nodes of the marks that are few. Others are drawn over the wedges."""
    groups = [[[node] for node in nodes] for nodes in view.get("nodes", {}).values()]
    for edges in view.get("edges", {}).values():
        lines = (scene["edges"][edge] for edge in edges)
        groups.append([[line[0], line[1]] for line in lines])
    links: dict[str, list[list[int]]] = {}
    for link in view.get("links", []):
        links.setdefault(link["kind"], []).append([link["u"], link["v"]])
    groups += links.values()
    few = [group for group in groups if len(group) <= CAMERA["singled_out"]]
    marked = {node for group in few for ends in group for node in ends}
    return marked.union(view.get("about", []))
