"""Calling the `augviz` command in this process."""

import json

from click.testing import CliRunner

from augviz.cli import main, progress
from augviz.model import deadline

# Or a busy machine would add lines to standard error, and give up work that is late.
progress.QUIET_SECONDS = deadline.TOLERANCE_SECONDS = 3600


def call(*arguments, stdin=None):
    return CliRunner().invoke(
        main, list(map(str, arguments)), input=stdin, catch_exceptions=False
    )


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]
