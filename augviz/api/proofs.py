"""Proofs as data that anyone can check."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from typing import Any

from augviz import pipeline
from augviz.api.time_limits import clock_for
from augviz.checker import proofs as proof_check
from augviz.formats.loader import content_of
from augviz.formats.text import decoded
from augviz.model import Cost, InputError, Instance
from augviz.model.costs import exact
from augviz.proofs import NoProof, checked_proof
from augviz.proofs.time_limit import proved_in_time


@dataclass(frozen=True)
class ProofCheck:
    """True if the proof holds."""

    holds: bool
    # The proved optimum; None if it proves that there is no answer, or does not hold.
    cost: Cost | None = None
    cases: int = 0
    flaw: str | None = None

    def __bool__(self) -> bool:
        return self.holds


def prove(instance: Instance, time_limit: float | None = None) -> dict[str, Any]:
    """Return a proof of the optimum, or that there is none, ready for `json.dump`.

    Raises `TimeoutError` at the time limit, and `InputError` for a partial answer, of
    which a proof cannot speak.

    >>> import augviz
    >>> check_proof(prove(augviz.load("sample:triangle")))
    ProofCheck(holds=True, cost=7, cases=1, flaw=None)
    """
    clock = clock_for(instance, time_limit)
    done = pipeline.run(instance, clock=clock)
    try:
        return proved_in_time(
            clock, lambda: checked_proof(done, clock, in_full=True).document
        )
    except NoProof as error:
        if error.out_of_time:
            raise TimeoutError("Time ran out before a proof was found.") from None
        raise InputError(str(error)) from None


def check_proof(proof: Mapping[str, Any] | str | PathLike[str]) -> ProofCheck:
    """Check a proof, or the file at a path, in exact arithmetic and with no solver."""
    document = proof if isinstance(proof, Mapping) else _read(proof)
    try:
        cost, cases = proof_check.check(document)
    except proof_check.Flaw as flaw:
        return ProofCheck(False, flaw=str(flaw))
    return ProofCheck(True, None if cost is None else exact(cost), cases)


def _read(path: str | PathLike[str]) -> Any:
    if not isinstance(path, str | PathLike):
        raise InputError(
            f"Expected a proof or the path of one, not a {type(path).__name__}."
        )
    text = decoded(content_of(path), [])
    try:
        # Cases may nest deeper than an instance file can.
        document = json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        place = f"Line {error.lineno}, column {error.colno}"
        raise InputError(f"This is not valid JSON ({error.msg}).").at(place) from None
    except (ValueError, ArithmeticError, RecursionError):
        cause = "The file has a number that is too long, or is nested too deeply."
        raise InputError(cause) from None
    if not isinstance(document, dict) or "augviz_proof" not in document:
        raise InputError(
            'This is no proof file: it lacks "augviz_proof". `augviz solve --proof`'
            " writes one."
        )
    return document
