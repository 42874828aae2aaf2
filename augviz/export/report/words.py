"""The report's sentences, for a reader who knows the network and no graph theory."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from augviz.candidates import about, offer_size
from augviz.candidates.all_pairs import is_estimated
from augviz.candidates.generation import priced_how
from augviz.export.report.exposure import Exposure
from augviz.model import (
    Cost,
    Instance,
    counted,
    full_cost,
    joined,
)
from augviz.model.names import distinct_labels
from augviz.pipeline import Verdict

NAMED = 12  # in one list
CUT_OFF_TODAY = "Who is cut off today"
_GENERATED = "Solved for "  # starts the note that says which candidates were generated


class Names:
    """Writes sites, links and costs."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._labels = distinct_labels(instance)

    @property
    def counted(self) -> str:
        """What exposure adds up."""
        if weights := self.instance.site_weights:
            return weights.noun
        return f"{site_noun(self.instance)}s"

    def sites(self, nodes: Iterable[int], most: int = NAMED) -> str:
        return joined([self._labels[node] for node in nodes], most)

    def link(self, row: int) -> str:
        return self.pair(self.instance.links.ends[row].tolist())

    def links(self, rows: Iterable[int]) -> str:
        return joined([self.link(row) for row in rows], NAMED)

    def edge(self, edge: int) -> str:
        return self.pair(self.instance.edges[edge].tolist())

    def pair(self, ends: Iterable[int]) -> str:
        return " – ".join(self._labels[end] for end in ends)

    def cost(self, cost: Cost) -> str:
        return self.instance.cost_format(cost).replace(" ", "\u00a0")

    def about(self, pairs: ArrayLike) -> str:
        """Return `about` for links by their ends, as they may not be listed."""
        ends = np.array(pairs, dtype=np.int64).reshape(-1, 2)
        return "about " if is_estimated(self.instance, ends).any() else ""

    def estimate(self, cost: Cost, pairs: ArrayLike) -> str:
        return self.about(pairs) + self.cost(cost)

    def limit(self, cost: Cost) -> str:
        """Return a sum of money as it was typed."""
        return full_cost(cost, self.instance.cost_unit).replace(" ", "\u00a0")


def outcome(run: Verdict, names: Names) -> str:
    """Return the headline."""
    result = run.result
    if result.status == "infeasible":
        return "No plan meets the target"
    if result.cost is None:
        return "No plan was found before the search stopped"
    if not result.links:
        return "No link on offer helps" if result.weak else "Nothing needs to be added"
    return bought(run.given, run.chosen, result.cost, names)


def bought(given: Instance, rows: Sequence[int], cost: Cost, names: Names) -> str:
    price = about(given, rows) + names.cost(cost)
    if not given.cost_unit:
        price = f"cost {price}"
    return f"{counted(len(rows), 'new link')}, {price} in total"


def site_noun(given: Instance) -> str:
    return "site" if given.terminal_numbers is None else "key site"


def size(given: Instance) -> str:
    return (
        f"The network has {counted(len(given.nodes), 'site')} and"
        f" {counted(len(given.edges), 'line')}."
    )


def summary(
    run: Verdict,
    today: Exposure | None,
    left: Exposure | None,
    names: Names,
    threat: str = "",
) -> Iterator[tuple[str, str]]:
    """Yield the opening paragraphs, each under its first words."""
    yield "Target", _target(run)
    yield "Today", f"{_today(run, today)} {threat}".rstrip()
    yield "Result", " ".join(_result(run, left, names))


def _target(run: Verdict) -> str:
    if run.given.k is None:
        return "To survive one more failure than today."
    who = f"The {site_noun(run.given)}s"
    if run.target == 1:
        return f"{who} are all connected."
    noun = "line"
    if run.question.by_node:
        who, noun = "The other sites", "site"
    if run.target == 2:
        return f"{who} stay connected when any one {noun} fails."
    return f"{who} stay connected when any {counted(run.target - 1, noun)} fail."


def _today(run: Verdict, today: Exposure | None) -> str:
    network = size(run.given)
    if today is None:
        return f"{network} Its weak spots were not worked out in the time given."
    if not today.sites:
        return f"{network} It meets the target."
    return f"{network} {_short(run, today)} short of the target."


def _short(run: Verdict, exposure: Exposure) -> str:
    count = len(exposure.sites)
    some = f"{count:,}" if exposure.is_complete else f"At least {count:,}"
    sites = counted(len(run.given.terminals or run.given.nodes), site_noun(run.given))
    verb = "falls" if count == 1 else "fall"
    return f"{some} of the {sites} {verb}"


