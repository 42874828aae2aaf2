"""Figure 1 by hand, against the paper's own loops, and the Stretch slider."""

import itertools
import json
import math
import os
from fractions import Fraction

import pytest
from playwright.sync_api import expect

from augviz.export import exported
from augviz.export.modules import WEB, module_script
from augviz.formats import sample
from augviz.model import CostFormat
from augviz.paper.figure_1 import covered_cuts, metric_completion
from augviz.pipeline import run
from augviz.pipeline.identity import placed_links
from augviz.story import build_story
from augviz.story.game import cost_style
from tests.support import graphs, instances

# Each round is played by some moves out of order, and then by its hints.
PLAY = """(data) => {
  const completion = new Completion(data);
  const { pairs, nodes } = completion;
  const rounds = completion.rounds.map((t) => {
    const round = new Round(completion, t);
    const open = round.open.length;
    const links = pairs.filter(([u, v]) => round.table[u][v] !== null);
    for (const [at, link] of links.entries()) {
      round.make(round.shadow(link, at % nodes.length));
      if (at) round.make(round.triangle(link, links[at - 1]));
    }
    for (let hint; (hint = round.hint()); ) round.make(hint.move);
    const costs = pairs.map(([u, v]) => String(round.table[u][v]));
    return [Number(t), open, round.open.length, costs];
  });
  const shadows = pairs.map((uv) => nodes.filter((x) => completion.separates(x, uv)));
  return { rounds, shadows };
}"""


def computed(open_export, tmp_path, names, module, function, calls):
    entry = tmp_path / "entry.js"
    path = os.path.relpath(WEB / "player" / module, tmp_path)
    entry.write_text(
        f"import {{ {names} }} from {json.dumps(path)};\n"
        f"export default (_, calls) => {{ window.results = calls.map({function}); }};"
    )
    page = open_export(module_script(entry, calls)).page
    page.wait_for_function("window.results")
    return page.evaluate("window.results")


def small_runs():
    for rng in graphs.seeded(30):
        yield run(rng.choice([instances.by_one, instances.cut_nodes])(rng), "milp")
    offer = [(0, 1, 3, 1), (1, 4, 2, 2), (2, 5, 1, 1), (3, 4, 9, 1), (0, 2, 1, 1)]
    # Two rings of four meet in an empty node, which shows one cut twice.
    joined = [(0, 1), (1, 2), (3, 4), (4, 5)] * 2 + [(0, 3), (0, 5), (2, 3), (2, 5)]
    for edges in (joined, list(itertools.combinations(range(6), 2))):
        yield run(instances.instance_of(6, edges, offer, p=3), "milp")


def rounds_of_figure_1(done):
    """Return each round's number of improvements, and its costs."""
    structure, budget = done.question.structure, done.given.p
    links = placed_links(done.given, structure)
    columns = links.ends.tolist(), links.costs.tolist(), links.weights.tolist()
    rows = [
        (*ends, cost, weight if budget else 1)
        for ends, cost, weight in zip(*columns, strict=True)
    ]
    last = budget or structure.node_count
    c = metric_completion(structure, rows, last)
    pairs = list(itertools.combinations(range(structure.node_count), 2))
    found = {}
    for t in range(1, last + 1):
        improvements = 0
        for pair in pairs:
            own = [row[2] for row in rows if {*row[:2]} == {*pair} and row[3] <= t]
            improvements += c[t, *pair] < min([c.get((t - 1, *pair), math.inf), *own])
        costs = [str(c[t, *pair]).replace("inf", "null") for pair in pairs]
        found[t] = improvements, costs
    return found


def shadow_ends(structure, pair):
    cuts = covered_cuts(structure, *pair)
    return [
        node
        for node in range(structure.node_count)
        if all(covered_cuts(structure, end, node) <= cuts for end in pair)
    ]


@pytest.mark.slow
def test_the_students_moves_end_in_the_tables_of_figure_1(open_export, tmp_path):
    stories = [(done, build_story(done)) for done in small_runs()]
    cases = [(done, story["byHand"]) for done, story in stories if "byHand" in story]
    calls = [data for _, data in cases]
    played = computed(
        open_export, tmp_path, "Completion, Round", "figure1.js", PLAY, calls
    )
    assert len(cases) > 22 and cases[-2][0].question.structure.repeated_cuts
    for (done, _), result in zip(cases, played, strict=True):
        structure, expected = done.question.structure, rounds_of_figure_1(done)
        for t, at_first, at_last, costs in result["rounds"]:
            assert ((at_first, costs), at_last) == (expected[t], 0)
        assert costs == expected[max(expected)][1]
        assert not done.given.p or len(result["rounds"]) == done.given.p
        pairs = itertools.combinations(range(structure.node_count), 2)
        assert result["shadows"] == [shadow_ends(structure, pair) for pair in pairs]


