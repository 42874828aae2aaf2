"""What the tasks of one set have in common."""

from dataclasses import dataclass
from typing import Self

from augviz.model import InputError
from augviz.model.instance import one_of
from augviz.model.numbers import read_count

STRUCTURES = ("tree", "cactus")
NODES = range(7, 17)
LINKS = range(2, 6)  # the triangle rule takes two
MERGED_NODES = 2  # so many fewer remain after contraction


@dataclass(frozen=True)
class Difficulty:
    nodes: int = 10
    structure: str = "tree"
    links: int = 3  # in the optimum, and the budget

    @classmethod
    def checked(cls, nodes: object, structure: object, links: object) -> Self:
        """Return a difficulty, unless a count shows that no task can have it."""
        made = cls(
            read_count(nodes, "number of nodes", NODES[0], NODES[-1]),
            one_of(structure, STRUCTURES, "structure"),
            read_count(links, "number of links", LINKS[0], LINKS[-1]),
        )
        if made.structure == "cactus" and made.links == 2:
            raise InputError(
                "A cactus takes at least 3 links: its ring has three leaves, and two"
                " links that meet by the triangle rule reach only two."
            )
        # Beside the corners, the shadow rule needs a node inside a chain.
        if made.nodes < (least := made.corners[0] + 1 + MERGED_NODES):
            raise InputError(
                f"An answer of {made.links} links that uses both rules takes at least"
                f" {least} nodes. Ask for more nodes, or fewer links."
            )
        return made

    def __str__(self) -> str:
        return f"{self.nodes} nodes, a {self.structure} and {self.links} links"

    @property
    def target(self) -> int:
        return 2 if self.structure == "tree" else 3

    @property
    def candidates(self) -> int:
        return 2 * self.links + 2

    @property
    def corners(self) -> range:
        """A narrow range keeps the cost tables about equally large."""
        if self.links == 2:
            return range(2, 3)
        return range(self.links + 1, self.links + 4)
