"""Answering each file in turn: the table or JSON on standard output, all else on standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from augviz.formats import load
from augviz.model import Clock, InputError, Instance, Progress, cost_text, format_cost

DONE, INFEASIBLE, BAD_INPUT, TIME_LIMIT = range(4)
QUIET_SECONDS = 2  # progress shows only in a solve longer than this, and no more often


@dataclass(frozen=True)
class Job:
    instance: Instance
    engine: str
    clock: Clock


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    lines: Iterable[str]
    status: int = DONE
    notes: Sequence[str] | None = None  # None: those of the instance


def answer_each(files: Sequence[str], options: dict[str, Any], answer: Callable[[Job], Report]) -> None:
    """Answer every file, whatever happens to the others, and exit with the highest status."""
    as_json, engine, time_limit = (options.pop(name) for name in ("as_json", "engine", "time_limit"))
    highest = DONE
    for file in files:
        try:
            instance = load_file(file, options)
            report = answer(Job(instance, engine, Clock(time_limit, _progress_printer(instance))))
            for note in instance.notes if report.notes is None else report.notes:
                say(f"{file}: {note}", err=True)
        except (InputError, MemoryError) as error:
            message = str(error) if isinstance(error, InputError) else "There is not enough memory for this instance."
            say(f"{file}: {message}", err=True)
            report = Report({"error": message}, (), BAD_INPUT)
        if as_json:
            click.echo(json_text({"file": file, **report.data}))
        elif report.status != BAD_INPUT:
            for line in [f"== {file}"] * (len(files) > 1):
                say(line)
            for line in report.lines:
                say(line)
        highest = max(highest, report.status)
    sys.exit(highest)


def load_file(file: str, options: dict[str, Any]) -> Instance:
    if options.get("p") == "none":
        return replace(load(file, **{name: value for name, value in options.items() if name != "p"}), p=None)
    return load(file, **options)


def write(path: str, content: str | bytes, inputs: Sequence[str | None]) -> None:
    """Write a file, or standard output for "-", but never over one of the inputs."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path == "-":
            click.echo(data, nl=False)
        elif Path(path).exists() and any(file and Path(file).exists() and Path(path).samefile(file) for file in inputs):
            raise InputError(f"The output {path} is also an input. Choose another name.")
        else:
            Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path} ({error.strerror}).") from None


def say(text: str, err: bool = False) -> None:
    """Print a line in which no name can act as a terminal command or fail to encode."""
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    text = text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)
    click.echo(text.encode(encoding, errors="backslashreplace").decode(encoding), err=err)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], numbers_from: int) -> list[str]:
    widths = [max(len(row[column]) for row in [header, *rows]) for column in range(len(header))]
    return [
        "  ".join(
            cell.rjust(widths[at]) if at >= numbers_from else cell.ljust(widths[at]) for at, cell in enumerate(row)
        ).rstrip()
        for row in [header, *rows]
    ]


def json_text(value: Any) -> str:
    """Return JSON in which every cost is a number: exact if it has a finite decimal, otherwise to 17 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {json_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | Iterator):
        return "[" + ", ".join(map(json_text, value)) + "]"
    if isinstance(value, Fraction) or type(value) is int:
        text = cost_text(value)
        return text if "/" not in text else repr(float(value)) if value < 1e300 else cost_text(round(value))
    return json.dumps(value)


def _progress_printer(instance: Instance) -> Callable[[Progress], None]:
    last = time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal last
        if time.monotonic() - last >= QUIET_SECONDS:
            last = time.monotonic()
            found = (("best so far", progress.best), ("lower bound", progress.lower_bound))
            figures = "".join(f", {name} {format_cost(cost, instance.cost_unit)}" for name, cost in found if cost)
            say(f"{progress.activity}{figures}…", err=True)

    return show
