import itertools
import math

import numpy as np

from augviz.cuts import cut_structure
from augviz.kernel import Causes, complete
from augviz.model import Clock, LinkTable
from tests.support import graphs


def covered(structure, one, other):
    return {cut for cut in structure.cuts() if (one in structure.side(cut)) != (other in structure.side(cut))}


def figure_one(structure, rows, budget):
    """The paper's Figure 1, word for word."""
    pairs = list(itertools.permutations(range(structure.node_count), 2))
    cuts = {pair: covered(structure, *pair) for pair in pairs}
    cost = {(t, pair): math.inf for t in range(1, budget + 1) for pair in pairs}
    for u, v, price, weight in rows:
        if weight <= budget:
            cost[weight, (u, v)] = cost[weight, (v, u)] = min(cost[weight, (u, v)], price)
    for t in range(1, budget + 1):
        for u, v, z in itertools.permutations(range(structure.node_count), 3):
            for first in range(1, t):
                for second in range(1, t - first + 1):
                    cost[t, (u, z)] = min(cost[t, (u, z)], cost[first, (u, v)] + cost[second, (v, z)])
        for f in pairs:
            cost[t, f] = min(cost[w, e] for e in pairs if cuts[f] <= cuts[e] for w in range(1, t + 1))
    return cost


def random_case(rng):
    count = rng.randint(2, 8)
    edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
    structure = cut_structure(count, graphs.edge_array(edges))
    unit = rng.choice([1, 1, 10**30])
    rows = [
        (*rng.sample(range(count), 2), rng.randint(0, 9) * unit, rng.choice([1, 1, 2, 3]))
        for _ in range(rng.randint(0, 12))
    ]
    budget = rng.randint(1, 4)
    return structure, rows, budget, complete(structure, LinkTable.from_rows(rows), np.arange(count), budget, Clock())


def test_layers_give_the_costs_of_figure_one(monkeypatch):
    monkeypatch.setattr("augviz.kernel.completion.BUNDLE", 3)
    for rng in graphs.seeded(250):
        structure, rows, budget, completion = random_case(rng)
        for (t, pair), cost in figure_one(structure, rows, budget).items():
            assert completion.table(t)[pair] == min(cost, completion.relaxation.infinity)


def test_a_derivation_emulates_its_link():
    for rng in graphs.seeded(250):
        structure, rows, _, completion = random_case(rng)
        for source, round_, nodes, costs in completion.falls():
            for node, cost in zip(nodes.tolist(), costs.tolist(), strict=True):
                used = [rows[update.link] for update in Causes(completion, source).derivation(node, round_)]
                assert sum(row[2] for row in used) == cost
                assert sum(row[3] for row in used) <= round_
                assert covered(structure, source, node) <= set().union(*(covered(structure, *row[:2]) for row in used))
