"""Simulated annealing of a population, whose worse half is replaced now and then."""

import math
from collections.abc import Callable, Iterator
from random import Random

from augviz.analysis.worst_case.cases import Case
from augviz.analysis.worst_case.moves import neighbour
from augviz.analysis.worst_case.trials import Examiner, Trial

POPULATION = 8
ROUNDS = 8
HOTTEST, COLDEST = 0.15, 0.005  # the share of its ratio that a step is apt to lose


def annealed(
    examiner: Examiner, start: Callable[[Random], Case], tries: int, rng: Random
) -> Iterator[Trial]:
    """Yield the trial that each try ends at. Stop asking at the first with a fault."""
    population: list[Trial] = []
    for done in range(tries):
        at = done % POPULATION
        if done < POPULATION:
            population.append(examiner.trial(start(rng)))
        else:
            heat = HOTTEST * (COLDEST / HOTTEST) ** (done / tries)
            population[at] = _stepped(examiner, population[at], heat, rng)
        yield population[at]
        if done >= POPULATION and done * ROUNDS % tries < ROUNDS:
            population.sort(key=lambda trial: -trial.ratio)
            population[POPULATION // 2 :] = population[: POPULATION // 2]


def _stepped(examiner: Examiner, trial: Trial, heat: float, rng: Random) -> Trial:
    case = neighbour(trial, rng)
    needed = trial.ratio * math.exp(-heat * rng.expovariate(1))
    # Not even a heuristic that takes every link would do badly enough.
    if sum(case.costs) < needed * case.total(case.optimum):
        return trial
    changed = examiner.trial(case)
    return changed if changed.ratio >= needed else trial
