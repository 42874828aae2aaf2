"""What `augviz compare -o` writes: the picks as a figure, or the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from augviz.analysis.compare import words
from augviz.analysis.compare.methods import greedy_picks
from augviz.analysis.compare.missteps import review
from augviz.analysis.compare.steps import blank_story
from augviz.analysis.compare.steps.picks import picks_stage
from augviz.analysis.compare.table import Table
from augviz.cli.output import Output
from augviz.export.comparison import Bound, comparison_csv, comparison_tex, cut_lp_bound
from augviz.export.figure import figure_file, font_notes, row_figure
from augviz.export.print_size import PrintSize
from augviz.model import Clock, InputError, joined
from augviz.story.proof import with_stage

TABLES = {".tex": comparison_tex, ".csv": comparison_csv}
FIGURES = {".pdf": "pdf", ".svg": "svg", ".png": "png", ".tikz": "tex"}

Given = Sequence[tuple[str, Sequence[int]]]  # each answer's name and picks


def check_extension(output: Output) -> None:
    if _extension(output) not in TABLES | FIGURES:
        raise InputError(
            f"Cannot tell what to write to {output.path}. End its name in"
            f" {' or '.join(TABLES)} for the table, or in one of"
            f" {joined(list(FIGURES))} for the picture."
        )


@dataclass
class ComparisonFiles:
    table: Table
    given: Given
    size: PrintSize
    clock: Clock
    stopped: bool = False  # time ran out for something in a file

    def made(
        self, outputs: Sequence[Output]
    ) -> tuple[list[tuple[Output, str | bytes]], list[str]]:
        """Return the files to write, and the lines that tell of them."""
        files, lines = [], []
        for output in outputs:
            content, sentences = self._made(_extension(output))
            files.append((output, content))
            lines += [*output.confirmation(), *sentences]
        return files, list(dict.fromkeys(lines))

    def _made(self, extension: str) -> tuple[str | bytes, list[str]]:
        if extension in TABLES:
            return TABLES[extension](self.table, self._bound), [self._bound_text()]
        return self._figure(FIGURES[extension])

    @cached_property
    def _bound(self) -> Bound:
        bound = cut_lp_bound(self.table, self.clock)
        self.stopped |= bound.stopped
        return bound

    def _bound_text(self) -> str:
        if self._bound.value is None:
            return f"  The cut LP has no value. {self._bound.reason}"
        value = self.table.run.given.cost_format(self._bound.value)
        return f"  The cut LP's value is {value}."

    def _figure(self, kind: str) -> tuple[bytes, list[str]]:
        """Draw each answer, and then the optimum that the first one comes nearest."""
        run, besides = self.table.run, dict(self.table.entries)
        blank, stories, sentences = blank_story(run), [], []
        for name, picks in self.given or [("greedy", self._greedy_picks())]:
            found = review(run, picks, besides[name].other.rows, self.clock)
            stage = picks_stage(
                run.with_instance(found.listed),
                blank,
                besides[name],
                found,
                _stem(name),
            )
            stories.append(with_stage(blank, stage))
            self.stopped |= not found.is_settled and not run.obstacle
            if text := words.review_text(run.with_instance(found.listed), found):
                sentences.append(f"  {name}: {text}")
        panes = [story["steps"][0]["panes"] for story in stories]
        views = [own for own, *_ in panes] + panes[0][1:]
        figure = row_figure(stories[0], views, self.size, titled=True)
        sentences += [f"  {note}" for note in font_notes(figure, kind)]
        return figure_file(figure, kind), sentences

    def _greedy_picks(self) -> Sequence[int]:
        run = self.table.run
        if reason := dict(self.table.entries)["greedy"].one.reason:
            raise InputError(
                f"Without an ANSWER the picture is of greedy, which has none. {reason}"
            )
        return [*run.given.pinned, *greedy_picks(run.question, self.clock)]


def _extension(output: Output) -> str:
    return Path(output.path).suffix.lower()


def _stem(name: str) -> str:
    return "Your answer" if name == "-" else Path(name).stem
