"""Solve outside the paper: the integer program's rounds."""

from fractions import Fraction

import numpy as np

from augviz.graph import DeficientCut, as_separator
from augviz.model import counted, joined
from augviz.paper.cover import Round
from augviz.pipeline.traces import CutsTrace
from augviz.story.builder import StoryBuilder, view
from augviz.story.format import Arc

TOLD_ROUNDS = 15


def build_rounds(builder: StoryBuilder, trace: CutsTrace) -> None:
    builder.stage = "Solve"
    run, home = builder.run, builder.story["scenes"]["merged"]["home"]
    needy = "node" if run.given.terminal_numbers is None else "terminal"
    text = (
        f"{run.plan.reason} An integer program chooses the links. At first it knows"
        f" only that each {needy} needs enough edges; other cuts are added as they"
        " turn up."
    )
    builder.step("choose", text, builder.today(hulls=True), view("merged"))
    before: dict[int, float] = {}
    for number, round_ in enumerate(trace.cover.rounds[:TOLD_ROUNDS], start=1):
        amounts = dict(zip(round_.links.tolist(), round_.amounts.tolist(), strict=True))
        if amounts == before and not round_.cuts:
            continue
        arcs, merged_arcs = _arcs(builder, round_, None), _arcs(builder, round_, home)
        text = f"In round {number}, {_change(builder, before, amounts)}"
        right = view("merged", links=merged_arcs)
        builder.step("choose", text, builder.today({}, links=arcs), right)
        before = amounts
        if round_.cuts:
            side, need, removed = round_.cuts[0]
            members = tuple(np.flatnonzero(np.isin(home, side)).tolist())
            cut = DeficientCut(members, need, removed).smaller(len(home))
            cut, text = _learnt(builder, round_, cut)
            shaded = sorted({home[node] for node in cut.side})
            right = view("merged", nodes={"side": shaded}, links=merged_arcs)
            builder.step("separate", text, builder.cut_view(cut, links=arcs), right)
    if trace.cover.status in ("optimal", "feasible"):
        chosen = trace.cover.chosen
        left = builder.today({}, links=builder.real_arcs(chosen, "chosen"))
        right = view("merged", links=builder.real_arcs(chosen, "chosen", home))
        builder.step("separate", _last_round(builder, trace), left, right)


def _learnt(
    builder: StoryBuilder, round_: Round, cut: DeficientCut
) -> tuple[DeficientCut, str]:
    """Return the cut to show for a round, and what to say of it."""
    learns = "From now on the program must cover this cut."
    if others := len(round_.cuts) - 1:
        learns = f"{learns[:-1]}, and {counted(others, 'other')} like it."
    count = len(builder.instance.nodes)
    if builder.run.question.by_node:
        added = builder.links.ends[round_.links]
        edges = np.concatenate([builder.instance.edges, added])
        separator = as_separator(cut, count, edges).smaller(count)
        failed = separator.removed
        is_small = len(failed) < cut.need + len(cut.removed)
        if is_small and not separator.crossed_by(edges, count).any():
            lost = "Still nothing joins the rest to"
            if failed:
                lost = f"Losing {builder.names(failed)} still cuts off"
            return separator, f"{lost} {builder.names(separator.side)}. {learns}"
    lost = f"Without {builder.names(cut.removed)}, the" if cut.removed else "The"
    short = f"still has fewer than {counted(cut.need, 'edge')}"
    return cut, f"{lost} cut around {builder.names(cut.side)} {short}. {learns}"


def _last_round(builder: StoryBuilder, trace: CutsTrace) -> str:
    holds = "no cut is too small"
    pair = "pair"
    if builder.given.terminal_numbers is not None:
        holds, pair = "no cut between terminals is too small", "pair of terminals"
    if builder.run.question.is_partial:
        holds = (
            f"each {pair} has all the paths that the candidates can give it, though"
            " some stay below the target"
        )
    if trace.cover.status != "optimal":
        return (
            f"The rounds are stopped early. With these links, the best so far, {holds}."
        )
    if not trace.cover.chosen:
        return f"No candidate adds a path, so the rounds end: {holds}."
    if len(trace.cover.rounds) > TOLD_ROUNDS:
        return f"After more rounds, with these links {holds}. So the rounds end."
    return f"With these links {holds}. So the rounds end."


def _arcs(builder: StoryBuilder, round_: Round, home: list[int] | None) -> list[Arc]:
    whole = np.repeat(round_.links, round_.amounts.astype(int)).tolist()
    arcs = builder.real_arcs(whole, "chosen", home)
    for at in np.flatnonzero(round_.amounts % 1):
        link = int(round_.links[at])
        amount = Fraction(round_.amounts[at] % 1).limit_denominator(12)
        for part in builder.real_arcs([link], "part", home):
            label = f"{amount} of {part['label']}"
            arcs.append(part | {"key": f"part {link}", "label": label})
    return arcs


def _change(
    builder: StoryBuilder, before: dict[int, float], now: dict[int, float]
) -> str:
    changes = []
    if more := [link for link in now if now[link] > before.get(link, 0)]:
        changes.append(f"takes {joined(list(map(builder.priced, more)), 3)}")
    if less := [link for link in before if before[link] > now.get(link, 0)]:
        names = list(map(builder.given.link_name, less))
        changes.append(f"gives up {joined(names, 3)}")
    text = f"the cheapest choice {', and '.join(changes) or 'stays as it is'}."
    if any(amount % 1 for amount in now.values()):
        text += (
            " Some links are taken only in part. That cannot be built, but it shows"
            " what any answer must cost at least."
        )
    return text
