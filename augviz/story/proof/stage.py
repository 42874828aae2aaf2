"""From a proof to its steps, and their place at the end of a story."""

from dataclasses import replace
from fractions import Fraction

from augviz.model import Clock
from augviz.pipeline import Run
from augviz.proofs import Leaf, Proof, checked_proof
from augviz.story.builder import StoryBuilder, view
from augviz.story.format import Story
from augviz.story.geometry import add_geometry, views_of
from augviz.story.phrases import few
from augviz.story.proof import price_words
from augviz.story.proof.cases import CaseTeller
from augviz.story.proof.claim import Claim
from augviz.story.proof.leaves import count_steps, tell_prices

STAGE = "Proof"
UNLISTED = "Further prices rule out all other pairs of nodes."


def proof_stage(run: Run, story: Story, proof: Proof) -> Story:
    """Return what the Proof stage adds to a run's story.

    It draws on that story's network, and numbers on from it.
    """
    listed = len(run.given.links)
    # The proof for a shortlist lists more pairs, after the run's own.
    if len(proof.instance.links) > listed:
        run = run.with_instance(replace(run.given, candidates=proof.instance.links))
    builder = StoryBuilder(run, story["scenes"]["network"])
    builder.stage = STAGE
    builder.story["details"] = list(story["details"])
    claim = Claim(builder, proof)
    if not isinstance(proof.case, Leaf):
        _tell_cases(claim)
    elif proof.case.impossible:
        _tell_count(claim, proof.case)
    elif proof.case.prices:
        _tell_prices(claim, proof.case)
    else:
        _tell_nothing_to_price(claim)
    if proof.unlisted:
        builder.story["steps"][-1]["text"] += f" {UNLISTED}"
    stage = builder.finished()
    del stage["scenes"]["network"], stage["details"][: len(story["details"])]
    _unlink_later_rows(stage, listed)
    return stage


def with_proof(run: Run, story: Story, clock: Clock) -> Story:
    """Return a run's story with the Proof stage at its end. Raises `NoProof`."""
    return with_stage(story, proof_stage(run, story, checked_proof(run, clock)))


def with_stage(story: Story, stage: Story) -> Story:
    """Return a story with a stage added.

    `Player.extend` does the same in the browser.
    """
    whole = story | {
        "stages": story["stages"] + stage["stages"],
        "code": story["code"] + stage["code"],
        "scenes": story["scenes"] | stage["scenes"],
        "steps": story["steps"] + stage["steps"],
        "details": story["details"] + stage["details"],
    }
    add_geometry(whole)
    return whole


def _unlink_later_rows(stage: Story, listed: int) -> None:
    """Keep the player from asking for a row that only the proof has."""
    for pane in views_of(stage):
        for arc in pane.get("links", []):
            if arc.get("row", -1) >= listed:
                del arc["row"]
                arc["subject"] = "ends {} {}".format(*sorted((arc["u"], arc["v"])))
        if "ledger" in pane:
            for bar in pane["ledger"]["bars"]:
                if bar["row"] >= listed:
                    bar["row"] = -1


def _tell_prices(claim: Claim, leaf: Leaf) -> None:
    builder, case = claim.builder, claim.pictures(leaf, (), has_answer=True)
    if not case.prices:
        _tell_nothing_to_price(claim)
        return
    text = f"{claim.question} {price_words.IDEA}"
    unpriced = case.panes(case.after(0))
    builder.step("price", text, *unpriced)
    if pinned := builder.given.pinned:
        names = few([builder.given.link_name(row) for row in pinned])
        text = (
            f"Every answer pays for the pinned {names}. So the lower bound starts at"
            f" {case.write(case.account.paid)}, and only the cuts that are still open"
            " get a price."
        )
        builder.step("price", text, *unpriced)
    tell_prices(case)
    text = f"{price_words.sum_text(case, claim.unit)} {claim.conclusion}"
    if claim.broken_limit is None:
        text += " Ours costs just that."
    builder.step("proved", text, *case.panes(case.final))


def _tell_count(claim: Claim, leaf: Leaf) -> None:
    steps = count_steps(claim.pictures(leaf, (), has_answer=False))
    steps[0] = steps[0]._replace(text=f"{claim.question} {steps[0].text}")
    steps[-1] = steps[-1]._replace(text=f"{steps[-1].text} {claim.conclusion}")
    for step in steps:
        claim.builder.step(*step)


def _tell_cases(claim: Claim) -> None:
    if claim.cost is not None:
        leaf = Leaf((), Fraction(0), impossible=False)
        unpriced = claim.pictures(leaf, (), has_answer=True)
        text = f"{claim.question} {price_words.IDEA}"
        claim.builder.step("price", text, *unpriced.panes(unpriced.after(0)))
    CaseTeller(claim).tell()


def _tell_nothing_to_price(claim: Claim) -> None:
    builder = claim.builder
    text = "No link costs less than 0, so this takes no prices."
    if builder.given.pinned:
        text = (
            "Every answer pays for the pinned links, and no other link costs less than"
            " 0, so this takes no prices."
        )
    panes = claim.answer_view(), view("network", title="Before")
    builder.step("proved", f"{text} {claim.conclusion}", *panes)
