"""The stages of a run, read from its trace."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import assert_never

import numpy as np

from augviz.analysis.follow.costs import Completed, ForestCosts, StructureCosts
from augviz.analysis.follow.outline import Outlined
from augviz.analysis.follow.paths import Paths
from augviz.candidates import connectivity_of
from augviz.graph import groups, inseparable_classes
from augviz.model import NO_LIMIT, Clock, IntArray, LinkTable
from augviz.paper.corners import corner_nodes
from augviz.paper.forests import Forest
from augviz.paper.structure import CutStructure
from augviz.pipeline import Run, Verdict, traces
from augviz.pipeline.by_one import WHOLE_TABLE_NODES
from augviz.pipeline.identity import (
    classes_of,
    cut_nodes,
    kernel_link_id,
    members_of,
    placed_links,
    shared_nodes,
)

# Pairs times candidates; beyond it only the pairs nearest to a link are looked at.
WHOLE_TABLE_WORK = 20_000_000


class Stages:
    """Classes are numbers and links are rows, as in the story. May raise `OutOfTime`.

    From contraction on, pinned links count as edges.
    """

    def __init__(self, run: Verdict, clock: Clock = NO_LIMIT) -> None:
        assert isinstance(run, Run | Outlined)
        self.run = run
        self.trace = run.trace
        self.route = _route_of(run.trace)
        self.clock = clock
        self.question = run.question
        self.given = run.given
        self.links = run.given.links
        self.residual = run.question.residual
        self.count = len(run.given.nodes)
        self.copies = Counter(run.chosen)
        self.answer = np.array(sorted(self.copies), dtype=np.int64)  # each row once
        self.earnings = run.earnings if isinstance(run, Outlined) else None
        self.has_answer = run.result.cost is not None
        self.has_terminals = run.given.terminal_numbers is not None
        self.lacks_candidates = run.plan.route == "none" and not len(self.links)
        self._early_costs: dict[int, StructureCosts] = {}
        self.structure: CutStructure | None = None
        if isinstance(run.trace, traces.StructureTrace):
            self.structure = run.trace.structure

    @cached_property
    def target(self) -> int:
        """A run can stop before it knows its target."""
        return self.given.k or connectivity_of(self.given, self.clock) + 1

    def terminals_among(self, nodes: Sequence[int]) -> int:
        terminals = self.given.terminal_numbers
        return 0 if terminals is None else int(np.isin(nodes, terminals).sum())

    @cached_property
    def forest(self) -> Forest | None:
        if self.route != "forest":
            return None
        return Forest.of(self.count, self.residual.edges)

    @cached_property
    def class_of(self) -> IntArray:
        """A run that stopped first, or whose terminals need nothing, records none."""
        is_unstarted = self.route == "none" and not self.question.by_node
        if is_unstarted or (self.route == "met" and self.has_terminals):
            edges = self.residual.edges
            return inseparable_classes(self.count, edges, self.target, self.clock)
        return classes_of(self.trace, self.count)

    @cached_property
    def own_members(self) -> list[list[int]]:
        """For each class, the nodes that are in no other."""
        if self.structure:
            return members_of(self.structure)
        return [members.tolist() for members in groups(self.class_of)]

    @cached_property
    def shared_members(self) -> list[list[int]]:
        """For each block, its cut nodes."""
        if self.structure:
            return list(map(sorted, shared_nodes(self.structure)))
        return [[] for _ in self.own_members]

    @cached_property
    def circuit_at(self) -> dict[int, int]:
        """The circuit that stands for each cut node."""
        hubs = cut_nodes(self.structure) if self.structure else []
        return {hub: circuit for circuit, hub in enumerate(hubs)}

    @cached_property
    def corners(self) -> set[int]:
        return set(corner_nodes(self.structure).tolist() if self.structure else ())

    def place(self, ends: IntArray) -> IntArray:
        """Return the classes that links end at."""
        if self.structure:
            return self.structure.place_ends(ends)
        return self.class_of[ends]

    @cached_property
    def placed(self) -> LinkTable:
        """The candidates with their ends in the classes; a loop is not on offer."""
        if self.structure:
            return placed_links(self.residual, self.structure)
        return self.residual.links.mapped(self.class_of)

    @cached_property
    def kernel_cover(self) -> dict[tuple[int, int, int], list[int]]:
        """The real links of each kernel link that the solver took."""
        trace = self.trace
        if not isinstance(trace, traces.KernelTrace):
            return {}
        taken = zip(trace.kernel_cover.chosen, trace.derivations, strict=True)
        return {
            kernel_link_id(trace.kernel, link): [update.link for update in updates]
            for link, updates in taken
        }

    @cached_property
    def costs(self) -> StructureCosts | ForestCosts | None:
        """The completed costs, also where the route has done without them."""
        placed, budget = self.placed, self.residual.p
        if self.forest:
            budget = self.forest.binding(budget, placed)
            return ForestCosts(self.forest, placed, budget, self.clock)
        rows = np.arange(len(placed))
        if isinstance(self.trace, traces.KernelTrace):
            completion = self.trace.kernel.completion
            # A shortlist may have grown since.
            if len(completion.relaxation.links) == len(placed):
                return StructureCosts(completion, rows, self.clock)
        if self.structure:
            return self.costs_among(rows, placed.binding(budget))
        return None

    @property
    def is_budgeted(self) -> bool:
        """Whether a pair keeps a cost for each weight, and not only its last."""
        return self.costs is not None and self.costs.budget is not None

    def costs_among(self, rows: IntArray, budget: int | None) -> StructureCosts:
        assert self.structure is not None
        return StructureCosts.among(
            self.structure, self.placed, rows, budget, self.clock
        )

    def first_cost(self, row: int) -> Completed | None:
        """Return the cost of a link's pair within the link's own weight.

        That takes one round where links weigh 1, and not all.
        """
        weight = int(self.links.weights[row]) if self.is_budgeted else 1
        if weight not in self._early_costs:
            assert self.structure is not None
            links, rows = self.placed, np.arange(len(self.placed))
            if not self.is_budgeted:
                links = replace(links, weights=np.ones_like(links.weights))
            self._early_costs[weight] = StructureCosts.among(
                self.structure, links, rows, weight, self.clock
            )
        return self._early_costs[weight].cheapest(*self.placed.ends[row].tolist())

    @cached_property
    def answer_costs(self) -> StructureCosts:
        return self.costs_among(self.answer, None)

    def lasting_costs(self, pairs: Iterable[tuple[int, int]]) -> list[Completed]:
        assert self.costs is not None
        falls = [cost for pair in pairs for cost in self.costs.falls(*pair)]
        return [cost for cost in falls if cost.is_final or self.is_budgeted]

    @cached_property
    def costs_resting_on(self) -> defaultdict[int, list[Completed]] | None:
        """For each link, the costs of the story's table that it is part of.

        The table has all classes if they are few, or else the corners. None if it is
        too large to search.
        """
        classes = list(range(len(self.own_members)))
        if len(classes) > WHOLE_TABLE_NODES and not self.forest:
            classes = sorted(self.corners)
        work = len(classes) ** 2 * len(self.links) / 2
        if len(classes) > WHOLE_TABLE_NODES or work > WHOLE_TABLE_WORK:
            return None
        resting = defaultdict(list)
        for cost in self.lasting_costs(combinations(classes, 2)):
            for row in set(cost.links):
                resting[row].append(cost)
        return resting

    def is_kernel_link(self, cost: Completed) -> bool:
        lasts = cost.is_final or self.is_budgeted
        return (
            self.route == "kernel" and lasts and self.corners >= {cost.one, cost.other}
        )

    def is_taken(self, cost: Completed) -> bool:
        """Return whether the solver took this kernel link into an answer."""
        return (
            self.has_answer and (cost.one, cost.other, cost.round) in self.kernel_cover
        )

    @cached_property
    def paths_without_pins(self) -> Paths:
        return self._paths(self.given.edges, np.arange(self.count))

    @cached_property
    def paths_with_pins(self) -> Paths:
        return self._paths(self.residual.edges, self.class_of)

    @cached_property
    def paths_with_answer(self) -> Paths:
        added = self.links.ends[list(self.run.chosen)]
        return self._paths(np.concatenate([self.given.edges, added]), self.class_of)

    def _paths(self, edges: IntArray, class_of: IntArray) -> Paths:
        by_node, terminals = self.question.by_node, self.given.terminal_numbers
        if by_node:
            class_of = np.arange(self.count)
        return Paths(edges, class_of, self.target, by_node, self.clock, terminals)


def _route_of(trace: traces.Trace) -> str:
    """Return the route taken, which a time limit can make differ from the plan."""
    match trace:
        case traces.Unstarted():
            return "none"
        case traces.AlreadyMet():
            return "met"
        case traces.TooManyLeaves():
            return "leaves"
        case traces.KernelTrace():
            return "kernel"
        case traces.DirectTrace():
            return "direct"
        case traces.PairingTrace():
            return "pairing"
        case traces.ForestTrace():
            return "forest"
        case traces.JoinTrace():
            return "join"
        case traces.CutsTrace():
            return "cuts"
        case _:
            assert_never(trace)
