"""The metric completion (Marx and Végh, section 3.1), from each source on its own.

A *t-link* is a link of weight t. Its completed cost is the least that real links of
total weight t cost if they cover all its cuts. Layer t of a source s holds the
completed cost of the t-link from s to every node:

1. Triangle: each link of weight w offers both its ends its own cost plus that of the (t
   - w)-link to its *entry*, the separator of its ends that is nearest to s.
2. Shadow: each node's cost passes to the nodes that separate it from s.

A layer takes O(m + n log n), against O(p² n³) for a round of the paper's Figure 1, and
gives the same costs. As many sources as fit the processor's cache share each array
operation, as the columns of a table whose rows are the nodes.

In a small structure the shadow rule is applied once, to the links between all pairs.
A layer is then a min-plus product with their table, which takes far fewer operations.
"""

import heapq
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from augviz.graph import pair_keys
from augviz.model import NO_LIMIT, Clock, CostArray, IntArray, LinkTable
from augviz.paper.ancestors import CommonAncestor, link_ancestors, source_ancestors
from augviz.paper.corners import fixed_nodes, shorten_chains
from augviz.paper.shadows import Shadows, useful_links, with_shadows
from augviz.paper.structure import CutStructure

# Links are handled this many at a time, which keeps the work within the processor's
# cache.
CHUNK = 20_000
BATCH_CELLS = 80_000  # and sources so many that their nodes and links come to this
NARROWEST_BATCH = 6  # numpy is slow along shorter rows
# Min-plus products are taken up to all three. The cells are those of one round.
PRODUCT_NODES, PRODUCT_WEIGHTS, PRODUCT_CELLS = 80, 10, 500_000
# In a larger structure, it pays to leave out the chain nodes at which no useful link
# ends.
SHORTENED_NODES = 500
# Layers beyond this many numbers are computed again when they are asked for.
KEPT_LAYER_CELLS = 10_000_000


class Layers(NamedTuple):
    """Layer 0, and the layers in which some cost fell."""

    rounds: list[int]
    costs: list[CostArray]

    def at(self, round_: int) -> CostArray:
        """Return the costs as they stand after a round."""
        return self.costs[bisect_right(self.rounds, round_) - 1]


class Batch(NamedTuple):
    """The layers of some sources, with a row a node and a column a source."""

    sources: list[int]
    layers: Layers

    def of(self, source: int) -> Layers:
        """Return one source's own layers."""
        column = self.sources.index(source)
        own = Layers([], [])
        for round_, costs in zip(*self.layers, strict=True):
            if not round_ or (costs[:, column] != own.costs[-1]).any():
                own.rounds.append(round_)
                own.costs.append(costs[:, column])
        return own


class Chunk(NamedTuple):
    """Some links, column by column."""

    rows: IntArray
    one: IntArray
    other: IntArray
    costs: CostArray
    own: CommonAncestor  # of each link's two ends, as a column

    def entries(self, met: CommonAncestor) -> tuple[IntArray, ...]:
        """Return each link's entry from each source; on a cactus, both its entries.

        The entry is the deepest of three common ancestors: that of the link's two ends,
        and, in `met`, that of each end with the source.
        """
        ends = self.one, self.other
        firsts = [met.one.take(end, axis=0) for end in ends]
        is_tree = self.own.one is self.own.other  # an ancestor is then a single node
        if is_tree:
            return (np.maximum(self.own.one, np.maximum(*firsts)),)
        seconds = [met.other.take(end, axis=0) for end in ends]
        depths = [met.depth.take(end, axis=0) for end in ends]
        is_deeper = depths[0] > depths[1]
        is_below = np.maximum(*depths) > self.own.depth
        return (
            np.where(is_below, np.where(is_deeper, *firsts), self.own.one),
            np.where(is_below, np.where(is_deeper, *seconds), self.own.other),
        )


