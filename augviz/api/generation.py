"""Made-up networks, for experiments and for the Draw tab."""

import random

from augviz.api.instance import Instance, public
from augviz.formats import from_document
from augviz.graph.generators import GENERATORS
from augviz.model.instance import one_of
from augviz.model.numbers import read_count
from augviz.story.layout.coordinates import laid_out, standing_at

MOST_NODES = 100_000
TITLES = {
    "tree": "Random tree",
    "cactus": "Cactus",
    "ring": "Ring",
    "grid": "Grid",
    "geometric": "Geometric",
    "clusters": "Given connectivity",
}


def generate(kind: str, nodes: int, seed: int = 1, connectivity: int = 3) -> Instance:
    """Return the network that Draw's *Generate* makes from the same values.

    `kind` is "tree", "cactus", "ring", "grid", "geometric" or "clusters". Only the last
    takes a `connectivity`, which is then its edge connectivity. The nodes are 1 to
    `nodes`, and have coordinates, by which the candidates are priced.

    >>> generate("tree", 5, seed=2).to_networkx().number_of_edges()
    4
    """
    generator = GENERATORS[one_of(kind, tuple(GENERATORS), "kind of network")]
    count = read_count(nodes, "number of nodes", 3, MOST_NODES)
    chance = random.Random(read_count(seed, "seed", 0))
    paths = read_count(connectivity, "connectivity", 1)
    edges, places = generator(count, chance, paths)
    document = {
        "graph": {"augviz": 1, "name": f"{TITLES[kind]} of {count}"},
        "nodes": [{"id": node + 1} for node in range(count)],
        "edges": [{"source": u + 1, "target": v + 1} for u, v in edges],
    }
    instance = from_document(document)
    if places is None:
        return public(laid_out(instance))
    return public(standing_at(instance, places))
