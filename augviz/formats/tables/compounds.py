"""Cells that hold several names: both ends of an edge, as in `Ash - Elm`, or a list of neighbours."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from augviz.formats.tables.cells import Row, Sheet
from augviz.formats.tables.evidence import Pair, columns_of
from augviz.formats.tables.headings import named_ends
from augviz.formats.tables.margins import HEADING_ROWS

SEARCHED_COLUMNS = 24
TELLING_OVERLAP = 0.2

_JOINT = re.compile(r" \([^()]{1,40}\) |<?-{1,2}>|--|[–—→↔]| - | to ")  # Cytoscape writes `A (pp) B`
_LIST_MARK = re.compile(r"[,;|]")


def with_ends_apart(sheet: Sheet) -> Sheet:
    """Return the sheet with two more columns, if only a column of cells such as `Ash - Elm` names the ends."""
    rows = sheet.first
    if not sheet.is_whole or any(named_ends(row.cells) for row in rows[:HEADING_ROWS]):
        return sheet
    columns = columns_of(rows)[:SEARCHED_COLUMNS]
    joint = [column for column in columns if 2 * sum(map(_is_joint, column.sample)) > len(column.sample) > 1]
    if not joint or any(_names_ends(Pair(*two)) for two in combinations(columns, 2)):
        return sheet
    at, width = joint[0].at, max(len(row.cells) for row in rows)
    halves = {row.line: _halves(row.cell(at)) for row in rows if _is_joint(row.cell(at))}
    if not _names_ends(Pair(*columns_of([Row(*half) for half in halves.items()], 2))):
        return sheet
    above = [row for row in rows if row.line < min(halves)]
    if above and above[-1].cell(at):
        if len(above[-1].cells) < width:  # a cell has slipped, which the new columns would hide
            return sheet
        halves[above[-1].line] = ["From", "To"]
    wider = [
        Row(row.line, [*map(row.cell, range(width)), *halves[row.line]]) if row.line in halves else row for row in rows
    ]
    return replace(sheet, first=wider, notes=[*sheet.notes, f"Each cell of column {at + 1} is read as two ends."])


def _halves(cell: str) -> list[str]:
    return [half.strip() for half in _JOINT.split(cell)]


def _is_joint(cell: str) -> bool:
    halves = _halves(cell)
    return len(halves) == 2 and all(halves)


def _names_ends(pair: Pair) -> bool:
    return pair.draws_on_one_set and pair.shared >= TELLING_OVERLAP and pair.faults < 0.5


def listed_names(cell: str) -> list[str]:
    return [name.strip() for name in _LIST_MARK.split(cell) if name.strip()]


def lists_neighbours(heads: set[str], cells: Sequence[str]) -> bool:
    """Return whether cells such as `Elm, Fir` list nodes. `Portland, OR` is one name, as its parts are none."""
    lists = {cell: listed_names(cell) for cell in cells if _LIST_MARK.search(cell)}
    if not heads.isdisjoint(lists):
        return False
    names = heads | (set(cells) - lists.keys())
    parts = {name for listed in lists.values() for name in listed}
    return bool(parts) and 3 * len(parts & names) >= len(parts)


def with_lists_apart(rows: list[Row]) -> list[Row]:
    """Return the rows of an adjacency list with one neighbour a cell."""
    if not lists_neighbours({row.cells[0] for row in rows}, [cell for row in rows for cell in row.cells[1:]]):
        return rows
    return [Row(row.line, [row.cells[0], *listed_names(",".join(row.cells[1:]))]) for row in rows]
