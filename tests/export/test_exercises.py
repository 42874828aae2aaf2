"""Exercises: each promise against a slow twin that shares no code with the search."""

import csv
import html
import io
import json
import math
import os
import re
import subprocess
import sys
import zipfile
from functools import cache
from itertools import combinations, product

import networkx as nx
import pytest

import augviz
from augviz.api.instance import public
from augviz.app.workers.exercises import exercise_zip
from augviz.export.exercises.pictures import network_figure
from augviz.export.exercises.solution import worked_solution
from augviz.export.labels import overlap
from augviz.formats import from_fragment
from augviz.lessons.exercises import search
from augviz.lessons.exercises.difficulty import Difficulty
from augviz.model import Clock
from augviz.story.curves import point_at
from tests.support.command import call

LEVELS = [
    (Difficulty(), 6),
    (Difficulty(structure="cactus"), 3),
    (Difficulty(8, "tree", 2), 2),
    (Difficulty(11, "cactus", 4), 1),
]
for_each_level = pytest.mark.parametrize(("level", "count"), LEVELS, ids=str)


@cache
def tasks_of(level, count):
    return search.find_tasks(count, 1, level)


class Twin:
    """A task's cuts, by trying every set of nodes."""

    def __init__(self, instance):
        self.graph = instance.to_networkx()
        self.nodes = first, *rest = list(self.graph)
        sides = [
            {first, *some}
            for size in range(len(rest))
            for some in combinations(rest, size)
        ]
        edges = list(self.graph.edges())
        sizes = [sum((u in side) != (v in side) for u, v in edges) for side in sides]
        self.connectivity = min(sizes)
        self.cuts = [
            side
            for side, size in zip(sides, sizes, strict=True)
            if size == self.connectivity
        ]
        self.every = frozenset(range(len(self.cuts)))
        rows = instance.candidate_table().itertuples()
        self.costs = {(row.source, row.target): row.cost for row in rows}

    def parted(self, u, v):
        return frozenset(
            at for at, side in enumerate(self.cuts) if (u in side) != (v in side)
        )

    def covers(self, costs, wanted, most):
        """Return the cost and the links of each set that covers some cuts, sorted."""
        parted = {pair: self.parted(*pair) for pair in costs}
        return sorted(
            (sum(map(costs.get, links)), links)
            for size in range(1, most + 1)
            for links in combinations(costs, size)
            if wanted <= frozenset().union(*map(parted.get, links))
        )

    def least(self, costs, wanted, most):
        return min(self.covers(costs, wanted, most), default=[math.inf])[0]

    def corners(self):
        """Return the classes but those that join their two neighbours, and alone."""
        merged = nx.quotient_graph(self.graph, lambda u, v: not self.parted(u, v))
        joints = set(nx.articulation_points(merged))
        inner = [joint for joint in joints if len(merged[joint]) == 2]
        return sorted("".join(sorted(nodes)) for nodes in merged if nodes not in inner)

    def by_triangles(self, pairs):
        chains = nx.Graph()
        chains.add_weighted_edges_from((*pair, c) for pair, c in self.costs.items())
        alike = [pair for pair in combinations(self.nodes, 2) if not self.parted(*pair)]
        chains.add_edges_from(alike, weight=0)
        chains.add_nodes_from(self.nodes)
        lengths = nx.floyd_warshall(chains)
        return {(u, v): lengths[u][v] for u, v in pairs}

    def by_shadows(self, pairs):
        return {pair: self.least(self.costs, self.parted(*pair), 1) for pair in pairs}


@pytest.mark.slow
@for_each_level
def test_the_one_optimum_needs_both_rules_and_greedy_misses_it(level, count):
    tasks = tasks_of(level, count)
    for task in tasks:
        twin, result = Twin(public(task.instance)), augviz.solve(task.instance)
        assert len(twin.nodes) == level.nodes and twin.connectivity == level.target - 1
        assert set(twin.costs.values()) <= set(range(1, 10))
        (least, best), (second, _), *_ = twin.covers(twin.costs, twin.every, 10)
        assert least < second and len(best) == level.links and least == result.cost
        assert set(best) == {(link.source, link.target) for link in result.links}
        assert augviz.compare(task.instance, methods="greedy")["greedy"].cost > least

        corners = twin.corners()
        pairs = list(combinations([name[0] for name in corners], 2))
        for one_rule in (twin.by_triangles(pairs), twin.by_shadows(pairs)):
            assert twin.least(one_rule, twin.every, level.links) > least
        solution = worked_solution(task)
        assert solution.corners == corners
        told = " ".join(solution.derivations)
        assert "triangle" in told and "shadow" in told
        for table, most in zip(solution.tables, (1, level.links), strict=True):
            for (row, u), (column, v) in combinations(enumerate(corners), 2):
                cost = twin.least(twin.costs, twin.parted(u[0], v[0]), most)
                assert table[row][column] == str(cost).replace("inf", "∞")
    sizes = {(len(task.instance.edges), len(task.instance.links)) for task in tasks}
    assert len(sizes) == 1
    graphs = [nx.Graph(task.instance.edges.tolist()) for task in tasks]
    assert not any(nx.is_isomorphic(*pair) for pair in combinations(graphs, 2))


