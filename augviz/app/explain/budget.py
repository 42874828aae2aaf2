"""The budget curve: links against cost."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from augviz.analysis.curve import Curve, CurvePoint, curve_of
from augviz.app.explain.board import Board
from augviz.app.explain.curves import (
    FEW_POINTS,
    cost_axis,
    list_links,
    offer_retry,
    offer_setting,
    show_curve,
    whole_ticks,
)
from augviz.app.text import say
from augviz.pipeline.reasons import budget_amount
from augviz.pipeline.summary import among_words

LIST_HEIGHT = 175
HEADROOM = 1.3  # for the label above the dearest point


def budget_curve(board: Board) -> None:
    curve, instance = board.ask(curve_of), board.instance
    if not (points := curve.points):
        if curve.reason:
            say(f"No number of links helps. {curve.reason}")
        else:
            say("Stopped before any point was proved.")
            offer_retry(curve_of)
        board.draw()
        return
    budget = st.session_state.get(board.key("picked budget"), instance.p)
    current = len(points) - 1
    if budget is not None:
        current = max(0, bisect_right([point.p for point in points], budget) - 1)
    _show_chart(board, points, current)
    point, shown = points[current], board.run.result
    # Of ties, the familiar one.
    if shown.cost == point.cost and sum(link.weight for link in shown.links) <= point.p:
        point = replace(point, links=shown.links)
    rows, amount = board.rows(point.links), budget_amount(instance, point.p)
    least = (
        f"the least cost{among_words(curve.among)} is {board.cost(point.cost, rows)}"
    )
    say(f"With at most {amount}, {least}.")
    near = list_links(board, rows, LIST_HEIGHT)
    if point.p != instance.p:
        offer_setting(f"Allow at most {amount}", p=point.p)
    _say_range(board, curve)
    board.draw(board.arcs(rows, "chosen"), near=near)


def _show_chart(board: Board, points: Sequence[CurvePoint], current: int) -> None:
    def pick(at: int) -> None:
        st.session_state[board.key("picked budget")] = points[at].p

    instance = board.instance
    has_weights = (instance.links.weights != 1).any()
    title = "Total weight allowed" if has_weights else "Links allowed"
    y, up = cost_axis(
        [point.cost for point in points], "Least cost", instance.cost_unit
    )
    texts = []
    for point in points:
        is_estimate = any(link.estimated for link in point.links)
        cost = board.cost(point.cost)
        texts.append(f"≈{cost}" if is_estimate else cost)
    mode = "lines+markers+text" if len(points) <= FEW_POINTS else "lines+markers"
    show_curve(
        board.key("curve"),
        current,
        pick,
        across={"title": title, **whole_ticks(points[-1].p - points[0].p, 15)},
        up=up | {"range": [0, HEADROOM * (y[0] or 1)]},
        x=[point.p for point in points],
        y=y,
        text=texts,
        mode=mode,
        textposition="top center",
        hovertemplate=f"{title} %{{x}}: %{{text}}<extra></extra>",
    )


def _say_range(board: Board, curve: Curve) -> None:
    least = budget_amount(board.instance, curve.points[0].p)
    most = budget_amount(board.instance, curve.points[-1].p)
    low = f"Below {least} there is no answer"
    if not curve.complete:
        low = f"The search stopped below {least}"
    elif board.instance.max_cost is not None:
        low += " within the cost limit"
    hint = " Click a point to see its links." if len(curve.points) > 1 else ""
    say(f"{low}, and above {most} the cost falls no further.{hint}", "note")
    if not curve.complete:
        offer_retry(curve_of)
