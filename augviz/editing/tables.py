"""The instance as tables and as lines of text, and back."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from augviz.formats import read_graph
from augviz.formats.tables.names import NodeNames
from augviz.model import InputError, Instance, LinkTable, cost_text
from augviz.model.draft import Draft

Rows = list[dict[str, Any]]


def handy_names(instance: Instance) -> tuple[str, ...]:
    """Return what edges and links call each node: its label, or its id where the label would be unclear."""
    ids = list(map(str, instance.nodes))
    uses = Counter([*ids, *instance.labels])
    return tuple(
        label if uses[label] == 1 and label and label == " ".join(label.split()) else id_
        for id_, label in zip(ids, instance.labels, strict=True)
    )


def node_table(instance: Instance) -> pd.DataFrame:
    x, y = ("lon", "lat") if instance.geographic else ("x", "y")
    names = pd.DataFrame({"id": list(map(str, instance.nodes)), "label": instance.labels}, dtype="str")
    return names.assign(**{x: instance.positions[:, 0], y: instance.positions[:, 1]})


def edge_table(instance: Instance, names: tuple[Any, ...] | None = None) -> pd.DataFrame:
    named = np.array(list(map(str, names or handy_names(instance))), dtype=object)
    return pd.DataFrame(named[instance.edges], columns=["from", "to"], dtype="str")


def link_table(links: LinkTable | None, names: tuple[Any, ...]) -> pd.DataFrame:
    rows = [
        (str(names[u]), str(names[v]), cost_text(cost), str(weight))
        for u, v, cost, weight in (links.rows() if links else [])
    ]
    return pd.DataFrame(rows, columns=["from", "to", "cost", "weight"], dtype="str")


def with_tables(instance: Instance, nodes: Rows, edges: Rows, links: Rows) -> Instance:
    """Return the instance that edited tables describe. Rows that are not filled in yet are passed over.

    A row of nodes may have `was`, the id that it had before. Edges and links at a deleted node go with it.
    """
    draft, old = Draft(), {str(node): node for node in instance.nodes}
    id_of = dict(zip(handy_names(instance), map(str, instance.nodes), strict=True))
    number: dict[str, int] = {}
    for index, row in enumerate(nodes, start=1):
        if name := _cell(row, "id"):
            try:
                number[name] = number[row.get("was") or name] = draft.declare(
                    old.get(name, name), row | {"label": _cell(row, "label")}
                )
            except InputError as error:
                raise error.at(f"Nodes, row {index}") from None
    names = NodeNames(list(draft.index), draft.labels)
    draft.candidates = [] if instance.candidates is not None else None
    for title, rows in (("Edges", edges), ("Candidates", links)):
        for index, row in enumerate(rows, start=1):
            ends = [id_of.get(name, name) for name in (_cell(row, "from"), _cell(row, "to"))]
            if not all(ends) or any(end in old and end not in number for end in ends):
                continue
            try:
                if title == "Edges":
                    draft.edge(
                        *(
                            number[end] if end in number else names.find(end) if end in names else draft.node(end)
                            for end in ends
                        )
                    )
                else:
                    one, other = (
                        number[end] if end in number else draft.index[end] if end in draft.index else names.find(end)
                        for end in ends
                    )
                    draft.candidate(one, other, _cell(row, "cost") or 1, _cell(row, "weight") or 1)
            except InputError as error:
                raise error.at(f"{title}, row {index}") from None
    return _in_place_of(instance, draft.instance())


def edge_lines(instance: Instance) -> str:
    """Return the edges as the paste box shows them."""
    return edge_table(instance).to_csv(index=False, header=False, sep=" ", lineterminator="\n")


def with_pasted(instance: Instance, text: str) -> Instance:
    """Return the instance with a pasted graph.

    Nodes that it shares with the old one keep their place and links. So do nodes without edges, which no line names.
    """
    pasted = read_graph(text.encode(errors="replace"))
    old = {str(name): at for names in (instance.nodes, handy_names(instance)) for at, name in enumerate(names)}
    kept = np.array([old.get(str(node), -1) for node in pasted.nodes])
    if text.lstrip().startswith("{") or (kept < 0).all() or not np.isnan(pasted.positions).all():
        return replace(pasted, name=pasted.name or "Pasted network")
    if len(set(shared := kept[kept >= 0].tolist())) < len(shared):
        raise InputError("One node is named both by its id and by its label. Use one of the two.")
    lone = np.setdiff1d(np.arange(len(instance.nodes)), np.append(instance.edges, kept))
    blanks = ("",) * len(lone)
    pasted, kept = replace(pasted, nodes=pasted.nodes + blanks, labels=pasted.labels + blanks), np.append(kept, lone)
    number = np.full(len(instance.nodes), -1)
    number[kept[kept >= 0]] = np.flatnonzero(kept >= 0)
    links = pasted.candidates
    if links is None and instance.candidates is not None:
        moved = instance.links.mapped(number)
        links = moved.take(np.flatnonzero(moved.ends.min(axis=1, initial=0) >= 0))
    merged = replace(
        pasted,
        nodes=tuple(instance.nodes[at] if at >= 0 else node for at, node in zip(kept, pasted.nodes, strict=True)),
        labels=tuple(instance.labels[at] if at >= 0 else label for at, label in zip(kept, pasted.labels, strict=True)),
        positions=np.where(kept[:, None] >= 0, instance.positions[kept], np.nan),
        geographic=instance.geographic,
        candidates=links,
    )
    return _in_place_of(instance, merged)


def _cell(row: dict[str, Any], column: str) -> str:
    value = row.get(column)
    return "" if value is None or (isinstance(value, float) and math.isnan(value)) else str(value).strip()


def _in_place_of(old: Instance, new: Instance) -> Instance:
    """Return the new graph and candidates under the old options. Pins and bans stay with their pairs of nodes."""
    rows = (
        {}
        if new.candidates is None
        else {frozenset(new.nodes[v] for v in ends): row for row, ends in enumerate(new.links.ends.tolist())}
    )
    marks: dict[str, Any] = {
        mark: tuple(
            rows[pair]
            for row in getattr(old, mark)
            if (pair := frozenset(old.nodes[v] for v in old.links.ends[row])) in rows
        )
        for mark in ("pinned", "banned")
    }
    if set(marks["pinned"]) & set(marks["banned"]):
        marks["banned"] = ()
    parts = {
        name: getattr(new, name)
        for name in ("nodes", "labels", "positions", "geographic", "edges", "candidates", "notes")
    }
    return replace(old, **parts, **marks)
