"""Zeller and Hildebrandt's delta debugging, with steps that suit graphs."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, permutations

import numpy as np

from augviz.api.time_limits import clock_for
from augviz.candidates import fully_listed, with_candidates
from augviz.graph import components
from augviz.model import Clock, InputError, Instance, LinkTable, NodeId
from augviz.model.costs import Cost

# Among this few nodes, also those that no edge joins are contracted.
ANY_MERGE_NODES = 15

# Yields simpler instances, the boldest first.
Change = Callable[[Instance], Iterator[Instance]]


def shrink(
    instance: Instance,
    still_fails: Callable[[Instance], object],
    time_limit: float | None = None,
) -> Instance:
    """Return an instance for which `still_fails` holds, and no step makes it smaller.

    The steps drop or contract nodes, drop edges, candidates, terminals, pins, bans and
    limits, and simplify costs and weights. Nodes keep their ids. If `still_fails`
    raises an exception on a smaller instance, that counts as false: it is another
    failure. At the time limit, in seconds, the result is the smallest so far.

    >>> import augviz
    >>> tour = augviz.load("sample:tour")
    >>> small = shrink(tour, lambda instance: augviz.solve(instance).cost > 2)
    >>> len(small.nodes), augviz.solve(small).cost
    (2, 3)
    """
    clock = clock_for(instance, time_limit)
    listed = fully_listed(with_candidates(instance))
    links = replace(listed.links, among="listed")
    listed = replace(listed, candidates=links, description="", notes=())
    if not still_fails(listed):
        raise InputError(
            "still_fails is false for the instance as it is, so there is no failure to"
            " keep."
        )
    search = _Search(listed, still_fails, clock)
    before = None
    while search.best is not before and not clock.expired():
        before = search.best
        search.drop(lambda best: len(best.edges), _with_edges_contracted)
        search.drop(lambda best: len(best.links), _without_candidates)
        # These come last, since they can make a tree into something quite different.
        if search.best is before:
            search.drop(lambda best: len(best.nodes), _without_nodes)
            search.drop(lambda best: len(best.edges), _without_edges)
        search.drop(lambda best: len(best.terminals or ()), _without_terminals)
        for change in (_fewer_limits, _merges, _plainer_tables):
            search.repeat(change)
        for row in range(len(search.best.links)):
            search.repeat(partial(_plainer_link, row=row))
    return search.best


@dataclass
class _Search:
    best: Instance
    still_fails: Callable[[Instance], object]
    clock: Clock

    def drop(
        self,
        count: Callable[[Instance], int],
        without: Callable[[Instance, range], Instance],
    ) -> None:
        """Try to lose things in runs of half of them, of a quarter, and so on."""
        length = count(self.best)
        while length:
            stop = count(self.best)
            while stop > 0 and not self.clock.expired():
                start = max(0, stop - length)
                self._adopts(without(self.best, range(start, stop)))
                stop = min(start, count(self.best))
            length //= 2

    def repeat(self, change: Change) -> None:
        while not self.clock.expired() and any(map(self._adopts, change(self.best))):
            pass

    def _adopts(self, smaller: Instance) -> bool:
        if not smaller.nodes or smaller.terminals == () or self.clock.expired():
            return False
        try:
            fails = bool(self.still_fails(smaller))
        except Exception:
            return False
        if fails:
            self.best = smaller
        return fails


def _moved(instance: Instance, home: Sequence[int]) -> Instance:
    """Merge each node into its home, or drop it where that is -1. Loops go too."""
    homes = np.array(home, dtype=np.int64)
    kept = np.flatnonzero(homes == np.arange(len(homes)))
    number = np.where(homes < 0, -1, np.searchsorted(kept, homes))
    edges, links = number[instance.edges], instance.links.mapped(number)

    def is_left(ends: np.ndarray) -> np.ndarray:
        return (ends >= 0).all(axis=1) & (ends[:, 0] != ends[:, 1])

    moved = replace(
        instance,
        nodes=tuple(instance.nodes[node] for node in kept),
        labels=tuple(instance.labels[node] for node in kept),
        positions=instance.positions[kept],
        edges=edges[is_left(edges)],
        candidates=links,
        terminals=_moved_terminals(instance, homes),
    )
    return _without_candidates(moved, np.flatnonzero(~is_left(links.ends)).tolist())


def _moved_terminals(
    instance: Instance, homes: np.ndarray
) -> tuple[NodeId, ...] | None:
    """Where the last terminal goes, none are left.

    The search refuses that, as None would mean all nodes.
    """
    if instance.terminals is None:
        return None
    moved = homes
    if instance.terminal_numbers is not None:
        moved = homes[instance.terminal_numbers]
    return tuple(instance.nodes[home] for home in np.unique(moved) if home >= 0)


def _without_terminals(instance: Instance, gone: range) -> Instance:
    if instance.connectivity == "node":  # which needs all nodes to count
        return replace(instance, terminals=None)
    terminals = instance.terminals or ()
    kept = terminals[: gone.start] + terminals[gone.stop :]
    return replace(instance, terminals=kept)


def _without_nodes(instance: Instance, gone: range) -> Instance:
    homes = np.arange(len(instance.nodes))
    homes[gone] = -1
    return _moved(instance, homes.tolist())


def _with_edges_contracted(instance: Instance, gone: range) -> Instance:
    part_of = components(len(instance.nodes), instance.edges[gone])[1]
    return _moved(instance, np.unique(part_of, return_index=True)[1][part_of].tolist())


def _without_edges(instance: Instance, gone: range) -> Instance:
    return replace(instance, edges=np.delete(instance.edges, gone, axis=0))


def _without_candidates(instance: Instance, gone: Sequence[int]) -> Instance:
    kept = np.delete(np.arange(len(instance.links)), gone)
    row_of = {old: new for new, old in enumerate(kept.tolist())}
    pinned = tuple(row_of[row] for row in instance.pinned if row in row_of)
    banned = tuple(row_of[row] for row in instance.banned if row in row_of)
    return replace(
        instance, candidates=instance.links.take(kept), pinned=pinned, banned=banned
    )


def _merges(instance: Instance) -> Iterator[Instance]:
    """Which node of the two stays can matter to a program that goes by their order."""
    nodes = range(len(instance.nodes))
    pairs = instance.edges.tolist()
    if len(nodes) <= ANY_MERGE_NODES:
        pairs = combinations(nodes, 2)
    for pair in pairs:
        for stays, goes in permutations(pair):
            yield _moved(instance, [*nodes[:goes], stays, *nodes[goes + 1 :]])


def _fewer_limits(instance: Instance) -> Iterator[Instance]:
    if instance.max_cost is not None:
        yield replace(instance, max_cost=None)
    if instance.p is not None:
        yield replace(instance, p=None)
    for row in instance.pinned:
        yield replace(
            instance, pinned=tuple(other for other in instance.pinned if other != row)
        )
    for row in instance.banned:
        yield replace(
            instance, banned=tuple(other for other in instance.banned if other != row)
        )


def _plainer_tables(instance: Instance) -> Iterator[Instance]:
    """Costs that must stay in proportion can only fall together."""
    rows = instance.links.rows()
    costs = [cost for _, _, cost, _ in rows]
    rank = {cost: place for place, cost in enumerate(sorted(set(costs)), start=1)}
    unit = instance.links.unscaled(math.gcd(*instance.links.costs.tolist())) or 1
    tables = [
        [1] * len(costs),
        [rank[cost] for cost in costs],
        [cost // unit for cost in costs],
    ]
    for divisor in (1000, 10, 2, 1):
        tables.append([max(1, round(cost) // divisor) for cost in costs])
    for table in tables:
        if _worst_first(table) < _worst_first(costs):
            changed = [
                (one, other, cost, weight)
                for (one, other, _, weight), cost in zip(rows, table, strict=True)
            ]
            yield replace(
                instance, candidates=LinkTable.from_rows(changed), cost_unit=""
            )


def _plainer_link(instance: Instance, row: int) -> Iterator[Instance]:
    rows = instance.links.rows()
    one, other, cost, weight = rows[row]
    tried = 1, *_below(round(cost)), round(cost)
    costs = [each for each in tried if _awkwardness(each) < _awkwardness(cost)]
    changes = [(plainer, weight) for plainer in dict.fromkeys(costs)] + [
        (cost, lighter) for lighter in _below(weight)
    ]
    for plainer, lighter in changes:
        rows[row] = one, other, plainer, lighter
        yield replace(instance, candidates=LinkTable.from_rows(rows))


def _below(number: int) -> list[int]:
    """Return positive numbers ever nearer to this one, as in a binary search."""
    return [number - (number >> shift) for shift in range(1, number.bit_length())]


def _awkwardness(cost: Cost) -> tuple[int, Cost]:
    """The order in which costs get plainer, down to 1. It makes shrinking end."""
    return cost.denominator, max(cost - 1, 1 - cost)


def _worst_first(costs: Iterable[Cost]) -> list[tuple[int, Cost]]:
    return sorted(map(_awkwardness, costs), reverse=True)
