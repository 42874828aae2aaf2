"""Break it, and where a completed cost comes from."""

import numpy as np
import streamlit as st

from augviz import analysis
from augviz.model import InputError, counted, joined
from augviz.story.builder import arc
from augviz.ui.explain.board import Board
from augviz.ui.text import say


def break_it(board: Board) -> None:
    instance = board.instance
    stamp, failed = st.session_state.get("failed", (None, None))
    if stamp != board.state.stamp:
        failed = {"nodes": set(), "edges": set()}
        st.session_state.failed = board.state.stamp, failed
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


def pair_cost(board: Board) -> None:
    instance, structure = board.instance, board.question.weakest.structure
    if structure is None or structure.node_count < 2:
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
    links = board.ask(analysis.derive_cost, instance.nodes[one], instance.nodes[other], weight)
    rows = board.rows(links or ())
    if links is None:
        say("No links within that weight cover every cut between these two, so their completed cost is infinite.")
    elif not links and instance.pinned:
        say("The pinned links count as built, and with them no weakest cut lies between these two. That costs no more.")
    elif not links:
        say("No weakest cut lies between these two, so covering them costs nothing.")
    else:
        write = board.writer([link.cost for link in links])
        cost = write(sum(link.cost for link in links))
        say(f"Their completed cost is {cost}. That is the cheapest way to cover every weakest cut between them.")
        if len(links) > 1:
            parts = [f"{instance.link_name(row)} ({write(instance.links.cost(row))})" for row in rows]
            say(
                f"By the triangle rule it is the sum of {joined(parts, 10)}, "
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
    if links and instance.pinned:
        say("The pinned links count as built.", "note")
    board.draw(board.arcs(instance.pinned, "pinned") + board.arcs(rows, "real") + total, nodes={"focus": [one, other]})
