"""The Watch tab: the player, and the files that it asks for."""

import base64
import json
import re
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from augviz.app.component import mount
from augviz.app.inspector import act, serve_histories
from augviz.app.leads import TRADE_OFFS_PART
from augviz.app.progress import in_worker
from augviz.app.report import finished_report, show_report_progress, start_report
from augviz.app.state import State, reporting
from augviz.app.text import literal
from augviz.app.workers.stretch import kept
from augviz.app.workers.tasks import Solved
from augviz.export import KINDS, PLAN_KINDS, exported, exported_handout
from augviz.export.figure import figure_file, figure_notes, row_figure
from augviz.export.print_size import PrintSize
from augviz.formats import to_json
from augviz.formats.optional_keys import read_arrangement
from augviz.lessons.picked_steps import lesson_file
from augviz.model import InputError, Instance
from augviz.pipeline.summary import lacks_money
from augviz.story import Story
from augviz.story.arrangement import arrange
from augviz.story.assembly import DRAWN_NODES
from augviz.story.picks import Picks
from augviz.story.proof import with_stage

HEARD_MOVE = "heard move"  # of a node, by its time


def show_watch(state: State, waiting: str) -> None:
    """`waiting` says why there are no steps yet.

    The player stays mounted then, empty, and keeps its speed.
    """
    _collect_report(state)
    solved = state.solved
    given = solved.run.given if solved else state.instance
    data: dict[str, Any] = {
        "digest": state.question_id,
        "start": state.start,
        "download": state.download,
        "hideAnswer": state.instance.hide_answer,
        "arrangement": state.instance.arrangement,
        "heardMove": st.session_state.get(HEARD_MOVE),
        "marks": {"pinned": given.pinned, "banned": given.banned},
        "inspect": state.inspect,
    }
    if solved and solved.stories:
        data["id"] = solved.story_id
        data["stories"] = solved.stories
        data["fragment"] = solved.fragment
        data["proving"] = solved.proof is None
        data["proofStage"] = solved.proof and solved.proof.stage
    mount(
        "player",
        "player",
        data,
        request=_answer_request,
        reveal=lambda _: reveal_answer(state),
        act=partial(act, state),
        arrange=partial(keep_arrangement, state),
        keep=partial(keep_stretched, state),
    )
    with st.container(key="fetch_history"):
        serve_histories()
    show_report_progress(state)
    state.download = None
    if not (solved and solved.stories):
        _show_without_steps(state, waiting)


def reveal_answer(state: State) -> None:
    if state.instance.hide_answer:
        state.change(replace(state.instance, hide_answer=False))


def keep_arrangement(state: State, request: dict[str, Any]) -> None:
    st.session_state[HEARD_MOVE] = request["time"]
    if state.solved and request["story"] == state.solved.story_id:
        arrangement = read_arrangement(request["arrangement"])
        state.change(replace(state.instance, arrangement=arrangement))


def keep_stretched(state: State, request: dict[str, Any]) -> None:
    """Put the instance at one stop of the Stretch slider in the document's place."""
    solved = state.solved
    if solved is None or request["story"] != solved.story_id:
        raise InputError(
            "Nothing was kept: the network or its options had just changed. Try again."
        )
    longer = in_worker(kept, solved.run, solved.stories, request["size"])
    state.change(longer, keep_view=False, generated=False)
    state.tell(
        f"The stretched network, with {len(longer.nodes):,} nodes, is now yours. Undo,"
        " in the Draw tab, brings back the one before."
    )


def _show_without_steps(state: State, text: str) -> None:
    solved = state.solved
    if solved and solved.is_whole:
        text = f"This network is too large to draw: the limit is {DRAWN_NODES:,} nodes."
    if solved:
        text += " The answer is in the Data tab."
    st.info(text)
    save, stem = (
        partial(st.download_button, on_click="ignore"),
        file_stem(state.instance),
    )
    if not state.unreadable and not state.reading:
        save("Save the instance", partial(to_json, state.instance), f"{stem}.json")
    if solved and solved.proof_file and not state.instance.hide_answer:
        save("Save the proof", partial(_proof_file, solved), f"{stem}.proof.json")


