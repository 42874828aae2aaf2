"""The question: a multigraph, the links on offer, a target and a budget."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

from augviz.model.arrays import FloatArray, IntArray
from augviz.model.links import LinkTable

NodeId = Hashable


@dataclass(frozen=True)
class Offer:
    """How candidates are generated for an instance that lists none."""

    pairs: str = "auto"
    cost: str | None = None  # None: by distance where nodes have positions, otherwise 1 each
    allow_doubling: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """A network, the links that could be added to it, a target `k` and a budget `p`."""

    name: str = ""
    nodes: tuple[NodeId, ...]  # node i's id; every array below speaks of nodes by their index here
    labels: tuple[str, ...]  # what to call node i; labels may repeat
    positions: FloatArray  # (x, y) with y upwards, or (longitude, latitude); NaN where unknown
    geographic: bool = False
    edges: IntArray  # one row an edge, parallel edges repeated, no loops
    candidates: LinkTable | None = None  # None until they are generated from `offer`
    offer: Offer = Offer()
    cost_unit: str = ""
    k: int | None = None  # None: one more than today's connectivity
    p: int | None = None  # None: no budget
    connectivity: Literal["edge", "node"] = "edge"
    parallel: Literal["distinct", "copies", "none"] = "distinct"
    description: str = ""
    notes: tuple[str, ...] = ()  # decisions taken while reading, for the user to see
