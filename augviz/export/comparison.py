"""The table of a comparison as CSV or LaTeX, with the value of the cut LP."""

import csv
import io
from collections.abc import Iterator, Sequence
from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from augviz.analysis.compare.answers import Answer, ratio_text
from augviz.analysis.compare.cost_table import ratio_cell
from augviz.analysis.compare.cut_lp import cut_lp_value
from augviz.analysis.compare.table import METHOD_SECONDS, Table
from augviz.candidates import about, has_estimate
from augviz.export.data import spreadsheet_text
from augviz.export.tex import FONTS, letters, tex_text
from augviz.model import Clock, Cost, InputError, OutOfTime, cost_text

CUT_LP = "cut LP"
DIGITS = Context(prec=12)  # that the LP's value is good for, and that a ratio gets


class Bound(NamedTuple):
    """The cut LP's value, or why there is none."""

    value: Cost | None
    reason: str = ""
    stopped: bool = False


def cut_lp_bound(table: Table, clock: Clock) -> Bound:
    clock.begin("Solving the cut LP")
    if not clock.has_limit:
        clock = clock.part(METHOD_SECONDS)
    try:
        value = cut_lp_value(table.run.question, clock)
    except OutOfTime:
        return Bound(None, "Time ran out before it was solved.", stopped=True)
    except InputError as error:
        return Bound(None, str(error))
    if value is None:
        return Bound(None, "It has no solution.")
    if table.optimum.cost is not None:  # a float's error must not lift it above
        value = min(value, table.optimum.cost)
    return Bound(value)


def comparison_csv(table: Table, bound: Bound) -> str:
    given = table.run.given
    header = ["answer", "feasible", "links", "cost", "unit", "ratio", "spare", "note"]
    rows: list[dict[str, object]] = []
    for name, answer in _named(table):
        rows.append({"answer": name, "note": _note(table, answer)})
        if answer.cost is not None:
            rows[-1] |= {
                "feasible": "yes" if answer.feasible else "no",
                "links": len(answer.rows),
                "cost": _decimal(answer.cost),
                "unit": given.cost_unit,
                "ratio": _decimal(answer.ratio),
                "spare": _spare(answer),
            }
    rows.append({"answer": CUT_LP, "note": bound.reason})
    if bound.value is not None:
        ratio = _decimal(_ratio(table, bound))
        rows[-1] |= {"cost": _decimal(bound.value), "unit": given.cost_unit}
        rows[-1] |= {"ratio": ratio}
    text = io.StringIO()
    writer = csv.DictWriter(text, header)
    writer.writeheader()
    for row in rows:
        writer.writerow({key: spreadsheet_text(cell) for key, cell in row.items()})
    return "\ufeff" + text.getvalue()  # without this mark, Excel misreads accents


def comparison_tex(table: Table, bound: Bound) -> str:
    """Return a document of one `tabular`, which can be compiled or copied."""
    given = table.run.given
    heading = f"Cost ({given.cost_unit})" if given.cost_unit else "Cost"
    header = ["Answer", "Feasible", "Links", heading, "Ratio", "Spare"]
    rows = []
    for name, answer in _named(table):
        cells = ["–"] * 5
        if answer.cost is not None:
            cost = about(given, answer.rows) + given.cost_format.number(answer.cost)
            cells = ["yes" if answer.feasible else "no", f"{len(answer.rows):,}", cost]
            cells += [ratio_cell(answer), _spare(answer) or "–"]
        rows.append([name, *cells])
    last = [CUT_LP, "", "", "–", "–", ""]
    if bound.value is not None:
        last[3] = given.cost_format.number(bound.value)
    if ratio := _ratio(table, bound):
        last[4] = ratio_text(Fraction(int(ratio * 1000), 1000))
    lines = [
        r"\documentclass[border=4pt]{standalone}",
        r"\usepackage{booktabs}",
        FONTS,
        r"\begin{document}",
        *letters(cell for row in (header, *rows, last) for cell in row),
        r"\begin{tabular}{llrrrr}",
        r"\toprule",
        _tex_row(header),
        r"\midrule",
        *map(_tex_row, rows),
        r"\midrule",
        _tex_row(last),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _named(table: Table) -> Iterator[tuple[str, Answer]]:
    yield table.optimum.name, table.optimum
    for name, beside in table.entries:
        yield name, beside.one


def _note(table: Table, answer: Answer) -> str:
    notes = [answer.reason]
    if answer.fault:
        notes.append(f"{answer.fault.capitalize()}.")
    if answer.ratio_is_bound:
        notes.append("The optimum is not proved, so the ratio is to a lower bound.")
    if has_estimate(table.run.given, answer.rows):
        notes.append("The cost rests on a made-up position.")
    return " ".join(filter(None, notes))


def _spare(answer: Answer) -> str:
    return "" if answer.stopped or answer.open_cuts else str(len(answer.spare))


def _ratio(table: Table, bound: Bound) -> Fraction | None:
    result = table.run.result
    if bound.value is None or result.status != "optimal" or not result.cost:
        return None
    return Fraction(bound.value, result.cost)


def _decimal(number: Cost | None) -> str:
    """A spreadsheet would take 7/3 for a date."""
    if number is None:
        return ""
    if "/" not in (text := cost_text(number)):
        return text
    return f"{DIGITS.divide(number.numerator, number.denominator):f}"


def _tex_row(cells: Sequence[str]) -> str:
    first, *rest = map(tex_text, cells)
    if first.startswith(("[", "*")):  # or the line above would take it as its option
        first = f"{{}}{first}"
    return " & ".join([first, *rest]) + r" \\"
