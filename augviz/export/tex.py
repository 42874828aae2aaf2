"""Text and colours in TeX. Any text compiles with plain pdflatex."""

from collections.abc import Iterable

from augviz.export.shapes import printable
from augviz.story.look import PALETTES
from augviz.story.text_size import FIRST_WIDE_CHARACTER

_ESCAPES = {mark: f"\\{mark}" for mark in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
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
_IN_EVERY_FONT = "àáâãäåçèéêëìíîïñòóôõöøùúûüýßÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ–…×"
FONTS = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\else
  \usepackage{fontspec}
  \IfFontExistsTF{Noto Sans CJK JP}{\newfontfamily\widefont{Noto Sans CJK JP}}{}
\fi"""


def tex_text(text: str) -> str:
    return "".join(map(_escaped, printable(text)))


def letters(texts: Iterable[str]) -> list[str]:
    """Return the lines after which these texts can be set, whatever the preamble."""
    used = set(printable("".join(texts))) - _ESCAPES.keys() - set(_IN_EVERY_FONT)
    rare = sorted(char for char in used if not char.isascii())
    if not rare:
        return []
    lines = [
        "% pdflatex prints the code of a letter that it has no font for.",
        r"\ifdefined\pdftexversion\fontencoding{T1}\selectfont\fi",
        r"\providecommand\widefont{}",
    ]
    for char in rare:
        command = rf"\csname u8:\detokenize{{{char}}}\endcsname"
        lines.append(rf"\expandafter\providecommand{command}{{[U+{ord(char):04X}]}}")
    return lines


def colours(names: Iterable[str]) -> list[str]:
    wanted = set(names)
    return [
        rf"\definecolor{{av{name}}}{{HTML}}{{{value[1:].upper()}}}"
        for name, value in PALETTES["light"].items()
        if name in wanted
    ]


def _escaped(char: str) -> str:
    if ord(char) >= FIRST_WIDE_CHARACTER:
        return rf"{{\widefont {char}}}"
    return _ESCAPES.get(char, char)
