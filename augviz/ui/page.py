"""The page: a headline, the tabs and the sidebar."""

from pathlib import Path

import streamlit as st

from augviz.jobs.pool import warm_up
from augviz.model import Result
from augviz.pipeline.summary import headline
from augviz.ui import component
from augviz.ui.draw import show_draw
from augviz.ui.learn import show_gallery, show_learn
from augviz.ui.sidebar import show_route, show_sidebar
from augviz.ui.state import State, callback, current
from augviz.ui.text import literal, say
from augviz.ui.watch import show_watch
from augviz.ui.working import start_solving, watch

TABS = ("Watch", "Draw", "Explain", "Data", "Learn", "Gallery")
OWN_HEADLINES = {"Learn": "The algorithm in twenty minutes", "Gallery": "Samples, each with one point to make"}


def show_page() -> None:
    st.set_page_config("augviz", layout="wide", initial_sidebar_state="auto")
    st.html(Path(__file__).with_name("page.css"))
    state = current()
    component.register()
    with st.container(key="keeper"):
        news = {
            "session": state.session,
            "version": state.version,
            "seen": state.seen,
            "drawn": st.session_state.get("drawn"),
            "sheet": state.sheet,
        }
        component.mount(
            "keeper",
            "keeper state",
            news,
            edit=callback(State.take_edit),
            link=callback(lambda state, link: state.open_link(link["fragment"])),
            drawn=lambda _: st.session_state.update(drawn=True),
        )
    job = start_solving(state)
    top = st.container(key="top")
    with top:
        if state.error:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(literal(state.error))
                st.button("Dismiss", on_click=lambda: setattr(state, "error", None))
        else:
            st.empty()  # keeps the headline in its place, or the old one would linger beside the new
        if title := OWN_HEADLINES.get(st.session_state.get("tab", "")):
            say(title, "headline")
        elif job is None and state.solved:
            say(headline(state.solved.run), "headline")
        elif job and job.error:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(literal(job.error))
                st.button("Try again", on_click=job.abandon)
    beside_tabs = st.container(key="notes")
    tabs = dict(zip(TABS, st.tabs(TABS, key="tab", on_change="rerun"), strict=True))
    with tabs["Watch"]:
        show_watch(state)
    with tabs["Draw"]:
        show_draw(state, bool(tabs["Draw"].open))
    with st.sidebar:
        say("augviz", "name")
        # Its widgets take the browser longer to fetch than the player does, so they wait for the first picture.
        if st.session_state.get("drawn") and not tabs["Learn"].open:
            show_sidebar(state)
            show_route(state)
    if job is None and state.solved and not title:
        with beside_tabs:
            _show_notes(state.solved.run.result)
    for name in TABS[2:]:
        if tabs[name].open:
            with tabs[name]:
                _show_tab(name, state, up_to_date=job is None)
    warm_up()
    if job and not job.error:
        watch(job, top.empty(), "solve")
        st.rerun()


def _show_notes(result: Result) -> None:
    """Beside the tabs: why there is no answer, and each decision that the answer rests on."""
    if notes := [*([f"{result.reason} The Explain tab can help."] if result.reason else []), *result.notes]:
        count = f"{len(notes)} notes: " * (len(notes) > 1)
        with st.popover(literal(count + notes[0][:200]), type="tertiary", wrap=False):
            for note in notes:
                say(note)


def _show_tab(name: str, state: State, up_to_date: bool) -> None:
    if name == "Learn":
        show_learn(state)
    elif name == "Gallery":
        show_gallery(state)
    elif not (up_to_date and state.solved):
        st.caption("This needs the answer, which is not there yet.")
    else:  # these two bring in pandas, which the first picture does without
        from augviz.ui.data import show_data
        from augviz.ui.explain import show_explain

        (show_explain if name == "Explain" else show_data)(state, state.solved)
