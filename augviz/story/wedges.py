"""The parts of a large tree or cactus that fold into wedges, and at which zoom.

A wedge is a subtree, or a run of neighbouring subtrees of one node. The painters only
choose among them: see web/picture/wedges.js and export/wedges.py.
"""

import cmath
from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from scipy.spatial import KDTree

from augviz.story.format import Scene, Wedge, Wedges
from augviz.story.scenes import ends_of, places_of

UNFOLDED_NODES = 150  # a scene of this size has room for all
FEWEST_NODES, MOST_NODES = 5, 500  # in a wedge
FEWEST_TIPS = 3  # a mere chain is plain enough as it is
# In pixels. A wedge opens once its nodes are so far apart, or it is so wide or long.
GAP, WIDEST, LONGEST = 16, 84, 700
_DIRECTIONS = np.exp(2j * np.pi * np.arange(24) / 24)

Branches = list[list[list[int]]]  # for each node, the rest of each ring that it tops


def is_foldable(scene: Scene) -> bool:
    return "cuts" in scene and len(scene["nodes"]) > UNFOLDED_NODES


def wedges_of(scene: Scene) -> Wedges:
    places = places_of(scene)
    order, branches = _hung_from_centroid(scene)
    laid = places[order]
    points = np.column_stack([laid.real, laid.imag])
    gaps = KDTree(points).query(points, k=[2])[0].ravel()
    tips = np.cumsum([0, *(not branches[node] for node in order)])
    nested: list[Wedge] = []
    for start, end, top in _runs(order, branches):
        is_bushy = tips[end] - tips[start] >= FEWEST_TIPS
        if not is_bushy or not FEWEST_NODES <= end - start <= MOST_NODES:
            continue
        spokes = laid[start:end] - places[top]
        turned = spokes * cmath.rect(1, -cmath.phase(spokes.mean()))
        fullness = max(
            np.median(gaps[start:end]) / GAP,
            np.ptp(turned.imag) / WIDEST,
            np.ptp(turned.real) / LONGEST,
        )
        # The farthest node in each direction is a corner of the convex hull.
        farthest = (np.append(spokes, 0)[:, None] / _DIRECTIONS).real.argmax(axis=0)
        nodes = [*order[start:end], top]
        corners = [nodes[at] for at in dict.fromkeys(farthest.tolist())]
        nested.append((start, end, round(float(fullness), 3), corners))
    nested.sort(key=lambda wedge: (wedge[0], -wedge[1]))
    return {"order": order, "nested": nested}


def _hung_from_centroid(scene: Scene) -> tuple[list[int], Branches]:
    ends, places = ends_of(scene).tolist(), places_of(scene).tolist()
    rings = ends
    if "rings" in scene:
        rings = [[ends[edge][0] for edge in ring] for ring in scene["rings"]]
    order, branches = _hung(rings, places, 0)
    sizes = _sizes(order, branches)
    heavy = [node for node in order if 2 * sizes[node] > len(order)]
    return _hung(rings, places, heavy[-1])


def _hung(
    rings: list[list[int]], places: list[complex], root: int
) -> tuple[list[int], Branches]:
    """Return the nodes in preorder, with each one's branches in turn round it."""
    rings_at: list[list[int]] = [[] for _ in places]
    for index, ring in enumerate(rings):
        for node in ring:
            rings_at[node].append(index)
    order: list[int] = []
    branches: Branches = [[] for _ in places]
    waiting = [(root, -1, 1 + 0j)]
    while waiting:
        node, above, ahead = waiting.pop()
        order.append(node)
        below = []
        for index in rings_at[node]:
            if index != above:
                rest = [other for other in rings[index] if other != node]
                way = sum(places[other] - places[node] for other in rest) or ahead
                below.append((cmath.phase(way / ahead), index, rest, way))
        below.sort()
        branches[node] = [rest for _, _, rest, _ in below]
        for _, index, rest, way in reversed(below):
            waiting += [(other, index, way) for other in reversed(rest)]
    return order, branches


def _sizes(order: list[int], branches: Branches) -> list[int]:
    sizes = [1] * len(order)
    for node in reversed(order):
        sizes[node] += sum(sizes[other] for rest in branches[node] for other in rest)
    return sizes


def _runs(order: list[int], branches: Branches) -> Iterator[tuple[int, int, int]]:
    """Yield each node's branches, halved again and again, as spans of `order`."""
    sizes = _sizes(order, branches)
    for at, node in enumerate(order):
        counts = [sum(sizes[other] for other in rest) for rest in branches[node]]
        waiting = [list(accumulate(counts, initial=at + 1))]
        while waiting:
            bounds = waiting.pop()
            yield bounds[0], bounds[-1], node
            if len(bounds) > 2:
                middle = bisect(
                    bounds, (bounds[0] + bounds[-1]) / 2, 1, len(bounds) - 2
                )
                waiting += [bounds[: middle + 1], bounds[middle:]]
