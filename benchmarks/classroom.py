"""Thirty visitors on one server: with one instance, then each with their own.

A visitor speaks Streamlit's own protocol over a socket, as a browser does, and opens a
share link. Thirty real browsers would measure this machine's memory rather than the
server.
"""

import json
import statistics
import subprocess
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

import augviz
from augviz.app.proof_panel import UNWATCHED_SECONDS
from augviz.app.workers.pool import ABANDONED_SECONDS
from augviz.formats import to_fragment
from augviz.model import Instance
from augviz.pipeline import run
from augviz.pipeline.summary import verdict
from benchmarks.instances import irregular_ring
from benchmarks.measure import report
from tests.support.app import serving

VISITORS = 30
HUGE_RING = 300


class Waits(NamedTuple):
    answer: float
    picture: float


def visit(
    address: str, instance: Instance, awaited: str, with_picture: bool = True
) -> Waits:
    """Open the page, and return the seconds until some text and the story come."""
    with connect(
        address.replace("http", "ws") + "/_stcore/stream",
        subprotocols=[Subprotocol("streamlit")],
        max_size=None,
        proxy=None,
    ) as socket:
        (request := BackMsg()).rerun_script.query_string = ""
        socket.send(request.SerializeToString())
        storage = None
        while not (storage and storage.id):
            storage = ForwardMsg.FromString(
                socket.recv(120, decode=False)
            ).delta.new_element.bidi_component
        session = json.loads(storage.bytes)["session"]
        greeting = {
            "edit": {"session": session, "revision": "1", "link": to_fragment(instance)}
        }
        request.rerun_script.widget_states.widgets.add(
            id=storage.id, json_value=json.dumps(greeting)
        )
        start = time.perf_counter()
        socket.send(request.SerializeToString())
        while awaited.encode() not in socket.recv(120, decode=False):
            pass
        answer = time.perf_counter() - start
        while with_picture and b"stories" not in socket.recv(120, decode=False):
            pass
        return Waits(answer, time.perf_counter() - start)


def _workers(server: int) -> int:
    """Count the processes that the server's fork server has started."""
    table = subprocess.check_output(["ps", "-e", "-o", "pid=,ppid="], text=True)
    parent_of = {
        int(process): int(parent)
        for process, parent in map(str.split, table.splitlines())
    }
    return sum(parent_of.get(parent) == server for parent in parent_of.values())


def _hopeless(seed: int) -> Instance:
    """A ring with no link to spare is not solved within the app's time limit."""
    return irregular_ring(HUGE_RING, seed).with_options(p=HUGE_RING // 2)


def _crowd(
    pool: ThreadPoolExecutor, address: str, instances: Sequence[Instance]
) -> list[Waits]:
    answers = [verdict(run(instance)) for instance in instances]
    return list(pool.map(visit, [address] * len(instances), instances, answers))


def _report(name: str, waits: list[Waits], alone: Waits, target: int) -> None:
    answer, picture = (statistics.median(column) for column in zip(*waits, strict=True))
    details = (
        f"Median {answer:.2f} s, slowest {max(waits).answer:.1f} s, alone"
        f" {alone.answer:.2f} s. The picture: {picture / alone.picture:.1f}×;"
        f" {picture:.2f} s, alone {alone.picture:.2f} s."
    )
    ratio = answer / alone.answer
    report(
        name,
        f"the answer takes {ratio:.1f}× as long as alone",
        f"{target}×",
        ratio <= target,
        details,
    )


def classroom() -> None:
    """Only the second crowd asks a question twice; others pay for their solves."""
    own, lone = (
        [augviz.generate("geometric", 30 + at, seed + at) for at in range(VISITORS)]
        for seed in (0, 100)
    )
    same = [
        augviz.load("topohub:topozoo/Geant2012", p=budget) for budget in (9, 8, 7, 6)
    ]
    with serving() as (address, server), ThreadPoolExecutor(VISITORS + 1) as pool:

        def alone(instances: Sequence[Instance]) -> Waits:
            waits = []
            for instance in instances:
                time.sleep(2)  # for the last visitor's proof to end
                waits += _crowd(pool, address, [instance])
            return Waits(
                *(statistics.median(column) for column in zip(*waits, strict=True))
            )

        _crowd(pool, address, lone[:1])  # starts the workers
        one = alone(same[1:])
        _report(
            "Thirty visitors with the same network",
            _crowd(pool, address, same[:1] * VISITORS),
            one,
            3,
        )
        one = alone(lone[3::6])
        huge = pool.submit(
            visit, address, _hopeless(seed=2), "Stopped", with_picture=False
        )
        # Leaves as soon as its solve has begun.
        visit(address, _hopeless(seed=3), "Cancel", with_picture=False)
        waits = _crowd(pool, address, own)
        hog = huge.result().answer
        time.sleep(UNWATCHED_SECONDS + ABANDONED_SECONDS + 1)
        left = _workers(server.pid)
    _report("Thirty visitors, each with a network of their own", waits, one, 8)
    figure, in_time = (
        f"ended after {hog:.0f} s, and {left} workers were left",
        max(waits).answer < hog,
    )
    report(
        "  a huge solve beside them",
        figure,
        "after all answers, and no worker left",
        in_time and not left,
    )
