"""Priced cuts on the network: a region round each side, with its price on a tag."""

from collections.abc import Sequence
from itertools import combinations, islice

import numpy as np
from scipy.spatial import Delaunay, QhullError

from augviz.model import IntArray
from augviz.story.format import Hull, Region, Scene
from augviz.story.layout import Places
from augviz.story.prices.account import Price
from augviz.story.prices.ledger import Writer
from augviz.story.scenes import HULL_NODES, hulls, places_of

DRAWN_SIDES = 40
TAGGED_PRICES = 12
# Characters; in a crowd a tag names its node, since it may stand nearer another.
TAGGED_NAME = 12
DRAWN_NODES = 5_000  # in all the regions of one picture
JOINED_NODES = 30
CLEARANCE = 50  # in the units of a scene
DEEPEST = 4  # regions stop growing at this depth of nesting


class PriceMap:
    def __init__(self, scene: Scene, is_crowded: bool) -> None:
        self.scene, self.places, self.is_crowded = scene, places_of(scene), is_crowded
        self._outlines: dict[tuple[int, ...], Hull] = {}

    def regions(
        self,
        prices: Sequence[Price],
        fresh: int,
        write: Writer,
        look: str = "priced",
        fresh_look: str = "pricing",
    ) -> list[Region]:
        """Return the regions of as many prices as fit a picture, the outermost first.

        The last `fresh` stand out.
        """
        first_fresh = len(prices) - fresh
        order = list(range(len(prices)))
        if fresh == 1:
            order.insert(0, order.pop())
        every = ((side, at) for at in order for side in prices[at].sides)
        sides = list(islice(every, DRAWN_SIDES))
        sizes = np.cumsum([len(side) for side, _ in sides])
        sides = sides[: max(1, int((sizes <= DRAWN_NODES).sum()))]
        untagged = {at for _, at in sides}
        if len(untagged) > TAGGED_PRICES:
            untagged &= {first_fresh} if fresh == 1 else set()
        regions: list[Region] = []
        inner: list[tuple[set[int], int]] = []
        for side, at in sorted(sides, key=lambda entry: (len(entry[0]), entry[1])):
            members = set(side)
            depths = [below + 1 for nodes, below in inner if nodes & members]
            depth, tag = max(depths, default=0), ""
            if at in untagged:
                untagged.remove(at)
                tag = write(prices[at].amount)
                if len(prices[at].sides) == 1:  # or it is not that node's price
                    tag = self._tag(side, tag)
            region: Region = {
                "outline": self._outline(side),
                "look": fresh_look if at >= first_fresh else look,
                "depth": min(depth, DEEPEST),
                "tag": tag,
                "at": self._anchor(side, [nodes for nodes, _ in inner]),
            }
            regions.append(region)
            inner.append((members, depth))
        return regions[::-1]

    def _tag(self, side: tuple[int, ...], price: str) -> str:
        label = self.scene["nodes"][side[0]]["label"]
        if self.is_crowded and len(side) == 1 and 0 < len(label) <= TAGGED_NAME:
            return f"{label}: {price}"
        return price

    def _outline(self, side: tuple[int, ...]) -> Hull:
        if side not in self._outlines:
            class_of = np.arange(len(self.places))
            class_of[list(side)] = side[0]
            dots: Hull = {"lines": [[node, node] for node in side], "triangles": []}
            outline = next(iter(hulls(self.scene, class_of)), dots)
            outline["triangles"] = _triangles(self.places, np.array(side))
            outline["lines"] += self._necks(side, outline)
            self._outlines[side] = outline
        return self._outlines[side]

    def _necks(self, side: tuple[int, ...], outline: Hull) -> list[list[int]]:
        """Return short lines that join a side's pieces and pass no other node."""
        if len(side) > JOINED_NODES:
            return []
        from networkx.utils import UnionFind  # slow to import, so not at the top

        pieces = UnionFind(side)
        for nodes in outline["lines"] + outline["triangles"]:
            pieces.union(*nodes)
        places, outside, necks = self.places, np.delete(self.places, side), []
        pairs = list(combinations(side, 2))
        pairs.sort(key=lambda pair: abs(places[pair[0]] - places[pair[1]]))
        for one, other in pairs:
            way = places[other] - places[one]
            if pieces[one] == pieces[other] or not way:
                continue
            along = ((outside - places[one]) / way).real
            nearest = places[one] + way * along.clip(0, 1)
            if (abs(outside - nearest) > CLEARANCE).all():
                pieces.union(one, other)
                necks.append([one, other])
        return necks

    def _anchor(self, side: tuple[int, ...], inner: list[set[int]]) -> int:
        """Return the node for a tag: one in few inner regions, and far out."""
        reach = abs(self.places[list(side)] - self.places.mean()).tolist()
        ranks = (
            (sum(node in nodes for nodes in inner), -far, node)
            for node, far in zip(side, reach, strict=True)
        )
        return min(ranks)[2]


def _triangles(places: Places, members: IntArray) -> list[list[int]]:
    """Return the triangles between some nodes in which no other node stands."""
    if len(members) < 3 or len(places) > HULL_NODES:
        return []
    others = np.delete(places, members)
    try:
        mesh = Delaunay(np.column_stack([places[members].real, places[members].imag]))
    except QhullError:  # all in a line
        return []
    invaded = mesh.find_simplex(np.column_stack([others.real, others.imag]))
    return members[np.delete(mesh.simplices, invaded[invaded >= 0], axis=0)].tolist()
