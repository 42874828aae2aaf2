"""Exact costs, and how they read."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal, Inexact, localcontext
from fractions import Fraction
from functools import lru_cache

Cost = int | Fraction
Rounding = Callable[[Fraction], int]

TYPICAL_DIGITS = 3  # shown of a typical link's cost, where costs are rounded
SHORT_DIGITS = 4  # costs with no more than this are never rounded
CENTS = 100
LEADING_SIGNS = tuple("$£¥₹₩")


def exact(value: Cost) -> Cost:
    """Return a whole number as an `int`, anything else as it is."""
    return int(value) if value.denominator == 1 else value


def cost_text(cost: Cost) -> str:
    """Return a cost exactly: as a finite decimal, or else as a fraction.

    >>> cost_text(Fraction(5, 2)), cost_text(Fraction(1, 3))
    ('2.5', '1/3')
    """
    # `str` refuses very long integers.
    top, bottom = Decimal(cost.numerator), Decimal(cost.denominator)
    digits = cost.numerator.bit_length() + cost.denominator.bit_length()
    with localcontext(prec=digits) as context:
        context.traps[Inexact] = True
        try:
            return f"{top / bottom:f}"
        except Inexact:
            return f"{top}/{bottom}"


def is_currency(unit: str) -> bool:
    """Return whether a unit of cost is money: a sign such as €, or a code as CHF."""
    has_sign = any(unicodedata.category(char) == "Sc" for char in unit)
    return has_sign or bool(re.fullmatch(r"[A-Z]{3}|kr\.?|zł|Kč|Fr\.", unit))


def with_unit(number: str, unit: str) -> str:
    """Return a written cost with its unit, on the side where people put it.

    >>> with_unit("12", "km"), with_unit("12", "€"), with_unit("about 12", "$")
    ('12 km', '12 €', 'about $12')
    """
    if unit == "hops" and number.rpartition(" ")[2] == "1":
        unit = "hop"
    if unit.endswith(LEADING_SIGNS):
        words, blank, digits = number.rpartition(" ")
        return f"{words}{blank}{unit}{digits}"
    return f"{number} {unit}".rstrip()


@dataclass(frozen=True)
class CostFormat:
    """How the costs of one instance are printed, on every screen.

    Prices that people type stay exact. Measured costs, such as distances, are all
    rounded to the same `decimals`. A lower bound is given `math.floor`, and a limit
    that must suffice `math.ceil`, so that each is true as printed.

    >>> write, parts = CostFormat("km", 0), [Fraction("836.6"), Fraction("320.7")]
    >>> list(map(write.number, parts)), write.about(parts) + write(sum(parts))
    (['837', '321'], 'about 1,157 km')
    """

    unit: str = ""
    decimals: int | None = None  # None: exact

    @classmethod
    def rounding(cls, typical: Cost, unit: str) -> "CostFormat":
        """Return the format for measured costs of about this size."""
        least = 2 if is_currency(unit) else 0
        return cls(unit, max(least, TYPICAL_DIGITS - 1 - magnitude(typical)))

    def __call__(self, cost: Cost, rounding: Rounding = round) -> str:
        return with_unit(self.number(cost, rounding), self.unit)

    def number(self, cost: Cost, rounding: Rounding = round) -> str:
        """Return a cost without the unit."""
        return _written(self.shown(cost, rounding), self.unit)

    def signed(self, change: Cost) -> str:
        """Return "+3" or "−1"."""
        sign = "−" if change < 0 else "+"
        return sign + self.number(max(change, -change))

    def shown(self, cost: Cost, rounding: Rounding = round) -> Cost:
        """Return the value that a cost is printed as."""
        return _rounded(cost, self.decimals, rounding)

    def remainder(self, parts: Iterable[Cost]) -> Cost:
        """Return by how much a printed total exceeds its printed parts."""
        listed = list(parts)
        return self.shown(sum(listed)) - sum(map(self.shown, listed))

    def about(self, parts: Iterable[Cost]) -> str:
        """Return the word that goes before a total if rounding shows in the sum."""
        return "about " if self.remainder(parts) else ""

    def gap(self, high: Cost, low: Cost) -> Cost:
        """Return the difference of two costs as printed, unless that would hide it."""
        return self.shown(high) - self.shown(low) or high - low

    def tipping(self, price: Cost, cost: Cost, total: Cost) -> Cost:
        """Return the price at which a link of an answer with this total ties a rival.

        As printed, it is the link's cost and the gap between the two totals.
        """
        return max(0, self.shown(cost) + self.gap(total + price - cost, total))


def format_cost(cost: Cost, unit: str = "", rounding: Rounding = round) -> str:
    """Return a cost by itself, where no instance with its `cost_format` is at hand.

    >>> format_cost(Fraction(1335862, 1000), "km"), format_cost(Fraction(5, 2))
    ('1,336 km', '2.5')
    >>> format_cost(Fraction("1250.5"), "£"), format_cost(Fraction(1, 3))
    ('£1,250.50', '1/3')
    """
    if cost.denominator <= CENTS:
        return CostFormat(unit)(cost, rounding)
    return CostFormat.rounding(cost, unit)(cost, rounding)


def full_cost(cost: Cost, unit: str = "") -> str:
    """Return a cost with all its digits, as for a limit that was typed.

    >>> full_cost(Fraction("1335.487"), "km")
    '1,335.487 km'
    """
    return with_unit(_written(cost, unit), unit)


def magnitude(cost: Cost) -> int:
    """Return the power of ten of a cost's first digit."""
    return (Decimal(cost.numerator) / Decimal(cost.denominator)).adjusted()


def _is_everyday(cost: Cost) -> bool:
    return cost == 0 or Fraction(1, 10**4) <= max(cost, -cost) < 10**24


@lru_cache(maxsize=4096)  # a story writes the same few costs thousands of times
def _rounded(cost: Cost, decimals: int | None, rounding: Rounding) -> Cost:
    if not _is_everyday(cost):
        decimals = SHORT_DIGITS - 1 - magnitude(cost)
    elif decimals is None and cost.denominator <= 10**SHORT_DIGITS:
        return cost
    elif decimals is None:
        decimals = max(2, SHORT_DIGITS - 1 - magnitude(cost))
    else:  # what costs something never reads 0
        decimals = max(decimals, -magnitude(cost))
    step = Fraction(10) ** -decimals
    return exact(rounding(cost / step) * step)


@lru_cache(maxsize=4096)
def _written(cost: Cost, unit: str = "") -> str:
    """Return a cost exactly, with its thousands apart or with an exponent."""
    text = cost_text(cost)
    if "/" in text:
        return text
    if _is_everyday(cost):
        lacks_a_cent = len(text.partition(".")[2]) == 1 and is_currency(unit)
        return f"{Decimal(text):,.2f}" if lacks_a_cent else f"{Decimal(text):,f}"
    digits, exponent = f"{Decimal(text):e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{exponent}"
