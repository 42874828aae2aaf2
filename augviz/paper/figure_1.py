"""The metric completion as Marx and Végh's Figure 1 has it: two rules, p rounds.

The *t-link* between two nodes is their link of weight t, at an infinite cost if none
is on offer. `completion.py` and `shadows.py` give the same costs far sooner. They are
what runs, and are tested against this.
"""

import math
from collections.abc import Iterable
from itertools import permutations, product

from augviz.paper.structure import Cut, CutStructure

Costs = dict[tuple[int, int, int], float]  # of the t-link between u and v, by (t, u, v)


def metric_completion(
    structure: CutStructure, links: Iterable[tuple[int, int, int, int]], p: int
) -> Costs:
    """Return the completed costs, for links given as (u, v, cost, weight)."""
    nodes = range(structure.node_count)
    pairs = list(permutations(nodes, 2))
    cuts = {pair: covered_cuts(structure, *pair) for pair in pairs}
    c: Costs = {(t, u, v): math.inf for t in range(1, p + 1) for u, v in pairs}
    for u, v, cost, t in links:
        if t <= p and u != v:
            c[t, u, v] = c[t, v, u] = min(c[t, u, v], cost)

    for t in range(1, p + 1):
        # The triangle rule: u–v and v–z together cover every cut that u–z covers.
        for u, v, z in permutations(nodes, 3):
            for first, second in product(range(1, t), repeat=2):
                if first + second <= t:
                    c[t, u, z] = min(c[t, u, z], c[first, u, v] + c[second, v, z])

        # The shadow rule: f is a shadow of e if e covers all its cuts, and is no
        # heavier. Then e can stand in for f.
        for f, e in product(pairs, repeat=2):
            if cuts[f] <= cuts[e]:
                for weight in range(1, t + 1):
                    c[t, *f] = min(c[t, *f], c[weight, *e])
    return c


def covered_cuts(structure: CutStructure, u: int, v: int) -> set[Cut]:
    """Return the minimum cuts that part two nodes: the paper's D(e).

    An empty node counts as any other, so a cut that it shows twice is two cuts.
    """
    every = [*structure.cuts(), *structure.repeated_cuts]
    sides = {cut: structure.side(cut) for cut in every}
    return {cut for cut, side in sides.items() if (u in side) != (v in side)}
