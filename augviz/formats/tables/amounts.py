"""Numbers as spreadsheets save them: with currency signs, thousands separators and decimal commas."""

import re
import unicodedata
from collections.abc import Iterable

from augviz.model import InputError, quoted

_UNIT = r"(?:[A-Z]{3}|[A-Z]{1,2}(?=\$)|km|kr\.?|zł|Kč|Fr\.)"
_CODES = "eur|euros?|usd|gbp|chf|jpy|cny|inr|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|brl|mxn|zar|krw|sgd|hkd"
_CURRENCY = re.compile(rf"(?<![^\W\d_])(?:(?i:{_CODES})|[A-Z]{{1,2}}\$|[kM][€$£]|kr|zł|Kč)(?![^\W\d_])")
_GROUPED = {mark: re.compile(rf"-?[1-9]\d{{0,2}}(?:\{mark}\d{{2,3}})*\{mark}\d{{3}}") for mark in ".,"}
_PLAIN = re.compile(r"[-+]?(?:[\d.,]*\d[.,]?)(?:[eE][-+]?\d+)?|\d+/\d+|(?i:inf|infinity|nan)")


def bare(cell: str) -> str:
    """Return a number without its currency, its unit, and blanks or apostrophes between its thousands."""
    if cell.isdigit() or cell.lower() in ("inf", "nan"):
        return cell
    text = re.sub(rf"^{_UNIT}|{_UNIT}$|[.,][-–]$", "", cell).replace("−", "-").replace("∞", "inf")
    text = "".join(char for char in text if unicodedata.category(char) != "Sc").strip()
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)


def currency_in(text: str) -> str:
    """Return the currency that a price or a heading names, or "".

    >>> currency_in("3 USD"), currency_in("Price (€)"), currency_in("cost_chf"), currency_in("12 km")
    ('USD', '€', 'CHF', '')
    """
    if text.isdigit():
        return ""
    if named := _CURRENCY.search(text):
        return "EUR" if named[0].lower().startswith("euro") else named[0].upper() if len(named[0]) == 3 else named[0]
    return next((char for char in text if unicodedata.category(char) == "Sc"), "")


def is_number(cell: str) -> bool:
    return len(cell) < 10_000 and bool(_PLAIN.fullmatch(bare(cell)))


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str, grouping: bool = True) -> str:
    """Return "." or "," for a column of (line, cell). One cell that can be read only one way decides for all."""
    proof: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        text = bare(cell)
        marks = re.findall("[.,]", text)
        if not marks or not is_number(cell):
            continue
        last = marks[-1]
        if len(marks) > 1 and marks[0] == last:
            proof.setdefault(_other(last), (line, cell))
        elif len(marks) == 1 and grouping and _GROUPED[last].fullmatch(text):
            doubtful.setdefault(last, (line, cell))
        else:
            proof.setdefault(last, (line, cell))
    if len(proof) == 2:
        (line, cell), (other_line, other) = sorted(proof.values())
        raise InputError(
            f"Line {other_line}: {quoted(other)} and {quoted(cell)} on line {line} disagree on whether the decimal "
            "mark is a point or a comma."
        )
    if proof:
        return next(iter(proof))
    unclear = doubtful.get(",") if delimiter != "," else None
    if unclear := unclear or (doubtful.get(".") if delimiter == ";" else None):
        raise InputError(
            f"Line {unclear[0]}: {quoted(unclear[1])} could have a decimal mark or a thousands separator. "
            "Write it without the separator, or with another number of decimals."
        )
    return "."


def plain(cell: str, mark: str) -> str:
    """Return a cell with a decimal point and no separators; one that is no such number, as it is."""
    if cell.isdigit():
        return cell
    whole, point, decimals = bare(cell).partition(mark)
    if _other(mark) in whole and not _GROUPED[_other(mark)].fullmatch(whole):
        raise InputError(f"The number {quoted(cell)} has a separator in a wrong place.")
    return whole.replace(_other(mark), "") + ("." if point else "") + decimals if is_number(cell) else cell


def _other(mark: str) -> str:
    return "," if mark == "." else "."
