"""Bare pictures for a slide or a paper."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from augviz.api.time_limits import clock_for, in_time, run_to_show
from augviz.export import shapes
from augviz.export.figure import FIGURE_KINDS, figure_file, font_notes, row_figure
from augviz.export.print_size import PrintSize
from augviz.model import InputError, Instance
from augviz.story import build_story
from augviz.story.plates import plate_names, plate_views


@dataclass(frozen=True)
class Figure:
    """A notebook shows it."""

    drawn: shapes.Figure = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .pdf, .svg, .png or .tex file."""
        kind = figure_kind(path)
        Path(path).write_bytes(figure_file(self.drawn, kind))
        for note in font_notes(self.drawn, kind):
            warnings.warn(note, stacklevel=2)

    def _repr_svg_(self) -> str:
        return figure_file(self.drawn, "svg").decode()


def figure_kind(path: str | os.PathLike[str]) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind == "tikz":  # as for `compare`, whose .tex is a table
        return "tex"
    if kind not in FIGURE_KINDS:
        raise InputError("A figure's name must end in .pdf, .svg, .png or .tex.")
    return kind


def figure(
    instance: Instance,
    show: str | Iterable[str] = "answer",
    *,
    width: str | float | None = None,
    height: str | float | None = None,
    font_size: str | float = 8,
    engine: str = "auto",
    time_limit: float | None = None,
) -> Figure:
    """Return some pictures in a row, cropped, with type of `font_size` points.

    `show` names them: network, input, classes, cactus or tree, corners, kernel, answer.
    `width` and the greatest `height` are in cm, or texts such as "3.3in".

    >>> import augviz
    >>> row = figure(augviz.load("sample:tour"), ["input", "tree"], width="6in")
    >>> row._repr_svg_().split()[2]
    'width="432pt"'
    """
    clock = clock_for(instance, time_limit)
    names, size = plate_names(show), PrintSize.read(width, height, font_size)
    done = run_to_show(instance, engine, clock)

    def draw() -> Figure:
        story = build_story(done)
        return Figure(row_figure(story, plate_views(done, story, names), size))

    return in_time(clock, draw)
