"""Every fact about nodes, candidates and completed costs, against brute force."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from functools import cached_property

import pytest

from augviz.analysis.follow.costs import Rule
from augviz.analysis.follow.follower import Follower
from augviz.analysis.follow.links import Reason, link_facts, link_uses
from augviz.analysis.follow.nodes import Role, node_facts
from augviz.analysis.follow.outline import outlined
from augviz.analysis.follow.spans import class_span
from augviz.analysis.follow.words import Fate
from augviz.model import Clock, InputError
from augviz.paper.corners import chain_ends
from augviz.pipeline import run, traces
from augviz.pipeline.identity import kernel_link_id
from tests.support import graphs, instances, mixes

MAKERS = [
    mixes.mixed,
    mixes.mixed,
    instances.by_one,
    instances.cut_nodes,
    instances.forest,
    instances.any_target,
]
SEEDS = 180


class Truth:
    """A cut is (side, failed nodes).

    Nothing here uses the product's cuts, flows or completion.
    """

    def __init__(self, done):
        self.done, self.given, self.links = done, done.given, done.given.links
        self.count, self.target, self.by_node = (
            len(done.given.nodes),
            done.given.k,
            done.question.by_node,
        )
        self.ends, self.chosen = self.links.ends.tolist(), Counter(done.chosen)
        self.edges = self.with_links(self.given.pinned)
        self.cuts = self.small_cuts(self.edges)
        self.class_cuts = self.small_cuts(self.edges, between_terminals=False)

    def with_links(self, rows):
        return self.given.edges.tolist() + [self.ends[row] for row in rows]

    def small_cuts(self, edges, between_terminals=True):
        if not self.by_node:
            sides = graphs.sides(self.count)
            sides = (
                filter(mixes.BruteForce(self.given).parts_terminals, sides)
                if between_terminals
                else sides
            )
            return [
                (side, ()) for side in sides if graphs.across(side, edges) < self.target
            ]
        failures = (
            gone
            for size in range(self.target)
            for gone in itertools.combinations(range(self.count), size)
        )
        return [
            (side, gone)
            for gone in failures
            for side in {
                frozenset(mixes.reached(edges, node, gone))
                for node in range(self.count)
                if node not in gone
            }
            if len(side) + len(gone) < self.count
        ]

    def parting(self, ends, cuts=None):
        return {
            cut for cut in (self.cuts if cuts is None else cuts) if crosses(ends, *cut)
        }

    def replace_well(self, rows, ends):
        """Return whether these links leave no weakest cut between two nodes."""
        if not self.by_node:
            return all(
                any(crosses(self.ends[row], *cut) for row in rows)
                for cut in self.parting(ends)
            )
        edges = self.edges + [self.ends[row] for row in rows]
        return all(
            ends[1] in mixes.reached(edges, ends[0], gone)
            for _, gone in self.parting(ends)
        )

    def cheapest_cover(self, ends, weight):
        fitting = (rows for rows in self.subsets if self.links.fits(rows, weight))
        return next(
            (
                self.links.total(rows)
                for rows in fitting
                if self.replace_well(rows, ends)
            ),
            None,
        )

    @cached_property
    def subsets(self):
        offered = self.done.question.offered.tolist()
        every = (
            rows
            for size in range(len(offered) + 1)
            for rows in itertools.combinations(offered, size)
        )
        return sorted(every, key=self.links.total)

    @cached_property
    def answers(self):
        return mixes.BruteForce(self.given).answers()

    def fate(self, row):
        if self.chosen[row]:
            return "chosen"
        if row in self.given.banned or (
            self.given.p is not None and self.links.weights[row] > self.given.p
        ):
            return "excluded"
        return (
            "passed-over"
            if self.parting(self.ends[row], self.small_cuts(self.with_links([])))
            else "no-cut"
        )

    def check_shortfall(self, shortfall, ends, edges):
        parting = self.parting(ends, self.small_cuts(edges))
        assert (shortfall is not None) == bool(parting)
        if shortfall:
            side, gone = set(shortfall.cut.side), shortfall.cut.removed
            assert crosses(ends, side, gone)
            assert mixes.BruteForce(self.given).parts_terminals(side)
            across = sum(crosses(edge, side, gone) for edge in edges)
            least = min(
                len(failed) if self.by_node else graphs.across(part, edges)
                for part, failed in parting
            )
            assert shortfall.paths == least
            assert (len(gone), across) == ((least, 0) if self.by_node else (0, least))


def crosses(ends, side, gone):
    return not set(ends) & set(gone) and (ends[0] in side) != (ends[1] in side)


def random_runs():
    # Seldom drawn at random.
    twins = instances.instance_of(
        2, [(0, 1)], [(0, 1, 2), (0, 1, 1)], k=3, parallel="none"
    )
    yield run(replace(twins, pinned=(0,)), watch=True)
    offers = [(0, 1, 1, 2), (1, 2, 1, 1), (0, 2, 1, 2)]
    path = instances.instance_of(3, [(0, 1), (1, 2)], offers, k=2, p=3)
    yield run(replace(path, pinned=(0,)), watch=True)
    edges = [(0, 1), (0, 2), (0, 3), (0, 5), (3, 5), (3, 4)]
    offers = [(1, 2, 1), (2, 4, 1)]
    yield run(instances.instance_of(6, edges, offers, connectivity="node"), watch=True)
    for seed in range(SEEDS):
        rng = random.Random(seed)
        instance = MAKERS[seed % len(MAKERS)](rng)
        try:
            yield run(
                instance,
                rng.choice(["auto", "auto", "auto", "milp", "paper"]),
                watch=True,
            )
        # The paper has no route for it, or two parallel links are pinned.
        except InputError:
            continue


@pytest.fixture(scope="module")
def followed():
    """Each run is followed from what the page keeps of it."""
    return [(Truth(done), Follower(outlined(done))) for done in random_runs()]


@pytest.mark.slow
def test_every_candidate(followed):
    seen = set()
    for truth, follower in followed:
        for row, ends in enumerate(truth.ends):
            link = link_facts(follower.stages, row)
            assert link.fate == follower.account(f"link {row}").fate == truth.fate(row)
            assert {row, *link.twins} == {
                at for at, other in enumerate(truth.ends) if set(other) == set(ends)
            }
            check_span(truth, link.span, ends)
            check_outcome(truth, row, link)
            seen |= {link.outcome.reason, link.fate, follower.stages.route}
    assert seen >= {
        *Reason.__args__,
        *Fate.__args__,
        "kernel",
        "direct",
        "forest",
        "join",
        "cuts",
        "met",
    }


def check_span(truth, span, ends):
    parting = truth.parting(ends)
    truth.check_shortfall(span.shortfall, ends, truth.edges)
    assert set(span.mended_by) <= set(truth.chosen)
    if span.cut_count is not None or not truth.by_node:
        assert (span.classes[0] != span.classes[1]) == bool(
            truth.parting(ends, truth.class_cuts)
        )
    if span.cut_count is not None:
        assert span.cut_count == len(
            {gone for _, gone in parting} if truth.by_node else parting
        )
        assert truth.done.result.cost is None or truth.replace_well(
            span.mended_by, ends
        )
    elif span.shortfall:
        side, _, gone = span.shortfall.cut
        added = set(truth.chosen) - set(truth.given.pinned)
        assert set(span.mended_by) >= {
            row for row in added if crosses(truth.ends[row], side, gone)
        }
        assert all(crosses(truth.ends[row], side, gone) for row in span.mended_by)


def check_outcome(truth, row, link):
    given, links, ends = truth.given, truth.links, truth.ends[row]
    reason, others, without = link.outcome
    costs_with_it = [cost for cost, answer in truth.answers if row in answer]
    assert (reason in ("pinned", "chosen")) == (row in truth.chosen)
    match reason:
        case "pinned":
            assert row in given.pinned
        case "chosen":
            assert without is not None, "no link of an answer can simply go"
            rest = (truth.chosen - Counter([row])).elements()
            truth.check_shortfall(without, ends, truth.with_links(rest))
        case "banned":
            assert row in given.banned
        case "too heavy":
            assert links.weights[row] > given.p
        case "too heavy with pins":
            assert given.p >= links.weights[row] > given.p - links.weight(given.pinned)
        case "beside a pin":
            assert given.parallel == "none"
            assert others[0] in given.pinned
            assert set(truth.ends[others[0]]) == set(ends)
        case "needless" | "needless with pins":
            assert not truth.parting(ends)
            assert (reason != "needless") == (truth.fate(row) == "passed-over")
        case "beaten":
            assert truth.replace_well(others, ends)
            assert links.total(others) < links.costs[row]
            assert not set(others) & set(given.banned)
            assert all(cost > truth.done.result.cost for cost in costs_with_it)
        case "undercut":
            (rival,) = others
            assert rival in truth.chosen
            assert truth.parting(truth.ends[rival]) == truth.parting(ends)
            assert links.costs[rival] <= links.costs[row]
        case "no answer":
            assert not truth.answers
        case "unused":
            assert all(cost >= truth.done.result.cost for cost in costs_with_it)


def test_every_node(followed):
    roles = set()
    for truth, follower in followed:
        for number in range(truth.count):
            node = node_facts(follower.stages, number)
            assert follower.account(f"node {number}").lines[-1].stage == "Result"
            assert len(node.edges) == sum(
                number in edge for edge in truth.with_links([])
            )
            assert node.neighbour_count == len(
                {end for edge in truth.edges if number in edge for end in edge}
                - {number}
            )
            assert set(node.chosen) == {
                row for row in truth.chosen if number in truth.ends[row]
            }
            assert set(node.candidates) == {
                row for row, ends in enumerate(truth.ends) if number in ends
            }
            assert list(node.candidates) == sorted(
                node.candidates, key=truth.links.cost
            )
            if node.home:
                check_class(truth, follower.stages, number, node.home)
                roles.add(node.home.role)
                continue
            sides = [side for side, gone in truth.cuts if gone == (number,)]
            assert len(node.sides) == len(sides) > 1
            joining = {
                row
                for row in truth.chosen
                for side in sides
                if crosses(truth.ends[row], side, [number])
            }
            assert set(node.bypasses) == joining
    assert roles >= set(Role.__args__)


def check_class(truth, stages, node, home):
    members = set(home.members)
    if stages.structure or not truth.by_node:
        assert members == {
            other
            for other in range(truth.count)
            if not truth.parting((node, other), truth.class_cuts)
        }
    assert set(home.leaving) == {
        at for at, edge in enumerate(truth.edges) if crosses(edge, members, ())
    }
    assert set(home.chosen) == {
        row for row in truth.chosen if crosses(truth.ends[row], members, ())
    }
    if stages.forest:
        assert home.degree == len(home.leaving)
        assert home.role == {0: "lone", 1: "leaf", 2: "chain"}.get(
            home.degree, "junction"
        )
    elif stages.structure and truth.by_node:
        sides_at = Counter(gone[0] for _, gone in truth.cuts if gone[0] in members)
        assert home.degree == len(sides_at)
        assert (home.role == "leaf") == (len(sides_at) == 1)
        assert (home.role == "chain") == (list(sides_at.values()) == [2, 2])
    elif stages.structure:
        assert (home.role == "leaf") == (len(home.leaving) < truth.target)
    if isinstance(trace := truth.done.trace, traces.KernelTrace):
        assert (home.role != "chain") == (home.number in trace.kernel.corners)
        if home.role == "chain":
            ends = chain_ends(trace.structure, home.number)
            way = {
                stop for _, *stops in trace.structure.passages(*ends) for stop in stops
            }
            assert home.number in way
            assert way & set(trace.kernel.corners.tolist()) == set(ends)


def test_every_completed_cost(followed):
    rules = set()
    for truth, follower in followed:
        stages = follower.stages
        if not stages.structure or len(truth.ends) > 8:
            continue
        # On a ring, links that cross cover more together than triangles give. The test
        # below has those costs.
        has_ring = not truth.by_node and stages.structure.circuit_length.max() > 2
        plain = [
            (number, own[0]) for number, own in enumerate(stages.own_members) if own
        ]
        for (one, first), (other, second) in itertools.combinations(plain, 2):
            falls = stages.costs.falls(one, other)
            least = truth.cheapest_cover((first, second), stages.residual.p)
            assert [cost.is_final for cost in falls] == [
                cost is falls[-1] for cost in falls
            ]
            assert has_ring or (falls[-1].cost if falls else None) == least
            for cost in falls:
                assert truth.links.total(cost.links) == cost.cost
                assert truth.replace_well(cost.links, (first, second))
                assert (cost.rule == "triangle") == (len(cost.links) > 1)
                is_own = truth.parting(truth.ends[cost.links[0]]) == truth.parting(
                    (first, second)
                )
                assert (
                    cost.rule == "triangle"
                    or truth.by_node
                    or (cost.rule == "candidate") == is_own
                )
                if stages.costs.budget is not None:
                    assert truth.links.weight(cost.links) <= cost.round
                    assert has_ring or cost.cost == truth.cheapest_cover(
                        (first, second), cost.round
                    )
                rules.add(cost.rule)
    assert rules == set(Rule.__args__)


def test_the_kernel_links_of_a_candidate_are_those_that_the_solver_had(followed):
    traced = [
        (truth, follower)
        for truth, follower in followed
        if follower.stages.route == "kernel"
    ]
    for truth, follower in traced:
        kernel = truth.done.trace.kernel
        derivations = kernel.derivations(list(range(len(kernel.links))))
        for row in range(len(truth.ends)):
            uses = link_uses(follower.stages, row)
            holding = [
                link
                for link, updates in enumerate(derivations)
                if row in [update.link for update in updates]
            ]
            told = (
                {
                    (cost.one, cost.other, cost.round, cost.cost)
                    for cost in uses.kernel_links
                }
                if uses
                else set()
            )
            assert told == {
                (*kernel_link_id(kernel, link), kernel.links.costs[link])
                for link in holding
            }
            assert all(cost.links[-1] == row for cost in (uses.gives if uses else ()))
        for link in range(len(kernel.links)):
            account = follower.account(
                "kernel {} {} {}".format(*kernel_link_id(kernel, link))
            )
            is_taken = (
                truth.done.result.cost is not None
                and link in truth.done.trace.kernel_cover.chosen
            )
            assert (
                any(line.text == "The solver takes it." for line in account.lines)
                == is_taken
            )
            assert set(account.links) == {update.link for update in derivations[link]}
    assert len(traced) > 30


@pytest.mark.slow
def test_the_shortcuts_for_large_structures_tell_part_of_the_same(
    followed, monkeypatch
):
    traced = [
        (truth, follower)
        for truth, follower in followed
        if follower.stages.route == "kernel"
    ]
    whole = [
        [
            (link_facts(f.stages, row), link_uses(f.stages, row))
            for row in range(len(truth.ends))
        ]
        for truth, f in traced
    ]
    monkeypatch.setattr("augviz.analysis.follow.links.SMALL_STRUCTURE", 0)
    monkeypatch.setattr("augviz.analysis.follow.stages.WHOLE_TABLE_NODES", 0)
    for (truth, _), links in zip(traced, whole, strict=True):
        hurried = Follower(outlined(truth.done))
        for row, (full, all_uses) in enumerate(links):
            link = link_facts(hurried.stages, row)
            assert link.outcome.reason == full.outcome.reason
            check_outcome(truth, row, link)
            if uses := link_uses(hurried.stages, row):
                assert not uses.is_whole
                assert set(uses.gives) <= set(all_uses.gives)
                assert set(uses.kernel_links) <= set(all_uses.kernel_links)
                assert uses.kernel_links or link.fate != "chosen"
                assert "drops out" not in " ".join(
                    hurried.account(f"link {row}").text()
                )


def test_cuts_between_classes_are_counted_once_also_at_empty_nodes():
    # They meet in an empty node.
    two_rings = [(0, 1), (1, 2), (3, 4), (4, 5)] * 2 + [(0, 3), (0, 5), (2, 3), (2, 5)]
    for edges in (
        two_rings,
        [(5 - one, 5 - other) for one, other in two_rings] + [(0, 6)] * 4,
    ):
        count = max(map(max, edges)) + 1
        stages = Follower(run(instances.instance_of(count, edges, []), "milp")).stages
        cactus = stages.structure
        assert cactus.repeated_cuts
        for ends in itertools.combinations(range(cactus.node_count), 2):
            showings = [
                cut
                for cut in (*cactus.cuts(), *cactus.repeated_cuts)
                if crosses(ends, cactus.side(cut), ())
            ]
            sides = [set(cactus.members(cut).tolist()) for cut in showings]
            distinct = {
                frozenset(side if 0 in side else set(range(count)) - side)
                for side in sides
            }
            assert class_span(stages, *ends).cut_count == len(distinct)


def test_a_run_that_stopped_before_it_began_has_true_fates():
    routes = set()
    for rng in graphs.seeded(20):
        instance = instances.by_one(rng)
        clock = Clock()
        clock.check_grace = clock.check
        clock.stop()
        done = run(instance, clock=clock)
        truth = Truth(
            replace(done, question=replace(done.question, instance=run(instance).given))
        )
        follower = Follower(done)
        routes.add(follower.stages.route)
        assert follower.account("node 0").lines[-1].stage == "Result"
        for row in range(len(instance.links)):
            account = follower.account(f"link {row}")
            assert account.fate == truth.fate(row)
            assert (
                done.result.status == "optimal"
                or "no answer with it costs less" not in account.lines[-1].text
            )
    assert {"none", "direct"} <= routes
