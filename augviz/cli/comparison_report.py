"""What `augviz compare` prints: one table, and each answer beside the optimum."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from augviz.analysis.choices import LinkError
from augviz.analysis.compare import words
from augviz.analysis.compare.answer_files import ReadAnswer, read_answer
from augviz.analysis.compare.answers import Answer
from augviz.analysis.compare.comparison import Comparison
from augviz.analysis.compare.cost_table import ABSENT, ratio_cell, spare_cell
from augviz.analysis.compare.table import Table, compare_all
from augviz.api.comparison import ComparedAnswer, in_user_terms
from augviz.api.time_limits import before, drawing_seconds, saving_seconds
from augviz.candidates import about
from augviz.cli.answers import EXIT_STATUS, cost_data, cost_heading, link_data
from augviz.cli.comparison_files import ComparisonFiles, check_extension
from augviz.cli.exits import TIME_LIMIT
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report, table
from augviz.cli.streams import say
from augviz.export.print_size import PrintSize
from augviz.formats import json_id
from augviz.formats.loader import content_of
from augviz.model import InputError, Instance, OutOfTime, cost_text, joined
from augviz.model.errors import placed
from augviz.model.names import distinct_labels
from augviz.pipeline import Question, Verdict
from augviz.pipeline.summary import among_words

NAMED_LINKS = 10  # in one line; the JSON has them all
NAMED_CUTS = 5
GENERATED = (
    "The candidates are generated: --candidates all --allow-doubling offers every pair."
)


class Request(NamedTuple):
    answers: Sequence[str]
    columns: str | None
    header: bool | None
    outputs: Sequence[str]
    width: str | None
    inputs: Sequence[str | None]  # all files that are read


def comparison(request: Request, job: Job) -> Report:
    outputs, size = list(map(Output, request.outputs)), PrintSize.read(request.width)
    for output in outputs:
        check_extension(output)
        output.check(request.inputs)
    question = Question.of(job.instance, job.clock)
    given = []
    for file in request.answers:
        answer = _read(job, question.instance, file, request.columns, request.header)
        question = replace(question, instance=answer.instance)
        given.append((file, answer.rows))
    after = drawing_seconds if outputs else saving_seconds
    clock = before(job.clock, after(job.instance))
    found = compare_all(question, given, clock, engine=job.engine)
    result = found.run.result
    data = {
        "status": result.status,
        "k": result.k,
        "p": result.p,
        "lower_bound": result.lower_bound,
        "among": result.among,
        "notes": [*found.notes, *found.limit_notes],
        "answers": list(map(_record, in_user_terms(found))),
    }
    status = EXIT_STATUS[result.status]
    if not status and found.stopped and job.clock.has_limit:
        status = TIME_LIMIT
    report = Report(data, list(_lines(found)), status, found.notes)
    if not outputs:
        return report
    clock = job.clock.leaving(saving_seconds(job.instance))
    return _with_files(report, ComparisonFiles(found, given, size, clock), outputs, job)


def _with_files(
    report: Report, maker: ComparisonFiles, outputs: Sequence[Output], job: Job
) -> Report:
    try:
        files, lines = job.clock.within(partial(maker.made, outputs))
    except OutOfTime:
        report = replace(report, data=report.data | {"outputs": []})
        return report.cut_short("Time ran out, so no file was written.")
    data = report.data | {"outputs": [output.path for output in outputs]}
    report = replace(report, data=data, lines=[*report.lines, "", *lines], files=files)
    if maker.stopped and job.clock.has_limit:
        return report.cut_short("Time ran out for a part of what was written.")
    return report


def _read(
    job: Job, listed: Instance, file: str, columns: str | None, header: bool | None
) -> ReadAnswer:
    with placed(file):
        try:
            answer = read_answer(listed, content_of(file), columns, header)
        except LinkError as error:
            if job.instance.candidates is None:
                raise InputError(f"{error.statement} {GENERATED}") from None
            raise
    for note in answer.notes:
        say(f"{file}: {note}", err=True)
    return answer


def _record(answer: ComparedAnswer) -> dict[str, Any]:
    if answer.reason:
        return {"name": answer.name, "reason": answer.reason}
    record = {"name": answer.name, "feasible": answer.feasible}
    record |= {**cost_data(answer.cost), "ratio": answer.ratio}
    for key in ("links", "spare", "extra", "missing", "spare_together"):
        record[key] = list(map(link_data, getattr(answer, key)))
    if answer.fault:
        record["fault"] = answer.fault
        record["open_cuts"] = [
            {key: list(map(json_id, nodes)) for key, nodes in vars(cut).items()}
            for cut in answer.open_cuts
        ]
    if swap := answer.swap:
        record["swap"] = {
            "removed": list(map(link_data, swap.removed)),
            "added": list(map(link_data, swap.added)),
            "saving": swap.saving,
        }
    return record


def _lines(found: Table) -> Iterator[str]:
    labels = tuple(distinct_labels(found.run.given))
    run = found.run.with_instance(replace(found.run.given, labels=labels))
    instance, result, best = run.given, run.result, found.optimum
    header = ["Answer", "Feasible", "Links", cost_heading(instance), "Ratio", "Spare"]
    rows = [[best.name, *_cells(instance, best)]]
    rows += [[name, *_cells(instance, beside.one)] for name, beside in found.entries]
    yield from table(header, rows, numbers_from=2)
    yield ""
    among = among_words(result.among)
    if run.obstacle:
        yield f"Infeasible{among}. {best.reason}"
    else:
        links = _priced(instance, best.rows) or "nothing to add"
        yield best.reason or f"{best.name}{among}: {links}."
    if result.status != "optimal" and result.lower_bound:
        bound = instance.cost_format(result.lower_bound, math.floor)
        yield (
            f"The optimum is not proved. No answer costs less than {bound}, and each"
            " ratio is to that."
        )
    for name, beside in found.entries:
        yield ""
        if beside.one.reason:
            yield f"{name}: {beside.one.reason}"
        else:
            yield f"{name}: {words.verdict_text(run, beside, beside.one)}"
            yield from (f"  {line}" for line in _details(run, beside, best) if line)


def _cells(instance: Instance, answer: Answer) -> list[str]:
    if answer.cost is None:
        return [ABSENT] * 5
    feasible, count = "yes" if answer.feasible else "no", f"{len(answer.rows):,}"
    cost = about(instance, answer.rows) + cost_text(answer.cost)
    return [feasible, count, cost, ratio_cell(answer), spare_cell(answer)]


def _details(run: Verdict, beside: Comparison, best: Answer) -> Iterator[str]:
    instance, answer = run.given, beside.one
    yield words.overlap_text(beside)
    if beside.other.rows != best.rows:
        yield "It is compared with another optimum, which shares more links with it."
    if beside.only_one:
        yield f"Only here:  {_priced(instance, beside.only_one)}"
    if beside.only_other:
        yield f"Only there: {_priced(instance, beside.only_other)}"
    for cut in answer.open_cuts[1:NAMED_CUTS]:
        yield f"Open too:   {words.cut_name(instance, cut)}"
    yield words.spare_text(run, answer)
    if beside.worse is answer:
        yield words.swap_text(run, beside)


def _priced(instance: Instance, rows: Sequence[int]) -> str:
    names = []
    for row in rows:
        cost = about(instance, [row]) + cost_text(instance.links.cost(row))
        names.append(f"{instance.link_name(row)} ({cost})")
    return joined(names, NAMED_LINKS)
