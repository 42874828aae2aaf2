"""The facts about a node, a class or a block, and their accounts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from augviz.analysis.follow.spans import passing_links
from augviz.analysis.follow.stages import Stages
from augviz.analysis.follow.words import (
    MENTIONED,
    Account,
    Line,
    Mention,
    Words,
    noun,
    one_a_stage,
    separate_paths,
    verb,
)
from augviz.candidates import is_shortlist
from augviz.model import IntArray, counted, joined
from augviz.paper.corners import chain_ends
from augviz.paper.structure import BlockTree, CutStructure

Role = Literal["lone", "leaf", "junction", "ring", "hub", "chain"]
ROLES: dict[Role, str] = {
    "lone": "stands alone, so it is a corner, and needs two link ends",
    "leaf": "is a leaf, so it is a corner, and a link must end there",
    "junction": "is a junction, so it is a corner",
    "ring": "lies on a ring of three or more, so it is a corner",
    "hub": "lies at a cut node of three or more sides, so it is a corner",
    "chain": "only lies between two others, inside a chain, so it is no corner",
}


@dataclass(frozen=True)
class ClassFacts:
    number: int
    members: list[int]  # of a block, its cut nodes too
    leaving: list[int]  # edges with one end among them
    inner: list[int]  # edges with both
    role: Role | None  # None without a tree, cactus or forest
    degree: int  # its edges in a tree or forest, its rings, or its cut nodes
    neighbours: list[int]
    chosen: list[int]  # links of the answer with one end among the members


@dataclass(frozen=True)
class NodeFacts:
    edges: list[int]  # pinned links aside
    neighbour_count: int
    candidates: list[int]  # cheapest first
    home: ClassFacts | None  # None for a cut node
    sides: list[int]  # the blocks that meet in a cut node
    bypasses: list[int]  # links of the answer that join two of those sides
    chosen: list[int]  # links of the answer that end here


def node_facts(stages: Stages, node: int) -> NodeFacts:
    links, answer = stages.links, stages.answer
    candidates = _rows_at(links.ends, node)
    candidates = candidates[np.argsort(links.costs[candidates], kind="stable")]
    home, sides, bypasses = None, [], []
    if stages.structure and node in stages.circuit_at:
        circuit = stages.circuit_at[node]
        sides = stages.structure.circuits[circuit]
        bypasses = passing_links(stages, stages.structure, circuit).tolist()
    else:
        home = class_facts(stages, int(stages.class_of[node]))
    return NodeFacts(
        edges=_rows_at(stages.given.edges, node).tolist(),
        neighbour_count=len(_adjacent(stages.residual.edges, node)),
        candidates=candidates.tolist(),
        home=home,
        sides=sides,
        bypasses=bypasses,
        chosen=answer[_rows_at(links.ends[answer], node)].tolist(),
    )


def class_facts(stages: Stages, number: int) -> ClassFacts:
    members = sorted(stages.own_members[number] + stages.shared_members[number])
    inside = np.zeros(stages.count, dtype=bool)
    inside[members] = True
    ends_inside = inside[stages.residual.edges].sum(axis=1)
    is_leaving = inside[stages.links.ends[stages.answer]].sum(axis=1) == 1
    degree, neighbours = 0, []
    if stages.structure:
        neighbours = _neighbours(stages.structure, number)
        degree = int(stages.structure.degree[number])
    elif stages.forest:
        neighbours = _adjacent(stages.forest.edges, number)
        degree = len(neighbours)
    return ClassFacts(
        number=number,
        members=members,
        leaving=np.flatnonzero(ends_inside == 1).tolist(),
        inner=np.flatnonzero(ends_inside == 2).tolist(),
        role=_role(stages, number, degree),
        degree=degree,
        neighbours=neighbours,
        chosen=stages.answer[is_leaving].tolist(),
    )


def _rows_at(ends: IntArray, node: int) -> IntArray:
    return np.flatnonzero((ends[:, 0] == node) | (ends[:, 1] == node))


def _adjacent(edges: IntArray, node: int) -> list[int]:
    return np.setdiff1d(edges[_rows_at(edges, node)], node).tolist()


def _role(stages: Stages, number: int, degree: int) -> Role | None:
    if not stages.structure and not stages.forest:
        return None
    if degree < 2:
        return "leaf" if degree else "lone"
    if degree > 2:
        return "junction"
    if number not in stages.corners:
        return "chain"
    return "hub" if isinstance(stages.structure, BlockTree) else "ring"


def _neighbours(structure: CutStructure, number: int) -> list[int]:
    """Return the classes beside one on its circuits, or the blocks that it touches."""
    below = structure.circuit_of[structure.parent == number].tolist()
    found = set()
    for circuit in {*below, int(structure.circuit_of[number])} - {-1}:
        ring = structure.circuits[circuit]
        if isinstance(structure, BlockTree):
            found.update(ring)
        else:
            place = ring.index(number)
            found.update([ring[place - 1], ring[(place + 1) % len(ring)]])
    return sorted(found - {number})


def node_account(words: Words, number: int) -> Account:
    stages = words.stages
    node = node_facts(stages, number)
    home, kind = node.home, "node"
    if stages.has_terminals:
        kind = "terminal" if stages.terminals_among([number]) else "spare node"
    lines = [_input_line(words, node, kind)]
    if home is None:
        kind = "cut node"
        lines += _cut_node_lines(words, node)
    elif stages.route != "met":
        it = f"Its {words.group}" if len(home.members) > 1 else "It"
        lines += [_membership(words, node, home), *_structure_lines(words, home, it)]
    lines.append(_node_result(words, node))
    drawn = node.chosen + node.bypasses
    if not drawn and home and home.role == "leaf":
        drawn = home.chosen
    subject, title = f"node {number}", words.given.labels[number]
    links = words.looks(drawn)
    return Account(subject, title, kind, one_a_stage(lines), [number], links=links)


def class_account(words: Words, number: int) -> Account:
    group = class_facts(words.stages, number)
    members = group.members
    if len(members) == 1:
        return node_account(words, members[0])
    lines = [_members_line(words, members), *_structure_lines(words, group, "It")]
    if members:
        lines.append(_result(words, group.chosen, "leave", "it"))
    return Account(
        subject=f"class {number}",
        title=words.class_name(number),
        kind=words.group if members else "empty node",
        lines=one_a_stage(lines),
        nodes=members,
        # No cut of a block is made of edges.
        edges=group.inner if words.has_blocks else group.leaving,
        links=words.looks(group.chosen),
    )


def _input_line(words: Words, node: NodeFacts, kind: str) -> Line:
    stages, candidates = words.stages, node.candidates
    text = f"A {kind} with {counted(len(node.edges), 'edge')}"
    if is_shortlist(words.given) or stages.route == "pairing":
        text += ". Any pair may be linked"
    elif not stages.lacks_candidates:
        text += f" and {counted(len(candidates), 'candidate')}"
        if candidates:
            which = "the cheapest is " if len(candidates) > 1 else ""
            name = words.given.link_name(candidates[0])
            text += f": {which}{name}, at {words.cost(candidates[:1])}"
    return Line("Input", f"{text}.", "read", words.link_mentions(candidates[:4]))


def _members_line(words: Words, members: list[int]) -> Line:
    if not members:
        text = (
            f"It holds no node of the network. The {words.shape.lower()} needs it to"
            " show every minimum cut."
        )
        return Line(words.shape, text, "structure")
    why = f"any two are joined by {separate_paths(words.stages.target)}"
    if words.has_blocks:
        why = "no single lost node splits them"
    held = f"{counted(len(members), 'node')}: {words.node_names(members)}"
    text = f"It holds {held}. {words.with_pins(why)}"
    return Line("Contract", text, words.groups, words.node_mentions(members))


def _membership(words: Words, node: NodeFacts, home: ClassFacts) -> Line:
    stages, name = words.stages, words.class_name(home.number)
    is_alone = len(home.members) == 1
    others = counted(len(home.members) - 1, "other node")
    related = [] if is_alone else words.class_mentions([home.number])
    paths = separate_paths(stages.target)
    if words.has_blocks:
        text = f"It is no cut node, and lies in the block {name}, with {others}."
    elif stages.question.by_node and stages.route != "join":
        needed = min(stages.target, stages.count - 1)
        text = words.with_pins(f"it has {counted(node.neighbour_count, 'neighbour')}")
        text += f" The target takes at least {needed:,}. No nodes are merged."
    elif is_alone:
        clause = f"no other node has {paths} to it, so it is a class by itself"
        text = words.with_pins(clause)
    else:
        text = words.with_pins(f"it has {paths} to {others}: they merge into {name}")
    return Line("Contract", text, words.groups, related)


def _cut_node_lines(words: Words, node: NodeFacts) -> list[Line]:
    count = len(node.sides)
    loss = words.with_pins(f"it is a cut node: its loss leaves {count:,} sides")
    blocks = joined(list(map(words.class_name, node.sides)))
    task = (
        f"The blocks {blocks} meet in it. Joining them without it takes at least"
        f" {counted(count - 1, 'link')}."
    )
    corner = (
        "Only blocks can be corners. A link that ends here counts for one of its"
        " blocks."
    )
    return [
        Line("Contract", loss, "split"),
        Line("Tree", task, "sides", words.class_mentions(node.sides)),
        Line("Corners", corner, "corners"),
    ]


def _structure_lines(words: Words, group: ClassFacts, it: str) -> list[Line]:
    """Say which cuts a class lies at, and what becomes of it. `it` names the class."""
    stages = words.stages
    if group.role is None:
        return _own_cut_lines(stages, group, it)
    role = Line("Corners", f"{it} {ROLES[group.role]}.", "corners")
    lines = [_cuts_line(words, group, it), role]
    if stages.structure is None:
        return lines
    if group.role != "chain":
        return [*lines, Line("Kernel", f"{it} stays in the kernel.", "keep")]
    ends = chain_ends(stages.structure, group.number)
    text = f"{it} folds away with its chain, into the edge {words.pair_name(*ends)}."
    return [*lines, Line("Kernel", text, "fold", words.class_mentions(ends))]


def _own_cut_lines(stages: Stages, group: ClassFacts, it: str) -> list[Line]:
    """Without a tree or cactus, tell of the cut around a class if it is too small."""
    leaving, is_all = len(group.leaving), len(group.members) == stages.count
    if stages.question.by_node or leaving >= stages.target or is_all:
        return []
    text = (
        f"{it} has {counted(leaving, 'edge')} to the rest, which is a cut below the"
        f" target of {stages.target:,}."
    )
    held = stages.terminals_among(group.members)
    if stages.has_terminals and held in (0, len(stages.given.terminals or ())):
        which = "The terminals all lie" if held else "No terminal lies"
        text = f"{which} on its side, so the cut around {it.lower()} needs no link."
    return [Line("Contract", text, "merge")]


def _cuts_line(words: Words, group: ClassFacts, it: str) -> Line:
    if words.has_blocks:
        hubs = words.stages.shared_members[group.number]
        text = f"{it} has {counted(len(hubs), 'cut node')}: {words.node_names(hubs)}."
        return Line("Tree", text, "block tree", words.node_mentions(hubs))
    if words.shape == "Tree":
        shape = "forest" if words.stages.forest else "tree"
        endings = ".", ", which is a cut.", ", and each is a cut."
        text = f"{it} has {counted(group.degree, 'edge')} in the {shape}"
        text += endings[min(group.degree, 2)]
    else:
        text = f"{it} lies on {counted(group.degree, 'ring')} of the cactus."
        text += " Any two edges of a ring are a cut."
    related = []
    for neighbour in group.neighbours[:MENTIONED]:
        one, other = sorted((group.number, neighbour))
        related.append(Mention(f"between {one} {other}", words.pair_name(one, other)))
    return Line(words.shape, text, "cuts", related)


def _node_result(words: Words, node: NodeFacts) -> Line:
    if words.stages.route == "met" and not node.chosen:
        return Line("Result", words.with_pins(words.is_met), "met")
    line = _result(words, node.chosen, "end", "here")
    text, others = line.text, node.bypasses
    if others:
        text += f" Its sides are joined by {words.link_names(others)}."
    elif node.home and not node.chosen and node.home.chosen:
        others = node.home.chosen
        text += f" Its {words.group} gets {words.link_names(others)}."
    return line._replace(text=text, related=words.link_mentions(node.chosen + others))


def _result(words: Words, rows: list[int], stem: str, where: str) -> Line:
    if not words.stages.has_answer:
        return Line("Result", f"{words.no_answer()}.", "none")
    if not rows:
        return Line("Result", f"No new link {stem}s {where}.", "verify")
    items, total = words.itemised(rows)
    text = f"The new {noun(len(rows), 'link')} {items} {verb(len(rows), stem)} {where}"
    text += f", at a cost of {total}." if len(rows) == 1 else "."
    return Line("Result", text, "verify", words.link_mentions(rows))
