"""A figure as a LaTeX document of one TikZ picture."""

import textwrap
from collections.abc import Iterable
from itertools import groupby

from augviz.export.shapes import Box, Figure, Label, Shape, printable
from augviz.story.look import PALETTES
from augviz.story.text_size import FIRST_WIDE_CHARACTER, FONT_SIZE

POINTS_A_PIXEL = 0.5

_ESCAPES = {mark: f"\\{mark}" for mark in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "-": "-{}",  # or two would make a dash
    "`": r"\textasciigrave{}",
    "→": r"$\rightarrow$",
    "←": r"$\leftarrow$",
    "∞": r"$\infty$",
    "λ": r"$\lambda$",
    "≈": r"$\approx$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "−": "$-$",
}
FONT_ADVICE = (
    "% pdflatex shows a letter that it has no font for by its code. lualatex and"
    " xelatex can show them all."
)
_FONTS = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand\orcode[2]{\ifcsname u8:\detokenize{#1}\endcsname\else
    \DeclareUnicodeCharacter{#2}{[U+#2]}\fi}
\else
  \usepackage{fontspec}
  \newcommand\orcode[2]{}
\fi
\newcommand\wide[1]{#1}
\ifPDFTeX\else\IfFontExistsTF{Noto Sans CJK JP}{%
  \newfontfamily\widefont{Noto Sans CJK JP}\renewcommand\wide[1]{{\widefont#1}}}{}\fi"""

_OPENING = (
    rf"\begin{{tikzpicture}}[x={POINTS_A_PIXEL}pt, y=-{POINTS_A_PIXEL}pt,"
    " line cap=round, line join=round,\n"
    r"  every node/.style={font=\sffamily\fontsize{6}{7}\selectfont, inner sep=0.6pt,"
    " fill=avpaper, fill opacity=0.75, text opacity=1}]"
)


def to_tikz(figure: Figure) -> str:
    lines = [FONT_ADVICE, r"\documentclass[tikz,border=4pt]{standalone}"]
    lines += preamble(label.text for label in figure.labels)
    lines += [r"\begin{document}", *tikz_picture(figure), "\\end{document}\n"]
    return "\n".join(lines)


def preamble(texts: Iterable[str]) -> list[str]:
    """Return the lines that set up the colours, and the fonts for these texts."""
    lines = [_FONTS]
    for char in sorted(set(printable("".join(texts))) - _ESCAPES.keys()):
        if not char.isascii():
            lines.append(rf"\orcode{{{char}}}{{{ord(char):04X}}}")
    for name, value in PALETTES["light"].items():
        lines.append(rf"\definecolor{{av{name}}}{{HTML}}{{{value[1:].upper()}}}")
    return lines


def tikz_picture(figure: Figure) -> list[str]:
    lines = [_OPENING]
    for clip, shapes in groupby(figure.shapes, lambda shape: shape.clip):
        paths = list(map(_path, shapes))
        lines += _clipped(paths, clip) if clip else paths
    for label in figure.labels:
        content = tex_text(label.text)
        if label.bold:
            content = r"\bfseries " + content
        lines.append(
            rf"\node[{_text_options(label)}] at {_at(label.centre)} {{{content}}};"
        )
    return [*lines, r"\end{tikzpicture}"]


def _clipped(paths: list[str], clip: Box) -> list[str]:
    start, end = _at(clip.centre - clip.size / 2), _at(clip.centre + clip.size / 2)
    return [rf"\begin{{scope}}\clip {start} rectangle {end};", *paths, r"\end{scope}"]


def tex_text(text: str) -> str:
    return "".join(map(_escaped, printable(text)))


def _escaped(char: str) -> str:
    if ord(char) >= FIRST_WIDE_CHARACTER:
        return rf"\wide{{{char}}}"
    return _ESCAPES.get(char, char)


def _at(point: complex) -> str:
    return f"({point.real:.1f},{point.imag:.1f})"


def _plot(points: Iterable[complex]) -> str:
    """Return a line of many points, which TikZ reads faster as a plot."""
    lines = textwrap.wrap(" ".join(map(_at, points)), 110)
    return "\n  plot coordinates {" + "\n    ".join(lines) + "}"


def _text_options(label: Label) -> str:
    options = [f"text=av{label.colour}"]
    if label.size != FONT_SIZE:
        options.append(f"scale={label.size / FONT_SIZE:.2f}")
    if label.align != "middle":
        side = "west" if label.align == "start" else "east"
        options.append(f"anchor=mid {side}")
    if label.upright:
        options.append("rotate=90")
    if not label.halo:
        options.append("fill=none")
    return ", ".join(options)


def _path(shape: Shape) -> str:
    options = []
    if shape.stroke:
        options.append(
            f"draw=av{shape.stroke}, line width={shape.width * POINTS_A_PIXEL:.2f}pt"
        )
    if shape.fill:
        options.append(f"fill=av{shape.fill}")
    if shape.opacity < 1:
        options.append(f"opacity={shape.opacity:g}")
    if shape.dash:
        dashes = (
            f"{'off' if at % 2 else 'on'} {length * POINTS_A_PIXEL}pt"
            for at, length in enumerate(shape.dash)
        )
        options.append("dash pattern=" + " ".join(dashes))
    points = list(map(_at, shape.points))
    if shape.kind == "circle":
        outline = f"{points[0]} circle[radius={shape.radius * POINTS_A_PIXEL:.2f}pt]"
    elif shape.kind == "outlines":
        options.append("even odd rule")
        outline = "".join(map(_plot, shape.parts))
    elif shape.kind == "curve":
        outline = "{} .. controls {} and {} .. {}".format(*points)
    elif shape.kind == "line":
        outline = "\n  -- ".join(points)  # TeX cannot read a very long line
    else:
        outline = " -- ".join([*points, "cycle"])
    return rf"\path[{', '.join(options)}] {outline};"
