"""A page of plain shapes and labels, which SVG and TikZ can both write.

Points are complex numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from augviz.story.text_size import FONT_SIZE, extent

PANE = complex(480, 380)
SQUARE = (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)


class Box(NamedTuple):
    """Room that a label takes, or must keep out of."""

    centre: complex
    size: complex

    def meets(self, points: Sequence[complex], rim: float = 0) -> bool:
        """Return whether the box round some points comes within `rim` of this one."""
        xs = [point.real - self.centre.real for point in points]
        ys = [point.imag - self.centre.imag for point in points]
        across, down = self.size.real / 2 + rim, self.size.imag / 2 + rim
        return max(min(xs), -max(xs)) <= across and max(min(ys), -max(ys)) <= down


@dataclass(frozen=True)
class Shape:
    # "curve": four Bézier points; "line", through its points; "polygon"; "circle": a
    # centre, with `radius`; "outlines": the lines in `parts`, of which one within
    # another is a hole
    kind: str
    points: tuple[complex, ...]
    stroke: str = ""  # names in the palette
    fill: str = ""
    width: float = 1.5
    dash: Sequence[int] = ()
    radius: float = 0
    opacity: float = 1
    parts: Sequence[tuple[complex, ...]] = ()
    clip: Box | None = None  # nothing of it shows outside


@dataclass(frozen=True)
class Label:
    centre: complex
    text: str
    colour: str = "ink"
    bold: bool = False
    size: float = FONT_SIZE
    halo: bool = True  # clears the lines behind it
    upright: bool = False  # reads from bottom to top
    # Or "start" or "end": the part of the text that stands at `centre`.
    align: str = "middle"

    @property
    def room(self) -> Box:
        size = extent(self.text, self.size)
        shift = {"start": 0.5, "middle": 0, "end": -0.5}[self.align]
        return Box(self.centre + shift * size.real, size)


@dataclass
class Figure:
    size: complex
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def printable(text: str) -> str:
    """Return text without the control characters that XML and TeX cannot hold."""
    return "".join(char if char.isprintable() else " " for char in text)
