"""The record of one solve: what each stage found. Stories, tables and exports are read from it."""

from dataclasses import dataclass
from typing import Literal

from augviz.cuts.structure import Cut, CutStructure
from augviz.kernel.completion import Completion
from augviz.kernel.corners import Corners
from augviz.kernel.reduction import Kernel
from augviz.model import Instance, Result
from augviz.solvers.cover import Cover


@dataclass(frozen=True)
class Obstacle:
    """Why no answer exists."""

    kind: Literal["leaves", "cut", "budget"]  # more than 2p leaves; a cut that no candidate crosses; p too small
    cut: Cut | None = None
    least_budget: int | None = None  # the least p that works, where it was found in time


@dataclass(frozen=True, kw_only=True)
class Run:
    """A stage that was not reached, or that the engine does without, is None."""

    instance: Instance  # with its candidates and target filled in
    connectivity: int  # before any link is added
    structure: CutStructure | None = None  # None when the target is met already
    corners: Corners | None = None
    completion: Completion | None = None
    kernel: Kernel | None = None
    cover: Cover | None = None  # of the kernel's links where there is a kernel, otherwise of the candidates
    lifted: tuple[tuple[int, ...], ...] = ()  # for each link of the cover, the candidates that it stands for
    chosen: tuple[int, ...] = ()  # the answer as rows of the candidates, in the order of `result.links`
    obstacle: Obstacle | None = None
    result: Result
