"""Why there is no answer, and changes that give one."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from augviz import analysis
from augviz.analysis import OpenCut, Remedy
from augviz.analysis.remedy_search import with_pairs
from augviz.app.explain.board import Board
from augviz.app.explain.links import release
from augviz.app.leads import lead_to_money
from augviz.app.state import State, callback
from augviz.app.text import say
from augviz.candidates.all_pairs import is_priced_by_tariff
from augviz.model import CandidateNote, Cost, Instance, joined
from augviz.pipeline.identity import members_of
from augviz.pipeline.reasons import budget_amount, cause, released, sufficient_limit
from augviz.pipeline.summary import lacks_money
from augviz.story.builder import DRAWN_LINKS, arc

NAMED_PAIRS = 6
NAMED_LEAVES = 8


def why_infeasible(board: Board) -> None:
    obstacle, instance = board.run.obstacle, board.instance
    if obstacle is None:
        _explain_shortfall(board)
        return
    say(cause(board.question, obstacle))
    if instance.partial:
        say(
            "Getting as near as possible makes up for missing candidates only. The"
            " limits still hold.",
            "note",
        )
    remedy = board.ask(analysis.remedy)
    blamed = _blamed_rows(board, remedy)
    if blamed:
        blame = released(instance, blamed, "The cause is")
        say(f"{blame}: without that there is an answer.")
        lift = "Lift it" if len(blamed) == 1 else "Lift them"
        st.button(
            lift, type="primary", on_click=callback(release), args=(board, blamed)
        )
    _offer_changes(board, remedy, as_alternative=bool(blamed))
    if lacks_money(board.run):
        say("Or keep to the money, and prevent the worst failures first.")
        lead_to_money(instance, "money from infeasible")
    marks: dict[str, Any] = {}
    if obstacle.cut:
        marks = board.cut_marks(OpenCut.of(instance, obstacle.cut))
    elif obstacle.kind == "leaves" and board.question.is_by_one:
        structure = board.question.structure
        members = members_of(structure)
        leaves = [members[leaf] for leaf in structure.leaves.tolist()]
        marks = {"nodes": {"needy": [node for leaf in leaves for node in leaf]}}
        say(_leaves_text(instance, leaves), "note")
    pairs = (
        analysis.node_numbers(instance, pair) for pair in remedy.pairs[:DRAWN_LINKS]
    )
    proposed = [
        arc(f"offer {at}", pair, "other", "offer this") for at, pair in enumerate(pairs)
    ]
    shown = list(
        dict.fromkeys([*instance.pinned, *blamed, *board.others(DRAWN_LINKS // 2)])
    )
    # A few of very many would say nothing.
    if obstacle.kind != "cut" and len(instance.links) > DRAWN_LINKS:
        shown = [row for row in shown if row in instance.pinned or row in blamed]
    board.draw(board.arcs(shown, "candidate") + proposed, **marks)


def _leaves_text(instance: Instance, leaves: list[list[int]]) -> str:
    """Return "The 3 leaves are Ash (with Bay and Cove), Quay and Lake."."""
    names = []
    for leaf in sorted(leaves):
        first, *others = (instance.labels[node] for node in leaf)
        if others:
            first += f" (with {joined(others, 3)})"
        names.append(first)
    return f"The {len(leaves):,} leaves are {joined(names, NAMED_LEAVES)}."


def _explain_shortfall(board: Board) -> None:
    obstacle = board.ask(analysis.shortfall)
    why = cause(board.question, obstacle)
    say(f"There is an answer, but it stays short of the target. {why}")
    crossing = obstacle.cut.crossed_by(
        board.instance.links.ends, len(board.instance.nodes)
    )
    banned = [row for row in board.instance.banned if crossing[row]]
    if banned:
        lift = callback(release)
        st.button("Lift the ban", type="primary", on_click=lift, args=(board, banned))
    arcs = board.backdrop(board.chosen) + board.arcs(banned, "candidate")
    board.draw(arcs, **board.cut_marks(OpenCut.of(board.instance, obstacle.cut)))


def _blamed_rows(board: Board, remedy: Remedy) -> list[int]:
    marked = {*board.instance.pinned, *board.instance.banned}
    return analysis.rows_of(
        replace(board.instance, pinned=(), banned=()), remedy.release, preferred=marked
    )


def _offer_changes(board: Board, remedy: Remedy, as_alternative: bool) -> None:
    """Offer the least limits and, if it mends it too, a larger budget alone."""
    instance, least = board.instance, remedy.least_budget
    if least is None:
        if not as_alternative:
            say("No further pair mends this under the present rules, or time ran out.")
        return
    ways = [(least, remedy.least_cost)]
    if remedy.budget_alone is not None:
        is_single = least <= (instance.p or 0)
        ways.insert(int(is_single), (remedy.budget_alone, None))
    opening = (
        "This mends it:" if len(ways) > 1 else "The smallest change that mends it:"
    )
    if as_alternative:
        opening = "Or keep every pin and ban, and"
    for at, (budget, cost) in enumerate(ways):
        changes, limits = _changes(board, remedy, budget, cost)
        say(f"{'Or' if at else opening} {joined(changes)}.")
        st.button(
            "Make this one instead" if at else "Make that change",
            type="secondary" if at or as_alternative else "primary",
            on_click=callback(_mend),
            args=(instance, remedy, limits),
        )
    if remedy.pairs:
        on_map = instance.cost_unit == "km" and instance.geographic
        basis = "that of the dearest candidate" if len(instance.links) else "1 each"
        if on_map:
            basis = "their length"
        if is_priced_by_tariff(instance):
            basis = str(instance.candidate_rule.tariff)
        advice = "You can change them in the Draw tab."
        say(f"The new prices are only assumed: {basis}. {advice}", "note")


def _changes(
    board: Board, remedy: Remedy, budget: int, cost: Cost | None
) -> tuple[list[str], dict[str, Any]]:
    """Return what must change, in words, and the new limits as options."""
    instance, proposed = board.instance, []
    for pair, price in zip(remedy.pairs, remedy.prices, strict=True):
        name = board.pair_name(analysis.node_numbers(instance, pair))
        proposed.append(f"{name} at {board.cost(price)}")
    changes = [f"offer {joined(proposed, NAMED_PAIRS)}"] if proposed else []
    limits: dict[str, Any] = {}
    if instance.p is not None and budget > instance.p:
        limits["p"] = budget
        changes.append(f"raise the budget to {budget_amount(instance, budget)}")
    if cost is not None:
        enough = instance.cost_format.number(cost, math.ceil)
        limits["max_cost"] = enough.replace(",", "")
        changes.append(f"raise the cost limit to {sufficient_limit(instance, cost)}")
    return changes, limits


def _mend(
    state: State, instance: Instance, remedy: Remedy, limits: dict[str, Any]
) -> None:
    mended = state.instance
    if remedy.pairs:
        notes = tuple(
            note for note in instance.notes if not isinstance(note, CandidateNote)
        )
        mended = replace(with_pairs(instance, remedy), k=state.instance.k, notes=notes)
    state.change(mended.with_options(**limits))
