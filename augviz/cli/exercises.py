"""`augviz exercises`: a different task for each student."""

import os
from typing import Any

import click

from augviz.cli.streams import say
from augviz.lessons.exercises.difficulty import LINKS, NODES, STRUCTURES, Difficulty
from augviz.model import InputError, counted


@click.command("exercises", context_settings={"show_default": True})
@click.option("-n", default=30, help="How many tasks.")
@click.option("--seed", default=1, help="The same seed gives the same tasks.")
@click.option(
    "-o", "--output", required=True, metavar="FOLDER", help="A new or empty folder."
)
@click.option(
    "--size",
    "nodes",
    default=Difficulty.nodes,
    help=f"The nodes in each network, {NODES[0]} to {NODES[-1]}.",
)
@click.option(
    "--structure",
    type=click.Choice(STRUCTURES),
    default=Difficulty.structure,
    help="A tree raises connectivity from 1 to 2, and a cactus from 2 to 3.",
)
@click.option(
    "--answer-links",
    "links",
    default=Difficulty.links,
    help=f"The links in each answer, {LINKS[0]} to {LINKS[-1]}.",
)
@click.option(
    "--app",
    default="http://127.0.0.1:8501/",
    metavar="ADDRESS",
    help="Where the homework links find the app.",
)
def command(output: str, **wishes: Any) -> None:
    """Write different tasks of one difficulty, with their key and solutions.

    Each has one optimum, which needs both rules and which greedy misses. Hand out only
    FOLDER/students.
    """
    from augviz.api.exercise_set import exercises  # a solve does without it

    if output in ("", "-") or os.path.isfile(output):
        raise InputError(f"-o must name a folder, and “{output}” is none.")
    made = exercises(**wishes)
    made.save(output)
    students = os.path.join(output, "students")
    say(f"Wrote {counted(len(made), 'task')} to {output}.")
    say(f"Hand out only {students}. Beside it are the answers: key.csv and solutions.")
