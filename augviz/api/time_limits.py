"""How the command and the functions share a time limit out among their stages."""

import math
from collections.abc import Callable
from numbers import Real
from typing import TypeVar

from augviz.api.arguments import checked
from augviz.model import Clock, InputError, Instance, OutOfTime, Progress, quoted
from augviz.model.clock import WHOLE
from augviz.model.deadline import Deadline
from augviz.pipeline import Run, run

# What a slow machine takes, in seconds for each node and edge.
PRINTING = 5e-6
DRAWING = 5e-4
LEAST_DRAWING_SECONDS = 1

T = TypeVar("T")


def clock_for(instance: object, time_limit: float | None) -> Clock:
    checked(instance)
    return clock_of(time_limit)


def clock_of(
    time_limit: float | None,
    listener: Callable[[Progress], None] | None = None,
    spent: float = 0,
) -> Clock:
    if time_limit is None or time_limit == math.inf:
        return Clock(None, listener)
    if not (isinstance(time_limit, Real) and time_limit >= 0):
        need = "a number of seconds, 0 or more"
        raise InputError(f"The time limit must be {need}, not {quoted(time_limit)}.")
    return Deadline(float(time_limit), listener, spent)


def in_time(clock: Clock, work: Callable[[], T]) -> T:
    """Return what a function's work gives, or raise `TimeoutError`."""
    try:
        return clock.within(work, WHOLE)
    except OutOfTime:
        raise TimeoutError("Time ran out before there was a result.") from None


def printing_seconds(instance: Instance) -> float:
    """Return how long it may take to put an answer into a table."""
    return PRINTING * (len(instance.nodes) + len(instance.edges))


def answer_page_seconds(instance: Instance) -> float:
    """Return how long it may take to drop a picture, and write that table as a page."""
    return 2 * printing_seconds(instance)


def drawing_seconds(instance: Instance) -> float:
    """Return how long it may take to show an answer, or to tell its story."""
    return LEAST_DRAWING_SECONDS + DRAWING * (len(instance.nodes) + len(instance.edges))


def saving_seconds(instance: Instance) -> float:
    """Return how long it may take to make a page of what has been worked out."""
    return drawing_seconds(instance) / 10


def before(clock: Clock, seconds: float) -> Clock:
    """Return a clock that leaves what follows these seconds, or half of the time."""
    return clock.leaving(min(seconds, clock.remaining() / 2))


def run_to_show(
    instance: Instance, engine: str, clock: Clock, watch: bool = True
) -> Run:
    """Return a run that has left the time to show it."""
    done = run(instance, engine, before(clock, drawing_seconds(instance)), watch)
    clock.begin_anew("Showing the answer")
    return done
