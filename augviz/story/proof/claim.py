"""What a proof claims, in the words that open and close its stage."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from augviz.model import full_cost
from augviz.model.costs import Cost
from augviz.proofs.records import Assumption, Leaf, Proof
from augviz.story.builder import StoryBuilder
from augviz.story.format import View
from augviz.story.prices import PriceMap
from augviz.story.proof.leaves import greatest_first
from augviz.story.proof.pictures import CasePictures, backdrop
from augviz.story.proof.rules import argument_of


class Claim:
    def __init__(self, builder: StoryBuilder, proof: Proof) -> None:
        self.builder, self.proof, self.links = builder, proof, proof.instance.links
        self.regions = PriceMap(builder.network, is_crowded=bool(backdrop(builder)))
        self.cost: Cost | None = None
        self.broken_limit: Cost | None = None
        if proof.links is not None:
            self.cost = self.links.unscaled(self.links.total(proof.links))
            limit = builder.given.max_cost
            if limit is not None and self.cost > limit:
                self.broken_limit = limit
        self.write = builder.given.cost_format

    @cached_property
    def unit(self) -> Fraction:
        """Every answer costs a multiple of this."""
        units = int(np.gcd.reduce(self.links.costs))
        return Fraction(units or self.links.scale, self.links.scale)

    def pictures(
        self,
        leaf: Leaf,
        assumptions: Sequence[Assumption],
        has_answer: bool,
        title: str = "",
    ) -> CasePictures:
        argument = greatest_first(argument_of(self.proof.instance, leaf, assumptions))
        chosen = self.proof.links if has_answer else None
        answer = self.cost or 0, self.unit, chosen or ()
        return CasePictures(self.builder, self.regions, argument, *answer, title)

    @property
    def question(self) -> str:
        if self.cost is None:
            return "Why is there no answer?"
        if self.broken_limit is not None:
            limit = self._limit()
            return f"Why is there no answer within the limit of {limit}?"
        return f"Why is nothing cheaper than {self.write(self.cost)}?"

    @property
    def conclusion(self) -> str:
        if self.cost is None:
            return "So there is no answer."
        text = f"So no answer costs less than {self.write(self.cost)}"
        if self.broken_limit is not None:
            excess = self.write(self.write.gap(self.cost, self.broken_limit))
            text += f", which is {excess} above the limit of {self._limit()}"
        return f"{text}."

    def answer_view(self) -> View:
        added = list(self.proof.links or ())
        if added:
            for link in self.builder.given.pinned:
                added.remove(link)  # the network's scene has it as an edge
        arcs = self.builder.real_arcs(added, "chosen")
        return self.builder.today({}, links=arcs)

    def _limit(self) -> str:
        return full_cost(self.broken_limit or 0, self.write.unit)
