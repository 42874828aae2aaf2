"""The Stretch slider: the network with ever longer chains, each beside its kernel."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from augviz import paper
from augviz.candidates import has_positions, is_shortlist
from augviz.model import Clock, InputError, Instance, OutOfTime, counted
from augviz.paper.corners import corner_nodes, fold_chains
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline import Question, Run, Verdict
from augviz.pipeline.identity import ClassNames
from augviz.pipeline.long_chains import Stretched, has_only_rings, stretched
from augviz.pipeline.plans import KERNEL_CORNERS
from augviz.pipeline.question import weakest_cuts
from augviz.story.assembly import DRAWN_EDGES, DRAWN_NODES
from augviz.story.builder import arc
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, Scene, Step, Story, StretchFrame
from augviz.story.layout import network_layout
from augviz.story.layout.meander import with_meanders
from augviz.story.layout.network import Projection
from augviz.story.scenes import box_of, contracted_scene, fanned, places_of
from augviz.story.steps.folding import folded_picture
from augviz.story.steps.structure import corner_marks
from augviz.story.wedges import is_foldable, wedges_of

FACTORS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
SAVED_PARTS = 3_000  # nodes and edges, in all pictures of a saved page together
DRAWN_SHORTCUTS = 3


def with_stretch(story: Story, run: Verdict) -> Story:
    """Return the story with the slider's stops. A worker makes their pictures."""
    if "Kernel" not in story["stages"]:
        return story
    question = run.question
    count, paths = len(run.given.nodes), question.structure.connectivity
    room = (DRAWN_EDGES - len(question.residual.edges)) // paths
    most = min(DRAWN_NODES, count + room)
    limit = ""
    if count * FACTORS[-1] > most:
        limit = (
            f"The slider ends at {most:,} nodes, as a picture takes up to"
            f" {DRAWN_NODES:,} nodes and {DRAWN_EDGES:,} edges."
        )
    sizes = (min(most, count * factor) for factor in FACTORS)
    return _with_stops(story, question, sizes, limit)


def with_saved_stretch(story: Story, run: Verdict) -> Story:
    """Return the story with the first few stops and their pictures."""
    if "Kernel" not in story["stages"]:
        return story
    question, sizes, parts = run.question, [], 0
    count, paths = len(run.given.nodes), question.structure.connectivity
    for size in (count * factor for factor in FACTORS):
        parts += size + len(run.given.edges) + paths * (size - count)
        if parts <= SAVED_PARTS:
            sizes.append(size)
    limit = "A saved page ends here. The app goes on, to a thousand times the nodes."
    if not sizes:
        limit = "A network of this size is stretched only in the app."
    story = _with_stops(story, question, sizes, limit)
    _add_frames(story, run, Clock())
    return story


def stretch_step(run: Run, story: Story, sizes: list[int], seconds: float) -> Step:
    """Give a lesson the slider with these stops, and return the step that offers it."""
    bounds = [step for step in story["steps"] if step["line"] == "size"]
    if not bounds:
        raise InputError(
            '"stretch" needs a connected network whose connectivity is to go up by one,'
            " without terminals."
        )
    story |= _with_stops(story, run.question, sizes, "")
    _add_frames(story, run, Clock(seconds))
    corners = counted(story["stretch"]["corners"], "node")
    text = (
        f"The network has {len(run.given.nodes):,} nodes, and its kernel has {corners}."
        " Drag the slider to make every chain longer. Will the kernel grow?"
    )
    return bounds[0] | {"text": text}


def stretch_frame(
    run: Verdict, network: Scene, size: int, clock: Clock
) -> StretchFrame:
    """Stretch the run's network, and find its kernel afresh. Raises `InputError`."""
    # The story's kernel is that of the lengths, where all costs tie.
    question = (getattr(run, "by_length", None) or run).question
    longer, left = stretched(question, size), question.residual
    try:
        afresh = Question(longer.instance, weakest_cuts(longer.instance, clock))
        links = _kernel_links(afresh, left.links.binding(left.p), clock)
    except OutOfTime:
        raise InputError(
            f"Time ran out before the kernel of {size:,} nodes was found. Stretch less,"
            " or raise the time limit."
        ) from None
    scene = _network_scene(network, longer)
    kernel = _kernel_picture(scene, afresh.structure, longer.instance)
    added = places_of(scene)[len(network["nodes"]) :]
    return {
        "size": size,
        "corners": kernel.structure.node_count,
        "text": _text(question, longer, kernel.structure.node_count, links),
        "places": np.column_stack([added.real, added.imag]).ravel().tolist(),
        "edges": scene["edges"],
        "box": scene["box"],
        "links": _some_shortcuts(longer, question.instance),
        "kernel": kernel.scene,
        "marks": corner_marks(kernel),
    }


