"""The first of some picks, in their order, after which the optimum is out of reach.

The optimum is *in reach* while some optimal answer holds all picks so far. Once lost it
stays lost, so a binary search finds the pick, with one solve for each probe.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from augviz.analysis.compare.answers import without
from augviz.graph import pair_keys
from augviz.model import Clock, Cost, Instance, OutOfTime
from augviz.pipeline import Question, Verdict
from augviz.pipeline.execution import optimum


@dataclass(frozen=True)
class Review:
    """What some picks do to the optimum."""

    listed: Instance  # where all pairs are on offer, with a row for each link here
    picks: tuple[int, ...]
    # The best answer that is known. If it is proved, it holds the picks that are sound.
    optimal: tuple[int, ...]
    sound: int = 0  # so many picks are known to leave the optimum in reach
    is_settled: bool = False  # the next pick, if any, is known not to
    best_after: Cost | None = None  # of the answers with that pick too, if there is one

    @property
    def misstep(self) -> int | None:
        """The place of the first pick after which the optimum is out of reach."""
        if self.is_settled and self.sound < len(self.picks):
            return self.sound
        return None


class Completion(NamedTuple):
    listed: Instance
    cost: Cost | None = None
    rows: tuple[int, ...] = ()


def review(
    run: Verdict, picks: Sequence[int], optimal: Sequence[int], clock: Clock
) -> Review:
    """Return the review, which keeps this `optimal` answer if it can.

    It is not settled without a proved optimum, or when time runs out.
    """
    found = Review(run.given, tuple(picks), tuple(optimal))
    if run.result.status != "optimal":
        return found
    clock.begin("Looking for the first pick that rules out the optimum")
    lost = len(picks) + 1  # so many picks are known to rule it out
    while True:
        found = replace(found, sound=_held(picks, found.optimal))
        if found.sound + 1 == lost:
            return replace(found, is_settled=True)
        probe = (found.sound + lost) // 2
        question = replace(run.question, instance=found.listed)
        try:
            best = _completion(question, picks[:probe], clock)
        except OutOfTime:
            return found
        if best.cost == run.result.cost:
            found = replace(found, listed=best.listed, optimal=best.rows)
        else:
            found, lost = replace(found, best_after=best.cost), probe


def _held(picks: Sequence[int], rows: Sequence[int]) -> int:
    """Return how many of the first picks are among some links, copy for copy."""
    left = Counter(rows)
    for count, pick in enumerate(picks):
        if not left[pick]:
            return count
        left[pick] -= 1
    return len(picks)


def _completion(question: Question, picks: Sequence[int], clock: Clock) -> Completion:
    """Return the cheapest answer that holds these picks. Raises `OutOfTime`."""
    given = question.instance
    held = sorted([*given.pinned, *without(picks, given.pinned)])
    if _break_a_rule(given, held):
        return Completion(given)
    clock.check()
    result, rows, asked = optimum(question.varied(pinned=tuple(held)), clock)
    if result.status not in ("optimal", "infeasible"):
        raise OutOfTime
    if given.max_cost is not None and (result.cost or 0) > given.max_cost:
        return Completion(given)
    listed = replace(given, candidates=asked.instance.links)
    return Completion(listed, result.cost, rows)


def _break_a_rule(given: Instance, rows: list[int]) -> bool:
    if not set(rows).isdisjoint(given.banned):
        return True
    if given.parallel == "none":
        return len(set(pair_keys(given.links.ends[rows]).tolist())) < len(rows)
    return given.parallel == "distinct" and len(set(rows)) < len(rows)
