"""Starting the app: Streamlit, on this machine only, and silent towards the outside."""

import gc
import threading
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from pathlib import Path

from augviz.app.workers.start import set_start
from augviz.cli.privacy import LOOPBACK_HOSTS, allowed_hosts, forbid_address_lookups
from augviz.model.limits import MAX_UPLOAD_MEGABYTES

# .streamlit/config.toml says the same for `streamlit run app.py`, as a test checks.
SETTINGS = {
    "server.address": "127.0.0.1",
    "server.showEmailPrompt": "false",
    "server.fileWatcherType": "none",
    "server.maxUploadSize": str(MAX_UPLOAD_MEGABYTES),
    "browser.gatherUsageStats": "false",
    # Or Streamlit would look up a public address to print.
    "browser.serverAddress": "127.0.0.1",
    "runner.magicEnabled": "false",
    # Or two runs of the page would change one visitor's state at the same time.
    "runner.fastReruns": "false",
    # A full collection after each run took most of a busy server's time.
    "runner.postScriptGC": "false",
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "viewer",
    # Its CSV would let a spreadsheet run names as formulas; ours does not.
    "client.disableDataExport": "true",
    "theme.light.primaryColor": "#0b6bcb",
    "theme.dark.primaryColor": "#3d8fe0",
}
SCRIPT = Path(__file__).parent.parent / "app" / "script" / "main.py"


def launch(
    port: int | None,
    host: str,
    browser: bool,
    origins: Sequence[str] = (),
    **start: str | float | None,
) -> None:
    """Run the app until it is stopped.

    `origins` are further addresses under which visitors open it.
    """
    from streamlit.web import cli as streamlit_cli  # slow to import

    forbid_address_lookups()
    threading.Thread(target=_prepare, daemon=True).start()
    settings = SETTINGS | {
        "server.address": host,
        "server.headless": str(not browser).lower(),
    }
    is_everywhere = host in ("0.0.0.0", "::")
    settings["browser.serverAddress"] = "localhost" if is_everywhere else host
    if port is not None:
        settings["server.port"] = str(port)
    set_start(**start)
    flags = [f"--{name}={value}" for name, value in settings.items()]
    flags += [f"--server.corsAllowedOrigins={origin}" for origin in origins]
    flags += [f"--server.allowedHosts={name}" for name in allowed_hosts(host, origins)]
    streamlit_cli.main(["run", str(SCRIPT), *flags], prog_name="streamlit")


@asynccontextmanager
async def app_lifespan(_app: object) -> AsyncIterator[None]:
    """Do for `streamlit run app.py` what the command does."""
    from streamlit import cli_util, config
    from streamlit.web.server.server_util import get_url

    threading.Thread(target=_prepare, daemon=True).start()
    # Unless the user has named some.
    if config.get_option("server.allowedHosts") in ([], LOOPBACK_HOSTS):
        address = config.get_option("server.address") or ""
        origins = config.get_option("server.corsAllowedOrigins")
        config.set_option("server.allowedHosts", allowed_hosts(address, origins))
    if not config.get_option("server.headless"):  # Streamlit does this for a plain page
        cli_util.open_browser(get_url(config.get_option("browser.serverAddress")))
    yield


def _prepare() -> None:
    """Do the first page's slow work while the browser fetches Streamlit's own files."""
    from streamlit.runtime import RuntimeState, exists, get_instance

    while not exists() or get_instance().state is RuntimeState.INITIAL:
        time.sleep(0.02)
    from augviz.app.page import prepare

    prepare()
    gc.freeze()  # or each full collection of garbage would search the libraries
