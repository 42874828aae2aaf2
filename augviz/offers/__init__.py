"""Which links are on offer, and at what price, when an instance does not say."""

from augviz.offers.generation import connectivity_of, cost_rule, with_candidates
from augviz.offers.geometry import filled_positions, has_positions
from augviz.offers.pairing import fewest_links, opposite_leaves

__all__ = [
    "connectivity_of",
    "cost_rule",
    "fewest_links",
    "filled_positions",
    "has_positions",
    "opposite_leaves",
    "with_candidates",
]
