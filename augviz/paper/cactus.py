"""The tree or cactus of a multigraph (Marx and Végh, Theorems 3.11 and 3.12)."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from augviz.graph.flow import capacities
from augviz.graph.laminar import LaminarFamily, laminar_family, least_cut
from augviz.graph.multigraphs import FEW, bridge_classes, components, contracted
from augviz.graph.small_cuts import small_cuts
from augviz.model import NO_LIMIT, Clock, IntArray
from augviz.paper.structure import Cactus

# The λ/2 edges of the graph that one edge of a circuit stands for.
Bundle = frozenset[int]


def edge_connectivity(node_count: int, edges: IntArray, clock: Clock = NO_LIMIT) -> int:
    """Return the fewest edges whose loss splits the graph; 0 for a single node."""
    if node_count < 2:
        return 0
    cuts = small_cuts(node_count, edges)
    if cuts.component_of.any():
        return 0
    if cuts.is_bridge.any():
        return 1
    if (cuts.circuit_of >= 0).any():
        return 2
    return least_cut(capacities(node_count, edges), clock)


def cut_structure(
    node_count: int, edges: IntArray, clock: Clock = NO_LIMIT
) -> Cactus | None:
    """Return all minimum cuts, or None for a disconnected graph or a single node."""
    if node_count < 2:
        return None
    if node_count + len(edges) <= FEW:
        class_of = bridge_classes(node_count, edges)
        if class_of is not None and np.count_nonzero(class_of):
            joined = class_of.take(edges).tolist()
            bridges = [ends for ends in joined if ends[0] != ends[1]]
            return Cactus.from_circuits(1, class_of, bridges)[0]
    elif len(edges) == node_count - 1 and components(node_count, edges)[0] == 1:
        return _tree(np.arange(node_count), edges)  # it is its own structure
    cuts = small_cuts(node_count, edges)
    if cuts.component_of.any():
        return None
    if cuts.is_bridge.any():
        class_of = cuts.two_classes()
        return _tree(class_of, contracted(edges, class_of))
    on_circuit = cuts.circuit_of >= 0
    if on_circuit.any():
        class_of = cuts.three_classes()
        stops = _stops(class_of[edges[on_circuit]], cuts.circuit_of[on_circuit])
        return Cactus.from_stops(2, class_of, *stops)[0]
    arcs = capacities(node_count, edges)
    connectivity = least_cut(arcs, clock)
    family = laminar_family(arcs, connectivity, clock)
    tree = [[above, below] for below, above in enumerate(family.parent) if below]
    circuits = tree if connectivity % 2 else _circuits(family, edges)
    used, renumbered = np.unique(np.concatenate(circuits), return_inverse=True)
    circuits = [
        ring.tolist()
        for ring in np.split(
            renumbered, np.cumsum([len(ring) for ring in circuits])[:-1]
        )
    ]
    node_of = np.searchsorted(used, family.set_of)
    cactus, _ = Cactus.from_circuits(connectivity, node_of, circuits, int(node_of[0]))
    return cactus


def _tree(node_of: IntArray, edges: IntArray) -> Cactus:
    tree, _ = Cactus.from_stops(1, node_of, edges.ravel(), np.full(len(edges), 2))
    return tree


def _stops(ends: IntArray, circuit_of: IntArray) -> tuple[IntArray, IntArray]:
    """Return the nodes of all circuits in order, and each circuit's length."""
    order = np.argsort(circuit_of, kind="stable")
    _, starts, lengths = np.unique(
        circuit_of[order], return_index=True, return_counts=True
    )
    ends = ends[order]
    stops = ends[:, 0].copy()
    stops[starts + 1] = ends[starts, 1]
    is_long = lengths > 2
    for start, length in np.column_stack([starts, lengths])[is_long].tolist():
        stops[start : start + length] = _walk_round(
            ends[start : start + length].tolist()
        )
    return stops, lengths


def _walk_round(pairs: list[list[int]]) -> list[int]:
    """Return the nodes of a cycle in order, given its edges."""
    neighbours = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    ring = list(pairs[0])
    while len(ring) < len(pairs):
        ring.append(sum(neighbours[ring[-1]]) - ring[-2])
    return ring


def _circuits(family: LaminarFamily, edges: IntArray) -> list[list[int]]:
    """Return the circuits of the cactus for even λ.

    A largest family cuts each long circuit into triangles: sets without nodes of their
    own and with three sides. Two neighbouring triangles belong to one circuit when they
    part the edges between them into the same bundles.
    """
    parent = family.parent
    boundary = _boundaries(family, edges)
    from networkx.utils import UnionFind  # slow to import, so not at the top

    sides: list[list[int]] = [[], *([index] for index in range(1, len(parent)))]
    for below in range(1, len(parent)):
        sides[parent[below]].append(below)
    filled = set(family.set_of)
    triangles = [
        index
        for index, around in enumerate(sides)
        if len(around) == 3 and index not in filled
    ]
    bundles = {
        (triangle, side): {
            boundary[side] & boundary[other]
            for other in sides[triangle]
            if other != side
        }
        for triangle in triangles
        for side in sides[triangle]
    }
    rings = UnionFind(triangles)
    circuits: list[list[int]] = []
    # A triangle, a node of its circuit, the bundles there.
    stops: list[tuple[int, int, Iterable[Bundle]]] = []
    for below, above in enumerate(parent[1:], start=1):
        upper, lower = bundles.get((above, below)), bundles.get((below, below))
        if upper and upper == lower:  # two triangles of one circuit
            rings.union(above, below)
        elif upper and lower:  # two circuits meet, at a new empty node
            meeting = len(parent) + below
            stops += [(above, meeting, upper), (below, meeting, lower)]
        elif upper:  # a set that is no triangle lies on its neighbour's circuit
            stops.append((above, below, upper))
        elif lower:
            stops.append((below, above, lower))
        else:
            circuits.append([above, below])
    ends: dict[Hashable, dict[Bundle, list[int]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for triangle, node, touching in stops:
        for bundle in touching:
            ends[rings[triangle]][bundle].append(node)
    return circuits + [_walk_round(sorted(ring.values())) for ring in ends.values()]


def _boundaries(family: LaminarFamily, edges: IntArray) -> list[Bundle]:
    """Return the edges that leave each set of the family."""
    leaving: list[set[int]] = [set() for _ in family.parent]
    for edge, (one, other) in enumerate(np.array(family.set_of)[edges].tolist()):
        if one != other:
            leaving[one].add(edge)
            leaving[other].add(edge)
    for below in range(len(leaving) - 1, 0, -1):
        leaving[family.parent[below]] ^= leaving[below]
    return [frozenset(found) for found in leaving]
