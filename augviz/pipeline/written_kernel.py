"""The kernel as an instance of its own (Marx and Végh, Theorems 1.1, 1.2 and 1.3)."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from augviz.cuts import CutStructure
from augviz.kernel import Compression, Kernel, compress, fold_chains
from augviz.model import NO_LIMIT, Clock, InputError, Instance, IntArray, LinkTable
from augviz.model.draft import Draft
from augviz.model.links import cost_array
from augviz.offers import with_candidates
from augviz.pipeline.by_one import kernel_of
from augviz.pipeline.solve import is_met, weakest_cuts, without_pins


@dataclass(frozen=True)
class WrittenKernel:
    instance: Instance
    compression: Compression | None = None


def kernel_instance(
    given: Instance, unweighted: bool = False, compress_costs: bool = False, clock: Clock = NO_LIMIT
) -> WrittenKernel:
    """Return a small instance with the same optimum; with compressed costs, with the same optimal sets."""
    if given.pinned:
        raise InputError("A kernel has no place for pinned links. Unpin them, or make them edges.")
    structure, connectivity = weakest_cuts(given)
    instance, _ = without_pins(with_candidates(replace(given, k=given.k or connectivity + 1)))
    if is_met(instance, connectivity):
        return WrittenKernel(_trivial(instance, feasible=True))
    if structure is None or instance.k != connectivity + 1:
        raise InputError(
            "The paper has a kernel only for raising edge connectivity by one in a connected graph, and node "
            f"connectivity from 1 to 2. Here {instance.connectivity} connectivity goes from {connectivity} to "
            f"{instance.k}."
        )
    if unweighted and (instance.links.weights > 1).any():
        raise InputError("The unweighted kernel is for instances whose candidates all have weight 1.")
    if instance.p is not None and len(structure.leaves) > 2 * instance.p:
        return WrittenKernel(_trivial(instance, feasible=False))
    kernel = kernel_of(instance, structure, clock)
    small, nodes, links = emulated(kernel)[:3] if unweighted else (kernel.structure, kernel.corners, kernel.links)
    written = _as_instance(instance, structure, small, nodes, links)
    if not compress_costs:
        return WrittenKernel(written)
    return _compressed(written, [[cost] for cost in links.costs.tolist()] if unweighted else real_costs(kernel))


def emulated(kernel: Kernel) -> tuple[CutStructure, IntArray, LinkTable, IntArray]:
    """Return the structure, its nodes' old numbers, the links and their rows, with real links for the kernel's."""
    relaxation = kernel.completion.relaxation
    derivations = kernel.derivations(list(range(len(kernel.links))))
    rows = np.array(sorted({update.link for updates in derivations for update in updates}), dtype=np.int64)
    links = relaxation.links.take(rows)
    small, nodes = fold_chains(relaxation.structure, np.union1d(kernel.corners, links.ends))
    return small, nodes, links.mapped(small.node_of), rows


def compression_of(
    links: LinkTable, parts: list[list[int]], node_count: int, budget: int | None, limits: list[int]
) -> Compression:
    """Return short costs for the links and the cost limits. Each link's cost is the sum of its `parts`.

    The real costs behind a kernel are often far fewer than their sums, and then it is they that are compressed.
    """
    # An answer without spare links has fewer links than the tree or cactus has nodes, which bounds the sums.
    terms = max(1, min(len(links), node_count, len(links) if budget is None else budget))
    costs, real = [*links.costs.tolist(), *limits], [cost for some in parts for cost in some] + limits
    if len(set(real)) >= len(set(costs)):
        return compress(costs, terms)
    inner = compress(real, terms * max(map(len, parts)))
    new = {sum(some): sum(inner.apply(some)) for some in [*parts, limits] if sum(some)}
    return Compression(tuple(sorted(new)), tuple(new[cost] for cost in sorted(new)), terms)


def real_costs(kernel: Kernel) -> list[list[int]]:
    """Return, for each kernel link, the costs of the real links that it stands for."""
    costs = kernel.completion.relaxation.links.costs
    derivations = kernel.derivations(list(range(len(kernel.links))))
    return [[int(costs[update.link]) for update in updates] for updates in derivations]


def _compressed(instance: Instance, parts: list[list[int]]) -> WrittenKernel:
    links = instance.links
    limit = [] if instance.max_cost is None else [math.floor(instance.max_cost * links.scale)]
    compression = compression_of(links, parts, len(instance.nodes), instance.p, limit)
    if not compression.shortened:
        return WrittenKernel(instance, compression)
    shorter = LinkTable(links.ends, cost_array(compression.apply(links.costs.tolist())), links.weights)
    max_cost = compression.apply(limit)[0] if limit else None
    return WrittenKernel(replace(instance, candidates=shorter, max_cost=max_cost, cost_unit=""), compression)


def _as_instance(
    instance: Instance, structure: CutStructure, small: CutStructure, nodes: IntArray, links: LinkTable
) -> Instance:
    draft = Draft()
    plain = np.ones(len(instance.nodes), dtype=bool)
    if structure.hubs is not None:
        plain[structure.hubs] = False
    member = dict(zip(structure.node_of[plain][::-1].tolist(), np.flatnonzero(plain)[::-1].tolist(), strict=True))

    def add(node: int | None, otherwise: str) -> int:
        name = otherwise if node is None else instance.nodes[node]
        while name in draft.index or (node is None and name in instance.nodes):
            name = f"{name}'"
        return draft.declare(name, {"label": otherwise if node is None else instance.labels[node]})

    for index, node in enumerate(nodes.tolist()):
        add(member.get(node), f"{'empty' if small.hubs is None else 'block'} {index}")
    if small.hubs is None:
        for ring in small.circuits:
            for one, other in [ring] if small.is_tree else pairwise([*ring, ring[0]]):
                draft.edge(one, other)
    else:  # a block becomes a cycle through its hubs and one node of its own, where its links end
        cycles = [[node] for node in range(small.node_count)]
        for hub, ring in zip(small.hubs.tolist(), small.circuits, strict=True):
            shared = add(hub, "")
            for node in ring:
                cycles[node].append(shared)
        for cycle in cycles:
            for one, other in pairwise(cycle if len(cycle) == 2 else [*cycle, cycle[0]]):
                draft.edge(one, other)
    return replace(_like(instance, draft, 2 if small.is_tree else 3), candidates=links)


def _trivial(instance: Instance, feasible: bool) -> Instance:
    draft = Draft()
    nodes = [draft.node(name) for name in "abc"]
    for one, other in pairwise(nodes + nodes[:1] * feasible):
        draft.edge(one, other)
    draft.candidates = []
    return _like(instance, draft, 2)


def _like(instance: Instance, draft: Draft, target: int) -> Instance:
    name = f"Kernel of {instance.name}" if instance.name else "Kernel"
    draft.fields = {"name": name, "k": target, "p": instance.p, "connectivity": instance.connectivity}
    return replace(draft.instance(), max_cost=instance.max_cost, cost_unit=instance.cost_unit, notes=instance.notes)
