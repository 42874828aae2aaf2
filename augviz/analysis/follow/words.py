"""An account of a subject, and the names and phrases that all accounts share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import groupby, islice
from typing import Literal, NamedTuple

import numpy as np

from augviz.analysis.follow.costs import Completed
from augviz.analysis.follow.paths import Shortfall
from augviz.analysis.follow.stages import Stages
from augviz.candidates import about
from augviz.candidates.all_pairs import lengths
from augviz.model import counted, joined, with_unit
from augviz.paper.structure import BlockTree
from augviz.pipeline.identity import ClassNames

LISTED = 4  # things named in one sentence
MENTIONED = 8  # subjects beside one line

Fate = Literal["chosen", "excluded", "no-cut", "passed-over"]


class Mention(NamedTuple):
    subject: str
    name: str


class Line(NamedTuple):
    stage: str
    text: str
    code: str = ""  # the line of pseudocode that it is about
    related: Sequence[Mention] = ()
    shows: str = ""  # the subject whose step tells the same


@dataclass(frozen=True)
class Account:
    subject: str
    title: str
    kind: str
    lines: list[Line]
    nodes: Sequence[int] = ()
    edges: Sequence[int] = ()
    links: dict[int, str] = field(default_factory=dict)  # each with its look
    fate: Fate | None = None
    row: int | None = None

    def text(self) -> list[str]:
        """Return a heading, and the lines with their stages in a column."""
        width = max(len(line.stage) for line in self.lines)
        heading = f"{self.title}: {self.fate or self.kind}"
        return [heading, *(f"{line.stage:{width}}  {line.text}" for line in self.lines)]


class Words:
    def __init__(self, stages: Stages) -> None:
        self.stages = stages
        self.given = stages.given
        self.links = stages.links
        self.class_name = cache(self._class_name)
        self._class_names = ClassNames(stages.given)
        self.has_blocks = isinstance(stages.structure, BlockTree)
        self.group, self.groups = "class", "classes"
        self.cut, self.cover = "cut", "cover"
        if self.has_blocks:
            self.group, self.groups = "block", "blocks"
            self.cut, self.cover = "cut node", "bypass"
        is_cactus = stages.structure and not stages.structure.is_tree
        self.shape = "Cactus" if is_cactus else "Tree"
        self.needy_cut = "cut"
        self.is_met = "the network meets the target already"
        if stages.has_terminals:
            self.needy_cut = "cut between terminals"
            self.is_met = "the terminals meet the target already"

    @cached_property
    def metric(self) -> "Words":
        """The words for Metric costs and Kernel, which go by length if costs tie."""
        if not (by_length := self.stages.run.by_length):
            return self
        # A user's links may have been listed since the run.
        table = by_length.given.links
        if len(later := self.given.links.ends[len(table) :]):
            table = table.followed_by(lengths(self.given, later))
            listed = replace(by_length.given, candidates=table)
            by_length = by_length.with_instance(listed)
        return Words(Stages(by_length, self.stages.clock))

    def with_pins(self, clause: str) -> str:
        """Return a sentence on the network as it is with its pinned links."""
        if self.given.pinned:
            return f"With what is pinned, {clause}."
        return f"{clause[0].upper()}{clause[1:]}."

    def pair_name(self, one: int, other: int) -> str:
        return f"{self.class_name(one)}–{self.class_name(other)}"

    def ends_name(self, ends: Iterable[int]) -> str:
        return "–".join(self.given.labels[end] for end in ends)

    def node_names(self, nodes: Sequence[int]) -> str:
        return joined([self.given.labels[node] for node in nodes], LISTED)

    def link_names(self, rows: Sequence[int]) -> str:
        return joined([self.given.link_name(row) for row in rows], LISTED)

    def number(self, rows: Sequence[int]) -> str:
        """Return what some links cost together, without the unit."""
        total = self.links.unscaled(self.links.total(rows))
        return about(self.given, rows) + self.given.cost_format.number(total)

    def cost(self, rows: Sequence[int]) -> str:
        return with_unit(self.number(rows), self.given.cost_unit)

    def itemised(self, rows: Sequence[int], *others: int) -> tuple[str, ...]:
        """Return "A–D (4) and C–E (3)", their total, and the costs of other links."""
        given = self.given
        items = [f"{given.link_name(row)} ({self.number([row])})" for row in rows]
        total = self.cost(rows)
        if len(rows) == 1:  # its cost is the total
            items = [given.link_name(rows[0])]
        elif len(rows) <= LISTED and not about(given, rows):
            total = given.cost_format.about(map(self.links.cost, rows)) + total
        return joined(items, LISTED), total, *(self.cost([row]) for row in others)

    def loss(self, shortfall: Shortfall, added: Sequence[int]) -> str:
        """Return "losing the edge B–C cuts off A and B", with some links as edges."""
        paths, cut = shortfall
        side = self.node_names(cut.side)
        if cut.removed:
            return f"losing {self.node_names(cut.removed)} cuts off {side}"
        if not paths:
            return f"nothing joins {side} to the rest"
        edges = np.concatenate([self.given.edges, self.links.ends[list(added)]])
        across = edges[cut.crossed_by(edges, self.stages.count)].tolist()
        names = list(map(self.ends_name, across[:LISTED]))
        # Too many to name, or parallel ones.
        if len(across) != paths or len(set(names)) < paths:
            return f"losing {counted(paths, 'edge')} cuts off {side}"
        return f"losing the {noun(paths, 'edge')} {joined(names)} cuts off {side}"

    def reach(self, cost: Completed) -> str:
        """Return "with up to 2 links", for a cost's round."""
        if self.stages.is_budgeted and self._has_weights:
            return f"within weight {cost.round:,}"
        if self.stages.forest and not self.stages.is_budgeted:
            return f"after round {cost.round:,}"
        return "with 1 link" if cost.round == 1 else f"with up to {cost.round:,} links"

    def priced_pair(self, cost: Completed) -> str:
        """Return "A–E (7)", or "A–E (9 if only 1 link is allowed)"."""
        reach = "" if cost.is_final else f" {self.reach(cost)}"
        if reach.startswith(" with "):
            reach = f" if only {counted(cost.round, 'link is', 'links are')} allowed"
        number = self.number(cost.links)
        return f"{self.pair_name(cost.one, cost.other)} ({number}{reach})"

    def solver_takes(self, kernel_links: Sequence[Completed], the_only: str) -> str:
        """Return a sentence to append if the solver takes any of these."""
        taken = list(map(self.priced_pair, filter(self.stages.is_taken, kernel_links)))
        which = the_only if len(kernel_links) == 1 else joined(taken)
        return f" The solver takes {which}." if taken else ""

    def no_answer(self) -> str:
        if self.stages.run.result.status == "infeasible":
            return "There is no answer"
        if self.stages.run.cancelled:
            return "The run was cancelled before there was an answer"
        return "Time ran out before there was an answer"

    def node_mentions(self, nodes: Iterable[int]) -> list[Mention]:
        labels = self.given.labels
        return [Mention(f"node {node}", labels[node]) for node in _first_few(nodes)]

    def link_mentions(self, rows: Iterable[int]) -> list[Mention]:
        name = self.given.link_name
        return [
            Mention(f"link {row}", f"{name(row)} ({self.number([row])})")
            for row in _first_few(rows)
        ]

    def class_mentions(self, numbers: Iterable[int]) -> list[Mention]:
        """A class of one node is that node."""
        mentions = []
        for number in _first_few(numbers):
            subject, own = f"class {number}", self.stages.own_members[number]
            if len(own) == 1 and not self.stages.shared_members[number]:
                subject = f"node {own[0]}"
            mentions.append(Mention(subject, self.class_name(number)))
        return mentions

    def kernel_mentions(self, costs: Sequence[Completed]) -> list[Mention]:
        return [Mention(kernel_subject(cost), self.priced_pair(cost)) for cost in costs]

    def looks(self, rows: Iterable[int], otherwise: str = "chosen") -> dict[int, str]:
        """Return how to draw some links: as chosen if they are."""
        return {row: "chosen" if self.stages.copies[row] else otherwise for row in rows}

    def _class_name(self, number: int) -> str:
        own = self.stages.own_members[number]
        shared = self.stages.shared_members[number]
        return self._class_names.name(own, shared) if own or shared else "(empty)"

    @cached_property
    def _has_weights(self) -> bool:
        return bool((self.links.weights != 1).any())


def kernel_subject(cost: Completed) -> str:
    return f"kernel {cost.one} {cost.other} {cost.round}"


def one_a_stage(lines: Iterable[Line]) -> list[Line]:
    """Return the lines with those of one stage run together."""
    merged = []
    for _, alike in groupby(lines, key=lambda line: line.stage):
        some = list(alike)
        text = " ".join(line.text for line in some)
        related = dict.fromkeys(mention for line in some for mention in line.related)
        merged.append(some[0]._replace(text=text, related=list(related)))
    return merged


def separate_paths(count: int) -> str:
    return counted(count, "path", "separate paths")


def noun(count: int, singular: str) -> str:
    return singular if count == 1 else f"{singular}s"


def verb(count: int, stem: str) -> str:
    """Return "covers" for one thing, and "cover" for several."""
    if count != 1:
        return stem
    return f"{stem}es" if stem.endswith("s") else f"{stem}s"


def _first_few(things: Iterable[int]) -> Iterable[int]:
    return islice(dict.fromkeys(things), MENTIONED)
