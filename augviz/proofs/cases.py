"""The cases of a proof: prices where they reach the known optimum, and else a split.

A short proof from partitions alone is tried first, as people can follow it. Failing
that it is branch and cut, in which ruling out links by reduced cost is a split too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

import numpy as np

from augviz.candidates.all_pairs import PairCosts, is_shortlist
from augviz.model import Clock, counted
from augviz.pipeline import Question
from augviz.pipeline.partitions import Partitions
from augviz.proofs.leaves import LeafMaker
from augviz.proofs.records import Assumption, Case, Leaf, Split
from augviz.proofs.relaxation import Goal, Relaxation
from augviz.proofs.roundings import Roundings
from augviz.proofs.rows import RowMaker
from augviz.proofs.splits import (
    best_split,
    crossing_sets,
    plain_sets,
    spanning_sets,
)
from augviz.solvers import amounts_of
from augviz.solvers.duality import PRICE_BITS
from augviz.solvers.mip.refinement import Relaxed

READABLE_PARTS = 60  # with more links taken in part, a few splits will not do
PASS_ROUNDS = 3  # of cutting planes
# A case is split once a pass has closed less than this share of its gap.
ROOT_GAIN, CASE_GAIN = Fraction(1, 20), Fraction(1, 4)
NARROWED_LINKS = 200  # fewer are not worth a case of their own


class _TooManyCases(Exception):
    pass


def proof_cases(
    question: Question, answer: Sequence[int] | None, clock: Clock, readable: int
) -> Case:
    """Return why nothing beats the answer. Raises `OutOfTime`.

    A proof without cutting planes is preferred if it has up to `readable` cases.
    """
    links = question.instance.links
    maker = RowMaker(Partitions(question, clock), np.arange(len(links)))
    divisor = int(np.gcd.reduce(links.costs)) if len(links) else 0
    if is_shortlist(question.instance):
        divisor = PairCosts(question.instance).factor
    costs, upper = links.costs // (divisor or 1), maker.most
    if answer is None:
        # Only a contradiction ends a case, and the lightest choice is the one nearest
        # to the budget.
        to_exceed = sum(costs.astype(object) * maker.most.astype(object))
        goal = Goal(links.weights, (int(links.weights.sum()) * question.target + 1) * 2)
    else:
        goal = Goal(costs, links.total(answer) // (divisor or 1))
        to_exceed = goal.to_beat - 1
        if question.is_by_one:
            # A second copy never helps here, and so no link earns more than it costs.
            upper = upper + (upper > 0)
    unit = Fraction(divisor or links.scale, links.scale)
    leaves = LeafMaker(costs, unit, to_exceed)
    search = _CaseSearch(leaves, Roundings(maker.partitions), answer is not None)
    guess = amounts_of(answer or (), len(links))
    root = Relaxation(maker, goal, upper, maker.initial(), guess)
    try:
        return search.readable(root, readable)
    except _TooManyCases:
        search.count = 0
        root.solve()
        return search.by_cutting_planes(root.on(maker.is_useful), ROOT_GAIN)


@dataclass
class _CaseSearch:
    leaves: LeafMaker
    roundings: Roundings
    has_answer: bool
    count: int = 0  # of the leaves so far

    def readable(self, relaxation: Relaxation, room: int) -> Case:
        """Return a proof that brings the leaves to at most `room`."""
        relaxation.solve()
        amounts = _used(relaxation)
        if leaf := self.leaves.shortest(relaxation):
            return self._counted(leaf, relaxation.clock)
        parts = np.count_nonzero(relaxation.amounts % 1)
        if self.count + 2 > room or parts > READABLE_PARTS:
            raise _TooManyCases
        few = best_split(relaxation, plain_sets(relaxation))
        with relaxation.assuming(few):
            below = self.readable(relaxation, room - 1)
        with relaxation.assuming(few.opposite):
            above = self.readable(relaxation, room)
        return Split(few.links, few.at_most, below, above, amounts)

    def by_cutting_planes(self, relaxation: Relaxation, least_gain: Fraction) -> Case:
        relaxation.solve()
        goal = relaxation.goal.in_price_units
        is_gaining = True
        while is_gaining and not relaxation.is_settled:
            if narrowed := self._narrowed(relaxation, least_gain):
                return narrowed
            before = relaxation.value
            self.roundings.tighten(relaxation, PASS_ROUNDS)
            is_gaining = relaxation.value - before > least_gain * (goal - before)
        if leaf := self.leaves.of(relaxation):
            return self._counted(leaf, relaxation.clock)
        amounts, loads = _used(relaxation), self.roundings.loads(relaxation)
        sets = chain(
            spanning_sets(relaxation, loads),
            plain_sets(relaxation),
            crossing_sets(relaxation),
        )
        few = best_split(relaxation, sets)
        with relaxation.assuming(few):
            below = self.by_cutting_planes(relaxation, CASE_GAIN)
        with relaxation.assuming(few.opposite):
            above = self.by_cutting_planes(relaxation, CASE_GAIN)
        return Split(few.links, few.at_most, below, above, amounts)

    def _narrowed(self, relaxation: Relaxation, least_gain: Fraction) -> Split | None:
        """Split on whether a link is taken that is too dear, if most are."""
        bound = relaxation.relaxed().bound
        if bound is None or not self.has_answer:
            return None
        surcharge = bound.slack(relaxation.goal.to_beat) + (1 << PRICE_BITS)
        is_dear = (bound.reduced >= surcharge) & (relaxation.lower == 0)
        if is_dear.sum() < max(NARROWED_LINKS, len(is_dear) // 2):
            return None
        none = Assumption(tuple(relaxation.columns[is_dear].tolist()), 0, False)
        with relaxation.assuming(none.opposite):
            surcharged = bound._replace(prices=np.append(bound.prices, surcharge))
            some = self.leaves.priced(relaxation, Relaxed(surcharged, None))
        if some is None:
            return None
        self._counted(some, relaxation.clock)
        amounts, narrow = _used(relaxation), relaxation.on(~is_dear)
        without = self.by_cutting_planes(narrow, least_gain)
        barred = without.barring(narrow.maker.assumed(none))
        return Split(none.links, 0, barred, some, amounts)

    def _counted(self, leaf: Leaf, clock: Clock) -> Leaf:
        self.count += 1
        clock.begin(f"Proving the answer: {counted(self.count, 'case')} so far")
        return leaf


def _used(relaxation: Relaxation) -> dict[int, float]:
    at = np.flatnonzero(relaxation.amounts)
    links, amounts = relaxation.columns[at].tolist(), relaxation.amounts[at].tolist()
    return dict(zip(links, amounts, strict=True))
