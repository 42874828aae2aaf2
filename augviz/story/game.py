"""Beat the solver: the candidates that a player may pick from, with the optimum among them."""

import numpy as np

from augviz.model import cost_text
from augviz.story.format import Game
from augviz.story.teller import DRAWN_LINKS, Teller

MOST_CUTS = 400


def game(teller: Teller) -> Game | None:
    run, links, structure = teller.run, teller.links, teller.run.found.structure
    best = run.found.chosen
    if run.found.route != "by-one" or structure is None or run.result.status != "optimal":
        return None
    if structure.cut_count > MOST_CUTS or len(best) > DRAWN_LINKS // 2:
        return None
    rows = np.union1d(best, teller.cheapest(structure.node_of)).tolist()
    return {
        "links": [
            {
                "ends": links.ends[row].tolist(),
                "name": teller.instance.link_name(row),
                "label": teller.real_arcs([row], "")[0]["label"],
                "units": cost_text(int(links.costs[row])),
                "weight": int(links.weights[row]),
            }
            for row in rows
        ],
        "best": [rows.index(row) for row in best],
        "budget": links.binding(teller.instance.p),
        "scale": cost_text(links.scale),
        "unit": teller.instance.cost_unit,
    }
