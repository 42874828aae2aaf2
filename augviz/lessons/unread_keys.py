"""What a lesson file holds that would go unread.

These are warnings, since such a file must still open.
"""

import difflib
from collections.abc import Iterator
from typing import Any

from augviz.model import quoted

MOST_SIZES = 20

FILE_KEYS = ("augviz_lessons", "title", "lessons")
LESSON_KEYS = (
    "title",
    "instance",
    "intro",
    "slides",
    "stages",
    "steps",
    "engine",
    "questions",
    "stretch",
    "outro",
)
STEP_KEYS = ("stage", "step", "text")
SLIDE_KEYS = ("text", "links", "focus", "lit")
LINK_KEYS = ("from", "to", "label", "look", "key", "out_of")
INSTANCE_KEYS = (
    "graph",
    "nodes",
    "edges",
    "links",
    "candidates",
    "directed",
    "multigraph",
)


def file_warnings(document: Any) -> list[str]:
    return list(_unknown_keys(document, FILE_KEYS, "Top of the file"))


def lesson_warnings(lesson: Any, number: int) -> list[str]:
    if not isinstance(lesson, dict):
        return []
    place = f"Lesson {number}"
    warnings = list(_unknown_keys(lesson, LESSON_KEYS, place))
    instance = lesson.get("instance")
    warnings += _unknown_keys(instance, INSTANCE_KEYS, f"{place}, instance")
    for at, step in enumerate(_listed(lesson, "steps"), start=1):
        warnings += _unknown_keys(step, STEP_KEYS, f"{place}, step {at}")
    for slide_number, slide in enumerate(_listed(lesson, "slides"), start=1):
        slide_place = f"{place}, slide {slide_number}"
        warnings += _unknown_keys(slide, SLIDE_KEYS, slide_place)
        for link_number, link in enumerate(_listed(slide, "links"), start=1):
            link_place = f"{slide_place}, link {link_number}"
            warnings += _unknown_keys(link, LINK_KEYS, link_place)
    if not isinstance(lesson.get("questions", True), bool):
        warnings.append(
            f'{place}: "questions" is ignored, as it must be true or false, without'
            " quotes."
        )
    if len(_listed(lesson, "stretch")) > MOST_SIZES:
        warnings.append(
            f'{place}: only the first {MOST_SIZES} sizes of "stretch" are used.'
        )
    return warnings


def _listed(holder: Any, key: str) -> list[Any]:
    value = holder.get(key) if isinstance(holder, dict) else None
    return value if isinstance(value, list) else []


def _unknown_keys(holder: Any, known: tuple[str, ...], place: str) -> Iterator[str]:
    if not isinstance(holder, dict):
        return
    for key in holder:
        # An underscore marks the author's own note.
        if key not in known and not key.startswith("_"):
            typed = key[:200].casefold()
            (nearest,) = difflib.get_close_matches(typed, known, 1, cutoff=0)
            yield (
                f"{place}: the key {quoted(key)} is unknown, and is ignored. The"
                f' nearest known key is "{nearest}".'
            )
