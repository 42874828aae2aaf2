"""What the page asks of a worker.

Each task takes a clock last, and returns something small enough to send.
"""

import json
import math
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from augviz.analysis.follow.earnings import earnings
from augviz.analysis.follow.outline import Earnings, outlined
from augviz.app.editor.sheet import row_count
from augviz.app.workers.stored_stories import store_stories, stored_stories, story_key
from augviz.candidates.generation import generated_among
from augviz.formats import to_fragment
from augviz.formats.share import SHARED_CHARACTERS
from augviz.lessons.course import course
from augviz.model import Clock, Instance
from augviz.pipeline import Run, Verdict, run, traces
from augviz.pipeline.identity import classes_of, cut_nodes
from augviz.proofs import NoProof, checked_proof
from augviz.story import Story, build_story, can_draw
from augviz.story.proof import proof_stage
from augviz.story.stretch import with_stretch

SHARED_ROWS = 30_000  # more never fit a link


@dataclass(frozen=True)
class Proved:
    """What came of proving an answer. All is empty where there was nothing to prove."""

    file: str = ""  # of a proof that has been checked
    stage: str = ""  # what it adds to the story, as JSON
    failure: str = ""  # why there is no proof
    cancelled: bool = False
    out_of_time: bool = False
    earnings: Earnings | None = None


@dataclass(frozen=True)
class Solved:
    asked: Instance
    run: Verdict
    # After each stage: its name, and the numbers of nodes and of links.
    sizes: list[tuple[str, int, int]]
    weak_edges: list[int]  # those between two classes
    cut_nodes: list[int]
    is_untouched: bool = False  # by a cancel or the time limit
    is_whole: bool = False  # the fields below are filled in
    stories: str | None = None  # as JSON; None where the network is too large to draw
    fragment: str = ""  # of the share link; empty where that would be too long
    undrawn_proof: str = ""  # the checked file, while its stage is being drawn
    proof: Proved | None = None  # comes last; None until then
    # Two solves of one question may end differently.
    story_id: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def proof_file(self) -> str:
        """The proof that has been checked, if any."""
        return self.proof.file if self.proof else self.undrawn_proof

    def given_up(self, unproved: Proved) -> "Solved":
        """Return the answer once work on it has ended early. A checked proof stays."""
        if self.undrawn_proof:
            return replace(self, proof=Proved(self.undrawn_proof))
        return replace(self, proof=unproved)

    def __post_init__(self) -> None:
        if self.proof and self.proof.earnings:  # a history is told from the run alone
            object.__setattr__(
                self, "run", replace(outlined(self.run), earnings=self.proof.earnings)
            )


def answer_then_story(
    instance: Instance, engine: str, generated: bool, clock: Clock, source: str = ""
) -> Iterator[Solved]:
    """Yield the checked answer, then again with its steps, its proof, and that drawn.

    `generated` says that the candidates are listed only to be pinned or banned.
    `source` names the built-in network that this may be, such as "sample:tour".
    """
    asked = instance
    if generated:  # the browser keeps such candidates as a plain list
        links = replace(instance.links, among=generated_among(instance))
        asked = replace(instance, candidates=links)
    done = run(asked, engine, clock, watch=True)
    answer = Solved(instance, outlined(done), stage_sizes(done), *_weak_places(done))
    answer = replace(answer, is_untouched=not clock.expired())
    yield answer
    clock.begin("Drawing the steps")
    key = story_key(done, instance, engine, source) if answer.is_untouched else None
    stories = stored = stored_stories(key) if key else None
    story = None
    if not stored and can_draw(done):
        story = with_stretch(build_story(done), done)
        stories = _compact([story])
    may_fit = row_count(instance) + len(instance.nodes) <= SHARED_ROWS
    fragment = to_fragment(instance, engine, generated) if may_fit else ""
    if len(fragment) > SHARED_CHARACTERS:
        fragment = ""
    whole = replace(answer, is_whole=True, stories=stories, fragment=fragment)
    yield whole
    if stored:
        (story,) = json.loads(stored)
    elif key and stories:
        store_stories(key, stories)
    yield from _with_proof(whole, done, story, clock)


def solve(instance: Instance, engine: str, clock: Clock) -> Solved:
    """Return the answer with its steps, and without its proof."""
    stages = answer_then_story(instance, engine, False, clock)
    return next(solved for solved in stages if solved.is_whole)


def _with_proof(
    whole: Solved, done: Run, story: Story | None, clock: Clock
) -> Iterator[Solved]:
    if len(done.given.nodes) < 2:
        yield replace(whole, proof=Proved())
        return
    try:
        proof = checked_proof(done, clock)
    except NoProof as reason:
        failed = Proved("", "", str(reason), clock.cancelled, reason.out_of_time)
        yield replace(whole, proof=failed)
        return
    file = proof.json()
    if story is None:
        yield replace(whole, proof=Proved(file))
        return
    yield replace(whole, undrawn_proof=file)
    clock.begin("Drawing the proof")
    stage = _compact(proof_stage(done, story, proof))
    yield replace(whole, proof=Proved(file, stage, earnings=earnings(proof)))


def _compact(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))


def _weak_places(done: Run) -> tuple[list[int], list[int]]:
    if done.question.by_node:
        if isinstance(done.trace, traces.StructureTrace):
            return [], cut_nodes(done.trace.structure)
        return [], []
    if isinstance(done.trace, traces.Unstarted):
        return [], []
    ends = classes_of(done.trace, len(done.given.nodes))[done.given.edges]
    return np.flatnonzero(ends[:, 0] != ends[:, 1]).tolist(), []


def stage_sizes(done: Run) -> list[tuple[str, int, int]]:
    trace, links = done.trace, done.question.residual.links
    sizes = [("Input", len(done.given.nodes), len(links))]
    if isinstance(trace, traces.StructureTrace | traces.ContractionTrace):
        class_of = classes_of(trace, len(done.given.nodes))
        ends = class_of[links.ends]
        if isinstance(trace, traces.StructureTrace):
            ends = done.question.structure.place_ends(links.ends)
        crossing = int(np.not_equal(*ends.T).sum())
        sizes.append(("Contracted", len(np.unique(class_of)), crossing))
    # Every pair is on offer, whether or not it is listed.
    if isinstance(trace, traces.PairingTrace):
        sizes = [(stage, nodes, math.comb(nodes, 2)) for stage, nodes, _ in sizes]
    if isinstance(trace, traces.KernelTrace):
        kernel = trace.kernel
        sizes.append(("Kernel", kernel.structure.node_count, len(kernel.links)))
    if done.chosen:
        ends = done.given.links.ends[list(done.chosen)]
        sizes.append(("Answer", len(np.unique(ends)), len(done.chosen)))
    return sizes


def lessons(data: bytes, _: Clock) -> tuple[str, str]:
    """Return a lesson file's title, and its stories as JSON."""
    title, stories = course(data)
    return title, _compact(stories)


def report(
    done: Verdict, proof_failure: str | None, generated: bool, clock: Clock
) -> str:
    from augviz.export.report import to_report  # the first picture does without it

    return to_report(done, clock, proof_failure, generated)


def unclocked(
    function: Callable[..., Any], arguments: tuple[Any, ...], _: Clock
) -> Any:
    """Run something that cannot stop half way, under a worker's limits."""
    return function(*arguments)
