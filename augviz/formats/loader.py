"""Opening a graph in any format, with the tables and options that come with it."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from augviz.candidates.cost_limit import cost_unit_of, with_fitting_limit
from augviz.formats import catalog
from augviz.formats.amounts import read_amount
from augviz.formats.reading import File, Reading
from augviz.formats.refusals import refuse_foreign
from augviz.formats.registry import AS_TABLE, format_of
from augviz.formats.remedies import read_or_ask
from augviz.formats.tariffs import Price, read_tariff, with_tariff
from augviz.formats.text import check_size
from augviz.model import (
    CandidateRule,
    InputError,
    Instance,
    Remedy,
    quoted,
    with_links,
)
from augviz.model.errors import placed
from augviz.model.instance import require_site_weights
from augviz.model.limits import MAX_BYTES
from augviz.model.terminals import TerminalsNeedEdges, typed_terminals

Source = str | PathLike[str]

_BUILT_IN: dict[str, Callable[[str], Instance]] = {
    "sample": catalog.sample,
    "topohub": catalog.topohub_network,
}
_HEADER = {None: None, True: True, False: False, "yes": True, "no": False}


def load(
    source: Source,
    *,
    links: Source | None = None,
    nodes: Source | None = None,
    candidates: str | None = None,
    cost: str | None = None,
    allow_doubling: bool = False,
    per_km: Price = None,
    per_link: Price = None,
    currency: str | None = None,
    site_weight: str | None = None,
    keep_both_directions: bool = False,
    multiplicities: bool = False,
    format: str | None = None,
    sheet: str | None = None,
    header: bool | str | None = None,
    columns: str | None = None,
    link_columns: str | None = None,
    link_sheet: str | None = None,
    link_header: bool | str | None = None,
    node_sheet: str | None = None,
    decimal: str | None = None,
    names: str | None = None,
    rows: str | Sequence[str] = (),
    **options: Any,
) -> Instance:
    """Return the instance in a file, "-" (standard input), or "sample:NAME".

    "topohub:GROUP/NAME" is a published network.

    `links` and `nodes` name tables of candidates and of nodes. `candidates` ("auto",
    "all", "nearest:N" or "hops:N"), `cost` ("distance", "hops" or "unit") and
    `allow_doubling` generate candidates in place of the file's. `per_km`, `per_link`
    and `currency` price generated ones in money.

    `site_weight` names the nodes' column or attribute that says what each site counts
    for in `protect`.

    The keywords from `format` to `rows` answer a reader's question, whose message names
    them. `sheet` and `header` are for the first file that is a workbook, or a table.

    `options` are those of `Instance.with_options`; None leaves the file's value.
    `terminals` may also be a text, "Riga,Oslo" or "all".

    >>> load("sample:triangle", p=2).p
    2
    """
    of_edges, of_nodes = (columns, None) if nodes is None else _parted(columns)
    rules = (rows,) if isinstance(rows, str) else tuple(rows)
    shared = Reading(decimal=decimal, names=names, rows=rules, site_weight=site_weight)
    files = _Files(shared, {"sheet": sheet, "header": _flag(header)})
    kind, _, key = str(source).partition(":")
    if kind in _BUILT_IN and key:
        instance = _BUILT_IN[kind](key)
    else:
        file = files.opened(
            source,
            keep_both_directions=keep_both_directions,
            multiplicities=multiplicities,
            format=format,
            columns=of_edges,
            link_sheet=link_sheet if links is None else "",
            link_columns=link_columns,
        )
        with files.rewording(file, other_columns=of_nodes):
            instance = read_or_ask(file, _read)
    as_first_read = instance
    if links is not None:
        with placed(str(links)):
            prices = files.opened(
                links, columns=link_columns, sheet=link_sheet, header=_flag(link_header)
            )
    elif not files.has_workbook and {link_columns, link_sheet, link_header} != {None}:
        raise InputError("An option is for the table of candidates, and there is none.")
    if nodes is not None:  # first, as the links may name its new nodes
        with placed(str(nodes)):
            sites = files.opened(nodes, columns=of_nodes, sheet=node_sheet)
            with files.rewording(sites, "node", of_edges):
                instance = _with_table(instance, sites, "nodes")
    if links is not None:
        with placed(str(links)), files.rewording(prices, "link"):
            instance = _with_table(instance, prices, "links")
    files.check_all_used()
    if site_weight is not None:
        require_site_weights(instance, site_weight, files.node_keys)
    has_tariff = (per_km, per_link, currency) != (None, None, None)
    has_rule = candidates or cost or allow_doubling
    if links is not None and (has_rule or has_tariff):
        cause = "Candidates and their prices come either from a table or from a rule."
        raise InputError(f"{cause} Give only one of the two.")
    old = instance.candidate_rule
    if has_rule:
        doubling = allow_doubling or old.allow_doubling
        pairs = candidates or old.pairs
        rule = CandidateRule(pairs, cost or old.cost, doubling, old.tariff)
        instance = with_candidate_rule(instance, rule)
    if has_tariff:
        tariff = read_tariff(per_km, per_link, currency, old.tariff, decimal)
        instance = with_tariff(instance, tariff, cost)
    given = {name: value for name, value in options.items() if value is not None}
    if "max_cost" not in given:
        instance = with_fitting_limit(as_first_read, instance)
    return _with_typed_options(instance, given, decimal)


def _with_typed_options(
    instance: Instance, options: dict[str, Any], decimal: str | None
) -> Instance:
    if isinstance(limit := options.get("max_cost"), str):
        unit = cost_unit_of(instance)
        options["max_cost"] = read_amount(limit, unit, "cost limit", decimal)
    if isinstance(text := options.get("terminals"), str):
        options["terminals"] = typed_terminals(instance, text, "--terminals")
    try:
        return instance.with_options(**options)
    except TerminalsNeedEdges as error:
        remedy = Remedy("Clear the terminals", {"terminals": "all"})
        raise error.offering([remedy]) from None


def with_candidate_rule(instance: Instance, candidate_rule: CandidateRule) -> Instance:
    """Return the instance with generated candidates in place of any that it lists."""
    note = "Generated candidates take the place of the listed ones"
    if instance.pinned or instance.banned:
        note += ", and of their pins and bans"
    notes = [] if instance.candidates is None else [f"{note}."]
    return replace(with_links(instance, None, notes), candidate_rule=candidate_rule)


def read_graph(data: bytes, name: str = "", reading: Reading | None = None) -> Instance:
    """Return the instance in a file's content."""
    return read_or_ask(File(data, name, reading), _read)


