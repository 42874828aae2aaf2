"""Classes of nodes that a target cannot tell apart (Marx and Végh, Proposition 2.1)."""

import numpy as np

from augviz.cuts.flow import between, capacities
from augviz.cuts.graphs import components, groups, numbered_by_first
from augviz.cuts.small_cuts import small_cuts
from augviz.model import IntArray


def inseparable_classes(node_count: int, edges: IntArray, target: int) -> IntArray:
    """Return each node's class: two nodes share one when `target` edge-disjoint paths join them.

    Near-linear up to a target of 3; above that, at most one small flow a node.
    """
    if target <= 1:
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
    undecided = [members[enough[members]].tolist() for members in groups(class_of)]
    while undecided:
        members = undecided.pop()
        while len(members) > 1:
            _, side = between(arcs, members[-1], members[0], target)
            if side:
                apart = set(side)
                undecided.append([node for node in members if node in apart])
                members = [node for node in members if node not in apart]
            else:
                leader[members.pop()] = members[0]
    return numbered_by_first(leader)
