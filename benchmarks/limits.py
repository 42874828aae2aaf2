"""Commands and calls on instances that outlast their time limit."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import networkx as nx

import augviz
from augviz.formats import topohub_network
from augviz.model import CandidateRule, Instance
from augviz.pipeline import Question
from augviz.pipeline.safety_net import counting_bound
from benchmarks import instances
from benchmarks.measure import measure, report

SOLVE_LIMIT = 3  # seconds, as are the numbers below
COMMANDS = {
    "export tree.csv -o x.html": 2,
    "export tree.csv -o x.html --report": 8,
    "export ring.json -o x.html": 5,
    "export small-ring.json -o x.html --handout": 5,
    "export ring.json -o x.lp": 2,
    "solve tree.csv --proof x.json": 3,
    "solve ring.json --candidates all": 3,
    "curve ring.json": 2,
    "kernel tree.csv -o x.json": 2,
    "cuts ring.json --list": 2,
    "follow ring.json 5": 3,
    "paths ring.json 0 1000": 3,
    "compare ring.json": 3,
    "protect tree.csv": 3,
    "figure ring.json -o x.pdf": 5,
}
PROOFS = {"backbone/south_america_nosc": 20, "backbone/world": 10}


def limits() -> None:
    tree, ring = nx.random_labeled_tree(20_000, seed=1), instances.ring(2_000)
    print("A tree has 20,000 nodes, a ring 2,000, and a small ring 400.", flush=True)
    with TemporaryDirectory() as folder:
        nx.write_edgelist(tree, Path(folder, "tree.csv"), delimiter=",", data=False)
        for name, instance in ("ring", ring), ("small-ring", instances.ring(400)):
            Path(folder, f"{name}.json").write_text(augviz.to_json(instance))
        for line, limit in COMMANDS.items():
            _command(line, limit, folder)
    _solve("a ring", ring)
    _solve("its pairs listed", replace(ring, candidate_rule=CandidateRule("all")))
    path = Instance.from_networkx(nx.path_graph(10_000), k=3, connectivity="node")
    _solve("a path of 10,000 at node connectivity 3", path)
    _call("show() of a tree", partial(augviz.show, Instance.from_networkx(tree)), 3)
    for key, limit in PROOFS.items():
        network = topohub_network(key).with_options(k=3)
        _call(f"prove() of {key} at k = 3", partial(augviz.prove, network), limit)


def _command(line: str, limit: int, folder: str) -> None:
    command = [sys.executable, "-m", "augviz", *line.split(), f"--time-limit={limit}"]
    start = time.perf_counter()
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        assert process.stdout is not None
        first, then = process.stdout.readline().decode(), time.perf_counter() - start
        while process.stdout.read(1 << 20):
            pass
    seconds = time.perf_counter() - start
    said = f"After {then:.1f} s: {first.strip()[:60]}" if first else "No output."
    more = f"Exit status {process.returncode}. {said}"
    _row(f"augviz {line}", seconds, limit, more, process.returncode in (0, 3))


def _solve(name: str, instance: Instance) -> None:
    """It must also find an answer, and a bound no lower than the leaves give."""
    ours = measure(partial(augviz.solve, instance, time_limit=SOLVE_LIMIT))
    result, question = ours.value, Question.of(instance)
    counted = question.instance.links.unscaled(counting_bound(question))
    holds = result.cost is not None and result.lower_bound >= counted
    more = "No answer."
    if result.cost:
        more = f"A bound of {float(result.lower_bound / result.cost):.0%} of the cost."
    _row(f"solve() of {name}", ours.seconds, SOLVE_LIMIT, more, holds)


def _call(name: str, function: Callable[..., Any], limit: int) -> None:
    def outcome() -> str:
        try:
            function(time_limit=limit)
        except TimeoutError:
            return "It raised TimeoutError."
        return "It returned."

    ours = measure(outcome)
    _row(name, ours.seconds, limit, ours.value, holds=True)


def _row(name: str, seconds: float, limit: int, more: str, holds: bool) -> None:
    is_kept = seconds <= limit + max(1, limit / 10)
    figure = f"{seconds:.1f} s for a limit of {limit} s"
    report(name, figure, "within 1 s or 10%", is_kept and holds, more)
