"""Small networks on the triangular lattice.

Each edge joins two neighbouring points, so no edges cross. A network grows by *ears*:
paths of new nodes that leave it and, but for a bridge, come back.
"""

from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase
from typing import Literal, NamedTuple

import networkx as nx

from augviz.lessons.exercises.dice import Dice
from augviz.lessons.exercises.difficulty import MERGED_NODES, Difficulty

Point = tuple[int, int]  # in half edges to the right, and in rows upwards
Pair = tuple[int, int]

STEPS = ((2, 0), (1, 1), (-1, 1), (-2, 0), (-1, -1), (1, -1))
HALF_EDGE, ROW = 50, 87  # in the instance's coordinates
WIDEST, TALLEST = 10, 3  # in half edges and rows: wide, as a page and a pane are
TRIES_AN_EAR = 60


class Ear(NamedTuple):
    new_nodes: int
    returns: Literal["nowhere", "to its start", "to a neighbour"]


BRIDGE = Ear(1, "nowhere")
DOUBLE_EDGE = Ear(1, "to its start")
TRIANGLE = Ear(2, "to its start")
SQUARE = Ear(3, "to its start")
DETOUR = Ear(1, "to a neighbour")  # a third path between two nodes, which merges them


@dataclass(frozen=True)
class Network:
    points: list[Point]  # from left to right, so that a name is easy to find
    edges: list[Pair]

    @property
    def names(self) -> str:
        return ascii_uppercase[: len(self.points)]

    @property
    def places(self) -> list[complex]:
        """With y downwards, as in a picture."""
        return [complex(x * HALF_EDGE, -y * ROW) for x, y in self.points]

    def graph(self) -> nx.MultiGraph:
        graph = nx.MultiGraph()
        for name, (x, y) in zip(self.names, self.points, strict=True):
            graph.add_node(name, x=x * HALF_EDGE, y=y * ROW)
        graph.add_edges_from((self.names[u], self.names[v]) for u, v in self.edges)
        return graph

    def invariant(self) -> str:
        """Return a hash that a renamed copy shares, even with other edges doubled."""
        simple = nx.Graph(self.edges)
        nx.set_node_attributes(simple, dict(simple.degree), "degree")
        return str(
            nx.weisfeiler_lehman_graph_hash(
                simple, node_attr="degree", iterations=len(simple)
            )
        )


def random_network(difficulty: Difficulty, dice: Dice) -> Network | None:
    """Return a network of the right size, or None if it grew into a dead end."""
    points: list[Point] = [(0, 0)]
    edges: list[tuple[Point, Point]] = []
    for ear in dice.shuffled(_ears(difficulty)):
        tries = (_walk(ear, points, edges, dice) for _ in range(TRIES_AN_EAR))
        if (walk := next(filter(None, tries), None)) is None:
            return None
        points += walk[1 : 1 + ear.new_nodes]
        edges += pairwise(walk)
    order = sorted(points, key=lambda point: (point[0], -point[1]))
    left, bottom = order[0][0], min(y for _, y in order)
    numbered = [(order.index(one), order.index(other)) for one, other in edges]
    return Network(
        [(x - left, y - bottom) for x, y in order],
        sorted((min(ends), max(ends)) for ends in numbered),
    )


def _ears(difficulty: Difficulty) -> list[Ear]:
    ears, filler = [TRIANGLE], BRIDGE
    if difficulty.structure == "cactus":
        # A square has four leaves, which leave three links little choice.
        ring = TRIANGLE if difficulty.links == 3 else SQUARE
        ears, filler = [ring, *[DETOUR] * MERGED_NODES], DOUBLE_EDGE
    rest = difficulty.nodes - 1 - sum(ear.new_nodes for ear in ears)
    return ears + [filler] * rest


def _walk(
    ear: Ear, points: list[Point], edges: list[tuple[Point, Point]], dice: Dice
) -> list[Point] | None:
    """Return a random walk that has the ear's form and fits, or None."""
    # Growth at the newest node makes chains, without which no rule has work to do.
    start = points[-1] if dice.below(2) else dice.choice(points)
    walk = [start]
    for _ in range(ear.new_nodes):
        free = [point for point in _around(walk[-1]) if point not in points + walk]
        if not free:
            return None
        walk.append(dice.choice(free))
    xs, ys = zip(*points, *walk, strict=True)
    if max(xs) - min(xs) > WIDEST or max(ys) - min(ys) > TALLEST:
        return None
    if ear.returns == "nowhere":
        return walk
    ends = [start]
    if ear.returns == "to a neighbour":
        ends = [end for end in points if (start, end) in edges or (end, start) in edges]
    ends = [end for end in ends if end in _around(walk[-1])]
    return [*walk, dice.choice(ends)] if ends else None


def _around(point: Point) -> list[Point]:
    return [(point[0] + right, point[1] + up) for right, up in STEPS]
