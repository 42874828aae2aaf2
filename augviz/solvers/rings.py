"""Valid inequalities for long circuits, on which the plain relaxation is weak: it takes half of each of many links.

A link *spans* the edges on its shorter way round a circuit, and it covers the cut of two edges if it spans just one.

1. Two edges that no link spans would be an uncovered cut, so an answer leaves at most one edge unspanned. Each edge
   gets a new column that is 1 if it is that edge, and these columns add up to at most 1.
2. Every other edge is spanned by at least one link.
3. Take two spanned edges. The link that covers their cut spans only one of them, so a second link spans the other.
   So at least two links span one or both. This is stated for edges that are near each other.
"""

import numpy as np
from scipy.sparse import csr_array, hstack

from augviz.model import IntArray
from augviz.solvers.duality import LinearSystem

APART = 3  # edges further apart than this add little


def add_ring_inequalities(constraints: LinearSystem, places: IntArray, length: int) -> None:
    """Add the inequalities of one circuit. `places` has the two places on it at which each link's ends hang."""
    low, high = np.sort(places).T
    edges = np.arange(length)[:, None]  # edge i leaves place i
    spans = ((low <= edges) & (edges < high)) != (2 * (high - low) > length)
    unspanned = np.eye(length, dtype=bool)
    earlier = constraints.column_count
    constraints.column_count += length
    is_new = np.arange(constraints.column_count) >= earlier
    constraints.add(csr_array(-is_new[None, :].astype(np.int64)), [-1])
    other_circuits = csr_array((length, earlier - len(places)), dtype=np.int64)
    for apart in range(APART + 1):
        links, excuses = (csr_array(part | np.roll(part, apart, axis=0)) for part in (spans, unspanned))
        block = hstack([links, other_circuits, excuses], format="csr", dtype=np.int64)
        constraints.add(block, [2 if apart else 1] * length)
