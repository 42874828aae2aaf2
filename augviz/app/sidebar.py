"""The sidebar: which network, and what is asked of it."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from augviz.analysis.choices import with_marks_of
from augviz.app.bound_widgets import Apply, bound_field, bound_menu
from augviz.app.document import DEFAULT_SECONDS
from augviz.app.progress import in_worker
from augviz.app.state import State, callback
from augviz.app.terminals import show_terminal_line, show_terminal_picker
from augviz.app.text import say
from augviz.app.upload_queue import show_boxes
from augviz.app.uploads import show_files
from augviz.app.workers.pool import MAX_SECONDS
from augviz.candidates import cost_rule, has_positions
from augviz.candidates.cost_limit import limit_text
from augviz.formats import (
    SAMPLES,
    picker_entries,
    sample,
    topohub_network,
    with_candidate_rule,
)
from augviz.formats.amounts import typed_money
from augviz.formats.tariffs import read_tariff
from augviz.model import (
    CandidateNote,
    Instance,
    counted,
    with_links,
    with_unit,
)
from augviz.model.tariff import Tariff
from augviz.pipeline import ENGINES, ROUTE_NAMES

_FAILURES = {"edge": "Edges", "node": "Nodes"}
_RULES = {
    "auto": "Automatic",
    "all": "All pairs",
    "nearest": "Nearest nodes",
    "hops": "A few hops apart",
}
_FIRST_COUNTS = {"nearest": "nearest:5", "hops": "hops:3"}
_COSTS = {"distance": "Distance", "hops": "Hops", "unit": "1 each", "money": "Money"}
_PARALLEL = {
    "distinct": "Each candidate once",
    "copies": "Any number of copies",
    "none": "One link a pair",
}
_ENGINES = {name: engine.title for name, engine in ENGINES.items()}
_K_HELP = (
    "How many separate paths every two nodes, or terminals, should have. With 2, one"
    " failure does no harm."
)
_P_HELP = (
    "The most links to add, or their total weight. The cost limit is under Advanced."
)


def show_sidebar(state: State) -> None:
    _show_sources(state)
    instance = state.instance
    left, right = st.columns(2)
    left.text_input(
        "Target k", placeholder="now + 1", help=_K_HELP, **_count(instance, "k")
    )
    right.text_input(
        "Link budget p", placeholder="no limit", help=_P_HELP, **_count(instance, "p")
    )
    failure = bound_menu(
        "connectivity", _FAILURES, instance.connectivity, _setter("connectivity")
    )
    st.radio("What may fail", horizontal=True, **failure)
    show_terminal_line(state)
    _show_limit_line(state)
    # The browser builds anew what changes its place, and Advanced would close.
    with st.container():
        _show_candidates(state)
    with st.expander("Advanced"):
        _show_advanced(state)


def _show_advanced(state: State) -> None:
    instance, settings = state.instance, state.settings
    show_terminal_picker(state)
    menu = bound_menu("parallel", _PARALLEL, instance.parallel, _setter("parallel"))
    st.selectbox("Parallel links", **menu)
    nearest = bound_field("partial", instance.partial, _setter("partial"))
    st.checkbox("If the target is out of reach, get as near as possible", **nearest)
    limit = "" if instance.max_cost is None else typed_money(instance.max_cost)
    field = bound_field("max_cost", limit, State.set_limit)
    st.text_input("Cost limit", placeholder="no limit", **field)
    menu = bound_menu("engine", _ENGINES, settings.engine, _set_engine)
    st.selectbox("Engine", **menu)
    seconds = int(max(1, min(settings.time_limit, MAX_SECONDS)))
    field = bound_field("time_limit", seconds, _set_seconds)
    st.number_input("Time limit in seconds", 1, int(MAX_SECONDS), **field)


def _set_engine(state: State, engine: str) -> None:
    state.configure(engine=engine)


def _set_seconds(state: State, seconds: int | None) -> None:
    state.configure(time_limit=seconds or DEFAULT_SECONDS)


def _setter(name: str) -> Apply:
    return lambda state, new: state.change(state.instance.with_options(**{name: new}))


def _count(instance: Instance, name: str) -> dict[str, Any]:
    """Bind a text field: a number field that starts with a value cannot be emptied."""
    value, set_option = getattr(instance, name), _setter(name)
    text = "" if value is None else str(value)
    return bound_field(
        name, text, lambda state, typed: set_option(state, typed.strip() or None)
    )


def _show_limit_line(state: State) -> None:
    if state.instance.max_cost is None:
        st.empty()  # so that the controls below keep their places
        return
    with st.container(gap=None):
        say(f"Cost limit: {limit_text(state.instance)}.", "note")
        clear = callback(lambda state: state.set_limit(""))
        st.button(":primary[Clear the cost limit]", type="tertiary", on_click=clear)


def show_route(state: State) -> None:
    if state.solved is None:
        st.empty()
        return
    run = state.solved.run
    route = f"Route: {ROUTE_NAMES[run.plan.route]}."
    notes = [run.given.description, run.given.credit, route]
    if state.instance.hide_answer:  # the other two hint at it
        notes = [run.given.credit]
    with st.container():
        for note in notes:
            if note:
                say(note, "note")


def _show_sources(state: State) -> None:
    samples = {name: sample(name).name for name in SAMPLES}
    st.selectbox("Sample", **_source(state, "sample", samples, "Choose a sample"))
    menu = _source(state, "topohub", picker_entries(), "Type to search")
    st.selectbox("Published network", **menu)
    with st.expander("Upload a file"):
        show_boxes(state)
    show_files(state)


def _source(
    state: State, kind: str, titles: dict[str, str], prompt: str
) -> dict[str, Any]:
    """Bind a list of networks.

    A changed one is named but not selected, so that picking it again resets it.
    """
    source_kind, _, name = state.snapshot.source.partition(":")
    selected = None
    if source_kind == kind and not state.snapshot.unchanged_source:
        prompt = f"{state.instance.name} (changed)"
    elif source_kind == kind and name in titles:
        selected = name
    elif source_kind == kind:
        prompt = state.instance.name
    menu = bound_menu(kind, titles, selected, partial(_open, kind))
    return menu | {"placeholder": prompt}


def _open(kind: str, state: State, name: str | None) -> None:
    if name:
        read = sample if kind == "sample" else topohub_network
        state.load(read(name), f"{kind}:{name}")


def _show_candidates(state: State) -> None:
    rule = state.instance.candidate_rule
    pairs, _, number = rule.pairs.partition(":")
    rules, costs = dict(_RULES), dict(_COSTS)
    if not has_positions(state.instance):
        if pairs != "nearest":
            del rules["nearest"]
        if rule.cost != "distance":
            del costs["distance"]
    if lister := _lister(state):
        rules = {"listed": f"The {counted(len(lister.links), 'listed one')}"} | rules
    if state.snapshot.unlisted.candidates is not None:
        pairs = "listed"
    menu = bound_menu("rule", rules, pairs, _set_rule)
    st.selectbox("Candidates", help="The links that may be added", **menu)
    if pairs == "listed":  # or the controls below would linger until it is solved
        for _ in range(3):
            st.empty()
        return
    columns = st.columns(2 if number else 1)
    cost = rule.cost or cost_rule(state.instance)
    menu = bound_menu("cost", costs, cost, _set_cost)
    columns[0].selectbox("Their cost", **menu)
    if number:

        def set_number(state: State, new: int | None) -> None:
            _adjust_rule(state, pairs=f"{pairs}:{new or 1}")

        field = bound_field("number", int(number), set_number)
        columns[1].number_input("How many", 1, 9_999_999, **field)
    _show_tariff(state.instance)
    field = bound_field("doubling", rule.allow_doubling, _rule_setter("allow_doubling"))
    st.checkbox("Also beside existing edges", **field)


def _show_tariff(instance: Instance) -> None:
    if (tariff := instance.candidate_rule.tariff) is None:
        st.empty()
        return
    titles = {"per_km": "Per km", "per_link": "Per link"}
    if not (has_positions(instance) or tariff.per_km):
        del titles["per_km"]
    elif not instance.geographic:
        titles["per_km"] = "Per unit of length"
    for column, name in zip(st.columns(len(titles)), titles, strict=True):
        price = getattr(tariff, name)
        text = with_unit(typed_money(price), tariff.currency) if price else ""
        field = bound_field(name, text, partial(_set_price, name))
        column.text_input(titles[name], placeholder="such as €12k", **field)


def _set_cost(state: State, cost: str) -> None:
    """Money starts at a price of 1, which changes no answer."""
    tariff = Tariff(per_km=1) if has_positions(state.instance) else Tariff(per_link=1)
    _adjust_rule(state, cost=cost, tariff=tariff)


def _set_price(name: str, state: State, typed: str) -> None:
    if old := state.instance.candidate_rule.tariff:
        prices = {"per_km": None, "per_link": None, name: typed.strip() or 0}
        tariff = read_tariff(prices["per_km"], prices["per_link"], old=old)
        _adjust_rule(state, tariff=tariff)


def _rule_setter(name: str) -> Apply:
    return lambda state, new: _adjust_rule(state, **{name: new})


def _lister(state: State) -> Instance | None:
    """Return the instance that holds the listed candidates, in force or shelved."""
    if state.snapshot.unlisted.candidates is not None:
        return state.instance
    shelved = state.snapshot.shelved
    return shelved if shelved and shelved.nodes == state.instance.nodes else None


def _set_rule(state: State, rule: str) -> None:
    if rule != "listed":
        _generate(state, pairs=_FIRST_COUNTS.get(rule, rule))
    elif lister := _lister(state):
        notes = [note for note in lister.notes if isinstance(note, CandidateNote)]
        listed = with_links(
            state.instance, lister.links, notes, cost_unit=lister.cost_unit
        )
        marked = replace(listed, pinned=lister.pinned, banned=lister.banned)
        state.change(marked, is_repriced=True, shelved=None)


def _adjust_rule(state: State, **changes: Any) -> None:
    """A control may outlive its rule, and must not replace new prices with it."""
    if state.snapshot.unlisted.candidates is None:
        _generate(state, **changes)


def _generate(state: State, **changes: Any) -> None:
    old, lister = state.instance, _lister(state)
    rule = replace(old.candidate_rule, **changes)
    if not state.snapshot.generated:
        state.change(with_candidate_rule(old, rule), is_repriced=True, shelved=lister)
        return
    marked = in_worker(
        with_marks_of, old, replace(with_links(old, None), candidate_rule=rule)
    )
    state.change(marked, is_repriced=True, shelved=lister, generated=True)
    if not marked.pinned and not marked.banned:
        state.tell(marked.notes[0])
