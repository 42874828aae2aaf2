"""Which column holds what, from a header under its usual names, or from the columns' order."""

import re
from dataclasses import dataclass, field

from augviz.formats.tables.amounts import is_number
from augviz.formats.tables.cells import Row, Sheet
from augviz.model import InputError, counted, joined, quoted

HEADER_ROWS = 30  # the header is looked for this far down

_PLACE = "(node|site|bus|city|vertex|station|end|endpoint|point|id|name)"
_ROLES = {
    "source": rf"{_PLACE}?(source|src|from|start|origin|tail|von){_PLACE}?|u|fbus|{_PLACE}[a1]|a{_PLACE}",
    "target": rf"{_PLACE}?(target|tgt|dst|dest(ination)?|to|head|nach){_PLACE}?|end|v|tbus|{_PLACE}[bz2]|[bz]{_PLACE}",
    "cost": r"(link|build|unit|total)?(costs?|price|kosten|preis|capex)(in)?([a-z]{3}|km|euros?)?\d{0,4}",
    "money": r"euros?|eur|dollars?|usd|gbp|chf|amount",
    "length": r"(length|distance|dist|km)(in)?(km|m|miles)?",
    "weight": r"weights?|w|multiplicity",
    "id": rf"{_PLACE}(id|name)?",
    "label": r"label|title",
    "lon": r"lon|long|lng|longitude",
    "lat": r"lat|latitude",
    "x": r"x",
    "y": r"y",
}
EXISTING = {"existing", "exists", "edge", "built", "current", "present", "installed", "in service", "active"}
CANDIDATE = {"candidate", "link", "new", "planned", "proposed", "possible", "potential", "option", "optional"}
_YES, _NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0", ""}


@dataclass
class Columns:
    """Where each role is, and where the data starts among a sheet's first rows."""

    at: dict[str, int]
    start: int
    width: int | None = None  # of the header, if there is one
    kinds: dict[str, bool] = field(default_factory=dict)  # a value of the column "kind" → whether it is a candidate
    notes: list[str] = field(default_factory=list)

    def cell(self, row: Row, role: str) -> str:
        index = self.at.get(role)
        return row.cells[index] if index is not None and index < len(row.cells) else ""

    @property
    def lists_nodes(self) -> bool:
        return "source" not in self.at


def find_columns(sheet: Sheet, for_nodes: bool = False) -> Columns:
    """Return the columns of a table of edges, candidates or nodes."""
    columns = _from_header(sheet, for_nodes) or _from_order(sheet, for_nodes)
    if columns.start > (columns.width is not None):
        columns.notes.append(f"Skipped {counted(columns.start - (columns.width is not None), 'line')} above the table.")
    if not columns.lists_nodes:
        _find_kinds(sheet, columns)
    return columns


def _key(cell: str) -> str:
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", cell[:80].lower())


def _roles(cells: list[str]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, key in enumerate(map(_key, cells)):
        if role := next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, key)), None):
            found.setdefault(role, []).append(index)
    keys = [_key(cell) for cell in cells]
    if "cost" in found and "source" not in found and {"a", "b"} <= set(keys):
        found |= {"source": [keys.index("a")], "target": [keys.index("b")]}
    return found


def _from_header(sheet: Sheet, for_nodes: bool) -> Columns | None:
    for index, row in enumerate(sheet.first[:HEADER_ROWS]):
        roles = _roles(row.cells)
        below = {cell for later in sheet.first[index + 1 :] for cell in later.cells}
        if {"source", "target"} <= roles.keys():
            names = {row.cells[roles[end][0]] for end in ("source", "target")}
            if len(roles) == 2 and (names & below or (index and len(sheet.first[index - 1].cells) >= len(row.cells))):
                continue  # nodes that happen to be called u and v
            if twice := next((role for role in ("source", "target", "cost") if len(roles.get(role, ())) > 1), None):
                both = joined([quoted(row.cells[at]) for at in roles[twice]])
                raise InputError(f"{sheet.place(row)}: The columns {both} could each be the {twice}. Keep one.")
        elif {"id", "label"} & roles.keys() and ({"lon", "lat"} <= roles.keys() or {"x", "y"} <= roles.keys()):
            ids = sorted(roles.get("id", []), key=lambda at: "name" in _key(row.cells[at])) + roles.get("label", [])
            roles |= {"id": ids[:1], "label": ids[-1:]}
            roles.pop("source", None)
        elif {"lon", "lat"} <= roles.keys() or (for_nodes and {"x", "y"} <= roles.keys()):
            spare = set(range(len(row.cells))).difference(*roles.values())
            if not spare:
                raise InputError(f"{sheet.place(row)}: The table has coordinates, but no column that names the nodes.")
            roles["id"] = [min(spare)]
        else:
            continue
        at = {role: indices[0] for role, indices in roles.items()}
        if stand_in := next((role for role in ("cost", "money", "length") if role in at), None):
            at["cost"] = at[stand_in]
        return Columns(at, index + 1, len(row.cells))
    return None


def _from_order(sheet: Sheet, for_nodes: bool) -> Columns:
    rows = sheet.first
    widest = max(len(row.cells) for row in rows[len(rows) // 2 :])
    start = next((index for index, row in enumerate(rows[:HEADER_ROWS]) if sum(map(bool, row.cells)) > 1), 0)
    margin = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows[start:])
    names = ("id", "x", "y") if for_nodes else ("source", "target", "cost", "weight")
    columns = Columns({role: margin + index for index, role in enumerate(names)}, start)
    first, below = rows[start], rows[start + 1 :]
    numeric = [at for at in range(widest) if below and all(is_number(r.cells[at]) for r in below if at < len(r.cells))]
    wordy = [at for at in numeric if at < len(first.cells) and first.cells[at] and not is_number(first.cells[at])]
    if wordy and not any(map(is_number, first.cells)) and not set(first.cells) & {c for r in below for c in r.cells}:
        columns.start, columns.width = start + 1, max(widest, len(first.cells))
        columns.notes.append(f"{sheet.place(first)} is read as a header, and the columns as {', '.join(names)}.")
    return columns


def _find_kinds(sheet: Sheet, columns: Columns) -> None:
    """Find a column that marks each row as existing or as a candidate."""
    rows = sheet.first[columns.start :]
    header = sheet.first[columns.start - 1].cells if columns.width else []
    for at in range(max((len(row.cells) for row in rows), default=0)):
        if at in (columns.at["source"], columns.at["target"]):
            continue
        values = [row.cells[at].lower() if at < len(row.cells) else "" for row in rows]
        title = re.sub("^is", "", _key(header[at])) if at < len(header) else ""
        if title in EXISTING | CANDIDATE and set(values) <= _YES | _NO:
            columns.kinds = dict.fromkeys(_YES, title in CANDIDATE) | dict.fromkeys(_NO, title in EXISTING)
        elif 2 * sum(value in EXISTING | CANDIDATE for value in values) >= len(values):
            columns.kinds = dict.fromkeys(EXISTING, False) | dict.fromkeys(CANDIDATE, True)
        else:
            continue
        if not columns.width:  # by order, the numbers are the columns that are left
            columns.at |= {role: columns.at[role] + (columns.at[role] >= at) for role in ("cost", "weight")}
        columns.at["kind"] = at
        return
