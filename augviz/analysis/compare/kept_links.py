"""Carrying links over a change of the instance.

Rows shift with an edit, so a link is known by its ends' ids.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from augviz.analysis.compare.comparison import LostLink, Side
from augviz.candidates import with_listed
from augviz.graph import pair_keys
from augviz.model import (
    Cost,
    Instance,
    NodeId,
    cost_text,
    counted,
    format_cost,
    full_cost,
    joined,
)

NAMED_PRICES = 3


class KeptLink(NamedTuple):
    ends: tuple[NodeId, ...]
    labels: tuple[str, ...]
    cost: Cost
    weight: int

    @property
    def name(self) -> str:
        return "–".join(self.labels)


@dataclass(frozen=True)
class KeptLinks:
    links: tuple[KeptLink, ...] = ()
    cost_unit: str = ""

    @classmethod
    def of(cls, instance: Instance, rows: Iterable[int]) -> "KeptLinks":
        table, links = instance.links, []
        for row in rows:
            ids = tuple(instance.nodes[end] for end in table.ends[row])
            labels = tuple(instance.labels[end] for end in table.ends[row])
            weight = int(table.weights[row])
            links.append(KeptLink(ids, labels, table.cost(row), weight))
        return cls(tuple(links), instance.cost_unit)

    @classmethod
    def from_text(cls, text: str, network: str) -> "KeptLinks":
        """Undo `text`. Another network's text, or a damaged one, gives no links."""
        try:
            kept, links = json.loads(text), []
            for (one, other), (first, second), cost, weight in kept["links"]:
                ends, labels = (one, other), (str(first), str(second))
                links.append(KeptLink(ends, labels, Fraction(cost), int(weight)))
            hash(tuple(links))  # an id is no list
            if kept["network"] == network:
                return cls(tuple(links), str(kept["unit"]))
        except (ArithmeticError, KeyError, TypeError, ValueError):
            pass
        return cls()

    def text(self, network: str) -> str:
        """Return the links of a network as the browser keeps them."""
        links = [
            [link.ends, link.labels, cost_text(link.cost), link.weight]
            for link in self.links
        ]
        kept = {"network": network, "unit": self.cost_unit, "links": links}
        return json.dumps(kept, default=str)


def carried_over(
    name: str, kept: KeptLinks, instance: Instance
) -> tuple[Side, Instance]:
    """Return the candidates that kept links are now, with a note on each change.

    Where all pairs are on offer, the instance that comes with them lists theirs.
    """
    number = {node: index for index, node in enumerate(instance.nodes)}
    ends = [[number[end] for end in link.ends if end in number] for link in kept.links]
    pairs = {at: pair for at, pair in enumerate(ends) if len(pair) == 2}
    instance = with_listed(instance, np.array(list(pairs.values())))
    matched = _matched(kept.links, pairs, instance)
    lost, missing, repriced = [], [], {}
    for at, link in enumerate(kept.links):
        if at in matched:
            cost = instance.links.cost(matched[at])
            if (link.cost, kept.cost_unit) != (cost, instance.cost_unit):
                repriced[link] = cost
        else:
            lost.append(LostLink(link.name, tuple(ends[at])))
            named = zip(link.ends, link.labels, strict=True)
            missing += [label for end, label in named if end not in number]
    notes = _loss_notes(lost, list(dict.fromkeys(missing)))
    notes += _price_notes(repriced, kept.cost_unit, instance.cost_unit)
    if notes:
        total = format_cost(sum(link.cost for link in kept.links), kept.cost_unit)
        had = f"{counted(len(kept.links), 'link')} and cost {total}"
        notes.insert(0, f"Before the change, the answer had {had}.")
    rows = tuple(sorted(matched.values()))
    return Side(name, rows, lost=tuple(lost), notes=tuple(notes)), instance


def _matched(
    links: tuple[KeptLink, ...], pairs: dict[int, list[int]], instance: Instance
) -> dict[int, int]:
    """Return the row of each link that has one. Unchanged ones are matched first."""
    table, keys = instance.links, pair_keys(instance.links.ends)
    wanted = pair_keys(np.array(list(pairs.values()), dtype=np.int64).reshape(-1, 2))
    pinned, banned = set(instance.pinned), set(instance.banned)

    def rank(row: int) -> tuple[bool, bool, int]:
        return row not in pinned, row in banned, table.costs[row]

    free = defaultdict(list)
    for row in sorted(np.flatnonzero(np.isin(keys, wanted)).tolist(), key=rank):
        free[keys[row]].append(row)
    matched: dict[int, int] = {}
    for may_differ in (False, True):
        for at, key in zip(pairs, wanted, strict=True):
            terms = links[at].cost, links[at].weight
            for row in free[key]:
                fits = may_differ or terms == (table.cost(row), table.weights[row])
                if fits and at not in matched:
                    matched[at] = row
                    if instance.parallel != "copies":
                        free[key].remove(row)
                    break
    return matched


def _loss_notes(lost: list[LostLink], missing_nodes: list[str]) -> list[str]:
    notes = []
    if orphans := [link.name for link in lost if len(link.ends) < 2]:
        cause = f"The nodes {joined(missing_nodes)} no longer exist"
        if len(missing_nodes) == 1:
            cause = f"The node {missing_nodes[0]} no longer exists"
        are = "is" if len(orphans) == 1 else "are"
        notes.append(f"{cause}, so {joined(orphans)} {are} gone.")
    withdrawn = [link.name for link in lost if len(link.ends) == 2]
    if len(withdrawn) == 1:
        notes.append(f"{withdrawn[0]} is no longer a candidate.")
    elif withdrawn:
        notes.append(f"{joined(withdrawn)} are no longer candidates.")
    return notes


def _price_notes(repriced: dict[KeptLink, Cost], old_unit: str, unit: str) -> list[str]:
    if len(repriced) > NAMED_PRICES:
        changed = f"The prices of {len(repriced):,} of its links have changed"
        return [f"{changed}, and are counted as they are now."]
    notes = []
    for link, cost in repriced.items():
        old, new = full_cost(link.cost, old_unit), full_cost(cost, unit)
        notes.append(f"The price of {link.name} went from {old} to {new}.")
    return notes
