"""Weighted cuts, and the links that cross them.

The *exposure* of some links is the weight of the cuts they miss.

One side of each cut is a range of node numbers, as in a cactus in preorder. So what
each link covers can be added up without the matrix of cuts against links, which for a
long circuit is far too large.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from augviz.model import BoolArray, IntArray, LinkTable


class Choice(NamedTuple):
    cost: int
    exposure: int
    links: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class PartialCover:
    """Cut i splits off `range(starts[i], stops[i])`, and counts `harms[i]` if open."""

    node_count: int
    starts: IntArray
    stops: IntArray
    harms: IntArray
    links: LinkTable  # each with its lower end first
    budget: int | None

    def crossed(self, link: int) -> BoolArray:
        ends = self.links.ends[link, :, None]
        one, other = (self.starts <= ends) & (ends < self.stops)
        return one != other

    def after(self, links: Sequence[int]) -> "PartialCover":
        """Return the problem without the cuts that these links cross."""
        is_open = self.harms > 0
        for link in links:
            is_open &= ~self.crossed(link)
        starts, stops = self.starts[is_open], self.stops[is_open]
        return replace(self, starts=starts, stops=stops, harms=self.harms[is_open])

    def choice(self, links: Sequence[int]) -> Choice:
        """Return these links without the spare ones, of which the dearest go first."""
        cover = np.zeros(len(self.harms), dtype=np.int64)
        for link in links:
            cover += self.crossed(link)
        kept = []
        for link in sorted(links, key=lambda link: -self.links.costs[link]):
            crossed = self.crossed(link)
            if (cover[crossed] == 1).any():
                kept.append(link)
            else:
                cover -= crossed
        exposure = int(self.harms[cover == 0].sum())
        return Choice(self.links.total(kept), exposure, tuple(sorted(kept)))

    def gains(self, harms: IntArray) -> IntArray:
        """Return, for each link, the sum of `harms` over the cuts that it crosses.

        O((cuts + links) log nodes).
        """
        steps = np.zeros(self.node_count + 1, dtype=np.int64)
        np.add.at(steps, self.starts, harms)
        np.subtract.at(steps, self.stops, harms)
        around_an_end = steps.cumsum()[self.links.ends].sum(axis=1)
        around_both = np.zeros(len(self.links), dtype=np.int64)
        for order, links, first, stop in self._fenwick_levels:
            running = np.append(0, harms[order].cumsum())
            around_both[links] += running[stop] - running[first]
        return around_an_end - 2 * around_both

    @cached_property
    def _fenwick_levels(self) -> list[tuple[IntArray, IntArray, IntArray, IntArray]]:
        """The cuts around both ends of a link, as one run in each of log n orders."""
        levels, width = [], self.node_count + 1
        low, high = self.links.ends.T
        for level in range(self.node_count.bit_length()):
            keys = (self.starts >> level) * width + self.stops
            order = np.argsort(keys, kind="stable")
            links = np.flatnonzero((low + 1) >> level & 1)
            block = ((low[links] + 1) >> level) - 1
            keys = keys[order]
            first = np.searchsorted(keys, block * width + high[links], side="right")
            stop = np.searchsorted(keys, (block + 1) * width)
            levels.append((order, links, first, stop))
        return levels

    @cached_property
    def entry_count(self) -> int:
        """How often a link crosses a cut."""
        return int(self.gains(np.ones_like(self.harms)).sum())

    def matrix(self) -> csc_array:
        """Return 1 where a cut, a row, is crossed by a link, a column."""
        columns = [np.flatnonzero(self.crossed(at)) for at in range(len(self.links))]
        starts = np.cumsum([0, *map(len, columns)])
        entries = np.ones(starts[-1], dtype=np.int64), np.concatenate(columns), starts
        return csc_array(entries, shape=(len(self.harms), len(self.links)))
