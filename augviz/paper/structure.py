"""The tree or cactus that holds all minimum cuts of a connected multigraph.

A *cactus* is a connected graph in which every edge lies on exactly one circuit. Its
cuts are the pairs of edges of one circuit. A tree is stored as the cactus of its
doubled edges, so one representation serves both. An *empty* node holds no node of the
graph (K4 needs one). A *leaf* lies on exactly one circuit.

For node connectivity there is the *block tree*. Its nodes are the graph's blocks, and
each cut node, a *hub*, is stored as a circuit through the blocks that meet in it.
Separators, corners and shadows then mean just what they mean in a cactus, so the two
share a base.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from augviz.graph.multigraphs import breadth_first, cycle_order
from augviz.model import BoolArray, IntArray


class Cut(NamedTuple):
    """Splits off the places `first` to `last` of a circuit, and all on them.

    Place 0 is the circuit's top, which is never split off: 1 <= first <= last < the
    circuit's length.
    """

    circuit: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class CircuitTree:
    """Circuits that hang on each other from a root.

    Nodes are numbered in depth-first preorder, so the root is 0.

    Each circuit has a *top*, its node nearest to the root. Every node but the root is a
    non-top node of exactly one circuit, *its* circuit. The non-top nodes of a circuit
    have increasing numbers along it, so either side of a cut is one range of numbers or
    the complement of one.
    """

    connectivity: int  # of the graph
    node_of: IntArray  # graph node → structure node
    parent: IntArray  # the top of each node's circuit; -1 at the root
    circuit_of: IntArray  # each node's circuit; -1 at the root
    place: IntArray  # each node's place on its circuit, from 1; 0 at the root
    subtree_end: IntArray  # the nodes at and below v are range(v, subtree_end[v])

    @property
    def node_count(self) -> int:
        return len(self.parent)

    @property
    def is_tree(self) -> bool:
        return self.connectivity % 2 == 1

    @cached_property
    def circuits(self) -> list[list[int]]:
        """Each circuit's nodes in cyclic order, top first.

        A tree edge is a circuit of two.
        """
        found: list[list[int]] = [[] for _ in range(len(self.circuit_length))]
        tops = self.parent.tolist()
        for node, circuit in enumerate(self.circuit_of.tolist()[1:], start=1):
            found[circuit] += [node] if found[circuit] else [tops[node], node]
        return found

    @cached_property
    def has_rings(self) -> bool:
        """Whether some circuit is longer than a tree edge."""
        return bool(np.count_nonzero(self.place > 1))

    @cached_property
    def circuit_length(self) -> IntArray:
        return np.bincount(self.circuit_of[1:]) + 1

    @cached_property
    def circuit_span(self) -> IntArray:
        """For each circuit, the range of all nodes that hang on it below its top."""
        span = np.zeros((len(self.circuit_length), 2), dtype=np.int64)
        firsts = (self.place == 1).nonzero()[0]
        span[self.circuit_of[firsts], 0] = firsts
        np.maximum.at(span[:, 1], self.circuit_of[1:], self.subtree_end[1:])
        return span

    @cached_property
    def degree(self) -> IntArray:
        """The number of circuits through each node, which in a tree is its degree."""
        degree = np.bincount(self.parent[self.place == 1], minlength=self.node_count)
        degree[1:] += 1
        return degree

    @cached_property
    def is_empty(self) -> BoolArray:
        return np.bincount(self.node_of, minlength=self.node_count) == 0

    @property
    def leaves(self) -> IntArray:
        return (self.degree == 1).nonzero()[0]

    @cached_property
    def repeated_cuts(self) -> frozenset[Cut]:
        """The second showing of each cut at an empty node on just two circuits."""
        twice = self.is_empty & (self.degree == 2)
        firsts = np.flatnonzero((self.place == 1) & twice[self.parent])
        circuit_below = dict(
            zip(
                self.parent[firsts].tolist(),
                self.circuit_of[firsts].tolist(),
                strict=True,
            )
        )
        return frozenset(
            Cut(circuit, 1, int(self.circuit_length[circuit]) - 1)
            for circuit in circuit_below.values()
        )

    @property
    def cut_count(self) -> int:
        """The number of distinct minimum cuts."""
        return int((self.circuit_length * (self.circuit_length - 1) // 2).sum()) - len(
            self.repeated_cuts
        )

    def cuts(self) -> Iterator[Cut]:
        """Yield each distinct minimum cut once."""
        for circuit, length in enumerate(self.circuit_length.tolist()):
            for first in range(1, length):
                for last in range(first, length):
                    if (cut := Cut(circuit, first, last)) not in self.repeated_cuts:
                        yield cut

    def side(self, cut: Cut) -> range:
        """Return the nodes on the side of a cut that lies away from the root."""
        ring = self.circuits[cut.circuit]
        return range(ring[cut.first], int(self.subtree_end[ring[cut.last]]))

    def members(self, cut: Cut) -> IntArray:
        """Return the graph's nodes on that side."""
        side = self.side(cut)
        return np.flatnonzero((side.start <= self.node_of) & (self.node_of < side.stop))

    def bounds(self, circuit: int) -> IntArray:
        """Return where the nodes of each place from 1 start, and where the last end."""
        return np.array([*self.circuits[circuit][1:], self.circuit_span[circuit, 1]])

    def places_on(self, circuit: int, nodes: IntArray) -> IntArray:
        """Return the place of a circuit on which each of these nodes hangs."""
        bounds = self.bounds(circuit)
        places = bounds.searchsorted(nodes, side="right")
        places[places == len(bounds)] = 0
        return places

    def child_towards(self, top: IntArray, below: IntArray) -> IntArray:
        """Return each `top`'s child that is, or lies above, its node `below`."""
        children = np.argsort(self.parent, kind="stable")
        keys = self.parent[children] * self.node_count + children
        wanted = top * self.node_count + below
        return children[np.searchsorted(keys, wanted, side="right") - 1]

    def passages(self, one: int, other: int) -> list[tuple[int, int, int]]:
        """Return the way between two nodes, as (circuit, entry, exit) in order.

        The entering and leaving nodes are the *separators* of the two: every path
        between them has them all.
        """
        up: list[tuple[int, int, int]] = []
        down: list[tuple[int, int, int]] = []
        while one != other:
            if self.circuit_of[one] == self.circuit_of[other]:
                up.append((int(self.circuit_of[one]), one, other))
                break
            if (self.parent[one], one) > (self.parent[other], other):
                up.append((int(self.circuit_of[one]), one, int(self.parent[one])))
                one = up[-1][2]
            else:
                down.append(
                    (int(self.circuit_of[other]), int(self.parent[other]), other)
                )
                other = down[-1][1]
        return up + down[::-1]


