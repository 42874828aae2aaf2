"""Exposure: the terminals that today's minimum edge cuts still cut off, added up.

A cut counts if no new link crosses it, with the side that has fewer terminals. With
site weights, each terminal counts for its weight, and the lighter side is cut off.

The cuts that stay open are the minimum cuts of the network with its new links, unless
that is better connected. So they are found afresh on the graph, and this module checks
the solver's answers without sharing its reckoning.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from augviz.graph import components
from augviz.model import (
    BoolArray,
    Cost,
    InputError,
    Instance,
    IntArray,
    counted,
    full_cost,
    joined,
)
from augviz.model.costs import exact
from augviz.paper.cactus import cut_structure
from augviz.paper.structure import Cactus, Cut

MOST_CUTS = 2_000_000
RANKED_FAILURES = 10


@dataclass(frozen=True)
class Failure:
    """The loss of the edges of one minimum cut.

    Nodes and edges are rows of the instance.
    """

    edges: tuple[int, ...]
    side: tuple[int, ...]  # all nodes on the side that counts for less
    sites: tuple[int, ...]  # the terminals among them
    harm: Cost  # what those count for


@dataclass(frozen=True, eq=False)
class Sites:
    """What each node counts for, in whole multiples of `unit`."""

    is_site: BoolArray  # the terminals, or all
    units: IntArray
    unit: Cost

    @classmethod
    def of(cls, instance: Instance) -> "Sites":
        is_site = np.ones(len(instance.nodes), dtype=bool)
        if instance.terminal_numbers is not None:
            is_site = np.isin(np.arange(len(is_site)), instance.terminal_numbers)
        if (weights := instance.site_weights) is None:
            return cls(is_site, is_site.astype(np.int64), 1)
        units = np.array(list(map(weights.in_units, instance.nodes)), dtype=np.int64)
        return cls(is_site, units * is_site, weights.unit)

    def amount(self, units: int) -> Cost:
        return exact(int(units) * self.unit)

    def before(self, structure: Cactus) -> IntArray:
        """Return the units that lie in the first 0, 1, 2… classes."""
        units = np.zeros(structure.node_count + 1, dtype=np.int64)
        np.add.at(units, structure.node_of + 1, self.units)
        return units.cumsum()

    def failure(self, side: BoolArray, edges: Sequence[int]) -> Failure:
        nodes, sites = np.flatnonzero(side), np.flatnonzero(side & self.is_site)
        harm = self.amount(self.units[side].sum())
        return Failure(tuple(edges), tuple(nodes.tolist()), tuple(sites.tolist()), harm)


@dataclass(frozen=True)
class Exposure:
    total: Cost
    failure_count: int  # of open cuts that cut off a terminal
    worst: tuple[Failure, ...]  # those that cut off most, the worst first


def exposure_of(
    instance: Instance,
    rows: Sequence[int] = (),
    most: int = RANKED_FAILURES,
    today: Cactus | None = None,
) -> Exposure:
    """Return the exposure with just these links added, and the `most` worst failures.

    `today` saves finding `todays_cuts` again. Raises `InputError` where exposure is not
    defined.
    """
    structure = today = today or todays_cuts(instance)
    if today is None:
        return Exposure(0, 0, ())
    if len(rows):
        edges = np.concatenate([instance.edges, instance.links.ends[list(rows)]])
        structure = cut_structure(len(instance.nodes), edges)
    if structure is None or structure.connectivity > today.connectivity:
        return Exposure(0, 0, ())
    sites = Sites.of(instance)
    before, (firsts, lasts) = sites.before(structure), _arcs(structure)
    inside = before[structure.subtree_end[lasts]] - before[firsts]
    harms = np.minimum(inside, before[-1] - inside)
    count, place = int(np.count_nonzero(harms)), structure.place
    failures = []
    for at in np.argsort(-harms, kind="stable")[: min(most, count)] if most else ():
        cut = Cut(structure.circuit_of[firsts[at]], place[firsts[at]], place[lasts[at]])
        failures.append(_failure(instance, structure.members(cut), sites))
    return Exposure(sites.amount(sum(harms.tolist())), count, tuple(failures))


def _arcs(structure: Cactus) -> tuple[IntArray, IntArray]:
    """Return the first and last node that each distinct cut splits off its circuit."""
    circuit, place = structure.circuit_of, structure.place
    nodes = 1 + np.lexsort((place[1:], circuit[1:]))
    choices = structure.circuit_length[circuit[nodes]] - place[nodes]  # of a last one
    starts = np.repeat(np.arange(len(nodes)), choices)
    further = np.arange(len(starts)) - np.repeat(choices.cumsum() - choices, choices)
    firsts, lasts = nodes[starts], nodes[starts + further]
    is_whole = further == structure.circuit_length[circuit[firsts]] - 2
    repeated = [cut.circuit for cut in structure.repeated_cuts]
    is_new = ~(is_whole & np.isin(circuit[firsts], repeated))
    return firsts[is_new], lasts[is_new]


def todays_cuts(instance: Instance) -> Cactus | None:
    """Return the minimum edge cuts without the pins; None for a single node."""
    count = len(instance.nodes)
    if instance.connectivity == "node":
        raise InputError(
            "Exposure counts lost edges, so it is not defined for node connectivity."
        )
    if count < 2:
        return None
    structure = cut_structure(count, instance.edges)
    if structure is None:
        parts = components(count, instance.edges)[0]
        raise InputError(
            f"Exposure is defined for a connected network, and this one has {parts:,}"
            " separate parts."
        )
    if structure.cut_count > MOST_CUTS:
        raise InputError(
            f"The network has {structure.cut_count:,} minimum cuts, and exposure is"
            f" counted for up to {MOST_CUTS:,}."
        )
    return structure


def failure_text(instance: Instance, failure: Failure) -> str:
    """Return "Losing Riga–Oslo and Cork–Bonn cuts off 14 sites"."""
    labels, ends = instance.labels, instance.edges[list(failure.edges)].tolist()
    edges = joined([f"{labels[one]}–{labels[other]}" for one, other in ends])
    noun = "site" if instance.terminal_numbers is None else "terminal"
    text = f"Losing {edges} cuts off {counted(len(failure.sites), noun)}"
    if weights := instance.site_weights:
        text += f" with {full_cost(failure.harm)} {weights.noun}"
    return text


def _failure(instance: Instance, members: IntArray, sites: Sites) -> Failure:
    inside = np.isin(np.arange(len(instance.nodes)), members)
    side = min(inside, ~inside, key=lambda at: (sites.units[at].sum(), at.sum()))
    lost = side[instance.edges[:, 0]] != side[instance.edges[:, 1]]
    return sites.failure(side, np.flatnonzero(lost).tolist())
