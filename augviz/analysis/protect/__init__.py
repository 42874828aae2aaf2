"""The best use of a fixed sum: today's worst failures, and what money can prevent."""

from augviz.analysis.protect.exposure import (
    Exposure,
    Failure,
    exposure_of,
    failure_text,
)
from augviz.analysis.protect.purchases import (
    Purchase,
    Spending,
    certainty,
    exposure_change,
    spend,
    spend_in_phases,
)
from augviz.analysis.protect.schedule import Schedule

__all__ = [
    "Exposure",
    "Failure",
    "Purchase",
    "Schedule",
    "Spending",
    "certainty",
    "exposure_change",
    "exposure_of",
    "failure_text",
    "spend",
    "spend_in_phases",
]
