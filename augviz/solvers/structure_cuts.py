"""Covering every cut of a tree or cactus (Marx and Végh, Proposition 3.1).

In a block tree the links must also join all the sides of each hub into one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate, islice
from operator import xor
from typing import ClassVar

import numpy as np

from augviz.graph import components, groups, pair_keys
from augviz.graph.multigraphs import FEW, random_words
from augviz.graph.partitions import violated_partitions
from augviz.model import Clock, FloatArray, IntArray, LinkTable
from augviz.paper.ancestors import link_ancestors
from augviz.paper.fewest_links import fewest_block_pairs
from augviz.paper.structure import BlockTree, Cactus, CutStructure
from augviz.solvers.arborescence import add_arborescence
from augviz.solvers.cover import Constraint
from augviz.solvers.duality import LinearSystem
from augviz.solvers.rings import add_ring_inequalities, circuit_rings

# Beyond this many entries, rows wait until they are violated.
LISTED_ENTRIES = 1_000_000
# A longer circuit is searched only for cuts that no link crosses at all.
MEASURED_LENGTH = 600
DIRECTED_SIDES = 8  # a narrower hub has few partitions
DIRECTED_LINKS = 3_000
SHORT = 1 - 1e-6

Span = tuple[int, int]  # the side range(start, stop) of a cut


def structure_problem(
    structure: CutStructure, links: LinkTable, clock: Clock
) -> "StructureCuts":
    """Return the problem of covering a structure's cuts by links between its nodes."""
    match structure:
        case Cactus():
            return CactusCuts(structure, links, clock)
        case BlockTree():
            return BlockTreeCuts(structure, links, clock)


@dataclass(frozen=True, eq=False)
class StructureCuts:
    """What a cactus and a block tree have in common: each cut needs a link."""

    structure: CutStructure
    links: LinkTable
    clock: Clock
    copies: int = 1
    conflicts: Sequence[IntArray] = ()
    # A circuit up to this length has all its cuts listed at the start.
    listed_length: ClassVar[int] = 8

    def initial_constraints(self) -> list[Constraint]:
        leaves = self.structure.leaves.tolist()
        rows = [self.row((leaf, leaf + 1), leaf=True) for leaf in leaves]
        return rows + _first_rows(map(self.row, self._short_spans()))

    def separate(self, amounts: FloatArray) -> list[Constraint]:
        return _first_rows(map(self.row, self.weak_spans(amounts)))

    def add_valid_inequalities(self, system: LinearSystem, columns: IntArray) -> None:
        raise NotImplementedError

    def known_cover(self) -> tuple[int, ...] | None:
        """With equal costs the fewest links are best, and ties would stall a search."""
        costs = self.links.costs
        if not len(costs) or costs.min() != costs.max():
            return None
        keys, firsts = np.unique(pair_keys(self.links.ends), return_index=True)
        wanted = pair_keys(self._fewest_pairs())
        if not np.isin(wanted, keys).all():
            return None
        return tuple(firsts[np.searchsorted(keys, wanted)].tolist())

    def weak_spans(self, amounts: FloatArray) -> list[Span]:
        used = (amounts > 1e-9).nonzero()[0]
        ends, sizes = self.links.ends.take(used, axis=0), amounts[used]
        spans = uncovered_spans(self.structure, ends)
        if spans or not np.count_nonzero(sizes < SHORT):
            return spans
        return [*self._thin_subtrees(ends, sizes), *self._thin_arcs(ends, sizes)]

    def row(self, span: Span, leaf: bool = False) -> Constraint:
        start, stop = span
        links, far = self._ends_within(start, stop)
        if stop - start > 1:
            self.clock.check_grace()
            links = links[(far < start) | (far >= stop)]
        return Constraint(links, 1, leaf, span)

    def _fewest_pairs(self) -> IntArray:
        raise NotImplementedError

    def _ends_within(self, start: int, stop: int) -> tuple[IntArray, IntArray]:
        """Return, for each link end in a range of nodes, the link and its far end."""
        links, far, firsts = self._ends_by_node
        inside = slice(firsts[start], firsts[stop])
        return links[inside], far[inside]

    @cached_property
    def _ends_by_node(self) -> tuple[IntArray, IntArray, list[int]]:
        flat = self.links.ends.ravel()
        order = flat.argsort(kind="stable")
        near, far = flat[order], flat[order ^ 1]
        if np.count_nonzero(is_loop := near == far):
            order, near, far = order[~is_loop], near[~is_loop], far[~is_loop]
        firsts = near.searchsorted(np.arange(self.structure.node_count + 1))
        return order >> 1, far, firsts.tolist()

    def _short_spans(self) -> Iterator[Span]:
        """Yield the cuts of short arcs of each circuit, but for those of leaves."""
        structure = self.structure
        stop = structure.subtree_end.tolist()
        root_is_leaf = structure.degree[0] == 1
        for ring in structure.circuits:
            for first, last in _short_arcs(len(ring), self.listed_length):
                span = ring[first], stop[ring[last]]
                is_root = root_is_leaf and span == (1, len(stop))
                if span[1] - span[0] > 1 and not is_root:
                    yield span

    def _thin_subtrees(self, ends: IntArray, sizes: FloatArray) -> Iterator[Span]:
        """Yield the subtrees that fractional links leave less than once."""
        structure, count = self.structure, self.structure.node_count
        met = link_ancestors(structure, ends)
        top = np.where(met.one == met.other, met.one, structure.parent[met.one])
        tally = np.bincount(ends.ravel(), np.repeat(sizes, 2), count)
        tally -= np.bincount(top, 2 * sizes, count)
        running = np.append(0, np.cumsum(tally))
        leaving = running[structure.subtree_end] - running[:-1]
        for node in 1 + np.flatnonzero(leaving[1:] < SHORT):
            yield int(node), int(structure.subtree_end[node])

    def _thin_arcs(self, ends: IntArray, sizes: FloatArray) -> Iterator[Span]:
        """Yield arcs of circuits that fractional links leave less than once."""
        lengths = self.structure.circuit_length
        is_measured = (lengths > 2) & (lengths <= MEASURED_LENGTH)
        for circuit in np.flatnonzero(is_measured).tolist():
            self.clock.check_grace()
            bounds, length = self.structure.bounds(circuit), int(lengths[circuit])
            places = self.structure.places_on(circuit, ends)
            between = np.zeros((length, length))
            both_ways = places.ravel(), places[:, ::-1].ravel()
            np.add.at(between, both_ways, np.repeat(sizes, 2))
            total = between.cumsum(axis=0).cumsum(axis=1)
            degree, square = total[:, -1], np.diag(total)
            # Entry (i, j) is about the places i + 1 to j.
            inside = square + square[:, None] - 2 * total
            leaving = degree - degree[:, None] - inside
            leaving[np.tril_indices(length)] = np.inf
            for before, last in enumerate(leaving.argmin(axis=1).tolist()):
                if leaving[before, last] < SHORT:
                    yield int(bounds[before]), int(bounds[last])


