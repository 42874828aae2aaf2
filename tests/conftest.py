"""The browser, for the tests that drive a real page."""

import gc
import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.app import Visitor, launch_browser, serving

expect.set_options(timeout=30_000)
collect_ignore_glob = ["compatibility/*/program.py"]

# Streamlit's spinners and fades take half the time of a click, and ignore the setting.
STILL_PAGE = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`@media (prefers-reduced-motion: reduce) {
    :not(.av), ::before, ::after {
      animation-duration: 0s !important;
      transition-duration: 0s !important;
    }
  }`);
  document.adoptedStyleSheets.push(sheet);
}"""
USUAL_SCREEN = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}


def pytest_configure(config):
    config.addinivalue_line("markers", "browser: needs Chromium or Firefox")
    gc.disable()  # until the libraries are loaded, which hold no garbage


def pytest_collection_finish():
    gc.freeze()
    gc.enable()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the browser tests, and run the longest first, so that no core ends idle."""

    def rank(item):
        return "server" in item.fixturenames, "browser" in item.fixturenames

    for item in items:
        if {"browser", "firefox"} & set(item.fixturenames):
            item.add_marker("browser")
    items.sort(key=rank, reverse=True)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """No test reads or writes the user's cache."""
    os.environ["AUGVIZ_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def unavailable():
    """Skip for want of a tool, except in CI, where that would hide a fault."""
    if os.environ.get("CI"):
        return pytest.fail
    return pytest.skip


@pytest.fixture(scope="session")
def browser(unavailable):
    with sync_playwright() as playwright:
        try:
            launched = launch_browser(playwright, for_tests=True)
        except Error:
            unavailable(
                "BROWSER TESTS SKIPPED: install chromium, or run .venv/bin/playwright"
                " install chromium"
            )
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def server(browser):
    with serving() as address_and_process:
        yield address_and_process


@pytest.fixture(scope="session")
def app(server):
    return server[0]


def new_context(browser, **options):
    context = browser.new_context(**USUAL_SCREEN | options)
    context.add_init_script(STILL_PAGE)
    return context


class Watchdog:
    """Notes each page error, shown exception and request to elsewhere."""

    def __init__(self, context, home):
        self.context = context
        self.allowed = (home, "data:", "blob:")
        self.faults = []
        # The test browser reaches no other host, so each such request fails.
        context.on("requestfailed", self._note_request)
        context.on("weberror", lambda event: self.faults.append(event.error.stack))

    def _note_request(self, request):
        if not request.url.startswith(self.allowed):
            self.faults.append(f"request to {request.url}")

    def take_faults(self):
        faults, self.faults = self.faults, []
        for page in self.context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
        return faults


@pytest.fixture
def visit(browser):
    """Open an address in a browser context of its own. Any fault fails the test."""
    watchdogs = []

    def open_page(address, **options):
        home = address
        if not address.startswith("file:"):
            home = "/".join(address.split("/")[:3]) + "/"
        context = new_context(browser, **options)
        watchdogs.append(Watchdog(context, home))
        page = context.new_page()
        page.goto(address)
        return Visitor(page)

    yield open_page
    faults = []
    for watchdog in watchdogs:
        faults += watchdog.take_faults()
        watchdog.context.close()
    assert not faults


@pytest.fixture(scope="session")
def warm_context(browser, app):
    """An idle tab keeps Streamlit's compiled scripts alive from test to test."""
    context = new_context(browser)
    context.new_page().goto(f"{app}/_stcore/health")
    return Watchdog(context, f"{app}/")


@pytest.fixture
def newcomer(warm_context):
    """An empty tab, in a browser that has stored nothing. Any fault fails the test."""
    context = warm_context.context
    context.pages[0].evaluate("localStorage.clear()")
    yield Visitor(context.new_page())
    faults = warm_context.take_faults()
    for page in context.pages[1:]:
        page.close()
    assert not faults


@pytest.fixture
def user(newcomer, app):
    """A newcomer on the app's first screen."""
    newcomer.page.goto(app)
    return newcomer
