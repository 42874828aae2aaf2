"""Priced cuts on the network: a region round each side, wider than those inside it, with its price on a tag."""

from collections.abc import Sequence

import numpy as np

from augviz.story.format import Hull, Region, Scene
from augviz.story.prices.account import Price
from augviz.story.prices.ledger import Writer
from augviz.story.scenes import hulls, places_of

DRAWN_SIDES = 40
TAGGED_PRICES = 12
DRAWN_NODES = 5_000  # in all the regions of one picture
DEEPEST = 4  # regions stop growing at this depth of nesting


class PriceMap:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.places = scene, places_of(scene)
        self._outlines: dict[tuple[int, ...], Hull] = {}

    def regions(self, prices: Sequence[Price], fresh: int, write: Writer, look: str = "priced") -> list[Region]:
        """Return the regions of the latest prices, the outermost first. The last `fresh` stand out."""
        first_fresh = len(prices) - fresh
        sides = [(side, at) for at, price in enumerate(prices) for side in price.sides][-DRAWN_SIDES:]
        sizes = np.cumsum([len(side) for side, _ in reversed(sides)])
        sides = sides[int((sizes > DRAWN_NODES).sum()) :]
        untagged = {at for _, at in sides}
        if len(untagged) > TAGGED_PRICES:
            untagged &= {first_fresh} if fresh == 1 else set()
        regions: list[Region] = []
        inner: list[tuple[set[int], int]] = []
        for side, at in sorted(sides, key=lambda entry: len(entry[0])):
            members = set(side)
            depth = max((below + 1 for nodes, below in inner if nodes & members), default=0)
            inner.append((members, depth))
            tag = write(prices[at].amount) if at in untagged else ""
            untagged.discard(at)
            regions.append(
                {
                    "outline": self._outline(side),
                    "look": "pricing" if at >= first_fresh else look,
                    "depth": min(depth, DEEPEST),
                    "tag": tag,
                    "at": self._anchor(side, [nodes for nodes, _ in inner[:-1]]),
                }
            )
        return regions[::-1]

    def _outline(self, side: tuple[int, ...]) -> Hull:
        if side not in self._outlines:
            class_of = np.arange(len(self.places))
            class_of[list(side)] = side[0]
            dots: Hull = {"lines": [[node, node] for node in side], "triangles": []}
            self._outlines[side] = next(iter(hulls(self.scene, class_of)), dots)
        return self._outlines[side]

    def _anchor(self, side: tuple[int, ...], inner: list[set[int]]) -> int:
        """Return the node to put a tag by: one that few inner regions hold, and far out, where there is room."""
        reach = abs(self.places[list(side)] - self.places.mean()).tolist()
        ranks = ((sum(node in nodes for nodes in inner), -far, node) for node, far in zip(side, reach, strict=True))
        return min(ranks)[2]
