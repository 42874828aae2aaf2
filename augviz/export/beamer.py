"""A handout as a Beamer document: a title, then one frame a step."""

from augviz.export.figure import MOST_TIKZ_MARKS
from augviz.export.handout import CANDIDATES_HEADING, Handout, PrintedStep
from augviz.export.tex import FONTS, colours, letters, tex_text
from augviz.export.tikz import tikz_picture
from augviz.model import InputError

CANDIDATES_A_FRAME = 30

_CLASS = r"""\documentclass[aspectratio=169,usepdftitle=false]{beamer}
\usepackage{tikz,adjustbox,multicol}"""
_LAYOUT = r"""\setbeamersize{text margin left=6mm, text margin right=6mm}
\setbeamertemplate{navigation symbols}{}
\setbeamercolor{normal text}{fg=avink}
\setbeamercolor{structure}{fg=avlink}
\setbeamerfont{frametitle}{size=\normalsize, series=\bfseries}
\setbeamertemplate{frametitle}{\vskip2mm\insertframetitle\hfill
  {\tiny\mdseries\color{avline}\insertframesubtitle}}
% \step{caption} shows the box \steppicture in the room that the caption leaves.
% The box is filled before its frame, which takes far less of TeX's memory.
\newsavebox\steppicture
\newsavebox\stepcaption
\newcommand\step[1]{%
  \sbox\stepcaption{\parbox[b]{\linewidth}{\scriptsize\raggedright #1}}%
  \centering
  \adjustbox{max totalsize={\linewidth}%
    {\dimexpr\paperheight-18.5mm-\ht\stepcaption\relax}}%
    {\usebox\steppicture}%
  \par\vskip2mm\usebox\stepcaption}"""


def to_beamer(handout: Handout) -> str:
    texts = [handout.title, handout.credit, *handout.candidates]
    for step in handout.steps:
        if len(step.figure.shapes) + len(step.figure.labels) > MOST_TIKZ_MARKS:
            raise InputError(
                f"Step {step.number}, in the stage {step.stage}, draws more than"
                " pdflatex can hold in a frame. Leave that stage out, or write the"
                " handout as a page to print (.html)."
            )
        texts += [step.stage, step.caption, step.code]
    lines = [_CLASS, FONTS, *letters(texts), *colours(["ink", "link", "line"]), _LAYOUT]
    lines += [
        r"\begin{document}",
        r"\begin{frame}",
        rf"\centering\Large\structure{{{tex_text(handout.title)}}}\par",
    ]
    if handout.credit:
        lines.append(rf"\bigskip\tiny {tex_text(handout.credit)}\par")
    lines.append(r"\end{frame}")
    for step in handout.steps:
        lines += ["", *_frame(step)]
    for start in range(0, len(handout.candidates), CANDIDATES_A_FRAME):
        some = handout.candidates[start : start + CANDIDATES_A_FRAME]
        lines += ["", *_list_frame(some)]
    return "\n".join([*lines, "\\end{document}\n"])


def _list_frame(candidates: list[str]) -> list[str]:
    return [
        rf"\begin{{frame}}[t]{{{CANDIDATES_HEADING}}}",
        r"\scriptsize\raggedright\begin{multicols}{2}",
        *(rf"{tex_text(candidate)}\par" for candidate in candidates),
        r"\end{multicols}",
        r"\end{frame}",
    ]


def _frame(step: PrintedStep) -> list[str]:
    title = rf"{tex_text(step.stage)} \textmd{{({step.number})}}"
    return [
        r"\begin{lrbox}{\steppicture}",
        *tikz_picture(step.figure),
        r"\end{lrbox}",
        rf"\begin{{frame}}[t]{{{title}}}{{{tex_text(step.code)}}}",
        rf"\step{{{tex_text(step.caption)}}}",
        r"\end{frame}",
    ]
