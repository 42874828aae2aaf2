"""Section 4: the forest, its completed costs, and the search tree."""

from collections import Counter
from itertools import chain

import numpy as np

from augviz.model import CostArray, counted, joined
from augviz.paper.forests import Attempt, BranchRecord, Forest, ForestMetric
from augviz.paper.forests.search_tree import KEPT_BRANCHES, Choice
from augviz.pipeline.traces import ForestTrace
from augviz.story.builder import StoryBuilder, pair_arc, view
from augviz.story.format import Arc, Node, Scene, View
from augviz.story.heat import add_heat, direct_costs
from augviz.story.scenes import diagram, fanned, merged_scene, new_node

DRAWN_BRANCHES = 24
TOLD_BRANCHES = 12
TOLD_ATTEMPTS = 3
FOLDED_UPDATES = 60  # of one round
TITLE = "The forest"
LOOKS = {"branched": "branch", "answer": "answer"}  # any other ending is dead
ENDINGS = {
    "answer": (
        "Now everything merges into one node: an answer of cost {bound}, the best so"
        " far."
    ),
    "leaves": (
        "The leaves that are left need more link ends than the budget still buys, so"
        " this branch is cut off."
    ),
    "bound": (
        "With what the leaves still need, that costs at least {bound}, which cannot"
        " beat {best}. This branch is cut off."
    ),
    "stuck": (
        "Then some leaf has no link left within the budget, so this branch is cut off."
    ),
    "seen": (
        "This forest was reached before at no more cost, so this branch is cut off."
    ),
}


def build_forest(builder: StoryBuilder, trace: ForestTrace) -> None:
    builder.stage = "Tree"
    attempts, merged = trace.attempts, builder.story["scenes"]["merged"]
    forest = Forest.of(len(builder.instance.nodes), builder.instance.edges)
    network, cheapest = builder.today(hulls=True), builder.cheapest(forest.class_of)
    arcs = builder.real_arcs(cheapest, "candidate", merged["home"])
    for link in arcs:
        one, other = link["u"], link["v"]
        if forest.tree_of[one] == forest.tree_of[other]:
            link["kind"] = "internal"
        elif forest.ends_needed[one] or forest.ends_needed[other]:
            link["kind"] = "foliate"
        else:
            link["kind"] = "external"
    text = (
        f"What is left is a forest of {int(forest.tree_of.max()) + 1} trees, in which"
        " no edge may be lost. A link inside a tree, called internal, protects the"
        " edges between its ends. One between trees joins them: it is external, or"
        " foliate if it starts at a leaf."
    )
    builder.step("forest", text, network, view("merged", links=arcs, title=TITLE))
    builder.stage = "Corners"
    needed, budget = int(forest.ends_needed.sum()), builder.instance.p
    text = (
        "Every node must end up with two edges or links. So a leaf needs one new link"
        f" to end at it, and a lone node two, which makes {needed} link ends."
    )
    if budget is not None:
        verdict = "enough" if needed <= 2 * budget else "too few"
        most = f"{2 * budget:,}"
        text += f" {builder.budget_name()} buys at most {most}, which is {verdict}."
    right = view("merged", nodes=_corners(forest), title=TITLE)
    builder.step("leaves", text, network, right)
    if metric := attempts[0].search.root_metric:
        _build_metric(builder, metric, merged)
        builder.stage = "Solve"
        answers = [one for one in attempts if one.found and one.clash is None]
        best = answers[-1] if answers else attempts[0]
        for number, attempt in enumerate(attempts):
            if number < TOLD_ATTEMPTS or attempt is best:
                _build_attempt(builder, attempt, number)


def _corners(forest: Forest) -> dict[str, np.ndarray]:
    return {
        "leaf": np.flatnonzero(forest.ends_needed),
        "fork": np.flatnonzero(forest.degree > 2),
    }


def _build_metric(builder: StoryBuilder, metric: ForestMetric, merged: Scene) -> None:
    builder.stage = "Metric costs"
    count, labels = len(metric.forest), [node["label"] for node in merged["nodes"]]
    direct = direct_costs(metric.links, np.arange(count), count, None, metric.infinity)
    stages = metric.stages[:6]
    tables = [("Cheapest candidates", direct)]
    for number, stage in enumerate(stages, start=1):
        tables.append((f"Completed costs after round {number}", stage.costs))
    add_heat(builder, labels, list(range(count)), tables, metric.infinity)
    network = builder.today(hulls=True)
    plain = view("merged", nodes=_corners(metric.forest), title=TITLE)
    text = (
        "The table has each pair's cheapest candidate. Other links may do the same job"
        " for less, and the next rounds lower each pair to that completed cost. Then"
        " the search needs to try only a few links at each leaf."
    )
    builder.step("round", text, network, plain, heat={"table": 0})
    rules_told: set[str] = set()
    for at, stage in enumerate(stages):
        before = np.minimum(direct, tables[at][1])
        cells = np.argwhere(np.triu(stage.costs < before, 1)).tolist()
        details = []
        for cell in cells[:FOLDED_UPDATES]:
            name, kind, text, arcs = _update(builder, metric, labels, at, cell, before)
            rule = kind.removeprefix("foliate ")
            panes = network, plain | {"links": arcs}
            heat = {"table": at + 1, "focus": cell}
            details.append(builder.detail(name, rule, text, *panes, heat=heat))
            if kind not in rules_told:
                rules_told.add(kind)
                builder.step(rule, text, *panes, heat=heat)
        if cells:
            text = (
                f"In all, round {at + 1} lowers {counted(len(cells), 'cost')}, marked"
                " in the table."
            )
            heat = {"table": at + 1, "fallen": cells}
            builder.step("round", text, network, plain, heat=heat, details=details)


