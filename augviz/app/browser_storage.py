"""The server's half of web/browser_storage.js: both hold the same document.

A session may follow a reload or a restart of the server, so it shows nothing until the
browser has said what it keeps.
"""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from augviz.app import component
from augviz.app.document import Settings, Snapshot, Upload
from augviz.app.editor.sheet import Sheet
from augviz.app.live_structure import live_structure
from augviz.app.state import State, callback, carry_out_actions, current, reporting
from augviz.app.text import literal
from augviz.formats import from_document
from augviz.model import InputError, counted
from augviz.model.instance import one_of
from augviz.pipeline import ENGINES

KEY = "browser storage state"
GREETING_SECONDS = 30  # a client that says nothing for so long gets the sample
KEPT_LESSON_BYTES = 2_000_000
KEPT_LINKS = "kept links"  # the user's own links in Compare, as text
# The keys of the session state that say where the user is, and what is compared there.
VIEW = ("tab", "part", "compare this", "compare with", KEPT_LINKS)
NO_ROOM = (
    "The browser has no room to keep this network once the tab is closed. "
    "Save it as a file, under Watch › Save. A new tab offers to discard older ones."
)


def keep_in_step(state: State) -> None:
    """Tell the browser of the document. `hear_browser` takes in its replies."""
    component.register()
    with st.container(key="browser_storage"):
        component.mount(
            "browser_storage",
            KEY,
            _news(state),
            edit=lambda _: None,  # `hear_browser` reads it
            tabChoice=lambda _: None,  # `_news` sends it back
            drawn=lambda at: st.session_state.update(drawn=at),
            full=lambda _: st.toast(NO_ROOM, duration="infinite"),
        )
    deadline = time.monotonic() + GREETING_SECONDS
    # Streamlit breaks in at a use of the session, when the greeting comes.
    while not current().greeted and time.monotonic() < deadline:
        time.sleep(0.02)


def show_left_behind(state: State, kept: dict[str, Any]) -> None:
    """Offer the network of a tab that was closed."""
    network = _described(kept["draft"]["sheet"])
    st.markdown(literal(f"This browser has kept {network}."), width="content")
    st.button("Restore it", type="primary", on_click=callback(_restore), args=(kept,))
    st.button("Discard it", on_click=callback(_close_offer), args=(kept,))


def _described(sheet: Sheet) -> str:
    try:
        name = f"“{json.loads(sheet['graph'])['name'][:60]}”"
    except (KeyError, TypeError, ValueError):
        name = "your last network"
    if not sheet["nodes"]:
        return name
    return f"{name} ({counted(len(sheet['nodes']), 'node')})"


def _news(state: State) -> dict[str, Any]:
    if not state.greeted:
        return {"session": state.session, "modules": component.packed_modules()}
    lessons = None
    # A file that is still being read must not take the place of a good one.
    file = state.lessons and (state.good_lessons or state.lessons)
    if file and len(file.content) <= KEPT_LESSON_BYTES:
        lessons = file.to_json()
    structure = None
    if st.session_state.get("tab") == "Draw" and not state.unreadable:
        structure = live_structure(state.snapshot)
    return {
        "session": state.session,
        "version": state.version,
        "seen": state.seen,
        "digest": state.question_id,
        "draft": state.snapshot.as_json,
        "structure": structure,
        "settings": asdict(state.settings),
        "view": {key: st.session_state[key] for key in VIEW if key in st.session_state},
        "lessons": lessons,
        "drawn": st.session_state.get("drawn"),
        "tabChoice": st.session_state.get(KEY, {}).get("tabChoice"),
        "settled": st.session_state.get("settled offer"),
    }


def hear_browser(state: State) -> None:
    """Take the browser's last message, unless the document has changed under it.

    The browser then hears of that change, applies its edits to it, and sends again.
    Each run reads the message, since Streamlit may break off a callback for good.
    """
    message = st.session_state.get(KEY, {}).get("edit") or {}
    if message.get("session") != state.session or message["revision"] == state.seen:
        return
    is_first = not state.greeted
    if not is_first and message["version"] != state.version:
        return
    with reporting():
        # A run can end wherever the session state is used, so those uses come first.
        kept = message.get("kept") or {}
        if is_first:
            st.session_state.drawn = message.get("drawn")
            _take_the_view(kept)
        if is_first and message.get("link"):  # later, the browser opens that tab itself
            st.session_state.tab = "Watch"
        if message.get("link"):
            carry_out_actions(state)  # or that tab's click would clear the link's error
        state.seen, state.greeted = message["revision"], True
        if message.get("draft"):
            _take_snapshot(state, message["draft"], is_first)
        if is_first:
            _take_the_rest(state, kept)
        if message.get("link"):
            state.open_link(message["link"])
            state.snapshot = replace(state.snapshot, source="link")
        state.left_behind = message.get("leftBehind") or state.left_behind


def _take_snapshot(state: State, kept: dict[str, Any], is_first: bool) -> None:
    if kept == state.snapshot.as_json and not state.unreadable:
        return
    try:
        with _reading():
            state.take_edit(Snapshot.from_json(kept))
    except InputError as error:
        if is_first:  # or the sidebar would speak of the sample
            state.take_edit(Snapshot(from_document({"nodes": []}), state.sheet))
        state.unreadable = str(error)


def _take_the_rest(state: State, kept: dict[str, Any]) -> None:
    """Take over the settings and the lessons."""
    with _reading():
        settings = asdict(state.settings) | kept.get("settings", {})
        state.settings = Settings(
            one_of(settings["engine"], tuple(ENGINES), "engine"),
            max(1.0, float(settings["time_limit"])),
        )
        state.lessons = None
        if kept.get("lessons"):
            state.lessons = Upload.from_json(kept["lessons"])


def _take_the_view(kept: dict[str, Any]) -> None:
    view = kept.get("view")
    if isinstance(view, dict):
        st.session_state.update({key: str(view[key]) for key in VIEW if key in view})


def _restore(state: State, kept: dict[str, Any]) -> None:
    with _reading():
        state.put(Snapshot.from_json(kept["draft"]))
    _take_the_rest(state, kept)
    _take_the_view(kept)
    _close_offer(state, kept)


def _close_offer(state: State, kept: dict[str, Any]) -> None:
    state.left_behind = None
    st.session_state["settled offer"] = kept["id"]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError("What the browser kept of your work is damaged.") from None
