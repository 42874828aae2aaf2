"""An instance with longer chains and the same kernel.

A chain grows at a minimum cut that no other one crosses. Its λ edges are pinched into
one new node, which repeats the cut and makes no other minimum cut. A row of such nodes
is joined by λ parallel edges. Subdividing each edge by itself would instead make cuts
of two edges. For node connectivity, a cut node with two sides becomes a path.
"""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from augviz.model import Instance, IntArray, LinkTable, with_links
from augviz.model.links import cost_array
from augviz.paper.structure import BlockTree, Cactus, CutStructure
from augviz.pipeline.question import Question

SHORTCUT_SHARE = 3  # a new candidate spans about one in so many of its chain's edges


class Passage(NamedTuple):
    """An old edge that now runs through a chain."""

    outer: int  # its end on the side of the chain's first node
    inner: int
    start: float  # where the chain lies on it, from 0 at `outer` to 1 at `inner`
    end: float


@dataclass(frozen=True)
class Chain:
    nodes: range
    passages: list[Passage]


@dataclass(frozen=True)
class Stretched:
    instance: Instance  # its new nodes come last, and have no positions
    chains: list[Chain]
    kept_edges: IntArray  # the old rows of its first edges
    shortcuts: LinkTable  # its last candidates, which start at new nodes


def has_only_rings(structure: CutStructure) -> bool:
    """Return whether there is no bridge, doubled cut or cut node with two sides."""
    return bool(structure.circuit_length.min() > 2)


def stretched(question: Question, size: int) -> Stretched:
    """Return a by-one question with so many nodes. Its pinned links become edges.

    The corners and kernel links stay the same, unless there are only rings. Then a leaf
    is drawn out, and the place that it leaves is one more corner.
    """
    old, structure = question.residual, question.structure
    count = len(old.nodes)
    chains = _empty_chains(structure, count, size)
    match structure:
        case Cactus():
            routes = _through_cuts(structure, old.edges, chains)
            copies = structure.connectivity
        case BlockTree():
            routes = _through_cut_nodes(structure, old.edges, chains)
            copies = 1
    kept = np.setdiff1d(np.arange(len(old.edges)), list(routes))
    along = [node for chain in chains.values() for node in chain.nodes[:-1]]
    inside = np.repeat(np.array(along, dtype=np.int64), copies)
    joints = [joint for route in routes.values() for joint in route]
    edges = [old.edges[kept], _pairs(joints), np.column_stack([inside, inside + 1])]
    names = _new_names(old, size - count)
    shortcuts = _shortcuts(structure, chains, old.links.take(question.offered))
    longer = replace(
        _with_pins_built(question, shortcuts),
        nodes=old.nodes + names,
        labels=old.labels + names,
        positions=np.concatenate([old.positions, np.full((len(names), 2), np.nan)]),
        edges=np.concatenate(edges),
        terminals=None,
    )
    return Stretched(longer, list(chains.values()), kept, shortcuts)


def _with_pins_built(question: Question, more: LinkTable) -> Instance:
    """Return the instance with what the pins leave of its limits, and more links."""
    given, links = question.instance, question.instance.links
    rows = np.union1d(question.offered, given.banned).astype(np.int64)
    details = links.details_of([*rows.tolist(), *[None] * len(more)])
    listed = links.take(rows).followed_by(more)
    limit = given.max_cost
    if limit is not None:
        limit = max(0, limit - links.unscaled(links.total(given.pinned)))
    return replace(
        with_links(given, listed, details=details, cost_unit=given.cost_unit),
        banned=tuple(rows.searchsorted(given.banned).tolist()),
        p=question.residual.p,
        max_cost=limit,
    )


