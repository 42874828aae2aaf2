"""The worker's tasks for the Stretch slider. Each raises `InputError`."""

import json

from augviz.model import Clock, InputError, Instance
from augviz.pipeline import Verdict
from augviz.story import Story
from augviz.story.stretch import kept_instance, stretch_frame


def frame(run: Verdict, stories: str, size: int, clock: Clock) -> str:
    """Return the `StretchFrame` of one stop, as JSON."""
    network = _story_with_stop(stories, size)["scenes"]["network"]
    return json.dumps(stretch_frame(run, network, size, clock), separators=(",", ":"))


def kept(run: Verdict, stories: str, size: int) -> Instance:
    _story_with_stop(stories, size)
    return kept_instance(run, size)


def _story_with_stop(stories: str, size: int) -> Story:
    story: Story = json.loads(stories)[0]
    if "stretch" not in story or size not in story["stretch"]["sizes"][1:]:
        raise InputError("The slider has no such stop.")
    return story
