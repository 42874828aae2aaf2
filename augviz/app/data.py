"""The Data tab: tables, how far each stage shrinks the instance, and a free view."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from augviz.app.cost_cells import (
    ROUNDED,
    cell_text,
    decimals_as_doubles,
    sortable_texts,
)
from augviz.app.inspector import inspect
from augviz.app.state import State
from augviz.app.text import theme
from augviz.app.watch import file_of
from augviz.app.workers.tasks import Solved
from augviz.candidates import is_shortlist, offer_size
from augviz.candidates.all_pairs import is_estimated
from augviz.formats import to_json
from augviz.model import Cost, Instance, IntArray
from augviz.model.costs import is_currency
from augviz.model.links import titled_apart
from augviz.model.names import distinct_labels
from augviz.story.look import PALETTES

SHOWN_ROWS = 20_000
WHOLE_TABLE_ROWS = 10
CUT_TABLE_HEIGHT = 372  # ends in half a row, which shows that there are more
LIST_HEIGHT = 250
FREE_VIEW_NODES = 3_000
UNASKED_FREE_VIEW_NODES = 100  # with more, its physics would slow the whole page
ROUNDED_NOTE = "Costs are rounded. Double-click one for its exact value."
INSPECT = "Inspect ›"
CHART_OPTIONS = {"displayModeBar": False}

Height = int | Literal["content"]


def show_data(state: State, solved: Solved) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _show_chosen(state, solved)
    with right:
        st.markdown("**The size of the problem at each stage**")
        st.plotly_chart(_sizes_chart(solved), config=CHART_OPTIONS)
        _explain_growth(solved)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _show_candidates(state, solved)
    with right:
        _show_edges(state, solved.run.given)
    _show_free_view(solved)


def _show_chosen(state: State, solved: Solved) -> None:
    rows = np.array(solved.run.chosen, dtype=np.int64)
    st.markdown(f"**Chosen links** ({len(rows):,})")
    height: Height = CUT_TABLE_HEIGHT if len(rows) > WHOLE_TABLE_ROWS else "content"
    _show_links(state, solved.run.given, rows, height, "chosen")
    files = {"csv": "Links as CSV"} if len(rows) else {}
    if solved.run.result.cost is not None:
        files["graphml"] = "GraphML"
    files["json"] = "Instance as JSON"
    with st.container(horizontal=True):
        for kind, title in files.items():
            content = partial(_content, solved, kind)
            if kind == "json":  # the answer's own has no dragged nodes
                content = partial(to_json, state.instance)
            st.download_button(title, content, f"augviz.{kind}", on_click="ignore")


def _show_edges(state: State, given: Instance) -> None:
    st.markdown(f"**Edges** ({_counted_rows(len(given.edges))})")
    buttons = _inspect_column(state, "edges", lambda at: f"edge {at}")
    st.dataframe(
        _ends_table(given, given.edges[:SHOWN_ROWS]).assign(inspect=INSPECT),
        hide_index=True,
        height=LIST_HEIGHT,
        column_config={"inspect": buttons},
    )


def _show_candidates(state: State, solved: Solved) -> None:
    given = solved.run.given
    if solved.run.plan.route == "pairing":
        st.markdown(
            "**Candidates**\n\nAny pair of nodes may be linked, at a cost of 1. They"
            " are too many to list."
        )
        return
    rows = np.arange(min(SHOWN_ROWS, len(given.links)))
    count = _counted_rows(len(given.links))
    if is_shortlist(given):
        count = f"{len(rows):,} promising ones, of all {offer_size(given):,} pairs"
    st.markdown(f"**Candidates** ({count})")
    _show_links(state, given, rows, LIST_HEIGHT, "candidates")


def _show_free_view(solved: Solved) -> None:
    count = len(solved.run.given.nodes)
    if count > FREE_VIEW_NODES:
        return
    title = "**The answer, free to drag** (pyvis; new links are dashed)"
    if count <= UNASKED_FREE_VIEW_NODES:
        st.markdown(title)
    elif not st.toggle(title):
        st.empty()
        return
    from augviz.export.physics import to_pyvis  # slow to import

    page = to_pyvis(solved.run, theme())
    st.iframe(page, height=460, alt="The answer, arranged by physics")


def _ends_table(given: Instance, ends: IntArray) -> pd.DataFrame:
    labels = np.array(distinct_labels(given), dtype=object)
    return pd.DataFrame(labels[ends], columns=["from", "to"], dtype="str")


def _show_links(
    state: State, given: Instance, rows: IntArray, height: Height, name: str
) -> None:
    """Show some candidates, with exact costs that sort by their value."""
    links = given.links.take(rows)
    costs = [cost for _, _, cost, _ in links.rows()]
    title = f"cost ({given.cost_unit})" if given.cost_unit else "cost"
    decimals = decimals_as_doubles(costs)
    if decimals == 1 and is_currency(given.cost_unit):
        decimals = 2
    table = _ends_table(given, links.ends)
    notes = []
    shown = {}  # the browser sorts by one text and shows the other
    if decimals is None:
        table["cost"] = sortable_texts(costs)
        write: Callable[[Cost], str] = cell_text
        if given.cost_format.decimals is not None:
            write = given.cost_format.number
            notes.append(ROUNDED_NOTE)
        shown = dict(zip(table["cost"], map(write, costs), strict=True))
        column = st.column_config.TextColumn(title, alignment="right")
    else:
        table["cost"] = np.array(costs, dtype=float)
        if given.cost_format.decimals is not None:
            decimals = given.cost_format.decimals
            notes.append(ROUNDED_NOTE)
        column = st.column_config.NumberColumn(title, format=f"%,.{decimals}f")
    if any(text.startswith(ROUNDED) for text in shown.values()):
        notes.append(
            f"Costs with {ROUNDED} are rounded. Double-click one for its exact value."
        )
    estimated = is_estimated(given, links.ends)
    if estimated.any():
        table["estimated"] = np.where(estimated, "yes", "")
        notes.append("A cost is estimated where one end has no coordinates.")
    if (given.links.weights != 1).any():
        table["weight"] = links.weights.astype(np.int64)
    taken = [*table.columns, title, "weight", "_index", "inspect"]
    details = titled_apart(given.links.details_of(rows.tolist()), taken)
    table = table.join(pd.DataFrame(details, dtype="str")).assign(inspect=INSPECT)
    if shown:
        table = table.style.format({"cost": shown.get})
    buttons = _inspect_column(state, name, lambda at: f"link {rows[at]}")
    columns = {"cost": column, "inspect": buttons}
    st.dataframe(table, hide_index=True, height=height, column_config=columns)
    if notes:
        st.caption(" ".join(notes))


def _inspect_column(state: State, name: str, subject_of: Callable[[int], str]) -> Any:
    """Return the buttons that open a row in the Inspector, or None to hide them.

    Selecting a cell would not do: a table selects its first one as soon as it is sorted
    or tabbed to.
    """
    if not (state.solved and state.solved.stories):
        return None
    asked = state.question_id
    key = f"inspect {name} {asked}"

    def clicked() -> None:
        if state.question_id == asked:
            inspect(state, subject_of(st.session_state[key].row))

    return st.column_config.ButtonColumn(
        "", width="small", type="tertiary", on_click=clicked, key=key
    )


def _content(solved: Solved, kind: str) -> str:
    return file_of(solved, kind)[1]


def _counted_rows(count: int) -> str:
    if count <= SHOWN_ROWS:
        return f"{count:,}"
    return f"the first {SHOWN_ROWS:,} of {count:,}"


def _explain_growth(solved: Solved) -> None:
    links = {stage: count for stage, _, count in solved.sizes}
    if links.get("Kernel", 0) > links.get("Contracted", links["Input"]):
        st.caption(
            "The kernel has more links than before, because it holds one for each pair"
            " of corners and each weight that lowers the pair's cost. They stand for"
            " real links, alone or in a row. Their number depends only on the corners"
            " and the budget, however large the network is."
        )


def _sizes_chart(solved: Solved) -> go.Figure:
    stages, nodes, links = zip(*solved.sizes, strict=True)
    palette = PALETTES[theme()]
    hatched = {"color": palette["link"], "pattern_shape": "/"}
    chart = go.Figure()
    chart.add_bar(name="Nodes", x=stages, y=nodes, marker_color=palette["line"])
    chart.add_bar(name="Links", x=stages, y=links, marker=hatched)
    chart.update_traces(texttemplate="%{y:,}", textposition="outside", cliponaxis=False)
    chart.update_legends(orientation="h", x=1, xanchor="right", y=1, yanchor="bottom")
    chart.update_layout(
        height=270, margin=dict.fromkeys("tblr", 10), yaxis_visible=False
    )
    return chart
