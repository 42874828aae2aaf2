"""The record of one solve: what each stage found. Stories, tables and exports are read from it."""

from dataclasses import dataclass
from typing import Literal

from augviz.cuts import CutStructure, Pair, WeakSpot
from augviz.kernel import Kernel, Update
from augviz.model import Cost, Instance, IntArray, Result
from augviz.solvers import Cover
from augviz.solvers.forest import Attempt

ENGINES = ("auto", "paper", "milp")

Route = Literal["met", "by-one", "node", "pairing", "forest", "join", "cuts"]

ROUTE_NAMES: dict[Route, str] = {
    "met": "nothing to add",
    "by-one": "edge connectivity by one (Theorem 1.1)",
    "node": "node connectivity from 1 to 2 (Theorem 1.3)",
    "pairing": "fewest links, by pairing leaves",
    "forest": "a disconnected graph to 2-edge-connected (Theorem 1.4)",
    "join": "joining the components",
    "cuts": "any target, by adding weak cuts to an integer program",
}


@dataclass(frozen=True, kw_only=True)
class Findings:
    """What a route found. A stage that was not reached, or that the route does without, is None or empty."""

    route: Route
    class_of: IntArray | None = None  # the contraction, for the routes that have no structure
    structure: CutStructure | None = None
    kernel: Kernel | None = None
    cover: Cover  # of the kernel's links where there is a kernel, otherwise of the candidates
    derivations: tuple[list[Update], ...] = ()  # for each chosen kernel link, how real links stand in for it
    attempts: tuple[Attempt, ...] = ()
    pairs: tuple[Pair, ...] | None = None  # what was asked in place of an unreachable target
    chosen: tuple[int, ...] = ()  # the answer, as rows of the candidates


@dataclass(frozen=True)
class Obstacle:
    """Why no answer exists."""

    # More link ends are needed than 2p; a cut that the candidates cannot fill; p too small; all answers too dear.
    kind: Literal["leaves", "cut", "budget", "cost"]
    spot: WeakSpot | None = None
    ends_needed: int = 0
    least_budget: int | None = None  # the least p that works, where it was found
    least_cost: Cost | None = None  # the optimum, where that is above the limit


@dataclass(frozen=True, kw_only=True)
class Run:
    """One solve, from question to answer."""

    given: Instance  # with its candidates and target filled in
    instance: Instance  # what the route saw: pinned links are edges, after the others, and banned ones are gone
    connectivity: int  # of `instance`, before any link is added
    found: Findings
    chosen: tuple[int, ...]  # rows of the given candidates, pinned ones too, in the order of `result.links`
    obstacle: Obstacle | None
    result: Result
    cancelled: bool = False  # the user, not the time limit, stopped it

    @property
    def target(self) -> int:
        return self.result.k
