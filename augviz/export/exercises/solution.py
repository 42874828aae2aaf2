"""A task's sheet, filled in from the records of its solve."""

from dataclasses import dataclass

from augviz.export.exercises.pictures import (
    class_names,
    network_figure,
    structure_figure,
)
from augviz.export.shapes import Figure
from augviz.lessons.exercises.search import Task, has_shadow
from augviz.model import joined
from augviz.paper.corners import corner_nodes
from augviz.paper.lifting import Update
from augviz.story.steps.cost_table import CostTable


@dataclass(frozen=True)
class Solution:
    task: Task
    network: Figure
    structure: Figure
    corners: list[str]
    tables: list[list[list[str]]]  # between the corners: by one link, and by up to p
    derivations: list[str]  # of each kernel link in the optimum
    answer: str
    greedy: str


def worked_solution(task: Task) -> Solution:
    names, trace = class_names(task), task.trace
    corners = sorted(corner_nodes(trace.structure).tolist(), key=names.__getitem__)
    return Solution(
        task,
        network_figure(task, task.run.chosen),
        structure_figure(task),
        [names[node] for node in corners],
        [_table(task, corners, round_) for round_ in (1, task.difficulty.links)],
        [_derivation(task, names, updates) for updates in trace.derivations],
        _itemised(task, task.run.chosen),
        _itemised(task, task.greedy),
    )


def _table(task: Task, corners: list[int], round_: int) -> list[list[str]]:
    completion = task.trace.kernel.completion
    table = CostTable(completion, ())
    costs, at = table.after(round_), table.nodes.searchsorted(corners)
    infinity = completion.relaxation.infinity
    return [
        [str(cost) if cost < infinity else "∞" for cost in row]
        for row in costs[at][:, at].tolist()
    ]


def _derivation(task: Task, names: list[str], updates: list[Update]) -> str:
    parts = []
    for update in updates:
        part = _priced(task, update.link)
        if has_shadow(update, task.trace):
            part += f" through its shadow {names[update.entry]}–{names[update.node]}"
        parts.append(part)
    last = updates[-1]
    pair = f"{names[last.source]}–{names[last.node]} costs {last.new}"
    if len(parts) == 1:
        return f"{pair}: {parts[0]}."
    return f"{pair} by the triangle rule: {', then '.join(parts)}."


def _priced(task: Task, row: int) -> str:
    return f"{task.instance.link_name(row)} ({task.instance.links.cost(row)})"


def _itemised(task: Task, rows: tuple[int, ...]) -> str:
    links = joined([_priced(task, row) for row in rows], len(rows))
    return f"{links}, for {task.instance.links.total(rows)}"
