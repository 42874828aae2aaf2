"""The proof file, which `augviz.checker.proofs` reads."""

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, assert_never

import numpy as np

from augviz.candidates import filled_positions
from augviz.candidates.all_pairs import PairCosts
from augviz.formats import json_id, to_document
from augviz.model import Instance, cost_text
from augviz.proofs.records import (
    Assumption,
    Budget,
    Case,
    HalfSum,
    Leaf,
    Limit,
    OneAPair,
    Partition,
    Proof,
    Reason,
    Row,
)

VERSION = 1


def proof_document(proof: Proof) -> dict[str, Any]:
    """Return the proof as JSON data.

    Each row stands in the first case below which all its uses lie.
    """
    writer = _Writer([json_id(node) for node in proof.instance.nodes])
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


def proof_json(proof: Proof) -> str:
    """Return the file's text: the claim first, then the cases, then the instance."""
    document = proof_document(proof)
    document["instance"] = document.pop("instance")
    lines = [
        f' "{key}": {json.dumps(value, ensure_ascii=False)}'
        for key, value in document.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


class _Writer:
    def __init__(self, ids: list[Any]) -> None:
        self.ids = ids
        self._used: dict[int, dict[Reason, None]] = {}

    def case(self, case: Case, above: dict[Reason, int]) -> dict[str, Any]:
        """`above` numbers the rows on the way from the root."""
        number, rows = dict(above), list[dict[str, Any]]()
        if isinstance(case, Leaf):
            stated = list(self.used(case))
        else:
            later = self.used(case.many)
            stated = [reason for reason in self.used(case.few) if reason in later]
        for reason in stated:
            if reason not in number and not isinstance(reason, Assumption):
                rows.append(self.row(reason, number))
                number[reason] = len(number)
        written: dict[str, Any] = {"rows": rows} if rows else {}
        if isinstance(case, Leaf):
            prices = {str(number[row.reason]): cost_text(p) for row, p in case.prices}
            return written | {"prices": prices}
        written |= {"split": list(case.links), "at_most": case.at_most}
        for name, below in (("few", case.few), ("many", case.many)):
            assumption = Assumption(case.links, case.at_most, name == "many")
            written[name] = self.case(below, number | {assumption: len(number)})
        return written

    def used(self, case: Case) -> dict[Reason, None]:
        """Return the rows that a case and all below it need, each after its terms."""
        if id(case) not in self._used:
            if isinstance(case, Leaf):
                reasons = _with_terms(row for row, _ in case.prices)
                self._used[id(case)] = dict.fromkeys(reasons)
            else:
                self._used[id(case)] = self.used(case.few) | self.used(case.many)
        return self._used[id(case)]

    def row(
        self,
        reason: Partition | Budget | Limit | OneAPair | HalfSum,
        number: dict[Reason, int],
    ) -> dict[str, Any]:
        match reason:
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
            case HalfSum(rows):
                return {"round": {str(number[term.reason]): "1/2" for term in rows}}
            case _:
                assert_never(reason)

    def _named(self, nodes: Iterable[int]) -> list[Any]:
        return [self.ids[node] for node in nodes]


def _with_terms(rows: Iterable[Row]) -> Iterator[Reason]:
    for row in rows:
        if isinstance(row.reason, HalfSum):
            yield from _with_terms(row.reason.rows)
        yield row.reason
