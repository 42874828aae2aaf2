"""Adjacency lists: each line a node, and then its neighbours."""

import re
from collections.abc import Iterable
from itertools import islice

from augviz.formats.tables.amounts import is_number
from augviz.formats.tables.cells import Row, Sheet, trimmed
from augviz.formats.tables.compounds import with_lists_apart
from augviz.formats.tables.evidence import usual_width
from augviz.formats.tables.headings import meanings, named_ends
from augviz.formats.tables.splitting import comment_test, content_lines
from augviz.formats.text import words
from augviz.model import Ambiguous, Doubt, InputError, quoted
from augviz.model.draft import Draft

_KEYED = re.compile(r"\s*([^:,;\t]+?) ?(?::(?:\s+|$)|:(?=[^:]*$)|-> )(.*)")


def keyed_rows(text: str, is_stated: bool) -> list[Row] | None:
    """Return the rows of lines such as `a: b c` or `a -> b, c`, if the names after the mark also stand before one."""
    is_comment = comment_test(text)
    sample = [_KEYED.fullmatch(line[:10_000]) for _, line in islice(content_lines(text, is_comment), 200)]
    if not sample or not all(sample):
        return None
    if any(line and "->" in line[2] for line in sample):  # a route
        return None
    lines = [(number, _KEYED.fullmatch(line)) for number, line in content_lines(text, is_comment)]
    rows = list(trimmed((number, [line[1], *_listed(line[2])]) for number, line in lines if line))
    heads, others = {row.cells[0] for row in rows}, {cell for row in rows for cell in row.cells[1:]}
    is_keyed = len(heads) == len(rows) == len(lines) and 3 * len(heads & others) >= max(len(heads), len(others))
    has_weights = "->" in text and all(len(row.cells) == 3 for row in rows) and "," not in text
    return rows if is_stated or (is_keyed and not has_weights) else None


def _listed(text: str) -> list[str]:
    text = text.strip(" []{};")
    return [name.strip("'\" ") for name in text.split(",")] if "," in text else words(text)


def multiline_rows(text: str) -> list[Row] | None:
    """Return the rows of networkx's multiline list, where `node degree` is followed by a line for each neighbour."""
    if "{" not in text:
        return None
    rows, lines = [], content_lines(text, comment_test(text))
    for number, line in lines:
        if not (head := re.fullmatch(r"([^{]+)[\s,;]([0-9]{1,7})", line)):
            return None
        below = [other for _, other in islice(lines, int(head[2]))]
        if len(below) < int(head[2]) or not all(other.endswith("}") for other in below):
            return None
        rows.append(Row(number, [head[1], *(other.partition("{")[0][:-1] for other in below)]))
    return rows


def is_adjacency_list(sheet: Sheet) -> bool:
    """Return whether the rows list neighbours. Raise `Ambiguous` if they could as well be edges with more cells."""
    rows = sheet.first
    heads = {row.cells[0] for row in rows}
    if sheet.is_headed or len(rows) < 2 or "" in heads or named_ends(rows[0].cells):
        return False
    is_by_networkx = "# GMT " in sheet.preamble
    width, evenness = usual_width(rows)
    if len(heads) < len(rows) or (evenness == 1 and width == 2):
        return False
    arcs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:] if cell}
    if is_by_networkx:
        return True
    if not arcs or any(tail == head for tail, head in arcs):
        return False
    is_closed = all(head in heads for _, head in arcs)
    if is_closed and (all(arc[::-1] in arcs for arc in arcs) or any(len(row.cells) == 1 for row in rows)):
        return True
    further = [cell for row in rows for cell in row.cells[2:] if cell]
    ends = heads | {row.cell(1) for row in rows}
    if evenness == 1 or not further or 2 * sum(cell in ends for cell in further) < len(further):
        return False
    if len({len(row.cells) for row in rows[1:]}) == 1 and not any(cell in ends for cell in rows[0].cells[2:]):
        return False  # only a heading or a count line differs
    if not any(map(is_number, further)) and set(further) <= ends:
        return True
    row = next(row for row in rows if len(row.cells) > 2)
    raise Ambiguous(
        f"{sheet.place(row)}: {quoted(' '.join(row.cells))} could be a node and its neighbours (--format adjacency), "
        "or one edge and its values (--columns from=1,to=2)."
    )


def neighbour_rows(sheet: Sheet, header: bool | None, notes: list[str]) -> list[Row]:
    """Return a sheet's rows as nodes with their neighbours, without any heading."""
    top, *below = sheet.rows(0)
    below = with_lists_apart(below)
    is_worded = meanings([cell for cell in top.cells if len(cell) > 1])
    if header is None and is_worded and below and all(set(top.filled).isdisjoint(row.cells) for row in below):
        notes.append(Doubt(f"{sheet.place(top)} is read as a heading. If it is data, give --header no."))
        return below
    return below if header else with_lists_apart([top, *below])


def read_adjacency(rows: Iterable[Row], draft: Draft) -> None:
    """Add an edge to each neighbour. One that both its ends list is one edge."""
    for row in rows:
        try:
            node, *neighbours = map(draft.node, row.filled)
            for neighbour in neighbours:
                draft.arc(node, neighbour)
        except InputError as error:
            raise error.at(f"Line {row.line}") from None
    draft.notes.append("Each line is read as a node and its neighbours.")