def test_the_browser_writes_a_cost_as_python_does(open_export, tmp_path):
    calls, expected = [], []
    for rng in graphs.seeded(600):
        units = rng.randrange(10 ** rng.choice([0, 1, 3, 6, 12, 26, 60])) * 5
        scale = rng.choice([1, 2, 3, 10, 100, 1000, 7_000, 30_001, 10**9])
        write = CostFormat(rng.choice(["", "€"]), rng.choice([None, None, 0, 2]))
        calls.append(
            [str(units), {"scale": str(scale), "costStyle": cost_style(write)}]
        )
        expected.append(write.number(Fraction(units, scale)))
    function = "([units, prices]) => costText(BigInt(units), prices)"
    written = computed(open_export, tmp_path, "costText", "costs.js", function, calls)
    assert written == expected


def test_a_student_on_a_phone_lowers_costs_and_stretches_in_a_saved_page(open_export):
    user = open_export(exported(run(sample("triangle"), watch=True), "html"))
    page = user.page
    page.set_viewport_size({"width": 390, "height": 844})
    grid = page.get_by_role("application", name="Table of costs")
    names = build_story(run(sample("triangle"), watch=True))["byHand"]["names"]

    def pick(*picks):
        for ends in picks:
            if len(ends) == 1:
                user.button(f"Node {ends}").press("Enter")
                continue
            row, column = map(names.index, ends)
            grid.blur()
            grid.focus()
            for key in ["ArrowLeft", *["ArrowDown"] * row, *["ArrowRight"] * column]:
                page.keyboard.press(key)
            page.keyboard.press("Enter")

    def says(*parts):
        for part in parts:
            expect(user.narration).to_contain_text(part)

    user.button("Metric costs").click()
    user.button("Do it by hand").click()
    says("Round 1 allows 1 link", "improvements left")
    pick("AD")
    says("Now pick a node on its path")
    pick("E")
    says("Not legal. E is not on the path of A–D")
    pick("AD", "AE")
    says("Not legal.", "together need 2 links, and round 1 allows only 1 link")
    pick("A", "D", "B")
    says("Legal.", "lowers A–B from ∞ to 4 and B–D from ∞ to 4")
    pick("AD", "B")
    says("Legal, but it lowers nothing.")
    page.get_by_role("slider", name="Round").press("ArrowRight")
    says("After round 2", "A–E from 9 to 7")
    user.button("Do this round").click()
    pick("AB", "DE")
    says("share no end")
    user.button("Hint").click()
    user.button("More help").click()
    says("the triangle rule can lower", "Pick ")
    pick("AD", "DE")
    says("That lowers A–E from 9 to 7")
    user.button("Back").click()

    user.button("Kernel").click()
    stretch = page.get_by_role("slider", name="Stretch")
    stretch.press("End")
    says("The network has 500 nodes", "kernel still has 2 nodes")
    chart = page.get_by_role("img", name="500 nodes in the network, 2 in its kernel")
    expect(chart).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    user.button("Next step").click()
    expect(stretch).to_have_value("0")
    expect(chart).to_have_count(0)


def test_stretch_leaves_the_narration_its_room_and_stays_in_place(open_export):
    user = open_export(exported(run(sample("towns"), watch=True), "html"))
    page = user.page
    page.set_viewport_size({"width": 1366, "height": 768})
    user.button("Kernel").click()
    stretch = page.get_by_role("slider", name="Stretch")
    details = page.get_by_label("Open a folded one")
    place, told = stretch.bounding_box(), user.narration.bounding_box()
    assert place["y"] > told["y"] + told["height"]
    assert (
        place["y"] + place["height"]
        <= (page.locator(".av-legend li").first.bounding_box()["y"])
    )
    stretch.press("End")
    expect(details).to_have_count(0)
    assert stretch.bounding_box() == place
    assert page.locator(".av-growth svg").bounding_box()["height"] > 90

    stretch.press("Home")
    page.set_viewport_size({"width": 390, "height": 844})
    place, beside = stretch.bounding_box(), details.bounding_box()
    assert place["x"] + place["width"] < beside["x"] <= 390 - beside["width"]
