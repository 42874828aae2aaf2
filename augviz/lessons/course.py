"""Lessons: a data file that picks stages from runs and adds words and slides.

docs/teaching.md has the format.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from augviz.formats import from_document, load
from augviz.formats.catalog import shipped
from augviz.formats.document import parse_json
from augviz.formats.text import decoded
from augviz.lessons.picked_steps import VERSION, step_number
from augviz.lessons.unread_keys import MOST_SIZES, file_warnings, lesson_warnings
from augviz.model import Clock, InputError, Instance, joined, quoted
from augviz.model.errors import placed
from augviz.model.instance import one_of
from augviz.model.names import Names
from augviz.model.numbers import read_count
from augviz.pipeline import ENGINES, Run, run
from augviz.proofs import NoProof
from augviz.story.assembly import build_story
from augviz.story.builder import arc, view
from augviz.story.format import Arc, Step, Story, View
from augviz.story.geometry import add_geometry
from augviz.story.look import LINKS
from augviz.story.picks import picked, stage_picks
from augviz.story.proof import STAGE as PROOF
from augviz.story.proof import with_proof
from augviz.story.stretch import stretch_step

MOST_LESSONS = 50
MOST_STRETCHED = 2_000
SECONDS_A_LESSON = 10
SECONDS_FOR_HISTORIES = 0.5  # in one lesson
MOST_WARNINGS = 12  # in one lesson
WARNINGS_A_STEP = 2
BUILT_IN = ("sample:", "topohub:")
KIND_NAMES: dict[type, str] = {str: "text", list: "a list"}


def tour_file() -> bytes:
    return shipped("lessons", "tour.json").read_bytes()


def course(data: bytes) -> tuple[str, list[Story]]:
    """Return the title of a lesson file, and a story for each lesson.

    A story opens with its warnings, if any.
    """
    document = parse_json(decoded(data, []))
    with _explained_by(file_warnings(document)):
        title, lessons = _contents(document)
    stories, warnings = [], []
    for number, lesson in enumerate(lessons, start=1):
        warnings.append(lesson_warnings(lesson, number))
        with _explained_by(warnings[-1]), placed(f"Lesson {number}"):
            stories.append(_lesson(lesson))
    warnings[0] = file_warnings(document) + warnings[0]
    # Whoever opens the file sees the first lesson, so that one points to the others.
    if later := [f"lesson {at + 1}" for at in range(1, len(lessons)) if warnings[at]]:
        pointer = f"Parts of this file are ignored: see the start of {joined(later)}."
        warnings[0].insert(0, pointer)
    return title, list(map(_with_warnings, stories, warnings))


def _contents(document: Any) -> tuple[str, list[Any]]:
    if not isinstance(document, dict) or "augviz_lessons" not in document:
        raise InputError(
            'A lesson file is a JSON object with "augviz_lessons": 1 and a list of'
            ' "lessons".'
        )
    if read_count(document["augviz_lessons"], 'version "augviz_lessons"', 1) > VERSION:
        raise InputError(
            f"This lesson file is newer than version {VERSION}, which this augviz"
            " reads. Update augviz."
        )
    _required(document, "lessons", "It holds the list of lessons.")
    lessons = _field(document, "lessons", list)
    if not 0 < len(lessons) <= MOST_LESSONS:
        raise InputError(f'"lessons" must list 1 to {MOST_LESSONS} lessons.')
    return _field(document, "title", str) or "Lessons", lessons


@contextmanager
def _explained_by(warnings: list[str]) -> Iterator[None]:
    """Add the first warnings to an error, since a misspelt key is its likely cause."""
    try:
        yield
    except InputError as error:
        raise InputError(" ".join([str(error), *warnings[:WARNINGS_A_STEP]])) from None


def _with_warnings(story: Story, warnings: list[str]) -> Story:
    if len(warnings) > MOST_WARNINGS:
        rest = f"There are {len(warnings) - MOST_WARNINGS:,} more."
        warnings = [*warnings[:MOST_WARNINGS], rest]
    first, steps = story["steps"][0], []
    for at in range(0, len(warnings), WARNINGS_A_STEP):
        text = " ".join(["Warning.", *warnings[at : at + WARNINGS_A_STEP]])
        steps.append(_remark(text, first["stage"], first["panes"]))
    return story | {"steps": steps + story["steps"]}


def _remark(text: str, stage: str, panes: list[View]) -> Step:
    return {"stage": stage, "text": text, "line": "", "panes": panes}


def _field(holder: Any, name: str, kind: type) -> Any:
    if not isinstance(holder, dict):
        raise InputError(f"Expected an object in braces, not {_shown(holder)}.")
    value = holder.get(name, kind())
    if not isinstance(value, kind):
        raise InputError(f'"{name}" must be {KIND_NAMES[kind]}, not {_shown(value)}.')
    return value


def _required(holder: dict[str, Any], name: str, purpose: str) -> Any:
    if name not in holder:
        raise InputError(f'The key "{name}" is missing. {purpose}')
    return holder[name]


def _shown(value: Any) -> str:
    """Return a value as its author wrote it: null, and not None."""
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    return quoted(json.dumps(value, ensure_ascii=False, default=str))


def _lesson(lesson: Any) -> Story:
    title, instance = _field(lesson, "title", str), _instance(lesson)
    asked = _field(lesson, "stages", list)
    listed = _field(lesson, "steps", list)
    with placed('"steps"'):
        needed = asked + [_field(step, "stage", str) for step in listed]
    engine = one_of(lesson.get("engine", "auto"), tuple(ENGINES), '"engine"')
    done, story = _story_with(instance, engine, needed)
    steps = story["steps"]
    if "stages" in lesson or "steps" in lesson:
        steps = _picked_steps(story, asked, listed)
    if lesson.get("questions") is False:
        for step in steps:
            step.pop("question", None)
    steps = _slides(instance, _field(lesson, "slides", list)) + steps
    if stretch := _field(lesson, "stretch", list)[:MOST_SIZES]:
        with placed('"stretch"'):
            sizes = [read_count(size, "size", 2, MOST_STRETCHED) for size in stretch]
        steps.append(stretch_step(done, story, sizes, SECONDS_A_LESSON))
    if not steps:
        raise InputError(
            'There is nothing to show: give "stages", "steps", "slides" or "stretch".'
        )
    opening = [step["panes"] is steps[0]["panes"] for step in story["steps"]]
    start = opening.index(True) if True in opening else 1
    intro = _field(lesson, "intro", str)
    # A question is asked on the way to its step, so one must come before.
    if not intro and "question" in steps[0]:
        intro = "This lesson opens with a question. Step forward to see it."
    if intro:
        before = steps[0]
        if before["line"]:  # it is no slide
            before = story["steps"][max(0, start - 1)]
        panes = before["panes"]
        steps.insert(0, _remark(intro, steps[0]["stage"], panes))
    if outro := _field(lesson, "outro", str):
        steps.append(_remark(outro, steps[-1]["stage"], steps[-1]["panes"]))
    story |= {
        "title": title or story["title"],
        "steps": steps,
        "stages": list(dict.fromkeys(s["stage"] for s in steps)),
    }
    add_geometry(story)
    # The first page does without it.
    from augviz.analysis.follow.histories import with_histories

    return with_histories(story, done, SECONDS_FOR_HISTORIES)


def _picked_steps(story: Story, stages: list[Any], listed: list[Any]) -> list[Step]:
    """Return all steps of some stages, and some single ones."""
    with placed('"stages"'):
        whole = [one_of(name, tuple(story["stages"]), "stage") for name in stages]
    picks = stage_picks(story, whole)
    for at, step in enumerate(listed, start=1):
        with placed(f"Step {at}"):
            within = _required(step, "step", "It counts from 1 within the stage.")
            number = step_number(story, step.get("stage"), within)
            picks[number] = _field(step, "text", str)
    if not picks:
        return []
    steps = picked(story, picks)["steps"]
    if not stages:  # or a step of ours would have to come before it
        steps[0].pop("question", None)
    return steps


def _instance(lesson: dict[str, Any]) -> Instance:
    forms = "sample:NAME, topohub:GROUP/NAME, or the content of an instance file"
    source = _required(lesson, "instance", f"It holds the lesson's network: {forms}.")
    is_named = isinstance(source, str) and source.startswith(BUILT_IN)
    if not isinstance(source, dict) and (not is_named or source in BUILT_IN):
        raise InputError(f'"instance" must be {forms}, not {_shown(source)}.')
    with placed('"instance"'):
        return load(source) if is_named else from_document(source)


def _story_with(
    instance: Instance, engine: str, stages: list[Any]
) -> tuple[Run, Story]:
    """Return the usual story or, if that lacks one of the stages, the paper's."""
    done = run(instance, engine, Clock(SECONDS_A_LESSON), watch=True)
    story = build_story(done)
    if any(stage not in [*story["stages"], PROOF] for stage in stages):
        with suppress(InputError):
            done = run(instance, "paper", Clock(SECONDS_A_LESSON), watch=True)
            story = build_story(done)
    if PROOF not in stages:
        return done, story
    try:
        return done, with_proof(done, story, Clock(SECONDS_A_LESSON))
    except NoProof as reason:
        raise InputError(f'There is no stage "{PROOF}". {reason}') from None