class _Offers:
    """The triangle rule for a chunk and some sources.

    Entries and ends are held as cells of the table.
    """

    def __init__(self, chunk: Chunk, met: CommonAncestor) -> None:
        width = met.one.shape[1]
        columns = np.arange(width)
        self._costs = chunk.costs[:, None]
        self._entries = [entry * width + columns for entry in chunk.entries(met)]
        self._ends = [
            (ends[:, None] * width + columns).ravel()
            for ends in (chunk.one, chunk.other)
        ]

    def relax(self, lowered: CostArray, earlier: CostArray, dearest: int) -> None:
        """Offer each link's ends its cost plus the earlier cost of its entry."""
        at_entry = reduce(np.minimum, map(earlier.take, self._entries))
        through = (at_entry + self._costs).ravel()
        lowering = (through < dearest).nonzero()[0]
        through = through[lowering]
        for ends in self._ends:
            np.minimum.at(lowered.ravel(), ends[lowering], through)


class _ByLinks:
    """Computes a layer link by link."""

    def __init__(self, relaxation: "Relaxation", sources: IntArray) -> None:
        met = source_ancestors(relaxation.structure, sources)
        self._shadows = Shadows(relaxation.structure, sources)
        self._offers = [
            (weight, chunk.costs.min(), _Offers(chunk, met))
            for weight, chunks in relaxation.chunks.items()
            for chunk in chunks
        ]

    def layer(self, layers: Layers, round_: int) -> CostArray | None:
        """Return the costs after a round, or None if none fell."""
        before = layers.costs[-1]
        lowered, dearest = before.copy(), before.max()
        for weight, cheapest, offers in self._offers:
            if weight > round_:
                break
            if cheapest < dearest:
                offers.relax(lowered, layers.at(round_ - weight), dearest)
        return self._shadows.of(lowered) if (lowered != before).any() else None


class _ByProducts:
    """Computes the same layer from a table of all pairs for each weight."""

    def __init__(self, relaxation: "Relaxation", sources: IntArray) -> None:
        links, count = relaxation.links, relaxation.structure.node_count
        self._sources, self._weights = sources, relaxation.distinct_weights
        cells = links.ends[:, 0] * count + links.ends[:, 1]
        tables, infinity = [], relaxation.infinity
        for weight in self._weights:
            table = np.full(count * count, infinity, links.costs.dtype)
            costs = links.costs
            if relaxation.budget is not None:
                costs = np.where(relaxation.weights == weight, costs, infinity)
            np.minimum.at(table, cells, costs)
            tables.append(table.reshape(count, count))
        self._tables = with_shadows(relaxation.structure, tables)

    def layer(self, layers: Layers, round_: int) -> CostArray | None:
        lowered = before = layers.costs[-1]
        for weight, table in zip(self._weights, self._tables, strict=True):
            if weight == round_:
                lowered = np.minimum(lowered, table.take(self._sources, axis=1))
            elif weight < round_:
                through = table[:, :, None] + layers.at(round_ - weight)[:, None]
                lowered = np.minimum(lowered, np.minimum.reduce(through))
        return lowered if np.count_nonzero(lowered != before) else None


