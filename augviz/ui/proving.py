"""The proof, which follows the answer: what the page says of it, and the wait for it."""

import html
import time

import streamlit as st

from augviz.jobs.pool import Job
from augviz.jobs.tasks import Solved
from augviz.pipeline.summary import headline
from augviz.ui.state import State, callback
from augviz.ui.working import QUICK_SECONDS, prove_sample, solve_again

CHECKED_HINT = "Prices on cuts show this, and a separate check in exact arithmetic accepts them. See the stage Proof."


class Headline:
    """The headline, with a badge that keeps the solver's "optimal" apart from a proof that has been checked."""

    def __init__(self, solved: Solved, job: Job | None) -> None:
        self.solved = solved
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            self._text, self._button = st.empty(), st.empty()
        self._write()
        if job is None and (solved.run.cancelled or (solved.proof and solved.proof.cancelled)):
            name = "Solve again" if solved.run.cancelled else "Prove again"
            self._button.button(name, on_click=callback(solve_again))

    def offer_cancel(self, job: Job) -> None:
        hint = "Stop proving, and keep the answer"
        self._button.button("Cancel", key="cancel proof", on_click=job.stop, help=hint, type="tertiary")

    def _write(self) -> None:
        proof, badge = self.solved.proof, ""
        if proof is None and self.solved.is_whole:
            badge = _badge("Proving…", "The answer is final. Its proof is on the way.")
        elif proof and proof.file:
            badge = _badge("Proof checked", CHECKED_HINT, "checked")
        elif proof and proof.failure:
            badge = _badge("No proof", proof.failure)
        text = html.escape(headline(self.solved.run))
        self._text.html(f'<div class="augviz-heading"><p class="augviz-headline">{text}</p> {badge}</div>')


def _badge(text: str, hint: str, kind: str = "") -> str:
    return f'<span class="augviz-proof {kind}" title="{html.escape(hint)}">{text}</span>'


def await_proof(state: State, job: Job | None, top: Headline | None) -> None:
    """Wait for the proof of the answer that is shown, then show the page again. Nothing moves meanwhile."""
    if job is None:
        if st.session_state.get("drawn") and prove_sample(state):  # the first picture comes first
            st.rerun()
        return
    pulse, began = st.empty(), time.monotonic()
    while not job.wait(0.1) and not (job.result and job.result.proof):
        pulse.empty()  # lets Streamlit break in when the user does something else
        if top and time.monotonic() > began + QUICK_SECONDS:
            top.offer_cancel(job)
            top = None
    st.rerun()
