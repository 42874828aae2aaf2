"""Lines on standard error that say what a long command is doing."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

from augviz.cli.streams import say
from augviz.model import Progress, format_cost

QUIET_SECONDS = 2  # a line comes only after this long, and no more often
REPEAT_SECONDS = 10  # a line that has not changed


class ProgressLines:
    """A clock's listener. It has its own thread, since long work may tell nothing."""

    def __init__(self) -> None:
        self.unit = ""  # of the costs
        self._progress = Progress("")

    def __call__(self, progress: Progress) -> None:
        self._progress = progress

    @contextmanager
    def shown(self, preface: str = "") -> Iterator[None]:
        """`preface` is a line to go before the first, if there is a first."""
        ended = threading.Event()
        arguments = click.get_current_context(), ended, preface
        printer = threading.Thread(target=self._print, args=arguments, daemon=True)
        printer.start()
        try:
            yield
        finally:
            ended.set()
            printer.join()

    def _print(
        self, context: click.Context, ended: threading.Event, preface: str
    ) -> None:
        start = due = time.monotonic()
        last = ""
        while not ended.wait(QUIET_SECONDS):
            text, now = self._text(), time.monotonic()
            if not text or (text == last and now < due):
                continue
            with context.scope(cleanup=False):
                if preface and not last:
                    say(preface, err=True)
                say(f"{text} ({now - start:.0f} s)…", err=True)
            last, due = text, now + REPEAT_SECONDS

    def _text(self) -> str:
        progress = self._progress
        text = progress.activity
        if progress.best:
            text += f", best so far {format_cost(progress.best, self.unit)}"
        if progress.lower_bound:
            text += f", lower bound {format_cost(progress.lower_bound, self.unit)}"
        return text
