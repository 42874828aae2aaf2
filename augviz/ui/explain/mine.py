"""Check my answer."""

from collections import Counter

import streamlit as st

from augviz import analysis
from augviz.analysis import Check
from augviz.analysis.checking import links_in_table
from augviz.model import counted
from augviz.story.builder import DRAWN_LINKS
from augviz.ui.explain.board import LISTED_LINKS, Board
from augviz.ui.state import callback
from augviz.ui.text import say
from augviz.ui.working import in_worker

Pick = tuple[int, int]  # a row of the candidates, and which copy of it, from 0


def check_mine(board: Board) -> None:
    instance, key = board.instance, board.key("mine")
    most_copies = board.question.target if instance.parallel == "copies" else 1

    def picked() -> list[int]:
        return [row for row, _ in st.session_state.get(key, [])]

    def use(rows: list[int]) -> None:
        st.session_state[key] = _picks(rows)

    def upload(_: object) -> None:
        if file := st.session_state[board.key("answer file")]:
            use(in_worker(links_in_table, instance, file.getvalue()))

    def click(_: str, row: int) -> None:
        rows = picked()
        use([*rows, row] if rows.count(row) < most_copies else [other for other in rows if other != row])

    def name(pick: Pick) -> str:
        row, copy = pick
        return f"{board.link_name(row)}, copy {copy + 1}" if copy else board.link_name(row)

    listed = {*board.chosen, *board.others(), *range(min(len(instance.links), LISTED_LINKS))}
    further = [(row, count) for row, count in Counter(picked()).items() if count < most_copies]
    options = {*((row, 0) for row in listed), *st.session_state.get(key, []), *_picks(picked()), *further}
    st.multiselect(
        "Your links: choose or click them",
        sorted(options, key=lambda pick: (instance.links.costs[pick[0]], pick)),
        format_func=name,
        key=key,
        wrap=True,
        persist_state="session",
    )
    with st.container(horizontal=True):
        ask_networkx = callback(lambda _: use(in_worker(analysis.networkx_answer, board.question)))
        st.button("Use networkx's answer", on_click=ask_networkx)
        with st.popover("Upload"):
            st.file_uploader("A table with two ends a row", key=board.key("answer file"), on_change=callback(upload))
    mine = picked()
    check = board.ask(analysis.judged, mine, board.run.result)
    _say_verdict(board, mine, check)
    drawn = _drawn_candidates(board)
    if most_copies > 1:
        say("Each click on a link takes one more copy of it.", "note")
    if len({*drawn, *mine}) < len(instance.links):
        say(f"Of the {len(instance.links):,} candidates, only some cheap ones are drawn. Choose others above.", "note")
    marks = board.cut_marks(check.open_cuts[0]) if check.open_cuts else {}
    board.draw(board.arcs(drawn, "candidate") + board.arcs(mine, "picked"), click, **marks)


def _picks(rows: list[int]) -> list[Pick]:
    return [(row, copy) for row, count in Counter(rows).items() for copy in range(count)]


def _drawn_candidates(board: Board) -> list[int]:
    count = len(board.instance.links)
    if count <= DRAWN_LINKS:
        return list(range(count))
    return sorted({*board.others(DRAWN_LINKS // 2), *board.chosen[:DRAWN_LINKS], *board.instance.pinned})


def _say_verdict(board: Board, mine: list[int], check: Check) -> None:
    best, cuts = check.optimum.cost, check.open_cuts
    write = board.writer([best, check.gap] if best is not None and check.gap and check.gap > 0 else [])
    say(f"{counted(len(mine), 'link')}, at a cost of {write(check.cost) if check.gap else board.cost(check.cost)}.")
    covered = "Every cut is covered"
    if board.question.pairs:
        covered = "Each pair of nodes has all the paths that it can have"
    if cuts:
        count = counted(len(cuts), "cut is", "cuts are")
        say(f"{count if check.all_listed else f'At least {count}'} still open, such as {board.split_off(cuts[0])}.")
    elif not check.all_listed:
        say(f"These links are no answer: {check.fault}.")
    elif check.fault:
        say(f"{covered}, but {_in_detail(board, mine, check.fault)}.")
    elif check.gap is None or best is None:
        say(f"{covered}, so these links are an answer.")
    else:
        peer = "the optimum" if check.optimum.status == "optimal" else "the best answer found"
        if check.gap > 0:
            say(f"{covered}. It costs {write(check.gap)} more than {peer}, {write(best)}.")
        else:
            say(f"{covered}. It is {'cheaper than' if check.gap else 'as cheap as'} {peer}.")


def _in_detail(board: Board, mine: list[int], fault: str) -> str:
    """Name the pin or ban that the links ignore, if there is one."""
    instance = board.instance
    if missing := [row for row in instance.pinned if row not in mine]:
        return f"the pinned link {instance.link_name(missing[0])} is missing"
    if banned := [row for row in mine if row in instance.banned]:
        return f"{instance.link_name(banned[0])} is banned"
    return fault
