"""The fewest links, when any pair of nodes may be joined."""

import numpy as np

from augviz.graph import (
    components,
    contracted,
    groups,
    inseparable_classes,
    simple_edges,
)
from augviz.model import Clock, IntArray
from augviz.paper.cactus import cut_structure
from augviz.paper.fewest_links import fewest_block_pairs
from augviz.paper.structure import BlockTree, Cactus

TRIED_MEMBERS = 12


def fewest_block_links(tree: BlockTree) -> IntArray:
    """Return the fewest pairs of graph nodes that leave no cut node.

    They join leaves, so none is beside an edge.
    """
    inner = np.setdiff1d(np.arange(len(tree.node_of)), tree.hubs)
    member = np.zeros(tree.node_count, dtype=np.int64)
    member[tree.node_of[inner]] = inner
    return member[np.array(fewest_block_pairs(tree))]


def fewest_links(
    structure: Cactus, edges: IntArray, allow_doubling: bool
) -> IntArray | None:
    """Return nodes for the staggered leaves, or None if an edge is in the way."""
    members = groups(structure.node_of, structure.node_count)
    crossing = edges[structure.node_of[edges[:, 0]] != structure.node_of[edges[:, 1]]]
    taken = set() if allow_doubling else set(map(frozenset, crossing.tolist()))
    pairs = []
    for leaf, partner in structure.staggered_leaves():
        ones = members[leaf][:TRIED_MEMBERS].tolist()
        others = members[partner][:TRIED_MEMBERS].tolist()
        free = ((u, v) for u in ones for v in others if frozenset((u, v)) not in taken)
        pair = next(free, None)
        if pair is None:
            return None
        taken.add(frozenset(pair))
        pairs.append(pair)
    return np.array(pairs, dtype=np.int64)


def sufficient_pairs(
    node_count: int,
    edges: IntArray,
    target: int,
    by_node: bool,
    allow_doubling: bool,
    clock: Clock,
) -> IntArray:
    """Return a few pairs that reach the target.

    They are the fewest for a target of up to 2, and by one.
    """
    pairs = _chain_of_components(node_count, edges)
    while not by_node and target > 1:
        clock.check_grace()
        joined = np.concatenate([edges, pairs])
        structure = cut_structure(node_count, joined, clock)
        if structure is None or structure.connectivity >= target:
            return pairs
        if (more := fewest_links(structure, joined, allow_doubling)) is None:
            break
        pairs = np.concatenate([pairs, more])
        if structure.connectivity + 1 == target:
            return pairs
    if target == 1:
        return pairs
    # Harary's graph, in which each node is joined to the next few round a circle,
    # survives target - 1 failures.
    nodes = np.arange(node_count)
    steps = range(1, min((target + 1) // 2, node_count // 2) + 1)
    pairs = np.concatenate(
        [
            pairs,
            *(np.column_stack([nodes, (nodes + step) % node_count]) for step in steps),
        ]
    )
    return simple_edges(pairs)


def _chain_of_components(node_count: int, edges: IntArray) -> IntArray:
    """Join the components from leaf to leaf, wasting no end (Eswaran and Tarjan)."""
    count, component_of = components(node_count, edges)
    if count == 1:
        return np.zeros((0, 2), dtype=np.int64)
    class_of = inseparable_classes(node_count, edges, 2)
    at_leaf = np.flatnonzero(
        np.bincount(contracted(edges, class_of).ravel(), minlength=node_count)[class_of]
        <= 1
    )
    at_leaf = at_leaf[np.argsort(class_of[at_leaf], kind="stable")]
    ends = np.array(
        [at_leaf[members[[0, -1]]] for members in groups(component_of[at_leaf])]
    )
    return np.column_stack([ends[:-1, 1], ends[1:, 0]])
