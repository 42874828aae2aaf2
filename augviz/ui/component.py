"""The one browser component, in its four roles: keeper, player, editor and picker. web/mount.js is the other half."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from augviz.export.page import plotly_folder
from augviz.story import LOOK


def register() -> None:
    """Make the component known for this run of the page."""
    st.session_state.component = st.components.v2.component(
        "augviz.player", js="mount.js", css="style.css", isolate_styles=False
    )


@st.cache_resource(show_spinner=False)
def _plotly_path() -> str:
    """Declaring a folder as a component is the one way to have Streamlit serve a file from another package."""
    return f"component/{declare_component('plotly', path=plotly_folder()).name}/plotly.min.js"


def mount(role: str, key: str, data: dict[str, Any], **listeners: Callable[[Any], object]) -> None:
    """Show the component. Each listener is called with the new value of the state of its name."""
    if role == "player":
        data["plotly"] = _plotly_path()

    def notify(name: str) -> None:
        value = st.session_state[key].get(name)
        if value:
            listeners[name](value)

    handlers = {f"on_{name}_change": partial(notify, name) for name in listeners}
    look = {} if role == "keeper" else {"look": LOOK}
    st.session_state.component(key=key, data={"role": role} | look | data, **handlers)
