"""Beat the solver: the candidates to pick from, with the optimum among them."""

import math
from collections.abc import Iterable

import numpy as np

from augviz.model import CostFormat, Instance, cost_text, with_unit
from augviz.model.costs import is_currency
from augviz.paper.structure import Cactus
from augviz.pipeline import Run, Verdict
from augviz.pipeline.identity import classes_of
from augviz.pipeline.traces import DirectTrace, KernelTrace
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, link_label
from augviz.story.format import CostStyle, Demand, Game, GameLink

MOST_CUTS = 400
MOST_FLOW_STEPS = 2_000_000  # that the browser takes after each pick, with terminals


def game(builder: StoryBuilder) -> Game | None:
    run, given, links = builder.run, builder.given, builder.links
    if run.result.status != "optimal" or not _is_playable(run):
        return None
    best = run.trace.cover.chosen
    if len(best) > DRAWN_LINKS // 2:
        return None

    class_of = classes_of(run.trace, len(given.nodes))
    rows = np.union1d(best, builder.cheapest(class_of)).astype(int).tolist()
    limit = None
    if given.max_cost is not None:
        limit = cost_text(math.floor(given.max_cost * links.scale))
    made: Game = {
        "links": game_links(given, rows),
        "best": [rows.index(row) for row in best],
        "pinned": game_links(given, given.pinned),
        "budget": links.binding(given.p, copies=2 if given.pinned else 1),
        "limit": limit,
        "scale": cost_text(links.scale),
        "costStyle": cost_style(given.cost_format),
        "onePerPair": given.parallel == "none",
    }
    if given.terminal_numbers is not None:
        made["demand"] = demand(run)
    return made


def demand(run: Verdict) -> Demand:
    """Return what the picks must achieve, for a game that shows no tree or cactus."""
    given, copies = run.given, 1
    nodes = list(range(len(given.nodes)))
    if given.terminal_numbers is not None:
        nodes = given.terminal_numbers.tolist()
    if given.parallel == "copies":
        copies = run.target - run.question.weakest.connectivity
    return {"nodes": nodes, "paths": run.target, "copies": copies}


def _is_playable(run: Run) -> bool:
    trace, terminals = run.trace, run.given.terminal_numbers
    if terminals is not None:
        size = len(run.given.nodes) + len(run.given.edges)
        is_small = len(terminals) * run.target * size <= MOST_FLOW_STEPS
        return is_small and bool(trace.cover.chosen) and not run.question.is_partial
    return (
        isinstance(trace, KernelTrace | DirectTrace)
        and isinstance(trace.structure, Cactus)
        and trace.structure.cut_count <= MOST_CUTS
    )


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
