"""A run without its large tables, which is quick to send to a worker."""

from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from augviz.model import IntArray
from augviz.paper.completion import Completion
from augviz.pipeline import Run, Verdict, traces


class Earning(NamedTuple):
    earned: Fraction  # from a proof's prices
    toll: Fraction  # for limits such as the budget


class Earnings(NamedTuple):
    """What a proof says of the candidates."""

    ends: IntArray  # of its own, which may go on beyond the run's shortlist
    by_row: dict[int, Earning]


@dataclass(frozen=True, kw_only=True)
class Outlined(Verdict):
    trace: traces.Trace  # enough to follow, but not to tell the story
    by_length: "Outlined | None" = None
    earnings: Earnings | None = None  # once there is a proof


def outlined(run: Verdict) -> Outlined:
    if isinstance(run, Outlined):
        return run
    assert isinstance(run, Run)
    verdict = {field.name: getattr(run, field.name) for field in fields(Verdict)}
    by_length = outlined(run.by_length) if run.by_length else None
    return Outlined(**verdict, trace=_without_tables(run.trace), by_length=by_length)


def _without_tables(trace: traces.Trace) -> traces.Trace:
    match trace:
        case traces.KernelTrace():
            return _with_chosen_links_only(trace)
        case traces.ForestTrace():
            return replace(trace, attempts=())
        case traces.CutsTrace():
            return replace(trace, cover=replace(trace.cover, rounds=()))
    return trace


def _with_chosen_links_only(trace: traces.KernelTrace) -> traces.KernelTrace:
    """The completion loses its layers too. It finds each again when asked."""
    chosen = np.array(trace.kernel_cover.chosen, dtype=np.int64)
    relaxation = replace(trace.kernel.completion.relaxation)  # without its caches
    kernel = replace(
        trace.kernel,
        links=trace.kernel.links.take(chosen),
        completion=Completion(relaxation, chosen[:0], [], {}),
    )
    cover = replace(trace.kernel_cover, chosen=tuple(range(len(chosen))))
    return replace(trace, kernel=kernel, kernel_cover=cover)
