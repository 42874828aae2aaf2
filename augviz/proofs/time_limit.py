"""Giving a proof up at the time limit, whichever of its parts is then under way."""

from collections.abc import Callable
from typing import TypeVar

from augviz.model import Clock, OutOfTime
from augviz.model.clock import ROUTE
from augviz.proofs.records import NoProof

T = TypeVar("T")


def proved_in_time(clock: Clock, proving: Callable[[], T]) -> T:
    """Return what is made of a proof. Raises `NoProof`."""
    try:
        return clock.within(proving, ROUTE)
    except OutOfTime:
        message = "Time ran out before a proof was found."
        raise NoProof(message, out_of_time=True) from None
