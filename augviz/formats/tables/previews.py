"""How a table is read, as data that the app can show and the user can change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from augviz.formats.reading import File, Reading
from augviz.formats.tables.layout import ROLES, Kind, Layout
from augviz.formats.tables.opening import chosen_layout, read_without_columns, sheets_of
from augviz.model import Ambiguous, Doubt, InputError, Instance

SHOWN_ROWS = 8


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


def preview(data: bytes, reading: Reading, kind: Kind, instance: Instance | None = None) -> TablePreview | None:
    """Return how a table is read, or None if it has no rows or, as a matrix, no columns with roles."""
    try:
        file = File(data, reading=reading)
        sheets = sheets_of(file)
    except InputError:
        return None
    doubts = []
    try:
        if kind == "graph" and read_without_columns(file, sheets, file.draft()):
            return None
    except Ambiguous as question:
        doubts.append(str(question))
    except InputError:
        return None
    try:
        layout = chosen_layout(sheets, kind, reading, instance)
    except InputError as error:  # in the choices, so show the reading without them
        doubts.append(str(error))
        layout = chosen_layout(sheets, kind, replace(reading, columns=None, sheet=None), instance)
    doubts += [*map(str, layout.questions[:1]), *(note for note in layout.notes if isinstance(note, Doubt))]
    return _shown(layout, tuple(sheet.name for sheet in sheets if sheet.name), tuple(doubts))


def _shown(layout: Layout, sheets: tuple[str, ...], doubts: tuple[str, ...]) -> TablePreview:
    rows = [layout.heading] if layout.heading else []
    rows += layout.sheet.first[layout.start : layout.start + SHOWN_ROWS - len(rows)]
    allowed, columns = ROLES[layout.kind], range(len(layout.columns))
    role_at = {at: role for role, at in layout.at.items() if role in allowed}
    return TablePreview(
        sheets=sheets,
        sheet=layout.sheet.name or None,
        header=layout.heading is not None,
        rows=tuple(tuple(map(row.cell, columns)) for row in rows),
        roles=tuple(map(role_at.get, columns)),
        allowed=allowed,
        doubts=doubts,
    )
