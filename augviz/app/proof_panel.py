"""The headline with the state of its proof, and the wait for that proof."""

import streamlit as st

from augviz.app.earlier import remember
from augviz.app.next_target import is_joined, show_next_target
from augviz.app.progress import cancel_proof, longer_limit, prove_sample, solve_again
from augviz.app.state import State, callback, current
from augviz.app.text import ROW, say, show_html
from augviz.app.workers.pool import Job
from augviz.app.workers.tasks import Solved
from augviz.pipeline.summary import headline

POLL_SECONDS = 0.4
PATIENT_SECONDS = (
    2  # a proof that comes sooner shows no progress, and no button to cancel it
)
# A browser that is drawing a large network may not ask for a while.
UNWATCHED_SECONDS = 15


def show_answer(solved: Solved, job: Job | None) -> None:
    """Show the headline. Its badge keeps "optimal" apart from a checked proof."""
    remember(current(), solved)
    with st.container(wrap=False, **ROW):
        show_html("heading", headline(solved.run), solved)
        if job and solved.is_whole:
            with st.container(width="content", key="proving"):
                _poll(job, is_shown=True)
        elif job is None and solved.run.cancelled:
            st.button("Solve again", on_click=callback(solve_again))
        elif job is None and solved.proof and solved.proof.cancelled:
            st.button("Prove again", on_click=callback(solve_again))
        elif seconds := longer_limit(current(), solved):
            st.button(
                f"Prove for up to {seconds} s",
                on_click=callback(lambda state: state.configure(time_limit=seconds)),
                help="Time ran out. This raises the time limit, and solves again.",
            )
        elif is_joined(solved.run):
            show_next_target()
        else:
            st.empty()


def await_proof(state: State, job: Job | None, has_headline: bool) -> None:
    """See to it that the page is shown again once the proof of its answer has come."""
    if job and not has_headline:
        _poll(job, is_shown=False)
    # The first picture comes first.
    elif st.session_state.get("drawn") and prove_sample(state):
        st.rerun()


@st.fragment(run_every=POLL_SECONDS)
def _poll(job: Job, is_shown: bool) -> None:
    """A proof lets the run end, as only then are the page's stale parts cleared."""
    state = current()
    shown, latest = state.solved, job.result
    is_checked = bool(shown and shown.proof_file)
    has_news = latest and (latest.proof or (latest.proof_file and not is_checked))
    if state.actions or job.wait(0) or has_news:
        st.rerun()
    job.keep(UNWATCHED_SECONDS)
    is_long = job.is_queued or job.seconds > PATIENT_SECONDS
    if is_shown and is_long and shown:
        news = job.activity.rpartition(": ")[2]  # the badge says what it is about
        say(f"{news} ({job.seconds:.0f} s)", "note")
        st.button(
            "Cancel the drawing" if is_checked else "Cancel the proof",
            on_click=callback(cancel_proof),
            args=(shown.story_id,),
            type="tertiary",
        )
