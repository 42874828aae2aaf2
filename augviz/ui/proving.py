"""The proof, which follows the answer: what the page says of it, and the wait for it."""

import html
import time

import streamlit as st

from augviz.jobs.pool import Job
from augviz.jobs.tasks import Solved
from augviz.pipeline.summary import headline
from augviz.ui.state import State, callback
from augviz.ui.working import prove_sample, solve_again

PATIENT_SECONDS = 2  # a proof that comes sooner needs no button to cancel it
CHECKED_HINT = "Prices on cuts show this, and a separate check in exact arithmetic accepts them. See the stage Proof."


class Headline:
    """The headline, with a badge that keeps the solver's "optimal" apart from a proof that has been checked."""

    def __init__(self, solved: Solved, job: Job | None) -> None:
        text = html.escape(headline(solved.run))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(f'<div class="augviz-heading"><p class="augviz-headline">{text}</p> {_proof_badge(solved)}</div>')
            self._button = st.empty()
        if job is None and (solved.run.cancelled or (solved.proof and solved.proof.cancelled)):
            name = "Solve again" if solved.run.cancelled else "Prove again"
            self._button.button(name, on_click=callback(solve_again))

    def offer_cancel(self, job: Job) -> None:
        self._button.button("Cancel the proof", on_click=job.stop, disabled=job.is_stopping, type="tertiary")


def _proof_badge(solved: Solved) -> str:
    if solved.proof is None:
        return _badge("Proving…", "The answer is final. Its proof is on the way.") if solved.is_whole else ""
    if solved.proof.file:
        return _badge("Proof checked", CHECKED_HINT, "checked")
    return _badge("No proof", solved.proof.failure) if solved.proof.failure else ""


def _badge(text: str, hint: str, kind: str = "") -> str:
    return f'<span class="augviz-proof {kind}" title="{html.escape(hint)}">{text}</span>'


def await_proof(state: State, job: Job | None, top: Headline | None) -> None:
    """Wait for the proof of the answer that is shown, then show the page again. Nothing moves meanwhile."""
    if job is None:
        if st.session_state.get("drawn") and prove_sample(state):  # the first picture comes first
            st.rerun()
        return
    pulse = st.empty()
    while not job.wait(0.1) and not (job.result and job.result.proof):
        pulse.empty()  # lets Streamlit break in when the user does something else
        if top and job.started and time.monotonic() > job.started + PATIENT_SECONDS:
            top.offer_cancel(job)
            top = None
    st.rerun()
