"""Widgets that show a value of the document, and hold none of their own.

The server never writes to a widget, as a late message would undo what was typed since.
A value that was set elsewhere gets a new widget, which starts with it.
"""

import uuid
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from augviz.app.state import State, current, reporting

Apply = Callable[[State, Any], object]


@dataclass
class _Widget:
    key: str
    shown: Any
    labels: tuple[str, ...]
    apply: Apply
    refusal: str | None = None  # of the text that it shows


def bound_field(name: str, value: Any, apply: Apply) -> dict[str, Any]:
    """Return the arguments that make a field or a checkbox show `value`."""
    return {"key": _key(name, value, apply), "value": value}


def bound_choice(
    name: str, value: Any, apply: Apply, titles: Iterable[str] = ()
) -> dict[str, Any]:
    """Return the arguments for a multiselect or a segmented control.

    Give its `titles` if they can change.
    """
    return {"key": _key(name, value, apply, titles), "default": value}


def bound_menu(
    name: str, titles: Mapping[Any, str], value: Any, apply: Apply
) -> dict[str, Any]:
    """Return the arguments for a selectbox or radio buttons, with the options."""
    options = list(titles)
    # The browser sends a title, and an outdated one would pass for a value.
    key = _key(name, value, apply, titles.values())
    index = None if value is None else options.index(value)
    return {
        "key": key,
        "options": options,
        "format_func": titles.__getitem__,
        "index": index,
    }


def apply_widgets() -> None:
    """Apply each value that the user has set.

    Values are compared, since Streamlit drops a callback that the next click overtakes.
    """
    for widget in list(_widgets().values()):
        value = st.session_state.get(widget.key, widget.shown)
        if value != widget.shown:
            with reporting() as state:
                state.error = None
                widget.apply(state, value)
            widget.shown = value
            widget.refusal = state.error if isinstance(value, str) else None


def _key(name: str, value: Any, apply: Apply, titles: Iterable[str] = ()) -> str:
    widgets, labels = _widgets(), tuple(titles)
    widget = widgets.get(name)
    if widget and not labels and widget.refusal and widget.refusal == current().error:
        value = widget.shown  # a refused text stays, to be corrected
    if widget is None or (widget.shown, widget.labels) != (value, labels):
        widget = _Widget(f"{name} {uuid.uuid4().hex}", value, labels, apply)
    widget.apply = apply
    widgets[name] = widget
    return widget.key


def _widgets() -> dict[str, _Widget]:
    widgets: dict[str, _Widget] = st.session_state.setdefault("bound widgets", {})
    return widgets
