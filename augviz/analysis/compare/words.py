"""A comparison in sentences, for the command, the page and the steps alike."""

from collections.abc import Iterable, Sequence
from functools import partial

from augviz.analysis.answer_check import OpenCut
from augviz.analysis.choices import node_numbers
from augviz.analysis.compare.answers import TRIED_TOGETHER, Answer, ratio_text, without
from augviz.analysis.compare.comparison import EARLIER, OPTIMUM, UNPROVED, Comparison
from augviz.analysis.compare.cost_table import priced
from augviz.analysis.compare.methods import METHODS, ignored_limits
from augviz.analysis.compare.missteps import Review
from augviz.model import Instance, NodeId, counted, joined
from augviz.pipeline import Verdict
from augviz.pipeline.reasons import budget_amount
from augviz.story.look import SIDES

NOTHING_TO_DO = "No cut needs a link, so the method has nothing to do."


def called(answer: Answer) -> str:
    """Return "your answer" or "the optimum"."""
    return str(SIDES[answer.name]["name"])


def peer(run: Verdict) -> str:
    return "the optimum" if run.result.status == "optimal" else "the best answer found"


def title(comparison: Comparison) -> str:
    """Return "Your answer against the optimum"."""
    return " against ".join(map(called, comparison.answers)).capitalize()


def link_names(instance: Instance, rows: Iterable[int]) -> str:
    return joined([instance.link_name(row) for row in rows])


def node_names(instance: Instance, nodes: Iterable[NodeId]) -> str:
    return joined([instance.labels[node] for node in node_numbers(instance, nodes)], 5)


def cut_name(instance: Instance, cut: OpenCut) -> str:
    """Return "the one that splits off A", or "the loss of C, which cuts off A"."""
    side = node_names(instance, cut.side)
    if cut.removed:
        return f"the loss of {node_names(instance, cut.removed)}, which cuts off {side}"
    return f"the one that splits off {side}"


def summary(run: Verdict, comparison: Comparison) -> list[str]:
    """Return what each side is worth. The optimum speaks if no other side names it."""
    both = comparison.one, comparison.other
    speakers = [answer for answer in both if answer.name not in (OPTIMUM, UNPROVED)]
    is_named = any(answer.feasible for answer in speakers)
    for answer in both:
        if answer not in speakers and (answer.reason or not is_named):
            speakers.append(answer)
    return [verdict_text(run, comparison, answer) for answer in speakers]


def verdict_text(run: Verdict, comparison: Comparison, answer: Answer) -> str:
    """Return what some links cost, and their fault or how they stand to the optimum."""
    subject, best = called(answer), run.result.cost
    if answer.reason and answer.name == OPTIMUM:
        return answer.reason
    if answer.cost is None:
        return f"There is no {subject.removeprefix('the ')}. {answer.reason}"
    if answer.name == EARLIER and comparison.lost:
        subject = f"what is left of {subject}"
    gap = answer.cost - best if answer.feasible and best is not None else 0
    write = partial(priced, run.given)
    text = f"{subject.capitalize()} has no links."
    if answer.rows:
        links, cost = counted(len(answer.rows), "link"), write(answer.cost, answer.rows)
        text = f"{subject.capitalize()} has {links}, at a cost of {cost}."
    if answer.name in (OPTIMUM, UNPROVED):
        return text
    if answer.name in METHODS and (limits := ignored_limits(run.given)):
        text += f" This method ignores {limits}."
    if answer.fault:
        return f"{text} {fault_text(run, answer)}"
    if best is None:
        return f"{text} {_covered(run)}."
    if gap <= 0:
        return f"{text} It is {'cheaper than' if gap else 'as cheap as'} {peer(run)}."
    extra = write(
        run.given.cost_format.gap(answer.cost, best), {*answer.rows} ^ {*run.chosen}
    )
    text += f" That is {extra} more than {peer(run)}, {write(best, run.chosen)}."
    if answer.ratio:
        text += f" Its ratio is {ratio_text(answer.ratio, answer.ratio_is_bound)}."
    return text


def fault_text(run: Verdict, answer: Answer) -> str:
    if answer.open_cuts:
        count = counted(len(answer.open_cuts), "cut is", "cuts are")
        count = count if answer.all_listed else f"at least {count}"
        example = ":" if count.startswith("1 ") else ", such as"
        cut = cut_name(run.given, answer.open_cuts[0])
        return f"As it stands, {count} still open{example} {cut}."
    if not answer.all_listed:
        return f"These links are no answer: {answer.fault}."
    return f"{_covered(run)}, but {_broken_rule(run.given, answer)}."


def overlap_text(comparison: Comparison) -> str:
    """Return how many links two sides share; nothing if either has none."""
    if not comparison.one.rows or not comparison.other.rows:
        return ""
    if comparison.one.rows == comparison.other.rows:
        return "The two have the same links."
    if not comparison.shared:
        return "The two share no link."
    return f"The two share {counted(len(comparison.shared), 'link')}."


