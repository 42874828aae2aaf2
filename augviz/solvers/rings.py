"""Valid inequalities for long rings, where the relaxation takes half of many links.

A *ring* is a cyclic order of edges, any two of which form a cut that needs a link. A
circuit of a cactus is one. So is, for a target of 3, a chain of bridges whose two ends
are taken as one place.

A link *spans* the edges on its shorter way round a ring, and it covers the cut of two
edges if it spans just one.

1. Two edges that no link spans would be an uncovered cut, so an answer leaves at most
   one edge unspanned. Each edge gets a new column that is 1 if it is that edge, and
   these columns add up to at most 1.
2. Every other edge is spanned by at least one link.
3. Take two spanned edges. The link that covers their cut spans only one of them, so a
   second link spans the other. So at least two links span one or both. This is stated
   for edges that are near each other.

The cuts of nearby edges are listed with these, since {0, ½}-cuts can only be made of
rows that are at hand.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order

from augviz.graph import components, groups
from augviz.graph.multigraphs import adjacency
from augviz.graph.small_cuts import SmallCuts, small_cuts
from augviz.model import BoolArray, Clock, IntArray
from augviz.solvers.duality import LinearSystem

SHORTEST = 6  # a shorter ring gains nothing
APART = 3  # edges further apart than this add little
LISTED_APART = 6
MOST_CELLS = 20_000_000  # edges times links of one ring
MOST_LOOKUPS = 50_000_000  # rings times links


class Ring(NamedTuple):
    length: int
    # Gives the place at which each of some nodes hangs; edge i leaves place i.
    places: Callable[[IntArray], IntArray]


def add_ring_inequalities(
    system: LinearSystem, rings: Iterable[Ring], ends: IntArray, clock: Clock
) -> None:
    """Add the inequalities of the long rings, the longest first.

    The first columns are links with these ends.
    """
    long = [ring for ring in rings if ring.length >= SHORTEST]
    long.sort(key=lambda ring: -ring.length)
    for length, places in long[: MOST_LOOKUPS // max(1, len(ends))]:
        clock.check()
        at = places(ends)
        if length * np.count_nonzero(at[:, 0] != at[:, 1]) <= MOST_CELLS:
            _add_ring(system, length, *spanned_edges(length, at))


def spanned_edges(length: int, places: IntArray) -> tuple[IntArray, BoolArray]:
    """Return the links between two places, and for each edge which of them span it."""
    links = np.flatnonzero(places[:, 0] != places[:, 1])
    low, high = np.sort(places[links]).T
    edges = np.arange(length)[:, None]
    return links, ((low <= edges) & (edges < high)) != (2 * (high - low) > length)


def _add_ring(
    system: LinearSystem, length: int, links: IntArray, spans: BoolArray
) -> None:
    excused = np.hstack([spans, np.eye(length, dtype=bool)])
    columns = np.append(links, system.column_count + np.arange(length))
    system.column_count += length

    def add(rows: BoolArray, need: int, sign: int = 1) -> None:
        starts = np.append(0, np.cumsum(rows.sum(axis=1)))
        entries = np.full(starts[-1], sign), columns[np.nonzero(rows)[1]], starts
        block = csr_array(entries, shape=(len(rows), system.column_count))
        system.add(block, [sign * need] * len(rows))

    add(np.arange(len(columns))[None, :] >= len(links), 1, sign=-1)
    add(excused, 1)
    distances = range(1, length // 2 + 1)
    for apart in distances[:APART]:
        add(excused | np.roll(excused, apart, axis=0), 2)
    for apart in distances[:LISTED_APART]:
        add(spans ^ np.roll(spans, apart, axis=0), 1)


def rings_of(node_count: int, edges: IntArray) -> Iterator[Ring]:
    """Yield a multigraph's classes of edges in series, and its chains of bridges.

    Each has three edges or more, and no other edge joins two of its places.
    """
    edges = edges[edges[:, 0] != edges[:, 1]]
    cuts = small_cuts(node_count, edges)
    in_series = np.flatnonzero(cuts.circuit_of >= 0)
    _, circuit_of = np.unique(cuts.circuit_of[in_series], return_inverse=True)
    circuits = [in_series[at] for at in groups(circuit_of)]
    for members in (*circuits, *_bridge_chains(cuts)):
        if len(members) > 2:
            yield Ring(len(members), partial(_places, node_count, edges, members))


def _bridge_chains(cuts: SmallCuts) -> list[IntArray]:
    """Return the bridges of each path through the forest of bridges with no fork."""
    bridges = np.flatnonzero(cuts.is_bridge)
    ends = cuts.two_classes()[cuts.edges[bridges]].ravel()
    inner = np.flatnonzero(np.bincount(ends)[ends] == 2)
    neighbours = inner[np.argsort(ends[inner], kind="stable")].reshape(-1, 2) // 2
    return [bridges[at] for at in groups(components(len(bridges), neighbours)[1])]


def _places(
    node_count: int, edges: IntArray, members: IntArray, nodes: IntArray
) -> IntArray:
    """Without its edges a ring falls into parts, which they join in a cycle or a path.

    Other parts are at place 0.
    """
    count, part_of = components(node_count, np.delete(edges, members, axis=0))
    steps = part_of[edges[members]]
    parts, degrees = np.unique(steps, return_counts=True)
    order, _ = depth_first_order(adjacency(count, steps), parts[degrees.argmin()])
    place_of = np.zeros(count, dtype=np.int64)
    place_of[order] = np.arange(len(order)) % len(members)
    return place_of[part_of[nodes]]
