"""Candidates and costs under which one answer is the cheapest, and needs both rules.

A set of cuts is an integer with a bit for each, and a set of candidates a tuple of
their rows.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import or_

from augviz.lessons.exercises.dice import Dice
from augviz.lessons.exercises.difficulty import Difficulty
from augviz.lessons.exercises.networks import Network, Pair
from augviz.paper.corners import corner_nodes
from augviz.paper.structure import CutStructure

DEAREST = 9
LONGEST = 365  # in the instance's coordinates; a longer candidate crosses too much
TRIED_ANSWERS = 150
TRIED_COSTS = 60


class Offers:
    """The candidates that one network could have."""

    def __init__(
        self, network: Network, structure: CutStructure, difficulty: Difficulty
    ) -> None:
        self.difficulty = difficulty
        self.class_of: list[int] = structure.node_of.tolist()
        self.corners: list[int] = corner_nodes(structure).tolist()
        sides = [structure.side(cut) for cut in structure.cuts()]
        self.every_cut = 2 ** len(sides) - 1
        lone = (1, structure.node_count - 1)
        self.leaf_cuts = sum(
            2**bit for bit, side in enumerate(sides) if len(side) in lone
        )
        # For each class, the cuts on whose inner side it lies.
        self.inside = [
            sum(2**bit for bit, side in enumerate(sides) if node in side)
            for node in range(structure.node_count)
        ]
        places = network.places
        self.pairs = {
            (u, v): self.cuts_of((u, v))
            for u, v in combinations(range(len(places)), 2)
            if self.cuts_of((u, v))
            and (u, v) not in network.edges
            and abs(places[u] - places[v]) < LONGEST
        }

    def cuts_of(self, pair: Pair) -> int:
        one, other = self._classes(pair)
        return self.inside[one] ^ self.inside[other]

    def candidate_lists(self, dice: Dice) -> Iterator[list[Pair]]:
        """Yield lists that hide an answer which needs both rules among other links."""
        for _ in range(TRIED_ANSWERS):
            answer = self._random_cover(dice)
            if (
                not answer
                or self._has_spare(answer)
                or not self.needs_both_rules(answer)
            ):
                continue
            # Two candidates between the same classes would leave one of them idle.
            by_cuts = {self.cuts_of(pair): pair for pair in answer}
            for pair in dice.shuffled(self.pairs):
                by_cuts.setdefault(self.cuts_of(pair), pair)
            if len(by_cuts) >= self.difficulty.candidates:
                yield sorted([*by_cuts.values()][: self.difficulty.candidates])

    def cost_lists(self, pairs: list[Pair], dice: Dice) -> Iterator[list[int]]:
        """Yield costs with one optimum, which has the right size and needs both rules.

        It is the only one even without the budget. Costs follow the cuts covered, and
        not the answer, which they would betray.
        """
        covers = self._minimal_covers(pairs)
        if len(covers) <= self.difficulty.links:  # too little to choose from
            return
        bases = [(self.cuts_of(pair).bit_count() + 1) // 2 for pair in pairs]
        for _ in range(TRIED_COSTS):
            costs = [min(DEAREST, base + dice.below(6)) for base in bases]
            totals = sorted((sum(costs[row] for row in rows), rows) for rows in covers)
            (least, best), (second, _) = totals[:2]
            if (
                least < second
                and len(best) == self.difficulty.links
                and least > sum(sorted(costs)[: len(best)])
                and self.needs_both_rules([pairs[row] for row in best])
            ):
                yield costs

    def needs_both_rules(self, links: Sequence[Pair]) -> bool:
        """Return whether neither rule alone turns these links into kernel links.

        Triangles join links end to end, so a lone end inside a chain takes a shadow. A
        shadow is part of one link, so a chain that no link spans takes a triangle.
        """
        ends = Counter(end for link in links for end in self._classes(link))
        if all(end in self.corners or count > 1 for end, count in ends.items()):
            return False
        spans = [
            self.inside[one] ^ self.inside[other]
            for one, other in combinations(self.corners, 2)
        ]
        covered = list(map(self.cuts_of, links))
        shadows = [span for span in spans for cuts in covered if span & cuts == span]
        return _union(shadows) != self.every_cut

    def _classes(self, pair: Pair) -> Pair:
        return self.class_of[pair[0]], self.class_of[pair[1]]

    def _random_cover(self, dice: Dice) -> list[Pair]:
        """Return links that cover every cut, the leaves first, or else none."""
        links: list[Pair] = []
        uncovered = self.every_cut
        for _ in range(self.difficulty.links):
            wanted = uncovered & self.leaf_cuts or uncovered
            useful = [pair for pair, cuts in self.pairs.items() if cuts & wanted]
            if not useful:
                return []
            links.append(dice.choice(useful))
            uncovered &= ~self.pairs[links[-1]]
        return [] if uncovered else links

    def _has_spare(self, links: Sequence[Pair]) -> bool:
        fewer = combinations([self.pairs[link] for link in links], len(links) - 1)
        return self.every_cut in map(_union, fewer)

    def _minimal_covers(self, pairs: list[Pair]) -> list[tuple[int, ...]]:
        unions = [0]  # of each subset, whose members are the bits of its index
        for cuts in map(self.cuts_of, pairs):
            unions += [union | cuts for union in unions]
        covers = []
        for subset, union in enumerate(unions):
            if union == self.every_cut:
                rows = tuple(row for row in range(len(pairs)) if subset >> row & 1)
                if all(unions[subset - 2**row] != union for row in rows):
                    covers.append(rows)
        return covers


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)
