"""Exact costs, and how they read."""

from decimal import Decimal, Inexact, localcontext
from fractions import Fraction

Cost = int | Fraction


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


def format_cost(cost: Cost, unit: str = "") -> str:
    """Return a cost for a sentence or a picture: short, so possibly rounded. Tables and files keep it exact.

    >>> format_cost(Fraction(1335862, 1000), "km"), format_cost(Fraction(5, 2)), format_cost(Fraction(1, 3))
    ('1,336 km', '2.5', '1/3')
    """
    value = Decimal(cost.numerator) / Decimal(cost.denominator)
    if cost >= 10**24 or 0 < cost < Fraction(1, 10**4):
        text = f"{value:.3e}"
    elif cost.denominator == 1 or (unit and cost >= 100):
        text = f"{round(cost):,}"
    elif cost.denominator < 100 and 1000 % cost.denominator:
        text = str(cost)
    else:
        text = f"{value:,.{2 if cost >= 1 else 5}f}".rstrip("0").rstrip(".")
    return f"{text} {unit}".rstrip()
