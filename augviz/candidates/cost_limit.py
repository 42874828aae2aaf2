"""What costs are measured in. A cost limit holds only for the measure it was set in."""

from dataclasses import replace

from augviz.candidates.generation import cost_rule, generated_unit
from augviz.model import CandidateNote, Instance, full_cost


def cost_unit_of(instance: Instance) -> str:
    """Return the unit of the costs, also where they are yet to be generated."""
    if instance.candidates is not None:
        return instance.cost_unit
    return generated_unit(instance)


def limit_text(instance: Instance) -> str:
    """Return the cost limit with all its digits and its unit."""
    limit, unit = instance.max_cost or 0, cost_unit_of(instance)
    return full_cost(limit, unit)


def limit_misfit(before: Instance, after: Instance) -> str:
    """Return why a limit on the costs `before` is none on those `after`, or ""."""
    old, new = cost_measure(before), cost_measure(after)
    if before.max_cost is None or before.max_cost != after.max_cost or old == new:
        return ""
    if not old and after.candidates is not None:  # a bare sum that awaited its prices
        return ""
    now = f"are now in {new}" if new else "no longer have that measure"
    return f"The cost limit of {limit_text(before)} is cleared, as the costs {now}."


def with_fitting_limit(before: Instance, after: Instance) -> Instance:
    """Return `after`, without a cost limit that was set in another measure."""
    if misfit := limit_misfit(before, after):
        return replace(
            after, max_cost=None, notes=(*after.notes, CandidateNote(misfit))
        )
    return after


def cost_measure(instance: Instance) -> str:
    unit = cost_unit_of(instance)
    if unit or instance.candidates is not None:
        return unit
    if instance.candidate_rule.tariff:
        return "money"
    return {"distance": "units of distance", "hops": "hops", "unit": ""}[
        cost_rule(instance)
    ]
