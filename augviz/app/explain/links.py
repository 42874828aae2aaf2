"""Why this link, and why not that one. Pins and bans."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from augviz import analysis
from augviz.analysis import LinkReport
from augviz.app.explain.board import Board
from augviz.app.explain.link_box import find_link
from augviz.app.inspector import ask_about, asked_about, set_mark
from augviz.app.state import State, callback
from augviz.app.text import say
from augviz.candidates import about
from augviz.model import Result, counted, joined
from augviz.story.builder import DRAWN_LINKS

NAMED_SWAPS = 6
WORDS_GAP = 10


def why(board: Board) -> None:
    """Say why a link is chosen or is not."""
    state = board.state
    find_link(board, "Type a link or a pair, or click one", partial(ask_about, state))
    row, ends = asked_about(state) or _first_link(board)
    if ends and row is None:
        row = board.row_between(ends)
    instance = board.instance
    if not ends:
        if len(instance.links):
            say("No link is chosen, and no candidate could help.")
        else:
            say("There are no candidates.")
        _show_pins(board, None)
        board.draw()
        return
    if row is None:
        say(f"{board.pair_name(ends)} is not a candidate.", "subject")
    else:
        fate = "chosen" if row in board.chosen else "not chosen"
        say(f"{board.link_name(row)} is {fate}.", "subject")
    words = st.container(gap=WORDS_GAP)
    _show_pins(board, row)
    if row is None:
        arcs = board.backdrop(board.chosen)
        board.draw(arcs, partial(_clicked, board), nodes={"focus": ends})
    else:
        with words:
            if row in board.chosen:
                _why_this(board, row)
            else:
                _why_not(board, row)


def _first_link(board: Board) -> tuple[int | None, list[int]]:
    rows = board.chosen or board.others(1) or board.instance.banned
    if not rows:
        return None, []
    return rows[0], board.instance.links.ends[rows[0]].tolist()


def _clicked(board: Board, _: str, row: int) -> None:
    ask_about(board.state, row, board.instance.links.ends[row].tolist())


def _why_this(board: Board, row: int) -> None:
    report = board.ask(analysis.explain_link, row, board.chosen)
    cuts = report.only_cuts
    if len(cuts) == 1 and report.all_listed:
        say(f"It alone covers 1 cut: {board.split_off(cuts[0])}.")
    elif cuts:
        count = counted(len(cuts), "cut")
        if not report.all_listed:
            count = f"at least {count}"
        say(f"It alone covers {count}, such as {board.split_off(cuts[0])}.")
    say(f"Without it: {_best(board, report)}")
    _say_price(board, row, report)
    marks = board.cut_marks(cuts[0]) if cuts else {}
    _draw(board, row, report.best_without, **marks)


def _why_not(board: Board, row: int) -> None:
    report = board.ask(analysis.explain_link, row, board.chosen)
    is_banned = row in board.instance.banned
    may_help = is_banned and board.question.is_partial
    if may_help and board.ask(analysis.adds_paths, row, board.chosen):
        say(
            "It is banned. Without the ban, some nodes could have more paths, which"
            " comes nearer to the target."
        )
    else:
        say(f"With it: {_best(board, report, holds_link=True)}")
        _say_price(board, row, report)
    _draw(board, row, report.best_with)


def _draw(board: Board, row: int, alternative: Result, **marks: Any) -> None:
    """Draw a link among the chosen and some cheap ones, with the other answer's."""
    instead = [
        other for other in board.rows(alternative.links) if other not in board.chosen
    ]
    instead = instead if len(instead) <= NAMED_SWAPS else []
    arcs = board.arcs(board.others(DRAWN_LINKS // 2), "candidate") + board.backdrop(
        board.chosen
    )
    arcs += board.arcs(instead, "other") + board.arcs([row], "selected")
    board.draw(arcs, partial(_clicked, board), near=[row, *instead], **marks)


def _say_price(board: Board, row: int, report: LinkReport) -> None:
    instance, price = board.instance, report.unmarked_price
    costs = f"It costs {board.cost(report.link.cost, [row])}"
    marked = board.mark(row)
    if price is None or (price == 0 and not report.chosen):
        is_sure = report.best_with.status == report.best_without.status == "optimal"
        if is_sure and not report.chosen:
            say("It would not lower the total even if it were free.")
        return
    write = instance.cost_format
    shown = write.tipping(price, report.link.cost, report.best_with.cost or 0)
    rivals = board.rows({*report.best_with.links} ^ {*report.best_without.links})
    bound = write(shown)
    if shown != price or about(instance, [rival for rival in rivals if rival != row]):
        bound = f"about {bound}"
    if marked:
        say(
            f"{costs}. It is {marked}, so its price changes nothing; otherwise it would"
            f" be chosen below {bound}."
        )
    elif report.chosen:
        say(f"{costs}, and would drop out above {bound}.")
    else:
        say(f"{costs}, and would come in below {bound}.")


def _best(board: Board, report: LinkReport, holds_link: bool = False) -> str:
    result, limits = report.best_without, report.limits_without
    if holds_link:
        result, limits = report.best_with, report.limits_with
    if result.status == "infeasible":
        return _no_answer(board, limits, holds_link)
    if result.cost is None:
        return "the search stopped before it found an answer."
    optimum, rows = board.run.result.cost, board.rows(result.links)
    total = board.cost(result.cost, rows)
    if result.cost == optimum:
        total += ", just the same"
    elif optimum is not None:
        low, high = sorted([optimum, result.cost])
        write = board.cost
        gap = write(
            board.instance.cost_format.gap(high, low), list({*rows} ^ {*board.chosen})
        )
        more = "more" if high > optimum else "less"
        total = f"{write(result.cost, rows)}, which is {gap} {more}"
        total += f" than {write(optimum, board.chosen)}"
    sure = "the best answer"
    if result.status != "optimal":
        sure += " found before the search stopped"
    new, old = Counter(result.links), Counter(board.run.result.links)
    links = f"is {board.link_names(result.links)}"
    if (new - old).total() > NAMED_SWAPS:
        links = "takes many other links"
    elif new & old and new - old:
        links = f"takes {board.link_names((new - old).elements())}"
        if gone := old - new:
            links += f" in place of {board.link_names(gone.elements())}"
        else:
            links += " as well"
    return f"{sure} {links}. It costs {total}."


def _no_answer(board: Board, limits: Sequence[str], holds_link: bool) -> str:
    instance = board.instance
    within = f" within the {joined(limits)}" if limits else ""
    if instance.partial and not holds_link:
        needy = "nodes" if instance.terminal_numbers is None else "terminals"
        return f"no links{within} give all {needy} the paths that they have with it."
    return f"there is no answer{within}."


def release(state: State, board: Board, rows: Sequence[int]) -> None:
    """Lift the pins and bans on some links."""
    set_mark(state, board.instance, "release", rows)


def _show_pins(board: Board, row: int | None) -> None:
    instance = board.instance
    marked = instance.pinned + instance.banned

    @callback
    def mark(state: State, action: str, own: int) -> None:
        set_mark(state, instance, action, [own])
        ask_about(state, own, instance.links.ends[own].tolist())

    with st.container(horizontal=True):
        if row in marked:
            label = "Unpin it" if row in instance.pinned else "Unban it"
            st.button(label, on_click=mark, args=("release", row))
        elif row is not None:
            hint = "Solve again. Every answer must hold this link."
            st.button("Pin it", on_click=mark, args=("pin", row), help=hint)
            hint = "Solve again without this link."
            st.button("Ban it", on_click=mark, args=("ban", row), help=hint)
        if marked:
            st.button(
                "Clear pins and bans", on_click=callback(release), args=(board, marked)
            )
    for title, rows in (("Pinned", instance.pinned), ("Banned", instance.banned)):
        if rows:
            names = [instance.link_name(row) for row in rows]
            say(f"{title}: {joined(names, 8)}.", "note")
