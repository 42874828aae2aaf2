"""Which two columns are the ends. They draw on one set of values, and give few loops and repeats."""

from itertools import combinations

from augviz.formats.tables.evidence import Column, Pair
from augviz.formats.tables.headings import meaning, named_ends, twins
from augviz.formats.tables.layout import Layout
from augviz.model import quoted

WEIGHED_COLUMNS = 24
TELLING_ROWS = 12  # with fewer, one pair may overlap more than another by chance
_NO_END = {"cost", "money", "length", "weight", "parallel", "service", "outage", "oneway", "measure", "lon", "lat"}


def find_ends(layout: Layout) -> None:
    columns = layout.columns
    named = [Pair(columns[one], columns[other]) for one, other in named_ends(layout.titles)]
    if len(named) > 1 and layout.known:
        most = max(_known_share(layout, pair.one) + _known_share(layout, pair.other) for pair in named)
        named = [pair for pair in named if _known_share(layout, pair.one) + _known_share(layout, pair.other) == most]
    if named:
        pairs = named if len(named) == 1 else [pair for pair in named if pair.draws_on_one_set] or named
    else:
        pairs = _plausible_pairs(layout)
    best = _best(layout, pairs) if pairs else _by_order(layout)
    if named and (better := _against_the_headings(layout, best)):
        _ask_which(layout, better, best)
        best = better
    layout.at |= {"from": best.one.at, "to": best.other.at}
    if not named and (layout.heading or best.at != (0, 1)):
        layout.notes.append(f"The columns {layout.name(best.one.at)} and {layout.name(best.other.at)} are the ends.")


def _against_the_headings(layout: Layout, named: Pair) -> Pair | None:
    """Return the columns that hold the nodes where those called so do not: a Source may be that of the data."""
    are_known = _known_share(layout, named.one) and _known_share(layout, named.other)
    if are_known or (named.shared and not layout.known):
        return None
    rivals = [pair for pair in _plausible_pairs(layout) if pair.at != named.at and pair.faults <= named.faults]
    if not layout.known:
        rivals = [pair for pair in rivals if pair.shared and (pair.is_text or _are_twins(layout, pair))]
    return min(rivals, key=lambda pair: (pair.faults, -pair.shared), default=None)


def _known_share(layout: Layout, column: Column) -> float:
    return sum(cell in (layout.known or ()) for cell in column.sample) / max(1, len(column.sample))


def _eligible(layout: Layout) -> list[Column]:
    columns = [column for column in layout.columns if column.type != "empty" and column.is_full]
    if len(columns) <= 2:
        return columns
    columns = [
        column
        for column in columns
        if column.type != "decimal"
        and meaning(layout.title(column.at)) not in _NO_END
        and not (column.type == "text" and column.is_flag and max(map(len, column.values)) > 1)
        and not (layout.heading and not layout.title(column.at) and column.is_unique)
    ]
    return columns[:WEIGHED_COLUMNS]


def _plausible_pairs(layout: Layout) -> list[Pair]:
    columns = _eligible(layout)
    if layout.known:
        naming = [column for column in columns if _known_share(layout, column) >= 0.5]
        return [Pair(*two) for two in combinations(naming, 2)]
    pairs = [Pair(*two) for two in combinations(columns, 2)]
    usual = _usual(layout)
    return [
        pair
        for pair in pairs
        if (pair.draws_on_one_set and (pair.one.type != "decimal" or pair.shared > 0.3))
        or (pair.one.type == pair.other.type != "decimal" and _are_twins(layout, pair))
        or (len(pairs) > 1 and pair.splits_a_range)
        or (len(pairs) > 1 and pair.at == usual.at and not layout.heading and _is_two_sided(layout, pair))
    ]


def _usual(layout: Layout) -> Pair:
    """Return the first two columns, which are the ends by convention."""
    filled = [column for column in layout.columns if column.type != "empty"]
    return Pair(*(filled if len(filled) > 1 else layout.columns)[:2])


def _is_two_sided(layout: Layout, pair: Pair) -> bool:
    if len(pair.other.values) == 1 and any(column.type == "text" for column in layout.columns[pair.other.at + 1 :]):
        return False  # the verb of a sentence
    return not pair.shared and pair.one.type == pair.other.type != "decimal" and not pair.one.is_unique


def _are_twins(layout: Layout, pair: Pair) -> bool:
    return not {pair.at, pair.at[::-1]}.isdisjoint(twins(layout.titles))


