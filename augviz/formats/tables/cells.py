"""A table as rows of trimmed cells, wherever it came from."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

HELD_CELLS = 1_000_000  # so many are weighed as evidence; the rest of a larger table is only read


class Row(NamedTuple):
    line: int
    cells: list[str]  # not all empty, and the last is not

    def cell(self, at: int | None) -> str:
        return self.cells[at] if at is not None and at < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass
class Sheet:
    """A table that is read once, after its first rows, which are usually all, have told what it is."""

    first: list[Row]
    rest: Iterator[Row]
    delimiter: str  # " " for blanks, "" for a workbook
    name: str = ""
    size: int = 0  # at most this many rows
    is_whole: bool = True  # `rest` is empty
    is_headed: bool = False  # the syntax says that the first row is a heading
    is_hidden: bool = False
    preamble: str = ""  # the comments above the first row
    notes: list[str] = field(default_factory=list)
    signs: dict[int, str] = field(default_factory=dict)  # a column → the currency that its cells are formatted with
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)  # (line, column) → address, if it has no value

    @classmethod
    def of(cls, rows: Iterator[Row], delimiter: str, size: int) -> "Sheet":
        first, cells = [], 0
        for row in rows:
            first.append(row)
            cells += len(row.cells)
            if cells > HELD_CELLS:
                return cls(first, rows, delimiter, size=size, is_whole=False)
        return cls(first, rows, delimiter, size=len(first))

    def rows(self, start: int) -> Iterator[Row]:
        return chain(islice(self.first, start, None), self.rest)

    def place(self, row: Row) -> str:
        return f"Line {row.line}" if self.delimiter else f"Sheet {self.name}, row {row.line}"


def trimmed(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    """Yield the rows that hold anything."""
    for number, raw in rows:
        cells = [cell.strip() if cell.isascii() else tidy(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def tidy(cell: str) -> str:
    """Return a cell with composed accents, plain blanks, and plain digits if it is a number."""
    cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip().strip("\ufeff\u200b")
    if re.fullmatch(r"[\d\uff0b-\uff0e\uffe5.,+-]+", cell):
        narrow = unicodedata.normalize("NFKC", cell)
        return "".join(str(unicodedata.decimal(char, char)) for char in narrow)
    return cell


def on_one_line(cell: str) -> str:
    return " ".join(cell.split()) if "\n" in cell else cell
