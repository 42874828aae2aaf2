"""A comparison for the player, after the steps of the methods that it compares."""

from contextlib import suppress

from augviz.analysis.compare import words
from augviz.analysis.compare.comparison import Comparison
from augviz.analysis.compare.methods import greedy_picks, primal_dual_run
from augviz.analysis.compare.missteps import Review
from augviz.analysis.compare.steps.greedy import greedy_stage
from augviz.analysis.compare.steps.picks import picks_stage
from augviz.analysis.compare.steps.primal_dual import primal_dual_stage
from augviz.analysis.compare.steps.stage import STAGE, comparison_stage
from augviz.analysis.follow.follower import Follower
from augviz.analysis.follow.histories import EMBEDDED_HISTORIES, history_of
from augviz.model import NO_LIMIT, Clock, OutOfTime
from augviz.pipeline import Run, Verdict
from augviz.story.assembly import check_drawable
from augviz.story.builder import StoryBuilder
from augviz.story.catalogue import catalogue
from augviz.story.format import History, HistoryLine, Story
from augviz.story.proof import with_stage

HISTORY_SECONDS = 2


def with_comparison(
    story: Story, run: Verdict, found: Comparison, clock: Clock = NO_LIMIT
) -> Story:
    """Return a story with these stages added. Raises `OutOfTime`."""
    for answer in found.answers:
        if answer.name == "greedy":
            picks = greedy_picks(run.question, clock)
            story = with_stage(story, greedy_stage(run, story, picks, clock))
        elif answer.name == "primal-dual":
            record = primal_dual_run(run.question, clock)
            story = with_stage(story, primal_dual_stage(run, story, record, answer))
    story = with_stage(story, comparison_stage(run, story, found))
    return {**story, "histories": _histories(run, found)}


def picks_story(run: Run, found: Comparison, reviewed: Review) -> Story:
    """Return a story of just the first side's picks, and then the comparison."""
    story = blank_story(run)
    title = words.called(found.one).capitalize()
    story = with_stage(story, picks_stage(run, story, found, reviewed, title))
    story = with_stage(story, comparison_stage(run, story, found))
    return {**story, "histories": _histories(run, found)}


def blank_story(run: Run) -> Story:
    """Return the network, with no step."""
    check_drawable(run)
    # The optimum that is compared may be another one than the solver's.
    return StoryBuilder(run).story | {"catalogue": catalogue(run.given, ())}


def _histories(run: Verdict, found: Comparison) -> dict[str, History]:
    """Return those of both sides' links; if time is short, of the ones that differ."""
    clock = Clock(HISTORY_SECONDS)
    follower = Follower(run, clock)
    rows = list(dict.fromkeys(found.only_one + found.only_other + found.shared))
    histories = {}
    with suppress(OutOfTime):
        for row in rows[:EMBEDDED_HISTORIES]:
            clock.check()
            key, text = f"link {row}", words.membership_text(run, found, row)
            histories[key] = history_of(follower, key)
            line = HistoryLine(stage=STAGE, text=text, line="match", shows=key)
            histories[key]["lines"].insert(0, line)
    return histories
