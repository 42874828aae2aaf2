"""A page for whoever decides: the maps, the total, each link's case, and the basis."""

from functools import partial

from augviz.analysis.protect import Exposure, Purchase, exposure_of
from augviz.export.report import failures, words
from augviz.export.report.curve import Curve, curve_of
from augviz.export.report.exposure import weak_spots
from augviz.export.report.findings import link_findings
from augviz.export.report.maps import draw_maps
from augviz.export.report.page import Report, report_page
from augviz.export.report.paths import site_paths
from augviz.export.report.table import link_table
from augviz.model import Clock, InputError
from augviz.pipeline import Verdict
from augviz.proofs import NoProof, checked_proof
from augviz.proofs.time_limit import proved_in_time
from augviz.story import can_draw

__all__ = ["REPORT_SECONDS", "to_report"]

REPORT_SECONDS = 60  # where the user has set no time limit
SHARES = 5  # each part that comes before the runners-up gets one, of the time left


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
    before = _todays_exposure(run, clock)
    threat = failures.threat(before, names) if before else ""
    summary = list(words.summary(run, today, left, names, threat))
    if risk := _site_risk(run, names, clock.part(clock.remaining() / SHARES)):
        summary.append(("Afterwards", risk))
    cut_off = _cut_off_today(run, before, names, clock.part(clock.remaining() / SHARES))
    curve = _curve(run, before, names, clock.part(clock.remaining() / SHARES))
    findings = link_findings(run, clock)
    report = Report(
        names=names,
        headline=words.outcome(run, names),
        summary=summary,
        maps=maps,
        today=cut_off,
        curve=curve,
        paths=paths,
        links=link_table(run, findings, names),
        conditions=words.conditions(run.given, names, words.offer_in(run, generated)),
        proof=words.proof(run, proof_failure),
        omitted=clock.omitted,
    )
    return report_page(report)


def _todays_exposure(run: Verdict, clock: Clock) -> Exposure | None:
    """Return it where it is defined, and the target is to survive its failures."""
    if run.given.k is None:
        return None
    if clock.expired():
        clock.omitted.append("today's failures")
        return None
    try:
        found = exposure_of(run.given, (), failures.LISTED_TODAY)
    except InputError:
        return None
    return found if found.worst and len(found.worst[0].edges) < run.target else None


def _cut_off_today(
    run: Verdict, before: Exposure | None, names: words.Names, clock: Clock
) -> failures.FailureTable | None:
    if before:
        return failures.line_failures(words.CUT_OFF_TODAY, before, names)
    if run.question.by_node and run.target > 1:
        return failures.site_failures(words.CUT_OFF_TODAY, names, clock)
    return None


def _curve(
    run: Verdict, before: Exposure | None, names: words.Names, clock: Clock
) -> Curve | None:
    """Exposure tells nothing of a target that is further away than one failure."""
    if before is None or len(before.worst[0].edges) + 1 != run.target:
        return None
    plans = []
    if run.result.cost is not None:
        exposure = exposure_of(run.given, run.chosen, most=0).total
        plans.append(Purchase(run.chosen, run.result.cost, exposure, 0, False))
    return curve_of(plans, run.given.max_cost, names, clock)


def _site_risk(run: Verdict, names: words.Names, clock: Clock) -> str:
    if run.question.by_node or run.result.cost is None or run.target < 2:
        return ""
    return " ".join(failures.site_risk(run.chosen, names, clock))


def _proof_failure(run: Verdict, clock: Clock) -> str:
    if len(run.given.nodes) < 2:
        return "There is nothing to prove."
    try:
        proved_in_time(clock, partial(checked_proof, run, clock))
    except NoProof as reason:
        if reason.out_of_time and run.result.status in ("optimal", "infeasible"):
            clock.omitted.append("the proof")
        return str(reason)
    return ""
