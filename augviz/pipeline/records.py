"""The record of one solve. Stories, tables and exports are read from it."""

from dataclasses import dataclass, replace
from typing import Self

from augviz.model import Instance, Result
from augviz.pipeline.diagnosis import Obstacle
from augviz.pipeline.plans import Plan
from augviz.pipeline.question import Question
from augviz.pipeline.traces import Trace


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What was asked, which way it went, and what came of it."""

    question: Question
    plan: Plan
    # Rows of the candidates, pinned ones too, in the order of `result.links`.
    chosen: tuple[int, ...]
    obstacle: Obstacle | None
    result: Result
    cancelled: bool  # the user, not the time limit, stopped it

    @property
    def given(self) -> Instance:
        return self.question.instance

    @property
    def target(self) -> int:
        return self.question.target

    def with_instance(self, listed: Instance) -> Self:
        """Return the same verdict on an instance that lists more of all pairs."""
        return replace(self, question=replace(self.question, instance=listed))


@dataclass(frozen=True, kw_only=True)
class Run(Verdict):
    """A verdict with the record of every stage, which can be large."""

    trace: Trace
    # Where all links cost the same: the run with their lengths as costs and their
    # number as the budget. It has the same rows, and its links are the answer.
    by_length: "Run | None" = None
