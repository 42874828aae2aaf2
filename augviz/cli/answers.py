"""What each command says about one instance."""

from collections.abc import Sequence
from typing import Any

from augviz.analysis.curve import budget_curve
from augviz.api.time_limits import before, printing_seconds
from augviz.candidates import connectivity_of
from augviz.candidates.all_pairs import is_estimated
from augviz.cli.exits import DONE, INFEASIBLE, TIME_LIMIT
from augviz.cli.reports import Job, Report, table
from augviz.formats import json_id
from augviz.formats.amounts import typed_money
from augviz.graph import components
from augviz.model import Cost, Instance, Link, cost_text
from augviz.model.names import distinct_labels
from augviz.paper.cactus import cut_structure
from augviz.pipeline import Run, run
from augviz.pipeline.summary import among_words, lacks_money, verdict

EXIT_STATUS = {
    "optimal": DONE,
    "infeasible": INFEASIBLE,
    "feasible": TIME_LIMIT,
    "unknown": TIME_LIMIT,
}


def solve(job: Job) -> Report:
    return run_report(solved(job))


def solved(job: Job) -> Run:
    """Return a run that has left the time to print it."""
    clock = before(job.clock, printing_seconds(job.instance))
    return run(job.instance, job.engine, clock)


def run_report(done: Run) -> Report:
    result, given = done.result, done.given
    data = {
        "status": result.status,
        "k": result.k,
        "p": result.p,
        **cost_data(result.cost),
        "lower_bound": result.lower_bound,
        "links": [link_data(link) for link in result.links],
        "among": result.among,
        "notes": list(result.notes),
    }
    if result.reason:
        data["reason"] = result.reason
    if result.weak:
        data["weak"] = [
            {"source": json_id(w.source), "target": json_id(w.target), "paths": w.paths}
            for w in result.weak
        ]
    lines = [verdict(done), *link_table(given, done.chosen)]
    if lacks_money(done):
        money = typed_money(given.max_cost or 0)
        lines.append(
            "For the most protection that this money buys, run `augviz protect --money"
            f" {money}` on it."
        )
    return Report(data, lines, EXIT_STATUS[result.status], result.notes)


def link_table(instance: Instance, chosen: Sequence[int]) -> list[str]:
    links, labels = instance.links, distinct_labels(instance)
    rows = []
    ends = links.ends[list(chosen)]
    estimates = is_estimated(instance, ends).tolist()
    for row, (u, v), is_estimate in zip(chosen, ends.tolist(), estimates, strict=True):
        cost = "about " * is_estimate + cost_text(links.cost(row))
        rows.append([labels[u], labels[v], cost, str(links.weights[row])])
    if not rows:
        return []
    return table(["From", "To", cost_heading(instance), "Weight"], rows, numbers_from=2)


def cost_heading(instance: Instance) -> str:
    return f"Cost ({instance.cost_unit})" if instance.cost_unit else "Cost"


def info(job: Job) -> Report:
    instance = job.instance
    count = len(instance.nodes)
    structure = cut_structure(count, instance.edges, job.clock)
    data: dict[str, int | None] = {
        "nodes": count,
        "edges": len(instance.edges),
        "components": components(count, instance.edges)[0],
        "edge_connectivity": 0,
        "min_cuts": None,
    }
    if structure:
        data["edge_connectivity"] = structure.connectivity
        data["min_cuts"] = structure.cut_count
    elif count == 1:
        data["min_cuts"] = 0
    if instance.connectivity == "node":
        data["node_connectivity"] = connectivity_of(instance, job.clock)
    if instance.terminal_numbers is not None:
        data["terminals"] = len(instance.terminal_numbers)
        data["between_terminals"] = connectivity_of(instance, job.clock)
    lines = []
    for key, value in data.items():
        name = key.replace("min_", "minimum_").replace("_", " ").capitalize()
        if value is not None:
            lines.append(f"{name:<18} {value:>9,}")
    return Report(data, lines)


def curve(job: Job) -> Report:
    found = budget_curve(job.instance, job.engine, job.clock)
    notes = list(found.notes)
    if not found.complete and not found.reason:
        notes.append("Time ran out, so the lowest budgets are missing.")
    points, rows = [], []
    for point in found.points:
        points.append({"p": point.p, **cost_data(point.cost)})
        cost = cost_text(point.cost)
        if any(link.estimated for link in point.links):
            points[-1]["estimated"] = True
            cost = f"about {cost}"
        rows.append([str(point.p), cost])
    data = {"points": points, "among": found.among, "notes": notes}
    if found.reason:
        line = f"No number of links helps. {found.reason}"
        return Report(data | {"reason": found.reason}, [line], INFEASIBLE, notes)
    lines = table(["Budget", "Cost"], rows, numbers_from=0)
    if words := among_words(found.among):
        lines.insert(0, f"Optimal{words}.")
    return Report(data, lines, DONE if found.complete else TIME_LIMIT, notes)


def cost_data(cost: Cost | None) -> dict[str, Any]:
    text = "" if cost is None else cost_text(cost)
    if "/" in text:
        return {"cost": cost, "exact_cost": text}
    return {"cost": cost}


def link_data(link: Link) -> dict[str, Any]:
    data: dict[str, Any] = {
        "source": json_id(link.source),
        "target": json_id(link.target),
    }
    data |= cost_data(link.cost)
    data["weight"] = link.weight
    if link.estimated:
        data["estimated"] = True
    return data
