"""Input and Contract, which every route begins with."""

import numpy as np

from augviz.candidates import cost_rule, is_shortlist, offer_size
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
from augviz.pipeline.traces import Unstarted
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, agreeing, view
from augviz.story.format import Question, Scene, View
from augviz.story.phrases import few, few_nodes, opening
from augviz.story.questions import pick_nodes
from augviz.story.scenes import (
    HULL_NODES,
    ends_of,
    hulls,
    mark_classes,
    merged_scene,
    places_of,
    split_scene,
)
from augviz.story.steps.exposed_edges import exposed_edges
from augviz.story.steps.paths import LARGE_NODES, Paths, paths_in_block, paths_in_class


def build_input(builder: StoryBuilder, class_of: IntArray) -> None:
    builder.stage = "Input"
    run, plain = builder.run, builder.today({}, whole=True)
    size = _size_text(run.given)
    if isinstance(run.trace, Unstarted):
        builder.step("read", size, plain, view("network"))
        return
    offered = [_candidates_view(builder, class_of)]
    if _are_all_alike(builder) and not run.given.banned:
        offered = []
    builder.step("read", f"{size} {_task_text(builder)}", plain, *offered)
    if text := _marks_text(run.given):
        builder.step("read", text, plain, *offered)
    if is_shortlist(run.given) and not _costs_tie(builder):
        text = (
            f"There are {offer_size(run.given):,} pairs of nodes, and most are too dear"
            " to be of use. So the next steps work with the"
            f" {len(run.given.links):,} most promising ones."
        )
        builder.step("read", text, plain, *offered)
    terminals = builder.instance.terminal_numbers
    if terminals is not None:
        builder.step("terminals", _terminals_text(builder, terminals), plain, *offered)
    if run.question.is_met or (cut := _a_deficient_cut(builder)) is None:
        return
    crossing, question = builder.crossing(cut), None
    if crossing or cut.removed:
        question = _who_is_cut_off(builder, cut, crossing, offered)
    today = "Even with the pins," if run.given.pinned else "Today,"
    text = f"{today} {_weakness(builder, cut, crossing)}"
    builder.step("weakest", text, builder.cut_view(cut), *offered, question=question)


def _costs_tie(builder: StoryBuilder) -> bool:
    if is_shortlist(builder.given):
        return cost_rule(builder.given) == "unit"
    costs = builder.links.costs
    return len(costs) > 1 and 0 < costs.min() == costs.max()


def _are_all_alike(builder: StoryBuilder) -> bool:
    """Return whether many pairs are on offer at one cost, so none is worth a look."""
    is_any_pair = builder.links.among == "all" and _costs_tie(builder)
    return is_any_pair and offer_size(builder.given) > DRAWN_LINKS


def _size_text(given: Instance) -> str:
    size = (
        f"{counted(len(given.nodes), 'node')} and {counted(len(given.edges), 'edge')}"
    )
    pieces = components(len(given.nodes), given.edges)[0]
    if pieces > 1:
        return f"This network is in {pieces:,} pieces, with {size}."
    return f"This network has {size}."


def _candidates_view(builder: StoryBuilder, class_of: IntArray) -> View:
    run, count = builder.run, len(builder.run.question.offered)
    drawn = builder.cheapest(None if run.question.is_met else class_of)
    if _are_all_alike(builder):
        drawn, title = [], "Any pair may be linked but these"
    elif _costs_tie(builder) and len(drawn) < count:
        title = f"{len(drawn)} of the {len(builder.links):,} candidates"
    elif is_shortlist(run.given):
        title = f"{len(drawn)} cheap candidates, of all pairs"
    elif len(drawn) < count:
        title = f"{len(drawn)} cheap candidates, of {len(builder.links):,}"
    else:
        title = "The candidates"
    arcs = builder.real_arcs(drawn, "candidate")
    arcs += builder.real_arcs(run.given.banned[:DRAWN_LINKS], "banned")
    return builder.today(builder.faint(), links=arcs, title=title, whole=True)


def _task_text(builder: StoryBuilder) -> str:
    run, given = builder.run, builder.given
    who = "It" if given.terminal_numbers is None else "Its terminals"
    goal = "be connected"
    if run.target > 1:
        goal = f"stay connected after {failures(run, run.target - 1)}"
    choice = f"add links from a list of {counted(len(builder.links), 'candidate')}"
    if _are_all_alike(builder) or is_shortlist(given):
        choice = "add links between any nodes"
    best, costs = "cheapest", ""
    if _costs_tie(builder):
        best, costs = "fewest", " All links cost the same."
    elif given.cost_unit:
        costs = f" Costs are in {given.cost_unit}."
    return (
        f"{who} should {goal}. We may {choice}, and want the {best} that do the"
        f" job{_limits(given)}.{costs}"
    )


