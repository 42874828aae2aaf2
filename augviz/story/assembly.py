"""From a run to its story: which stages are told, in which order."""

from dataclasses import replace
from typing import assert_never

from augviz.model import InputError
from augviz.paper.cover import Cover
from augviz.paper.structure import BlockTree, Cactus, CutStructure
from augviz.pipeline import Run, Verdict, traces
from augviz.pipeline.identity import classes_of
from augviz.pipeline.tie_break import BY_TRADES
from augviz.story.arrangement import arrange
from augviz.story.builder import StoryBuilder
from augviz.story.catalogue import catalogue
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Story
from augviz.story.game import game
from augviz.story.paths import paths_data
from augviz.story.steps.cover import (
    build_direct_cover,
    build_kernel_cover,
    build_pairing,
)
from augviz.story.steps.excerpt import build_chosen_link, build_kernel_excerpt
from augviz.story.steps.forest import build_forest
from augviz.story.steps.input import build_contraction, build_input, build_splitting
from augviz.story.steps.kernel import build_kernel
from augviz.story.steps.metric import build_metric, build_tie
from augviz.story.steps.pieces import build_joining
from augviz.story.steps.real_links import build_lifting
from augviz.story.steps.result import build_ending
from augviz.story.steps.rounds import build_rounds
from augviz.story.steps.structure import build_corners, build_structure
from augviz.story.steps.wave import wave_of

DRAWN_NODES = 100_000
DRAWN_EDGES = 300_000


def can_draw(run: Verdict) -> bool:
    return (
        len(run.given.nodes) <= DRAWN_NODES
        and len(run.given.edges) + len(run.given.pinned) <= DRAWN_EDGES
    )


def check_drawable(run: Verdict) -> None:
    if not can_draw(run):
        raise InputError(
            f"A picture takes up to {DRAWN_NODES:,} nodes and {DRAWN_EDGES:,} edges."
        )


def build_story(run: Run) -> Story:
    """Return the steps that show a run, read from its trace."""
    check_drawable(run)
    builder, trace = StoryBuilder(run), run.trace
    build_input(builder, classes_of(trace, len(run.given.nodes)))
    match trace:
        case traces.Unstarted() | traces.AlreadyMet():
            pass
        case (
            traces.TooManyLeaves()
            | traces.KernelTrace()
            | traces.DirectTrace()
            | traces.PairingTrace()
        ):
            _build_by_one(builder, _build_up_to_corners(builder, trace.structure))
        case traces.ForestTrace():
            build_contraction(builder, trace.class_of)
            build_forest(builder, trace)
        case traces.JoinTrace():
            build_contraction(builder, trace.class_of)
            build_joining(builder, trace)
        case traces.CutsTrace():
            build_contraction(builder, trace.class_of)
            build_rounds(builder, trace)
        case _:
            assert_never(trace)
    build_ending(builder)
    if playable := game(builder):
        builder.story["game"] = playable
    if len(run.given.nodes) > 1:
        builder.story["paths"] = paths_data(run)
    builder.story["catalogue"] = catalogue(run.given, run.chosen)
    story = builder.finished()
    arrange(story, run.given.arrangement)
    return story


def _build_up_to_corners(builder: StoryBuilder, structure: CutStructure) -> CutPicture:
    match structure:
        case Cactus():
            merged = build_contraction(builder, structure.node_of, structure.node_count)
        case BlockTree():
            merged = build_splitting(builder, structure)
    picture = build_structure(builder, structure, merged)
    build_corners(builder, picture)
    return picture


def _traded_run(builder: StoryBuilder, structure: CutStructure) -> Run:
    """Return the run with the shorter links that took the place of its solver's."""
    run, cover = builder.run, Cover("feasible", tuple(builder.added), 0, "greedy")
    if isinstance(run.trace, traces.PairingTrace):
        return replace(run, trace=traces.PairingTrace(structure, cover))
    trace = traces.DirectTrace(structure, BY_TRADES.reason, cover)
    return replace(run, plan=BY_TRADES, trace=trace)


def _build_by_one(builder: StoryBuilder, picture: CutPicture) -> None:
    """Add the paper's stages from Metric costs on, whichever route the solver took."""
    if by_length := builder.run.by_length:
        builder = builder.telling(by_length)
        build_tie(builder, picture)
    elif builder.added and sorted(builder.added) != sorted(
        builder.run.trace.cover.chosen
    ):
        builder = builder.telling(_traded_run(builder, picture.structure))
    trace, has_answer = builder.run.trace, builder.run.result.cost is not None
    wave = wave_of(builder, picture)
    build_metric(builder, picture, wave)
    if isinstance(trace, traces.KernelTrace):
        build_kernel_cover(builder, build_kernel(builder, picture, trace), trace)
        if has_answer:
            build_lifting(builder, picture, trace)
        return
    build_kernel_excerpt(builder, picture, wave)
    if isinstance(trace, traces.DirectTrace):
        build_direct_cover(builder, picture, trace)
    elif isinstance(trace, traces.PairingTrace):
        build_pairing(builder, picture, trace)
    if has_answer:
        build_chosen_link(builder, picture, wave)
