"""Opening a graph in any format. The content decides the format; the file's name only settles a doubt."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from augviz.formats import catalog
from augviz.formats.document import from_document, parse_json
from augviz.formats.dot import read_dot
from augviz.formats.gml import read_gml
from augviz.formats.matpower import read_matpower
from augviz.formats.metis import looks_like_metis, read_metis
from augviz.formats.pajek import read_pajek
from augviz.formats.sndlib import read_sndlib
from augviz.formats.tables import (
    Sheet,
    read_graph_tables,
    text_sheet,
    with_link_table,
    with_node_table,
    workbook_sheets,
)
from augviz.formats.text import check_size, decoded, unpacked
from augviz.formats.xml_graphs import read_xml
from augviz.model import CandidateRule, InputError, Instance, with_links
from augviz.model.draft import Draft
from augviz.model.limits import MAX_BYTES

Source = str | PathLike[str]

_ZIP = b"PK\x03\x04"
_COMMENTS = r"(?:\s++|[#%].*+|//.*+|/\*(?s:.*?)\*/)*+"
_SIGNS: tuple[tuple[str, Callable[[str, Draft], None]], ...] = (
    (r"\A\s*<[?!\w]", read_xml),
    (rf"(?i)\A{_COMMENTS}\*(?:vertices|network)\b", read_pajek),
    (rf"(?i)\A{_COMMENTS}(?:strict\s+)?(?:di)?graph\b{_COMMENTS}(?:\"[^\"]*\"|[\w.]*){_COMMENTS}\{{", read_dot),
    (r"(?mi)^[ \t]*graph\s*\[", read_gml),
    (r"(?m)\A\?SNDlib|^NODES *\( *$", read_sndlib),
    (r"(?m)^[ \t]*(?:function +(?:mpc|\[baseMVA)|mpc\.\w+ *=)", read_matpower),
)
_EXTENSIONS = {".gml": read_gml, ".dot": read_dot, ".gv": read_dot, ".m": read_matpower, ".graphml": read_xml}


@dataclass(frozen=True)
class Reading:
    """Choices in how a graph file is read."""

    keep_both_directions: bool = False  # do not merge edges that are all listed once each way
    multiplicities: bool = False  # an edge's weight is its number of parallel copies


def load(
    source: Source,
    *,
    links: Source | None = None,
    nodes: Source | None = None,
    candidates: str | None = None,
    cost: str | None = None,
    allow_doubling: bool = False,
    keep_both_directions: bool = False,
    multiplicities: bool = False,
    **options: Any,
) -> Instance:
    """Return the instance in a file, "-" (standard input), "sample:NAME" or "topohub:GROUP/NAME".

    `links` and `nodes` name tables of candidates and of coordinates. `candidates` ("auto", "all", "nearest:N" or
    "hops:N"), `cost` ("distance", "hops" or "unit") and `allow_doubling` generate candidates in place of the file's.
    `options` are those of `Instance.with_options`; one that is None leaves the file's value.

    >>> load("sample:triangle", p=2).p
    2
    """
    kind, _, key = str(source).partition(":")
    if kind == "sample" and key:
        instance = catalog.sample(key)
    elif kind == "topohub" and key:
        instance = catalog.real_network(key)
    else:
        instance = read_graph(content_of(source), Path(source).name, Reading(keep_both_directions, multiplicities))
    for table, reader in ((nodes, read_nodes), (links, read_links)):
        if table is not None:
            try:
                instance = reader(instance, content_of(table))
            except InputError as error:
                raise error.at(str(table)) from None
    if candidates or cost or allow_doubling:
        if links is not None:
            raise InputError("Candidates come either from a table or from a rule. Give only one of the two.")
        old = instance.candidate_rule
        instance = with_candidate_rule(
            instance, CandidateRule(candidates or old.pairs, cost or old.cost, allow_doubling or old.allow_doubling)
        )
    return instance.with_options(**{name: value for name, value in options.items() if value is not None})


def with_candidate_rule(instance: Instance, candidate_rule: CandidateRule) -> Instance:
    """Return the instance with generated candidates in place of any that it lists."""
    notes = []
    if instance.candidates is not None:
        marks = ", and of their pins and bans" if instance.pinned or instance.banned else ""
        notes.append(f"Generated candidates take the place of the listed ones{marks}.")
    return replace(with_links(instance, None, notes), candidate_rule=candidate_rule)


def read_graph(data: bytes, name: str = "", reading: Reading | None = None) -> Instance:
    """Return the instance in a file's content."""
    reading = reading or Reading()
    data, path = unpacked(data), Path(name.removesuffix(".gz"))
    draft = Draft(reading.multiplicities)
    if data.startswith(_ZIP):
        read_graph_tables(workbook_sheets(data), draft)
    elif not (text := decoded(data, draft.notes)).strip():
        raise InputError("The file is empty.")
    elif re.match(r'\s*(?:\{|\[\s*[\[{"\]])', text) or re.search(r'"nodes"\s*:\s*\[', text[:2_000]):
        return _named(from_document(parse_json(text), draft, not reading.keep_both_directions), path)
    else:
        _reader(text, path.suffix.lower())(text, draft)
    return _named(Instance.from_draft(draft, not reading.keep_both_directions), path)


def read_links(instance: Instance, data: bytes) -> Instance:
    """Return the instance with the candidates in a table's content."""
    return with_link_table(instance, *_table(data, "candid"))


def read_nodes(instance: Instance, data: bytes) -> Instance:
    """Return the instance with the coordinates in a table's content."""
    return with_node_table(instance, *_table(data, "node"))


def _table(data: bytes, wanted: str) -> tuple[Sheet, list[str]]:
    notes: list[str] = []
    data = unpacked(data)
    sheets = workbook_sheets(data) if data.startswith(_ZIP) else [text_sheet(decoded(data, notes))]
    if not sheets or not sheets[0].first:
        raise InputError("The table is empty.")
    sheet = next((sheet for sheet in sheets if wanted in sheet.name.lower()), sheets[0])
    if len(sheets) > 1:
        notes.append(f"Of the workbook's sheets, only {sheet.name} is read.")
    return sheet, notes


def _reader(text: str, extension: str) -> Callable[[str, Draft], None]:
    head = text[:100_000]
    if reader := next((reader for sign, reader in _SIGNS if re.search(sign, head)), None):
        return reader
    if looks_like_metis(text):
        return read_metis
    widths = {len(line.split()) for line in head.splitlines()[:-1] if line.strip() and line[0] not in "%#"}
    if (
        extension in (".graph", ".metis")
        and re.match(rf"{_COMMENTS}\d+ +\d+", head)
        and (widths != {2} or len(head) < 60)
    ):
        return read_metis
    if extension in _EXTENSIONS and len(head.strip().splitlines()) < 2:  # cut short before its first sign
        return _EXTENSIONS[extension]
    return lambda text, draft: read_graph_tables([text_sheet(text)], draft)


def _named(instance: Instance, path: Path) -> Instance:
    if not instance.nodes:
        raise InputError("The file holds no nodes.")
    return instance if instance.name or path.name == "-" else replace(instance, name=path.stem)


def content_of(source: Source) -> bytes:
    if source == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    try:
        with open(source, "rb") as file:
            size = Path(source).stat().st_size
            check_size(size)
            return file.read() if size else file.read(MAX_BYTES + 1)  # a pipe has no size
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"The file cannot be read ({getattr(error, 'strerror', None) or error}).") from None
