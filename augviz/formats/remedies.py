"""Trying a reader's remedies, so that only those that work are offered."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from augviz.formats.reading import File
from augviz.model import Ambiguous, InputError, Instance, Remedy
from augviz.model.errors import together

T = TypeVar("T")

# A remedy may lead to a further question, and is then offered together with its
# answers. These many are tried at each depth.
BREADTHS = (6, 3, 1, 1, 1, 1)
MOST_OFFERED = 6


class _Trial(NamedTuple):
    remedy: Remedy
    outcome: Any  # what was read, or an `InputError`
    questions: tuple[InputError, ...] = ()  # the further ones that the remedy answers


def read_or_ask(file: File, read: Callable[[File], T]) -> T:
    """Return what a file holds, or raise an error whose remedies have all worked.

    A question whose answers all give the same instance is not asked.
    """
    try:
        return read(file)
    except InputError as caught:
        error = caught
    trials = _trials(file, read, error, BREADTHS)
    working = [trial for trial in trials if not isinstance(trial.outcome, InputError)]
    if isinstance(error, Ambiguous) and len(working) == len(trials) > 1:
        first, *others = (trial.outcome for trial in working)
        if all(_are_same(first, other) for other in others):
            return first
    if isinstance(error, Ambiguous) and trials and not working:
        told = together([error, trials[0].outcome])
        raise InputError(told.cause, place=told.place)
    offered = working[:MOST_OFFERED]
    further = [question for trial in offered for question in trial.questions]
    raise together([error, *further]).offering(trial.remedy for trial in offered)


def _trials(
    file: File, read: Callable[[File], T], error: InputError, breadths: tuple[int, ...]
) -> list[_Trial]:
    found = []
    for remedy in error.remedies[: breadths[0]]:
        again = file.read_as(file.reading.changed(remedy.options))
        try:
            found.append(_Trial(remedy, read(again)))
        except InputError as later:
            further = []
            is_new = later.statement != error.statement
            if isinstance(later, Ambiguous) and is_new and len(breadths) > 1:
                further = _trials(again, read, later, breadths[1:])
            for way, outcome, questions in further:
                found.append(_Trial(_both(remedy, way), outcome, (later, *questions)))
            if not len(further) >= len(later.remedies) > 0:
                found.append(_Trial(remedy, later))
    return found


def _both(first: Remedy, second: Remedy) -> Remedy:
    options = {**first.options, **second.options}
    if "rows" in first.options and "rows" in second.options:
        options["rows"] = [*first.options["rows"], *second.options["rows"]]
    then = second.description[0].lower() + second.description[1:]
    return Remedy(f"{first.description}; {then}", options)


def _are_same(one: object, other: object) -> bool:
    if not isinstance(one, Instance) or not isinstance(other, Instance):
        return one == other
    plain = ("nodes", "labels", "terminals", "site_weights", "geographic", "cost_unit")
    return (
        all(getattr(one, name) == getattr(other, name) for name in plain)
        and np.array_equal(one.edges, other.edges)
        and np.array_equal(one.positions, other.positions, equal_nan=True)
        and _offers(one) == _offers(other)
    )


def _offers(instance: Instance) -> object:
    return None if instance.candidates is None else instance.candidates.rows()
