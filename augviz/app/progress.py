"""Waiting for workers, with progress and a way to cancel."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.app.state import State, current
from augviz.app.text import ROW
from augviz.app.workers import tasks
from augviz.app.workers.pool import Job
from augviz.app.workers.shared_answers import SharedAnswers
from augviz.candidates.cost_limit import cost_unit_of
from augviz.formats import SAMPLES, sample
from augviz.model import Clock, format_cost

QUICK_SECONDS = 0.7  # a job that ends within this time shows no progress
HEED_SECONDS = 0.02  # the longest that an edit waits while a job is awaited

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
    while not _wait(job, 0.15) and job.result is known:
        state = current()
        if "solve" in state.jobs:  # its proof may be under way, and must not be ended
            state.jobs["solve"][1].keep(0)
        text = _news(job, state) if known is None else job.progress.activity
        show_bar(bar, job, text)
    place.empty()


def _wait(job: Job, seconds: float) -> bool:
    """As `job.wait`, but Streamlit can break in, as it does at a use of the session."""
    for _ in range(round(seconds / HEED_SECONDS)):
        if job.wait(HEED_SECONDS):
            return True
        current()
    return False


def show_bar(place: DeltaGenerator, job: Job, text: str) -> None:
    spent = job.seconds
    place.progress(min(1.0, spent / job.time_limit), f"{text} ({spent:.0f} s)")


def _news(job: Job, state: State) -> str:
    progress = job.progress
    text = "Cancelling" if job.is_stopping else progress.activity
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


@cache
def solved_sample(name: str) -> tasks.Solved:
    """Samples are tiny and the same for everyone, so they need no worker."""
    return tasks.solve(sample(name), "auto", Clock())


@cache
def _sample_proof(name: str) -> tasks.Proved | None:
    *_, last = tasks.answer_then_story(sample(name), "auto", False, Clock())
    return last.proof


def prove_sample(state: State) -> bool:
    """Add the proof to a sample's answer, and return whether that is news."""
    name, solved = _sample_name(state), state.solved
    if not name or not solved or solved.proof:
        return False
    state.answer = state.question_id, replace(solved, proof=_sample_proof(name))
    return True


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
    name = _sample_name(state)
    if name and not (known and known.story_id == solved_sample(name).story_id):
        state.answer = asked, solved_sample(name)
    if state.unreadable or name or (known and known.proof):
        end_job(state, "solve")
        return None
    # Showing a hidden answer or dragging a node does not solve again, so the answer and
    # its share link must not depend on that.
    arguments = (
        replace(state.instance, hide_answer=False, arrangement={}),
        state.settings.engine,
        state.snapshot.generated,
    )
    is_new = state.jobs.get("solve", (None,))[0] != asked
    if is_new and (shared := _SHARED.find(asked)):
        end_job(state, "solve")
        state.answer = asked, shared
        return None
    job = job_for(state, "solve", asked, tasks.answer_then_story, *arguments)
    if is_new:
        _SHARED.offer(asked, state.instance, job)
    patience = QUICK_SECONDS if job.result is None and known is None else 0
    deadline = time.monotonic() + patience
    while not _wait(job, HEED_SECONDS) and time.monotonic() < deadline:
        if job.result and job.result.is_whole:
            break
    error, result = job.error, job.result
    # The job was ended, and has begun again.
    if known and known.is_whole and not (result and result.is_whole):
        result = known
    if error and result and result.is_whole and not result.proof:
        result = replace(result, proof=tasks.Proved(failure=error))
    state.answer = (asked, result) if result else None
    return None if result and result.proof else job


def solve_again(state: State) -> None:
    state.answer = None
    end_job(state, "solve")


def end_job(state: State, purpose: str) -> None:
    if purpose in state.jobs:
        state.jobs.pop(purpose)[1].abandon()
