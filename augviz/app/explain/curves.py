"""What the two trade-offs share: a curve to click on, and a point's links."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.app.data import CHART_OPTIONS
from augviz.app.explain.board import Board
from augviz.app.state import State, callback
from augviz.app.text import literal, say, theme
from augviz.model import Cost
from augviz.story.look import PALETTES

CURVE_HEIGHT = 200
FEW_POINTS = 10
LINE_HEIGHT = 24
ALL_LINKS = -1
LARGEST_ON_AXIS = 10**300  # a float holds little more


def cost_axis(
    costs: Sequence[Cost], title: str, unit: str
) -> tuple[list[float], dict[str, Any]]:
    """Return where costs lie on an axis, and the axis."""
    scale = max(costs) if max(costs) > LARGEST_ON_AXIS else 1
    if unit:
        title += f" ({unit})"
    axis = {"title": title, "showticklabels": scale == 1}
    return [float(cost / scale) for cost in costs], axis


def whole_ticks(extent: int, below: int) -> dict[str, int]:
    """Return what keeps fractions off a short axis of counts."""
    return {"dtick": 1} if extent < below else {}


def show_curve(
    key: str,
    current: int,
    on_pick: Callable[[int], object],
    across: dict[str, Any],
    up: dict[str, Any],
    rings: Sequence[tuple[float, float]] = (),
    **trace: Any,
) -> None:
    """Draw a curve with its `current` point ringed, or else the places in `rings`.

    `trace` holds the points, and `across` and `up` the axes.
    """
    count, colour = len(trace["x"]), PALETTES[theme()]["link"]
    marker = {"size": 12 if count <= FEW_POINTS else 7, "color": colour}
    curve = go.Scatter(
        {
            "mode": "lines+markers",
            "marker": marker,
            "unselected": {"marker": {"opacity": 1}},
            "cliponaxis": False,
        },
        line_color=colour,
        **trace,
    )
    rings = rings or [(trace["x"][current], trace["y"][current])]
    ring = go.Scatter(
        x=[x for x, _ in rings],
        y=[y for _, y in rings],
        mode="markers",
        marker={
            "size": 20,
            "color": colour,
            "symbol": "circle-open",
            "line": {"width": 2},
        },
        unselected={"marker": {"opacity": 1}},
        hoverinfo="skip",
        cliponaxis=False,
    )
    layout = {
        "height": CURVE_HEIGHT,
        "margin": {"t": 10, "b": 0, "l": 0, "r": 12},
        "showlegend": False,
    }
    axes = {
        "xaxis": across | {"fixedrange": True, "title_standoff": 10},
        "yaxis": up | {"fixedrange": True},
    }
    # A fresh chart forgets its selection, so that any point can be clicked again.
    key = f"{key} {current}"

    def picked() -> None:
        for point in st.session_state[key]["selection"]["point_indices"][:1]:
            on_pick(point)

    figure = go.Figure([curve, ring], layout | axes)
    st.plotly_chart(
        figure, config=CHART_OPTIONS, on_select=picked, selection_mode="points", key=key
    )


def list_links(
    board: Board,
    rows: Sequence[int],
    height: int,
    phase_of: Mapping[int, int] | None = None,
) -> list[int]:
    """List every link with its price, by phase or else the dearest first.

    Return the one to zoom in on, if one is chosen.
    """
    if not rows:
        return []
    ranked = sorted(set(rows), key=lambda row: (-board.instance.links.cost(row), row))
    if phase_of:
        ranked.sort(key=phase_of.__getitem__)
    names: dict[int, str] = {ALL_LINKS: "All new links"}
    for row in ranked:
        copies = rows.count(row)
        names[row] = board.link_name(row)
        if phase_of:
            names[row] = f"Phase {phase_of[row]}: {names[row]}"
        if copies > 1:
            names[row] += f", {copies} times"
    if len(ranked) == 1:
        say(names[ranked[0]], "note")
        return []
    with list_box("link-list", len(names), height):
        chosen = st.radio(
            "Link to look at",
            names,
            format_func=lambda row: literal(names[row]),
            key=_list_key(board, rows),
            label_visibility="collapsed",
        )
    return [] if chosen == ALL_LINKS else [chosen]


def list_box(key: str, lines: int, height: int) -> DeltaGenerator:
    """Return a frame for a list, which scrolls if the list is higher than `height`."""
    if lines * LINE_HEIGHT > height:
        return st.container(height=height, border=True, key=key)
    return st.container(border=True, key=key)


def zoom_out(board: Board, rows: Sequence[int]) -> None:
    """Let go of the link that is chosen in `list_links`. For callbacks."""
    st.session_state[_list_key(board, rows)] = ALL_LINKS


def _list_key(board: Board, rows: Sequence[int]) -> str:
    return board.key(f"link of {hash(tuple(rows))}")


def offer_setting(label: str, **options: Any) -> None:
    """Show a button that sets some options of the instance."""

    def take(state: State) -> None:
        state.change(state.instance.with_options(**options))

    st.button(label, on_click=callback(take))


def offer_retry(*functions: Callable[..., Any]) -> None:
    """Show a button that forgets what a stopped worker made of these functions."""

    def forget(state: State) -> None:
        for function in functions:
            state.jobs.pop(f"explain {function.__name__}", None)

    st.button("Try again", key="retry the curve", on_click=callback(forget))
