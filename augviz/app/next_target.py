"""From a network that has just been joined to the target that the paper is about."""

from dataclasses import replace

import streamlit as st

from augviz.app.state import State, callback
from augviz.pipeline import Verdict

HELP = "Pins these links, and sets the target k to 2. Unpinned, it may cost less."


def is_joined(run: Verdict) -> bool:
    return run.plan.route == "join" and run.result.cost is not None


def show_next_target() -> None:
    st.button("Next: survive a failure", help=HELP, on_click=callback(_raise_target))


def _raise_target(state: State) -> None:
    """With its new links pinned the network is connected, so the target is one more."""
    if state.solved and is_joined(run := state.solved.run):
        state.mark(run.given, run.chosen, run.given.banned)
        state.change(replace(state.instance, k=2))
