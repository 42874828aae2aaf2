"""Adjacency matrices, with or without names along their sides."""

from dataclasses import replace

from augviz.formats.tables.amounts import is_number, plain
from augviz.formats.tables.cells import Row, Sheet
from augviz.model import InputError, quoted
from augviz.model.draft import Draft
from augviz.model.numbers import read_cost


def read_matrix(sheet: Sheet, draft: Draft) -> bool:
    """Read the sheet if it is an adjacency matrix, and return whether it is."""
    start = next((index for index, row in enumerate(sheet.first) if len(row.cells) > 1), None)
    if start is None:
        return False
    top, *below = (row.cells for row in sheet.first[start:])
    sides = [cells[0] for cells in below]
    names = next((names for names in (top[1:], top) if len(sides) > 1 and names[: len(sides)] == sides), None)
    if names and all(is_number(cell) for cells in below for cell in cells[1:] if cell) and (
        len(names) > 2 or not is_number(top[0])
    ):  # fmt: skip
        skipped, start = 1, start + 1
    elif _is_square([top, *below]):
        names, skipped = None, 0
    elif len(below) == len(top) and not any(map(is_number, top)) and _is_square(below, strict=True):
        names, skipped, start = top, 0, start + 1
    elif ordered := _in_order(sheet, start, draft):
        sheet, names, skipped, start = ordered, [row.cells[0] for row in ordered.first], 1, 0
    else:
        return False
    nodes = [draft.declare(name) for name in names or range(1, len(top) + 1)]
    entries = {}
    count = 0
    for count, row in enumerate(sheet.rows(start), start=1):
        try:
            if count > len(nodes) or len(row.cells) - skipped > len(nodes):
                raise InputError(f"The matrix is larger than its {len(nodes):,} nodes.")
            for column, cell in enumerate(row.cells[skipped:]):
                if cell not in ("", "0") and (value := read_cost(plain(cell, "," if "," in cell else "."), "entry")):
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
    draft.notes.append("The table is read as an adjacency matrix.")
    return True


def _in_order(sheet: Sheet, start: int, draft: Draft) -> Sheet | None:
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
    draft.notes += [
        f"Ignored the column {quoted(top[at])}, which has no row." for at in {*column_of.values()} - {*columns}
    ]
    ordered = [
        Row(row.line, [name, *(row.cells[at] if at < len(row.cells) else "" for at in columns)])
        for row, name in zip(rows, names, strict=True)
    ]
    return replace(sheet, first=ordered, rest=iter(()))


def _is_square(rows: list[list[str]], strict: bool = False) -> bool:
    """Up to four columns of numbers may as well be a list of edges, so a small matrix must look like one."""
    size = len(rows[0])
    if any(len(row) != size for row in rows) or not all(is_number(cell) for row in rows[:20] for cell in row):
        return False
    if len(rows) != size:
        return size > 8 and len(rows) < size
    empty_diagonal = all(not row[index].strip("0.,") for index, row in enumerate(rows))
    symmetric = rows == [list(column) for column in zip(*rows, strict=True)]
    zero_one = {cell for row in rows for cell in row} <= {"0", "1"}
    return (size > 4 and not strict) or (empty_diagonal and (symmetric or zero_one))
