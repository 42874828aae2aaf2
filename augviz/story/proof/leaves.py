"""The steps of one case that needs no split."""

from dataclasses import replace
from typing import NamedTuple

from augviz.story.format import View
from augviz.story.prices import Balance
from augviz.story.proof import impossible_cases, price_words
from augviz.story.proof.pictures import CasePictures
from augviz.story.proof.rules import Argument, rule_name

TOLD_PRICES = 6  # with more, only the first few get a step of their own
FIRST_PRICES = 3
FOLDED_PRICES = 30
SAMPLED_PRICES = 8  # where there are more, as each takes two pictures
# Links; with more, nothing is folded, as each picture takes a pass over all of them.
FOLDED_SIZE = 20_000


class Told(NamedTuple):
    """A step before it is placed, in the story or folded away."""

    line: str
    text: str
    left: View
    right: View


def greatest_first(argument: Argument) -> Argument:
    """Return a long argument with its greatest prices first, as only those are told."""
    if len(argument.rules) <= TOLD_PRICES:
        return argument
    rules = sorted(
        argument.rules, key=lambda rule: (not rule.is_limit, -rule.price.gain)
    )
    return replace(argument, rules=rules)


def tell_prices(case: CasePictures) -> None:
    """Add a step for each price, or for the first few and one for all the rest."""
    builder, count = case.builder, len(case.prices)
    first = count if count <= TOLD_PRICES else FIRST_PRICES
    for at in range(first):
        builder.step(*_price(case, at))
    if first < count:
        text = price_words.batch_text(case, case.after(first), case.final)
        panes = case.panes(case.final, count - first)
        builder.step("price", text, *panes, details=folded_prices(case, first))


def folded_prices(case: CasePictures, first: int = 0) -> list[int]:
    """Add a folded step for each price from the `first` on; return their numbers."""
    if not case.account.with_costs or len(case.builder.links) > FOLDED_SIZE:
        return []
    numbers, rules = [], case.argument.rules[first:]
    if len(rules) > FOLDED_PRICES:
        del rules[SAMPLED_PRICES:]
    for at, rule in enumerate(rules, start=first):
        amount = case.brief(rule.price.amount)
        name = f"{amount} on {rule_name(case.builder.given, rule)}"
        numbers.append(case.builder.detail(name, *_price(case, at)))
    return numbers


def count_steps(case: CasePictures) -> list[Told]:
    """Return the steps that show a case to be impossible."""
    if impossible_cases.is_plain(case):
        text = impossible_cases.plain_text(case)
        return [Told("proved", text, *case.panes(case.final, 1))]
    needs = Balance(case.account, [price for price in case.prices if price.need > 0])
    return [
        Told("proved", impossible_cases.need_text(case), *case.panes(needs)),
        Told("proved", impossible_cases.supply_text(case), *case.panes(case.final)),
    ]


def _price(case: CasePictures, at: int) -> Told:
    rule, now = case.argument.rules[at], case.after(at + 1)
    text = price_words.price_text(case, rule, case.after(at), now)
    return Told("price", text, *case.panes(now, 1))