@dataclass(frozen=True, eq=False)
class Relaxation:
    """What all sources share.

    Without a budget every link weighs 1, so that a round is one more link.
    """

    structure: CutStructure
    links: LinkTable  # with their ends in the structure
    budget: int | None
    whole: "Relaxation | None" = None  # of which this one has just the useful links

    @cached_property
    def infinity(self) -> int:
        return self.whole.infinity if self.whole else int(self.links.costs.sum()) + 1

    @cached_property
    def weights(self) -> IntArray:
        if self.budget is None:
            return np.ones(len(self.links), dtype=np.int64)
        return self.links.weights

    @cached_property
    def distinct_weights(self) -> list[int]:
        """Of the useful links, in increasing order."""
        if self.budget is None:
            return [1]
        return np.unique(self.weights[self.useful]).tolist()

    @cached_property
    def useful(self) -> IntArray:
        if self.whole:
            return np.arange(len(self.links))
        return useful_links(self.structure, self.links, self.weights)

    @cached_property
    def pairs(self) -> IntArray:
        return pair_keys(self.links.ends)

    @cached_property
    def chunks(self) -> dict[int, list[Chunk]]:
        """The useful links of each weight, those of a chunk cheaper than the next's."""
        links, rows = self.links, self.useful
        if len(rows) > CHUNK:
            rows = rows[links.costs[rows].argsort(kind="stable")]
        rows = rows[self.weights[rows].argsort(kind="stable")]
        weights, ends = self.weights[rows], links.ends.take(rows, axis=0)
        depth, one, other = link_ancestors(self.structure, ends)

        def chunk(part: slice) -> Chunk:
            top = one[part, None]
            second = top if one is other else other[part, None]
            own = CommonAncestor(depth[part, None], top, second)
            return Chunk(
                rows[part],
                ends[part, 0].copy(),
                ends[part, 1].copy(),
                links.costs[rows[part]],
                own,
            )

        changes = 1 + (weights[1:] != weights[:-1]).nonzero()[0]
        return {
            int(weights[start]): [
                chunk(slice(at, min(at + CHUNK, stop)))
                for at in range(start, stop, CHUNK)
            ]
            for start, stop in pairwise([0, *changes.tolist(), len(rows)])
            if start < stop
        }

    def batches(self, sources: IntArray, clock: Clock) -> Iterator[Batch]:
        """Yield all layers of the sources, in order. Raises `OutOfTime`."""
        width = len(sources)
        if not self._has_small_products(width):
            fitting = BATCH_CELLS // (self.structure.node_count + len(self.useful))
            width = fitting if fitting >= NARROWEST_BATCH else 1
        for at in range(0, len(sources), width):
            yield self.batch(sources[at : at + width], clock)

    def batch(self, sources: IntArray, clock: Clock) -> Batch:
        """Return all layers of a few sources. Raises `OutOfTime`."""
        clock.check()
        start = np.full(
            (self.structure.node_count, len(sources)),
            self.infinity,
            dtype=self.links.costs.dtype,
        )
        start[sources, np.arange(len(sources))] = 0
        is_small = self._has_small_products(len(sources))
        rule = _ByProducts(self, sources) if is_small else _ByLinks(self, sources)
        layers, weights = Layers([0], [start]), self.distinct_weights
        # The rounds in which something can fall: one link after a round in which it
        # did.
        due = list(weights)
        done = 0
        while due and (self.budget is None or due[0] <= self.budget):
            if (round_ := heapq.heappop(due)) == done:
                continue
            clock.check()
            done = round_
            if (lowered := rule.layer(layers, round_)) is not None:
                layers.rounds.append(round_)
                layers.costs.append(lowered)
                for weight in weights:
                    heapq.heappush(due, round_ + weight)
        return Batch(sources.tolist(), layers)

    def _has_small_products(self, width: int) -> bool:
        count, weights = self.structure.node_count, len(self.distinct_weights)
        # With long costs, each cell would be a step of Python's.
        if weights > PRODUCT_WEIGHTS or self.links.costs.dtype == object:
            return False
        cells = count * count * width * weights
        return count <= PRODUCT_NODES and cells <= PRODUCT_CELLS


class Falls(NamedTuple):
    """Costs that fell, by source, then by round, then by node.

    Ends are places in the list that was asked about.
    """

    one: IntArray
    other: IntArray
    rounds: IntArray
    costs: CostArray


class Core(NamedTuple):
    """The same completion on just the sources, corners and ends of useful links."""

    completion: "Completion"
    nodes: IntArray  # each one's number in the whole structure
    links: IntArray  # each one's row in the whole table

    def number(self, node: int) -> int | None:
        """Return the number here of a node of the whole structure, if it has one."""
        number = int(self.nodes.searchsorted(node))
        return number if self.nodes[number] == node else None