def _best(layout: Layout, pairs: list[Pair]) -> Pair:
    """Return the pair that beats all others, or ask."""
    ranked = sorted(pairs, key=lambda pair: (-_are_twins(layout, pair), pair.faults, -pair.shared))
    usual = next((pair for pair in pairs if pair.at == _usual(layout).at and not layout.heading), None)
    if usual and _holds_by_convention(layout, usual, pairs):
        return usual
    for pair in ranked[:6]:
        if all(other is pair or _beats(layout, pair, other) for other in ranked):
            if not usual or usual.one.is_running or pair.is_text or usual.faults > 0.3:
                return pair
            break
    best = ranked[0]
    rival = next((pair for pair in ranked[1:] if not _beats(layout, best, pair)), usual or ranked[-1])
    rival = ranked[1] if rival is best else rival
    _ask_which(layout, best, rival)
    return best


def _ask_which(layout: Layout, best: Pair, rival: Pair) -> None:
    one, other = (
        f"{layout.name(pair.one.at)} and {layout.name(pair.other.at)} "
        f"({layout.spelled({'from': pair.one.at, 'to': pair.other.at})})"
        for pair in (best, rival)
    )
    layout.ask(f"The ends could be the columns {one}, or {other}.")


def _holds_by_convention(layout: Layout, usual: Pair, pairs: list[Pair]) -> bool:
    """Return whether nothing speaks against `from to number…` in a table without a heading."""
    rivals = [pair for pair in pairs if pair is not usual and not _beats(layout, usual, pair)]
    is_small = len(layout.body) < 5
    for rival in rivals:
        if layout.known:
            speaks_against = usual.one.is_running and len(layout.columns) > 3 and len(layout.body) > 1
        else:
            is_better = rival.faults < usual.faults and rival.shared > usual.shared
            is_id_first = usual.one.is_running and rival.one.at > usual.one.at and rival.shared > usual.shared
            has_names = rival.is_text and not (usual.is_text and usual.shared)
            is_looped = usual.loops > 0.2 and not rival.loops
            speaks_against = has_names or is_looped or ((is_better or is_id_first) and not is_small)
        if speaks_against:
            return False
    if not layout.known and any(not rival.faults and rival.shared >= usual.shared / 2 for rival in rivals):
        layout.doubt(f"The first two columns are read as the ends. If others are, give {layout.option}.")
    return True


def _beats(layout: Layout, pair: Pair, rival: Pair) -> bool:
    if pair.determines(rival) and (pair.nodes > rival.nodes or pair.at < rival.at or not rival.determines(pair)):
        return True
    if rival.determines(pair) and pair.draws_on_one_set and rival.draws_on_one_set:
        return False
    if _are_twins(layout, pair) != _are_twins(layout, rival):
        return _are_twins(layout, pair) and (pair.shared > 0 or not rival.is_text)
    if pair.is_text and pair.shared and (not rival.is_text or not rival.shared):
        return pair.faults < 0.5
    if rival.faults >= pair.faults + 0.3 or (rival.loops > 0 == pair.faults and pair.shared >= rival.shared / 2):
        return True
    return len(layout.body) >= TELLING_ROWS and pair.shared >= 2 * rival.shared and pair.faults < rival.faults


def _by_order(layout: Layout) -> Pair:
    """Return the first two columns where no two share values: those of a star, or of no network at all."""
    pair = _usual(layout)
    if layout.known or not layout.body:  # an unknown name gets its own error
        return pair
    is_alike = pair.one.type == pair.other.type != "decimal" and pair.loops <= 0.5
    is_star = 1 in (len(pair.one.values), len(pair.other.values)) and len(_eligible(layout)) <= 2
    is_plain = not layout.heading and (len(layout.body) < 5 or not (pair.one.is_unique and pair.other.is_unique))
    is_plain = is_plain and all(column.is_numeric for column in layout.columns if column.at > pair.other.at)
    if len(layout.body) == 1 and len(layout.body[0].filled) == 2:
        return pair
    if is_alike and (is_star or is_plain or pair.splits_a_range):
        layout.doubt("The first two columns are read as the ends, though no name stands in both.")
    else:
        first = layout.body[0]
        layout.ask(
            f"No two columns draw on one set of names, so {quoted(' '.join(first.cells))} may be no edge. If this is a "
            f"list of edges, name its ends, as in {layout.spelled({'from': pair.one.at, 'to': pair.other.at})}. "
            "Otherwise name its format with --format.",
            first,
        )
    return pair
