"""A drawing of the candidates in which nothing hides anything, if there is one.

The links bend as they do in the player. Each choice is the first that clears a
threshold, never the best of near ties, so that rounding cannot change which tasks a
seed gives.
"""

from dataclasses import dataclass

import numpy as np

from augviz.lessons.exercises.networks import Network, Pair
from augviz.story.curves import Curve, curve, point_at
from augviz.story.layout import Places
from augviz.story.routes import link_bends
from augviz.story.scenes import box_of, fanned

# In the instance's coordinates, where an edge is 100 long.
NODE_RADIUS = 11
COST_RADIUS = 7
LINK_FROM_NODE = 22.3
COST_FROM_NODE = 30.3
COST_FROM_COST = 24.3
COST_FROM_LINE = 13.3
ALONG_A_LINK = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
_SAMPLES = np.linspace(0, 1, 101).tolist()


@dataclass(frozen=True)
class Drawing:
    places: list[complex]
    edges: list[Curve]
    links: list[Curve]
    cost_spots: list[complex]  # each on its link, and clear of all other lines


def edge_curves(places: list[complex], edges: list[Pair]) -> list[Curve]:
    return [
        curve(places[u], places[v], bend) for u, v, bend, *_ in fanned(np.array(edges))
    ]


def clean_drawing(network: Network, pairs: list[Pair]) -> Drawing | None:
    places = network.places
    nodes = np.array(places)
    bends = link_bends(box_of(nodes), nodes, pairs)
    links, lines = [], []
    for (u, v), bend in zip(pairs, bends, strict=True):
        links.append(curve(places[u], places[v], bend))
        lines.append(_points(links[-1]))
        if abs(lines[-1][:, None] - np.delete(nodes, [u, v])).min() < LINK_FROM_NODE:
            return None
    edges = edge_curves(places, network.edges)
    every_line = np.array(lines + list(map(_points, edges)))
    spots: list[complex] = []
    for row, link in enumerate(links):
        others = np.delete(every_line, row, axis=0)
        free = [
            spot
            for spot in (point_at(link, share) for share in ALONG_A_LINK)
            if abs(nodes - spot).min() > COST_FROM_NODE
            and abs(others - spot).min() > COST_FROM_LINE
            and all(abs(other - spot) > COST_FROM_COST for other in spots)
        ]
        if not free:
            return None
        spots.append(free[0])
    return Drawing(places, edges, links, spots)


def _points(line: Curve) -> Places:
    return np.array([point_at(line, share) for share in _SAMPLES])
