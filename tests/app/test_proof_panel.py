import json
import sys
import time

import pytest
from streamlit.testing.v1 import AppTest

import augviz
from augviz.app.watch import file_of
from augviz.app.workers import tasks
from augviz.app.workers.pool import PROOF_OVERTIME_SECONDS, Job
from augviz.model import Clock


def page():
    from dataclasses import replace

    import augviz
    from augviz.app.proof_panel import show_answer
    from augviz.app.state import carry_out_actions, current
    from augviz.app.workers import tasks
    from augviz.model import Clock

    state, clock = current(), Clock(60)
    carry_out_actions(state)
    stages = tasks.answer_then_story(augviz.load("sample:tour"), "auto", False, clock)
    _, whole = next(stages), next(stages)
    clock.postpone(-60)
    show_answer(next(stages), None)
    show_answer(replace(whole, undrawn_proof="{}"), None)


def test_a_proof_that_lacks_time_is_offered_more(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    app = AppTest.from_function(page, default_timeout=60).run()
    late, undrawn = (html.proto.body for html in app.get("html"))
    assert "No proof" in late and "Proof checked" in undrawn
    assert [button.label for button in app.button] == ["Prove for up to 120 s"]
    assert app.button[0].click().run().button[0].label == "Prove for up to 600 s"
    assert not app.button[0].click().run().button


def test_a_checked_proof_does_not_wait_for_its_stage(monkeypatch):
    monkeypatch.setattr(tasks, "proof_stage", lambda *_: 1 / 0)
    stages = tasks.answer_then_story(augviz.load("sample:tour"), "auto", False, Clock())
    _, whole, checked = next(stages), next(stages), next(stages)
    cancel = tasks.Proved(cancelled=True)
    assert whole.given_up(cancel).proof == cancel
    for solved in (checked, checked.given_up(cancel)):
        assert augviz.check_proof(json.loads(file_of(solved, "proof")[1])).cost == 12


def slow_drawing(_):
    yield from ("answer", "steps", "proof")
    time.sleep(2 * PROOF_OVERTIME_SECONDS)
    yield "stage"


@pytest.mark.slow
def test_the_time_limit_does_not_end_the_drawing_of_a_proof():
    assert Job(slow_drawing, time_limit=0).value() == "stage"