def _result(run: Verdict, left: Exposure | None, names: Names) -> Iterator[str]:
    result = run.result
    if result.status == "infeasible":
        yield (
            "No choice of the links on offer meets it under the conditions below."
            f" {result.reason}"
        )
        return
    if result.cost is None:
        yield "The search stopped early. A plan may still exist."
    elif result.weak:
        yield "The links on offer cannot meet the target everywhere."
        if result.links:
            yield "This plan comes as near to it as they allow."
        else:
            yield "None brings it any nearer."
        if left and left.sites:
            yield f"{_short(run, left)} short even so: {names.sites(left.sites)}."
    elif result.links:
        yield "With the new links, the target is met."
    else:
        yield "The target is met with no new link."
    if result.status == "feasible":
        yield "The search stopped early, so a cheaper plan may exist."
    if result.status != "optimal" and result.lower_bound:
        bound = run.given.cost_format(result.lower_bound, math.floor)
        yield f"No plan costs less than {bound}."
    if result.status == "optimal" and result.links:
        yield (
            "No cheaper plan does as much, under the conditions at the end of this"
            " report."
        )


def conditions(
    given: Instance, names: Names, candidates: str
) -> Iterator[tuple[str, str]]:
    """Yield what the result holds for."""
    yield "Links on offer", candidates
    if given.terminal_numbers is not None:
        key_sites = names.sites(given.terminal_numbers.tolist())
        rule = "Only these need the target (the terminals), by way of any site"
        yield "Key sites", f"{rule}: {key_sites}."
    if given.pinned:
        yield "Pinned", f"Every plan must hold {names.links(given.pinned)}."
    if given.banned:
        yield "Banned", f"No plan may hold {names.links(given.banned)}."
    if weights := given.site_weights:
        yield "Exposure", f"Each site counts for its {weights.noun}, as in the input."
    yield "Limits", _limits(given)
    failures = (
        "Only the connections count: not capacity, nor that two lines may share a route"
        " and fail together."
    )
    yield "Failures", failures


def _limits(given: Instance) -> str:
    limits = []
    if given.p is not None and (given.links.weights == 1).all():
        limits.append(f"At most {counted(given.p, 'new link')}.")
    elif given.p is not None:
        limits.append(f"The weights of the new links add up to at most {given.p:,}.")
    if given.max_cost is not None:
        limits.append(f"The total is at most {Names(given).limit(given.max_cost)}.")
    rules = {
        "distinct": "Each link on offer can be built once.",
        "copies": "A link can be built more than once.",
        "none": "At most one new link joins any two sites.",
    }
    if not limits:
        limits.append("None on the number of links or on the total.")
    return " ".join([*limits, rules[given.parallel]])


def offer_in(run: Verdict, generated: bool) -> str:
    if run.plan.route == "none" and not len(run.given.links):
        return "None had been drawn up when the search stopped."
    return offer(run.given, generated)


def offer(given: Instance, generated: bool) -> str:
    """Return which links were considered."""
    count = counted(offer_size(given), "link")
    note = next((note for note in given.notes if note.startswith(_GENERATED)), "")
    if not note and not generated:
        return (
            f"The {count} listed in the input, at the prices given there. No other link"
            " was considered."
        )
    made = f"{count} generated by a rule"
    if rule := note.partition(": ")[2].removesuffix("."):
        rule = rule.replace("node", "site").replace("terminal", "key site")
        made += ": " + rule.replace("an edge", "an existing line")
    elif given.candidate_rule.tariff:
        made += f", {priced_how(given)}"
    made += ". These prices are not quotes."
    if given.links.among != "all":
        made += " No other link was considered."
    return made


def notes_on_the_input(given: Instance) -> list[str]:
    return [note for note in given.notes if not note.startswith(_GENERATED)]


def proof(run: Verdict, proof_failure: str) -> str:
    status = run.result.status
    if proof_failure:
        text = f"Not checked. {proof_failure}"
        if status in ("optimal", "infeasible"):
            text += " The result rests on the solver alone."
        return text
    claim = "no plan exists" if status == "infeasible" else "no plan is cheaper"
    text = (
        f"Checked. A separate check, in exact arithmetic, accepted a proof that {claim}"
        " under these conditions."
    )
    if run.chosen:
        text += " It does not cover runners-up and tipping prices."
    return text
