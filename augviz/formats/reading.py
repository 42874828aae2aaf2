"""A file about to be read, and the user's choices in how."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

from augviz.formats.text import decoded, unpacked
from augviz.model.draft import Draft


@dataclass(frozen=True)
class Reading:
    """Choices in how a file is read. What is None is decided from the content."""

    keep_both_directions: bool = False  # opposite arcs stay two edges
    multiplicities: bool = False  # an edge's weight is its number of parallel copies
    format: str | None = None  # a name in `registry.FORMATS`
    sheet: str | None = None
    header: bool | None = None  # whether a table's first row is a heading
    columns: str | None = None  # "from=COL,to=COL,…", each COL a heading or a number from 1


class File:
    """A file's unpacked content, with the notes that reading it has given so far."""

    def __init__(self, data: bytes, name: str = "", reading: Reading | None = None) -> None:
        self.data = unpacked(data)
        path = PurePath(name)
        self.path = PurePath(path.stem) if path.suffix.lower() in (".gz", ".bz2", ".xz") else path
        self.reading = reading or Reading()
        self.notes: list[str] = []

    @property
    def extension(self) -> str:
        return self.path.suffix.lower()

    @property
    def is_zip(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def text(self) -> str:
        return decoded(self.data, self.notes)

    @cached_property
    def code(self) -> str:
        """The text without a Markdown fence around it, on the same lines."""
        if not re.match(r"\s*```", self.text):
            return self.text
        return re.sub(r"(?m)^[ \t]*+```[\w+-]*[ \t]*$", "", self.text)

    def draft(self) -> Draft:
        """Return an empty draft that shares the file's notes."""
        draft = Draft(self.reading.multiplicities)
        draft.notes = self.notes
        return draft
