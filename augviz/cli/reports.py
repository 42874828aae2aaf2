"""Answering each file in turn. Notes and errors go to standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

import click

from augviz.api.time_limits import clock_of
from augviz.cli.exits import BAD_INPUT, DONE, TIME_LIMIT
from augviz.cli.options import as_typed
from augviz.cli.output import Output
from augviz.cli.progress import ProgressLines
from augviz.cli.streams import NOTES_LOST, say, say_error
from augviz.formats import load
from augviz.model import (
    Clock,
    InputError,
    Instance,
    OutOfTime,
    SolverError,
    cost_text,
    joined,
)
from augviz.model.clock import WHOLE

LONGER = "--time-limit gives it longer."


@dataclass(frozen=True)
class Job:
    instance: Instance
    engine: str
    clock: Clock
    progress: ProgressLines
    file: str  # as it was given


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    lines: Iterable[str]
    status: int = DONE
    notes: Sequence[str] | None = None  # None: those of the instance
    # To write. Work that is given up at the time limit thus leaves no file behind.
    files: Sequence[tuple[Output, str | bytes]] = ()

    def cut_short(self, note: str) -> "Report":
        """Return the report of work that the time limit has left unfinished."""
        notes = [*(self.notes or ()), f"{note} {LONGER}"]
        return replace(self, status=max(self.status, TIME_LIMIT), notes=notes)

    def lacking(self, omitted: Sequence[str], name: str) -> "Report":
        """Return the report, with what the output of this name has had to omit."""
        if not omitted:
            return self
        parts = joined(omitted, len(omitted))
        return self.cut_short(f"Time ran out, so {name} lacks {parts}.")


Answer = Callable[[Job], Report]


def answer_each(
    files: Sequence[str],
    options: dict[str, Any],
    answer: Answer,
    output: Output | None = None,
    keeps_time: bool = False,
) -> NoReturn:
    """Answer every file, even if one fails, and exit with the highest status.

    An answer is given up soon after the time limit, unless it `keeps_time` itself.
    """

    def in_time(job: Job) -> Report:
        return job.clock.within(partial(answer, job), WHOLE)

    as_json, statuses = options["as_json"], []
    for file, report in reports(
        files, options, answer if keeps_time else in_time, output
    ):
        statuses.append(printed(file, report, as_json, titled=len(files) > 1))
    leave(statuses)


def reports(
    files: Sequence[str],
    options: dict[str, Any],
    answer: Answer,
    output: Output | None = None,
) -> Iterator[tuple[str, Report]]:
    """Yield each file's report, once its files are written and its notes are told.

    Each file has the whole time limit. The first one's runs from the command's start.
    """
    own = "as_json", "engine", "time_limit"
    reading = {name: value for name, value in options.items() if name not in own}
    started = click.get_current_context().obj or time.monotonic()
    for file in files:
        progress = ProgressLines()
        clock = clock_of(options["time_limit"], progress, time.monotonic() - started)
        try:
            if output:
                output.check((file, options["links"], options["nodes"]))
            with progress.shown():
                if file != "-":  # which someone may be typing
                    clock.begin("Reading the file")
                instance = clock.within(partial(load_file, file, reading))
                progress.unit = instance.cost_unit
                report = answer(Job(instance, options["engine"], clock, progress, file))
            for target, content in report.files:
                target.write(content)
            for note in instance.notes if report.notes is None else report.notes:
                say(f"{file}: {note}", err=True)
        except (InputError, SolverError, OutOfTime, MemoryError) as failure:
            report = _failed(file, failure)
        yield file, report
        started = time.monotonic()


def printed(file: str, report: Report, as_json: bool, titled: bool) -> int:
    """Print a report, whose lines may be made as they go, and return its status."""
    try:
        print_report(file, report, as_json, titled and "error" not in report.data)
    except (InputError, OutOfTime, MemoryError) as failure:
        return printed(file, _failed(file, failure), as_json, titled)
    return report.status


def leave(statuses: Sequence[int]) -> NoReturn:
    if NOTES_LOST in click.get_current_context().meta:
        statuses = [*statuses, BAD_INPUT]
    sys.exit(max(statuses))


def _failed(file: str, failure: Exception) -> Report:
    error, status = _error_and_status(failure)
    say_error(error.at(file))
    return Report({"error": error.worded(as_typed)}, (), status)


def _error_and_status(failure: Exception) -> tuple[InputError, int]:
    if isinstance(failure, InputError):
        return failure, BAD_INPUT
    if isinstance(failure, OutOfTime):
        cause = str(failure) or "Time ran out before there was a result."
        return InputError(f"{cause} {LONGER}"), TIME_LIMIT
    if isinstance(failure, MemoryError):
        return InputError("There is not enough memory for this instance."), BAD_INPUT
    return InputError(str(failure)), BAD_INPUT


def print_report(file: str, report: Report, as_json: bool, titled: bool) -> None:
    if as_json:
        click.echo(json_text({"file": file, **report.data}))
        return
    if titled:
        say(f"== {file}")
    for line in report.lines:
        say(line)


def load_file(file: str, options: dict[str, Any]) -> Instance:
    if options.get("p") == "none":
        others = {name: value for name, value in options.items() if name != "p"}
        return replace(load(file, **others), p=None)
    return load(file, **options)


def table(
    header: Sequence[str], rows: Sequence[Sequence[str]], numbers_from: int
) -> list[str]:
    """Return aligned lines. The columns from `numbers_from` on go to the right."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = []
    for row in [header, *rows]:
        cells = []
        for at, cell in enumerate(row):
            pad = cell.rjust if at >= numbers_from else cell.ljust
            cells.append(pad(widths[at]))
        lines.append("  ".join(cells).rstrip())
    return lines


def json_text(value: Any) -> str:
    """Return JSON in which a cost is a number, and exact if it has a finite decimal."""
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)}: {json_text(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list | Iterator):
        return "[" + ", ".join(map(json_text, value)) + "]"
    if not isinstance(value, Fraction) and type(value) is not int:
        return json.dumps(value)
    text = cost_text(value)
    if "/" not in text:
        return text
    if value < 1e300:
        return repr(float(value))
    return cost_text(round(value))
