"""One try at reading an uploaded file: what came of it, and all that its preview shows.

This runs in a worker.
"""

import uuid
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from augviz.formats import Reading, read_graph, read_links, read_nodes
from augviz.formats.reading import File
from augviz.formats.registry import FORMATS, format_of
from augviz.formats.tables.previews import TablePreview, preview
from augviz.graph.multigraphs import components
from augviz.model import (
    Ambiguous,
    CandidateNote,
    InputError,
    Instance,
    Remedy,
    counted,
)

Kind = Literal["graph", "links", "nodes"]

SHOWN_LINES = 7
LINE_CHARACTERS = 200


@dataclass(frozen=True, eq=False)
class Source:
    """An uploaded file, and how it is to be read."""

    kind: Kind
    name: str
    content: bytes
    base: Instance  # what a table is added to
    reading: Reading = field(default_factory=Reading)
    # The same for each reading of one upload.
    upload: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def origin(self) -> str:
        """The note that a table leaves on the instance for as long as it is in use."""
        if self.kind == "links":
            return CandidateNote(f"The candidates come from {self.name}.")
        return f"The table of nodes is {self.name}."


@dataclass(frozen=True, eq=False)
class Attempt:
    source: Source
    instance: Instance | None = None  # None if the file is refused
    summary: str = ""  # "9 nodes, 9 edges, connected"
    notes: tuple[str, ...] = ()  # of this file alone
    refusal: str = ""  # its place and cause
    remedies: tuple[Remedy, ...] = ()  # each has been seen to work
    is_question: bool = False
    format: str | None = None  # None if it is not known
    table: TablePreview | None = None
    lines: tuple[str, ...] = ()  # the top of a text that is no table


def attempt(source: Source, with_preview: bool = True) -> Attempt:
    """Read a file. One that is refused always gets its preview."""
    tried = _read(source)
    if tried.instance is not None and not with_preview:
        return tried
    return _with_preview(tried)


def _read(source: Source) -> Attempt:
    try:
        instance = _instance_of(source)
    except InputError as error:
        is_question = isinstance(error, Ambiguous)
        return Attempt(
            source,
            refusal=error.statement,
            remedies=error.remedies,
            is_question=is_question,
        )
    old = set() if source.kind == "graph" else set(source.base.notes)
    notes = []
    for note in instance.notes:
        named = type(note)(f"{source.name}: {note}")
        notes.append(note if note in old else named)
    if source.kind != "graph":
        notes.append(source.origin)
    own = tuple(note for note in instance.notes if note not in old)
    every = tuple(dict.fromkeys(notes))
    return Attempt(
        source, replace(instance, notes=every), _summary(source, instance), own
    )


def _instance_of(source: Source) -> Instance:
    if source.kind == "graph":
        return read_graph(source.content, source.name, source.reading)
    if source.kind == "nodes":
        return read_nodes(source.base, source.content, source.reading)
    instance = read_links(source.base, source.content, source.reading)
    if not len(instance.links):
        raise InputError("The table has no row with a link that could be added.")
    return instance


def _with_preview(tried: Attempt) -> Attempt:
    source = tried.source
    with suppress(InputError):  # the refusal says it already
        file = File(source.content, source.name, source.reading)
        if not file.is_zip:
            start = file.text[: SHOWN_LINES * 10 * LINE_CHARACTERS]
            top = start.splitlines()[:SHOWN_LINES]
            tried = replace(tried, lines=tuple(line[:LINE_CHARACTERS] for line in top))
        if source.kind == "graph":
            tried = replace(tried, format=format_of(file).name)
        if tried.format is None or FORMATS[tried.format].is_table:
            tried = replace(tried, table=preview(file, source.kind, source.base))
    return tried


def _summary(source: Source, instance: Instance) -> str:
    nodes = counted(len(instance.nodes), "node")
    if source.kind == "nodes":
        placed = int((~np.isnan(instance.positions[:, 0])).sum())
        axes = "longitude and latitude" if instance.geographic else "x and y"
        parts = [f"{placed:,} of {nodes} placed, by {axes}"]
        if np.array_equal(instance.positions, source.base.positions, equal_nan=True):
            parts = []
        if instance.terminals and instance.terminals is not source.base.terminals:
            parts.append(counted(len(instance.terminals), "terminal"))
        if (weights := instance.site_weights) and weights != source.base.site_weights:
            parts.append(f"{weights.name} for {nodes}")
        return ", ".join(parts) or nodes
    if source.kind == "links":
        links = instance.links
        rows = (int(links.costs.argmin()), int(links.costs.argmax()))
        least, most = (instance.cost_format(links.cost(row)) for row in rows)
        prices = f"at {least} each" if least == most else f"from {least} to {most}"
        return f"{counted(len(links), 'candidate')}, {prices}"
    pieces, _ = components(len(instance.nodes), instance.edges)
    shape = "connected" if pieces == 1 else f"in {pieces:,} pieces"
    parts = [nodes, counted(len(instance.edges), "edge"), shape]
    if instance.candidates is not None:
        parts.append(counted(len(instance.links), "candidate"))
    return ", ".join(parts)
