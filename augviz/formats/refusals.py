"""Texts that could pass for a table or a graph, and are something else."""

import re
from typing import Any

from augviz.formats.json_values import lowered
from augviz.formats.reading import File
from augviz.formats.text import line_at
from augviz.formats.xml_stream import walk
from augviz.model import InputError

HEAD = 20_000  # characters that are searched

# By how a text starts.
_FOREIGN = {
    "a web page": r"(?i)\s*<(?:!doctype )?html",
    "a Git LFS pointer": r"version https://git-lfs",
    "GUESS's GDF": r"(?i)\s*nodedef>",
    "UCINET's DL": r"(?i)\s*dl[\s,]+n[rcm]?\s*=",
    "Netdraw's VNA": r"(?i)\s*\*(?:node|tie) data",
    "Tulip's TLP": r'\s*\(tlp "',
    "a LEDA graph": r"(?:#[^\n]*\n|\s|(?!))*+LEDA\.GRAPH",
    "a TSPLIB instance": r"(?:[A-Z_]+ *:[^\n]*\n)+\s*(?:NODE|EDGE)_[A-Z]+_SECTION",
    "a PSS/E case": r".*?END OF BUS DATA",
    "an IEEE CDF case": r"[^\n]*\nBUS DATA FOLLOWS",
    "an OpenDSS circuit": r'(?i)(?:.*?\n)?new +(?:object=)?"?(?:circuit|line)\.\w',
    "a Python program": r"(?:.*?\n)?(?:import networkx\b|def case\w*\(\):)",
    "a PlantUML diagram": r"\s*@start[a-z]+\b",
}
# By any line of a text that shows no format.
_LAST = {
    "a Mermaid diagram of another kind than a flowchart": (
        r"^[ \t]*+(?:[a-z]+Diagram(?:-v2)?|mindmap|gitGraph|[a-z]+-beta)[ \t]*+$"
    ),
    "YAML other than a containerlab topology": (
        r"^[ \t]*+(?:nodes|links|edges):[ \t]*+(?:\[|\n\s*+-[ \t]|\n[ \t]++\S+:)"
    ),
}
_ADVICE = {
    "a web page": "Open the raw file instead.",
    "a Git LFS pointer": "Open the file itself.",
    "TopoJSON": "Convert it with `ogr2ogr network.geojson FILE`.",
    "OpenStreetMap data": (
        "Convert it with"
        " `osmnx.save_graphml(osmnx.graph_from_xml(FILE), 'net.graphml')`."
    ),
    "a pandapower network": (
        "Convert it with `networkx.write_graphml("
        "pandapower.topology.create_nxgraph(net), 'net.graphml')`."
    ),
}
# The first line of DIMACS, Pajek, SteinLib, DOT or Mermaid.
_LATE_START = (
    r"(?m)^[ \t]*+(?:p (?:edges?|col|sp|max|min|t[wd]) +\d+ +\d+ *$|\*[Vv]ertices +\d"
    r"|SECTION Graph *$|(?:strict )?(?:di)?graph\b[^\n{]*+\{"
    r"|(?:graph|flowchart) (?:T[DB]|BT|LR|RL);? *$)"
)
_OPTICAL_LINES = ("Fiber", "RamanFiber", "Edfa", "Fused")


def refuse_foreign(file: File) -> None:
    """Raise an error for a known kind of text. With a format named, any is tried."""
    if file.is_zip or file.reading.format:
        return
    for title, sign in _FOREIGN.items():
        if re.match(sign, file.text[:HEAD], re.S):
            raise _refusal(title)


def refuse_text(file: File) -> None:
    """Raise an error if a text that shows no format is no table either."""
    text = file.code
    starts_as_xml = re.match(r"\s*<(?:[?!]|[\w.-]+(?::[\w.-]+)?[\s>])", text)
    if starts_as_xml and re.search(r"</|/>|<[?!]", text):
        if re.search(r"<osm[\s>]", text[:2000]):
            raise _refusal("OpenStreetMap data")
        walk(text, {})  # which tells of damage first
        raise InputError("This XML is not GraphML, GEXF, KML, MATSim or SNDlib.")
    for title, sign in _LAST.items():
        if re.search(sign, text[:HEAD], re.M):
            raise _refusal(title)
    if start := re.search(_LATE_START, text[:HEAD]):
        cause = "A graph starts here, below text that is no part of it."
        place = line_at(text, start.start())
        raise InputError(f"{cause} Delete that text.", place=place)


def refuse_json(document: dict[str, Any]) -> None:
    """Raise an error if an object is a network that is no list of nodes and edges."""
    if document.get("type") == "Topology":
        raise _refusal("TopoJSON")
    if document.get("_class") == "pandapowerNet":
        raise _refusal("a pandapower network")
    if isinstance(elements := document.get("elements"), list):
        kinds = (lowered(element).get("type") for element in elements)
        if any(kind in _OPTICAL_LINES for kind in kinds):
            raise _refusal("a GNPy network, with fibres among its nodes")


def _refusal(title: str) -> InputError:
    advice = _ADVICE.get(title, "List its edges as CSV, one a row.")
    return InputError(f"This is {title}, which augviz does not read. {advice}")
