"""`make sheet` shoots each stage of many networks in the real player, into sheet/.

`make sheet ARGS="Geant2012 net.gml"` does only those: a path, a name for `augviz.load`,
or a part of a name on the whole sheet. `ARGS=--help` lists the options.
"""

import io
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import click
from PIL import Image, ImageDraw
from playwright.sync_api import Browser, sync_playwright

import augviz
from augviz.export.page import player_page
from augviz.graph import components
from augviz.pipeline import Run, run
from augviz.story import Story, build_story
from benchmarks.measure import SHARED_FILES
from tests.support.app import launch_browser

BUILT_IN = (
    "sample:tour",
    "sample:triangle",
    "sample:towns",
    "topohub:topozoo/Geant2012",
    "topohub:topozoo/Aarnet",
    "topohub:topozoo/Arpanet19728",
    "topohub:topozoo/Bellcanada",
    "topohub:topozoo/Bellsouth",
    "topohub:topozoo/Carnet",
    "topohub:topozoo/Chinanet",
    "topohub:topozoo/Dfn",
    "topohub:topozoo/Forthnet",
    "topohub:topozoo/Surfnet",
    "topohub:topozoo/TataNld",
    "topohub:sndlib/brain",
    "topohub:sndlib/cost266",
    "topohub:sndlib/germany50",
    "topohub:sndlib/nobel-eu",
    "topohub:sndlib/pioro40",
    "topohub:sndlib/ta2",
)
PROMISED = ("Contract", "Tree|Cactus", "Corners", "Metric costs", "Kernel", "Result")
PROMISED_NODES = 10_000
WIDTH, HEIGHT = 1280, 720
COLUMNS, ROWS = 2, 4
SHRUNK = 960, 540
PATIENCE_MS = 300_000
GO_TO = """async (slider, step) => {
  slider.value = step + 1;
  slider.dispatchEvent(new Event("input"));
  await new Promise(requestAnimationFrame);
}"""


def _short(source: str) -> str:
    return source.removeprefix(f"{SHARED_FILES}/")


def sources(names: tuple[str, ...]) -> list[str]:
    files = [path for path in sorted(SHARED_FILES.glob("*")) if path.suffix != ".tsv"]
    every = [*map(str, files), *BUILT_IN]
    found = []
    for name in names:
        matches = [source for source in every if name in _short(source)]
        found += matches or [name]
    return found or every


def missing_stages(done: Run, story: Story) -> list[str]:
    count = len(done.given.nodes)
    if count > PROMISED_NODES or components(count, done.given.edges)[0] > 1:
        return []
    told = set(story["stages"])
    return [stage for stage in PROMISED if told.isdisjoint(stage.split("|"))]


def shown_steps(story: Story, stages: tuple[str, ...], every_step: bool) -> list[int]:
    """Return all steps of these stages, or each stage's middle one."""
    shown = []
    for stage in story["stages"]:
        steps = [at for at, step in enumerate(story["steps"]) if step["stage"] == stage]
        if not every_step:
            steps = [steps[(len(steps) - 1) // 2]]
        if not stages or stage in stages:
            shown += steps
    return shown


def shots(browser: Browser, story: Story, steps: list[int]) -> Iterator[Image.Image]:
    with tempfile.TemporaryDirectory() as folder, browser.new_page() as page:
        file = Path(folder) / "player.html"
        file.write_text(player_page(story["title"], [story]), encoding="utf-8")
        page.set_default_timeout(PATIENCE_MS)
        page.set_viewport_size({"width": WIDTH, "height": HEIGHT})
        page.emulate_media(reduced_motion="reduce")
        page.on("pageerror", lambda error: click.echo(f"  page error: {error}"))
        page.goto(file.as_uri())
        for step in steps:
            page.locator("input[aria-label=Step]").evaluate(GO_TO, step)
            page.wait_for_timeout(200)
            yield Image.open(io.BytesIO(page.screenshot(type="jpeg", quality=92)))


def save_pages(images: list[Image.Image], stem: Path) -> Iterator[Path]:
    width, height = SHRUNK
    for number, first in enumerate(range(0, len(images), COLUMNS * ROWS), start=1):
        some = images[first : first + COLUMNS * ROWS]
        rows = -(-len(some) // COLUMNS)
        sheet = Image.new("RGB", (COLUMNS * width, rows * height), "white")
        for at, image in enumerate(some):
            left, top = at % COLUMNS * width, at // COLUMNS * height
            sheet.paste(image.resize(SHRUNK, Image.Resampling.BICUBIC), (left, top))
            frame = left, top, left + width, top + height
            ImageDraw.Draw(sheet).rectangle(frame, outline="grey")
        path = stem.with_name(f"{stem.name}-{number}.png")
        sheet.save(path, compress_level=1)
        yield path


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--stage", "stages", multiple=True, help="Only this stage. Repeatable.")
@click.option("--every-step", is_flag=True, help="Not just each stage's middle step.")
@click.option("--output", "-o", type=Path, default="sheet", help="The folder.")
def main(
    names: tuple[str, ...], stages: tuple[str, ...], every_step: bool, output: Path
) -> None:
    output.mkdir(parents=True, exist_ok=True)
    lacking = []
    with sync_playwright() as playwright:
        browser = launch_browser(playwright, for_tests=True)
        for source in sources(names):
            name = _short(source)
            try:
                done = run(augviz.load(source), watch=True)
                story = build_story(done)
            except augviz.InputError as error:
                click.echo(f"{name} is not drawn: {error}")
                continue
            if missing := missing_stages(done, story):
                lacking.append(f"{name} lacks {', '.join(missing)}")
            images = list(shots(browser, story, shown_steps(story, stages, every_step)))
            stem = output / re.sub(r"\W+", "-", name).strip("-")
            click.echo(f"{name}: {' '.join(map(str, save_pages(images, stem)))}")
    if lacking:
        raise SystemExit("\n".join(lacking))


if __name__ == "__main__":
    main()
