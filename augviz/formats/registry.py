"""The table of formats. A format is one module and one entry here.

The content decides the format, and the first entry whose sign shows wins. The file's name only settles a doubt.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from augviz.formats.document import from_document, parse_json
from augviz.formats.dot import read_dot
from augviz.formats.gml import read_gml
from augviz.formats.matpower import read_matpower
from augviz.formats.metis import looks_like_metis, read_metis
from augviz.formats.pajek import read_pajek
from augviz.formats.reading import File
from augviz.formats.sndlib import read_sndlib
from augviz.formats.tables import read_table
from augviz.formats.xml_graphs import read_xml
from augviz.model import InputError, Instance, quoted
from augviz.model.draft import Draft

Sign = Callable[[File], bool]
Reader = Callable[[File], Instance]

HEAD = 100_000  # characters that are searched for a sign
_COMMENTS = r"(?:\s++|[#%].*+|//.*+|/\*(?s:.*?)\*/)*+"


@dataclass(frozen=True)
class Format:
    name: str  # for --format
    title: str
    read: Reader
    sign: Sign | None = None  # whether the content shows the format
    extensions: tuple[str, ...] = ()  # of files that have this format even where no sign shows
    is_table: bool = False


def _shows(pattern: str) -> Sign:
    return lambda file: not file.is_zip and re.search(pattern, file.text[:HEAD]) is not None


def _drafted(fill: Callable[[File, Draft], None]) -> Reader:
    def read(file: File) -> Instance:
        draft = file.draft()
        fill(file, draft)
        return Instance.from_draft(draft, not file.reading.keep_both_directions)

    return read


def _of_text(fill: Callable[[str, Draft], None]) -> Reader:
    return _drafted(lambda file, draft: fill(file.text, draft))


def _read_json(file: File) -> Instance:
    return from_document(parse_json(file.text), file.draft(), not file.reading.keep_both_directions)


_DOT = rf"(?i)\A{_COMMENTS}(?:strict\s+)?(?:di)?graph\b{_COMMENTS}(?:\"[^\"]*\"|[\w.]*){_COMMENTS}\{{"

FORMATS = {
    entry.name: entry
    for entry in (
        Format("json", "JSON", _read_json, _shows(r'\A\s*(?:\{|\[\s*[\[{"\]])|\A(?s:.){0,2000}?"nodes"\s*:\s*\[')),
        Format("xml", "XML", _of_text(read_xml), _shows(r"\A\s*<[?!\w]")),
        Format("pajek", "Pajek", _of_text(read_pajek), _shows(rf"(?i)\A{_COMMENTS}\*(?:vertices|network)\b")),
        Format("dot", "DOT", _of_text(read_dot), _shows(_DOT)),
        Format("gml", "GML", _of_text(read_gml), _shows(r"(?mi)^[ \t]*graph\s*\[")),
        Format("sndlib", "SNDlib", _of_text(read_sndlib), _shows(r"(?m)\A\?SNDlib|^NODES *\( *$")),
        Format(
            "matpower",
            "MATPOWER",
            _of_text(read_matpower),
            _shows(r"(?m)^[ \t]*(?:function +(?:mpc|\[baseMVA)|mpc\.\w+ *=)"),
        ),
        Format(
            "metis",
            "METIS",
            _of_text(read_metis),
            lambda file: not file.is_zip and looks_like_metis(file.text, file.extension in (".graph", ".metis")),
        ),
        Format("table", "Table of edges", _drafted(read_table), is_table=True),
        Format("adjacency", "Adjacency list", _drafted(read_table), is_table=True),
        Format("matrix", "Adjacency matrix", _drafted(read_table), is_table=True),
    )
}


def format_of(file: File) -> Format:
    """Return the format that the user named, or else the one that the content shows."""
    if (name := file.reading.format) is not None:
        if name.lower() not in FORMATS:
            raise InputError(f"There is no format {quoted(name)}. The formats are {', '.join(sorted(FORMATS))}.")
        return FORMATS[name.lower()]
    shown = (entry for entry in FORMATS.values() if entry.sign and entry.sign(file))
    named = (entry for entry in FORMATS.values() if file.extension in entry.extensions)
    return next(shown, None) or next(named, FORMATS["table"])
