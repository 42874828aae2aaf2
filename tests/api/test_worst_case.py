import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.analysis.worst_case.moves import neighbour, random_case
from augviz.analysis.worst_case.trials import Trial
from tests.support import graphs, heuristics, instances
from tests.support.command import call, lines


def search(heuristic, **options):
    return augviz.worst_case(heuristic, **{"tries": 60, "progress": False} | options)


def costs(found):
    return found.instance.candidate_table().cost.tolist()


def every_link(instance):
    return instance.links.ends.tolist()


@pytest.mark.parametrize("structure", ["tree", "cactus"])
def test_every_move_keeps_the_structure_and_the_quick_optimum_is_right(structure):
    for rng in graphs.seeded(6):
        nodes, doubling = rng.randint(4, 8), rng.random() < 0.3
        case = random_case(structure, doubling, nodes, rng)
        for _ in range(40):
            case = neighbour(Trial(case, case.optimum), rng)
            graph = nx.MultiGraph(case.edges)
            assert sorted(graph) == list(range(nodes)) and nx.is_connected(graph)
            assert doubling or not any(graph.has_edge(u, v) for u, v, _ in case.links)
        blocks = map(graph.subgraph, nx.biconnected_components(graph))
        assert {block.size() - len(block) for block in blocks} == {
            -1 if structure == "tree" else 0
        }
        instance = case.as_instance(augviz.Instance)
        assert case.total(case.optimum) == augviz.solve(instance).cost


@pytest.mark.slow
def test_it_comes_within_two_per_cent_of_a_known_worst_ratio(tmp_path):
    """On a path of n nodes, cheapest-first pays for n - 2 links where one would do."""
    found = search(heuristics.cheapest_first, nodes=6, tries=900)
    assert 3.92 <= found.ratio <= 4
    assert len(costs(found)) <= 5 and max(costs(found)) <= 100
    assert list(found.links) == heuristics.cheapest_first(found.instance)
    paid = augviz.check_answer(found.instance, found.links).cost
    assert found.ratio == Fraction(paid, instances.optimum(found.instance, 2))
    found.save(tmp_path / "new")
    files = tmp_path / "new" / "instance.json", tmp_path / "new" / "heuristic.json"
    mine = lines(call("compare", *files, "--json"))[0]["answers"][-1]
    assert mine["ratio"] == pytest.approx(float(found.ratio))


@pytest.mark.slow
def test_networkx_exceeds_its_documented_factor():
    found = search(heuristics.networkx, tries=200)
    check = augviz.check_answer(found.instance, heuristics.networkx(found.instance))
    assert check.fault is None and check.cost > 2 * check.optimum.cost
    assert found.ratio == Fraction(check.cost, check.optimum.cost)


@pytest.mark.slow
def test_a_seed_gives_one_find_whatever_the_heuristic_does_to_its_input():
    def spoiler(instance):
        links = heuristics.cost_per_cut(instance)
        instance.edges[:] = instance.links.costs[0] = random.randrange(9)
        return links

    one, other = search(heuristics.cost_per_cut, seed=3), search(spoiler, seed=3)
    assert augviz.to_json(one.instance) == augviz.to_json(other.instance)
    assert one.links == other.links and one.ratio > 1


def test_an_exact_method_has_ratio_one_on_the_smallest_cactus():
    found = search(augviz.solve, structure="cactus", nodes=5, tries=12)
    assert (found.ratio, found.fault, found.instance.k) == (1, None, 3)
    assert len(found.instance.nodes) <= 4 and set(costs(found)) == {1}


def late_error(instance):
    yield from every_link(instance)
    if len(instance.nodes) < 5:
        raise ValueError("another failure")
    raise KeyError(7)


def fails_on_ones(instance):
    """Only the shrinking comes upon this."""
    return every_link(instance) if instance.links.costs.max() > 1 else []


@pytest.mark.parametrize(
    ("heuristic", "fault", "nodes"),
    [
        (late_error, "raises KeyError: 7", 5),
        (lambda _: None, "returns “None”, not a list of pairs", 3),
        (lambda _: [], "leaves a cut open", 3),
        (lambda _: (0, 2), "returns “0”, which is no pair on offer", 3),
        (lambda _: [(0, [1])], "which is no pair on offer", 3),
        (lambda given: given.edges.tolist(), "which is no pair on offer", 3),
        (lambda given: itertools.cycle(every_link(given)), "twice", 3),
        (fails_on_ones, "leaves a cut open", 3),
    ],
)
def test_a_failure_is_a_find_and_is_shrunk(heuristic, fault, nodes):
    found = search(heuristic)
    assert fault in found.fault and fault in repr(found) and found.ratio == math.inf
    assert len(found.instance.nodes) == nodes and set(costs(found)) == {1}
    assert found.optimum.status == "optimal"
    assert isinstance(found.error, KeyError) == (heuristic is late_error)


def test_ctrl_c_and_the_time_limit_keep_the_worst_so_far(capsys):
    seen = []

    def interrupted(instance):
        if len(seen) == 20:
            raise KeyboardInterrupt
        seen.append(instance)
        return every_link(instance)

    found = search(interrupted, tries=10**9, progress=True)
    assert found.ratio == max(
        Fraction(int(each.links.costs.sum()), augviz.solve(each).cost) for each in seen
    )
    assert found.notes[0].startswith("Interrupted after") and len(found.notes) == 2
    printed = capsys.readouterr()
    assert not printed.out and "of 1,000,000,000 tries: ratio" in printed.err
    with pytest.raises(KeyboardInterrupt):  # there is nothing to keep
        search(interrupted)
    found = search(every_link, tries=10**9, time_limit=0)
    assert found.ratio > 1 and found.notes[0].startswith("Time ran out after 1 of")


def test_a_heuristic_that_does_not_repeat_itself_is_named():
    asked = set()

    def fickle(instance):
        is_new = augviz.to_json(instance) not in asked
        asked.add(augviz.to_json(instance))
        return [] if is_new else every_link(instance)

    assert "another result" in repr(search(fickle))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"heuristic": "greedy"}, "must be a function"),
        ({"nodes": 3, "structure": "cactus"}, "4 or more"),
        ({"nodes": 31}, "at most 30"),
        ({"structure": "ring"}, "tree or cactus"),
        ({"tries": 0}, "1 or more"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(augviz.InputError, match=cause):
        augviz.worst_case(**{"heuristic": every_link} | options)
