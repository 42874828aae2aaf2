"""Files that are known and not read. Each is refused by its name, with the way forward."""

import io
import re
import zipfile
from typing import NamedTuple

from augviz.formats.reading import File
from augviz.formats.xml_stream import walk
from augviz.model import InputError, joined, quoted


class Refusal(NamedTuple):
    title: str
    sign: str  # a regular expression for the start of the file's bytes, read as Latin-1
    advice: str


_TO_GEOJSON = "Convert it to GeoJSON, as with QGIS or `ogr2ogr -t_srs EPSG:4326 network.geojson FILE`."
_TO_TABLE = "Save its edges as CSV, one a row."
_TO_GRAPHML = "Save the network as GraphML, as with networkx's or igraph's write_graphml."
_BY_GEPHI = "Open it in Gephi or Cytoscape, and export GraphML."
_REDRAW = "Draw the network in the app's Draw tab, or list its edges in a table."
_UNPACK = "Unpack it, and open the network's file."
_BY_OSMNX = "Make a street network of it with OSMnx, and save that with save_graphml."
_XML = r"(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*+<"

BINARY = (
    Refusal("a shapefile", r"\x00\x00\x27\x0a", _TO_GEOJSON),
    Refusal("a dBase table, as beside a shapefile", r"\x03.[\x01-\x0c][\x01-\x1f].{8}\x00\x00", _TO_GEOJSON),
    Refusal("a GeoPackage", r"SQLite format 3\x00.{52}GP", _TO_GEOJSON),
    Refusal("an SQLite database", r"SQLite format 3\x00", _TO_TABLE),
    Refusal(
        "an image", r"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF.{4}WEBP|BM.{4}\x00{4}|.{4}ftyp", _REDRAW
    ),
    Refusal("a PDF document", r"%PDF-\d", _REDRAW),
    Refusal("an old Excel or Office file", r"\xd0\xcf\x11\xe0", "Save it as xlsx or CSV."),
    Refusal("a Parquet or Arrow table", r"PAR1\x15|ARROW1\x00", _TO_TABLE),
    Refusal("a Python pickle", r"\x80[\x02-\x05]", f"Opening one can run code. {_TO_GRAPHML}"),
    Refusal("a NumPy array", r"\x93NUMPY", "Write it as text with numpy.savetxt."),
    Refusal("a MATLAB or HDF5 file", r"MATLAB \d\.\d MAT|\x89HDF", f"Write a case with savecase. Else: {_TO_TABLE}"),
    Refusal("an R data file", r"RD[AX][23]\n|X\n\x00\x00", "Write the network with igraph's write_graph as GraphML."),
    Refusal("OpenStreetMap data", r".{4}\x0a\x09OSMHeader", _BY_OSMNX),
    Refusal("an archive", r"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\x00 ]", _UNPACK),
)
TEXT = (
    Refusal("an SVG image", _XML + r"svg\b", _REDRAW),
    Refusal("a web page", rf"(?i)\s*<!doctype html|{_XML}html\b", "Download the raw file that the page shows."),
    Refusal("OpenStreetMap data", _XML + r"osm\b", _BY_OSMNX),
    Refusal("a GPS track or Geography Markup", _XML + r"(?:gpx|(?:\w+:)?FeatureCollection)\b", _TO_GEOJSON),
    Refusal("a draw.io diagram", _XML + r"mx(?:file|GraphModel)\b", _REDRAW),
    Refusal("XGMML or GXL", _XML + r"(?:graph|gxl)[\s>]", _BY_GEPHI),
    Refusal("a Git LFS pointer", r"version https://git-lfs", "Fetch the file itself with `git lfs pull`."),
    Refusal("GUESS's GDF", r"(?i)\s*nodedef>", _BY_GEPHI),
    Refusal("UCINET's DL", r"(?i)\s*dl[\s,]+n[rcm]?\s*=", _BY_GEPHI),
    Refusal("Netdraw's VNA", r"(?i)\s*\*(?:node|tie) data", _BY_GEPHI),
    Refusal("Tulip's TLP", r'\s*\(tlp "', _BY_GEPHI),
    Refusal("a LEDA graph", r"(?:#[^\n]*\n|\s)*+LEDA\.GRAPH", f"Read it with networkx's read_leda. {_TO_GRAPHML}"),
    Refusal("a Mermaid diagram", r"\s*(?:graph|flowchart) (?:TD|TB|BT|LR|RL);?\s*\n(?!\s*\{)", _TO_TABLE),
    Refusal(
        "a TSPLIB instance",
        r"(?:[A-Z_]+ *:[^\n]*\n)+\s*(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION",
        "Save its points as a table with the headings id, x and y, and give that with --nodes beside a list of edges.",
    ),
    Refusal("a PSS/E case", r".*?END OF BUS DATA", "Convert it with MATPOWER's psse2mpc and savecase."),
    Refusal("an IEEE CDF case", r"[^\n]*\nBUS DATA FOLLOWS", "Convert it with MATPOWER's cdf2mpc."),
    Refusal("an OpenDSS circuit", r"(?i)(?:.*?\n)?new +(?:object=)?\"?(?:circuit|line)\.\w", _TO_TABLE),
    Refusal("a Python program", r"(?:.*?\n)?(?:import networkx\b|def case\w*\(\):)", f"Run it. {_TO_GRAPHML}"),
)
_IN_ZIP = (
    Refusal("a zipped shapefile", r"\.shp$", _TO_GEOJSON),
    Refusal("a KMZ file", r"\.kml$", "Unpack it as a zip archive, and open the KML file in it."),
    Refusal("an OpenDocument file", r"^content\.xml$", "Save it as xlsx or CSV."),
    Refusal("an Office document", r"^(?:word|ppt|visio)/", _TO_TABLE),
    Refusal("a binary Excel workbook", r"^xl/workbook\.bin$", "Save it as xlsx or CSV."),
)


def refuse_foreign(file: File) -> None:
    """Raise an error if the file is one that augviz knows and does not read. With --format, any text is tried."""
    head = file.data[:20_000].decode("latin-1")
    for refusal in BINARY if file.reading.format else BINARY + TEXT:
        if re.match(refusal.sign, head, re.S):
            raise _error(refusal)
    if file.is_zip:
        _refuse_archive(file.data)


def refuse_xml(text: str) -> None:
    """Raise an error if a text that shows no known format is XML."""
    if re.match(r"\s*<(?:[?!]|[\w.-]+(?::[\w.-]+)?[\s>])", text) and re.search(r"</|/>|<[?!]", text):
        walk(text, {})  # which tells of damage first
        raise InputError(f"This XML is not GraphML, GEXF, KML, MATSim or SNDlib. {_TO_TABLE}")


def _refuse_archive(data: bytes) -> None:
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return  # the reader of workbooks tells of the damage
    for refusal in _IN_ZIP:
        if any(re.search(refusal.sign, name, re.I) for name in names):
            raise _error(refusal)
    if "[Content_Types].xml" not in names:
        raise _error(Refusal(f"a zip archive of {joined(list(map(quoted, names))) or 'nothing'}", "", _UNPACK))


def _error(refusal: Refusal) -> InputError:
    return InputError(f"This is {refusal.title}, which augviz does not read. {refusal.advice}")
