"""Adjacency matrices, with or without names along their sides."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from augviz.formats.tables.amounts import is_number, plain
from augviz.formats.tables.cells import Row, Sheet
from augviz.formats.tables.evidence import whole
from augviz.formats.tables.headings import named_ends
from augviz.formats.tables.layout import TOTAL, is_total
from augviz.formats.tables.margins import HEADING_ROWS
from augviz.model import Doubt, InputError, NodeId, quoted
from augviz.model.draft import Draft
from augviz.model.numbers import read_cost

_TICKS, _BLANKS = ("x", "✓", "✔", "yes", "true"), ("", "-", "–", "no", "false")
_AS_NUMBER = dict.fromkeys(_TICKS, "1") | dict.fromkeys(_BLANKS, "0")


class Matrix(NamedTuple):
    sheet: Sheet
    start: int  # of its rows of entries
    names: Sequence[NodeId]
    skipped: int = 0  # columns of names


def find_matrix(sheet: Sheet, notes: list[str], is_stated: bool = False) -> Matrix | None:
    """Return the sheet as an adjacency matrix, if it is one."""
    starts = [index for index, row in enumerate(sheet.first[:HEADING_ROWS]) if len(row.cells) > 1][:2]
    if not starts or (
        len(sheet.first) > 2 * max(len(row.cells) for row in sheet.first) + HEADING_ROWS and not is_stated
    ):
        return None
    has_total = (
        sheet.is_whole and is_total(sheet.first[-1]) and not any(map(TOTAL.fullmatch, sheet.first[starts[0]].cells))
    )
    if has_total:
        sheet = replace(sheet, first=sheet.first[:-1])
        starts = [start for start in starts if start < len(sheet.first)]
    for start in starts:
        if matrix := _matrix_from(sheet, start, notes, is_stated):
            notes += ["The last row is a total, and is skipped."] if has_total else []
            return matrix
        if any(map(is_number, sheet.first[start].cells)) or named_ends(sheet.first[start].cells):  # no title
            break
    return Matrix(sheet, starts[0], range(1, len(sheet.first[starts[0]].cells) + 1)) if is_stated and starts else None


def _matrix_from(sheet: Sheet, start: int, notes: list[str], is_stated: bool) -> Matrix | None:
    top, *below = (row.cells for row in sheet.first[start:])
    sides, inner = [cells[0] for cells in below], [cells[1:] for cells in below[: len(top) + 1]]
    if not is_stated and top in (["", "0", "1"], ["", "0", "1", "2"]) and not (inner and _is_square(inner)):
        return None  # an edge list with the index and the heading of pandas
    names = next((names for names in (top[1:], top) if len(sides) > 1 and names[: len(sides)] == sides), None)
    # The first row of a symmetric matrix equals its first column too, so numbers are names only if they count up.
    is_labelled = not is_number(top[0]) or (
        top[0] == "0"
        and names
        and len(names) == len(sides) > 2
        and names in (_numbering(0, len(names)), _numbering(1, len(names)))
    )
    if names and is_labelled and all(is_number(cell) for cells in inner for cell in cells if cell):
        return Matrix(sheet, start + 1, names, 1)
    if _is_square([top, *below]):
        return Matrix(sheet, start, range(1, len(top) + 1))
    is_heading = not any(map(is_number, top)) or top in (_numbering(0, len(top)), _numbering(1, len(top)))
    if len(below) == len(top) and is_heading and _is_square(below):
        return Matrix(sheet, start + 1, top)
    if not top[0] and len(below) == len(top) - 1 > 2 and _is_square(inner):  # as R writes one: V1, V2 over 1, 2
        return Matrix(sheet, start + 1, top[1:] if all(map(is_number, sides)) else sides, 1)
    if ordered := _in_order(sheet, start, notes):
        return Matrix(ordered, 0, [row.cells[0] for row in ordered.first], 1)
    _refuse_missing_column(sheet, start)
    return None


def _refuse_missing_column(sheet: Sheet, start: int) -> None:
    """Name the row that has no column, where every heading names a row and all entries are numbers."""
    top, *below = sheet.first[start:]
    titles, sides = set(top.cells[1:]), {row.cells[0] for row in below}
    if len(titles) < 2 or len(sides) < len(below) or not titles < sides or any(map(is_number, titles)):
        return
    if all(is_number(cell) for row in below for cell in row.cells[1:] if cell):
        row = next(row for row in below if row.cells[0] not in titles)
        raise InputError(
            f"{sheet.place(row)}: The matrix has no column {quoted(row.cells[0])}. Add it, or delete this row."
        )


def _numbering(first: int, count: int) -> list[str]:
    return list(map(str, range(first, first + count)))


def read_matrix(matrix: Matrix, draft: Draft) -> None:
    sheet, start, names, skipped = matrix
    nodes = [draft.declare(name) for name in names]
    entries = {}
    count = 0
    for count, row in enumerate(sheet.rows(start), start=1):
        try:
            if count > len(nodes) or len(row.cells) - skipped > len(nodes):
                raise InputError(f"The matrix is larger than its {len(nodes):,} nodes.")
            for column, cell in enumerate(row.cells[skipped:]):
                entry = _AS_NUMBER.get(cell.lower(), cell)
                if entry != "0" and (value := read_cost(plain(entry, "," if "," in entry else "."), "entry")):
                    entries[count - 1, column] = value
        except InputError as error:
            raise error.at(sheet.place(row)) from None
    if count < len(nodes):
        raise InputError(f"The file ends too early: the matrix has {count:,} rows for {len(nodes):,} nodes.")
    symmetric = all(entries.get((other, one)) == value for (one, other), value in entries.items())
    draft.has_arcs = not symmetric and len({one < other for one, other in entries if one != other}) > 1
    for (one, other), value in entries.items():
        if one <= other or not symmetric:
            draft.edge(one, other, None if value == 1 else value)
    draft.may_list_both_ways = False
    draft.notes.append("The table is read as an adjacency matrix.")
    if len(nodes) > 3 and len(entries) >= len(nodes) * (len(nodes) - 1) and len(set(entries.values())) > 1:
        draft.notes.append(Doubt("Every pair of nodes has an entry, and so an edge. Is this a table of distances?"))


def _in_order(sheet: Sheet, start: int, notes: list[str]) -> Sheet | None:
    """Return the rows of a matrix with an empty corner, each with its name first and its cells in the rows' order."""
    top, *below = (row.cells for row in sheet.first[start:])
    corner = top.index("") if "" in top else len(top)
    column_of = {title.casefold(): at for at, title in enumerate(top) if title}
    if len(below) < 2 or not all(len(cells) > corner and cells[corner].casefold() in column_of for cells in below):
        return None
    rows = list(sheet.rows(start + 1))
    names = [row.cells[corner] if corner < len(row.cells) else "" for row in rows]
    for row, name in zip(rows, names, strict=True):
        if name.casefold() not in column_of:
            raise InputError(f"{sheet.place(row)}: The matrix has no column {quoted(name)}.")
    columns = [column_of[name.casefold()] for name in names]
    notes += [f"Ignored the column {quoted(top[at])}, which has no row." for at in {*column_of.values()} - {*columns}]
    ordered = [
        Row(row.line, [name, *(row.cells[at] if at < len(row.cells) else "" for at in columns)])
        for row, name in zip(rows, names, strict=True)
    ]
    return replace(sheet, first=ordered, rest=iter(()))


def _is_square(rows: list[list[str]]) -> bool:
    """Columns of numbers may as well be a list of edges, so a matrix must look like one."""
    size = len(rows[0])
    if (
        not size
        or any(len(row) != size for row in rows)
        or not all(is_number(cell) for row in rows[:20] for cell in row)
    ):
        return False
    if len(rows) != size:  # cut short
        return 8 < size > len(rows) and not any(row[index].strip("0.,") for index, row in enumerate(rows))
    empty_diagonal = all(whole(row[index]).strip("0.,") in ("", "inf") for index, row in enumerate(rows))
    symmetric = rows == [list(column) for column in zip(*rows, strict=True)]
    zero_one = {whole(cell) for row in rows for cell in row} <= {"0", "1"}
    return sum((empty_diagonal, size > 4, symmetric or zero_one, size > 8)) > 1
