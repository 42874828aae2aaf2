"""What every solver is asked, and what it returns.

A *demand* is a covering problem whose rows are too many to list: it hands out some at the start, and more
whenever a choice of links falls short.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_array

from augviz.cuts import WeakSpot
from augviz.model import FloatArray, IntArray, LinkTable, Status


class Row(NamedTuple):
    """At least `need` of these links must be chosen."""

    links: IntArray
    need: int = 1
    leaf: bool = False  # no link is in more than two leaf rows
    spot: WeakSpot | None = None  # the cut behind the row, where the story tells of it


class Demand(Protocol):
    @property
    def links(self) -> LinkTable: ...

    @property
    def copies(self) -> int:
        """How many times one link may be chosen."""

    @property
    def rivals(self) -> Sequence[IntArray]:
        """Groups of links of which at most one may be chosen."""

    def first_rows(self) -> list[Row]: ...

    def unmet(self, amounts: FloatArray) -> list[Row]:
        """Return rows that these amounts of the links violate. For whole amounts, none means that they suffice."""


class Round(NamedTuple):
    """The cheapest choice under the rows so far, and the cuts that it left too small."""

    links: IntArray
    amounts: FloatArray
    spots: tuple[WeakSpot, ...]


@dataclass(frozen=True)
class Cover:
    """Links that meet a demand within the budget, or the news that none were found."""

    status: Status
    chosen: tuple[int, ...]  # rows of the link table that the solver was given; a copy is listed again
    lower_bound: int  # in the table's integer units
    method: Literal["search", "milp", "branching", "greedy"]
    explored: int = 0  # branches looked at
    rounds: tuple[Round, ...] = ()


def row_matrix(rows: Sequence[Row], link_count: int) -> csr_array:
    """Return the 0/1 matrix of some rows."""
    starts = np.cumsum([0, *(len(row.links) for row in rows)])
    columns = np.concatenate([np.zeros(0, dtype=np.int64), *(row.links for row in rows)])
    return csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), link_count))


def amounts_of(chosen: Sequence[int], link_count: int) -> FloatArray:
    """Return how many times each link is chosen."""
    return np.bincount(np.array(chosen, dtype=np.int64), minlength=link_count).astype(float)


def listed(amounts: FloatArray) -> tuple[int, ...]:
    """Return the links of whole amounts, each as many times as it is chosen."""
    return tuple(np.repeat(np.arange(len(amounts)), np.rint(amounts).astype(int)).tolist())
