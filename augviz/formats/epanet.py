"""The .inp files of EPANET (water mains) and SWMM (sewers). Pumps, valves and weirs are edges, like pipes."""

from collections import defaultdict
from collections.abc import Iterator

from augviz.formats.geometry import Point, point_of
from augviz.formats.listing import Caveats
from augviz.formats.text import lines, words
from augviz.model import InputError
from augviz.model.draft import Draft

_NODES = ("JUNCTIONS", "RESERVOIRS", "TANKS", "OUTFALLS", "STORAGE", "DIVIDERS")
_EDGES = ("PIPES", "PUMPS", "VALVES", "CONDUITS", "ORIFICES", "WEIRS", "OUTLETS")


def read_epanet(text: str, draft: Draft) -> None:
    courses: dict[str, list[Point]] = defaultdict(list)
    statuses = {}
    caveats = Caveats()
    number = 0
    try:  # in two passes, as sections come in any order
        for number, section, fields in _rows(text):  # noqa: B007 (the number is for the error below)
            if section in _NODES:
                draft.declare(fields[0])
            elif section == "VERTICES":
                courses[fields[0]].append(point_of(fields[1:]))
            elif section == "STATUS":
                statuses[fields[0]] = fields[-1]
        for number, section, fields in _rows(text):  # noqa: B007
            if section in _EDGES:
                if len(fields) < 3:
                    raise InputError("A link needs its id and two nodes.")
                draft.edge(draft.known(fields[1]), draft.known(fields[2]), course=courses.pop(fields[0], ()))
                caveats.look_at({"status": statuses.get(fields[0], fields[-1])})
            elif section == "COORDINATES" and fields[0] in draft.index:
                draft.place(draft.index[fields[0]], *point_of(fields[1:]))
    except InputError as error:
        raise error.at(f"Line {number}") from None
    draft.notes += caveats.notes()


def _rows(text: str) -> Iterator[tuple[int, str, list[str]]]:
    section = ""
    for number, line in lines(text):
        if fields := words(line.partition(";")[0]):
            if not fields[0].startswith("["):
                yield number, section, fields
            elif (section := fields[0].strip("[]").upper()) == "END":
                return
