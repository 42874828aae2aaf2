"""Tables of costs for the heat map."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from augviz.model import CostArray, IntArray, LinkTable
from augviz.story.builder import StoryBuilder
from augviz.story.format import HeatTable
from augviz.story.text_size import shortened_apart

LONGEST_NAME = 12


def direct_costs(
    links: LinkTable,
    nodes: IntArray,
    node_count: int,
    weight: int | None,
    infinity: int,
) -> CostArray:
    """Return each pair's cheapest candidate of at most this weight, as its cost."""
    index = np.full(node_count, -1)
    index[nodes] = np.arange(len(nodes))
    ends = index[links.ends]
    usable = (ends >= 0).all(axis=1) & (links.weights <= (weight or links.weights))
    dtype = object if infinity > 2**62 else np.int64
    table = np.full((len(nodes), len(nodes)), infinity, dtype=dtype)
    np.minimum.at(table, tuple(ends[usable].T), links.costs[usable].astype(table.dtype))
    return np.minimum(table, table.T)


def add_heat(
    builder: StoryBuilder,
    labels: list[str],
    classes: list[int],
    tables: Sequence[tuple[str, CostArray]],
    infinity: int,
) -> None:
    builder.story["heat"] = {
        "labels": labels,
        "names": distinct_names(labels),
        "classes": classes,
        "tables": _heat_tables(builder, tables, infinity),
    }


def distinct_names(labels: Sequence[str]) -> list[str]:
    """Return short forms of the labels. Equal ones get a number."""
    forms = shortened_apart(labels, LONGEST_NAME)
    names = [forms[label] for label in labels]
    while repeated := _repeated(names):
        for number, at in enumerate(repeated[0], start=1):
            names[at] += f" ({number})"
    return names


def _repeated(names: list[str]) -> list[list[int]]:
    places = defaultdict(list)
    for at, name in enumerate(names):
        places[name].append(at)
    return [alike for alike in places.values() if len(alike) > 1]


def _heat_tables(
    builder: StoryBuilder, tables: Sequence[tuple[str, CostArray]], infinity: int
) -> list[HeatTable]:
    """Return the tables with their colours on one scale from 0 to 1."""
    listed = [(title, table.tolist()) for title, table in tables]
    finite: set[int] = set()
    for _, rows in listed:
        for at, row in enumerate(rows):
            finite.update(cost for cost in row[:at] if cost < infinity)
            row[at] = infinity  # the diagonal stays blank
    low, high = min(finite, default=0), max(finite, default=0)
    shade = {cost: round((cost - low) / ((high - low) or 1), 3) for cost in finite}
    text = {cost: builder.cost(cost) for cost in finite}
    return [
        {
            "title": title,
            "range": (text.get(low, ""), text.get(high, "")),
            "values": [[shade.get(cost) for cost in row] for row in rows],
            "texts": [[text.get(cost, "") for cost in row] for row in rows],
        }
        for title, rows in listed
    ]
