"""A page of plain shapes and labels, which SVG and TikZ can both write.

Points are complex numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from augviz.story.curves import point_at
from augviz.story.text_size import FONT_SIZE, extent

CAPITAL = 0.12  # in ems; a capital is so much wider than `extent` takes it to be
CM = 72 / 2.54  # in points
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
    # What TikZ needs to write it by name:
    style: str = ""
    at: complex | None = None  # the middle of a round, square or diamond mark
    node: str | None = None  # its label, if that mark is a node

    def moved(self, by: complex) -> "Shape":
        return replace(
            self,
            points=_moved(self.points, by),
            parts=[_moved(part, by) for part in self.parts],
            clip=self.clip and Box(self.clip.centre + by, self.clip.size),
            at=None if self.at is None else self.at + by,
        )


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
    # The place of the node that it names, or the points of the curve.
    of: complex | tuple[complex, ...] | None = None

    @property
    def hand(self) -> str:
        """The side of its node on which it wholly stands: left, right or none."""
        if not isinstance(self.of, complex):
            return ""
        offset = (self.centre - self.of).real
        if abs(offset) < self.room.size.real / 2:
            return ""
        return "right" if offset > 0 else "left"

    def moved(self, by: complex) -> "Label":
        of = self.of
        if of is not None:
            of = _moved(of, by) if isinstance(of, tuple) else of + by
        return replace(self, centre=self.centre + by, of=of)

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
    font_size: float | None = None  # in points, which fixes its size on paper
    unwritten: int = 0  # names and costs that had no room

    def add(self, other: "Figure", at: complex) -> None:
        self.shapes += [shape.moved(at) for shape in other.shapes]
        self.labels += [label.moved(at) for label in other.labels]
        self.unwritten += other.unwritten

    def inked(self) -> Box:
        """Return the box round all that is drawn."""
        corners = []
        for shape in self.shapes:
            if shape.clip or (shape.stroke or shape.fill) == "paper":
                continue
            points = shape.points
            if shape.kind == "curve":
                points = tuple(point_at(points, step / 8) for step in range(9))
            rim = (shape.radius + shape.width / 2) * (1 + 1j)
            corners += [point + way * rim for point in points for way in (-1, 1)]
        for label in self.labels:
            centre, size = label.room
            size += sum(map(str.isupper, label.text)) * CAPITAL * label.size
            if label.upright:
                centre = label.centre - 1j * (centre - label.centre)
                size = complex(size.imag, size.real)
            corners += [centre - size / 2, centre + size / 2]
        xs, ys = [at.real for at in corners or [0]], [at.imag for at in corners or [0]]
        start, end = complex(min(xs), min(ys)), complex(max(xs), max(ys))
        return Box((start + end) / 2, end - start)


def _moved(points: tuple[complex, ...], by: complex) -> tuple[complex, ...]:
    return tuple(point + by for point in points)


def printable(text: str) -> str:
    """Return text without the control characters that XML and TeX cannot hold."""
    return "".join(char if char.isprintable() else " " for char in text)
