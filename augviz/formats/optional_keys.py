"""The keys of an instance file that change no answer, such as an edge's `course`."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import Any

from augviz.model import InputError, Instance, with_courses

TITLES = "detail_titles"
HIDE_ANSWER = "hide_answer"
ARRANGEMENT = "arrangement"
FURTHEST = 10**7  # a picture is 1,000 wide


def add_optional_keys(document: dict[str, Any], instance: Instance) -> None:
    """Write those of the keys that an instance needs into its document."""
    if instance.hide_answer:
        document["graph"][HIDE_ANSWER] = True
    if instance.arrangement:
        document["graph"][ARRANGEMENT] = instance.arrangement
    for edge, course in instance.edge_courses().items():
        document["edges"][edge]["course"] = course.tolist()
    if instance.link_details:
        titles, columns = zip(*instance.link_details, strict=True)
        document["graph"][TITLES] = list(titles)
        for candidate, *texts in zip(document["candidates"], *columns, strict=True):
            candidate["details"] = texts


class OptionalKeys:
    """Collects these keys while a file is read.

    In another program's file they mean something else.
    """

    def __init__(self, graph: dict[str, Any]) -> None:
        self._is_ours = "augviz" in graph
        self._titles = _texts(graph.get(TITLES), f'"{TITLES}"') if self._is_ours else []
        self._hides_answer = graph.get(HIDE_ANSWER) if self._is_ours else None
        if not isinstance(self._hides_answer, bool | None):
            raise InputError(f'"{HIDE_ANSWER}" must be true or false.')
        arranged = graph.get(ARRANGEMENT) if self._is_ours else None
        self._arrangement = read_arrangement(arranged)
        self._details: list[list[str]] = []
        self._lines: list[tuple[int, int, list[list[float]]]] = []

    def edge(self, one: int, other: int, item: dict[str, Any]) -> None:
        if not self._is_ours:
            return
        course = item["course"] if isinstance(item.get("course"), list) else []
        self._lines.append((one, other, list(map(_point, course))))

    def candidate(self, item: dict[str, Any]) -> None:
        if not self._titles:
            return
        texts = _texts(item.get("details"), '"details"') or [""] * len(self._titles)
        if len(texts) != len(self._titles):
            raise InputError(
                f'"details" must have one text for each of the {len(self._titles)}'
                f' "{TITLES}".'
            )
        self._details.append(texts)

    def added_to(self, instance: Instance) -> Instance:
        if any(course for _, _, course in self._lines):
            instance = with_courses(instance, self._lines)
        if self._details:
            columns = zip(*self._details, strict=True)
            details = tuple(zip(self._titles, columns, strict=True))
            links = replace(instance.links, details=details)
            instance = replace(instance, candidates=links)
        if self._arrangement:
            instance = replace(instance, arrangement=self._arrangement)
        return replace(instance, hide_answer=True) if self._hides_answer else instance


def read_arrangement(value: Any) -> dict[str, list[list[float]]]:
    def is_number(part: Any) -> bool:
        return isinstance(part, int | float | Decimal) and -FURTHEST < part < FURTHEST

    def is_row(row: Any) -> bool:
        return isinstance(row, list) and len(row) == 3 and all(map(is_number, row))

    pictures = {} if value is None else value
    if not isinstance(pictures, dict) or not all(
        isinstance(rows, list) and all(map(is_row, rows)) for rows in pictures.values()
    ):
        raise InputError(
            f'"{ARRANGEMENT}" must give each picture a list of [key, x, y] in numbers.'
        )
    return {
        name: [[int(key), float(x), float(y)] for key, x, y in rows]
        for name, rows in pictures.items()
    }


def _texts(value: Any, what: str) -> list[str]:
    if value is None:
        return []
    kinds = str | int | Decimal
    if not isinstance(value, list) or not all(isinstance(one, kinds) for one in value):
        raise InputError(f"{what} must be a list of texts.")
    return [str(text).encode(errors="replace").decode() for text in value]


def _point(value: Any) -> list[float]:
    is_pair = isinstance(value, list) and len(value) == 2
    if is_pair and all(isinstance(part, int | float | Decimal) for part in value):
        # A huge integer would overflow.
        point = [float(Decimal(part)) for part in value]
        if all(map(math.isfinite, point)):
            return point
    raise InputError('Each point of a "course" must be a list of two numbers.')
