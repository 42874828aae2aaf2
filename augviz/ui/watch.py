"""The Watch tab: the player, and the files that it asks for."""

import base64
import json
import re
from typing import Any

import streamlit as st

from augviz.export import KINDS, exported
from augviz.formats import to_json
from augviz.story.telling import DRAWN_NODES
from augviz.ui.component import mount
from augviz.ui.state import State, reporting


def show_watch(state: State) -> None:
    if (solved := state.solved) is None:
        return
    if solved.stories is None:
        st.info(
            f"This network is too large to draw: the limit is {DRAWN_NODES:,} nodes. Its answer is in the Data tab."
        )
        return
    data = {"id": state.solved_id, "stories": solved.stories, "step": state.start_step, "fragment": solved.fragment}
    mount("player", "player", data | {"download": state.download}, request=_answer_request)
    state.download = None


def file_of(state: State, kind: str, step: int | None = None) -> tuple[str, str]:
    """Return the name and the content of an export of what is shown."""
    name = re.sub(r"\W+", "-", state.instance.name)[:60].strip("-") or "augviz"
    if kind == "json" or state.solved is None:
        return f"{name}.json", to_json(state.instance)
    story = json.loads(state.solved.stories)[0] if state.solved.stories and kind in ("html", "tex") else None
    return name + KINDS[kind], exported(state.solved.run, kind, story, step)


def _answer_request(request: dict[str, Any]) -> None:
    with reporting() as state:
        name, content = file_of(state, request["kind"], request["step"])
        state.download = {"id": request["id"], "name": name, "content": base64.b64encode(content.encode()).decode()}
