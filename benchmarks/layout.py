"""Crossings and time of the layout, beside Graphviz's sfdp."""

import math
import shutil
import subprocess
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import augviz
from augviz.graph import simple_edges
from augviz.model import Instance, IntArray
from augviz.story.layout import Places, free_layout
from augviz.story.layout.crossings import crossing_count
from benchmarks.measure import in_turns, measure, report, shared_file

MOST_CROSSINGS = {"case118.m": 40, "case1354pegase.m": 720, "power.graph": 4_800}
# These must stay within this factor of sfdp's crossings.
OTHER_FILES = ("LondonTube.net", "EuroRoad.net", "case9241pegase.m")
BESIDE_SFDP = 1.5
TIMED = "power.graph"


def _sfdp(count: int, edges: IntArray) -> Places:
    nodes = "".join(f"{node};" for node in range(count))
    lines = "".join(f"{one}--{other};" for one, other in edges.tolist())
    plain = subprocess.run(
        ["sfdp", "-Tplain"],
        input=f"graph {{ node [shape=point]; {nodes} {lines} }}",
        capture_output=True,
        check=True,
        text=True,
    ).stdout
    rows = (line.split() for line in plain.splitlines() if line.startswith("node "))
    return np.array([complex(float(row[2]), float(row[3])) for row in rows])


def _networks() -> Iterator[tuple[str, Instance, float | None]]:
    tree = nx.random_labeled_tree(600, seed=1)
    yield "a random tree of 600", augviz.Instance.from_networkx(tree), 0
    grid = nx.grid_2d_graph(100, 100)
    yield "a grid of 10,000", augviz.Instance.from_networkx(grid), 0
    for name in (*MOST_CROSSINGS, *OTHER_FILES):
        if path := shared_file(name):
            yield name, augviz.load(path), MOST_CROSSINGS.get(name)


def layout() -> None:
    if not shutil.which("sfdp"):
        print("skipped: this needs Graphviz's sfdp, which is absent", flush=True)
        return
    for name, instance, most in _networks():
        count, edges = len(instance.nodes), simple_edges(instance.edges)
        # One run a process, since a second would find the layout in the cache.
        ours, peer = in_turns(
            partial(measure, partial(free_layout, count, edges)),
            partial(measure, partial(_sfdp, count, edges)),
            rounds=3 if name == TIMED else 1,
        )
        crossings, peers = (crossing_count(side.value, edges) for side in (ours, peer))
        if most is None:
            most = math.floor(BESIDE_SFDP * peers)
        report(
            f"Laying out {name}",
            f"{crossings:,} crossings in {ours.seconds:.2f} s",
            f"{most:,}" + ", no slower than sfdp" * (name == TIMED),
            crossings <= most and (name != TIMED or ours.seconds <= peer.seconds),
            f"sfdp: {peers:,} crossings in {peer.seconds:.2f} s",
        )
