"""The least exposure for a sum of money, for every sum, and for sums in phases."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from augviz.analysis.protect.exposure import Exposure, Sites, exposure_of, todays_cuts
from augviz.analysis.protect.pairs import undominated_pairs
from augviz.analysis.protect.reduction import Reduction, reduced
from augviz.candidates import is_shortlist, with_candidates, with_listed
from augviz.candidates.all_pairs import PairCosts
from augviz.graph import pair_keys
from augviz.model import (
    Clock,
    Cost,
    Instance,
    IntArray,
    OutOfTime,
    SolverError,
    counted,
    full_cost,
    joined,
)
from augviz.model.clock import ROUTE
from augviz.model.result import Status
from augviz.paper.structure import Cactus
from augviz.pipeline import run
from augviz.pipeline.reasons import heavy_pins
from augviz.pipeline.summary import among_words
from augviz.solvers.partial_cover import Choice, PhaseSearch, Search

# Beyond this, the main solver is the quicker way to an exposure of 0.
MANY_ENTRIES = 100_000
FULL_COVER_SECONDS = 20
CHECKING = 1e-6  # seconds for each point of a curve, and each node and edge
SINGLE_SHARE = 0.6  # of the time for phases, what the last sum alone may take
TOO_LARGE = (
    "There are too many cuts and candidates for an exact search. Offer fewer"
    " candidates for one."
)


@dataclass(frozen=True)
class Purchase:
    """Some candidates, the pinned ones among them.

    The same money buys no exposure below `lower_bound`.
    """

    rows: tuple[int, ...]
    cost: Cost
    exposure: Cost
    lower_bound: Cost
    is_optimal: bool  # the least exposure, and the least cost for that
    among: str = "listed"  # which candidates that is about


@dataclass(frozen=True, eq=False)
class Spending:
    instance: Instance  # with its candidates listed
    status: Status
    before: Exposure
    # One for a sum; for the curve, each that no other beats, cheapest first; for
    # phases, what is held after each, then the best single purchase for the last sum.
    purchases: tuple[Purchase, ...] = ()
    reason: str | None = None  # why it is infeasible
    notes: tuple[str, ...] = ()


def spend(given: Instance, money: Cost | None, clock: Clock) -> Spending:
    """Return the best purchase within the money and the budget; for None, the curve.

    Raises `OutOfTime`.
    """
    return _spending(given, () if money is None else (money,), clock)


def spend_in_phases(given: Instance, sums: Sequence[Cost], clock: Clock) -> Spending:
    """Return nested purchases for rising sums. The pinned links are in the first.

    They have the least exposure at the last, then the least in total, then the least
    cost. Raises `OutOfTime`.
    """
    return _spending(given, sums, clock)


def least_possible(given: Instance, clock: Clock) -> Spending:
    """Return the best purchase that any sum buys. The pins must fit the budget."""
    links = given.links
    enough = links.unscaled(sum(links.costs.tolist()))
    if is_shortlist(given):
        costs = PairCosts(given, clock)
        enough += len(given.nodes) ** 2 * costs.ceiling * costs.factor
    return spend(given, enough, clock)


def _spending(given: Instance, sums: Sequence[Cost], clock: Clock) -> Spending:
    clock.begin("Finding today's weakest cuts")
    today = todays_cuts(given)
    instance = with_candidates(given, clock)
    before = exposure_of(instance, today=today)
    notes = (*instance.notes, *_set_aside(instance, today))
    if reason := _pins_obstacle(instance, min(sums, default=None)):
        return Spending(instance, "infeasible", before, reason=reason, notes=notes)
    if today is None:
        nothing = (Purchase((), 0, 0, 0, True),) * max(1, len(sums))
        return Spending(instance, "optimal", before, nothing, notes=notes)
    pairs: IntArray | None = instance.links.ends[:0]
    if is_shortlist(instance):
        pairs = undominated_pairs(instance, today, max(sums, default=None), clock)
    wider = instance if pairs is None else with_listed(instance, pairs)
    closed = replace(wider, candidates=replace(wider.links, among="listed"))
    buyer = _Buyer(closed, today, reduced(closed, today), clock)
    purchases, is_proved = buyer.best(sums) if sums else buyer.curve()
    if pairs is None:
        unproved = (
            replace(each, lower_bound=0, is_optimal=False) for each in purchases
        )
        purchases, is_proved = tuple(unproved), False
    instance, purchases = with_bought(instance, wider.links.ends, purchases)
    if not is_proved and buyer.search.is_too_large_for(max(1, len(sums))):
        notes += (TOO_LARGE,)
    status: Status = "optimal" if is_proved else "feasible"
    purchases = tuple(replace(each, among=instance.links.among) for each in purchases)
    return Spending(instance, status, before, purchases, notes=notes)


def with_bought(
    instance: Instance, ends: IntArray, purchases: tuple[Purchase, ...]
) -> tuple[Instance, tuple[Purchase, ...]]:
    """List the bought pairs of `ends`, and return the purchases in those rows."""
    if not is_shortlist(instance):
        return instance, purchases
    bought = sorted({row for purchase in purchases for row in purchase.rows})
    instance = with_listed(instance, ends[bought])
    keys = pair_keys(instance.links.ends)
    order = np.argsort(keys)
    rows = order[np.searchsorted(keys[order], pair_keys(ends[bought]))].tolist()
    row_of = dict(zip(bought, rows, strict=True))
    moved = []
    for purchase in purchases:
        rows = sorted(row_of[row] for row in purchase.rows)
        moved.append(replace(purchase, rows=tuple(rows)))
    return instance, tuple(moved)


@dataclass(frozen=True, eq=False)
class _Buyer:
    instance: Instance
    today: Cactus
    reduction: Reduction
    clock: Clock

    @cached_property
    def search(self) -> Search:
        return Search(self.reduction.problem, self.clock)

    @cached_property
    def sites(self) -> Sites:
        return Sites.of(self.instance)

    def best(self, sums: Sequence[Cost]) -> tuple[tuple[Purchase, ...], bool]:
        units = list(map(self._units, sums))
        if len(sums) > 1:  # the phases need time too
            self.search.clock = self.clock.part(self.clock.remaining() * SINGLE_SHARE)
        self._start(units[-1])
        self.clock.begin("Looking for the least exposure")
        self.search.settle(units[-1])
        phases = self._phases(units) if len(sums) > 1 else []
        single = self._purchase(self.search.best_within(units[-1]), units[-1])
        purchases = (*phases, single)
        if any(at.cost > money for at, money in zip(purchases, sums, strict=False)):
            raise SolverError(
                "The links that were found cost more than the money. This is a bug in"
                " augviz."
            )
        return purchases, purchases[0].is_optimal

    def _units(self, money: Cost) -> int:
        """Return what is left after the pins, in the problem's units."""
        links = self.instance.links
        left = math.floor(money * links.scale) - links.total(self.instance.pinned)
        every_link = sum(self.reduction.problem.links.costs.tolist())
        return min(left // self.reduction.unit, every_link)

    def _phases(self, units: list[int]) -> list[Purchase]:
        """Each is optimal only if the plan as a whole is."""
        search = PhaseSearch(self.search, units, self.clock)
        is_proved = search.settle() and self.search.is_least(units[-1])
        phases = map(self._purchase, search.best, units)
        return [replace(phase, is_optimal=is_proved) for phase in phases]

    def curve(self) -> tuple[tuple[Purchase, ...], bool]:
        # The first points are made, and all are checked, once a search has stopped.
        self.search.clock = self.clock.leaving(self.clock.remaining() * 2 / 3)
        self._start(None)
        size = len(self.instance.nodes) + len(self.instance.edges)
        self.search.clock = self.clock.leaving(CHECKING * size * len(self.search.front))
        self.search.walk()
        self.clock.begin("Checking each point")
        purchases = self._checked(self.search.front)
        if len(purchases) < len(self.search.front):
            return purchases, False
        has_no_gap = all(
            self.search.is_least(choice.cost - 1) for choice in self.search.front[1:]
        )
        is_whole = has_no_gap and self.search.is_least(None)
        return purchases, is_whole and all(
            purchase.is_optimal for purchase in purchases
        )

    def _checked(self, front: list[Choice]) -> tuple[Purchase, ...]:
        """Return the points that there is time to check, the two ends first."""
        checked = [self._purchase(front[0], front[0].cost)]
        rest = (self._purchase(choice, choice.cost) for choice in front[:0:-1])
        with suppress(OutOfTime):
            self.clock.within(lambda: checked.extend(rest), ROUTE)
        return tuple(sorted(checked, key=lambda purchase: purchase.cost))

    def _start(self, units: int | None) -> None:
        self.clock.begin("Making a first choice")
        self.search.guess(units)
        is_large = self.reduction.problem.entry_count > MANY_ENTRIES
        all_count = self.sites.units.all()
        if is_large and all_count and not self.search.exposure_bound(units):
            self._cover_fully()

    def _cover_fully(self) -> None:
        """Where all nodes count, an exposure of 0 is augmentation by one."""
        instance, reduction = self.instance, self.reduction
        pinned, unit = instance.pinned, reduction.unit
        others = np.setdiff1d(
            np.arange(len(instance.links)), [*reduction.rows.tolist(), *pinned]
        )
        k = self.today.connectivity + 1
        usual = replace(
            instance, k=k, max_cost=None, partial=False, parallel="distinct"
        )
        clock = self.clock.part(min(FULL_COVER_SECONDS, self.clock.remaining() / 3))
        done = run(replace(usual, banned=tuple(others.tolist())), "auto", clock)
        self.search.offer(np.flatnonzero(np.isin(reduction.rows, done.chosen)).tolist())
        if done.result.lower_bound is not None:
            least = math.ceil(
                done.result.lower_bound * instance.links.scale
            ) - instance.links.total(pinned)
            self.search.prove(0, -(-least // unit))

    def _purchase(self, choice: Choice, units: int) -> Purchase:
        instance, links = self.instance, self.instance.links
        bought = self.reduction.rows[list(choice.links)].tolist()
        rows = tuple(sorted([*instance.pinned, *bought]))
        exposure = exposure_of(instance, rows, most=0, today=self.today).total
        bound = self.sites.amount(self.search.exposure_bound(units))
        has_its_cost = links.total(bought) == choice.cost * self.reduction.unit
        has_its_exposure = bound <= exposure == self.sites.amount(choice.exposure)
        if not (has_its_exposure and has_its_cost and _is_allowed(instance, rows)):
            raise SolverError(
                "The links that were found fail the check. This is a bug in augviz."
            )
        is_optimal = bound == exposure and self.search.is_cheapest(choice)
        return Purchase(
            rows, links.unscaled(links.total(rows)), exposure, bound, is_optimal
        )


def _is_allowed(instance: Instance, rows: tuple[int, ...]) -> bool:
    pairs = pair_keys(instance.links.ends[list(rows)]).tolist()
    kept_apart = {"distinct": rows, "none": pairs, "copies": ()}[instance.parallel]
    has_no_twins = len(set(kept_apart)) == len(kept_apart)
    has_no_ban = set(rows).isdisjoint(instance.banned)
    return has_no_twins and has_no_ban and instance.links.fits(rows, instance.p)


def _pins_obstacle(instance: Instance, money: Cost | None) -> str | None:
    links, unit = instance.links, instance.cost_unit
    if not links.fits(instance.pinned, instance.p):
        return heavy_pins(instance)
    cost = links.unscaled(links.total(instance.pinned))
    if money is None or cost <= money:
        return None
    return (
        f"The pinned links alone cost {instance.cost_format(cost, math.ceil)}, "
        f"which is more than the {full_cost(money, unit)} to spend."
    )


def _set_aside(instance: Instance, today: Cactus | None) -> list[str]:
    notes = []
    if today and instance.k not in (None, today.connectivity + 1):
        notes.append(
            f"The target k = {instance.k} plays no part: exposure counts only today's"
            " minimum cuts."
        )
    if instance.max_cost is not None:
        notes.append(
            "The cost limit plays no part: the money to spend takes its place."
        )
    if weights := instance.site_weights:
        named = zip(instance.nodes, instance.labels, strict=True)
        if added := [label for node, label in named if node not in weights.of]:
            notes.append(
                f"With no {weights.noun} given, 0 is counted for"
                f" {counted(len(added), 'site')}: {joined(added)}."
            )
    return notes


def certainty(purchase: Purchase) -> str:
    """Return a sentence on how sure it is that these links are the best."""
    among, bound = among_words(purchase.among), purchase.lower_bound
    if purchase.is_optimal:
        return f"Optimal{among}."
    if bound == purchase.exposure:
        return f"No lower exposure is possible{among}, but cheaper links may reach it."
    return (
        f"The best found; this money buys no exposure below {full_cost(bound)}{among}."
    )


def exposure_change(exposure: Cost, before: Cost) -> str:
    if exposure < before:
        return f"falls from {full_cost(before)} to {full_cost(exposure)}"
    return f"stays at {full_cost(before)}"
