"""What Explain asks about money and exposure.

A worker hands back no instance, since the page has it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from augviz.analysis.protect import (
    Exposure,
    Purchase,
    Spending,
    exposure_of,
    spend,
    spend_in_phases,
)
from augviz.model import Clock, Cost, IntArray
from augviz.pipeline import Question

LISTED_FAILURES = 200


class Bought(NamedTuple):
    purchases: tuple[Purchase, ...]
    is_proved: bool
    before: Cost
    reason: str | None
    ends: IntArray  # of the rows that the purchases speak of


def every_sum(question: Question, clock: Clock) -> Bought:
    return _bought(spend(question.instance, None, clock))


def some_sums(question: Question, sums: tuple[Cost, ...], clock: Clock) -> Bought:
    return _bought(spend_in_phases(question.instance, sums, clock))


def _bought(found: Spending) -> Bought:
    is_proved, ends = found.status != "feasible", found.instance.links.ends
    return Bought(found.purchases, is_proved, found.before.total, found.reason, ends)


def failures_left(question: Question, rows: Sequence[int], _clock: Clock) -> Exposure:
    return exposure_of(question.instance, rows, LISTED_FAILURES)
