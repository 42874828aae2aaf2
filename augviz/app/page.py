"""The page: a headline, the tabs and the sidebar."""

from pathlib import Path

import streamlit as st

from augviz.app.bound_widgets import apply_widgets
from augviz.app.browser_storage import hear_browser, keep_in_step, show_left_behind
from augviz.app.component import packed_modules
from augviz.app.draw import show_draw
from augviz.app.leads import lead_to_money
from augviz.app.learn import show_gallery, show_learn
from augviz.app.preview import show_reading
from augviz.app.progress import solve_again, solved_sample, start_solving, watch
from augviz.app.proof_panel import await_proof, show_answer
from augviz.app.sidebar import show_route, show_sidebar
from augviz.app.state import State, callback, carry_out_actions, current
from augviz.app.text import ROW, literal, say
from augviz.app.upload_queue import empty_boxes, read_queue, watch_reading
from augviz.app.watch import reveal_answer, show_watch
from augviz.app.workers.pool import Job, warm_up
from augviz.app.workers.tasks import Solved
from augviz.formats import SAMPLES
from augviz.pipeline.summary import lacks_money, task_headline

TABS = ("Watch", "Draw", "Explain", "Data", "Learn", "Gallery")
GALLERY_HEADLINE = "Samples, each with one point to make"
PANEL_GAP = 10

# While a job is watched, the run does not end, and Streamlit would leave on the page
# whatever an earlier run put there. So each part that tells of an answer has a fixed
# place, and without an answer something else takes that place.


def prepare() -> None:
    """Work out what every first page needs, before a visitor comes."""
    packed_modules()
    solved_sample(SAMPLES[0])


def show_page() -> None:
    st.set_page_config("augviz", layout="wide", initial_sidebar_state="auto")
    st.html(Path(__file__).with_name("page.css"))
    state = current()
    reading = _catch_up(state)
    keep_in_step(state)
    job = start_solving(state)
    tab = st.session_state.get("tab")
    top = st.container(key="top")
    with top:
        show_reading(state)
        _show_message(state)
        if tab == "Gallery":
            say(GALLERY_HEADLINE, "headline")
            st.empty()
        elif tab != "Learn":
            _show_headline(state, job)
    has_headline = tab not in ("Learn", "Gallery")
    with st.container(key="notes"):
        if state.solved and has_headline and not state.instance.hide_answer:
            _show_notes(state.solved)
        else:
            st.empty()
    panels = st.tabs(TABS, key="tab", on_change=callback(_dismiss_error))
    tabs = dict(zip(TABS, panels, strict=True))
    waiting = _waiting_for(state, job)
    with tabs["Watch"]:
        show_watch(state, waiting)
    # The editor and the sidebar's widgets wait for the first picture.
    is_drawn = bool(st.session_state.get("drawn"))
    if is_drawn or tabs["Draw"].open:
        with tabs["Draw"]:
            show_draw(state, bool(tabs["Draw"].open))
    with st.sidebar:
        say("augviz", "name")
        if is_drawn and not tabs["Learn"].open:
            with st.container():
                show_sidebar(state)
            show_route(state)
        else:
            st.empty()
            st.empty()
        for_lecturers = st.container() if tabs["Learn"].open else st.empty()
    for name in TABS[2:]:
        with tabs[name]:
            if not tabs[name].open:
                st.empty()
            elif name == "Learn":
                show_learn(state, top, for_lecturers)
            else:
                _show_tab(name, state, waiting)
    warm_up()
    if reading:
        watch_reading(state, reading, top.empty())
        st.rerun()
    elif state.solved and state.solved.is_whole:
        await_proof(state, job, has_headline)
    elif job and not job.error:
        # A row below the headline would move the sheet under the pointer.
        is_unseen = state.solved and tabs["Draw"].open
        place = st.container(key="unseen") if is_unseen else top
        watch(job, place.empty(), "solve", state.solved)
        st.rerun()


