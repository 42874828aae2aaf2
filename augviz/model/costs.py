"""Exact costs, and how they read."""

from collections.abc import Callable, Sequence
from decimal import Decimal, Inexact, localcontext
from fractions import Fraction
from functools import partial

Cost = int | Fraction
Rounding = Callable[[Fraction], int]

MORE_DIGITS = 8  # than usual, tried before a sentence gives its costs exactly
LONGEST_EXACT = 45


def exact(value: Cost) -> Cost:
    """Return a whole number as an `int`, anything else as it is."""
    return int(value) if value.denominator == 1 else value


def cost_text(cost: Cost) -> str:
    """Return a cost exactly: as a decimal if it has a finite one, otherwise as a fraction.

    >>> cost_text(Fraction(5, 2)), cost_text(Fraction(1, 3))
    ('2.5', '1/3')
    """
    top, bottom = Decimal(cost.numerator), Decimal(cost.denominator)  # `str` refuses very long integers
    with localcontext(prec=cost.numerator.bit_length() + cost.denominator.bit_length()) as context:
        context.traps[Inexact] = True
        try:
            return f"{top / bottom:f}"
        except Inexact:
            return f"{top}/{bottom}"


def format_cost(cost: Cost, unit: str = "", rounding: Rounding = round) -> str:
    """Return a cost for a sentence or a picture: short, so possibly rounded. Tables and files keep it exact.

    A lower bound is given `math.floor`, and a limit that must suffice `math.ceil`, so that each is true as printed.

    >>> format_cost(Fraction(1335862, 1000), "km"), format_cost(Fraction(5, 2)), format_cost(Fraction(1, 3))
    ('1,336 km', '2.5', '1/3')
    """
    return f"{_written(_rounded(cost, _usual_step(cost, unit), rounding))} {unit}".rstrip()


def cost_writer(
    unit: str, parts: Sequence[Cost] = (), apart: Sequence[Cost] = (), exact: Sequence[Cost] = ()
) -> Callable[[Cost], str]:
    """Return how to write the costs of one sentence, without their unit.

    It keeps as few digits as let the `parts` add up to their total as printed, and the costs `apart` differ.
    The costs `exact` keep all their digits, so that they can be typed.

    >>> parts = [Fraction("836.643"), Fraction("320.854"), Fraction("177.99")]
    >>> list(map(cost_writer("km", parts), [*parts, sum(parts)]))
    ['836.6', '320.9', '178', '1,335.5']
    """
    total = sum(parts)
    costs = [*parts, total, *apart, *exact]
    coarsest = _usual_step(max(costs), unit) or Fraction(1, 100)
    roundings: list[Callable[[Cost], Cost]] = [lambda cost: _rounded(cost, _usual_step(cost, unit))]
    roundings += [partial(_rounded, step=coarsest / 10**digits) for digits in range(MORE_DIGITS)]
    for rounded in roundings:
        adds_up = sum(map(rounded, parts)) == rounded(total)
        differ = len(set(map(rounded, [0, *apart]))) == len({0, *apart})
        kept = all(rounded(part) for part in parts if part) and all(rounded(cost) == cost for cost in exact)
        if adds_up and differ and kept:
            return lambda cost: _written(rounded(cost))
    if exact or all(len(_written(cost)) <= LONGEST_EXACT for cost in costs):
        return _written
    return lambda cost: f"about {format_cost(cost)}"


def _is_everyday(cost: Cost) -> bool:
    return cost == 0 or Fraction(1, 10**4) <= cost < 10**24


def _usual_step(cost: Cost, unit: str) -> Fraction | None:
    """Return what a cost is rounded to a multiple of; None for a simple fraction, which stays as it is."""
    if not _is_everyday(cost) or 0 < cost < Fraction(1, 100):
        return Fraction(10) ** ((Decimal(cost.numerator) / Decimal(cost.denominator)).adjusted() - 3)
    if cost.denominator == 1 or (unit and cost >= 100):
        return Fraction(1)
    if cost.denominator < 100 and 1000 % cost.denominator:
        return None
    return Fraction(1, 100 if cost >= 1 else 100_000)


def _rounded(cost: Cost, step: Fraction | None, rounding: Rounding = round) -> Cost:
    return cost if step is None else rounding(cost / step) * step


def _written(cost: Cost) -> str:
    """Return a cost exactly, with its thousands apart or with an exponent."""
    text = cost_text(cost)
    if "/" in text:
        return text
    if _is_everyday(cost):
        return f"{Decimal(text):,f}"
    digits, exponent = f"{Decimal(text):e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{exponent}"
