"""A file about to be read, and the user's choices in how."""

import copy
import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

from augviz.formats.amounts import DECIMAL_MARKS
from augviz.formats.text import decoded, unfenced, unpacked
from augviz.model import InputError, quoted
from augviz.model.draft import Draft
from augviz.model.errors import Options

NAME_RULES = ("exact", "loose")
ROW_SWITCHES = {
    "repeats": ("merge", "keep"),
    "hidden": ("skip", "keep"),
    "comments": ("skip", "keep"),
    "crossings": ("join", "keep"),
    "gaps": ("join", "keep"),
    "groups": ("keep", "skip"),
    "ended": ("skip", "keep"),
    "extra": ("keep",),
    "ends": ("names", "places"),
}


@dataclass(frozen=True)
class Reading:
    """Choices in how a file is read. What is None is decided from the content."""

    keep_both_directions: bool = False  # opposite arcs stay two edges
    multiplicities: bool = False  # an edge's weight is its number of parallel copies
    format: str | None = None  # a name in `registry.FORMATS`
    sheet: str | None = None
    header: bool | None = None  # whether a table's first row is a heading
    # "from=COL,to=COL,…", each COL a heading or a number from 1.
    columns: str | None = None
    decimal: str | None = None  # a key of `DECIMAL_MARKS`
    names: str | None = None  # "loose" if Bern and BERN are one node, or "exact"
    rows: tuple[str, ...] = ()  # "repeats=merge", "hidden=skip" or "COL=VALUE,…"
    # For the sheet of candidates that a workbook has beside its edges. "" is none.
    link_sheet: str | None = None
    link_columns: str | None = None
    # The nodes' column or attribute that says what each site counts for.
    site_weight: str | None = None

    def __post_init__(self) -> None:
        _check_choice("decimal mark", self.decimal, DECIMAL_MARKS)
        _check_choice("rule for names", self.names, NAME_RULES)
        for rule in self.rows:
            if not re.match(r"[^=]+=[^\r\n]*\Z", rule):
                raise InputError(
                    f"{quoted(rule)} is no rule for rows. Write repeats=merge or keep, "
                    "hidden=skip or keep, or a column with its values, as Status=live."
                )

    def changed(self, options: Options) -> "Reading":
        """Return the reading with a remedy's options."""
        rows = (*self.rows, *options.get("rows", ()))
        return replace(self, **{**options, "rows": rows})

    def switch(self, name: str) -> str | None:
        """Return what the last rule for a key of `ROW_SWITCHES` says."""
        said = {f"{name}={value}": value for value in ROW_SWITCHES[name]}
        return next((said[rule] for rule in reversed(self.rows) if rule in said), None)

    @property
    def value_rules(self) -> dict[str, tuple[str, list[str]]]:
        """Each rule `COL=VALUE,…`, with its column and its values."""
        found = {}
        for rule in self.rows:
            column, _, values = rule.partition("=")
            if values not in ROW_SWITCHES.get(column, ()):
                found[rule] = column.strip(), next(csv.reader([values])) or [""]
        return found


def row_rule(column: str, values: Iterable[str]) -> str:
    """Return the rule by which the rows with these values count."""
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(values)
    return f"{column}={text.getvalue()}"


def _check_choice(what: str, value: str | None, choices: Iterable[str]) -> None:
    if value is not None and value not in choices:
        allowed = " or ".join(choices)
        raise InputError(f"The {what} must be {allowed}, not {quoted(value)}.")


class File:
    """A file's unpacked content, with the notes that reading it has given so far."""

    def __init__(
        self, data: bytes, name: str = "", reading: Reading | None = None
    ) -> None:
        self.data = unpacked(data)
        self.path = PurePath(re.sub(r"(?i)(?<=.)\.(gz|bz2|xz)$", "", name))
        self.reading = reading or Reading()
        self.notes: list[str] = []
        self.applied_rules: set[str] = set()  # of `Reading.value_rules`, by any reading
        self.node_keys: set[str] = set()  # that `Reading.site_weight` could have named
        self.parsed: dict[str, Any] = {}  # what the next reading need not parse again

    def read_as(self, reading: Reading) -> "File":
        """Return the same file, yet to be read in another way."""
        other = copy.copy(self)
        other.reading, other.notes = reading, []
        return other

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
        return unfenced(self.text)

    def attributed(self, notes: Iterable[str]) -> list[str]:
        """Return notes with the file's name, to stand among those of another file."""
        name = self.path.name
        return [f"{name}: {note}" for note in notes] if name else list(notes)

    def draft(self) -> Draft:
        """Return an empty draft that shares the file's notes."""
        draft = Draft(self.reading.multiplicities, self.reading.site_weight)
        draft.notes, draft.node_keys = self.notes, self.node_keys
        return draft
