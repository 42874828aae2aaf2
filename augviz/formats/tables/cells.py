"""From CSV, TSV, plain text or a workbook to rows of trimmed cells."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, NamedTuple

from augviz.formats.text import check_size, lines, words
from augviz.model import InputError
from augviz.model.limits import MAX_NODES

SAMPLED_ROWS = 500


class Row(NamedTuple):
    line: int
    cells: list[str]  # not all empty, and the last is not


@dataclass
class Sheet:
    """A table that is read once, after its first rows have told what it is."""

    first: list[Row]
    rest: Iterator[Row]
    delimiter: str  # " " for blanks, "" for a workbook
    name: str = ""
    size: int = 0  # at most this many rows

    def rows(self, start: int) -> Iterator[Row]:
        return chain(self.first[start:], self.rest)

    def place(self, row: Row) -> str:
        return f"Line {row.line}" if self.delimiter else f"Sheet {self.name}, row {row.line}"


def text_sheet(text: str) -> Sheet:
    """Return the table in a text, whatever separates its cells."""
    stated = re.match(r"sep=(.)\n", text)
    delimiter = stated[1] if stated else _delimiter(text)
    rows = _trimmed(_split(text, delimiter))
    first = list(islice(rows, bool(stated), SAMPLED_ROWS))
    return Sheet(first, rows, delimiter, size=_row_count(text))


def _row_count(text: str) -> int:
    """Count exactly only where the number of lines comes near a limit."""
    if (count := text.count("\n") + 1) <= MAX_NODES:
        return count
    return count - sum(1 for _ in re.finditer(r"(?m)^(?:[ \t,;|]*$|[ \t]*[#%])", text))


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Return the sheets of an xlsx file that hold anything."""
    import openpyxl  # slow to import, and rarely needed

    try:
        check_size(sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()))
        sheets = []
        with warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # the stated size may be wrong, or absurd
                cells = ([_cell_text(value) for value in row] for row in sheet.iter_rows(values_only=True))
                rows = list(_trimmed(enumerate(islice(cells, 2**20), start=1)))
                if rows:
                    sheets.append(Sheet(rows[:SAMPLED_ROWS], iter(rows[SAMPLED_ROWS:]), "", sheet.title, len(rows)))
    except InputError:
        raise
    except Exception:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError("This is not an xlsx workbook, or it is damaged, or it defines XML entities.") from None
    return sheets


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _split(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        yield from ((number, words(line)) for number, line in lines(text) if not _is_comment(line))
        return
    kept = ("" if _is_comment(line) and delimiter not in line else line + "\n" for _, line in lines(text))
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start and any(delimiter in cell and "\n" in cell for cell in cells):
                raise InputError(f"Line {start}: A quote is opened here and not closed on this line.")
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Line {start}: A cell is far too long. Is a quote never closed?") from None


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//"))


def _trimmed(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    for number, raw in rows:
        cells = [cell.strip() if cell.isascii() else _tidy(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip().strip("\ufeff\u200b")


def _delimiter(text: str) -> str:
    """Return the mark that the most lines have. A comma comes last, as it may be a decimal one."""
    sample = [re.sub(r'"[^"]*"', "x", line) for _, line in islice(lines(text), SAMPLED_ROWS)]
    sample = [line for line in sample if line.strip() and not _is_comment(line)]
    counts = {mark: sum(mark in line.strip(" ").rstrip("\t") for line in sample) for mark in "\t;|,"}
    mark = max(counts, key=lambda mark: counts[mark] * (1 if mark == "," else 1.5))
    decimal = sum(bool(re.fullmatch(r"[^\s,]+ +[^\s,]+ +\D?[\d.]+,[\d.]+( +\d+)?\s*", line)) for line in sample)
    return (
        " " if 3 * counts[mark] < len(sample) or not counts[mark] or (mark == "," and decimal == counts[mark]) else mark
    )
