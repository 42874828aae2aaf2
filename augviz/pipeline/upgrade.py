"""The network today and with an answer's links, as two nodes see it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from augviz.candidates import has_positions
from augviz.candidates.all_pairs import PairCosts, by_length
from augviz.graph.menger import Menger, disjoint_paths, path_counts
from augviz.model import NO_LIMIT, Clock, Cost, Instance, IntArray, counted

SEARCH_EFFORT = 20_000  # sites tried × the size of the network
FEWEST_TRIED_SITES = 2


class Ruler(NamedTuple):
    """A line is as long as its ends are apart, or one hop where there are no places."""

    lengths: IntArray  # in steps; at least 1, so that no detour is free
    step: Cost
    unit: str

    def text(self, steps: int) -> str:
        """Return "3 hops" or "1,204 km". web/paths/words.js writes it alike."""
        if self.unit == "hop":
            return counted(steps, "hop")
        length = float(steps * self.step)
        number = f"{length:,.0f}" if length >= 100 else f"{length:.3g}"
        return f"{number} {self.unit}" if self.unit else f"length {number}"


class Showcase(NamedTuple):
    site: int
    hub: int
    gains_most: bool  # the site gains, and no other gains more paths to the hub


@dataclass(frozen=True, eq=False)
class Upgrade:
    """A *line* is an edge or, numbered after those, one copy of a new link."""

    instance: Instance
    chosen: Sequence[int]  # rows of the candidates; pinned links are new ones too

    @cached_property
    def lines(self) -> IntArray:
        added = self.instance.links.ends[list(self.chosen)]
        return np.concatenate([self.instance.edges, added])

    @property
    def by_node(self) -> bool:
        return self.instance.connectivity == "node"

    @cached_property
    def ruler(self) -> Ruler:
        if not has_positions(self.instance):
            return Ruler(np.ones(len(self.lines), dtype=np.int64), 1, "hop")
        distances = PairCosts(by_length(self.instance))
        lengths = np.maximum(distances.of(self.lines), 1)
        step = Fraction(distances.factor, distances.scale)
        return Ruler(lengths, step, "km" if self.instance.geographic else "")

    def paths(
        self,
        source: int,
        sink: int,
        failed_lines: Collection[int] = (),
        failed_nodes: Collection[int] = (),
        clock: Clock = NO_LIMIT,
    ) -> tuple[Menger, Menger]:
        """Return the paths today, and with the new links. Raises `OutOfTime`."""
        lines = self.lines.copy()
        is_lost = np.logical_or(*np.isin(lines, list(failed_nodes)).T)
        is_lost[list(failed_lines)] = True
        lines[is_lost] = sink  # a loop there is on no path, and keeps the numbers
        before, after = (
            disjoint_paths(
                len(self.instance.nodes),
                lines[:count],
                source,
                sink,
                lengths=self.ruler.lengths[:count],
                by_node=self.by_node,
                clock=clock,
            )
            for count in (len(self.instance.edges), len(lines))
        )
        return before, after

    def showcase(self) -> Showcase:
        """Return the site that gains most paths to the hub, the best-connected site.

        Among equals it is the weakest today, and then the one at the dearest new link.
        In a large network only a few are tried, those at new links first. Sites are
        the terminals, if there are two.
        """
        instance, count = self.instance, len(self.instance.nodes)
        sites = instance.terminal_numbers
        if sites is None or len(sites) < 2:
            sites = np.arange(count)
        degree = np.bincount(instance.edges.ravel(), minlength=count)
        hub = int(sites[degree[sites].argmax()])
        dearest = sorted(self.chosen, key=lambda row: -instance.links.costs[row])
        ends = instance.links.ends[dearest].ravel()
        by_degree = sites[np.argsort(degree[sites], kind="stable")]
        order = np.append(ends[np.isin(ends, sites)], by_degree).tolist()
        others = [site for site in dict.fromkeys(order) if site != hub]
        most = max(FEWEST_TRIED_SITES, SEARCH_EFFORT // (len(self.lines) + count))
        tried = others[:most]
        before, after = (
            path_counts(count, lines, tried, hub, self.by_node)
            for lines in (instance.edges, self.lines)
        )
        best = int(np.lexsort([before, before - after])[0])
        gains = bool(after[best] > before[best])
        if not gains and dearest:  # a link's own ends always gain
            return Showcase(int(ends[0]), int(ends[1]), False)
        return Showcase(tried[best], hub, gains and tried == others)
