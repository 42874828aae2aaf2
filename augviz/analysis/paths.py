"""Two nodes' paths today and with the new links, asked for by name and put in words."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from augviz.graph import pair_keys
from augviz.graph.menger import Menger, Path
from augviz.model import Clock, InputError, Instance, counted, joined, quoted
from augviz.model.names import Names, distinct_labels
from augviz.pipeline.upgrade import Upgrade

NAMED_IN_A_CUT = 8


@dataclass(frozen=True)
class PathQuery:
    source: int
    sink: int
    failures: tuple[list[int], ...] = ()  # each a node, or the two ends of a line

    @classmethod
    def named(
        cls,
        instance: Instance,
        one: object,
        other: object,
        failed: Iterable[object],
        typed: bool = False,
    ) -> "PathQuery":
        names = Names(instance, typed)
        source, sink = names.ends((one, other))
        if source == sink:
            name = quoted(instance.labels[source])
            raise InputError(f"Paths need two different nodes, but both are {name}.")
        return cls(source, sink, tuple(map(names.node_or_ends, failed)))

    def answer(self, upgrade: Upgrade, clock: Clock) -> tuple[Menger, Menger]:
        """Each naming of two ends fails one more of the lines between them."""
        nodes = [failure[0] for failure in self.failures if len(failure) == 1]
        lines, keys = list[int](), pair_keys(upgrade.lines)
        for ends in (failure for failure in self.failures if len(failure) == 2):
            between = np.flatnonzero(keys == pair_keys(np.array([ends])))
            left = np.setdiff1d(between, lines)
            if not len(left):
                name = quoted("–".join(upgrade.instance.labels[end] for end in ends))
                further = "further " * bool(len(between))
                raise InputError(
                    f"There is no {further}edge or new link {name} to fail."
                )
            lines.append(int(left[0]))
        return upgrade.paths(self.source, self.sink, lines, nodes, clock)


@dataclass(frozen=True)
class PathWords:
    upgrade: Upgrade

    @cached_property
    def labels(self) -> list[str]:
        return distinct_labels(self.upgrade.instance)

    def route(self, path: Path) -> str:
        """Return "MT = ME – HR", where "=" is a new link."""
        text, today = self.labels[path.nodes[0]], len(self.upgrade.instance.edges)
        for line, node in zip(path.edges, path.nodes[1:], strict=True):
            joint = "–" if line < today else "="
            text += f" {joint} {self.labels[node]}"
        return text

    def count(self, found: Menger) -> str:
        return counted(len(found.paths), "path") if found.paths else "no path"

    def limit(self, found: Menger) -> str:
        """Return "Losing IT–MT parts them.", or nothing if they are parted already."""
        if not found.paths:
            return ""
        lost = [self.labels[node] for node in found.cut_nodes]
        for ends in self.upgrade.lines[found.cut_edges].tolist():
            lost.append("–".join(self.labels[end] for end in ends))
        at_once = " at once" * (len(lost) > 1)
        return f"Losing {joined(lost, NAMED_IN_A_CUT)}{at_once} parts them."