def _weakness(builder: StoryBuilder, cut: DeficientCut, crossing: list[int]) -> str:
    """Return the rest of a sentence that starts with "Today,"."""
    instance, terminals = builder.instance, builder.instance.terminal_numbers
    side = few_nodes(instance, cut.side)
    if cut.removed:
        return (
            f"losing {few_nodes(instance, cut.removed)} cuts off {side}. A new link"
            " must give that part another way to the rest, and the same goes for every"
            " such weak spot."
        )
    lost = f"the {len(crossing):,} marked edges"
    if len(crossing) == 1:
        ends = [instance.labels[end] for end in instance.edges[crossing[0]].tolist()]
        lost = f"the edge {'–'.join(ends)}"
    need = f"with fewer than {builder.run.target:,} edges needs a new link across it"
    if builder.run.target == 1:
        need = "that no edge crosses needs a new link"
    if terminals is None:
        harm = f"losing {lost} cuts off {side}"
        if not crossing:
            harm = f"nothing joins {side} to the rest"
        return f"{harm}. A split into two sides is called a cut. Every cut {need}."
    inside = np.isin(terminals, cut.side)
    near, far = (few_nodes(instance, terminals[mask]) for mask in (inside, ~inside))
    harm = f"losing {lost} parts {near} from {far}"
    if not crossing:
        harm = f"nothing joins {near} to {far}"
    return f"{harm}. Such a split is called a cut. Every cut between terminals {need}."


