"""Tables in other syntax: Markdown, and the tuples and dicts that networkx writes."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, takewhile

from augviz.formats.tables.cells import Sheet
from augviz.formats.tables.headings import MOST_COLUMNS
from augviz.formats.text import lines
from augviz.model import InputError, quoted

Lines = Iterable[tuple[int, str]]

HEAD = 200_000  # characters in which Markdown must show

_RULE = re.compile(r"(?m)^(?=[^\n]*--)(?=[^\n]*[|+])[-:|+ \t]+$")
_STRING = r"'[^']*+'|\"[^\"]*+\""
_TUPLE = r"\((?:[^()]|\((?:[^()]|\([^()]*+\)|(?!))*+\)|(?!))*+\)"
_ATTRIBUTE = re.compile(
    r"[{,] ?['\"]([^'\"]*+)['\"]:"
    rf" ?({_STRING}|\[[^\[\]]*+\]|(?:[^,(){{}}]|\([^()]*+\)|(?!))*+)"
)
_DICT = re.compile(r"\{(?:\}|['\"])")
_ITEM = re.compile(rf"{_TUPLE}|{_STRING}|[^\s,;]+")


def markdown_sheet(text: str) -> Sheet | None:
    """Return the rows of a table with bars, whose heading stands on a rule."""
    # A box has a rule above its heading too.
    for rule in islice(_RULE.finditer(text, 0, HEAD), 2):
        above = text[: rule.start()].split("\n")[:-1]
        if above and "|" in above[-1]:
            rows = (
                (number, _barred(line))
                for number, line in islice(lines(text), len(above) - 1, None)
                if "|" in line and not _RULE.match(line)
            )
            return Sheet.of(rows, "|", is_headed=True)
    return None


def _barred(line: str) -> list[str]:
    cells = map(str.strip, re.split(r"(?<!\\)\|", line.strip().removeprefix("|")))
    bare = (re.sub(r"^(\*\*|`)(.*)\1$", r"\2", cell) for cell in cells)
    return [cell.replace("\\|", "|") for cell in bare]


def python_sheet(sample: Sequence[tuple[int, str]], every: Lines) -> Sheet | None:
    """Return the rows of `a b {'weight': 2}`, `(0, 0) (0, 1)` or `('a', 'b')`."""
    if not (texts := [line.rstrip() for _, line in sample]):
        return None
    is_pair = texts[0].endswith("}") and len(_items(texts[0])) == 2
    if is_pair and all(map(_DICT.search, texts)):
        return _with_attributes(list(every))
    if all(re.match(rf"\s*{_TUPLE}(?:[\s,;]*$|[\s,;]+\()", text) for text in texts):
        return Sheet.of(((number, _items(line)) for number, line in every), " ")
    return None


def _items(line: str) -> list[str]:
    """Return what stands before any dict. A tuple is one item, unless it is all."""
    ends, *attributes = _DICT.split(line, maxsplit=1)
    items = _ITEM.findall(ends)
    if len(items) == 1 and items[0].startswith("("):
        items = _ITEM.findall(items[0][1:-1])
    elif len(items) > 2 and attributes and "(" not in ends:
        ends = ends.rstrip(" ")
        if ends[-1] in "\t,;|":  # which parts names that hold blanks
            items = list(takewhile(bool, ends.split(ends[-1])))
    return [item[1:-1] if re.fullmatch(_STRING, item) else item for item in items]


def _with_attributes(every: list[tuple[int, str]]) -> Sheet:
    named = (key for _, line in every for key, _ in _ATTRIBUTE.findall(line))
    keys = list(dict.fromkeys(named))[:MOST_COLUMNS]
    rows = [(every[0][0], ["from", "to", *keys])]
    for number, line in every:
        if len(ends := _items(line)) != 2:
            advice = "Put a name that has a blank in quotes."
            cause = f"{quoted(line)} has not two names. {advice}"
            raise InputError(cause, place=f"Line {number}")
        values = {
            key: re.sub(r"^np\.\w+\((.*)\)$", r"\1", value).strip("'\"")
            for key, value in _ATTRIBUTE.findall(line)
        }
        rows.append((number, [*ends, *(values.get(key, "") for key in keys)]))
    return Sheet.of(rows, " ", is_headed=True)
