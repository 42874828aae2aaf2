import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.api.stages import trace
from tests.support import graphs, instances
from tests.support.players import story_of


def renamed(instance):
    """Ids that are neither the nodes' numbers nor their labels."""
    return replace(instance, nodes=tuple(("n", node) for node in instance.nodes))


@pytest.mark.slow
def test_stages_are_the_same_on_every_route_and_in_the_users_ids():
    for seed, rng in enumerate(graphs.seeded(15)):
        instance = renamed((instances.by_one if seed % 3 else instances.cut_nodes)(rng))
        stages = trace(instance, rng.choice(["auto", "milp"]))
        assert stages.result.cost == augviz.solve(instance).cost
        assert {node for members in stages.classes for node in members} == set(
            instance.nodes
        )
        if instance.connectivity == "node":
            blocks = nx.biconnected_components(nx.Graph(instance.to_networkx()))
            assert set(map(frozenset, stages.classes)) == set(map(frozenset, blocks))
            if len(stages.classes) == 1:
                continue
        assert augviz.solve(stages.kernel).cost == stages.result.cost
        assert {
            members for _, members in stages.structure.nodes(data="members")
        } >= set(stages.classes)
        assert nx.is_tree(stages.structure) == (
            stages.structure.graph["kind"] != "cactus"
        )
        leaves = {node for node in stages.structure if len(stages.structure[node]) == 1}
        assert leaves <= set(stages.corners) <= set(stages.structure)
        assert set(stages.costs().index) >= set(stages.corners)
        table = stages.costs(2, instance.nodes)
        for row, one in enumerate(instance.nodes):
            for column, other in enumerate(instance.nodes):
                links = augviz.derive_cost(instance, one, other, 2)
                assert table.iat[row, column] == (
                    math.inf if links is None else sum(link.cost for link in links)
                )


def test_costs_stay_exact():
    big = 10**30 + 1
    table = trace(
        instances.instance_of(
            3, [(0, 1), (1, 2)], [(0, 1, big), (1, 2, Fraction(1, 3))]
        )
    ).costs()
    assert table.loc[0].tolist() == [0, big, big + Fraction(1, 3)]


def test_what_does_not_exist_is_refused_and_the_rest_works():
    stages = trace(augviz.load("sample:islands"))
    assert len(stages.classes) > 1
    link = stages.result.links[0]
    assert stages.follow(link.source, link.target).fate == "chosen"
    assert stages.follow(link.source).fate is None
    for ask in (lambda: stages.structure, lambda: stages.corners, stages.costs):
        with pytest.raises(augviz.InputError, match="no tree or cactus"):
            ask()
    with pytest.raises(augviz.InputError, match="has a kernel only"):
        assert stages.kernel


def test_reprs_are_one_line():
    stages = trace(augviz.load("sample:triangle"))
    assert repr(stages).endswith(": optimal, 2 links for 7, route kernel>")
    followed = stages.follow("A", "E")
    assert repr(followed).startswith("<Followed 'A–E': passed-over.")
    assert "\n" not in repr(followed)
    assert len(str(followed).splitlines()) == len(followed.stages) == 6


@pytest.mark.parametrize("name", ["tour", "cactus", "k4", "cut-nodes"])
def test_positions_are_those_of_the_pictures_with_y_upwards(name):
    instance = augviz.load(f"sample:{name}")
    stages, scenes = trace(instance), story_of(name)["scenes"]
    drawn = [(node["x"], -node["y"]) for node in scenes["structure"]["nodes"]]
    assert [pos for _, pos in stages.structure.nodes(data="pos")] == drawn
    given = map(tuple, instance.positions.tolist())
    assert stages.positions == dict(zip(instance.nodes, given, strict=True))
