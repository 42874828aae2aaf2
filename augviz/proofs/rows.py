"""The rows that a proof may use, and the search for violated ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, pairwise

import numpy as np
from scipy.sparse import csr_array

from augviz.graph import groups, pair_keys
from augviz.model import BoolArray, FloatArray, IntArray
from augviz.paper.structure import BlockTree, Cactus
from augviz.pipeline import Question
from augviz.pipeline.partitions import Partition, Partitions
from augviz.proofs.records import Assumption, Budget, HalfSum, Limit, OneAPair, Row
from augviz.proofs.rings import Ring, RingRule
from augviz.solvers.mip.zero_half import Cuts

LISTED_CUTS = 1_500  # of a tree or cactus, this many are rows from the start
LISTED_ENTRIES = 2_000_000
# A row that lists a smaller share of the nodes is read node by node.
FEW_NODES_SHARE = 8
KRUSKAL_SIDES = 8  # a hub with this many starts with a chain of partitions
NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class RowMaker:
    """Makes rows on the candidates `columns`. Amounts are of those, in their order."""

    partitions: Partitions
    columns: IntArray

    @property
    def question(self) -> Question:
        return self.partitions.question

    @cached_property
    def ends(self) -> IntArray:
        return self.question.instance.links.ends[self.columns]

    @cached_property
    def least(self) -> IntArray:
        return np.isin(self.columns, self.question.instance.pinned).astype(np.int64)

    @cached_property
    def most(self) -> IntArray:
        instance = self.question.instance
        copies = self.question.target if instance.parallel == "copies" else 1
        return np.where(np.isin(self.columns, instance.banned), 0, copies)

    @cached_property
    def is_useful(self) -> BoolArray:
        """The links that can earn anything, and the pinned ones."""
        if self.question.is_by_one:
            ends = self.question.structure.place_ends(self.ends)
        else:
            ends = self.partitions.class_of[self.ends]
        can_earn = (ends[:, 0] != ends[:, 1]) & (self.most > 0)
        return can_earn | (self.least > 0)

    def initial(self) -> Iterator[Row]:
        instance, columns = self.question.instance, self.columns
        budget = instance.links.binding(instance.p, int(self.most.max(initial=1)))
        if budget is not None:
            yield Row(Budget(), columns, -instance.links.weights[columns], -budget, 0)
        if instance.parallel == "none":
            for at in groups(np.unique(pair_keys(self.ends), return_inverse=True)[1]):
                if len(at) > 1:
                    pair = OneAPair(*self.ends[at[0]].tolist())
                    yield Row(pair, columns[at], -np.ones_like(at), -1, 0)
        entries = 0
        for row in map(self.row, self._first_partitions()):
            entries += len(row.links)
            if entries > LISTED_ENTRIES:
                return
            if row.need > 0:
                yield row

    def violated(self, amounts: FloatArray) -> list[Row]:
        """Return violated rows. For whole amounts, none means that they suffice."""
        free = amounts - self.least
        used = free > NOISE
        found = self.partitions.violated(self.ends[used], free[used])
        of_all = np.zeros(len(self.question.instance.links))
        of_all[self.columns] = amounts
        rows = map(self.row, dict.fromkeys(found))
        return [row for row in rows if row.need - of_all[row.links].sum() > 100 * NOISE]

    def assumed(self, assumption: Assumption) -> Row:
        links = np.array(assumption.links, dtype=np.int64)
        ones = np.ones_like(links)
        if assumption.more:
            return Row(assumption, links, ones, assumption.at_most + 1, ceiling=1)
        return Row(assumption, links, -ones, -assumption.at_most, ceiling=0)

    def half_sums(self, cuts: Cuts, rows: Sequence[Row]) -> Iterator[Row]:
        """Yield the cuts, which add up these rows."""
        parts = map(_rows_of, (cuts.matrix, cuts.terms, cuts.limited))
        for (at, factors), (added, _), (limited, _), need in zip(
            *parts, cuts.needs, strict=True
        ):
            terms = [rows[term] for term in added.tolist()]
            limits = map(Limit, self.columns[limited].tolist())
            reason = HalfSum((*(term.reason for term in terms), *limits))
            ceiling = (sum(term.ceiling for term in terms) + 1) // 2
            yield Row(reason, self.columns[at], factors, need, ceiling)

    def ring_rules(self, ring: Ring, rules: Sequence[RingRule]) -> Iterator[Row]:
        passing, spans = ring.spans(self.ends)
        for rule in rules:
            factors = rule.coefficients(spans)
            at = np.flatnonzero(factors)
            links = self.columns[passing[at]]
            yield Row(rule, links, factors[at], rule.need, len(rule.groups))

    def row(self, partition: Partition) -> Row:
        """For few listed nodes, the time is in proportion to their edges and links."""
        self.partitions.clock.check()
        count = self.partitions.count
        members = list(chain.from_iterable(partition.parts))
        part_of = np.zeros(count, dtype=np.int64)
        sizes = list(map(len, partition.parts))
        part_of[members] = np.repeat(1 + np.arange(len(sizes)), sizes)
        part_of[list(partition.removed)] = -1

        def between_parts(ends: IntArray, ends_at: list[IntArray]) -> IntArray:
            near = np.arange(len(ends))
            if 0 < FEW_NODES_SHARE * len(members) < count:
                at_members = np.concatenate([ends_at[node] for node in members])
                near = np.unique(at_members // 2)
                ends = ends[near]
            one, other = part_of[ends].T
            return near[(one != other) & (one >= 0) & (other >= 0)]

        links = self.columns[between_parts(self.ends, self._link_ends_at)]
        present = len(between_parts(self.question.instance.edges, self._edge_ends_at))
        need = self.partitions.need(partition) - present
        return Row(partition, links, np.ones_like(links), need, 1)

    @cached_property
    def _link_ends_at(self) -> list[IntArray]:
        return groups(self.ends.ravel(), self.partitions.count)

    @cached_property
    def _edge_ends_at(self) -> list[IntArray]:
        return groups(self.question.instance.edges.ravel(), self.partitions.count)

    def _first_partitions(self) -> Iterator[Partition]:
        question, partitions = self.question, self.partitions
        if not question.is_by_one:
            yield from partitions.at_leaves()
            if question.is_joining and partitions.class_of.max() >= KRUSKAL_SIDES:
                yield from partitions.of_kruskal()
            return
        match question.structure:
            case Cactus() as cactus:
                yield from partitions.at_leaves()
                for cut in islice(cactus.cuts(), LISTED_CUTS):
                    yield partitions.of_side(cactus.members(cut))
            case BlockTree() as tree if question.fewest:
                yield from self._counting_partitions(tree)
            case BlockTree() as tree:
                for hub in tree.hubs.tolist():
                    side_of = partitions.pieces((hub,))
                    for side in groups(side_of):
                        yield partitions.of_side(side[side != hub], (hub,))
                    yield partitions.of_labels(side_of, (hub,))
                for hub in tree.hubs[tree.circuit_length >= KRUSKAL_SIDES].tolist():
                    yield from partitions.of_kruskal((hub,))

    def _counting_partitions(self, tree: BlockTree) -> Iterator[Partition]:
        """With all pairs offered, the widest hub or the leaves need all the links."""
        partitions, widest = self.partitions, int(tree.circuit_length.argmax())
        if 2 * (tree.circuit_length[widest] - 1) >= len(tree.leaves):
            hub = int(tree.hubs[widest])
            yield partitions.of_labels(partitions.pieces((hub,)), (hub,))
            return
        members = groups(tree.node_of, tree.node_count)
        for leaf in tree.leaves.tolist():
            # The root hangs on the circuit of its first child.
            hub = int(tree.hubs[tree.circuit_of[leaf or 1]])
            yield partitions.of_side(members[leaf][members[leaf] != hub], (hub,))


def _rows_of(matrix: csr_array) -> Iterator[tuple[IntArray, IntArray]]:
    """Yield the columns and the entries of each row."""
    for start, stop in pairwise(matrix.indptr.tolist()):
        yield matrix.indices[start:stop], matrix.data[start:stop]
