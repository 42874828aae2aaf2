"""The Draw tab: the editor, where a drawing can start, and the same instance as tables and as text."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from augviz.editing import generators, tables
from augviz.editing.sheet import is_editable
from augviz.model import format_cost
from augviz.ui.component import mount
from augviz.ui.state import State, callback

MOST_GENERATED = 1_000


def show_draw(state: State, is_open: bool) -> None:
    """The editor is always there, so that it keeps its zoom. The rest is built only while the tab is open."""
    above = st.container(horizontal=True)
    mount("editor", "editor", {"live": _live(state)})
    if not is_open:
        return
    editable = is_editable(state.instance)
    with above:
        st.button("Blank sheet", on_click=callback(lambda state: state.load(generators.blank())))
        with st.popover("Generate"):
            _show_generator()
        lay_out = callback(lambda state: state.change(generators.laid_out(state.instance), keep_view=False))
        st.button("Auto-layout", on_click=lay_out, disabled=not editable)
        offer = callback(lambda state: state.change(generators.all_pairs_by_distance(state.instance)))
        st.button("Offer all pairs at their distance", on_click=offer, disabled=not editable)
        with st.popover("Paste"):
            _show_paste_box(state, editable)
        if editable:
            with (opened := st.popover("Tables", key="tables", on_change="rerun")):
                if opened.open:
                    _show_tables(state)


def _live(state: State) -> dict[str, Any] | None:
    """Return the weakest cuts and the best links, if they are those of the sheet as it is now."""
    if state.solved is None or state.solved_id != state.question_id or not is_editable(state.instance):
        return None
    run = state.solved.run
    structure, given = run.found.structure, run.given
    class_of = structure.node_of if structure else run.found.class_of
    weak = (
        []
        if class_of is None or given.connectivity == "node"
        else np.flatnonzero(np.not_equal(*class_of[given.edges].T)).tolist()
    )
    chosen = [
        {
            "row": row,
            "u": int(given.links.ends[row, 0]),
            "v": int(given.links.ends[row, 1]),
            "label": format_cost(link.cost, given.cost_unit),
        }
        for row, link in zip(run.chosen, run.result.links, strict=True)
    ]
    hubs = structure.hubs.tolist() if structure and structure.hubs is not None else []
    return {"revision": state.seen, "version": state.version, "weak": weak, "hubs": hubs, "chosen": chosen}


def _show_generator() -> None:
    kind = st.selectbox("Kind", generators.GENERATORS)
    size, seed = st.number_input("Nodes", 3, MOST_GENERATED, 14), st.number_input("Seed", 0, 10**9, 1)
    connectivity = st.number_input("Edge connectivity λ", 1, 8, 3) if kind == "Given connectivity" else 3
    st.button(
        "Draw it",
        type="primary",
        on_click=callback(lambda state: state.load(generators.generated(kind, size, seed, connectivity))),
    )


def _show_paste_box(state: State, editable: bool) -> None:
    key = f"pasted {state.stamp}"
    with st.form("paste", border=False, width=340):
        shown = tables.edge_lines(state.instance) if editable else ""
        st.text_area("Edges, two names a line, or any network file's text", shown, 260, key=key)
        st.form_submit_button(
            "Use these", type="primary", on_click=callback(lambda state: _paste(state, st.session_state[key]))
        )


def _paste(state: State, text: str) -> None:
    state.load(tables.with_pasted(state.instance, text))


def _show_tables(state: State) -> None:
    # The tables start afresh when the instance changes elsewhere, but not under the user's hands.
    base, made_at, stamp = st.session_state.get("table base", (None, 0, -1))
    if stamp != state.stamp or f"Nodes {made_at}" not in st.session_state:
        st.session_state["table base"] = base, made_at, stamp = state.instance, state.stamp, state.stamp
    frames = {
        "Nodes": tables.node_table(base),
        "Edges": tables.edge_table(base),
        "Candidates": tables.link_table(base.candidates, base.nodes),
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
