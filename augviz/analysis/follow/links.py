"""The facts about a candidate, and its account."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

import numpy as np

from augviz.analysis.follow.costs import Completed, StructureCosts
from augviz.analysis.follow.outline import Earning
from augviz.analysis.follow.pairs import QUICKER_ROUTE
from augviz.analysis.follow.paths import Shortfall
from augviz.analysis.follow.spans import (
    Span,
    contract_line,
    cut_lines,
    joining,
    mending,
    node_span,
)
from augviz.analysis.follow.stages import Stages
from augviz.analysis.follow.words import (
    Account,
    Fate,
    Line,
    Mention,
    Words,
    kernel_subject,
    noun,
    one_a_stage,
    verb,
)
from augviz.candidates import about, is_shortlist
from augviz.candidates.all_pairs import PairCosts, is_estimated
from augviz.model import (
    CandidateNote,
    counted,
    joined,
    quoted,
    with_unit,
)
from augviz.pipeline.plans import SMALL_STRUCTURE

Reason = Literal[
    "pinned",
    "chosen",
    "banned",
    "too heavy",
    "too heavy with pins",
    "beside a pin",  # only one link a pair is allowed
    "needless",  # it crosses no cut that is too small
    "needless with pins",
    "beaten",  # others cover all its cuts for less, and fit wherever it does
    "undercut",  # a chosen link joins the same classes, and is no dearer or heavier
    "no answer",
    "unused",  # nothing rules it out by itself, but the answer does without it
]
BARRED = "banned", "too heavy", "too heavy with pins", "beside a pin"
WAYS = {
    "candidate": "directly",
    "shadow": "by the shadow rule",
    "triangle": "by the triangle rule",
}


class Outcome(NamedTuple):
    reason: Reason
    others: tuple[int, ...] = ()  # the links that the reason speaks of
    without: Shortfall | None = None  # between a chosen link's ends, with one copy less


class Uses(NamedTuple):
    """What the completion and the kernel make of a candidate."""

    gives: list[Completed]  # whose last link it is; in a forest, all that it is part of
    kernel_links: list[Completed]  # that it is part of
    is_whole: bool  # the whole table was searched, not only the pairs nearest to it


@dataclass(frozen=True)
class LinkFacts:
    row: int | None  # None: all pairs are on offer, and this one is not listed
    ends: tuple[int, int]
    span: Span
    outcome: Outcome
    fate: Fate
    twins: tuple[int, ...] = ()  # other candidates with the same ends


def link_facts(stages: Stages, row: int) -> LinkFacts:
    one, other = stages.links.ends[row].tolist()
    span = node_span(stages, one, other)
    twins = [twin for twin in joining(stages.links.ends, one, other) if twin != row]
    crosses = span.shortfall is not None
    if stages.given.pinned and not crosses:
        crosses = stages.paths_without_pins.shortfall(one, other) is not None
    outcome = _outcome(stages, row, twins, span, crosses)
    fate: Fate = "passed-over" if crosses else "no-cut"
    if stages.copies[row]:
        fate = "chosen"
    elif _is_excluded(stages, row):
        fate = "excluded"
    return LinkFacts(row, (one, other), span, outcome, fate, tuple(twins))


def _unlisted_facts(stages: Stages, one: int, other: int) -> LinkFacts:
    ends, span = (one, other), node_span(stages, one, other)
    if stages.given.p == 0:
        return LinkFacts(None, ends, span, Outcome("too heavy"), "excluded")
    if span.shortfall is None:
        return LinkFacts(None, ends, span, Outcome("needless"), "no-cut")
    outcome = Outcome("unused" if stages.has_answer else "no answer", span.mended_by)
    return LinkFacts(None, ends, span, outcome, "passed-over")


def _is_excluded(stages: Stages, row: int) -> bool:
    return row in stages.given.banned or not stages.links.fits([row], stages.given.p)


def _outcome(
    stages: Stages, row: int, twins: list[int], span: Span, crosses_today: bool
) -> Outcome:
    given, links = stages.given, stages.links
    if stages.copies[row] and row in given.pinned:
        return Outcome("pinned")
    if stages.copies[row]:
        ends, paths = links.ends[row].tolist(), stages.paths_with_answer
        with paths.without(*ends):
            return Outcome("chosen", without=paths.shortfall(*ends))
    if row in given.banned:
        return Outcome("banned")
    if not links.fits([row], given.p):
        return Outcome("too heavy")
    if row in given.pinned:
        return Outcome("no answer")
    if span.shortfall is None:
        return Outcome("needless with pins" if crosses_today else "needless")
    if not links.fits([row], stages.residual.p):
        return Outcome("too heavy with pins")
    if given.parallel == "none" and (pins := set(twins).intersection(given.pinned)):
        return Outcome("beside a pin", (min(pins),))
    if cheaper := _cheaper_cover(stages, row, span):
        return Outcome("beaten", cheaper)
    if not stages.has_answer:
        return Outcome("no answer")
    alike = joining(stages.placed.ends[stages.answer], *span.classes)
    for rival in stages.answer[alike].tolist():
        is_as_light = links.weights[rival] <= links.weights[row]
        if is_as_light and links.costs[rival] <= links.costs[row]:
            return Outcome("undercut", (rival,))
    return Outcome("unused", span.mended_by)


def _cheaper_cover(stages: Stages, row: int, span: Span) -> tuple[int, ...]:
    costs, links = stages.costs, stages.links
    if not isinstance(costs, StructureCosts):
        return ()
    weight = int(links.weights[row])
    # Only cheaper links can help, and they are often far fewer.
    if len(stages.own_members) > SMALL_STRUCTURE:
        is_offered = np.not_equal(*stages.placed.ends.T)
        cheaper = np.flatnonzero(is_offered & (links.costs < links.costs[row]))
        costs = stages.costs_among(cheaper, weight if stages.is_budgeted else None)
    best = costs.cheapest(*span.classes, weight)
    return best.links if best and best.cost < links.costs[row] else ()


def link_uses(stages: Stages, row: int) -> Uses | None:
    """Return None if the solver has completed no costs, or the link is no part."""
    is_offered = np.not_equal(*stages.placed.ends[row]) and not _is_excluded(
        stages, row
    )
    if stages.route not in ("kernel", "forest") or not is_offered:
        return None
    table = stages.costs_resting_on
    if table is not None:
        resting = table[row]
    else:  # its own pair, and the chosen kernel links that it is part of
        one, other = sorted(stages.placed.ends[row].tolist())
        pairs = [link[:2] for link, rows in stages.kernel_cover.items() if row in rows]
        costs = stages.lasting_costs(dict.fromkeys([(one, other), *pairs]))
        resting = [cost for cost in costs if row in cost.links]
    gives = [cost for cost in resting if stages.forest or cost.links[-1] == row]
    return Uses(gives, list(filter(stages.is_kernel_link, resting)), table is not None)


def link_account(words: Words, row: int) -> Account:
    return _account(words, link_facts(words.stages, row))


def ends_account(words: Words, one: int, other: int) -> Account:
    """Return the account of the candidate between two nodes, or say that none is.

    Of parallel ones, it is a chosen one, or else the cheapest that is not excluded.
    """
    stages, given = words.stages, words.given

    def rank(row: int) -> tuple[bool, bool, int]:
        return not stages.copies[row], _is_excluded(stages, row), given.links.costs[row]

    if rows := joining(given.links.ends, one, other):
        return link_account(words, min(rows, key=rank))
    has_edge = bool(joining(given.edges, one, other))
    if is_shortlist(given) and (given.candidate_rule.allow_doubling or not has_edge):
        return _account(words, _unlisted_facts(stages, one, other))
    first, second = quoted(given.labels[one]), quoted(given.labels[other])
    text = f"No candidate joins {first} and {second}."
    if stages.lacks_candidates:
        text = "The run stopped before any candidate was listed."
    elif has_edge:
        text += " An edge does."
    for note in given.notes:
        if isinstance(note, CandidateNote) and "generated" in note:
            text += f" {note}"
    ends, span = (one, other), node_span(stages, one, other)
    lines = [Line("Input", text, "read", words.node_mentions(ends))]
    if span.cut_count:
        lines += cut_lines(words, span, f"Such a link would {words.cover}")
    title = words.ends_name(ends)
    return Account(_ends_subject(ends), title, "pair of nodes", lines, ends)


def _ends_subject(ends: tuple[int, int]) -> str:
    return f"ends {min(ends)} {max(ends)}"


def _account(words: Words, link: LinkFacts) -> Account:
    stages, row = words.stages, link.row
    subject = _ends_subject(link.ends) if row is None else f"link {row}"
    lines = [_input_line(words, link, subject)]
    if row in words.given.pinned:
        text = "It is pinned, so from here on it counts as an edge of the network."
        lines.append(Line("Contract", text, "classes"))
    else:
        opening = f"It {verb(1, words.cover)}"
        if link.outcome.reason in BARRED:
            opening = f"It would {words.cover}"
        lines.append(contract_line(words, link.span))
        lines += cut_lines(words, link.span, opening, subject)
    if row is not None and link.outcome.reason not in BARRED:
        lines += _completion_lines(words, row, subject)
    lines.append(_outcome_line(words, link, subject))
    drawn = words.looks(link.outcome.others, "real")
    if row is not None:
        drawn[row] = "selected"
        if stages.earnings and row in stages.earnings.by_row:
            lines.append(_proof_line(words, row, stages.earnings.by_row[row]))
    return Account(
        subject=subject,
        title=words.ends_name(link.ends),
        kind="candidate",
        lines=one_a_stage(lines),
        nodes=link.ends,
        links=drawn,
        fate=link.fate,
        row=row,
    )


def _input_line(words: Words, link: LinkFacts, subject: str) -> Line:
    given, row = words.given, link.row
    related = words.node_mentions(link.ends) + words.link_mentions(link.twins)
    if row is None:
        pair = np.array([link.ends])
        cost = given.cost_format(PairCosts(given).table(pair).cost(0))
        if is_estimated(given, pair)[0]:
            cost = f"about {cost}"
        text = f"Any pair may be linked, so this one is on offer too, at {cost}."
        return Line("Input", text, "read", related)
    weight = int(words.links.weights[row])
    text = f"A candidate that costs {words.cost([row])}"
    text += "." if weight == 1 else f" and weighs {weight:,}."
    if row in given.pinned:
        text += " It is pinned."
    if row in given.banned:
        text += " It is banned."
    if link.twins:
        have = counted(len(link.twins), "other candidate has", "other candidates have")
        text += f" {have} the same ends."
    return Line("Input", text, "read", related, subject)


def _completion_lines(words: Words, row: int, subject: str) -> list[Line]:
    """Return what Metric costs and Kernel make of a candidate, if it takes part."""
    metric, stages = words.metric, words.metric.stages
    if not (stages.structure or stages.forest) or np.equal(*stages.placed.ends[row]):
        return []
    if uses := link_uses(stages, row):
        first = _metric_line(metric, uses, subject)
        if stages.forest:
            return [first]
        second = _kernel_line(metric, uses)
    else:
        first, second = _own_pair_lines(metric, row, subject)
    if metric is not words:
        length = f"All costs tie, so its length counts: {metric.cost([row])}."
        first = first._replace(text=f"{length} {first.text}")
    return [first, second]


def _own_pair_lines(words: Words, row: int, subject: str) -> tuple[Line, Line]:
    """After a quicker route, tell of the candidate's own pair, in its first round."""
    stages = words.stages
    one, other = sorted(stages.placed.ends[row].tolist())
    pair, best = words.pair_name(one, other), stages.first_cost(row)
    text = f"Its pair {pair} starts at its cost, and no shadow lowers that."
    if best and best.cost < words.links.costs[row]:
        text = (
            f"Its pair {pair} costs only {words.cost(best.links)}, by way of"
            f" {words.link_names(best.links)}."
        )
    related = [Mention(f"pair {one} {other}", pair)]
    fate = "Both its ends are corners, so a kernel keeps its pair."
    if inner := sorted({one, other} - stages.corners):
        names, lie = joined(list(map(words.class_name, inner))), verb(len(inner), "lie")
        fate = (
            f"{names} {lie} inside a chain, so a kernel has it only behind a link"
            " between corners, if at all."
        )
    return (
        Line("Metric costs", text, "complete", related, subject),
        Line("Kernel", f"{fate} {QUICKER_ROUTE}", "keep"),
    )


