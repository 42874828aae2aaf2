"""`augviz figure`: bare pictures for a slide or a paper."""

from typing import Any

import click

from augviz.cli.answers import EXIT_STATUS
from augviz.cli.exits import DONE
from augviz.cli.options import instance_options
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report, answer_each
from augviz.pipeline import run
from augviz.pipeline.summary import verdict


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
    target = Output(output)
    size = {name: options.pop(name) for name in ("width", "height", "font_size")}
    names = ",".join(show)
    answer_each([file], options, lambda job: _answer(job, names, size, target), target)


def _answer(job: Job, show: str, lengths: dict[str, Any], target: Output) -> Report:
    # A solve needs no story.
    from augviz.api.figures import figure_kind
    from augviz.export.figure import figure_file, figure_notes, row_figure
    from augviz.export.print_size import PrintSize
    from augviz.story import build_story
    from augviz.story.plates import plate_names, plate_views

    kind, names = figure_kind(target.path), plate_names(show)
    size = PrintSize.read(**lengths)
    done = run(job.instance, job.engine, job.clock, watch=True)
    status = EXIT_STATUS[done.result.status] if "answer" in names else DONE
    lines, notes = [verdict(done)] if status else [], list(done.result.notes)
    if status and done.result.cost is None:
        lines.append(f"There is no answer to draw, so {target.path} was not written.")
        return Report({"output": None}, lines, status, notes)
    story = build_story(done)
    figure = row_figure(story, plate_views(done, story, names), size)
    target.write(figure_file(figure, kind))
    notes += figure_notes(figure, kind, done.given.credit)
    width, height = size.centimetres(figure.size)
    data = {"output": target.path, "width_cm": width, "height_cm": height}
    details = f"{width:g} × {height:g} cm, with {size.font_size:g} pt type"
    return Report(data, lines + target.confirmation(details), status, notes)
