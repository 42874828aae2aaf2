"""A page for whoever decides: the maps, the total, each link's case, and the basis."""

from augviz.export.report import words
from augviz.export.report.exposure import weak_spots
from augviz.export.report.findings import link_findings
from augviz.export.report.maps import draw_maps
from augviz.export.report.page import Report, report_page
from augviz.export.report.paths import site_paths
from augviz.export.report.table import link_table
from augviz.model import Clock
from augviz.pipeline import Verdict
from augviz.proofs import NoProof, checked_proof
from augviz.story import can_draw

__all__ = ["REPORT_SECONDS", "to_report"]

REPORT_SECONDS = 60  # where the user has set no time limit


def to_report(
    run: Verdict,
    clock: Clock,
    proof_failure: str | None = None,
    generated: bool = False,
) -> str:
    """Return the report as HTML. It says what was not worked out when the clock ended.

    `proof_failure` is why there is no proof, empty if one has been checked, or None if
    none was looked for yet. `generated` says that the candidates were generated, though
    the instance lists them.
    """
    clock.begin("Drawing the maps")
    today = weak_spots(run.question, (), clock)
    left = weak_spots(run.question, run.chosen, clock) if run.result.weak else None
    maps = paths = None
    if run.given.nodes and can_draw(run):
        maps = draw_maps(run.given, run.chosen, today, left, run.target == 2)
        paths = site_paths(run, maps.scene, clock)
    if proof_failure is None:
        clock.begin("Proving the answer")
        proof_failure = _proof_failure(run, clock.part(clock.remaining() / 2))
    names = words.Names(run.given)
    report = Report(
        names=names,
        headline=words.outcome(run, names),
        summary=words.summary(run, today, left, names),
        maps=maps,
        paths=paths,
        links=link_table(run, link_findings(run, clock), names),
        conditions=words.conditions(run.given, names, words.offer_in(run, generated)),
        proof=words.proof(run, proof_failure),
    )
    return report_page(report)


def _proof_failure(run: Verdict, clock: Clock) -> str:
    if len(run.given.nodes) < 2:
        return "There is nothing to prove."
    try:
        checked_proof(run, clock)
    except NoProof as reason:
        return str(reason)
    return ""