def _metric_line(words: Words, uses: Uses, subject: str) -> Line:
    def rank(cost: Completed) -> tuple[bool, ...]:
        return cost.rule == "candidate", words.stages.is_taken(cost), cost.is_final

    gives = sorted(uses.gives, key=rank, reverse=True)
    if not gives:
        text = "No completed cost in the table comes from it:"
        text += " other links do as well or better."
        if not uses.is_whole:
            text = "Its own pair takes its completed cost from other links."
            text += " The whole table is too large to search."
        return Line("Metric costs", text, "complete")
    if words.stages.forest:
        pairs = joined(list(map(words.priced_pair, gives)))
        text = f"It is part of the completed {noun(len(gives), 'cost')} of {pairs}."
    else:
        parts = []
        for rule, way in WAYS.items():
            if names := [
                words.priced_pair(cost) for cost in gives if cost.rule == rule
            ]:
                parts.append(f"{joined(names, 3)} {way}")
        text = f"It sets the completed cost of {'; of '.join(parts)}."
    if not uses.is_whole:
        text += " It may set others: the whole table is too large to search."
    related = [
        Mention(f"pair {cost.one} {cost.other}", words.priced_pair(cost))
        for cost in gives
    ]
    return Line("Metric costs", text, "round", _named_first(related, text), subject)


