"""Cutting planes for a proof: the rules of long rings, then half sums."""

from functools import cached_property

import numpy as np

from augviz.pipeline.partitions import Partition, Partitions
from augviz.proofs.records import Row
from augviz.proofs.relaxation import Relaxation
from augviz.proofs.rings import Ring, RingLoad, long_rings
from augviz.solvers.mip.cutting_planes import LEAST_CUTS
from augviz.solvers.mip.zero_half import deepest_cuts

RING_ROUNDS = 2  # before each round of half sums


class Roundings:
    def __init__(self, partitions: Partitions) -> None:
        self._partitions = partitions
        self._rng = np.random.default_rng(0)

    def tighten(self, relaxation: Relaxation, rounds: int) -> None:
        """Add rounds of cutting planes to a solved relaxation, and solve it again."""
        for _ in range(rounds):
            for _ in range(RING_ROUNDS):
                if relaxation.is_settled or not self._add_ring_rules(relaxation):
                    break
                relaxation.solve()
            if relaxation.is_settled or not self._add_half_sums(relaxation):
                return
            relaxation.solve()

    def loads(self, relaxation: Relaxation) -> list[RingLoad]:
        """Return the load of each ring that parts of links pass."""
        used = np.flatnonzero(relaxation.amounts)
        ends, amounts = relaxation.maker.ends[used], relaxation.amounts[used]
        one, other = ends[amounts % 1 > 0].T
        return [
            RingLoad(ring, ends, amounts)
            for ring in self._rings
            if (ring.place_of[one] != ring.place_of[other]).any()
        ]

    @cached_property
    def _rings(self) -> list[Ring]:
        return long_rings(self._partitions)

    def _add_ring_rules(self, relaxation: Relaxation) -> bool:
        """Return whether any is violated."""
        maker = relaxation.maker
        cuts: list[Partition] = []
        rules: list[Row] = []
        for load in self.loads(relaxation):
            relaxation.clock.check()
            cuts += [cut for cut in load.tight_cuts() if not relaxation.has(cut)]
            if violated := list(dict.fromkeys(load.violated_rules(self._rng))):
                rules += maker.ring_rules(load.ring, violated)
        relaxation.add(map(maker.row, cuts))
        return relaxation.add(rules)

    def _add_half_sums(self, relaxation: Relaxation) -> bool:
        amounts, maker = relaxation.amounts, relaxation.maker
        if not relaxation.is_short:
            return False
        most = max(LEAST_CUTS, int(np.count_nonzero(amounts % 1)) // 2)
        cuts = deepest_cuts(
            relaxation.system, amounts, maker.most, most, self._rng, relaxation.clock
        )
        relaxation.drop_roomy_rows()
        return relaxation.add(list(maker.half_sums(cuts, relaxation.rows)))
