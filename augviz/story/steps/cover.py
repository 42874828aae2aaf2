"""Solve on a tree or cactus."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from augviz.model import LinkTable, counted
from augviz.paper.cover import Cover
from augviz.pipeline.identity import kernel_edge, placed_links
from augviz.pipeline.tie_break import BY_TRADES
from augviz.pipeline.traces import DirectTrace, KernelTrace, PairingTrace
from augviz.story.builder import StoryBuilder, shows_costs, view
from augviz.story.cut_picture import BlockPicture, CutPicture
from augviz.story.format import Arc, Question, View
from augviz.story.questions import pick_links
from augviz.story.steps.kernel import kernel_arc
from augviz.story.steps.search import SearchSteps
from augviz.story.steps.steiner import build_steiner
from augviz.story.steps.structure import corner_marks

SOLVE_STEPS = 10  # more links than this come in batches,
SINGLE_LINKS, BATCHES = 4, 4  # after the first few
DRAWN_AT_ONCE = 100  # of more links, each step draws only its own batch
MARKED_NODES = 300
SEARCHED_NODES = 40  # the search is shown on a kernel up to this size
MARKED_EDGES = 3_000
ASKED_NODES, ASKED_LINKS = 20, 4
SOLVER_NAMES = {"milp": "An integer program", "steiner": "The Steiner method"}


def batches(count: int) -> list[int]:
    """Return how many links are in the picture after each step."""
    if count <= SOLVE_STEPS:
        return list(range(1, count + 1))
    rest, steps = count - SINGLE_LINKS, range(1, BATCHES + 1)
    batched = (SINGLE_LINKS + rest * step // BATCHES for step in steps)
    return [*range(1, SINGLE_LINKS + 1), *batched]


def build_kernel_cover(
    builder: StoryBuilder, picture: CutPicture, trace: KernelTrace
) -> None:
    kernel = trace.kernel
    updates = dict(zip(trace.kernel_cover.chosen, trace.derivations, strict=False))

    def real_links(link: int) -> list[int]:
        rows = [update.link for update in updates.get(link, [])]
        return [row for row in rows if row in trace.cover.chosen]  # some are spare

    covering = _Covering(
        builder,
        picture,
        "kernel",
        kernel.links,
        trace.kernel_cover,
        arc=lambda link: kernel_arc(builder, kernel, link, "chosen"),
        place_edge=partial(kernel_edge, kernel),
        real_links=real_links,
    )
    covering.build_story("cover", covering.task(" of the kernel"))


def build_direct_cover(
    builder: StoryBuilder, picture: CutPicture, trace: DirectTrace
) -> None:
    covering = _on_structure(builder, picture, trace.cover)
    opening = "Now we return to the solver's own route, which needs no kernel."
    covering.build_story("cover", f"{opening} {covering.task()}")


def build_pairing(
    builder: StoryBuilder, picture: CutPicture, trace: PairingTrace
) -> None:
    text = (
        "It links the leaves in pairs, and mixes the pairs so that no cut is left open."
        " That takes as few links as the leaves allow."
    )
    if isinstance(picture, BlockPicture):
        text = _fewest_for_blocks(picture, trace.cover)
    covering = _on_structure(builder, picture, trace.cover)
    covering.build_story("pair", f"Now we return to the solver's own route. {text}")


def _fewest_for_blocks(picture: BlockPicture, cover: Cover) -> str:
    tree = picture.structure
    leaves, widest = len(tree.leaves), int(tree.circuit_length.argmax())
    sides, for_leaves = int(tree.circuit_length[widest]), -(-leaves // 2)
    needed = f"The {leaves:,} leaves need {counted(for_leaves, 'link')}."
    if sides - 1 > for_leaves:
        hub = picture.name(tree.node_count + widest)
        needed = f"It takes {sides - 1:,} links to join the {sides:,} sides of {hub}."
    if cover.status == "infeasible":
        return f"{needed} That is more than the budget."
    return (
        f"{needed} That many are enough, if each runs through the middle of the tree."
    )


@dataclass
class _Covering:
    """Adds the chosen links one by one."""

    builder: StoryBuilder
    picture: CutPicture
    scene: str
    links: LinkTable  # with their ends in the picture
    cover: Cover
    arc: Callable[[int], Arc]
    # From neighbours in the structure to nodes of the picture.
    place_edge: Callable[[int, int], tuple[int, int]] = lambda u, v: (u, v)
    real_links: Callable[[int], list[int]] = lambda link: [link]

    @property
    def words(self) -> tuple[str, str]:
        if isinstance(self.picture, BlockPicture):
            return "mend", "cut node"
        return "cover", "cut"

    def task(self, where: str = "") -> str:
        verb, noun = self.words
        if self.cover.status == "infeasible":
            obstacle = self.builder.run.obstacle
            is_tight = obstacle and obstacle.kind in ("leaves", "budget")
            within = " within the budget" if is_tight else ""
            return f"No set of links{within} {verb}s every {noun}."
        count = self.picture.still_open([])[1]
        cuts = f"the one {noun}" if count == 1 else f"all {count:,} {noun}s"
        links = f"links that {verb} {cuts}{where}."
        if self.cover.method == "greedy":
            best = "shortest" if self.builder.run.plan == BY_TRADES else "cheapest"
            return f"A quick method, which may miss the {best}, looks for {links}"
        if self.cover.method == "milp" and self.cover.status == "optimal":
            solver = "An integer program, with a yes-or-no choice for each link,"
            return f"{solver} finds the cheapest {links}"
        solver = SOLVER_NAMES.get(self.cover.method, "An exact search")
        return f"{solver} looks for the cheapest {links}"

    def build_story(self, line: str, opening: str) -> None:
        builder, picture, cover = self.builder, self.picture, self.cover
        builder.stage = "Solve"
        marks = {}
        if picture.structure.node_count <= MARKED_NODES:
            marks = corner_marks(picture, chains=False)
        every = range(len(picture.scene["edges"]))
        network = builder.today(hulls=True)
        all_open = view(self.scene, nodes=marks, edges={"open": every})
        chosen = sorted(cover.chosen, key=lambda link: self.links.costs[link])
        question = self._question([network, all_open], chosen)
        first = builder.step(line, opening, network, all_open, question=question)
        parts = builder, picture, self.scene, self.links
        if cover.method == "search" and picture.structure.node_count <= SEARCHED_NODES:
            search = SearchSteps(*parts, cover, self.arc, marks)
            if cover.status != "infeasible":
                words, arcs = search.first_answer()
                first["text"] += f" {words}"
                first["panes"][1] = all_open | view(self.scene, links=arcs)
            search.build()
        elif cover.method == "steiner":
            build_steiner(*parts, cover.chosen, self.arc)
        self._add_links(line, chosen, marks)

    def _add_links(
        self, line: str, chosen: list[int], marks: dict[str, list[int]]
    ) -> None:
        builder, picture, links = self.builder, self.picture, self.links
        every = range(len(picture.scene["edges"]))
        done, open_before = 0, picture.still_open([])[1]
        for count in batches(len(chosen)):
            taken = links.ends[chosen[:count]].tolist()
            edges, still = picture.still_open(taken)
            text = self._progress(chosen[:count], done, open_before, still)
            split, side = None, list[int]()
            if isinstance(picture, BlockPicture) and count <= DRAWN_AT_ONCE:
                split = picture.split_hub(taken)
            if split:
                hub, side = split
                text += (
                    f" Each side of {picture.name(hub)} has a link now, but its loss"
                    " would still cut off the shaded ones."
                )
            first_drawn = done if len(chosen) > DRAWN_AT_ONCE else 0
            right = view(
                self.scene,
                nodes=marks | {"side": side},
                edges={"open": edges, "covered": np.setdiff1d(every, edges)},
                links=self._arcs(chosen[first_drawn:count]),
                about=taken[-1] if count - done == 1 else [],
            )
            left = self._network(edges)
            if count - done == 1:
                right["links"][-1] = self.arc(chosen[done])  # with its cost
                left["links"] = builder.real_arcs(
                    self.real_links(chosen[done]), "chosen"
                )
            builder.step(line, text, left, right)
            done, open_before = count, still

    def _arcs(self, links: Sequence[int]) -> list[Arc]:
        arcs = list(map(self.arc, links))
        if shows_costs(len(self.cover.chosen), "chosen"):
            return arcs
        return [arc | {"label": ""} for arc in arcs]

    def _progress(
        self, taken: list[int], done: int, open_before: int, still: int
    ) -> str:
        verb, noun = self.words
        builder, links = self.builder, self.links
        added = f"{len(taken) - done:,} more links of the answer {verb}"
        total = builder.cost(links.total(taken), unit=True)
        if len(taken) - done == 1:
            name = self.picture.pair_name(*links.ends[taken[-1]])
            cost = builder.cost(links.costs[taken[-1]])
            added = f"The answer takes {name} ({cost}), which {verb}s"
            parts = links.total(taken[:-1]), links.costs[taken[-1]]
            total = builder.total(parts, unit=True)
        gained = counted(open_before - still, f"further {noun}" if done else noun)
        if open_before == still:
            gained = f"part of a {noun}"
        rest, cost = f"No {noun} is left open", "the cost"
        if still:
            rest = f"That leaves {counted(still, noun)} open"
            cost += " so far"
        if builder.given.pinned:
            cost += ", pins aside,"
        return f"{added} {gained}. {rest}, and {cost} is {total}."

    def _question(self, panes: list[View], chosen: list[int]) -> Question | None:
        picture, noun = self.picture, self.words[1]
        if self.cover.status != "optimal":
            return None
        if picture.structure.node_count > ASKED_NODES or len(chosen) > ASKED_LINKS:
            return None
        goal = "covers every cut"
        if isinstance(picture, BlockPicture):
            goal = "joins all the sides of each cut node into one"
        return pick_links(
            f"Click the cheapest set of these links that {goal}.",
            panes,
            1,
            self._arcs(chosen),
            self._arcs(_decoy(self.links, chosen, picture)),
            missed=f"Without {{}}, a {noun} stays open or the set costs more.",
            extra=f"Every set with {{}} costs more, or leaves a {noun} open.",
        )

    def _network(self, open_edges: list[int]) -> View:
        """Return the network with each weak edge marked as its cuts are.

        In the kernel, a chain's edges are alike.
        """
        builder = self.builder
        if len(builder.weak_edges) > MARKED_EDGES:
            return builder.today(hulls=True)
        still_open = set(open_edges)
        marks: dict[str, list[int]] = {"open": [], "covered": []}
        for edge, way in zip(builder.weak_edges, self._weak_ways, strict=True):
            look = "covered" if still_open.isdisjoint(way) else "open"
            marks[look].append(edge)
        return builder.today(dict(marks), hulls=True)

    @cached_property
    def _weak_ways(self) -> list[list[int]]:
        """For each weak edge of the network, the picture's edges that stand for it."""
        builder = self.builder
        node_of = builder.run.question.structure.node_of
        ends = node_of[builder.instance.edges[builder.weak_edges]].tolist()
        return [self.picture.path(*self.place_edge(*pair)) for pair in ends]


def _on_structure(
    builder: StoryBuilder, picture: CutPicture, cover: Cover
) -> _Covering:
    links = placed_links(builder.instance, picture.structure)

    def arc(link: int) -> Arc:
        return builder.priced_arc(link, links.ends[link], "chosen")

    return _Covering(builder, picture, "structure", links, cover, arc)


def _decoy(links: LinkTable, chosen: Sequence[int], picture: CutPicture) -> list[int]:
    """Return more links, among which the chosen stay the only cheapest answer."""
    offered, least = list(chosen), links.total(chosen)

    def rivals_them(link: int) -> bool:
        for size in range(len(offered) + 1):
            for rest in combinations(offered, size):
                some = [link, *rest]
                is_cheap = links.total(some) <= least
                if is_cheap and not picture.still_open(links.ends[some].tolist())[1]:
                    return True
        return False

    for link in np.argsort(links.costs, kind="stable").tolist()[:30]:
        if len(offered) == len(chosen) + 3:
            break
        one, other = links.ends[link]
        if link not in offered and one != other and not rivals_them(link):
            offered.append(link)
    return offered[len(chosen) :]
