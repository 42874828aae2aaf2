"""The accounts of a completed cost and of a kernel link, down to real links."""

from collections.abc import Sequence

import numpy as np

from augviz.analysis.follow.costs import Completed
from augviz.analysis.follow.spans import (
    Span,
    class_span,
    cut_lines,
    joining,
    mending_lines,
)
from augviz.analysis.follow.stages import Stages
from augviz.analysis.follow.words import (
    Account,
    Line,
    Words,
    kernel_subject,
    noun,
    verb,
)
from augviz.model import joined
from augviz.solvers import undominated

METRIC = "Metric costs"
QUICKER_ROUTE = "The solver did without one."


def pair_account(words: Words, one: int, other: int) -> Account:
    stages = words.stages
    assert stages.costs is not None
    span, falls = class_span(stages, one, other), stages.costs.falls(one, other)
    own = _own_links(stages, one, other)
    lines = _opening(words, span)
    if unused := [row for row in own if all(cost.links != (row,) for cost in falls)]:
        related = words.link_mentions(unused)
        items = joined([mention.name for mention in related])
        text = f"The pair has the {noun(len(unused), 'candidate')} {items}."
        lines.append(Line(METRIC, text, "complete", related))
    if not own:
        text = "No candidate on offer joins the pair, so it starts at ∞."
        lines.append(Line(METRIC, text, "complete"))
    drawn = dict.fromkeys(own, "candidate")
    for cost in falls:
        lines.append(_cost_line(words, cost))
        drawn |= dict.fromkeys(cost.links + cost.alternatives, "candidate")
    if falls:
        drawn |= dict.fromkeys(falls[-1].links, "real")
        if stages.structure:
            lines.append(_kernel_line(words, span, falls))
    else:
        within = "" if stages.residual.p is None else " within the budget"
        why = f"no candidate, shadow or triangle{within} gives it one"
        lines.append(Line(METRIC, f"It gets no completed cost: {why}.", "complete"))
    title, nodes = words.pair_name(one, other), _members(stages, span)
    subject = f"pair {one} {other}"
    return Account(subject, title, "completed cost", lines, nodes, links=drawn)


def kernel_account(words: Words, cost: Completed) -> Account:
    stages, subject = words.stages, kernel_subject(cost)
    span = class_span(stages, cost.one, cost.other)
    price = words.cost(cost.links)
    text = f"Both ends are corners, so the kernel keeps it, at {price}."
    lines = _opening(words, span)
    lines += [_cost_line(words, cost), Line("Kernel", text, "keep", (), subject)]
    if stages.is_taken(cost):
        text = f"It opens into {words.link_names(cost.links)}."
        if spare := [row for row in cost.links if not stages.copies[row]]:
            text += (
                f" The answer does without {words.link_names(spare)}, which the other"
                " links make needless."
            )
        related = words.link_mentions(cost.links)
        lines.append(Line("Solve", "The solver takes it.", "cover", (), subject))
        lines.append(Line("Result", text, "lift", related, subject))
    else:
        if stages.has_answer:
            lines.append(Line("Solve", "The solver does not take it.", "cover"))
        lines += mending_lines(words, span)
    title, nodes = words.pair_name(cost.one, cost.other), _members(stages, span)
    drawn = dict.fromkeys(cost.links, "real")
    return Account(subject, title, "kernel link", lines, nodes, links=drawn)


def _own_links(stages: Stages, one: int, other: int) -> list[int]:
    """Return the candidates between two classes that none of the others dominates."""
    rows = np.array(joining(stages.placed.ends, one, other), dtype=np.int64)
    return rows[undominated(stages.placed.take(rows), stages.residual.p)].tolist()


def _members(stages: Stages, span: Span) -> list[int]:
    return [node for number in span.classes for node in stages.own_members[number]]


def _opening(words: Words, span: Span) -> list[Line]:
    lines = cut_lines(words, span, "Its ends are parted by")
    return [line._replace(related=words.class_mentions(span.classes)) for line in lines]


def _cost_line(words: Words, cost: Completed) -> Line:
    items, total = words.itemised(cost.links)
    code: str = cost.rule
    if cost.rule == "candidate":
        how, code = f"that is the candidate {items}", "complete"
    elif words.stages.forest:
        how = f"by the {cost.rule} rule, from {items}"
    else:
        does = verb(len(cost.links), words.cover)
        how = f"by the {cost.rule} rule, {items} {does} all its {words.cut}s"
    reach = words.reach(cost)
    text = f"In the table of completed costs {reach}, it costs {total}: {how}."
    if cost.alternatives:
        others = words.link_names(cost.alternatives)
        text += f" Depending on the rest of the answer, it may need {others} instead."
    related = words.link_mentions(cost.links + cost.alternatives)
    return Line(METRIC, text, code, related, f"pair {cost.one} {cost.other}")


def _kernel_line(words: Words, span: Span, falls: Sequence[Completed]) -> Line:
    stages = words.stages
    if inner := [number for number in span.classes if number not in stages.corners]:
        names = joined(list(map(words.class_name, inner)))
        lie = verb(len(inner), "lie")
        text = f"The kernel leaves it out, since {names} {lie} inside a chain."
        return Line("Kernel", text, "fold", words.class_mentions(inner))
    if stages.route != "kernel":
        text = f"Both ends are corners, so a kernel keeps it. {QUICKER_ROUTE}"
        return Line("Kernel", text, "keep")
    kept = list(filter(stages.is_kernel_link, falls))
    names = joined(list(map(words.priced_pair, kept)))
    text = f"Both ends are corners, so the kernel keeps it as {names}."
    text += words.solver_takes(kept, "it")
    related = words.kernel_mentions(kept)
    return Line("Kernel", text, "keep", related, kernel_subject(kept[-1]))
