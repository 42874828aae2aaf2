"""Tables of edges, candidates and nodes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from augviz.formats.tables.amounts import currencies, decimal_mark, is_number, plain
from augviz.formats.tables.cells import Row, Sheet
from augviz.formats.tables.columns import Columns, find_columns
from augviz.formats.tables.matrix import read_matrix
from augviz.formats.tables.names import NodeNames, look_alikes
from augviz.model import CandidateNote, InputError, Instance, LinkTable, joined, quoted, with_links
from augviz.model.draft import Draft
from augviz.model.limits import check_count

TYPO_LIKENESS = 0.85
TOLD_ERRORS = 3


def read_graph_tables(sheets: list[Sheet], draft: Draft) -> None:
    """Read a table of edges or a matrix. A workbook may have further sheets of nodes and of candidates."""
    if not sheets or not sheets[0].first:
        raise InputError("The file is empty.")
    if read_matrix(sheets[0], draft):
        draft.notes += [f"Ignored the sheet {quoted(sheet.name)}." for sheet in sheets[1:]]
        return
    tables = [(sheet, find_columns(sheet)) for sheet in sheets]
    tables = [table for table in tables if table[1].width] or tables[:1]
    pairs = sorted((table for table in tables if not table[1].lists_nodes), key=lambda t: "candid" in t[0].name.lower())
    if not pairs:
        raise InputError("This table lists nodes, not edges. Give it as the table of nodes, beside a graph.")
    used = [table for table in tables if table[1].lists_nodes][:1]
    for sheet, columns in used:
        _read_nodes(sheet, columns, draft, NodeNames([], []))
    _read_edges(*pairs[0], draft)
    for sheet, columns in pairs[1:2]:
        if "cost" in columns.at or "candid" in sheet.name.lower():
            draft.notes.append(f"The sheet {quoted(sheet.name)} is read as the candidates.")
            _read_candidates(sheet, columns, list(_checked(sheet, columns)), draft, _names(draft))
            used.append((sheet, columns))
    read = {sheet.name for sheet, _ in [*used, pairs[0]]}
    draft.notes += [f"Ignored the sheet {quoted(sheet.name)}." for sheet in sheets if sheet.name not in read]


def with_link_table(instance: Instance, sheet: Sheet, notes: list[str]) -> Instance:
    """Return the instance with the table's rows as its candidates."""
    columns = find_columns(sheet)
    if columns.lists_nodes:
        raise InputError("This table lists nodes, not links. A link needs two ends, such as From and To.")
    check_count(sheet.size - columns.start, "candidates")
    rows = [row for row in _checked(sheet, columns) if not columns.kinds or _is_candidate(sheet, columns, row)]
    draft = Draft()
    _read_candidates(sheet, columns, rows, draft, NodeNames(instance.nodes, instance.labels))
    links = LinkTable.from_rows(draft.candidates or [])
    return with_links(instance, links, [*notes, *columns.notes, *Instance.from_draft(draft).notes])


def with_node_table(instance: Instance, sheet: Sheet, notes: list[str]) -> Instance:
    """Return the instance with the table's coordinates and labels. A new name becomes an isolated node."""
    columns = find_columns(sheet, for_nodes=True)
    if not columns.lists_nodes:
        raise InputError("This table lists pairs of nodes. A table of nodes has an id, and x and y or lon and lat.")
    draft = Draft()
    for node, label in zip(instance.nodes, instance.labels, strict=True):
        draft.declare(node, {"label": label})
    _read_nodes(sheet, columns, draft, _names(draft))
    new = Instance.from_draft(draft)
    positions, old = new.positions, len(instance.nodes)
    if new.geographic == instance.geographic:
        positions[:old] = np.where(np.isnan(positions[:old]), instance.positions, positions[:old])
    added = [f"The table adds {joined(new.labels[old:])}, without any edge."] if len(new.nodes) > old else []
    every = (*instance.notes, *notes, *new.notes, *added)
    return replace(
        instance, nodes=new.nodes, labels=new.labels, positions=positions, geographic=new.geographic, notes=every
    )


def _names(draft: Draft) -> NodeNames:
    return NodeNames(list(draft.index), draft.labels)


def _checked(sheet: Sheet, columns: Columns) -> Iterator[Row]:
    """Yield the rows of a table of pairs, each with both its ends and no cell that has slipped."""
    header = sheet.first[columns.start - 1].cells if columns.width else None
    for row in sheet.rows(columns.start):
        if row.cells == header:
            continue
        if not columns.cell(row, "source") or not columns.cell(row, "target"):
            raise InputError(
                f"{sheet.place(row)}: A row needs two ends, but this one reads {quoted(' '.join(row.cells))}."
            )
        if columns.width and len(row.cells) > columns.width and sheet.delimiter in (",", " "):
            mark = "comma" if sheet.delimiter == "," else "blank"
            raise InputError(
                f"{sheet.place(row)}: There are more cells than the header has. Put any with a {mark} in quotes."
            )
        yield row


def _is_candidate(sheet: Sheet, columns: Columns, row: Row) -> bool:
    value = columns.cell(row, "kind").lower()
    if (kind := columns.kinds.get(value)) is None:
        raise InputError(f"{sheet.place(row)}: {quoted(value)} says neither existing nor candidate.")
    return kind


