"""What the form for exercises asks of a worker."""

from augviz.export.exercises import exercise_files, zipped
from augviz.lessons.exercises.difficulty import Difficulty
from augviz.lessons.exercises.search import find_tasks
from augviz.model import Clock, InputError, OutOfTime


def exercise_zip(
    count: int, seed: int, difficulty: Difficulty, address: str, clock: Clock
) -> bytes:
    try:
        tasks = find_tasks(count, seed, difficulty, clock)
        return zipped(exercise_files(tasks, address, clock))
    except OutOfTime:
        raise InputError(
            "Time ran out before the tasks were made. Ask for fewer, or use the command"
            " augviz exercises."
        ) from None
