"""Why this link, why not that one, and why this completed cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from augviz.analysis.answer_check import OpenCut, open_cuts
from augviz.analysis.choices import LinkLike, node_numbers, rows_of, with_named
from augviz.model import Clock, Cost, InputError, Link, LinkTable, NodeId, Result
from augviz.model.costs import exact
from augviz.model.numbers import read_count
from augviz.paper.completion import complete
from augviz.paper.lifting import Causes
from augviz.pipeline import Question, Run, answer, links_of, plan
from augviz.pipeline.execution import optimum
from augviz.pipeline.identity import placed_links
from augviz.pipeline.question import weakest_cuts


@dataclass(frozen=True)
class LinkReport:
    """The best answers with and without a link.

    Both answer the same question: with `partial`, no pair may lose a path for want of
    the link.
    """

    link: Link
    chosen: bool  # whether the instance's own answer holds it
    # The cuts that open when it is taken out of that answer, up to 50.
    only_cuts: tuple[OpenCut, ...]
    best_with: Result
    best_without: Result
    # Below this price every optimum holds the link, and above it none does. None where
    # no price changes anything: it is pinned or banned, no answer can do without it, or
    # it would not come in even for free.
    price: Cost | None
    # The same, were the link neither pinned nor banned.
    unmarked_price: Cost | None = None
    all_listed: bool = True  # `only_cuts` leaves none out
    # Where there is no such answer, the limits that stand in the way, in words.
    limits_with: tuple[str, ...] = ()
    limits_without: tuple[str, ...] = ()


def explain_link(
    question: Question, link: LinkLike, shown: Sequence[int] | None, clock: Clock
) -> LinkReport:
    """`shown` has the rows of the answer that the user sees, for several may tie."""
    if shown is None:
        solved = _solved(question, clock)
        question, shown = solved.question, solved.chosen
    instance, chosen = with_named(question.instance, [link]), list(shown)
    question = replace(question, instance=instance)
    (row,) = rows_of(instance, [link], preferred=set(chosen))
    only: tuple[OpenCut, ...] = ()
    all_listed = True
    if row in chosen:
        only, all_listed = open_cuts(
            question, [other for other in chosen if other != row], clock
        )
    pins, bans = set(instance.pinned) - {row}, set(instance.banned) - {row}
    without = _solved(
        question.varied(pinned=_rows(pins), banned=_rows(bans | {row})), clock
    )
    try:
        pinned = question.varied(pinned=_rows(pins | {row}), banned=_rows(bans))
    except InputError:
        reason = (
            "A pinned link joins the same two nodes, and only one link a pair is"
            " allowed."
        )
        with_it = Result(status="infeasible", k=instance.k, p=instance.p, reason=reason)
        price, limits_with = None, tuple[str, ...]()
    else:
        best_with = _solved(pinned, clock)
        with_it, limits_with = best_with.result, _limits_in_the_way(best_with)
        price = _tipping_price(best_with, without.result, row, clock)
    marked = row in instance.pinned or row in instance.banned
    (named,) = links_of(instance, (row,))
    best = with_it, without.result
    tipping = None if marked else price
    limits = limits_with, _limits_in_the_way(without)
    return LinkReport(
        named, row in chosen, only, *best, tipping, price, all_listed, *limits
    )


def _limits_in_the_way(run: Run) -> tuple[str, ...]:
    """No limit is to blame for a cut that the candidates cannot fill."""
    if run.obstacle is None or run.obstacle.kind == "cut":
        return ()
    limits = {"budget": run.given.p, "cost limit": run.given.max_cost}
    return tuple(name for name, limit in limits.items() if limit is not None)


def _tipping_price(
    best_with: Run, without: Result, row: int, clock: Clock
) -> Cost | None:
    """Return the price at which `best_with` ties with `without`, or meets the limit."""
    question, table = best_with.question, best_with.given.links
    to_match = question.instance.max_cost
    if without.status == "optimal":
        to_match = without.cost
    if to_match is None or without.status not in ("optimal", "infeasible"):
        return None
    trial, chosen = best_with.result, best_with.chosen
    # An answer above the limit comes within it at a lower price.
    if question.instance.max_cost is not None:
        trial, chosen, question = optimum(question, clock)
        table = question.instance.links
    price: Cost | None = None
    # An answer with j copies ties at one price. Where copies are allowed another j may
    # tie at a higher one.
    tried_free = False
    while trial.status == "optimal":
        rest = table.unscaled(table.total(other for other in chosen if other != row))
        tie = exact(Fraction(to_match - rest) / chosen.count(row))
        if (price is not None and tie <= price) or (tie < 0 and tried_free):
            return price
        price = tie if tie >= 0 else None
        if question.instance.parallel != "copies":
            return price
        rows, tried_free = table.rows(), True
        rows[row] = (*rows[row][:2], price or 0, rows[row][3])
        trial, chosen, *_ = optimum(
            question.varied(candidates=LinkTable.from_rows(rows)), clock
        )
    return None


def adds_paths(
    question: Question, banned: int, chosen: Sequence[int], clock: Clock
) -> bool:
    """Return whether lifting a ban would bring a partial answer nearer the target."""
    instance = question.instance
    lifted = replace(
        instance, banned=_rows(set(instance.banned) - {banned}), p=None, max_cost=None
    )
    return Question.of(lifted, clock).fault(chosen) is not None


def derive_cost(
    question: Question, source: NodeId, target: NodeId, weight: int | None, clock: Clock
) -> tuple[Link, ...] | None:
    instance, structure = question.residual, question.weakest.structure
    ends = node_numbers(instance, (source, target))
    if instance.terminal_numbers is not None:
        raise InputError(
            "Completed costs belong to the paper's kernel, which is not for terminals."
        )
    is_met_by_pins = question.instance.pinned and question.is_met
    if is_met_by_pins and weakest_cuts(question.instance, clock).structure:
        return ()
    if structure is None:
        raise InputError(
            "Completed costs need a tree or cactus of cuts, which this network does not"
            " have."
        )
    one, other = structure.place_ends(np.array([ends]))[0].tolist()
    links = placed_links(instance, structure)
    budget = instance.p if weight is None else read_count(weight, "weight", 0)
    completion = complete(
        structure, links, np.array([one]), links.binding(budget), clock
    )
    layers = completion.layers(one)
    if layers.costs[-1][other] == completion.relaxation.infinity:
        return None
    updates = Causes(completion, one).derivation(other, layers.rounds[-1])
    return links_of(question.instance, tuple(update.link for update in updates))


def _solved(question: Question, clock: Clock) -> Run:
    return answer(question, plan(question, "auto"), clock, advice=False)


def _rows(rows: set[int]) -> tuple[int, ...]:
    return tuple(sorted(rows))
