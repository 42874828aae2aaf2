"""Checks an answer on the input graph itself.

It shares no code with what found the answer.
"""

import random
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from augviz.model import Instance, IntArray

Arcs = list[dict[int, int]]  # for each tail, the room to each head that has any
# A smaller graph is searched sooner than its chains are contracted.
CONTRACTED_NODES = 1_000
# Nodes with more edges go first, so that later paths end at them and need not look
# through them.
BUSY_DEGREE = 32


def fault(
    instance: Instance,
    chosen: Sequence[int],
    target: int,
    pairs: Sequence[tuple[int, int, int]] | None = None,
) -> str | None:
    """Return why these rows of the candidates are no answer, or None if they are.

    With `pairs`, each (node, node, number of disjoint paths) is asked for in place of
    the target.
    """
    links = instance.links
    added = links.ends.take(np.array(chosen, dtype=np.int64), axis=0)
    if not links.fits(chosen, instance.p):
        return "it is over the budget"
    if instance.parallel != "copies" and len(set(chosen)) < len(chosen):
        return "it takes a candidate twice"
    if instance.parallel == "none":
        linked = {frozenset(ends) for ends in added.tolist()}
        if len(linked) < len(added):
            return "it has parallel links"
    if set(chosen) & set(instance.banned) or set(instance.pinned) - set(chosen):
        return "it ignores a pinned or banned link"
    count, by_node = len(instance.nodes), instance.connectivity == "node"
    edges = np.concatenate([instance.edges, added])
    if pairs is not None:
        holds = _pairs_hold(_arcs(count, edges, by_node), pairs, by_node)
    else:
        holds = reaches(count, edges, target, by_node)
    if not holds:
        return "it leaves a cut that is too small"
    limit = instance.max_cost
    if limit is not None and links.unscaled(links.total(chosen)) > limit:
        return "it costs more than the limit"
    return None


def reaches(
    count: int,
    edges: IntArray,
    target: int,
    by_node: bool,
    terminals: Sequence[int] | None = None,
) -> bool:
    """Return whether `target` disjoint paths join every two nodes, or terminals."""
    if terminals is not None:
        return _pairs_hold(
            _arcs(count, edges, by_node),
            [(terminals[0], node, target) for node in terminals[1:]],
            by_node,
        )
    if count < 2:
        return True
    if target <= 2:
        if count > CONTRACTED_NODES:
            count, edges = _with_short_chains(count, edges)
        return _holds_by_depth_first_search(count, edges, target, by_node)
    if by_node:
        target = min(target, count - 1)
    return _holds_by_flows(count, edges, target, by_node)


def _pairs_hold(
    arcs: Arcs, pairs: Sequence[tuple[int, int, int]], by_node: bool
) -> bool:
    """Paths may end at any node that is known to have as many to the other end."""
    known: dict[tuple[int, int], set[int]] = {}
    for one, other, paths in pairs:
        sinks = known.setdefault((one, paths), {one})
        if by_node:
            holds = _pair_holds(arcs, one, other, paths, by_node)
        else:
            holds = _has_paths(arcs, other, sinks, paths)
        if not holds:
            return False
        sinks.add(other)
    return True


def _with_short_chains(count: int, edges: IntArray) -> tuple[int, IntArray]:
    """Contract each edge between two nodes of degree 2.

    A bridge or a cut node is left just if there was one.
    """
    from scipy.sparse import csr_array  # slow to import, so not at the top
    from scipy.sparse.csgraph import connected_components

    is_inner = np.bincount(edges.ravel(), minlength=count) == 2
    in_chain = is_inner[edges[:, 0]] & is_inner[edges[:, 1]]
    one, other = edges[:, 0][in_chain], edges[:, 1][in_chain]
    count, merged = connected_components(
        csr_array((np.ones(len(one)), (one, other)), (count, count)), directed=False
    )
    return count, merged[edges[~in_chain]]


