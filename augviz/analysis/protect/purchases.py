"""The least exposure for a sum of money, and for every sum."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from augviz.analysis.protect.exposure import Exposure, exposure_of, todays_cuts
from augviz.analysis.protect.pairs import undominated_pairs
from augviz.analysis.protect.reduction import Reduction, reduced
from augviz.candidates import is_shortlist, with_candidates, with_listed
from augviz.graph import pair_keys
from augviz.model import (
    Clock,
    Cost,
    Instance,
    IntArray,
    SolverError,
    full_cost,
)
from augviz.model.result import Status
from augviz.paper.structure import Cactus
from augviz.pipeline import run
from augviz.pipeline.reasons import heavy_pins
from augviz.pipeline.summary import among_words
from augviz.solvers.partial_cover import Choice, Search

# Beyond this, the main solver is the quicker way to an exposure of 0.
MANY_ENTRIES = 100_000
FULL_COVER_SECONDS = 20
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
    exposure: int
    lower_bound: int
    is_optimal: bool  # the least exposure, and the least cost for that
    among: str = "listed"  # which candidates that is about


@dataclass(frozen=True, eq=False)
class Spending:
    instance: Instance  # with its candidates listed
    status: Status
    before: Exposure
    # One for a sum; for the curve, each that no other beats, cheapest first.
    purchases: tuple[Purchase, ...] = ()
    reason: str | None = None  # why it is infeasible
    notes: tuple[str, ...] = ()


def spend(given: Instance, money: Cost | None, clock: Clock) -> Spending:
    """Return the best purchase within the money and the budget; for None, the curve.

    Raises `OutOfTime`.
    """
    clock.begin("Finding today's weakest cuts")
    today = todays_cuts(given)
    instance = with_candidates(given, clock)
    before = exposure_of(instance, today=today)
    notes = (*instance.notes, *_set_aside(instance, today))
    if reason := _pins_obstacle(instance, money):
        return Spending(instance, "infeasible", before, reason=reason, notes=notes)
    if today is None:
        return Spending(
            instance, "optimal", before, (Purchase((), 0, 0, 0, True),), notes=notes
        )
    pairs: IntArray | None = instance.links.ends[:0]
    if is_shortlist(instance):
        pairs = undominated_pairs(instance, today, money, clock)
    wider = instance if pairs is None else with_listed(instance, pairs)
    closed = replace(wider, candidates=replace(wider.links, among="listed"))
    buyer = _Buyer(closed, today, reduced(closed, today), clock)
    purchases, is_proved = buyer.curve() if money is None else buyer.best(money)
    if pairs is None:
        unproved = (
            replace(each, lower_bound=0, is_optimal=False) for each in purchases
        )
        purchases, is_proved = tuple(unproved), False
    instance, purchases = with_bought(instance, wider.links.ends, purchases)
    if not is_proved and buyer.search.is_too_large:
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

    def best(self, money: Cost) -> tuple[tuple[Purchase, ...], bool]:
        links = self.instance.links
        left = math.floor(money * links.scale) - links.total(self.instance.pinned)
        units = left // self.reduction.unit
        units = min(units, sum(self.reduction.problem.links.costs.tolist()))
        self._start(units)
        self.clock.begin("Looking for the least exposure")
        self.search.settle(units)
        purchase = self._purchase(self.search.best_within(units), units)
        if purchase.cost > money:
            raise SolverError(
                "The links that were found cost more than the money. This is a bug in"
                " augviz."
            )
        return (purchase,), purchase.is_optimal

    def curve(self) -> tuple[tuple[Purchase, ...], bool]:
        self._start(None)
        self.search.walk()
        self.clock.begin("Checking each point")
        purchases = tuple(
            self._purchase(choice, choice.cost) for choice in self.search.front
        )
        has_no_gap = all(
            self.search.is_least(choice.cost - 1) for choice in self.search.front[1:]
        )
        is_whole = has_no_gap and self.search.is_least(None)
        return purchases, is_whole and all(
            purchase.is_optimal for purchase in purchases
        )

    def _start(self, units: int | None) -> None:
        self.clock.begin("Making a first choice")
        self.search.guess(units)
        is_large = self.reduction.problem.entry_count > MANY_ENTRIES
        all_count = self.instance.terminal_numbers is None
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
        bound = self.search.exposure_bound(units)
        has_its_cost = links.total(bought) == choice.cost * self.reduction.unit
        has_its_exposure = bound <= exposure == choice.exposure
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
    return notes


def certainty(purchase: Purchase) -> str:
    """Return a sentence on how sure it is that these links are the best."""
    among, bound = among_words(purchase.among), purchase.lower_bound
    if purchase.is_optimal:
        return f"Optimal{among}."
    if bound == purchase.exposure:
        return f"No lower exposure is possible{among}, but cheaper links may reach it."
    return f"The best found; this money buys no exposure below {bound:,}{among}."


def exposure_change(purchase: Purchase, before: int) -> str:
    if purchase.exposure < before:
        return f"falls from {before:,} to {purchase.exposure:,}"
    return f"stays at {before:,}"
