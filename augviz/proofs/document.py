"""The proof file, which `augviz.checker.proofs` reads."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from augviz.candidates import filled_positions
from augviz.candidates.all_pairs import PairCosts
from augviz.formats import json_id, to_document
from augviz.model import Clock, Instance, cost_text
from augviz.model.limits import MAX_DIGITS
from augviz.proofs.records import (
    Assumption,
    Budget,
    Case,
    HalfSum,
    Leaf,
    Limit,
    NoProof,
    OneAPair,
    Partition,
    Proof,
    Reason,
)
from augviz.proofs.rings import RingRule

VERSION = 1
HALF = Fraction(1, 2)


def proof_document(proof: Proof, clock: Clock) -> dict[str, Any]:
    """Return the proof as JSON data. Raises `NoProof` and `OutOfTime`.

    Each row stands in the first case below which all its uses lie.
    """
    writer = _Writer([json_id(node) for node in proof.instance.nodes], clock)
    document = {
        "augviz_proof": VERSION,
        "instance": to_document(proof.instance),
        "links": None if proof.links is None else list(proof.links),
        "case": writer.case(proof.case, {}),
    }
    if proof.unlisted:
        leaf = Leaf(proof.unlisted.prices, Fraction(0), impossible=False)
        document["unlisted"] = _offer(proof.instance) | writer.case(leaf, {})
    return document


def _offer(instance: Instance) -> dict[str, Any]:
    """Return what a checker needs to work out the cost of a pair that is not listed."""
    costs = PairCosts(instance)
    offer = {
        "cost": costs.rule,
        "unit": cost_text(Fraction(costs.factor, costs.scale)),
        "allow_doubling": instance.candidate_rule.allow_doubling,
    }
    tariff = instance.candidate_rule.tariff
    if costs.rule != "distance":
        return offer | {"cost": "flat"} if tariff else offer
    if tariff:
        offer["cost"] = "money"
        offer["length_unit"] = cost_text(costs.length_unit)
        offer["per_km"] = cost_text(tariff.per_km)
        offer["per_link"] = cost_text(tariff.per_link)
    missing = np.isnan(instance.positions[:, 0])
    return offer | {"made_up": filled_positions(instance)[missing].tolist()}


class _Writer:
    """Knows a row by a serial number, which is higher than those of its terms."""

    def __init__(self, ids: list[Any], clock: Clock) -> None:
        self.ids, self.clock = ids, clock
        self._serial_of: dict[Reason, int] = {}
        self._reasons: list[Reason] = []
        self._terms: list[dict[int, Fraction]] = []
        self._used: dict[int, set[int]] = {}

    def case(self, case: Case, above: dict[int, int]) -> dict[str, Any]:
        """`above` numbers the rows on the way from the root."""
        self.clock.check()
        number, rows = dict(above), list[dict[str, Any]]()
        if isinstance(case, Leaf):
            stated = self.used(case)
        else:
            stated = self.used(case.few) & self.used(case.many)
        for serial in sorted(stated - number.keys()):
            if not isinstance(self._reasons[serial], Assumption):
                rows.append(self.row(serial, number))
                number[serial] = len(number)
        written: dict[str, Any] = {"rows": rows} if rows else {}
        if isinstance(case, Leaf):
            prices = {
                str(number[self.serial(row.reason)]): _price_text(price)
                for row, price in case.prices
            }
            return written | {"prices": prices}
        written |= {"split": list(case.links), "at_most": case.at_most}
        for name, below in (("few", case.few), ("many", case.many)):
            assumed = self.serial(Assumption(case.links, case.at_most, name == "many"))
            written[name] = self.case(below, number | {assumed: len(number)})
        return written

    def serial(self, reason: Reason) -> int:
        if (known := self._serial_of.get(reason)) is not None:
            return known
        self.clock.check()
        terms = {self.serial(term): factor for term, factor in _terms(reason)}
        self._serial_of[reason] = len(self._reasons)
        self._reasons.append(reason)
        self._terms.append(terms)
        return len(self._reasons) - 1

    def used(self, case: Case) -> set[int]:
        """Return the rows that a case and all below it need."""
        if id(case) not in self._used:
            if isinstance(case, Leaf):
                used = self._with_terms(case)
            else:
                used = self.used(case.few) | self.used(case.many)
            self._used[id(case)] = used
        return self._used[id(case)]

    def _with_terms(self, leaf: Leaf) -> set[int]:
        """Return the rows that have a price, and all from which those are rounded."""
        found: set[int] = set()
        newest = {self.serial(row.reason) for row, _ in leaf.prices}
        while newest:
            found |= newest
            newest = {term for row in newest for term in self._terms[row]} - found
        return found

    def row(self, serial: int, number: dict[int, int]) -> dict[str, Any]:
        match self._reasons[serial]:
            case Partition(parts, removed):
                row: dict[str, Any] = {"parts": list(map(self._named, parts))}
                if removed:
                    row["removed"] = self._named(removed)
                return row
            case Budget():
                return {"budget": True}
            case Limit(link):
                return {"limit": link}
            case OneAPair(one, other):
                return {"pair": self._named((one, other))}
            case _:
                terms = self._terms[serial].items()
                return {"round": {str(number[at]): str(factor) for at, factor in terms}}

    def _named(self, nodes: Iterable[int]) -> list[Any]:
        return [self.ids[node] for node in nodes]


def _price_text(price: Fraction) -> str:
    text = cost_text(price)
    if max(map(len, text.split("/"))) > MAX_DIGITS:
        raise NoProof(f"A proof would need prices of over {MAX_DIGITS:,} digits.")
    return text


def _terms(reason: Reason) -> Iterable[tuple[Reason, Fraction]]:
    """Return the rows of which this one is the rounded sum, with their factors."""
    match reason:
        case HalfSum(terms):
            return [(term, HALF) for term in terms]
        case RingRule():
            return reason.terms()
        case _:
            return ()
