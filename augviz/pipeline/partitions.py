"""Partitions of the nodes that links must run across, and the search for violated ones.

They speak of nodes alone. So they hold for any pair, listed or not, and a checker can
read them without knowing any structure.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from augviz.graph import (
    as_separator,
    components,
    contracted,
    groups,
    inseparable_classes,
)
from augviz.graph.partitions import violated_partitions
from augviz.model import Clock, FloatArray, IntArray, LinkTable
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.question import Question
from augviz.pipeline.reach import between_classes
from augviz.solvers import GraphCuts, cheapest_joins, structure_problem
from augviz.solvers.structure_cuts import Span

KRUSKAL_PIECES = 1_000  # its stages take space quadratic in their number


@dataclass(frozen=True)
class Partition:
    """Once the nodes `removed` fail, links must run between these parts and the rest.

    With one part it is a cut. The largest part is the one that goes unlisted.
    """

    parts: tuple[tuple[int, ...], ...]
    removed: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        """How many nodes it lists."""
        return sum(map(len, self.parts))


@dataclass(frozen=True, eq=False)
class Partitions:
    question: Question
    clock: Clock

    @property
    def count(self) -> int:
        return len(self.question.instance.nodes)

    @cached_property
    def class_of(self) -> IntArray:
        """No partition parts two nodes of a class."""
        question = self.question
        if question.by_node:
            return np.arange(self.count)
        if question.is_by_one:
            return np.unique(question.structure.node_of, return_inverse=True)[1]
        return inseparable_classes(
            self.count, question.residual.edges, question.target, self.clock
        )

    def need(self, partition: Partition) -> int:
        """Return how many edges and links must run between the parts."""
        question, parts = self.question, len(partition.parts) + 1
        paths = question.target - len(partition.removed)
        if question.by_node and self.count <= question.target:
            paths = 1
        return max(parts - 1, -(-paths * parts // 2)) if parts > 1 else 0

    def of_labels(self, part_of: IntArray, removed: Sequence[int] = ()) -> Partition:
        self.clock.check()
        nodes = np.delete(np.arange(self.count), list(removed))
        parts = [nodes[members] for members in groups(part_of[nodes]) if len(members)]
        parts.sort(key=lambda part: (len(part), part[0]))
        return Partition(
            tuple(tuple(part.tolist()) for part in parts[:-1]), tuple(removed)
        )

    def of_side(
        self, side: Sequence[int] | IntArray, removed: Sequence[int] = ()
    ) -> Partition:
        members = np.sort(np.asarray(side, dtype=np.int64))
        if 0 < 2 * len(members) < self.count - len(removed):
            return Partition((tuple(members.tolist()),), tuple(removed))
        part_of = np.zeros(self.count, dtype=np.int64)
        part_of[members] = 1
        return self.of_labels(part_of, removed)

    def at_leaves(self) -> Iterator[Partition]:
        """Yield the cut round each leaf of the structure, or else round each class."""
        if self.question.is_by_one:
            structure = self.question.structure
            for leaf in structure.leaves.tolist():
                if leaf:
                    yield self._of_span((leaf, leaf + 1))
                else:  # the root
                    yield self._of_span((1, structure.node_count))
            return
        classes, terminals = (
            groups(self.class_of),
            self.question.instance.terminal_numbers,
        )
        needy = np.arange(len(classes))
        if terminals is not None:
            needy = np.unique(self.class_of[terminals])
        yield from (self.of_side(classes[number]) for number in needy)

    def of_kruskal(self, removed: tuple[int, ...] = ()) -> Iterator[Partition]:
        """Yield the stages of Kruskal's algorithm on the pieces.

        Their prices prove its tree the cheapest.
        """
        part_of, links = self.pieces(removed), self.question.residual.links
        one, other = part_of[links.ends].T
        through = links.take((one != other) & ~np.isin(links.ends, removed).any(axis=1))
        joins = cheapest_joins(int(part_of.max()) + 1, through.mapped(part_of))
        for one_end, other_end in through.ends[list(joins)].tolist():
            yield self.of_labels(part_of, removed)
            part_of = np.where(part_of == part_of[one_end], part_of[other_end], part_of)

    def at_start(self) -> Iterator[Partition]:
        """Yield those that a linear program is sure to need."""
        question = self.question
        yield from self.at_leaves()
        if question.is_by_one and isinstance(tree := question.structure, BlockTree):
            hub = (int(tree.hubs[tree.circuit_length.argmax()]),)
            yield self.of_labels(self.pieces(hub), hub)
        elif question.is_joining and self.class_of.max() < KRUSKAL_PIECES:
            yield from self.of_kruskal()

    def violated(self, ends: IntArray, amounts: FloatArray) -> Iterator[Partition]:
        """Yield partitions that these amounts, beyond the pins, may fall short of.

        For whole amounts, none means that they reach the target.
        """
        question = self.question
        if not question.is_by_one:
            yield from self._weak_cuts(ends, amounts)
            if question.is_joining:
                yield from self._loose_partitions(self.pieces(()), ends, amounts, ())
            return
        structure = question.structure
        problem = structure_problem(
            structure, _free_links(structure.place_ends(ends)), self.clock
        )
        yield from map(self._of_span, problem.weak_spans(amounts))
        if isinstance(structure, BlockTree):
            for circuit in np.flatnonzero(structure.circuit_length > 2).tolist():
                side_of = structure.places_on(circuit, structure.node_of)
                yield from self._loose_partitions(
                    side_of, ends, amounts, (int(structure.hubs[circuit]),)
                )

    def pieces(self, removed: tuple[int, ...]) -> IntArray:
        """Return each node's component once these nodes fail.

        They count to that of some other.
        """
        edges = self.question.residual.edges
        left = edges[~np.isin(edges, removed).any(axis=1)]
        _, piece_of = components(self.count, left)
        piece_of[list(removed)] = np.delete(piece_of, list(removed))[0]
        return np.unique(piece_of, return_inverse=True)[1]

    def _of_span(self, span: Span) -> Partition:
        structure: CutStructure = self.question.structure
        side = np.flatnonzero(
            (span[0] <= structure.node_of) & (structure.node_of < span[1])
        )
        if isinstance(structure, BlockTree):
            return self.of_side(
                side, (int(structure.hubs[structure.circuit_of[span[0]]]),)
            )
        return self.of_side(side)

    def _weak_cuts(self, ends: IntArray, amounts: FloatArray) -> Iterator[Partition]:
        question, class_of = self.question, self.class_of
        count, edges = (
            int(class_of.max()) + 1,
            contracted(question.residual.edges, class_of),
        )
        links = _free_links(class_of[ends])
        pairs = question.pairs and between_classes(question.pairs, class_of)
        problem = GraphCuts(
            count,
            edges,
            links,
            question.target,
            self.clock,
            question.by_node,
            pairs=pairs,
        )
        for cut in problem.weak_cuts(amounts):
            is_inside = np.zeros(count, dtype=bool)
            is_inside[list(cut.side)] = True
            yield self.of_side(np.flatnonzero(is_inside[class_of]), cut.removed)
            # Parallel edges count here, so only a cut by nodes alone is sure to be
            # violated.
            if question.by_node:
                separator = as_separator(cut, count, np.concatenate([edges, ends]))
                if len(separator.removed) < question.target:
                    yield self.of_side(separator.side, separator.removed)

    def _loose_partitions(
        self,
        piece_of: IntArray,
        ends: IntArray,
        amounts: FloatArray,
        removed: tuple[int, ...],
    ) -> Iterator[Partition]:
        """Where links must join many pieces into one, yield those left apart."""
        joined, count = piece_of[ends], int(piece_of.max()) + 1
        through = (joined[:, 0] != joined[:, 1]) & ~np.isin(ends, removed).any(axis=1)
        loose = violated_partitions(
            count, joined[through], amounts[through], self.clock
        )
        if loose:
            yield self.of_labels(piece_of, removed)  # the plainest to read
        yield from (self.of_labels(part_of[piece_of], removed) for part_of in loose)


def _free_links(ends: IntArray) -> LinkTable:
    """Separation looks at no cost."""
    return LinkTable(
        ends, np.zeros(len(ends), dtype=np.int64), np.ones(len(ends), dtype=np.int64)
    )
