"""The blank sheet, and changes to a whole drawing."""

import math
import statistics
from dataclasses import replace
from fractions import Fraction

from augviz.app.editor.sheet import EDITED_ROWS, is_editable, row_count
from augviz.candidates import cost_rule, has_positions, with_candidates
from augviz.formats import from_document, with_candidate_rule
from augviz.model import InputError, Instance, LinkTable, with_links
from augviz.model.costs import exact
from augviz.story.layout.coordinates import laid_out


def blank() -> Instance:
    return from_document(
        {"graph": {"augviz": 1, "name": "My network", "k": 2}, "nodes": []}
    )


def tidied(instance: Instance) -> Instance:
    """Return the instance laid out afresh. Costs that a map gave are kept."""
    if instance.candidates is not None or not has_positions(instance):
        rule = instance.candidate_rule
        if instance.candidates is None:
            rule = replace(rule, cost=rule.cost or cost_rule(instance))
        return laid_out(replace(instance, candidate_rule=rule))
    if cost_rule(instance) != "distance":
        return laid_out(instance)
    if not instance.geographic:
        note = (
            "The candidates are priced by distance, so their costs follow the new"
            " layout."
        )
        return laid_out(with_links(instance, None, [note]))
    listed = with_candidates(instance)
    if not is_editable(listed):
        raise InputError(
            "A new layout would lose the coordinates that price the candidates. Offer"
            " fewer of them first."
        )
    note = (
        "The layout has replaced the map. The listed costs stay as they are, and Undo"
        " brings the map back."
    )
    return laid_out(replace(listed, notes=(note, *listed.notes)))


def all_pairs_by_distance(instance: Instance) -> Instance:
    """Return the instance with every pair listed as a candidate.

    Those that are listed already keep their costs.
    """
    count = len(instance.nodes)
    listed = instance.links.rows() if instance.candidates else []
    placed = instance if has_positions(instance) else laid_out(instance)
    rule = replace(instance.candidate_rule, pairs="all")
    if not (rule.tariff and rule.tariff.per_km):
        rule = replace(rule, cost="distance")
    offered = with_candidate_rule(placed, rule)
    if count < 2 or count * (count - 1) // 2 + row_count(instance) > EDITED_ROWS:
        if listed:
            raise InputError(
                "There are too many pairs to add to the list. Choose All pairs in the"
                " sidebar instead."
            )
        priced_by = "money" if rule.tariff else None
        return replace(offered, candidate_rule=replace(rule, cost=priced_by))
    offered = with_candidates(offered)
    rows, notes = offered.links.rows(), []
    if listed and not (offered.cost_unit and offered.cost_unit == instance.cost_unit):
        length = {frozenset(row[:2]): row[2] for row in rows}
        measured = [(cost, length.get(frozenset((u, v)))) for u, v, cost, _ in listed]
        rates = [Fraction(cost) / far for cost, far in measured if cost and far]
        rate = statistics.median(rates or [Fraction(1)])
        rows = [(u, v, rate * far, weight) for u, v, far, weight in rows]
        notes.append(
            "The added pairs cost their distance in the drawing, scaled to match the"
            " listed costs."
        )
    dearest = max((row[2] for row in rows), default=1) or 1
    step = Fraction(10) ** min(0, math.floor(math.log10(dearest)) - 2)
    taken = {frozenset(row[:2]) for row in listed}
    added = []
    for u, v, cost, _ in rows:
        if {u, v} not in taken:
            added.append((u, v, exact(round(cost / step) * step), 1))
    links = (instance.candidates or LinkTable.from_rows([])).extended(added)
    unit = instance.cost_unit if listed else offered.cost_unit
    return replace(
        with_links(offered, links, notes, cost_unit=unit),
        candidate_rule=instance.candidate_rule,
        pinned=instance.pinned,
        banned=instance.banned,
    )
