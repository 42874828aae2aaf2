"""Why this link, and why not that one. Pins and bans."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from augviz import analysis
from augviz.model import Result, counted, joined
from augviz.story.teller import DRAWN_LINKS
from augviz.ui.explain.board import Board
from augviz.ui.state import State, callback
from augviz.ui.text import say

NAMED_SWAPS = 6


def why_this(board: Board) -> None:
    if not board.chosen:
        say("No link is chosen, so there is none to question.")
        _show_pins(board, None)
        board.draw()
        return
    key = board.key("why")
    row = st.selectbox(
        "A chosen link, or click one", list(dict.fromkeys(board.chosen)), format_func=board.link_name, key=key
    )
    report = board.ask(analysis.explain_link, row, board.chosen)
    cuts = report.only_cuts
    if cuts:
        count = counted(len(cuts), "cut") + " or more" * (len(cuts) >= 50) + ", such as" * (len(cuts) > 1)
        say(f"It alone covers {count}{':' * (len(cuts) == 1)} the one that splits off {board.names(cuts[0].side)}.")
    say(f"Without it: {_best(board, report.best_without)}")
    if report.price is not None:
        unpinned = " without its pin" * (row in board.instance.pinned)
        say(f"It costs {board.cost(report.link.cost)}, and{unpinned} would drop out above {board.cost(report.price)}.")
    _show_pins(board, row)
    instead = [other for other in board.rows(report.best_without.links) if other not in board.chosen]
    instead = instead if len(instead) <= NAMED_SWAPS else []
    arcs = board.arcs(instead, "other") + board.backdrop(board.chosen) + board.arcs([row], "selected")

    def select(_: str, clicked: int) -> None:
        st.session_state[key] = clicked if clicked in board.chosen else row

    board.draw(arcs, select, near=[row, *instead], **(board.cut_marks(cuts[0]) if cuts else {}))


def why_not(board: Board) -> None:
    others = list(dict.fromkeys([*board.others(), *board.instance.banned]))
    if not others:
        say("Every candidate that could help is chosen.")
        board.draw(board.arcs(board.chosen, "chosen"))
        return
    key = board.key("why not")
    row = st.selectbox("Another candidate, or click one", others, format_func=board.link_name, key=key)
    report = board.ask(analysis.explain_link, row, board.chosen)
    say(f"With it: {_best(board, report.best_with)}")
    if report.price is not None:
        say(f"It costs {board.cost(report.link.cost)}, and would come in below {board.cost(report.price)}.")
    elif report.best_with.status == report.best_without.status == "optimal":
        say("It would not lower the total even if it were free.")
    _show_pins(board, row)
    arcs = board.arcs(others[: DRAWN_LINKS // 2], "candidate") + board.backdrop(board.rows(report.best_with.links))

    def select(_: str, clicked: int) -> None:
        st.session_state[key] = clicked if clicked in others else row

    board.draw(arcs + board.arcs([row], "selected"), select, near=[row])


def _best(board: Board, result: Result) -> str:
    if result.cost is None:
        return result.reason or "no answer was found within the time limit."
    optimum = board.run.result.cost
    more = (
        f", which is {board.cost(result.cost - optimum)} more" if optimum is not None and result.cost > optimum else ""
    )
    if result.cost == optimum:
        more = ", just the same"
    sure = "the best answer" if result.status == "optimal" else "the best answer found in time"
    new, old = Counter(result.links), Counter(board.run.result.links)
    links = f"is {board.link_names(result.links)}"
    if (new - old).total() > NAMED_SWAPS:
        links = "takes many other links"
    elif new & old and new - old:
        links = f"takes {board.link_names((new - old).elements())}"
        links += f" in place of {board.link_names((old - new).elements())}" if old - new else " as well"
    return f"{sure} {links}. It costs {board.cost(result.cost)}{more}."


def _release(state: State, rows: Sequence[int]) -> None:
    instance = state.instance
    pinned, banned = (tuple(row for row in some if row not in rows) for some in (instance.pinned, instance.banned))
    state.mark(instance, pinned, banned)


def _show_pins(board: Board, row: int | None) -> None:
    instance = board.instance
    marked = instance.pinned + instance.banned

    def mark(state: State, pin: list[int], ban: list[int]) -> None:
        state.mark(instance, (*instance.pinned, *pin), (*instance.banned, *ban))

    with st.container(horizontal=True):
        if row in marked:
            st.button("Unpin it" if row in instance.pinned else "Unban it", on_click=callback(_release), args=([row],))
        elif row is not None:
            hint = "Solve again. Every answer must hold this link."
            st.button("Pin it", on_click=callback(mark), args=([row], []), help=hint)
            st.button("Ban it", on_click=callback(mark), args=([], [row]), help="Solve again without this link.")
        if marked:
            st.button("Clear pins and bans", on_click=callback(_release), args=(marked,))
    for title, rows in (("Pinned", instance.pinned), ("Banned", instance.banned)):
        if rows:
            say(f"{title}: {joined([instance.link_name(row) for row in rows], 8)}.", "note")
