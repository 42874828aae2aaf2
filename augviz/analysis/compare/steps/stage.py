"""The Compare stage: two answers side by side, open cuts, spare links, and a swap."""

from augviz.analysis import OpenCut
from augviz.analysis.compare import marks, words
from augviz.analysis.compare.answers import Answer, without
from augviz.analysis.compare.comparison import (
    Comparison,
)
from augviz.analysis.compare.cost_table import comparison_rows, swap_rows
from augviz.analysis.compare.steps.builder import StageBuilder, table_view
from augviz.model import counted
from augviz.pipeline import Verdict
from augviz.story.format import Story, View

STAGE = "Compare"
LINES = {
    "match": "list the links that both have, and those that only one has",
    "open": "look for cuts that stay too small",
    "spare": "look for links that no cut needs",
    "swap": "look for a small change that improves the worse one",
}
FOLDED_CUTS = 12


def comparison_stage(run: Verdict, story: Story, comparison: Comparison) -> Story:
    """Return the stage for `with_stage` to add. Neither side need be an answer."""
    builder = StageBuilder(run, story, STAGE, LINES)
    table = table_view("Link by link", comparison_rows(run.given, comparison))
    _tell_overview(builder, comparison, table)
    for answer in comparison.answers:
        if answer.open_cuts:
            _tell_open_cuts(builder, answer, table)
        if answer.spare:
            _tell_spare_links(builder, answer, table)
    _tell_swap(builder, comparison)
    return builder.stage


def _tell_overview(builder: StageBuilder, comparison: Comparison, table: View) -> None:
    given, answers = builder.given, comparison.answers
    sentences = [*comparison.notes, *words.summary(builder.run, comparison)]
    sentences += [words.overlap_text(comparison), words.caveat(comparison)]
    links, lost = marks.both_sides(comparison), marks.lost_arcs(comparison)
    overview = marks.overview_marks(given, comparison)
    picture = builder.picture(words.title(comparison), links, under=lost, **overview)
    panes = [picture, table] if answers else [picture]
    builder.step("match", " ".join(filter(None, sentences)), panes)


def _tell_open_cuts(builder: StageBuilder, answer: Answer, table: View) -> None:
    given, cuts = builder.given, answer.open_cuts
    links = marks.styled(answer.rows, f"in {answer.name}")

    def shown(cut: OpenCut) -> tuple[str, list[View]]:
        title, cut_marks = "A cut that is left open", marks.cut_marks(given, cut)
        picture = builder.picture(title, links, with_costs=False, **cut_marks)
        return _open_cut_text(builder, answer, cut), [picture, table]

    details = []
    if len(cuts) > 1:
        details = [
            builder.detail(words.node_names(given, cut.side), "open", *shown(cut))
            for cut in cuts[:FOLDED_CUTS]
        ]
    builder.step("open", *shown(cuts[0]), details)


def _open_cut_text(builder: StageBuilder, answer: Answer, cut: OpenCut) -> str:
    given, lead = builder.given, f"With {words.called(answer)},"
    side = words.node_names(given, cut.side)
    if cut.removed:
        return (
            f"{lead} the loss of {words.node_names(given, cut.removed)} still cuts off"
            f" {side}."
        )
    spot = marks.numbered_cut(given, cut)
    count, added = len(given.nodes), given.links.ends[list(answer.rows)]
    edges = int(spot.crossed_by(given.edges, count).sum())
    links = int(spot.crossed_by(added, count).sum())
    if not edges + links:
        return f"{lead} nothing joins {side} to the rest."
    parts = (edges, "edge"), (links, "new link")
    joining = " and ".join(counted(many, noun) for many, noun in parts if many)
    verb = "joins" if edges + links == 1 else "join"
    need = f"the target takes {builder.run.target:,}"
    if builder.run.question.is_partial:
        need = "more are possible"
    return f"{lead} only {joining} {verb} {side} to the rest, and {need}."


def _tell_spare_links(builder: StageBuilder, answer: Answer, table: View) -> None:
    given = builder.given
    links = marks.side_links(answer, answer.rows, "needed")
    picture = builder.picture(
        "The spare links", links, **marks.end_marks(given, answer.spare)
    )
    builder.step("spare", words.spare_text(builder.run, answer), [picture, table])


def _tell_swap(builder: StageBuilder, comparison: Comparison) -> None:
    given = builder.given
    worse = comparison.worse
    swap = comparison.swap
    if worse is None or swap is None:
        return
    links = marks.styled(without(worse.rows, swap.removed), "kept")
    links += marks.styled(swap.removed, "taken out") + marks.styled(
        swap.added, "put in"
    )
    ends = marks.end_marks(given, swap.removed + swap.added)
    picture = builder.picture("The swap", links, **ends)
    table = table_view("Before and after", swap_rows(given, worse, swap))
    builder.step("swap", words.swap_text(builder.run, comparison), [picture, table])