def kept_instance(run: Verdict, size: int) -> Instance:
    """Return the stretched instance, laid out as the slider shows it."""
    old, longer = run.question.residual, stretched(run.question, size)
    places = with_meanders(network_layout(old), longer.chains)
    is_placed = has_positions(old)
    projection = Projection.of(old) if is_placed else Projection()
    positions = np.array(list(map(projection.position, places.tolist()))).round(6)
    if is_placed:
        positions[: len(old.nodes)] = old.positions
    name = old.name.partition(", stretched to")[0] or "A network"
    return replace(
        longer.instance,
        name=f"{name}, stretched to {size:,} nodes",
        description="",
        positions=positions,
        geographic=old.geographic and is_placed,
    )


def _with_stops(
    story: Story, question: Question, sizes: Iterable[int], limit: str
) -> Story:
    count = len(question.instance.nodes)
    return story | {
        "stretch": {
            "sizes": sorted({count, *(size for size in sizes if size > count)}),
            "corners": len(corner_nodes(question.structure)),
            "limit": limit,
            "frames": [],
        }
    }


def _add_frames(story: Story, run: Verdict, clock: Clock) -> None:
    stretch, network = story["stretch"], story["scenes"]["network"]
    for size in stretch["sizes"][1:]:
        stretch["frames"].append(stretch_frame(run, network, size, clock))


def _kernel_links(question: Question, budget: int | None, clock: Clock) -> int | None:
    """Return their number, unless the solver itself would build no such kernel."""
    structure, left = question.structure, question.residual
    if len(corner_nodes(structure)) > KERNEL_CORNERS:
        return None
    return len(paper.kernelize(structure, left.links, budget, clock).links)


def _network_scene(network: Scene, longer: Stretched) -> Scene:
    instance, count = longer.instance, len(network["nodes"])
    places = with_meanders(places_of(network), longer.chains)
    nodes = list(network["nodes"])
    for key, place in enumerate(places[count:].round(1).tolist(), start=count):
        label = instance.labels[key]
        nodes.append({"key": key, "x": place.real, "y": place.imag, "label": label})
    kept = [network["edges"][row] for row in longer.kept_edges.tolist()]
    left, top, right, bottom = network["box"]
    return {
        "title": "",
        "nodes": nodes,
        "edges": kept + fanned(instance.edges[len(kept) :]),
        "box": box_of(np.append(places, [complex(left, top), complex(right, bottom)])),
    }


def _some_shortcuts(longer: Stretched, given: Instance) -> list[Arc]:
    links, arcs = longer.shortcuts, []
    count = min(DRAWN_SHORTCUTS, len(links))
    for row in ((3 * at + 1) * len(links) // (3 * count) for at in range(count)):
        cost = given.cost_format.number(links.cost(row))
        arcs.append(arc(f"shortcut {row}", links.ends[row], "candidate", cost))
    return arcs


def _kernel_picture(
    network: Scene, structure: CutStructure, instance: Instance
) -> CutPicture:
    merged = contracted_scene(network, structure, ClassNames(instance))
    small, corners = fold_chains(structure, corner_nodes(structure))
    title = f"Its kernel: {counted(small.node_count, 'node')}"
    picture = folded_picture(structure, merged, small, corners, title)
    scene = picture.scene
    if is_foldable(scene):
        scene["wedges"] = wedges_of(scene)
    # These would be looked up in the story's own network.
    del scene["cuts"], scene["home"], scene["absorbs"]
    return picture


def _text(
    question: Question, longer: Stretched, corners: int, links: int | None
) -> str:
    structure, instance = question.structure, longer.instance
    candidates = counted(len(instance.links) - len(instance.banned), "candidate")
    if is_shortlist(question.instance):
        candidates += " that are listed"
    kernel = counted(corners, "node")
    if links is not None:
        kernel += f" and {counted(links, 'link')}"
    is_same = corners == len(corner_nodes(structure))
    has = "still has" if is_same else "has"
    text = (
        f"The network has {len(instance.nodes):,} nodes and {candidates}; its kernel"
        f" {has} {kernel}. {_reason(structure)}"
    )
    if links is None:
        text += f" With over {KERNEL_CORNERS} corners, its links are not counted."
    if question.instance.pinned:
        text += " Pinned links count as edges."
    return text


def _reason(structure: CutStructure) -> str:
    if not has_only_rings(structure):
        return (
            "Each new node lies inside a chain, and a chain of any length folds into"
            " one edge. Only more leaves could make more corners, and p links serve"
            " at most 2p leaves."
        )
    lack = "The cactus had only rings"
    if isinstance(structure, BlockTree):
        lack = "Every cut node had three or more sides"
    return (
        f"{lack}, so one leaf is drawn out on a chain. That adds one corner, but its"
        " length adds none: a chain folds into one edge."
    )
