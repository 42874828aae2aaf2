"""Rings with all pairs priced by distance, at k = 3: the hard case for an LP."""

import statistics
from dataclasses import replace
from functools import partial

import augviz
from augviz.candidates import with_candidates
from augviz.model import CandidateRule, Instance
from benchmarks import instances, peers
from benchmarks.measure import Measured, compare, in_turns, measure, report

SEEDS = range(5)
PEER_NODES = 20  # at 30 the peers need minutes for some seeds
PEER_CAP = 20  # seconds


def rings() -> None:
    _beside_highs()
    _through_the_kernel()
    for count, seconds in ((100, 10), (150, 60)):
        _proved_in_time(count, seconds)
    _long(400, 0)
    _long(1_000, 0.02)


def _irregular(count: int) -> list[Instance]:
    return [with_candidates(instances.irregular_ring(count, seed)) for seed in SEEDS]


def _beside_highs() -> None:
    """The peer is the quicker of two ways to use HiGHS, if it finishes."""
    ours, theirs, agreed = 0.0, 0.0, 0
    for ring in _irregular(PEER_NODES):
        runs = [
            measure(partial(peer, ring), cap=PEER_CAP)
            for peer in (peers.every_cut_listed, peers.lazy_cuts)
        ]
        if finished := [run.value for run in runs if not run.capped]:
            cost, seconds = min(finished, key=lambda value: value[1])
            solved = measure(partial(augviz.solve, ring), 2)
            ours, theirs = ours + solved.seconds, theirs + seconds
            agreed += (
                solved.value.status == "optimal"
                and solved.value.cost * ring.links.scale == cost
            )
    name = (
        f"{len(SEEDS)} irregular rings of {PEER_NODES}, beside HiGHS with every cut or"
        " with lazy cuts"
    )
    if ours:
        compare(
            name,
            Measured(ours),
            Measured(theirs),
            3,
            agreed == len(SEEDS),
            f"The same optimum on {agreed}.",
        )
    else:
        report(name, f"the peer finished none in {PEER_CAP} s", "3×", False)


def _through_the_kernel() -> None:
    ring = with_candidates(instances.ring(30))
    solves = [partial(augviz.solve, ring, engine=engine) for engine in ("auto", "milp")]
    kernel, direct = in_turns(*(partial(measure, solve, 2) for solve in solves))
    compare(
        "A ring of 30, the kernel beside our own MILP",
        kernel,
        direct,
        1,
        kernel.value.cost == direct.value.cost,
    )


def _proved_in_time(count: int, seconds: int) -> None:
    """No exact peer finishes at this size, so the costs stand beside networkx's."""
    times, paid, proved = [], [], 0
    for ring in _irregular(count):
        solved = measure(partial(augviz.solve, ring, time_limit=seconds))
        times.append(solved.seconds)
        proved += solved.value.status == "optimal"
        paid.append(
            peers.networkx_cost(ring, 3)[0]
            / float(solved.value.cost * ring.links.scale)
        )
    details = (
        f"{statistics.median(times):.1f} s at the median, {max(times):.1f} s at most. "
        f"networkx pays {min(paid):.2f}× to {max(paid):.2f}× as much."
    )
    name = f"Irregular rings of {count}, in {seconds} s each"
    report(
        name,
        f"{proved} of {len(SEEDS)} proved optimal",
        "all",
        proved == len(SEEDS),
        details,
    )


def _long(count: int, most_gap: float) -> None:
    """All pairs are priced, as by default, and then listed."""
    priced = instances.ring(count)
    listed = replace(priced, candidate_rule=CandidateRule("all"))
    target = f"within {most_gap:.0%} of its bound" if most_gap else "optimal"
    for how, ring in (("priced", priced), ("listed", listed)):
        solved = measure(partial(augviz.solve, ring, time_limit=60))
        result = solved.value
        gap = 1 - result.lower_bound / result.cost
        report(
            f"A ring of {count:,}, all pairs {how}",
            f"{result.status}, a gap of {float(gap):.1%}, in {solved}",
            f"{target} in a minute",
            gap <= most_gap,
        )
