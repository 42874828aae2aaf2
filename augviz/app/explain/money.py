"""Money against exposure: the curve, what a sum buys, and the failures it leaves."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from augviz.analysis.protect import (
    Purchase,
    Schedule,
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
from augviz.app.workers.pool import Job
from augviz.app.workers.protect import Bought, every_sum, failures_left, some_sums
from augviz.candidates import has_positions
from augviz.formats.amounts import read_money, read_phases, sums_in, typed_money
from augviz.model import Cost, InputError, Instance, counted, full_cost, joined
from augviz.model.costs import is_currency

LIST_HEIGHT = 84
REPORT_SECONDS = 10  # the browser waits for the file meanwhile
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
            hint = "A sum, or phases: 2M; 5M"
            typed = st.text_input(
                "Money to spend",
                key=board.key("money"),
                placeholder=hint,
                label_visibility="collapsed",
            )
            actions = st.container(horizontal=True, width="content", gap="xsmall")
        try:
            schedule = _schedule(board, curve, typed)
        except InputError as error:
            st.warning(literal(str(error)))
            schedule = _schedule(board, curve, "")
        purchase = schedule.final
        with chart:
            _show_chart(board, curve, schedule)
        with actions:
            _offer_files(board, schedule)
            _offer_settings(board, purchase)
        say(_outcome(board, schedule, curve.before))
        phase_of = schedule.phase_of() if schedule.is_phased else None
        height = LIST_HEIGHT if purchase.exposure else 2 * LIST_HEIGHT
        near = list_links(board, purchase.rows, height, phase_of)
        marks = _show_failures(board, purchase)
        if curve.is_proved and not purchase.is_optimal:
            offer_retry(some_sums)
        if not curve.is_proved:
            with st.container(horizontal=True, vertical_alignment="center"):
                say("The curve is not proved: it shows the best points found.", "note")
                offer_retry(every_sum, some_sums)
    board.draw(board.arcs(purchase.rows, "chosen"), near=near, **marks)


def _bought(board: Board, task: Callable[..., Bought], *arguments: Any) -> Bought:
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
    if instance.site_weights:
        sites = instance.site_weights.noun
    return (
        f"Exposure adds up the {sites} cut off by each failure of as few edges as can"
        " split the network today."
    )


def _schedule(board: Board, curve: Bought, typed: str) -> Schedule:
    """A proved curve holds the answer for every single sum.

    Otherwise a search for just this sum may do better.
    """
    unit, parts = board.instance.cost_unit, sums_in(typed)
    sums = [curve.purchases[0].cost]
    if len(parts) > 1:
        sums = read_phases(parts, unit)
    elif parts:
        sums = [read_money(parts[0], unit)]
    known = [purchase for purchase in curve.purchases if purchase.cost <= sums[0]]
    if len(sums) == 1 and known and (curve.is_proved or known[-1].cost == sums[0]):
        return Schedule.of(sums, known[-1:])
    found = _bought(board, some_sums, tuple(sums))
    if found.reason:
        raise InputError(found.reason)
    return Schedule.of(sums, found.purchases)


def _show_chart(board: Board, curve: Bought, schedule: Schedule) -> None:
    points, unit = curve.purchases, board.instance.cost_unit

    def pick(at: int) -> None:
        st.session_state[board.key("money")] = typed_money(points[at].cost)

    costs = [point.cost for point in points]
    phases = schedule.phases if schedule.is_phased else ()
    every = [*costs, *(phase.cost for phase in phases)]
    x, across = cost_axis(every, _spent(board.instance), unit)
    rings = list(
        zip(x[len(costs) :], [float(at.exposure) for at in phases], strict=True)
    )
    ticks = whole_ticks(curve.before, 5) if isinstance(curve.before, int) else {}
    show_curve(
        board.key("exposure curve"),
        bisect_right(costs, schedule.final.cost) - 1,
        pick,
        across,
        up={"title": "Exposure", "rangemode": "tozero", **ticks},
        rings=rings,
        x=x[: len(costs)],
        y=[float(point.exposure) for point in points],
        text=[board.cost(point.cost, point.rows) for point in points],
        line_shape="hv",
        hovertemplate="%{text}: exposure %{y}<extra></extra>",
    )


def _offer_files(board: Board, schedule: Schedule) -> None:
    # The other parts of Explain do without it.
    from augviz.export.fixed_sum import exported_plan

    instance, generated = board.instance, board.state.snapshot.generated
    if not schedule.final.rows:
        return

    def content(kind: str) -> str:
        task = partial(exported_plan, instance, schedule, kind, generated=generated)
        return Job(task, time_limit=REPORT_SECONDS).value()

    with st.popover("Save plan"):
        for kind, (label, ending) in FILES.items():
            is_unplaced = kind == "geojson" and not (
                instance.geographic and has_positions(instance)
            )
            name = file_stem(instance) + ending
            st.download_button(
                label,
                partial(content, kind),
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


def _outcome(board: Board, schedule: Schedule, before: Cost) -> str:
    purchase = schedule.final
    if not purchase.rows:
        sure = "" if purchase.is_optimal else f" {schedule.certainty()}"
        return (
            f"With no new link, the exposure is {full_cost(before)}.{sure}"
            f" {_definition(board.instance)}"
        )
    cost = board.cost(purchase.cost, purchase.rows)
    bought = f"{counted(len(purchase.rows), 'link')} for {cost}"
    if not schedule.is_phased:
        change = exposure_change(purchase.exposure, before)
        return f"With {bought}, exposure {change}. {schedule.certainty()}"
    exposures = [before, *(phase.exposure for phase in schedule.phases)]
    steps = " → ".join(map(full_cost, exposures))
    return (
        f"With {bought} in {len(schedule.sums)} phases, exposure goes {steps}."
        f" {schedule.certainty()} {schedule.price_of_phasing(board.instance)}"
    )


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
    st.caption(f"{title}, {order}", help=literal(_definition(instance)))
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
