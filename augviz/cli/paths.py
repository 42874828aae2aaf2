"""`augviz paths`: the disjoint paths between two nodes, today and with the links."""

from collections.abc import Iterator
from typing import Any

import click

from augviz.analysis.paths import PathQuery, PathWords
from augviz.api.time_limits import run_to_show
from augviz.cli.answers import EXIT_STATUS
from augviz.cli.options import instance_options
from augviz.cli.reports import Job, Report, answer_each
from augviz.formats import json_id
from augviz.graph.menger import Menger
from augviz.model import Clock
from augviz.pipeline.summary import verdict
from augviz.pipeline.upgrade import Upgrade


@click.command("paths")
@click.argument("file")
@click.argument("u")
@click.argument("v")
@click.option(
    "--fail",
    multiple=True,
    metavar="NAME",
    help="Do without this node, or this edge or new link, as in it-mt. Repeatable.",
)
@instance_options
def command(file: str, u: str, v: str, fail: tuple[str, ...], **options: Any) -> None:
    """Print the disjoint paths between U and V, today and with the new links.

    They are as many as there can be, and then as short as can be in total. U and V are
    ids or labels. Case and accents may be left out.
    """

    def answer(job: Job) -> Report:
        query = PathQuery.named(job.instance, u, v, fail, typed=True)
        return _report(job, query)

    answer_each([file], options, answer)


def _report(job: Job, query: PathQuery) -> Report:
    done = run_to_show(job.instance, job.engine, job.clock, watch=False)
    upgrade, result = Upgrade(done.given, done.chosen), done.result
    before, after = query.answer(upgrade, Clock())
    ids = list(map(json_id, done.given.nodes))
    data: dict[str, Any] = {"status": result.status}
    for when, found in (("before", before), ("after", after)):
        data[when] = [[ids[node] for node in path.nodes] for path in found.paths]
        ends = upgrade.lines[found.cut_edges].tolist()
        data[f"cut_{when}"] = {
            "edges": [[ids[one], ids[other]] for one, other in ends],
            "nodes": [ids[node] for node in found.cut_nodes],
        }
    if result.reason:
        data["reason"] = result.reason
    words = PathWords(upgrade)
    lines = [verdict(done), *_section(words, "Today", before)]
    if done.chosen:
        lines += _section(words, "With the new links (=)", after)
    return Report(data, lines, EXIT_STATUS[result.status], result.notes)


def _section(words: PathWords, when: str, found: Menger) -> Iterator[str]:
    yield f"{when}: {words.count(found)}. {words.limit(found)}".rstrip()
    for path in found.paths:
        yield f"  {words.route(path)} ({words.upgrade.ruler.text(path.length)})"
