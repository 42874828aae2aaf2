"""`worst_case` beside a plain hill climb that gets the same processor time."""

import random
import time
from collections.abc import Callable
from itertools import combinations
from typing import Any

import networkx as nx

import augviz
from augviz.analysis.worst_case.moves import MOST_COST
from benchmarks.measure import report
from tests.support import heuristics

NODES = 7
SEEDS = range(3)

Heuristic = Callable[[augviz.Instance], Any]


def hill_climb(heuristic: Heuristic, seed: int, seconds: float) -> float:
    """Change a cost or a node's parent, and keep that unless the ratio falls."""
    rng, end = random.Random(seed), time.process_time() + seconds
    parents = {node: rng.randrange(node) for node in range(1, NODES)}
    pairs = list(combinations(range(NODES), 2))
    costs = {pair: rng.randint(1, MOST_COST) for pair in pairs}
    best = 0.0
    while time.process_time() < end:
        new_parents, new_costs = dict(parents), dict(costs)
        if rng.random() < 0.2:
            node = rng.randrange(1, NODES)
            new_parents[node] = rng.randrange(node)
        else:
            new_costs[rng.choice(pairs)] = rng.randint(1, MOST_COST)
        if (ratio := _ratio(heuristic, new_parents, new_costs)) >= best:
            best, parents, costs = ratio, new_parents, new_costs
    return best


def _ratio(
    heuristic: Heuristic, parents: dict[int, int], costs: dict[tuple[int, int], int]
) -> float:
    tree = nx.Graph(parents.items())
    offers = [(*pair, cost) for pair, cost in costs.items() if not tree.has_edge(*pair)]
    instance = augviz.Instance.from_networkx(tree, offers, k=2)
    paid = sum(costs[min(link), max(link)] for link in heuristic(instance))
    return float(paid / (augviz.solve(instance).cost or 1))


def against_hill_climb() -> None:
    for name in ("cheapest_first", "cost_per_cut", "reverse_delete", "networkx"):
        heuristic = getattr(heuristics, name)
        ours, theirs, times = [], [], []
        for seed in SEEDS:
            start = time.process_time()
            found = augviz.worst_case(heuristic, NODES, seed, progress=False)
            times.append(time.process_time() - start)
            ours.append(float(found.ratio))
            theirs.append(hill_climb(heuristic, seed, times[-1]))
        report(
            f"The worst ratio of {name}",
            _listed(ours),
            f"above the hill climb's {_listed(theirs)}",
            all(own > other for own, other in zip(ours, theirs, strict=True)),
            f"Seconds for each side: {_listed(times)}",
        )


def _listed(figures: list[float]) -> str:
    return ", ".join(f"{figure:.2f}" for figure in figures)