def spare_text(run: Verdict, answer: Answer) -> str:
    """Return which links are spare; nothing if none is."""
    count, names = len(answer.spare), link_names(run.given, answer.spare)
    if not count:
        return ""
    if count == 1:
        return f"In {called(answer)}, {names} is spare: it can go, and no cut opens."
    together = _together_text(run.given, count, answer.spare_together)
    return f"In {called(answer)}, {count:,} links are spare: {names}. {together}"


def swap_text(run: Verdict, comparison: Comparison) -> str:
    """Return the swap that improves the worse side; nothing if there is none."""
    given, worse, swap = run.given, comparison.worse, comparison.swap
    if worse is None or swap is None:
        return ""
    removed, added = link_names(given, swap.removed), link_names(given, swap.added)
    action = f"drop {removed}" if removed else f"add {added}"
    if removed and added:
        action = f"replace {removed} by {added}"
    before = worse.cost or 0
    low, high = sorted([before, before - swap.saving])
    change = given.cost_format.gap(high, low)
    amount = priced(given, change, swap.removed + swap.added)
    if swap.saving > 0:
        action += f". That saves {amount}."
    else:
        action += f". That costs {amount if swap.saving else 'no'} more."
    if worse.fault:
        return f"To mend {called(worse)}, {action}"
    if not comparison.is_best_swap:
        return f"To improve {called(worse)}, {action}"
    if len(swap.removed) == 1 and len(swap.added) <= 1:
        return f"The best single swap for {called(worse)}: {action}"
    return f"No single swap improves {called(worse)}, but a larger one does: {action}"


def caveat(comparison: Comparison) -> str:
    """Return what may have been missed for lack of time; nothing if all was done."""
    missed = []
    if not comparison.is_nearest:
        missed.append("an optimum with more links in common")
    if not comparison.is_best_swap:
        missed.append("a better swap")
    if any(answer.stopped for answer in comparison.answers):
        missed.append("spare links or open cuts that are not shown")
    if not missed:
        return ""
    return f"The comparison was not finished, so there may be {', or '.join(missed)}."


def membership_text(run: Verdict, comparison: Comparison, row: int) -> str:
    """Return which sides have a link."""
    having = [answer for answer in comparison.answers if row in answer.rows]
    text = f"It is in {' and in '.join(map(called, having))}"
    for answer in comparison.answers:
        if answer not in having:
            text += f", but not in {called(answer)}"
    text += "."
    if spare_in := [called(answer) for answer in having if row in answer.spare]:
        text += f" It is spare in {' and in '.join(spare_in)}."
    for answer in comparison.answers:
        if answer.name == OPTIMUM and (row in answer.rows) != (row in run.chosen):
            text += " The lines below tell of the solver's own optimum,"
            text += " which ties with this one."
    return text


def review_text(run: Verdict, found: Review) -> str:
    """Return which pick first rules out the optimum; nothing if there is no answer."""
    if run.result.cost is None or not found.picks:
        return ""
    if (at := found.misstep) is not None:
        pick = f"pick {at + 1:,} ({run.given.link_name(found.picks[at])})"
        return f"After {pick} the optimum is out of reach: {loss_text(run, found)}."
    if not found.is_settled:
        return "Time ran out before it was known which pick rules out the optimum."
    if missing := without(found.optimal, found.picks):
        names = link_names(run.given, missing)
        return f"No pick rules out the optimum, which also takes {names}."
    return ""


def loss_text(run: Verdict, found: Review) -> str:
    """Return what can still be had after the misstep."""
    picks = "the picks so far" if found.sound else "this pick"
    if found.best_after is None:
        return f"no answer holds {picks}"
    cost = priced(run.given, found.best_after, found.picks[: found.sound + 1])
    return f"the best answer with {picks} costs {cost}"


def _together_text(instance: Instance, count: int, together: Sequence[int]) -> str:
    if len(together) == count:
        return "They can all go together."
    if count == 2:
        return "Either can go, but not both."
    text, names = "Any one can go, but not all.", link_names(instance, together)
    if len(together) > 1:
        return f"{text} {names} can go together."
    if count <= TRIED_TOGETHER:
        return f"{text} With {names} gone, the others are needed."
    return text


def _covered(run: Verdict) -> str:
    has_terminals = run.given.terminal_numbers is not None
    if run.question.is_partial:
        needy = "terminals" if has_terminals else "nodes"
        return f"Each pair of {needy} has all the paths that it can have"
    if has_terminals:
        return "Every cut between terminals is covered"
    return "Every cut is covered"


def _broken_rule(instance: Instance, answer: Answer) -> str:
    """Name the pin, ban or budget that the links ignore, if there is one."""
    if missing := [row for row in instance.pinned if row not in answer.rows]:
        return f"the pinned link {instance.link_name(missing[0])} is missing"
    if banned := [row for row in answer.rows if row in instance.banned]:
        return f"{instance.link_name(banned[0])} is banned"
    if not instance.links.fits(answer.rows, instance.p):
        return f"it is over the budget of {budget_amount(instance, instance.p or 0)}"
    return str(answer.fault)
