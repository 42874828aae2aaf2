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
from augviz.formats import to_json
from augviz.model import InputError, Instance
from augviz.pipeline.summary import lacks_money
from augviz.story import Story
from augviz.story.assembly import DRAWN_NODES
from augviz.story.format import Step
from augviz.story.proof import with_stage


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
    if solved and solved.proof and solved.proof.file and not state.instance.hide_answer:
        save("Save the proof", partial(_proof_file, solved), f"{stem}.proof.json")


def file_of(
    solved: Solved,
    kind: str,
    step: int | None = None,
    detail: int | None = None,
    hide_answer: bool = False,
    shown: Step | None = None,
) -> tuple[str, str]:
    """Return an export's name and content.

    `detail` is a folded step that is open, and `shown` one that the browser has made.
    """
    name = file_stem(solved.asked)
    if kind == "json":
        return f"{name}.json", to_json(replace(solved.asked, hide_answer=hide_answer))
    if kind == "proof":
        return f"{name}.proof.json", _proof_file(solved)
    story = None
    if kind in ("html", "tex"):
        story = _story(solved, with_proof=kind == "html" or step is not None)
    if story and kind == "tex" and step is not None and detail is not None:
        story["steps"][step] = story["details"][detail]
    if story and shown and step is not None:
        story["steps"][step] = shown
    return name + KINDS[kind], exported(solved.run, kind, story, step, hide_answer)


def _handout_of(solved: Solved, kind: str, stages: list[str]) -> tuple[str, str]:
    story = _story(solved, with_proof=True)
    if story is None:
        raise InputError("There is no picture of this network to save.")
    name = f"{file_stem(solved.asked)}-handout{KINDS[kind]}"
    return name, exported_handout(solved.run, kind, story, stages)


def _story(solved: Solved, with_proof: bool) -> Story | None:
    if not solved.stories:
        return None
    story: Story = json.loads(solved.stories)[0]
    if with_proof and solved.proof and solved.proof.stage:
        return with_stage(story, json.loads(solved.proof.stage))
    return story


def _proof_file(solved: Solved) -> str:
    if solved.proof is None:
        raise InputError(
            "Nothing was saved: the proof is not ready. Save again when the headline"
            " says it is checked."
        )
    if not solved.proof.file:
        raise InputError(f"There is no proof to save. {solved.proof.failure}".strip())
    return solved.proof.file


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
        if "stages" in request:
            file = _handout_of(solved, kind, request["stages"])
        else:
            is_hidden = bool(request.get("hideAnswer"))
            place = request["step"], request["detail"]
            file = file_of(solved, kind, *place, is_hidden, request.get("shown"))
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


def _offer(state: State, request_id: int, name: str, content: str) -> None:
    state.download = {
        "id": request_id,
        "name": name,
        "content": base64.b64encode(content.encode()).decode(),
    }
