"""A proof as the story reads it.

Nodes and links are the instance's own numbers; `document.py` writes the file.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from augviz.model import Instance, IntArray
from augviz.pipeline.partitions import Partition
from augviz.proofs.rings import RingRule


@dataclass(frozen=True)
class Budget:
    pass


@dataclass(frozen=True)
class Limit:
    """A link is taken no more often than the rule for parallel links allows."""

    link: int


@dataclass(frozen=True)
class OneAPair:
    one: int
    other: int


@dataclass(frozen=True, eq=False)
class HalfSum:
    """Half the sum of some rows, with both sides rounded up."""

    terms: tuple["Reason", ...]


@dataclass(frozen=True)
class Assumption:
    """In this case at most so many of these links are taken, or else more."""

    links: tuple[int, ...]
    at_most: int
    more: bool

    @property
    def opposite(self) -> "Assumption":
        return replace(self, more=not self.more)


Reason = Partition | Budget | Limit | OneAPair | HalfSum | RingRule | Assumption


@dataclass(frozen=True, eq=False)
class Row:
    """The links' counts, times their coefficients, add up to at least `need`.

    For an upper limit all are negative. Links that the case has ruled out may be
    missing, and a coefficient may be higher than the checker will find it.
    """

    reason: Reason
    links: IntArray
    coefficients: IntArray
    need: int
    ceiling: int  # of the coefficient of any pair of nodes, listed or not

    @property
    def is_rounded(self) -> bool:
        return isinstance(self.reason, HalfSum | RingRule)


@dataclass(frozen=True)
class Leaf:
    """A case that prices settle. Prices and the bound are true costs."""

    prices: tuple[tuple[Row, Fraction], ...]  # all positive
    bound: Fraction
    impossible: bool  # no choice of links fits, so the prices could rise without end

    def barring(self, none: Row) -> "Leaf":
        """Return the case with a toll on the links that a row rules out.

        It takes all that they could earn.
        """
        toll = sum(price * row.ceiling for row, price in self.prices)
        if not toll:
            return self
        return replace(self, prices=(*self.prices, (none, Fraction(math.ceil(toll)))))


@dataclass(frozen=True)
class Split:
    """A case that prices cannot settle, as parts of links meet each row too cheaply."""

    links: tuple[int, ...]
    at_most: int
    few: "Case"
    many: "Case"
    amounts: dict[int, float]  # that choice, by link

    def barring(self, none: Row) -> "Split":
        return replace(self, few=self.few.barring(none), many=self.many.barring(none))


Case = Leaf | Split


@dataclass(frozen=True)
class Unlisted:
    """Prices by which an answer with any pair that is not listed is no cheaper."""

    prices: tuple[tuple[Row, Fraction], ...]
    surcharge: Fraction  # each such pair costs at least this much more than it earns
    ceiling: Fraction  # and at most this much in all


@dataclass(frozen=True)
class Proof:
    instance: Instance  # with its target and candidates, and with no cost limit
    links: tuple[int, ...] | None  # None: there is no answer
    case: Case
    unlisted: "Unlisted | None" = None  # where the candidates are a shortlist

    def leaves(self) -> Iterator[Leaf]:
        waiting = [self.case]
        while waiting:
            case = waiting.pop()
            if isinstance(case, Leaf):
                yield case
            else:
                waiting += [case.many, case.few]


@dataclass(frozen=True, kw_only=True)
class CheckedProof(Proof):
    document: dict[str, Any]  # the file's data, as the checker has accepted it

    def json(self) -> str:
        """Return the file's text: the claim, then the cases, then the instance."""
        keys = sorted(self.document, key=lambda key: key == "instance")
        lines = [
            f' "{key}": {json.dumps(self.document[key], ensure_ascii=False)}'
            for key in keys
        ]
        return "{\n" + ",\n".join(lines) + "\n}\n"


class NoProof(Exception):
    """Why a verdict stays without a proof. The message is fit to show as it is."""

    def __init__(self, message: str, out_of_time: bool = False) -> None:
        super().__init__(message)
        self.out_of_time = out_of_time
