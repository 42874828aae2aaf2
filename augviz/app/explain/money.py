"""Money against exposure: the curve, what a sum buys, and the failures it leaves."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from augviz.analysis.protect import (
    Purchase,
    certainty,
    exposure_change,
    failure_text,
)
from augviz.analysis.protect.purchases import with_bought
from augviz.app.explain.board import Board
from augviz.app.explain.curves import (
    cost_axis,
    list_box,
    list_links,
    offer_retry,
    offer_setting,
    show_curve,
    whole_ticks,
    zoom_out,
)
from augviz.app.state import callback
from augviz.app.text import literal, say
from augviz.app.watch import file_stem
from augviz.app.workers.protect import Bought, every_sum, failures_left, one_sum
from augviz.candidates import has_positions
from augviz.formats.amounts import read_money, typed_money
from augviz.model import Cost, InputError, Instance, counted, joined
from augviz.model.costs import is_currency

LIST_HEIGHT = 84
FILES = {  # a button's label, and how the file's name ends
    "html": ("Report to print", "-plan-report.html"),
    "csv": ("Links as CSV", "-plan.csv"),
    "geojson": ("GeoJSON for a GIS", "-plan.geojson"),
}


def money_curve(board: Board) -> None:
    instance = board.instance
    chart, rest = st.container(), st.container(gap="xsmall")
    with chart:
        curve = _bought(board, every_sum)
    if curve.reason:
        say(curve.reason)
        board.draw()
        return
    with rest:
        limit = "" if instance.max_cost is None else typed_money(instance.max_cost)
        st.session_state.setdefault(board.key("money"), limit)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(_spent(instance), width="content")
            hint = "Type, or click a point"
            typed = st.text_input(
                "Money to spend",
                key=board.key("money"),
                placeholder=hint,
                label_visibility="collapsed",
            )
            actions = st.container(horizontal=True, width="content", gap="xsmall")
        try:
            money = curve.purchases[0].cost
            if typed.strip():
                money = read_money(typed, instance.cost_unit)
            purchase = _purchase(board, curve, money)
        except InputError as error:
            st.warning(literal(str(error)))
            purchase = curve.purchases[0]
            money = purchase.cost
        with chart:
            _show_chart(board, curve, purchase)
        with actions:
            _offer_files(board, purchase, money)
            _offer_settings(board, purchase)
        say(_outcome(board, purchase, curve.before))
        near = list_links(board, purchase.rows, LIST_HEIGHT)
        marks = _show_failures(board, purchase)
        if not curve.is_proved:
            with st.container(horizontal=True, vertical_alignment="center"):
                say("The curve is not proved: it shows the best points found.", "note")
                offer_retry(every_sum, one_sum)
    board.draw(board.arcs(purchase.rows, "chosen"), near=near, **marks)


def _bought(board: Board, task: Callable[..., Bought], *arguments: Cost) -> Bought:
    found: Bought = board.ask(task, *arguments)
    listed, purchases = with_bought(board.instance, found.ends, found.purchases)
    board.take_pairs_of(listed)
    return found._replace(purchases=purchases)


def _spent(instance: Instance) -> str:
    """Return what is spent: prices in km or hops are no money."""
    is_money = not instance.cost_unit or is_currency(instance.cost_unit)
    return "Money" if is_money else "Cost"


def _definition(instance: Instance) -> str:
    sites = "sites" if instance.terminal_numbers is None else "terminals"
    return (
        f"Exposure adds up the {sites} cut off by each failure of as few edges as can"
        " split the network today."
    )


def _purchase(board: Board, curve: Bought, money: Cost) -> Purchase:
    """A proved curve holds the answer for every sum.

    Otherwise a search for just this sum may do better.
    """
    known = [purchase for purchase in curve.purchases if purchase.cost <= money]
    if known and (curve.is_proved or known[-1].cost == money):
        return known[-1]
    found = _bought(board, one_sum, money)
    if found.reason:
        raise InputError(found.reason)
    return found.purchases[0]


def _show_chart(board: Board, curve: Bought, shown: Purchase) -> None:
    points, unit = curve.purchases, board.instance.cost_unit

    def pick(at: int) -> None:
        st.session_state[board.key("money")] = typed_money(points[at].cost)

    costs = [point.cost for point in points]
    x, across = cost_axis(costs, _spent(board.instance), unit)
    show_curve(
        board.key("exposure curve"),
        bisect_right(costs, shown.cost) - 1,
        pick,
        across,
        up={"title": "Exposure", "rangemode": "tozero", **whole_ticks(curve.before, 5)},
        x=x,
        y=[point.exposure for point in points],
        text=[board.cost(point.cost, point.rows) for point in points],
        line_shape="hv",
        hovertemplate="%{text}: exposure %{y}<extra></extra>",
    )


def _offer_files(board: Board, purchase: Purchase, money: Cost) -> None:
    # The other parts of Explain do without it.
    from augviz.export.fixed_sum import exported_plan

    instance = board.instance
    if not purchase.rows:
        return
    with st.popover("Save plan"):
        for kind, (label, ending) in FILES.items():
            generated = board.state.snapshot.generated
            content = partial(exported_plan, instance, purchase, money, kind, generated)
            is_unplaced = kind == "geojson" and not (
                instance.geographic and has_positions(instance)
            )
            name = file_stem(instance) + ending
            st.download_button(
                label,
                content,
                name,
                on_click="ignore",
                disabled=is_unplaced,
                width="stretch",
            )
            if is_unplaced:
                say("GeoJSON needs longitudes and latitudes.", "note")


def _offer_settings(board: Board, purchase: Purchase) -> None:
    instance = board.instance
    if set(purchase.rows) <= set(instance.pinned):
        return
    with st.popover("Use"), st.container(width=320, gap="xsmall"):
        if purchase.cost != instance.max_cost:
            label = literal(f"Set the cost limit to {board.cost(purchase.cost)}")
            offer_setting(label, max_cost=purchase.cost)
            needs_all = not instance.partial and board.run.plan.route != "met"
            falls_short = needs_all and purchase.exposure > 0
            outlook = ""
            if falls_short:
                outlook = "As this sum leaves some exposure, expect no answer."
            say(f"Asks for the full target within this sum. {outlook}", "note")
        pin = callback(
            lambda state: state.mark(instance, purchase.rows, instance.banned)
        )
        st.button("Pin these links", on_click=pin)
        within = "" if instance.max_cost is None else ", if the cost limit allows it"
        effect = "Keeps these links, and adds what else the full target needs"
        say(f"{effect}{within}.", "note")


def _outcome(board: Board, purchase: Purchase, before: int) -> str:
    if not purchase.rows:
        sure = "" if purchase.is_optimal else f" {certainty(purchase)}"
        return (
            f"With no new link, the exposure is {before:,}.{sure}"
            f" {_definition(board.instance)}"
        )
    cost = board.cost(purchase.cost, purchase.rows)
    bought = f"{counted(len(purchase.rows), 'link')} for {cost}"
    change = exposure_change(purchase, before)
    return f"With {bought}, exposure {change}. {certainty(purchase)}"


def _show_failures(board: Board, purchase: Purchase) -> dict[str, Any]:
    """Rank the failures that stay open, and return the marks of the chosen one."""
    instance, left = board.instance, board.ask(failures_left, purchase.rows)
    worst = left.worst
    if not worst:
        return {}
    names = [failure_text(instance, failure) for failure in worst]
    title = counted(left.failure_count, "failure")
    title += " left" if purchase.rows else " today"
    order = "worst first"
    if len(worst) < left.failure_count:
        order = f"the worst {len(worst):,}"
    st.caption(f"{title}, {order}", help=_definition(instance))
    height = LIST_HEIGHT if purchase.rows else 2 * LIST_HEIGHT
    with list_box("failure-list", len(worst), height):
        chosen = st.radio(
            "Failure to look at",
            range(len(worst)),
            format_func=lambda at: literal(f"{at + 1}. {names[at]}"),
            key=board.key(f"failure {hash(purchase.rows)}"),
            on_change=lambda: zoom_out(board, purchase.rows),
            label_visibility="collapsed",
        )
    sites = [instance.labels[site] for site in worst[chosen].sites]
    say(f"Cut off: {joined(sites, 6)}.", "note")
    return {
        "nodes": {"side": worst[chosen].side},
        "edges": {"cut": worst[chosen].edges},
    }
