"""A verdict in a sentence, for the command line and the page alike."""

import math
from fractions import Fraction

import numpy as np

from augviz.candidates import about, has_estimate, is_shortlist
from augviz.graph import components
from augviz.model import Cost, counted, joined
from augviz.model.names import distinct_labels
from augviz.pipeline.records import Verdict


def failures(run: Verdict, count: int) -> str:
    """Return "one lost edge" or "2 lost nodes"."""
    if count == 1:
        return f"one lost {run.given.connectivity}"
    return f"{count} lost {run.given.connectivity}s"


def weakness(run: Verdict) -> str:
    """Return what is wrong with the network today, or that nothing is."""
    connectivity, terminals = (
        run.question.weakest.connectivity,
        run.given.terminal_numbers,
    )
    if len(run.given.nodes) < 2:
        return "there is nothing to connect yet"
    who, they, are, survive, split = "it", "it", "is", "survives", "split"
    if terminals is not None:
        if len(terminals) < 2:
            return "one terminal alone needs no link"
        who = f"its {len(terminals):,} terminals"
        they, are, survive, split = "they", "are", "survive", "part"
    wanted = failures(run, run.target - 1)
    if run.plan.route == "met":
        if run.target == 1:
            return f"{who} {are} connected"
        return f"{who} {survive} {wanted}"
    today = f"{who} {are} not connected"
    if connectivity:
        today = f"{failures(run, connectivity)} can {split} {who}"
        wanted = str(run.target - 1)
    if run.target > connectivity + 1:
        today += f", but {they} should survive {wanted}"
    return today


def verdict(run: Verdict, with_reason: bool = True) -> str:
    """Return the answer and how sure it is."""
    result, among = run.result, among_words(run.result.among)
    if result.status == "infeasible":
        if with_reason:
            return f"Infeasible{among}. {result.reason}"
        if run.obstacle and run.obstacle.kind == "cost":
            return f"There is no answer within the cost limit{among}."
        return f"There is no answer{among}."
    least = run.given.cost_format(result.lower_bound or 0, math.floor)
    bound = f"no answer{among} costs less than {least}"
    stopped, unanswered = _why_unsettled(run)
    if result.cost is None:
        return f"{unanswered}; {bound}." if result.lower_bound else f"{unanswered}."
    if not result.links:
        return "No candidate helps." if result.weak else "Nothing to add."
    added = _added(run, result.cost)
    if result.status == "optimal":
        short = ", but short of the target" if result.weak else ""
        return f"{added} Optimal{among}{short}."
    gap = max(0.001, float(1 - Fraction(result.lower_bound or 0) / result.cost))
    return f"{added} {stopped}; {bound} (gap {gap:.1%})."


def _added(run: Verdict, cost: Cost) -> str:
    links = counted(len(run.chosen), "link")
    if run.given.pinned:
        links += " in all"
    price = about(run.given, run.chosen) + run.given.cost_format(cost)
    if not run.given.cost_unit:
        price = f"cost {price}"
    return f"Add {links}, {price}{_unplaced_ends(run)}."


def _why_unsettled(run: Verdict) -> tuple[str, str]:
    """Return the words for a run with an answer, and for one without."""
    if run.cancelled:
        return "Cancelled", "Cancelled before any answer was found"
    if is_shortlist(run.given):
        return (
            "Not settled for all pairs",
            "No answer found, with not all pairs settled",
        )
    return "Stopped early", "Stopped before any answer was found"


def among_words(rule: str) -> str:
    """Return the words for a rule that leaves pairs out."""
    kind, _, number = rule.partition(":")
    words = {
        "nearest": f" among each node's {number} nearest",
        "hops": f" among pairs up to {number} hops apart",
    }
    return words.get(kind, "")


def _unplaced_ends(run: Verdict) -> str:
    given = run.given
    if not has_estimate(given, run.chosen):
        return ""
    ends = np.unique(given.links.ends[list(run.chosen)])
    labels = distinct_labels(given)
    names = [labels[end] for end in ends[np.isnan(given.positions[ends, 0])]]
    return f" (no position for {joined(names, 3)})"


def lacks_money(run: Verdict) -> bool:
    """Return whether the cost limit is in the way, and `protect` can be asked."""
    given, obstacle = run.given, run.obstacle
    if obstacle is None or given.connectivity != "edge":
        return False
    is_too_dear = obstacle.kind == "cost" or obstacle.limits.least_cost is not None
    return is_too_dear and components(len(given.nodes), given.edges)[0] == 1


def task_headline(run: Verdict) -> str:
    """Return a headline that tells nothing of the answer."""
    today = run.given.name or "This network"
    if run.plan.route != "none" and not run.given.pinned:
        today += f": {weakness(run)}"
    return f"{today}. Which links should be added, at least cost?"


def headline(run: Verdict) -> str:
    """Return "Towns: one lost edge can split it. Add 3 links, 1,335 km. Optimal."."""
    today = run.given.name or "This network"
    marks = []
    for mark, rows in (("pinned", run.given.pinned), ("banned", run.given.banned)):
        if rows:
            marks.append(f"{counted(len(rows), 'link')} {mark}")
    if marks:
        today += f", with {joined(marks)}"
    elif run.plan.route != "none":
        today += f": {weakness(run)}"
    return f"{today}. {verdict(run, with_reason=False)}"
