"""Checks a proof that some links are the cheapest answer, or that there is none.

All arithmetic is exact.

Let x[j] be how often an answer takes candidate j. A *row* is a fact about every answer:
Σ a[j]·x[j] ≥ need. Give each row a price of 0 or more, and let candidate j *earn* Σ
price·a[j]. Then any answer costs

    Σ cost·x = Σ earned·x + Σ (cost − earned)·x ≥  Σ price·need + Σ (cost − earned)·x,

and the last sum is least with each x[j] at one of its two bounds. If that rules out
every cheaper answer, the proof is done. If not, it splits the answers into two cases,
each with one more row. docs/proofs.md describes the file.

No solver is imported. `reaches` only counts disjoint paths.
"""

import math
from collections import Counter
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from augviz.checker.answers import reaches
from augviz.model import NO_LIMIT, Clock, CostArray, InputError, IntArray, quoted
from augviz.model.numbers import read_cost, read_count

TARIFF = ("length_unit", "per_km", "per_link")  # of unlisted pairs priced in money


class Flaw(Exception):
    """Why a proof does not hold."""


class Row(NamedTuple):
    links: IntArray  # each once; all others have the coefficient 0
    coefficients: CostArray | int
    need: int
    largest: int = 1  # no coefficient is further from 0


def row_of(links: IntArray, coefficients: CostArray, need: int) -> Row:
    return Row(links, coefficients, need, int(abs(coefficients).max(initial=0)))


class Sum(NamedTuple):
    """A sum of rows with fractional factors, times a `scale` that makes it whole."""

    links: IntArray
    coefficients: CostArray
    need: int
    scale: int


def check(proof: Any, clock: Clock = NO_LIMIT) -> tuple[Fraction | None, int]:
    """Return the proved optimum, None for "no answer", and the number of cases.

    Raises `Flaw` and `OutOfTime`.
    """
    try:
        require(
            proof["augviz_proof"] == 1, "this augviz reads proof files of version 1"
        )
        problem = Problem(proof["instance"], clock)
        cost = None
        if proof["links"] is not None:
            cost = problem.cost_of_answer(proof["links"])
        # Every answer costs a multiple of the unit, and at most what all candidates
        # cost together.
        to_exceed = problem.cost_of_all if cost is None else cost - problem.unit
        if "unlisted" in proof:
            to_exceed = check_unlisted(problem, proof, cost)
        return cost, check_cases(problem, proof["case"], to_exceed)
    except InputError as error:
        raise Flaw(str(error).rstrip(".")) from None
    except KeyError as error:
        raise Flaw(f"{quoted(error.args[0])} is missing or unknown") from None
    except (TypeError, ValueError, AttributeError, OverflowError):
        raise Flaw("a part of it has the wrong form") from None


def check_cases(problem: "Problem", root: Any, to_exceed: Fraction) -> int:
    leaves = 0
    waiting: list[tuple[Any, list[Row]]] = [(root, [])]
    while waiting:
        case, rows = waiting.pop()
        for stated in case.get("rows", []):
            rows.append(problem.row(stated, rows))
        if "split" in case:
            links = np.array(
                list({position(link, len(problem.ends)) for link in case["split"]}),
                dtype=np.int64,
            )
            at_most = case["at_most"]
            require(type(at_most) is int, "a split must be at a whole number")
            few, many = Row(links, -1, -at_most), Row(links, 1, at_most + 1)
            waiting += [(case["many"], [*rows, many]), (case["few"], [*rows, few])]
        else:
            leaves += 1
            problem.clock.check()
            bound = problem.lower_bound(problem.weighted_sum(case["prices"], rows))
            require(
                bound > to_exceed,
                f"the prices of case {leaves} leave room for a better answer",
            )
    return leaves


def check_unlisted(problem: "Problem", proof: Any, cost: Fraction | None) -> Fraction:
    """Check that no better answer holds a pair that is not listed.

    Return what each case must exceed.
    """
    from augviz.checker.unlisted_pairs import UnlistedPairs  # no other part needs scipy

    case = proof["unlisted"]
    unit = amount(case["unit"], "unit")
    require(
        unit and (problem.unit / unit).denominator == 1,
        "the costs are no multiples of the unit",
    )
    rows: list[Row] = []
    for stated in case.get("rows", []):
        rows.append(problem.row(stated, rows))
    listed = problem.lower_bound(problem.weighted_sum(case["prices"], rows))
    prices = [
        (int(index), amount(text, "price") / unit)
        for index, text in case["prices"].items()
    ]
    pairs = UnlistedPairs(
        proof["instance"]["nodes"],
        problem.nodes,
        problem.edges,
        problem.ends,
        case,
        unit,
        [amount(case[key], key) for key in TARIFF if key in case],
    )
    surplus, least_surcharge, dearest = pairs.weigh(case.get("rows", []), prices)
    bound = listed + unit * (
        max(Fraction(0), least_surcharge) - problem.copies * surplus
    )
    if cost is not None:
        require(
            bound > cost - unit,
            "a pair that is not listed leaves room for a better answer",
        )
        return cost - unit
    require(
        problem.budget is not None,
        "without a budget, the pairs that are not listed may give an answer",
    )
    most = (problem.budget or 0) * max(
        unit * dearest, Fraction(problem.costs.max(initial=0), problem.scale)
    )
    require(bound > most, "a pair that is not listed leaves room for an answer")
    return problem.cost_of_all


