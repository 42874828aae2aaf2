"""Why corners suffice: the exchange of Theorems 3.6 and 3.10, on two real links.

Where a link ends inside a chain, some partner covers the chain's next cut. The end
retreats for as long as the partner covers the same cuts. Either it reaches a corner, or
it meets the partner's own end, and the two become one link.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from augviz.paper.corners import corner_nodes
from augviz.paper.structure import CutStructure
from augviz.pipeline.plans import SMALL_STRUCTURE
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, arc, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc


class Slide(NamedTuple):
    link: int
    partner: int
    fixed: int  # the link's end that stays
    start: int  # its end in a chain
    stop: int  # where that end goes
    joins: bool  # the link takes the partner's place too


def find_slide(builder: StoryBuilder, structure: CutStructure) -> Slide | None:
    """Return an exchange, at best one that ends at a corner and uses chosen links."""
    if structure.node_count > SMALL_STRUCTURE:
        return None
    added = [row for row in builder.run.chosen if row not in builder.given.pinned]
    chosen = added[:DRAWN_LINKS]
    rows = list(dict.fromkeys(chosen + builder.cheapest(structure.node_of)))
    pairs = structure.place_ends(builder.links.ends[rows]).tolist()
    ends = dict(zip(rows, pairs, strict=True))
    corners = set(corner_nodes(structure).tolist())

    def merit(slide: Slide) -> tuple[bool, int]:
        return slide.stop in corners, (slide.link in chosen) + (slide.partner in chosen)

    return max(_slides(structure, corners, ends), key=merit, default=None)


def _slides(
    structure: CutStructure, corners: set[int], ends: dict[int, list[int]]
) -> Iterator[Slide]:
    passed = {
        row: {circuit for circuit, _, _ in structure.passages(*pair)}
        for row, pair in ends.items()
    }
    for link, pair in ends.items():
        for start, fixed in permutations(pair):
            if start in corners or start == fixed:
                continue
            way = structure.passages(start, fixed)
            around = {at for at, ring in enumerate(structure.circuits) if start in ring}
            (ahead,) = around - passed[link]
            for partner in (row for row in ends if ahead in passed[row]):
                for circuit, node, _ in way:
                    if node in corners:
                        yield Slide(link, partner, fixed, start, node, joins=False)
                        break
                    if circuit not in passed[partner]:
                        (far_end,) = set(ends[partner]) - {node}
                        yield Slide(link, partner, fixed, start, far_end, joins=True)
                        break


def arcs_before(builder: StoryBuilder, picture: CutPicture, slide: Slide) -> list[Arc]:
    rows = [slide.link, slide.partner]
    ends = picture.structure.place_ends(builder.links.ends[rows])
    return list(map(builder.priced_arc, rows, ends, ("sliding", "partner")))


def build_slide(
    builder: StoryBuilder,
    picture: CutPicture,
    slide: Slide,
    marks: dict[str, list[int]],
) -> None:
    link, partner = before = arcs_before(builder, picture, slide)
    costs = builder.links.costs[[slide.link, slide.partner]].tolist()
    name, partner_name = (
        f"{picture.pair_name(some['u'], some['v'])} ({some['label']})"
        for some in before
    )
    start, stop = picture.name(slide.start), picture.name(slide.stop)
    is_corner = slide.stop not in marks["chain"]
    if slide.joins:
        cost = builder.cost(sum(costs))
        goal = f"the corner {stop}" if is_corner else stop
        text = (
            f"On the left, {name} ends at {start}, inside a chain, and {partner_name}"
            f" covers the cuts beyond. On the right, one link runs on to {goal}. It"
            " covers the cuts of both, so it can stand for the two at their sum,"
            f" {builder.total(costs)}."
        )
        if not is_corner:
            text += " That repeats until it reaches a corner."
    else:
        cost = link["label"]
        text = (
            f"On the left, {name} ends at {start}, inside a chain that {partner_name}"
            f" covers anyway. On the right it stops at the corner {stop}, and still"
            f" counts as {cost}. The same cuts stay covered, so we lose nothing if"
            " links end only at corners."
        )
    slid = arc(link["key"], (slide.fixed, slide.stop), "sliding", cost)
    nodes = marks | {"focus": [slide.start]}
    left = view(
        "structure", nodes=nodes, links=before, title="A link ends inside a chain"
    )
    after = [slid] if slide.joins else [slid, partner]
    nodes = marks | {"focus": [slide.stop]}
    title = "The same cuts, at the same cost"
    right = view("structure", nodes=nodes, links=after, title=title)
    builder.step("slide", text, left, right)
