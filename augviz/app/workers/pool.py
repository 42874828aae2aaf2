"""Jobs: each has a process, limits on time and memory, and ends with its watcher.

turns.py says when each may work.
"""

import gc
import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from augviz.app.workers.turns import ANSWER, PROOF, WORKERS, Turn, Turns
from augviz.model import Clock, InputError, Progress

PROCESSES = 20 * WORKERS  # those that work, and those that wait for their next turn
MOST_PROOFS = PROCESSES // 2  # or they could keep an answer from starting
MEMORY_MEGABYTES = int(os.environ.get("AUGVIZ_MEMORY_MB") or 4_000)
MAX_SECONDS = float(os.environ.get("AUGVIZ_MAX_SECONDS") or 600)
OVERTIME_SECONDS = 60  # for stages that cannot stop half way, such as drawing
PROOF_OVERTIME_SECONDS = 0.5
STOP_SECONDS = 4  # after a cancel, for a job that has announced no answer
ABANDONED_SECONDS = 5
QUICK_SECONDS = 2  # nobody waits for an answer that takes longer
HUGE = 20_000  # nodes and edges; it holds much memory, so it does not wait half way
WARM_UP_SECONDS = 1.5  # after the first picture, which needs the processor
LATE_PROOF = "Time ran out before a proof was found and checked."
MEMORY_IN_USE = Path("/proc/self/statm")

_FORKS = "forkserver" in multiprocessing.get_all_start_methods()
_context: Any = multiprocessing.get_context("forkserver" if _FORKS else "spawn")
_context.set_forkserver_preload(["augviz.app.workers.preload"])
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # workers run side by side already
_threads = ThreadPoolExecutor(PROCESSES, "augviz-job")
_turns = Turns()


