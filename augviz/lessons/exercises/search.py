"""The tasks of a seed, one after another."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from augviz.lessons.exercises.dice import Dice
from augviz.lessons.exercises.difficulty import MERGED_NODES, Difficulty
from augviz.lessons.exercises.drawing import Drawing, clean_drawing
from augviz.lessons.exercises.networks import Network, random_network
from augviz.lessons.exercises.offers import Offers
from augviz.model import NO_LIMIT, Clock, InputError, Instance, counted
from augviz.model.numbers import read_count
from augviz.paper import structure_of
from augviz.paper.lifting import Update
from augviz.pipeline import Run, run
from augviz.pipeline.traces import KernelTrace
from augviz.solvers.heuristics.cost_per_cut import cost_per_cut

MOST_TASKS = 300
LARGEST_SEED = 10**15
# The search ends after so many networks in a row without a task. It is no time limit,
# so that a wish fails or succeeds alike on every machine.
PATIENCE = 1_500
TRIED_LISTS = 12  # of candidates, on one network


@dataclass(frozen=True)
class Task:
    name: str  # "01"
    difficulty: Difficulty
    instance: Instance  # with its answer hidden
    drawing: Drawing
    run: Run
    trace: KernelTrace
    greedy: tuple[int, ...]  # in the order chosen


def find_tasks(
    count: int, seed: int, difficulty: Difficulty, clock: Clock = NO_LIMIT
) -> list[Task]:
    """Return tasks on different graphs. A larger count keeps the first ones.

    Raises `InputError` if there seem to be too few, and `OutOfTime`.
    """
    count = read_count(count, "number of tasks", 1, MOST_TASKS)
    dice = Dice(read_count(seed, "seed", 0, LARGEST_SEED))
    tasks: list[Task] = []
    used: set[str] = set()
    for number in range(1, count + 1):
        clock.begin(f"Finding task {number} of {count}")
        task = _new_task(f"{number:02}", difficulty, dice, used, clock)
        if task is None:
            raise InputError(_shortage(len(tasks), difficulty))
        tasks.append(task)
    return tasks


def has_shadow(update: Update, trace: KernelTrace) -> bool:
    """Return whether an update uses only a part of its link."""
    ends = trace.kernel.completion.relaxation.links.ends[update.link]
    return {*ends.tolist()} != {update.entry, update.node}


def _shortage(found: int, difficulty: Difficulty) -> str:
    if not found:
        return (
            f"No task was found with {difficulty} that uses both rules and can be drawn"
            " cleanly. Try another number of nodes or of links."
        )
    return (
        f"Only {counted(found, 'different task')} could be found with {difficulty}. Ask"
        f" for at most {found}, or for more nodes or links."
    )


def _new_task(
    name: str, difficulty: Difficulty, dice: Dice, used: set[str], clock: Clock
) -> Task | None:
    """Return a task on a graph whose invariant is not in `used`, and add that."""
    for _ in range(PATIENCE):
        clock.check()
        network = random_network(difficulty, dice)
        if network is None or (invariant := network.invariant()) in used:
            continue
        if task := _task_on(network, name, difficulty, dice):
            used.add(invariant)
            return task
    return None


def _task_on(
    network: Network, name: str, difficulty: Difficulty, dice: Dice
) -> Task | None:
    if (offers := _offers_on(network, difficulty)) is None:
        return None
    for pairs in islice(offers.candidate_lists(dice), TRIED_LISTS):
        cost_lists = list(offers.cost_lists(pairs, dice))
        if not cost_lists or (drawing := clean_drawing(network, pairs)) is None:
            continue
        for costs in cost_lists:
            candidates = [
                (network.names[u], network.names[v], cost)
                for (u, v), cost in zip(pairs, costs, strict=True)
            ]
            instance = Instance.from_networkx(
                network.graph(), candidates, k=difficulty.target, p=difficulty.links
            )
            instance = replace(instance, name=f"Task {name}", hide_answer=True)
            greedy = cost_per_cut(instance, NO_LIMIT)
            done = run(instance, "paper", watch=True)
            assert isinstance(done.trace, KernelTrace)
            if instance.links.total(greedy) > instance.links.total(done.chosen):
                return Task(
                    name, difficulty, instance, drawing, done, done.trace, greedy
                )
    return None


def _offers_on(network: Network, difficulty: Difficulty) -> Offers | None:
    """Return None unless the network's tree or cactus has the right size and shape."""
    structure = structure_of(len(network.points), np.array(network.edges))
    assert structure is not None  # ears keep it connected
    if structure.node_count != difficulty.nodes - MERGED_NODES:
        return None
    has_ring = structure.circuit_length.max() > 2
    if structure.is_empty.any() or has_ring != (difficulty.structure == "cactus"):
        return None
    offers = Offers(network, structure, difficulty)
    return offers if len(offers.corners) in difficulty.corners else None
