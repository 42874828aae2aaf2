"""`make picture` retakes every picture of the manual, from the real product.

`make picture ARGS="FILE OUT.gif"` films any other run.
"""

import io
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import Browser, Page, expect, sync_playwright

import augviz
from augviz.analysis.protect import Schedule, spend_in_phases
from augviz.export import exported
from augviz.export.fixed_sum import exported_plan
from augviz.model import Clock
from augviz.pipeline import run
from augviz.story import build_story
from tests.support.app import AUGVIZ, Visitor, launch_browser, serving
from tests.support.command import call
from tests.support.heuristics import cheapest_first

PICTURES = Path(__file__).with_name("pictures")
GEANT = "topohub:topozoo/Geant2012"
PATIENCE_MS = 120_000
MOVING_FRAMES = 6
FRAME_MS = 190
RESTING_MS = 1700
FILM_SIZE = (1024, 576)

# Each figure is a step of `sample:tour`: its stage, and its place in that stage.
STAGE_FIGURES = {
    "contract": ("Contract", -1),
    "tree": ("Tree", -1),
    "corners": ("Corners", -1),
    "metric-costs": ("Metric costs", -3),
    "kernel": ("Kernel", 0),
    "solve": ("Solve", -1),
    "result": ("Result", -1),
}


class Frame(NamedTuple):
    image: Image.Image
    milliseconds: int


def draw_stages() -> None:
    done = run(augviz.load("sample:tour"), watch=True)
    story = build_story(done)
    stages = [step["stage"] for step in story["steps"]]
    for name, (stage, place) in STAGE_FIGURES.items():
        steps = [step for step, other in enumerate(stages) if other == stage]
        figure = exported(done, "svg", story, steps[place])
        (PICTURES / f"{name}.svg").write_text(figure, encoding="utf-8")


def draw_figure() -> None:
    row = augviz.figure(augviz.load("sample:tour"), "input,tree,kernel", width=20)
    row.save(PICTURES / "figure.svg")


def draw_worst_case() -> None:
    found = augviz.worst_case(cheapest_first, nodes=6, seed=0, tries=500)
    with tempfile.TemporaryDirectory() as folder:
        found.save(folder)
        files = Path(folder, "instance.json"), Path(folder, "heuristic.json")
        call("compare", *files, "-o", PICTURES / "worst-case.svg")


def inspector(user: Visitor) -> None:
    user.button("Kernel").click()
    user.find("jade quay")
    expect(user.inspector).to_contain_text("It is chosen", timeout=PATIENCE_MS)
    user.button("Fit").first.click()


def by_hand(user: Visitor) -> None:
    user.button("Metric costs").click()
    user.button("Do it by hand").click()
    user.page.get_by_role("slider", name="Round").press("ArrowRight")
    user.button("Do this round").click()
    for node in ("Cove+2", "Elm+3"):
        user.button(f"Node {node}").press("Enter")
    user.page.get_by_role("application", name="Table of costs").focus()
    for key in (*["ArrowDown"] * 2, *["ArrowRight"] * 3, "Enter"):  # Elm+3 to Pine
        user.page.keyboard.press(key)
    expect(user.narration).to_contain_text("That lowers")


def stretch(user: Visitor) -> None:
    user.button("Kernel").click()
    slider = user.page.get_by_role("slider", name="Stretch")
    for stop in ("3", "6"):
        slider.fill(stop)
        user.button("Keep as mine").wait_for()


def homework(user: Visitor) -> None:
    user.button("Share").click()
    user.page.get_by_role("checkbox", name="Hide the answer").check()
    link = user.page.get_by_label("Share link").input_value()
    user.page.goto("about:blank")
    user.page.goto(link)
    expect(user.narration).to_contain_text("still open", timeout=PATIENCE_MS)
    user.budget.wait_for()
    user.find("cove nook")
    user.find("jade quay")


def draw(user: Visitor) -> None:
    user.tab("Draw")
    user.button("Node Jade").hover()
    user.page.mouse.down()
    user.button("Node Quay").hover()
    user.page.get_by_text("leaves remain").wait_for()


def compare(user: Visitor) -> None:
    explain_geant(user, "Compare")
    user.choose("This answer", "networkx")
    user.page.get_by_text("more than the optimum").first.wait_for()


def money(user: Visitor) -> None:
    explain_geant(user, "Trade-offs")
    user.page.get_by_text("Money against exposure", exact=True).click()
    user.page.get_by_text("worst first").first.wait_for()
    user.enter("Money to spend", "600")
    user.page.get_by_text("left, worst first").first.wait_for()


def paths(user: Visitor) -> None:
    explain_geant(user, "Paths")
    user.find("it mt", "Find paths")


