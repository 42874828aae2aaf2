"""The bare answer as a page, for when time runs out before the one that was wanted."""

from augviz.candidates.all_pairs import is_estimated
from augviz.export.markup import rendered
from augviz.model.names import distinct_labels
from augviz.pipeline import Verdict
from augviz.pipeline.summary import headline


def answer_page(run: Verdict, wanted: str) -> str:
    """`wanted` names the other page, as "the animation"."""
    given, labels = run.given, distinct_labels(run.given)
    ends = given.links.ends[list(run.chosen)]
    estimates = is_estimated(given, ends).tolist()
    rows = []
    for row, (one, other), is_estimate in zip(
        run.chosen, ends.tolist(), estimates, strict=True
    ):
        cost = "about " * is_estimate + given.cost_format(given.links.cost(row))
        rows.append((labels[one], labels[other], cost))
    return rendered(
        "answer.html",
        title=headline(run),
        wanted=wanted,
        rows=rows,
        remarks=[*run.result.notes, given.credit],
    )
