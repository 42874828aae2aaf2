"""The words for a case that no choice of links fits: more points are needed than links can score (Farkas's lemma)."""

from augviz.model import counted
from augviz.proofs.records import Budget, Partition
from augviz.story.proof.pictures import CasePictures
from augviz.story.proof.pricing import link_names

LISTED_TERMS = 7


def is_plain(case: CasePictures) -> bool:
    """Return whether one rule fails by itself, so that no points are called for."""
    return len(case.prices) == 1 and bool((case.prices[0].coefficients == 1).all() or not case.final.excess)


def plain_text(case: CasePictures) -> str:
    [rule] = case.argument.rules
    says = case.demand(rule)
    links = rule.price.links[rule.price.coefficients > 0].tolist()
    if not rule.price.sides and not links and (rule.price.coefficients < 0).any():
        return says
    if not links:
        return f"{says} No candidate on offer can help." if rule.price.sides else f"{says} No other link can mend that."
    return f"{says} With {link_names(case, links)}, only {case.write(case.final.excess)} can be had."


def need_text(case: CasePictures) -> str:
    """Return how many points an answer must score."""
    rules, write = [rule for rule in case.argument.rules if not rule.is_limit], case.write
    cuts = [rule for rule in rules if isinstance(rule.reason, Partition)]
    others = [rule for rule in rules if not isinstance(rule.reason, Partition)]
    sentences = []
    if cuts:
        which = "this cut" if len(cuts) == 1 else f"each of these {len(cuts):,} cuts"
        points = "1 point" if all(rule.price.amount == 1 for rule in cuts) else "the points shown"
        sentences.append(f"A link scores {points} for crossing {which}.")
    if len(others) == 1:
        says = case.demand(others[0])
        sentences.append(f"{says} Each of those scores {write(others[0].price.amount)}.")
    elif others:
        sentences.append(f"Links also score for {len(others):,} other rules that every answer keeps.")
    terms = " + ".join(write(rule.price.gain) for rule in rules)
    total = f"{terms} = " if 1 < len(rules) <= LISTED_TERMS and "about" not in terms else ""
    return " ".join([*sentences, f"An answer must score at least {total}{write(case.final.gains)}."])


def supply_text(case: CasePictures) -> str:
    """Return why links cannot score that many."""
    final, write = case.final, case.write
    limits = [rule for rule in case.argument.rules if rule.is_limit]
    supply = write(final.refund + final.excess)
    if not limits:
        return f"But all the candidates together score only {supply}."
    if len(limits) > 1:
        text = f"But {counted(len(limits), 'limit')} give the links allowances, which in any answer come to at most"
        text += f" {write(final.refund)}."
    else:
        [rule] = limits
        says = case.demand(rule)
        is_weighted = (rule.price.coefficients != -1).any()
        each = "each unit of weight" if is_weighted and isinstance(rule.reason, Budget) else "each of those links"
        if not final.excess and not is_weighted:
            none = (
                "No link"
                if (case.account.room > 0).sum() == len(rule.price.links)
                else "No other link scores, and none of these"
            )
            most = f"{none} scores more than {write(rule.price.amount)}, which makes {supply} at most"
            return f"{says} {most}: short of {write(final.gains)}."
        text = f"{says} Allow {write(rule.price.amount)} for {each}, which makes {write(final.refund)}."
    if not final.excess:
        return f"{text} No link scores more than its allowance, so {write(final.gains)} is out of reach."
    names = link_names(case, final.overpaid)
    return f"{text} Beyond that, {names} can score {write(final.excess)}: only {supply} in all."
