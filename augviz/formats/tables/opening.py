"""From a file to its sheets, and on to the reader of their rows."""

from augviz.formats.reading import File
from augviz.formats.tables.cells import Sheet, text_sheet, workbook_sheets
from augviz.formats.tables.reading import read_graph_tables, with_link_table, with_node_table
from augviz.model import InputError, Instance
from augviz.model.draft import Draft


def read_table(file: File, draft: Draft) -> None:
    """Read a table of edges, an adjacency list or a matrix."""
    draft.may_list_both_ways = True
    read_graph_tables(_sheets(file), draft)


def with_link_file(instance: Instance, file: File) -> Instance:
    return with_link_table(instance, _sheet(file, "candid"), file.notes)


def with_node_file(instance: Instance, file: File) -> Instance:
    return with_node_table(instance, _sheet(file, "node"), file.notes)


def _sheets(file: File) -> list[Sheet]:
    return workbook_sheets(file.data) if file.is_zip else [text_sheet(file.text)]


def _sheet(file: File, wanted: str) -> Sheet:
    sheets = _sheets(file)
    if not sheets or not sheets[0].first:
        raise InputError("The table is empty.")
    sheet = next((sheet for sheet in sheets if wanted in sheet.name.lower()), sheets[0])
    if len(sheets) > 1:
        file.notes.append(f"Of the workbook's sheets, only {sheet.name} is read.")
    return sheet
