"""Why this link, why not that one, why no answer, and why this completed cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from augviz.analysis.checking import OpenCut, open_cuts
from augviz.analysis.choices import LinkLike, constrained, node_numbers, rows_of, settled
from augviz.cuts import pair_keys
from augviz.kernel import Causes, complete
from augviz.model import Clock, Cost, InputError, Instance, Link, LinkTable, NodeId, Offer, Result
from augviz.model.costs import exact
from augviz.offers import with_candidates
from augviz.pipeline import least_budget, links_of, run, weakest_cuts
from augviz.pipeline.by_one import placed_links


@dataclass(frozen=True)
class LinkReport:
    link: Link
    chosen: bool  # whether the instance's own answer holds it
    only_cuts: tuple[OpenCut, ...]  # the cuts that open when it is taken out of that answer
    best_with: Result
    best_without: Result
    # Below this price every optimum holds the link, and above it none does. None where no price changes anything:
    # no answer can do without it, or it would not come in even for free.
    price: Cost | None


@dataclass(frozen=True)
class Remedy:
    """The smallest change that gives an instance an answer."""

    pairs: tuple[tuple[NodeId, NodeId], ...]  # the fewest further pairs to offer
    least_budget: int | None  # once they are on offer; None if even all pairs do not help, or time ran out


def explain_link(instance: Instance, link: LinkLike, answer: Sequence[int] | None, clock: Clock) -> LinkReport:
    """`answer` is the one that the user has before them, as rows of the candidates, for several may tie."""
    instance = settled(instance)
    (row,) = rows_of(instance, [link])
    chosen = run(instance, clock=clock).chosen if answer is None else answer
    holds = row in chosen
    only = open_cuts(instance, [other for other in chosen if other != row]) if holds else ()
    pinned = constrained(instance, pin=[row])
    with_it, without = run(pinned, clock=clock), run(constrained(instance, ban=[row]), clock=clock).result
    price: Cost | None = None
    trial, table = with_it, instance.links
    # An answer with j copies ties at one price. Where copies are allowed another j may tie at a higher one.
    while (
        without.cost is not None
        and trial.result.cost is not None
        and trial.result.status == without.status == "optimal"
    ):
        rest = table.unscaled(table.total(other for other in trial.chosen if other != row))
        tie = exact(Fraction(without.cost - rest) / trial.chosen.count(row))
        if (price is not None and tie <= price) or (tie < 0 and trial is not with_it):
            break
        price = tie if tie >= 0 else None
        if instance.parallel != "copies":
            break
        rows = table.rows()
        rows[row] = (*rows[row][:2], price or 0, rows[row][3])
        trial = run(replace(pinned, candidates=LinkTable.from_rows(rows)), clock=clock)
    return LinkReport(links_of(instance, (row,))[0], holds, only, with_it.result, without, price)


def remedy(instance: Instance, clock: Clock) -> Remedy:
    instance = replace(settled(instance), p=None, max_cost=None, partial=False)
    if (least := least_budget(instance, clock)) is not None or clock.expired():
        return Remedy((), least)
    table = instance.links
    others = with_candidates(replace(instance, candidates=None, offer=Offer(allow_doubling=True))).links
    # Every new pair costs about the same, so the fewest win; among those, short ones that run beside no edge.
    beside = np.isin(pair_keys(others.ends), pair_keys(instance.edges))
    tie_break = 1000 * beside + (others.costs * 999 // max(1, others.costs.max(initial=1))).astype(np.int64)
    costs = np.concatenate([np.zeros(len(table), dtype=np.int64), 2000 * len(instance.nodes) + tie_break])
    both = LinkTable(np.concatenate([table.ends, others.ends]), costs, np.concatenate([table.weights, others.weights]))
    widened = replace(instance, candidates=both)
    new = sorted({row for row in run(widened, clock=clock).chosen if row >= len(table)})
    mended = replace(widened, candidates=both.take(np.array([*range(len(table)), *new], dtype=np.int64)))
    return Remedy(
        tuple((link.source, link.target) for link in links_of(widened, tuple(new))), least_budget(mended, clock)
    )


def derive_cost(
    instance: Instance, source: NodeId, target: NodeId, weight: int | None = None
) -> tuple[Link, ...] | None:
    """Return the real links behind the completed cost between two nodes, or None where it is infinite.

    They are the cheapest links of at most this total weight (by default the budget) that cover every minimum cut
    between the two, in order from the source.

    >>> import augviz
    >>> [link.cost for link in derive_cost(augviz.load("sample:triangle"), "A", "E")]
    [4, 3]
    """
    instance = settled(instance)
    if (structure := weakest_cuts(instance)[0]) is None:
        raise InputError("Completed costs need a tree or cactus of cuts, which this network does not have.")
    one, other = structure.place_ends(np.array([node_numbers(instance, (source, target))]))[0].tolist()
    allowed = np.setdiff1d(np.arange(len(instance.links)), instance.banned)
    links = placed_links(instance, structure).take(allowed)
    completion = complete(
        structure, links, np.array([one]), links.binding(instance.p if weight is None else weight), Clock()
    )
    layers = completion.layers(one)
    if layers.costs[-1][other] == completion.relaxation.infinity:
        return None
    updates = Causes(completion, one).derivation(other, layers.rounds[-1])
    return links_of(instance, tuple(int(allowed[update.link]) for update in updates))
