"""One line of standard error that is written over, in a terminal or a notebook."""

import sys
import time
from dataclasses import dataclass

PAUSE_SECONDS = 0.5


@dataclass
class ProgressLine:
    is_wanted: bool
    text: str = ""
    due: float = 0

    def show(self, text: str) -> None:
        self.text = text.ljust(len(self.text))
        if self.is_wanted and time.monotonic() >= self.due:
            print(f"\r{self.text}", end="", file=sys.stderr, flush=True)
            self.due = time.monotonic() + PAUSE_SECONDS

    def close(self) -> None:
        if self.is_wanted and self.text:
            print(f"\r{self.text}", file=sys.stderr)
