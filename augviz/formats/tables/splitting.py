"""From text to rows: what parts the cells, and which lines are no rows.

The right delimiter gives rows of equal width and ends that recur.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise

from augviz.formats.tables.amounts import is_number
from augviz.formats.tables.cells import Row, Sheet, on_one_line, trimmed
from augviz.formats.tables.compounds import CYTOSCAPE_TITLES, INTERACTION
from augviz.formats.tables.evidence import best_overlap, usual_width
from augviz.formats.tables.headings import named_ends
from augviz.formats.tables.markup import Lines, markdown_table, python_rows, unfenced
from augviz.formats.text import lines, words
from augviz.model import Doubt, InputError, counted
from augviz.model.limits import MAX_NODES

SAMPLED_LINES = 500
HEAD = 200_000  # characters in which the syntax must show

_MARKS = "\t;|,\uff0c"
_CONNECTOR = r"<?-{1,2}>|--|[–—→↔]|(?<= )-(?= )"
_PATTERNS = {"--": re.compile(rf"{_CONNECTOR}|[:,;\t]"), "  ": re.compile(r"\s{2,}"), "-": re.compile(r"[-\s]+")}
_COMMENT = re.compile(r"\s*(?:[#%](?![,;])|//|[-=+]{3}[-=+\s,;|]*$)")
_WORDY_COMMENT = re.compile(r"\s*(?:#(?![^\s#])|%|//)")
_REMARK = re.compile(r"\s#\s+[^\d\s]")

IsComment = Callable[[str], object]


def text_sheet(text: str) -> Sheet:
    """Return the table in a text, whatever separates its cells."""
    notes: list[str] = []
    text = _without_full_stops(unfenced(text, notes))
    is_comment = comment_test(text)
    sample = list(islice(content_lines(text, is_comment), SAMPLED_LINES))
    size = _row_count(text)
    if table := markdown_table(text, HEAD):
        sheet = Sheet.of(trimmed(table), "|", size)
        sheet.is_headed = True
    elif _has_routes([line for _, line in sample]):
        sheet = Sheet.of(trimmed(_legs(content_lines(text, is_comment))), " ", size)
        notes.append(Doubt("Each line is read as a route, with an edge from each name to the next."))
    elif python := python_rows(sample, content_lines(text, is_comment), text):
        sheet = Sheet.of(trimmed(python.rows), " ", size)
        sheet.is_headed = python.is_headed
    else:
        stated = re.match(r"sep=(.)\n", text)
        delimiter = stated[1] if stated else _delimiter(sample)
        rows = _split(islice(lines(text), bool(stated), None), delimiter, is_comment)
        sheet = Sheet.of(rows, " " if delimiter in _PATTERNS else delimiter, size)
        _read_comments(sheet, text, delimiter, is_comment)
    sheet.notes += notes
    return sheet


def _without_full_stops(text: str) -> str:
    """In lines such as `Ash is joined to Elm.` the full stop is no part of the name."""
    sample = [line.rstrip() for line in text[:HEAD].split("\n")[:SAMPLED_LINES] if line.strip()]
    return re.sub(r"(?m)\. *$", "", text) if all(map(_is_sentence, sample)) else text


def _is_sentence(line: str) -> bool:
    return line.endswith(".") and len(line.split()) > 2 and set(_MARKS + ".").isdisjoint(line[:-1])


def _stops(line: str) -> list[str]:
    return [stop.strip() for stop in re.split(_CONNECTOR, line)]


def _has_routes(sample: list[str]) -> bool:
    """Return whether the lines are like `Ash - Elm - Fir`, with nodes after the second."""
    routes = list(map(_stops, sample))
    if not all(len(route) > 1 and all(route) for route in routes):
        return False
    further = {stop for route in routes for stop in route[2:]}
    is_plain = not any(map(is_number, further)) and all(set(_MARKS + ":").isdisjoint(line) for line in sample)
    return is_plain and any(not further.isdisjoint(route[:2]) for route in routes)


def _legs(numbered: Lines) -> Iterator[tuple[int, list[str]]]:
    for number, line in numbered:
        stops = _stops(line)
        legs = [list(leg) for leg in pairwise(stops)] or [stops]
        yield from ((number, leg) for leg in legs)


def content_lines(text: str, is_comment: IsComment) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in lines(text) if line.strip() and not is_comment(line))


def comment_test(text: str) -> IsComment:
    """Return the test for a comment line. A name may begin with #, if it also stands elsewhere or every row's does."""
    head = text[:HEAD]
    leading = re.findall(r"(?m)^#[^\s#,;|]+", head)
    elsewhere = set(re.findall(r"(?<=[ \t,;|])#[^\s#,;|]+", head)) if leading else set()
    others = len(re.findall(r"(?m)^[^#\n]", head))
    are_names = elsewhere.intersection(leading) or (len(leading) > 2 and others <= 1)
    return (_WORDY_COMMENT if are_names else _COMMENT).match


def _row_count(text: str) -> int:
    """Count exactly only where the table may be too large to hold."""
    if (count := text.count("\n") + 1) <= MAX_NODES // 100:
        return count
    return count - sum(1 for _ in re.finditer(r"(?m)^(?:[ \t,;|]*$|[ \t]*[#%])", text))


def _split(numbered: Lines, delimiter: str, is_comment: IsComment = _COMMENT.match) -> Iterator[Row]:
    if delimiter != " " and delimiter not in _PATTERNS:
        return trimmed(_records(numbered, delimiter, is_comment))
    split = words if delimiter == " " else _PATTERNS[delimiter].split
    kept = ((number, line) for number, line in numbered if not is_comment(line))
    return trimmed((number, split(_without_remark(line).strip().rstrip(";,"))) for number, line in kept)


