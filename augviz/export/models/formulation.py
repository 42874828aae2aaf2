"""Complete formulations: none needs rows to be added while it is solved.

By one, there is a row for each minimum cut or, in a tree with long links, a counter for
each edge. Any other target takes a multi-commodity flow, by Menger's theorem. All count
the links that are added to the pinned ones.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from augviz.export.models.program import MOST_ENTRIES, Rows, TooLarge
from augviz.graph import Pair, groups, inseparable_classes, pair_keys
from augviz.model import Clock, InputError, IntArray, counted
from augviz.paper.ancestors import link_ancestors
from augviz.paper.structure import BlockTree, Cut, CutStructure
from augviz.pipeline import Question
from augviz.pipeline.identity import placed_links
from augviz.pipeline.reach import between_classes
from augviz.solvers import structure_problem

NO_EDGES = np.zeros((0, 2), dtype=np.int64)


def formulate(question: Question, clock: Clock) -> Rows:
    """Return the rows that ask for the target.

    Raises `InputError` if there would be too many.
    """
    if question.is_met:
        return Rows(len(question.instance.links), "The target holds already.")
    with suppress(TooLarge):
        if question.is_by_one:
            return _cut_rows(question, clock)
        return _flows(question, clock)
    if question.is_by_one and question.structure.circuit_length.max() == 2:
        with suppress(TooLarge):
            return _counters(question)
    raise InputError(
        f"This cannot be written as a compact model: {_too_much(question)} would take"
        f" over {MOST_ENTRIES:,} entries. Offer fewer candidates, as with --candidates"
        " nearest:5."
    )


def _too_much(question: Question) -> str:
    if not question.is_by_one:
        nodes = counted(len(question.instance.nodes), "node")
        return (
            f"flows for {question.instance.connectivity} connectivity {question.target}"
            f" between {nodes}"
        )
    longest = question.structure.circuit_length.max()
    if question.by_node:
        return f"joining the sides of its cut nodes, which have up to {longest:,},"
    return (
        f"the {question.structure.cut_count:,} minimum cuts of its cactus, with"
        f" circuits of up to {longest:,} nodes,"
    )


def _cut_rows(question: Question, clock: Clock) -> Rows:
    structure = question.structure
    links = placed_links(question.residual, structure)
    problem = structure_problem(structure, links, clock)
    method = "Each row named cut asks for a link across one of the weakest cuts."
    rows = Rows(len(problem.links), method)
    cuts = structure.cuts()
    if isinstance(structure, BlockTree):
        cuts = _single_sides(structure)
    for cut in cuts:
        side = structure.side(cut)
        rows.add("cut", (problem.row((side.start, side.stop)).links, 1), least=1)
    if isinstance(structure, BlockTree):
        # Covering three sides joins them.
        for hub in np.flatnonzero(structure.circuit_length > 3).tolist():
            count = int(structure.circuit_length[hub])
            sides = structure.places_on(hub, problem.links.ends)
            between = np.flatnonzero(sides[:, 0] != sides[:, 1])
            rows.add("sides", (between, 1), least=count - 1)
            pairs = [Pair(0, side, 1) for side in range(1, count)]
            _require_paths(rows, count, NO_EDGES, sides, pairs, False, clock)
            rows.method = (
                "Each side of a cut node needs a link, and flows y ask that links join"
                " all its sides."
            )
    return rows


def _single_sides(structure: CutStructure) -> Iterator[Cut]:
    for circuit, length in enumerate(structure.circuit_length.tolist()):
        yield from (Cut(circuit, place, place) for place in range(1, length))
        if length > 2:
            yield Cut(circuit, 1, length - 1)


def _counters(question: Question) -> Rows:
    """A tree edge has the links below it and those that start, less those that turn."""
    structure = question.structure
    ends, count = placed_links(question.residual, structure).ends, structure.node_count
    rows = Rows(
        len(ends), "Each y counts the links over one edge of the tree of weakest cuts."
    )
    counter = np.append(-1, rows.new_columns(count - 1))
    starting = groups(ends.ravel(), count)
    turning = groups(link_ancestors(structure, ends).one, count)
    children = groups(structure.parent[1:], count)
    for node in range(1, count):
        below, own = counter[children[node] + 1], [counter[node]]
        terms = (own, -1), (below, 1), (starting[node] // 2, 1), (turning[node], -2)
        rows.add("count", *terms, least=0, most=0)
        rows.add("cut", (own, 1), least=1)
    return rows


def _flows(question: Question, clock: Clock) -> Rows:
    instance, count = question.residual, len(question.instance.nodes)
    method = "Flows y ask for enough disjoint paths between pairs of nodes."
    rows = Rows(len(instance.links), method)
    class_of = np.arange(count)
    if not question.by_node:
        class_of = inseparable_classes(count, instance.edges, question.target, clock)
    count = int(class_of.max()) + 1
    pairs: Sequence[Pair]
    if question.pairs is not None:
        pairs = between_classes(question.pairs, class_of)
    elif question.by_node:  # fewer than k failed nodes spare one of any k roots
        paths = min(question.target, count - 1)
        pairs = []
        for root in range(paths):
            pairs += [Pair(root, node, paths) for node in range(root + 1, count)]
    else:
        pairs = [Pair(0, node, question.target) for node in range(1, count)]
    edges, ends = class_of[instance.edges], class_of[instance.links.ends]
    _require_paths(rows, count, edges, ends, pairs, question.by_node, clock)
    return rows


def _require_paths(
    rows: Rows,
    count: int,
    edges: IntArray,
    ends: IntArray,
    pairs: Sequence[Pair],
    by_node: bool,
    clock: Clock,
) -> None:
    """Add one flow for each pair. Parallel edges and links share their two arcs."""
    every = np.concatenate([ends, edges])
    proper = np.flatnonzero(every[:, 0] != every[:, 1])
    _, first, bundle_of = np.unique(
        pair_keys(every[proper]), return_index=True, return_inverse=True
    )
    if rows.entries + len(pairs) * (7 * len(first) + count) > MOST_ENTRIES:
        raise TooLarge
    bundles = [proper[members] for members in groups(bundle_of)]
    # Arc a ^ 1 is the reverse of arc a.
    leaving = groups(every[proper[first]].ravel(), count)
    for source, sink, paths in pairs:
        clock.check()
        flow = rows.new_columns(2 * len(bundles), upper=1 if by_node else np.inf)
        for both_ways, members in zip(flow.reshape(-1, 2), bundles, strict=True):
            links = members[members < len(ends)]
            existing = len(members) - len(links)
            rows.add("room", (both_ways, 1), (links, -1), most=existing)
        for node, arcs in enumerate(leaving):
            surplus = {source: paths, sink: -paths}.get(node, 0)
            out, back = flow[arcs], flow[arcs ^ 1]
            rows.add("flow", (out, 1), (back, -1), least=surplus, most=surplus)
            if by_node and not surplus:
                rows.add("node", (out, 1), most=1)
