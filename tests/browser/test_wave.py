"""The wave from a node that the user picks, which the browser computes."""

import json
import os

from playwright.sync_api import expect

from augviz.export import exported
from augviz.export.modules import WEB, module_script
from augviz.formats import sample
from augviz.pipeline import run
from augviz.pipeline.identity import placed_links
from augviz.story import build_story
from augviz.story.wave import Wave
from tests.support import graphs, instances


def random_run(rng):
    count = rng.randint(3, 30)
    edges = rng.choice([graphs.random_tree, graphs.random_cactus])(rng, count)
    options = {"p": instances.random_budget(rng)}
    if rng.random() < 0.3:
        options |= {"k": 2, "connectivity": "node"}
    offer = instances.random_candidates(rng, count, most=2 * count)
    return run(instances.instance_of(count, edges, offer, **options), "milp")


def test_the_browser_finds_the_wave_that_python_does(open_export, tmp_path):
    calls, expected = [], []
    for rng in graphs.seeded(25):
        done = random_run(rng)
        story = build_story(done)
        if "wave" not in story:
            continue
        structure = done.question.structure
        links = placed_links(done.given, structure)
        others = set(range(structure.node_count)) - {story["wave"]["source"]}
        source = rng.choice(sorted(others))
        wave = Wave.of(structure, links, links.binding(done.given.p), source)
        vars(wave)["limits"] = list(map(int, story["wave"]["limits"]))
        for step in (step for step in story["steps"] if "wave" in step):
            since, until = int(step["wave"]["since"]), int(step["wave"]["until"])
            scenes = {"structure": story["scenes"]["structure"]}
            calls.append([{"wave": story["wave"], "scenes": scenes}, step, source])
            landings = [jump.update.node for jump in wave.jumps(since, until)]
            expected.append([wave.shades(until), landings])
    entry = tmp_path / "waves.js"
    path = os.path.relpath(WEB / "player" / "wave.js", tmp_path)
    entry.write_text(
        f"import {{ OwnWave }} from {json.dumps(path)};\n"
        "export default (_, calls) => { window.results = calls.map("
        "([story, step, source]) => new OwnWave().shown(story, step, `class ${source}`)"
        ").map(({ panes: [, { shades, links }] }) =>"
        " [shades.map(({ nodes }) => nodes), links.map(({ v }) => v)]); };"
    )
    page = open_export(module_script(entry, calls)).page
    page.wait_for_function("window.results")
    assert page.evaluate("window.results") == expected and len(expected) > 40


def test_the_wave_starts_at_the_selection_and_a_cell_keeps_no_other_story(open_export):
    done = run(sample("tour"), watch=True)
    story = build_story(done)
    user = open_export(exported(done, "html"))
    page = user.page
    first = next(at for at, step in enumerate(story["steps"]) if "wave" in step)
    user.slider.fill(str(first + 1))
    expect(user.narration).to_contain_text("the costs from Cove+2")
    user.find("Kiln")
    expect(user.narration).to_contain_text("The wave from Kiln")
    expect(page.get_by_text("The costs from Kiln")).to_be_visible()

    def click_cell(row, column):
        others = len(story["heat"]["names"]) - 1
        at = row * others + column - (column > row)
        page.locator("[data-label=cost]").nth(at).click()

    fallen = story["steps"][first]["heat"]["fallen"]
    click_cell(*fallen[0])
    expect(user.narration).to_contain_text("its shadow")
    click_cell(*next([0, at] for at in range(1, 10) if [0, at] not in fallen))
    expect(user.narration).to_contain_text("Round 1 allows")
