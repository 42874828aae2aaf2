"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from augviz.formats.tables.amounts import currency_in
from augviz.formats.tables.cells import Sheet, on_one_line, trimmed
from augviz.formats.text import check_size
from augviz.model import InputError

MOST_ROWS = 2**20
FORMATTED_ROWS = 50  # a column's currency is looked for this far down


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Return the sheets that hold anything."""
    import openpyxl  # slow to import, and rarely needed

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_size(sum(entry.file_size for entry in archive.infolist()))
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        has_formulas = any(re.search(rb"<(?:\w+:)?f[ >/]", part) for part in parts)
        with warnings.catch_warnings(action="ignore"):
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            written = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
            sheets = [_sheet(sheet, _formulas(written[sheet.title]) if written else {}) for sheet in values.worksheets]
    except InputError:
        raise
    except Exception:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError("This is not an xlsx workbook, or it is damaged, or it defines XML entities.") from None
    return [sheet for sheet in sheets if sheet.first]


def _rows(worksheet: Any) -> Iterator[tuple[int, Any]]:
    worksheet.reset_dimensions()  # the stated size may be wrong, or absurd
    return enumerate(islice(worksheet.iter_rows(), MOST_ROWS), start=1)


def _formulas(worksheet: Any) -> dict[tuple[int, int], str]:
    return {
        (line, at): cell.coordinate
        for line, row in _rows(worksheet)
        for at, cell in enumerate(row)
        if cell.data_type == "f"
    }


def _sheet(worksheet: Any, formulas: dict[tuple[int, int], str]) -> Sheet:
    sheet = Sheet([], iter(()), "", worksheet.title, is_hidden=worksheet.sheet_state != "visible")
    for line, row in _rows(worksheet):
        cells = [_text(cell.value) for cell in row]
        for at, cell in enumerate(row):
            if cell.value is None and cell.data_type == "n" and (line, at) in formulas:
                sheet.formulas[line, at] = formulas[line, at]
                cells[at] = "=…"
            elif line <= FORMATTED_ROWS and isinstance(cell.value, int | float) and (sign := _sign(cell.number_format)):
                sheet.signs[at] = sign
        sheet.first += trimmed([(line, cells)])
    sheet.size = len(sheet.first)
    return sheet


def _sign(number_format: str) -> str:
    """Return the currency of a format such as `#,##0 [$€-407]`, where `[$` and the locale are only syntax."""
    return currency_in(re.sub(r"\[\$([^-\]]*)[^\]]*\]", r" \1 ", number_format))


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else on_one_line(str(value))
