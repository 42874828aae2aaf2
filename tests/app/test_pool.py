import multiprocessing
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

import augviz
from augviz.app.workers import pool, shared_answers, tasks, turns
from augviz.app.workers.pool import Job
from augviz.app.workers.turns import ANSWER, PICTURE, PROOF, Turn, Turns
from augviz.model import Clock


def ended(job):
    while not job.wait(0.1):
        pass
    return job


def sleeping():
    job = Job(tasks.unclocked, time.sleep, (600,), time_limit=600)
    while job.process_id is None:
        job.wait(0.05)
    return job


def is_alive(process_id):
    try:
        os.kill(process_id, 0)
    except ProcessLookupError:
        return False
    return True


def test_more_jobs_than_workers_each_get_their_own_result_past_a_stuck_one(monkeypatch):
    monkeypatch.setattr(turns, "WORKERS", 2)
    stuck = sleeping()
    jobs = [Job(tasks.unclocked, abs, (-n,), time_limit=20) for n in range(4)]
    for job in (stuck, *jobs):
        job.keep(600)
    assert [job.value() for job in jobs] == [0, 1, 2, 3]
    stuck.abandon()
    assert not is_alive(ended(stuck).process_id)


def test_a_killed_worker_gives_a_message():
    os.kill((job := sleeping()).process_id, signal.SIGKILL)
    assert "stopped from outside" in ended(job).error


def test_a_job_that_nobody_waits_for_is_ended(monkeypatch):
    job = sleeping()
    monkeypatch.setattr(pool, "ABANDONED_SECONDS", 0.1)
    assert job._done.wait(60) and job.abandoned and not is_alive(job.process_id)


def test_a_job_that_ignores_a_cancel_is_ended(monkeypatch):
    monkeypatch.setattr(pool, "STOP_SECONDS", 0.1)
    (job := sleeping()).stop()
    assert "Cancelled" in ended(job).error


def answer_after_a_slow_check(clock):
    clock.report(7, 5, 1)
    while not clock.cancelled:
        time.sleep(0.01)
    time.sleep(0.5)
    yield "answer"
    time.sleep(0.5)
    yield "answer and story"


def test_a_cancel_waits_for_an_announced_answer_and_then_for_its_story(monkeypatch):
    monkeypatch.setattr(pool, "STOP_SECONDS", 0.1)
    job = Job(answer_after_a_slow_check, time_limit=600)
    while job.progress.best is None:
        assert not job.wait(0.05)
    job.stop()
    assert (ended(job).result, job.error) == ("answer and story", None)


def test_the_answer_is_handed_in_before_its_story_is_drawn(monkeypatch):
    monkeypatch.setattr(tasks, "build_story", lambda _: 1 / 0)
    stages = tasks.answer_then_story(augviz.load("sample:tour"), "auto", False, Clock())
    answer = next(stages)
    assert (answer.run.result.cost, answer.is_whole) == (12, False)
    with pytest.raises(ZeroDivisionError):
        next(stages)


def test_memory_is_limited():
    assert (
        "memory" in ended(Job(tasks.unclocked, np.empty, (10**9,), time_limit=5)).error
    )


def count_to_three(name, folder, clock):
    for step in range(3):
        with open(folder / "order", "a") as order:
            order.write(f"{name}{step} ")
        yield step


def test_every_first_value_comes_before_any_second(monkeypatch, tmp_path):
    monkeypatch.setattr(turns, "WORKERS", 1)
    monkeypatch.setattr(turns, "CORES", 1)
    monkeypatch.setattr(pool, "QUICK_SECONDS", 600)
    (stuck := sleeping()).keep(600)
    jobs = [Job(count_to_three, name, tmp_path, time_limit=600) for name in "abc"]
    for job in jobs:
        job.keep(600)
    while pool._turns.count(ANSWER) < 4:
        time.sleep(0.01)
    assert not any(job.started for job in jobs)
    stuck.abandon()
    assert [job.value() for job in jobs] == [2, 2, 2]
    steps = [entry[1] for entry in (tmp_path / "order").read_text().split()]
    assert "".join(steps) == "000111222"


def queue_of(monkeypatch, *asked):
    monkeypatch.setattr(turns, "CORES", 1)
    monkeypatch.setattr(turns, "WORKERS", 1)
    queue = Turns()
    for turn in asked:
        queue.exchange(None, turn)
    return queue


