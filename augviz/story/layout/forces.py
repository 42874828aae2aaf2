"""Hu's multilevel spring-electrical layout.

Edges pull with their squared length, and all nodes repel with their inverse distance.
The repulsion is summed by particle-particle particle-mesh: exactly for the nearest
nodes, and by a convolution on a grid for the rest.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import fft
from scipy.spatial import KDTree

from augviz.graph import components
from augviz.model import FloatArray, IntArray
from augviz.story.layout.plane import Places, as_points, extent, jitter, lengths, sums

COARSEST_NODES = 25
EXACT_NODES = 100
NEAREST = 8
NEAR_CELLS = 2  # within so many cells of the grid, the mesh's force fades out
MOVES = 5  # in a round, for which the mesh's force and the nearest nodes are kept
MOMENTUM = 0.8
GRAVITY = 1.5  # its pull beside that of all edges; it spreads the nodes evenly
LEVEL_WORK = 40_000  # nodes × rounds
LEAST_ROUNDS, MOST_ROUNDS = 3, 16
USUAL_DEGREE = 4  # edges between busier nodes are softer, or a dense core is a dot


class Springs:
    """A graph in motion. Its edges keep a mean length of about 1."""

    def __init__(self, edges: IntArray, weights: FloatArray, charges: FloatArray):
        self.edges, self.weights, self.charges = edges, weights, charges
        self.tails, self.heads = edges.ravel(), edges[:, ::-1].ravel()
        self.velocity = np.zeros(len(charges), dtype=complex)

    def moved(self, places: Places, longest_move: float) -> Places:
        """Return the places after one round."""
        count, weights = len(places), np.repeat(self.weights, 2)
        # At this strength the drawing neither grows nor shrinks (the virial theorem).
        charge_pairs = (self.charges.sum() ** 2 - (self.charges**2).sum()) / 2
        pull = (self.weights * lengths(places, self.edges) ** 3).sum()
        strength = (1 + GRAVITY) * pull / charge_pairs
        outward = places - np.average(places, weights=self.charges)
        gravity = GRAVITY * pull / (self.charges * abs(outward) ** 2).sum()
        far, near, radius = _field(places, self.charges)
        near_charges = self.charges[near].astype(np.float32)
        for _ in range(MOVES):
            rough = places.astype(np.complex64)
            away = rough - rough[near]
            closeness = 1 / (away.real**2 + away.imag**2 + 1e-5) - radius**-2
            closeness = near_charges * np.maximum(closeness, 0)
            force = strength * self.charges * (far + (away * closeness).sum(axis=0))
            force -= gravity * self.charges * outward
            along = places[self.heads] - places[self.tails]
            tension = weights * abs(along)
            force += sums(self.tails, along * tension, count)
            stiffness = 2 * np.bincount(self.tails, tension, count)
            stiffness += strength * self.charges * closeness.sum(axis=0)
            velocity = MOMENTUM * self.velocity + force / (stiffness + 1e-9)
            self.velocity = velocity / np.maximum(1, abs(velocity) / longest_move)
            places = places + self.velocity
        return places


def force_layout(edges: IntArray, start: Places, seed: int) -> Places:
    """Lay out a connected graph. `start` gives the rough shape."""
    degree = np.bincount(edges.ravel())
    weights = np.minimum(1, USUAL_DEGREE / degree[edges].min(axis=1))
    springs = Springs(edges, weights, np.ones(len(start)))
    return _multilevel(springs, start, np.random.default_rng(seed))


def _multilevel(springs: Springs, start: Places, random: np.random.Generator) -> Places:
    count, places = len(start), start
    if count > COARSEST_NODES:
        cluster_of = _clusters(springs, random)
        sizes = np.bincount(cluster_of)
        if len(sizes) > 2:
            middles = sums(cluster_of, start, len(sizes)) / sizes
            coarse = _multilevel(_coarse(springs, cluster_of), middles, random)
            places = _smoothed(coarse[cluster_of], springs)
    places = places / lengths(places, springs.edges).mean()
    places = places + 0.05 * jitter(random, count)
    rounds = int(np.clip(LEVEL_WORK // count, LEAST_ROUNDS, MOST_ROUNDS))
    for longest_move in np.geomspace(1, 0.1, rounds):
        places = springs.moved(places, longest_move)
        places /= lengths(places, springs.edges).mean()
    return places


def _clusters(springs: Springs, random: np.random.Generator) -> IntArray:
    """Join each node to the neighbour that holds it best, light ones first."""
    hold = springs.weights / springs.charges[springs.edges].prod(axis=1)
    hold *= random.uniform(1, 1.5, len(hold))
    order = np.lexsort((-np.repeat(hold, 2), springs.tails))
    best = order[np.unique(springs.tails[order], return_index=True)[1]]
    return components(len(springs.charges), springs.edges[best // 2])[1]


def _coarse(springs: Springs, cluster_of: IntArray) -> Springs:
    charges = np.bincount(cluster_of, springs.charges).astype(float)
    ends = np.sort(cluster_of[springs.edges], axis=1).astype(np.int64)
    is_kept = ends[:, 0] != ends[:, 1]
    keys, edge_of = np.unique(ends[is_kept] @ [len(charges), 1], return_inverse=True)
    edges = np.column_stack(np.divmod(keys, len(charges)))
    weights = np.bincount(edge_of, springs.weights[is_kept]).astype(float)
    return Springs(edges, weights, charges)


def _smoothed(places: Places, springs: Springs) -> Places:
    degree = np.bincount(springs.tails)
    for _ in range(2):
        around = sums(springs.tails, places[springs.heads], len(places)) / degree
        places = (places + around) / 2
    return places


def _field(places: Places, charges: FloatArray) -> tuple[Places, IntArray, float]:
    """Return the mesh's force, the nodes that it leaves out, and their radius."""
    count = len(places)
    if count <= EXACT_NODES:
        others = (np.arange(1, count)[:, None] + np.arange(count)) % count
        return np.zeros_like(places), others, math.inf
    side = fft.next_fast_len(int(1.5 * math.sqrt(count)))
    cell = extent(places) / (side - 1.001)
    points = as_points(places)
    cells, shares = np.divmod((points - points.min(axis=0)) / cell, 1)
    corners = (cells.astype(np.int64) @ [side, 1]) + np.c_[[0, 1, side, side + 1]]
    across, down = (np.stack([1 - share, share]) for share in shares.T)
    weights = (across[:, None] * down).reshape(4, count)
    grid = np.bincount(corners.ravel(), (weights * charges).ravel(), side**2)
    waves = fft.fft2(grid.reshape(side, side).astype(np.float32), (2 * side, 2 * side))
    field = fft.ifft2(waves * _kernel(side))[:side, :side].ravel()
    near = KDTree(points, balanced_tree=False).query(points, NEAREST + 1)[1][:, 1:]
    far = (field[corners] * weights).sum(axis=0) / cell
    return far, np.ascontiguousarray(near.T), NEAR_CELLS * cell


@lru_cache(maxsize=1)
def _kernel(side: int) -> np.ndarray:
    steps = fft.fftfreq(2 * side, 1 / (2 * side))
    away = steps[:, None] + 1j * steps
    force = away / np.maximum(abs(away), NEAR_CELLS) ** 2
    return np.asarray(fft.fft2(force).astype(np.complex64))
