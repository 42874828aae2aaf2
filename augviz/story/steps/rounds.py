"""Solve outside the paper: joining components, and the rounds of the integer program."""

from fractions import Fraction

import numpy as np

from augviz.cuts import WeakSpot
from augviz.model import counted, joined
from augviz.solvers import Round
from augviz.story.format import Arc
from augviz.story.steps.covering import batches
from augviz.story.teller import Teller, view

TOLD_ROUNDS = 15


def tell_joining(teller: Teller) -> None:
    teller.stage = "Solve"
    found, home = teller.run.found, teller.story["scenes"]["merged"]["home"]
    parts, done = max(home) + 1, 0
    for count in batches(len(found.chosen)):
        taken = found.chosen[:count]
        added = f"{count - done:,} more links join parts."
        if count - done == 1:
            why = "is the cheapest link between two parts" if found.cover.method == "greedy" else "joins two parts"
            added = f"{teller.priced(taken[-1])} {why}."
        text = f"{added} That leaves {counted(parts - count, 'part')}."
        left = teller.today({}, hulls=True, links=teller.real_arcs(taken, "chosen"))
        teller.step("join", text, left, view("merged", links=teller.real_arcs(taken, "chosen", home)))
        done = count


def tell_rounds(teller: Teller) -> None:
    teller.stage = "Solve"
    run, home = teller.run, teller.story["scenes"]["merged"]["home"]
    text = (
        "An integer program chooses the links. At first it knows only that each node needs enough edges; other "
        "cuts are added as they turn up."
    )
    teller.step("choose", text, teller.today(hulls=True), view("merged"))
    before: dict[int, float] = {}
    for number, round_ in enumerate(run.found.cover.rounds[:TOLD_ROUNDS], start=1):
        amounts = dict(zip(round_.links.tolist(), round_.amounts.tolist(), strict=True))
        if amounts == before and not round_.spots:
            continue
        arcs, merged_arcs = _arcs(teller, round_, None), _arcs(teller, round_, home)
        teller.step(
            "choose",
            f"Round {number}: {_change(teller, before, amounts)}",
            teller.today({}, links=arcs),
            view("merged", links=merged_arcs),
        )
        before = amounts
        if round_.spots:
            side, need, removed = round_.spots[0]
            spot = WeakSpot(tuple(np.flatnonzero(np.isin(home, side)).tolist()), need, removed).smaller(len(home))
            lost = f"Without {teller.names(removed)}, the" if removed else "The"
            more = f", and {counted(len(round_.spots) - 1, 'other')} like it" if len(round_.spots) > 1 else ""
            text = (
                f"{lost} cut around {teller.names(spot.side)} still has fewer than {counted(need, 'edge')}. The "
                f"program learns this cut{more}."
            )
            right = view("merged", nodes={"side": sorted({home[node] for node in spot.side})}, links=merged_arcs)
            teller.step("separate", text, teller.spot_view(spot, links=arcs), right)
    if run.result.cost is not None:
        later = "After more rounds, no" if len(run.found.cover.rounds) > TOLD_ROUNDS else "No"
        left = teller.today({}, links=teller.real_arcs(run.found.chosen, "chosen"))
        right = view("merged", links=teller.real_arcs(run.found.chosen, "chosen", home))
        teller.step("separate", f"{later} cut is too small with these links, so the rounds end.", left, right)


def _arcs(teller: Teller, round_: Round, home: list[int] | None) -> list[Arc]:
    whole = np.repeat(round_.links, round_.amounts.astype(int)).tolist()
    arcs = teller.real_arcs(whole, "chosen", home)
    for link, amount in zip(round_.links.tolist(), (round_.amounts % 1).tolist(), strict=True):
        for part in teller.real_arcs([link] if amount else [], "part", home):
            arcs.append(
                {**part, "key": f"part {link}", "label": f"{Fraction(amount).limit_denominator(12)} of {part['label']}"}
            )
    return arcs


def _change(teller: Teller, before: dict[int, float], now: dict[int, float]) -> str:
    more = [teller.priced(link) for link, amount in now.items() if amount > before.get(link, 0)]
    less = [teller.instance.link_name(link) for link, amount in before.items() if amount > now.get(link, 0)]
    parts = [f"takes {joined(more, 3)}"] * bool(more) + [f"gives up {joined(less, 3)}"] * bool(less)
    fractional = " Some links are taken in part, which only gives a lower bound." * any(
        amount % 1 for amount in now.values()
    )
    return f"the cheapest choice {', and '.join(parts) or 'stays as it is'}.{fractional}"
