"""The words for a case that prices settle: each price in turn, and the sum."""

from fractions import Fraction

from augviz.model import Cost, counted, full_cost, joined, with_unit
from augviz.proofs.records import Budget, Partition
from augviz.story.builder import agreeing
from augviz.story.phrases import few
from augviz.story.prices import Balance
from augviz.story.proof.pictures import CasePictures
from augviz.story.proof.rules import Rule, counts_points, rule_name

LISTED_TERMS = 7  # in one sum
NAMED_LINKS = 3

IDEA = (
    "Give each cut a price, which a link earns by crossing it. An answer crosses every"
    " cut, so it earns all the prices. If no link earns more than it costs, the prices"
    " add up to a lower bound on the cost."
)


def price_text(case: CasePictures, rule: Rule, before: Balance, now: Balance) -> str:
    """Return what one more price says and does."""
    price, write = rule.price, case.write
    says, amount = case.demand(rule), write(price.amount)
    if rule.is_limit:
        refund = (
            f"An answer pays at most {write(-price.gain)} in tolls, so the bound falls"
            f" to {write(now.bound)}"
        )
        if not price.need:
            refund = "No answer pays it, so the bound stays"
        return (
            f"{says} Charge a toll of {amount} {_toll_base(case, rule)}. {refund}, but"
            " links can now earn more."
        )
    earners = price.links[price.coefficients > 0].tolist()
    filled = [link for link in earners if now.is_full(link)]
    what = agreeing(price.need, "it", "each link")
    if counts_points(rule):
        what = "each point"
    text = f"{says} We price {what} at {amount}"
    if (lost := now.excess - before.excess) > 0:
        over = [link for link in now.overpaid if now.slack(link) != before.slack(link)]
        verb = agreeing(
            len(over), "earns more than it costs", "earn more than they cost"
        )
        text += (
            f". Then {link_names(case, over)} {verb}, which is fair only if we take the"
            f" excess, {write(lost)}, off the bound"
        )
    elif filled:
        costs = agreeing(len(filled), "it costs", "they cost")
        names = link_names(case, filled)
        text += f": any higher, and {names} would earn more than {costs}"
    elif earners and not counts_points(rule):
        verb = agreeing(len(earners), "earns", "earn")
        text += f", which {link_names(case, earners)} {verb}"
        if all(now.slack(link) > 0 for link in earners):
            text += " with room left for other prices"
    return f"{text}. The lower bound {_movement(before, now)} {write(now.bound)}."


def batch_text(case: CasePictures, before: Balance, now: Balance) -> str:
    """Return what many prices do together."""
    rules = case.argument.rules[len(before.prices) : len(now.prices)]
    cuts = sum(isinstance(rule.reason, Partition) for rule in rules)
    counts = {"more cut": cuts, "other rule": len(rules) - cuts}
    kinds = [counted(count, noun) for noun, count in counts.items() if count]
    return (
        f"In the same way, we put prices on {joined(kinds)}. The lower bound"
        f" {_movement(before, now)} {case.write(now.bound)}."
    )


def sum_text(case: CasePictures, unit: Fraction) -> str:
    """Return the sum that gives the bound, and why it is enough."""
    if case.cost_format.shown(case.final.bound) >= case.cost_format.shown(case.goal):
        return _sum(case)
    step = "whole numbers"
    if unit != 1:
        step = f"multiples of {full_cost(unit)}"
    goal = case.write(case.goal)
    return f"{_sum(case)} All costs are {step}, so the bound rounds up to {goal}."


def _sum(case: CasePictures) -> str:
    final = case.final
    total = with_unit(case.write(final.bound), case.builder.given.cost_unit)
    if not final.prices:
        return f"The links that must be taken cost {total} by themselves."
    terms = _terms(case)
    if len(terms) > LISTED_TERMS:
        text = f"With {counted(len(final.prices), 'price')}"
        if case.account.paid:
            text += " and the links already taken"
        text += f", the lower bound is {total}"
        if final.excess:
            text += ", after taking off what links are overpaid"
    elif len(terms) > 1:
        amounts = [amount for amount, _ in terms]
        sign = "≈" if case.cost_format.remainder(amounts) else "="
        written = " ".join(text for _, text in terms).removeprefix("+ ")
        text = f"The lower bound is {written} {sign} {total}"
    else:
        text = f"The lower bound is {total}"
    if final.excess:
        return f"{text}."
    if any((price.coefficients < 0).any() for price in case.prices):
        return f"{text}, and no candidate earns more than its cost and toll."
    return f"{text}, and no candidate earns more than it costs."


def _terms(case: CasePictures) -> list[tuple[Cost, str]]:
    """Return the bound's terms, each also written with its sign.

    Each that is not a cut in the picture says what it is for.
    """
    terms = [(case.account.paid, " (already taken)")]
    for rule in sorted(case.argument.rules, key=lambda rule: rule.is_limit):
        if rule.is_limit:
            note = " (tolls)"
        elif isinstance(rule.reason, Partition):
            note = ""
        else:
            note = f" ({rule_name(case.builder.given, rule)})"
        terms.append((rule.price.gain, note))
    terms.append((-case.final.excess, " (overpaid)"))
    written: list[tuple[Cost, str]] = []
    for amount, note in terms:
        if amount:
            sign = "+" if amount > 0 else "−"
            written.append((amount, f"{sign} {case.write(abs(amount))}{note}"))
    return written


def link_names(case: CasePictures, links: list[int]) -> str:
    if len(links) > NAMED_LINKS:
        return f"{len(links):,} candidates"
    return few([case.builder.given.link_name(link) for link in links])


def _toll_base(case: CasePictures, rule: Rule) -> str:
    if rule.is_even and len(rule.price.links) == (case.account.room > 0).sum():
        return "on every link"
    if rule.is_even:
        return "on each of those links"
    if isinstance(rule.reason, Budget):
        return "for each unit of weight"
    return "for each point below 0"


def _movement(before: Balance, now: Balance) -> str:
    if now.bound == before.bound:
        return "stays at"
    return "rises to" if now.bound > before.bound else "falls to"
