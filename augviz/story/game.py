"""Beat the solver: the candidates to pick from, with the optimum among them."""

import math
from collections.abc import Iterable

import numpy as np

from augviz.model import CostFormat, Instance, cost_text, with_unit
from augviz.model.costs import is_currency
from augviz.paper.structure import Cactus
from augviz.pipeline.traces import DirectTrace, KernelTrace
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, link_label
from augviz.story.format import CostStyle, Game, GameLink

MOST_CUTS = 400


def game(builder: StoryBuilder) -> Game | None:
    given, links, trace = builder.given, builder.links, builder.run.trace
    is_optimal = builder.run.result.status == "optimal"
    if not is_optimal or not isinstance(trace, KernelTrace | DirectTrace):
        return None
    structure, best = trace.structure, trace.cover.chosen
    if not isinstance(structure, Cactus):
        return None
    if structure.cut_count > MOST_CUTS or len(best) > DRAWN_LINKS // 2:
        return None

    rows = np.union1d(best, builder.cheapest(structure.node_of)).tolist()
    limit = None
    if given.max_cost is not None:
        limit = cost_text(math.floor(given.max_cost * links.scale))
    return {
        "links": game_links(given, rows),
        "best": [rows.index(row) for row in best],
        "pinned": game_links(given, given.pinned),
        "budget": links.binding(given.p, copies=2 if given.pinned else 1),
        "limit": limit,
        "scale": cost_text(links.scale),
        "costStyle": cost_style(given.cost_format),
        "onePerPair": given.parallel == "none",
    }


def game_links(given: Instance, rows: Iterable[int]) -> list[GameLink]:
    links = given.links
    return [
        {
            "ends": links.ends[row].tolist(),
            "name": given.link_name(row),
            "label": link_label(given, row),
            "units": cost_text(int(links.costs[row])),
            "weight": int(links.weights[row]),
        }
        for row in rows
    ]


def cost_style(write: CostFormat) -> CostStyle:
    unit = write.unit
    number = "0" * (len(unit) + 1)  # no unit can hold this
    before, _, after = with_unit(number, unit).rpartition(number)
    return {
        "before": before,
        "after": after,
        "cents": is_currency(unit),
        "decimals": write.decimals,
    }
