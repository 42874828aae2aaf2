"""A different exercise for each student."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from augviz.api.instance import Instance, public
from augviz.export.exercises import app_address, homework_link, save_exercises
from augviz.lessons.exercises.difficulty import Difficulty
from augviz.lessons.exercises.search import Task, find_tasks
from augviz.model import Result


@dataclass(frozen=True)
class Exercise:
    name: str  # "01", as its files are called
    instance: Instance
    result: Result  # its only optimum
    link: str  # opens it in the app, with the answer hidden


class ExerciseSet:
    """A sequence of `Exercise`s."""

    def __init__(self, tasks: list[Task], address: str) -> None:
        self._tasks, self._address = tasks, address
        self._exercises = [
            Exercise(
                task.name,
                public(task.instance),
                task.run.result,
                homework_link(task, address),
            )
            for task in tasks
        ]

    def __repr__(self) -> str:
        return f"<ExerciseSet of {len(self)}: {self._tasks[0].difficulty}>"

    def __len__(self) -> int:
        return len(self._exercises)

    def __iter__(self) -> Iterator[Exercise]:
        return iter(self._exercises)

    def __getitem__(self, index: int) -> Exercise:
        return self._exercises[index]

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write what `augviz exercises` writes. Hand out only its `students` folder."""
        save_exercises(self._tasks, self._address, Path(folder))


def exercises(
    n: int = 30,
    seed: int = 1,
    *,
    nodes: int = Difficulty.nodes,
    structure: str = Difficulty.structure,
    links: int = Difficulty.links,
    app: str = "http://127.0.0.1:8501/",
) -> ExerciseSet:
    """Return `n` tasks on different graphs, whose `structure` is "tree" or "cactus".

    Each has one optimum, of so many `links`, which needs both the triangle rule and the
    shadow rule, and which greedy misses. A seed always gives the same tasks, and a
    larger `n` keeps the first. The homework links open the app at the address `app`.

    >>> [len(task.result.links) for task in exercises(2, seed=1)]
    [3, 3]
    """
    difficulty, address = Difficulty.checked(nodes, structure, links), app_address(app)
    return ExerciseSet(find_tasks(n, seed, difficulty), address)
