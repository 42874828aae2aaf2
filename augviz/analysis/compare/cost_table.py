"""A comparison link by link: each cost stands in the column of the side that has it."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

from augviz.analysis.compare.answers import Answer, ratio_text
from augviz.analysis.compare.comparison import (
    EARLIER,
    MINE,
    OPTIMUM,
    UNPROVED,
    Comparison,
)
from augviz.analysis.compare.swaps import Swap
from augviz.candidates import about
from augviz.model import Cost, Instance

TITLES = {
    OPTIMUM: "Optimum",
    UNPROVED: "Best found",
    MINE: "Yours",
    EARLIER: "Earlier",
    "greedy": "Greedy",
    "primal-dual": "Primal–dual",
    "networkx": "networkx",
}
ABSENT, ROUNDING, TOTAL = "–", "Rounding", "Total"
# With more, each side lists a few of its own, and the rest are summed up.
LISTED_LINKS = 8
ROWS_A_SIDE = 3

Rows = list[list[str]]


class Item(NamedTuple):
    """A row of a table: one link, or the sum of several."""

    name: str
    cost: Cost
    links: Sequence[int]
    owners: Sequence[Answer] = ()


def priced(instance: Instance, cost: Cost, links: Collection[int]) -> str:
    """Write a cost that rests on these links."""
    return about(instance, list(links)) + instance.cost_format(cost)


def comparison_rows(instance: Instance, comparison: Comparison) -> Rows:
    """Return the header, the links that differ, the shared ones and the totals."""
    answers, items = comparison.answers, _owned_items(instance, comparison)
    write = partial(priced, instance)

    def cell(item: Item, answer: Answer) -> str:
        if answer not in item.owners:
            return ABSENT
        cost = write(item.cost, item.links)
        is_spare = len(item.links) == 1 and item.links[0] in answer.spare
        return f"spare: {cost}" if is_spare else cost

    rows = [["Link", *(TITLES[answer.name] for answer in answers)]]
    for item in items:
        rows.append([item.name, *(cell(item, answer) for answer in answers)])
    if lost := comparison.lost:
        name = lost[0].name if len(lost) == 1 else f"{len(lost):,} links"
        cells = ["gone" if answer.name == EARLIER else ABSENT for answer in answers]
        rows.append([name, *cells])
    columns = [
        [item.cost for item in items if answer in item.owners] for answer in answers
    ]
    roundings = [_rounding_cell(instance, column) for column in columns]
    if set(roundings) != {ABSENT}:
        rows.append([ROUNDING, *roundings])
    rows.append([TOTAL, *(write(answer.cost or 0, answer.rows) for answer in answers)])
    if any(answer.ratio not in (None, 1) for answer in answers):
        rows.append(["Ratio to the optimum", *map(ratio_cell, answers)])
    summed = {link for item in items if len(item.links) > 1 for link in item.links}
    if any(summed.intersection(answer.spare) for answer in answers):
        rows.append(["Spare links", *map(spare_cell, answers)])
    if any(answer.open_cuts for answer in answers):
        rows.append(["Cuts left open", *map(_open_cuts_cell, answers)])
    return rows


def swap_rows(instance: Instance, worse: Answer, swap: Swap) -> Rows:
    """Return what a swap takes out and puts in, between the totals before and after."""
    column = _swap_column(instance, worse, swap)
    write = partial(priced, instance)
    rows = [["", "Link", "Cost"], ["Before", "", write(column[0], worse.rows)]]
    for item in _items(instance, swap.removed, ROWS_A_SIDE + 1):
        rows.append(["Take out", item.name, f"−{write(item.cost, item.links)}"])
    for item in _items(instance, swap.added, ROWS_A_SIDE + 1):
        rows.append(["Put in", item.name, f"+{write(item.cost, item.links)}"])
    if (rounding := _rounding_cell(instance, column)) != ABSENT:
        rows.append([ROUNDING, "", rounding])
    return [*rows, ["After", "", write(sum(column), swap.applied_to(worse.rows))]]


def ratio_cell(answer: Answer) -> str:
    return ratio_text(answer.ratio, answer.ratio_is_bound) if answer.ratio else ABSENT


def spare_cell(answer: Answer) -> str:
    return ABSENT if answer.stopped or answer.open_cuts else f"{len(answer.spare):,}"


def _open_cuts_cell(answer: Answer) -> str:
    count = f"{len(answer.open_cuts):,}"
    return count if answer.all_listed else f"at least {count}"


def _owned_items(instance: Instance, found: Comparison) -> list[Item]:
    own_rows = shared_rows = LISTED_LINKS
    if len(found.one.rows + found.only_other) > LISTED_LINKS:
        own_rows, shared_rows = ROWS_A_SIDE, 1
    spare = {*found.one.spare, *found.other.spare}
    items = []
    for links, most, owners, rest in (
        (found.only_one, own_rows, [found.one], "more"),
        (found.only_other, own_rows, [found.other], "more"),
        (found.shared, shared_rows, found.answers, "links in both"),
    ):
        for item in _items(instance, links, most, spare, rest):
            items.append(item._replace(owners=owners))
    return items


def _swap_column(instance: Instance, worse: Answer, swap: Swap) -> list[Cost]:
    removed = [-item.cost for item in _items(instance, swap.removed, ROWS_A_SIDE + 1)]
    added = [item.cost for item in _items(instance, swap.added, ROWS_A_SIDE + 1)]
    return [worse.cost or 0, *removed, *added]


def _items(
    instance: Instance,
    links: Sequence[int],
    most: int,
    spare: Collection[int] = (),
    rest: str = "more",
) -> list[Item]:
    """Return links one by one, the spare and the dear ones first.

    The last item sums up those that do not fit.
    """
    table = instance.links
    order = sorted(links, key=lambda link: (link not in spare, -table.costs[link]))
    count = len(order) if len(order) <= most else most - 1
    items = []
    for link in order[:count]:
        items.append(Item(instance.link_name(link), table.cost(link), [link]))
    if folded := order[count:]:
        total = table.unscaled(table.total(folded))
        items.append(Item(f"{len(folded):,} {rest}", total, folded))
    return items


def _rounding_cell(instance: Instance, column: Sequence[Cost]) -> str:
    """Return what makes a column add up as printed."""
    remainder = instance.cost_format.remainder(column)
    if not remainder:
        return ABSENT
    sign = "−" if remainder < 0 else "+"
    return sign + instance.cost_format(max(remainder, -remainder))
