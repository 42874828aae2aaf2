"""The roles of the columns beside the ends. A column that could change the network is used or mentioned."""

from augviz.formats.tables.amounts import currency_in
from augviz.formats.tables.evidence import MISSING, NO, YES, Column
from augviz.formats.tables.headings import is_rate, key, meaning, meanings
from augviz.formats.tables.layout import Layout
from augviz.model import joined, quoted

EXISTING = {"existing", "exists", "edge", "built", "current", "present", "installed", "in service", "active"}
CANDIDATE = {"candidate", "link", "new", "planned", "proposed", "possible", "potential", "option", "optional"}
WORKING = EXISTING | {"on", "up", "ok", "in", "operational", "operating", "online", "enabled", "in use", "live"}
STOPPED = {"out of service", "off", "down", "out", "inactive", "offline", "disabled", "decommissioned", "retired"}
STOPPED |= {"abandoned", "cancelled", "canceled", "dismantled", "removed"}
DIRECTIONS = {"directed", "undirected"}


def find_states(layout: Layout) -> None:
    """Find the columns that say whether a row is an edge at all, how many, and in which direction."""
    for column in layout.spare:
        role = _state_role(layout, column)
        if role and role not in layout.at and (layout.kind == "graph" or role == "kind"):
            layout.at[role] = column.at


def _flag_title(layout: Layout, at: int) -> str:
    title = key(layout.title(at)).removeprefix("is")
    return title if title in EXISTING | CANDIDATE and layout.columns[at].is_flag else ""


def _state_role(layout: Layout, column: Column) -> str | None:
    said = meaning(layout.title(column.at))
    if column.type == "decimal":
        return None
    if _flag_title(layout, column.at):
        return "kind"
    if said == "parallel":
        return said if column.type == "integer" and "0" not in column.values else None
    if said == "oneway" or (said in ("service", "outage", "directed") and column.is_flag):
        return said
    if column.type != "text":
        return None
    words = column.words
    if words <= DIRECTIONS:
        return "directed"
    if words & STOPPED and words <= STOPPED | WORKING:
        return "service"
    marked = sum(cell.lower() in EXISTING | CANDIDATE | STOPPED for cell in column.sample)
    offered = words & (CANDIDATE if "edge" in words else CANDIDATE - {"link"})
    if (words & EXISTING or offered) and 2 * marked >= len(column.sample) and column.is_full:
        return "kind"
    return "kind" if offered and len(words) <= 6 and (said in ("kind", "service") or "candidate" in words) else None


def candidate_words(layout: Layout) -> set[str]:
    """Return the cells of the column of kinds that mark a candidate."""
    title = _flag_title(layout, layout.at["kind"])
    if title in EXISTING:
        return NO | {""}
    return YES if layout.columns[layout.at["kind"]].is_flag else CANDIDATE


def ask_about_kinds(layout: Layout) -> None:
    if "kind" not in layout.at or layout.columns[layout.at["kind"]].is_flag:
        return
    understood = WORKING | CANDIDATE | STOPPED
    rows = [row for row in layout.body if layout.cell(row, "kind").lower() not in understood]
    if not rows or not layout.cell(rows[0], "from"):
        return
    words = [quoted(word) for word in dict.fromkeys(layout.cell(row, "kind") for row in rows)]
    listed = joined(words, 8)
    if layout.is_stated:
        layout.notes.append(f"Rows of an unknown kind, such as {listed}, are read as existing.")
    else:
        plain = f"{layout.option} from={layout.at['from'] + 1},to={layout.at['to'] + 1}"
        layout.ask(
            f"{listed} {'says' if len(words) == 1 else 'say'} neither existing nor candidate. "
            f"Give {layout.spelled({})} to read such rows as existing, or {plain} to read all rows alike.",
            rows[0],
        )


