"""`augviz follow`: what each stage does to one node or candidate."""

from typing import Any

import click

from augviz.api.time_limits import run_to_show
from augviz.cli.answers import EXIT_STATUS
from augviz.cli.options import instance_options
from augviz.cli.reports import Job, Report, answer_each
from augviz.model import Clock, OutOfTime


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
    names = [u] if v is None else [u, v]
    answer_each([file], options, lambda job: _report(job, names))


def _report(job: Job, names: list[str]) -> Report:
    # No other command needs them.
    from augviz.analysis.follow.follower import Follower, named_nodes

    # A slip of the keyboard should not wait for the solve.
    nodes = named_nodes(job.instance, *names)
    done = run_to_show(job.instance, job.engine, job.clock)
    follower = Follower(done, Clock())  # at the time limit it is given up whole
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
