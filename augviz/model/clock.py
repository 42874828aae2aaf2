"""The time limit of a solve, and the way that news of it gets out."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from augviz.model.costs import Cost

GRACE_SECONDS = 1.0
# How much of its tolerance a `Deadline` waits for a solver's route, for a stage and for
# the whole. Each leaves the next the time to hand in something simpler.
ROUTE, STAGE, WHOLE = 0.5, 0.7, 0.85

T = TypeVar("T")


@dataclass(frozen=True)
class Progress:
    """What a running solve is doing, its best answer's cost and its lower bound."""

    activity: str = "Starting"
    best: Cost | None = None
    lower_bound: Cost | None = None


class OutOfTime(Exception):
    """A stage that has no partial result to hand in ran out of time."""


class Clock:
    """Tells a solver when to stop.

    Every loop that can be long asks it between its rounds.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        listener: Callable[[Progress], None] | None = None,
    ) -> None:
        self._deadline = math.inf
        if time_limit is not None:
            self._deadline = time.monotonic() + time_limit
        self._listener = listener
        self._progress = Progress()
        self._whole: Clock | None = None  # of which this one is a part
        self._grace = GRACE_SECONDS
        self.cancelled = False
        # What the output lacks for want of time, in words. The parts share this list.
        self.omitted: list[str] = []

    def remaining(self) -> float:
        """Return the seconds left, which is infinite without a limit."""
        return max(0.0, self._end() - time.monotonic())

    @property
    def has_limit(self) -> bool:
        return self._end() < math.inf

    def spend(self, steps: int) -> None:
        """Take note of a piece of work, for an `Allowance`."""

    def expired(self) -> bool:
        """Return whether it is time to stop and hand in the best answer so far."""
        return self.remaining() == 0

    def overdue(self) -> bool:
        """Return whether even the short grace for tidying up an answer has passed."""
        return time.monotonic() > self._end() + self._grace

    def check(self) -> None:
        """Raise `OutOfTime` if it is time to stop."""
        if self.expired():
            raise OutOfTime

    def check_grace(self) -> None:
        """Raise `OutOfTime` once the grace has passed too.

        For work that even a rough answer needs.
        """
        if self.overdue():
            raise OutOfTime

    def stop(self) -> None:
        """Cancel: end the time now. Any thread may call this."""
        self.cancelled = self.cancelled or not self.expired()
        self._deadline = min(self._deadline, time.monotonic())

    def postpone(self, seconds: float) -> None:
        """Move the time limit back, for time that was spent waiting.

        A cancel stays in force.
        """
        if not self.cancelled:
            self._deadline += seconds

    def part(self, seconds: float) -> "Clock":
        """Return a silent clock that ends after `seconds`, or with this one."""
        part = Clock(seconds)
        part._whole, part.omitted = self, self.omitted
        return part

    def leaving(self, seconds: float) -> "Clock":
        """Return the clock for work that these seconds of other work must follow.

        Only a `Deadline` sets them aside.
        """
        return self

    def within(self, work: Callable[[], T], patience: float = STAGE) -> T:
        """Return what some work gives, which may not ask the clock.

        A `Deadline` gives it up soon after the limit, and raises `OutOfTime`.
        """
        return work()

    def begin(self, activity: str) -> None:
        """Announce the next piece of work, in words for the user."""
        if self._listener:
            self._announce(replace(self._progress, activity=activity))

    def begin_anew(self, activity: str) -> None:
        """Announce work that follows the solve, and so has no cost or bound to tell."""
        self._announce(Progress(activity))

    def report(self, best: int | None, lower_bound: int, scale: int) -> None:
        """Announce the best cost so far and a lower bound, in units of 1 / `scale`."""
        if self._listener:
            best_cost = None if best is None else Fraction(best, scale)
            bound = Fraction(lower_bound, scale)
            self._announce(replace(self._progress, best=best_cost, lower_bound=bound))

    def _end(self) -> float:
        if self._whole is None:
            return self._deadline
        return min(self._deadline, self._whole._end())

    def _announce(self, progress: Progress) -> None:
        self._progress = progress
        if self._listener:
            self._listener(progress)


class Allowance(Clock):
    """A limit of work, so that a solver gets equally far on any machine.

    Each question for the time left is a step. It also ends with the `whole` clock.
    """

    def __init__(self, steps: int, whole: Clock) -> None:
        super().__init__()
        self._steps, self._outer = steps, whole

    def remaining(self) -> float:
        self.spend(1)
        return 0.0 if self._steps < 0 else self._outer.remaining()

    def spend(self, steps: int) -> None:
        self._steps -= steps

    def overdue(self) -> bool:
        return self._outer.overdue()

    def part(self, seconds: float) -> Clock:
        return self


NO_LIMIT = Clock()
