"""Classes of nodes that a target cannot tell apart (Marx and Végh, Proposition 2.1)."""

import numpy as np

from augviz.graph.flow import Capacities, between, capacities, short_side, shuffled
from augviz.graph.multigraphs import components, groups, numbered_by_first
from augviz.graph.small_cuts import small_cuts
from augviz.model import NO_LIMIT, Clock, IntArray


def inseparable_classes(
    node_count: int, edges: IntArray, target: int, clock: Clock = NO_LIMIT
) -> IntArray:
    """Return each node's class: two share one if `target` disjoint paths join them.

    Near-linear up to a target of 3; above that, at most one small flow a node.
    """
    if target <= 1 or not len(edges):
        return components(node_count, edges)[1]
    cuts = small_cuts(node_count, edges)
    if target == 2:
        return cuts.two_classes()
    class_of = cuts.three_classes()
    if target == 3:
        return class_of
    arcs = capacities(node_count, edges)
    enough = np.bincount(edges.ravel(), minlength=node_count) >= target
    leader = np.arange(node_count)
    order = np.array(shuffled(node_count))
    undecided = [
        order[at][enough[order[at]]].tolist() for at in groups(class_of[order])
    ]
    while undecided:
        members = undecided.pop()
        if len(members) < 2:
            continue
        first = members.pop()
        # A flow may end at any of these, which keeps it short.
        merged = bytearray(node_count)
        merged[first] = 1
        unsettled = set(members)
        for node in members:
            if node not in unsettled:
                continue
            if side := short_side(arcs, node, merged, target, clock):
                undecided.append([member for member in side if member in unsettled])
                unsettled.difference_update(side)
            else:
                leader[node], merged[node] = first, 1
                unsettled.remove(node)
    return numbered_by_first(leader)


def flow_tree(
    arcs: Capacities, nodes: list[int], limit: int, clock: Clock
) -> list[tuple[int, int, int]]:
    """Return Gusfield's tree on some nodes, as (node, node, paths up to the limit).

    Any two of the nodes have as many paths as the weakest tree edge between them. One
    flow a node.
    """
    neighbour = dict.fromkeys(nodes[1:], nodes[0])
    tree = []
    for node in nodes[1:]:
        other = neighbour.pop(node)
        paths, side = between(arcs, node, other, limit, clock)
        tree.append((other, node, round(paths)))
        for member in side:
            if neighbour.get(member) == other:
                neighbour[member] = node
    return tree
