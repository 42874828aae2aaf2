"""With no listed candidates and no rule, the question is about all pairs.

`all` lists them, so it is the twin.
"""

import copy
import itertools
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.candidates import generation, is_shortlist, with_candidates
from augviz.candidates.all_pairs import PairCosts
from augviz.model import NO_LIMIT, CandidateRule, Clock
from augviz.pipeline import Question, all_pairs, run
from augviz.pipeline.column_generation import _Master
from augviz.pipeline.reduced_costs import PairScan
from augviz.pipeline.summary import headline
from augviz.proofs import checked_proof
from tests.support import graphs
from tests.support.command import call


def towns(rng, count, extra=0, lost=0, geographic=False):
    """A spanning tree of clustered towns, with some more edges and some fewer."""
    centres = [(rng.uniform(0, 50), rng.uniform(0, 50)) for _ in range(2 + count // 12)]
    spots = [
        tuple(rng.gauss(at, 1) for at in rng.choice(centres)) for _ in range(count)
    ]
    complete = nx.Graph()
    for one, other in itertools.combinations(range(count), 2):
        complete.add_edge(
            one, other, weight=np.hypot(*np.subtract(spots[one], spots[other]))
        )
    graph = nx.MultiGraph(nx.minimum_spanning_tree(complete).edges())
    graph.add_edges_from(rng.sample(range(count), 2) for _ in range(extra))
    graph.remove_edges_from(rng.sample(list(graph.edges), lost))
    for node, spot in enumerate(spots):
        if rng.random() > 0.03:
            graph.nodes[node].update(
                zip(("lon", "lat") if geographic else "xy", spot, strict=True)
            )
    return augviz.Instance.from_networkx(graph)


def listed_in_full(instance):
    return replace(
        instance, candidate_rule=replace(instance.candidate_rule, pairs="all")
    )


@pytest.fixture
def short_lists(monkeypatch):
    """Small networks are then priced too, and their first lists seldom hold the
    optimum.
    """
    monkeypatch.setattr(generation, "ALL_PAIRS_NODES", 0)
    monkeypatch.setattr(generation, "SHORTLIST_NEAREST", 1)
    monkeypatch.setattr(all_pairs, "FIRST_PAIRS", -8)


def mixed(rng):
    count = rng.randint(10, 26)
    kind = rng.choice(
        ["edge", "edge", "node", "node", "ring", "pieces", "join", "terminals", "far"]
    )
    extra = count if kind == "ring" else rng.randint(0, 3)
    instance = towns(
        rng, count, extra, 4 * (kind in ("pieces", "join")), rng.random() < 0.5
    )
    options = {
        "node": {"connectivity": "node", "k": rng.choice([2, 2, 3])},
        "pieces": {"k": 2},
        "terminals": {
            "terminals": rng.sample(instance.nodes, 4),
            "k": rng.choice([2, 3]),
        },
        "far": {"k": 3},
    }.get(kind, {})
    rule = CandidateRule(
        "auto", rng.choice([None, None, None, "hops", "unit"]), rng.random() < 0.2
    )
    parallel = rng.choice(["distinct", "distinct", "copies", "none"])
    instance = replace(instance, candidate_rule=rule).with_options(
        parallel=parallel, **options
    )
    links = augviz.solve(listed_in_full(instance)).links
    return instance.with_options(
        p=rng.choice([None, *(max(0, len(links) - fewer) for fewer in (1, 2, 3))])
    ), links


@pytest.mark.slow
def test_the_default_is_the_optimum_of_all_pairs_and_is_proved_so(
    short_lists, monkeypatch
):
    gains = 0
    for seed, rng in enumerate(graphs.seeded(30)):
        # The first solve ends with its first answer, or with its optimum.
        monkeypatch.setattr(all_pairs, "FIRST_GAP", 10**9 if seed % 3 else 0)
        instance, _ = mixed(rng)
        truth, done = augviz.solve(listed_in_full(instance)), run(instance)
        assert (done.result.status, done.result.cost, done.result.among) == (
            truth.status,
            truth.cost,
            "all",
        ), seed
        first = with_candidates(instance)
        closed = replace(first, candidates=replace(first.links, among="listed"))
        gains += augviz.solve(closed).cost != truth.cost
        if seed % 2:
            for in_full in (False, True):
                proof = checked_proof(done, Clock(), in_full)
                assert not (in_full and is_shortlist(proof.instance)), seed
                assert (
                    augviz.check_proof(json.loads(proof.json())).cost == truth.cost
                ), seed
    assert gains >= 5


def analyses(instance, links, far):
    return {
        "curve": [
            (point.p, point.cost) for point in augviz.budget_curve(instance).points
        ],
        "marks": augviz.solve(
            augviz.constrained(instance, pin=[far], ban=links[:2])
        ).cost,
        "with": augviz.explain_link(instance, far).best_with.cost,
        "without": augviz.explain_link(instance, links[0]).best_without.cost,
        "check": augviz.check_answer(instance, links).gap,
        "compare": augviz.compare(instance, {"mine": links}, methods=())
        .answers[-1]
        .ratio,
        "remedy": augviz.remedy(instance).least_budget,
        "table": len(instance.candidate_table()),
    }


@pytest.mark.slow
def test_every_analysis_is_about_all_pairs(short_lists):
    for seed, rng in enumerate(graphs.seeded(5)):
        instance, links = mixed(rng)
        far = rng.choice(list(nx.non_edges(instance.to_networkx())))
        assert analyses(instance, links, far) == analyses(
            listed_in_full(instance), links, far
        ), seed


@pytest.mark.slow
def test_the_kernel_and_a_fixed_sum_are_about_all_pairs(short_lists):
    for seed, rng in enumerate(graphs.seeded(12)):
        instance = towns(rng, 18, extra=rng.choice([0, 2, 14])).with_options(
            p=rng.choice([None, 2, 3])
        )
        full = listed_in_full(instance)
        assert (
            augviz.solve(augviz.kernel_of(instance)).cost == augviz.solve(full).cost
        ), seed
        banned = [
            augviz.constrained(each, ban=augviz.protect(full, 40).links[:1])
            for each in (instance, full)
        ]
        for one, twin in ((instance, full), banned):
            found, truth = augviz.protect(one, 40), augviz.protect(twin, 40)
            assert (found.status, found.exposure, found.cost) == (
                "optimal",
                truth.exposure,
                truth.cost,
            ), seed


def test_marks_on_a_shortlist_survive_a_file(short_lists, tmp_path):
    instance = towns(next(graphs.seeded(1)), 24).with_options(p=5)
    ban = augviz.solve(instance).links[:2]
    file = tmp_path / "marked.json"
    file.write_text(augviz.to_json(augviz.constrained(instance, ban=ban)))
    result = augviz.solve(augviz.load(file))
    assert (result.among, result.cost) == (
        "all",
        augviz.solve(augviz.constrained(listed_in_full(instance), ban=ban)).cost,
    )


@pytest.mark.slow
def test_earnings_of_unlisted_pairs_are_those_of_the_program(short_lists):
    half_sums = 0
    for rng in graphs.seeded(25):
        question = Question.of(towns(rng, 30).with_options(p=rng.choice([None, 6, 7])))
        scan = PairScan(PairCosts(question.instance), NO_LIMIT)
        master = _Master(question, scan, NO_LIMIT)
        *_, certificate = master.certificates()
        found = scan.cheapest(certificate.earnings, master.pairs, 2**62, 1000)
        master._add_columns(found.pairs)
        reduced = (
            master.costs << certificate.bits
        ) - master.matrix.T @ certificate.prices
        assert reduced[-len(found.pairs) :].tolist() == found.reduced.tolist()
        half_sums += (master.terms.sum(axis=1) * certificate.prices).any()
    assert half_sums > 5


def test_a_proof_must_rule_out_the_unlisted_pairs(short_lists):
    instance = towns(next(graphs.seeded(1)), 40)
    proof = json.loads(checked_proof(run(instance), Clock()).json())
    assert augviz.check_proof(proof)
    weaker, nearer = copy.deepcopy(proof), copy.deepcopy(proof)
    weaker["unlisted"]["prices"].popitem()
    for node in nearer["instance"]["nodes"]:
        node.update({key: node[key] / 10 for key in "xy" if key in node})
    assert all(
        "not listed" in augviz.check_proof(each).flaw for each in (weaker, nearer)
    )


@pytest.mark.parametrize("limit", ["PRICED_NODES", "MOST_PAIRS"])
@pytest.mark.slow
def test_unsettled_pairs_give_a_true_bound_and_no_promise(
    short_lists, monkeypatch, limit
):
    monkeypatch.setattr(all_pairs, limit, 0)
    monkeypatch.setattr("augviz.pipeline.column_generation.ROUNDINGS", 0)
    unsettled = 0
    for seed, rng in enumerate(graphs.seeded(25)):
        instance, _ = mixed(rng)
        truth, done = augviz.solve(listed_in_full(instance)), run(instance)
        if done.result.status in ("optimal", "infeasible"):
            assert (done.result.status, done.result.cost) == (
                truth.status,
                truth.cost,
            ), seed
        else:
            unsettled += 1
            assert truth.cost is None or done.result.lower_bound <= truth.cost, seed
            assert "all pairs" in headline(done) and "Optimal" not in headline(done)
    assert unsettled


def test_large_networks_get_the_answer_for_all_pairs():
    europe = augviz.solve(augviz.load("topohub:backbone/europe_nosc", p=12))
    assert (europe.status, round(europe.cost), europe.among) == ("optimal", 4524, "all")
    africa = augviz.load("topohub:backbone/africa", connectivity="node")
    assert augviz.solve(africa.with_options(p=5)).status == "optimal"
    assert "5 links" in augviz.solve(africa.with_options(p=4)).reason
    assert augviz.solve(africa.with_options(p=7, max_cost=2405)).status == "optimal"


def test_a_rule_is_named_and_a_made_up_position_gives_an_estimate(tmp_path):
    graph = nx.path_graph(4)
    graph.add_nodes_from((node, {"lon": node, "lat": node % 2}) for node in range(3))
    file = tmp_path / "path.json"
    file.write_text(augviz.to_json(augviz.Instance.from_networkx(graph)))
    near = run(augviz.load(file, candidates="nearest:2"))
    assert "about" in headline(near) and "2 nearest" in headline(near)
    said = json.loads(call("solve", file, "--json", "--candidates", "nearest:2").stdout)
    assert said["among"] == "nearest:2" and said["notes"] == list(near.result.notes)
    assert [link.get("estimated") for link in said["links"]] == [True]
    assert call("export", file, "-o", tmp_path / "plan.csv").exit_code == 0
    assert "estimated" in (tmp_path / "plan.csv").read_text()
    assert "about" not in headline(run(augviz.load(file, cost="hops")))
