"""Where to split a case: on the set of links whose two cases raise the bound most."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from augviz.graph import pair_keys
from augviz.model import IntArray, SolverError
from augviz.proofs.records import Assumption, Partition
from augviz.proofs.relaxation import Relaxation
from augviz.proofs.rings import RingLoad
from augviz.solvers.duality import PRICE_BITS

TRIED_SPLITS = 6  # of each kind
WHOLE = 1e-5
LEAST_RISE = 1 << PRICE_BITS - 20


def best_split(relaxation: Relaxation, sets: Iterable[IntArray]) -> Assumption:
    """Return the case `few` of a split on one of these sets of columns, by trial."""
    amounts, columns = relaxation.amounts, relaxation.columns
    splits = dict.fromkeys(
        Assumption(tuple(columns[at].tolist()), math.floor(amounts[at].sum()), False)
        for at in sets
    )
    if len(splits) < 2:
        return next(iter(splits), None) or _split_at_whole_amounts(relaxation)

    def gain(few: Assumption) -> int:
        return math.prod(
            max(relaxation.rise(side), LEAST_RISE) for side in (few, few.opposite)
        )

    return max(splits, key=gain)


def plain_sets(relaxation: Relaxation) -> Iterator[IntArray]:
    """Yield sets with a fractional total that are easy to name.

    They are the links between two classes, or one of those, and all links.
    """
    maker, amounts = relaxation.maker, relaxation.amounts
    doubt = abs(amounts - np.rint(amounts))
    fractional, costs = np.flatnonzero(doubt > WHOLE), relaxation.short_costs
    usual = costs @ amounts / max(1, amounts.sum())
    promise = (doubt * (costs + usual))[fractional]
    keys = pair_keys(maker.partitions.class_of[maker.ends])
    for column in fractional[np.argsort(-promise, kind="stable")[:TRIED_SPLITS]]:
        parallel = np.flatnonzero((keys == keys[column]) & maker.is_useful)
        if _is_fractional(amounts[parallel].sum()):
            yield parallel
        else:
            yield np.array([column])
    if _is_fractional(amounts.sum()):
        yield np.arange(len(amounts))


def crossing_sets(relaxation: Relaxation) -> Iterator[IntArray]:
    """Yield the links across small cuts, where their total is near a half."""
    matrix = relaxation.system.matrix
    totals = matrix @ relaxation.amounts
    cuts = [
        (round(abs(totals[at] % 1 - 0.5), 1), cut.size, at)
        for at in np.flatnonzero(abs(totals - np.rint(totals)) > 100 * WHOLE).tolist()
        if isinstance(cut := relaxation.rows[at].reason, Partition)
    ]
    for *_, at in sorted(cuts)[:TRIED_SPLITS]:
        yield np.sort(matrix[[at]].indices)


def spanning_sets(
    relaxation: Relaxation, loads: Iterable[RingLoad]
) -> Iterator[IntArray]:
    """Yield the links that span an edge of a ring, where it is least spanned."""
    short = [
        (load.spanned[edge], edge, load.ring)
        for load in loads
        for edge in np.flatnonzero(load.spanned < 1).tolist()
        if _is_fractional(load.spanned[edge])
    ]
    short.sort(key=lambda each: each[0])
    for _, edge, ring in short[:TRIED_SPLITS]:
        passing, spans = ring.spans(relaxation.maker.ends)
        yield passing[spans[edge]]


def _split_at_whole_amounts(relaxation: Relaxation) -> Assumption:
    """Fix one more link where doubles see no fraction, as with long weights."""
    maker, amounts = relaxation.maker, relaxation.amounts
    lower, upper = maker.least.copy(), maker.most.copy()
    for row in relaxation.rows:
        if isinstance(row.reason, Assumption) and len(row.reason.links) == 1:
            limits = lower if row.reason.more else upper
            limits[maker.columns == row.reason.links[0]] = abs(row.need)
    free = np.flatnonzero((lower < upper) & maker.is_useful)
    if not len(free):
        raise SolverError("HiGHS gave no usable prices, so there is no proof.")
    column = free[amounts[free].argmax()]
    at_most = np.clip(round(amounts[column]) - 1, lower[column], upper[column] - 1)
    return Assumption((int(maker.columns[column]),), int(at_most), False)


def _is_fractional(total: float) -> bool:
    return abs(total - round(total)) > 100 * WHOLE
