"""The Explain tab: one question at a time, with the network beside the words."""

import streamlit as st

from augviz.app.bound_widgets import bound_choice
from augviz.app.explain import compare, infeasible, links, trade_offs
from augviz.app.explain.board import PICKER, Board
from augviz.app.explain.paths import show_paths
from augviz.app.inspector import WHY_PART
from augviz.app.leads import TRADE_OFFS_PART
from augviz.app.state import State
from augviz.app.text import literal
from augviz.app.workers.tasks import Solved
from augviz.model import InputError

PATHS_PART = "Paths"
INFEASIBLE_PART = "Why infeasible?"
PARTS = {
    WHY_PART: links.why,
    PATHS_PART: show_paths,
    TRADE_OFFS_PART: trade_offs.trade_offs,
    "Compare": compare.compare,
    INFEASIBLE_PART: infeasible.why_infeasible,
}
# In the view that a browser has kept; all others went into the first.
RENAMED_PARTS = {
    "Check my answer": "Compare",
    "Budget curve": TRADE_OFFS_PART,
    "Break it": PATHS_PART,
}


def show_explain(state: State, solved: Solved) -> None:
    if solved.stories is None or len(solved.run.given.nodes) < 2:
        st.info(
            "Explain needs a network of two or more nodes that is small enough to draw."
        )
        return
    if solved.run.plan.route == "none":
        st.info(
            "The solve stopped before it had looked at the network. Raise the time"
            " limit, or try again."
        )
        return
    offered = list(PARTS)
    if not solved.run.obstacle and not solved.run.result.weak:
        offered.remove(INFEASIBLE_PART)
    part = st.session_state.part = _part_to_show(state, solved, offered)
    state.explained = state.question_id
    choice = bound_choice(
        "explain part",
        part,
        lambda _, chosen: st.session_state.update(part=chosen),
        offered,
    )
    st.segmented_control(
        "Question", offered, required=True, label_visibility="collapsed", **choice
    )
    if part == PATHS_PART:  # its two pictures take the whole width
        left = right = st.container()
    else:
        left, right = st.columns([3, 2], gap="medium")
    board = Board(state, solved, left.empty(), PICKER in st.session_state)
    with right:
        try:
            PARTS[part](board)
        except InputError as error:
            st.warning(literal(str(error)))
            board.draw()


def _part_to_show(state: State, solved: Solved, offered: list[str]) -> str:
    """News that there is no answer comes before questions about links."""
    part = st.session_state.get("part", WHY_PART)
    part = part if part in offered else RENAMED_PARTS.get(part, WHY_PART)
    is_news = solved.run.obstacle and state.explained != state.question_id
    return INFEASIBLE_PART if is_news and part == WHY_PART else part
