"""Input and Contract, which every route begins with."""

import numpy as np

from augviz.candidates import is_shortlist, offer_size
from augviz.graph import DeficientCut, as_separator, components, groups
from augviz.graph.deficient import weak_cuts
from augviz.graph.terminals import terminal_pairs
from augviz.model import (
    NO_LIMIT,
    Instance,
    IntArray,
    counted,
    full_cost,
    joined,
)
from augviz.paper.structure import BlockTree, Cactus, Cut
from augviz.pipeline.summary import failures
from augviz.pipeline.traces import PairingTrace, Unstarted
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, agreeing, view
from augviz.story.format import Question, Scene, View
from augviz.story.questions import pick_nodes
from augviz.story.scenes import ends_of, hulls, mark_classes, merged_scene, split_scene
from augviz.story.steps.exposed_edges import exposed_edges
from augviz.story.steps.paths import paths_in_block, paths_in_class


def build_input(builder: StoryBuilder, class_of: IntArray) -> None:
    builder.stage = "Input"
    run, plain = builder.run, builder.today({})
    size = (
        f"This network has {counted(len(run.given.nodes), 'node')} and"
        f" {counted(len(run.given.edges), 'edge')}."
    )
    if isinstance(run.trace, Unstarted):
        builder.step("read", size, plain, view("network"))
        return
    offered = _candidates_view(builder, class_of)
    builder.step("read", f"{size} {_task_text(builder)}", plain, offered)
    terminals = builder.instance.terminal_numbers
    if terminals is not None:
        builder.step("terminals", _terminals_text(builder, terminals), plain, offered)
    if run.question.is_met or (cut := _a_deficient_cut(builder)) is None:
        return
    crossing, question = builder.crossing(cut), None
    if crossing or cut.removed:
        question = _who_is_cut_off(builder, cut, crossing, offered)
    today = "Even with what is pinned" if run.given.pinned else "Today"
    text = f"{today} {_weakness(builder, cut, len(crossing))}"
    builder.step("weakest", text, builder.cut_view(cut), offered, question=question)


def _candidates_view(builder: StoryBuilder, class_of: IntArray) -> View:
    run, count = builder.run, len(builder.run.question.offered)
    drawn = builder.cheapest(None if run.question.is_met else class_of)
    if isinstance(run.trace, PairingTrace):
        drawn, title = [], "Any pair may be linked"
    elif is_shortlist(run.given):
        title = f"{len(drawn)} cheap candidates, of all pairs"
    elif len(drawn) < count:
        title = f"{len(drawn)} cheap candidates, of {count:,}"
    else:
        title = "The candidates"
    arcs = builder.real_arcs(drawn, "candidate")
    arcs += builder.real_arcs(run.given.banned[:DRAWN_LINKS], "banned")
    return builder.today(builder.faint(), links=arcs, title=title)


def _task_text(builder: StoryBuilder) -> str:
    run, given = builder.run, builder.given
    if run.target == 1:
        who, goal = "Its terminals", "be connected"
    else:
        who = "The connection between its terminals"
        goal = f"survive {failures(run, run.target - 1)}"
    if given.terminal_numbers is None:
        who = "It"
    is_pairing = isinstance(run.trace, PairingTrace)
    choice = f"choose from {counted(len(builder.links), 'candidate')}"
    if is_pairing or is_shortlist(given):
        choice = "link any pairs of nodes"
    text = f"{who} should {goal}: {choice}, as cheaply as possible{_limits(given)}."
    text += _marks(given)
    if is_shortlist(given) and not is_pairing:
        text += (
            f" Of the {offer_size(given):,} pairs, the next steps work with the"
            f" {len(given.links):,} most promising."
        )
    return text


def _weakness(builder: StoryBuilder, cut: DeficientCut, crossing: int) -> str:
    """Return the rest of a sentence that starts with "Today"."""
    side, terminals = builder.names(cut.side), builder.instance.terminal_numbers
    lost = agreeing(crossing, "this edge is", f"these {crossing} edges are")
    if cut.removed:
        return f"it does not. Losing {builder.names(cut.removed)} cuts off {side}."
    if terminals is not None:
        inside = np.isin(terminals, cut.side)
        near, far = builder.names(terminals[inside]), builder.names(terminals[~inside])
        if not crossing:
            return f"nothing joins {near} to {far}."
        return (
            f"the terminals fall short. If {lost} lost, that parts {near} from {far}."
            " Such a split is a cut between terminals, and each needs a link across it."
        )
    if not crossing:
        return f"it is in pieces: nothing joins {side} to the rest."
    return (
        f"it does not. If {lost} lost, that cuts off {side}. Such a split is a cut, and"
        " each needs a link across it."
    )


