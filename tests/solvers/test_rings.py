"""Ring inequalities, cutting planes, regions and branches lose no answer."""

import itertools
from dataclasses import replace
from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import augviz
from augviz.formats import topohub_network
from augviz.model import NO_LIMIT, Clock, LinkTable, SolverError
from augviz.pipeline import run
from augviz.solvers import GraphCuts, graph_cuts, rings
from augviz.solvers.duality import LinearSystem
from augviz.solvers.incumbent import Incumbent
from augviz.solvers.mip import (
    branch_and_cut,
    cutting_planes,
    regions,
    sifted_program,
    strong_branching,
)
from augviz.solvers.mip.formulation import SolveState
from augviz.solvers.mip.highs import Program
from augviz.solvers.mip.zero_half import deepest_cuts
from augviz.solvers.rings import rings_of
from benchmarks.instances import irregular_ring
from tests.support import graphs, instances
from tests.support.mixes import BruteForce


def noted(monkeypatch, owner, name):
    """Return a list that gets what each call of a function returns."""
    results, function = [], getattr(owner, name)
    monkeypatch.setattr(
        owner,
        name,
        lambda *arguments: results.append(function(*arguments)) or results[-1],
    )
    return results


@pytest.fixture
def small_thresholds(monkeypatch):
    """Treat even the smallest program as a large one."""
    monkeypatch.setattr(cutting_planes, "CUT_LINKS", 0)
    monkeypatch.setattr(cutting_planes, "CUT_EXTENDED_LINKS", 0)
    monkeypatch.setattr(branch_and_cut, "MANY_LINKS", 4)
    monkeypatch.setattr(graph_cuts, "SHRUNK_NODES", 0)
    monkeypatch.setattr(rings, "SHORTEST", 3)
    monkeypatch.setattr(sifted_program, "LEAST_BATCH", 1)


def costs_by_each_method(monkeypatch, instance):
    """Return the costs that cutting planes find, and branching without them."""
    costs = set()
    for rounds, cuts in ((2, 30), (0, 0)):
        monkeypatch.setattr(cutting_planes, "PASS_ROUNDS", rounds)
        monkeypatch.setattr(strong_branching, "CUTS", cuts)
        result = augviz.solve(instance, "milp")
        assert result.status in ("optimal", "infeasible")
        costs.add(result.cost)
    return costs


def chained(rng, count):
    """Return a ring or a path, maybe with a tail, a gap, a chord or a parallel edge."""
    edges = [
        *itertools.pairwise(range(count)),
        *rng.choice([[], [(0, count - 1)], [(0, count - 1)], [(0, count - 2)]]),
    ]
    edges = rng.sample(edges, len(edges) - (rng.random() < 0.15))
    return edges + rng.choice(
        [[], [], [rng.choice(edges)], [tuple(rng.sample(range(count), 2))]]
    )


def test_any_two_edges_of_a_ring_are_all_that_leave_the_places_between_them():
    found = 0
    for rng in graphs.seeded(100):
        count = rng.randint(4, 14)
        edges = rng.choice([chained, graphs.random_tree, graphs.random_cactus])(
            rng, count
        )
        for length, places in rings_of(count, np.array(edges)):
            found += 1
            place = places(np.arange(count))
            for first, last in itertools.combinations(range(length), 2):
                between = np.flatnonzero((first < place) & (place <= last))
                assert graphs.across(set(between), edges) == 2
    assert found > 60


def test_every_answer_meets_the_ring_inequalities(monkeypatch):
    monkeypatch.setattr(rings, "SHORTEST", 3)
    checked = 0
    for rng in graphs.seeded(40):
        monkeypatch.setattr(rings, "MOST_ENTRIES", rng.choice([100, 10_000]))
        count = rng.randint(4, 8)
        edges = chained(rng, count)
        pairs = list(itertools.combinations(range(count), 2))
        rows = [(*pair, 1) for pair in pairs]
        links = instances.instance_of(count, edges, rows).links
        problem = GraphCuts(count, np.array(edges), links, 3, NO_LIMIT)
        system = LinearSystem(len(pairs))
        problem.add_valid_inequalities(system, np.arange(len(pairs)))
        on_links, on_edges = np.split(system.matrix.toarray(), [len(pairs)], axis=1)
        sides = np.array(
            [[node in side for node in range(count)] for side in graphs.sides(count)]
        )
        crossing, present = (
            np.not_equal(*sides.T[ends.T]).T for ends in (links.ends, np.array(edges))
        )
        for _ in range(10):
            amounts = np.full(len(pairs), 3)
            for link in rng.sample(range(len(pairs)), len(pairs)):
                amounts[link] = 0
                amounts[link] = max(
                    0, 3 - (crossing @ amounts + present.sum(axis=1)).min()
                )
            short = np.array(system.needs) - on_links @ amounts
            choices = list(itertools.product([0, 1], repeat=on_edges.shape[1]))
            assert (np.array(choices) @ on_edges.T >= short).all(axis=1).any()
            checked += bool(system.needs)
    assert checked > 250


