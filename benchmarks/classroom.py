"""Thirty visitors on one server: with one instance, their own, or a published one each.

A visitor speaks Streamlit's own protocol over a socket, as a browser does, and opens a
share link. Thirty real browsers would measure this machine's memory rather than the
server.
"""

import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

import augviz
from augviz.app.document import Snapshot, digest_of
from augviz.app.editor.sheet import to_sheet
from augviz.app.proof_panel import UNWATCHED_SECONDS
from augviz.app.workers.pool import ABANDONED_SECONDS
from augviz.formats import picker_entries, to_fragment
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


def _brought(network: Instance | str) -> dict[str, Any]:
    """Return a share link, or a published network as a browser keeps it."""
    if not isinstance(network, str):
        return {"link": to_fragment(network)}
    instance = augviz.load(network)
    kept = Snapshot(instance, to_sheet(instance), network, digest_of(instance))
    return {"draft": kept.as_json}


def visit(
    address: str, brought: dict[str, Any], awaited: str, with_picture: bool = True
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
        session = json.loads(storage.bytes.partition(b"\0")[0])[0]["session"]
        greeting = {"edit": {"session": session, "revision": "1"} | brought}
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


def _hopeless(seed: int) -> dict[str, Any]:
    """A ring with no link to spare is not solved within the app's time limit."""
    return _brought(irregular_ring(HUGE_RING, seed).with_options(p=HUGE_RING // 2))


def _crowd(address: str, networks: Sequence[Instance | str]) -> list[Waits]:
    answers = [
        verdict(run(augviz.load(network) if isinstance(network, str) else network))
        for network in networks
    ]
    brought = list(map(_brought, networks))
    with ThreadPoolExecutor(len(networks)) as pool:
        return list(pool.map(partial(visit, address), brought, answers))


def _median(waits: list[Waits]) -> Waits:
    return Waits(*map(statistics.median, zip(*waits, strict=True)))


def _alone(address: str, networks: Sequence[Instance | str]) -> Waits:
    waits = []
    for network in networks:
        time.sleep(2)  # for the last visitor's proof to end
        waits += _crowd(address, [network])
    return _median(waits)


def _report(
    name: str, part: str, waits: list[Waits], alone: Waits, target: int
) -> None:
    median, lone = getattr(_median(waits), part), getattr(alone, part)
    slowest = max(getattr(wait, part) for wait in waits)
    report(
        name,
        f"the {part} takes {median / lone:.1f}× as long as alone",
        f"{target}×",
        median / lone <= target,
        f"Median {median:.2f} s, slowest {slowest:.1f} s, alone {lone:.2f} s.",
    )


def classroom() -> None:
    _own_networks()
    _published_networks()


def _own_networks() -> None:
    """Only the first crowd asks a question twice; others pay for their solves.

    A visitor's own network is never kept on disk, so each is cold.
    """
    own, lone = (
        [augviz.generate("geometric", 30 + at, seed + at) for at in range(VISITORS)]
        for seed in (0, 100)
    )
    same = [
        augviz.load("topohub:topozoo/Geant2012", p=budget) for budget in (9, 8, 7, 6)
    ]
    with serving() as (address, server), ThreadPoolExecutor(1) as pool:
        _crowd(address, lone[:1])  # starts the workers
        one = _alone(address, same[1:])
        waits = _crowd(address, same[:1] * VISITORS)
        _report("Thirty visitors with the same network", "answer", waits, one, 3)
        one = _alone(address, lone[3::6])
        huge = pool.submit(
            visit, address, _hopeless(seed=2), "Stopped", with_picture=False
        )
        # Leaves as soon as its solve has begun.
        visit(address, _hopeless(seed=3), "Cancel", with_picture=False)
        waits = _crowd(address, own)
        hog = huge.result().answer
        time.sleep(UNWATCHED_SECONDS + ABANDONED_SECONDS + 1)
        left = _workers(server.pid)
    name = "Thirty visitors, each with a network of their own"
    _report(name, "answer", waits, one, 8)
    _report(f"{name}, cold", "picture", waits, one, 6)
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


def _published_networks() -> None:
    """A second server finds on disk what the first has drawn."""
    zoo = [f"topohub:{key}" for key in picker_entries() if key.startswith("topozoo/")]
    step = len(zoo) // VISITORS
    networks, lone = zoo[::step][:VISITORS], zoo[1 :: 6 * step][:5]
    with tempfile.TemporaryDirectory() as cache:
        for state in ("cold", "warm"):
            with serving(cache=cache) as (address, _):
                _crowd(address, [augviz.generate("geometric", 30, 100)])
                one = _alone(address, lone)
                waits = _crowd(address, networks)
                time.sleep(3)  # a story is stored when its proof begins
            name = f"Thirty visitors, each with a network of the Zoo, {state}"
            _report(name, "picture", waits, one, 6)
