"""Cells that hold several names: both ends of an edge, as in `Ash - Elm`, or a list of neighbours."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from augviz.formats.tables.cells import Row, Sheet
from augviz.formats.tables.evidence import Pair, columns_of
from augviz.formats.tables.headings import meanings, named_ends
from augviz.formats.tables.margins import HEADING_ROWS
from augviz.model import Doubt

SEARCHED_COLUMNS = 24
TELLING_OVERLAP = 0.2

INTERACTION = r" \([^()]{1,40}\) "  # Cytoscape writes `A (pp) B`
CYTOSCAPE_TITLES = ("name", "shared name")

_JOINT = re.compile(rf"{INTERACTION}|<?-{{1,2}}>|--|[–—→↔]| - | to ")
_HYPHEN = re.compile(r"(?<=[^\W\d])-(?=[^\W\d])")
_LIST_MARK = re.compile(r"[,;|]")


def with_ends_apart(sheet: Sheet) -> Sheet:
    """Return the sheet with two more columns, if only a column of cells such as `Ash - Elm` names the ends."""
    rows = sheet.first
    if not sheet.is_whole or any(map(_heads_another_table, rows[:HEADING_ROWS])):
        return sheet
    columns = columns_of(rows)[:SEARCHED_COLUMNS]
    column = next((column for column in columns if _is_mostly_joint(column.sample)), None)
    if not column or any(_names_ends(Pair(*two)) for two in combinations(columns, 2)):
        return sheet
    at, width = column.at, max(len(row.cells) for row in rows)
    halves = {row.line: _halves(row.cell(at)) for row in rows if _halves(row.cell(at))}
    data = [row for row in rows if row.line in halves]
    do_recur = _names_ends(Pair(*columns_of([Row(*half) for half in halves.items()], 2)))
    others = [other for other in columns_of(data) if other.type == "text" and other.at != at]
    is_by_cytoscape = rows[0].cell(at) in CYTOSCAPE_TITLES and bool(re.search(INTERACTION, data[0].cell(at)))
    is_alone = not others and len(columns) <= 2 and all(_JOINT.search(row.cell(at)) for row in data)
    if not (do_recur or is_alone or is_by_cytoscape):
        return sheet
    above = [row for row in rows if row.line < data[0].line]
    if above and above[-1].cell(at):
        if len(above[-1].cells) < width:  # a cell has slipped, which the new columns would hide
            return sheet
        halves[above[-1].line] = ["From", "To"]
    wider = [
        Row(row.line, [*map(row.cell, range(width)), *halves[row.line]]) if row.line in halves else row for row in rows
    ]
    note = f"Each cell of column {at + 1} is read as two ends."
    is_sure = do_recur and (is_by_cytoscape or len(others) < 2)
    return replace(sheet, first=wider, notes=[*sheet.notes, note if is_sure else Doubt(note)])


def _heads_another_table(row: Row) -> bool:
    """Return whether a heading names the ends, or is that of a table of nodes or of a matrix."""
    found = meanings(row.cells).keys()
    is_placed = {"lon", "lat"} <= found or {"x", "y"} <= found
    is_matrix = not row.cells[0] and len({cell for cell in row.cells if _halves(cell)}) > 1
    return bool(named_ends(row.cells)) or is_placed or is_matrix


def _halves(cell: str) -> list[str]:
    """Return the two names in a cell, or none."""
    joint = _JOINT if _JOINT.search(cell) else _HYPHEN
    halves = [half.strip() for half in joint.split(cell)]
    return halves if len(halves) == 2 and all(halves) else []


def _is_mostly_joint(cells: Sequence[str]) -> bool:
    return 2 * sum(bool(_halves(cell)) for cell in cells) >= len(cells) > 0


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
