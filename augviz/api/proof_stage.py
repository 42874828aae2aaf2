"""The Proof stage of a story that is to be saved within a time limit."""

import math
from functools import partial

from augviz.analysis.follow.histories import EMBEDDING_SECONDS
from augviz.api.time_limits import before, drawing_seconds
from augviz.model import Clock
from augviz.pipeline import Run
from augviz.proofs.time_limit import proved_in_time
from augviz.story import Story
from augviz.story.proof import with_proof


def with_timely_proof(
    done: Run, story: Story, whole: Clock, seconds: float = math.inf
) -> Story:
    """Leave time for the histories, or the pictures, that follow. Raises `NoProof`."""
    whole.begin("Proving the answer")
    clock = before(whole, EMBEDDING_SECONDS + drawing_seconds(done.given)).part(seconds)
    try:
        return proved_in_time(clock, partial(with_proof, done, story, clock))
    finally:
        whole.begin("Showing the answer")
