"""Tables as they are really saved: CSV, TSV, plain text and xlsx."""

from augviz.formats.tables.opening import read_table, with_link_file, with_node_file
from augviz.formats.tables.previews import TablePreview, columns_option, preview

__all__ = ["TablePreview", "columns_option", "preview", "read_table", "with_link_file", "with_node_file"]
