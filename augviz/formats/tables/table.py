"""A sheet on its way to being read: its heading, its rows of data, and their roles."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Literal

from augviz.formats.reading import File
from augviz.formats.tables.cells import Row, Sheet, column_of, type_of
from augviz.formats.tables.headings import MOST_COLUMNS, meaning
from augviz.model import Ambiguous, InputError, Remedy, joined, quoted
from augviz.model.names import Names, Network, folded, spelling_question

Kind = Literal["graph", "links", "nodes"]

_OFFER = {"from": "From", "to": "To", "cost": "Cost", "weight": "Weight"}
_STATUS = {"kind": "Existing or candidate", "service": "Status"}
_EDGE = {
    "outage": "Out of service",
    "parallel": "Parallel edges",
    "oneway": "One-way",
    "directed": "Directed",
    "geometry": "Line (WKT)",
}
_PLACE = {"lon": "Longitude", "lat": "Latitude", "x": "x", "y": "y"}
_IMPORTANCE = {"terminal": "Terminal", "counts": "Counts for"}
ROLES: dict[Kind, dict[str, str]] = {
    "graph": _OFFER | _STATUS | _EDGE,
    "links": _OFFER | _STATUS,
    "nodes": {"id": "Node", "label": "Label"} | _PLACE | _IMPORTANCE,
}
_SYNONYMS = {"source": "from", "target": "to", "price": "cost"}
_NAMING_ROLES = {"from", "id", "geometry"}  # to state one is to state all roles
OTHERS = "others=auto"  # in `columns`: headings still give the roles that are not named


@dataclass
class Table:
    file: File
    sheet: Sheet
    kind: Kind
    known: Names | None = None  # the nodes that the table should name
    titles: Row = ()
    margins: str = ""  # the text above and below the table
    counted_nodes: int = 0  # by a line above the table
    at: dict[str, int] = field(default_factory=dict)  # a role → its column
    stated: set[str] = field(default_factory=set)  # the roles that `columns` names
    is_closed: bool = False  # there are no other roles, but for statuses
    option: str = "columns"  # the field of `Reading` that names the roles

    def __post_init__(self) -> None:
        self.hold(self.sheet.rows, self.sheet.lines)

    def hold(self, rows: list[Row], lines: list[int]) -> None:
        self.rows, self.lines = rows, lines
        self._columns: dict[int, list[str]] = {}
        self._types: dict[int, str] = {}

    def keep(self, marks: Iterable[object]) -> None:
        """Keep only the marked rows."""
        if not all(marks := list(marks)):
            rows, lines = compress(self.rows, marks), compress(self.lines, marks)
            self.hold(list(rows), list(lines))

    def keep_span(self, start: int, stop: int | None = None) -> None:
        self.hold(self.rows[start:stop], self.lines[start:stop])

    @property
    def width(self) -> int:
        return min(max(len(self.titles), *map(len, self.rows[:5000]), 1), MOST_COLUMNS)

    def column(self, at: int) -> list[str]:
        if at not in self._columns:
            self._columns[at] = column_of(self.rows, at)
        return self._columns[at]

    def cells(self, role: str) -> list[str]:
        return self.column(self.at[role]) if role in self.at else [""] * len(self.rows)

    def type(self, at: int) -> str:
        if at not in self._types:
            self._types[at] = type_of(self.column(at))
        return self._types[at]

    def is_numeric(self, at: int) -> bool:
        return self.type(at) in ("integer", "decimal")

    def is_text(self, at: int) -> bool:
        return self.type(at) == "text"

    def knows(self, name: str) -> bool:
        return self.known is not None and name in self.known

    def spare(self, *meanings: str) -> list[int]:
        """Return the filled columns that have no role, maybe only those so headed."""
        free = [at for at in range(self.width) if at not in self.at.values()]
        if meanings:
            free = [at for at in free if self.meaning(at) in meanings]
        return [at for at in free if self.type(at) != "empty"]

    def is_open(self, role: str) -> bool:
        """Return whether a heading may give this role."""
        return not self.is_closed and role not in self.stated and role not in self.at

    def give(self, role: str, columns: Sequence[int]) -> None:
        """Give a role that is open to the first of these columns, if any."""
        if columns and self.is_open(role):
            self.at[role] = columns[0]

    def title(self, at: int) -> str:
        return self.titles[at] if at < len(self.titles) else ""

    def meaning(self, at: int) -> str:
        return meaning(self.title(at))

    def name(self, at: int) -> str:
        return quoted(self.title(at)) if self.title(at) else f"column {at + 1}"

    def names(self, columns: Iterable[int], most: int = 4) -> str:
        return joined(list(map(self.name, columns)), most)

    def place(self, index: int) -> str:
        return self.sheet.place(self.lines[index])

    def quote(self, index: int, separator: str = " ") -> str:
        return quoted(separator.join(self.rows[index]))

    def note(self, text: str) -> None:
        self.file.notes.append(text)

    def question(self, cause: str, remedies: Iterable[Remedy], index: int) -> Ambiguous:
        return Ambiguous(cause, remedies, self.place(index))

    def remedy(self, description: str, roles: Mapping[str, int | None]) -> Remedy:
        """Return the remedy that names these roles too, and changes no other."""
        stated = [role for role in ROLES[self.kind] if role in self.stated]
        named = {role: self.at.get(role) for role in stated} | dict(roles)
        parts = []
        for role, at in named.items():
            column = "none" if at is None else at + 1
            parts.append(f"{role}={column}")
        may_act = self.kind == "links" or (self.kind == "graph" and self.titles)
        closes = not self.is_closed and _NAMING_ROLES & named.keys()
        if closes and may_act and set(range(self.width)) - set(named.values()):
            parts.append(OTHERS)
        return Remedy(description, {self.option: ",".join(parts)})

    def as_ends(self, pair: tuple[int, int]) -> Remedy:
        description = f"Take {self.names(pair)} as the ends"
        return self.remedy(description, {"from": pair[0], "to": pair[1]})

    def take_stated_roles(self) -> None:
        """Apply the reading's `columns`, a text such as "from=Town 1,to=3"."""
        parts = role_parts(self.file.reading.columns)
        for part in parts:
            if part != OTHERS:
                self._take_role(part)
        if len({"from", "to"} & self.at.keys()) == 1:
            raise InputError("One end has a column, and the other has none. Name both.")
        self.is_closed = OTHERS not in parts and not _NAMING_ROLES.isdisjoint(self.at)

    def _take_role(self, part: str) -> None:
        role, sign, column = map(str.strip, part.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if not sign or role not in ROLES[self.kind]:
            roles = joined(list(ROLES[self.kind]), 20)
            cause = f"{quoted(part)} is not ROLE=COLUMN. The roles are {roles}."
            raise InputError(cause)
        at = None if column == "none" else self.column_called(column)
        if role in self.stated or at in self.at.values():
            cause = f"{quoted(part)} names a role or a column for the second time."
            raise InputError(cause)
        self.stated.add(role)
        if at is not None:
            self.at[role] = at

    def column_called(self, name: str) -> int:
        if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= self.width:
            return int(name) - 1
        for fold in (str, str.casefold):
            if name and fold(name) in (titles := list(map(fold, self.titles))):
                return titles.index(fold(name))
        cause = f"There is no column {quoted(name)}. There are {self.width}"
        if self.titles:
            cause += f", headed {joined(list(map(quoted, self.titles)), 12)}"
        raise InputError(f"{cause}.")


def role_parts(columns: str | None) -> list[str]:
    """Return each ROLE=COLUMN of a text. A heading may hold a comma."""
    return re.split(r",\s*(?=\w+\s*=)", columns.strip()) if columns else []


def names_of(network: Network, file: File) -> Names:
    """Return a network's nodes, as the cells of this file name them."""
    return Names(network, typed=True, rule=file.reading.names)


def respellings(names: Iterable[str], file: File) -> dict[str, str]:
    """Return the first spelling of each new name that stands for an earlier one."""
    if file.reading.names == "exact":
        return {}
    first: dict[str, str] = {}
    found = {}
    for name in names:
        if (earlier := first.setdefault(folded(name), name)) == name:
            continue
        if file.reading.names is None:
            cause = f"{quoted(earlier)} and {quoted(name)} could be one node or two."
            raise spelling_question(cause, earlier, name)
        found[name] = earlier
    return found
