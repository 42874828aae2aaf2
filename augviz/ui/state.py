"""One visitor's state. The instance changes only through `change`, so every panel shows the same one."""

import json
import os
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from augviz.cli.launcher import START
from augviz.editing.sheet import Sheet, from_sheet, to_sheet
from augviz.formats import SAMPLES, from_fragment, read_graph, sample
from augviz.formats.loading import content_of
from augviz.jobs.pool import Job
from augviz.jobs.tasks import Solved
from augviz.model import InputError, Instance, LinkTable, with_links
from augviz.pipeline import ENGINES


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass
class State:
    instance: Instance
    sheet: Sheet
    source: str = ""  # "sample:tour", while the instance is that one but for its options
    engine: str = "auto"
    time_limit: float = 20
    session: str = field(default_factory=lambda: uuid.uuid4().hex)
    stamp: int = 0  # counts all changes of the instance
    version: int = 0  # counts those that did not come from the editor
    seen: str = ""  # the editor's last revision
    start_step: int = 0
    error: str | None = None
    solved: Solved | None = None
    solved_id: str = ""
    jobs: dict[str, tuple[Any, Job]] = field(default_factory=dict)  # one for each purpose, with what it was asked
    download: dict[str, Any] | None = None
    uploads: dict[str, Upload] = field(default_factory=dict)  # the files that the instance was read from, by kind
    shelved: Instance | None = None  # as it was before generated candidates took the place of its listed ones
    listed_for_pins: LinkTable | None = None  # generated candidates that are listed only to be pinned or banned

    @property
    def question_id(self) -> str:
        """Names what is asked now, and changes whenever the answer might."""
        return f"{self.session} {self.stamp} {self.engine} {self.time_limit}"

    def change(self, instance: Instance, keep_view: bool = True, sheet: Sheet | None = None) -> None:
        self.sheet = sheet or to_sheet(instance, self.sheet if keep_view else None)
        self.instance, self.stamp, self.start_step, self.error = instance, self.stamp + 1, 0, None
        self.version += sheet is None

    def load(self, instance: Instance, source: str = "") -> None:
        self.change(instance, keep_view=False)
        self.source, self.uploads, self.shelved = source, {}, None

    def mark(self, listed: Instance, pinned: tuple[int, ...], banned: tuple[int, ...]) -> None:
        """Set the pins and bans, as rows of `listed`: the instance with its candidates generated."""
        instance = self.instance
        if instance.candidates is None:
            instance = replace(instance, candidates=listed.links, cost_unit=listed.cost_unit, notes=listed.notes)
            self.listed_for_pins = listed.links
        if not pinned and not banned and instance.candidates is self.listed_for_pins:
            self.change(with_links(instance, None))
        else:
            self.change(replace(instance, pinned=pinned, banned=banned))

    def take_edit(self, edit: dict[str, Any]) -> None:
        if edit["revision"] != self.seen:
            self.seen = edit["revision"]
            if edit["sheet"] != self.sheet:
                self.change(from_sheet(edit["sheet"]), sheet=edit["sheet"])
                self.source, self.uploads = "", {}

    def open_link(self, fragment: str) -> None:
        shared = from_fragment(fragment)
        self.load(shared.instance)
        self.start_step, self.engine = shared.step, shared.engine if shared.engine in ENGINES else "auto"


def current() -> State:
    if "state" not in st.session_state:
        start = json.loads(os.environ.get(START, "{}"))
        path = start.pop("file", None)
        instance = read_graph(content_of(path), "-") if path else sample(SAMPLES[0])
        st.session_state.state = State(instance, to_sheet(instance), "" if path else f"sample:{SAMPLES[0]}", **start)
    return st.session_state.state


@contextmanager
def reporting() -> Iterator[State]:
    """Show bad input as a message, and leave the instance as it was."""
    state = current()
    try:
        yield state
    except InputError as error:
        state.error = str(error)


def callback(action: Callable[..., object]) -> Callable[..., None]:
    """Return a widget's callback that reports bad input. The action gets the state, then the widget's `args`."""

    def called(*arguments: Any) -> None:
        with reporting() as state:
            action(state, *arguments)

    return called