def file_of(solved: Solved, kind: str, hide_answer: bool = False) -> tuple[str, str]:
    """Return an export's name and content."""
    name = file_stem(solved.asked)
    if kind == "json":
        return f"{name}.json", to_json(replace(solved.asked, hide_answer=hide_answer))
    if kind == "proof":
        return f"{name}.proof.json", _proof_file(solved)
    if kind == "html":  # its histories take long, and would hold up other visitors
        page = in_worker(exported, solved.run, kind, _story(solved), None, hide_answer)
        return name + KINDS[kind], page
    return name + KINDS[kind], exported(solved.run, kind)


def _figure_of(solved: Solved, kind: str, shown: dict[str, Any]) -> tuple[str, bytes]:
    """`shown` has the views in sight, with their scenes as the browser has them."""
    figure = row_figure(shown["story"], shown["views"], PrintSize.read(shown["width"]))
    content = figure_file(figure, kind)
    for note in figure_notes(figure, kind, solved.asked.credit):
        st.toast(literal(note), duration="long")
    return f"{file_stem(solved.asked)}-figure.{kind}", content


def _steps_of(solved: Solved, engine: str, kind: str, picks: Picks) -> tuple[str, str]:
    name, story = file_stem(solved.asked), _story(solved)
    if kind == "lesson":
        return f"{name}-lesson.json", lesson_file(solved.asked, engine, story, picks)
    handout = exported_handout(solved.run, kind, story, picks)
    return f"{name}-handout{KINDS[kind]}", handout


def _story(solved: Solved) -> Story:
    if not solved.stories:
        raise InputError("There is no picture of this network to save.")
    story: Story = json.loads(solved.stories)[0]
    if solved.proof and solved.proof.stage:
        story = with_stage(story, json.loads(solved.proof.stage))
    arrange(story, solved.asked.arrangement)
    return story


def _proof_file(solved: Solved) -> str:
    if solved.proof_file:
        return solved.proof_file
    if solved.proof is None:
        raise InputError(
            "Nothing was saved: the proof is not ready. Save again when the headline"
            " says it is checked."
        )
    raise InputError(f"There is no proof to save. {solved.proof.failure}".strip())


def file_stem(instance: Instance) -> str:
    return re.sub(r"\W+", "-", instance.name)[:60].strip("-") or "augviz"


def _answer_request(request: dict[str, Any]) -> None:
    with reporting() as state:
        solved, kind = state.solved, request["kind"]
        if solved is None or request["story"] != solved.story_id:
            raise InputError(
                "Nothing was saved: the network or its options had just changed. Save"
                " again."
            )
        if kind == "report":
            start_report(state, solved, request["id"])
            return
        if kind in PLAN_KINDS:
            _require_links(solved)
        arrangement = read_arrangement(request.get("arrangement"))
        solved = replace(solved, asked=replace(solved.asked, arrangement=arrangement))
        file: tuple[str, str | bytes]
        if "figure" in request:
            file = _figure_of(solved, kind, request["figure"])
        elif "picks" in request:
            file = _steps_of(
                solved, state.settings.engine, kind, dict(request["picks"])
            )
        else:
            file = file_of(solved, kind, bool(request.get("hideAnswer")))
        _offer(state, request["id"], *file)


def _require_links(solved: Solved) -> None:
    """A file without links must not pass for a plan."""
    if solved.run.result.cost is not None:
        return
    lack = "no answer has been found"
    if solved.run.result.status == "infeasible":
        lack = "there is no answer"
    cause = f"Nothing was saved: {lack}, so there are no links to list."
    if lacks_money(solved.run):
        cause += f" To save what the money buys, see Explain › {TRADE_OFFS_PART}."
    raise InputError(cause)


def _collect_report(state: State) -> None:
    if state.download:  # the browser takes one file at a time
        return
    try:
        report = finished_report(state)
    except InputError as error:
        # A change of the document would clear `state.error`.
        st.toast(literal(str(error)), duration="long")
        return
    if report:
        request_id, content = report
        _offer(state, request_id, f"{file_stem(state.instance)}-report.html", content)


def _offer(state: State, request_id: int, name: str, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    state.download = {
        "id": request_id,
        "name": name,
        "content": base64.b64encode(data).decode(),
    }
