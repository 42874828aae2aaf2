import itertools

from augviz.pipeline import run
from augviz.solvers import structure_cuts
from tests.support import graphs, instances


def test_the_tightening_cuts_off_no_optimum(monkeypatch):
    monkeypatch.setattr(structure_cuts, "TIGHTENED_LENGTH", 3)
    added, add_rows = [], structure_cuts.add_ring_inequalities
    monkeypatch.setattr(structure_cuts, "add_ring_inequalities", lambda *arguments: added.append(add_rows(*arguments)))
    for rng in graphs.seeded(120):
        length = rng.randint(5, 10)
        edges = [*itertools.pairwise([*range(length), 0]), (2, length), (2, length)]
        pairs = [pair for pair in itertools.combinations(range(length + 1), 2) if rng.random() < 0.7]
        links = [(u, v, 10 * min(v - u, abs(length - v + u)) + rng.randint(0, 12)) for u, v in pairs]
        instance = instances.instance_of(length + 1, edges, links, p=rng.choice([None, length // 2 + 2]))
        assert run(instance, "milp").result.cost == run(instance, "paper").result.cost
    assert len(added) > 60
