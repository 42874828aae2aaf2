"""The answer's links as a table.

In the player, the camera visits the one that is pointed at.
"""

from collections.abc import Sequence

from augviz.candidates import about
from augviz.model import counted, full_cost
from augviz.story.builder import StoryBuilder
from augviz.story.format import View

PRINTED_LINKS = 20
LISTED_LINKS = 2_000


def link_list(builder: StoryBuilder) -> View:
    """Return the links, the dearest first, and their total."""
    given, links = builder.given, builder.links
    chosen = sorted(builder.run.chosen, key=lambda row: -links.costs[row])
    write = given.cost_format

    def priced(rows: Sequence[int]) -> str:
        return about(given, rows) + builder.cost(links.total(rows))

    def hint(rows: Sequence[int]) -> str:
        cost = links.unscaled(links.total(rows))
        return "" if write.shown(cost) == cost else full_cost(cost, write.unit)

    def cells(row: int) -> list[str]:
        name = given.link_name(row)
        if row in given.pinned:
            name += " (pinned)"
        return [name, priced([row])]

    def ending(shown: int) -> list[list[str]]:
        rest = chosen[shown:]
        others = [[f"{len(rest):,} more", priced(rest)]] if rest else []
        parts = [*map(links.cost, chosen[:shown]), links.unscaled(links.total(rest))]
        if remainder := write.remainder(parts):
            others.append(["Rounding", write.signed(remainder)])
        return [*others, ["Total", priced(chosen)]]

    header = ["Link", "Cost"]
    if given.cost_unit:
        header[1] += f" ({given.cost_unit})"
    listed = [(f"link {row}", cells(row), hint([row])) for row in chosen[:LISTED_LINKS]]
    *others, total = ending(LISTED_LINKS)
    listed += [*(("", row, "") for row in others), ("", total, hint(chosen))]
    return {
        "kind": "table",
        "scene": "",
        "title": counted(len(chosen), "new link"),
        "rows": [header, *map(cells, chosen[:PRINTED_LINKS]), *ending(PRINTED_LINKS)],
        "listed": listed,
    }