@pytest.mark.slow
def test_an_answer_from_outside_a_core_does_not_widen_it(small_thresholds, monkeypatch):
    """The core's cutting planes have no column for such a link."""
    monkeypatch.setattr(cutting_planes, "PASS_ROUNDS", 0)
    edges = np.array(nx.cycle_graph(12).edges)
    strays = 0
    for rng in graphs.seeded(30):
        pairs = itertools.combinations(range(12), 2)
        links = LinkTable.from_rows((*pair, rng.randint(50, 99), 1) for pair in pairs)
        core = np.array([rng.random() < 0.3 for _ in links.ends])
        problem = GraphCuts(12, edges, links, 3, NO_LIMIT)
        incumbent = Incumbent(links, None, 1, NO_LIMIT)
        solve = SolveState(problem, incumbent, NO_LIMIT, core.copy())
        cutting_planes.tighten(solve)
        assert not solve.live[~core].any()
        strays += not core[list(incumbent.chosen or ())].all()
    assert strays


def test_a_trial_row_is_gone_after_a_solver_failure(monkeypatch):
    program = Program(np.ones(1), np.ones(1), NO_LIMIT)
    with monkeypatch.context() as patch, pytest.raises(SolverError):
        patch.setattr(program, "solve_relaxed", Mock(side_effect=SolverError))
        program.solve_with_row(csr_array([[1]]), 1)
    assert program.solve_relaxed().bound == 0


def test_cutting_planes_of_any_rank_keep_every_whole_solution():
    made = 0
    for seed in range(100):
        rng = np.random.default_rng(seed)
        upper = rng.integers(1, 4, size=5)
        matrix = rng.choice([-1, 0, 0, 1, 1, 2], size=(7, 5))
        values = rng.integers(0, 4 * upper + 1) / 4
        needs = np.floor(matrix @ values).astype(int).tolist()
        system = LinearSystem.of(csr_array(matrix), needs)
        points = np.array(list(itertools.product(*(range(most + 1) for most in upper))))
        solutions = points[(points @ matrix.T >= system.needs).all(axis=1)]
        for _ in range(2):
            block, needs, *_ = deepest_cuts(system, values, upper, 10, rng, NO_LIMIT)
            assert (solutions @ block.toarray().T >= needs).all()
            assert (block @ values < needs).all()
            made += len(needs)
            system.add(block, np.floor(block @ values).astype(int).tolist())
    assert made > 100


@pytest.mark.slow
def test_tightened_programs_agree_with_brute_force_on_every_mix(
    monkeypatch, small_thresholds
):
    cuts = noted(monkeypatch, cutting_planes, "deepest_cuts")
    for rng in graphs.seeded(50):
        count, rule = (
            rng.randint(5, 6),
            rng.choice(["distinct", "distinct", "none", "copies"]),
        )
        pairs = [
            (node, (node + step) % count) for step in (1, 2) for node in range(count)
        ]
        pairs = (
            pairs[:count]
            if rule == "copies"
            else [*rng.sample(pairs, 9), rng.choice(pairs)]
        )
        base = rng.choice([20, 20, 10**25])
        instance = instances.instance_of(
            count,
            chained(rng, count),
            [
                (*pair, base + rng.randint(0, 9), rng.choice([1, 1, 1, 2]))
                for pair in pairs
            ],
            k=rng.choice([2, 3, 3, 3]),
            p=rng.choice([None, None, 4, 6]),
            parallel=rule,
            connectivity=rng.choice(["edge", "edge", "node"]),
        )
        instance = replace(instance, pinned=rng.choice([(), (), (0,)]))
        if instance.connectivity == "edge" and rng.random() < 0.4:
            if rule == "copies" or rng.random() < 0.7:
                terminals = rng.sample(instance.nodes, count - 2)
                instance = instance.with_options(terminals=terminals)
            else:
                instance = replace(instance, partial=True)
            expected = BruteForce(instance).optimum()
        else:
            expected = instances.optimum(instance, instance.k)
        assert costs_by_each_method(monkeypatch, instance) == {expected}
    assert sum(len(found.needs) for found in cuts) > 10


