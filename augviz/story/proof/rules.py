"""A proof's priced rows as a reader meets them, each with its words.

Links that must be taken count as built.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import assert_never

import numpy as np

from augviz.graph import pair_keys
from augviz.model import Instance, IntArray, counted, joined
from augviz.pipeline.reasons import budget_amount
from augviz.proofs.records import (
    Assumption,
    Budget,
    HalfSum,
    Leaf,
    Limit,
    OneAPair,
    Partition,
    Reason,
    Row,
)
from augviz.proofs.rings import Ring, RingRule
from augviz.story.builder import agreeing
from augviz.story.phrases import few_nodes
from augviz.story.prices import Account, Price

NAMED_LINKS = 3
# With several parts, the unlisted one is drawn too if it has at most this many nodes.
DRAWN_REST = 60


@dataclass(frozen=True)
class Rule:
    reason: Reason
    price: Price

    @property
    def is_even(self) -> bool:
        """Whether it treats all its links alike."""
        sign = -1 if self.is_limit else 1
        return bool((self.price.coefficients == sign).all())

    @property
    def is_limit(self) -> bool:
        return self.price.need <= 0


@dataclass(frozen=True, eq=False)
class Argument:
    """What settles one case.

    Its bound is the leaf's, or higher where links that must be taken meet a row
    already.
    """

    account: Account
    taken: IntArray  # how often each link is pinned, or assumed by the case
    rules: list[Rule]


def argument_of(
    instance: Instance, leaf: Leaf, assumptions: Sequence[Assumption] = ()
) -> Argument:
    links = instance.links
    taken, most = link_limits(instance, assumptions)
    room = np.maximum(most - taken, 0)
    rules = [_rule(instance, row, amount, taken, room) for row, amount in leaf.prices]
    rules = [
        rule
        for rule in rules
        if rule.price.need > 0 or (rule.price.coefficients < 0).any()
    ]
    rules.sort(key=_order)
    if leaf.impossible:
        rules = [rule for rule in rules if _fails_alone(rule.price, room)][:1] or rules
        account = Account(links, room, with_costs=False)
        return Argument(account, taken, _in_lowest_terms(rules))
    built = np.flatnonzero(taken).tolist()
    paid = sum(links.cost(link) * int(taken[link]) for link in built)
    return Argument(Account(links, room, Fraction(paid)), taken, rules)


def link_limits(
    instance: Instance, assumptions: Sequence[Assumption]
) -> tuple[IntArray, IntArray]:
    """Return how often each link is taken in a case, at least and at most."""
    least = np.zeros(len(instance.links), dtype=np.int64)
    least[list(instance.pinned)] = 1
    copies = instance.k if instance.parallel == "copies" else 1
    most = np.full_like(least, copies)
    most[list(instance.banned)] = 0
    for assumption in assumptions:
        links = list(assumption.links)
        if assumption.more and len(links) == 1:
            least[links] = np.maximum(least[links], assumption.at_most + 1)
        elif not assumption.more and (len(links) == 1 or assumption.at_most == 0):
            most[links] = np.minimum(most[links], assumption.at_most)
    return least, most


def _rule(
    instance: Instance, row: Row, amount: Fraction, taken: IntArray, room: IntArray
) -> Rule:
    need = row.need - int((row.coefficients.astype(object) * taken[row.links]).sum())
    is_open = room[row.links] > 0
    price = Price(amount, need, row.links[is_open], row.coefficients[is_open])
    match row.reason:
        case Partition(parts, removed):
            listed = sum(map(len, parts)) + len(removed)
            if len(parts) > 1 and len(instance.nodes) - listed <= DRAWN_REST:
                rest = set(range(len(instance.nodes))).difference(*parts, removed)
                parts += (tuple(sorted(rest)),)
            price = replace(price, sides=parts, removed=removed)
        case HalfSum(terms):
            sides: list[tuple[int, ...]] = []
            for term in terms:
                if isinstance(term, Partition):
                    sides += term.parts
            price = replace(price, sides=tuple(dict.fromkeys(sides)))
    return Rule(row.reason, price)


def _fails_alone(price: Price, room: IntArray) -> bool:
    scores = np.maximum(price.coefficients, 0).astype(object)
    return price.need > int((scores * room[price.links]).sum())


def _order(rule: Rule) -> tuple[bool, bool, int, tuple[tuple[int, ...], ...]]:
    """Limits come first, so that no link seems overpaid for lack of its toll.

    Then come cuts, from the inside out.
    """
    sides, is_cut = rule.price.sides, isinstance(rule.reason, Partition)
    return not rule.is_limit, not is_cut, sum(map(len, sides)), sides


def _in_lowest_terms(rules: list[Rule]) -> list[Rule]:
    """A contradiction holds at any scale, so its prices become small whole numbers."""
    amounts = [rule.price.amount for rule in rules]
    denominator = math.lcm(*(amount.denominator for amount in amounts))
    numerator = math.gcd(*(int(amount * denominator) for amount in amounts))
    unit = Fraction(numerator, denominator)
    return [
        replace(rule, price=replace(rule.price, amount=rule.price.amount / unit))
        for rule in rules
    ]


def rule_name(instance: Instance, rule: Rule) -> str:
    match rule.reason:
        case Partition(parts, removed):
            name = f"{len(parts) + 1} parts"
            if len(parts) == 1:
                name = f"the cut around {few_nodes(instance, parts[0])}"
            if removed:
                name += f", without {few_nodes(instance, removed)}"
            return name
        case Budget():
            return "the budget"
        case Limit(link):
            return f"the limit on {instance.link_name(link)}"
        case OneAPair(one, other):
            return f"one link between {few_nodes(instance, (one, other))}"
        case HalfSum(terms):
            return f"half the sum of {counted(len(terms), 'rule')}"
        case RingRule(ring):
            return f"a rule for {_series(instance, ring)} in series"
        case Assumption():
            return assumed(instance, rule.reason)
        case _:
            assert_never(rule.reason)


def demand(instance: Instance, rule: Rule, has_taken: bool) -> str:
    """Return a sentence on what a rule asks of every answer.

    With `has_taken`, some links count as built.
    """
    need = rule.price.need
    more = "more " if has_taken else ""
    links = counted(abs(need), f"{more}link")
    match rule.reason:
        case Partition(parts, removed):
            text = f"the cut around {few_nodes(instance, parts[0])} needs {links}"
            if len(parts) > 1:
                text = f"these {len(parts) + 1} parts need {links} between them"
            if removed:
                fail = agreeing(len(removed), "fails", "fail")
                return f"If {few_nodes(instance, removed)} {fail}, {text}."
            return f"{text[0].upper()}{text[1:]}."
        case Budget():
            if need > 0:
                amount = budget_amount(instance, instance.p or 0)
                return (
                    f"The links that must be taken are over the budget of {amount} by"
                    " themselves."
                )
            if (instance.links.weights == 1).all():
                return f"The budget allows {links}."
            return f"The budget allows {more}links that weigh {-need:,} together."
        case Limit(link):
            times = counted(-need, "time")
            return f"{instance.link_name(link)} can be taken {times} at most."
        case OneAPair(one, other):
            text = f"Only one link may join {few_nodes(instance, (one, other))}"
            if need < 0:
                return f"{text}."
            taken = "more than one" if need else "one"
            return f"{text}, and {taken} must be taken already."
        case HalfSum(terms):
            return _half_sum(rule, terms)
        case RingRule(ring):
            return (
                f"Losing any two of these {_series(instance, ring)} splits the network,"
                f" so links must bypass all but one. It follows that {_outcome(rule)}."
            )
        case Assumption(_, at_most, is_lower_limit):
            text = f"This case takes {amount_of(instance, rule.reason)}"
            if need > 0 and not is_lower_limit:
                return f"{text}, yet more must be taken already."
            stated = at_most + 1 if is_lower_limit else -at_most
            if need != stated:
                text += f", which leaves {abs(need):,} to choose"
            return f"{text}."
        case _:
            assert_never(rule.reason)


def _half_sum(rule: Rule, terms: Sequence[Reason]) -> str:
    cuts = sum(isinstance(term, Partition) for term in terms)
    rounded = sum(isinstance(term, HalfSum | RingRule) for term in terms)
    limits = len(terms) - cuts - rounded
    counts = {"cut": cuts, "other such sum": rounded, "limit": limits}
    summed = [counted(count, noun) for noun, count in counts.items() if count]
    return (
        f"Add up {joined(summed)}, halve that, and round up, as links come whole:"
        f" {_outcome(rule)}."
    )


def counts_points(rule: Rule) -> bool:
    """Return whether a rounded sum is told in points, as links count differently."""
    return isinstance(rule.reason, HalfSum | RingRule) and not rule.is_even


def _outcome(rule: Rule) -> str:
    need, scores = rule.price.need, rule.price.coefficients
    candidates = counted(len(scores), "candidate")
    if rule.is_even and rule.is_limit:
        return f"an answer takes at most {-need:,} of {candidates}"
    if rule.is_even:
        return f"an answer takes {need:,} or more of {candidates}"
    span = " to ".join(f"{score:,}" for score in sorted({scores.min(), scores.max()}))
    points = agreeing(abs(need), "point", "points")
    text = f"an answer needs {need:,} {points} or more, from {candidates} worth {span}"
    return f"{text} each".replace("-", "−")


def edges_in_series(instance: Instance, ring: Ring) -> list[int]:
    one, other = ring.place_of[instance.edges].T
    return np.flatnonzero(one != other).tolist()


def _series(instance: Instance, ring: Ring) -> str:
    if len(edges_in_series(instance, ring)) == ring.length:
        return f"{ring.length:,} edges"
    return f"{ring.length:,} bundles of edges"


def amount_of(instance: Instance, assumption: Assumption) -> str:
    """Return "at most 4 links" or "at least 1 of A–B and C–D"."""
    links, count = assumption.links, assumption.at_most + assumption.more
    limit = "at least" if assumption.more else "at most"
    if len(links) == len(instance.links) > 1:
        return f"{limit} {counted(count, 'link')}"
    if len(links) == 1:
        return f"{told_apart(instance, links[0])} {limit} {counted(count, 'time')}"
    if len(links) > NAMED_LINKS:
        return f"{_how_many(assumption)} of a set of {len(links):,} candidates"
    names = joined([told_apart(instance, link) for link in links])
    return f"{_how_many(assumption)} of {names}"


def _how_many(assumption: Assumption) -> str:
    if assumption.more:
        return f"at least {assumption.at_most + 1:,}"
    if assumption.at_most:
        return f"at most {assumption.at_most:,}"
    return "none"


def assumed(instance: Instance, assumption: Assumption) -> str:
    """Return a case's short name: "with A–B", "without A–B" or "at most 4 links"."""
    links = assumption.links
    if len(links) == 1 and assumption.at_most == 0:
        word = "with" if assumption.more else "without"
        return f"{word} {told_apart(instance, links[0])}"
    if len(links) in (1, len(instance.links)):
        return amount_of(instance, assumption)
    # Short, since the tree's labels are clipped.
    count = f"≤ {assumption.at_most:,}"
    if assumption.more:
        count = f"≥ {assumption.at_most + 1:,}"
    if assumption.at_most == 0:
        count = "some" if assumption.more else "none"
    return f"{count} of {len(links):,} links"


def told_apart(instance: Instance, link: int) -> str:
    """Return a link's name, with its cost if another candidate joins the same nodes."""
    keys, name = pair_keys(instance.links.ends), instance.link_name(link)
    if (keys == keys[link]).sum() == 1:
        return name
    return f"{name} ({instance.cost_format.number(instance.links.cost(link))})"
