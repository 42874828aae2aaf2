"""The commands and their own options."""

import sys
import tempfile
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from augviz import formats
from augviz.cli import (
    answers,
    compare,
    exercises,
    figure,
    follow,
    paths,
    proofs,
    protect,
)
from augviz.cli.exits import Commands
from augviz.cli.launcher import launch
from augviz.cli.options import flag, instance_options, json_option, origin_option
from augviz.cli.output import Output
from augviz.cli.reports import (
    Job,
    Report,
    answer_each,
    json_text,
    load_file,
    print_report,
    table,
)
from augviz.cli.streams import say
from augviz.formats.loader import content_of
from augviz.model import InputError, counted
from augviz.model.errors import placed
from augviz.pipeline import kernel_instance

_FILES = click.argument("files", nargs=-1, required=True, metavar="FILE...")
_OUTPUT = click.option(
    "-o", "--output", required=True, metavar="OUT", help="The file to write."
)


@click.group(
    cls=Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="augviz")
@click.pass_context
def main(context: click.Context) -> None:
    """Find the cheapest links that let a network survive one more failure.

    With no command, start the app.

    FILE is a path, - for standard input, sample:NAME or topohub:GROUP/NAME.

    Exit status: 0 done, 1 infeasible, 2 bad input or another error, 3 stopped at the
    time limit, 130 Ctrl-C.
    """
    if context.invoked_subcommand is None:
        launch(None, "127.0.0.1", browser=True)
    elif sys.stdout is None and context.invoked_subcommand != "app":
        raise InputError("Cannot write to standard output (It is closed).")


main.add_command(compare.command)
main.add_command(exercises.command)
main.add_command(figure.command)
main.add_command(follow.command)
main.add_command(paths.command)
main.add_command(protect.command)


@main.command()
@click.argument("file", required=False)
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    help="[default: 8501, or the next that is free]",
)
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to serve on. The app has no login.",
)
@flag("--no-browser", "Do not open a browser.")
@origin_option
@instance_options
def app(
    file: str | None,
    port: int | None,
    host: str,
    no_browser: bool,
    origins: list[str],
    **options: Any,
) -> None:
    """Start the app."""
    del options["as_json"]
    start = {name: options.pop(name) for name in ("engine", "time_limit")}
    with tempfile.TemporaryDirectory() as folder:
        if file:  # read here, so that a bad file is told of at once and a pipe works
            with placed(file):
                instance = load_file(file, options)
            for note in instance.notes:
                say(f"{file}: {note}", err=True)
            start["file"] = str(Path(folder, "start.json"))
            Output(start["file"]).write(formats.to_json(instance))
        launch(port, host, not no_browser, origins, **start)


@main.command()
@_FILES
@click.option(
    "--proof",
    metavar="PATH",
    help="Also write a proof that anyone can check, to this file or folder.",
)
@instance_options
def solve(files: tuple[str, ...], proof: str | None, **options: Any) -> None:
    """Print the links to add."""
    if proof is None:
        answer_each(files, options, answers.solve, keeps_time=True)
    outputs = proofs.proof_outputs(files, proof, (options["links"], options["nodes"]))
    if proof == "-" and options["as_json"]:
        raise InputError("The proof and the JSON answer cannot share standard output.")
    proofs.solve_and_prove(files, options, outputs)


@main.command()
@click.argument("files", nargs=-1, required=True, metavar="PROOF...")
@json_option
def verify(files: tuple[str, ...], as_json: bool) -> None:
    """Check proof files in exact arithmetic, with no solver.

    Exit status: 0 if all hold, 1 if one does not, 2 if one cannot be read.
    """
    statuses = []
    for file in files:
        report = proofs.verify(file)
        print_report(file, report, as_json, titled=False)
        statuses.append(report.status)
    sys.exit(max(statuses))


@main.command()
@_FILES
@instance_options
def info(files: tuple[str, ...], **options: Any) -> None:
    """Say how connected the graph is."""
    answer_each(files, options, answers.info)


@main.command()
@_FILES
@click.option(
    "--list",
    "listed",
    is_flag=True,
    help="Print every minimum cut, by its smaller side.",
)
@instance_options
def cuts(files: tuple[str, ...], listed: bool, **options: Any) -> None:
    """Print the tree or cactus of the minimum cuts.

    With --node, print the nodes whose loss splits the graph.
    """
    # Brings in networkx, which a solve does without.
    from augviz.cli.cuts import cuts as cuts_report

    answer_each(files, options, lambda job: cuts_report(job, listed))


