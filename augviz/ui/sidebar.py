"""The sidebar: which network, and what is asked of it."""

import uuid
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from augviz.formats import SAMPLES, real_network, real_networks, sample, with_offer
from augviz.formats.tables.amounts import plain
from augviz.jobs.pool import MAX_SECONDS
from augviz.model import cost_text, counted
from augviz.model.limits import MAX_TARGET
from augviz.offers import cost_rule, has_positions
from augviz.pipeline import ENGINES, ROUTE_NAMES
from augviz.ui.state import State, callback
from augviz.ui.text import say
from augviz.ui.uploads import show_uploads

LARGEST_INPUT = 2**53 - 1  # a number field holds no more
_RULES = {"auto": "Automatic", "all": "All pairs", "nearest": "Nearest nodes", "hops": "A few hops apart"}
_COSTS = {"distance": "Distance", "hops": "Hops", "unit": "1 each"}
_PARALLEL = {"distinct": "Each candidate once", "copies": "Any number of copies", "none": "One link a pair"}
_ENGINES = dict(zip(ENGINES, ("Automatic", "The paper's method only", "Integer program only"), strict=True))


def bound(name: str, value: Any, apply: Callable[[State, Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show `value`, and apply what the user sets."""
    # Until the browser hears of a value that was set elsewhere, each click there sends the old one along, which would
    # pass for the user's choice. So such a value gets a new widget, and the old widget is no longer listened to.
    keys = st.session_state.setdefault("bound keys", {})
    if name not in keys or st.session_state.get(keys[name], value) != value:
        keys[name] = f"{name} {uuid.uuid4().hex}"
    key = keys[name]
    st.session_state[key] = value

    def changed(state: State) -> None:
        if key == keys[name]:
            apply(state, st.session_state[key])

    return {"key": key, "on_change": callback(changed)}


def option(
    state: State, name: str, convert: Callable[[Any], Any] = lambda value: value, shown: Any = None
) -> dict[str, Any]:
    """Bind a widget to one of the instance's options."""
    value = getattr(state.instance, name) if shown is None else shown
    return bound(name, value, lambda state, new: state.change(state.instance.with_options(**{name: convert(new)})))


def show_sidebar(state: State) -> None:
    _show_sources(state)
    instance = state.instance
    left, right = st.columns(2)
    left.number_input(
        "Target k",
        1,
        MAX_TARGET,
        None,
        placeholder="now + 1",
        help="How many separate paths every two nodes should have. With 2, the network survives one failure.",
        **option(state, "k"),
    )
    budget = option(state, "p", shown=instance.p and min(instance.p, LARGEST_INPUT))
    right.number_input(
        "Link budget p",
        0,
        None,
        None,
        placeholder="no limit",
        help="The most links to add, or their total weight. A limit on their cost is under Advanced.",
        **budget,
    )
    st.radio(
        "What may fail",
        ("edge", "node"),
        format_func=lambda kind: f"{kind.capitalize()}s",
        horizontal=True,
        **option(state, "connectivity"),
    )
    _show_candidates(state)
    with st.expander("Advanced"):
        st.selectbox("Parallel links", _PARALLEL, format_func=_PARALLEL.__getitem__, **option(state, "parallel"))
        st.checkbox("If the target is out of reach, get as near as possible", **option(state, "partial"))
        limit = option(
            state,
            "max_cost",
            lambda text: plain(text.strip(), ".") or None,
            "" if instance.max_cost is None else cost_text(instance.max_cost),
        )
        st.text_input("Highest total cost", placeholder="no limit", **limit)
        st.selectbox(
            "Engine",
            _ENGINES,
            format_func=_ENGINES.__getitem__,
            **bound("engine", state.engine, lambda state, new: setattr(state, "engine", new)),
        )
        seconds = bound(
            "time_limit",
            int(max(1, min(state.time_limit, MAX_SECONDS))),
            lambda state, new: setattr(state, "time_limit", new or 20),
        )
        st.number_input("Time limit in seconds", 1, int(MAX_SECONDS), **seconds)


def show_route(state: State) -> None:
    if state.solved and state.solved_id == state.question_id:
        run = state.solved.run
        for note in filter(None, (run.given.description, f"Route: {ROUTE_NAMES[run.found.route]}.")):
            say(note, "note")


def _show_sources(state: State) -> None:
    kind, _, key = state.source.partition(":")
    chosen = bound("sample", key if kind == "sample" else None, partial(_open, "sample"))
    st.selectbox("Sample", SAMPLES, None, lambda name: sample(name).name, placeholder="Choose a sample", **chosen)
    titles = real_networks()
    chosen = bound("real", key if kind == "topohub" else None, partial(_open, "topohub"))
    # The key follows the title, so that a search finds GÉANT without its accent too.
    st.selectbox(
        "Real network", titles, None, lambda name: f"{titles[name]} ({name})", placeholder="Type to search", **chosen
    )
    with st.expander("Upload a file"):
        show_uploads()


def _open(kind: str, state: State, name: str | None) -> None:
    if name:
        state.load(sample(name) if kind == "sample" else real_network(name), f"{kind}:{name}")
    else:  # the box was emptied; the network stays
        state.source = ""


def _show_candidates(state: State) -> None:
    instance, offer = state.instance, state.instance.offer
    is_listed = instance.candidates is not None and instance.candidates is not state.listed_for_pins
    shelved = state.shelved if state.shelved and state.shelved.nodes == instance.nodes else None
    lister = instance if is_listed else shelved
    listed = {"listed": f"The {counted(len(lister.links), 'listed one')}"} if lister else {}
    placed = has_positions(instance)
    rule, _, number = offer.pairs.partition(":")
    rules = listed | {name: title for name, title in _RULES.items() if placed or name != "nearest" or name == rule}

    def offering(**changes: Any) -> None:
        state.change(with_offer(state.instance, replace(state.instance.offer, **changes)))

    def set_rule(_: State, new: str) -> None:
        if new != "listed":
            state.shelved = lister
            offering(pairs={"nearest": "nearest:5", "hops": "hops:3"}.get(new, new))
        elif lister:
            parts = ("candidates", "pinned", "banned", "cost_unit", "notes")
            state.change(replace(state.instance, **{part: getattr(lister, part) for part in parts}))

    st.selectbox(
        "Candidates",
        rules,
        format_func=rules.__getitem__,
        help="The links that may be added",
        **bound("rule", "listed" if is_listed else rule, set_rule),
    )
    if is_listed:
        return
    columns = st.columns(2 if number else 1)
    costs = [name for name in _COSTS if placed or name != "distance" or name == offer.cost]
    columns[0].selectbox(
        "Their cost",
        costs,
        format_func=_COSTS.__getitem__,
        **bound("cost", cost_rule(instance), lambda _, new: offering(cost=new)),
    )
    if number:
        columns[1].number_input(
            "How many",
            1,
            9_999_999,
            **bound("number", int(number), lambda _, new: offering(pairs=f"{rule}:{new or 1}")),
        )
    st.checkbox(
        "Also beside existing edges",
        **bound("doubling", offer.allow_doubling, lambda _, new: offering(allow_doubling=new)),
    )
