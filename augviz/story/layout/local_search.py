"""Fewer crossings, by moving single nodes to trial places near their neighbours."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from augviz.model import FloatArray, IntArray
from augviz.story.layout.crossings import boxes, cross, near_pairs, search_work
from augviz.story.layout.plane import Places, as_points, jitter, lengths, sums

WORK = 700_000  # pairs of edges, in all rounds together
MOST_ROUNDS = 20
TRIALS = 6
BUSIEST = 8  # a node with more edges stays
NODE_GAP = 0.4  # the room that a node keeps, as a share of its edges' length
EDGE_GAP = 0.12


def untangled(places: Places, edges: IntArray) -> Places:
    places, random = places.copy(), np.random.default_rng(0)
    count, tails, heads = len(places), edges.ravel(), edges[:, ::-1].ravel()
    degree = np.bincount(tails)
    usual = np.bincount(tails, np.repeat(lengths(places, edges), 2)) / degree
    work = search_work(places, edges) + 8 * len(edges)
    for _ in range(min(MOST_ROUNDS, WORK // work)):
        tangled = _tangled(places, edges, usual)
        if not len(tangled):
            break
        # No two neighbours move at once.
        rank = np.zeros(count)
        rank[tangled] = random.random(len(tangled)) * (degree[tangled] <= BUSIEST)
        rank[tails[rank[tails] < rank[heads]]] = 0
        movers = np.flatnonzero(rank)
        middles = (sums(tails, places[heads], count) / degree)[movers, None]
        steps = jitter(random, len(movers) * TRIALS).reshape(-1, TRIALS)
        trials = middles + 0.55 * usual[movers, None] * steps
        trials = np.column_stack([places[movers], trials])
        badness = _badness(places, edges, movers, trials, usual[movers, None])
        places[movers] = trials[np.arange(len(movers)), badness.argmin(axis=1)]
    return places


def _tangled(places: Places, edges: IntArray, usual: FloatArray) -> IntArray:
    """Return the ends of edges that cross, and the nodes that lie on an edge."""
    ends = near_pairs(places, edges).T
    spots = places[ends]
    found = [ends[:, cross(*spots)].ravel()]
    for own, start in ((0, 2), (1, 2), (2, 0), (3, 0)):
        gap = EDGE_GAP * usual[ends[own]]
        lies_on = _is_beside(spots[own], spots[start], spots[start + 1], gap)
        found.append(ends[own, lies_on])
    return np.unique(np.concatenate(found))


def _badness(
    places: Places, edges: IntArray, movers: IntArray, trials: Places, usual: FloatArray
) -> FloatArray:
    """Return each trial's crossings, and more where it would crowd a node or edge."""
    arms = np.concatenate([edges, edges[:, ::-1]])
    arms = arms[np.isin(arms[:, 0], movers)]
    row, fixed = np.searchsorted(movers, arms[:, 0]), places[arms[:, 1], None]
    swept = boxes(np.column_stack([trials[row], fixed]))
    arm, edge = shapely.STRtree(boxes(places[edges])).query(swept)
    is_foreign = (edges[edge] != arms[arm, :1]).all(axis=1)
    arm, edge = arm[is_foreign], edge[is_foreign]
    mover, pivot = row[arm], fixed[arm]
    tried, start, stop = trials[mover], places[edges[edge, :1]], places[edges[edge, 1:]]
    faults = cross(tried, pivot, start, stop).astype(float)
    gap = EDGE_GAP * usual[mover]
    faults += _is_beside(tried, start, stop, gap)
    faults += _is_beside(start, pivot, tried, gap) | _is_beside(stop, pivot, tried, gap)
    badness = np.zeros(trials.shape)
    for column in range(trials.shape[1]):
        badness[:, column] = np.bincount(mover, faults[:, column], len(movers))
    gaps, nearest = KDTree(as_points(places)).query(as_points(trials), 2)
    room = np.where(nearest[..., 0] == movers[:, None], gaps[..., 1], gaps[..., 0])
    badness += 6 * np.maximum(0, 1 - room / (NODE_GAP * usual))
    badness[:, 1:] += 0.5  # a move must be worth it
    return badness


def _is_beside(
    point: Places, start: Places, stop: Places, gap: FloatArray
) -> np.ndarray:
    along = stop - start
    seen = (point - start) * along.conj()
    squared = along.real**2 + along.imag**2
    is_level = (seen.real > 1e-6 * squared) & (seen.real < (1 - 1e-6) * squared)
    return np.asarray(is_level & (seen.imag**2 < gap**2 * squared))
