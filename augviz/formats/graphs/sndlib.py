"""SNDlib, native and XML. Demands look like links, but are none."""

import re

from augviz.formats.attributed_graph import Listing
from augviz.formats.reading import File
from augviz.formats.text import numbered_lines
from augviz.formats.xml_stream import Element, walk
from augviz.model import InputError
from augviz.model.draft import Draft
from augviz.model.numbers import read_coordinate


def read(file: File, draft: Draft) -> None:
    # A separate model file says whether links have a direction.
    draft.may_list_both_ways = True
    if file.code.lstrip().startswith("<"):
        _read_xml(file, draft)
    else:
        _read_native(file.code, draft)


def _read_native(text: str, draft: Draft) -> None:
    section, closed = "", set()
    positions = {}
    with numbered_lines(text) as lines:
        for line in lines:
            if name := re.fullmatch(r"# network (\S+)\s*", line):
                draft.fields["name"] = name[1]
            fields = re.findall(r"[()]|[^\s()]+", line.partition("#")[0])
            if len(fields) == 2 and fields[1] == "(" and not section:
                section = fields[0]
            elif fields == [")"]:
                closed.add(section)
                section = ""
            elif fields and section == "NODES":
                node = draft.declare(fields[0])
                if len(fields) >= 4:
                    x, y = map(read_coordinate, fields[2:4])
                    positions[node] = x, y
            elif fields and section == "LINKS":
                if len(fields) < 5 or fields[1:5:3] != ["(", ")"]:
                    raise InputError("A link reads: id ( source target ) …")
                draft.edge(draft.known(fields[2]), draft.known(fields[3]))
    if section or not {"NODES", "LINKS"} <= closed:
        which = section or "NODES or LINKS"
        raise InputError(f"The file ends too early: the section {which} is not whole.")
    # The format calls both kinds longitude and latitude, but only the pixels of a
    # drawing are whole numbers.
    are_pixels = all(x.is_integer() and y.is_integer() for x, y in positions.values())
    if are_pixels:  # which count from the top
        positions = {node: (x, -y) for node, (x, y) in positions.items()}
    draft.place_all(positions, maybe_degrees=not are_pixels)
    if positions and are_pixels:
        draft.notes.append(
            "The coordinates are whole numbers, so they are read as x and y in a plane,"
            " not as degrees."
        )


def _read_xml(file: File, draft: Draft) -> None:
    listing = Listing()

    def node(element: Element) -> None:
        position: dict[str, str | float] = {
            axis.tag: axis.text for axis in element.below("x", "y")
        }
        group = element.above("nodes")
        kind = group.attributes.get("coordinatesType") if group else None
        if kind == "pixel" and "y" in position:  # they count from the top
            position["y"] = -read_coordinate(position["y"])
        listing.node(element.line, element.needed("id"), position)

    def link(element: Element) -> None:
        ends = element.needed("source"), element.needed("target")
        listing.edge(element.line, *ends, {})

    def nodes(element: Element) -> None:
        if element.attributes.get("coordinatesType") == "geographical":
            listing.about = {"crs": "EPSG:4326"}

    walk(file.code, {"node": node, "link": link, "nodes": nodes})
    listing.fill(file, draft)