def _read_edges(sheet: Sheet, columns: Columns, draft: Draft) -> None:
    check_count((sheet.size - columns.start) // (2 if columns.kinds else 1), "edges")
    draft.notes += columns.notes
    names = _names(draft) if draft.labels else None
    weight = "weight" if columns.width and "weight" in columns.at else "cost"
    offered = []
    for row in _checked(sheet, columns):
        if columns.kinds and _is_candidate(sheet, columns, row):
            offered.append(row)
            continue
        try:
            size = "" if columns.kinds else columns.cell(row, weight)
            if sheet.delimiter == " " and size and not columns.width and not is_number(size) and size[0] != "{":
                raise InputError("There are more than two names. Put a name that has a blank in quotes.")
            ends = columns.cell(row, "source"), columns.cell(row, "target")
            one, other = (names.find(end) if names and end in names else draft.node(end) for end in ends)
            draft.edge(one, other, size if size and is_number(size) else None)
        except InputError as error:
            raise error.at(sheet.place(row)) from None
    if alike := look_alikes(draft.labels):
        draft.notes.append(
            f"{joined(list(map(quoted, alike)))} are read as two nodes. If they are one, spell them alike."
        )
    if offered:
        names = _names(draft)
        named = dict.fromkeys(columns.cell(row, end) for row in offered for end in ("source", "target"))
        unknown = [name for name in named if name not in names]
        # A new name that is nearly a known one is more likely a slip than a new site, and gets the usual error.
        new = [name for index, name in enumerate(unknown) if index > 50 or not _is_slip(name, names)]
        for name in new:
            names.add(name, draft.node(name))
        if new:
            draft.notes.append(f"Only candidates reach {joined(new)}.")
        _read_candidates(sheet, columns, offered, draft, names)


def _is_slip(name: str, names: NodeNames) -> bool:
    return not any(map(str.isdigit, name)) and names.nearest(name, TYPO_LIKENESS) is not None


def _read_candidates(sheet: Sheet, columns: Columns, rows: list[Row], draft: Draft, names: NodeNames) -> None:
    if "weight" in columns.at and "cost" not in columns.at:
        raise InputError("The table has weights but no costs. If the weights are the costs, call that column cost.")
    priced = any(columns.cell(row, "cost") for row in rows)
    draft.notes += map(CandidateNote, _cost_notes(sheet, columns, rows, priced))
    mark = decimal_mark(((row.line, columns.cell(row, "cost")) for row in rows), sheet.delimiter)
    draft.candidates, errors = [], list[str]()
    for row in rows:
        try:
            ends = names.find(columns.cell(row, "source")), names.find(columns.cell(row, "target"))
            if priced and not columns.cell(row, "cost"):
                raise InputError("The cost is missing.")
            cost, weight = (plain(columns.cell(row, role) or "1", mark) for role in ("cost", "weight"))
            draft.candidate(*ends, cost, weight)
        except InputError as error:
            if len(errors) == TOLD_ERRORS:
                errors.append("There are more such rows.")
                break
            errors.append(str(error.at(sheet.place(row))))
    if errors:
        raise InputError(" ".join(errors))


def _cost_notes(sheet: Sheet, columns: Columns, rows: list[Row], priced: bool) -> Iterator[str]:
    """Say where the costs come from, if a reader might think otherwise."""
    header = sheet.first[columns.start - 1].cells if columns.width else []
    used = {columns.at.get(role) for role in ("source", "target", "cost", "weight", "kind")}
    unused = [
        quoted(title)
        for at, title in enumerate(header)
        if at not in used and title and rows and at < len(rows[0].cells) and is_number(rows[0].cells[at])
    ]
    ignored = f" Ignored the {'column' if len(unused) == 1 else 'columns'} {joined(unused)}." if unused else ""
    if rows and not priced:
        yield f"No column of costs was found, so each candidate costs 1.{ignored}"
    elif header and priced and (unused or columns.at.get("length") == columns.at["cost"]):
        yield f"The column {quoted(header[columns.at['cost']])} is read as the costs.{ignored}"
    signs = currencies(columns.cell(row, "cost") for row in rows)
    if len(signs) > 1:
        yield f"The costs have the signs {joined(signs)}, but are added up as if in one currency."


def _read_nodes(sheet: Sheet, columns: Columns, draft: Draft, names: NodeNames) -> None:
    check_count(sheet.size - columns.start, "nodes")
    draft.notes += columns.notes
    rows = list(sheet.rows(columns.start))
    axes = ("lon", "lat") if {"lon", "lat"} <= columns.at.keys() else ("x", "y")
    cells = ((row.line, columns.cell(row, axis)) for row in rows for axis in axes)
    mark = decimal_mark(cells, sheet.delimiter, grouping=False)
    seen = set()
    for row in rows:
        try:
            if not (name := columns.cell(row, "id")):
                raise InputError("The node's id is missing.")
            if (node := names.find(name) if name in names else draft.node(name)) in seen:
                raise InputError(f"The node {quoted(name)} is listed twice.")
            seen.add(node)
            details = {axis: plain(columns.cell(row, axis), mark) for axis in axes}
            label = columns.cell(row, "label")
            draft.describe(node, details | {"label": "" if label == name else label})
        except InputError as error:
            raise error.at(sheet.place(row)) from None
