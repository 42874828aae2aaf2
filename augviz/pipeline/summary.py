"""A run in a sentence, for the command line and the page alike."""

from augviz.model import counted, format_cost, joined
from augviz.pipeline.records import Run


def failures(run: Run, count: int) -> str:
    """Return "one lost edge" or "2 lost nodes"."""
    return f"one lost {run.given.connectivity}" if count == 1 else f"{count} lost {run.given.connectivity}s"


def weakness(run: Run) -> str:
    """Return what is wrong with the network today, or that nothing is."""
    if len(run.given.nodes) < 2:
        return "there is nothing to connect yet"
    if run.found.route == "met":
        return "it is connected" if run.target == 1 else f"it survives {failures(run, run.target - 1)}"
    today = f"{failures(run, run.connectivity)} can split it" if run.connectivity else "it is not connected"
    if run.target > run.connectivity + 1:
        today += f", but it should survive {run.target - 1 if run.connectivity else failures(run, run.target - 1)}"
    return today


def verdict(run: Run, with_reason: bool = True) -> str:
    """Return the answer and how sure it is."""
    result, unit = run.result, run.given.cost_unit
    if result.status == "infeasible":
        return f"Infeasible. {result.reason}" if with_reason else "There is no answer."
    bound = f"no answer costs less than {format_cost(result.lower_bound or 0, unit)}"
    stopped = "Cancelled" if run.cancelled else "Stopped"
    if result.cost is None:
        return f"{stopped} before any answer was found; {bound}."
    if not result.links:
        return "No candidate helps." if result.weak else "Nothing to add."
    pins = " in all" * bool(run.given.pinned)
    added = (
        f"Add {counted(len(result.links), 'link')}{pins}, {'' if unit else 'cost '}{format_cost(result.cost, unit)}."
    )
    if result.status == "optimal":
        return f"{added} Optimal{', but short of the target' * bool(result.weak)}."
    early = "Cancelled" if run.cancelled else "Stopped early"
    return f"{added} {early}; {bound} (gap {float(1 - (result.lower_bound or 0) / result.cost):.1%})."


def headline(run: Run) -> str:
    """Return "GÉANT 2012: one lost edge can split it. Add 3 links, 1,335 km. Optimal."."""
    name, answer = run.given.name or "This network", verdict(run, with_reason=False)
    marks = [
        f"{counted(len(rows), 'link')} {mark}" for mark in ("pinned", "banned") if (rows := getattr(run.given, mark))
    ]
    return f"{name}, with {joined(marks)}. {answer}" if marks else f"{name}: {weakness(run)}. {answer}"
