import itertools
import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser

import networkx as nx
import pytest

import augviz
from augviz.export.report import to_report
from augviz.export.report.exposure import weak_spots
from augviz.export.report.findings import link_findings
from augviz.model import Clock
from augviz.pipeline import run
from tests.support.command import call
from tests.support.mixes import BruteForce, mixed
from tests.support.names import NAMES, awkward_instance


class Page(HTMLParser):
    """The tags, the text, the texts in maps, and the lines of each link's cells."""

    def __init__(self, done, clock=None, **known):
        super().__init__()
        self.tags, self.text, self.drawn, self.rows, self.open = set(), "", [], [], ""
        self.is_about_links = False
        self.feed(to_report(done, clock or Clock(), **known))
        self.rows = [row for row in self.rows if row]

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.open = tag
        if tag == "table":
            self.is_about_links = ("class", "links") in attributes
        elif tag == "h2":
            self.is_about_links = False
        elif tag == "tr" and self.is_about_links:
            self.rows.append([])
        elif tag == "td" and self.is_about_links:
            self.rows[-1].append([])

    def handle_data(self, data):
        self.text += data
        if data.strip() and self.open == "text":
            self.drawn.append(data)
        elif (
            data.strip()
            and self.open in ("td", "b", "small", "span")
            and self.is_about_links
            and self.rows
            and self.rows[-1]
        ):
            self.rows[-1][-1].append(data.strip())


def check_sites(brute, exposure, rows, needs):
    """The sites are ends of pairs that fall short.

    Where all are listed, no pair outside them does.
    """
    paths = zip(brute.pairs, brute.paths(rows), needs, strict=True)
    short = {pair for pair, have, need in paths if have < need}
    assert set(exposure.sites) <= {node for pair in short for node in pair}
    assert bool(exposure.sites) == bool(short)
    if not exposure.is_complete or (
        brute.by_node and (brute.goal > 2 or brute.instance.partial)
    ):
        return
    assert all(set(pair) & set(exposure.sites) for pair in short)
    if not brute.instance.partial and short:
        sites = {
            node
            for pair, need in zip(brute.pairs, needs, strict=True)
            if need
            for node in pair
        }
        parts = (
            part
            for size in range(2, len(sites))
            for part in itertools.combinations(sorted(sites), size)
        )
        largest = max(
            (
                len(part)
                for part in parts
                if short.isdisjoint(itertools.combinations(part, 2))
            ),
            default=0,
        )
        assert len(exposure.sites) == len(sites) - largest


@pytest.mark.slow
def test_figures_agree_with_brute_force_on_mixed_options():
    seen = Counter()
    for seed in range(120):
        instance = mixed(random.Random(seed))
        if instance.parallel == "copies" and seed % 2:
            instance = replace(
                instance, parallel="copies", connectivity="edge", k=3, p=6
            )
        done, brute = run(instance), BruteForce(instance)
        full = BruteForce(replace(instance, partial=False))
        check_sites(full, weak_spots(done.question, (), Clock()), (), full.needs)
        for finding in link_findings(done, Clock()):
            row, rival = finding.row, finding.runner_up
            check_sites(
                brute,
                finding.protects,
                [other for other in done.chosen if other != row],
                brute.needs,
            )
            marks = {
                "pinned": tuple(set(instance.pinned) - {row}),
                "banned": (*instance.banned, row),
            }
            assert rival.cost == brute.optimum(max_cost=None, **marks), seed
            if rival.cost is not None:
                listed = instance.links.rows()
                taken = Counter(done.chosen) - Counter(rival.dropped)
                rows = list(taken.elements())
                for link in rival.added:
                    twins = [at for at in range(len(listed)) if listed[at] == link]
                    rows.append(next(at for at in twins if at not in marks["banned"]))
                assert row not in rows and brute.covers(rows), seed
                assert sum(map(instance.links.cost, rows)) == rival.cost, seed
            price = None if row in instance.pinned else brute.tipping_price(row)
            assert finding.tipping_price == ("never" if price is None else price), seed
            seen.update(
                copies=finding.copies > 1,
                partial=bool(done.result.weak),
                node=brute.by_node,
            )
            seen.update(
                terminals=bool(instance.terminals), pinned=row in instance.pinned
            )
        if seed < 30:
            text = Page(done).text
            assert ("No plan meets the target" in text) == (brute.optimum() is None), (
                seed
            )
            assert ("Checked." in text) == (not done.question.is_partial), seed
            assert "not worked out" not in text, seed
    assert min(seen.values()) >= 3, seen


def number(text):
    return Fraction(re.search(r"[\d,.]*\d", text)[0].replace(",", ""))


def test_numbers_add_up_as_printed_and_links_have_no_order():
    page = Page(run(augviz.load("topohub:topozoo/Geant2012")))
    *rows, rounding, total = page.rows
    assert (rounding[0][0], rounding[1][0]) == ("Rounding", "−1\xa0km")
    assert sum(number(row[1][0]) for row in rows) - 1 == number(total[1][0])
    for _, price, _, rival, tip in rows:
        assert number(price[0]) + number(rival[0]) == number(tip[0])
        assert number(total[1][0]) + number(rival[0]) == number(rival[-1])
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)
    assert all(link[0] in rival[1] for link, _, _, rival, _ in rows)
    assert "generated by a rule: all pairs of sites" in page.text
    assert "about" not in str(rows).lower()


