"""Uploading a network and its tables. A box empties once its file is read, so it never shows one that is not in use."""

from dataclasses import replace
from functools import partial

import streamlit as st

from augviz.formats import Reading, read_graph, read_links, read_nodes
from augviz.model import CandidateNote, InputError, Instance
from augviz.model.instance import OPTIONS
from augviz.ui.binding import bound
from augviz.ui.document import Settings, Upload
from augviz.ui.state import State, callback
from augviz.ui.working import in_worker

BOXES = {
    "graph": ("A network", "JSON, GML, GraphML, GEXF, DOT, Pajek, METIS, SNDlib, MATPOWER, or a table of edges"),
    "links": ("A table of candidates", "Two ends, a cost, and maybe a weight"),
    "nodes": ("A table of coordinates", "An id, and x and y or lon and lat"),
}
CHOICES = {
    "keep_both": "Keep edges that are listed both ways as two",
    "multiplicities": "Read edge weights as numbers of parallel edges",
}


def show_uploads(state: State) -> None:
    for kind, (title, hint) in BOXES.items():
        key = f"{kind} file {st.session_state.get('uploaded', 0)}"
        st.file_uploader(title, key=key, on_change=callback(_take), args=(kind, key), help=hint)
    for key, title in CHOICES.items():
        st.checkbox(title, **bound(key, getattr(state.settings, key), partial(_read_again, key)))


def _take(state: State, kind: str, key: str) -> None:
    if (file := st.session_state[key]) is None:
        return
    st.session_state.uploaded = st.session_state.get("uploaded", 0) + 1
    upload = Upload(file.name, file.getvalue())
    instance = _read(state.settings, state.instance, kind, upload)
    if kind == "graph":
        state.load(instance)
    else:
        state.change(instance, keep_view=kind == "links")
    state.uploads[kind] = upload


def _read_again(choice: str, state: State, value: bool) -> None:
    """Read the uploaded network under the new choice, with its tables and the present options."""
    state.configure(**{choice: value})
    if "graph" not in state.uploads:
        return
    old = instance = state.instance
    for kind in ("graph", "nodes", "links"):
        if kind in state.uploads:
            instance = _read(state.settings, instance, kind, state.uploads[kind])
    state.change(replace(instance, **{name: getattr(old, name) for name in (*OPTIONS, "candidate_rule")}))


def _read(settings: Settings, instance: Instance, kind: str, upload: Upload) -> Instance:
    try:
        if kind == "graph":
            reading = Reading(settings.keep_both, settings.multiplicities)
            return in_worker(read_graph, upload.content, upload.name, reading)
        instance = in_worker(read_links if kind == "links" else read_nodes, instance, upload.content)
    except InputError as error:
        raise error.at(upload.name) from None
    origin = f"come from {upload.name}."
    note = CandidateNote(f"The candidates {origin}") if kind == "links" else f"The coordinates {origin}"
    return replace(instance, notes=(*instance.notes, note))
