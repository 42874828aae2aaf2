"""How large a figure is on paper, and its type."""

import re
from dataclasses import dataclass
from typing import Self

from augviz.export.shapes import CM
from augviz.model import InputError, quoted
from augviz.story.text_size import FONT_SIZE

# In cm. A point is TeX's, in which \the\columnwidth is told.
UNITS = {"": 1, "cm": 1, "mm": 0.1, "in": 2.54, "pt": 2.54 / 72.27}
SHORTEST, LONGEST = 2, 120
FONT_SIZES = 4, 48
COLUMN, PAGE = 8.5, 16
TALLEST = 1.25  # times the width


@dataclass(frozen=True)
class PrintSize:
    width: float | None = None  # in cm; None: a column for one picture, else a page
    height: float | None = None  # at most
    font_size: float = 8  # in points

    @classmethod
    def read(
        cls,
        width: str | float | None = None,
        height: str | float | None = None,
        font_size: str | float = 8,
    ) -> Self:
        """A length is a number of cm, or a text with a unit, such as "3.3in"."""
        points = _points(font_size)
        return cls(_length(width, "width"), _length(height, "height"), points)

    def pixels(self, pictures: int) -> complex:
        """Return the room for a row, in the pixels that the painter draws in."""
        width = self.width or (COLUMN if pictures == 1 else PAGE)
        height = self.height or TALLEST * width
        return complex(width, height) * CM * FONT_SIZE / self.font_size

    def centimetres(self, pixels: complex) -> tuple[float, float]:
        size = pixels * self.font_size / FONT_SIZE / CM
        return round(size.real, 1), round(size.imag, 1)


def _measure(value: str | float) -> tuple[float, str]:
    """Return the number and the unit, or 0 for what is no length."""
    typed = str(value).strip().lower().replace(",", ".")
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(cm|mm|in|pt|)", typed)
    return (float(found[1]), found[2]) if found else (0, "")


def _points(font_size: str | float) -> float:
    least, most = FONT_SIZES
    points, unit = _measure(font_size)
    if unit not in ("", "pt") or not least <= points <= most:
        raise InputError(
            f"The font size must be {least} to {most} points, not {quoted(font_size)}."
        )
    return points


def _length(value: str | float | None, what: str) -> float | None:
    if value is None:
        return None
    number, unit = _measure(value)
    length = number * UNITS[unit]
    if not SHORTEST <= length <= LONGEST:
        raise InputError(
            f"The {what} must be from {SHORTEST} to {LONGEST} cm, written like 8.5cm,"
            f" 85mm, 3.3in or 241pt, not {quoted(value)}."
        )
    return length
