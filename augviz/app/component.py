"""The one browser component. web/mount.js is the other half, and lists its roles."""

import json
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import streamlit as st

from augviz.app.state import callback
from augviz.export.modules import WEB, module_script, stripped, style_sheet
from augviz.story import LOOK

# They draw nothing, and repeat what goes unheard.
SILENT_ROLES = ("browser_storage", "fetch_history")
# They follow the JSON as they are, each after a zero byte. Escaping them took a seventh
# of a busy server's time.
LONG_TEXTS = ("modules", "stories")
BOOT = stripped(WEB / "boot.js")


def register() -> None:
    """Make the component known for this run of the page."""
    st.session_state.component = st.components.v2.component(
        "augviz.player", js=BOOT, isolate_styles=False
    )


@cache
def packed_modules() -> str:
    """Return all the component's code and style, for the first message to boot.js."""
    script = module_script(WEB / "hosts" / "linked.js", None)
    return f"<style>{style_sheet()}</style>{script}"


def mount(
    role: str, key: str, data: dict[str, Any], **listeners: Callable[[Any], object]
) -> None:
    """Show the component.

    Each listener is called with the new value of the state of its name.
    """
    if role == "player":
        data |= {"key": key}

    def notify(name: str) -> None:
        value = st.session_state.get(key, {}).get(name)
        if value:
            listeners[name](value)

    def handler(name: str) -> Callable[[], None]:
        if role in SILENT_ROLES:
            return partial(notify, name)
        return callback(lambda _: notify(name))

    handlers = {f"on_{name}_change": handler(name) for name in listeners}
    look = {} if role in SILENT_ROLES else {"look": LOOK}
    # As bytes, or Streamlit would encode it again, and import pandas to see whether any
    # value is a table.
    names = [name for name in LONG_TEXTS if name in data]
    rest = {name: value for name, value in data.items() if name not in names}
    head = json.dumps([{"role": role} | look | rest, names], separators=(",", ":"))
    message = "\0".join([head, *(data[name] for name in names)])
    st.session_state.component(key=key, data=message.encode(), **handlers)
