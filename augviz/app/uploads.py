"""The files that the instance was read from, and putting a reading of one in force."""

from dataclasses import replace

import numpy as np
import streamlit as st

from augviz.analysis.choices import with_marks_of
from augviz.app.editor import carry_over
from augviz.app.editor.attempts import Attempt, Kind, Source, attempt
from augviz.app.progress import in_worker
from augviz.app.state import State, callback
from augviz.app.text import literal, say
from augviz.model import Instance, counted, with_links
from augviz.model.instance import PlaceNote, TerminalNote

# Each may name what an earlier one adds.
TURNS: tuple[Kind, ...] = ("graph", "nodes", "links")
WAY_BACK = "Undo, in the Draw tab, brings them back."


def show_files(state: State) -> None:
    """List the files that the instance was read from. Each opens its preview."""
    if not in_use(state) and not (state.preview and state.unread):
        st.empty()
        return
    with st.container(key="files", gap=None):
        for kind, used in in_use(state).items():
            st.button(
                literal(f"{used.source.name}: {used.summary}"),
                key=f"preview of {kind}",
                type="tertiary",
                icon=":material/table_view:",
                on_click=callback(open_preview),
                args=(kind,),
            )
        for source in state.unread.values():
            if state.preview:
                say(f"{source.name} waits for {state.preview.source.name}.", "note")


def in_use(state: State) -> dict[Kind, Attempt]:
    """Return the uploads that no edit or Undo has taken out, in the order read."""

    def remains(used: Attempt) -> bool:
        if used.source.kind == "graph":
            return (
                used.instance is not None and used.instance.name == state.instance.name
            )
        return used.source.origin in state.instance.notes

    return {kind: used for kind, used in state.uploads.items() if remains(used)}


def open_preview(state: State, kind: Kind) -> None:
    if kind in in_use(state):
        state.preview = in_worker(
            attempt, up_to_date(state, state.uploads[kind].source)
        )


def up_to_date(state: State, source: Source) -> Source:
    """Return a table with the instance that it is to be added to now."""
    # Candidates replace all that their last reading gave. Coordinates add to it, so
    # they start from before it.
    if source.kind == "graph" or (source.kind == "nodes" and is_in_use(state, source)):
        return source
    if source.base is state.instance:
        return source
    return replace(source, base=state.instance)


def offer(state: State, kind: Kind, name: str, content: bytes) -> None:
    """Queue a file, in place of any of its kind that still waits."""
    if state.preview:
        shown = state.preview.source
        if is_in_force(state, shown):
            state.preview = None
        elif TURNS.index(kind) <= TURNS.index(shown.kind):
            state.preview = None
            if not is_in_use(state, shown):
                state.unread[shown.kind] = shown
    state.unread[kind] = Source(kind, name, content, state.instance)
    state.unread = {turn: state.unread[turn] for turn in TURNS if turn in state.unread}
    state.error = state.notice = None


def use(state: State, tried: Attempt) -> None:
    """Put a reading in force.

    What the user has added stays where it fits, or is told of.
    """
    assert tried.instance is not None
    source = tried.source
    last = state.uploads[source.kind].instance if is_in_use(state, source) else None
    if source.kind == "graph":
        _use_network(state, tried.instance, last)
    elif source.kind == "nodes":
        _use_nodes(state, _with_node_notes(tried), last)
    else:
        _use_prices(state, tried.instance)
    state.preview = None
    state.uploads[source.kind] = tried


def is_in_use(state: State, source: Source) -> bool:
    """Return whether some reading of this very upload is in force."""
    used = in_use(state).get(source.kind)
    return used is not None and used.source.upload == source.upload


def is_edited(state: State) -> bool:
    """Return whether the previewed reading would undo edits of the edges."""
    if state.preview is None or state.preview.source.kind == "links":
        return False
    read = state.uploads[state.preview.source.kind]
    before = read.instance if read.source.kind == "graph" else read.source.base
    return before is not None and not np.array_equal(before.edges, state.instance.edges)


def is_in_force(state: State, source: Source) -> bool:
    return (
        is_in_use(state, source)
        and source.reading == state.uploads[source.kind].source.reading
    )


def _use_network(state: State, new: Instance, last: Instance | None) -> None:
    """`last` is the same upload's reading so far."""
    old, files = state.instance, in_use(state)
    stated = carry_over.stated_parts(new)
    is_whole_question = bool(stated - {"places"})
    if last:
        parts = carry_over.changed_parts(last, old)
    elif not is_whole_question and carry_over.is_same_network(old, new):
        parts = carry_over.stated_parts(old) - stated
    else:
        is_sample = state.snapshot.source.startswith("sample:")
        has_own_prices = (
            state.snapshot.unlisted.candidates is not None and not is_sample
        )
        state.load(new)
        if has_own_prices and ("links" in files or new.candidates is None):
            state.tell(
                f"The {_prices(old)} belonged to the last network, and went with it.",
                WAY_BACK,
            )
        return
    known = files["graph"].instance if "graph" in files else None
    _carry(state, carry_over.with_lone_nodes(old, new, known), parts)
    if "nodes" in files:
        nodes = files["nodes"]
        state.uploads["nodes"] = replace(
            nodes, source=replace(nodes.source, base=state.instance)
        )
    if not last and state.snapshot.unlisted.candidates is not None:
        state.tell(f"The {_prices(state.instance)} are kept.")


def _use_nodes(state: State, new: Instance, last: Instance | None) -> None:
    if last is None:
        _put(state, new, [])
        return
    parts = {*carry_over.SETTINGS, "candidates"}
    if last.site_weights == state.instance.site_weights:
        parts.discard("site_weights")
    if last.terminals != state.instance.terminals:
        parts.add("terminals")
    _carry(state, new, parts)


def _use_prices(state: State, new: Instance) -> None:
    marked, losses = carry_over.with_marks(state.instance, new)
    state.change(marked, is_repriced=True, generated=False, shelved=None)
    state.tell(*losses)


def _carry(state: State, new: Instance, parts: set[str]) -> None:
    _put(state, *carry_over.carried(state.instance, new, parts))


def _put(state: State, new: Instance, losses: list[str]) -> None:
    """Candidates that are listed only for their marks follow the new network."""
    generated = state.snapshot.generated and new.candidates is not None
    if generated:
        new = in_worker(with_marks_of, new, with_links(new, None))
    state.change(new, keep_view=False, is_repriced=True, generated=generated)
    state.tell(*losses)


def _with_node_notes(tried: Attempt) -> Instance:
    """Return the reading, with its notes in place of the last such table's."""
    assert tried.instance is not None
    read, base = tried.instance, tried.source.base
    is_list = read.terminals and np.array_equal(
        read.positions, base.positions, equal_nan=True
    )
    kind = TerminalNote if is_list else PlaceNote
    notes: list[str] = []
    for note in read.notes:
        if note not in base.notes or note.endswith((tried.source.origin, *tried.notes)):
            notes.append(kind(note))
        elif not isinstance(note, kind):
            notes.append(note)
    return replace(read, notes=tuple(notes))


def _prices(instance: Instance) -> str:
    return f"prices of {counted(len(instance.links), 'candidate')}"
