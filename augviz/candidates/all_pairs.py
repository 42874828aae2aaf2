"""The costs of all pairs of nodes, without a list of them.

Above a few hundred nodes an instance lists only a *shortlist*. Every other pair is on
offer too, and gets a row at the end of the list once something needs it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import scipy  # loads scipy.spatial on first use, which most solves never come to
from scipy.sparse import csr_array

from augviz.candidates.geometry import has_positions, in_units, length_unit, points
from augviz.graph import components, groups, pair_keys, pairs_of
from augviz.graph.hops import UNREACHED, Hops, near_hops
from augviz.graph.multigraphs import adjacency
from augviz.model import (
    NO_LIMIT,
    BoolArray,
    Clock,
    Cost,
    FloatArray,
    InputError,
    Instance,
    IntArray,
    LinkTable,
)
from augviz.model.costs import magnitude
from augviz.model.limits import MAX_EDGES
from augviz.model.links import INT64_COST_TOTAL, cost_array

BLOCK_CELLS = 1_000_000  # of the table of all pairs, so many are looked at together
PRICE_STEPS = 2**27  # at most, up to the dearest pair: solvers tell that many apart


def cost_rule(instance: Instance) -> str:
    """Return what the price of a generated candidate goes by, also in money."""
    if tariff := instance.candidate_rule.tariff:
        return "distance" if tariff.per_km else "unit"
    if instance.candidate_rule.cost:
        return instance.candidate_rule.cost
    return "distance" if has_positions(instance) else "unit"


def is_priced_by_tariff(instance: Instance) -> bool:
    """Return whether the listed costs come from prices per km and per link."""
    return bool(instance.candidate_rule.tariff) and instance.links.among != "listed"


@dataclass(frozen=True, eq=False)
class PairCosts:
    """What an instance's rule charges, in whole multiples of `factor` / `scale`."""

    instance: Instance
    clock: Clock = NO_LIMIT

    @cached_property
    def rule(self) -> str:
        return cost_rule(self.instance)

    @property
    def factor(self) -> int:
        return self._unit.numerator

    @property
    def scale(self) -> int:
        return self._unit.denominator

    def table(self, pairs: IntArray) -> LinkTable:
        """Return these pairs as candidates."""
        costs = self.of(pairs)
        if self.factor > 1 or costs.sum(dtype=float) >= INT64_COST_TOTAL / 2:
            costs = cost_array([cost * self.factor for cost in costs.tolist()])
        return LinkTable(pairs, costs, np.ones(len(pairs), dtype=np.int64), self.scale)

    def of(self, pairs: IntArray) -> IntArray:
        """Return the cost of each pair."""
        if self.rule == "distance":
            axes = self._points.T
            apart = axes.take(pairs[:, 0], axis=1) - axes.take(pairs[:, 1], axis=1)
            return self._of_chords(np.sqrt(np.add.reduce(apart * apart)))
        if self.rule == "unit":
            return np.ones(len(pairs), dtype=np.int64)
        hops = near_hops(self._graph, pairs)
        far = np.flatnonzero(hops == UNREACHED)
        sources, source_of = np.unique(pairs[far, 0], return_inverse=True)
        size = self.block_size
        for block, rows in enumerate(groups(source_of // size)):
            others, other_of = np.unique(pairs[far[rows], 1], return_inverse=True)
            table = self.between(sources[block * size :][:size], others)
            hops[far[rows]] = table[source_of[rows] % size, other_of]
        return hops

    def between(self, ones: IntArray, others: IntArray) -> IntArray:
        """Return the costs from each of some nodes, a row each, to each of others."""
        if self.rule == "distance":
            chords = scipy.spatial.distance.cdist(
                self._points[ones], self._points[others]
            )
            return self._of_chords(chords)
        if self.rule == "hops":
            return self._hop_counts(ones, others)
        return np.ones((len(ones), len(others)), dtype=np.int64)

    @property
    def block_size(self) -> int:
        """How many rows to ask `between` for."""
        return max(1, BLOCK_CELLS // len(self.instance.nodes))

    @cached_property
    def ceiling(self) -> int:
        """A cost that no pair exceeds."""
        if self.rule == "distance":
            return int(self._of_lengths(np.array([self._longest]))[0])
        return len(self.instance.nodes) if self.rule == "hops" else 1

    @cached_property
    def length_unit(self) -> Fraction:
        return length_unit(self.instance, self._points)

    @cached_property
    def _unit(self) -> Cost:
        """Money by the km is counted in whole coins, or finer if a metre costs less."""
        tariff = self.instance.candidate_rule.tariff
        if self.rule != "distance":
            return tariff.per_link if tariff else 1
        if tariff is None:
            return self.length_unit
        rate = tariff.per_km * self.length_unit
        unit = Fraction(10) ** min(0, magnitude(rate))
        while tariff.per_link + rate * self._longest > unit * PRICE_STEPS:
            unit *= 10
        return unit

    def _of_chords(self, chords: FloatArray) -> IntArray:
        return self._of_lengths(in_units(self.instance, chords, self._points))

    def _of_lengths(self, lengths: IntArray) -> IntArray:
        """checker/unlisted_pairs.py must round alike."""
        if (tariff := self.instance.candidate_rule.tariff) is None:
            return lengths
        rate = float(tariff.per_km * self.length_unit / self._unit)
        fee = float(Fraction(tariff.per_link) / self._unit)
        return np.rint(lengths * rate + fee).astype(np.int64)

    @cached_property
    def _longest(self) -> int:
        """A length that no pair exceeds."""
        diagonal = np.linalg.norm(np.ptp(self._points, axis=0)[None], axis=1)
        return 1 + int(in_units(self.instance, diagonal, self._points)[0])

    @cached_property
    def _points(self) -> FloatArray:
        return points(self.instance)

    @cached_property
    def _graph(self) -> csr_array:
        return adjacency(len(self.instance.nodes), self.instance.edges)

    @cached_property
    def _hops(self) -> Hops:
        return Hops.of(self._graph)

    def _hop_counts(self, ones: IntArray, others: IntArray) -> IntArray:
        """Nodes of different components count as one more than the longest way."""
        hops = self._ways(ones, others)
        if hops.min(initial=0) == UNREACHED:
            hops[hops == UNREACHED] = self._longest_way + 1
        return hops

    def _ways(self, ones: IntArray, others: IntArray) -> IntArray:
        self.clock.check_grace()
        return self._hops.between(ones, others)

    @cached_property
    def _longest_way(self) -> int:
        nodes = np.arange(len(self.instance.nodes))
        blocks = np.array_split(nodes, math.ceil(len(nodes) / self.block_size))
        return max(int(self._ways(block, nodes).max()) for block in blocks)


def by_length(instance: Instance) -> Instance:
    """Return the instance with a link costing its distance, or else its hops."""
    rule = replace(instance.candidate_rule, cost="hops")
    if not has_positions(instance):
        return replace(instance, candidate_rule=rule, cost_unit="hops")
    unit = "km" if instance.geographic else ""
    return replace(
        instance, candidate_rule=replace(rule, cost="distance"), cost_unit=unit
    )


def lengths(instance: Instance, pairs: IntArray) -> LinkTable:
    """Return pairs as candidates priced by their length, whatever the rule."""
    return PairCosts(by_length(instance)).table(pairs)


def pair_count(instance: Instance) -> int:
    """Return how many pairs may be linked."""
    count = math.comb(len(instance.nodes), 2)
    if instance.candidate_rule.allow_doubling:
        return count
    return count - len(set(pair_keys(instance.edges).tolist()))


def offer_size(instance: Instance) -> int:
    """Return how many candidates there are, listed or not."""
    return pair_count(instance) if is_shortlist(instance) else len(instance.links)


def is_shortlist(instance: Instance) -> bool:
    """Return whether pairs are on offer that the candidates do not list."""
    links = instance.candidates
    return (
        links is not None and links.among == "all" and len(links) < pair_count(instance)
    )


def is_estimated(instance: Instance, pairs: IntArray) -> BoolArray:
    """Return for which of these candidates the cost rests on a made-up position."""
    is_unplaced = np.isnan(instance.positions[:, 0])[pairs]
    is_guessed = np.count_nonzero(is_unplaced) and instance.links.among != "listed"
    if is_guessed and cost_rule(instance) == "distance":
        return is_unplaced[:, 0] | is_unplaced[:, 1]
    return np.zeros(len(pairs), dtype=bool)


def has_estimate(instance: Instance, rows: Sequence[int]) -> bool:
    return bool(is_estimated(instance, instance.links.ends[list(rows)]).any())


def about(instance: Instance, rows: Sequence[int]) -> str:
    """Return the word to put before these candidates' cost if it is an estimate."""
    return "about " if has_estimate(instance, rows) else ""


def closed_pairs(instance: Instance) -> IntArray:
    """Return the pairs that are listed already, or may not run beside their edge."""
    if instance.candidate_rule.allow_doubling:
        return instance.links.ends
    return np.concatenate([instance.links.ends, instance.edges])


def with_listed(instance: Instance, pairs: IntArray) -> Instance:
    """Return the instance with a row for each of these pairs that is on offer."""
    if not len(pairs) or not is_shortlist(instance):
        return instance
    keys = pair_keys(pairs[pairs[:, 0] != pairs[:, 1]])
    keys = np.setdiff1d(keys, pair_keys(closed_pairs(instance)))
    if not len(keys):
        return instance
    more = PairCosts(instance).table(pairs_of(keys))
    return replace(instance, candidates=instance.links.followed_by(more))


def fully_listed(instance: Instance) -> Instance:
    """Return the instance with a row for every pair on offer."""
    if not is_shortlist(instance):
        return instance
    if pair_count(instance) > MAX_EDGES:
        raise InputError(
            f"That would be more than {MAX_EDGES:,} candidates. Offer fewer: nearest:N"
            " or hops:N."
        )
    return with_listed(
        instance, np.column_stack(np.triu_indices(len(instance.nodes), 1))
    )


def as_generated(instance: Instance) -> Instance:
    """Return an instance whose list is among all pairs only if the rule gives its rows.

    A file or a browser may have changed their unit, and a user their costs.
    """
    links = instance.links
    if links.among != "all":
        return instance
    rule = PairCosts(instance)
    asks_for_distance = instance.candidate_rule.cost and rule.rule == "distance"
    is_priced = not asks_for_distance or has_positions(instance)
    if is_priced and not links.details and not np.count_nonzero(links.weights != 1):
        in_same_unit = rule.factor == 1 and rule.scale == links.scale
        if in_same_unit and not np.count_nonzero(rule.of(links.ends) != links.costs):
            return instance
        ruled = rule.table(links.ends)
        common = math.gcd(ruled.scale, links.scale)
        costs = links.costs.astype(object) * (ruled.scale // common)
        if np.array_equal(costs, ruled.costs.astype(object) * (links.scale // common)):
            return replace(instance, candidates=replace(ruled, among="all"))
    return replace(instance, candidates=replace(links, among="listed"))


def spanning_pairs(costs: PairCosts) -> IntArray:
    """Return the cheapest pairs that connect the network with its pins. Prim, O(n²)."""
    instance = costs.instance
    count, ends = len(instance.nodes), instance.links.ends
    built = np.concatenate([instance.edges, ends[list(instance.pinned)]])
    _, component_of = components(count, built)
    members = groups(component_of)
    banned = adjacency(count, ends[list(instance.banned)])
    waiting = np.arange(count)
    least = np.full(count, costs.ceiling + 1)
    nearest = np.zeros(count, dtype=np.int64)
    pairs: list[tuple[int, int]] = []
    newest = 0
    while True:
        is_left = component_of[waiting] != component_of[newest]
        waiting, least, nearest = waiting[is_left], least[is_left], nearest[is_left]
        if not len(waiting):
            return np.array(pairs, dtype=np.int64).reshape(-1, 2)
        for node in members[component_of[newest]].tolist():
            costs.clock.check_grace()
            (offer,) = costs.between(np.array([node]), waiting)
            barred = banned.indices[banned.indptr[node] : banned.indptr[node + 1]]
            is_better = offer < least
            if len(barred):
                is_better &= ~np.isin(waiting, barred)
            least[is_better], nearest[is_better] = offer[is_better], node
        at = least.argmin()
        newest = waiting[at]
        pairs.append((nearest[at], newest))
