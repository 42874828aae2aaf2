"""The table of formats. A format is one module and one line here.

The module has a function `read(file, draft)`, which fills the draft. It is imported
when a file needs it. The content decides the format, and the first entry whose sign
shows wins. The file's name counts where none does.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import islice

from augviz.formats.graphs.graph6 import looks_like_graph6
from augviz.formats.graphs.metis import looks_like_metis
from augviz.formats.graphs.tgf import looks_like_tgf
from augviz.formats.questions import settle_directions
from augviz.formats.reading import File
from augviz.formats.refusals import refuse_foreign, refuse_text
from augviz.formats.text import line_at
from augviz.model import InputError, Instance, Remedy, quoted

HEAD = 100_000  # characters that are searched for a sign
AS_TABLE = Remedy("Read the file as a table", {"format": "table"})
_TABLES = "tables.files"


@dataclass(frozen=True)
class Format:
    name: str  # for --format
    title: str
    module: str  # below `augviz.formats`
    sign: str | Callable[[File], bool] = ""  # a pattern in the content, or a test
    extensions: tuple[str, ...] = ()  # of its files, even where no sign shows
    is_by_name: bool = False  # only the file's name speaks for it

    @property
    def is_table(self) -> bool:
        return self.module == _TABLES

    def shows_in(self, file: File) -> bool:
        if callable(self.sign):
            return self.sign(file)
        return bool(self.sign and re.search(self.sign, file.code[:HEAD]))

    def read(self, file: File) -> Instance:
        """Return the file's instance. A reader may finish its draft itself."""
        draft = file.draft()
        try:
            reader = import_module(f"augviz.formats.{self.module}")
            if instance := reader.read(file, draft):
                return instance
            settle_directions(file, draft)
            return Instance.from_draft(draft, not file.reading.keep_both_directions)
        except InputError as error:
            if not self.is_by_name:
                raise
            cause = f"{error.cause} The file is read as {self.title} for its name."
            raise InputError(cause, [*error.remedies, AS_TABLE], error.place) from None


# Before Python 3.11.5, a possessive group loses its place if a round fails half way.
# A last branch `(?!)` restores it, here and in the readers.
_COMMENTS = r"(?:\s++|[#%].*+|//.*+|/\*(?s:.*?)\*/|(?!))*+"
_XML = (
    r"\A(?:\s++|<\?(?s:.*?)\?>|<!--(?s:.*?)-->"
    r"|<!DOCTYPE[^\[>]*+(?:\[(?s:.*?)\])?\s*>|(?!))*+<(?:\w+:)?"
)
_JSON = rf"\A{_COMMENTS}" + r'(?:\{|\[\s*[\[{"\]])|\A(?s:.){0,2000}?"nodes"\s*:\s*\['
_DOT = (
    rf"(?i)\A{_COMMENTS}(?:strict\s+)?(?:di)?graph\b{_COMMENTS}"
    rf"(?:\"[^\"]*\"|[^\s{{\[]*+){_COMMENTS}\{{"
)
_GML = r'(?mi)^[ \t]*+(?:\w++[ \t]++(?:"[^"\n]*+"|[\d.]++)[ \t]++|(?!))*+graph\s*+\['
_PAJEK = rf"(?i)\A{_COMMENTS}\*(?:vertices|network|partition|vector)\b"
_MATSIM = _XML + r"network\b(?![^>]*sndlib)(?!(?s:.*?)<networkStructure)"
_SNDLIB = rf"(?m)\A\?SNDlib|^NODES *\( *$|{_XML}network\b"
_MATPOWER = (
    r"(?m)^[ \t]*+(?:function +(?:mpc|\[baseMVA)"
    r"|\w++\.(?:bus|branch|baseMVA) *=|mpc\.\w+ *=)"
)
_DIMACS = (
    r"\A(?:\s++|c\b.*+|[#%].*+)*+p[ \t]+"
    r"(?:(?:edges?|col|sp|max|min|asn|t[wd]|cep|ds|hs|ocr|w?cnf)[ \t]+\d+[ \t]+\d"
    r"|aux sp |[a-z]+[ \t]+\d+[ \t]+\d+\s+[ae][ \t]+\d+[ \t]+\d)"
)
_STEINLIB = (
    rf"(?i)\A{_COMMENTS}(?:33D32945|SECTION +(?:Graph|Comments?)\s+(?:Nodes|Name))\b"
)
_TNTP = r"(?m)^[ \t]*+<(?:NUMBER OF [A-Z]+|END OF METADATA)>"
_MTX = r"(?i)\A\s*%+ ?MatrixMarket"
_EPANET = r"(?mi)^[ \t]*+\[(?:JUNCTIONS|PIPES|CONDUITS)\][ \t]*$"
_MERMAID = (
    r"\A\s*+(?:---[ \t]*+\n(?s:.*?)\n[ \t]*+---)?(?:\s++|%%\{(?s:.*?)\}%%|%%.*+|(?!))*+"
    r"(?:graph|flowchart(?:-elk)?)"
    r"(?:[ \t]++(?:T[DB]|BT|LR|RL)\b(?!\s*+\{)"
    r"|[ \t]*+[;\n](?!\s*+[\[{])(?=(?s:.*?)(?:--[->]|==>|\.->)))"
)
_CONTAINERLAB = r"(?m)^topology:[ \t]*+(?:#.*+)?\n(?s:.*?)^[ \t]++nodes:"
_G6 = (".g6", ".s6", ".d6")