def read_links(
    instance: Instance, data: bytes, reading: Reading | None = None
) -> Instance:
    """Return the instance with the candidates in a table's content."""
    return _with_table(instance, File(data, "", reading), "links")


def read_nodes(
    instance: Instance, data: bytes, reading: Reading | None = None
) -> Instance:
    """Return the instance with the coordinates in a table's content."""
    return _with_table(instance, File(data, "", reading), "nodes")


def _with_table(
    instance: Instance, file: File, kind: Literal["links", "nodes"]
) -> Instance:
    from augviz.formats.tables.files import with_table  # a start need not pay for it

    def read(file: File) -> Instance:
        refuse_foreign(file)
        return with_table(instance, file, kind)

    return read_or_ask(file, read)


def _read(file: File) -> Instance:
    entry = format_of(file)
    if not file.is_zip and not file.text.strip():
        raise InputError("The file is empty.")
    if file.reading.columns is not None and not entry.is_table:
        cause = f"Only a table has columns, and this file is read as {entry.title}."
        raise InputError(cause, [AS_TABLE])
    instance = entry.read(file)
    if not instance.nodes:
        raise InputError("The file holds no nodes.")
    if instance.name or file.path.name == "-":
        return instance
    return replace(instance, name=file.path.stem)


class _Files:
    """The files of one call of `load`, and which of its keywords reach each."""

    def __init__(self, shared: Reading, choices: dict[str, Any]) -> None:
        self._shared = shared
        self._choices = choices  # "sheet" and "header"
        self._taker: dict[str, File] = {}  # the first file that has a use for each
        self._applied_rules: set[str] = set()
        self.node_keys: set[str] = set()

    @property
    def has_workbook(self) -> bool:
        return "sheet" in self._taker

    def opened(self, path: Source, **own: Any) -> File:
        file = File(content_of(path), Path(path).name, replace(self._shared, **own))
        file.applied_rules, file.node_keys = self._applied_rules, self.node_keys
        is_table = True
        with suppress(InputError):  # it is raised again where its remedies are tried
            is_table = "format" not in own or format_of(file).is_table
        for name, has_use in (("sheet", file.is_zip), ("header", is_table)):
            is_first = has_use and self._taker.setdefault(name, file) is file
            if is_first and own.get(name) is None:
                file.reading = replace(file.reading, **{name: self._choices[name]})
        return file

    @contextmanager
    def rewording(
        self, file: File, prefix: str = "", other_columns: str | None = None
    ) -> Iterator[None]:
        """Turn remedies, which change a file's `Reading`, into keywords of `load`."""
        try:
            yield
        except InputError as error:
            remedies = []
            for remedy in error.remedies:
                options = {
                    self._keyword(file, prefix, name): value
                    for name, value in remedy.options.items()
                }
                if "columns" in options and other_columns:
                    options["columns"] += f",{other_columns}"
                if "node_header" not in options:
                    remedies.append(replace(remedy, options=options))
            raise error.offering(remedies) from None

    def _keyword(self, file: File, prefix: str, name: str) -> str:
        is_taken = self._taker.get(name, file) is not file
        if is_taken or (prefix, name) == ("link", "columns"):
            return f"{prefix}_{name}"
        return name

    def check_all_used(self) -> None:
        for name, what in (("sheet", "workbook"), ("header", "table")):
            if self._choices[name] is not None and name not in self._taker:
                cause = f"The choice of {name} is for a {what}"
                raise InputError(f"{cause}, and no file here is one.")
        for rule in self._shared.value_rules:
            if rule not in self._applied_rules:
                raise InputError(f"No row or edge fits the rule {quoted(rule)}.")


def _flag(header: bool | str | None) -> bool | None:
    if header not in _HEADER:
        raise InputError(f"The header must be yes or no, not {quoted(header)}.")
    return _HEADER[header]


def _parted(columns: str | None) -> tuple[str | None, str | None]:
    """Return the roles that are for the edges, and those for the table of nodes."""
    from augviz.formats.tables.table import ROLES, role_parts

    of_edges, of_nodes = list[str](), list[str]()
    for part in role_parts(columns):
        role = part.partition("=")[0].strip().lower()
        parts = of_nodes if role in ROLES["nodes"] else of_edges
        parts.append(part)
    return ",".join(of_edges) or None, ",".join(of_nodes) or None


def content_of(source: Source) -> bytes:
    if source == "-":
        return _standard_input()
    try:
        with open(source, "rb") as file:
            size = Path(source).stat().st_size
            check_size(size)
            # A pipe has no size.
            return file.read() if size else file.read(MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be read ({reason}).") from None


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("Cannot read standard input (It is closed).")
    try:
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read standard input ({error.strerror}).") from None
