"""The exported player: every sample and the whole course, from a file."""

import io
import itertools
import json
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

import augviz
from augviz.export import exported, player_page
from augviz.formats import SAMPLES, sample
from augviz.lessons.course import course, tour_file
from augviz.model import Clock
from augviz.pipeline import run
from augviz.pipeline.summary import headline
from augviz.story import build_story
from augviz.story.look import PALETTES
from augviz.story.proof import with_proof
from tests.support.names import NAMES, awkward_instance

# For each step, for each pane, the boxes of the node labels.
LABEL_BOXES = """async (slider) => {
  const boxes = (pane) =>
    [...pane.querySelectorAll('[data-label="node"]')].map((label) =>
      label.getBoundingClientRect().toJSON());
  const steps = [];
  for (let step = 1; step <= slider.max; step++) {
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
    steps.push([...document.querySelectorAll(".av-picture")].map(boxes));
  }
  return JSON.stringify(steps);
}"""
ANSWERS = {
    "long-chains": "Add 3 links, cost 14. Optimal.",
    "cactus": "Add 5 links, cost 18. Optimal.",
    "ring-of-cliques": "Add 3 links, cost 12. Optimal.",
}


def page_of(instance):
    return exported(run(instance, watch=True), "html")


def overlap(one, other):
    return all(
        one[low] < other[high] and other[low] < one[high]
        for low, high in [("left", "right"), ("top", "bottom")]
    )


def sample_story(name):
    done = run(sample(name), watch=True)
    story = build_story(done)
    if name not in ANSWERS:
        return story
    assert ANSWERS[name] in headline(done)
    return with_proof(done, story, Clock())


@pytest.mark.parametrize("names", [SAMPLES[::2], SAMPLES[1::2]], ids=["even", "odd"])
def test_each_sample_plays_to_its_end_and_no_labels_overlap(open_export, names):
    user = open_export(player_page("Samples", list(map(sample_story, names))))
    for name in names:
        user.play_to_the_end("8" if name == "triangle" else "64")
        if name in ANSWERS:
            expect(user.narration).to_contain_text("no answer costs less")
            expect(user.button("Proof")).to_have_attribute("aria-current", "step")
        for step, panes in enumerate(json.loads(user.slider.evaluate(LABEL_BOXES)), 1):
            for boxes in panes:
                assert boxes, (name, step)
                pairs = itertools.combinations(boxes, 2)
                assert not any(overlap(*pair) for pair in pairs), (name, step)
        if name != names[-1]:
            user.button("Next step").click()  # which opens the next story


def test_it_works_in_a_sandboxed_frame_and_names_stay_text(open_export):
    user = open_export(
        "<iframe sandbox='allow-scripts' width=1200 height=700></iframe>"
    )
    user.page.locator("iframe").evaluate(
        "(frame, page) => { frame.srcdoc = page; }", page_of(awkward_instance())
    )
    frame = user.page.frame_locator("iframe")
    frame.get_by_role("button", name="Metric costs").click()
    expect(frame.locator(".av-heat")).to_contain_text(NAMES[4])
    frame.get_by_role("button", name="Last step").click()
    expect(frame.get_by_role("status")).to_contain_text(NAMES[0])
    expect(frame.locator("img")).to_have_count(0)


def test_the_tour_can_be_finished_with_right_and_wrong_answers(open_export):
    user = open_export(player_page(*course(tour_file()), course=True))
    user.button("Next step").click()
    user.button("Next step").click()
    user.button("Node B").click()
    user.button("Check").click()
    expect(user.narration).to_contain_text(
        "Not quite. B is not cut off from A. E has no other way"
    )
    user.button("Previous step").click()
    user.button("Next step").click()
    for node in "EFGH":
        user.button(f"Node {node}").click()
    user.button("Check").click()
    expect(user.narration).to_have_text("Right!")
    for _ in range(200):
        if "That is the whole algorithm" in user.narration.text_content():
            break
        user.page.keyboard.press("PageDown")
    expect(user.narration).to_contain_text("That is the whole algorithm")
    user.page.get_by_role("button", name="Lesson 4").click()
    for _ in range(2):
        user.button("Next step").click()
    user.button("4").click()
    expect(user.narration).to_have_text("Right!")
    user.page.get_by_role("button", name="Lesson 7").click()
    user.button("Next step").click()
    user.page.get_by_role("slider", name="Stretch").press("End")
    expect(user.narration).to_contain_text(
        "1,000 nodes and 996 candidates; its kernel still has 6 nodes"
    )


