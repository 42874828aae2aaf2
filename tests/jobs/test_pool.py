import os
import signal
import time

import numpy as np

import augviz
from augviz.jobs import pool, tasks
from augviz.jobs.pool import Job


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


def test_more_jobs_than_workers_each_get_their_own_answer_past_a_stuck_one():
    stuck = sleeping()
    budgets = [1, 2, 3] * pool.WORKERS
    jobs = [Job(tasks.solve, augviz.load("sample:tight-budget", p=p), "auto", time_limit=20) for p in budgets]
    while not all([job.wait(0.01) for job in jobs]):  # noqa: C419 (every job must be asked, or it counts as abandoned)
        assert not stuck.wait(0)
    assert [job.result.run.result.cost for job in jobs] == [15, 10, 6] * pool.WORKERS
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


def test_memory_is_limited():
    assert "memory" in ended(Job(tasks.unclocked, np.empty, (10**9,), time_limit=5)).error
