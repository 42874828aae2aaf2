import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import augviz
from augviz.analysis.compare.cut_lp import cut_lp_value
from augviz.model import Clock
from augviz.pipeline import Question
from tests.support import graphs
from tests.support.mixes import BruteForce, mixed


def value_of(instance):
    return cut_lp_value(Question.of(instance), Clock())


def listed_cut_lp(instance):
    """Write out every cut, with every set of lost nodes."""
    truth, table = BruteForce(instance), instance.links
    edges = list(map(frozenset, instance.edges.tolist()))
    links = list(map(frozenset, table.ends.tolist()))
    rows, limits = [], []
    parts = "ab-" if truth.by_node else "ab"
    for part in itertools.product(parts, repeat=truth.count):

        def crosses(pair, part=part):
            return {part[end] for end in pair} == {"a", "b"}

        asked = zip(truth.pairs, truth.needs, strict=True)
        need = max((need for pair, need in asked if crosses(pair)), default=0)
        counting = set(edges) if truth.by_node else edges
        helps = [not truth.by_node or link not in edges for link in links]
        rows.append(-1 * (np.array(list(map(crosses, links))) & helps))
        limits.append(sum(map(crosses, counting)) + part.count("-") - need)
    pinned = [row in instance.pinned for row in range(len(links))]
    for pair in set(links):
        if instance.parallel == "none" or truth.by_node:
            rows.append([link == pair for link in links])
            limits.append(1)
    if instance.p is not None:
        rows.append(table.weights)
        limits.append(instance.p)
    most = None if instance.parallel == "copies" else 1
    bounds = [
        (int(pinned[row]), 0 if row in instance.banned else most)
        for row in range(len(links))
    ]
    costs = [float(table.cost(row)) for row in range(len(links))]
    return linprog(costs, np.array(rows, dtype=float), limits, bounds=bounds).fun


@pytest.mark.slow
def test_the_value_is_that_of_the_lp_with_every_cut_written_out():
    solved = 0
    for rng in graphs.seeded(150):
        instance = mixed(rng)
        if instance.links.costs.max() > 10**9:
            continue
        expected = listed_cut_lp(instance)
        assert value_of(instance) == pytest.approx(expected, abs=1e-6)
        solved += bool(expected)
    assert solved > 15


@pytest.mark.parametrize("unit", [1, Fraction(1, 3), 10**30])
def test_a_star_keeps_its_gap_at_any_scale_and_beside_any_cost(unit):
    """The solvers' odd-leaves row would make this 2."""
    offers = [(1, 2, unit), (2, 3, unit), (1, 3, unit), (0, 1, 10**60)]
    star = augviz.Instance.from_networkx(nx.star_graph(3), offers)
    assert value_of(star) == Fraction(3, 2) * unit
    assert value_of(star.with_options(p=1)) is None
