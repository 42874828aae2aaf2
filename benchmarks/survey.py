"""An answer and a checked proof for TopoHub's networks, but for the Gabriel graphs."""

import time
from functools import partial
from typing import Any, NamedTuple

import augviz
from augviz.app.document import DEFAULT_SECONDS
from augviz.formats import topohub_network
from augviz.formats.catalog import LISTED_GROUPS, topohub_keys
from augviz.model import Clock, Instance
from augviz.pipeline import run
from augviz.proofs import NoProof, checked_proof
from benchmarks import instances
from benchmarks.measure import measure, report, shared_file

QUESTIONS: dict[str, dict[str, Any]] = {
    "k = 2": {"k": 2},
    "node connectivity 2": {"k": 2, "connectivity": "node"},
    "k = 3": {"k": 3},
}
SMALL_NODES = 300
SMALL_SECONDS, LARGE_SECONDS = DEFAULT_SECONDS, 120


class Timed(NamedTuple):
    is_small: bool
    answer: float  # seconds
    proof: float | None  # with the answer's; None if the limit came first


def _timed(instance: Instance) -> Timed:
    """Do what `solve --proof` does, up to the file's text."""
    is_small = len(instance.nodes) <= SMALL_NODES
    limit, start = SMALL_SECONDS if is_small else LARGE_SECONDS, time.perf_counter()
    clock = Clock(limit)
    done = run(instance, clock=clock)
    answer = time.perf_counter() - start
    try:
        checked_proof(done, clock, in_full=True).json()
    except NoProof:
        return Timed(is_small, answer, None)
    proof = time.perf_counter() - start
    return Timed(is_small, answer, proof if proof <= limit else None)


def _slowest(seconds: dict[str, float], count: int) -> str:
    keys = sorted(seconds, key=lambda key: -seconds[key])[:count]
    return ", ".join(f"{key} {seconds[key]:.1f} s" for key in keys)


def survey() -> None:
    """A network that has too few nodes for the target counts once that is proved."""
    # So that no solve is timed with the import of a library.
    for options in QUESTIONS.values():
        _timed(topohub_network("topozoo/Geant2012").with_options(**options))
    for name, options in QUESTIONS.items():
        timed: dict[str, Timed] = {}
        for key in topohub_keys(*LISTED_GROUPS):
            instance = topohub_network(key).with_options(**options)
            timed[key] = measure(partial(_timed, instance)).value
        answers = {key: each.answer for key, each in timed.items()}
        proofs = {key: each.proof for key, each in timed.items() if each.proof}
        small = {key: proofs[key] for key in proofs if timed[key].is_small}
        late = [key for key in timed if key not in proofs]
        report(
            f"TopoHub's networks at {name}",
            f"{len(proofs)} of {len(timed)} with a checked proof",
            f"all: up to {SMALL_NODES} nodes in {SMALL_SECONDS:g} s, the rest in"
            f" {LARGE_SECONDS} s",
            not late,
            f"Answers: {sum(answers.values()):.0f} s in all; {_slowest(answers, 2)}."
            f" With proofs: {sum(proofs.values()):.0f} s in all; {_slowest(proofs, 2)};"
            f" of the small ones {_slowest(small, 1)}."
            f" Late: {', '.join(late) or 'none'}.",
        )


def three_paths() -> None:
    """All pairs at k = 3, on the Zoo's largest network and on a tree."""
    hard = {"A clustered tree of 400": instances.clustered_tree(400)}
    if path := shared_file("Kdl.graphml"):
        hard["Kdl"] = augviz.load(path)
    for name, instance in hard.items():
        timed = measure(partial(_timed, instance.with_options(k=3))).value
        proved = f"in {timed.proof:.1f} s" if timed.proof else "not in time"
        report(
            f"{name} at k = 3",
            f"the optimum in {timed.answer:.1f} s, its checked proof {proved}",
            f"proved in {DEFAULT_SECONDS:g} s",
            timed.proof is not None and timed.proof <= DEFAULT_SECONDS,
        )