@dataclass(frozen=True, eq=False)
class CactusCuts(StructureCuts):
    structure: Cactus

    def add_valid_inequalities(self, system: LinearSystem, columns: IntArray) -> None:
        rings = circuit_rings(self.structure)
        add_ring_inequalities(system, rings, self.links.ends[columns], self.clock)

    def _fewest_pairs(self) -> IntArray:
        return np.array(self.structure.staggered_leaves())


@dataclass(frozen=True, eq=False)
class BlockTreeCuts(StructureCuts):
    """A partition of a hub's sides into s parts needs s - 1 links between parts."""

    structure: BlockTree
    # For each hub, the sets of sides that fractional links have crowded into, in the
    # order in which they turned up.
    _crowded: dict[int, dict[tuple[int, ...], None]] = field(default_factory=dict)
    listed_length: ClassVar[int] = 2

    def initial_constraints(self) -> list[Constraint]:
        rows = super().initial_constraints()
        return rows + _first_rows(map(self._hub_row, self.structure.wide_hubs))

    def separate(self, amounts: FloatArray) -> list[Constraint]:
        used = np.flatnonzero(amounts > 1e-9)
        ends, sizes = self.links.ends[used], amounts[used]
        rows = super().separate(amounts)
        if (sizes < SHORT).any():
            return rows + _first_rows(self._loose_rows(ends, sizes))
        return rows or list(self._hub_gaps(ends))

    def add_valid_inequalities(self, system: LinearSystem, columns: IntArray) -> None:
        """Whole solutions would meet the partition rows so far, and miss like ones."""
        for hub, sets in self._crowded.items():
            self.clock.check()
            sides = self.structure.places_on(hub, self.links.ends[columns])
            passing = (sides[:, 0] != sides[:, 1]).sum()
            if self._width(hub) >= DIRECTED_SIDES and passing <= DIRECTED_LINKS:
                add_arborescence(system, sides, self._width(hub), sets)

    def _fewest_pairs(self) -> IntArray:
        return np.array(fewest_block_pairs(self.structure))

    def _width(self, hub: int) -> int:
        return int(self.structure.circuit_length[hub])

    def _through(self, hub: int) -> tuple[IntArray, IntArray]:
        """Return the links that pass through a hub, and the sides that they join."""
        self.clock.check_grace()
        near = np.unique(self._ends_within(*self.structure.circuit_span[hub])[0])
        sides = self.structure.places_on(hub, self.links.ends[near])
        passes = sides[:, 0] != sides[:, 1]
        return near[passes], sides[passes]

    def _hub_row(self, hub: int) -> Constraint:
        return Constraint(self._through(hub)[0], self._width(hub) - 1)

    def _hub_gaps(self, ends: IntArray) -> Iterator[Constraint]:
        """Yield rows for the parts in which whole links leave each hub's sides."""
        for hub in self.structure.wide_hubs:
            self.clock.check_grace()
            places = self.structure.places_on(hub, ends)
            count, part_of = components(self._width(hub), places)
            if count == 1:
                continue
            links, sides = self._through(hub)
            parts = part_of[sides]
            joins = parts[:, 0] != parts[:, 1]
            links, parts = links[joins], parts[joins]
            for at in groups(parts.ravel(), count):
                yield Constraint(links[at // 2])
            if count > 2:
                yield Constraint(links, count - 1)

    def _loose_rows(self, ends: IntArray, sizes: FloatArray) -> Iterator[Constraint]:
        """Yield rows for the partitions that fractional links violate."""
        for hub in self.structure.wide_hubs:
            places = self.structure.places_on(hub, ends)
            violated = violated_partitions(self._width(hub), places, sizes, self.clock)
            if not violated:
                continue
            links, sides = self._through(hub)
            crowded = self._crowded.setdefault(hub, {})
            for part_of in violated:
                large = (part for part in groups(part_of) if len(part) > 2)
                crowded.update((tuple(part.tolist()), None) for part in large)
                joins = part_of[sides[:, 0]] != part_of[sides[:, 1]]
                yield Constraint(links[joins], int(part_of.max()))


def uncovered_spans(structure: CutStructure, ends: IntArray) -> list[Span]:
    """Return some cuts that none of these links crosses: at least one, if any exists.

    Each link gives a random label to both its ends, so the labels of a side cancel when
    no link leaves it. O((n + m) log n).
    """
    count = structure.node_count
    if count + len(ends) <= FEW and not structure.has_rings:
        return _uncovered_subtrees(structure, ends)
    labels, stops = np.zeros(count + 1, dtype=np.uint64), structure.circuit_span[:, 1]
    np.bitwise_xor.at(labels, ends.ravel() + 1, np.repeat(random_words(len(ends)), 2))
    before = np.bitwise_xor.accumulate(labels)
    bound = np.concatenate([np.arange(1, count), stops])
    circuit = np.concatenate([structure.circuit_of[1:], np.arange(len(stops))])
    order = np.lexsort((before[bound], circuit))
    bound, circuit, label = bound[order], circuit[order], before[bound[order]]
    equal = np.flatnonzero((circuit[1:] == circuit[:-1]) & (label[1:] == label[:-1]))
    return _by_size(zip(bound[equal].tolist(), bound[equal + 1].tolist(), strict=True))


def _uncovered_subtrees(tree: CutStructure, ends: IntArray) -> list[Span]:
    """The same for a small tree, with one bit as each link's label."""
    labels = [0] * tree.node_count
    for link, (one, other) in enumerate(ends.tolist()):
        labels[one] ^= 1 << link
        labels[other] ^= 1 << link
    before = list(accumulate(labels, xor, initial=0))
    spans = enumerate(tree.subtree_end.tolist()[1:], start=1)
    return _by_size((at, stop) for at, stop in spans if before[at] == before[stop])


def _by_size(spans: Iterator[Span]) -> list[Span]:
    return sorted(spans, key=lambda span: (span[1] - span[0], span))


@lru_cache
def _short_arcs(length: int, listed_length: int) -> list[tuple[int, int]]:
    """Return the first and the last place of each arc that is listed at the start."""
    longest = length if length <= listed_length else 2
    arcs = {
        (first, last)
        for first in range(1, length)
        for last in range(first, min(first + longest, length))
    }
    return sorted(arcs | {(1, length - 1)})


def _first_rows(rows: Iterator[Constraint]) -> list[Constraint]:
    """Return one row, and as many more as `LISTED_ENTRIES` allows."""
    found, room = list(islice(rows, 1)), LISTED_ENTRIES
    for row in rows:
        room -= len(row.links)
        if room < 0:
            break
        found.append(row)
    return found
