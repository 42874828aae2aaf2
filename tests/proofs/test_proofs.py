import copy
import itertools
import json
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.checker import proofs as proof_check
from augviz.model import Clock
from augviz.pipeline import run
from augviz.proofs import cases, checked_proof, prover, relaxation
from tests.support import graphs, instances
from tests.support.command import call, lines
from tests.support.mixes import BruteForce, mixed


def cases_of(case):
    if "split" not in case:
        return [case]
    return [case, *cases_of(case["few"]), *cases_of(case["many"])]


def halves():
    """Half of each link covers the three leaves for 3, and whole links cost 4."""
    return augviz.Instance.from_networkx(
        nx.star_graph(3), [(1, 2, 2), (2, 3, 2), (1, 3, 2), (0, 1, 9)]
    )


def treat_as_large(monkeypatch):
    monkeypatch.setattr(prover, "READABLE_CASES", 1)
    monkeypatch.setattr(cases, "NARROWED_LINKS", 1)
    monkeypatch.setattr(relaxation, "UNSIFTED_CELLS", 0)


@pytest.mark.parametrize(
    "is_large", [pytest.param(False, marks=pytest.mark.slow), True]
)
def test_every_mix_of_options_gets_a_proof_of_its_optimum(monkeypatch, is_large):
    if is_large:
        treat_as_large(monkeypatch)
    seen = Counter()
    for rng in graphs.seeded(200):
        instance = rng.choice([mixed, mixed, instances.by_one])(rng)
        result = augviz.solve(instance.with_options(max_cost=None))
        try:
            proof = json.loads(json.dumps(augviz.prove(instance)))
        except augviz.InputError as error:
            assert instance.partial and "partial answer" in str(error)
            continue
        checked = augviz.check_proof(proof)
        expected = BruteForce(instance.with_options(k=result.k)).optimum(max_cost=None)
        assert checked and checked.cost == expected
        for case in cases_of(proof["case"]):
            seen.update(key for part in (case, *case.get("rows", [])) for key in part)
    way = "round" if is_large else "split"
    assert {"parts", "removed", "budget", "pair", way} <= set(seen)


def test_no_row_that_the_checker_accepts_is_false_for_any_answer():
    accepted = Counter()
    for rng in graphs.seeded(250):
        instance = mixed(rng).with_options(partial=False, max_cost=None)
        problem, rows = proof_check.Problem(json.loads(augviz.to_json(instance))), []
        for _ in range(12):
            labels = [rng.randrange(4) for _ in instance.nodes]
            first, second, removed = (
                [node for node, label in enumerate(labels) if label == at]
                for at in range(3)
            )
            stated = rng.choice(
                [
                    {"parts": [first]},
                    {"parts": [first, second], "removed": removed},
                    {"parts": [first], "removed": removed},
                    {"budget": True},
                    {"limit": rng.randrange(len(instance.links))},
                    {"pair": rng.sample(instance.nodes, 2)},
                    {
                        "round": {
                            str(at): rng.choice(["1/2", "1/3", "0"])
                            for at in range(len(rows))
                        }
                    },
                ]
            )
            try:
                rows.append(problem.row(stated, rows))
                accepted[tuple(stated)] += 1
            except proof_check.Flaw:
                pass
        factors = {
            str(at): str(Fraction(rng.randint(0, 9), 2)) for at in range(len(rows))
        }
        bound = problem.lower_bound(problem.weighted_sum(factors, rows))
        for cost, taken in BruteForce(instance).answers():
            assert cost >= bound
            copies = np.bincount(
                np.array(taken, dtype=int), minlength=len(problem.ends)
            )
            assert all(
                sum(row.coefficients * copies[row.links]) >= row.need for row in rows
            )
    assert len(accepted) == 6


@pytest.mark.parametrize("bits", [0, 30, 31, 61, 62, 63, 64, 200])
def test_the_checkers_sums_are_exact_at_any_size(bits):
    problem = proof_check.Problem(
        json.loads(augviz.to_json(halves().with_options(k=2)))
    )
    size = 2**bits
    rows = [problem.row({"parts": [[1]]}, [])]
    rows.append(problem.row({"round": {"0": size}}, rows))
    for first, second in itertools.product([0, 1, size], repeat=2):
        total = problem.weighted_sum({"0": first, "1": second}, rows)
        assert sum(total.coefficients.tolist()) == 3 * (first + second * size)