def test_a_lesson_without_intro_asks_its_first_question_and_given_nodes_are_no_picks(
    open_export,
):
    lessons = [
        {"instance": "sample:towns", "stages": ["Contract"]},
        {"instance": "sample:cut-nodes", "stages": ["Corners"], "outor": "Bye"},
    ]
    file = json.dumps({"augviz_lessons": 1, "lessons": lessons}).encode()
    user = open_export(player_page(*course(file), course=True))
    expect(user.narration).to_contain_text("see the start of lesson 2")
    for _ in range(2):
        user.button("Next step").click()
    expect(user.narration).to_contain_text(
        "Your turn. Click the nodes that are joined to A by 2 paths"
    )
    user.button("Node A").click()
    expect(user.narration).to_contain_text(
        "A is the node that the question starts from."
    )
    for name in ("Node B", "Node C", "Check"):
        user.button(name).click()
    expect(user.narration).to_have_text("Right!")
    user.page.get_by_role("button", name="Lesson 2").click()
    expect(user.narration).to_contain_text("“outor”")
    for _ in range(2):
        user.button("Next step").click()
    user.page.locator(".av-handles button").last.click()
    expect(user.narration).to_contain_text(
        "is a cut node, and those do not count here."
    )


def saved_texts(user):
    """Return the texts of the step's SVG, by what they label."""
    texts = {}
    for text in ElementTree.fromstring(user.save("This step as SVG")).iterfind(
        ".//{*}text"
    ):
        texts.setdefault(text.get("data-label"), []).append(text.text)
    return texts


def test_a_saved_step_shows_what_the_screen_shows(open_export):
    user = open_export(page_of(sample("huge-costs")))
    page, covers = user.page, set()
    for stage, steps in (("Input", 0), ("Metric costs", 1), ("Solve", -1)):
        user.button(stage).click()
        if steps:
            user.button("Next step" if steps > 0 else "Previous step").click()
        if page.locator(".av-heat").is_visible():
            expect(page.locator("[data-label=cost]").first).to_be_attached()
        cells = (
            page.locator(".av-cover:visible")
            .locator("[data-label=cost], th, td")
            .all_text_contents()
        )
        saved = saved_texts(user)
        assert sorted(saved.get("cost", [])) == sorted(filter(None, cells))
        assert saved["title"] == page.locator(".av-title").all_text_contents()
        assert " ".join(saved["caption"]) == user.narration.text_content()
        assert set(saved["legend"]) >= set(
            page.locator(".av-legend li").all_text_contents()
        )
        covers.add(len(cells))
    assert len(covers) == 3
    user.button("Metric costs").click()
    colours = (
        Image.open(io.BytesIO(user.save("This step as PNG")))
        .convert("RGB")
        .getcolors(1 << 20)
    )
    assert (
        max(
            count
            for count, colour in colours
            if colour == ImageColor.getrgb(PALETTES["light"]["blank"])
        )
        > 50_000
    )
    user.button("Show the network").click()
    assert "cost" not in saved_texts(user)


def test_beating_the_solver(open_export):
    user = open_export(page_of(sample("triangle")))
    user.page.get_by_text("Practise").click()
    user.button("Beat the solver").click()
    expect(user.narration).to_contain_text("4 cuts still open")
    user.button("Link A–E").click()
    user.button("Compare").click()
    expect(user.narration).to_contain_text(
        "The optimum is A–D, C–E, at 7. Yours costs 2 more."
    )


def test_a_branch_of_the_search_tree_opens_on_a_click(open_export):
    user = open_export(page_of(sample("islands")))
    user.button("Result").click()
    for _ in range(2):
        user.button("Previous step").click()
    spot = user.page.locator('[data-look="nodes answer"]').evaluate("""(path) => {
      const { x, y } = path.getPointAtLength(0).matrixTransform(path.getScreenCTM());
      return { x, y: y + 4 };
    }""")
    user.page.mouse.click(**spot)
    expect(user.narration).to_contain_text("Now everything merges into one node")


def test_the_animation_can_be_saved_as_a_video(open_export):
    user = open_export(page_of(sample("too-many-leaves")))
    user.allow_motion()
    user.page.get_by_role("combobox", name="Speed").select_option("8")
    video = user.save("The animation as a video")
    assert video.startswith(b"\x1a\x45\xdf\xa3") and len(video) > 5_000


def test_beating_the_solver_counts_a_pinned_link(open_export):
    user = open_export(
        page_of(augviz.constrained(sample("triangle"), pin=[("A", "D")]))
    )
    user.page.get_by_text("Practise").click()
    user.button("Beat the solver").click()
    expect(user.narration).to_contain_text("Cost 4 including 1 pinned link")
    user.button("Link C–E").click()
    user.button("Compare").click()
    expect(user.narration).to_contain_text(
        "The optimum is C–E, A–D, at 7. You matched it!"
    )
