"""The inequalities of long rings, as rounded sums of partitions.

`solvers.rings` says what a ring is, and that an answer leaves at most one of its edges
unspanned. It states that with further columns, which a proof does not have. Here it
reads: take disjoint *groups* of one or two edges each. Each group is spanned by as many
links as it has edges, except that one group may lack one link.

That is a clique inequality, and follows by rounding, one edge at a time.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from augviz.model import BoolArray, FloatArray, IntArray
from augviz.pipeline.partitions import Partition, Partitions
from augviz.solvers.rings import circuit_rings, rings_of, spanned_edges

SHORTEST = 4
MOST_PLACES = 20_000_000  # rings times nodes
NOISE = 1e-6
TRIED_RULES = 6  # for each ring, in one round
LEAST_VIOLATION = 0.01
JITTER = 0.5
NEARLY_TIGHT = 1.3
TIGHT_CUTS_AN_EDGE = 8

Group = tuple[int, ...]  # of edges, rising


@dataclass(frozen=True, eq=False)
class Ring:
    length: int
    place_of: IntArray  # of each node
    partitions: Partitions
    _made: dict[Group, Partition] = field(default_factory=dict)

    def partition(self, edges: Group) -> Partition:
        """Return the parts into which the ring falls without these edges."""
        if edges not in self._made:
            part_of = np.searchsorted(edges, self.place_of) % len(edges)
            self._made[edges] = self.partitions.of_labels(part_of)
        return self._made[edges]

    def spans(self, ends: IntArray) -> tuple[IntArray, BoolArray]:
        """Return the links that pass the ring, and for each edge which span it."""
        places = self.place_of[ends]
        passing = np.flatnonzero(places[:, 0] != places[:, 1])
        first, count = spanned_edges(self.length, places[passing])
        edges = np.arange(self.length)[:, None]
        return passing, (edges - first) % self.length < count


@dataclass(frozen=True)
class RingRule:
    ring: Ring
    groups: tuple[Group, ...]

    @property
    def need(self) -> int:
        return sum(map(len, self.groups)) - 1

    def coefficients(self, spans: BoolArray) -> IntArray:
        """A link counts the groups that it spans, whichever way round has fewer."""
        firsts = spans[[group[0] for group in self.groups]]
        lasts = spans[[group[-1] for group in self.groups]]
        this_way = (firsts | lasts).sum(axis=0)
        other_way = (~firsts | ~lasts).sum(axis=0)
        return np.minimum(this_way, other_way)

    def terms(self) -> list[tuple["RingRule | Partition", Fraction]]:
        """Return the rows whose sum, rounded up, is this rule or stronger."""
        ring, earlier, last = self.ring, self.groups[:-1], self.groups[-1]
        terms: list[tuple[RingRule | Partition, Fraction]]
        if len(last) == 2:
            half = Fraction(1, 2)
            terms = [(RingRule(ring, (*earlier, (edge,))), half) for edge in last]
            return [*terms, (ring.partition(last), half)]
        share = Fraction(1, len(earlier))
        with_last = (tuple(sorted(group + last)) for group in earlier)
        terms = [(ring.partition(edges), share) for edges in with_last]
        if len(earlier) > 1:
            terms.append((RingRule(ring, earlier), 1 - share))
        return terms


class RingLoad:
    """How often some amounts of links span each edge of a ring, and each two."""

    def __init__(self, ring: Ring, ends: IntArray, amounts: FloatArray) -> None:
        self.ring = ring
        passing, spans = ring.spans(ends)
        both = (spans * amounts[passing]) @ spans.T
        self.spanned = np.diag(both)
        self.either = self.spanned[:, None] + self.spanned - both
        self.just_one = self.either - both

    def tight_cuts(self) -> Iterator[Partition]:
        """Yield cuts with little to spare. Half sums can only add rows at hand."""
        pairs = np.argwhere(np.triu(self.just_one < NEARLY_TIGHT, 1))
        apart = pairs[:, 1] - pairs[:, 0]
        order = np.lexsort((apart, self.just_one[*pairs.T].round(3)))
        for edges in pairs[order[: TIGHT_CUTS_AN_EDGE * self.ring.length]].tolist():
            yield self.ring.partition(tuple(edges))

    def violated_rules(self, rng: np.random.Generator) -> Iterator[RingRule]:
        """Greedily pack the groups that lack most, until they lack over one link."""
        lacks = 2 - self.either
        np.fill_diagonal(lacks, 1 - self.spanned)
        short = np.argwhere(np.triu(lacks > NOISE))
        lack = lacks[*short.T]
        promise = lack / np.sqrt(1 + (short[:, 0] < short[:, 1]))
        for attempt in range(TRIED_RULES):
            jitter = 1 + JITTER * rng.random(len(short)) * (attempt > 0)
            taken: set[int] = set()
            groups, total = [], 0.0
            for one, other in short[np.argsort(-promise * jitter)].tolist():
                if one not in taken and other not in taken:
                    taken |= {one, other}
                    groups.append(tuple(sorted({one, other})))
                    total += lacks[one, other]
            if total > 1 + LEAST_VIOLATION and len(groups) > 1:
                yield RingRule(self.ring, tuple(sorted(groups)))


def long_rings(partitions: Partitions) -> list[Ring]:
    """Return those in which any two edges form a cut that lacks one link."""
    question, count = partitions.question, partitions.count
    instance = question.instance
    if instance.terminal_numbers is not None:
        return []
    if question.target == 3:
        found, nodes = rings_of(count, instance.edges), np.arange(count)
    elif question.is_by_one and not question.by_node and not instance.pinned:
        found, nodes = circuit_rings(question.structure), question.structure.node_of
    else:
        return []
    longest_first = sorted(found, key=lambda ring: -ring.length)
    rings = []
    for length, places in longest_first[: MOST_PLACES // count]:
        partitions.clock.check()
        if length >= SHORTEST:
            rings.append(Ring(length, places(nodes), partitions))
    return rings
