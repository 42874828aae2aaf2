"""Why an instance has no answer, in terms that a person can act on."""

import numpy as np

from augviz.cuts import WeakSpot, contracted, weak_spots
from augviz.model import Instance, counted, format_cost, joined
from augviz.pipeline.any_graph import with_every_candidate
from augviz.pipeline.records import Findings, Obstacle
from augviz.solvers import uncovered_spans


def unfillable_cut(instance: Instance, target: int, found: Findings) -> WeakSpot | None:
    """Return a cut that stays too small even with every candidate, by its smaller side."""
    count, structure = len(instance.nodes), found.structure
    if structure is not None and structure.hubs is None:
        spans = uncovered_spans(structure, structure.place_ends(instance.links.ends))
        sides = (np.flatnonzero((start <= structure.node_of) & (structure.node_of < stop)) for start, stop in spans)
        spot = next((WeakSpot(tuple(side.tolist()), target) for side in sides), None)
    else:
        edges = with_every_candidate(instance, target)
        spot = next(weak_spots(count, edges, target, instance.connectivity == "node"), None)
    return spot and spot.smaller(count)


def ends_needed(instance: Instance, target: int, found: Findings) -> int:
    """Return how many link ends the leaves, or the classes with too few edges, need together."""
    if found.structure is not None:
        return len(found.structure.leaves)
    if found.class_of is None or instance.connectivity == "node" or found.pairs is not None:
        return 0
    degree = np.bincount(contracted(instance.edges, found.class_of).ravel(), minlength=int(found.class_of.max()) + 1)
    return int(np.maximum(0, target - degree).sum())


def reason(given: Instance, instance: Instance, obstacle: Obstacle) -> str:
    """Return the obstacle as a sentence or two. `instance` is `given` with its pinned links as edges."""
    if obstacle.kind == "cost":
        unit, cost = given.cost_unit, obstacle.least_cost
        cheapest = "" if cost is None else f" The cheapest costs {format_cost(cost, unit)}."
        return f"Every answer costs more than the limit of {format_cost(given.max_cost or 0, unit)}.{cheapest}"
    if obstacle.spot is not None:
        return _cut_reason(instance, obstacle.spot)
    least = obstacle.least_budget
    budget = f"the budget of {given.p}" + (", less the pinned links," if given.pinned else "")
    if obstacle.kind == "leaves":
        least_text = least if least is not None else f"at least {(obstacle.ends_needed + 1) // 2}"
        return (
            f"Too many leaves, the parts that hang on too few edges: links must end at them "
            f"{obstacle.ends_needed:,} times, and {budget} buys only {counted(2 * (instance.p or 0), 'end')}. "
            f"Raise the budget to {least_text}."
        )
    advice = "Raise it." if least is None else f"The least budget that works is {least}."
    return f"The candidates can reach the target, but {budget} is too small. {advice}"


def _cut_reason(instance: Instance, spot: WeakSpot) -> str:
    count = len(instance.nodes)
    side = joined([instance.labels[node] for node in spot.side])
    if spot.removed:
        failed = joined([instance.labels[node] for node in spot.removed])
        return f"Without {failed}, the candidates cannot keep {side} joined to the rest. Offer a link between them."
    edges = int(spot.crossed_by(instance.edges, count).sum())
    offered = int(spot.crossed_by(instance.links.ends, count).sum())
    crossing = f"only {counted(offered, 'candidate')}" if offered else "no candidate"
    return (
        f"The cut between {side} and the rest has {counted(edges, 'edge')}, needs {spot.need}, and is crossed by "
        f"{crossing}. Offer a link across it."
    )
