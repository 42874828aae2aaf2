"""How much room a text takes, without a font to measure it in."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile

FONT_SIZE = 12
KEPT_START = 2  # characters of a name whose middle is left out
FIRST_WIDE_CHARACTER = 0x2E80  # Chinese, Japanese and Korean start here


def extent(text: str, size: float = FONT_SIZE) -> complex:
    """Return about how wide and how high a text is."""
    width = sum(1 if ord(char) >= FIRST_WIDE_CHARACTER else 0.6 for char in text)
    return complex(width * size, size + 2)


def shortened(text: str, longest: int) -> str:
    if len(text) <= longest:
        return text
    return text[: longest - 1] + "…"


def shortened_apart(texts: Iterable[str], longest: int) -> dict[str, str]:
    """Return a short form of each text. Texts that start alike lose their middle.

    >>> list(shortened_apart(["Station North", "Station South", "Oslo"], 8).values())
    ['St…North', 'St…South', 'Oslo']
    """
    alike: dict[str, list[str]] = defaultdict(list)
    for text in dict.fromkeys(texts):
        alike[shortened(text, longest)].append(text)
    forms = {}
    for form, group in alike.items():
        if len(group) == 1:
            forms[group[0]] = form
            continue
        columns = map(set, zip(*group, strict=False))
        shared = len(list(takewhile(lambda column: len(column) == 1, columns)))
        room = max(2, longest - KEPT_START - 1)
        tails = shortened_apart((text[shared:] for text in group), room)
        forms |= {text: f"{text[:KEPT_START]}…{tails[text[shared:]]}" for text in group}
    return forms


def shortened_links(names: Sequence[str], longest: int) -> list[str]:
    """Return names such as "Riga–Oslo" with both ends in sight, and still different."""
    ends = [name.split("–") for name in names]
    forms = shortened_apart((end for pair in ends for end in pair), longest // 2)
    return [
        name if len(name) <= longest else "–".join(map(forms.__getitem__, pair))
        for name, pair in zip(names, ends, strict=True)
    ]
