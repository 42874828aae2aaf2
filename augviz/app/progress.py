"""Waiting for workers, with progress and a way to cancel."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.app.state import State, current
from augviz.app.text import ROW
from augviz.app.workers import tasks
from augviz.app.workers.pool import LATE_PROOF, MAX_SECONDS, Job
from augviz.app.workers.shared_answers import SharedAnswers
from augviz.candidates.cost_limit import cost_unit_of
from augviz.formats import SAMPLES, sample
from augviz.model import Clock, format_cost

QUICK_SECONDS = 0.7  # a job that ends within this time shows no progress
HEED_SECONDS = 0.02  # the longest that an edit waits while a job is awaited
QUEUED_HEED_SECONDS = 0.25  # or a crowd's waiting would take a core
LONGER = 6  # times the time limit, for a proof that has outlasted it
CANCELLED_PROOF = "It was cancelled before a proof was found."

_SHARED = SharedAnswers()


def job_for(
    state: State,
    purpose: str,
    asked: Any,
    function: Callable[..., Any],
    *arguments: Any,
) -> Job:
    """Return the job that answers `asked`.

    Any other job for the same purpose is ended.
    """
    before, job = state.jobs.get(purpose, (None, None))
    if job is None or before != asked or job.abandoned:
        if job:
            job.abandon()
        job = Job(function, *arguments, time_limit=state.settings.time_limit)
        state.jobs[purpose] = asked, job
    return job


def watch(job: Job, place: DeltaGenerator, purpose: str, known: Any = None) -> None:
    """Show progress until the job ends, or has a result beyond the `known` one.

    Streamlit breaks in here when the user does something else.
    """
    if job.wait(0):
        return
    with place.container(**ROW):
        bar = st.empty()
        if known is None:
            st.button(
                "Cancel",
                key=f"cancel {purpose}",
                on_click=job.stop,
                help="Stop now, with the best answer so far",
                disabled=job.is_stopping,
            )
        else:
            st.empty()
    shown = None
    while not _wait(job, known, 0.15):
        state = current()
        if "solve" in state.jobs:  # its proof may be under way, and must not be ended
            state.jobs["solve"][1].keep(0)
        text = _news(job, state) if known is None else job.activity
        if shown != (shown := (text, round(job.seconds))):
            show_bar(bar, job, text)
    place.empty()


def _wait(job: Job, known: Any, seconds: float) -> bool:
    """As `job.wait_beyond`, but Streamlit can break in, at the use of the session."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        heed = QUEUED_HEED_SECONDS if job.is_queued else HEED_SECONDS
        if job.wait_beyond(known, heed):
            return True
        current()
    return False


def show_bar(place: DeltaGenerator, job: Job, text: str) -> None:
    spent = job.seconds
    place.progress(min(1.0, spent / job.time_limit), f"{text} ({spent:.0f} s)")


def _news(job: Job, state: State) -> str:
    progress = job.progress
    text = "Cancelling" if job.is_stopping else job.activity
    if state.instance.hide_answer:
        return text
    unit = cost_unit_of(state.instance)
    if progress.best:
        text += f", best so far {format_cost(progress.best, unit)}"
    if progress.lower_bound:
        text += f", at least {format_cost(progress.lower_bound, unit, math.floor)}"
    return text


def outcome(
    state: State,
    purpose: str,
    asked: Any,
    function: Callable[..., Any],
    *arguments: Any,
) -> Any:
    """Return what a worker makes of something, waiting for it.

    Raises `InputError` with the worker's message.
    """
    job = job_for(state, purpose, asked, function, *arguments)
    place = st.empty()
    if not job.wait(QUICK_SECONDS):
        watch(job, place, purpose)
    return job.value()


def in_worker(function: Callable[..., Any], *arguments: Any) -> Any:
    """Return a function's value, computed under a worker's limits.

    For callbacks, which can show no progress.
    """
    return Job(tasks.unclocked, function, arguments, time_limit=1).value()


