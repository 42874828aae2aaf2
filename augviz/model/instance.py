"""The question: a multigraph, the links on offer, a target and a budget."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from augviz.model.arrays import FloatArray, IntArray
from augviz.model.costs import Cost
from augviz.model.errors import InputError, quoted
from augviz.model.limits import MAX_TARGET
from augviz.model.links import LinkTable
from augviz.model.numbers import read_cost, read_count

NodeId = Hashable

OPTIONS = ("k", "p", "max_cost", "connectivity", "parallel", "partial")
CONNECTIVITIES = ("edge", "node")
PARALLEL_RULES = ("distinct", "copies", "none")
COST_RULES = ("distance", "hops", "unit")


def one_of(value: Any, choices: tuple[str, ...], what: str) -> Any:
    """Return the value if it is one of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"The {what} must be {', '.join(choices[:-1])} or {choices[-1]}, not {quoted(value)}.")
    return value


class CandidateNote(str):
    """A note that holds only while the candidates stay as they are."""


@dataclass(frozen=True)
class Offer:
    """How candidates are generated for an instance that lists none."""

    pairs: str = "auto"
    cost: str | None = None  # None: by distance where nodes have positions, otherwise 1 each
    allow_doubling: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.pairs, str) or not re.fullmatch(r"auto|all|(nearest|hops):[1-9][0-9]{0,6}", self.pairs):
            raise InputError(f"Candidates must be auto, all, nearest:N or hops:N, not {quoted(self.pairs)}.")
        if self.cost is not None:
            one_of(self.cost, COST_RULES, "cost rule")


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """A network, the links that could be added to it, a target `k` and a budget `p`.

    Make one with `augviz.load` or `Instance.from_networkx`, and a changed copy with `with_options`.
    """

    name: str = ""
    nodes: tuple[NodeId, ...]  # node i's id; every array below speaks of nodes by their index here
    labels: tuple[str, ...]  # what to call node i; labels may repeat
    positions: FloatArray  # (x, y) with y upwards, or (longitude, latitude); NaN where unknown
    geographic: bool = False
    edges: IntArray  # one row an edge, parallel edges repeated, no loops
    candidates: LinkTable | None = None  # None until they are generated from `offer`
    offer: Offer = Offer()
    pinned: tuple[int, ...] = ()  # rows of the candidates that every answer must hold
    banned: tuple[int, ...] = ()  # and that none may
    cost_unit: str = ""
    k: int | None = None  # None: one more than today's connectivity
    p: int | None = None  # None: no budget
    max_cost: Cost | None = None  # a dearer answer counts as none
    connectivity: Literal["edge", "node"] = "edge"
    parallel: Literal["distinct", "copies", "none"] = "distinct"
    partial: bool = False  # where the target is out of reach, get each pair of nodes as near to it as can be
    description: str = ""
    notes: tuple[str, ...] = ()  # decisions taken while reading, for the user to see

    @classmethod
    def from_networkx(cls, graph: Any, candidates: Iterable[Any] | None = None, **options: Any) -> "Instance":
        """Return the instance of a networkx graph or multigraph. `options` are those of `with_options`.

        A candidate is (u, v), (u, v, cost) or (u, v, cost, weight). With None they are generated.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.path_graph(3), candidates=[(0, 2, 5)], k=2).k
        2
        """
        from augviz.model.draft import from_networkx  # which needs this class

        return from_networkx(graph, candidates).with_options(**options)

    def with_options(self, **options: Any) -> "Instance":
        """Return a copy with another `k`, `p`, `max_cost`, `connectivity`, `parallel` or `partial`."""
        checked: dict[str, Any] = {}
        for name, value in options.items():
            match name:
                case "k":
                    checked[name] = None if value is None else read_count(value, "target k", 1, MAX_TARGET)
                case "p":
                    checked[name] = None if value is None else read_count(value, "budget p", 0)
                case "max_cost":
                    checked[name] = None if value is None else read_cost(value, "highest cost")
                case "connectivity":
                    checked[name] = one_of(value, CONNECTIVITIES, "connectivity")
                case "parallel":
                    checked[name] = one_of(value, PARALLEL_RULES, "rule for parallel links")
                case "partial":
                    checked[name] = bool(value)
                case _:
                    raise TypeError(f"unknown option {name!r}")
        return replace(self, **checked)

    @property
    def links(self) -> LinkTable:
        """The candidates, once they are listed or generated."""
        assert self.candidates is not None, "candidates have not been generated"
        return self.candidates

    def link_name(self, link: int) -> str:
        """Return "Riga–Oslo" for a row of the candidates."""
        return "–".join(self.labels[end] for end in self.links.ends[link].tolist())


def with_links(instance: Instance, links: LinkTable | None, notes: Iterable[str] = ()) -> Instance:
    """Return a copy with other candidates, and without the pins, bans, unit and notes of the old ones."""
    kept = [note for note in instance.notes if not isinstance(note, CandidateNote)]
    every = (*kept, *map(CandidateNote, notes))
    return replace(instance, candidates=links, pinned=(), banned=(), cost_unit="", notes=every)
