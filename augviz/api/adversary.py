"""The worst trial so far, through the search, the shrinking and the rounding."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from augviz.analysis.compare.answers import ratio_text
from augviz.analysis.worst_case.cases import Case
from augviz.analysis.worst_case.rounding import roundings
from augviz.analysis.worst_case.trials import Examiner, Trial
from augviz.api.delta_debug import shrink
from augviz.model import Clock, Instance

KEPT_RATIO = Fraction(985, 1000)  # of the worst, after shrinking and rounding
SEARCH_SHARE = 0.8  # of a time limit


@dataclass
class Adversary:
    """Ctrl-C ends the part of the work that it falls into."""

    examiner: Examiner
    report: Callable[[str], None]
    best: Trial = field(init=False)
    notes: list[str] = field(default_factory=list)
    _peak: Fraction | float = 0
    _searched: str = ""  # "1,200 of 4,000 tries"

    def search(self, trials: Iterable[Trial], tries: int, whole: Clock) -> None:
        clock = whole.part(whole.remaining() * SEARCH_SHARE)
        try:
            for done, trial in enumerate(trials, start=1):
                if trial.ratio > self._peak:
                    self.best, self._peak = trial, trial.ratio
                self._searched = f"{done:,} of {tries:,} tries"
                self._report()
                if trial.fault:
                    return
                if clock.expired():
                    self.notes.append(f"Time ran out after {self._searched}.")
                    return
        except KeyboardInterrupt:
            if not self._searched:
                raise
            self.notes.append(f"Interrupted after {self._searched}.")

    def simplify(self, clock: Clock) -> None:
        """Drop what the find can do without, and make its costs small."""
        with suppress(KeyboardInterrupt):
            self._shrink(clock)
            if not self.best.fault:
                self._round(clock)
                self._shrink(clock)
            if not clock.expired():
                self._repeat()
                return
        self.notes.append("The find is not fully shrunk.")

    def _shrink(self, clock: Clock) -> None:
        shrink(self.best.case.as_instance(Instance), self._is_as_bad, clock.remaining())

    def _is_as_bad(self, smaller: Instance) -> bool:
        before = self.best.case
        links = [
            (one, other, int(cost)) for one, other, cost, _ in smaller.links.rows()
        ]
        case = before.with_edges(smaller.edges.tolist())
        if case.node_count < len(smaller.nodes):
            return False
        case = case.with_links(links)
        if not case.has_answer:
            return False
        # What the ratio may lose is kept for whole parts, and for the rounding.
        if (case.edges, len(case.links)) == (before.edges, len(before.links)):
            return self._adopts(case, self.best.ratio)
        return self._adopts(case, self._peak * KEPT_RATIO)

    def _round(self, clock: Clock) -> None:
        least = Fraction(self._peak) * KEPT_RATIO
        for case in roundings(self.best, least):
            if clock.expired() or self._adopts(case, least):
                return

    def _adopts(self, case: Case, least: Fraction | float) -> bool:
        """Any fault is worse than a ratio, but one fault never turns into another."""
        trial = self.examiner.trial(case)
        if trial.ratio < least or self.best.fault_kind not in (None, trial.fault_kind):
            return False
        self.best, self._peak = trial, max(self._peak, trial.ratio)
        self._report()
        return True

    def _repeat(self) -> None:
        again = self.examiner.new_trial(self.best.case)
        if (again.ratio, again.fault_kind) != (self.best.ratio, self.best.fault_kind):
            self.notes.append("Asked again, the heuristic gave another result.")

    def _report(self) -> None:
        outcome = "no answer"
        if not self.best.fault:
            outcome = f"ratio {ratio_text(Fraction(self.best.ratio))}"
        self.report(f"{self._searched}: {outcome} on {self.best.case.node_count} nodes")
