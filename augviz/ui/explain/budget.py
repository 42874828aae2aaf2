"""The budget curve."""

from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from augviz import analysis
from augviz.story.look import PALETTES
from augviz.ui.data import CHART_OPTIONS
from augviz.ui.explain.board import Board
from augviz.ui.text import say, theme


def budget_curve(board: Board) -> None:
    curve = board.ask(analysis.curve_of)
    if not curve.points:
        say(f"No budget helps. {curve.reason}" if curve.reason else "Time ran out before the first point was proved.")
        board.draw()
        return
    points, top = curve.points, max(curve.points[0].cost, 1)
    write = board.writer(apart=[point.cost for point in points])
    texts = [write(point.cost) for point in points]
    trace = go.Scatter(
        x=[point.p for point in points],
        y=[float(point.cost / top) for point in points],  # shares of the dearest, as a cost may be too long for a float
        text=texts,
        mode="lines+markers+text" if len(points) <= 10 else "lines+markers",
        textposition="top center",
        hovertemplate="Budget %{x}: %{text}<extra></extra>",
        marker={"size": 13, "color": PALETTES[theme()]["link"]},
        cliponaxis=False,
    )
    across = {"title": "Budget p", "fixedrange": True} | ({"dtick": 1} if points[-1].p - points[0].p < 15 else {})
    up = {"title": "Least cost", "showticklabels": False, "range": [0, 1.2], "fixedrange": True}
    figure = go.Figure(
        trace, {"height": 260, "margin": {"t": 10, "b": 10, "l": 10, "r": 10}, "xaxis": across, "yaxis": up}
    )
    picked = st.plotly_chart(
        figure, config=CHART_OPTIONS, on_select="rerun", selection_mode="points", key=board.key("curve")
    )
    budget = board.instance.p
    current = max((at for at, point in enumerate(points) if budget is None or point.p <= budget), default=0)
    point = points[next(iter(picked["selection"]["point_indices"]), current)]
    shown = board.run.result
    if shown.cost == point.cost and sum(link.weight for link in shown.links) <= point.p:  # of ties, the familiar one
        point = replace(point, links=shown.links)
    say(f"With a budget of {point.p:,}: {board.link_names(point.links)}, at {write(point.cost)}.")
    low = f"Below {points[0].p:,} there is no answer" if curve.complete else f"Time ran out below {points[0].p:,}"
    if curve.complete and board.instance.max_cost is not None:
        low += " within the cost limit"
    hint = " Click a point to see its links." if len(points) > 1 else ""
    say(f"{low}, and above {points[-1].p:,} the cost falls no further.{hint}", "note")
    board.draw(board.arcs(board.rows(point.links), "chosen"))
