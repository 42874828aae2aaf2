"""Which links are on offer, and at what price, when an instance does not say."""

from augviz.candidates.generation import connectivity_of, cost_rule, with_candidates
from augviz.candidates.geometry import filled_positions, has_positions
from augviz.candidates.pairing import fewest_links

__all__ = [
    "connectivity_of",
    "cost_rule",
    "fewest_links",
    "filled_positions",
    "has_positions",
    "with_candidates",
]