def _update(
    builder: StoryBuilder,
    metric: ForestMetric,
    labels: list[str],
    round_: int,
    cell: list[int],
    before: CostArray,
) -> tuple[str, str, str, list[Arc]]:
    """Return the name, the rule's kind, the text and the links for a fallen cost."""
    one, other = cell
    link, ways = metric.last_change(round_, one, other)
    old, new = before[one, other], metric.cost(link)
    write = builder.cost
    named, arcs = [], []
    for part in chain(*ways):
        price = write(metric.cost(part))
        named.append(f"{labels[part.one]}–{labels[part.other]} ({price})")
        arcs.append(pair_arc(f"pair {part.one} {part.other}", part[2:], "real", price))
    pair, cost = f"{labels[one]}–{labels[other]}", write(new)
    rule = "shadow" if link.table else "triangle"
    kind, why = (
        rule,
        f"{joined(named)} meet, and together they can always replace {pair}",
    )
    if rule == "shadow":
        why = f"{joined(named)} covers all that {pair} would, and can replace it"
    if len(ways) == 2:
        kind = "foliate shadow"
        why = (
            f"{pair} ends between the far ends of {joined(named)}, and one of the two"
            " can always replace it"
        )
    was = "∞" if old == metric.infinity else write(old)
    label = f"{was} → {cost}"
    arcs.append(pair_arc("new", cell, "metric", label))
    text = f"{why}. By this {kind}, {pair} costs {cost}."
    return f"{pair}: {label}", kind, text, arcs


def _build_attempt(builder: StoryBuilder, attempt: Attempt, number: int) -> None:
    if attempt.search.records:
        _build_search(builder, attempt, number)
    if not attempt.found:
        return
    found, line = sorted(attempt.found), "lift"
    links = joined([builder.priced(link) for link in found])
    text = f"The links of that answer stand for the real links {links}."
    if attempt.clash is not None:
        line = "clash"
        text += (
            f" But a second {builder.given.link_name(attempt.clash)} is not allowed,"
            " and no link as cheap can replace it."
        )
    home = builder.story["scenes"]["merged"]["home"]
    left = builder.today({}, links=builder.real_arcs(found, "chosen"))
    right = view("merged", links=builder.real_arcs(found, "chosen", home), title=TITLE)
    builder.step(line, text, left, right)


def _build_search(builder: StoryBuilder, attempt: Attempt, number: int) -> None:
    records, best_taken = attempt.search.records, attempt.search.best_taken
    answers = (
        index
        for index, record in enumerate(records)
        if record.ending == "answer" and record.taken == best_taken
    )
    best = next(answers, 0)
    way = _way_up(records, best)
    drawn, scene = _drawn(records, way), f"search {number}"
    tree = builder.add_scene(scene, _search_tree(builder, records, drawn))
    opens = tree["opens"] = []
    if len(drawn) < len(records):
        tree["title"] += f", {len(drawn)} of its branches"
    told = TOLD_BRANCHES // 2 if number else TOLD_BRANCHES
    for at, index in enumerate(drawn):
        record, name = records[index], f"branch {number} {index}"
        right = _branch_view(builder, attempt, record, name)
        forest = builder.story["scenes"][name]
        line, text = _branch_text(builder, attempt, record, forest)
        if not index and number:
            text = f"Search again, with {_decisions(builder, attempt)}. {text}"
        elif not index:
            text += " Click any branch of the search tree to see it."
        trail = [drawn.index(above) - 1 for above in _way_up(records, index)[:-1]]
        nodes = {"focus": [at], "later": range(at + 1, len(drawn))}
        edges = {"picked": trail, "faint": range(at, len(drawn) - 1)}
        left = view(scene, nodes=nodes, edges=edges)
        opens.append(builder.detail(f"Branch {at + 1}", line, text, left, right))
        if at < told or index in way:
            builder.step(line, text, left, right)

    left = view(scene, nodes={"focus": [drawn.index(best)] if attempt.found else []})
    home, arcs = builder.story["scenes"]["merged"]["home"], []
    for at, choice in enumerate(best_taken):
        ends = home[choice.one], home[choice.other]
        arcs.append(pair_arc(f"choice {at}", ends, "metric", builder.cost(choice.cost)))
    right = view("merged", links=arcs, title=TITLE)
    builder.step("bound", _closing_text(builder, attempt), left, right, details=opens)


