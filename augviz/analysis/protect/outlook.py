"""Beyond a plan: what finishing it costs, and which lost site still splits it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from augviz.analysis.protect.exposure import Failure, Sites
from augviz.analysis.protect.purchases import Purchase, least_possible
from augviz.candidates import about
from augviz.graph import components
from augviz.model import Clock, Cost, Instance, IntArray, OutOfTime
from augviz.pipeline import run


def finishing_later(instance: Instance, plan: Purchase, clock: Clock) -> str:
    """Return what the least exposure costs after a plan, beside buying it at once.

    Return nothing if the plan is empty or cannot be bettered, or if time runs out.
    """
    if set(plan.rows) <= set(instance.pinned) or not plan.exposure:
        return ""
    try:
        at_once = least_possible(instance, clock)
        later = least_possible(replace(instance, pinned=plan.rows), clock)
        (best,), (finished,) = at_once.purchases, later.purchases
        if not (best.is_optimal and finished.is_optimal):
            raise OutOfTime
    except OutOfTime:
        clock.omitted.append("what finishing later costs")
        return ""
    if best.exposure >= plan.exposure:
        return ""
    if finished.exposure > best.exposure:
        return "With these links built, the budget p no longer allows the best plan."
    write = instance.cost_format
    total = about(later.instance, finished.rows) + write(finished.cost)
    opening = f"Buying this now and finishing later costs {total} in all"
    if finished.cost == best.cost:
        return f"{opening}, no more than buying it all at once."
    more = write(write.gap(finished.cost, best.cost))
    return f"{opening}: {more} more than the {write(best.cost)} that it costs at once."


@dataclass(frozen=True)
class SiteLoss:
    site: int
    failure: Failure  # what it cuts off from the part that counts for most


def site_losses(
    instance: Instance, rows: Sequence[int], clock: Clock
) -> list[SiteLoss]:
    """Return each site whose loss parts others, the worst first. Raises `OutOfTime`.

    The network with these links must be connected.
    """
    count, sites = len(instance.nodes), Sites.of(instance)
    edges = np.concatenate([instance.edges, instance.links.ends[list(rows)]])
    losses = []
    for site in _cut_nodes(edges):
        clock.check()
        part_of = components(count, edges[(edges != site).all(axis=1)])[1]
        is_other = np.arange(count) != site
        weights = np.bincount(part_of, sites.units * is_other)
        side = is_other & (part_of != weights.argmax())
        if sites.units[side].any():
            losses.append(SiteLoss(site, sites.failure(side, ())))
    return sorted(losses, key=lambda loss: -loss.failure.harm)


def _cut_nodes(edges: IntArray) -> list[int]:
    import networkx as nx  # slow to import, so not at the top

    return sorted(nx.articulation_points(nx.Graph(edges.tolist())))


class Mend(NamedTuple):
    """Further links with which no site's loss splits the network."""

    extra: Cost | None  # None: there are none on offer
    pairs: Sequence[Sequence[int]] = ()


def mend(instance: Instance, rows: Sequence[int], clock: Clock) -> Mend | None:
    """Return the cheapest, whatever the limits; None if time runs out."""
    free = replace(instance, p=None, max_cost=None, partial=False, terminals=None)
    pinned = tuple(sorted(set(rows)))
    done = run(replace(free, k=2, connectivity="node", pinned=pinned), "auto", clock)
    if done.result.status == "infeasible":
        return Mend(None)
    if done.result.status != "optimal":
        return None
    links, added = done.given.links, sorted(set(done.chosen) - set(pinned))
    return Mend(links.unscaled(links.total(added)), links.ends[added].tolist())