@dataclass(frozen=True, eq=False)
class Cactus(CircuitTree):
    """All minimum edge cuts.

    For odd connectivity every circuit has length 2, and it is drawn as a tree.
    """

    @classmethod
    def from_circuits(
        cls,
        connectivity: int,
        node_of: IntArray,
        circuits: Sequence[Sequence[int]],
        root: int = 0,
    ) -> tuple["Cactus", IntArray]:
        """Return the structure with these circuits, and each node's new number.

        Each circuit is given in cyclic order.
        """
        count = 1 + sum(map(len, circuits)) - len(circuits)
        through: list[list[int]] = [[] for _ in range(count)]
        for circuit, ring in enumerate(circuits):
            for node in ring:
                through[node].append(circuit)
        parent: list[int] = []
        number, circuit_of, places = [0] * count, [], []
        waiting = [(root, -1, -1, 0)]
        while waiting:
            node, above, own, place = waiting.pop()
            number[node] = top = len(parent)
            parent.append(above)
            circuit_of.append(own)
            places.append(place)
            for circuit in through[node]:
                if circuit != own:
                    ring = circuits[circuit]
                    start = ring.index(node) - len(ring)
                    for place in range(len(ring) - 1, 0, -1):
                        waiting.append((ring[start + place], top, circuit, place))
        end = list(range(1, count + 1))
        for node in range(count - 1, 0, -1):
            if end[node] > end[parent[node]]:
                end[parent[node]] = end[node]
        numbers, *columns = map(np.array, (number, parent, circuit_of, places, end))
        return cls(connectivity, numbers[node_of], *columns), numbers

    @classmethod
    def from_stops(
        cls,
        connectivity: int,
        node_of: IntArray,
        stops: IntArray,
        lengths: IntArray,
        root: int = 0,
    ) -> tuple["Cactus", IntArray]:
        """The same for many circuits, whose nodes, the *stops*, stand in one array.

        It searches the tree of nodes and circuits, with circuit i as node count + i. A
        circuit's parent there is its top. The rest is renumbering; skip it at first.
        """
        count = 1 + len(stops) - len(lengths)
        circuit = np.repeat(np.arange(len(lengths)), lengths)
        _, above = breadth_first(
            count + len(lengths), np.column_stack([stops, count + circuit]), root
        )
        top = above[count:][circuit]
        is_top = stops == top
        from_top = np.arange(len(stops)) - np.flatnonzero(is_top)[circuit]
        place = from_top % lengths[circuit]
        below = (~is_top).nonzero()[0]
        columns = np.full((3, count), [[-1], [-1], [0]])
        for column, values in zip(columns, (top, circuit, place), strict=True):
            column[stops[below]] = values[below]
        parent, circuit_of, places = columns
        number, size = _preorder(parent, np.lexsort((places, -circuit_of, parent)))
        given = np.empty_like(number)
        given[number] = np.arange(count)
        parent, circuit_of, places = columns.take(given, axis=1)
        parent[1:] = number[parent[1:]]
        return (
            cls(
                connectivity,
                number[node_of],
                parent,
                circuit_of,
                places,
                np.arange(count) + size[given],
            ),
            number,
        )

    def staggered_leaves(self) -> list[tuple[int, int]]:
        """Return ⌈L / 2⌉ pairs of the L leaves that cover every cut. No fewer can.

        In preorder each side of a cut holds a cyclic interval of the leaves. The pairs
        0–2, 1–4, 3–6, 5–8, … each cross the next, so one leaves every interval. And
        together they are at most three times as long as a walk round the structure.
        """
        leaves = self.leaves.tolist()
        last = len(leaves) - 1
        places = [(max(0, odd), min(odd + 3, last)) for odd in range(-1, last - 1, 2)]
        if len(leaves) % 2:
            places.append((last - 1, max(0, last - 3)))
        return [(leaves[one], leaves[other]) for one, other in places]

    def place_ends(self, ends: IntArray) -> IntArray:
        """Return the structure nodes that links end at."""
        return self.node_of[ends]


