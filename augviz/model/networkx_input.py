"""A networkx graph, and candidates in the shapes that networkx's users give them."""

from collections.abc import Iterable, Mapping
from typing import Any

from augviz.model.draft import Draft, says_yes
from augviz.model.errors import InputError, quoted
from augviz.model.result import Link
from augviz.model.terminals import read_terminals


def draft_of(
    graph: Any, candidates: Iterable[Any] | None, site_weight: str | None = None
) -> Draft:
    """Return the content of a networkx graph, which is left as it is."""
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed")):
        raise InputError(f"Expected a networkx graph, not a {type(graph).__name__}.")
    draft = Draft(site_weight=site_weight)
    draft.describe_graph({**graph.graph, "label": str(graph.name)})
    draft.has_arcs = graph.is_directed()
    for name, attributes in graph.nodes(data=True):
        try:
            draft.declare(name, attributes)
        except InputError as error:
            raise error.at(f"Node {quoted(name)}") from None
    for one, other, oneway in graph.edges(data="oneway"):
        if draft.has_arcs:
            draft.arc(draft.index[one], draft.index[other], oneway=says_yes(oneway))
        else:
            draft.edge(draft.index[one], draft.index[other])
    if graph.graph.get("terminals") is not None:
        _take_terminals(draft, graph.graph["terminals"])
    else:
        marks = graph.nodes(data="terminal")
        draft.mark_terminals([name for name, mark in marks if mark is True])
    if candidates is not None:
        _add_candidates(draft, candidates)
    return draft


def _take_terminals(draft: Draft, terminals: Any) -> None:
    try:
        draft.fields["terminals"] = read_terminals(terminals, draft)
    except InputError as error:
        advice = 'Correct or delete the attribute, G.graph["terminals"].'
        raise InputError(f"{error.cause} {advice}", place=error.place) from None


def _add_candidates(draft: Draft, candidates: Iterable[Any]) -> None:
    if not isinstance(candidates, Iterable):
        raise InputError(
            f"The candidates must be a list of links, not {quoted(candidates)}."
        )
    if isinstance(candidates, dict):  # {(u, v): cost}, as networkx's `avail`
        candidates = [
            (*ends, cost) if isinstance(ends, tuple) else ends
            for ends, cost in candidates.items()
        ]
    draft.candidates = []
    # The first candidate whose attributes have a cost, and the first whose have none.
    priced: dict[bool, int] = {}
    for number, row in enumerate(candidates, start=1):
        try:
            one, other, *rest = _as_row(row)
            if len(rest) == 1 and isinstance(rest[0], Mapping):
                rest = _cost_and_weight(rest[0])
                priced.setdefault(bool(rest), number)
            if len(priced) == 2:
                cause = f"Candidate {priced[True]} has a cost"
                raise InputError(f"{cause}, and candidate {priced[False]} has none.")
            draft.candidate(draft.known(one), draft.known(other), *rest)
        except InputError as error:
            raise error.at(f"Candidate {number}") from None


def _as_row(row: Any) -> Any:
    if isinstance(row, Link):
        return row.source, row.target, row.cost, row.weight
    if isinstance(row, str) or not hasattr(row, "__len__") or not 2 <= len(row) <= 4:
        shapes = "(u, v), (u, v, cost), (u, v, cost, weight) or (u, v, attributes)"
        raise InputError(f"It must be {shapes}.")
    return row


def _cost_and_weight(attributes: Mapping[Any, Any]) -> list[Any]:
    if "cost" in attributes:
        return [attributes["cost"], attributes.get("weight", 1)]
    if "weight" in attributes:
        return [attributes["weight"]]
    if attributes:
        keys = quoted(", ".join(map(str, attributes)))
        raise InputError(f'Its attributes have no "cost" or "weight", only {keys}.')
    return []