@pytest.mark.parametrize(("dear", "expected"), [([], None), ([(0, 2, 9, 1)], 10)])
def test_a_budget_that_is_one_short_of_long_weights_has_a_proof(dear, expected):
    heavy = 10**11
    links = [(0, 2, 1, heavy), (1, 3, 1, heavy), *dear]
    instance = augviz.Instance.from_networkx(nx.path_graph(4), links, p=2 * heavy - 1)
    checked = augviz.check_proof(augviz.prove(instance))
    assert checked and checked.cost == expected


def test_prices_that_no_checker_would_read_are_no_proof():
    links = [(0, 2, 9 * 10**3999), (1, 3, 9 * 10**3999 + 1)]
    instance = augviz.Instance.from_networkx(nx.path_graph(5), links)
    with pytest.raises(augviz.InputError, match="over 4,000 digits"):
        augviz.prove(instance)


def test_the_opening_samples_proof_adds_up_by_hand():
    done = run(augviz.load("sample:tour"))
    (leaf,) = checked_proof(done, Clock()).leaves()
    assert len(leaf.prices) <= 6 and all(
        price.denominator == 1 for _, price in leaf.prices
    )
    assert sum(price * row.need for row, price in leaf.prices) == 12


def dearer_answer(proof):
    proof["links"] = [1, 3]


def missing_case(proof):
    del proof["case"]["many"]


def case_for_both(proof):
    proof["case"] = proof["case"]["few"]


def cheaper_candidate(proof):
    proof["instance"]["candidates"][3]["cost"] = 0


def further_edge(proof):
    proof["instance"]["edges"].append({"source": 1, "target": 2})


def missing_edge(proof):
    del proof["instance"]["edges"][:2]


def too_few_links(proof):
    del proof["links"][0]


def no_answer_claimed(proof):
    proof["links"] = None


def negative_price(proof):
    proof["case"]["few"]["prices"]["0"] = "-1"


def split_between_whole_numbers(proof):
    proof["case"]["at_most"] += 0.5


def unknown_node(proof):
    proof["case"]["rows"] = [{"parts": [["nobody"]]}]


@pytest.mark.parametrize(
    "spoil",
    [
        dearer_answer,
        missing_case,
        case_for_both,
        cheaper_candidate,
        further_edge,
        missing_edge,
        too_few_links,
        no_answer_claimed,
        negative_price,
        split_between_whole_numbers,
        unknown_node,
    ],
)
def test_a_spoilt_proof_is_refused(spoil, tmp_path):
    proof = augviz.prove(halves())
    assert augviz.check_proof(proof).cases == 2
    spoil(proof)
    (file := tmp_path / "spoilt.json").write_text(json.dumps(proof))
    result = call("verify", file)
    assert result.exit_code == 1 and "Does not hold" in result.stdout


def test_any_raised_price_is_refused_where_the_links_then_earn_too_much():
    proof = augviz.prove(augviz.load("topohub:topozoo/Geant2012"))
    for row, price in proof["case"]["prices"].items():
        raised = copy.deepcopy(proof)
        raised["case"]["prices"][row] = str(Fraction(price) + 1000)
        assert "leave room" in augviz.check_proof(raised).flaw


def test_the_command_writes_and_verifies_proofs(tmp_path):
    samples = "sample:tour", "sample:too-many-leaves"
    solved = lines(call("solve", *samples, "--proof", tmp_path, "--json"))
    files = [tmp_path / "tour.proof.json", tmp_path / "too-many-leaves.proof.json"]
    assert [line["proof"] for line in solved] == list(map(str, files))
    result = call("verify", *files, "--json")
    assert result.exit_code == 0
    verdicts = [(line["holds"], line["cost"]) for line in lines(result)]
    assert verdicts == [(True, 12), (True, None)]
    assert call("verify", tmp_path / "none.json").exit_code == 2
    assert (
        "must name a folder"
        in call("solve", "sample:tour", "sample:k4", "--proof", tmp_path / "x").stderr
    )


def test_optimal_is_kept_apart_from_proved(tmp_path):
    file = tmp_path / "proof.json"
    (partial,) = lines(
        call("solve", "sample:uncrossed-cut", "--partial", "--proof", file, "--json")
    )
    assert (partial["status"], partial["proof"]) == ("optimal", None)
    assert "partial" in partial["proof_error"]
    late = call("solve", "sample:join-up", "--time-limit", 0, "--proof", file)
    assert late.exit_code == 3 and "Optimal" in late.stdout
    assert "No proof was written. Time ran out" in late.stderr
    assert not file.exists()


def test_the_checker_imports_no_solver():
    code = (
        "import sys, augviz.checker.proofs; print({'highspy', 'scipy',"
        " 'augviz.solvers'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True).strip()
        == "set()"
    )
