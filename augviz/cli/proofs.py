"""What `solve --proof` and `verify` say."""

import os
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NoReturn

from augviz.api.proofs import check_proof
from augviz.cli.answers import run_report, solved
from augviz.cli.exits import BAD_INPUT, DONE, INFEASIBLE, TIME_LIMIT
from augviz.cli.output import Output
from augviz.cli.reports import Job, Report, leave, print_report, printed, reports
from augviz.cli.streams import say
from augviz.model import InputError, cost_text, counted
from augviz.pipeline import Verdict
from augviz.pipeline.summary import verdict
from augviz.proofs import CheckedProof, NoProof, checked_proof
from augviz.proofs.time_limit import proved_in_time

FLAWED = INFEASIBLE  # the exit status


def proof_outputs(
    files: Sequence[str], path: str, tables: Sequence[str | None]
) -> dict[str, Output]:
    """Return where each file's proof goes.

    Raises `InputError` if one cannot be written there.
    """
    if os.path.isdir(path) or path.endswith(os.sep):
        outputs = {
            file: Output(str(Path(path, f"{_stem(file)}.proof.json"))) for file in files
        }
    elif len(set(files)) > 1:
        raise InputError(
            "For several files, --proof must name a folder, and there is no folder"
            f" {path}."
        )
    else:
        outputs = {files[0]: Output(path)}
    owner: dict[str, str] = {}
    for file, output in outputs.items():
        if owner.setdefault(output.path, file) != file:
            raise InputError(
                f"The proofs of {owner[output.path]} and {file} would both be"
                f" {output.path}."
            )
        output.check([*files, *tables])
    return outputs


@dataclass
class _Answered:
    """A file whose answer is known, and whose proof is still to come."""

    job: Job
    verdict: Verdict
    since: float = field(default_factory=time.monotonic)


def solve_and_prove(
    files: Sequence[str], options: dict[str, Any], outputs: dict[str, Output]
) -> NoReturn:
    """No proof holds up an answer, so all answers are printed before any is proved.

    But a line of JSON tells of its proof. It comes when that is done, or given up.
    """
    answered: list[_Answered] = []

    def answer(job: Job) -> Report:
        done = solved(job)
        report = run_report(done)
        answered.append(_Answered(job, done))
        return report

    as_json, statuses = options["as_json"], []
    for file, report in reports(files, options, answer):
        if as_json and answered:
            report = _with_proof(report, answered.pop(), outputs[file])
        elif outputs[file].is_standard_output():
            for line in report.lines:
                say(line, err=True)
            report = replace(report, lines=())
        statuses.append(printed(file, report, as_json, titled=len(files) > 1))
    while answered:
        first = answered.pop(0)
        report = _proof_report(first, outputs[first.job.file])
        statuses.append(printed(first.job.file, report, as_json, titled=False))
    leave(statuses)


def _with_proof(report: Report, answered: _Answered, output: Output) -> Report:
    file = answered.job.file
    try:
        proof = _proof_report(answered, output, f"{file}: {verdict(answered.verdict)}")
    except KeyboardInterrupt:
        lack = {"proof": None, "proof_error": "It was interrupted."}
        print_report(file, Report(report.data | lack, ()), as_json=True, titled=False)
        raise
    return Report(report.data | proof.data, (), max(report.status, proof.status))


def _proof_report(answered: _Answered, output: Output, preface: str = "") -> Report:
    job, done = answered.job, answered.verdict
    job.clock.postpone(time.monotonic() - answered.since)
    job.clock.begin_anew("Proving the answer")

    def prove() -> tuple[CheckedProof, str]:
        proof = checked_proof(done, job.clock, in_full=True)
        job.clock.begin("Writing the proof")
        return proof, proof.json()

    try:
        with job.progress.shown(preface):
            proof, text = proved_in_time(job.clock, prove)
        output.write(text)
    except (NoProof, InputError, MemoryError) as error:
        is_late = isinstance(error, NoProof) and error.out_of_time
        cause = str(error) or "There is not enough memory."
        say(f"{job.file}: No proof was written. {cause}", err=True)
        status = TIME_LIMIT if is_late else BAD_INPUT
        return Report({"proof": None, "proof_error": cause}, (), status)
    cases = sum(1 for _ in proof.leaves())
    details = f"a checked proof in {counted(cases, 'case')}"
    if done.result.cost is None and proof.links is not None:
        details += ", of the optimum that is above the cost limit"
    data = {"proof": output.path, "proof_cases": cases}
    return Report(data, output.confirmation(details))


def verify(file: str) -> Report:
    try:
        checked = check_proof(file)
    except InputError as error:
        return Report({"error": str(error)}, [f"{file}: {error}"], BAD_INPUT)
    if not checked:
        line = f"{file}: Does not hold: {checked.flaw}."
        return Report({"holds": False, "flaw": checked.flaw}, [line], FLAWED)
    claim = "there is no answer"
    if checked.cost is not None:
        claim = f"the optimum is {cost_text(checked.cost)}"
    data = {"holds": True, "cost": checked.cost, "cases": checked.cases}
    line = f"{file}: Holds: {claim} ({counted(checked.cases, 'case')})."
    return Report(data, [line], DONE)


def _stem(file: str) -> str:
    """Return "net" for net.json, and "Geant2012" for topohub:topozoo/Geant2012."""
    if file == "-":
        return "stdin"
    return Path(re.sub(r"^(sample|topohub):", "", file)).stem
