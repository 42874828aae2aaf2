"""What the page asks of a worker. Each task takes a clock last, and returns something small enough to send."""

import json
import math
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from augviz import analysis
from augviz.editing.sheet import row_count
from augviz.formats import to_fragment
from augviz.formats.share import SHARED_CHARACTERS
from augviz.model import Clock, Instance, NodeId
from augviz.pipeline import Run, run
from augviz.story import can_draw, tell
from augviz.story.lessons import course

SHARED_ROWS = 30_000  # more never fit a link


@dataclass(frozen=True)
class Solved:
    asked: Instance
    run: Run  # without the kernel and the search, which the story has been read from
    sizes: list[tuple[str, int, int]]  # after each stage: its name, and the numbers of nodes and of links
    is_whole: bool = False  # the fields below are filled in
    stories: str | None = None  # as JSON; None where the network is too large to draw
    fragment: str = ""  # of the share link; empty where that would be too long
    story_id: str = field(default_factory=lambda: uuid.uuid4().hex)  # two solves of one question may end differently


def answer_then_story(instance: Instance, engine: str, generated: bool, clock: Clock) -> Iterator[Solved]:
    """Yield the answer as soon as it is checked, and again with its steps. `generated` is for the share link."""
    done = run(instance, engine, clock, watch=True)
    light = replace(done, found=replace(done.found, kernel=None, attempts=()))
    answer = Solved(instance, light, stage_sizes(done))
    yield answer
    clock.begin("Drawing the steps")
    stories = json.dumps([tell(done)], separators=(",", ":")) if can_draw(done) else None
    may_fit = row_count(instance) + len(instance.nodes) <= SHARED_ROWS
    fragment = to_fragment(instance, engine, generated) if may_fit else ""
    yield replace(
        answer, is_whole=True, stories=stories, fragment=fragment if len(fragment) <= SHARED_CHARACTERS else ""
    )


def solve(instance: Instance, engine: str, clock: Clock) -> Solved:
    *_, whole = answer_then_story(instance, engine, False, clock)
    return whole


def stage_sizes(done: Run) -> list[tuple[str, int, int]]:
    found, links = done.found, done.instance.links
    sizes = [("Input", len(done.given.nodes), len(done.given.links))]
    if (class_of := found.structure.node_of if found.structure else found.class_of) is not None:
        ends = found.structure.place_ends(links.ends) if found.structure else class_of[links.ends]
        sizes.append(("Contracted", len(np.unique(class_of)), int(np.not_equal(*ends.T).sum())))
    if found.route == "pairing":  # every pair was on offer, though only the answer is listed
        sizes = [(stage, nodes, math.comb(nodes, 2)) for stage, nodes, _ in sizes]
    if found.kernel:
        sizes.append(("Kernel", found.kernel.structure.node_count, len(found.kernel.links)))
    if done.chosen:
        sizes.append(("Answer", len(np.unique(done.given.links.ends[list(done.chosen)])), len(done.chosen)))
    return sizes


def lessons(data: bytes, _: Clock) -> tuple[str, str]:
    """Return a lesson file's title, and its stories as JSON."""
    title, stories = course(data)
    return title, json.dumps(stories, separators=(",", ":"))


def derive_cost(instance: Instance, source: NodeId, target: NodeId, weight: int | None, _: Clock) -> Any:
    return analysis.derive_cost(instance, source, target, weight)


def unclocked(function: Callable[..., Any], arguments: tuple[Any, ...], _: Clock) -> Any:
    """Run something that cannot stop half way, under the worker's limits all the same."""
    return function(*arguments)
