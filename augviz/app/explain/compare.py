"""Compare: two answers in one picture and one table."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st
from jinja2 import Template

from augviz.analysis.compare import marks, words
from augviz.analysis.compare.comparison import EARLIER, MINE, OPTIMUM, Comparison, Side
from augviz.analysis.compare.cost_table import TOTAL, comparison_rows
from augviz.analysis.compare.kept_links import carried_over
from augviz.app.earlier import earlier_answer
from augviz.app.explain.board import Board
from augviz.app.explain.compare_steps import PLAYING, show_steps
from augviz.app.explain.own_links import OwnLinks
from augviz.app.text import literal, say
from augviz.app.workers import compare as tasks
from augviz.model import InputError

CHOICES = {
    MINE: "Your links",
    OPTIMUM: "The optimum",
    EARLIER: "Before the last change",
    "greedy": "Greedy",
    "primal-dual": "Primal–dual",
    "networkx": "networkx",
}
TABLE = Template(
    """<table class="augviz-compared" aria-label="Link by link">
    <tr>{% for cell in header %}<th>{{ cell }}</th>{% endfor %}</tr>
    {% for row in rows %}<tr {% if row[0] == total %}class="total"{% endif %}>
    {% for cell in row %}<td>{{ cell }}</td>{% endfor %}
    </tr>{% endfor %}</table>""",
    autoescape=True,
)
NOTHING_EARLIER = (
    "The next change of the network, the budget or a ban leaves one here, until the"
    " page is reloaded."
)


def compare(board: Board) -> None:
    st.html(Path(__file__).with_name("compare.css"))
    with st.container(key="compare-words"):
        names = _choose_sides()
        own = OwnLinks(board) if MINE in names else None
        if own:
            own.show_box()
        buttons = st.container(horizontal=True, gap="xsmall")
        if own:
            with buttons:
                own.show_upload()
        try:
            sides = [_side(board, name, own) for name in names]
            asked = board.solved.story_id, sides
            is_patient = st.session_state.get("patient with") == asked
            found = _ask(board, "sides", tasks.comparison, *sides, is_patient)
        except InputError as error:
            _offer_another_try(board, error)
            _draw_picks(board, own)
            return
        with buttons:
            _offer_actions(found, own)
        _say_findings(board, found)
        if found.stopped:
            st.button("Look for longer", on_click=_be_patient, args=(board, sides))
        if own:
            own.show_hints()
        _draw(board, found, own)
        if st.session_state.get(PLAYING) == words.title(found):
            _play(board, found)
        else:
            st.session_state.pop(PLAYING, None)


def _choose_sides() -> list[str]:
    keys = "compare this", "compare with"

    def keep_apart(changed: str, other: str) -> None:
        if st.session_state[changed] == st.session_state[other]:
            is_optimum = st.session_state[changed] == OPTIMUM
            st.session_state[other] = MINE if is_optimum else OPTIMUM

    names = []
    labels = "This answer", "Compared with"
    boxes = zip(st.columns(2), labels, (keys, keys[::-1]), (MINE, OPTIMUM), strict=True)
    for column, label, (key, other), first in boxes:
        # The browser may have kept anything.
        if st.session_state.get(key) not in CHOICES:
            st.session_state[key] = first
        name = column.selectbox(
            label,
            CHOICES,
            format_func=CHOICES.__getitem__,
            key=key,
            on_change=keep_apart,
            args=(key, other),
            persist_state="session",
        )
        names.append(name)
    return names


def _side(board: Board, name: str, own: OwnLinks | None) -> Side:
    if name == OPTIMUM:
        return Side(name)
    if name == MINE and own:
        return Side(name, own.rows)
    if name == EARLIER:
        if not (kept := earlier_answer()):
            return Side(name, reason=NOTHING_EARLIER)
        side, listed = carried_over(name, kept, board.instance)
        board.take_pairs_of(listed)
        return side
    return _ask(board, name, tasks.method, name)


def _ask(board: Board, purpose: str, task: Callable[..., Any], *arguments: Any) -> Any:
    """Return a task's result from a worker.

    Two solves of one question may end differently, so each has its own.
    """
    asked = board.state.question_id, board.solved.story_id, arguments
    return board.wait_for(f"compare {purpose}", asked, task, board.run, *arguments)


def _forget_results(board: Board) -> None:
    for purpose in list(board.state.jobs):
        if purpose.startswith("compare "):
            board.state.jobs.pop(purpose)[1].abandon()


def _be_patient(board: Board, sides: list[Side]) -> None:
    st.session_state["patient with"] = board.solved.story_id, sides
    board.state.jobs.pop("compare sides", None)


def _offer_another_try(board: Board, error: InputError) -> None:
    st.warning(literal(str(error)))
    st.button("Try again", key="compare again", on_click=_forget_results, args=(board,))


def _offer_actions(found: Comparison, own: OwnLinks | None) -> None:
    worse, swap = found.worse, found.swap
    other = next((answer for answer in found.answers if answer.name != MINE), None)
    if own and own.rows:
        st.button("Clear", on_click=own.use, args=((),))
    elif own and other and other.rows:
        label, hint = f"Copy {words.called(other)}", "Start from its links"
        st.button(label, on_click=own.use, args=(other.rows,), help=hint)
    if own and worse and swap and worse.name == MINE:
        swapped = swap.applied_to(worse.rows)
        label = "Mend mine" if worse.fault else "Improve mine"
        hint = "Change your links as suggested below"
        st.button(label, on_click=own.use, args=(swapped,), help=hint)
    if found.answers:
        playing = {PLAYING: words.title(found)}
        st.button("Play the steps", on_click=st.session_state.update, args=(playing,))


def _say_findings(board: Board, found: Comparison) -> None:
    run = board.run
    spare = [words.spare_text(run, one) for one in found.answers if len(one.spare) > 1]
    texts = [" ".join(found.notes), *words.summary(run, found), *spare]
    for text in [*texts, words.swap_text(run, found)]:
        if text:
            say(text)
    if any(answer.rows for answer in found.answers):
        header, *rows = comparison_rows(board.instance, found)
        st.html(TABLE.render(header=header, rows=rows, total=TOTAL))
    if found.stopped:
        say(words.caveat(found), "note")


def _draw(board: Board, found: Comparison, own: OwnLinks | None) -> None:
    """While the user picks, the camera stays where it is."""
    instance, links = board.instance, marks.both_sides(found)
    drawn = marks.thinned(instance, links)
    overview = marks.overview_marks(instance, found)
    if len(drawn) < len(links):
        some = f"Only {len(drawn):,} of the {len(links):,} links are drawn."
        say(f"{some} Those that differ come first.", "note")
    arcs = marks.arcs_of(instance, drawn)
    if own:
        board.draw(own.offered_arcs() + arcs, own.click, **overview)
    else:
        near = marks.standing_out(instance, found)
        board.draw(marks.lost_arcs(found) + arcs, near=near, framed=True, **overview)


def _draw_picks(board: Board, own: OwnLinks | None) -> None:
    if own:
        board.draw(own.offered_arcs() + board.arcs(own.rows, "in mine"), own.click)
    else:
        board.draw()


def _play(board: Board, found: Comparison) -> None:
    try:
        stories = _ask(
            board, "steps", tasks.steps, board.scene, board.story["catalogue"], found
        )
    except InputError as error:
        _offer_another_try(board, error)
        return
    digest = hashlib.sha256(stories.encode()).hexdigest()
    show_steps(board.solved, words.title(found), stories, digest)
