"""`augviz figure`: bare pictures for a slide or a paper."""

from typing import Any

import click

from augviz.cli.options import instance_options
from augviz.cli.output import Output
from augviz.cli.reports import answer_each


@click.command("figure")
@click.argument("file")
@click.option(
    "--show",
    multiple=True,
    default=["answer"],
    show_default=True,
    metavar="NAMES",
    help="Any of network, input, classes, cactus (or tree), corners, kernel, answer.",
)
@click.option(
    "-o", "--output", required=True, metavar="OUT", help="A .pdf, .svg, .png or .tex."
)
@click.option(
    "--width",
    metavar="LENGTH",
    help="In cm, mm, in or pt. [default: 8.5cm for one picture, 16cm for more]",
)
@click.option("--height", metavar="LENGTH", help="At most, as on a slide.")
@click.option(
    "--font-size", default="8", show_default=True, metavar="POINTS", help="Of all type."
)
@instance_options
def command(file: str, show: tuple[str, ...], output: str, **options: Any) -> None:
    """Write bare pictures in a row, for a slide or a paper."""
    from augviz.cli.figure_report import drawn  # a solve needs no story

    target = Output(output)
    size = {name: options.pop(name) for name in ("width", "height", "font_size")}
    names = ",".join(show)
    answer_each([file], options, lambda job: drawn(job, names, size, target), target)
