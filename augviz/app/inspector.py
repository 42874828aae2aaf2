"""The app's side of the Inspector: its histories, and the ways into it and out."""

import json
import uuid
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from augviz.app.component import mount
from augviz.app.progress import end_job, job_for
from augviz.app.state import State, current
from augviz.model import InputError, Instance

WHY_PART = "Why, or why not?"  # of the Explain tab
# A request is answered within this time, if only to say that it must come again.
HOLD_SECONDS = 0.4


@st.fragment
def serve_histories() -> None:
    """Answer the requests of web/hosts/fetch_history.js."""
    request = st.session_state.pop("history request", None)
    if request and request.get("isCancelled"):
        end_job(current(), "follow")
    elif request:
        echo = {"id": request["id"], "attempt": request["attempt"]}
        st.session_state["history reply"] = echo | _reply(current(), request)
    reply = st.session_state.get("history reply")
    if reply and "frame" in reply:  # too large to send with every later run
        del st.session_state["history reply"]
    mount(
        "fetch_history",
        "fetch history state",
        {"reply": reply},
        asked=lambda new: st.session_state.update({"history request": new}),
    )


def _reply(state: State, request: dict[str, Any]) -> dict[str, Any]:
    """Return a history, a stretched picture or an error, once a worker has it."""
    solved = state.solved
    if solved is None or solved.story_id != request["story"] or not solved.stories:
        return {"error": "The network or its options have just changed."}
    # The first page does without these.
    from augviz.app.workers.follow import history
    from augviz.app.workers.stretch import frame

    match request["subject"].split():
        case ["stretch", size]:
            name, task = "frame", partial(frame, solved.run, solved.stories, int(size))
        case _:
            name, task = "history", partial(history, solved.run, request["subject"])
    job = job_for(state, "follow", request["id"], task)
    if not job.wait(HOLD_SECONDS):
        return {}
    return {"error": job.error} if job.error else {name: json.loads(job.result)}


def inspect(state: State, subject: str, stage: str = "Result") -> None:
    """Open the Watch tab at the end of a stage, with a subject in the Inspector."""
    state.inspect = {
        "id": uuid.uuid4().hex,
        "of": state.question_id,
        "subject": subject,
        "stage": stage,
    }
    st.session_state.tab = "Watch"


def act(state: State, request: dict[str, Any]) -> None:
    """Do what a button in the Inspector says."""
    if state.solved is None or request["story"] != state.solved.story_id:
        raise InputError(
            "Nothing was changed: the network or its options had just changed. Try"
            " again."
        )
    given, row = state.solved.run.given, request.get("row")
    if request["action"] == "why":
        ends = request["nodes"] if row is None else given.links.ends[row].tolist()
        ask_about(state, row, ends)
        state.explained = state.question_id
        st.session_state.update({"tab": "Explain", "part": WHY_PART})
    else:
        set_mark(state, given, request["action"], [request["row"]])
        inspect(state, f"link {row}", request["stage"])


def ask_about(state: State, row: int | None, ends: list[int]) -> None:
    """Put a candidate, or a pair of nodes that has none, before the Explain tab."""
    state.why = state.stamp, row, ends


def asked_about(state: State) -> tuple[int | None, list[int]] | None:
    return state.why[1:] if state.why and state.why[0] == state.stamp else None


def set_mark(state: State, listed: Instance, action: str, rows: Sequence[int]) -> None:
    """Pin, ban or release some rows of the instance with its candidates listed."""
    pinned = tuple(row for row in listed.pinned if row not in rows)
    banned = tuple(row for row in listed.banned if row not in rows)
    if action == "pin":
        pinned += tuple(rows)
    elif action == "ban":
        banned += tuple(rows)
    state.mark(listed, pinned, banned)


def row_between(listed: Instance, ends: Sequence[int]) -> int | None:
    """Return the cheapest candidate between two nodes, if there is one."""
    links = listed.links
    rows = np.flatnonzero((np.sort(links.ends, axis=1) == sorted(ends)).all(axis=1))
    return min(rows.tolist(), key=links.costs.__getitem__, default=None)