def _catch_up(state: State) -> Job | None:
    """Take in what the user has done. Return the job that still reads a file, if any.

    What is typed or clicked meanwhile is meant for that file, and waits for it.
    """
    hear_browser(state)
    empty_boxes(state)
    if reading := read_queue(state):
        return reading
    apply_widgets()
    carry_out_actions(state)
    return read_queue(state)


def _show_message(state: State) -> None:
    if state.error:
        with st.container(**ROW):
            st.error(literal(state.error))
            st.button("Dismiss", on_click=callback(_dismiss_error))
    elif state.notice:
        with st.container(key="notice", **ROW):
            st.info(literal(state.notice))
            st.button("Dismiss", on_click=callback(_dismiss_notice))
        state.is_notice_seen = True
    elif state.left_behind:
        with st.container(gap="xsmall", **ROW):
            show_left_behind(state, state.left_behind)
    else:
        st.empty()


def _dismiss_error(state: State) -> None:
    state.error = None


def _dismiss_notice(state: State) -> None:
    state.notice = None


def _show_headline(state: State, job: Job | None) -> None:
    solved = state.solved
    if state.unreadable:
        st.error(literal(state.unreadable))
    elif solved and state.instance.hide_answer:
        say(task_headline(solved.run), "headline")
    elif solved:
        show_answer(solved, job)
    else:
        st.empty()
    if job and job.error and not solved:
        with st.container(**ROW):
            st.error(literal(job.error))
            st.button("Try again", on_click=callback(solve_again))
    else:
        st.empty()


def _waiting_for(state: State, job: Job | None) -> str:
    """Return what to say in the place of an answer or of steps that are not there."""
    if state.reading:
        return literal(f"Reading {state.reading.name}. Its answer will appear here.")
    if state.unreadable:
        return "Nothing is solved until the network can be read."
    name = f"“{state.instance.name[:60]}”" if state.instance.name else "this network"
    if state.solved and job and job.error:
        return literal(f"The steps for {name} were not drawn. {job.error}")
    if state.solved:
        return literal(f"The steps for {name} are being drawn.")
    if job and job.error:
        return literal(
            f"The solve for {name} did not finish, so its answer is not known."
        )
    return literal(f"Solving {name}. Its answer will appear here.")


def _show_notes(solved: Solved) -> None:
    """Beside the tabs: why there is no answer, and the decisions that it rests on."""
    result, is_short = solved.run.result, lacks_money(solved.run)
    notes = list(result.notes)
    if is_short:
        notes.insert(0, f"Explain shows what this money can protect. {result.reason}")
    elif result.reason:
        notes.insert(0, f"{result.reason} The Explain tab can help.")
    if solved.proof and solved.proof.failure:
        notes.append(f"No proof. {solved.proof.failure}")
    if not notes:
        st.empty()
        return
    count = f"{len(notes)} notes: " if len(notes) > 1 else ""
    label = literal(count + notes[0][:200])
    # It closes when its button leads on.
    place = [st.session_state.get(name) for name in ("tab", "part", "trade-off")]
    with st.popover(label, type="tertiary", wrap=False, key=f"notes at {place}"):
        for note in notes:
            say(note)
        if is_short:
            lead_to_money(solved.run.given, "money from notes")


def _show_tab(name: str, state: State, waiting: str) -> None:
    solved = state.solved
    if name == "Gallery":
        with st.container(gap=PANEL_GAP):
            show_gallery(state)
    elif state.instance.hide_answer:
        with st.container(gap=PANEL_GAP):
            _show_held_back(name)
    elif solved is None or (name == "Explain" and not solved.is_whole):
        st.info(waiting)
    else:  # these two bring in pandas, which the first picture does without
        from augviz.app.data import show_data
        from augviz.app.explain import show_explain

        show = show_explain if name == "Explain" else show_data
        with st.container(gap=PANEL_GAP):
            show(state, solved)


def _show_held_back(tab: str) -> None:
    st.info(
        f"The answer is hidden, and {tab} would give it away. Try it yourself first, in"
        " the Watch tab."
    )
    key = f"show the answer in {tab}"
    st.button("Show the answer", key=key, on_click=callback(reveal_answer))