def points_of(shape):
    return [point_at(shape.points, step / 60) for step in range(61)]


@pytest.mark.slow
@for_each_level
def test_nothing_on_a_sheet_hides_anything(level, count):
    for task in tasks_of(level, count):
        figure = network_figure(task, chosen=())
        lines = [shape for shape in figure.shapes if shape.kind == "curve"]
        edges = [points_of(line)[6:-6] for line in lines if not line.dash]
        for one, other in combinations(edges, 2):
            assert min(abs(a - b) for a, b in product(one, other)) > 2
        labels = figure.labels
        assert len(labels) == level.nodes + level.candidates
        assert not any(overlap(a.room, b.room) for a, b in combinations(labels, 2))
        for label in labels:
            touching = [
                line
                for line in lines
                if min(abs(point - label.centre) for point in points_of(line)) < 12
            ]
            if label.text.isdigit():
                assert len(touching) == 1 and touching[0].dash
            else:
                assert all(label.centre in line.points for line in touching)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.mark.slow
def test_a_set_repeats_grows_and_is_never_mixed(tmp_path):
    folder = tmp_path / "week" / "tasks"
    command = sys.executable, "-m", "augviz", "exercises", "-n", "2", "-o", folder
    subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    first = files_in(folder)
    home = "http://127.0.0.1:8501/"
    with zipfile.ZipFile(
        io.BytesIO(exercise_zip(2, 1, Difficulty(), home, Clock()))
    ) as z:
        assert {name: z.read(name) for name in z.namelist()} == first

    assert call("exercises", "-n", 3, "-o", folder).exit_code == 0
    grown = files_in(folder)
    assert all(grown[name] == first[name] for name in first if re.search(r"\d", name))
    key = list(csv.DictReader(io.StringIO(grown["key.csv"].decode())))
    assert [row["task"] for row in key] == ["01", "02", "03"]
    for row in key:
        result = augviz.solve(augviz.load(folder / f"{row['task']}.json"))
        assert row["cost"] == str(result.cost)
        assert row["links"].split() == [f"{a.source}-{a.target}" for a in result.links]

    for other in (["-n", 1], ["-n", 3, "--seed", 2]):
        refused = call("exercises", *other, "-o", folder)
        assert refused.exit_code == 2 and "Nothing was written" in refused.stderr
    (folder / "key.csv").write_text("task,mark\n01,A\n")
    assert "key.csv" in call("exercises", "-n", 3, "-o", folder).stderr
    assert files_in(folder) == grown | {"key.csv": b"task,mark\n01,A\n"}


def test_the_students_files_hold_no_answer(tmp_path):
    made = augviz.exercises(1, app="https://example.org/augviz/?tab=Learn#v1.old")
    made.save(tmp_path)
    files = files_in(tmp_path / "students")
    sheets = {"01-sheet.html", "all-sheets.html"}
    assert set(files) == {"01.json", "01.html", "links.csv"} | sheets
    document = json.loads(files["01.json"])
    graph = {"augviz": 1, "name": "Task 01", "k": 2, "p": 3, "hide_answer": True}
    assert document["graph"] == graph
    pairs = [(link["source"], link["target"]) for link in document["candidates"]]
    assert pairs == sorted(pairs)

    packed = re.search(r'json">(.*?)</script>', files["01.html"].decode())[1]
    (story,) = json.loads(packed)["data"]["programme"]["stories"]
    assert list(story["scenes"]) == ["network"] and story["stages"] == ["Input"]
    assert not re.search(r'"best"|"chosen": \[\d|hulls|[Oo]ptim', json.dumps(story))
    assert len(story["game"]["links"]) == len(pairs)

    sheet = html.unescape(files["01-sheet.html"].decode())
    assert sheet.count("stroke-dasharray") == len(pairs)
    assert not re.search(r"<t[dh]>[^<]", sheet)
    address, fragment = made[0].link.split("#")
    assert address == "https://example.org/augviz/"
    assert made[0].link in files["links.csv"].decode()
    assert augviz.to_json(from_fragment(fragment).instance).encode() == files["01.json"]


@pytest.mark.parametrize(
    ("options", "told"),
    [
        (["-n", 0], "number of tasks"),
        (["--seed", -1], "seed"),
        (["--size", 40], "number of nodes"),
        (["--answer-links", 1], "number of links"),
        (["--answer-links", 2, "--structure", "cactus"], "at least 3 links"),
        (["--answer-links", 5, "--size", 7], "at least 9 nodes"),
        (["--answer-links", 5, "--size", 9], "No task was found"),
        (["--answer-links", 2, "--size", 7], r"Only \d different tasks? could"),
        (["--app", "example.org"], "address"),
    ],
)
def test_an_impossible_wish_is_refused(options, told, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 60)
    result = call("exercises", *options, "-o", tmp_path / "tasks")
    assert result.exit_code == 2 and re.search(told, result.stderr)
    assert not (tmp_path / "tasks").exists()
