"""From an instance to partial covering: the open cuts, and the links worth a look."""

import math
from dataclasses import dataclass, replace

import numpy as np

from augviz.analysis.protect.exposure import Sites
from augviz.graph import pair_keys
from augviz.model import Instance, IntArray, LinkTable
from augviz.model.links import cost_array
from augviz.paper.structure import Cactus
from augviz.pipeline.question import Question, Weakest
from augviz.solvers.partial_cover import PartialCover


@dataclass(frozen=True, eq=False)
class Reduction:
    problem: PartialCover
    rows: IntArray  # the candidate that each of the problem's links is
    unit: int  # the problem's costs count this many of the candidates' units


def reduced(instance: Instance, today: Cactus) -> Reduction:
    """A second link between two nodes crosses nothing new, so any rule is kept."""
    links, pinned = instance.links, instance.pinned
    budget = None if instance.p is None else instance.p - links.weight(pinned)
    placed = replace(
        links, ends=np.sort(today.place_ends(links.ends), axis=1), details=()
    )
    starts, stops = _spans(today)
    before = Sites.of(instance).before(today)
    inside = before[stops] - before[starts]
    harms = np.minimum(inside, before[-1] - inside)
    whole = PartialCover(today.node_count, starts, stops, harms, placed, budget)
    whole = whole.after(pinned)

    rows = Question(instance, Weakest(today.connectivity, today)).offered
    if budget is not None:
        rows = rows[links.weights[rows] <= budget]
    rows = _best_of_twins(placed, rows)
    rows = rows[replace(whole, links=placed.take(rows)).gains(whole.harms) > 0]
    costs = links.costs[rows].tolist()
    unit = math.gcd(*costs) or 1
    in_units = cost_array([cost // unit for cost in costs])
    kept = LinkTable(placed.ends[rows], in_units, links.weights[rows])
    return Reduction(
        replace(whole, links=kept, budget=kept.binding(budget)), rows, unit
    )


def _spans(today: Cactus) -> tuple[IntArray, IntArray]:
    """Return where the far side of each distinct cut starts and stops."""
    starts, stops = [], []
    repeated = {cut.circuit for cut in today.repeated_cuts}
    for circuit, (_, *ring) in enumerate(today.circuits):
        ends = today.subtree_end[ring].tolist()
        for place, node in enumerate(ring):
            is_repeated = place == 0 and circuit in repeated
            lasts = ends[place:-1] if is_repeated else ends[place:]
            starts += [node] * len(lasts)
            stops += lasts
    return np.array(starts, dtype=np.int64), np.array(stops, dtype=np.int64)


def _best_of_twins(placed: LinkTable, rows: IntArray) -> IntArray:
    """Of links with the same ends and weight, keep the first of the cheapest."""
    rows = rows[np.argsort(placed.costs[rows], kind="stable")]
    keys, weights = pair_keys(placed.ends[rows]), placed.weights[rows]
    order = np.lexsort((weights, keys))
    is_first = (np.diff(keys[order], prepend=-1) != 0) | (
        np.diff(weights[order], prepend=-1) != 0
    )
    return np.sort(rows[order[is_first]])