def _kernel_line(words: Words, uses: Uses) -> Line:
    is_taken = words.stages.is_taken
    held = sorted(uses.kernel_links, key=lambda cost: (not is_taken(cost), cost.cost))
    if not held:
        text = "No kernel link stands for it, so it drops out here."
        if not uses.is_whole:
            text = "No kernel link between its own ends stands for it,"
            text += " nor does a chosen one."
        return Line("Kernel", text, "keep")
    roles = []
    if alone := [words.priced_pair(cost) for cost in held if len(cost.links) == 1]:
        roles.append(f"as {joined(alone, 3)}")
    if longer := [words.priced_pair(cost) for cost in held if len(cost.links) > 1]:
        roles.append(f"as part of {joined(longer, 3)}")
    text = f"It is in the kernel {', and '.join(roles)}"
    text += "." if uses.is_whole else ", and maybe in other links."
    text += words.solver_takes(held, "that link")
    related = _named_first(words.kernel_mentions(held), text)
    return Line("Kernel", text, "keep", related, kernel_subject(held[0]))


def _named_first(mentions: list[Mention], text: str) -> list[Mention]:
    """Return the mentions with those that a text names in front, in its order."""
    return sorted(mentions, key=lambda one: (one.name not in text, text.find(one.name)))


def _proof_line(words: Words, row: int, earning: Earning) -> Line:
    earned, toll = earning
    if not earned:
        return Line("Proof", "It earns nothing from the prices.", "proved")
    cost, unit = words.links.cost(row), words.given.cost_unit
    write = words.given.cost_format.number
    price = f"its cost of {with_unit(about(words.given, [row]) + write(cost), unit)}"
    if toll:
        price += f" and its toll of {with_unit(write(toll), unit)} together"
    text = f"It earns {with_unit(write(earned), unit)} from the prices, "
    if earned < cost + toll:
        text += f"less than {price}."
    elif earned > cost + toll:
        text += f"more than {price}."
    else:
        text += f"just {price}." if toll else "just what it costs."
    return Line("Proof", text, "proved")