def _terminals_text(builder: StoryBuilder, terminals: IntArray) -> str:
    if len(terminals) == 1:
        return (
            f"{builder.names(terminals)}, drawn as a square, is the only terminal. It"
            " takes two to need a path."
        )
    return (
        f"The squares, {few_nodes(builder.given, terminals)}, are the terminals: only"
        " they must stay connected. The other nodes may be cut off, but paths and new"
        " links can still use them."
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


def _marks_text(given: Instance) -> str:
    """Return which links are pinned or banned, and what follows from that."""
    sentences = []
    for rows, mark, effect in (
        (given.pinned, "pinned into every answer", "the next steps count {} as built"),
        (given.banned, "banned", "no answer may use {}"),
    ):
        if rows:
            names = few([given.link_name(row) for row in rows])
            are = agreeing(len(rows), "is", "are")
            them = agreeing(len(rows), "it", "them")
            sentences.append(f"{names} {are} {mark}, so {effect.format(them)}.")
    return " ".join(sentences)


def _who_is_cut_off(
    builder: StoryBuilder, cut: DeficientCut, crossing: list[int], offered: list[View]
) -> Question | None:
    count = len(builder.instance.nodes)
    edges = np.delete(builder.instance.edges, crossing, axis=0)
    part_of = components(count, edges[~np.isin(edges, cut.removed).any(axis=1)])[1]
    alive = np.setdiff1d(np.arange(count), cut.removed)
    stays = alive[part_of[alive] == np.bincount(part_of[alive]).argmax()]
    name = builder.names(stays[:1])
    nodes = {"failed": cut.removed, "focus": stays[:1]}
    failure = agreeing(len(crossing), "edge fails", "edges fail")
    if cut.removed:
        failure = agreeing(len(cut.removed), "node fails", "nodes fail")
    return pick_nodes(
        f"Suppose the marked {failure}. Click the nodes that can no longer"
        f" reach {name}.",
        [builder.today({"cut": crossing}, nodes=nodes), *offered],
        0,
        np.setdiff1d(alive, stays),
        count,
        missed=f"{{}} has no other way to {name}.",
        extra=f"{{}} is not cut off from {name}.",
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
        why = f"no two nodes are joined by {_paths(target)}"
        if builder.instance.connectivity == "node":
            why = "any node might be the one that fails"
        text = (
            "Nodes that no failure can part could be treated as one. But here"
            f" {why}, so there is nothing to merge."
        )
        builder.step("classes", text, builder.today(), view("merged"))
    if classes and count <= len(shown["nodes"]):
        return shown
    return merged_scene(network, class_of, builder.class_names, "", count)


def _paths(target: int) -> str:
    return agreeing(target, "a path", f"{target:,} paths that share no edge")


def _build_classes(
    builder: StoryBuilder, classes: list[IntArray], merged: Scene
) -> None:
    target, count = builder.run.target, len(builder.instance.nodes)
    smallest = min(classes, key=lambda members: (len(members) < 3, len(members)))
    example = first, *others = smallest.tolist()
    name = builder.names([first])
    left = builder.today({}, nodes={"focus": [first]})
    question = pick_nodes(
        f"Click the nodes that are joined to {name} by {_paths(target)}. They will"
        " merge with it.",
        [left, view("network", title="Contracting")],
        0,
        others,
        count,
        missed=f"{{}} has that many paths to {name}, so they merge.",
        extra=f"{{}} has fewer paths to {name}, so they stay apart.",
    )
    evidence = paths_in_class(builder, example)
    right = view("network", hulls=True, title="The classes")
    is_large = count > LARGE_NODES
    if is_large:
        right["nodes"] = {"focus": evidence.ends}
    if not builder.network["hulls"]:
        right["edges"] = {"class": _edges_near(builder, smallest)}
    text = _class_text(builder, evidence, example)
    builder.step("classes", text, evidence.view(builder), right, question=question)

    panes = builder.today(hulls=True), view("merged")
    if is_large:
        left = builder.today({}, hulls=True, nodes={"focus": evidence.ends})
        panes = left, view("merged", nodes={"focus": [merged["home"][first]]})
    builder.step("merge", _merge_text(builder, merged, example, len(classes)), *panes)


def _edges_near(builder: StoryBuilder, members: IntArray) -> list[int]:
    """Return the edges among those members of a class that are nearest to its first."""
    places = places_of(builder.network)[members]
    near = members[np.argsort(abs(places - places[0]), kind="stable")[:HULL_NODES]]
    return np.flatnonzero(np.isin(builder.instance.edges, near).all(axis=1)).tolist()


def _class_text(builder: StoryBuilder, evidence: Paths, members: list[int]) -> str:
    run, instance = builder.run, builder.instance
    ends, paths = opening(few_nodes(instance, evidence.ends)), _paths(run.target)
    if run.target == 1:
        return (
            f"{ends} are joined by a path, so they lie in the same piece, which has"
            f" {len(members):,} nodes. A new link inside a piece would be of no use."
        )
    if len(evidence.paths) < run.target:
        paths += f" ({len(evidence.paths)} are drawn)"
    more = ""
    if len(members) > 2:
        more = f" The same holds for all {len(members):,} nodes of their group."
    return (
        f"{ends} are joined by {paths}, so {failures(run, run.target - 1)} cannot part"
        f" them.{more} Such a group, called a class, needs no new link inside."
    )


def _merge_text(
    builder: StoryBuilder, merged: Scene, members: list[int], classes: int
) -> str:
    label = merged["nodes"][merged["home"][members[0]]]["label"]
    leader = builder.class_names.leader(members)
    held = few_nodes(builder.instance, sorted(members, key=leader.__ne__))
    which = agreeing(classes, "The class", f"Each of the {classes:,} classes")
    if builder.run.target == 1:
        which = "Each piece"
    text = f"{which} merges into one node: {label} stands for {held}."
    left = f"{len(merged['nodes']):,} of the {len(builder.instance.nodes):,} nodes"
    if builder.instance.terminal_numbers is not None:
        return f"{text} Just {left} remain, and any that holds a terminal becomes one."
    return f"{text} That keeps every cut that needs a link, and just {left} remain."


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
    example = hubs[:1]
    name = few_nodes(builder.instance, example)
    others = agreeing(len(hubs), "a cut node", f"one of {len(hubs):,} cut nodes")
    text = (
        f"Losing {name} would split the network, which makes it {others}. We give a cut"
        " node one copy for each side, tied to it by a new edge. Then a weak node shows"
        " up as weak edges."
    )
    right = view("split", edges={"weak": spokes}, nodes={"focus": example})
    left = builder.today(nodes={"focus": example})
    builder.step("split", text, left, right, question=question)
    text = (
        f"Between the cut nodes lie {structure.node_count:,} blocks: parts that no"
        " single lost node can split."
    )
    merged = merged_scene(split, class_of, builder.class_names, "Contracted")
    mark_classes(builder.add_scene("merged", merged), range(structure.node_count))
    if evidence := paths_in_block(builder, structure):
        text += (
            f" For example, {few_nodes(builder.instance, evidence.ends)} are joined by"
            " two paths that share no other node."
        )
        marks = {"focus": evidence.ends}
        right = view("split", edges={"weak": spokes}, nodes=marks, hulls=True)
        builder.step("blocks", text, evidence.view(builder), right)
        text = (
            "A block needs no new link inside, so each merges into one node. The cut"
            " nodes stay between the blocks, since they are the weak spots to mend."
        )
    else:
        text += " A block needs no new link inside, so each merges into one node."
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
