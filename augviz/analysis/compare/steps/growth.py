"""The pictures of a primal–dual phase: prices as regions, and earnings in a ledger."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate

import numpy as np

from augviz.analysis.compare import marks
from augviz.analysis.compare.steps.builder import StageBuilder
from augviz.graph import pair_keys
from augviz.model import Cost, IntArray
from augviz.solvers.heuristics.primal_dual import Phase, PricedCut
from augviz.story.format import View
from augviz.story.prices import (
    Account,
    Balance,
    Price,
    PriceMap,
    brief,
    ledger_view,
    link_bars,
    sum_bar,
)
from augviz.story.prices.ledger import ALL_LINKS, SOME_CHOSEN, SOME_LINKS
from augviz.story.prices.regions import DRAWN_SIDES

RISING = "rising"


class GrowthPictures:
    """A moment is the number of rounds that are over.

    `built` are the links of the earlier phases.
    """

    def __init__(
        self, builder: StageBuilder, phase: Phase, built: Sequence[int]
    ) -> None:
        self.builder = builder
        self.given = builder.given
        self.phase = phase
        self.built = list(built)
        self.bought = [growth.link for growth in phase.rounds]
        rises = (growth.rise for growth in phase.rounds)
        self._elapsed = list(accumulate(map(Fraction, rises), initial=Fraction(0)))
        self._is_crowded = marks.is_crowded(self.given)
        self._map = PriceMap(builder.scene, self._is_crowded)
        self._account = Account(self.given.links, self._on_offer())
        self._position = np.argsort(phase.order)
        self._listed = self._listed_links()
        self._side = cache(phase.side)
        self._final = self._balance(phase.cuts, len(self.bought), self._listed)

    def write(self, cost: Cost) -> str:
        return brief(cost, self.given.cost_format.number(cost))

    def crossed(self, cuts: Sequence[PricedCut], link: int) -> list[PricedCut]:
        return [cut for cut in cuts if len(self._crossing(cut, np.array([link])))]

    def opening(self) -> list[View]:
        """Return the active cuts before any price has risen."""
        active = self.phase.active(0)
        network = self._network([], active, 0, self._earners(active, 0))
        return [network, self._ledger([], [], 0, self._listed)]

    def after_round(self, round_: int) -> list[View]:
        """Return the prices after a round, with the link that it has paid for."""
        link, moment = self.bought[round_], round_ + 1
        closed = [
            cut for cut in self.phase.cuts if cut.rounds.stop <= round_ and cut.price
        ]
        active = self.phase.active(round_)
        drawn = active if len(active) <= DRAWN_SIDES else self.crossed(active, link)
        links = self._earners(active, moment)
        links += [*marks.styled(self.bought[:round_], "taken"), (link, "just taken")]
        listed = self._listed if link in self._listed else [*self._listed[:-1], link]
        network = self._network(closed, drawn, moment, links, len(active), near=[link])
        return [network, self._ledger(closed, active, moment, listed)]

    def after_rounds(self, rounds: range) -> list[View]:
        """Return the prices after some rounds, with the links that they paid for."""
        last = rounds.stop
        closed = [
            cut for cut in self.phase.cuts if cut.rounds.stop <= last and cut.price
        ]
        active = [
            cut for cut in self.phase.cuts if cut.rounds.start < last < cut.rounds.stop
        ]
        links = marks.styled(self.bought[: rounds.start], "taken")
        links += marks.styled(self.bought[rounds.start : last], "just taken")
        network = self._network(closed, active, last, links)
        return [network, self._ledger(closed, active, last, self._listed)]

    def after_deleting(self, dropped: Sequence[int]) -> list[View]:
        links = self._settled() + marks.styled(self.phase.kept, "kept")
        links += marks.styled(dropped, "taken out")
        ends = marks.end_marks(self.given, dropped)
        network = self.builder.picture("The reverse delete", links, **ends)
        cuts, kept = self.phase.cuts, self.phase.kept
        return [network, self._ledger(cuts, [], len(self.bought), self._listed, kept)]

    def total_after(self, rounds: int) -> Fraction:
        return sum((self._amount(cut, rounds) for cut in self.phase.cuts), Fraction(0))

    def _network(
        self,
        closed: Sequence[PricedCut],
        active: Sequence[PricedCut],
        moment: int,
        links: marks.Styled,
        active_count: int = 0,
        near: Sequence[int] = (),
    ) -> View:
        """Of too many cuts, the active ones are drawn."""
        count = len(closed) + (active_count or len(active))
        active = active[:DRAWN_SIDES]
        if active and count > DRAWN_SIDES:
            closed = []
        cuts = [*closed[:DRAWN_SIDES], *active]
        nobody = np.zeros(0, dtype=np.int64)
        prices = [
            Price(self._amount(cut, moment), 1, nobody, nobody, (self._side(cut),))
            for cut in cuts
        ]
        write = self.write if moment else lambda _: ""
        regions = self._map.regions(prices, len(active), write, fresh_look=RISING)
        title = "The cuts and their prices"
        if len(regions) < count:
            title = f"{len(regions)} of the {count:,} cuts"
        ends = marks.end_marks(self.given, near)
        return self.builder.picture(
            title, self._settled() + links, with_costs=False, regions=regions, **ends
        )

    def _ledger(
        self,
        closed: Sequence[PricedCut],
        active: Sequence[PricedCut],
        moment: int,
        listed: list[int],
        taken: Sequence[int] | None = None,
    ) -> View:
        now = self._balance([*closed, *active], moment, listed)
        chosen = set(self.bought[:moment] if taken is None else taken)
        style = self.write, len(active), RISING
        bars = link_bars(self.given, now, self._final, listed, chosen, *style)
        heading = "Candidate", "earned, of its cost"
        total = sum_bar(now, self._final, *style)
        return ledger_view("What each link has earned", total, heading, bars, now)

    def _balance(
        self, cuts: Sequence[PricedCut], moment: int, listed: list[int]
    ) -> Balance:
        """Only the listed links earn here, as all would be slow with many cuts."""
        links, prices = np.array(listed, dtype=np.int64), []
        for cut in cuts:
            earners = self._crossing(cut, links)
            prices.append(
                Price(self._amount(cut, moment), 1, earners, np.ones_like(earners))
            )
        return Balance(self._account, prices)

    def _amount(self, cut: PricedCut, moment: int) -> Fraction:
        start, stop = cut.rounds.start, cut.rounds.stop
        return self._elapsed[min(max(moment, start), stop)] - self._elapsed[start]

    def _crossing(self, cut: PricedCut, links: IntArray) -> IntArray:
        places = self._position[self.given.links.ends[links]]
        inside = (cut.span.start <= places) & (places < cut.span.stop)
        return links[inside[:, 0] != inside[:, 1]]

    def _earners(self, active: Sequence[PricedCut], moment: int) -> marks.Styled:
        """Return the listed links that earn, unless they would hide the prices."""
        if self._is_crowded:
            return []
        bought = self.bought[:moment]
        waiting = np.array([link for link in self._listed if link not in bought], int)
        earning = set()
        for cut in active:
            earning.update(self._crossing(cut, waiting).tolist())
        return marks.styled(earning, "earning")

    def _settled(self) -> marks.Styled:
        return marks.styled(self.given.pinned, "pinned") + marks.styled(
            self.built, "built"
        )

    def _on_offer(self) -> IntArray:
        room = np.zeros(len(self.given.links), dtype=np.int64)
        room[self.builder.run.question.offered] = 1
        if self.given.parallel == "distinct":
            room[self.built] = 0
        elif self.given.parallel == "none":
            keys = pair_keys(self.given.links.ends)
            room[np.isin(keys, keys[self.built])] = 0
        return room

    def _listed_links(self) -> list[int]:
        """Return the links with a bar: the first bought, and cheap early earners."""
        table, offered = self.given.links, np.flatnonzero(self._account.room)
        cheapest = offered[np.argsort(table.costs[offered], kind="stable")]
        if len(offered) <= ALL_LINKS:
            return cheapest.tolist()
        cut_at = np.full(len(self._position), -1)
        for index, cut in enumerate(self.phase.active(0)):
            cut_at[cut.span.start : cut.span.stop] = index
        cuts_at_ends = cut_at[self._position[table.ends[cheapest]]]
        earning = cheapest[np.not_equal(*cuts_at_ends.T)].tolist()
        listed = list(dict.fromkeys(self.bought[:SOME_CHOSEN] + earning))[:SOME_LINKS]
        return sorted(listed, key=lambda link: table.costs[link])
