"""Rows that make the relaxation strong on long circuits, where halves of links can prop each other up all round.

Say that a link *spans* the edges on its shorter way round a circuit. Two edges are a cut, so in any answer at most
one edge is not spanned at all; a column for each edge says whether it is that one. Of any two other edges, some
link spans just one, and the other needs a second link: at least two links span one or both.
"""

import numpy as np
from scipy.sparse import csr_array, hstack

from augviz.model import IntArray
from augviz.solvers.milp import Tightening
from augviz.solvers.program import Program
from augviz.solvers.structure_demand import StructureDemand

SHORTEST = 12  # the plain program is quicker on a shorter circuit
APART = 3  # edges further apart than this add little
MOST_CELLS = 20_000_000


def ring_tightening(demand: StructureDemand) -> Tightening | None:
    """Return the tightening for a cactus's long circuits, if it has any."""
    structure = demand.structure
    lengths = structure.circuit_length
    long = np.flatnonzero(lengths >= SHORTEST).tolist()
    if structure.hubs is not None or not long:
        return None

    def tighten(program: Program, columns: IntArray) -> None:
        for circuit in long:
            if lengths[circuit] * len(columns) <= MOST_CELLS:
                _add_rows(program, demand.places_on(circuit, demand.links.ends[columns]), int(lengths[circuit]))

    return tighten


def _add_rows(program: Program, places: IntArray, length: int) -> None:
    low, high = np.sort(places).T
    edges = np.arange(length)[:, None]  # edge i leaves place i
    spans = ((low <= edges) & (edges < high)) != (2 * (high - low) > length)
    between = csr_array((length, program.column_count - len(places)))
    bare = np.eye(length, dtype=bool)
    program.add_columns(np.zeros(length), np.ones(length))
    program.add_rows(csr_array((np.arange(program.column_count) >= program.column_count - length)[None, :]), upper=1)
    for apart in range(APART + 1):
        either = [csr_array(part | np.roll(part, apart, axis=0)) for part in (spans, bare)]
        program.add_rows(hstack([either[0], between, either[1]], format="csr"), lower=2 if apart else 1)
