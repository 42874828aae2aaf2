"""A drawing in which distances follow hops. It suits meshes and small networks."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from augviz.story.layout.plane import Places, sums

ALL_PAIRS_NODES = 200  # a larger component keeps its distances to a few pivots only
PIVOTS = 16


def stress_layout(graph: csr_array, most_rounds: int = 200) -> Places:
    """Pivot MDS (Brandes and Pich) for a start, then sparse stress majorisation."""
    count = graph.shape[0]
    if count <= ALL_PAIRS_NODES:
        pivots, pivot_weight, rounds = np.arange(count), 1, most_rounds
        far = dijkstra(graph, unweighted=True)
    else:
        pivots, pivot_weight, rounds = np.zeros(PIVOTS, dtype=np.int64), 8, 10
        far = np.full((PIVOTS, count), np.inf)
        for index in range(PIVOTS):
            pivots[index] = far.min(axis=0).argmax()
            far[index] = dijkstra(graph, indices=pivots[index], unweighted=True)
    squared = far**2
    centred = (
        squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    )
    axes = np.linalg.eigh(centred @ centred.T)[1][:, -2:]
    places = (centred.T @ axes) @ np.array([1j, 1])
    tails, heads = graph.nonzero()
    apart = abs(places[pivots, None] - places)
    places *= (far * apart).sum() / max((apart**2).sum(), 1e-9)
    noise = np.random.default_rng(0).normal(scale=0.2, size=(count, 2))
    places += noise @ np.array([1, 1j])
    weights = np.divide(pivot_weight, squared, out=np.zeros_like(far), where=far > 0)
    total = weights.sum(axis=0) + np.bincount(tails, minlength=count)
    reach = (weights * far).astype(np.float32)
    for _ in range(rounds):
        rough = places.astype(np.complex64)
        offsets = rough - rough[pivots, None]
        pulls = offsets * (reach / (abs(offsets) + np.float32(1e-6)))
        pulled = (places[pivots, None] * weights + pulls).sum(axis=0)
        along = places[tails] - places[heads]
        wanted = places[heads] + along / (abs(along) + 1e-9)
        places = (pulled + sums(tails, wanted, count)) / total
    return places
