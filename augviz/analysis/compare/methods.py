"""The approximate methods, put to a question.

Each starts from the pinned links and leaves the banned ones alone. None knows of
weights, a budget or a cost limit, so an answer may break those, and then has that
fault. Each raises `InputError` with the reason if it does not apply, and `OutOfTime`.
"""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any, NamedTuple

import numpy as np

from augviz.model import Clock, Cost, InputError, Instance
from augviz.model.costs import exact
from augviz.pipeline import Question
from augviz.solvers.heuristics.cost_per_cut import cost_per_cut
from augviz.solvers.heuristics.phases import Uncoverable
from augviz.solvers.heuristics.primal_dual import PrimalDualRun, primal_dual

NETWORKX_PROGRAM = Path(__file__).with_name("networkx_process.py")
# Nodes times edges and candidates. Up to here networkx is done before a process starts.
NETWORKX_AT_ONCE = 1_000
POLL_SECONDS = 0.05


class Found(NamedTuple):
    rows: Sequence[int]  # the pinned ones too
    lower_bound: Cost = 0  # that the method proves


def greedy_picks(question: Question, clock: Clock) -> Sequence[int]:
    """Return the links that greedy adds to the pinned ones, in its order."""
    if question.is_met:
        return ()
    with _covering_edge_cuts(question):
        return cost_per_cut(question.residual, clock)


def primal_dual_run(question: Question, clock: Clock) -> PrimalDualRun:
    """Return the record. Its rows and bound count the pins, and its phases do not."""
    pinned, table = question.instance.pinned, question.instance.links
    run = PrimalDualRun((), (), 0)
    if not question.is_met:
        with _covering_edge_cuts(question):
            run = primal_dual(question.residual, clock)
    bound = exact(run.lower_bound + table.unscaled(table.total(pinned)))
    return replace(run, rows=tuple(sorted([*pinned, *run.rows])), lower_bound=bound)


def _greedy(question: Question, clock: Clock) -> Found:
    return Found([*question.instance.pinned, *greedy_picks(question, clock)])


def _primal_dual(question: Question, clock: Clock) -> Found:
    run = primal_dual_run(question, clock)
    return Found(run.rows, run.lower_bound)


def _networkx(question: Question, clock: Clock) -> Found:
    """networkx knows no parallel edges, and no costs that a float cannot hold."""
    instance, table = question.instance, question.instance.links
    if question.is_met:
        return Found(instance.pinned)
    if question.by_node:
        raise InputError("networkx has no augmentation for node connectivity.")
    if instance.terminal_numbers is not None:
        why = "it joins all nodes"
        raise InputError(f"networkx has no augmentation for terminals: {why}.")
    offered = question.offered
    dearest_first = offered[np.argsort(-table.costs[offered], kind="stable")]
    pairs = map(tuple, np.sort(table.ends[dearest_first]).tolist())
    row_of = dict(zip(pairs, dearest_first.tolist(), strict=True))
    shift = max(0, int(table.costs.max(initial=0)).bit_length() - 53)
    avail = [(*pair, int(table.costs[row]) >> shift) for pair, row in row_of.items()]
    task = {
        "nodes": len(instance.nodes),
        "edges": question.residual.edges.tolist(),
        "avail": avail,
        "k": question.target,
        "partial": instance.partial,
    }
    if len(instance.nodes) * (len(instance.edges) + len(table)) <= NETWORKX_AT_ONCE:
        # networkx is slow to import.
        from augviz.analysis.compare.networkx_process import augment

        reply = augment(task)
    else:
        reply = _ask_networkx(task, clock)
    if "refusal" in reply:
        raise InputError(f"networkx finds no answer ({reply['refusal']}).")
    added = [row_of[tuple(sorted(pair))] for pair in reply["pairs"]]
    return Found([*instance.pinned, *added])


def _ask_networkx(task: dict[str, Any], clock: Clock) -> dict[str, Any]:
    """Not with multiprocessing: a worker of the app may not start children that way."""
    command = sys.executable, "-P", NETWORKX_PROGRAM
    with (
        Popen(command, stdin=PIPE, stdout=PIPE, text=True) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        assert process.stdout is not None
        reply = pool.submit(process.stdout.readline)
        try:
            print(json.dumps(task), file=process.stdin, flush=True)
            while not wait([reply], POLL_SECONDS).done:
                clock.check_grace()
        finally:
            process.kill()
    if not reply.result():
        raise InputError("networkx broke off, perhaps for lack of memory.")
    return json.loads(reply.result())


METHODS: dict[str, Callable[[Question, Clock], Found]] = {
    "greedy": _greedy,
    "primal-dual": _primal_dual,
    "networkx": _networkx,
}


def ignored_limits(instance: Instance) -> str:
    """Return "the budget", "the cost limit", both, or nothing if neither is set."""
    limits = {"the budget": instance.p, "the cost limit": instance.max_cost}
    return " and ".join(name for name, limit in limits.items() if limit is not None)


@contextmanager
def _covering_edge_cuts(question: Question) -> Iterator[None]:
    if question.by_node and question.target > 1:
        raise InputError(
            "This method covers cuts of edges, and does not guard against the loss of"
            " nodes."
        )
    if question.is_partial:
        raise InputError(
            "This method covers every cut, and here only some pairs of nodes are to"
            " reach the target."
        )
    try:
        yield
    except Uncoverable:
        why = "a cut stays too small even with every candidate"
        raise InputError(f"No answer exists: {why}.") from None
