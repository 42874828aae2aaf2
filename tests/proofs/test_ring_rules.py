"""A ring's rules follow from partitions, as the checker reads them."""

import itertools
import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import augviz
from augviz.checker import proofs as proof_check
from augviz.model import NO_LIMIT, Clock
from augviz.pipeline import Question, run
from augviz.pipeline.partitions import Partitions
from augviz.proofs import Leaf, Proof, cases, checked_proof
from augviz.proofs.document import proof_document
from augviz.proofs.rings import RingRule, long_rings
from augviz.proofs.rows import RowMaker
from augviz.story import build_story
from augviz.story.proof.stage import proof_stage
from tests.proofs.test_proofs import treat_as_large
from tests.solvers.test_rings import chained
from tests.support import graphs, instances


def ring_like(rng, most_nodes):
    """Return a ring, a path or a doubled ring, with all pairs at random costs."""
    count = rng.randint(5, most_nodes)
    edges, options = chained(rng, count), {"k": 3}
    if rng.random() < 0.2:
        edges = 2 * [*itertools.pairwise(range(count)), (0, count - 1)]
        options = {"k": 5}
    elif rng.random() < 0.3:
        options["connectivity"] = "node"
    scale = rng.choice([1, 1, 10**20])
    rows = [
        (
            one,
            other,
            scale * (10 * min(other - one, count - other + one)) + rng.randrange(30),
        )
        for one, other in itertools.combinations(range(count), 2)
    ]
    options["parallel"] = rng.choice(["distinct", "distinct", "copies", "none"])
    options["p"] = rng.choice([None, None, count // 2 + 1])
    instance = instances.instance_of(count, edges, rows).with_options(**options)
    marked = rng.sample(range(len(rows)), 2)
    return rng.choice(
        [instance, replace(instance, pinned=(marked[0],), banned=(marked[1],))]
    )


def test_the_checker_derives_each_rule_or_a_stronger_one():
    derived = 0
    for rng in graphs.seeded(60):
        question = Question.of(ring_like(rng, 12))
        instance = question.instance
        maker = RowMaker(Partitions(question, NO_LIMIT), np.arange(len(instance.links)))
        for ring in long_rings(maker.partitions):
            edges, groups = rng.sample(range(ring.length), ring.length), []
            while edges:
                size = rng.randint(1, 2)
                groups.append(tuple(sorted(edges[:size])))
                edges = edges[size + (len(groups) > 1) * rng.randint(0, 1) :]
            (row,) = maker.ring_rules(ring, [RingRule(ring, tuple(groups))])
            leaf = Leaf(((row, 1),), 0, impossible=False)
            document = proof_document(Proof(instance, (), leaf), NO_LIMIT)
            problem, rows = proof_check.Problem(document["instance"]), []
            for stated in document["case"]["rows"]:
                rows.append(problem.row(stated, rows))
            room = np.zeros(len(instance.links), dtype=int)
            room[row.links] = row.coefficients
            room[rows[-1].links] -= rows[-1].coefficients
            assert rows[-1].need == row.need and room.min() >= 0
            assert row.coefficients.max() <= row.ceiling
            derived += 1
    assert derived > 40


@pytest.mark.slow
@pytest.mark.parametrize("rounds", [3, 0])
def test_rings_with_any_options_get_a_proof_and_its_story(monkeypatch, rounds):
    treat_as_large(monkeypatch)
    monkeypatch.setattr(cases, "PASS_ROUNDS", rounds)
    seen = Counter()
    for rng in graphs.seeded(14):
        done = run(ring_like(rng, 8))
        proof = checked_proof(done, Clock())
        assert augviz.check_proof(json.loads(proof.json())).cost == done.result.cost
        assert proof_stage(done, build_story(done), proof)["steps"]
        for leaf in proof.leaves():
            seen.update(type(row.reason).__name__ for row, _ in leaf.prices)
    assert seen["Assumption"] and bool(seen["RingRule"]) == bool(rounds)


@pytest.mark.slow
def test_a_network_of_long_chains_takes_few_cases():
    proof = augviz.prove(augviz.load("topohub:topozoo/VtlWavenet2008", k=3))
    checked = augviz.check_proof(proof)
    assert float(checked.cost) == 4017.822 and checked.cases < 30
