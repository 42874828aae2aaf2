"""A heuristic, put to one case after another."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import Any

from augviz.analysis.worst_case.cases import Case
from augviz.model import InputError, Instance, Result, quoted
from augviz.model.names import Names

Heuristic = Callable[[Any], Any]


@dataclass(frozen=True)
class Fault:
    kind: str  # the same for the same failure on another case
    text: str  # follows "the heuristic"
    error: Exception | None = None


@dataclass(frozen=True)
class Trial:
    case: Case
    picks: tuple[int, ...] = ()  # rows of its links, in the heuristic's order
    fault: Fault | None = None

    @property
    def fault_kind(self) -> str | None:
        return self.fault.kind if self.fault else None

    @property
    def ratio(self) -> Fraction | float:
        if self.fault:
            return math.inf
        return Fraction(self.case.total(self.picks), self.case.total(self.case.optimum))


@dataclass
class Examiner:
    """Asks the heuristic about each case only once."""

    heuristic: Heuristic
    kind: type[Instance]  # of the instances that it is given
    trials: dict[Case, Trial] = field(default_factory=dict)

    def trial(self, case: Case) -> Trial:
        if case not in self.trials:
            self.trials[case] = self.new_trial(case)
        return self.trials[case]

    def new_trial(self, case: Case) -> Trial:
        instance = case.as_instance(self.kind)
        names = Names(instance)
        try:
            returned = self.heuristic(instance)
            if isinstance(returned, Result):
                returned = returned.links
            # A generator does its work only now, and may never end.
            if isinstance(returned, Iterable) and not isinstance(returned, str):
                returned = list(islice(returned, len(case.links) + 1))
        except Exception as error:
            name = type(error).__name__
            text = f"raises {name}: {error}".removesuffix(": ")
            return Trial(case, fault=Fault(name, text, error))
        return _judged(case, names, returned)


def _judged(case: Case, names: Names, returned: object) -> Trial:
    if not isinstance(returned, list):
        text = f"returns {quoted(returned)}, not a list of pairs of nodes"
        return Trial(case, fault=Fault("no list", text))
    row_of = {frozenset(link[:2]): row for row, link in enumerate(case.links)}
    picks: tuple[int, ...] = ()
    for link in returned:
        row = row_of.get(_ends(names, link))
        if row is None:
            text = f"returns {quoted(link)}, which is no pair on offer"
            return Trial(case, picks, Fault("no candidate", text))
        if row in picks:
            text = f"returns {quoted(link)} twice"
            return Trial(case, (*picks, row), Fault("twice", text))
        picks += (row,)
    if case.open_cuts(picks):
        return Trial(case, picks, Fault("open cut", "leaves a cut open"))
    return Trial(case, picks)


def _ends(names: Names, link: object) -> frozenset[int]:
    try:
        return frozenset(names.ends(link))
    except (InputError, TypeError):  # the second for an end that cannot be hashed
        return frozenset()
