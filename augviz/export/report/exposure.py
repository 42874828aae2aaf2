"""Which sites fall short of the target with some of the links.

The *main part* is the largest set of sites that have the target among themselves. Where
no two have, there is none.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from augviz.graph import inseparable_classes
from augviz.graph.deficient import deficient_pairs
from augviz.graph.flow import capacities
from augviz.model import Clock, Instance, IntArray, OutOfTime
from augviz.pipeline import Question


@dataclass(frozen=True)
class Exposure:
    sites: Sequence[int]  # outside the main part; with terminals, only those
    edges: Sequence[int] = ()  # that lie in a cut below the target
    # Whose loss, alone or with others, splits the network.
    cut_nodes: Sequence[int] = ()
    is_complete: bool = True  # otherwise these are examples


def weak_spots(
    question: Question, rows: Sequence[int], clock: Clock
) -> Exposure | None:
    """Return what falls short of the full target with these links, if known in time."""
    if question.instance.k is None:
        return None
    try:
        return _exposure(replace(question, pairs=question.full_pairs), rows, clock)
    except OutOfTime:
        clock.omitted.append("the weak spots left" if rows else "today's weak spots")
        return None


def protected_by(
    question: Question, chosen: Sequence[int], row: int, clock: Clock
) -> Exposure:
    """Return the sites that lose paths without this link. Raises `OutOfTime`."""
    others = [other for other in chosen if other != row]
    if question.by_node or not question.is_partial:
        return _exposure(question, others, clock)
    instance = question.instance
    count, sites = len(instance.nodes), _sites(instance)
    whole, lessened = _edges_with(instance, chosen), _edges_with(instance, others)
    found: set[int] = set()
    most = min(question.target, int(np.bincount(whole.ravel()).max()))
    for paths in range(1, most + 1):
        clock.check()
        before = inseparable_classes(count, whole, paths, clock)
        after = inseparable_classes(count, lessened, paths, clock)
        pieces = np.unique(np.column_stack([before[sites], after[sites]]), axis=0)[:, 0]
        for split in np.flatnonzero(np.bincount(pieces) > 1).tolist():
            found.update(_outside_main_part(sites[before[sites] == split], after))
    return Exposure(sorted(found))


def _exposure(question: Question, rows: Sequence[int], clock: Clock) -> Exposure:
    instance = question.instance
    count, edges = len(instance.nodes), _edges_with(instance, rows)
    if count < 2:
        return Exposure(())
    target = min(question.target, count - 1) if question.by_node else question.target
    if question.by_node and question.pairs:
        short = deficient_pairs(capacities(count, edges), question.pairs, True, clock)
        weaker_ends = set()
        for pair, cut in short:
            is_smaller = 2 * len(cut.side) + len(cut.removed) <= count
            weaker_ends.add(pair.one if is_smaller else pair.other)
        return Exposure(sorted(weaker_ends), is_complete=False)
    if question.by_node and target > 2:
        cuts, is_complete = question.open_cuts(rows, clock)
        sites = sorted({node for cut in cuts for node in cut.side})
        # With any other node, these make a separator too.
        fewest = min((len(cut.removed) for cut in cuts), default=0)
        separators = [cut.removed for cut in cuts if len(cut.removed) == fewest]
        cut_nodes = {node for separator in separators for node in separator}
        return Exposure(sites, (), sorted(cut_nodes), is_complete)
    if question.by_node and target == 2:
        return _outside_largest_block(count, edges)
    class_of = inseparable_classes(count, edges, target, clock)
    sites = _outside_main_part(_sites(instance), class_of)
    if instance.terminal_numbers is not None:  # a small cut may part no terminals
        return Exposure(sites)
    ends = class_of[instance.edges]
    return Exposure(sites, np.flatnonzero(ends[:, 0] != ends[:, 1]).tolist())


def _outside_main_part(sites: IntArray, class_of: IntArray) -> list[int]:
    if len(sites) < 2:
        return []
    sizes = np.bincount(class_of[sites])
    outside = sites if sizes.max() == 1 else sites[class_of[sites] != sizes.argmax()]
    return list(outside.tolist())


def _outside_largest_block(count: int, edges: IntArray) -> Exposure:
    import networkx as nx  # slow to import, so not at the top

    blocks = list(nx.biconnected_components(nx.Graph(edges.tolist())))
    cycles = [block for block in blocks if len(block) > 2]
    main: set[int] = max(cycles, key=len, default=set())
    members = [node for block in blocks for node in block]
    cut_nodes = np.flatnonzero(np.bincount(members, minlength=count) > 1).tolist()
    return Exposure(sorted(set(range(count)) - main), (), cut_nodes)


def _sites(instance: Instance) -> IntArray:
    if instance.terminal_numbers is None:
        return np.arange(len(instance.nodes))
    return instance.terminal_numbers


def _edges_with(instance: Instance, rows: Sequence[int]) -> IntArray:
    return np.concatenate([instance.edges, instance.links.ends[list(rows)]])