class Problem:
    """The instance inside a proof. Nodes are numbered in the order of the file."""

    def __init__(self, instance: Any, clock: Clock = NO_LIMIT) -> None:
        self.clock = clock
        # Most prices stand in many cases.
        self.price = lru_cache(maxsize=None, typed=True)(partial(amount, what="price"))
        options, candidates = instance["graph"], instance["candidates"]
        self.target = read_count(options["k"], "target", 1)
        self.budget = None
        if options.get("p") is not None:
            self.budget = read_count(options["p"], "budget", 0)
        self.by_node = {"edge": False, "node": True}[
            options.get("connectivity", "edge")
        ]
        rule = options.get("parallel", "distinct")
        # More than k copies never help.
        self.copies = {"distinct": 1, "none": 1, "copies": self.target}[rule]
        self.one_a_pair = rule == "none"
        self.number = {
            repr(node["id"]): index for index, node in enumerate(instance["nodes"])
        }
        require(len(self.number) == len(instance["nodes"]), "a node is listed twice")
        self.terminals = self.nodes(
            options.get("terminals") or [node["id"] for node in instance["nodes"]]
        )
        self.terminal_array = np.array(self.terminals, dtype=np.int64)
        self.edges = [
            self.nodes([edge["source"], edge["target"]]) for edge in instance["edges"]
        ]
        self.ends = [
            self.nodes([link["source"], link["target"]]) for link in candidates
        ]
        self.edge_lines = Lines(self.edges, len(self.number))
        self.link_lines = Lines(self.ends, len(self.number))
        self.weights = [
            read_count(link.get("weight", 1), "weight", 1) for link in candidates
        ]
        # None: not on offer.
        costs = [read_cost(link.get("cost", 1)) for link in candidates]
        self.scale = math.lcm(*{cost.denominator for cost in costs if cost})
        # Times the scale.
        self.costs = np.array(
            [
                cost.numerator * self.scale // cost.denominator if cost else 0
                for cost in costs
            ],
            dtype=object,
        )
        self.least = np.array(
            [link.get("pinned") is True for link in candidates], dtype=np.int64
        )
        banned = [
            cost is None or link.get("banned") is True
            for cost, link in zip(costs, candidates, strict=True)
        ]
        self.most = (
            np.where(np.array(banned, dtype=bool), 0, 1).astype(object) * self.copies
        )
        self.cost_of_pins = Fraction(sum(self.costs[self.least > 0]), self.scale)
        self.cost_of_all = Fraction(sum(self.costs * self.most), self.scale)
        self.unit = Fraction(math.gcd(*self.costs) or 1, self.scale)

    def nodes(self, ids: list[Any]) -> list[int]:
        return [self.number[repr(id_)] for id_ in ids]

    def cost_of_answer(self, links: list[int]) -> Fraction:
        taken = Counter(position(link, len(self.ends)) for link in links)
        bounds = enumerate(zip(self.least, self.most, strict=True))
        require(
            all(least <= taken[link] <= most for link, (least, most) in bounds),
            "the links ignore a pin or a ban, or repeat one",
        )
        weight = sum(self.weights[link] for link in links)
        require(
            self.budget is None or weight <= self.budget,
            "the links are over the budget",
        )
        pairs = {frozenset(self.ends[link]) for link in links}
        require(
            not self.one_a_pair or len(pairs) == len(links),
            "two of the links are parallel",
        )
        added = [self.ends[link] for link in links]
        edges = np.array(self.edges + added, dtype=np.int64).reshape(-1, 2)
        some = None
        if len(set(self.terminals)) < len(self.number):
            some = sorted(set(self.terminals))
        require(not (some and self.by_node), "terminals are for edge connectivity")
        require(
            reaches(len(self.number), edges, self.target, self.by_node, some),
            "the links leave a cut too small",
        )
        return Fraction(sum(self.costs[link] for link in links), self.scale)

    def weighted_sum(self, factors: dict[str, Any], rows: list[Row]) -> Sum:
        terms = [
            (rows[position(int(index), len(rows))], self.price(text))
            for index, text in factors.items()
        ]
        scale = math.lcm(*(factor.denominator for _, factor in terms))
        whole = [
            (row, factor.numerator * scale // factor.denominator)
            for row, factor in terms
        ]
        # Machine integers are far quicker, where no sum can overflow them.
        reach = scale + sum((1 + row.largest) * (1 + factor) for row, factor in whole)
        kind = np.int64 if reach < 2**62 else object
        total = np.zeros(len(self.ends), dtype=kind)
        for row, factor in whole:
            total[row.links] += np.asarray(row.coefficients).astype(kind) * factor
        links = np.flatnonzero(total)
        need = sum(row.need * factor for row, factor in whole)
        return Sum(links, total[links], need, scale)

    def lower_bound(self, priced: Sum) -> Fraction:
        """Take each candidate at its least, or its most if it earns above its cost."""
        links, coefficients, need, scale = priced
        earned = coefficients.astype(object) * self.scale
        least = self.least[links].astype(object)
        overpaid = np.maximum(0, earned - self.costs[links] * scale)
        bound = need * self.scale - sum(
            earned * least + overpaid * (self.most[links] - least)
        )
        return self.cost_of_pins + Fraction(bound, scale * self.scale)

    def row(self, stated: Any, earlier: list[Row]) -> Row:
        self.clock.check()
        # X is whole and not negative, so both sides of a sum of rows can be rounded up.
        if "round" in stated:
            links, coefficients, need, scale = self.weighted_sum(
                stated["round"], earlier
            )
            return row_of(links, -(-coefficients // scale), -(-need // scale))
        if "budget" in stated:
            require(
                self.budget is not None, "a row speaks of a budget, and there is none"
            )
            weights = np.array(self.weights, dtype=object)
            return row_of(np.arange(len(weights)), -weights, -(self.budget or 0))
        if "limit" in stated:
            link = position(stated["limit"], len(self.ends))
            return Row(np.array([link]), -1, -self.most[link])
        if "pair" in stated:
            require(
                self.one_a_pair,
                "a row forbids parallel links, and the instance allows them",
            )
            one, other = self.nodes(stated["pair"])
            links = self.link_lines.at([one])
            ends = np.sort(self.link_lines.ends[links])
            return Row(links[(ends == sorted([one, other])).all(axis=1)], -1, -1)
        return self.partition_row(
            [self.nodes(part) for part in stated["parts"]],
            self.nodes(stated.get("removed", [])),
        )

    def partition_row(self, parts: list[list[int]], removed: list[int]) -> Row:
        """Once `removed` fail, enough must run between the parts and the rest."""
        members = [node for part in parts for node in part]
        gone, count = set(removed), len(parts) + 1
        require(
            len(set(members)) == len(members) and gone.isdisjoint(members),
            "the parts of a row overlap",
        )
        part_of = np.zeros(len(self.number), dtype=np.int64)
        for number, part in enumerate(parts, start=1):
            part_of[part] = number
        part_of[removed] = -1
        terminal_parts = part_of[self.terminal_array]
        with_terminal = np.bincount(terminal_parts + 1, minlength=count + 1)[1:]
        require(
            count > 1 and with_terminal.all(),
            "a part of a row is empty, or holds no terminal",
        )
        require(
            not gone or (self.by_node and len(gone) < self.target),
            "a row lets too many nodes fail",
        )
        # A graph of at most k nodes meets a target for nodes as soon as all its pairs
        # are adjacent.
        paths = self.target - len(gone)
        if self.by_node and len(self.number) <= self.target:
            paths = 1
        need = max(count - 1, math.ceil(Fraction(paths * count, 2)))

        def between_parts(lines: Lines) -> IntArray:
            near = lines.at(members)
            one, other = part_of[lines.ends[near]].T
            return near[(one != other) & (one >= 0) & (other >= 0)]

        present = len(between_parts(self.edge_lines))
        return Row(between_parts(self.link_lines), 1, need - present)


class Lines:
    """Edges or links, by their ends."""

    def __init__(self, ends: list[list[int]], node_count: int) -> None:
        self.ends = np.array(ends, dtype=np.int64).reshape(-1, 2)
        lines_at: list[list[int]] = [[] for _ in range(node_count)]
        for line, pair in enumerate(ends):
            for end in pair:
                lines_at[end].append(line)
        self._arrays = [np.array(lines, dtype=np.int64) for lines in lines_at]

    def at(self, nodes: list[int]) -> IntArray:
        """Return those with an end at any of these nodes."""
        is_near = np.zeros(len(self.ends), dtype=bool)
        for node in nodes:
            is_near[self._arrays[node]] = True
        return np.flatnonzero(is_near)


def position(index: Any, count: int) -> int:
    require(
        type(index) is int and 0 <= index < count,
        f"there is no row or candidate {quoted(index)}",
    )
    return index


def amount(text: Any, what: str) -> Fraction:
    value = read_cost(text, what)  # refuses a negative one
    require(value is not None, f"a {what} is infinite")
    return Fraction(value or 0)


def require(truth: object, flaw: str) -> None:
    if not truth:
        raise Flaw(flaw)
