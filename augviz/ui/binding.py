"""Widgets that show a value of the document, and hold none of their own."""

import uuid
from collections.abc import Callable
from typing import Any

import streamlit as st

from augviz.ui.state import State, callback


def bound(name: str, value: Any, apply: Callable[[State, Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show `value`, and apply what the user sets."""
    # Until the browser hears of a value that was set elsewhere, each click there sends the old one along, which would
    # pass for the user's choice. So such a value gets a new widget, and the old widget is no longer listened to.
    keys = st.session_state.setdefault("bound keys", {})
    if name not in keys or st.session_state.get(keys[name], value) != value:
        keys[name] = f"{name} {uuid.uuid4().hex}"
    key = keys[name]
    st.session_state[key] = value

    def changed(state: State) -> None:
        if key == keys[name]:
            apply(state, st.session_state[key])

    return {"key": key, "on_change": callback(changed)}