def test_a_runner_up_that_rests_on_an_estimate_says_so():
    path = nx.path_graph(5)
    for node, (x, y) in {0: (0, 0), 1: (9, 0), 3: (9, 9), 4: (0, 7)}.items():
        path.add_node(node, x=x, y=y)
    (_, price, _, rival, tip), _ = Page(run(augviz.Instance.from_networkx(path))).rows
    assert price == ["7"]  # between two true places
    assert rival[0].startswith("About ") and tip[0].startswith("About ")
    assert "(about " in rival[1] and rival[2].startswith("Total about ")


def test_names_stay_text():
    instance = awkward_instance()
    details = ((NAMES[0], tuple(NAMES[:3])),)
    page = Page(
        run(
            replace(
                instance,
                candidates=replace(instance.links, details=details),
                cost_unit="<img>",
            )
        )
    )
    assert not page.tags & {"script", "img", "a"}
    assert (
        all(name in page.text for name in NAMES)
        and f"{NAMES[0]}: {NAMES[2]}" in page.text
    )


def test_says_what_was_not_worked_out():
    done = run(augviz.load("sample:triangle"))
    late = Page(done, Clock(0), proof_failure="Time ran out.")
    assert (
        "the runner-up for 2 links" in late.text
        and "Not checked. Time ran out." in late.text
    )
    assert [row[1] for row in late.rows] == [["4"], ["3"], ["7"]]
    assert late.rows[0][3] == ["not worked out"]

    stopped = Page(
        replace(done, result=replace(done.result, status="feasible", lower_bound=5))
    ).text
    assert "a cheaper plan may exist. No plan costs less than 5." in stopped
    assert (
        "Not checked." in stopped
        and "No cheaper plan" not in stopped
        and "Tips at" not in stopped
    )

    unknown = replace(done.result, status="unknown", cost=None, links=())
    assert (
        "A plan may still exist" in Page(replace(done, result=unknown, chosen=())).text
    )
    for graph in (nx.cycle_graph(4), nx.empty_graph(1)):
        assert (
            "Nothing needs to be added"
            in Page(run(augviz.Instance.from_networkx(graph, k=2))).text
        )


def test_the_command_keeps_a_hidden_answer(tmp_path):
    task, out = tmp_path / "task.json", tmp_path / "report.html"
    call("export", "sample:triangle", "-o", task, "--hide-answer")
    assert (
        "Add --show-answer" in call("export", task, "-o", out, "--report").stderr
        and not out.exists()
    )
    assert (
        "must end in .html"
        in call("export", task, "-o", tmp_path / "a.svg", "--report").stderr
    )
    assert call("export", task, "-o", out, "--report", "--show-answer").exit_code == 0
    assert "2 new links, cost 7 in total" in out.read_text(encoding="utf-8")


def test_links_on_both_sides_of_an_ocean_get_close_ups():
    graph = nx.path_graph(50)
    for node in graph:
        graph.add_node(
            node,
            lon=node + (-120 if node < 25 else -20),
            lat=40 + node % 5,
            label=f"site {node}",
        )
    graph.add_edge(20, 30)
    page = Page(run(augviz.Instance.from_networkx(graph, [(0, 20, 2), (30, 49, 3)])))
    assert "Close-ups" in page.text
    assert {"site 0", "site 20", "site 30", "site 49"} <= set(page.drawn)


@pytest.mark.slow
def test_a_crowded_map_still_names_its_new_links():
    graph = nx.cycle_graph(460)
    graph.add_edge(0, "leaf")
    for at, node in enumerate(graph):
        graph.add_node(node, x=at % 23, y=at // 23)
    done = run(augviz.Instance.from_networkx(graph, [("leaf", 200, 1)]))
    assert "leaf" in Page(done, Clock(0), proof_failure="").drawn


def test_says_who_is_cut_off_and_which_lost_site_still_splits_the_network():
    """The two cheap links make triangles that meet at C."""
    offers = [("A", "C", 1), ("C", "E", 1), ("B", "D", 5), ("A", "E", 9)]
    path = augviz.Instance.from_networkx(nx.path_graph("ABCDE"), offers)
    text = Page(run(path)).text
    assert (
        "4 failures splits the network. At worst, losing B – C cuts off A and B."
        in text
    )
    assert "Losing the whole site C still cuts off D and E." in text
    assert "Adding B – D, for 5 more, would mend that." in text
    assert "One step down, 1 would leave an exposure of 3." in text
    assert "cannot mend that" in Page(run(replace(path, banned=(2, 3)))).text
    assert (
        "still cuts off" not in Page(run(path.with_options(terminals=["A", "B"]))).text
    )
    by_node = Page(run(path.with_options(connectivity="node"))).text
    assert "The site C" in by_node and "What other sums buy" not in by_node
