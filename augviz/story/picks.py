"""Some of a story's steps, each with its own words or with the lecturer's."""

import re
from collections.abc import Collection

from augviz.model import InputError, quoted
from augviz.story.format import Story

Picks = dict[int, str]  # a step's number, from 1 → its caption, or "" for its own


def read_ranges(text: str) -> list[range]:
    """Return the numbers of steps as they are typed.

    >>> read_ranges("3, 8-10")
    [range(3, 4), range(8, 11)]
    """
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,6})\s*(?:[-–]\s*(\d{1,6})\s*)?", part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 0 < first <= last:
            raise InputError(
                "Steps are numbers from 1 and rising ranges, as in 3,8-10, and"
                f" {quoted(part.strip())} is neither."
            )
        ranges.append(range(first, last + 1))
    return ranges


def stage_picks(story: Story, stages: Collection[str]) -> Picks:
    steps = enumerate(story["steps"], start=1)
    return {number: "" for number, step in steps if step["stage"] in stages}


def check_picks(story: Story, picks: Picks) -> None:
    count = len(story["steps"])
    if not picks:
        raise InputError("No step is picked.")
    if not 1 <= min(picks) <= max(picks) <= count:
        raise InputError(f"There is no step {max(picks)}: this story has {count}.")


def picked(story: Story, picks: Picks) -> Story:
    """Return a story of only these steps, in its own order."""
    check_picks(story, picks)
    steps = []
    for number, caption in sorted(picks.items()):
        step = story["steps"][number - 1]
        steps.append(step | {"text": caption or step["text"]})
    stages = list(dict.fromkeys(step["stage"] for step in steps))
    return story | {"steps": steps, "stages": stages}
