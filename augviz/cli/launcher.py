"""Starting the app: Streamlit, on this machine only, and silent towards the outside."""

import gc
import json
import os
import sys
import threading
from importlib import import_module
from pathlib import Path

from augviz.model.limits import MAX_UPLOAD_MEGABYTES

# .streamlit/config.toml says the same for `streamlit run app.py`; a test keeps the two equal.
SETTINGS = {
    "server.address": "127.0.0.1",
    "server.showEmailPrompt": "false",
    "server.fileWatcherType": "none",
    "server.maxUploadSize": str(MAX_UPLOAD_MEGABYTES),
    "browser.gatherUsageStats": "false",
    "runner.magicEnabled": "false",
    "runner.fastReruns": "false",  # or two runs of the page would change one visitor's state at the same time
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "viewer",
    "client.disableDataExport": "true",  # its CSV would let a spreadsheet run names as formulas; ours does not
    "theme.light.primaryColor": "#0b6bcb",
    "theme.dark.primaryColor": "#3d8fe0",
}
START = "AUGVIZ_START"  # holds, as JSON, the file, engine and time limit that each visitor starts with


def launch(port: int | None, host: str, browser: bool, **start: str | float | None) -> None:
    """Run the app until it is stopped."""
    from streamlit.web import cli as streamlit_cli  # slow to import

    threading.Thread(target=_prepare, daemon=True).start()
    settings = SETTINGS | {"server.address": host, "server.headless": str(not browser).lower()}
    if host in ("0.0.0.0", "::"):  # or Streamlit would ask an outside service for this machine's public address
        settings["browser.serverAddress"] = "localhost"
    if port is not None:
        settings["server.port"] = str(port)
    os.environ[START] = json.dumps({name: value for name, value in start.items() if value})
    script = Path(__file__).parent.parent / "ui" / "script" / "main.py"
    sys.argv = ["streamlit", "run", str(script), *(f"--{name}={value}" for name, value in settings.items())]
    streamlit_cli.main()


def _prepare() -> None:
    """Do the first page's slow imports while the server and the browser start."""
    for module in ("scipy.spatial", "augviz.jobs.tasks", "augviz.editing.generators", "augviz.export"):
        import_module(module)
    gc.freeze()  # Streamlit collects garbage after each run of a page, and would search the libraries each time
