"""A time limit that holds whether or not the work asks the clock.

The command and the Python functions keep their limit to within a *tolerance*. A solver
asks the clock, and hands in its best answer. But a reader, a layout or a library does
not ask, and so runs on a thread of its own, for which the caller can cease to wait.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from queue import Empty, SimpleQueue
from traceback import walk_stack
from types import FrameType
from typing import TypeVar

from augviz.model.clock import GRACE_SECONDS, STAGE, Clock, OutOfTime, Progress

# The tolerance is the larger of these two.
TOLERANCE_SECONDS = 1.0
TOLERANCE_SHARE = 0.1  # of the limit
GRACE = 0.4  # of the tolerance
LEAST_SECONDS = 0.2  # where starting up has used the limit; a small solve needs no more
POLL_SECONDS = 0.02
WORKER = "augviz-deadline"

T = TypeVar("T")


class Deadline(Clock):
    def __init__(
        self,
        time_limit: float,
        listener: Callable[[Progress], None] | None = None,
        spent: float = 0,
    ) -> None:
        """`spent` is how many seconds of the limit are gone already."""
        seconds = max(time_limit - spent, min(time_limit, LEAST_SECONDS))
        super().__init__(seconds, listener)
        self._tolerance = max(TOLERANCE_SECONDS, TOLERANCE_SHARE * time_limit)
        self._grace = min(GRACE_SECONDS, GRACE * self._tolerance)

    def part(self, seconds: float) -> Clock:
        part = self._ending(time.monotonic() + seconds)
        part._listener = None
        return part

    def leaving(self, seconds: float) -> Clock:
        return self._ending(self._end() - seconds)

    def within(self, work: Callable[[], T], patience: float = STAGE) -> T:
        end = self._end() + patience * self._tolerance
        if time.monotonic() > end:
            raise OutOfTime
        outcome: SimpleQueue[T | BaseException] = SimpleQueue()

        def hand_in() -> None:
            try:
                outcome.put(work())
            except BaseException as error:
                outcome.put(error)

        worker = threading.Thread(target=hand_in, name=WORKER)
        worker.start()
        try:
            found = _awaited(outcome, end)
        except BaseException:
            self.stop()  # for HiGHS, which only its clock can end
            threading.Thread(target=_end_soon, args=[worker], daemon=True).start()
            raise
        worker.join()
        if isinstance(found, BaseException):
            raise found
        return found

    def _ending(self, deadline: float) -> "Deadline":
        part = copy(self)
        part._whole, part._deadline = self, deadline
        return part


def has_abandoned_work() -> bool:
    """Return whether work that was given up has yet to come to its end."""
    return any(thread.name == WORKER for thread in threading.enumerate())


def _awaited(outcome: SimpleQueue[T], end: float) -> T:
    """Wait in short spells, since a thread that waits cannot be ended."""
    while True:
        with suppress(Empty):
            return outcome.get(timeout=POLL_SECONDS)
        if time.monotonic() > end:
            raise OutOfTime


def _end_soon(worker: threading.Thread) -> None:
    """Raise `SystemExit` in a thread, so that it tidies up and ends without a word."""
    while worker.is_alive() and (frame := sys._current_frames().get(worker.ident or 0)):
        if _can_end_at(frame):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(worker.ident or 0), ctypes.py_object(SystemExit)
            )
            return
        time.sleep(POLL_SECONDS)


def _can_end_at(frame: FrameType) -> bool:
    """A module that is half imported, or a lock that is half taken, would stay so."""
    modules = [each.f_globals.get("__name__", "") for each, _ in walk_stack(frame)]
    if modules[0].startswith(("threading", "concurrent.")):
        return False
    return not any(module.startswith("importlib._") for module in modules)
