"""A lesson's key "steps".

A step is counted within its stage, so a change to another stage does not shift it.
"""

import json
from dataclasses import replace
from typing import Any

from augviz.formats import to_document
from augviz.model import InputError, Instance
from augviz.model.instance import one_of
from augviz.model.numbers import read_count
from augviz.story import Story
from augviz.story.picks import Picks, check_picks, stage_picks

VERSION = 1


def lesson_file(instance: Instance, engine: str, story: Story, picks: Picks) -> str:
    """Return a lesson file that plays these steps."""
    check_picks(story, picks)
    steps = []
    for number, caption in sorted(picks.items()):
        stage = story["steps"][number - 1]["stage"]
        step = {"stage": stage, "step": _numbers_of(story, stage).index(number) + 1}
        steps.append(step | {"text": caption} if caption else step)
    title = instance.name or "A lesson"
    lesson = {
        "title": title,
        "steps": steps,
        "engine": engine,
        "instance": to_document(replace(instance, hide_answer=False)),
    }
    document = {"augviz_lessons": VERSION, "title": title, "lessons": [lesson]}
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def step_number(story: Story, stage: Any, step: Any) -> int:
    """Return the number in the whole story of a stage's step."""
    numbers = _numbers_of(story, one_of(stage, tuple(story["stages"]), '"stage"'))
    within = read_count(step, '"step"', 1)
    if within > len(numbers):
        raise InputError(f"There is no step {within}: {stage} has {len(numbers)}.")
    return numbers[within - 1]


def _numbers_of(story: Story, stage: str) -> list[int]:
    return list(stage_picks(story, [stage]))
