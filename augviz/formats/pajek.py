"""Pajek's .net: vertices, then any number of sections of edges, arcs, lists or a matrix."""

import re

from augviz.formats.text import check_occurrences, lines, words
from augviz.model import InputError, quoted
from augviz.model.draft import Draft
from augviz.model.limits import check_count
from augviz.model.numbers import read_coordinate, read_count

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def read_pajek(text: str, draft: Draft) -> None:
    check_occurrences(text, r"\n *\d+ +\d+\s", "edges")
    section, row = "", 0
    for number, line in lines(text):
        if not (fields := words(line)) or line.lstrip().startswith("%"):
            continue
        try:
            if line.lstrip().startswith("*"):
                section, row = fields[0].lower(), 0
                _start_section(draft, section, fields[1:])
            elif section == "*vertices":
                _describe(draft, fields)
            elif section == "*matrix":
                row += 1
                _matrix_row(draft, row, fields)
            elif section in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
                draft.has_arcs |= section.startswith("*arcs")
                _edges(draft, fields[1:] if fields[0].endswith(":") else fields, section.endswith("list"))
        except InputError as error:
            raise error.at(f"Line {number}") from None
    if section in ("*vertices", "*network") or (section == "*matrix" and row < len(draft.labels)):
        raise InputError("The file ends too early: its section of edges or arcs is missing or not whole.")


def _start_section(draft: Draft, section: str, fields: list[str]) -> None:
    if section == "*network":
        draft.fields["name"] = " ".join(fields)
    elif section == "*vertices" and not draft.labels:
        count = read_count(fields[0] if fields else "", "number of vertices", 0)
        check_count(count, "nodes")
        for node in range(1, count + 1):
            draft.node(node)
    elif section not in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
        raise InputError(f"The section {quoted(section)} is not part of one network.")


def _vertex(draft: Draft, word: str) -> int:
    return draft.known(int(word) if word.isascii() and word.isdigit() and len(word) < 18 else word)


def _describe(draft: Draft, fields: list[str]) -> None:
    node = _vertex(draft, fields[0])
    draft.describe(node, {"label": fields[1] if len(fields) > 1 else ""})
    if len(fields) >= 4 and all(map(_NUMBER.fullmatch, fields[2:4])):
        draft.place(node, fields[2], -read_coordinate(fields[3]))  # Pajek's y points down


def _edges(draft: Draft, fields: list[str], is_list: bool) -> None:
    if len(fields) < 2 - is_list:
        raise InputError("An edge needs two vertices.")
    weight = fields[2] if not is_list and len(fields) > 2 and _NUMBER.fullmatch(fields[2]) else None
    for other in fields[1 : None if is_list else 2]:
        draft.edge(_vertex(draft, fields[0]), _vertex(draft, other), weight)


def _matrix_row(draft: Draft, row: int, fields: list[str]) -> None:
    if len(fields) != len(draft.labels) or not all(map(_NUMBER.fullmatch, fields)):
        raise InputError(f"A row of the matrix needs {len(draft.labels):,} numbers.")
    draft.has_arcs = True
    for column, value in enumerate(fields):
        if float(value):
            draft.edge(draft.known(row), column, None if float(value) == 1 else value)