@dataclass(frozen=True, eq=False)
class BlockTree(CircuitTree):
    """The blocks and cut nodes of a connected graph.

    `node_of` sends a cut node to its block nearest to the root.
    """

    hubs: IntArray  # the graph's cut node that each circuit stands for

    @classmethod
    def like(cls, shape: CircuitTree, node_of: IntArray, hubs: IntArray) -> "BlockTree":
        return cls(
            1,
            node_of,
            shape.parent,
            shape.circuit_of,
            shape.place,
            shape.subtree_end,
            hubs,
        )

    @cached_property
    def wide_hubs(self) -> list[int]:
        """Those with four sides or more. With fewer, covering each side joins all."""
        return np.flatnonzero(self.circuit_length > 3).tolist()

    def place_ends(self, ends: IntArray) -> IntArray:
        """Return the blocks that links end at.

        An end at a hub moves to the side of the other end.
        """
        placed = self.node_of[ends]
        circuit_at = np.full(len(self.node_of), -1)
        circuit_at[self.hubs] = np.arange(len(self.hubs))
        circuit, other = circuit_at[ends], placed[:, ::-1].copy()
        span = self.circuit_span[circuit]
        moves = (circuit >= 0) & (span[..., 0] <= other) & (other < span[..., 1])
        placed[moves] = self.child_towards(placed[moves], other[moves])
        return placed


CutStructure = Cactus | BlockTree


def _preorder(parent: IntArray, by_parent: IntArray) -> tuple[IntArray, IntArray]:
    """Return each node's number in preorder and subtree size, by the Euler tour.

    `by_parent` is sorted by parent, with siblings in their order, so it starts with the
    root.
    """
    count, children = len(parent), by_parent[1:]
    above = parent[children]
    # The tour enters node v at stop v, and leaves it at stop count + v.
    following = np.concatenate([np.arange(count, 2 * count), count + parent])
    has_elder = np.zeros(len(children), dtype=bool)
    has_elder[1:] = above[1:] == above[:-1]
    following[np.where(has_elder, count + by_parent[:-1], above)] = children
    following[count + by_parent[0]] = by_parent[0]
    tour = cycle_order(following, int(by_parent[0]))
    entered = np.empty(2 * count, dtype=np.int64)
    entered[tour] = (tour < count).cumsum()
    return entered[:count] - 1, entered[count:] - entered[:count] + 1
