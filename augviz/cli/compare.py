"""The command `augviz compare`."""

from functools import partial
from typing import Any

import click

from augviz.cli.options import instance_options
from augviz.cli.reports import answer_each


@click.command("compare")
@click.argument("file")
@click.argument("answers", nargs=-1, metavar="[ANSWER]...")
@click.option(
    "--answer-columns",
    metavar="ROLES",
    help="The answers' columns: from=COL,to=COL, by heading or number.",
)
@click.option(
    "--answer-header",
    type=click.Choice(["yes", "no"]),
    help="Whether the answers' row 1 is a heading.",
)
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="OUT",
    multiple=True,
    help="Save the table (.tex, .csv) or the picks beside the optimum (.pdf, .svg,"
    " .png, .tikz). Repeatable.",
)
@click.option("--width", metavar="LENGTH", help="Of the picture, such as 8.5cm.")
@instance_options
def command(
    file: str,
    answers: tuple[str, ...],
    answer_columns: str | None,
    answer_header: str | None,
    outputs: tuple[str, ...],
    width: str | None,
    **options: Any,
) -> None:
    """Print the optimum beside approximate methods, and beside your own answers.

    An ANSWER is a table with a link's two ends in each row, or what
    `augviz solve --json` prints. The picture takes its rows in their order.
    """
    # Brings in the table readers, which a solve does without.
    from augviz.cli.comparison_report import Request, comparison

    inputs = file, options["links"], options["nodes"], *answers
    if inputs.count("-") > 1:
        raise click.UsageError("Only one of the files can be standard input.")
    # An answer is the first table.
    if answers and not (options["links"] or options["nodes"]) and _is_no_table(file):
        answer_header, options["header"] = answer_header or options["header"], None
    header = None if answer_header is None else answer_header == "yes"
    request = Request(answers, answer_columns, header, outputs, width, inputs)
    answer_each([file], options, partial(comparison, request))


def _is_no_table(file: str) -> bool:
    return file.startswith(("sample:", "topohub:")) or file.lower().endswith(
        (".json", ".graphml", ".gml")
    )
