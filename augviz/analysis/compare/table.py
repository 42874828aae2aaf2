"""The optimum, the methods and a user's answers in one table, on one clock."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from augviz.analysis.compare.answers import Answer
from augviz.analysis.compare.comparison import (
    MINE,
    OPTIMUM,
    Comparison,
    Side,
    judged,
    method_side,
    nearest_to,
    with_swap,
)
from augviz.analysis.compare.methods import METHODS, ignored_limits
from augviz.model import Clock, Cost, OutOfTime, joined
from augviz.pipeline import Question, Run, answer, plan

OPTIMUM_SHARE = 0.75  # of a time limit
# Without a time limit only the optimum may take as long as it likes.
METHOD_SECONDS = 60
DETAIL_SECONDS = 10  # for one nearest optimum, or one swap
OUT_OF_TIME = "Time ran out before this method finished."


class Entry(NamedTuple):
    name: str
    comparison: Comparison  # of its answer, with the nearest optimum as the `other`


@dataclass(frozen=True)
class Table:
    run: Run  # with a method's lower bound if that is higher
    optimum: Answer  # the one nearest to the first of the given answers
    entries: list[Entry]  # the methods, and then the given answers
    notes: tuple[str, ...]
    stopped: bool  # something was cut short

    @property
    def limit_notes(self) -> tuple[str, ...]:
        """Which methods ignore which limits, for a reader who gets no sentences."""
        limits = ignored_limits(self.run.given)
        answers = [entry.comparison.one for entry in self.entries]
        names = [one.name for one in answers if one.name in METHODS and not one.reason]
        if not limits or not names:
            return ()
        verb = "ignores" if len(names) == 1 else "ignore"
        return (f"{joined(names)} {verb} {limits}.",)


def compare_all(
    question: Question,
    given: Sequence[tuple[str, Sequence[int]]],
    clock: Clock,
    methods: Sequence[str] = tuple(METHODS),
    engine: str = "auto",
) -> Table:
    planned = plan(question, engine)
    clock.begin("Finding the optimum")
    solving = clock.part(clock.remaining() * OPTIMUM_SHARE) if methods else clock
    run = answer(question, planned, solving)
    sides = []
    for position, name in enumerate(methods):
        clock.begin(f"Running the method {name}")
        share = _share(clock, len(methods) - position + 1, METHOD_SECONDS)
        try:
            sides.append(method_side(run, name, share))
        except OutOfTime:
            sides.append(Side(name, reason=OUT_OF_TIME))
        run = _with_bound(run, sides[-1].lower_bound)
    sides += [Side(MINE, tuple(rows)) for _, rows in given]
    clock.begin("Comparing the answers")
    answers = [judged(run, side, clock) for side in sides]
    optimum = judged(run, Side(OPTIMUM), clock)
    if run.obstacle:
        optimum = replace(optimum, reason=run.result.reason)
    entries = []
    for position, name in enumerate([*methods, *(name for name, _ in given)]):
        shares = 2 * (len(answers) - position)
        found = _beside_optimum(run, answers[position], optimum, clock, shares)
        entries.append(Entry(name, found))
    if given:
        optimum = entries[len(methods)].comparison.other
    notes = _cut_short(optimum, entries)
    stopped = bool(notes) or any(side.reason == OUT_OF_TIME for side in sides)
    return Table(run, optimum, entries, (*run.result.notes, *notes), stopped)


def _with_bound(run: Run, bound: Cost) -> Run:
    result = run.result
    if result.status in ("optimal", "infeasible") or bound <= (result.lower_bound or 0):
        return run
    status = "optimal" if bound == result.cost else result.status
    return replace(run, result=replace(result, lower_bound=bound, status=status))


def _beside_optimum(
    run: Run, found: Answer, optimum: Answer, clock: Clock, shares: int
) -> Comparison:
    share = _share(clock, shares, DETAIL_SECONDS)
    nearest, is_nearest = nearest_to(run, found.rows, optimum, share)
    comparison = Comparison(found, nearest, run.result.cost, is_nearest)
    return with_swap(run, comparison, _share(clock, shares - 1, DETAIL_SECONDS))


def _cut_short(optimum: Answer, entries: list[Entry]) -> list[str]:
    inexact = [name for name, found in entries if not found.is_nearest]
    unjudged = [name for name, found in entries if found.one.stopped]
    if optimum.stopped:
        unjudged.insert(0, OPTIMUM)
    searches = {
        "the nearest optimum": inexact,
        "the best swap": [name for name, found in entries if not found.is_best_swap],
        "spare links and open cuts": unjudged,
    }
    return [
        f"The search for {what} was cut short for {joined(names)}."
        for what, names in searches.items()
        if names
    ]


def _share(clock: Clock, shares: int, otherwise: float) -> Clock:
    left = clock.remaining()
    return clock.part(otherwise if math.isinf(left) else left / shares)
