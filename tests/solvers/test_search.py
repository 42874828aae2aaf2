import pytest

from augviz.pipeline import run
from augviz.pipeline.traces import KernelTrace
from augviz.story import build_story
from tests.support import graphs, instances


@pytest.mark.slow
def test_each_recorded_branch_says_what_is_so():
    told = set()
    for rng in graphs.seeded(250):
        count = rng.randint(4, 6)
        edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
        links = instances.random_candidates(rng, count, 10)
        budget = instances.random_budget(rng)
        done = run(instances.instance_of(count, edges, links, p=budget), watch=True)
        if not isinstance(done.trace, KernelTrace):
            continue
        kernel, cover = done.trace.kernel, done.trace.kernel_cover
        sides = [kernel.structure.side(cut) for cut in kernel.structure.cuts()]
        found = []
        if cover.search.first_answer:
            found.append(kernel.links.total(cover.search.first_answer))
        for tried in cover.search.tried:
            ends = kernel.links.ends[list(tried.links)].tolist()
            if tried.ending == "answer":
                assert all(graphs.across(side, ends) for side in sides)
                assert tried.bound == kernel.links.total(tried.links)
                found.append(tried.bound)
            elif tried.ending == "branched":
                assert not graphs.across(range(*tried.span), ends)
            elif tried.ending == "bound" and tried.to_beat is not None:
                assert tried.bound >= tried.to_beat
            if tried.parent >= 0:
                parent = cover.search.tried[tried.parent]
                assert graphs.across(range(*parent.span), ends[-1:])
        assert min(found, default=None) == (cover.lower_bound if cover.chosen else None)
        endings = frozenset(tried.ending for tried in cover.search.tried)
        if (cover.status, endings) not in told:
            told.add((cover.status, endings))
            has_branches = len(cover.search.tried) > 1
            assert ("search" in build_story(done)["scenes"]) == has_branches
    seen = {ending for _, endings in told for ending in endings}
    assert seen == {"branched", "answer", "bound", "counting"}
