"""The latest small solves, for all visitors.

A class mostly asks the same question, and at the same time.
"""

import threading
import time
from collections import OrderedDict
from collections.abc import Hashable

from augviz.app.editor.sheet import row_count
from augviz.app.workers.pool import Job
from augviz.app.workers.tasks import Proved, Solved
from augviz.model import Instance

KEPT_ANSWERS = 32
KEPT_ROWS = 2_000  # nodes, edges and listed candidates
KEPT_CHARACTERS = 3_000_000  # of one answer's story and proof
JOINING_SECONDS = 3  # a solve that has run for longer is not waited for


class SharedAnswers:
    def __init__(self) -> None:
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._lock = threading.Lock()

    def offer(self, question: Hashable, instance: Instance, job: Job) -> None:
        """Let others have what this job comes to."""
        if len(instance.nodes) + row_count(instance) > KEPT_ROWS:
            return
        with self._lock:
            self._jobs[question] = job
            self._jobs.move_to_end(question)
            for other, held in list(self._jobs.items()):
                if _size(held.result) > KEPT_CHARACTERS:
                    del self._jobs[other]
            while len(self._jobs) > KEPT_ANSWERS:
                self._jobs.popitem(last=False)

    def find(self, question: Hashable) -> Job | None:
        """Return a job that has the answer and its picture, after a moment's wait.

        It has the proof too, or is still looking for it. The caller must abandon it.
        """
        with self._lock:
            job = self._jobs.get(question)
            if job is None:
                return None
            self._jobs.move_to_end(question)
        deadline = time.monotonic() + JOINING_SECONDS - job.seconds
        solved: Solved | None = job.result
        while not (solved and solved.is_whole):
            has_news = job.wait_beyond(solved, deadline - time.monotonic())
            if not has_news or job.result is solved:
                return None
            solved = job.result
        if solved.proof:
            is_good = bool(solved.proof.file)
        else:
            is_good = not (job.abandoned or job.is_stopping or job.wait(0))
        if not (is_good and solved.is_untouched):
            return None
        job.share()
        return job


def _size(solved: Solved | None) -> int:
    if solved is None:
        return 0
    proof = solved.proof or Proved()
    return len(solved.stories or "") + len(proof.file) + len(proof.stage)