def find_prices(layout: Layout) -> None:
    """Find the cost and the weight of candidates. A price comes before a length, and a weight must be named."""
    spare = {column.at: column for column in layout.columns if column.values and column.at not in layout.at.values()}
    found = {name: [at for at in ats if at in spare] for name, ats in meanings(layout.titles).items()}
    if weights := found.get("weight"):
        layout.at["weight"] = weights[0]
    numbers = [at for at, column in spare.items() if column.is_numeric]
    unnamed = [
        at for at in numbers if not meaning(layout.title(at)) and not (spare[at].is_running and at < layout.at["from"])
    ]
    rates = [at for at in numbers if is_rate(layout.title(at))]
    prices = [at for at in found.get("cost", []) if at not in rates]
    serials = [at for at in found.get("quote", []) if spare[at].is_running and len(layout.body) > 2]
    amounts = [at for name in ("quote", "money") for at in found.get(name, []) if at in numbers and at not in rates]
    choices = (
        [at for at in prices if at in numbers or spare[at].words <= MISSING]
        or [at for at in amounts if at not in serials]
        or prices
        or [at for at in unnamed if currency_in(spare[at].sample[0]) or at in layout.sheet.signs]
    )
    lengths = [at for at in found.get("length", []) if at in numbers]
    is_named = bool(choices)
    if not layout.heading:  # a second number that is always 1 changes nothing, whatever it is
        unnamed = unnamed[:1] + [at for at in unnamed[1:] if spare[at].values != {"1"}]
        unnamed = unnamed or [
            at for at in spare if at == layout.at["to"] + 1 and any(map(str.isdigit, spare[at].cells))
        ]
    priced = [at for at in rates if meaning(layout.title(at)) in ("cost", "quote", "money")]
    choices = choices or unnamed + (priced or lengths[:1] + serials)
    if not choices:
        return
    layout.at["cost"] = choices[0]
    if len(choices) > 1:
        options = f"{layout.spelled({})}, or {layout.spelled({'cost': choices[1]})}"
        weight = "" if is_named else f" If one is the weight, add it, as in weight={choices[1] + 1}."
        layout.ask(
            f"The columns {joined(list(map(layout.name, choices)))} could each be the cost. Give {options}.{weight}"
        )
    elif choices[0] in priced:
        layout.ask(
            f"The column {layout.name(choices[0])} prices a unit of length, not a link. Add a column Cost with each "
            f"link's whole price, or give {layout.spelled({})} to use it as it is."
        )
    elif layout.heading and not is_named and not lengths:
        layout.doubt(f"The column {layout.name(choices[0])} is read as the costs, as no other has numbers for it.")
    elif layout.heading and (not is_named or set(numbers) - {*choices, *(weights or [])}):
        layout.notes.append(f"The column {layout.name(choices[0])} is read as the costs.")


def find_edge_weight(layout: Layout, is_needed: bool) -> None:
    """Find the number that is an edge's weight. It counts only if weights are multiplicities."""
    numbers = [column.at for column in layout.spare if column.is_numeric and column.at > layout.at["to"]]
    found = meanings(layout.titles)
    if weights := [at for at in found.get("weight", []) if at not in layout.at.values()]:
        layout.at["weight"] = weights[0]
    elif numbers and (not layout.heading or (is_needed and "parallel" not in layout.at)):
        layout.at["weight"] = numbers[0]
        if layout.heading and len(numbers) > 1:
            layout.ask(f"Several columns could hold the multiplicities. Name one, as in {layout.spelled({})}.")


def mention_spare_columns(layout: Layout) -> None:
    """Name the columns without a role, and in view if one looks as if it would change the network."""
    spare = [column for column in layout.spare if layout.title(column.at) or column.at > layout.at.get("to", 0)]
    for column in spare[:50]:
        said = meaning(layout.title(column.at))
        is_switch = column.type == "text" and column.words <= YES | NO and len(column.words) > 1
        is_state = said in ("service", "outage", "parallel", "oneway") and column.words - {"1", "true"} - WORKING
        is_price = said in ("cost", "weight") and layout.kind == "links" and said not in layout.at
        if is_switch or is_state or is_price or (column.type == "text" and column.words & (STOPPED | {"planned"})):
            values = joined([quoted(value) for value in sorted(column.values)])
            layout.doubt(f"The column {layout.name(column.at)} ({values}) is not used, so every row counts alike.")
            spare.remove(column)
    if spare and layout.kind == "graph":
        names = joined([layout.name(column.at) for column in spare], 12)
        layout.notes.append(f"Ignored the {'column' if len(spare) == 1 else 'columns'} {names}.")