@dataclass(frozen=True, eq=False)
class Completion:
    """The completed costs between some nodes, in the integer units of the links."""

    relaxation: Relaxation
    sources: IntArray  # in increasing order
    # For each batch, its layers with a row its source, and a column any source.
    between: list[Layers]
    kept: dict[int, Batch]  # whole layers, for as many sources as fit
    core: Core | None = None

    @property
    def rounds(self) -> list[int]:
        """The rounds in which some cost fell."""
        return sorted(
            {round_ for layers in self.between for round_ in layers.rounds[1:]}
        )

    def table(self, round_: int) -> CostArray:
        """Return the costs between all sources after a round.

        They are `relaxation.infinity` where there is no link.
        """
        return np.concatenate([layers.at(round_) for layers in self.between])

    def batch(self, source: int) -> Batch:
        """Return a batch that has this source."""
        kept = self.kept.get(source)
        return kept or self.relaxation.batch(np.array([source]), NO_LIMIT)

    def layers(self, source: int) -> Layers:
        """Return a source's costs to all nodes."""
        return self.batch(source).of(source)

    def falls(self, nodes: IntArray, clock: Clock) -> Falls:
        """Return each fall of a cost between two of these sources, in increasing order.

        Without a budget a pair has only its last fall, in the place of its first.
        Raises `OutOfTime`.
        """
        at = self.sources.searchsorted(nodes)
        found, start = [], 0
        for layers in self.between:
            clock.check()
            stop = start + len(layers.costs[0])
            first, last = at.searchsorted([start, stop]).tolist()
            own = at[first:last]
            # By source, then by round, then by node.
            costs = np.array(layers.costs).swapaxes(0, 1)
            if len(at) < len(self.sources):
                costs = costs[own - start][:, :, at]
            fell = (costs[:, 1:] < costs[:, :-1]) & (own[:, None, None] < at)
            if self.relaxation.budget is None:
                fell &= costs[:, :-1] == self.relaxation.infinity
                one, _, other = fell.nonzero()
                layer = costs.argmin(axis=1)[one, other]
            else:
                one, layer, other = fell.nonzero()
                layer += 1
            rounds = np.array(layers.rounds)[layer]
            found.append((first + one, other, rounds, costs[one, layer, other]))
            start = stop
        return Falls(*map(np.concatenate, zip(*found, strict=True)))


def complete(
    structure: CutStructure,
    links: LinkTable,
    sources: IntArray,
    budget: int | None,
    clock: Clock,
) -> Completion:
    """Return the completed costs between the sources. Raises `OutOfTime`."""
    relaxation = Relaxation(structure, links, budget)
    if structure.node_count <= SHORTENED_NODES:
        return _completed(relaxation, sources, clock)
    useful = links.take(relaxation.useful)
    is_kept = fixed_nodes(structure)
    is_kept[sources] = is_kept[useful.ends] = True
    short = shorten_chains(structure, is_kept)
    inner = Relaxation(short, useful.mapped(short.node_of), budget, relaxation)
    core = Core(
        _completed(inner, short.node_of[sources], clock),
        np.flatnonzero(is_kept),
        relaxation.useful,
    )
    return Completion(relaxation, sources, core.completion.between, {}, core)


def _completed(relaxation: Relaxation, sources: IntArray, clock: Clock) -> Completion:
    between, kept, cells = [], {}, 0
    for batch in relaxation.batches(sources, clock):
        rounds, tables = batch.layers
        between.append(
            Layers(rounds, [costs.take(sources, axis=0).T for costs in tables])
        )
        cells += len(tables) * tables[0].size
        if cells <= KEPT_LAYER_CELLS:
            kept.update(dict.fromkeys(batch.sources, batch))
    return Completion(relaxation, sources, between, kept)
