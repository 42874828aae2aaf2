"""Waiting for workers, with progress and a way to cancel."""

import time
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.formats import sample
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
        state.jobs[purpose] = asked, (job := Job(function, *arguments, time_limit=state.time_limit))
    return job


def watch(job: Job, place: DeltaGenerator, purpose: str) -> None:
    """Show progress until the job ends. Streamlit breaks in here when the user does something else."""
    if job.wait(0):
        return
    with place.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        st.button("Cancel", key=f"cancel {purpose}", on_click=job.stop, help="Stop now, with the best answer so far")
    while not job.wait(0.15):
        progress, spent = job.progress, time.monotonic() - job.started if job.started else 0
        figures = (("best so far", progress.best), ("at least", progress.lower_bound))
        text = progress.activity + "".join(f", {name} {format_cost(cost)}" for name, cost in figures if cost)
        bar.progress(min(1.0, spent / job.time_limit), f"{text} ({spent:.0f} s)")
    place.empty()


def outcome(state: State, purpose: str, asked: Any, function: Callable[..., Any], *arguments: Any) -> Any:
    """Return what a worker makes of something, waiting for it. Raises `InputError` with the worker's message."""
    job = job_for(state, purpose, asked, function, *arguments)
    place = st.empty()
    if not job.wait(QUICK_SECONDS):
        watch(job, place, purpose)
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
    """Bring `state.solved` up to date if that is quick. Otherwise return the job, which is running or has failed."""
    if state.solved_id == (asked := state.question_id):
        return None
    name = state.source.removeprefix("sample:")
    if state.source.startswith("sample:") and state.instance is sample(name) and state.engine == "auto":
        if "solve" in state.jobs:
            state.jobs.pop("solve")[1].abandon()
        state.solved = solved_sample(name)
    else:
        job = job_for(state, "solve", asked, tasks.solve, state.instance, state.engine)
        if not job.wait(QUICK_SECONDS) or job.result is None:
            return job
        state.solved = job.result
    state.solved_id = asked
    return None