def _without_remark(line: str) -> str:
    remark = _REMARK.search(line) if "#" in line and '"' not in line else None
    return line[: remark.start()] if remark else line


def _records(numbered: Lines, delimiter: str, is_comment: IsComment) -> Iterator[tuple[int, list[str]]]:
    record: list[tuple[int, str]] = []  # the lines of the row that is being read

    def fed() -> Iterator[str]:
        for number, line in numbered:
            if record or not is_comment(line):
                is_last_cell = "#" in line and not record and delimiter not in line.partition("#")[2]
                record.append((number, (_without_remark(line) if is_last_cell else line) + "\n"))
                yield record[-1][1]

    try:
        for cells in csv.reader(fed(), delimiter=delimiter, skipinitialspace=True):
            if len(record) > 1:
                _check_quotes(record, delimiter)
                cells = list(map(on_one_line, cells))
            yield record[0][0], cells
            record.clear()
    except csv.Error:
        raise InputError(f"Line {record[0][0]}: A cell is far too long. Is a quote never closed?") from None


def _check_quotes(record: list[tuple[int, str]], delimiter: str) -> None:
    """A line break may stand in a properly quoted cell. A stray quote would swallow rows."""
    try:
        cells = next(csv.reader((line for _, line in record), delimiter=delimiter, skipinitialspace=True, strict=True))
        swallows = len(cells) == 1
    except csv.Error:
        swallows = True
    if swallows and delimiter in record[0][1]:
        raise InputError(f"Line {record[0][0]}: A quote is opened here and not closed on this line.")


def _delimiter(sample: list[tuple[int, str]]) -> str:
    """Return the commonest mark, unless its columns show no network and another's do."""
    if sample and sample[0][1].strip('" ') in CYTOSCAPE_TITLES and _is_cytoscape_column(sample[1:]):
        return ","
    usual = _commonest_mark([line for _, line in sample])
    rows = _tried(sample, usual)
    width, evenness = usual_width(rows)
    if any(named_ends(row.cells) for row in rows[:5]) and (usual != " " or evenness == 1):
        return usual
    if width > 1 and best_overlap(rows) and (usual != " " or evenness == 1):
        return usual
    overlaps = {usual: best_overlap(rows) * evenness if width > 1 else 0}
    for mark in (*_MARKS, " ", *_PATTERNS):
        others = _tried(sample, mark)
        other_width, other_evenness = usual_width(others)
        if mark != usual and other_width > 1 and other_evenness >= max(0.6, evenness if width > 1 else 0):
            overlap = best_overlap(others)
            overlaps[mark] = overlap * other_evenness if overlap >= 0.1 else 0
    best = max(overlaps, key=overlaps.__getitem__)
    return best if overlaps[best] or width > 1 else next((mark for mark in (" ", "--") if mark in overlaps), usual)


def _is_cytoscape_column(sample: list[tuple[int, str]]) -> bool:
    return all(re.search(INTERACTION, line) for _, line in sample)


def _tried(sample: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(InputError):  # the sample may end inside a quoted cell
        rows.extend(_split(sample, delimiter, lambda line: False))
    return rows


def _commonest_mark(sample: Iterable[str]) -> str:
    """Return the mark that the most lines have. A comma comes last, as it may be a decimal one."""
    bare = re.sub(r'"[^"]*"', "x", "\n".join(sample)).split("\n")
    counts = {mark: sum(mark in line.strip(" ").rstrip("\t") for line in bare) for mark in _MARKS}
    mark = max(counts, key=lambda mark: counts[mark] * (1 if mark == "," else 1.5))
    decimal = sum(bool(re.fullmatch(r"[^\s,]+ +[^\s,]+ +\D?[\d.]+,[\d.]+( +\d+)?\s*", line)) for line in bare)
    if counts[mark] and 3 * counts[mark] >= len(bare) and not (mark == "," and decimal == counts[mark]):
        return mark
    return (
        "--"
        if all(len(re.findall(_CONNECTOR, line)) == 1 and not re.search(r" \d\S*$", line) for line in bare)
        else " "
    )


def _read_comments(sheet: Sheet, text: str, delimiter: str, is_comment: IsComment) -> None:
    """Find a heading among the comments, and tell of those that look like rows."""
    if not sheet.first or not re.search(r"(?m)^[ \t]*[#%/]", text):
        return
    top, sample = sheet.first[0], sheet.first[:SAMPLED_LINES]
    comments = list(islice(((number, line) for number, line in lines(text) if is_comment(line)), SAMPLED_LINES))
    sheet.preamble = "\n".join(line for number, line in comments if number < top.line)
    values = set(chain.from_iterable(row.cells for row in sample))
    width, _ = usual_width(sample)
    skipped = []
    for number, line in comments:
        for row in _tried([(number, line.lstrip("#%/ \t"))], delimiter):
            if len(row.cells) != width:
                continue
            if number < top.line and named_ends(row.cells) and not values & set(row.cells):
                if not sheet.is_headed and not named_ends(top.cells):
                    sheet.first.insert(0, row)
                    sheet.size, sheet.is_headed = sheet.size + 1, True
            elif values & set(row.cells) and not line.startswith("%"):
                skipped.append(number)
    if skipped:
        what = counted(len(skipped), "row")
        sheet.notes.append(Doubt(f"Skipped {what} marked as a comment, the first on line {skipped[0]}."))
