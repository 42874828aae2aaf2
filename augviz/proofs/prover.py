"""From a verdict to a proof that the checker has accepted, or to why there is none."""

from fractions import Fraction

from augviz.candidates import is_shortlist
from augviz.checker import proofs as proof_check
from augviz.model import Clock, OutOfTime, SolverError
from augviz.pipeline import Question, Verdict
from augviz.pipeline.execution import optimum
from augviz.proofs.cases import proof_cases
from augviz.proofs.document import proof_document
from augviz.proofs.records import CheckedProof, Leaf, NoProof, Proof
from augviz.proofs.unlisted import priced_unlisted, with_every_pair

READABLE_CASES = 8  # a proof from cuts alone is preferred up to this many cases


def checked_proof(
    verdict: Verdict, clock: Clock, in_full: bool = False
) -> CheckedProof:
    """Return a proof of the optimum, or that there is no answer. Raises `NoProof`.

    A cost limit is no part of it: where that rules every answer out, the proof shows
    the optimum above the limit. `in_full` is for a file that any checker can follow: a
    shortlist gives way to all pairs, if they are not too many.
    """
    question = verdict.question.varied(max_cost=None, partial=False)
    if question.is_partial:
        raise NoProof(
            "A proof cannot speak of a partial answer, which falls short of the target."
        )
    clock.begin("Proving the answer")
    try:
        proof = _found(verdict, question, clock)
        if in_full:
            proof = with_every_pair(proof)
        clock.begin("Checking the proof")
        document = proof_document(proof, clock)
        proof_check.check(document, clock)
    except proof_check.Flaw as flaw:
        message = f"augviz found a proof that fails its own check: {flaw}"
        raise AssertionError(message) from None
    except OutOfTime:
        stopped = "It was cancelled" if clock.cancelled else "Time ran out"
        message = f"{stopped} before a proof was found."
        raise NoProof(message, out_of_time=True) from None
    except SolverError as error:
        raise NoProof(str(error)) from None
    except RecursionError:
        raise NoProof("The proof would have too many cases.") from None
    return CheckedProof(**vars(proof), document=document)


def _found(verdict: Verdict, question: Question, clock: Clock) -> Proof:
    result, chosen = verdict.result, verdict.chosen
    if verdict.obstacle and verdict.obstacle.kind == "cost":
        result, chosen, question = optimum(question, clock)
    links = cost = unlisted = None
    if result.status == "optimal":
        links, cost = chosen, question.instance.links.total(chosen)
    elif result.status != "infeasible":
        message = "No answer is known to be optimal, so there is nothing to prove."
        raise NoProof(message, out_of_time=True)
    if question.is_met and links is not None:
        leaf = Leaf((), Fraction(result.cost or 0), impossible=False)
        return Proof(question.instance, links, leaf)
    if is_shortlist(question.instance) and not question.is_met:
        question, unlisted = priced_unlisted(question, cost, clock)
    case = proof_cases(question, links, clock, READABLE_CASES)
    return Proof(question.instance, links, case, unlisted)
