"""A smoke test in Firefox: play, save, present and draw."""

import html

import pytest
from marionette_driver import By, Wait
from marionette_driver.errors import StaleElementException
from marionette_driver.keys import Keys
from PIL import Image

from augviz.export import player_page
from tests.support.firefox import FIREFOX, running_firefox
from tests.support.players import story_of, two_players

ADD_SPEED = "document.querySelector('[aria-label=Speed]').append(new Option('32×', 32))"
WATCH_ERRORS = """window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(`${event.reason}`));"""


@pytest.fixture
def firefox(unavailable, tmp_path):
    if not FIREFOX:
        unavailable("FIREFOX TEST SKIPPED: install firefox-esr")
    with running_firefox(tmp_path) as session:
        yield session


def test_the_app_and_exported_players_work(firefox, app, tmp_path):
    play_save_present_and_draw(firefox, app, tmp_path)
    exported_players_work_from_a_file_in_a_sandbox_and_two_to_a_page(firefox, tmp_path)


def play_save_present_and_draw(firefox, app, folder):
    def find(selector):
        return firefox.find_element(By.CSS_SELECTOR, selector)

    def press(text):
        kinds = "self::button or self::summary or self::option or @role='tab'"
        path = f"//*[{kinds}][normalize-space()='{text}']"
        firefox.find_element(By.XPATH, path).click()

    def mouse_at(spot):
        mouse = firefox.actions.sequence("pointer", "mouse")
        return mouse.pointer_move(*spot, origin=sheet)

    def until(holds):
        return Wait(firefox, 60, 0.1, StaleElementException).until(lambda _: holds())

    def saved_files(ending):
        return [file for file in folder.glob(f"*.{ending}") if file.stat().st_size]

    def save(item, ending):
        press("Save")
        press(item)
        return until(lambda: saved_files(ending))[0]

    firefox.navigate(app)
    firefox.execute_script(WATCH_ERRORS, sandbox=None)
    until(lambda: "Add 3 links, cost 12" in find(".augviz-headline").text)
    find("[data-testid=stSidebar] input")
    press("8×")
    find("[aria-label=Play]").click()
    until(lambda: find(".av-stages [aria-current]").text != "Input")

    press("Metric costs")
    find(".av-heat [data-label=cost]")
    svg = save("This step as SVG", "svg").read_text(encoding="utf-8")
    assert "Cheapest candidates" in svg
    with Image.open(save("This step as PNG", "png")) as picture:
        assert picture.width > 1000 and len(picture.getcolors(1 << 20)) > 100
    firefox.execute_script(ADD_SPEED)
    press("32×")
    assert save("The animation as a video", "webm").stat().st_size > 5_000
    assert find(".av-stages [aria-current]").text == "Proof"

    press("Present")
    find(".av-player:fullscreen [aria-label='First step']").click()
    firefox.actions.sequence("key", "clicker").send_keys(Keys.PAGE_DOWN).perform()
    until(lambda: find(".av-count").text.startswith("2 /"))
    press("Present")
    find(".av-player:not(:fullscreen)")

    press("Draw")
    press("Blank sheet")
    any_node = "return document.querySelector('.av-editor .av-handles button')"
    until(lambda: not firefox.execute_script(any_node))
    sheet = find("[aria-label='Graph editor']")
    spots = [(-150, 0), (0, -80), (150, 0)]
    for spot in spots:
        mouse_at(spot).click().perform()
    for start, end in (spots[:2], spots[1:]):
        drag = mouse_at(start).pointer_down()
        drag.pointer_move(*end, duration=100, origin=sheet).pointer_up().perform()
    find("[aria-label='Edge B to C']")
    answer = "one lost edge can split it. Add 1 link"
    until(lambda: answer in find(".augviz-headline").text)
    assert firefox.execute_script("return window.faults", sandbox=None) == []


def exported_players_work_from_a_file_in_a_sandbox_and_two_to_a_page(firefox, folder):
    framed = html.escape(player_page("Framed", [story_of("triangle")]))
    file = folder / "players.html"
    frame = (
        '<iframe sandbox="allow-scripts" width=1200 height=700'
        f' srcdoc="{framed}"></iframe>'
    )
    file.write_text(two_players() + frame, encoding="utf-8")
    firefox.navigate(file.as_uri())
    second = "div + div > .av-player"
    firefox.find_element(By.CSS_SELECTOR, f"{second} [aria-label='Next step']").click()
    firefox.find_element(By.CSS_SELECTOR, "p + div .av-picture").click()
    keyboard = firefox.actions.sequence("key", "keyboard")
    keyboard.send_keys(Keys.ARROW_RIGHT * 2).perform()
    counts = firefox.find_elements(By.CSS_SELECTOR, ".av-count")
    assert [count.text.split()[0] for count in counts] == ["3", "2"]
    firefox.switch_to_frame(firefox.find_element(By.TAG_NAME, "iframe"))
    # Marionette's click misses in a frame that it has to scroll to.
    firefox.find_element(By.XPATH, "//button[.='Metric costs']").send_keys(Keys.ENTER)
    assert firefox.find_elements(By.CSS_SELECTOR, ".av-heat [data-label=cost]")
