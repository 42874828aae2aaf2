"""Places for a network without positions. They depend on the graph alone.

All effort is bounded by counts of work, never by the clock.
"""

import math
from functools import lru_cache, partial

import numpy as np

from augviz.graph import components, groups, pair_keys, pairs_of
from augviz.graph.multigraphs import adjacency, depth_first
from augviz.model import IntArray
from augviz.story.layout.crossings import counted_crossings
from augviz.story.layout.forces import force_layout
from augviz.story.layout.local_search import untangled
from augviz.story.layout.plane import Places, extent, lengths, levelled
from augviz.story.layout.stress import stress_layout
from augviz.story.layout.trees import free_tree_layout

CAREFUL_PARTS = 12  # all but so many of the largest components get a quick drawing
QUICK_ROUNDS = 20
TRIED_NODES = 1_200  # a component gets as many tries as fit into this
MOST_TRIES = 3
EVEN_BONUS = 1.15  # edges of one length are worth so many times the crossings


def free_layout(node_count: int, edges: IntArray) -> Places:
    """Return places about one unit an edge, with the components packed in rows."""
    if not node_count:
        return np.zeros(0, dtype=complex)
    ends = pairs_of(np.unique(pair_keys(edges.astype(np.int64))))
    return _layout(node_count, ends.tobytes()).copy()


@lru_cache(maxsize=8)  # the story, the editor and the exports all ask
def _layout(node_count: int, packed_edges: bytes) -> Places:
    edges = np.frombuffer(packed_edges, dtype=np.int64).reshape(-1, 2)
    part_count, part_of = components(node_count, edges)
    parts = zip(groups(part_of), groups(part_of[edges[:, 0]], part_count), strict=True)
    ordered = sorted(parts, key=lambda part: -len(part[0]))
    drawings = []
    for rank, (nodes, rows) in enumerate(ordered):
        own = np.searchsorted(nodes, edges[rows])
        drawing = _component(len(nodes), own, is_careful=rank < CAREFUL_PARTS)
        # A dense giant would be dwarfed by the crumbs around it.
        if part_count > 1 and len(nodes) > 50:
            drawing *= max(1, 1.5 * math.sqrt(len(nodes)) / extent(drawing))
        drawings.append(drawing)
    places = np.zeros(node_count, dtype=complex)
    for (nodes, _), drawing in zip(ordered, _packed(drawings), strict=True):
        places[nodes] = drawing
    return places


def _component(count: int, edges: IntArray, is_careful: bool) -> Places:
    if count <= 2:
        return np.arange(count, dtype=complex)
    if len(edges) < count:
        places = free_tree_layout(count, edges)
    elif np.bincount(edges.ravel()).max() == 2:
        places = np.zeros(count, dtype=complex)
        places[depth_first(count, edges)] = np.exp(
            2j * np.pi * np.arange(count) / count
        )
    elif is_careful:
        places = _least_tangled(stress_layout(adjacency(count, edges)), edges)
    else:
        places = stress_layout(adjacency(count, edges), QUICK_ROUNDS)
    return levelled(places) / lengths(places, edges).mean()


def _least_tangled(even: Places, edges: IntArray) -> Places:
    """Return the best of this drawing and some by forces, with crossings taken out."""
    crossings = partial(counted_crossings, edges=edges)
    if not (even_crossings := crossings(even)):
        return even
    tries = int(np.clip(TRIED_NODES // len(even), 1, MOST_TRIES))
    drawings = [force_layout(edges, even, seed) for seed in range(tries)]
    forced = min(drawings, key=crossings)
    if even_crossings < EVEN_BONUS * crossings(forced):
        return untangled(even, edges)
    return untangled(forced, edges)


def _packed(drawings: list[Places]) -> list[Places]:
    """Return the drawings side by side in rows, which turn at each end.

    So a link from one drawing to the next is short.
    """
    sizes = [complex(np.ptp(each.real) + 1, np.ptp(each.imag) + 1) for each in drawings]
    area = sum(size.real * size.imag for size in sizes)
    width = 1.1 * math.sqrt(area)
    if sizes[0].real > 0.7 * width:  # the few that fit beside it would stand far off
        width = sizes[0].real
    corner, bottom, leftwards, moved = 0j, 0.0, False, []
    for drawing, size in zip(drawings, sizes, strict=True):
        if corner.real and corner.real + size.real > width:
            corner, leftwards = 1j * bottom, not leftwards
        places = drawing - complex(drawing.real.min(), drawing.imag.min()) + corner
        moved.append(width - 1 - places.conj() if leftwards else places)
        corner, bottom = corner + size.real, max(bottom, corner.imag + size.imag)
    return moved
