"""The evidence for a class or a block: separate paths between two of its nodes."""

from typing import NamedTuple

import numpy as np

from augviz.graph import pair_keys
from augviz.graph.menger import disjoint_paths
from augviz.paper.structure import BlockTree
from augviz.story.builder import StoryBuilder
from augviz.story.format import View
from augviz.story.look import PATHS
from augviz.story.scenes import places_of

NEARBY_MEMBERS = 12  # paths to a farther member would be hard to follow
LARGE_NODES = 60  # in a larger picture, a step marks the one thing that it is about


class Paths(NamedTuple):
    ends: list[int]
    paths: list[list[int]]

    def view(self, builder: StoryBuilder) -> View:
        marks = builder.faint() | dict(zip(PATHS, self.paths, strict=False))
        return builder.today(marks, nodes={"focus": self.ends})


def paths_in_class(builder: StoryBuilder, members: list[int]) -> Paths:
    """Return edge-disjoint paths from a class's first node, as many as have a look."""
    places = places_of(builder.network)[members]
    nearest = np.argsort(abs(places[1:] - places[0]), kind="stable")[:NEARBY_MEMBERS]
    source, sink = members[0], members[1 + nearest[-1]]
    count = min(builder.run.target, len(PATHS))
    nodes, edges = len(builder.instance.nodes), builder.instance.edges
    found = disjoint_paths(nodes, edges, source, sink, most=count)
    return Paths([source, sink], [path.edges for path in found.paths])


def paths_in_block(builder: StoryBuilder, structure: BlockTree) -> Paths | None:
    """Return an edge of the largest block and a way round it, if it has three."""
    edges = builder.instance.edges
    rows = np.unique(pair_keys(edges), return_index=True)[1]
    rows = rows[edges[rows, 0] != edges[rows, 1]]
    block_of = structure.place_ends(edges[rows])[:, 0]
    rows = rows[block_of == np.bincount(block_of).argmax()]
    if len(rows) < 3:
        return None
    source, sink = edges[rows[0]].tolist()
    nodes = len(builder.instance.nodes)
    found = disjoint_paths(nodes, edges[rows], source, sink, most=2)
    return Paths([source, sink], [rows[path.edges].tolist() for path in found.paths])