@pytest.mark.slow
def test_tightened_programs_agree_with_the_search_on_longer_rings(
    monkeypatch, small_thresholds
):
    cuts = noted(monkeypatch, cutting_planes, "deepest_cuts")
    branches = noted(monkeypatch, strong_branching._StrongRule, "_choose")
    cores = noted(monkeypatch, branch_and_cut, "_search_core")
    for rng in graphs.seeded(24):
        length = rng.randint(5, 9)
        edges = [*itertools.pairwise([*range(length), 0]), (2, length), (2, length)]
        pairs = [
            pair
            for pair in itertools.combinations(range(length + 1), 2)
            if rng.random() < 0.7
        ]
        links = [
            (u, v, 10 * min(v - u, abs(length - v + u)) + rng.randint(0, 12))
            for u, v in pairs
        ]
        instance = instances.instance_of(
            length + 1, edges, links, p=rng.choice([None, length // 2 + 2])
        )
        expected = run(instance, "paper").result.cost
        assert costs_by_each_method(monkeypatch, instance) == {expected}
    assert sum(len(found.needs) for found in cuts) > 10
    assert len(branches) > 2 and len(cores) > 2


@pytest.mark.parametrize("count", [2, pytest.param(8, marks=pytest.mark.slow)])
def test_regions_solved_apart_cost_as_much_as_the_plain_program(
    monkeypatch, small_thresholds, count
):
    parts = noted(monkeypatch, regions, "_restricted")
    for rng in graphs.seeded(count):
        petals = [[0, *range(first, first + 5)] for first in (1, 6, 11)]
        edges = [
            (petal[u], petal[v]) for petal in petals for u, v in chained(rng, 6)
        ] + [(0, 16)] * 2
        pairs = [pair for petal in petals for pair in itertools.combinations(petal, 2)]
        pairs += [*rng.sample(pairs, 8), (0, 16), (0, 16), rng.sample(range(17), 2)]
        base, rule = (
            rng.choice([20, 20, 10**25]),
            rng.choice(["distinct", "none", "copies"]),
        )
        links = [(u, v, base * abs(u - v) + rng.randint(0, 9)) for u, v in pairs]
        instance = instances.instance_of(17, edges, links, k=3, parallel=rule)
        with monkeypatch.context() as plain:
            plain.setattr(branch_and_cut, "tighten", lambda _: None)
            expected = augviz.solve(instance, "milp").cost
        assert costs_by_each_method(monkeypatch, instance) == {expected}
    assert len(parts) >= count // 2


@pytest.mark.slow
def test_cutting_planes_alone_prove_long_rings_and_chains_of_bridges(monkeypatch):
    monkeypatch.delattr(branch_and_cut, "_branch_with_highs")
    monkeypatch.delattr(branch_and_cut, "branch_strongly")
    nearly_equal = [
        (u, v, 1000 + (u * v * 7919 + u) % 97)
        for u, v in itertools.combinations(range(41), 2)
    ]
    odd_ring = augviz.Instance.from_networkx(nx.cycle_graph(41), nearly_equal)
    for instance in (
        irregular_ring(60),
        odd_ring,
        replace(topohub_network("topozoo/VtlWavenet2008"), k=3),
    ):
        first, again = augviz.solve(instance), augviz.solve(instance)
        assert first.status == "optimal" and first.links == again.links


def test_a_cancel_among_the_cutting_planes_keeps_the_answer_and_a_true_bound(
    monkeypatch,
):
    ring, clock = irregular_ring(40), Clock()
    optimum = augviz.solve(ring).cost
    monkeypatch.setattr(
        cutting_planes,
        "deepest_cuts",
        lambda *arguments: clock.stop() or deepest_cuts(*arguments),
    )
    result = run(ring, "milp", clock).result
    assert result.status == "feasible"
    assert 0.9 * optimum < result.lower_bound < optimum <= result.cost
