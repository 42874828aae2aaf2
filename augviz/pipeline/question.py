"""What is asked, as one value.

The solver, the checks, the analyses and the story all go by it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from augviz import paper
from augviz.candidates import (
    connectivity_of,
    cost_rule,
    fewest_links,
    is_shortlist,
    with_candidates,
    with_listed,
)
from augviz.candidates.generation import ALL_PAIRS_NODES
from augviz.candidates.leaf_pairs import fewest_block_links
from augviz.checker.answers import fault
from augviz.graph import DeficientCut, Pair, as_separator, deficient_cuts, pair_keys
from augviz.graph.deficient import deficient_pairs
from augviz.graph.enumeration import deficient_edge_cuts, splitting_sets
from augviz.graph.flow import capacities
from augviz.graph.terminals import terminal_pairs
from augviz.model import NO_LIMIT, Clock, InputError, Instance, IntArray
from augviz.model.terminals import ONLY_FOR_EDGES
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.reach import reachable_pairs, unfillable_cut

LISTED_CUTS = 50


class Weakest(NamedTuple):
    connectivity: int
    structure: CutStructure | None  # of the weakest cuts, where the paper has one


class OpenCuts(NamedTuple):
    cuts: tuple[DeficientCut, ...]  # each by its smaller side
    complete: bool  # there are no others


@dataclass(frozen=True, eq=False)
class Question:
    """An instance with nothing left open.

    A link is a row of `instance.links`, at every stage.

    An *answer* holds the pinned links and no banned one, keeps the rule for parallel
    links, the budget and the cost limit, and reaches the target between all nodes or,
    where there are `pairs`, gives each of those its paths.
    """

    instance: Instance  # with its target and its candidates filled in
    weakest: Weakest  # of the network with its pinned links
    # With terminals or for a partial answer, the paths that are asked for.
    pairs: tuple[Pair, ...] | None = None
    # Where any pair may be linked at 1: links that pair the leaves.
    fewest: tuple[int, ...] | None = None

    @classmethod
    def of(cls, given: Instance, clock: Clock = NO_LIMIT) -> "Question":
        """Return what an instance asks. Raises `OutOfTime`."""
        clock.begin("Finding the weakest cuts")
        today = weakest_cuts(given, clock)
        instance = replace(given, k=given.k or today.connectivity + 1)
        fewest = _fewest_pairs(instance, today)
        # The shortlist holds these pairs too.
        if fewest is not None and len(instance.nodes) > ALL_PAIRS_NODES:
            instance = replace(
                instance, candidate_rule=replace(instance.candidate_rule, pairs="auto")
            )
        instance = with_candidates(instance, clock, fewest)
        if instance.candidate_rule != given.candidate_rule:
            instance = replace(instance, candidate_rule=given.candidate_rule)
        question = cls(instance, today)
        if instance.pinned:
            question = cls(instance, weakest_cuts(question.residual, clock))
        if fewest is not None:
            rows = np.flatnonzero(
                np.isin(pair_keys(instance.links.ends), pair_keys(fewest))
            )
            return replace(question, fewest=tuple(rows.tolist()))
        return question._with_pairs(clock)

    def varied(self, **changes: Any) -> "Question":
        """Return the question with other limits, marks or costs.

        Each pair of nodes needs the same paths as before.
        """
        # No rule gives these costs, so there are no other pairs.
        if "candidates" in changes:
            changes["candidates"] = replace(changes["candidates"], among="listed")
        only_limits = changes.keys() <= {"p", "max_cost", "partial"}
        fewest = self.fewest if only_limits else None
        varied = replace(
            self, instance=replace(self.instance, **changes), fewest=fewest
        )
        if varied.instance.pinned == self.instance.pinned:
            return varied
        return replace(varied, weakest=weakest_cuts(varied.residual))

    def with_listed(self, pairs: IntArray) -> "Question":
        """Return the question with rows for these pairs too, if they are on offer."""
        return replace(self, instance=with_listed(self.instance, pairs))

    @property
    def target(self) -> int:
        return self.instance.k or 1

    @property
    def by_node(self) -> bool:
        return self.instance.connectivity == "node"

    @property
    def is_met(self) -> bool:
        """Whether the target holds with the pinned links.

        No loss of nodes splits a graph with all pairs adjacent.
        """
        count, connectivity = (
            len(self.instance.terminals or self.instance.nodes),
            self.weakest.connectivity,
        )
        needed = min(self.target, count - 1) if self.by_node else self.target
        return count < 2 or connectivity >= needed

    @property
    def is_partial(self) -> bool:
        """Whether the target is out of reach, so that some pairs get fewer paths."""
        return any(pair.paths < self.target for pair in self.pairs or ())

    @property
    def full_pairs(self) -> tuple[Pair, ...] | None:
        """What `pairs` would be without `partial`."""
        terminals = self.instance.terminal_numbers
        return None if terminals is None else terminal_pairs(terminals, self.target)

    @property
    def is_by_one(self) -> bool:
        """Whether the task is to cover just the cuts of `weakest.structure`."""
        return (
            self.weakest.structure is not None
            and self.target == self.weakest.connectivity + 1
            and not self.pairs
        )

    @property
    def is_joining(self) -> bool:
        """Whether all nodes are merely to be connected."""
        return self.target == 1 and not self.pairs

    @property
    def structure(self) -> CutStructure:
        """The cuts to cover, for a question that is by one."""
        assert self.weakest.structure is not None
        return self.weakest.structure

    @cached_property
    def offered(self) -> IntArray:
        """The links that an answer can still add to the pinned ones."""
        instance, pinned = self.instance, list(self.instance.pinned)
        if not pinned and not instance.banned:
            return np.arange(len(instance.links))
        offered = np.ones(len(instance.links), dtype=bool)
        offered[list(instance.banned)] = False
        if instance.parallel == "none" and pinned:
            keys = pair_keys(instance.links.ends)
            if len(set(keys[pinned].tolist())) < len(pinned):
                raise InputError(
                    "Two pinned links are parallel, which the rule for parallel links"
                    " forbids."
                )
            offered &= ~np.isin(keys, keys[pinned])
        elif instance.parallel == "distinct":
            offered[pinned] = False
        return np.flatnonzero(offered)

    @cached_property
    def residual(self) -> Instance:
        """What is left to decide, with the pinned links as the last edges.

        They have been taken off the budget.

        A link that is not on offer stays as a loop, which crosses no cut. So every link
        keeps its row.
        """
        instance, pinned = self.instance, list(self.instance.pinned)
        if not pinned and not instance.banned:
            return instance
        links = instance.links
        ends = links.ends[:, [0, 0]]
        ends[self.offered] = links.ends[self.offered]
        budget = instance.p
        if budget is not None:
            budget = max(0, budget - links.weight(pinned))
        return replace(
            instance,
            edges=np.concatenate([instance.edges, links.ends[pinned]]),
            candidates=replace(links, ends=ends),
            p=budget,
            pinned=(),
            banned=(),
        )

    def fault(self, chosen: Sequence[int]) -> str | None:
        """Return why these links are no answer, or None if they are one.

        The check shares no code with any solver.
        """
        return fault(self.instance, chosen, self.target, self.pairs)

    def open_cuts(self, chosen: Sequence[int], clock: Clock = NO_LIMIT) -> OpenCuts:
        """Return up to 50 cuts that stay too small with these links, weakest first."""
        count = len(self.instance.nodes)
        edges = np.concatenate(
            [self.instance.edges, self.instance.links.ends[list(chosen)]]
        )
        if count < 2:
            return OpenCuts((), True)
        every: Iterator[DeficientCut] | None
        if not self.by_node:
            every = deficient_edge_cuts(count, edges, self.target, self.pairs, clock)
        elif (
            self.pairs
            or (every := splitting_sets(count, edges, self.target, clock)) is None
        ):
            examples = dict.fromkeys(
                islice(self._some_separators(edges, clock), LISTED_CUTS)
            )
            return OpenCuts(tuple(examples), not examples)
        cuts = [cut.smaller(count) for cut in islice(every, LISTED_CUTS + 1)]
        cuts.sort(
            key=lambda cut: (
                len(cut.removed) + cut.crossed_by(edges, count).sum(),
                len(cut.side),
                cut,
            )
        )
        return OpenCuts(tuple(cuts[:LISTED_CUTS]), len(cuts) <= LISTED_CUTS)

    def _some_separators(self, edges: IntArray, clock: Clock) -> Iterator[DeficientCut]:
        count = len(self.instance.nodes)
        cuts: Iterator[DeficientCut]
        if self.pairs:
            cuts = (
                cut
                for _, cut in deficient_pairs(
                    capacities(count, edges), self.pairs, True, clock
                )
            )
        else:
            cuts = deficient_cuts(count, edges, self.target, by_node=True, clock=clock)
        return (as_separator(cut, count, edges).smaller(count) for cut in cuts)

    def _with_pairs(self, clock: Clock) -> "Question":
        cut = self.instance.partial and unfillable_cut(
            self.residual, self.target, self.full_pairs, clock
        )
        if not cut:
            return Question(self.instance, self.weakest, self.full_pairs)
        rest = np.setdiff1d(
            np.arange(len(self.instance.nodes)), [*cut.side, *cut.removed]
        )
        # Bans may have used up the listed pairs across it.
        if is_shortlist(self.instance):
            for node in cut.side:
                wider = self.with_listed(
                    np.column_stack([np.full_like(rest, node), rest])
                )
                if len(wider.instance.links) > len(self.instance.links):
                    return wider._with_pairs(clock)
        clock.begin("Finding how near the target the candidates come")
        return replace(
            self,
            pairs=reachable_pairs(
                self.residual, self.instance.edges, self.target, clock
            ),
        )


def weakest_cuts(instance: Instance, clock: Clock = NO_LIMIT) -> Weakest:
    count = len(instance.nodes)
    # The paper's structures hold the cuts between all nodes.
    if instance.terminal_numbers is not None:
        if instance.connectivity == "node":
            raise InputError(ONLY_FOR_EDGES)
        return Weakest(connectivity_of(instance, clock), None)
    by_node = instance.connectivity == "node"
    if structure := paper.structure_of(count, instance.edges, by_node, clock):
        return Weakest(structure.connectivity, structure)
    if by_node:
        return Weakest(connectivity_of(instance, clock), None)
    return Weakest(0, None)


def _fewest_pairs(instance: Instance, today: Weakest) -> IntArray | None:
    """Return the fewest links for the target, if any pair may be linked at 1."""
    any_pair = (
        instance.candidates is None
        and instance.candidate_rule.pairs in ("auto", "all")
        and cost_rule(instance) == "unit"
    )
    if today.structure is None or not any_pair or instance.k != today.connectivity + 1:
        return None
    structure, doubling = today.structure, instance.candidate_rule.allow_doubling
    if isinstance(structure, BlockTree):
        return fewest_block_links(structure)
    return fewest_links(structure, instance.edges, doubling)
