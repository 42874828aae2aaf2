"""A table whose rows are edges, and maybe candidates too."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from augviz.formats.geometry import Line, Point, Site, join_lines, parse_wkt
from augviz.formats.reading import Reading
from augviz.formats.tables.amounts import is_number
from augviz.formats.tables.cells import Row
from augviz.formats.tables.evidence import MISSING, NO, YES, is_integer, whole
from augviz.formats.tables.headings import key
from augviz.formats.tables.layout import Layout
from augviz.formats.tables.names import NodeNames, look_alikes
from augviz.formats.tables.prices import read_offers
from augviz.formats.tables.roles import STOPPED, WORKING, candidate_words
from augviz.model import Ambiguous, Doubt, InputError, counted, joined, quoted
from augviz.model.draft import Draft
from augviz.model.limits import MAX_EDGES, check_count
from augviz.model.numbers import read_count

TYPO_LIKENESS = 0.85
EDGE, ARC, ONE_WAY, UNSAID = range(4)
NO_WEIGHT = -1


def read_edges(layout: Layout, draft: Draft, reading: Reading) -> None:
    """Add the table's edges to the draft, and its candidates if it has a column of kinds."""
    check_count((layout.sheet.size - layout.start) // (2 if "kind" in layout.at else 1), "edges")
    offered: list[Row] = []
    if "from" in layout.at:
        _read_pairs(layout, _existing(layout, layout.records(), offered), draft, reading)
    else:
        _read_lines(layout, _existing(layout, layout.sheet.rows(layout.start), offered), draft)
    _add_counted_nodes(layout, draft)
    if alike := look_alikes(draft.labels):
        both = joined(list(map(quoted, alike)))
        layout.doubt(f"{both} are read as two nodes. If they are one, spell them alike.")
    if offered and "from" not in layout.at:
        raise InputError(f"{layout.sheet.place(offered[0])}: A candidate needs the names of its ends.")
    if offered:
        read_offers(layout, offered, draft, _with_new_sites(layout, offered, draft))
    draft.notes += layout.notes


def _existing(layout: Layout, rows: Iterator[Row], offered: list[Row]) -> Iterator[Row]:
    """Yield the rows that are edges today, and put the candidates aside."""
    if not {"kind", "service", "outage"} & layout.at.keys():
        yield from rows
        return
    marks = candidate_words(layout) if "kind" in layout.at else set()
    stopped = Counter[str]()
    for row in rows:
        service = layout.cell(row, "service").lower()
        kind = layout.cell(row, "kind").lower()
        if kind in marks:
            offered.append(row)
        elif kind in STOPPED:
            stopped["kind"] += 1
        elif service in NO or service in STOPPED:
            stopped["service"] += 1
        elif layout.cell(row, "outage").lower() in YES:
            stopped["outage"] += 1
        elif service and service not in YES and service not in WORKING:
            raise InputError(f"{layout.sheet.place(row)}: {quoted(service)} does not say whether it is in service.")
        else:
            yield row
    for role, count in stopped.items():
        column = layout.name(layout.at[role])
        layout.notes.append(f"Left out {counted(count, 'row')} that the column {column} puts out of service.")


def _read_pairs(layout: Layout, rows: Iterator[Row], draft: Draft, reading: Reading) -> None:
    one, other = layout.at["from"], layout.at["to"]
    names = NodeNames(list(draft.index), draft.labels) if draft.labels else None
    are_numbers = all(layout.columns[at].type in ("integer", "empty") for at in (one, other))
    second_side = " (right)" if re.match(r"%\s*bip\b", layout.sheet.preamble) else ""
    usual = _usual_direction(layout, reading)
    has_weights = "weight" in layout.at and "kind" not in layout.at
    is_plain = not {"parallel", "oneway", "directed", "geometry"} & layout.at.keys()
    found = array("q")  # tail, head, weight and direction of each edge
    lines: dict[int, list[Point]] = {}  # by edge

    def node(name: str) -> int:
        name = whole(name) if are_numbers else name
        return names.find(name) if names and name in names else draft.node(name)

    blanks = _placeholders(layout)
    for row in rows:
        try:
            if blanks and (row.cells[one] in blanks or row.cells[other] in blanks):
                for name in {row.cells[one], row.cells[other]} - blanks:
                    node(name)
                continue
            ends = node(row.cells[one]), node(row.cells[other] + second_side)
            weight = _weight(layout.cell(row, "weight"), reading) if has_weights else NO_WEIGHT
            if is_plain:
                found.extend((*ends, weight, usual))
                continue
            copies = read_count(layout.cell(row, "parallel") or 1, "number of parallel edges", 0)
            check_count(len(found) // 4 + copies, "edges")
            found.extend(array("q", (*ends, weight, _direction(layout, row, usual))) * copies)
            if (shape := layout.cell(row, "geometry")) and (points := list(chain(*parse_wkt(shape)))):
                lines |= dict.fromkeys(range(len(found) // 4 - copies, len(found) // 4), points)
        except InputError as error:
            raise error.at(layout.sheet.place(row)) from None
    if "parallel" in layout.at:
        layout.notes.append(f"The column {layout.name(layout.at['parallel'])} gives the number of parallel edges.")
    if second_side:
        layout.notes.append("The file is bipartite, so the two columns number different nodes.")
    are_arcs = usual == UNSAID and not reading.keep_both_directions and _are_arcs(layout, found)
    draft.may_list_both_ways = usual == UNSAID and "directed" not in layout.at
    fields = iter(found)
    _place_ends(lines, found, draft)
    for edge, (tail, head, weight, direction) in enumerate(zip(fields, fields, fields, fields, strict=True)):
        course = lines[edge][1:-1] if edge in lines else ()
        size = None if weight == NO_WEIGHT else weight
        if direction in (ARC, ONE_WAY) or (direction == UNSAID and are_arcs):
            draft.arc(tail, head, size, direction == ONE_WAY, course)
        else:
            draft.edge(tail, head, size, course)


def _placeholders(layout: Layout) -> set[str]:
    """Return the cells that say that a node has no far end, as the root of a tree has no parent."""
    heads, others = (layout.columns[layout.at[role]].values for role in ("from", "to"))
    missing = sorted(cell for cell in others ^ heads if cell.lower() in MISSING)
    blanks = {cell for cell in missing if not cell.isalpha()}
    for cell in missing:
        if cell in blanks:
            layout.doubt(f"A row that ends at {quoted(cell)} gives its node, but no edge.")
        else:
            layout.doubt(f"{quoted(cell)} is read as a node. If it means that there is none, delete its rows.")
    return blanks


def _weight(cell: str, reading: Reading) -> int:
    if not cell or not is_number(cell):
        return NO_WEIGHT
    return min(read_count(cell, "multiplicity of an edge", 0), MAX_EDGES + 1) if reading.multiplicities else 1


def _usual_direction(layout: Layout, reading: Reading) -> int:
    """Return what the table says of all its rows."""
    is_said = re.search(r"(?i)\A%\s*asym\b|\bdirected graph\b", layout.sheet.preamble)
    has_arrows = any(column.values <= {"->", "-->", "→"} for column in layout.spare)
    is_osm = {"u", "v", "osmid"} <= set(map(key, layout.titles))
    is_asked = (reading.format or "").lower() == "arcs"
    return ARC if is_said or has_arrows or is_osm or is_asked or "oneway" in layout.at else UNSAID


def _direction(layout: Layout, row: Row, usual: int) -> int:
    directed = layout.cell(row, "directed").lower()
    if directed == "undirected" or directed in NO:
        return EDGE
    if layout.cell(row, "oneway").lower() in YES | {"-1"}:
        return ONE_WAY
    return ARC if directed else usual


def _are_arcs(layout: Layout, found: "array[int]") -> bool:
    """Return whether rows `a b` and `b a` are one edge's two directions rather than two parallel edges."""
    rows = np.frombuffer(found, dtype=np.int64).reshape(-1, 4)
    ends = rows[(rows[:, 0] != rows[:, 1]) & (rows[:, 3] == UNSAID), :2]
    forth, back = np.sort(ends @ [1 << 32, 1]), np.sort(ends @ [1, 1 << 32])
    if np.array_equal(forth, back):  # all of them, which the draft sees for itself
        return False
    arcs = forth[np.append(True, forth[1:] != forth[:-1])]
    both = int((back[np.searchsorted(back, arcs).clip(max=len(back) - 1)] == arcs).sum()) // 2
    pairs, repeats = len(arcs) - both, len(forth) - len(arcs)
    if not both:
        return False
    fact = f"Of {counted(pairs, 'pair')} of nodes, {both:,} {'is' if both == 1 else 'are'} listed in both directions."
    if both > 1 and 2 * both > pairs:
        layout.doubt(f"{fact} Each such pair is read as one edge; for two, give --keep-both-directions.")
        return True
    if both > 2 and both > 2 * repeats:
        raise Ambiguous(f"{fact} Give --format arcs if such a pair is one edge, or --keep-both-directions if two.")
    layout.doubt(f"{fact} Such a pair is read as two parallel edges; for one, give --format arcs.")
    return False


def _place_ends(lines: dict[int, list[Point]], found: "array[int]", draft: Draft) -> None:
    """Put each node where its lines end, and turn each line that is drawn from its far end."""
    common: dict[int, set[Point]] = {}
    for edge, points in lines.items():
        for node in found[4 * edge : 4 * edge + 2]:
            common[node] = common.get(node, {points[0], points[-1]}) & {points[0], points[-1]}
    positions: dict[int, Point] = {}
    for edge, points in lines.items():
        one, other = found[4 * edge : 4 * edge + 2]
        if common[one] == {points[-1]} or common[other] == {points[0]}:
            lines[edge] = points[::-1]
        positions.setdefault(one, lines[edge][0])
        positions.setdefault(other, lines[edge][-1])
    draft.place_all(positions, maybe_degrees=True)


def _read_lines(layout: Layout, rows: Iterator[Row], draft: Draft) -> None:
    """Read a table whose lines name no ends, and join where they meet."""
    sites, lines = list[Site](), list[Line]()
    for row in rows:
        place = layout.sheet.place(row)
        try:
            copies = read_count(layout.cell(row, "parallel") or 1, "number of parallel edges", 0)
            check_count(len(lines) + copies, "edges")
            parts = parse_wkt(layout.cell(row, "geometry"))
        except InputError as error:
            raise error.at(place) from None
        label = next((row.cell(column.at) for column in layout.spare if column.type == "text"), "")
        sites += [Site(part[0], None, {"label": label}, place) for part in parts if len(part) == 1]
        lines += [Line(part, place=place) for part in parts if len(part) > 1] * copies
    if not lines:
        raise InputError("This table lists points, not lines. Give it as the table of nodes, beside a graph.")
    join_lines(draft, sites, lines)


def _add_counted_nodes(layout: Layout, draft: Draft) -> None:
    """Add the numbered nodes that a count line promises and no edge has."""
    count = layout.counts[0] if layout.counts else 0
    if count <= len(draft.index):
        return
    if all(is_integer(str(name)) and 0 <= int(str(name)) <= count for name in draft.index):
        check_count(count, "nodes")
        first, before = int("0" not in draft.index), len(draft.index)
        for number in range(first, first + count):
            draft.node(str(number))
        layout.notes.append(Doubt(f"By the count above the table, {counted(count - before, 'node')} without any edge."))


def _with_new_sites(layout: Layout, offered: list[Row], draft: Draft) -> NodeNames:
    names = NodeNames(list(draft.index), draft.labels)
    named = dict.fromkeys(layout.cell(row, end) for row in offered for end in ("from", "to"))
    unknown = [name for name in named if name not in names]
    # A new name that is nearly a known one is more likely a slip than a new site, and gets the usual error.
    new = [name for index, name in enumerate(unknown) if index > 50 or not _is_slip(name, names)]
    for name in new:
        names.add(name, draft.node(name))
    if new:
        layout.notes.append(f"Only candidates reach {joined(new)}.")
    return names


def _is_slip(name: str, names: NodeNames) -> bool:
    return not any(map(str.isdigit, name)) and names.nearest(name, TYPO_LIKENESS) is not None
