"""Tables as they are really saved: CSV, TSV, plain text and xlsx."""

from augviz.formats.tables.cells import Sheet, text_sheet, workbook_sheets
from augviz.formats.tables.previews import TablePreview, columns_option, preview
from augviz.formats.tables.reading import read_graph_tables, with_link_table, with_node_table

__all__ = [
    "Sheet",
    "TablePreview",
    "columns_option",
    "preview",
    "read_graph_tables",
    "text_sheet",
    "with_link_table",
    "with_node_table",
    "workbook_sheets",
]
