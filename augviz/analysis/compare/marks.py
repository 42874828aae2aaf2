"""What a comparison draws on the network.

The network has no pinned links as edges: they are drawn as links.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from augviz.analysis import OpenCut, node_numbers
from augviz.analysis.compare.answers import Answer
from augviz.analysis.compare.comparison import Comparison
from augviz.candidates import about
from augviz.graph import DeficientCut
from augviz.model import Instance
from augviz.story.builder import DRAWN_LINKS, NAMED_COSTS, arc, link_arc
from augviz.story.format import Arc
from augviz.story.proof.pictures import CROWDED_EDGES
from augviz.story.steps.cover import DRAWN_AT_ONCE
from augviz.story.steps.result import CROWDED_NODES

Styled = list[tuple[int, str]]  # links, each with its look; later ones lie on top
Marks = dict[str, Any]  # parts of a view

# These get no label.
QUIET_LOOKS = ("shared", "needed", "kept", "pinned", "built", "taken")


def is_crowded(instance: Instance) -> bool:
    """Return whether the nodes' names need all the room. The table has the costs."""
    return len(instance.edges) > CROWDED_EDGES


def styled(links: Iterable[int], look: str) -> Styled:
    return [(link, look) for link in links]


def side_links(answer: Answer, links: Iterable[int], look: str) -> Styled:
    """Return some links of a side, with its spare ones marked as such."""
    spare = set(answer.spare)
    return [(link, f"spare {answer.name}" if link in spare else look) for link in links]


def both_sides(comparison: Comparison) -> Styled:
    found = comparison
    spare: dict[int, str] = {}
    for answer in comparison.answers:
        spare |= dict.fromkeys(answer.spare, f"spare {answer.name}")
    links = [(link, spare.get(link, "shared")) for link in found.shared]
    for answer, own in ((found.other, found.only_other), (found.one, found.only_one)):
        word = "only" if len(comparison.answers) > 1 else "in"
        links += side_links(answer, own, f"{word} {answer.name}")
    return links


def thinned(instance: Instance, links: Styled) -> Styled:
    """Return the links to draw.

    Of a look with too many, these are the dearest few; of a quiet one, none.
    """
    counts, drawn = Counter(look for _, look in links), []
    for look, count in counts.items():
        own = [link for link, its_look in links if its_look == look]
        if count > DRAWN_AT_ONCE:
            own.sort(key=lambda link: -instance.links.costs[link])
            own = [] if look in QUIET_LOOKS else own[:DRAWN_LINKS]
        drawn += styled(own, look)
    return drawn


def arcs_of(instance: Instance, links: Styled, with_costs: bool = True) -> list[Arc]:
    """Return links as arcs.

    Where there is room, those that matter show their costs, or say that they are spare.
    """
    are_few = sum(look not in QUIET_LOOKS for _, look in links) <= NAMED_COSTS
    is_labelled = with_costs and are_few and not is_crowded(instance)
    arcs, copies = [], Counter[int]()
    for link, look in links:
        label = ""
        if is_labelled and look not in QUIET_LOOKS:
            cost = instance.cost_format(instance.links.cost(link))
            label = "spare" if "spare" in look else about(instance, [link]) + cost
        if copies[link] < DRAWN_LINKS:
            ends = instance.links.ends[link]
            arcs.append(link_arc(link, ends, look, label, copy=copies[link]))
        copies[link] += 1
    return arcs


def lost_arcs(comparison: Comparison) -> list[Arc]:
    drawable = [link for link in comparison.lost if len(link.ends) == 2]
    return [arc(f"lost {at}", link.ends, "lost") for at, link in enumerate(drawable)]


def end_marks(instance: Instance, links: Sequence[int]) -> Marks:
    """Return rings round the ends of a few links, to find them in a large network."""
    if len(instance.nodes) <= CROWDED_NODES or len(links) > DRAWN_AT_ONCE:
        return {}
    return {"nodes": {"focus": np.unique(instance.links.ends[list(links)])}}


def numbered_cut(instance: Instance, cut: OpenCut) -> DeficientCut:
    side = tuple(node_numbers(instance, cut.side))
    return DeficientCut(side, 0, tuple(node_numbers(instance, cut.removed)))


def cut_marks(instance: Instance, cut: OpenCut) -> Marks:
    spot = numbered_cut(instance, cut)
    crossing = np.flatnonzero(spot.crossed_by(instance.edges, len(instance.nodes)))
    return {
        "nodes": {"side": spot.side, "failed": spot.removed},
        "edges": {"cut": crossing},
    }


def standing_out(instance: Instance, comparison: Comparison) -> list[int]:
    """Return the drawn links that differ or are spare."""
    drawn = thinned(instance, both_sides(comparison))
    return [link for link, look in drawn if look not in QUIET_LOOKS]


def overview_marks(instance: Instance, comparison: Comparison) -> Marks:
    """Return the first cut that is open, or else the ends of the links that differ."""
    cuts = [cut for answer in comparison.answers for cut in answer.open_cuts]
    if cuts:
        return cut_marks(instance, cuts[0])
    return end_marks(instance, standing_out(instance, comparison))