def _outcome_line(words: Words, link: LinkFacts, subject: str) -> Line:
    stage, code = "Solve", ""
    if link.fate == "chosen":
        stage, code = "Result", "verify"
    elif words.stages.route in ("none", "met", "leaves"):
        stage = "Result"
    related = words.link_mentions(link.outcome.others)
    return Line(stage, _outcome_text(words, link), code, related, subject)


def _outcome_text(words: Words, link: LinkFacts) -> str:
    reason, others, _ = link.outcome
    heavy = "It is too heavy: it weighs more than the total weight of"
    match reason:
        case "pinned" | "chosen":
            return _chosen_text(words, link)
        case "banned":
            return "It is banned, so no answer may hold it."
        case "too heavy":
            return f"{heavy} {words.given.p:,} that the budget allows."
        case "too heavy with pins":
            return f"{heavy} {words.stages.residual.p:,} that the pins leave."
        case "beside a pin":
            return (
                "It cannot be taken: a pinned link has the same ends, and only one"
                " link a pair is allowed."
            )
        case "needless":
            cut = f"{words.needy_cut} that is too small"
            return f"It is not needed: it crosses no {cut}."
        case "needless with pins":
            cuts = f"every {words.needy_cut} that it crosses"
            return f"It is not needed: what is pinned mends {cuts}."
        case "beaten":
            assert link.row is not None
            items, total, own = words.itemised(others, link.row)
            does = f"{verb(len(others), words.cover)} all its {words.cut}s"
            return f"It is beaten: {items} {does} for {total}, less than its {own}."
        case "undercut":
            rival = words.link_names(others)
            why = "which does the same and costs no more"
            return f"It is passed over for {rival}, {why}."
        case "no answer":
            return f"{words.no_answer()}, so it is not chosen."
        case "unused":
            return _unused_text(words, link)
        case _:
            assert_never(reason)


def _chosen_text(words: Words, link: LinkFacts) -> str:
    assert link.row is not None
    copies = words.stages.copies[link.row]
    times = f", {copies:,} times" if copies > 1 else ""
    if link.outcome.reason == "pinned":
        return f"It is in the answer{times}, as it is pinned."
    if link.outcome.without is None:
        return f"It is chosen{times}."
    rest = list(words.stages.run.chosen)
    rest.remove(link.row)
    fewer = "With one copy less" if times else "Without it"
    return f"It is chosen{times}. {fewer}, {words.loss(link.outcome.without, rest)}."


def _unused_text(words: Words, link: LinkFacts) -> str:
    """Say what the answer has in its place, with the costs if that is cheaper."""
    run, links, rows = words.stages.run, words.links, link.span.mended_by
    why = "the best answer so far does without it"
    if run.result.status == "optimal":
        why = f"no answer with it costs less than the optimum, {words.cost(run.chosen)}"
    text = f"It is passed over: {why}. {mending(words, link.span)}".rstrip()
    if link.row is None or not link.span.cut_count:
        return text
    if links.total(rows) >= links.costs[link.row]:
        return text
    _, total, own = words.itemised(rows, link.row)
    return f"{text.removesuffix('.')} for {total}, less than its {own}."