_ENTRIES = (
    Format("graph6", "graph6 or sparse6", "graphs.graph6", looks_like_graph6, _G6),
    Format("mermaid", "Mermaid", "graphs.mermaid", _MERMAID, (".mmd", ".mermaid")),
    Format("containerlab", "containerlab", "graphs.containerlab", _CONTAINERLAB),
    Format("json", "JSON or GeoJSON", "graphs.json_graphs", _JSON),
    Format("graphml", "GraphML", "graphs.graphml", _XML + r"graphml\b"),
    Format("gexf", "GEXF", "graphs.gexf", _XML + r"gexf\b"),
    Format("kml", "KML", "maps.kml", _XML + r"kml\b"),
    Format("matsim", "MATSim", "graphs.matsim", _MATSIM),
    Format("sndlib", "SNDlib", "graphs.sndlib", _SNDLIB),
    Format("tntp", "TNTP", "graphs.tntp", _TNTP),
    Format("mtx", "Matrix Market", "graphs.matrix_market", _MTX, (".mtx",)),
    Format("pajek", "Pajek", "graphs.pajek", _PAJEK),
    Format("dot", "DOT", "graphs.dot", _DOT),
    Format("gml", "GML", "graphs.gml", _GML),
    Format("matpower", "MATPOWER", "graphs.matpower", _MATPOWER, (".m",)),
    Format("dimacs", "DIMACS or PACE", "graphs.dimacs", _DIMACS),
    Format("steinlib", "SteinLib", "graphs.steinlib", _STEINLIB),
    Format("epanet", "EPANET or SWMM", "graphs.epanet", _EPANET, (".inp",)),
    Format("metis", "METIS", "graphs.metis", looks_like_metis),
    Format("tgf", "TGF", "graphs.tgf", looks_like_tgf, (".tgf",)),
    Format("sif", "SIF", "graphs.sif", extensions=(".sif",)),
    Format("table", "Table of edges", _TABLES),
    Format("arcs", "Table of arcs", _TABLES),
    Format("adjacency", "Adjacency list", _TABLES),
    Format("matrix", "Adjacency matrix", _TABLES),
)
FORMATS = {entry.name: entry for entry in _ENTRIES}

# What starts a graph in the formats that hold only one.
_STARTS = {
    "sndlib": r"^NODES *\( *$",
    "tntp": r"^[ \t]*+<END OF METADATA>",
    "mtx": r"(?i:^%+ ?MatrixMarket\s+matrix)",
    "matpower": r"^[ \t]*+function +mpc *=",
    "dimacs": r"^p[ \t]",
    "steinlib": r"(?i:^[ \t]*+SECTION +Graph\b)",
    "epanet": r"(?i:^[ \t]*+\[END\])",
    "tgf": r"^#[ \t]*$",
    "mermaid": r"^[ \t]*+(?:graph|flowchart)(?:[ \t]++[A-Z]{2})?[ \t;]*+$",
}


def format_of(file: File) -> Format:
    """Return the format that the user named, or else the one that the content shows."""
    refuse_foreign(file)
    entry = _named_or_shown(file)
    if entry.name in _STARTS:
        starts = re.finditer(_STARTS[entry.name], file.code, re.M)
        if second := next(islice(starts, 1, None), None):
            cause = "The file holds a second graph. Keep one graph a file."
            raise InputError(cause, place=line_at(file.code, second.start()))
    return entry


def _named_or_shown(file: File) -> Format:
    if (name := file.reading.format) is not None:
        if name.lower() in FORMATS:
            return FORMATS[name.lower()]
        names = ", ".join(sorted(FORMATS))
        raise InputError(f"There is no format {quoted(name)}. The formats are {names}.")
    if file.is_zip:
        return FORMATS["table"]
    for entry in FORMATS.values():
        if entry.shows_in(file):
            return entry
    refuse_text(file)
    for entry in FORMATS.values():
        if file.extension in entry.extensions:
            return replace(entry, is_by_name=True)
    return FORMATS["table"]
