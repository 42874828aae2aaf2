"""How a table is read, as data that the app can show and the user can change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from augviz.formats.tables.cells import text_sheet, workbook_sheets
from augviz.formats.tables.columns import find_columns
from augviz.formats.text import decoded, unpacked
from augviz.model import InputError, Instance

SHOWN_ROWS = 8
_ENDS = {"from": "From", "to": "To"}
_PRICES = {"cost": "Cost", "weight": "Weight"}
ROLES = {
    "graph": _ENDS | {"kind": "Existing or candidate"} | _PRICES,
    "links": _ENDS | _PRICES | {"kind": "Existing or candidate"},
    "nodes": {"id": "Node", "label": "Label", "lon": "Longitude", "lat": "Latitude", "x": "x", "y": "y"},
}


@dataclass(frozen=True)
class TablePreview:
    """The top of a table, and the reading that it got or, if it was refused, the best guess."""

    sheets: tuple[str, ...]  # of a workbook; none for a text
    sheet: str | None  # the one that is read
    header: bool  # whether `rows[0]` is a heading
    rows: tuple[tuple[str, ...], ...]  # the first few, all of one width
    roles: tuple[str | None, ...]  # one a column, as `--columns` names them; None: unused
    allowed: Mapping[str, str]  # each role that this kind of table can have, and its title
    doubts: tuple[str, ...]  # the question that refuses the file, if any, and the notes that belong in view

    @property
    def columns(self) -> str:
        """The roles as the text of `--columns`."""
        return columns_option(self.roles)


def columns_option(roles: Sequence[str | None]) -> str:
    """Return the text of `--columns` for one role a column.

    >>> columns_option([None, "from", "to"])
    'from=2,to=3'
    """
    return ",".join(f"{role}={number}" for number, role in enumerate(roles, start=1) if role)


def preview(
    data: bytes, reading: Any, kind: Literal["graph", "links", "nodes"], instance: Instance | None = None
) -> TablePreview | None:
    """Return how a file's content is read, or None if it is no table."""
    try:
        data = unpacked(data)
        sheets = workbook_sheets(data) if data.startswith(b"PK") else [text_sheet(decoded(data, []))]
        if not sheets or not sheets[0].first:
            return None
        columns = find_columns(sheets[0], kind == "nodes")
    except InputError:
        return None
    header = columns.width is not None
    rows = [row.cells for row in sheets[0].first[columns.start - header :][:SHOWN_ROWS]]
    width = max(map(len, rows))
    named = {{"source": "from", "target": "to"}.get(role, role): at for role, at in columns.at.items()}
    role_at = {at: role for role, at in named.items() if role in ROLES[kind]}
    return TablePreview(
        sheets=tuple(sheet.name for sheet in sheets if sheet.name),
        sheet=sheets[0].name or None,
        header=header,
        rows=tuple((*cells, *[""] * (width - len(cells))) for cells in rows),
        roles=tuple(map(role_at.get, range(width))),
        allowed=ROLES[kind],
        doubts=(),
    )
