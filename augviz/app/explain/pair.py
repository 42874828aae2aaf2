"""Where the completed cost of a pair of nodes comes from."""

import streamlit as st

from augviz import analysis
from augviz.app.explain.board import Board
from augviz.app.text import say
from augviz.candidates import about
from augviz.model import joined
from augviz.story.builder import arc


def has_completed_costs(board: Board) -> bool:
    structure = board.question.weakest.structure
    return structure is not None and structure.node_count > 1


def _has_ring(board: Board) -> bool:
    return not board.question.by_node and bool(
        board.question.structure.circuit_length.max() > 3
    )


def pair_cost(board: Board, one: int, other: int) -> None:
    instance = board.instance
    weight = st.number_input(
        "With links of total weight up to", 1, None, None, placeholder="the budget"
    )
    links = board.ask(
        analysis.derive_cost, instance.nodes[one], instance.nodes[other], weight
    )
    rows = board.rows(links or ())
    if links is None:
        say(
            "No chain of links within that weight covers every cut between these two:"
            " their completed cost is infinite."
        )
    elif not links and instance.pinned:
        say(
            "The pinned links count as built, and with them no weakest cut lies between"
            " these two. That costs no more."
        )
    elif not links:
        say("No weakest cut lies between these two, so covering them costs nothing.")
    else:
        costs = [link.cost for link in links]
        cost = about(instance, rows) or instance.cost_format.about(costs)
        cost += board.cost(sum(costs))
        say(
            f"Their completed cost is {cost}. That is the cheapest chain of links over"
            " every weakest cut between them."
        )
        if len(links) > 1:
            parts = list(map(board.link_name, rows))
            say(
                f"By the triangle rule it is the sum of {joined(parts, 10)}, "
                "which together cover every cut between them."
            )
        else:
            own = set(instance.links.ends[rows[0]].tolist()) == {one, other}
            if own:
                say("No other chain does that for less than their own candidate.")
            else:
                name = board.link_name(rows[0])
                say(f"It is a shadow of {name}, which covers every cut between them.")
        if _has_ring(board):
            say(
                "On a ring, links that cross each other are no chain, and may cover"
                " those cuts for less.",
                "note",
            )
    total = []
    if links:
        label = board.cost(sum(link.cost for link in links), rows)
        total.append(arc("pair", (one, other), "metric", label))
    if links and instance.pinned:
        say("The pinned links count as built.", "note")
    arcs = board.arcs(instance.pinned, "pinned") + board.arcs(rows, "real")
    board.draw(arcs + total, nodes={"focus": [one, other]})
