"""Good answers quickly: what a time limit hands in, and what lets the exact methods discard most links."""

from collections.abc import Sequence

import numpy as np

from augviz.model import Clock, FloatArray
from augviz.solvers.cover import Demand, Row, amounts_of, listed, row_matrix


def greedy_cover(
    demand: Demand, rows: Sequence[Row], prices: FloatArray, clock: Clock, start: FloatArray | None = None
) -> tuple[int, ...] | None:
    """Return links that meet the demand, whatever they weigh, or None if this way finds none in time.

    From the amounts `start`, each row that is short gets the link with the least price for each such row it is in.
    """
    count = len(demand.links)
    amounts = np.zeros(count) if start is None else start.copy()
    room = demand.copies - amounts
    rivals_of = {link: group for group in demand.rivals for link in group.tolist()}
    for link in np.flatnonzero(amounts).tolist():
        room[rivals_of.get(link, [])] = 0
    known = list(rows)
    batch = known or demand.unmet(amounts)
    while batch:
        matrix = row_matrix(batch, count)
        short = np.array([row.need for row in batch]) - matrix @ amounts
        gain = matrix.T @ (short > 0).astype(float)
        by_link = matrix.tocsc()
        for index in sorted(np.flatnonzero(short > 0).tolist(), key=lambda index: len(batch[index].links)):
            while short[index] > 0:
                options = batch[index].links[room[batch[index].links] > 0]
                if not len(options):
                    return None
                link = int(options[np.argmin(prices[options] / gain[options])])
                amounts[link] += 1
                room[rivals_of.get(link, link)] -= 1
                helped = by_link.indices[by_link.indptr[link] : by_link.indptr[link + 1]]
                short[helped] -= 1
                for done in helped[short[helped] == 0].tolist():
                    gain[batch[done].links] -= 1
        batch = demand.unmet(amounts)
        known += batch
        if batch and clock.overdue():
            return None
    return drop_spare(demand, listed(amounts), clock, known)


def drop_spare(
    demand: Demand, chosen: Sequence[int], clock: Clock, rows: Sequence[Row] = (), only_free: bool = False
) -> tuple[int, ...]:
    """Return the links without those that can simply be removed, trying the dearest first.

    `rows` only save time. An optimal answer can have no spare link but a free one, so there `only_free` will do.
    """
    costs = demand.links.costs
    doubtful = sorted((link for link in chosen if not (only_free and costs[link])), key=lambda link: -costs[link])
    if not doubtful:
        return tuple(chosen)
    amounts = amounts_of(chosen, len(costs))
    by_link = row_matrix(rows, len(costs)).tocsc()
    slack = by_link @ amounts - np.array([row.need for row in rows])
    for link in doubtful:
        touched = by_link.indices[by_link.indptr[link] : by_link.indptr[link + 1]]
        if (slack[touched] < 1).any() or (clock.overdue() and not only_free):
            continue
        amounts[link] -= 1
        if demand.unmet(amounts):
            amounts[link] += 1
        else:
            slack[touched] -= 1
    return listed(amounts)


def float_costs(demand: Demand) -> FloatArray:
    """Return positive floats in proportion to the costs, near enough for ranking links."""
    costs = demand.links.costs
    if costs.dtype == object:
        costs = costs >> max(0, int(costs.max()).bit_length() - 900)
    return costs.astype(float) + 1e-3
