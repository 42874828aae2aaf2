"""Between the links that a user names and rows of the candidates."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from augviz.cuts import pair_keys
from augviz.model import InputError, Instance, Link, NodeId, quoted
from augviz.offers import connectivity_of, with_candidates

LinkLike = Link | tuple[NodeId, NodeId] | int  # an int is a row of the candidates


def settled(instance: Instance) -> Instance:
    """Return the instance with its target and candidates fixed, so that variants of it ask the same question."""
    return with_candidates(instance if instance.k else replace(instance, k=connectivity_of(instance) + 1))


def node_numbers(instance: Instance, nodes: Iterable[Any]) -> list[int]:
    number = {node: index for index, node in enumerate(instance.nodes)}
    try:
        return [number[node] for node in nodes]
    except (KeyError, TypeError) as error:
        raise InputError(f"There is no node {quoted(error.args[0])}.") from None


def rows_of(instance: Instance, links: Iterable[LinkLike]) -> list[int]:
    """Return the candidates that these links are. A pair of nodes means its cheapest candidate not yet taken."""
    table, keys = instance.links, pair_keys(instance.links.ends)
    rows: list[int] = []
    for link in links:
        if isinstance(link, int):
            if not 0 <= link < len(table):
                raise InputError(f"There is no candidate number {link}.")
            rows.append(link)
            continue
        ends = node_numbers(instance, (link.source, link.target) if isinstance(link, Link) else link[:2])
        matches = np.flatnonzero(keys == pair_keys(np.array([ends]))[0]).tolist()
        if isinstance(link, Link):
            matches = [row for row in matches if (table.cost(row), table.weights[row]) == (link.cost, link.weight)]
        if not matches:
            raise InputError(
                f"No candidate joins {quoted(instance.labels[ends[0]])} and {quoted(instance.labels[ends[1]])}."
            )
        rows.append(min(matches, key=lambda row: (row in rows and instance.parallel != "copies", table.costs[row])))
    return rows


def constrained(instance: Instance, pin: Iterable[LinkLike] = (), ban: Iterable[LinkLike] = ()) -> Instance:
    """Return the instance with more links that every answer must hold, or that none may.

    >>> import augviz
    >>> augviz.solve(constrained(augviz.load("sample:triangle"), ban=[("A", "D")])).cost
    9
    """
    instance = settled(instance)
    pins, bans = set(rows_of(instance, pin)), set(rows_of(instance, ban))
    if pins & bans:
        raise InputError("A link cannot be both pinned and banned.")
    pinned, banned = pins | set(instance.pinned) - bans, bans | set(instance.banned) - pins
    return replace(instance, pinned=tuple(sorted(pinned)), banned=tuple(sorted(banned)))
