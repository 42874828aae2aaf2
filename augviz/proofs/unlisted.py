"""The part of a proof that speaks of the pairs beyond a shortlist."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from augviz.candidates.all_pairs import PairCosts, fully_listed, pair_count
from augviz.graph import pair_keys
from augviz.model import Clock, OutOfTime
from augviz.pipeline import Question
from augviz.pipeline.all_pairs import MOST_PAIRS, PRICED_NODES, within_gap
from augviz.pipeline.column_generation import (
    Certificate,
    OddSum,
    certify,
    no_answer_cost,
)
from augviz.pipeline.reduced_costs import PairScan
from augviz.proofs.records import (
    Assumption,
    Budget,
    Case,
    HalfSum,
    Leaf,
    Limit,
    NoProof,
    Proof,
    Reason,
    Row,
    Split,
    Unlisted,
)

WRITTEN_PAIRS = 300_000  # a file lists all pairs up to this many

Prices = tuple[tuple[Row, Fraction], ...]


def priced_unlisted(
    question: Question, optimum: int | None, clock: Clock
) -> tuple[Question, Unlisted | None]:
    """Return the question with the pairs that prices cannot rule out, and the prices.

    Raises `NoProof` and `OutOfTime`.
    """
    if len(question.instance.nodes) > PRICED_NODES:
        raise NoProof(f"A proof for all pairs takes up to {PRICED_NODES:,} nodes.")
    costs = PairCosts(question.instance, clock)
    scan = PairScan(costs, clock)
    if optimum is None:
        to_beat = no_answer_cost(question, costs)
    else:
        to_beat = optimum // costs.factor
    if (certificate := certify(question, scan, clock, to_beat)) is None:
        raise OutOfTime
    question = question.with_listed(certificate.used)
    found = within_gap(question, certificate, scan, to_beat, MOST_PAIRS)
    if found.floor < max(0, certificate.slack(to_beat)):
        raise NoProof(
            "Too many pairs could be in a better answer for a proof to list them."
        )
    question = question.with_listed(found.pairs)
    if len(question.instance.links) == pair_count(question.instance):
        return question, None
    unit = Fraction(costs.factor, costs.scale)
    price_unit = unit / 2**certificate.bits
    prices = _prices(question, certificate, price_unit)
    return question, Unlisted(prices, found.floor * price_unit, costs.ceiling * unit)


def with_every_pair(proof: Proof) -> Proof:
    """Return the proof with no shortlist. It splits on whether such a pair is taken."""
    unlisted, links = proof.unlisted, proof.instance.links
    if unlisted is None or pair_count(proof.instance) > WRITTEN_PAIRS:
        return proof
    instance = fully_listed(proof.instance)
    others = tuple(range(len(links), len(instance.links)))
    none, some = (_row(Assumption(others, 0, more)) for more in (False, True))
    prices, factor = (*unlisted.prices, (some, unlisted.surcharge)), Fraction(1)
    # With no link worth its share of the budget, the prices can rise without end.
    if proof.links is None:
        prices = _merged((*prices, (_row(Budget()), unlisted.ceiling)))
        most_links = len(instance.links) * (instance.k or 1)
        factor = unlisted.ceiling * most_links * links.scale
        factor *= max(price.denominator for _, price in prices) * links.scale + 1
    few = _magnified(proof.case, factor).barring(none)
    many = Leaf(_scaled(prices, factor), Fraction(0), proof.links is None)
    return Proof(instance, proof.links, Split(others, 0, few, many, {}))


def _magnified(case: Case, factor: Fraction) -> Case:
    if isinstance(case, Split):
        few, many = (_magnified(below, factor) for below in (case.few, case.many))
        return replace(case, few=few, many=many)
    return replace(case, prices=_scaled(case.prices, factor))


def _scaled(prices: Prices, factor: Fraction) -> Prices:
    return tuple((row, price * factor) for row, price in prices)


def _prices(question: Question, certificate: Certificate, unit: Fraction) -> Prices:
    keys = pair_keys(question.instance.links.ends).tolist()
    link_of = dict(zip(keys, range(len(keys)), strict=True))
    rows: list[Row] = []
    for row in certificate.rows:
        if isinstance(row, OddSum):
            terms = [rows[term].reason for term in row.rows]
            terms += [Limit(link_of[at]) for at in row.limited if at in link_of]
            rows.append(_row(HalfSum(tuple(terms))))
        else:
            rows.append(_row(row or Budget()))
    priced = np.flatnonzero(certificate.prices).tolist()
    return tuple((rows[at], int(certificate.prices[at]) * unit) for at in priced)


def _merged(prices: Prices) -> Prices:
    total: dict[Reason, Fraction] = {}
    for row, price in prices:
        total[row.reason] = total.get(row.reason, 0) + price
    return tuple((_row(reason), price) for reason, price in total.items())


def _row(reason: Reason) -> Row:
    """A file holds only why a row holds, and the checker works out its links."""
    nothing = np.zeros(0, dtype=np.int64)
    return Row(reason, nothing, nothing, 0, 0)
