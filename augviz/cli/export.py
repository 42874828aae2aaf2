"""The `export` command: which file is asked for, and the work that it takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from augviz import formats
from augviz.api.proof_stage import with_timely_proof
from augviz.api.time_limits import answer_page_seconds, run_to_show, saving_seconds
from augviz.cli.answers import EXIT_STATUS
from augviz.cli.exits import TIME_LIMIT
from augviz.cli.output import Output
from augviz.cli.reports import LONGER, Job, Report, table
from augviz.export import KINDS, PLAN_KINDS, exported, exported_handout
from augviz.export.answer_page import answer_page
from augviz.export.geojson import require_degrees, unplaced_notes
from augviz.export.handout import TASK_STAGE, for_paper, has_too_many_candidates
from augviz.export.homework import require_game
from augviz.export.models import MODEL_KINDS, to_model
from augviz.export.report import REPORT_SECONDS, to_report
from augviz.model import InputError, OutOfTime, joined, quoted
from augviz.pipeline import Question, Run
from augviz.pipeline.summary import verdict
from augviz.proofs import NoProof
from augviz.story import Story, build_story
from augviz.story.picks import picked, read_ranges, stage_picks
from augviz.story.proof.stage import STAGE as PROOF_STAGE

PROVING_SECONDS = 30


@dataclass(frozen=True)
class Request:
    """The options of `export`."""

    output: str
    step: int | None  # counted from 1
    pyvis: bool
    handout: bool
    stages: str | None
    hide_answer: bool | None  # None: as the instance file says
    report: bool = False
    steps: str | None = None

    @property
    def kind(self) -> str:
        return Path(self.output).suffix.lower().removeprefix(".")

    @property
    def is_plan(self) -> bool:
        return self.pyvis or self.kind in PLAN_KINDS

    @property
    def is_player(self) -> bool:
        return self.kind == "html" and not (self.pyvis or self.handout or self.report)

    @property
    def can_hide(self) -> bool:
        return self.is_player or self.handout or self.kind == "json"

    @property
    def stage_names(self) -> list[str] | None:
        if self.stages is None:
            return None
        return [name.strip() for name in self.stages.split(",") if name.strip()]

    @property
    def step_numbers(self) -> list[int]:
        if self.steps is None:
            return []
        return [number for some in read_ranges(self.steps) for number in some]

    def check(self) -> None:
        kind = self.kind
        is_known = kind in KINDS and kind != "pyvis"
        is_stray_pyvis = self.pyvis and kind != "html"
        is_stray_step = self.step and kind not in ("svg", "tex")
        if not is_known or is_stray_pyvis or is_stray_step:
            raise InputError(
                "OUT must end in .html, .svg, .tex, .json, .csv, .graphml, .geojson,"
                " .lp or .mps. --step is for .svg and .tex, and --pyvis for .html."
            )
        if self.report and (kind != "html" or self.pyvis or self.handout):
            raise InputError(
                "With --report, OUT must end in .html, and neither --pyvis nor"
                " --handout goes with it."
            )
        if self.handout and kind not in ("html", "tex"):
            raise InputError(
                "With --handout, OUT must end in .html (a page to print) or .tex"
                " (Beamer frames)."
            )
        if self.handout and (self.step or self.pyvis):
            raise InputError(
                "--handout goes with neither --step nor --pyvis. Choose its steps with"
                " --steps or --stages."
            )
        if self.stages is not None and not self.handout:
            raise InputError("--stages chooses the stages of a handout. Add --handout.")
        if self.step_numbers and not (self.handout or self.is_player):
            raise InputError(
                "--steps picks the steps of a player (.html) or of a --handout. For one"
                " picture, use --step."
            )
        if self.hide_answer and not self.can_hide:
            raise InputError(
                "--hide-answer is for the player (.html, without --pyvis), .json and"
                " --handout."
            )


def answer(job: Job, request: Request, target: Output) -> Report:
    request.check()
    is_hidden = request.hide_answer
    if is_hidden is None:
        is_hidden = job.instance.hide_answer
    if is_hidden and request.report:
        raise InputError(
            "This file hides its answer, and a report would give it away. Add"
            " --show-answer."
        )
    is_hidden = is_hidden and request.can_hide
    if request.kind == "geojson":
        require_degrees(job.instance)
    if request.kind == "json":
        if request.hide_answer:
            done = run_to_show(job.instance, job.engine, job.clock)
            require_game(done, build_story(done))
        text = formats.to_json(replace(job.instance, hide_answer=is_hidden))
        return _written(target, text)
    if request.kind in MODEL_KINDS:  # it is for another solver to find the answer
        question = Question.of(job.instance, job.clock)
        text = to_model(question, request.kind, job.clock)
        return replace(_written(target, text), notes=question.instance.notes)
    stages = {name.casefold() for name in request.stage_names or ()}
    if is_hidden and stages - {TASK_STAGE.casefold()}:
        raise InputError(
            f"With the answer hidden, a handout holds only the stage {TASK_STAGE}. "
            "Leave out --stages, or use --show-answer in place of --hide-answer."
        )
    if is_hidden and request.is_player and request.steps:
        raise InputError(
            "With the answer hidden, a player holds only the task. Leave out --steps,"
            " or use --show-answer."
        )
    is_drawn = request.kind in ("html", "svg", "tex") and not request.report
    done = run_to_show(job.instance, job.engine, job.clock, watch=is_drawn)
    notes = list(done.result.notes)
    status, has_answer = EXIT_STATUS[done.result.status], done.result.cost is not None
    if request.is_plan and not has_answer:
        lines = [
            verdict(done),
            f"There is no plan, so {request.output} was not written.",
        ]
        return Report({"output": None}, lines, status, notes)
    if request.kind == "geojson":
        notes += unplaced_notes(done.given)
    if is_hidden and request.hide_answer is None:
        notes.append(
            "The answer is hidden, as the file asks. --show-answer overrides that."
        )
    making = partial(_content, job, request, done, is_hidden, notes)
    lines = [] if done.result.status == "optimal" else [verdict(done)]
    try:
        content = job.clock.leaving(answer_page_seconds(done.given)).within(making)
    except OutOfTime:
        return _too_late(request, target, done, is_hidden)
    if not has_answer and target.would_lose(content):
        lines.append(target.refusal("There is no answer to show"))
        return Report({"output": None}, lines, status, notes)
    if request.kind == "csv" and not done.chosen and target.would_lose(content):
        raise InputError(target.refusal("There is no link to add"))
    report = replace(_written(target, content, lines), status=status, notes=notes)
    return report.lacking(job.clock.omitted, request.output)


def _written(target: Output, content: str, lines: Sequence[str] = ()) -> Report:
    lines = [*lines, *target.confirmation()]
    return Report({"output": target.path}, lines, files=[(target, content)])


def _content(
    job: Job, request: Request, done: Run, is_hidden: bool, notes: list[str]
) -> str:
    clock = job.clock.leaving(saving_seconds(done.given))
    if request.report:
        return to_report(done, clock if clock.has_limit else clock.part(REPORT_SECONDS))
    if request.handout:
        return _handout(job, request, done, is_hidden, notes)
    story = _story(job, request, done, is_hidden, notes)
    kind = "pyvis" if request.pyvis else request.kind
    step = request.step and request.step - 1
    return exported(done, kind, story, step, is_hidden, clock)


def _too_late(request: Request, target: Output, done: Run, is_hidden: bool) -> Report:
    """A page that would have shown the answer still does. No other file is written."""
    lines, notes = [] if is_hidden else [verdict(done)], done.result.notes
    shows_all = request.report or (request.is_player and not request.steps)
    if is_hidden or not shows_all or done.result.cost is None:
        report = Report({"output": None}, lines, notes=notes)
        return report.cut_short(f"Time ran out, so {target.path} was not written.")
    wanted = "the report" if request.report else "the animation"
    report = replace(_written(target, answer_page(done, wanted), lines), notes=notes)
    return report.cut_short(
        f"Time ran out before {wanted} was ready, so {target.path} holds only the"
        " answer."
    )


def _story(
    job: Job, request: Request, done: Run, is_hidden: bool, notes: list[str]
) -> Story | None:
    """Return the story of the player or of a numbered step. Other files need none."""
    if not request.step and not request.is_player:
        return None
    story = build_story(done)
    if is_hidden:
        require_game(done, story)
        return story
    numbers = [request.step] if request.step else request.step_numbers
    if not numbers or max(numbers) > len(story["steps"]):
        story = _proved(job, done, story, notes)
    if numbers and job.clock.omitted:
        raise OutOfTime
    return picked(story, dict.fromkeys(numbers, "")) if request.steps else story


def _handout(
    job: Job, request: Request, done: Run, is_hidden: bool, notes: list[str]
) -> str:
    story = build_story(done)
    stages, numbers = request.stage_names, request.step_numbers
    if is_hidden and not numbers:
        stages = [TASK_STAGE]
    is_whole = stages is None and not numbers
    is_beyond = max(numbers, default=0) > len(story["steps"])
    known = {stage.casefold() for stage in story["stages"]}
    unknown = {name.casefold() for name in stages or ()} - known
    if PROOF_STAGE.casefold() in unknown:
        try:
            story = with_timely_proof(done, story, job.clock)
        except NoProof as reason:
            if reason.out_of_time:
                raise OutOfTime from None
            cause = f"This story has no stage {PROOF_STAGE}. {reason}"
            raise InputError(cause) from None
    elif is_whole or is_beyond or unknown:  # the error for a wrong name lists them all
        story = _proved(job, done, story, notes)
    if is_beyond and job.clock.omitted:
        raise OutOfTime
    if is_hidden and has_too_many_candidates(done):
        notes.append(
            "There are too many candidates to print them all. Give the students the"
            " instance file too."
        )
    picks = dict.fromkeys(numbers, "")
    if stages is not None:
        picks |= stage_picks(story, _stages_named(story, stages))
    task = stage_picks(story, [TASK_STAGE])
    if is_hidden and picks.keys() - task.keys():
        raise InputError(
            f"With the answer hidden, a handout holds only steps 1 to {len(task)}."
        )
    return exported_handout(done, request.kind, story, picks or None)


def _stages_named(story: Story, names: list[str]) -> set[str]:
    known = {stage.casefold(): stage for stage in story["stages"]}
    choices = f"Its stages are {joined(story['stages'], len(known))}."
    if not names:
        raise InputError(f"No stage of this story is chosen. {choices}")
    for name in names:
        if name.casefold() not in known:
            raise InputError(f"This story has no stage {quoted(name)}. {choices}")
    return {known[name.casefold()] for name in names}


def listed_steps(job: Job) -> Report:
    """Return the steps under the numbers that the player and --steps give them."""
    done = run_to_show(job.instance, job.engine, job.clock)
    notes, story = list(done.result.notes), build_story(done)
    if job.instance.hide_answer:
        story = picked(story, stage_picks(story, [TASK_STAGE]))
        notes.append("The file hides its answer, so only the task's steps are listed.")
    else:
        story = _proved(job, done, story, notes)
    steps = [
        {"step": number, "stage": step["stage"], "text": for_paper(step["text"])}
        for number, step in enumerate(story["steps"], start=1)
    ]
    rows = [list(map(str, step.values())) for step in steps]
    lines = table(["Step", "Stage", "Text"], rows, numbers_from=3)
    report = Report({"steps": steps}, lines, notes=notes)
    if EXIT_STATUS[done.result.status] == TIME_LIMIT:
        return report.cut_short("Time ran out, so these are a stopped solve's steps.")
    return report.lacking(job.clock.omitted, "the list")


def _proved(job: Job, done: Run, story: Story, notes: list[str]) -> Story:
    """A proof can take far longer than its solve, and nobody asked for this one."""
    seconds = math.inf if job.clock.has_limit else PROVING_SECONDS
    try:
        return with_timely_proof(done, story, job.clock, seconds)
    except NoProof as reason:
        note = f"The story has no Proof stage. {reason}"
        if not reason.out_of_time or EXIT_STATUS[done.result.status] == TIME_LIMIT:
            notes.append(note)
        elif job.clock.has_limit:
            job.clock.omitted.append("the Proof stage")
        else:
            notes.append(f"{note} {LONGER}")
        return story
