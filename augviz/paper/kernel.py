"""The kernel: the corners and their completed links (Marx and Végh, Theorem 1.1)."""

from dataclasses import dataclass

import numpy as np

from augviz.model import NO_LIMIT, Clock, IntArray, LinkTable
from augviz.model.links import cost_array
from augviz.paper.completion import Completion
from augviz.paper.corners import corner_nodes, fold_chains
from augviz.paper.lifting import Causes, Update
from augviz.paper.structure import CutStructure


@dataclass(frozen=True, eq=False)
class Kernel:
    """A smaller instance with the same optimum, and the way back."""

    # Its `node_of` sends each node of the full structure to the corner it folds into.
    structure: CutStructure
    corners: IntArray  # each kernel node's number in the full structure
    # A pair has a heavier link only where that is cheaper; without a budget, only its
    # cheapest.
    links: LinkTable
    completion: Completion

    def derivations(
        self, links: list[int], clock: Clock = NO_LIMIT
    ) -> list[list[Update]]:
        """Return how real links stand in for each of these kernel links (Lemma 3.3)."""
        found = []
        causes = None
        ends = self.corners[self.links.ends.take(links, axis=0)].tolist()
        for link, (source, node) in zip(links, ends, strict=True):
            clock.check()
            if causes is None or causes.source != source:
                causes = Causes(self.completion, source)
            found.append(causes.derivation(node, self.links.weights.item(link)))
        return found


def reduce_to_kernel(completion: Completion, clock: Clock) -> Kernel:
    """Return the kernel of a completion whose sources include all corners.

    Raises `OutOfTime`.
    """
    relaxation = completion.relaxation
    structure, corners = fold_chains(
        relaxation.structure, corner_nodes(relaxation.structure)
    )
    by_node = corners.argsort()
    one, other, rounds, costs = completion.falls(corners[by_node], clock)
    ends = by_node[np.array([one, other]).T.copy()]
    links = LinkTable(ends, cost_array(costs), rounds, relaxation.links.scale)
    return Kernel(structure, corners, links, completion)


def emulated(
    kernel: Kernel, clock: Clock = NO_LIMIT
) -> tuple[CutStructure, IntArray, LinkTable, IntArray]:
    """Return the kernel with real links in place of its own (Theorem 1.2).

    That is its structure, its nodes' old numbers, the links, and their rows.
    """
    relaxation = kernel.completion.relaxation
    derivations = kernel.derivations(list(range(len(kernel.links))), clock)
    used = {update.link for updates in derivations for update in updates}
    rows = np.array(sorted(used), dtype=np.int64)
    links = relaxation.links.take(rows)
    small, nodes = fold_chains(
        relaxation.structure, np.union1d(kernel.corners, links.ends)
    )
    return small, nodes, links.mapped(small.node_of), rows


def real_costs(kernel: Kernel, clock: Clock = NO_LIMIT) -> list[list[int]]:
    """Return, for each kernel link, the costs of the real links that it stands for."""
    costs = kernel.completion.relaxation.links.costs
    derivations = kernel.derivations(list(range(len(kernel.links))), clock)
    return [[int(costs[update.link]) for update in updates] for updates in derivations]
