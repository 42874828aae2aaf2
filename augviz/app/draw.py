"""The Draw tab: the editor, where a drawing can start, and its edges as text."""

import uuid
from typing import Any

import streamlit as st

from augviz.api.generation import TITLES, generate
from augviz.app.component import mount
from augviz.app.editor import whole_drawing
from augviz.app.editor.paste import edge_lines, with_pasted
from augviz.app.editor.sheet import EDITED_NODES, EDITED_ROWS, is_editable
from augviz.app.editor.sheet_map import sheet_map
from augviz.app.state import State, callback
from augviz.app.uploads import offer
from augviz.model import InputError
from augviz.story.steps.exposed_edges import exposed_edges

MOST_GENERATED = 1_000
POPOVERS = "draw popovers"  # in the session state: the part of their keys that changes


def show_draw(state: State, is_open: bool) -> None:
    """The editor is always there, to keep its zoom; the rest, only in the open tab."""
    above, notice = st.container(horizontal=True), st.empty()
    ground = sheet_map(state.sheet) if is_open and not state.unreadable else None
    mount("editor", "editor", {"live": _live(state), "ground": ground})
    if not is_open:
        return
    is_too_large = not is_editable(state.instance)
    if is_too_large:
        notice.info(
            f"This network is too large to edit: the limit is {EDITED_NODES:,} nodes,"
            f" and {EDITED_ROWS:,} edges and candidates together."
        )
    suffix = st.session_state.get(POPOVERS, "")
    with above:
        st.button("Blank sheet", on_click=callback(_start_blank))
        with st.popover("Generate", key=f"generator {suffix}"):
            _show_generator()
        box = st.popover("Paste", key=f"paste box {suffix}", on_change="rerun")
        if box.open:  # only now have all edits come that its text must hold
            with box:
                _show_paste_box("" if is_too_large else edge_lines(state.instance))
        with st.popover("More", key=f"more {suffix}", disabled=is_too_large):
            st.button("Auto-layout", on_click=callback(_lay_out), width="stretch")
            st.button(
                "Offer all pairs at their distance",
                on_click=callback(_offer_all_pairs),
                width="stretch",
            )


def _live(state: State) -> dict[str, Any] | None:
    """Return the weakest cuts and the best links of the sheet as it is now."""
    if state.solved is None or not is_editable(state.instance):
        return None
    run = state.solved.run
    chosen = []
    if not state.instance.hide_answer:
        for row, link in zip(run.chosen, run.result.links, strict=True):
            u, v = run.given.links.ends[row].tolist()
            label = run.given.cost_format(link.cost)
            chosen.append({"row": row, "u": u, "v": v, "label": label})
    weak = state.solved.weak_edges
    if weak and run.given.terminal_numbers is not None:
        weak = sorted(exposed_edges(run.question).intersection(weak))
    return {
        "revision": state.seen,
        "version": state.version,
        "weak": weak,
        "hubs": state.solved.cut_nodes,
        "chosen": chosen,
    }


def _show_generator() -> None:
    kind = st.selectbox(
        "Kind", TITLES, format_func=TITLES.__getitem__, key="generated kind"
    )
    st.number_input("Nodes", 3, MOST_GENERATED, 14, key="generated size")
    st.number_input("Seed", 0, 10**9, 1, key="generated seed")
    if kind == "clusters":
        st.number_input("Edge connectivity λ", 1, 8, 3, key="generated connectivity")
    st.button("Draw it", type="primary", on_click=callback(_generate))


def _show_paste_box(lines: str) -> None:
    key = f"pasted {hash(lines)}"  # what is typed outlasts all but a change of edges
    label = "Edges, two names a line, or any network file's text"
    with st.form("paste", border=False, width=340):
        st.text_area(label, lines, 260, key=key)
        st.form_submit_button(
            "Use these", type="primary", on_click=callback(_paste), args=(key,)
        )


def _start_blank(state: State) -> None:
    state.load(whole_drawing.blank())


def _lay_out(state: State) -> None:
    _close_popovers()
    state.change(whole_drawing.tidied(state.instance), keep_view=False)


def _offer_all_pairs(state: State) -> None:
    _close_popovers()
    state.change(whole_drawing.all_pairs_by_distance(state.instance))


def _generate(state: State) -> None:
    """The fields are read now, as the click may bring a number that was just typed."""
    fields = st.session_state
    kind, size = fields["generated kind"], fields["generated size"]
    connectivity = fields.get("generated connectivity", 3)
    state.load(generate(kind, size, fields["generated seed"], connectivity))
    _close_popovers()


def _paste(state: State, key: str) -> None:
    text = st.session_state[key]
    try:
        state.load(with_pasted(state.instance, text))
    except InputError as error:
        if not error.remedies:
            raise
        offer(state, "graph", "Pasted network", text.encode(errors="replace"))
    _close_popovers()


def _close_popovers() -> None:
    """A late message would open one again that was only set to closed."""
    st.session_state[POPOVERS] = uuid.uuid4().hex
