import numpy as np
import pytest

from augviz.model import Clock, LinkTable
from augviz.paper.cactus import cut_structure
from augviz.paper.completion import complete
from augviz.paper.corners import corner_nodes
from augviz.paper.cut_nodes import block_structure
from augviz.paper.figure_1 import covered_cuts, metric_completion
from augviz.paper.lifting import Causes
from tests.support import graphs


def random_case(rng):
    count = rng.randint(2, 8)
    edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
    structure = cut_structure(count, graphs.edge_array(edges))
    unit = rng.choice([1, 1, 10**30])
    rows = [
        (
            *rng.sample(range(count), 2),
            rng.randint(0, 9) * unit,
            rng.choice([1, 1, 2, 3]),
        )
        for _ in range(rng.randint(0, 12))
    ]
    budget = rng.randint(1, 4)
    return (
        structure,
        rows,
        budget,
        complete(
            structure, LinkTable.from_rows(rows), np.arange(count), budget, Clock()
        ),
    )


@pytest.mark.parametrize("product_nodes", [0, 80])
def test_layers_give_the_costs_of_figure_one(monkeypatch, product_nodes):
    monkeypatch.setattr("augviz.paper.completion.PRODUCT_NODES", product_nodes)
    monkeypatch.setattr("augviz.paper.completion.CHUNK", 3)
    for rng in graphs.seeded(250):
        structure, rows, budget, completion = random_case(rng)
        for (t, *ends), cost in metric_completion(structure, rows, budget).items():
            pair = tuple(ends)
            assert completion.table(t)[pair] == min(
                cost, completion.relaxation.infinity
            )


@pytest.mark.parametrize(("unit", "weights"), [(10**30, 1), (1, 20)])
def test_long_costs_and_many_weights_go_link_by_link(monkeypatch, unit, weights):
    """Min-plus products would take several times as long."""
    monkeypatch.delattr("augviz.paper.completion._ByProducts")
    path = cut_structure(2, np.array([[0, 1]]))
    links = LinkTable.from_rows((0, 1, unit, 1 + each) for each in range(weights))
    assert complete(path, links, np.arange(2), 1, Clock()).table(1)[0, 1] == unit


def test_a_derivation_emulates_its_link():
    for rng in graphs.seeded(250):
        structure, rows, _, completion = random_case(rng)
        falls = completion.falls(completion.sources, Clock())
        for source, node, round_, cost in zip(
            *(column.tolist() for column in falls), strict=True
        ):
            used = [
                rows[update.link]
                for update in Causes(completion, source).derivation(node, round_)
            ]
            assert sum(row[2] for row in used) == cost
            assert sum(row[3] for row in used) <= round_
            assert covered_cuts(structure, source, node) <= set().union(
                *(covered_cuts(structure, *row[:2]) for row in used)
            )


def chained_case(rng):
    """A tree, cactus or block tree whose chains are long, with many links."""
    count = rng.randint(2, 7)
    kind = rng.choice(["tree", "cactus", "blocks"])
    edges = (graphs.random_cactus if kind == "cactus" else graphs.random_tree)(
        rng, count
    )
    for _ in range(rng.randint(5, 40)):
        tip = count - 1 if rng.random() < 0.8 else rng.randrange(count)
        edges = [*edges, *[(tip, count)] * (2 if kind == "cactus" else 1)]
        count += 1
    renamed = rng.sample(range(count), count)
    edges = np.array(renamed)[graphs.edge_array(edges)]
    structure = (block_structure if kind == "blocks" else cut_structure)(count, edges)
    unit = rng.choice([1, 1, 10**30])
    rows = [
        (
            *rng.choices(range(structure.node_count), k=2),
            rng.randint(0, 30) * unit,
            rng.choice([1, 1, 1, 2]),
        )
        for _ in range(rng.choice([0, 5, 150, 150]))
    ]
    return (
        structure,
        LinkTable.from_rows(rows),
        corner_nodes(structure),
        rng.choice([None, 2, 4]),
    )


def test_sifting_links_and_shortening_chains_change_no_cost_and_no_cause(monkeypatch):
    def told(structure, links, corners, budget):
        completion = complete(structure, links, corners, budget, Clock())
        causes = Causes(completion, int(corners[-1]))
        layers = completion.layers(causes.source)
        reached = np.flatnonzero(
            layers.costs[-1] < completion.relaxation.infinity
        ).tolist()
        updates = [
            causes.update(node, layers.rounds[-1])
            for node in reached
            if node != causes.source
        ]
        falls = [column.tolist() for column in completion.falls(corners, Clock())]
        return (falls, updates), len(completion.relaxation.useful)

    cases = [chained_case(rng) for rng in graphs.seeded(120)]
    plain = [told(*case) for case in cases]
    shortcuts = {
        "shadows.SIFTED_LINKS": 0,
        "shadows.MARKS": 5,
        "completion.SHORTENED_NODES": 0,
        "completion.PRODUCT_NODES": 0,
    }
    for name, value in (
        shortcuts | {"completion.BATCH_CELLS": 200, "completion.NARROWEST_BATCH": 2}
    ).items():
        monkeypatch.setattr(f"augviz.paper.{name}", value)
    monkeypatch.setattr("augviz.paper.ancestors.SCANNED_CELLS", 0)
    quick = [told(*case) for case in cases]
    assert [found for found, _ in quick] == [found for found, _ in plain]
    assert 2 * sum(count for _, count in quick) < sum(count for _, count in plain)
