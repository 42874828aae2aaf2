"""A cancel ends the worker at once, and keeps what is on the page."""

from types import SimpleNamespace

import pytest

from augviz.app import inspector, progress
from augviz.app.document import Settings, Snapshot
from augviz.app.editor.sheet import to_sheet
from augviz.app.state import State
from augviz.app.workers import tasks
from augviz.formats import sample
from augviz.model import Clock


class Running:
    abandoned, error = False, None

    def __init__(self, result=None):
        self.result = result

    def abandon(self):
        self.abandoned = True


@pytest.fixture
def state():
    instance = sample("triangle")
    return State(Snapshot(instance, to_sheet(instance)), Settings())


def test_a_cancelled_proof_leaves_the_answer_and_its_picture(state):
    solved = tasks.solve(state.instance, "auto", Clock())
    state.jobs["solve"] = state.question_id, (job := Running(solved))
    assert progress.start_solving(state) is job
    progress.cancel_proof(state, "an earlier answer")
    assert progress.start_solving(state) is job and not job.abandoned
    progress.cancel_proof(state, solved.story_id)
    assert progress.start_solving(state) is None and job.abandoned
    assert state.solved.story_id == solved.story_id and state.solved.stories
    assert state.solved.proof.cancelled and not state.solved.proof.file


def test_a_cancelled_stretch_ends_its_worker(state, monkeypatch):
    session = {"history request": {"id": 1, "isCancelled": True}}
    monkeypatch.setattr(inspector, "st", SimpleNamespace(session_state=session))
    monkeypatch.setattr(inspector, "current", lambda: state)
    monkeypatch.setattr(inspector, "mount", lambda *_, **__: None)
    state.jobs["follow"] = 1, (job := Running())
    inspector.serve_histories.__wrapped__()
    assert job.abandoned and not state.jobs