def _terminals_text(builder: StoryBuilder, terminals: IntArray) -> str:
    if len(terminals) == 1:
        return (
            f"{builder.names(terminals)}, drawn as a square, is the only terminal. It"
            " takes two to need a path."
        )
    return (
        f"The terminals are {builder.names(terminals)}, drawn as squares. Only they"
        " need the target. The other nodes are spare: they may be cut off, but paths"
        " and new links may use them."
    )


def _limits(given: Instance) -> str:
    limits = []
    if given.p is not None and (given.links.weights == 1).all():
        limits.append(f"a budget of {counted(given.p, 'link')}")
    elif given.p is not None:
        limits.append(f"a weight budget of {given.p:,}")
    if given.max_cost is not None:
        limits.append(f"a cost limit of {full_cost(given.max_cost, given.cost_unit)}")
    if not limits:
        return ""
    return f", within {joined(limits)}"


def _marks(given: Instance) -> str:
    sentences = ""
    marks = {"pinned into every answer": given.pinned, "banned": given.banned}
    for what, rows in marks.items():
        if rows:
            names = joined([given.link_name(row) for row in rows], 3)
            sentences += f" {names} {agreeing(len(rows), 'is', 'are')} {what}."
    return sentences


def _who_is_cut_off(
    builder: StoryBuilder, cut: DeficientCut, crossing: list[int], offered: View
) -> Question | None:
    count = len(builder.instance.nodes)
    edges = np.delete(builder.instance.edges, crossing, axis=0)
    part_of = components(count, edges[~np.isin(edges, cut.removed).any(axis=1)])[1]
    alive = np.setdiff1d(np.arange(count), cut.removed)
    stays = alive[part_of[alive] == np.bincount(part_of[alive]).argmax()]
    name = builder.names(stays[:1])
    nodes = {"failed": cut.removed, "focus": stays[:1]}
    return pick_nodes(
        f"Suppose what is marked fails. Click the nodes that are cut off from {name}.",
        [builder.today({"cut": crossing}, nodes=nodes), offered],
        0,
        np.setdiff1d(alive, stays),
        count,
        missed=f"{{}} has no other way to {name}.",
        extra="{} is not among those cut off.",
    )


def build_contraction(
    builder: StoryBuilder, class_of: IntArray, count: int = 0
) -> Scene:
    """Merge the classes, and return the scene of them.

    `count` includes classes without members.
    """
    builder.stage = "Contract"
    network, edges, target = builder.network, builder.instance.edges, builder.run.target
    if builder.instance.connectivity == "edge":
        builder.weak_edges = np.flatnonzero(np.not_equal(*class_of[edges].T)).tolist()
    terminals = builder.instance.terminal_numbers
    if terminals is not None:
        builder.weak_edges = sorted(exposed_edges(builder.run.question))
    network["hulls"] = hulls(network, class_of)
    classes = [members for members in groups(class_of) if len(members) > 1]
    filled = np.unique(class_of, return_inverse=True)[1]
    title = "Contracted" if classes else "Nothing merges"
    shown = merged_scene(network, filled, builder.class_names, title)
    mark_classes(builder.add_scene("merged", shown), np.unique(class_of))
    if terminals is not None:
        for holder in filled[terminals].tolist():
            shown["nodes"][holder]["kind"] = "terminal"
    if classes:
        _build_classes(builder, classes, shown)
    else:
        why = f"No two nodes are joined by {counted(target, 'separate path')} yet"
        if builder.instance.connectivity == "node":
            why = "Any node might be the one that fails"
        text = f"{why}, so there is nothing to merge."
        builder.step("classes", text, builder.today(), view("merged"))
    if classes and count <= len(shown["nodes"]):
        return shown
    return merged_scene(network, class_of, builder.class_names, "", count)