def _slides(instance: Instance, slides: list[Any]) -> list[Step]:
    """Each slide draws links on the network.

    The left pane keeps the slide before, for comparison.
    """
    names = Names(instance, typed=True)
    edges = list(map(set, instance.edges.tolist()))
    steps: list[Step] = []
    before: View = view("network", title="The network")
    for number, slide in enumerate(slides, start=1):
        with placed(f"Slide {number}"):
            text, listed = _field(slide, "text", str), _field(slide, "links", list)
            links = [_slide_link(names, link, at) for at, link in enumerate(listed)]
            lit = {_node(names, name, "lit") for name in _field(slide, "lit", list)}
            ringed = _field(slide, "focus", list)
            focus = [_node(names, name, "focus") for name in ringed]
        marked = {"lit": [at for at, ends in enumerate(edges) if ends <= lit]}
        now = view(
            "network", links=links, nodes={"focus": focus}, edges=marked, title="Now"
        )
        steps.append(_remark(text, "The idea", [before, now]))
        before = {**now, "title": "Before"}
    return steps


def _slide_link(names: Names, link: Any, at: int) -> Arc:
    with placed(f"Link {at + 1}"):
        key = _field(link, "key", str) or f"slide link {at}"
        purpose = 'A link runs "from" one node "to" another.'
        ends = [
            _node(names, _required(link, end, purpose), end) for end in ("from", "to")
        ]
        look = one_of(link.get("look", "chosen"), tuple(LINKS), '"look"')
        label, out_of = _field(link, "label", str), _field(link, "out_of", str)
        return arc(key, ends, look, label, out_of)


def _node(names: Names, name: Any, key: str) -> int:
    if name is None or isinstance(name, bool | list | dict):
        raise InputError(f'"{key}" must name a node, and {_shown(name)} names none.')
    with placed(f'"{key}"'):
        return names.node(str(name))
