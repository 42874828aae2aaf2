"""Carrying a user's work over to another reading of the network. Nodes go by name."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from augviz.graph import pair_keys
from augviz.model import (
    CandidateNote,
    Instance,
    IntArray,
    LinkTable,
    counted,
    joined,
    with_links,
)
from augviz.model.instance import OPTIONS, PlaceNote, TerminalNote

SETTINGS = (*OPTIONS, "candidate_rule", "site_weights")


def is_same_network(one: Instance, other: Instance) -> bool:
    """Return whether they share most edges or, under one name, most nodes."""
    number = _numbers(one, other)
    node_count = max(len(one.nodes), len(other.nodes))
    if one.name == other.name and 2 * (number >= 0).sum() > node_count:
        return True
    shared = np.isin(pair_keys(number[one.edges]), pair_keys(other.edges)).sum()
    return bool(2 * shared > max(len(one.edges), len(other.edges)))


def stated_parts(instance: Instance) -> set[str]:
    """Return the parts that an instance does not leave to their defaults."""
    parts = _changed_settings(Instance, instance)
    if instance.candidates is not None:
        parts.add("candidates")
    if _places(instance):
        parts.add("places")
    return parts


def changed_parts(before: Instance, after: Instance) -> set[str]:
    parts = _changed_settings(before, after)
    if not _are_same_links(before.candidates, after.candidates):
        parts.add("candidates")
    if _places(before) != _places(after):
        parts.add("places")
    return parts


def carried(
    old: Instance, new: Instance, parts: Collection[str]
) -> tuple[Instance, list[str]]:
    """Return `new` with these parts of `old`, and a sentence on each loss."""
    if "places" in parts:
        new = _with_places(old, new)
    number = _numbers(old, new)
    if "candidates" in parts:
        new, losses = with_moved_candidates(old, new, number)
    else:
        new, losses = with_marks(old, new)
    options = {name: getattr(old, name) for name in OPTIONS if name in parts}
    if "candidate_rule" in parts:
        new = replace(new, candidate_rule=old.candidate_rule)
    if "site_weights" in parts and (weights := old.site_weights):
        kept = {
            new.nodes[now]: weights.of[node]
            for node, now in zip(old.nodes, number.tolist(), strict=True)
            if now >= 0 and node in weights.of
        }
        new = replace(new, site_weights=replace(weights, of=kept))
    if "terminals" in parts:
        marked = set(old.terminals or ())
        terminals = [at for at, node in enumerate(old.nodes) if node in marked]
        options["terminals"] = [
            new.nodes[number[at]] for at in terminals if number[at] >= 0
        ]
        if gone := [old.labels[at] for at in terminals if number[at] < 0]:
            losses.append(
                f"No longer in the network, and so no terminal: {joined(gone)}."
            )
        else:
            return _with_notes(old, new.with_options(**options), TerminalNote), losses
    return new.with_options(**options), losses


def with_marks(old: Instance, new: Instance) -> tuple[Instance, list[str]]:
    """Return `new` with the pins and bans of `old`, if the rows join the same pairs."""
    if not old.pinned and not old.banned:
        return new, []
    pairs = pair_keys(_numbers(old, new)[old.links.ends])
    if new.candidates is None or not np.array_equal(pairs, pair_keys(new.links.ends)):
        return new, ["The pins and bans are cleared, as other links are on offer now."]
    return replace(new, pinned=old.pinned, banned=old.banned), []


def with_lone_nodes(old: Instance, new: Instance, known: Instance | None) -> Instance:
    """Return `new` with the nodes that no edge names, unless `known` gave them."""
    is_lone = _numbers(old, new) < 0
    is_lone[old.edges] = False
    if known is not None:
        is_lone &= _numbers(old, known) < 0
    lone = np.flatnonzero(is_lone).tolist()
    return replace(
        new,
        nodes=(*new.nodes, *(old.nodes[at] for at in lone)),
        labels=(*new.labels, *(old.labels[at] for at in lone)),
        positions=np.vstack([new.positions, np.full((len(lone), 2), np.nan)]),
    )


def _changed_settings(before: object, after: Instance) -> set[str]:
    names = (*SETTINGS, "terminals")
    return {name for name in names if getattr(before, name) != getattr(after, name)}


def _numbers(old: Instance, new: Instance) -> IntArray:
    """Return each old node's number in the new instance, or -1."""
    number = {str(node): at for at, node in enumerate(new.nodes)}
    return np.array([number.get(str(node), -1) for node in old.nodes], dtype=np.int64)


def _places(instance: Instance) -> dict[str, list[float]]:
    placed = np.flatnonzero(~np.isnan(instance.positions[:, 0])).tolist()
    return {str(instance.nodes[at]): instance.positions[at].tolist() for at in placed}


def _are_same_links(one: LinkTable | None, other: LinkTable | None) -> bool:
    if one is None or other is None:
        return one is other
    return one is other or one.rows() == other.rows()


def _with_places(old: Instance, new: Instance) -> Instance:
    positions, labels = new.positions.copy(), list(new.labels)
    if old.geographic != new.geographic:
        positions[:] = np.nan
    for was, now in enumerate(_numbers(old, new).tolist()):
        if now < 0:
            continue
        if not np.isnan(old.positions[was, 0]):
            positions[now] = old.positions[was]
        if labels[now] == str(new.nodes[now]):
            labels[now] = old.labels[was]
    placed = replace(
        new, positions=positions, labels=tuple(labels), geographic=old.geographic
    )
    return _with_notes(old, placed, PlaceNote)


def with_moved_candidates(
    old: Instance, new: Instance, number: IntArray
) -> tuple[Instance, list[str]]:
    """Return `new` with those candidates of `old` whose ends have a `number` in it."""
    if old.candidates is None:
        return with_links(new, None), []
    moved = old.links.mapped(number)
    is_kept = moved.ends.min(axis=1, initial=0) >= 0
    rows = np.flatnonzero(is_kept).tolist()
    losses = []
    if gone := np.flatnonzero(~is_kept).tolist():
        names = joined([old.link_name(row) for row in gone], 3)
        losses.append(
            f"Left out {counted(len(gone), 'candidate')} with an end that is gone:"
            f" {names}."
        )
    notes = [note for note in old.notes if isinstance(note, CandidateNote)]
    listed = with_links(
        new, moved.take(is_kept), notes, moved.details_of(rows), old.cost_unit
    )
    row_of = {was: now for now, was in enumerate(rows)}
    pinned = tuple(row_of[row] for row in old.pinned if row in row_of)
    banned = tuple(row_of[row] for row in old.banned if row in row_of)
    return replace(listed, pinned=pinned, banned=banned), losses


def _with_notes(old: Instance, new: Instance, kind: type[str]) -> Instance:
    notes = [note for note in new.notes if not isinstance(note, kind)]
    notes += [note for note in old.notes if isinstance(note, kind)]
    return replace(new, notes=tuple(notes))
