"""Which wedges of a scene are folded in a figure, as in web/picture/wedges.js."""

from itertools import accumulate

from augviz.story.format import Scene, View, Wedge
from augviz.story.look import CAMERA


def folded_wedges(scene: Scene, view: View, zoom: float) -> list[Wedge]:
    """Return the largest wedges that are too full at `zoom` pixels a unit."""
    if "wedges" not in scene:
        return []
    kept = _singled_out(scene, view)
    is_kept = (node in kept for node in scene["wedges"]["order"])
    kept_before = list(accumulate(is_kept, initial=0))
    folded, reached = [], 0
    for wedge in scene["wedges"]["nested"]:
        start, end, fullness, _ = wedge
        is_plain = kept_before[start] == kept_before[end]
        if start >= reached and is_plain and fullness * zoom < 1:
            folded.append(wedge)
            reached = end
    return folded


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
    few = [group for group in groups if len(group) <= CAMERA["few"]]
    marked = {node for group in few for ends in group for node in ends}
    return marked.union(view.get("about", []))
