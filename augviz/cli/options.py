"""The options that several commands share."""

import math
import shlex
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import urlsplit

import click

from augviz.formats.reading import DECIMAL_MARKS, NAME_RULES
from augviz.model.errors import Options
from augviz.model.instance import COST_RULES, PARALLEL_RULES
from augviz.pipeline import ENGINES

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


def as_typed(options: Options) -> str:
    """Return keywords of `load` as they are typed in a shell.

    >>> as_typed({"header": False, "rows": ["Status=in use"]})
    "--header no --rows 'Status=in use'"
    """
    typed = []
    for name, value in options.items():
        option = "--" + name.replace("_", "-")
        if name.endswith("header"):
            typed += [option, "yes" if value else "no"]
        elif value is True:
            typed.append(option)
        elif name == "rows":
            typed += [word for rule in value for word in (option, rule)]
        else:
            typed += [option, str(value)]
    return shlex.join(typed)


def _together(*options: Decorator) -> Decorator:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _seconds(
    _context: click.Context, _option: click.Parameter, value: float | None
) -> float | None:
    if value is not None and (math.isnan(value) or value < 0):
        raise click.BadParameter("It must be a number of seconds, 0 or more.")
    return value


def _origins(
    _context: click.Context, _option: click.Parameter, addresses: tuple[str, ...]
) -> list[str]:
    try:
        parts = [urlsplit(address) for address in addresses]
    except ValueError as error:
        raise click.BadParameter(f"{error}.") from None
    if not all(part.scheme in ("http", "https") and part.hostname for part in parts):
        raise click.BadParameter(
            "It must be the address that visitors open, such as"
            " https://augviz.example.org."
        )
    return [f"{part.scheme}://{part.netloc.lower()}" for part in parts]


origin_option = click.option(
    "--origin",
    "origins",
    multiple=True,
    metavar="URL",
    callback=_origins,
    help="Behind a proxy: the address that visitors open. May be repeated.",
)

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one line of JSON for each file."
)
_YES_NO = ("yes", "no")


def _text(name: str, metavar: str, text: str, **more: Any) -> Decorator:
    return click.option(name, metavar=metavar, help=text, **more)


def _choice(name: str, choices: Iterable[str], text: str, **more: Any) -> Decorator:
    return click.option(name, type=click.Choice(list(choices)), help=text, **more)


def flag(name: str, text: str, **more: Any) -> Decorator:
    return click.option(name, is_flag=True, help=text, **more)


# All but the last three reach `augviz.load`, under their own names.
instance_options = _together(
    _text("-k", "N", "The target. [default: today's connectivity + 1]"),
    _text("-p", "N", "The budget on the links' total weight, or none."),
    click.option(
        "--node",
        "connectivity",
        flag_value="node",
        help="Survive the loss of nodes, not of edges.",
    ),
    _text(
        "--terminals",
        "A,B,C",
        "Only these nodes need the target. Ids or labels, or all.",
    ),
    _choice(
        "--parallel", PARALLEL_RULES, "Each candidate once, any times, or one a pair."
    ),
    flag(
        "--partial",
        "Where the target is out of reach, get nearest to it.",
        default=None,
    ),
    _text("--max-cost", "COST", "Decide whether an answer costs at most this."),
    _text(
        "--links",
        "FILE",
        "A table of candidates: two ends, a cost, and maybe a weight.",
    ),
    _text(
        "--nodes",
        "FILE",
        "A table of nodes with coordinates, or a list of the terminals.",
    ),
    _text(
        "--candidates", "RULE", "Generate candidates: auto, all, nearest:N or hops:N."
    ),
    _choice("--cost", COST_RULES, "The price of generated candidates."),
    _text("--per-km", "PRICE", "What a km of a generated candidate costs."),
    _text("--per-link", "PRICE", "What each generated candidate costs on top of that."),
    _text("--currency", "SIGN", "The currency of those two, such as € or CHF."),
    flag("--allow-doubling", "Generated candidates may run beside an edge."),
    _text(
        "--site-weight",
        "COLUMN",
        "The nodes' column or attribute that says what each counts for in exposure.",
    ),
    flag("--keep-both-directions", "Opposite arcs are two edges, not one."),
    flag("--multiplicities", "Read an edge's weight as its number of parallel copies."),
    _text(
        "--format",
        "NAME",
        "The file's format, such as table, adjacency, matrix or dimacs.",
    ),
    _text(
        "--sheet", "NAME", "The sheet to read, of the first workbook among the files."
    ),
    _choice("--header", _YES_NO, "Whether the first table's row 1 is a heading."),
    _text(
        "--columns",
        "ROLES",
        "Columns by heading or number: from=COL,to=COL; for --nodes"
        " id=COL,x=COL,y=COL.",
    ),
    _text("--link-columns", "ROLES", "The same for --links: from=COL,to=COL,cost=COL."),
    _text("--link-sheet", "NAME", "The sheet that holds the candidates."),
    _choice("--link-header", _YES_NO, "Whether --links has a heading."),
    _text("--node-sheet", "NAME", "The sheet to read of --nodes."),
    _choice("--decimal", DECIMAL_MARKS, "The decimal mark in tables and sums."),
    _choice("--names", NAME_RULES, "With loose, Bern and BERN are one node."),
    _text(
        "--rows",
        "RULE",
        "Which rows count: COL=VALUE,…, repeats=merge|keep, hidden=skip|keep, or as a"
        " question says.",
        multiple=True,
    ),
    _choice("--engine", ENGINES, "How to solve.", default="auto", show_default=True),
    _text(
        "--time-limit",
        "S",
        "Stop with the best answer so far.",
        type=float,
        callback=_seconds,
    ),
    json_option,
)
