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
from scipy.sparse import csc_array, csr_array, eye_array, hstack
from scipy.sparse.csgraph import depth_first_order

from augviz.graph import components, groups
from augviz.graph.multigraphs import adjacency
from augviz.graph.small_cuts import SmallCuts, small_cuts
from augviz.model import Clock, IntArray
from augviz.paper.structure import CutStructure
from augviz.solvers.duality import LinearSystem, widened

SHORTEST = 6  # a shorter ring gains nothing
APART = 3  # edges further apart than this add little
LISTED_APART = 6
# Of one ring's rows. Where not all fit, those of neighbouring edges gain most.
MOST_ENTRIES = 12_000_000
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
        _add_ring(system, length, places(ends))


def spanned_edges(length: int, places: IntArray) -> tuple[IntArray, IntArray]:
    """Return the first edge that each link spans, and how many it does."""
    low, high = places.min(axis=1), places.max(axis=1)
    is_wrapped = 2 * (high - low) > length
    count = np.where(is_wrapped, length - (high - low), high - low)
    return np.where(is_wrapped, high, low), count


def _add_ring(system: LinearSystem, length: int, places: IntArray) -> None:
    first, count = spanned_edges(length, places)
    if not (room := MOST_ENTRIES // max(1, int(count.sum()))):
        return
    starts = np.append(0, count.cumsum())
    edges = (np.arange(starts[-1]) + np.repeat(first - starts[:-1], count)) % length
    ones = np.ones(len(edges), dtype=np.int8)
    spans = csc_array((ones, edges, starts), shape=(length, len(places))).tocsr()
    spans = widened(spans, system.column_count)
    excused = hstack([spans, eye_array(length, dtype=np.int8)], format="csr")
    system.column_count += length
    is_new = np.arange(system.column_count) >= spans.shape[1]
    system.add(csr_array(-is_new[None].astype(np.int64)), [-1])

    def add(rows: csr_array, need: int) -> None:
        system.add(rows.astype(np.int64), [need] * length)

    def rolled(rows: csr_array, apart: int) -> csr_array:
        return rows[np.roll(np.arange(length), apart)]

    distances = range(1, length // 2 + 1)
    if room > 1:
        add(excused, 1)
    for apart in distances[: min(APART, max(1, room - 1))]:
        add(excused.maximum(rolled(excused, apart)), 2)
    for apart in distances[:LISTED_APART]:
        add(abs(spans - rolled(spans, apart)), 1)


def circuit_rings(cactus: CutStructure) -> Iterator[Ring]:
    """Yield the circuits of three edges or more. Their places are for its own nodes."""
    lengths = cactus.circuit_length
    for circuit in np.flatnonzero(lengths > 2).tolist():
        yield Ring(int(lengths[circuit]), partial(cactus.places_on, circuit))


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
