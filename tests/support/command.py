"""Calling the `augviz` command in this process."""

import json

from click.testing import CliRunner

from augviz.cli import main, progress

progress.QUIET_SECONDS = 3600  # or a busy machine would add lines to standard error


def call(*arguments, stdin=None):
    return CliRunner().invoke(
        main, list(map(str, arguments)), input=stdin, catch_exceptions=False
    )


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]
