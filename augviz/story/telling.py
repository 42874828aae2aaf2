"""From a run to its story: which stages are told, in which order."""

from augviz.model import InputError
from augviz.pipeline import Run
from augviz.pipeline.by_one import WATCHED_NODES, placed_links
from augviz.story.format import Story
from augviz.story.game import game
from augviz.story.steps.branching import tell_forest
from augviz.story.steps.covering import tell_cover
from augviz.story.steps.ending import tell_ending
from augviz.story.steps.kernel import tell_kernel
from augviz.story.steps.lifting import tell_lifting
from augviz.story.steps.metric import tell_metric
from augviz.story.steps.opening import tell_contraction, tell_input, tell_splitting
from augviz.story.steps.rounds import tell_joining, tell_rounds
from augviz.story.steps.structure import tell_corners, tell_structure
from augviz.story.teller import Teller, view

DRAWN_NODES = 100_000
DRAWN_EDGES = 300_000


def can_draw(run: Run) -> bool:
    return len(run.instance.nodes) <= DRAWN_NODES and len(run.instance.edges) <= DRAWN_EDGES


def tell(run: Run) -> Story:
    """Return the steps that show a run, read from its records."""
    if not can_draw(run):
        raise InputError(f"A picture takes up to {DRAWN_NODES:,} nodes and {DRAWN_EDGES:,} edges.")
    teller, found = Teller(run), run.found
    tell_input(teller)
    if found.structure is not None:
        _tell_by_one(teller)
    elif found.class_of is not None:
        tell_contraction(teller, found.class_of)
        {"forest": tell_forest, "join": tell_joining, "cuts": tell_rounds}[found.route](teller)
    tell_ending(teller)
    if playable := game(teller):
        teller.story["game"] = playable
    return teller.finished()


def _tell_by_one(teller: Teller) -> None:
    found = teller.run.found
    structure, kernel = found.structure, found.kernel
    assert structure is not None
    split = structure.hubs is not None
    merged = tell_splitting(teller) if split else tell_contraction(teller, structure.node_of, structure.node_count)
    picture = tell_structure(teller, merged)
    tell_corners(teller, picture)
    if kernel is not None:
        tell_metric(teller, picture, kernel)
        small = tell_kernel(teller, picture, kernel)
        tell_cover(teller, small, "kernel", kernel.links, found.cover.chosen)
        if teller.run.result.cost is not None:
            tell_lifting(teller, picture, kernel)
    elif found.cover.status != "infeasible" or found.cover.method == "milp":
        if found.route != "pairing":
            teller.stage = "Kernel"
            large = structure.node_count > WATCHED_NODES
            why = "With so many corners a kernel would be no smaller" if large else "This run does without the kernel"
            teller.step(
                "keep", f"{why}, so the cuts are covered directly.", teller.today(hulls=True), view("structure")
            )
        tell_cover(teller, picture, "structure", placed_links(teller.instance, structure), found.chosen)
