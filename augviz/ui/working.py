"""Waiting for workers, with progress and a way to cancel."""

import time
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.formats import SAMPLES, sample
from augviz.jobs import tasks
from augviz.jobs.pool import Job
from augviz.model import Clock, InputError, format_cost
from augviz.ui.state import State

QUICK_SECONDS = 0.7  # a job that ends within this time shows no progress


def job_for(state: State, purpose: str, asked: Any, function: Callable[..., Any], *arguments: Any) -> Job:
    """Return the job that answers `asked`. Any other job for the same purpose is ended."""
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
    with place.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        if known is None:
            hint = "Stop now, with the best answer so far"
            st.button("Cancel", key=f"cancel {purpose}", on_click=job.stop, help=hint, disabled=job.is_stopping)
        else:
            st.empty()
    while not job.wait(0.15) and job.result is known:
        progress, spent = job.progress, time.monotonic() - job.started if job.started else 0
        figures = (("best so far", progress.best), ("at least", progress.lower_bound)) if known is None else ()
        activity = "Cancelling" if job.is_stopping and known is None else progress.activity
        text = activity + "".join(f", {name} {format_cost(cost)}" for name, cost in figures if cost)
        bar.progress(min(1.0, spent / job.time_limit), f"{text} ({spent:.0f} s)")
    place.empty()


def outcome(state: State, purpose: str, asked: Any, function: Callable[..., Any], *arguments: Any) -> Any:
    """Return what a worker makes of something, waiting for it. Raises `InputError` with the worker's message."""
    job = job_for(state, purpose, asked, function, *arguments)
    place = st.empty()
    if not job.wait(QUICK_SECONDS):
        watch(job, place, purpose)
    while not job.wait(1):  # its process is being cleared away
        pass
    if job.error:
        raise InputError(job.error)
    return job.result


def in_worker(function: Callable[..., Any], *arguments: Any) -> Any:
    """Return a function's value, computed under a worker's limits. For callbacks, which can show no progress."""
    job = Job(tasks.unclocked, function, arguments, time_limit=1)
    while not job.wait(1):
        pass
    if job.error:
        raise InputError(job.error)
    return job.result


@cache
def solved_sample(name: str) -> tasks.Solved:
    """Samples are tiny and the same for everyone, so they need no worker."""
    return tasks.solve(sample(name), "auto", Clock())


def start_solving(state: State) -> Job | None:
    """Bring `state.solved` up to date if that is quick. Otherwise return the job, which is running or has failed.

    Its answer may be there already, while the steps are still being drawn.
    """
    asked, engine = state.question_id, state.settings.engine
    kind, _, name = state.draft.unchanged_source.partition(":")
    if kind == "sample" and name in SAMPLES and engine == "auto" and not state.unreadable:
        state.answer = asked, solved_sample(name)
    if state.unreadable or (state.solved and state.solved.is_whole):
        _end_solve(state)
        return None
    job = job_for(state, "solve", asked, tasks.answer_then_story, state.instance, engine, state.draft.generated)
    job.wait(QUICK_SECONDS if job.result is None else 0)
    result = job.result
    state.answer = (asked, result) if result else None
    return None if result and result.is_whole else job


def solve_again(state: State) -> None:
    state.answer = None
    _end_solve(state)


def _end_solve(state: State) -> None:
    if "solve" in state.jobs:
        state.jobs.pop("solve")[1].abandon()
