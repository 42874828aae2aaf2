"""The smallest instance that we can find on which a caller's heuristic is worst."""

import json
import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

from augviz.analysis import LinkLike
from augviz.analysis.compare.answers import ratio_text
from augviz.analysis.worst_case.cases import TARGETS
from augviz.analysis.worst_case.moves import random_case
from augviz.analysis.worst_case.search import annealed
from augviz.analysis.worst_case.trials import Examiner, Trial
from augviz.api.adversary import Adversary
from augviz.api.answers import solve, to_json
from augviz.api.instance import Instance
from augviz.api.progress_line import ProgressLine
from augviz.api.time_limits import clock_of
from augviz.model import InputError, Result, counted, quoted
from augviz.model.instance import one_of
from augviz.model.numbers import read_count

LEAST_NODES = {"tree": 3, "cactus": 4}  # with fewer, edges join all pairs
MOST_NODES = 30


@dataclass(frozen=True, kw_only=True)
class WorstCase:
    """An instance, and what the heuristic does on it."""

    instance: Instance
    links: tuple[tuple[int, int], ...]  # the heuristic's, in its order
    optimum: Result
    ratio: Fraction | float  # infinite with a fault
    fault: str | None  # why the heuristic gave no answer
    error: Exception | None  # that it raised, with its traceback
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        nodes = counted(len(self.instance.nodes), "node")
        size = f"{nodes} and {counted(len(self.instance.links), 'candidate')}"
        outcome = self.fault or f"ratio {ratio_text(Fraction(self.ratio))}"
        notes = "".join(f". {note.removesuffix('.')}" for note in self.notes)
        return f"<WorstCase of {size}: {outcome}{notes}>"

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write `instance.json` and `heuristic.json`, for `augviz compare`."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        Path(folder, "instance.json").write_text(to_json(self.instance), "utf-8")
        Path(folder, "heuristic.json").write_text(json.dumps(self.links), "utf-8")


def worst_case(
    heuristic: Callable[[Instance], Iterable[LinkLike] | Result],
    nodes: int = 7,
    seed: int = 0,
    *,
    structure: str = "tree",
    allow_doubling: bool = False,
    tries: int = 4_000,
    time_limit: float | None = None,
    progress: bool = True,
) -> WorstCase:
    """Return a small instance on which the heuristic pays most beside the optimum.

    `heuristic(instance)` returns pairs of nodes. It gets trees with k = 2, or with
    `structure="cactus"` cacti with k = 3, on the nodes 0 to `nodes` − 1. Each has an
    answer, and its candidates cost 1 to 1,000. With `allow_doubling` one may run beside
    an edge. The find is shrunk and its costs are rounded, which gives up at most 1.5%
    of the ratio.

    If the heuristic raises or gives no answer, the find is a small instance with that
    `fault`.

    A seed and a number of `tries` always give the same find. At the time limit, in
    seconds, or after Ctrl-C, it is the worst so far. Progress goes to standard error.

    >>> worst_case(lambda instance: [], progress=False)
    <WorstCase of 3 nodes and 1 candidate: the heuristic leaves a cut open>
    """
    if not callable(heuristic):
        need = "a function from an instance to pairs of nodes"
        raise InputError(f"The heuristic must be {need}, not {quoted(heuristic)}.")
    one_of(structure, tuple(TARGETS), "structure")
    nodes = read_count(nodes, "number of nodes", LEAST_NODES[structure], MOST_NODES)
    rng = Random(read_count(seed, "seed", 0))
    tries = read_count(tries, "number of tries", 1)
    clock = clock_of(time_limit)
    examiner = Examiner(heuristic, Instance)
    start = partial(random_case, structure, bool(allow_doubling), nodes)
    with closing(ProgressLine(progress)) as line:
        adversary = Adversary(examiner, line.show)
        adversary.search(annealed(examiner, start, tries, rng), tries, clock)
        adversary.simplify(clock)
    return _checked(adversary.best, adversary.notes)


def _checked(trial: Trial, notes: list[str]) -> WorstCase:
    """Return the find, with the ratio from the solver and not from the search."""
    instance = trial.case.as_instance(Instance)
    optimum, fault = solve(instance), trial.fault
    assert optimum.cost is not None
    ratio = trial.ratio
    if not fault:
        ratio = Fraction(instance.links.total(trial.picks), optimum.cost)
    return WorstCase(
        instance=instance,
        links=tuple(trial.case.links[row][:2] for row in trial.picks),
        optimum=optimum,
        ratio=ratio,
        fault=f"the heuristic {fault.text}" if fault else None,
        error=fault.error if fault else None,
        notes=tuple(notes),
    )
