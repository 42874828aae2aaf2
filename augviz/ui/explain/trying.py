"""Break it, check my answer, and where a completed cost comes from."""

import numpy as np
import streamlit as st

from augviz import analysis
from augviz.analysis.checking import links_in_table
from augviz.jobs import tasks
from augviz.model import InputError, counted, joined
from augviz.story.teller import DRAWN_LINKS, arc
from augviz.ui.explain.board import LISTED_LINKS, Board
from augviz.ui.state import callback
from augviz.ui.text import say
from augviz.ui.working import in_worker


def break_it(board: Board) -> None:
    instance = board.instance
    stamp, failed = st.session_state.get("failed", (None, None))
    if stamp != board.state.stamp:
        st.session_state.failed = board.state.stamp, (failed := {"nodes": set(), "edges": set()})
    nodes = [instance.nodes[node] for node in failed["nodes"]]
    edges = [tuple(instance.nodes[end] for end in instance.edges[edge]) for edge in failed["edges"]]
    before, after = (analysis.cut_off(instance, edges, nodes, links) for links in ((), board.chosen))
    with_links = st.toggle("Show it with the new links", disabled=not board.chosen)
    if nodes or edges:
        for title, lost in (("Today", before), ("With the new links", after))[: 1 + bool(board.chosen)]:
            say(
                f"{title}: "
                + (f"{counted(len(lost), 'node')} cut off, {board.names(lost)}." if lost else "nothing is cut off.")
            )
        st.button("Repair all", on_click=lambda: st.session_state.pop("failed"))
    else:
        say("Click edges or nodes to make them fail, and again to repair them.")
    marks = {"side": analysis.node_numbers(instance, after if with_links else before), "failed": failed["nodes"]}
    arcs = board.arcs(board.chosen, "chosen") if with_links else []
    board.draw(
        arcs,
        lambda kind, index: failed[kind].symmetric_difference_update([index]),
        "parts",
        nodes=marks,
        edges={"failed": failed["edges"]},
    )


def check_mine(board: Board) -> None:
    instance, key = board.instance, board.key("mine")
    mine = st.session_state.get(key, [])
    options = list(
        dict.fromkeys([*board.chosen, *board.others(), *range(min(len(instance.links), LISTED_LINKS)), *mine])
    )
    options.sort(key=lambda row: (instance.links.costs[row], row))
    mine = st.multiselect(
        "Your links: choose or click them",
        options,
        format_func=board.link_name,
        key=key,
        wrap=True,
        persist_state="session",
    )

    def use(rows: list[int]) -> None:
        st.session_state[key] = list(dict.fromkeys(rows))

    def upload(_: object) -> None:
        if file := st.session_state[board.key("answer file")]:
            use(in_worker(links_in_table, instance, file.getvalue()))

    with st.container(horizontal=True):
        st.button(
            "Use networkx's answer", on_click=callback(lambda _: use(in_worker(analysis.networkx_answer, instance)))
        )
        with st.popover("Upload"):
            st.file_uploader("A table with two ends a row", key=board.key("answer file"), on_change=callback(upload))
    check = analysis.judged(instance, mine, board.run.result)
    say(f"{counted(len(mine), 'link')}, at a cost of {board.cost(check.cost)}.")
    if cuts := check.open_cuts:
        count = counted(len(cuts), "cut is", "cuts are") if len(cuts) < 50 else "50 or more cuts are"
        say(f"{count} still open, such as the one that splits off {board.names(cuts[0].side)}.")
    elif check.fault:
        say(f"Every cut is covered, but {check.fault}.")
    elif check.gap is not None and check.optimum.cost is not None:
        best = "the optimum" if check.optimum.status == "optimal" else "the best answer found"
        gap = f"It costs {board.cost(check.gap)} more than {best}, {board.cost(check.optimum.cost)}."
        say("Every cut is covered. " + (gap if check.gap > 0 else f"It is as cheap as {best}."))
    offered = sorted({*board.others(DRAWN_LINKS // 2), *board.chosen[:DRAWN_LINKS]})

    def toggle(_: str, row: int) -> None:
        now = st.session_state.get(key, [])
        use([other for other in now if other != row] if row in now else [*now, row])

    board.draw(
        board.arcs(offered, "candidate") + board.arcs(mine, "picked"),
        toggle,
        **(board.cut_marks(cuts[0]) if cuts else {}),
    )


def pair_cost(board: Board) -> None:
    instance, structure = board.instance, board.run.found.structure
    if structure is None:
        raise InputError("Completed costs belong to a tree or cactus of cuts, and this run has none.")
    ends = (
        instance.links.ends[board.chosen[0]].tolist()
        if board.chosen
        else np.flatnonzero(np.isin(structure.node_of, structure.leaves))[[0, -1]].tolist()
    )
    one, other = (
        column.selectbox(title, range(len(instance.nodes)), end, instance.labels.__getitem__, key=board.key(title))
        for column, title, end in zip(st.columns(2), ("From", "To"), ends, strict=True)
    )
    weight = st.number_input("With links of total weight up to", 1, None, None, placeholder="the budget")
    links = board.ask(tasks.derive_cost, instance.nodes[one], instance.nodes[other], weight)
    rows = board.rows(links or ())
    if links is None:
        say("No links within that weight cover every cut between these two, so their completed cost is infinite.")
    elif not links:
        say("No weakest cut lies between these two, so covering them costs nothing.")
    else:
        cost = board.cost(sum(link.cost for link in links))
        say(f"Their completed cost is {cost}. That is the cheapest way to cover every weakest cut between them.")
        if len(links) > 1:
            say(
                f"By the triangle rule it is the sum of {joined([board.link_name(row) for row in rows], 10)}, "
                "which together cover every cut between them."
            )
        else:
            own = set(instance.links.ends[rows[0]].tolist()) == {one, other}
            say(
                "No other links do that for less than their own candidate."
                if own
                else f"It is a shadow of {board.link_name(rows[0])}, which covers every cut between them."
            )
    total = [arc("pair", (one, other), "metric", board.cost(sum(link.cost for link in links)))] if links else []
    board.draw(board.arcs(rows, "real") + total, nodes={"focus": [one, other]})
