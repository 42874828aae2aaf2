"""Good answers quickly: for a time limit, and for exact methods to rule out links."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from augviz.model import Clock, FloatArray, IntArray, OutOfTime
from augviz.paper.cover import Cover
from augviz.solvers.cover import (
    Constraint,
    CoveringProblem,
    amounts_of,
    dense_rows,
    listed,
    row_matrix,
)

DENSE_CELLS = 8_000  # scipy would take longer to build a smaller matrix


def greedy_cover(
    problem: CoveringProblem,
    rows: Sequence[Constraint],
    prices: FloatArray,
    clock: Clock,
    start: FloatArray | None = None,
) -> tuple[int, ...] | None:
    """Return links that meet the problem, whatever they weigh, if this way finds any.

    From the amounts `start`, each row that is short gets the link with the least price
    for each such row it is in.
    """
    amounts = np.zeros(len(problem.links)) if start is None else start.copy()
    room, rivals = problem.copies - amounts, rivals_of(problem)
    for link in amounts.nonzero()[0].tolist():
        room[rivals.get(link, [])] = 0

    def fill(batch: list[Constraint], matrix: Any, short: FloatArray) -> bool:
        gain = matrix.T @ (short > 0)
        open_rows = (short > 0).nonzero()[0].tolist()
        for at in sorted(open_rows, key=lambda at: len(batch[at].links)):
            while short[at] > 0:
                clock.check_grace()
                options = batch[at].links[room[batch[at].links] > 0]
                if not len(options):
                    return False
                link = options.item((prices[options] / gain[options]).argmin())
                amounts[link] += 1
                room[rivals.get(link, link)] -= 1
                helped = _rows_of(matrix, link)
                short[helped] -= 1
                for done in helped[short[helped] == 0].tolist():
                    gain[batch[done].links] -= 1
        return True

    try:
        known = batch = list(rows) or problem.separate(amounts)
        matrix, short = _shortfall(batch, amounts)
        while batch:
            if not fill(batch, matrix, short):
                return None
            if batch := problem.separate(amounts):
                known = known + batch
                matrix, short = _shortfall(batch, amounts)
    except OutOfTime:
        return None
    if len(short) < len(known):
        matrix, short = _shortfall(known, amounts)
    return _without_spare(problem, amounts, listed(amounts), matrix, short, clock)


def drop_spare(
    problem: CoveringProblem,
    chosen: Sequence[int],
    clock: Clock,
    only_free: bool = False,
) -> tuple[int, ...]:
    """Remove the links that are not needed, the dearest first, while time allows.

    An optimal answer can have no spare link but a free one, so there `only_free` will
    do.
    """
    costs = problem.links.costs
    doubtful = [link for link in chosen if not (only_free and costs.item(link))]
    if not doubtful:
        return tuple(chosen)
    amounts = amounts_of(chosen, len(costs))
    matrix, short = _shortfall((), amounts)
    return _without_spare(problem, amounts, doubtful, matrix, short, clock)


def _without_spare(
    problem: CoveringProblem,
    amounts: FloatArray,
    doubtful: Sequence[int],
    matrix: Any,
    short: FloatArray,
    clock: Clock,
) -> tuple[int, ...]:
    """Known rows, with what each is `short` of, spare most calls of `separate`."""
    costs = problem.links.costs
    with suppress(OutOfTime):
        for link in sorted(doubtful, key=lambda link: -costs.item(link)):
            clock.check_grace()
            touched = _rows_of(matrix, link)
            if np.count_nonzero(short[touched] > -1):
                continue
            without = amounts.copy()
            without[link] -= 1
            if not problem.separate(without):
                amounts = without
                short[touched] += 1
    return listed(amounts)


def without_free_spares(problem: CoveringProblem, cover: Cover, clock: Clock) -> Cover:
    chosen = drop_spare(problem, cover.chosen, clock, only_free=True)
    return cover if chosen == cover.chosen else replace(cover, chosen=chosen)


def float_costs(problem: CoveringProblem) -> FloatArray:
    """Return positive floats in proportion to the costs, near enough to rank links."""
    costs = problem.links.costs
    if costs.dtype == object:
        costs = costs >> max(0, int(costs.max(initial=0)).bit_length() - 900)
    return costs.astype(float) + 1e-3


def rivals_of(problem: CoveringProblem) -> dict[int, IntArray]:
    """Return the group of each link that is in a conflict."""
    return {link: group for group in problem.conflicts for link in group.tolist()}


def _shortfall(rows: Sequence[Constraint], amounts: FloatArray) -> tuple[Any, Any]:
    """Return the rows' matrix, link by link, and how many links each row lacks."""
    if len(rows) * len(amounts) <= DENSE_CELLS:
        matrix: Any = dense_rows(rows, len(amounts))
    else:
        matrix = row_matrix(rows, len(amounts)).tocsc()
    return matrix, np.array([row.need for row in rows]) - matrix @ amounts


def _rows_of(matrix: Any, link: int) -> IntArray:
    if isinstance(matrix, np.ndarray):
        return matrix[:, link].nonzero()[0]
    return matrix.indices[matrix.indptr[link] : matrix.indptr[link + 1]]