class SolvedSample:
    """Samples are tiny and the same for everyone, so they need no worker."""

    def __init__(self, name: str) -> None:
        self._stages = tasks.answer_then_story(
            sample(name), "auto", False, Clock(), f"sample:{name}"
        )
        self.unproved = next(solved for solved in self._stages if solved.is_whole)
        self.latest = self.unproved
        self._lock = threading.Lock()

    def prove(self) -> None:
        with self._lock:
            *_, self.latest = self.latest, *self._stages


solved_sample = cache(SolvedSample)


def prove_sample(state: State) -> bool:
    """Find the proof of a sample, and return whether the page is yet to show it."""
    name, solved = _sample_name(state), state.solved
    if not name or not solved or solved.proof:
        return False
    solved_sample(name).prove()
    return solved_sample(name).latest.proof is not None


def _sample_name(state: State) -> str:
    """Return the name of the sample that is asked as it was shipped, if any."""
    kind, _, name = state.snapshot.unchanged_source.partition(":")
    if kind != "sample" or name not in SAMPLES:
        return ""
    if state.settings.engine != "auto" or state.unreadable:
        return ""
    return name


def start_solving(state: State) -> Job | None:
    """Bring `state.solved` up to date if that is quick.

    Otherwise return the job, which is running or has failed.

    Its answer may be there already, while the steps are still being drawn or the proof
    is being looked for.
    """
    if state.reading:
        end_job(state, "solve")
        return None
    asked, known = state.question_id, state.solved
    if name := _sample_name(state):
        shipped, is_drawn = solved_sample(name), st.session_state.get("drawn")
        state.answer = asked, shipped.latest if is_drawn else shipped.unproved
    if state.unreadable or name or (known and known.proof):
        end_job(state, "solve")
        return None
    job = _solve_job(state)
    if job.result is None and known is None:
        deadline = time.monotonic() + QUICK_SECONDS
        _wait(job, None, QUICK_SECONDS)
        if (answer := job.result) and not answer.is_whole:
            _wait(job, answer, deadline - time.monotonic())
    error, result = job.error, job.result
    # The job was ended, and has begun again.
    if known and known.is_whole and not (result and result.is_whole):
        result = known
    if error and result and result.is_whole and not result.proof:
        failed = tasks.Proved(failure=error, out_of_time=error == LATE_PROOF)
        result = result.given_up(failed)
    state.answer = (asked, result) if result else None
    return None if result and result.proof else job


def _solve_job(state: State) -> Job:
    """Return the visitor's job, or that of another with the same question."""
    asked = state.question_id
    before, job = state.jobs.get("solve", (None, None))
    is_finished = job and job.result and job.result.proof
    if job and before == asked and (is_finished or not job.abandoned):
        return job
    end_job(state, "solve")
    job = _SHARED.find(asked)
    if job is None:
        # Showing a hidden answer or dragging a node does not solve again, so the answer
        # and its share link must not depend on that.
        instance = replace(state.instance, hide_answer=False, arrangement={})
        job = Job(
            partial(tasks.answer_then_story, source=state.snapshot.source),
            instance,
            state.settings.engine,
            state.snapshot.generated,
            time_limit=state.settings.time_limit,
            size=len(instance.nodes) + len(instance.edges),
        )
        _SHARED.offer(asked, instance, job)
    state.jobs["solve"] = asked, job
    return job


def cancel_proof(state: State, story_id: str) -> None:
    solved = state.solved
    if solved and solved.story_id == story_id and not solved.proof:
        proof = tasks.Proved(failure=CANCELLED_PROOF, cancelled=True)
        state.answer = state.question_id, solved.given_up(proof)


def solve_again(state: State) -> None:
    state.answer = None
    end_job(state, "solve")


def longer_limit(state: State, solved: tasks.Solved) -> int | None:
    """Return a time limit to offer, if only the proof has lacked time."""
    is_settled = solved.run.result.status in ("optimal", "infeasible")
    if not (is_settled and solved.proof and solved.proof.out_of_time):
        return None
    limit = state.settings.time_limit
    longer = int(min(LONGER * limit, MAX_SECONDS))
    return longer if longer > limit else None


def end_job(state: State, purpose: str) -> None:
    if purpose in state.jobs:
        state.jobs.pop(purpose)[1].abandon()
