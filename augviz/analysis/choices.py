"""Between the nodes and links that a user names, and their numbers."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from augviz.candidates import connectivity_of, with_candidates
from augviz.cuts import pair_keys
from augviz.model import CandidateNote, InputError, Instance, Link, NodeId, joined, quoted

# A pair holds ids or labels. A text is a name as the app shows it, "MT–ME". An int is a row of the candidates.
LinkLike = Link | tuple[NodeId, NodeId] | str | int


def settled(instance: Instance) -> Instance:
    """Return the instance with its target and candidates fixed, so that variants of it ask the same question."""
    return with_candidates(instance if instance.k else replace(instance, k=connectivity_of(instance) + 1))


def node_numbers(instance: Instance, nodes: Iterable[Any]) -> list[int]:
    """Return the nodes with these ids or, failing that, labels."""
    number = _numbers_by_id(instance)
    return [_node_number(instance, number, node) for node in nodes]


def rows_of(instance: Instance, links: Iterable[LinkLike], preferred: Collection[int] = ()) -> list[int]:
    """Return the candidates that these links are.

    Where several fit, a link is the one that does an answer most good: one that is not used up, a pinned one that is
    still missing, one that is not banned, the cheapest, and of equals a `preferred` one.
    """
    table, number = instance.links, _numbers_by_id(instance)
    keys = pair_keys(table.ends)
    by_pair = np.argsort(keys, kind="stable")
    sorted_keys = keys[by_pair]
    pinned, banned, taken = set(instance.pinned), set(instance.banned), Counter[int]()

    def rank(row: int) -> tuple[Any, ...]:
        used_up = taken[row] > 0 and instance.parallel != "copies"
        missing_pin = row in pinned and not taken[row]
        return used_up, not missing_pin, row in banned, table.costs[row], row not in preferred

    rows = []
    for link in links:
        if isinstance(link, Integral):
            if not 0 <= int(link) < len(table):
                raise InputError(f"There is no candidate number {link}.")
            matches = [int(link)]
        else:
            one, other = _ends(instance, number, link)
            key = pair_keys(np.array([[one, other]]))[0]
            matches = by_pair[slice(*np.searchsorted(sorted_keys, [key, key + 1]))].tolist()
            if isinstance(link, Link):
                matches = [row for row in matches if (table.cost(row), table.weights[row]) == (link.cost, link.weight)]
            if not matches:
                ends = f"{quoted(instance.labels[one])} and {quoted(instance.labels[other])}"
                raise InputError(f"No candidate joins {ends}{' at that cost' if isinstance(link, Link) else ''}.")
        rows.append(min(matches, key=rank))
        taken[rows[-1]] += 1
    return rows


def constrained(instance: Instance, pin: Iterable[LinkLike] = (), ban: Iterable[LinkLike] = ()) -> Instance:
    instance = settled(instance)
    unmarked = replace(instance, pinned=(), banned=())
    free = set(range(len(instance.links))) - {*instance.pinned, *instance.banned}
    pins = set(rows_of(unmarked, pin, preferred=set(instance.pinned) or free))
    bans = set(rows_of(unmarked, ban, preferred=free - pins))
    if pins & bans:
        raise InputError("A link cannot be both pinned and banned.")
    pinned, banned = pins | set(instance.pinned) - bans, bans | set(instance.banned) - pins
    return replace(instance, pinned=tuple(sorted(pinned)), banned=tuple(sorted(banned)))


def with_marks_of(marked: Instance, instance: Instance) -> Instance:
    """Return an instance on the same nodes with its candidates listed, and with the other's pins and bans on them."""
    listed = with_candidates(instance)
    row_of = {key: row for row, key in enumerate(pair_keys(listed.links.ends).tolist())}
    keys = pair_keys(marked.links.ends).tolist()
    pinned, banned = (
        tuple(sorted({row_of[keys[row]] for row in rows if keys[row] in row_of}))
        for rows in (marked.pinned, marked.banned)
    )
    notes = listed.notes
    if lost := [marked.link_name(row) for row in marked.pinned + marked.banned if keys[row] not in row_of]:
        notes = (CandidateNote(f"No longer on offer, and so no longer pinned or banned: {joined(lost)}."), *notes)
    return replace(listed, pinned=pinned, banned=banned, notes=notes)


def _numbers_by_id(instance: Instance) -> dict[NodeId, int]:
    return {node: index for index, node in enumerate(instance.nodes)}


def _node_number(instance: Instance, number: dict[NodeId, int], node: Any) -> int:
    if isinstance(node, Hashable) and node in number:
        return number[node]
    labelled = [index for index, label in enumerate(instance.labels) if label == node]
    if len(labelled) > 1:
        ids = joined([quoted(instance.nodes[index]) for index in labelled])
        raise InputError(f"Several nodes are labelled {quoted(node)}. Use one of their ids: {ids}.")
    if not labelled:
        raise InputError(f"There is no node {quoted(node)}.")
    return labelled[0]


def _ends(instance: Instance, number: dict[NodeId, int], link: Any) -> list[int]:
    if isinstance(link, Link):
        link = link.source, link.target
    elif isinstance(link, str) and "–" in link:
        splits = [(link[:at], link[at + 1 :]) for at, char in enumerate(link) if char == "–"]
        link = next((ends for ends in splits if all(end in instance.labels for end in ends)), splits[0])
    if not isinstance(link, tuple | list | str | np.ndarray) or len(link) < 2 or (isinstance(link, str) and link[2:]):
        raise InputError(f"A link is a Link, a pair of nodes, or a name such as “A–B”, not {quoted(link)}.")
    return [_node_number(instance, number, end) for end in link[:2]]
