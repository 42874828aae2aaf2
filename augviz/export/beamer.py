"""A handout as a Beamer document: a title, then one frame a step."""

from augviz.export.handout import Handout, PrintedStep
from augviz.export.tikz import FONT_ADVICE, preamble, tex_text, tikz_picture

_CLASS = r"""\documentclass[aspectratio=169,usepdftitle=false]{beamer}
\usepackage{tikz,adjustbox}"""
_LAYOUT = r"""\setbeamersize{text margin left=6mm, text margin right=6mm}
\setbeamertemplate{navigation symbols}{}
\setbeamercolor{normal text}{fg=avink}
\setbeamercolor{structure}{fg=avlink}
\setbeamerfont{frametitle}{size=\normalsize, series=\bfseries}
\setbeamertemplate{frametitle}{\vskip2mm\insertframetitle\hfill{\tiny\mdseries\color{avline}\insertframesubtitle}}
% \step{caption}{picture}: the picture takes the room that the caption leaves.
\newsavebox\stepcaption
\newcommand\step[2]{%
  \sbox\stepcaption{\parbox[b]{\linewidth}{\scriptsize\raggedright #1}}%
  \centering\adjustbox{max totalsize={\linewidth}{\dimexpr\paperheight-15mm-\ht\stepcaption\relax}}{#2}%
  \par\vskip2mm\usebox\stepcaption}"""


def to_beamer(handout: Handout) -> str:
    texts = [handout.title]
    for step in handout.steps:
        texts += [step.stage, step.caption, step.code, *(label.text for label in step.figure.labels)]
    lines = [FONT_ADVICE, _CLASS, *preamble(texts), _LAYOUT, r"\begin{document}"]
    lines += [r"\begin{frame}", rf"\centering\Large\structure{{{tex_text(handout.title)}}}\par", r"\end{frame}"]
    for step in handout.steps:
        lines += ["", *_frame(step)]
    return "\n".join([*lines, "\\end{document}\n"])


def _frame(step: PrintedStep) -> list[str]:
    return [
        rf"\begin{{frame}}[t]{{{tex_text(step.stage)} \textmd{{({step.number})}}}}{{{tex_text(step.code)}}}",
        rf"\step{{{tex_text(step.caption)}}}{{%",
        *tikz_picture(step.figure),
        "}",
        r"\end{frame}",
    ]
