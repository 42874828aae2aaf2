"""The drawing as text and as editable tables."""

from typing import Any

import pandas as pd
import streamlit as st

from augviz.editing import tables
from augviz.ui.state import State, callback


def show_paste_box(state: State, editable: bool) -> None:
    key = f"pasted {state.stamp}"
    with st.form("paste", border=False, width=340):
        shown = tables.edge_lines(state.instance) if editable else ""
        st.text_area("Edges, two names a line, or any network file's text", shown, 260, key=key)
        st.form_submit_button(
            "Use these", type="primary", on_click=callback(lambda state: _paste(state, st.session_state[key]))
        )


def _paste(state: State, text: str) -> None:
    state.load(tables.with_pasted(state.instance, text))
    st.session_state["paste box"] = False


def show_tables(state: State) -> None:
    # The tables start afresh when the instance changes elsewhere, but not under the user's hands.
    base, made_at, stamp = st.session_state.get("table base", (None, 0, -1))
    if stamp != state.stamp or f"Nodes {made_at}" not in st.session_state:
        st.session_state["table base"] = base, made_at, stamp = state.instance, state.stamp, state.stamp
    frames = {
        "Nodes": tables.node_table(base),
        "Edges": tables.edge_table(base),
        "Candidates": tables.link_table(base.candidates, tables.handy_names(base)),
    }

    def apply(state: State) -> None:
        rows = [_edited(frame, st.session_state[f"{title} {made_at}"]) for title, frame in frames.items()]
        state.change(tables.with_tables(base, *rows))
        st.session_state["table base"] = base, made_at, state.stamp

    for tab, (title, frame) in zip(st.tabs(list(frames)), frames.items(), strict=True):
        tab.data_editor(
            frame,
            width=440,
            height=330,
            hide_index=True,
            num_rows="dynamic",
            key=f"{title} {made_at}",
            on_change=callback(apply),
        )


def _edited(frame: pd.DataFrame, edits: dict[str, Any]) -> tables.Rows:
    rows = [
        row | {"was": row.get("id")} | edits["edited_rows"].get(at, {})
        for at, row in enumerate(frame.to_dict("records"))
    ]
    return [row for at, row in enumerate(rows) if at not in edits["deleted_rows"]] + edits["added_rows"]