def explain_geant(user: Visitor, part: str) -> None:
    user.choose("Published network", "GÉANT 2012")
    expect(user.headline).to_contain_text("km. Optimal.", timeout=PATIENCE_MS)
    user.button("Proof").wait_for()
    user.tab("Explain")
    user.panel("Explain").get_by_text(part, exact=True).click()
    user.settle()


def take_screenshots(browser: Browser) -> None:
    with serving() as (address, _):
        for scene in (
            inspector,
            by_hand,
            stretch,
            draw,
            homework,
            compare,
            money,
            paths,
        ):
            page = new_page(browser)
            page.emulate_media(reduced_motion="reduce")
            page.goto(address)
            user = Visitor(page)
            user.button("Proof").wait_for()
            user.budget.wait_for()
            scene(user)
            user.settle()
            if scene is not draw:  # its pointer is in mid-drag
                look_away(page)
            small = screenshot(page).quantize(256, Image.Quantize.FASTOCTREE)
            small.save(PICTURES / f"{scene.__name__}.png", optimize=True)
            page.close()


def show_report(browser: Browser) -> None:
    priced = augviz.load(GEANT, per_km=12_000, per_link=50_000, currency="€")
    sums = [3_000_000, 7_000_000, 17_000_000]
    found = spend_in_phases(priced, sums, Clock())
    plan = Schedule.of(sums, found.purchases)
    page = browser.new_page(viewport={"width": 940, "height": 1400})
    page.set_content(exported_plan(found.instance, plan, "html", Clock()))
    curve = page.locator(".curve").bounding_box()
    assert curve
    page.set_viewport_size({"width": 940, "height": int(curve["y"] + curve["height"])})
    small = screenshot(page).quantize(256, Image.Quantize.FASTOCTREE)
    small.save(PICTURES / "report.png", optimize=True)
    page.close()


def show_exercise(browser: Browser) -> None:
    """Put a sheet beside its solution."""
    width, height = 720, 940
    both = Image.new("RGB", (2 * width, height))
    page = browser.new_page(viewport={"width": width, "height": height})
    with tempfile.TemporaryDirectory() as folder:
        augviz.exercises(1, structure="cactus").save(folder)
        for at, name in enumerate(("students/01-sheet", "solutions/01-solution")):
            page.goto(Path(folder, f"{name}.html").as_uri())
            both.paste(screenshot(page), (at * width, 0))
    page.close()
    small = both.quantize(64, Image.Quantize.FASTOCTREE)
    small.save(PICTURES / "exercise.png", optimize=True)


def film(browser: Browser, source: str, output: Path) -> None:
    with serving(AUGVIZ, source) as (address, _):
        page = new_page(browser)
        page.clock.install()
        page.goto(address)
        user = Visitor(page)
        page.wait_for_timeout(3000)
        user.button("Proof").click()
        answer_step = str(int(user.slider.input_value()) - 1)
        user.button("First step").click()
        look_away(page)
        page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))

        frames = [shoot(page, RESTING_MS)]
        while user.slider.input_value() != answer_step:
            page.keyboard.press("ArrowRight")
            for _ in range(MOVING_FRAMES - 1):
                page.clock.run_for(FRAME_MS)
                frames.append(shoot(page, FRAME_MS * 2 // 3))
            page.clock.run_for(FRAME_MS)
            frames.append(shoot(page, RESTING_MS))
    # The answer comes first, for wherever the picture does not move.
    save_gif(frames[-1:] + frames[:-1], output)


def new_page(browser: Browser) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE_MS)
    return page


def look_away(page: Page) -> None:
    """Leave no focus ring and no tooltip in the picture."""
    page.evaluate("document.activeElement.blur()")
    page.mouse.move(0, 0)
    page.wait_for_timeout(2000)


def screenshot(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def shoot(page: Page, milliseconds: int) -> Frame:
    image = screenshot(page).resize(FILM_SIZE, Image.Resampling.LANCZOS)
    return Frame(image, milliseconds)


def save_gif(frames: list[Frame], output: Path) -> None:
    """Save the frames in one palette, which is taken from eight of them."""
    width, height = FILM_SIZE
    swatch = Image.new("RGB", (width, 8 * height))
    for row in range(8):
        swatch.paste(frames[row * len(frames) // 8].image, (0, row * height))
    palette = swatch.quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (
        frame.image.quantize(palette=palette, dither=Image.Dither.NONE)
        for frame in frames
    )
    first.save(
        output,
        save_all=True,
        append_images=rest,
        duration=[frame.milliseconds for frame in frames],
        loop=0,
        optimize=True,
    )


def main(arguments: list[str]) -> None:
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        if arguments:
            source, output = arguments
            film(browser, source, Path(output))
        else:
            draw_stages()
            draw_figure()
            draw_worst_case()
            take_screenshots(browser)
            show_exercise(browser)
            show_report(browser)
            film(browser, GEANT, PICTURES / "augviz.gif")


if __name__ == "__main__":
    main(sys.argv[1:])
