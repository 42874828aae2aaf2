"""Google Earth's KML: placemarks that are points or lines."""

import re

from augviz.formats.geometry import Line, Site, join_lines, line_of, named_sites, point_of
from augviz.formats.xml_stream import Element, walk
from augviz.model import counted
from augviz.model.draft import Draft


def read_kml(text: str, draft: Draft) -> None:
    sites: list[Site] = []
    lines: list[Line] = []
    others: list[int] = []

    def placemark(element: Element) -> None:
        name = next((child.text for child in element.children if child.tag == "name"), "")
        place = f"Line {element.line}"
        shapes = list(element.below("Point", "LineString"))
        if not shapes:
            others.append(element.line)
        for shape in shapes:
            triples = re.sub(r" ?, ?", ",", " ".join(shape.needed("coordinates").split())).split()
            points = [point_of(triple.split(",")) for triple in triples]
            if shape.tag == "Point":
                sites.extend(Site(point, attributes={"label": name}, place=place) for point in points)
            else:
                lines.append(Line(line_of(points), place=place))

    walk(text, {"Placemark": placemark})
    join_lines(draft, named_sites(sites, "label"), lines, degrees=True)
    if others:
        draft.notes.append(f"Ignored {counted(len(others), 'placemark')} with neither a point nor a line.")
