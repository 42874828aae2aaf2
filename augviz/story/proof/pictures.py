"""The two panes of one case: its prices on the network, and its ledger."""

from collections.abc import Sequence

import numpy as np

from augviz.model import CostFormat, IntArray
from augviz.model.costs import Cost
from augviz.proofs.rings import RingRule
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, link_arc
from augviz.story.format import Arc, View
from augviz.story.prices import (
    Balance,
    PriceMap,
    bound_bar,
    brief,
    ledger_view,
    link_bars,
    listed_links,
    points_bar,
)
from augviz.story.proof.rules import Argument, Rule, demand, edges_in_series

CROSSING_LINKS = 6  # drawn for one cut
DRAWN_CHOSEN = 60
CROWDED_EDGES = 30
CROWDED_REGIONS = 5  # over more, candidates would hide the prices


class CasePictures:
    """No answer may beat `goal`, and each costs a multiple of `unit`.

    `chosen` is the answer, if in this case.
    """

    def __init__(
        self,
        builder: StoryBuilder,
        regions: PriceMap,
        argument: Argument,
        goal: Cost,
        unit: Cost,
        chosen: Sequence[int],
        title: str,
    ) -> None:
        self.builder, self.regions, self.argument = builder, regions, argument
        self.goal, self.unit, self.chosen, self.title = goal, unit, set(chosen), title
        self.account = argument.account
        self.prices = [rule.price for rule in argument.rules]
        self.final = Balance(self.account, self.prices)
        self.listed = listed_links(self.final, self.chosen)

    def demand(self, rule: Rule) -> str:
        return demand(self.builder.given, rule, bool(self.argument.taken.any()))

    def after(self, count: int) -> Balance:
        if count == len(self.prices):
            return self.final
        return Balance(self.account, self.prices[:count])

    @property
    def cost_format(self) -> CostFormat:
        if self.account.with_costs:
            return self.builder.given.cost_format
        return CostFormat()  # for points

    def write(self, cost: Cost) -> str:
        if cost < 0:
            return self.cost_format.signed(cost)
        return self.cost_format.number(cost)

    def brief(self, cost: Cost) -> str:
        return brief(cost, self.write(cost))

    def panes(self, now: Balance, fresh: int = 0) -> tuple[View, View]:
        """Return the pictures of a balance, whose last `fresh` prices are new."""
        return self._network(now, fresh), self._ledger(now, fresh)

    def _ledger(self, now: Balance, fresh: int) -> View:
        given, final, write = self.builder.given, self.final, self.brief
        bars = link_bars(given, now, final, self.listed, self.chosen, write, fresh)
        has_tolls = any(map(now.toll, self.listed))
        if self.account.with_costs:
            is_last = now is final and bool(now.prices)
            rounds_up = is_last and 0 < self.goal - now.bound < self.unit
            total = bound_bar(now, final, self.goal, write, fresh, rounds_up)
            title, heading = "The prices, added up", "earned, of its cost"
            if has_tolls:
                heading += " + toll"
        else:
            total = points_bar(now, final, write, fresh)
            title, heading = "The count", "points that it scores"
            if has_tolls:
                heading = "points, of its allowance"
        chosen = [link for link in self.chosen if self.account.room[link]]
        headings = "Candidate", heading
        return ledger_view(self.title or title, total, headings, bars, now, chosen)

    def _network(self, now: Balance, fresh: int) -> View:
        builder, write = self.builder, self.brief
        look = "priced" if self.account.with_costs else "scored"
        regions = self.regions.regions(now.prices, fresh, write, look)
        shown = [
            link
            for link in self.listed
            if link in self.chosen or now.earned(link) or not now.prices
        ]
        removed = [node for price in now.prices for node in price.removed]
        edges = backdrop(builder)
        if fresh == 1:
            price = now.prices[-1]
            reason = self.argument.rules[len(now.prices) - 1].reason
            if isinstance(reason, RingRule):
                edges["series"] = edges_in_series(builder.given, reason.ring)
            touched = set(price.links.tolist())
            removed = list(price.removed)
            shown = [link for link in self.listed if link in touched]
            if price.sides:
                del shown[CROSSING_LINKS:]
            shown = shown or price.links[:CROSSING_LINKS].tolist()
        elif now is self.final and self.chosen and now.prices:
            shown = [link for link in sorted(self.chosen) if self.account.room[link]]
            if len(shown) > DRAWN_CHOSEN:  # a part would pass for the whole answer
                shown = []
        elif len(regions) > CROWDED_REGIONS:
            shown = []
        arcs = settled_arcs(builder, self.argument.taken, self.account.room)
        arcs += [self._arc(now, link) for link in shown]
        sides = sum(len(price.sides) for price in now.prices)
        title = f"{len(regions)} of the {sides:,} cuts" if len(regions) < sides else ""
        look = "failed" if fresh == 1 else "hub"
        nodes = {look: sorted(set(removed))}
        return builder.today(
            edges, links=arcs, nodes=nodes, regions=regions, title=title
        )

    def _arc(self, now: Balance, link: int) -> Arc:
        ends = self.builder.links.ends[link]
        if not self.account.with_costs:
            return link_arc(link, ends, "scoring", self.brief(now.earned(link)))
        kind = "chosen" if link in self.chosen else "candidate"
        if backdrop(self.builder):  # the ledger has the costs, and names need the room
            return link_arc(link, ends, kind)
        label = self.brief(now.cost(link))
        if now.toll(link):
            label += f" + {self.brief(now.toll(link))}"
        return link_arc(link, ends, kind, label)


def backdrop(builder: StoryBuilder) -> dict[str, Sequence[int]]:
    return builder.faint() if len(builder.given.edges) > CROWDED_EDGES else {}


def settled_arcs(builder: StoryBuilder, taken: IntArray, room: IntArray) -> list[Arc]:
    """Return the links that a case takes or leaves out, but for pins and bans.

    Of many that are left out, a few would say nothing.
    """
    given, ends = builder.given, builder.links.ends
    assumed = taken.copy()
    assumed[list(given.pinned)] -= 1
    closed = np.flatnonzero((taken == 0) & (room == 0))
    left_out = np.setdiff1d(closed, given.banned).tolist()
    if len(left_out) > DRAWN_LINKS:
        left_out = []
    arcs = [
        link_arc(link, ends[link], "assumed", copy=1)
        for link in np.flatnonzero(assumed).tolist()
    ]
    return arcs + [link_arc(link, ends[link], "excluded") for link in left_out]
