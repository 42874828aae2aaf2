import json
from dataclasses import fields, replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import augviz
from augviz.app.document import Settings, Snapshot, digest_of
from augviz.app.editor.sheet import EDITED_NODES, to_sheet
from augviz.app.state import State
from augviz.app.workers import tasks
from augviz.candidates import with_candidates
from augviz.formats import (
    SAMPLES,
    from_fragment,
    read_graph,
    sample,
    to_fragment,
    topohub_network,
)
from augviz.model import (
    CandidateNote,
    CandidateRule,
    Clock,
    Instance,
    LinkTable,
    with_courses,
)
from augviz.model.site_weights import SiteWeights


def state_of(instance):
    return State(Snapshot(instance, to_sheet(instance)), Settings())


def through_the_browser(snapshot):
    return Snapshot.from_json(json.loads(json.dumps(snapshot.as_json)))


def test_a_draft_has_the_same_digest_after_a_way_through_the_browser():
    unplaced = read_graph(b"from,to,weight\na,b,1\nb,c,2\nc,c,1\n", "path.csv")
    assert unplaced.notes
    geant = topohub_network("topozoo/Geant2012")
    packed = Instance.from_networkx(nx.path_graph(EDITED_NODES + 1))
    grid = Instance.from_networkx(nx.grid_2d_graph(2, 3), max_cost="1/3")
    for instance in (
        *map(sample, SAMPLES),
        unplaced,
        geant,
        with_candidates(geant),
        packed,
        grid,
    ):
        snapshot = state_of(instance).snapshot
        again = through_the_browser(snapshot)
        assert (again.digest, augviz.to_json(again.instance)) == (
            snapshot.digest,
            augviz.to_json(instance),
        )
        assert list(map(type, again.instance.notes)) == list(map(type, instance.notes))


def test_every_part_of_an_instance_changes_its_digest():
    tour = sample("tour")
    dearer = LinkTable.from_rows(
        [(u, v, cost + Fraction(1, 10**30), w) for u, v, cost, w in tour.links.rows()]
    )
    changes = {
        "name": "x",
        "nodes": tour.nodes[::-1],
        "labels": tour.labels[::-1],
        "positions": tour.positions + 1,
    }
    changes |= {
        "geographic": True,
        "edges": tour.edges[1:],
        "candidates": dearer,
        "candidate_rule": CandidateRule("all"),
    }
    changes |= {"courses": with_courses(tour, [(*tour.edges[0], [(1, 1)])]).courses}
    changes |= {
        "pinned": (0,),
        "banned": (0,),
        "cost_unit": "€",
        "k": 3,
        "p": 9,
        "max_cost": 5,
        "partial": True,
    }
    changes |= {
        "connectivity": "node",
        "parallel": "none",
        "description": "x",
        "notes": ("x",),
    }
    changes |= {"terminals": tour.nodes[:2], "credit": "x"}
    changes |= {"site_weights": SiteWeights("homes", {tour.nodes[0]: 2})}
    unasked = {"hide_answer", "arrangement"}
    assert {*changes, *unasked} == {field.name for field in fields(Instance)}
    # Or showing the answer would solve again.
    assert digest_of(replace(tour, hide_answer=True)) == digest_of(tour)
    digests = {
        digest_of(replace(tour, **{name: value})) for name, value in changes.items()
    }
    assert len(digests - {digest_of(tour)}) == len(changes)
    assert digest_of(
        replace(tour, candidates=replace(tour.links, among="all"))
    ) != digest_of(tour)


@pytest.mark.parametrize(("terminals", "count"), [("AB", 3), ("ABC", 2), ("", 2)])
def test_remarks_of_an_earlier_release_open_as_far_as_they_hold(terminals, count):
    kept = state_of(
        sample("triangle").with_options(terminals=list(terminals))
    ).snapshot.as_json
    texts = [
        "a.csv: Line 1 is read as a heading.",
        "b.csv: Ignored 1 loop.",
        "c.csv: The table marks 2 terminals.",
    ]
    kept["notes"]["remarks"] = [
        {"text": text, "onCandidates": "loop" in text, "isDoubt": True}
        for text in texts
    ]
    notes = Snapshot.from_json(kept).instance.notes
    assert list(notes) == texts[:count]
    assert isinstance(notes[1], CandidateNote)


def test_an_answer_is_handed_out_only_under_its_own_document():
    state = state_of(sample("tour"))
    solved = tasks.solve(state.instance, "auto", Clock())
    state.answer = state.question_id, solved
    state.configure(engine="milp")
    assert state.solved is None
    state.configure(engine="auto")
    assert state.solved is solved
    state.change(state.instance.with_options(p=1))
    assert state.solved is None


@pytest.mark.parametrize("way", ["direct", "reload", "link"])
def test_without_marks_the_candidates_are_generated_again(way):
    geant = topohub_network("topozoo/Geant2012")
    state = state_of(geant)
    state.mark(with_candidates(geant.with_options(k=2)), (3,), (5,))
    assert (state.instance.k, state.instance.pinned, state.instance.banned) == (
        None,
        (3,),
        (5,),
    )
    if way == "reload":
        state.put(through_the_browser(state.snapshot))
    elif way == "link":
        state.open_link(to_fragment(state.instance, "auto", state.snapshot.generated))
    state.mark(state.instance, (), ())
    assert augviz.to_json(state.instance) == augviz.to_json(geant)


def test_a_pin_may_name_a_row_that_a_solve_has_added():
    geant = topohub_network("topozoo/Geant2012")
    state, every = state_of(geant), with_candidates(geant)
    shortlist = replace(every, candidates=every.links.take(np.arange(10)))
    state.mark(shortlist, (3,), ())
    state.mark(every, (3, 500), ())
    assert state.instance.link_name(500) == every.link_name(500)


def test_an_edit_that_changes_the_measure_clears_the_limit_until_it_is_undone():
    state = state_of(topohub_network("topozoo/Geant2012"))
    state.set_limit("2000")
    before = json.dumps(state.snapshot.as_json)
    kept = json.loads(before)
    kept["sheet"]["edges"].pop()
    state.take_edit(Snapshot.from_json(kept))
    assert (state.instance.max_cost, state.notice) == (2000, None)
    kept["sheet"]["links"] = [{"u": 0, "v": 9, "cost": "3", "weight": "1"}]
    state.take_edit(Snapshot.from_json(kept))
    assert state.instance.max_cost is None and "2,000 km is cleared" in state.notice
    assert through_the_browser(state.snapshot).instance.max_cost is None
    state.take_edit(Snapshot.from_json(json.loads(before)))
    assert state.instance.max_cost == 2000


def test_without_marks_listed_candidates_stay():
    state = state_of(sample("tour"))
    state.mark(state.instance, (), (0,))
    state.mark(state.instance, (), ())
    assert state.snapshot.digest == digest_of(sample("tour"))


@pytest.mark.parametrize(
    ("ending", "place"), [("", (0, None)), (".7", (6, None)), (".7.3", (6, 2))]
)
def test_a_link_names_a_step_and_a_folded_one(ending, place):
    shared = from_fragment(to_fragment(sample("tour")) + ending)
    assert (shared.step, shared.detail) == place
