"""The form in Learn that makes a set of exercises, as one zip file."""

import streamlit as st

from augviz.app.state import State
from augviz.app.text import literal, say
from augviz.app.workers.pool import MAX_SECONDS, Job
from augviz.lessons.exercises.difficulty import LINKS, NODES, STRUCTURES, Difficulty
from augviz.model import InputError, counted

PURPOSE = "exercises"
MOST_TASKS = 100  # the server holds the zip file, at a third of a megabyte a task
LARGEST_SEED = 999_999_999
POLL_SECONDS = 0.5


def show_exercise_form(state: State) -> None:
    with st.form("exercises", border=False):
        left, right = st.columns(2)
        count = left.number_input("Tasks", 1, MOST_TASKS, 30)
        hint = "The same seed gives the same tasks"
        seed = right.number_input("Seed", 0, LARGEST_SEED, 1, help=hint)
        left, right = st.columns(2)
        nodes = left.number_input("Nodes", NODES[0], NODES[-1], Difficulty.nodes)
        links = right.number_input(
            "Links to add", LINKS[0], LINKS[-1], Difficulty.links
        )
        structure = st.radio("The cuts form a", STRUCTURES, horizontal=True)
        is_asked = st.form_submit_button("Make the tasks")
    if is_asked:
        _cancel(state)
        try:
            _start(state, count, seed, Difficulty.checked(nodes, structure, links))
        except InputError as error:
            st.error(literal(str(error)))
    if PURPOSE in state.jobs:
        _show_job(state)


def _start(state: State, count: int, seed: int, difficulty: Difficulty) -> None:
    # The first page does without these.
    from augviz.app.workers.exercises import exercise_zip
    from augviz.export.exercises import app_address

    address = app_address(st.context.url or "")
    job = Job(exercise_zip, count, seed, difficulty, address, time_limit=MAX_SECONDS)
    job.keep(job.time_limit)  # the lecturer may look at another tab meanwhile
    state.jobs[PURPOSE] = (count, seed, difficulty), job


def _cancel(state: State) -> None:
    if PURPOSE in state.jobs:
        state.jobs.pop(PURPOSE)[1].abandon()


def _show_job(state: State) -> None:
    (count, seed, difficulty), job = state.jobs[PURPOSE]
    if not job.wait(0):
        _poll(job)
        st.button("Cancel", key="cancel exercises", on_click=_cancel, args=(state,))
    elif job.error:
        st.error(literal(job.error))
    else:
        label, name = f"Download {counted(count, 'task')}", f"tasks-{seed}.zip"
        st.download_button(label, job.result, name, on_click="ignore", type="primary")
        say(
            f"Seed {seed}: {difficulty}. Hand out only the folder “students”. The key"
            " and the solutions lie beside it.",
            "note",
        )


@st.fragment(run_every=POLL_SECONDS)
def _poll(job: Job) -> None:
    if job.wait(0):
        st.rerun()
    say(f"{job.progress.activity}…")
