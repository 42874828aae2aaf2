"""`augviz figure`: bare pictures for a slide or a paper."""

from typing import Any

import click

from augviz.api.time_limits import run_to_show, saving_seconds
from augviz.cli.answers import EXIT_STATUS
from augviz.cli.exits import DONE
from augviz.cli.options import instance_options
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report, answer_each
from augviz.model import OutOfTime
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
    from augviz.export.shapes import Figure
    from augviz.story import build_story
    from augviz.story.plates import plate_names, plate_views

    kind, names = figure_kind(target.path), plate_names(show)
    size = PrintSize.read(**lengths)
    done = run_to_show(job.instance, job.engine, job.clock)
    status = EXIT_STATUS[done.result.status] if "answer" in names else DONE
    lines, notes = [verdict(done)] if status else [], list(done.result.notes)
    if status and done.result.cost is None:
        lines.append(f"There is no answer to draw, so {target.path} was not written.")
        return Report({"output": None}, lines, status, notes)

    def draw() -> Figure:
        story = build_story(done)
        return row_figure(story, plate_views(done, story, names), size)

    try:
        # Making a PDF or PNG of it cannot be stopped, so must start in good time.
        figure = job.clock.leaving(saving_seconds(done.given)).within(draw)
    except OutOfTime:
        report = Report({"output": None}, lines, notes=notes)
        return report.cut_short(f"Time ran out, so {target.path} was not written.")
    files = [(target, figure_file(figure, kind))]
    notes += figure_notes(figure, kind, done.given.credit)
    width, height = size.centimetres(figure.size)
    data = {"output": target.path, "width_cm": width, "height_cm": height}
    details = f"{width:g} × {height:g} cm, with {size.font_size:g} pt type"
    return Report(data, lines + target.confirmation(details), status, notes, files)