def _way_up(records: list[BranchRecord], index: int) -> list[int]:
    way = [index]
    while way[-1]:
        way.append(records[way[-1]].parent)
    return way


def _decisions(builder: StoryBuilder, attempt: Attempt) -> str:
    name = builder.given.link_name
    forced = [f"{name(link)} taken once" for link in attempt.forced]
    return joined(forced + [f"{name(link)} left out" for link in attempt.banned])


def _closing_text(builder: StoryBuilder, attempt: Attempt) -> str:
    if builder.run.result.status not in ("feasible", "unknown"):
        ended = "The search ends."
    elif builder.run.cancelled:
        ended = "The search is cancelled here."
    else:
        ended = "Time runs out here."
    seen = len(attempt.search.records)
    count = counted(seen, "branch", "branches")
    if seen == KEPT_BRANCHES:
        count += " or more"
    if attempt.found:
        return f"{ended} It has seen {count}, and the best answer is marked."
    return f"{ended} It has seen {count}, and none gave a better answer."


def _drawn(records: list[BranchRecord], way: list[int]) -> list[int]:
    """Return the way to the best answer and the first other branches.

    Of many that are cut off side by side, only two are drawn.
    """
    drawn, cut_off = set(way), Counter[int]()
    is_crowded = len(records) > DRAWN_BRANCHES
    for index, record in enumerate(records):
        is_dead = record.ending not in LOOKS
        cut_off[record.parent] += is_dead
        spare = is_crowded and is_dead and cut_off[record.parent] > 2
        if len(drawn) < DRAWN_BRANCHES and record.parent in drawn and not spare:
            drawn.add(index)
    return sorted(drawn)


def _choice_name(builder: StoryBuilder, choice: Choice) -> str:
    """Name a completed link by its classes, as their leaders may have no such link."""
    merged = builder.story["scenes"]["merged"]
    return f"{_label(merged, choice.one)}–{_label(merged, choice.other)}"


def _label(scene: Scene, node: int) -> str:
    """Return the name of what holds a node of the network."""
    return scene["nodes"][scene["home"][node]]["label"]


def _branch_text(
    builder: StoryBuilder, attempt: Attempt, record: BranchRecord, scene: Scene
) -> tuple[str, str]:
    last = record.taken[-1] if record.taken else None
    text = ""
    if last:
        text = f"Try {_choice_name(builder, last)} ({builder.cost(last.cost)}). "
    if record.ending != "branched":
        paid = builder.links.total(attempt.forced)
        bound = builder.cost(record.bound + paid)
        best = builder.cost((record.best or 0) + paid)
        line = "answer" if record.ending == "answer" else "bound"
        return line, text + ENDINGS[record.ending].format(bound=bound, best=best)
    line, needs = "branch", "needs"
    if last:
        line, needs = "again", "still needs"
        if scene["home"][last.one] == scene["home"][last.other]:
            text += f"It closes a ring, which merges into {_label(scene, last.one)}. "
        else:
            text += "It joins two trees. "
    text += (
        f"The leaf {_label(scene, record.leaf)} {needs} a link, and it is enough to try"
        " those to a corner"
    )
    if others := ", ".join(_label(scene, node) for node in record.special):
        text += f", or to the node of another tree that is cheapest to reach ({others})"
    return line, f"{text}."


def _branch_view(
    builder: StoryBuilder, attempt: Attempt, record: BranchRecord, name: str
) -> View:
    """Return the forest at a branch, contracted again with the links taken."""
    pairs = [(choice.one, choice.other) for choice in record.taken]
    taken = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    edges = np.concatenate([attempt.search.edges, taken])
    forest = Forest.of(len(builder.instance.nodes), edges)
    base, title = builder.network | {"edges": fanned(edges)}, f"{TITLE} at this branch"
    scene = merged_scene(base, forest.class_of, builder.class_names, title)
    builder.add_scene(name, scene)
    kept = np.flatnonzero(np.not_equal(*forest.class_of[edges].T))
    added = np.flatnonzero(kept >= len(builder.instance.edges))
    marks = _corners(forest) | {"special": forest.class_of[list(record.special)]}
    if record.leaf >= 0:
        marks["focus"] = forest.class_of[[record.leaf]]
    return view(name, nodes=marks, edges={"added": added})


def _search_tree(
    builder: StoryBuilder, records: list[BranchRecord], drawn: list[int]
) -> Scene:
    """Depth runs to the right, and each branch that ends has a row for its label."""
    nodes: list[Node] = []
    edges, row = [], 0
    for at, index in enumerate(drawn):
        record = records[index]
        if index:
            edges.append((drawn.index(record.parent), at))
            row += record.parent != drawn[at - 1]
        label = _choice_name(builder, record.taken[-1]) if record.taken else "start"
        kind = LOOKS.get(record.ending, "dead")
        nodes.append(new_node(-(10**6) - index, label, kind, len(record.taken), row))
    box = [0, -0.5, max(node["x"] for node in nodes) + 0.5, row + 0.5]
    return diagram("The search tree", nodes, edges, box)
