"""A small tree or cactus with candidates. A set of its cuts is a bit mask."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, reduce
from operator import or_
from typing import TypeVar

import numpy as np

from augviz.model import Instance, LinkTable
from augviz.paper.cactus import cut_structure

Edges = tuple[tuple[int, int], ...]
Offer = tuple[int, int, int]  # the ends and the cost
Kind = TypeVar("Kind", bound=Instance)

TARGETS = {"tree": 2, "cactus": 3}


@dataclass(frozen=True)
class Case:
    """Its nodes are 0, 1, 2, …. The order of the links counts, as it may break ties."""

    structure: str  # "tree" or "cactus"
    allow_doubling: bool
    edges: Edges
    links: tuple[Offer, ...] = ()

    @property
    def node_count(self) -> int:
        """0 if the graph is not of its structure."""
        return len(self._sides)

    @property
    def costs(self) -> list[int]:
        return [cost for _, _, cost in self.links]

    @cached_property
    def covers(self) -> list[int]:
        """The cuts that each link covers."""
        return [self.cuts_between(one, other) for one, other, _ in self.links]

    def cuts_between(self, one: int, other: int) -> int:
        return self._sides[one] ^ self._sides[other]

    def open_cuts(self, rows: Iterable[int]) -> int:
        covered = reduce(or_, (self.covers[row] for row in rows), 0)
        return reduce(or_, self._sides) & ~covered

    @property
    def has_answer(self) -> bool:
        return not self.open_cuts(range(len(self.links)))

    def total(self, rows: Iterable[int]) -> int:
        return sum(self.links[row][2] for row in rows)

    @cached_property
    def optimum(self) -> tuple[int, ...]:
        """The cheapest rows that cover all cuts, by branching on the first open one.

        On so few links it is done long before a solve would be set up.
        """

        @cache
        def cheapest(cuts: int) -> tuple[int, tuple[int, ...]]:
            if not cuts:
                return 0, ()
            first, ways = cuts & -cuts, []
            for row, covered in enumerate(self.covers):
                if covered & first:
                    cost, rows = cheapest(cuts & ~covered)
                    ways.append((cost + self.links[row][2], (row, *rows)))
            return min(ways)

        return cheapest(self.open_cuts(()))[1]

    def free_pairs(self) -> list[tuple[int, int]]:
        """Return the pairs of nodes that could get a candidate."""
        taken = self._closed_pairs() | {link[:2] for link in self.links}
        nodes = range(self.node_count)
        pairs = ((one, other) for other in nodes for one in range(other))
        return [pair for pair in pairs if pair not in taken]

    def with_links(self, links: Iterable[Offer]) -> "Case":
        """Return the case with the first of these links for each pair that is free."""
        taken, kept = self._closed_pairs(), []
        for one, other, cost in links:
            pair = min(one, other), max(one, other)
            if one != other and pair not in taken:
                taken.add(pair)
                kept.append((*pair, cost))
        return replace(self, links=tuple(kept))

    def with_edges(self, edges: Iterable[Sequence[int]]) -> "Case":
        """Return another graph, without loops and as yet without links."""
        pairs = sorted((min(edge), max(edge)) for edge in edges if edge[0] != edge[1])
        return Case(self.structure, self.allow_doubling, tuple(pairs))

    def with_costs(self, costs: Iterable[int]) -> "Case":
        priced = zip(self.links, costs, strict=True)
        links = tuple((one, other, cost) for (one, other, _), cost in priced)
        return replace(self, links=links)

    def as_instance(self, kind: type[Kind]) -> Kind:
        """Return a new instance each time, since a heuristic may change its arrays."""
        nodes = tuple(range(self.node_count))
        return kind(
            name="Worst case",
            nodes=nodes,
            labels=tuple(map(str, nodes)),
            positions=np.full((len(nodes), 2), np.nan),
            edges=np.array(self.edges, dtype=np.int64),
            candidates=LinkTable.from_rows((*link, 1) for link in self.links),
            k=TARGETS[self.structure],
        )

    def _closed_pairs(self) -> set[tuple[int, int]]:
        return set() if self.allow_doubling else set(self.edges)

    @cached_property
    def _sides(self) -> tuple[int, ...]:
        return _sides(self.edges, TARGETS[self.structure] - 1)


@lru_cache(maxsize=4096)
def _sides(edges: Edges, connectivity: int) -> tuple[int, ...]:
    """Return for each node the cuts that part it from the root.

    It is empty unless the graph is its own tree or cactus, of this connectivity.
    """
    if not edges:
        return ()
    count = max(map(max, edges)) + 1
    cactus = cut_structure(count, np.array(edges, dtype=np.int64))
    if cactus is None or cactus.connectivity != connectivity:
        return ()
    if len(set(cactus.node_of.tolist())) < count:
        return ()
    sides = [0] * cactus.node_count
    # With the cuts in preorder, few different sets of them are ever left open.
    spans = sorted(map(cactus.side, cactus.cuts()), key=lambda side: -side.start)
    for bit, side in enumerate(spans):
        for node in side:
            sides[node] |= 1 << bit
    return tuple(sides[node] for node in cactus.node_of.tolist())
