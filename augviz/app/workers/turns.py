"""Which jobs may work now. A job takes one turn for each value that it yields.

In a crowd the small networks' answers come first, then their pictures, the smallest
first, and only as many at once as there are cores: sharing a core would make all late.
Large networks, slow solves and proofs get what is left.
"""

import os
import threading
from dataclasses import dataclass, field

ANSWER, PICTURE, PROOF = range(3)
CORES = os.cpu_count() or 1
WORKERS = int(os.environ.get("AUGVIZ_WORKERS") or CORES + 2)  # in each lane
LARGE = 500  # nodes and edges


@dataclass(eq=False)
class Turn:
    stage: int
    size: int  # of a solve's network; 0 for other work
    is_slow: bool = False
    gives_way: bool = False  # it is to take the lowest priority
    granted: threading.Event = field(default_factory=threading.Event)

    @property
    def is_urgent(self) -> bool:
        return self.stage < PROOF and self.size <= LARGE and not self.is_slow

    @property
    def lane(self) -> tuple[int, bool, bool]:
        """Long work can fill only its own lane."""
        return self.stage, self.size > 0, self.size > LARGE


class Turns:
    def __init__(self) -> None:
        self._turns: list[Turn] = []  # in their order of arrival
        self._lock = threading.Lock()

    def exchange(self, old: Turn | None, new: Turn | None) -> None:
        """Give up a turn and ask for another, so that no later one slips between."""
        with self._lock:
            self._turns = [turn for turn in (*self._turns, new) if turn and turn != old]
            self._deal()

    def mark_slow(self, turn: Turn) -> None:
        with self._lock:
            turn.is_slow = True
            self._deal()

    def count(self, stage: int) -> int:
        return sum(turn.stage == stage for turn in self._turns)

    def _deal(self) -> None:
        working = [turn for turn in self._turns if turn.granted.is_set()]
        waiting = [turn for turn in self._turns if not turn.granted.is_set()]
        waiting.sort(key=lambda turn: (not turn.is_urgent, turn.stage, turn.size))
        # A priority cannot be raised again, so later ones must join those that are low.
        is_crowded = any(turn.gives_way for turn in working)
        for turn in waiting:
            if sum(other.is_urgent for other in working) >= CORES:
                is_crowded |= turn.is_urgent
                break
            if sum(other.lane == turn.lane for other in working) < WORKERS:
                turn.granted.set()
                working.append(turn)
        for turn in working:
            turn.gives_way = is_crowded and not turn.is_urgent
