"""Small whole costs on which a heuristic goes wrong in the same way."""

from collections.abc import Iterator
from fractions import Fraction

from augviz.analysis.worst_case.cases import Case
from augviz.analysis.worst_case.trials import Trial


def roundings(trial: Trial, least_ratio: Fraction) -> Iterator[Case]:
    """Yield the case at ever larger scales, where the same picks would be so bad.

    Rounding makes ties, and they may have to go against the optimum. So each scale
    comes also with the optimum's links one dearer, and with the picks first or last.
    """
    case, top = trial.case, max(trial.case.costs)
    missed = set(case.optimum) - set(trial.picks)
    rows = range(len(case.links))
    picks_first = [*trial.picks, *(row for row in rows if row not in trial.picks)]
    for scale in range(1, top):
        nearest = [max(1, round(cost * scale / top)) for cost in case.costs]
        lower = [max(1, cost * scale // top) for cost in case.costs]
        tilted = [cost + (row in missed) for row, cost in enumerate(nearest)]
        for costs in (nearest, lower, tilted):
            rounded = case.with_costs(costs)
            if rounded.total(trial.picks) < least_ratio * rounded.total(case.optimum):
                continue
            for order in (rows, picks_first, picks_first[::-1]):
                yield case.with_links(rounded.links[row] for row in order)
