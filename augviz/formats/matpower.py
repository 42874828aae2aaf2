"""MATPOWER cases. The bus and branch matrices are parsed; no statement is ever run."""

import re
from collections.abc import Iterator

from augviz.formats.text import line_at
from augviz.model import InputError, counted
from augviz.model.draft import Draft
from augviz.model.numbers import read_coordinate, read_count

STATUS_COLUMN = 10


def read_matpower(text: str, draft: Draft) -> None:
    text = re.sub(r"(?m)%.*|(?s:^%\{$.*?^%\}$)", "", text)
    if name := re.search(r"function\s.{0,200}?=\s*(\w+)", text):
        draft.fields["name"] = name[1]
    buses, branches = _matrix(text, "bus"), _matrix(text, "branch")
    offset = 0
    try:
        for offset, row in buses:  # noqa: B007 (the offset is for the error below)
            draft.declare(read_count(row[0], "bus number", 0))
        for offset, row in branches:  # noqa: B007
            if len(row) < 2:
                raise InputError("A branch needs two buses.")
            ends = [draft.known(read_count(bus, "bus number", 0)) for bus in row[:2]]
            if len(row) > STATUS_COLUMN and read_coordinate(row[STATUS_COLUMN]) == 0:
                draft.candidate(*ends)
            else:
                draft.edge(*ends)
    except InputError as error:
        raise error.at(line_at(text, offset)) from None
    if listed := re.search(r"\.bus_name\s*=\s*\{([^}]*)\}", text):
        names = re.findall(r"'((?:[^'\n]|'')*)'", listed[1])
        if len(names) == len(draft.labels):
            draft.labels = [" ".join(name.replace("''", "'").split()) for name in names]
    if draft.candidates:
        draft.notes.append(
            f"The candidates are the {counted(len(draft.candidates), 'open branch', 'open branches')}, at 1 each."
        )


def _matrix(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Return the rows of a matrix, each with its place in the text."""
    if not (start := re.search(rf"(?m)^[ \t]*(?:\w+\.)?{name}\s*=\s*\[", text)):
        raise InputError(f"The case has no matrix {name}.")
    if (stop := text.find("]", start.end())) < 0:
        raise InputError(f"The file ends too early: the matrix {name} is not closed.").at(line_at(text, start.start()))
    rows = re.compile(r"(?:[^;\n.]++|\.\.\..*\n|\.)++").finditer(text, start.end(), stop)
    split = ((row.start(), re.sub(r"\.\.\..*\n|,", " ", row[0]).split()) for row in rows)
    return (row for row in split if row[1])
