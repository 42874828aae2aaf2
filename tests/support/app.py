"""Starting the real app and a real browser.

The benchmarks and the README's picture use this too.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
AUGVIZ = (sys.executable, "-m", "augviz", "app", "--no-browser", "--port")
TEST_FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--js-flags=--no-turbofan",  # no page lives long enough to repay it
    "--process-per-site",  # so that the tabs of a context share compiled scripts
]
# Neither side can tell on which way a message was held up, so the way out takes it all.
SLOW_SOCKET = """(milliseconds) => {
  const send = (window.promptSend ??= WebSocket.prototype.send);
  window.unsent ??= 0;
  WebSocket.prototype.send = function (message) {
    const copy = message.slice();
    window.unsent++;
    setTimeout(() => {
      window.unsent--;
      if (this.readyState === WebSocket.OPEN) send.call(this, copy);
    }, milliseconds);
  };
}"""
SETTLE_MS = 250
UPLOAD_BOXES = ("A network", "A table of candidates", "A table of nodes")


def launch_browser(playwright, for_tests=False):
    """Use the Chromium on PATH, or else Playwright's own.

    Tests prefer the headless shell, which builds no window for each context.
    """
    names = ["chromium", "chromium-browser", "google-chrome"]
    flags = CHROMIUM_FLAGS
    if for_tests:
        names.insert(0, "chromium-headless-shell")
        flags = CHROMIUM_FLAGS + TEST_FLAGS
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=flags)


@contextmanager
def serving(command=AUGVIZ, *more, port=0, cache=None, **options):
    """Run a command that ends in its port option. Yield the address and the process.

    Its cache starts empty, unless `cache` names a folder.
    """
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    arguments = [*command, str(port), *more]
    empty = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    options["env"] = {
        **options.get("env", os.environ),
        "AUGVIZ_CACHE": cache or empty.name,
    }
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, **options)
    try:
        address = f"http://127.0.0.1:{port}"
        deadline = time.monotonic() + 90
        while not _answers(f"{address}/_stcore/health"):
            assert process.poll() is None, "the server has ended"
            assert time.monotonic() < deadline, "the server did not start"
            time.sleep(0.05)
        yield address, process
    finally:
        process.kill()
        process.wait()
        empty.cleanup()


def _answers(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(url, timeout=5):
            return True
    except OSError:
        return False


class Visitor:
    """A page, with what a user does on it."""

    def __init__(self, page):
        self.page = page

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    @property
    def narration(self):
        return self.page.get_by_role("status", name="Narration")

    @property
    def slider(self):
        return self.page.get_by_role("slider", name="Step", exact=True)

    @property
    def headline(self):
        return self.page.locator(".augviz-headline")

    @property
    def inspector(self):
        return self.page.get_by_role("region", name="Inspector")

    @property
    def budget(self):
        return self.page.get_by_label("Link budget p", exact=True)

    @property
    def sidebar(self):
        return self.page.get_by_test_id("stSidebar")

    def panel(self, name):
        return self.page.get_by_role("tabpanel", name=name)

    def allow_motion(self):
        self.page.emulate_media(reduced_motion="no-preference")

    def stop_motion(self):
        self.page.emulate_media(reduced_motion="reduce")

    def delay_socket(self, seconds=1):
        """From now on, and after a reload, the server's replies take so much longer."""
        script = f"({SLOW_SOCKET})({1000 * seconds})"
        self.page.add_init_script(script)
        self.page.evaluate(script)

    def follow(self, link):
        """Open a share link, or its fragment, in the page that is already there."""
        self.page.evaluate("(hash) => (location.hash = hash)", link.split("#")[-1])
        self.settle()

    def share_link(self):
        self.button("Share").click()
        return self.page.get_by_label("Share link").input_value()

    def reload(self):
        self.page.reload()
        self.headline.wait_for()
        self.settle()

    def settle(self):
        """Wait until the server has finished with the last thing that was done."""
        self.page.wait_for_timeout(SETTLE_MS)
        if self.page.evaluate("window.unsent"):
            self.page.wait_for_function("!window.unsent")
            self.page.wait_for_timeout(SETTLE_MS)
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        self.settle()

    def choose(self, label, text):
        box = self.page.get_by_role("combobox", name=label)
        box.hover()
        self.settle()  # the list would close if the sidebar were still scrolling
        box.click()
        box.fill(text)
        self.page.get_by_role("option").filter(has_text=text).first.click()
        self.settle()

    def find(self, text, label="Find"):
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.fill(text)
        box.press("Enter")
        if label != "Find":
            self.settle()

    def enter(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")
        self.settle()

    def upload(self, name, content, which=0):
        self.page.get_by_text("Upload a file").wait_for()
        self.settle()  # the boxes are made anew after each upload
        if not self.page.get_by_text("A table of candidates").is_visible():
            self.page.get_by_text("Upload a file").click()
        self.drop(name, content, UPLOAD_BOXES[which])

    def drop(self, name, content, title):
        """Give a file to one of the sidebar's boxes, without waiting for the page."""
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        box = self.sidebar.get_by_test_id("stFileUploader").filter(has_text=title)
        box.locator("input[type=file]").first.set_input_files(file)

    def download(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        return download.value.path().read_bytes()

    def save(self, item):
        self.page.get_by_text("Save", exact=True).click()
        return self.download(item)

    def choose_figure(self):
        self.page.get_by_text("Save", exact=True).click()
        self.button("A figure for a slide or a paper…").click()

    def play_to_the_end(self, speed="64"):
        """Play at a speed at which each step still moves, for a frame or two."""
        self.allow_motion()
        speeds = self.page.get_by_role("combobox", name="Speed")
        speeds.evaluate("(list) => list.append(new Option('64×', 64))")
        speeds.select_option(speed)
        self.button("Play").click()
        expect(self.slider).not_to_have_value("1")
        # A search by role would walk the whole picture at each look.
        self.page.locator("[aria-label=Play]").wait_for(timeout=120_000)
        assert self.slider.input_value() == self.slider.get_attribute("max")
        self.stop_motion()