def _build_classes(
    builder: StoryBuilder, classes: list[IntArray], merged: Scene
) -> None:
    target, count = builder.run.target, len(builder.instance.nodes)
    smallest = min(classes, key=lambda members: (len(members) < 3, len(members)))
    example = first, *others = smallest.tolist()
    name = builder.names([first])
    left = builder.today({}, nodes={"focus": [first]})
    question = pick_nodes(
        f"Click the nodes that have {counted(target, 'separate path')} to {name}, and"
        " will merge with it.",
        [left, view("network", title="Contracting")],
        0,
        others,
        count,
        missed=f"{{}} has that many paths to {name}, so they merge.",
        extra=f"{{}} has fewer paths to {name}, so they stay apart.",
    )
    evidence = paths_in_class(builder, example)
    paths = agreeing(target, "a path", f"{target:,} paths that share no edge")
    if len(evidence.paths) < target:
        paths += f" ({len(evidence.paths)} are drawn)"
    ends = builder.names(evidence.ends)
    text = f"{ends} are joined by {paths}, so they need no help."
    if len(example) > 2:
        members = builder.names(example)
        text += f" The same holds for any two of {members}: they form a class."
    else:
        text += " They form a class."
    if len(classes) > 1:
        text += f" There are {len(classes):,} classes."
    right = view("network", hulls=True, title="The classes")
    builder.step("classes", text, evidence.view(builder), right, question=question)

    label = merged["nodes"][merged["home"][first]]["label"]
    if f"+{len(others)}" in label:
        label += f", which holds {label.rpartition('+')[0]} and {len(others):,} more"
    text = (
        f"Each class merges into one node, such as {label}. That leaves"
        f" {len(merged['nodes']):,} of the {count:,} nodes."
    )
    if builder.instance.terminal_numbers is not None:
        text += " A class that holds a terminal is a terminal too."
    builder.step("merge", text, builder.today(hulls=True), view("merged"))


def build_splitting(builder: StoryBuilder, structure: BlockTree) -> Scene:
    """Split the cut nodes, merge the blocks, and return their scene."""
    builder.stage = "Contract"
    split, class_of = split_scene(builder.network, structure)
    split["hulls"] = hulls(split, class_of)
    builder.add_scene("split", split)
    hubs = structure.hubs.tolist()
    builder.network["nodes"] = split["nodes"][: len(structure.node_of)]
    spokes = range(len(builder.instance.edges), len(ends_of(split)))
    plain = view("network", nodes={"node": hubs})
    question = pick_nodes(
        "Click the cut nodes: those whose loss would split the network.",
        [plain, plain | {"title": "Cut nodes, split"}],
        0,
        hubs,
        len(structure.node_of),
        missed="Without {} the network falls apart.",
        extra="Without {} the rest stays connected.",
    )
    are = agreeing(len(hubs), "is a cut node", "are cut nodes")
    text = (
        f"{builder.names(hubs)} {are}. Each splits into one copy for each of its sides,"
        " so that losing the node becomes losing the new edges."
    )
    right = view("split", edges={"weak": spokes})
    builder.step("split", text, builder.today(), right, question=question)
    text = (
        f"Between the cut nodes lie {structure.node_count:,} blocks, which no single"
        " lost node can split."
    )
    merged = merged_scene(split, class_of, builder.class_names, "Contracted")
    mark_classes(builder.add_scene("merged", merged), range(structure.node_count))
    if evidence := paths_in_block(builder, structure):
        text += (
            f" For example, {builder.names(evidence.ends)} have two paths that meet"
            " only at their ends."
        )
        builder.step("blocks", text, evidence.view(builder), right | {"hulls": True})
        text = "Each block merges into one node. The cut nodes stay between them."
    else:
        text += " Each merges into one node."
    builder.step("merge blocks", text, builder.today(), view("merged"))
    return merged


def _a_deficient_cut(builder: StoryBuilder) -> DeficientCut | None:
    """Return a cut whose smaller side is large enough to see, and can be named."""
    question, edges = builder.run.question, builder.instance.edges
    count = len(builder.instance.nodes)
    connectivity, structure = question.weakest
    match structure:
        case Cactus():
            return _a_middling_cut(structure, count)
        case BlockTree():
            side = tuple(structure.members(Cut(0, 1, 1)).tolist())
            return DeficientCut(side, 1, (int(structure.hubs[0]),)).smaller(count)
        case None:
            terminals, target = builder.instance.terminal_numbers, connectivity + 1
            pairs = None if terminals is None else terminal_pairs(terminals, target)
            ones, by_node = np.ones(len(edges)), question.by_node
            cuts = weak_cuts(count, edges, ones, target, by_node, pairs, NO_LIMIT)
            cut = next(cuts, None)
            if cut and question.by_node:
                cut = as_separator(cut, count, edges)
            return cut and cut.smaller(count)


def _a_middling_cut(structure: Cactus, count: int) -> DeficientCut:
    node_of, subtree_end = structure.node_of, structure.subtree_end
    members = np.bincount(node_of, minlength=structure.node_count)
    before = np.append(0, members.cumsum())
    sizes = (before[subtree_end] - before[:-1])[1:]
    smaller = np.minimum(sizes, count - sizes)
    node = 1 + int(abs(smaller - max(3, count // 100)).argmin())
    below = np.flatnonzero((node <= node_of) & (node_of < subtree_end[node]))
    cut = DeficientCut(tuple(below.tolist()), structure.connectivity + 1)
    return cut.smaller(count)
