"""A table whose rows are nodes."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from augviz.formats.status_words import NO, YES, folded
from augviz.formats.tables.cells import NOTHING
from augviz.formats.tables.figures import read_figures
from augviz.formats.tables.headings import named_ends
from augviz.formats.tables.rows import apply_statuses, check_filled
from augviz.formats.tables.table import Table, names_of, respellings
from augviz.model import Ambiguous, Cost, InputError, Instance, joined, quoted
from augviz.model.costs import exact
from augviz.model.draft import Draft
from augviz.model.errors import placed
from augviz.model.limits import check_count
from augviz.model.site_weights import read_site_weight

_AXES = {
    ("lon", "lat"): "longitude and latitude",
    ("lat", "lon"): "latitude and longitude",
    ("x", "y"): "x and y",
}


def find_node_roles(table: Table) -> None:
    """Give the roles that the headings name. Without a heading, the id comes first."""
    if wanted := table.file.reading.site_weight:
        table.file.node_keys.update(filter(None, table.titles))
        with suppress(InputError):  # the network's own file may have it
            table.at["counts"] = table.column_called(wanted)
    table.give("terminal", _with_flags(table, table.spare("terminal")))
    for axes in _AXES:
        are_headed = all(table.spare(axis) and table.is_open(axis) for axis in axes)
        if are_headed and not _axes(table):
            table.at |= {axis: table.spare(axis)[0] for axis in axes}
    names = sorted(table.spare("id"), key=lambda at: "name" in folded(table.title(at)))
    names += table.spare("label")
    naming = [at for at in table.spare() if table.knows(table.column(at)[0])]
    both = [at for at in names if at in naming]
    table.give("id", both or names or naming or table.spare())
    table.give("label", [at for at in reversed(names) if at in table.spare()])


def lists_nodes(table: Table) -> bool:
    """Return whether the headings are those of a table of nodes."""
    trial = Table(table.file, table.sheet, "nodes", titles=table.titles)
    trial.hold(table.rows[:200], table.lines[:200])
    find_node_roles(trial)
    if "id" not in trial.at or named_ends(table.titles):
        return False
    is_plane = "x" in trial.at and trial.is_numeric(trial.at["x"])
    return is_plane or "lon" in trial.at or "terminal" in trial.at


def _with_flags(table: Table, columns: list[int]) -> list[int]:
    """Return the columns that mostly say yes or no."""
    found = []
    for at in columns:
        cells = [folded(cell) for cell in table.column(at)[:200] if cell]
        if 2 * sum(cell in YES | NO for cell in cells) > len(cells):
            found.append(at)
    return found


def _axes(table: Table) -> tuple[str, ...]:
    return next((axes for axes in _AXES if set(axes) <= table.at.keys()), ())


def with_node_table(instance: Instance, table: Table) -> Instance:
    """Return the instance with what the table says of its nodes."""
    draft = Draft()
    draft.has_own_labels = True
    for node, label in zip(instance.nodes, instance.labels, strict=True):
        draft.declare(node, {"label": label})
    read_node_rows(table, draft)
    new = Instance.from_draft(draft)
    positions, old = new.positions, len(instance.nodes)
    geographic = new.geographic if _axes(table) else instance.geographic
    if geographic == instance.geographic:
        np.copyto(positions[:old], instance.positions, where=np.isnan(positions[:old]))
    if len(new.nodes) > old:
        table.note(f"The table adds {joined(new.labels[old:])}, without any edge.")
    notes = table.file.attributed([*table.file.notes, *new.notes])
    changed = replace(
        instance,
        nodes=new.nodes,
        labels=new.labels,
        positions=positions,
        geographic=geographic,
        site_weights=new.site_weights or instance.site_weights,
        notes=(*instance.notes, *notes),
    )
    if "terminals" in draft.fields:
        return changed.with_options(terminals=new.terminals)
    return changed


def read_node_rows(table: Table, draft: Draft) -> None:
    """Read the rows. A new name is a new node, unless they only mark or weigh."""
    check_count(len(table.rows), "nodes")
    apply_statuses(table)
    if not table.rows or "id" not in table.at:
        raise InputError("The table has no rows that name nodes.")
    axes = _axes(table)
    if not (table.is_closed or axes or {"terminal", "counts"} & table.at.keys()):
        _ask_about_unnamed_columns(table)
    for role in ("id", *axes):
        check_filled(table, role)
    is_list = len(table.at) == 1 and not table.spare()
    has_marks = is_list or "terminal" in table.at
    weights = _site_weights(table, draft)
    may_add = axes or not draft.labels or not (has_marks or weights)
    names = table.known or names_of(draft, table.file)
    figures = [amount.digits for amount in read_figures(table, *axes)] if axes else []
    new = (name for name in table.cells("id") if name not in names)
    spelled = respellings(new, table.file)
    seen, terminals = set(), set()
    rows = zip(*map(table.cells, ("id", "label", "terminal")), strict=True)
    for index, (name, label, mark) in enumerate(rows):
        with placed(table.place(index)):
            if not name:
                raise InputError("The node's id is missing.")
            if may_add and name not in names:
                node = draft.node(spelled.get(name, name))
            else:
                node = names.node(name)
            if node in seen and not is_list:
                raise InputError(f"The node {quoted(name)} is listed twice.")
            seen.add(node)
            if is_list or _is_yes(mark):
                terminals.add(node)
            if weights:
                draft.site_weights[node] = weights[index]
            attributes = dict(zip(axes, figures[index :: len(table.rows)], strict=True))
            if label != name:
                attributes["label"] = label
            draft.describe(node, attributes)
    if has_marks:
        marked = tuple(name for name, node in draft.index.items() if node in terminals)
        draft.fields["terminals"] = marked or None


def _site_weights(table: Table, draft: Draft) -> list[Cost]:
    """Return what each row counts for, if a column says so."""
    if "counts" not in table.at:
        return []
    name = draft.site_weight = table.title(table.at["counts"]) or "weight"
    weights = []
    for index, amount in enumerate(read_figures(table, "counts")):
        with placed(table.place(index)):
            weights.append(exact(read_site_weight(amount.digits, name) * amount.scale))
    return weights


def _ask_about_unnamed_columns(table: Table) -> None:
    """A table that gives neither positions nor terminals may hold them unnamed."""
    if named_ends(table.titles):
        advice = "A table of nodes has an id, and x and y or lon and lat."
        raise InputError(f"This table lists pairs of nodes. {advice}")
    ways = {}
    cause = "No heading says x and y, lon and lat, or Terminal."
    if wanted := table.file.reading.site_weight:
        cause = f"No heading says {quoted(wanted)}, x and y, lon and lat, or Terminal."
    for at in _with_flags(table, table.spare())[:1]:
        ways[f"Let {table.name(at)} mark the terminals"] = {"terminal": at}
    if len(numbers := list(filter(table.is_numeric, table.spare()))[:2]) == 2:
        for axes in sorted(_AXES, reverse=True):
            roles = dict(zip(axes, numbers, strict=True))
            ways[f"Take {table.names(numbers)} as {_AXES[axes]}"] = roles
    elif numbers and table.titles:
        way = f"Let {table.name(numbers[0])} say what each site counts for"
        ways[way] = {"counts": numbers[0]}
    if ways or ("label" not in table.at and table.spare()):
        ways["Use only the names"] = {}
        node = {"id": table.at["id"]}
        remedies = [table.remedy(way, node | roles) for way, roles in ways.items()]
        raise Ambiguous(cause, remedies)


def _is_yes(cell: str) -> bool:
    if cell and cell not in NOTHING and folded(cell) not in YES | NO:
        cause = f"{quoted(cell)} does not say whether the node is a terminal."
        raise InputError(f"{cause} Write yes or no.")
    return folded(cell) in YES
