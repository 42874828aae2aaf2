"""A figure in TikZ, as one would write it: styles, named nodes, then a line an edge.

The picture needs no library and nothing of the preamble, so it can be pasted anywhere.
"""

import cmath
import math
import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import count, groupby

from augviz.export.shapes import CM, Box, Figure, Label, Shape
from augviz.export.tex import FONTS, colours, letters, tex_text
from augviz.story.curves import curve, point_at
from augviz.story.text_size import FONT_SIZE

STEP_FONT_SIZE = 6  # in points, for a figure that states none
WIDEST_LINE = 8  # in pixels; a wider one is a band, which runs on under its nodes
LOOSENESS = 0.3915  # TikZ's distance to a control point, in chords
_LAYERS = r"\pgfdeclarelayer{lines}\pgfsetlayers{lines,main}"


def to_tikz(figure: Figure) -> str:
    """Return a whole document, which the package `standalone` lets another input."""
    lines = [r"\documentclass[tikz]{standalone}", FONTS, r"\begin{document}"]
    return "\n".join([*lines, *tikz_picture(figure), "\\end{document}\n"])


def tikz_picture(figure: Figure) -> list[str]:
    return _Writer(figure).picture()


class _Writer:
    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.font_size = figure.font_size or STEP_FONT_SIZE
        self.styles: dict[str, str] = {}  # name → options
        self.names: dict[complex, str] = {}  # of the node at a place
        self.stems = Counter[str]()
        self.owned = {label.of: label for label in figure.labels if label.of}
        self.written: set[Label] = set()  # with their node or their line

    def picture(self) -> list[str]:
        figure = self.figure
        nodes = [self._node(shape) for shape in figure.shapes if shape.node is not None]
        rest = [shape for shape in figure.shapes if shape.node is None]
        lines = []
        for clip, shapes in groupby(rest, lambda shape: shape.clip):
            paths = [self._path(shape) for shape in shapes if shape.style != "gap"]
            lines += self._clipped(paths, clip) if clip else paths
        loose = [label for label in figure.labels if label not in self.written]
        texts = list(map(self._text, loose))
        paints = {shape.stroke for shape in figure.shapes} | {"ink", "paper"}
        paints |= {shape.fill for shape in figure.shapes}
        paints |= {label.colour for label in figure.labels}
        # Rounded down, so that it never exceeds its column.
        width, height = (
            math.floor(100 * self._cm(side)) / 100
            for side in (figure.size.real, figure.size.imag)
        )
        body = [
            *colours(paints),
            *letters(label.text for label in figure.labels),
            _LAYERS,
            rf"\useasboundingbox (0,0) rectangle ({width:g},{height:g});",
            *nodes,
            r"\begin{pgfonlayer}{lines}",
            *(f"  {line}" for line in lines),
            r"\end{pgfonlayer}",
            *texts,
        ]
        indented = (f"  {line}" for line in body)
        return [*self._opening(), *indented, r"\end{tikzpicture}%"]

    def _opening(self) -> list[str]:
        size = self.font_size
        options = [
            rf"font=\sffamily\fontsize{{{size:g}}}{{{size + 1:g}}}\selectfont",
            "line cap=round, line join=round, inner sep=0pt",
            "halo/.style={fill=avpaper, fill opacity=0.8, text opacity=1}",
            "every label/.style={absolute, halo, text=avink, inner sep=0.5pt}",
            f"label distance={self._pt(3)}",
            *(f"{name}/.style={{{style}}}" for name, style in self.styles.items()),
        ]
        return [r"\begin{tikzpicture}[", *(f"    {line}," for line in options), "  ]"]

    def _style(self, name: str, options: list[str]) -> str:
        """Return what stands for some options. A look may come in several sizes."""
        text = ", ".join(options)
        if not name:
            return text
        name = " ".join(re.findall("[A-Za-z0-9]+", name))
        numbered = (f"{name} {at}" if at > 1 else name for at in count(1))
        return next(
            each for each in numbered if self.styles.setdefault(each, text) == text
        )

    def _node(self, shape: Shape) -> str:
        assert shape.at is not None and shape.node is not None
        options = self._mark_style(shape)
        label = self.owned.get(shape.at)
        if label and label not in self.written:
            self.written.add(label)
            options += f", label={{{self._side(label, shape.at)}:{_content(label)}}}"
        name = _stem(shape.node)
        self.stems[name] += 1
        if self.stems[name] > 1:  # in a second picture, Ash is Ash-2
            name += f"-{self.stems[name]}"
        line = rf"\node[{options}] ({name}) at {self._at(shape.at)} {{}};"
        self.names[shape.at] = name
        return line

    def _mark_style(self, shape: Shape) -> str:
        assert shape.at is not None
        corner = shape.points[0] - shape.at
        outline, size = ["circle"], 2 * shape.radius
        if shape.kind == "polygon":
            outline, size = ["rectangle"], abs(corner) * math.sqrt(2)
            if abs(corner.imag) < abs(corner.real) / 2:  # a diamond
                outline.append("rotate=45")
        options = [*outline, f"minimum size={self._pt(size)}", *self._paint(shape)]
        return self._style(shape.style, options)

    def _side(self, label: Label, node: complex) -> str:
        offset = label.centre - node
        level = "below" if offset.imag > 0 else "above"
        if label.hand:
            return label.hand if abs(offset.imag) < 1 else f"{level} {label.hand}"
        if abs(offset.real) < 1:
            return level
        return f"[xshift={self._pt(offset.real)}]{level}"

    def _path(self, shape: Shape) -> str:
        if shape.at in self.names:
            place = self._at(shape.at)
            return rf"\node[{self._mark_style(shape)}] at {place} {{}};"
        options = self._paint(shape)
        points = [self._at(point, ".center") for point in shape.points]
        if shape.kind == "circle":
            outline = f"{points[0]} circle[radius={self._pt(shape.radius)}]"
        elif shape.kind == "outlines":
            options.append("even odd rule")
            outline = "".join(map(self._plot, shape.parts))
        elif shape.kind == "curve":
            outline = self._curve(shape)
        elif shape.kind == "line":
            outline = "\n  -- ".join(points)  # TeX cannot read a very long line
        else:
            outline = " -- ".join([*points, "cycle"])
        command = r"\draw" if shape.stroke else r"\path"
        return f"{command}[{self._style(shape.style, options)}] {outline};"

    def _curve(self, shape: Shape) -> str:
        start, leaving, arriving, end = shape.points
        anchor = ".center" if shape.width > WIDEST_LINE else ""
        one, other = self._at(start, anchor), self._at(end, anchor)
        bend = cmath.phase((leaving - start) / (end - start or 1))
        arc = curve(start, end, bend)
        if abs(arc[1] - leaving) + abs(arc[2] - arriving) > 0.1:
            way = f".. controls {self._at(leaving)} and {self._at(arriving)} .."
        elif abs(bend) < 0.01:
            way = "--"
        else:
            hand = "right" if bend > 0 else "left"
            options = f"bend {hand}={math.degrees(abs(bend)):.0f}"
            looseness = abs(leaving - start) / abs(end - start) / LOOSENESS
            if looseness > 1.1:
                options += f", looseness={looseness:.1f}"
            way = f"to[{options}]"
        return f"{one} {way}{self._cost(shape.points)} {other}"

    def _cost(self, path: tuple[complex, ...]) -> str:
        label = self.owned.get(path)
        if not label or label in self.written:
            return ""
        self.written.add(label)
        shares = (step / 50 for step in range(1, 50))
        share = min(shares, key=lambda t: abs(label.centre - point_at(path, t)))
        options = [self._text_style(label), f"pos={share:g}"]
        offset = label.centre - point_at(path, share)
        if abs(offset) > 3:
            across, up = self._pt(offset.real), self._pt(-offset.imag)
            options.append(f"shift={{({across},{up})}}")
        return f" node[{', '.join(options)}] {{{_content(label)}}}"

    def _text(self, label: Label) -> str:
        options = [self._text_style(label)]
        if label.size != FONT_SIZE:
            options.append(f"scale={label.size / FONT_SIZE:.2f}")
        if label.align != "middle":
            side = "west" if label.align == "start" else "east"
            options.append(f"anchor=mid {side}")
        if label.upright:
            options.append("rotate=90")
        place = self._at(label.centre, ".center")
        return rf"\node[{', '.join(options)}] at {place} {{{_content(label)}}};"

    def _text_style(self, label: Label) -> str:
        name, options = f"{label.colour} text", [f"text=av{label.colour}"]
        if label.halo:
            options += ["halo", "inner sep=1pt"]
        if label.bold:
            name = f"bold {name}"
            options.append(r"execute at begin node=\bfseries")
        return self._style(name, options)

    def _paint(self, shape: Shape) -> list[str]:
        options = []
        if shape.stroke:
            options += [f"draw=av{shape.stroke}", f"line width={self._pt(shape.width)}"]
        if shape.fill:
            options.append(f"fill=av{shape.fill}")
        if shape.opacity < 1:
            options.append(f"opacity={shape.opacity:g}")
        if shape.dash:
            dashes = (
                f"{'off' if at % 2 else 'on'} {self._pt(length)}"
                for at, length in enumerate(shape.dash)
            )
            options.append("dash pattern=" + " ".join(dashes))
        return options

    def _clipped(self, paths: list[str], clip: Box) -> list[str]:
        start, end = (self._at(clip.centre + way * clip.size / 2) for way in (-1, 1))
        opening = rf"\begin{{scope}}\clip {start} rectangle {end};"
        return [opening, *paths, r"\end{scope}"]

    def _plot(self, points: Iterable[complex]) -> str:
        """Return a line of many points, which TikZ reads faster as a plot."""
        lines = textwrap.wrap(" ".join(map(self._at, points)), 110)
        return "\n  plot coordinates {" + "\n    ".join(lines) + "}"

    def _at(self, point: complex, anchor: str = "") -> str:
        if point in self.names:
            return f"({self.names[point]}{anchor})"
        up = self.figure.size.imag - point.imag
        return f"({self._cm(point.real):.2f},{self._cm(up):.2f})"

    def _cm(self, pixels: float) -> float:
        return pixels * self.font_size / FONT_SIZE / CM

    def _pt(self, pixels: float) -> str:
        return f"{round(pixels * self.font_size / FONT_SIZE, 1):g}pt"


def _content(label: Label) -> str:
    """Braces keep a leading bracket or a colon from being read as TikZ."""
    text = tex_text(label.text)
    return f"{{{text}}}" if re.search(r"[\[\]:;,=]", text) else text


def _stem(label: str) -> str:
    """Return what TikZ can take of a label as a node's name."""
    stem = re.sub("[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", label))[:20]
    return stem if stem[:1].isalpha() else f"v{stem}"
