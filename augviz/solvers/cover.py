"""What every solver returns."""

from dataclasses import dataclass
from typing import Literal

from augviz.model import Status


@dataclass(frozen=True)
class Cover:
    """Links that cover every cut of a structure within the budget, or the news that none were found."""

    status: Status
    chosen: tuple[int, ...]  # rows of the link table that the solver was given; none of them is spare
    lower_bound: int  # in the table's integer units
    method: Literal["search", "milp"]
    explored: int = 0  # branches looked at