class Job:
    """Runs `function(*arguments, clock)` for as long as somebody keeps calling `wait`.

    If the function is a generator, each value that it yields is the `result` from then
    on, even if an error follows. A solve gives its `size`, in nodes and edges.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        time_limit: float,
        size: int = 0,
    ) -> None:
        self.progress = Progress()
        self.result: Any = None
        self.error: str | None = None
        self.abandoned = False
        self.started: float | None = None
        self.process_id: int | None = None
        self.time_limit = min(time_limit, MAX_SECONDS)
        self._watched = time.monotonic()
        self._stopped: float | None = None
        self._done = threading.Event()
        self._news = threading.Condition()
        self._turn = Turn(ANSWER, size)
        self._stage = ANSWER
        self._stage_began = 0.0  # in seconds of work
        self._has_given_way = False
        self._visitors = 1
        _threads.submit(self._supervise, function, arguments)

    def wait(self, seconds: float) -> bool:
        """Return whether the job has ended, waiting a little for it."""
        self.keep(seconds)
        return self._done.wait(seconds)

    def wait_beyond(self, known: Any, seconds: float) -> bool:
        """Return whether it has ended or has a newer result, waiting a little."""
        self.keep(seconds)
        with self._news:
            return self._news.wait_for(
                lambda: self._done.is_set() or self.result is not known, seconds
            )

    def keep(self, seconds: float) -> None:
        """Let the job live as if somebody were waiting for it this long."""
        self._watched = max(self._watched, time.monotonic() + seconds)

    def value(self) -> Any:
        """Wait for the end, and return the result or raise `InputError`."""
        while not self.wait(1):
            pass
        if self.error:
            raise InputError(self.error)
        return self.result

    def stop(self) -> None:
        """Ask for the best answer so far."""
        self._stopped = self._stopped or time.monotonic()

    def share(self) -> None:
        """Let it go on until one more visitor has abandoned it."""
        with self._news:
            self._visitors += 1

    def abandon(self) -> None:
        with self._news:
            self._visitors -= 1
            self.abandoned |= self._visitors <= 0

    @property
    def is_stopping(self) -> bool:
        return self._stopped is not None

    @property
    def is_queued(self) -> bool:
        return not self._turn.granted.is_set()

    @property
    def activity(self) -> str:
        return "Waiting for a free worker" if self.is_queued else self.progress.activity

    @property
    def seconds(self) -> float:
        """For how long it has worked."""
        started = self.started
        return self._stage_began if started is None else time.monotonic() - started

    def _supervise(
        self, function: Callable[..., Any], arguments: tuple[Any, ...]
    ) -> None:
        ours, theirs = _context.Pipe()
        order = theirs, function, arguments, self.time_limit
        process = _context.Process(target=_work, args=order, daemon=True)
        try:
            _turns.exchange(None, self._turn)
            self._await_turn()
            if not self._is_abandoned():
                process.start()
                theirs.close()
                self.process_id, self.started = process.pid, time.monotonic()
                self._follow(ours)
        except (EOFError, OSError):
            self.error = (
                "The worker was stopped from outside, perhaps for lack of memory. Your"
                " network is unchanged."
            )
        except Exception as error:  # a job must not end without a result or a reason
            self.error = _own_fault(error)
        finally:
            if process.pid is not None:
                with suppress(AttributeError, OSError):  # and what it has started
                    os.killpg(process.pid, signal.SIGKILL)
                process.kill()
                process.join()
            ours.close()
            _turns.exchange(self._turn, None)
            with self._news:
                self._done.set()
                self._news.notify_all()

    def _await_turn(self) -> None:
        while not self._turn.granted.wait(0.25) and not self._is_abandoned():
            pass

    def _is_abandoned(self) -> bool:
        is_unwatched = time.monotonic() > self._watched + ABANDONED_SECONDS
        if is_unwatched or not threading.main_thread().is_alive():
            self.abandoned = True
        return self.abandoned

    def _follow(self, pipe: Connection) -> None:
        was_told_to_stop = False
        while not (self._is_abandoned() or self.error):
            self._make_room()
            if self.is_stopping and not was_told_to_stop:
                was_told_to_stop = True
                with suppress(OSError):  # it has just ended, and left its result
                    pipe.send("stop")
            if not pipe.poll(0.05):
                self.error = self._overrun()
                continue
            match pipe.recv():
                case "progress", progress:
                    self.progress = progress
                    self.error = self._overrun()
                case "yielded", count, result:
                    with self._news:
                        self.result = result
                        self._news.notify_all()
                    self._stage = count
                    if count <= PROOF:
                        self._begin_stage(count)
                    pipe.send("go")
                case "returned", result:
                    self.result = result
                case "end", error:
                    self.error = error
                    return

    def _make_room(self) -> None:
        turn = self._turn
        if turn.is_urgent and turn.stage == ANSWER and self.seconds > QUICK_SECONDS:
            _turns.mark_slow(turn)
        if turn.gives_way and self.process_id and not self._has_given_way:
            with suppress(AttributeError, OSError):  # Windows has no such priorities
                os.setpriority(os.PRIO_PGRP, self.process_id, 19)
                self._has_given_way = True

    def _begin_stage(self, stage: int) -> None:
        old, self._stage_began = self._turn, self.seconds
        if old.size > HUGE:
            return
        if stage == PROOF and _turns.count(PROOF) >= MOST_PROOFS:
            self.error = "The server had too many proofs to find."
            return
        self.started, self._turn = None, Turn(stage, old.size)
        _turns.exchange(old, self._turn)
        self._await_turn()
        self.started = time.monotonic() - self._stage_began  # waiting is not counted

    def _overrun(self) -> str | None:
        """Return why the job must be ended now, if it must."""
        if self._stopped and self.result is None:
            waited = min(time.monotonic() - self._stopped, self.seconds)
            if self.progress.best is None and waited > STOP_SECONDS:
                return "Cancelled before there was an answer."
            if waited > OVERTIME_SECONDS:
                return "Cancelled. The best answer so far could not be checked in time."
        overtime = self.seconds - max(self.time_limit, self._stage_began)
        if self._stage == PROOF and overtime > PROOF_OVERTIME_SECONDS:
            return LATE_PROOF
        if self.seconds > self.time_limit + OVERTIME_SECONDS:
            return (
                "This took far longer than the time limit, and was stopped. The command"
                " line has no limit."
            )
        return None


@cache
def warm_up() -> None:
    """Start the fork server, so that the first job need not wait for its imports."""
    if _FORKS:
        from multiprocessing import forkserver

        timer = threading.Timer(WARM_UP_SECONDS, forkserver.ensure_running)
        timer.daemon = True
        timer.start()


def _work(
    pipe: Connection,
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    time_limit: float,
) -> None:
    """The worker's side of `Job._follow`."""
    gc.freeze()  # or a collection of garbage would copy every page of the libraries
    clock = Clock(time_limit, lambda progress: pipe.send(("progress", progress)))
    turn = threading.Semaphore(0)
    threading.Thread(target=_listen, args=(pipe, clock, turn), daemon=True).start()
    _limit_resources()
    failure = None
    try:
        returned = function(*arguments, clock)
        if isinstance(returned, Generator):
            for count, result in enumerate(returned, 1):
                pipe.send(("yielded", count, result))
                paused = time.monotonic()
                turn.acquire()
                clock.postpone(time.monotonic() - paused)
        else:
            pipe.send(("returned", returned))
    except InputError as error:
        failure = error.statement
    except MemoryError:
        failure = (
            f"This needs more than the {MEMORY_MEGABYTES:,} MB of memory that one solve"
            " may use."
        )
    except Exception as error:
        failure = _own_fault(error)
    pipe.send(("end", failure))


def _listen(pipe: Connection, clock: Clock, turn: threading.Semaphore) -> None:
    with suppress(EOFError, OSError):
        while True:
            if pipe.recv() == "stop":
                clock.stop()
            else:
                turn.release()
    os._exit(1)  # the server has gone


def _limit_resources() -> None:
    with suppress(AttributeError, OSError):  # Windows has no such priorities
        os.nice(5)
        os.setpgrp()  # only a group's priority holds for all its threads
    with suppress(ImportError, OSError, ValueError):  # only Linux tells what is in use
        import resource

        pages = int(MEMORY_IN_USE.read_text().split()[0])
        limit = pages * resource.getpagesize() + MEMORY_MEGABYTES * 10**6
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _own_fault(error: Exception) -> str:
    traceback.print_exception(error)
    return (
        f"augviz has a fault of its own here ({type(error).__name__}). Your network is"
        " unchanged."
    )
