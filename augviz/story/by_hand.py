"""What the player needs to let a student run Figure 1: web/player/byhand.js."""

from augviz.model import cost_text
from augviz.pipeline.identity import placed_links
from augviz.solvers import undominated
from augviz.story.builder import StoryBuilder
from augviz.story.cut_picture import CutPicture
from augviz.story.game import cost_style
from augviz.story.heat import distinct_names
from augviz.story.wave import Wave

BY_HAND_NODES = 12


def add_by_hand(builder: StoryBuilder, picture: CutPicture) -> None:
    structure, budget = picture.structure, builder.instance.p
    if structure.node_count > BY_HAND_NODES:
        return
    links = placed_links(builder.instance, structure)
    links = links.take(undominated(links, budget))
    if budget is not None:
        links = links.take(links.weights <= budget)
    if not len(links):
        return
    wave = Wave.of(structure, links, budget, source=0)
    labels = list(map(picture.label, range(structure.node_count)))
    names = distinct_names(labels)
    if len(set(labels)) < len(labels):  # as with two empty nodes
        labels = names
    builder.story["byHand"] = {
        "circuits": structure.circuits,
        "ends": links.ends.ravel().tolist(),
        "costs": " ".join(map(cost_text, links.costs.tolist())),
        "weights": " ".join(map(str, wave.relaxation.links.weights.tolist())),
        "lastRound": str(wave.last_round),
        "budget": None if budget is None else cost_text(budget),
        "scale": cost_text(links.scale),
        "costStyle": cost_style(builder.given.cost_format),
        "labels": labels,
        "names": names,
    }
