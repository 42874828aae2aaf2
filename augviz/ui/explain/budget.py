"""The budget curve, and why there is no answer."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from augviz import analysis
from augviz.model import LinkTable, counted, joined
from augviz.offers.geometry import distances, has_positions
from augviz.story.look import PALETTES
from augviz.story.teller import DRAWN_LINKS, arc
from augviz.ui.data import CHART_OPTIONS
from augviz.ui.explain.board import Board
from augviz.ui.state import State, callback
from augviz.ui.text import say, theme


def budget_curve(board: Board) -> None:
    curve = board.ask(analysis.budget_curve, "auto")
    if not curve.points:
        say(f"No budget helps. {curve.reason}" if curve.reason else "Time ran out before the first point was proved.")
        board.draw()
        return
    points, top = curve.points, max(curve.points[0].cost, 1)
    texts = [board.cost(point.cost) for point in points]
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
    say(f"With a budget of {point.p:,}: {board.link_names(point.links)}, at {board.cost(point.cost)}.")
    low = f"Below {points[0].p:,} there is no answer" if curve.complete else f"Time ran out below {points[0].p:,}"
    say(
        f"{low}, and above {points[-1].p:,} the cost falls no further."
        + " Click a point to see its links." * (len(points) > 1),
        "note",
    )
    board.draw(board.arcs(board.rows(point.links), "chosen"))


def why_infeasible(board: Board) -> None:
    run, instance = board.run, board.instance
    if run.obstacle is None:
        say(
            "This instance is not infeasible. Lower the budget or ban links, and this part will say what "
            "stands in the way."
        )
        board.draw(board.arcs(board.chosen, "chosen"))
        return
    say((run.result.reason or "").partition(" Raise the budget")[0])
    remedy = board.ask(analysis.remedy) if run.obstacle.kind != "cost" else analysis.Remedy((), None)
    pairs = [analysis.node_numbers(instance, pair) for pair in remedy.pairs]
    least = remedy.least_budget
    changes = [f"offer {joined(['–'.join(instance.labels[end] for end in pair) for pair in pairs], 6)}"] * bool(pairs)
    if raised := least is not None and instance.p is not None and least > instance.p:
        changes.append(f"raise the budget to {least:,}")
    if (limit := run.obstacle.least_cost) is not None:
        changes.append(f"raise the highest total cost to {board.cost(limit)}")

    def mend(state: State) -> None:
        rows = instance.links.rows()
        units, scale = (
            distances(instance, np.array(pairs))
            if pairs and instance.cost_unit == "km" and has_positions(instance)
            else (None, 1)
        )
        dearest = max((row[2] for row in rows), default=1)
        rows += [(u, v, dearest if units is None else int(units[at]) // scale, 1) for at, (u, v) in enumerate(pairs)]
        mended = replace(instance, candidates=LinkTable.from_rows(rows), notes=()) if pairs else state.instance
        state.change(mended.with_options(p=least if raised else instance.p, max_cost=limit or instance.max_cost))

    if changes:
        say(f"The smallest change that mends it: {' and '.join(changes)}.")
        priced = (
            f"Adds {counted(len(pairs), 'candidate')}, whose cost you can change in the Draw tab" if pairs else None
        )
        st.button("Make that change", type="primary", on_click=callback(mend), help=priced)
    elif run.obstacle.kind != "cost":
        say("No further pair mends this under the present rule for parallel links, or time ran out.")
    marks: dict[str, Any] = {}
    if spot := run.obstacle.spot:
        marks = board.cut_marks(
            analysis.OpenCut(*(tuple(instance.nodes[v] for v in nodes) for nodes in (spot.side, spot.removed)))
        )
    elif (structure := run.found.structure) and run.obstacle.kind != "cost":
        marks = {"nodes": {"needy": (needy := np.flatnonzero(structure.degree[structure.node_of] == 1))}}
        say(f"The leaves hold {joined([instance.labels[node] for node in needy], 8)}.", "note")
    offers = [arc(f"offer {at}", pair, "other", "offer this") for at, pair in enumerate(pairs)]
    board.draw(board.arcs(board.others(DRAWN_LINKS), "candidate") + offers, **marks)
