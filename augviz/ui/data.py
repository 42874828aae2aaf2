"""The Data tab: tables, how far each stage shrinks the instance, and the free view of the answer."""

from dataclasses import replace
from functools import partial

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from augviz.editing.tables import edge_table, link_table
from augviz.jobs.tasks import Solved
from augviz.story.look import PALETTES
from augviz.ui.state import State
from augviz.ui.text import theme
from augviz.ui.watch import file_of

SHOWN_ROWS = 20_000
WHOLE_TABLE_ROWS = 10
CUT_TABLE_HEIGHT = 372  # ends in half a row, which shows that there are more
FREE_VIEW_NODES = 3_000
CHART_OPTIONS = {"displayModeBar": False}


def show_data(state: State, solved: Solved) -> None:
    given = solved.run.given
    costs = st.column_config.TextColumn(f"cost ({given.cost_unit})" if given.cost_unit else "cost", alignment="right")
    numbers = {"cost": costs, "weight": st.column_config.TextColumn(alignment="right")}
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**Chosen links** ({len(solved.run.chosen):,})")
        st.dataframe(
            link_table(given.links.take(np.array(solved.run.chosen, dtype=np.int64)), given.labels),
            hide_index=True,
            height=CUT_TABLE_HEIGHT if len(solved.run.chosen) > WHOLE_TABLE_ROWS else "content",
            column_config=numbers,
        )
        with st.container(horizontal=True):
            files = [("csv", "Links as CSV"), ("graphml", "GraphML"), ("json", "Instance as JSON")]
            for kind, title in files[not solved.run.chosen :]:
                st.download_button(title, partial(_content, state, kind), f"augviz.{kind}", on_click="ignore")
    with right:
        st.markdown("**How each stage shrinks the instance**")
        st.plotly_chart(_sizes_chart(solved), config=CHART_OPTIONS)
    left, right = st.columns(2, gap="medium")
    left.markdown(f"**Edges** ({_counted_rows(len(given.edges))})")
    left.dataframe(
        edge_table(replace(given, edges=given.edges[:SHOWN_ROWS]), given.labels), hide_index=True, height=250
    )
    if solved.run.found.route == "pairing":
        right.markdown("**Candidates**\n\nAny pair of nodes may be linked, at a cost of 1. They are too many to list.")
    else:
        right.markdown(f"**Candidates** ({_counted_rows(len(given.links))})")
        right.dataframe(
            link_table(given.links.take(np.arange(min(SHOWN_ROWS, len(given.links)))), given.labels),
            hide_index=True,
            height=250,
            column_config=numbers,
        )
    if len(given.nodes) <= FREE_VIEW_NODES:
        from augviz.export.physics import to_pyvis  # slow to import

        st.markdown("**The answer, free to drag** (pyvis; new links are dashed)")
        st.iframe(to_pyvis(solved.run, theme()), height=460, alt="The answer, arranged by physics")


def _content(state: State, kind: str) -> str:
    return file_of(state, kind)[1]


def _counted_rows(count: int) -> str:
    return f"{count:,}" if count <= SHOWN_ROWS else f"the first {SHOWN_ROWS:,} of {count:,}"


def _sizes_chart(solved: Solved) -> go.Figure:
    stages, *counts = zip(*solved.sizes, strict=True)
    palette = PALETTES[theme()]
    bars = [
        go.Bar(
            name=name,
            x=stages,
            y=sizes,
            text=[f"{size:,}" for size in sizes],
            textposition="outside",
            cliponaxis=False,
            marker=marker,
        )
        for name, sizes, marker in zip(
            ("Nodes", "Links"),
            counts,
            ({"color": palette["line"]}, {"color": palette["link"], "pattern_shape": "/"}),
            strict=True,
        )
    ]
    layout = {
        "height": 270,
        "margin": {"t": 10, "b": 10, "l": 10, "r": 10},
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        "yaxis": {"visible": False},
    }
    return go.Figure(bars, layout)
