"""The primal–dual method as steps: rising prices, the reverse delete, and the bound."""

from augviz.analysis.compare import marks, words
from augviz.analysis.compare.answers import Answer, ratio_text
from augviz.analysis.compare.steps.builder import StageBuilder
from augviz.analysis.compare.steps.growth import GrowthPictures
from augviz.candidates import about
from augviz.model import Cost, counted, format_cost, joined, with_unit
from augviz.pipeline import Verdict
from augviz.solvers.heuristics.primal_dual import PricedCut, PrimalDualRun
from augviz.story.format import Ledger, Story, View
from augviz.story.prices import amount_bars, brief, guarantee_bar

STAGE = "Primal–dual"
LINES = {
    "active": "active cuts ← the smallest sets of nodes that still need a link",
    "raise": (
        "while there are any: raise their prices together; take a link that has earned"
        " its cost"
    ),
    "delete": "from the last link to the first: drop it if the others cover every cut",
    "bound": "no answer costs less than the prices; a phase pays at most twice its own",
}
TOLD_PHASES = 3
TOLD_ROUNDS = (8, 3, 1)  # one by one, in each of those phases
BATCHES = 2  # the other rounds of a phase are folded into so many steps
FOLDED_ROUNDS = 10  # that each of those can open
FOLDED_NODES = 500  # in a larger network none can, as each would be slow to draw


def primal_dual_stage(
    run: Verdict, story: Story, record: PrimalDualRun, answer: Answer
) -> Story:
    """Return the stage that tells a run of the method, whose links `answer` judges."""
    builder = StageBuilder(run, story, STAGE, LINES)
    built: list[int] = []
    for index, phase in enumerate(record.phases[:TOLD_PHASES]):
        pictures = GrowthPictures(builder, phase, built)
        text = _opening_text(pictures, index, len(record.phases))
        builder.step("active", text, pictures.opening())
        _tell_rounds(pictures, TOLD_ROUNDS[index])
        _tell_reverse_delete(pictures)
        built += phase.kept
    if later := record.phases[TOLD_PHASES:]:
        added = [link for phase in later for link in phase.kept]
        links = marks.styled(run.given.pinned, "pinned") + marks.styled(built, "built")
        links += marks.styled(added, "just taken")
        text = (
            "In the same way,"
            f" {counted(len(later), 'more phase takes', 'more phases take')}"
        )
        text += f" {words.link_names(run.given, added)}."
        builder.step("raise", text, [builder.picture("The rest", links)])
    _tell_bound(builder, record, answer)
    return builder.stage


def _opening_text(pictures: GrowthPictures, index: int, phases: int) -> str:
    active = pictures.phase.active(0)
    sets = f"{len(active):,} active cuts"
    paths = counted(pictures.phase.connectivity + 1, "path")
    has_terminals = pictures.given.terminal_numbers is not None
    paths += " between the terminals" if has_terminals else " everywhere"
    if index:
        return (
            f"Phase {index + 1} of {phases} goes for {paths}. All prices start at 0"
            f" again, on {sets}."
        )
    lead = ""
    if phases > 1:
        lead = f"The method takes {phases} phases, and the first goes for {paths}. "
    return (
        f"{lead}Start with the smallest sets of nodes that need a link: {sets}, each at"
        " a price of 0. A candidate earns the prices of the cuts that it crosses, and"
        " is taken once they pay for it."
    )


