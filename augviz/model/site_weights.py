"""What each site counts for when a failure cuts it off, such as its customers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from augviz.model.arrays import NodeId
from augviz.model.costs import Cost, exact, magnitude
from augviz.model.errors import InputError, quoted
from augviz.model.numbers import read_cost

# Of the weights' total. Sums over millions of cuts then fit in 64 bits.
KEPT_DIGITS = 12


@dataclass(frozen=True)
class SiteWeights:
    name: str  # of what is counted
    of: Mapping[NodeId, Cost]  # a node that was added later has none, and counts 0

    @property
    def noun(self) -> str:
        """The name inside a sentence: "customers" for Customers, but "MW" for MW."""
        return self.name.lower() if self.name == self.name.capitalize() else self.name

    @cached_property
    def unit(self) -> Cost:
        """Their greatest common divisor, or else their total's last kept digit."""
        weights = self.of.values()
        if not (total := sum(weights)):
            return 1
        divisor = Fraction(
            math.gcd(*(weight.numerator for weight in weights)),
            math.lcm(*(weight.denominator for weight in weights)),
        )
        finest = Fraction(10) ** (magnitude(total) + 1 - KEPT_DIGITS)
        return exact(max(divisor, finest))

    def in_units(self, node: NodeId) -> int:
        return round(Fraction(self.of.get(node, 0)) / self.unit)


def read_site_weight(value: object, name: str) -> Cost:
    what = f"{quoted(name)} value"
    if value is None or value == "":
        raise InputError(f"The {what} is missing. Write 0 if the site does not count.")
    if (weight := read_cost(value, what)) is None:
        raise InputError(f"The {what} must be finite.")
    return weight