@main.command()
@_FILES
@instance_options
def curve(files: tuple[str, ...], **options: Any) -> None:
    """Print the optimum at each budget."""
    answer_each(files, options, answers.curve, keeps_time=True)


@main.command()
@click.argument("file")
@_OUTPUT
@flag("--unweighted", "Use real links of weight 1 in place of weighted ones.")
@flag("--compress-costs", "Shorten the costs, keeping every comparison of link sets.")
@instance_options
def kernel(
    file: str, output: str, unweighted: bool, compress_costs: bool, **options: Any
) -> None:
    """Write the kernel: a small instance with the same optimum."""
    target = Output(output)

    def answer(job: Job) -> Report:
        written = kernel_instance(job.instance, unweighted, compress_costs, job.clock)
        small = written.instance
        files = [(target, formats.to_json(small))]
        sizes = {
            "node": len(small.nodes),
            "edge": len(small.edges),
            "candidate": len(small.links),
        }
        details = ", ".join(counted(size, noun) for noun, size in sizes.items())
        notes = list(small.notes)
        if written.compression:
            notes.append(written.compression.summary())
        data = {"output": output} | {f"{noun}s": size for noun, size in sizes.items()}
        return Report(data, target.confirmation(details), notes=notes, files=files)

    answer_each([file], options, answer, target)


@main.command()
@click.argument("file")
@_OUTPUT
@click.option(
    "--step",
    type=click.IntRange(1),
    help="The step to draw as .svg or .tex. [default: the answer]",
)
@flag("--pyvis", "With .html: the free, physics-driven view in place of the player.")
@flag("--handout", "Write every step: a page to print (.html) or Beamer frames (.tex).")
@flag("--report", "With .html: a page to print, with maps and the case for each link.")
@click.option(
    "--stages",
    metavar="NAMES",
    help='With --handout: only these stages, such as "Tree,Solve".',
)
@click.option(
    "--steps",
    metavar="NUMBERS",
    help="Only these steps of a player or handout, such as 3,8-10. See augviz steps.",
)
@click.option(
    "--hide-answer/--show-answer",
    default=None,
    help=(
        "Set a task: a player or a handout without the answer, or an instance that"
        " opens on Beat the solver."
    ),
)
@instance_options
def export(file: str, **options: Any) -> None:
    """Write the animation, a picture, a handout, a report or the answer to a file.

    OUT's ending picks the player (.html), a step (.svg, .tex), the instance (.json),
    the chosen links (.csv), the augmented graph (.graphml, or .geojson for a GIS) or an
    integer program for another solver (.lp, .mps).
    """
    from augviz.cli.export import Request, answer  # a solve needs no story

    asked = {field.name: options.pop(field.name) for field in fields(Request)}
    request = Request(**asked)
    target = Output(request.output)
    answer_each([file], options, lambda job: answer(job, request, target), target)


@main.command()
@click.argument("file")
@instance_options
def steps(file: str, **options: Any) -> None:
    """List the steps of the animation, with the numbers that export takes."""
    from augviz.cli.export import listed_steps  # a solve needs no story

    answer_each([file], options, listed_steps)


@main.command()
@click.argument("file", required=False)
@_OUTPUT
def lessons(file: str | None, output: str) -> None:
    """Write the guided tour, or your own lesson file.

    OUT's ending picks an offline player (.html) or a copy to edit (.json).
    """
    from augviz.export import player_page
    from augviz.lessons.course import course, tour_file

    target = Output(output)
    with placed(file or output):
        if Path(output).suffix not in (".html", ".json"):
            raise InputError("OUT must end in .html or .json.")
        target.check([file])
        data = tour_file() if file is None else content_of(file)
        title, stories = course(data)
        if output.endswith(".html"):
            target.write(player_page(title, stories, course=True))
        elif file is None and target.would_lose(data):
            cause = "A fresh copy of the tour would undo your edits"
            raise InputError(target.refusal(cause))
        else:
            target.write(data)
    for line in target.confirmation():
        say(line)


@main.command()
@click.option(
    "--json", "as_json", is_flag=True, help="Print one line of JSON for each sample."
)
def samples(as_json: bool) -> None:
    """List the samples, which any command takes as sample:NAME."""
    rows = []
    for name in formats.SAMPLES:
        sample = formats.sample(name)
        rows.append([name, sample.name, sample.description])
    if as_json:
        for name, title, description in rows:
            say(json_text({"name": name, "title": title, "description": description}))
        return
    for line in table(["Name", "Title", "What it shows"], rows, numbers_from=3):
        say(line)
