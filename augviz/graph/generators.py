"""Random and regular graphs on the nodes 0 to n − 1."""

import math
import random
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, KDTree

from augviz.graph.multigraphs import pair_keys, pairs_of
from augviz.model import InputError, IntArray

Edges = list[tuple[int, int]]
# With each node's place as x + iy, if the graph has a natural drawing.
Drawing = tuple[Edges, NDArray[np.complex128] | None]


def _tree(size: int, rng: random.Random, _: int) -> Drawing:
    edges = []
    for node in range(1, size):
        parent = node - 1 if rng.random() < 0.6 else rng.randrange(node)
        edges.append((parent, node))
    return edges, None


def _cactus(size: int, rng: random.Random, _: int) -> Drawing:
    edges, made = Edges(), 1
    while made < size:
        hinge = rng.randrange(made)
        end = min(size, made + rng.choice([1, 2, 3, 3, 4]))
        ring = [hinge, *range(made, end)]
        edges += pairwise([*ring, ring[0]])
        made = ring[-1] + 1
    return edges, None


def _ring(size: int, _rng: random.Random, _: int) -> Drawing:
    circle = np.exp(2j * np.pi * np.arange(size) / size)
    return list(pairwise([*range(size), 0])), circle * complex(size / 3)


def _grid(size: int, _rng: random.Random, _: int) -> Drawing:
    width = math.ceil(math.sqrt(1.4 * size))
    edges = [(node - 1, node) for node in range(size) if node % width]
    edges += [(node - width, node) for node in range(width, size)]
    return edges, 2 * (np.arange(size) % width + 1j * (np.arange(size) // width))


def _geometric(size: int, rng: random.Random, _: int) -> Drawing:
    """Nodes are joined when they are near, and by a minimum spanning tree."""
    width = math.ceil(math.sqrt(2.6 * size))
    cells = np.array(rng.sample(range(math.ceil(1.8 * size)), size))
    jitter = [[rng.uniform(-0.3, 0.3) for _ in "xy"] for _ in cells]
    points = np.column_stack([cells % width, cells // width]) + jitter
    # The tree lies in the triangulation, so not all pairs need to be measured.
    sides = Delaunay(points).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    one, other = _distinct(sides).T
    lengths = np.linalg.norm(points[one] - points[other], axis=1)
    tree = minimum_spanning_tree(coo_array((lengths, (one, other)), (size, size)))
    near = KDTree(points).query_pairs(1.15, output_type="ndarray")
    pairs = _distinct(np.vstack([near, np.column_stack(tree.nonzero())]))
    edges = [(u, v) for u, v in pairs.tolist()]
    return edges, 2 * points @ np.array([1, 1j])


def _distinct(pairs: IntArray) -> IntArray:
    return pairs_of(np.unique(pair_keys(pairs.astype(np.int64))))


def _clusters(size: int, rng: random.Random, connectivity: int) -> Drawing:
    """A tree of clusters that are one better connected than the joins between them."""
    import networkx as nx  # slow to import, so not at the top

    count = max(1, size // (connectivity + 2))
    if count == 1:
        if size <= connectivity:
            raise InputError(
                f"A connectivity of {connectivity} needs at least {connectivity + 1}"
                " nodes."
            )
        return list(nx.hkn_harary_graph(connectivity, size).edges), None
    clusters = [part.tolist() for part in np.array_split(np.arange(size), count)]
    edges = []
    for part in clusters:
        harary = nx.hkn_harary_graph(connectivity + 1, len(part))
        edges += [(part[u], part[v]) for u, v in harary.edges]
    for one, other in _tree(count, rng, 0)[0]:
        starts = rng.sample(clusters[one], connectivity)
        ends = rng.sample(clusters[other], connectivity)
        edges += zip(starts, ends, strict=True)
    return edges, None


# Each takes the number of nodes, the source of chance, and a connectivity.
GENERATORS: dict[str, Callable[[int, random.Random, int], Drawing]] = {
    "tree": _tree,
    "cactus": _cactus,
    "ring": _ring,
    "grid": _grid,
    "geometric": _geometric,
    "clusters": _clusters,
}