def _tell_rounds(pictures: GrowthPictures, most_told: int) -> None:
    builder, count = pictures.builder, len(pictures.bought)
    told = count if count <= most_told + 1 else most_told
    for round_ in range(told):
        builder.step(
            "raise", _round_text(pictures, round_), pictures.after_round(round_)
        )
    size = max(FOLDED_ROUNDS, -(-(count - told) // BATCHES))
    for start in range(told, count, size):
        rounds = range(start, min(count, start + size))
        is_small = len(builder.given.nodes) <= FOLDED_NODES
        folded = rounds[:FOLDED_ROUNDS] if is_small else ()
        details = []
        for round_ in folded:
            link = builder.given.link_name(pictures.bought[round_])
            step = _round_text(pictures, round_), pictures.after_round(round_)
            details.append(
                builder.detail(f"Round {round_ + 1}: {link}", "raise", *step)
            )
        names = words.link_names(
            builder.given, pictures.bought[rounds.start : rounds.stop]
        )
        total = _amount(pictures, pictures.total_after(rounds.stop))
        text = (
            f"In the same way, the rising prices pay for {names}. The prices now add up"
            f" to {total}."
        )
        builder.step("raise", text, pictures.after_rounds(rounds), details)


def _round_text(pictures: GrowthPictures, round_: int) -> str:
    given, (rise, link) = pictures.given, pictures.phase.rounds[round_]
    active = pictures.phase.active(round_)
    grown = [cut for cut in active if round_ and cut.rounds.start == round_]
    lead = ""
    if grown:
        inside = _inside(pictures, grown[0])
        lead = f"That link has made a larger active cut, round {inside}. "
    name, cost = given.link_name(link), given.links.cost(link)
    if not cost:
        return (
            f"{lead}{name} costs nothing and crosses an active cut, so it is taken at"
            " once."
        )
    price = about(given, [link]) + _amount(pictures, cost)
    earned = f"{name} has earned its cost of {price}"
    if not rise:
        return (
            f"{lead}{earned} too, and still crosses an active cut. It is taken with no"
            " further rise."
        )
    rising = (
        f"The prices of the {len(active):,} active cuts rise by"
        f" {_amount(pictures, rise)}"
    )
    return f"{lead}{rising}, until {earned}. Take it."


def _tell_reverse_delete(pictures: GrowthPictures) -> None:
    dropped = [link for link, is_dropped in pictures.phase.reverse_delete if is_dropped]
    text = (
        "No active cut is left. Now go through the links from the last to the first,"
        " and drop any that is spare: "
    )
    if dropped:
        text += words.link_names(pictures.given, dropped)
        text += " goes." if len(dropped) == 1 else " go."
    else:
        text += "here, none is."
    pictures.builder.step("delete", text, pictures.after_deleting(dropped))


def _tell_bound(builder: StageBuilder, record: PrimalDualRun, answer: Answer) -> None:
    run, given, unit = builder.run, builder.given, builder.given.cost_unit
    links = marks.styled(answer.rows, "chosen")
    picture = builder.picture(
        "Its answer", links, **marks.end_marks(given, answer.rows)
    )
    if not record.phases:
        builder.step("active", words.NOTHING_TO_DO, [picture])
        return
    cost, bound, best = answer.cost or 0, record.lower_bound, run.result.cost
    number = given.cost_format.number
    paid = with_unit(about(given, answer.rows) + number(cost), unit)
    optimum = with_unit(about(given, run.chosen) + number(best or 0), unit)
    least = with_unit(number(bound), unit)
    times, result = "twice", "add up to"
    if len(record.phases) > 1:
        times, result = f"{format_cost(record.guarantee)} times", "give a bound of"
    prices = "The prices and the pins" if given.pinned else "The prices"
    text = f"{prices} {result} {least}, so no answer costs less. "
    text += f"The method never pays more than {times} that. Here it pays {paid}"
    amounts = [("Lower bound", bound, "bound"), ("This answer", cost, "amount")]
    if answer.fault:
        text += (
            f". {words.fault_text(run, answer)} The method takes no account of that."
        )
    elif best is not None and answer.ratio:
        text += (
            f", and {words.peer(run)} is {optimum}: a ratio of"
            f" {ratio_text(answer.ratio, answer.ratio_is_bound)}."
        )
        amounts.insert(1, (words.peer(run).capitalize(), best, "amount"))
    else:
        text += "."

    def write(amount: Cost) -> str:
        return brief(amount, number(amount))

    title = f"Its cost, against {times} the bound"
    most = f"{times.capitalize()} the bound", record.guarantee * bound, "bound"
    ledger: Ledger = {
        "total": guarantee_bar(title, cost, bound, record.guarantee, write),
        "heading": ("", ""),
        "bars": amount_bars([*amounts, most], write),
        "rest": "",
    }
    pane = View(kind="ledger", scene="", title="Its guarantee", ledger=ledger)
    builder.step("bound", text, [picture, pane])


def _amount(pictures: GrowthPictures, cost: Cost) -> str:
    return pictures.given.cost_format(cost)


def _inside(pictures: GrowthPictures, cut: PricedCut) -> str:
    """Return the nodes of a cut's side or, if they are the most, the others."""
    labels, side = pictures.given.labels, set(pictures.phase.side(cut))
    if 2 * len(side) > len(labels):
        return "all but " + joined(
            [label for node, label in enumerate(labels) if node not in side]
        )
    return joined([labels[node] for node in sorted(side)])
