"""Corner nodes, and the structure that is left when the chains are folded."""

import numpy as np

from augviz.model import BoolArray, IntArray
from augviz.paper.ancestors import path_to_root
from augviz.paper.structure import BlockTree, Cactus, CutStructure


def corner_nodes(structure: CutStructure) -> IntArray:
    """Return the nodes that an optimal solution's links can be assumed to end at.

    These are all nodes but those on exactly two circuits, both of length 2 (Marx and
    Végh, Theorems 3.6 and 3.10). In a tree they are the nodes whose degree is not 2.
    O(n).
    """
    is_corner = structure.degree != 2
    if structure.has_rings:
        on_ring = structure.circuit_length[structure.circuit_of[1:]] > 2
        is_corner[1:] |= on_ring
        is_corner[structure.parent[1:][on_ring]] = True
    return is_corner.nonzero()[0]


def chain_ends(structure: CutStructure, node: int) -> list[int]:
    """Return the corners of a node's chain. In preorder, it runs down to the next."""
    corners = corner_nodes(structure)
    above = np.intersect1d(path_to_root(structure, node), corners)
    starts = [node] if len(above) else np.flatnonzero(structure.parent == 0).tolist()
    return np.append(above[-1:], corners[np.searchsorted(corners, starts)]).tolist()


def shorten_chains(structure: CutStructure, is_kept: BoolArray) -> Cactus:
    """Return the shape on the kept nodes, numbered in the same order.

    They include the root and all corners.

    Its `node_of` sends each old node to the nearest kept node at or below it.
    """
    kept = np.flatnonzero(is_kept)
    kept_before = np.append(0, np.cumsum(is_kept))
    first = kept[:-1] + 1  # of the nodes that become one
    return Cactus(
        structure.connectivity,
        kept_before[:-1],
        np.append(-1, kept_before[structure.parent[first]]),
        np.append(-1, np.unique(structure.circuit_of[first], return_inverse=True)[1]),
        np.append(0, structure.place[first]),
        kept_before[structure.subtree_end[kept]],
    )


def fixed_nodes(structure: CutStructure) -> BoolArray:
    """Return the nodes that `shorten_chains` must keep."""
    is_fixed = np.zeros(structure.node_count, dtype=bool)
    is_fixed[corner_nodes(structure)] = is_fixed[0] = True
    return is_fixed


def fold_chains(
    structure: CutStructure, kept: IntArray
) -> tuple[CutStructure, IntArray]:
    """Return the structure on the kept nodes, and each new node's old number.

    The kept nodes include all corners.

    The new structure's `node_of` sends each old node to the kept node that it folds
    into.
    """
    # A chain node has one child, the next in preorder, so a chain folds down into the
    # next kept node. Should the root be a chain node, its two branches become one edge
    # in the same way.
    home = kept.searchsorted(np.arange(structure.node_count))
    top = home[structure.parent[1:]]
    firsts = (top != home[1:]).nonzero()[0]
    circuits: dict[int, list[int]] = {}
    columns = (
        column[firsts].tolist() for column in (structure.circuit_of[1:], top, home[1:])
    )
    for circuit, above, node in zip(*columns, strict=True):
        circuits.setdefault(circuit, [above]).append(node)
    small, number = Cactus.from_circuits(
        structure.connectivity, home, list(circuits.values())
    )
    old_number = kept[number.argsort()]
    match structure:
        case Cactus():
            return small, old_number
        case BlockTree():
            hubs = structure.hubs[list(circuits)]
            return BlockTree.like(small, small.node_of, hubs), old_number