def _holds_by_depth_first_search(
    count: int, edges: IntArray, target: int, by_node: bool
) -> bool:
    """Tarjan's low points: it is connected and, for 2, has no bridge or cut node."""
    ends = edges.ravel().tolist()  # arc a leaves ends[a], and arc a ^ 1 is its reverse
    # Each node's arcs are a linked list.
    untried, following = [-1] * count, []
    for arc, tail in enumerate(ends):
        following.append(untried[tail])
        untried[tail] = arc
    way_back = [-1] * count
    depth = [1] + [0] * (count - 1)
    low = depth.copy()
    node = root_children = 0
    while node or untried[node] >= 0:
        if (arc := untried[node]) >= 0:
            untried[node] = following[arc]
            other = ends[arc ^ 1]
            if not depth[other]:
                way_back[other] = arc ^ 1
                depth[other] = low[other] = depth[node] + 1
                node = other
            elif depth[other] < low[node] and arc != way_back[node]:
                low[node] = depth[other]
            continue
        above = ends[way_back[node] ^ 1]
        root_children += above == 0
        is_cut_node = low[node] >= depth[above] if above else root_children > 1
        splits = is_cut_node if by_node else low[node] > depth[above]
        if target == 2 and splits:
            return False
        if low[node] < low[above]:
            low[above] = low[node]
        node = above
    return all(depth)


def _holds_by_flows(count: int, edges: IntArray, target: int, by_node: bool) -> bool:
    """Each node has `target` disjoint paths to the nodes before it.

    A random order keeps those paths short.
    """
    arcs = _arcs(count, edges, by_node)
    order = list(range(count)) if by_node else _bypass_chains(arcs, target)
    random.Random(1).shuffle(order)
    is_quiet = (np.bincount(edges.ravel(), minlength=count) <= BUSY_DEGREE).tolist()
    order.sort(key=is_quiet.__getitem__)
    firsts = target if by_node else 1
    pairs = combinations(order[:firsts], 2)
    if not all(_pair_holds(arcs, *pair, target, by_node) for pair in pairs):
        return False
    exits = [node + count for node in order] if by_node else order
    earlier = set(exits[:firsts])
    for node in exits[firsts:]:
        if not _has_paths(arcs, node, earlier, target):
            return False
        earlier.add(node)
    return True


def _bypass_chains(arcs: Arcs, target: int) -> list[int]:
    """Take out each node that has two neighbours and enough edges, and return the rest.

    Its neighbours are joined by as many edges as could pass through it, which keeps
    every other cut's size.
    """
    kept = []
    for node, room in enumerate(arcs):
        if len(room) != 2 or sum(room.values()) < target:
            kept.append(node)
            continue
        one, other = room
        for tail, head in ((one, other), (other, one)):
            del arcs[tail][node]
            arcs[tail][head] = arcs[tail].get(head, 0) + min(room.values())
    return kept


def _arcs(count: int, edges: IntArray, by_node: bool) -> Arcs:
    """For node connectivity, paths enter node v at v and leave it at v + count."""
    to_exit = count if by_node else 0
    arcs: Arcs = [{} for _ in range(count + to_exit)]
    tails, heads = (edges + to_exit).ravel(), edges[:, ::-1].ravel()
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        arcs[tail][head] = 1 if by_node else arcs[tail].get(head, 0) + 1
    for node in range(to_exit):
        arcs[node][node + count] = 1
    return arcs


def _pair_holds(arcs: Arcs, one: int, other: int, paths: int, by_node: bool) -> bool:
    start = one + len(arcs) // 2 if by_node else one
    return _has_paths(arcs, start, {other}, paths)


def _has_paths(arcs: Arcs, source: int, sinks: set[int], paths: int) -> bool:
    used: list[tuple[int, int]] = []
    while paths and (path := _path(arcs, source, sinks)):
        for tail, head in path:
            _send(arcs, tail, head)
        used += path
        paths -= 1
    for tail, head in reversed(used):
        _send(arcs, head, tail)
    return not paths


def _send(arcs: Arcs, tail: int, head: int) -> None:
    arcs[head][tail] = arcs[head].get(tail, 0) + 1
    if room := arcs[tail].pop(head) - 1:
        arcs[tail][head] = room


def _path(arcs: Arcs, source: int, sinks: set[int]) -> list[tuple[int, int]]:
    before = {source: source}
    queue = [source]
    for tail in queue:
        for head in arcs[tail]:
            if head not in before:
                before[head] = tail
                if head in sinks:
                    path = []
                    while head != source:
                        path.append((before[head], head))
                        head = before[head]
                    return path
                queue.append(head)
    return []
