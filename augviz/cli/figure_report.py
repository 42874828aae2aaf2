"""What `augviz figure` draws, and says of it."""

from typing import Any

from augviz.api.figures import figure_kind
from augviz.api.time_limits import run_to_show, saving_seconds
from augviz.cli.answers import EXIT_STATUS
from augviz.cli.exits import DONE
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report
from augviz.export.figure import figure_file, figure_notes, row_figure
from augviz.export.print_size import PrintSize
from augviz.export.shapes import Figure
from augviz.model import OutOfTime
from augviz.pipeline.summary import verdict
from augviz.story import build_story
from augviz.story.plates import plate_names, plate_views


def drawn(job: Job, show: str, lengths: dict[str, Any], target: Output) -> Report:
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
