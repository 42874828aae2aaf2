"""Where all pairs are on offer: those that a best purchase can be made of."""

import numpy as np

from augviz.candidates.all_pairs import PairCosts
from augviz.graph.multigraphs import adjacency
from augviz.model import Clock, Cost, Instance, IntArray
from augviz.paper.ancestors import RangeMinimum
from augviz.paper.structure import Cactus

MOST_CLASSES = 4_000
MOST_NODES = 20_000
MOST_PAIRS = 300_000
NONE = 2**62


def undominated_pairs(
    instance: Instance, today: Cactus, money: Cost | None, clock: Clock
) -> IntArray | None:
    """Return the pairs within the money that no other beats; None if too many.

    A pair is beaten by one as cheap between the same two classes, or from further down
    the same branch, since that crosses all its cuts.
    """
    count, classes = len(instance.nodes), today.node_count
    if classes > MOST_CLASSES or count > MOST_NODES:
        return None
    costs = PairCosts(instance, clock)
    best = _cheapest_between_classes(costs, today)
    cost = best // count**2
    nodes = np.arange(classes)
    is_below = (nodes[:, None] <= nodes) & (nodes < today.subtree_end[:, None])
    further_down = RangeMinimum(nodes + 1, today.subtree_end).of(cost)
    is_beaten = (
        (further_down <= cost) & ~is_below & (today.subtree_end > nodes + 1)[:, None]
    )
    is_kept = (best < NONE) & ~is_beaten & ~is_beaten.T
    if money is not None:
        is_kept &= cost <= min(money * costs.scale // costs.factor, costs.ceiling)
    pairs = best[np.triu(is_kept, 1)] % count**2
    if len(pairs) > MOST_PAIRS:
        return None
    return np.column_stack(np.divmod(pairs, count))


def _cheapest_between_classes(costs: PairCosts, today: Cactus) -> IntArray:
    """Return cost·n² + u·n + v for the cheapest pair (u, v) of each two classes."""
    instance = costs.instance
    count = len(instance.nodes)
    closed = instance.links.ends[list(instance.banned)]
    if not instance.candidate_rule.allow_doubling:
        closed = np.concatenate([closed, instance.edges])
    order = np.argsort(today.node_of, kind="stable")
    shut = adjacency(count, closed)[:, order]
    filled, starts = np.unique(today.node_of[order], return_index=True)
    best = np.full((today.node_count, today.node_count), NONE)
    for first in range(0, count, costs.block_size):
        costs.clock.check_grace()
        block = order[first : first + costs.block_size]
        keys = (costs.between(block, order) * count + block[:, None]) * count + order
        keys[shut[block].nonzero()] = NONE
        np.minimum.at(
            best,
            np.ix_(today.node_of[block], filled),
            np.minimum.reduceat(keys, starts, axis=1),
        )
    return best