def test_small_answers_then_small_pictures_go_before_large_networks_and_proofs(
    monkeypatch,
):
    order = [
        Turn(ANSWER, 90),
        Turn(ANSWER, 400),
        Turn(PICTURE, 10),
        Turn(PICTURE, 80),
        Turn(ANSWER, 9_000),
    ]
    proof = Turn(PROOF, 5)
    queue = queue_of(monkeypatch, order[0], proof, *order[:0:-1])
    for at, turn in enumerate(order[:-1]):
        assert [one for one in (*order[at:], proof) if one.granted.is_set()] == [turn]
        queue.exchange(turn, None)
    assert order[-1].granted.is_set() and proof.granted.is_set()


def test_long_work_blocks_only_its_like_and_gives_way_to_a_crowd(monkeypatch):
    huge, proof, other_work = Turn(ANSWER, 9_000), Turn(PROOF, 50), Turn(ANSWER, 0)
    long = [huge, proof, other_work]
    queue = queue_of(monkeypatch, *long)
    queue.mark_slow(other_work)
    first, second, also_huge = Turn(ANSWER, 50), Turn(PICTURE, 50), Turn(ANSWER, 9_000)
    queue.exchange(None, also_huge)
    queue.exchange(None, first)
    assert first.granted.is_set() and not any(turn.gives_way for turn in long)
    queue.exchange(None, second)
    assert all(turn.gives_way for turn in long) and not first.gives_way
    queue.mark_slow(first)
    assert second.granted.is_set() and not also_huge.granted.is_set()


def answer_then_endless_proof(clock):
    yield "answer"
    yield "picture"
    clock.begin("Proving")
    time.sleep(600)


def test_an_answer_does_not_wait_for_a_proof_that_is_under_way(monkeypatch):
    monkeypatch.setattr(turns, "WORKERS", 1)
    monkeypatch.setattr(pool, "QUICK_SECONDS", 600)
    (proving := Job(answer_then_endless_proof, time_limit=600)).keep(600)
    while proving.progress.activity != "Proving":
        assert not proving.wait(0.01)
    assert Job(tasks.unclocked, abs, (-1,), time_limit=5).wait(60)
    proving.abandon()
    assert ended(proving).result == "picture"


def test_a_proof_that_ignores_the_time_limit_is_ended(monkeypatch):
    monkeypatch.setattr(pool, "PROOF_OVERTIME_SECONDS", 0)
    job = ended(Job(answer_then_endless_proof, time_limit=0))
    assert job.result == "picture" and "Time ran out before a proof" in job.error


def test_proofs_cannot_use_up_the_processes(monkeypatch):
    monkeypatch.setattr(pool, "MOST_PROOFS", 0)
    job = ended(Job(answer_then_endless_proof, time_limit=600))
    assert job.result == "picture" and "too many proofs" in job.error


def test_waiting_costs_no_time_and_undoes_no_cancel():
    clock = Clock(0)
    clock.postpone(600)
    assert not clock.expired()
    clock.stop()
    clock.postpone(600)
    assert clock.expired()


def solve_without_proc(clock):
    pool.MEMORY_IN_USE = Path("/no/such/file")
    pool._limit_resources()
    yield from tasks.answer_then_story(augviz.load("sample:tour"), "milp", False, clock)


@pytest.mark.slow
def test_workers_also_start_afresh_and_without_proc_as_on_windows_and_macos(
    monkeypatch,
):
    monkeypatch.setattr(pool, "_context", multiprocessing.get_context("spawn"))
    solved = Job(solve_without_proc, time_limit=60).value()
    assert solved.run.result.cost == 12 and solved.proof.file


def test_no_stopped_answer_is_shared_and_only_the_latest(monkeypatch):
    monkeypatch.setattr(shared_answers, "KEPT_ANSWERS", 2)
    shared, tour = shared_answers.SharedAnswers(), augviz.load("sample:tour")
    whole, stopped = (
        ended(Job(tasks.answer_then_story, tour, "auto", False, time_limit=limit))
        for limit in (60, 0)
    )
    for question, job in (("old", whole), ("whole", whole), ("stopped", stopped)):
        shared.offer(question, tour, job)
    assert shared.find("whole") is whole
    assert not any(map(shared.find, ("old", "stopped", "other")))


def picture_then_endless_proof(instance, clock):
    yield tasks.solve(instance, "auto", clock)
    time.sleep(600)


def test_an_answer_is_shared_while_its_proof_is_under_way(monkeypatch):
    monkeypatch.setattr(shared_answers, "JOINING_SECONDS", 600)
    shared, tour = shared_answers.SharedAnswers(), augviz.load("sample:tour")
    job = Job(picture_then_endless_proof, tour, time_limit=600)
    shared.offer("tour", tour, job)
    assert shared.find("tour") is job and job.result.stories
    job.abandon()
    assert not job.abandoned  # the second visitor still waits for the proof
    job.abandon()
    assert job.abandoned and shared.find("tour") is None
