"""Save › Report: a worker makes it, for the answer that is shown."""

import streamlit as st

from augviz.app.progress import job_for, show_bar
from augviz.app.state import State
from augviz.app.text import ROW
from augviz.app.workers.pool import Job
from augviz.app.workers.tasks import Solved, report
from augviz.model import InputError

PURPOSE = "report"
POLL_SECONDS = 0.4


def start_report(state: State, solved: Solved, request_id: int) -> None:
    if state.instance.hide_answer:
        raise InputError(
            "Nothing was saved: the answer is hidden, and a report would give it away."
        )
    proof = solved.proof
    failure = proof.failure if proof and (proof.file or proof.failure) else None
    asked, generated = (solved.story_id, request_id), state.snapshot.generated
    job_for(state, PURPOSE, asked, report, solved.run, failure, generated)


def finished_report(state: State) -> tuple[int, str] | None:
    """Return the request and its report, once.

    Raises `InputError` if it failed, or its answer is no longer shown.
    """
    if PURPOSE not in state.jobs:
        return None
    (story_id, request_id), job = state.jobs[PURPOSE]
    is_stale = (
        state.solved is None
        or state.solved.story_id != story_id
        or state.instance.hide_answer
    )
    if not is_stale and not job.wait(0):
        return None
    del state.jobs[PURPOSE]
    job.abandon()
    if is_stale:
        raise InputError(
            "The report was not saved: the network or its options changed meanwhile."
            " Save again."
        )
    if job.result is None:
        raise InputError(f"The report was not saved. {job.error or 'Save again.'}")
    return request_id, job.result


def show_report_progress(state: State) -> None:
    if PURPOSE not in state.jobs:
        st.empty()
        return
    with st.container(key="report"):
        _poll(state.jobs[PURPOSE][1])


@st.fragment(run_every=POLL_SECONDS)
def _poll(job: Job) -> None:
    if job.wait(0):
        st.rerun()
    job.keep(job.time_limit)  # the page may be busy, or its tab asleep
    with st.container(**ROW):
        show_bar(st.empty(), job, f"Report: {job.activity}")
        hint = "Save the report now. It says which figures were not worked out."
        st.button("Finish now", on_click=job.stop, help=hint, disabled=job.is_stopping)