def _empty_chains(structure: CutStructure, count: int, size: int) -> dict[int, Chain]:
    """Share the new nodes out. Each chain goes above one node of the structure."""
    lengths = structure.circuit_length[structure.circuit_of[1:]]
    below = (1 + np.flatnonzero(lengths == 2)).tolist()
    if has_only_rings(structure):
        below = [structure.node_count - 1]  # the last in preorder is a leaf
    starts = [count + (size - count) * at // len(below) for at in range(len(below))]
    spans = itertools.starmap(range, itertools.pairwise([*starts, size]))
    return {
        node: Chain(span, []) for node, span in zip(below, spans, strict=True) if span
    }


def _through_cuts(
    cactus: Cactus, edges: IntArray, chains: dict[int, Chain]
) -> dict[int, list[tuple[int, int]]]:
    """Return, for each edge that crosses chains, its pieces before and after them."""
    routes, placed = {}, cactus.node_of[edges]
    for row in np.flatnonzero(placed[:, 0] != placed[:, 1]).tolist():
        crossed = [
            (chains[node], node == leaving)
            for circuit, entering, leaving in cactus.passages(*placed[row].tolist())
            for node in (entering, leaving)
            if node in chains and cactus.circuit_of[node] == circuit
        ]
        one, other = edges[row].tolist()
        stops = [one]
        for at, (chain, goes_in) in enumerate(crossed):
            start, end = at / len(crossed), (at + 1) / len(crossed)
            if goes_in:
                stops += [chain.nodes[0], chain.nodes[-1]]
                chain.passages.append(Passage(one, other, start, end))
            else:
                stops += [chain.nodes[-1], chain.nodes[0]]
                chain.passages.append(Passage(other, one, 1 - end, 1 - start))
        if crossed:
            routes[row] = list(zip(stops[::2], [*stops[1::2], other], strict=True))
    return routes


def _through_cut_nodes(
    tree: BlockTree, edges: IntArray, chains: dict[int, Chain]
) -> dict[int, list[tuple[int, int]]]:
    """The same, where a block lets go of the cut node above it for a chain's end."""
    routes, hubs = {}, tree.hubs[tree.circuit_of].tolist()
    blocks = tree.place_ends(edges)[:, 0].tolist()
    for row, (block, ends) in enumerate(zip(blocks, edges.tolist(), strict=True)):
        if block in chains and (hub := hubs[block]) in ends:
            chain, inner = chains[block], sum(ends) - hub
            routes[row] = [(chain.nodes[-1], inner)]
            if not chain.passages:
                routes[row].append((hub, chain.nodes[0]))
            chain.passages.append(Passage(hub, inner, 0, 1))
    return routes


def _pairs(pairs: list[tuple[int, int]]) -> IntArray:
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)


def _new_names(instance: Instance, count: int) -> tuple[str, ...]:
    taken = {str(name).casefold() for name in (*instance.nodes, *instance.labels)}
    names = (f"n{number}" for number in itertools.count(1))
    free = (name for name in names if name not in taken)
    return tuple(itertools.islice(free, count))


def _shortcuts(
    structure: CutStructure, chains: dict[int, Chain], offered: LinkTable
) -> LinkTable:
    """Return a candidate along the chain from each new node, priced by its length.

    None leaves its chain or crosses its first cut, so none can change the kernel.
    """
    typical = offered.scale
    if len(offered):
        typical = int(np.sort(offered.costs)[len(offered) // 2])
    ends, costs = [], []
    for below, chain in chains.items():
        inner = [passage.inner for passage in chain.passages]
        # The edges may run on, as past an empty node.
        inside = [node for node in inner if structure.node_of[node] == below]
        stops = [*chain.nodes, *inside[:1]]
        span = max(2, len(stops) // SHORTCUT_SHARE)
        for at, node in enumerate(chain.nodes):
            far = min(at + span, len(stops) - 1)
            if far - at < min(at, span):  # there is more room behind it
                far = max(0, at - span)
            if far == at:
                continue
            ends.append((node, stops[far]))
            costs.append(-(-typical * abs(far - at) // len(stops)))
    weights = np.ones(len(ends), dtype=np.int64)
    return LinkTable(_pairs(ends), cost_array(costs), weights, offered.scale)
