"""An obstacle in words that a person can act on."""

import math
from collections.abc import Sequence

from augviz.graph import DeficientCut
from augviz.model import (
    Cost,
    Instance,
    counted,
    full_cost,
    joined,
)
from augviz.pipeline.diagnosis import Limits, Obstacle
from augviz.pipeline.question import Question


def reason(question: Question, obstacle: Obstacle) -> str:
    """Return why there is no answer, and what would help."""
    blame = ""
    if obstacle.blamed:
        lifting = released(question.instance, obstacle.blamed, "Lifting")
        blame = f"{lifting} gives an answer."
    advice = _advice(question, obstacle), _budget_alone(question.instance, obstacle)
    return " ".join(filter(None, (cause(question, obstacle), *advice, blame)))


def cause(question: Question, obstacle: Obstacle) -> str:
    given = question.instance
    budget = f"the budget of {budget_amount(given, given.p or 0)}"
    if obstacle.cut is not None:
        return _cut_cause(question, obstacle.cut)
    if obstacle.kind == "cost":
        return _cost_cause(given, obstacle.limits)
    if obstacle.kind == "unknown":
        return (
            "No choice of candidates will do, but there was no time left to find the"
            " cause."
        )
    if not given.links.fits(given.pinned, given.p):
        return heavy_pins(given)
    if given.pinned:
        budget += ", less the pinned links,"
    if obstacle.kind == "leaves":
        hold = "one node" if question.by_node else "too few edges"
        bought = counted(2 * (question.residual.p or 0), "end")
        return (
            f"Too many leaves, the parts that hang on {hold}: links must end at them"
            f" {obstacle.ends_needed:,} times, and {budget} buys only {bought}."
        )
    can = "come nearer to" if question.is_partial else "reach"
    return f"The candidates can {can} the target, but {budget} is too small."


def budget_amount(instance: Instance, budget: int) -> str:
    """Return "18 links" or "18 in total weight". A bare "18" reads as money."""
    if instance.candidates is not None and (instance.candidates.weights != 1).any():
        return f"{budget} in total weight"
    return "1 link" if budget == 1 else f"{budget} links"


def heavy_pins(instance: Instance) -> str:
    """Return that the pinned links do not fit in the budget."""
    pinned, budget = instance.links.weight(instance.pinned), instance.p or 0
    return (
        f"The pins alone take {budget_amount(instance, pinned)}, but the budget is"
        f" {budget_amount(instance, budget)}."
    )


def released(instance: Instance, rows: Sequence[int], verb: str) -> str:
    """Return "Lifting the ban on A–B and the pin on C–D"."""
    parts = []
    for mark, marked in (("ban", instance.banned), ("pin", instance.pinned)):
        if names := [instance.link_name(row) for row in rows if row in marked]:
            plural = "" if len(names) == 1 else "s"
            parts.append(f"the {mark}{plural} on {joined(names)}")
    return f"{verb} {' and '.join(parts)}"


def sufficient_limit(instance: Instance, cost: Cost) -> str:
    """Return a cost limit that allows this cost when it is typed as it stands."""
    return instance.cost_format(cost, math.ceil)


def _advice(question: Question, obstacle: Obstacle) -> str:
    given, limits = question.instance, obstacle.limits
    if obstacle.kind == "cut":
        gap = "that split" if question.by_node else "it"
        return f"Offer a link across {gap}."
    if obstacle.kind not in ("leaves", "budget"):
        return ""
    if limits.least_budget is None:
        fewest = (obstacle.ends_needed + 1) // 2 + given.links.weight(given.pinned)
        return (
            "The budget must be at least"
            f" {budget_amount(given, max(fewest, (given.p or 0) + 1))}."
        )
    least = budget_amount(given, limits.least_budget)
    if limits.least_cost is not None:
        limit = sufficient_limit(given, limits.least_cost)
        return f"Raise the budget to {least}, and the cost limit to {limit}."
    if obstacle.kind == "leaves":
        return f"Raise the budget to {least}."
    return f"The least budget that works is {least}."


def _budget_alone(given: Instance, obstacle: Obstacle) -> str:
    if obstacle.limits.budget_alone is None:
        return ""
    budget, cost = obstacle.limits.budget_alone
    amount, price = budget_amount(given, budget), given.cost_format(cost)
    return f"Or keep the limit: a budget of {amount} brings the cost down to {price}."


def _cost_cause(given: Instance, limits: Limits) -> str:
    limit, cheapest = given.max_cost or 0, limits.least_cost
    too_dear = f"costs more than the limit of {full_cost(limit, given.cost_unit)}"
    text, which = f"Every answer {too_dear}.", "The cheapest"
    if given.p is not None:
        within = f"within the budget of {budget_amount(given, given.p)}"
        text = f"Every answer {within} {too_dear}."
        if limits.no_budget_helps:
            text = f"Every answer {too_dear}, whatever the budget."
            which += f" {within}"
    if cheapest is None:
        return text
    write = given.cost_format
    shown, cost = write.shown(cheapest), write(cheapest)
    if shown <= limit:
        cost = f"{write(cheapest - limit)} more"
    text += f" {which} costs {cost}"
    if shown < cheapest:
        text += f", so raise the cost limit to {sufficient_limit(given, cheapest)}"
    return f"{text}."


def _cut_cause(question: Question, cut: DeficientCut) -> str:
    given, instance = question.instance, question.residual
    count, links = len(instance.nodes), given.links
    side = joined([instance.labels[node] for node in cut.side])
    crossing = cut.crossed_by(links.ends, count)
    banned = [given.link_name(row) for row in given.banned if crossing[row]]
    but = f" but the banned {joined(banned)}" if banned else ""
    edges = int(cut.crossed_by(instance.edges, count).sum())
    offered = int(crossing[question.offered].sum())
    removed = joined([instance.labels[node] for node in cut.removed], 8)

    def after_loss(text: str) -> str:
        if cut.removed:
            return f"Without {removed}, {text}"
        return text[0].upper() + text[1:]

    if question.by_node and not edges and not offered:
        return after_loss(f"no edge or candidate{but} joins {side} to the rest.")
    if offered:
        but = f" besides the banned {joined(banned)}" if banned else ""
    crossed = f"only {counted(offered, 'candidate')}" if offered else "no candidate"
    if offered > 1 and given.parallel == "none":
        crossed += ", of which parallel ones count once"
    which = f"that splits off {side}"
    if len(cut.side) == 1:
        which = f"between {side} and the rest"
    return after_loss(
        f"the cut {which} has {counted(edges, 'edge')}, needs {cut.need},"
        f" and is crossed by {crossed}{but}."
    )
