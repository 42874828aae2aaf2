"""The words for a case that no choice of links fits, by Farkas's lemma.

An answer would need more points than the links can score.
"""

from augviz.model import joined
from augviz.proofs.records import Budget, Partition
from augviz.story.proof.pictures import CasePictures
from augviz.story.proof.price_words import LISTED_TERMS, link_names
from augviz.story.proof.rules import Rule, rule_name


def is_plain(case: CasePictures) -> bool:
    """Return whether one rule fails by itself, so that no points are called for."""
    if len(case.prices) != 1:
        return False
    return case.argument.rules[0].is_even or not case.final.excess


def plain_text(case: CasePictures) -> str:
    [rule] = case.argument.rules
    says = case.demand(rule)
    links = rule.price.links[rule.price.coefficients > 0].tolist()
    if links:
        supply = case.write(case.final.excess)
        return f"{says} With {link_names(case, links)}, only {supply} can be had."
    if rule.price.sides:
        return f"{says} No candidate on offer can help."
    if (rule.price.coefficients < 0).any():
        return says
    return f"{says} No other link can mend that."


def need_text(case: CasePictures) -> str:
    """Return how many points an answer must score."""
    write = case.write
    rules = [rule for rule in case.argument.rules if not rule.is_limit]
    cuts = [rule for rule in rules if isinstance(rule.reason, Partition)]
    others = [rule for rule in rules if not isinstance(rule.reason, Partition)]
    sentences = []
    if cuts:
        which = "this cut" if len(cuts) == 1 else f"each of these {len(cuts):,} cuts"
        is_even = all(rule.price.amount == 1 for rule in cuts)
        points = "1 point" if is_even else "the points shown"
        sentences.append(f"Let a link score {points} for crossing {which}.")
    if len(others) == 1 and others[0].is_even:
        says, score = case.demand(others[0]), write(others[0].price.amount)
        sentences.append(f"{says} Each of those scores {score}.")
    elif others:
        sentences.append(f"Links score for {_rule_names(case, others)}.")
    terms = " + ".join(write(rule.price.gain) for rule in rules)
    total = write(case.final.gains)
    is_exact = not case.cost_format.remainder(rule.price.gain for rule in rules)
    if 1 < len(rules) <= LISTED_TERMS and is_exact:
        total = f"{terms} = {total}"
    return " ".join(
        [
            *sentences,
            f"An answer leaves nothing open, so it must score at least {total}.",
        ]
    )


def _rule_names(case: CasePictures, rules: list[Rule]) -> str:
    return joined([rule_name(case.builder.given, rule) for rule in rules], 3)


def supply_text(case: CasePictures) -> str:
    """Return why links cannot score that many."""
    final, write = case.final, case.write
    limits = [rule for rule in case.argument.rules if rule.is_limit]
    supply = write(final.refund + final.excess)
    if not limits:
        return f"But all the candidates together score only {supply}."
    rule, needed = limits[0], write(final.gains)
    says, amount = case.demand(rule), write(rule.price.amount)
    if len(limits) > 1 or not (rule.is_even or isinstance(rule.reason, Budget)):
        names = _rule_names(case, limits)
        if not final.refund + final.excess:
            return f"But under the limits ({names}), no link that scores can be taken."
        text = (
            f"The limits ({names}) give links allowances, which in any answer come to"
            f" at most {write(final.refund)}."
        )
    elif rule.is_even and not final.excess:
        covers_all = (case.account.room > 0).sum() == len(rule.price.links)
        none = "No link scores" if covers_all else "Only those score, and none"
        return (
            f"{says} {none} more than {amount}, which makes {supply} at most: short of"
            f" {needed}."
        )
    else:
        each = "each of those links" if rule.is_even else "each unit of weight"
        text = f"{says} Allow {amount} for {each}, which makes {write(final.refund)}."
    if not final.excess:
        return (
            f"{text} No link scores more than its allowance, so {needed} is out of"
            " reach."
        )
    return (
        f"{text} Beyond that, {link_names(case, final.overpaid)} can score"
        f" {write(final.excess)}: only {supply} in all."
    )
