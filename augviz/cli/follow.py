"""`augviz follow`: what each stage does to one node or candidate."""

from typing import Any

import click

from augviz.cli.answers import EXIT_STATUS
from augviz.cli.options import instance_options
from augviz.cli.reports import Job, Report, answer_each
from augviz.model import Clock, OutOfTime
from augviz.pipeline import run

# For following, which gets a time limit of its own after the solve has used up the
# first.
LEAST_SECONDS = 5


@click.command("follow")
@click.argument("file")
@click.argument("u")
@click.argument("v", required=False)
@instance_options
def command(file: str, u: str, v: str | None, **options: Any) -> None:
    """Say what each stage does to the node U, or to the candidate U–V.

    U and V are ids or labels. Case and accents may be left out. A candidate may also be
    one word, as in fi-lv.
    """
    time_limit = options["time_limit"]
    seconds = None if time_limit is None else max(time_limit, LEAST_SECONDS)
    names = [u] if v is None else [u, v]
    answer_each([file], options, lambda job: _report(job, names, seconds))


def _report(job: Job, names: list[str], seconds: float | None) -> Report:
    # No other command needs them.
    from augviz.analysis.follow.follower import Follower, named_nodes

    # A slip of the keyboard should not wait for the solve.
    nodes = named_nodes(job.instance, *names)
    done = run(job.instance, job.engine, job.clock, watch=True)
    follower = Follower(done, Clock(seconds))
    if len(nodes) == 2 and follower.stages.lacks_candidates:
        raise OutOfTime
    account = follower.named(*names)
    data: dict[str, Any] = {"title": account.title, "status": done.result.status}
    if account.fate:
        data["fate"] = account.fate
    data["stages"] = [
        {"stage": line.stage, "text": line.text} for line in account.lines
    ]
    return Report(
        data, account.text(), EXIT_STATUS[done.result.status], done.result.notes
    )
