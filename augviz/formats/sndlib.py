"""SNDlib's native format. Only NODES and LINKS are read; the rows of DEMANDS look like links, but are none."""

import re

from augviz.formats.text import lines
from augviz.model import InputError
from augviz.model.draft import Draft
from augviz.model.numbers import read_coordinate


def read_sndlib(text: str, draft: Draft) -> None:
    section, closed = "", set()
    positions = {}
    draft.may_list_both_ways = True
    for number, line in lines(text):
        if name := re.fullmatch(r"# network (\S+)\s*", line):
            draft.fields["name"] = name[1]
        fields = line.partition("#")[0].replace("(", " ( ").replace(")", " ) ").split()
        try:
            if len(fields) == 2 and fields[1] == "(" and not section:
                section = fields[0]
            elif fields == [")"]:
                closed.add(section)
                section = ""
            elif fields and section == "NODES":
                node = draft.declare(fields[0])
                if len(fields) >= 4:
                    positions[node] = read_coordinate(fields[2]), read_coordinate(fields[3])
            elif fields and section == "LINKS":
                if len(fields) < 5 or fields[1:5:3] != ["(", ")"]:
                    raise InputError("A link reads: id ( source target ) …")
                draft.edge(draft.known(fields[2]), draft.known(fields[3]))
        except InputError as error:
            raise error.at(f"Line {number}") from None
    if section or not {"NODES", "LINKS"} <= closed:
        raise InputError(f"The file ends too early: the section {section or 'NODES or LINKS'} is not whole.")
    draft.place_all(positions, maybe_degrees=True)
