"""Numbers as people write them: with a currency, a scale and separators."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from augviz.model import Cost, InputError, cost_text, quoted
from augviz.model.costs import exact, is_currency
from augviz.model.numbers import read_cost

DECIMAL_MARKS = {"point": ".", "comma": ","}
OTHER_MARK = {".": ",", ",": "."}

_CODES = (
    "eur|euros?|usd|dollars?|gbp|chf|jpy|cny|rmb|inr|cad|aud|nzd|sek|nok|dkk|isk|pln"
    "|czk|huf|ron|bgn|rub|uah|brl|mxn|ars|clp|zar|ngn|kes|egp|aed|sar|ils|krw|sgd|hkd"
    "|twd|thb|idr|myr|vnd"
)
_PREFIX = "(?i:[kmt](?=eur|usd|gbp|chf|sek|nok|dkk|pln|czk))"
_CURRENCY = re.compile(
    rf"(?<![^\W\d_])(?:(?:{_PREFIX})?(?P<code>(?i:{_CODES}))"
    r"|(?P<word>kr|zł|Kč|Ft|Fr\.|Rs|руб))(?![^\W\d_])"
    r"|(?P<sign>(?:\b(?:US|CA?|AU?|NZ|HK|R|S))?[$¢-¥֏؋৳฿៛₠-⃀])"
)
_SPELLED = {"EURO": "EUR", "EUROS": "EUR", "DOLLAR": "$", "DOLLARS": "$"}
_SIGNS = {"EUR": "€", "GBP": "£", "USD": "$", "US$": "$"}
_SIGNS |= {"JPY": "¥", "INR": "₹", "RUB": "₽", "KRW": "₩"}
# Each scale's words, and its short forms. The latter also mean other things.
_SCALES = {
    10**9: (r"bn|mrd|billions?|milliards?|milliarden", r"(?<=¤)b|mds?"),
    10**7: (r"crores?", r"cr"),
    10**6: (r"mio|mln|millions?|millionen|millones|milioni", r"m|mm|mn|mill?"),
    10**5: (r"lakhs?", r"lacs?"),
    10**3: (
        r"tsd|tausend|thousands?|milliers?|migliaia",
        r"k|t|(?:['’]|(?:x ?)?1[,. ]?)?000s?",
    ),
}
_MULTIPLES = ("k", "K", "M", "Mio", "million", "bn", "Mrd", "billion")  # need no unit
_NUMBER = r"[-+]?(?:\d+/\d+|[\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)|(?i:inf(?:inity)?)"
_AMOUNT = re.compile(rf"(\D{{0,8}}?) ?({_NUMBER}) ?(\D{{0,20}})")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:[.,]\d{2,3})*[.,]\d{3}")
_EITHER_MARK = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
# Between sums. No such comma stands inside a number of money.
_BETWEEN_SUMS = re.compile(r";|,\s|(?<=\D),|,(?=\D|\d{4})")
MOST_PHASES = 20


class Amount(NamedTuple):
    digits: str  # with the points and commas as they were written
    unit: str = ""
    scale: int = 1


def amount_in(cell: str) -> Amount | None:
    """Return the parts of a number, or None if the cell is none.

    >>> amount_in("1 200,5 k€"), amount_in("A4")
    (Amount(digits='1200,5', unit='€', scale=1000), None)
    """
    if cell.isdecimal():
        return Amount(cell)
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))|(?<=\d)[.,][-–]", "", cell[:10_000])
    parts = _AMOUNT.fullmatch(text.replace("−", "-").replace("∞", "inf"))
    if not parts or (around := _affixes(parts[1].strip(), parts[3].strip())) is None:
        return None
    return Amount("-" * parts[1].startswith("-") + parts[2], *around)


def is_number(cell: str) -> bool:
    return amount_in(cell) is not None


@lru_cache(maxsize=1024)
def _affixes(before: str, after: str) -> tuple[str, int] | None:
    """Return the unit and the scale that stand around a number."""
    text = f"{before.removeprefix('-')} {after}".strip()
    unit, scale = currency_in(text), scale_in(text)
    rest = _CURRENCY.sub(" ", text).strip(" .")
    is_multiple = not before and rest in _MULTIPLES
    if not rest or (scale > 1 and unit) or is_multiple:
        return unit, scale
    if not unit and re.fullmatch(r"[A-Z]{3}|km", rest):
        return rest, 1
    return None


def currency_in(text: str) -> str:
    """Return the currency that a price or a heading names, or "".

    >>> currency_in("3 USD"), currency_in("Price (k€)"), currency_in("cost_chf")
    ('USD', '€', 'CHF')
    """
    if not (named := _CURRENCY.search(unicodedata.normalize("NFKC", text))):
        return ""
    code = (named["code"] or "").upper()
    return _SPELLED.get(code, code) or named["word"] or named["sign"]


def sign_of(unit: str) -> str:
    """Return one name for all those of a currency."""
    return _SIGNS.get(unit, unit)


def scale_in(text: str) -> int:
    """Return the factor that a heading, or the words around a number, name.

    >>> scale_in("Cost ($m)"), scale_in("Preis in TEUR"), scale_in("Cost (£'000)")
    (1000000, 1000, 1000)
    """
    text = re.sub(rf"(?<![^\W\d_])({_PREFIX})", r"\1 ", text[:200]).replace("_", " ")
    text = re.sub(r"(?i)(?:/|\b(?:per|pro|par) ) ?\w+", "", text)  # "€/m"
    text = re.sub(r"¤[, ]+", "¤", _CURRENCY.sub("¤", text)).strip()
    for scale, (words, short) in _SCALES.items():
        alone = rf"(?:^|[(\[¤]|\b(?:in|en|costs?|price) )(?:{short})\.? ?(?:$|[)\]¤])"
        if re.search(rf"(?i)\b(?:{words})\b|{alone}|(?<!\w)(?:{short})\.? ?¤", text):
            return scale
    return 1


def decimal_mark(digits: str) -> str | None:
    """Return the mark that a number proves: "" if it may have either, None for none.

    >>> [decimal_mark(digits) for digits in ("950", "4.200", "1.000.000", "4.2")]
    [None, '', ',', '.']
    """
    if not (marks := re.findall("[.,]", digits)):
        return None
    if len(marks) > 1 and marks[0] == marks[-1]:
        return OTHER_MARK[marks[0]]
    return "" if _EITHER_MARK.fullmatch(digits) else marks[-1]


def plain(digits: str, mark: str) -> str:
    """Return a number with a decimal point and no separators."""
    units, point, decimals = digits.partition(mark)
    separator = OTHER_MARK[mark]
    if separator in decimals or (separator in units and not _GROUPED.fullmatch(units)):
        cause = f"The number {quoted(digits)} has a separator in a wrong place."
        raise InputError(cause)
    return units.replace(separator, "") + "." * len(point) + decimals


def both_readings(digits: str) -> dict[str, str]:
    """Return what a number with either mark is, by the name of the decimal mark.

    >>> both_readings("4.200")
    {'comma': '4200', 'point': '4.2'}
    """
    thousands = int(re.sub("[.,]", "", digits))
    fraction = typed_money(Fraction(thousands, 1000))
    if "," in digits:
        return {"point": str(thousands), "comma": fraction}
    return {"comma": str(thousands), "point": fraction}


def read_amount(
    value: object, unit: str, what: str = "cost", decimal: str | None = None
) -> Cost | None:
    """Return a sum, maybe as a person types it, or None for an infinite one.

    `unit` is that of the costs. `decimal` is a key of `DECIMAL_MARKS`.

    >>> [read_amount(text, "€") for text in ("2e6", "2,000,000", "€2M", "2.5k EUR")]
    [2000000, 2000000, 2000000, 2500]
    """
    if not isinstance(value, str):
        return read_cost(value, what)
    named = f"The {what} {quoted(value)}"
    if not (amount := amount_in(value.strip())):
        advice = "Write it like 2000000, 2e6, 2,000,000 or 2M."
        raise InputError(f"{named} is not a number. {advice}")
    if amount.unit and unit and sign_of(amount.unit) != sign_of(unit):
        raise InputError(f"{named} is in {amount.unit}, but the costs are in {unit}.")
    mark = decimal_mark(amount.digits)
    if mark == "" and decimal:
        mark = DECIMAL_MARKS[decimal]
    elif mark == "" and _is_in_doubt(amount, unit):
        ways = " or ".join(both_readings(amount.digits).values())
        raise InputError(f"{named} could mean {ways}. Write one of these.")
    number = read_cost(plain(amount.digits, mark or "."), what)
    return None if number is None else exact(number * amount.scale)


def _is_in_doubt(amount: Amount, unit: str) -> bool:
    """Return whether a typed 4.200 or 4,200 may differ from what augviz prints so."""
    if amount.scale > 1 or "," in amount.digits:
        return amount.scale > 1 and "," in amount.digits
    if unit := unit or amount.unit:
        return is_currency(unit)
    return amount.digits.endswith("0")


def read_money(value: object, unit: str, decimal: str | None = None) -> Cost:
    """Return a finite sum to spend."""
    if (money := read_amount(value, unit, "money", decimal)) is None:
        advice = "Leave it out to see what every sum buys."
        raise InputError(f"The money must be a finite sum. {advice}")
    return money


def sums_in(text: str) -> list[str]:
    """Return the sums in a text that may well be just one.

    >>> sums_in("2,000,000"), sums_in("500,1000"), sums_in("1,5M; 2M")
    (['2,000,000'], ['500', '1000'], ['1,5M', '2M'])
    """
    return [part.strip() for part in _BETWEEN_SUMS.split(text) if part.strip()]


def read_phases(
    value: str | Iterable[object], unit: str, decimal: str | None = None
) -> list[Cost]:
    """Return cumulative sums. Commas part them, unless blanks or semicolons do.

    >>> read_phases("5,10,2k", ""), read_phases("1,500, 2,500", "")
    ([5, 10, 2000], [1500, 2500])
    """
    if not isinstance(value, Iterable):
        raise InputError(f"The phases must be a list of sums, not {quoted(value)}.")
    parts = list(value)
    if isinstance(value, str):
        parts = list(sums_in(value))
        if decimal != "comma" and not re.search(r";|,\s", value):
            parts = [part for part in value.split(",") if part.strip()]
            if re.search(r",0\d\d(?!\d)", value):
                raise InputError(
                    f"The commas in {quoted(value)} do not show where a sum ends. Part"
                    " the sums with semicolons, or write them like 2M,5M."
                )
    if not 1 <= len(parts) <= MOST_PHASES:
        raise InputError(f"Give 1 to {MOST_PHASES} sums as phases, such as 2M,5M.")
    sums = [read_money(part, unit, decimal) for part in parts]
    for earlier, later in pairwise(sums):
        if later < earlier:
            raise InputError(
                "Each phase's sum includes those before it, so"
                f" {cost_text(later)} cannot follow {cost_text(earlier)}. Write the"
                " running totals, such as 500; 1,200; 2,000."
            )
    return sums


def typed_money(money: Cost) -> str:
    """Return a sum as a text that reads back. Three decimals may pass for thousands."""
    text = cost_text(money)
    return f"{text}0" if _EITHER_MARK.fullmatch(text) else text
