"""How short the fewest links are, on networks with neither prices nor positions."""

from dataclasses import replace
from functools import partial

import numpy as np

import augviz
from augviz.pipeline import run
from benchmarks.measure import measure, report, shared_file

# The hops of the shortest answers known, and how much longer ours may be.
SHORTEST = {
    "lesmis.graph": (23, 1),
    "case118.m": (15, 1),
    "LondonTube.net": (187, 1),
    "case1354pegase.m": (777, 1.25),
    "power.graph": (2_436, 1.25),
}
MOST_SECONDS = 3


def ties() -> None:
    for name, (shortest, most) in SHORTEST.items():
        if not (path := shared_file(name)):
            continue
        instance = augviz.load(path)
        instance = replace(instance, positions=np.full_like(instance.positions, np.nan))
        ours = measure(partial(_hops, instance), 2)
        report(
            f"The fewest links for {name}",
            f"{ours.value:,} hops, {ours.value / shortest:.2f}× the shortest known",
            f"{most:g}× in {MOST_SECONDS} s",
            ours.value <= most * shortest and ours.seconds <= MOST_SECONDS,
            str(ours),
        )


def _hops(instance: augviz.Instance) -> int:
    by_length = run(instance, watch=True).by_length
    assert by_length
    return int(by_length.result.cost or 0)
