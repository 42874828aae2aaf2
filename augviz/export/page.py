"""The player as one HTML file that needs nothing else."""

import base64
import gzip
import html
import json
import posixpath
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from augviz.story import LOOK, Story

WEB = Path(__file__).parent.parent / "web"

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.M)
_EXPORT = re.compile(r"^export (?=(?:function|class|const) (\w+))", re.M)
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ margin: 0; padding: 10px 16px; font-family: system-ui, sans-serif; color: #232a35; background: #fff; }}
h1 {{ margin: 0 0 8px; font-size: 18px; line-height: 24px; }}
h1 {{ overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }}
@media (max-width: 600px) {{ h1 {{ font-size: 14px; line-height: 18px; white-space: normal; }} }}
main {{ --av-height: calc(100vh - 52px); }}
@media (prefers-color-scheme: dark) {{ body {{ color: #e9edf3; background: #0e1117; }} }}
{style}
</style>
<main><h1>{title}</h1></main>
<script id="data" type="application/json">{data}</script>
<script id="plotly" type="text/plain">{plotly}</script>
<script type="module">{script}</script>
</html>
"""


def plotly_folder() -> Path:
    """Return the folder of the plotly package that holds plotly.min.js."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "package_data"


def player_page(title: str, stories: list[Story], course: bool = False) -> str:
    data = json.dumps({"look": LOOK, "stories": stories, "course": course}, separators=(",", ":"))
    return _PAGE.format(
        title=html.escape(title),
        style=(WEB / "style.css").read_text(encoding="utf-8"),
        data=data.replace("<", "\\u003c"),
        plotly=_packed_plotly() if any("heat" in story for story in stories) else "",
        script=_bundle("offline.js"),
    )


@cache
def _packed_plotly() -> str:
    return base64.b64encode(gzip.compress((plotly_folder() / "plotly.min.js").read_bytes(), 6, mtime=0)).decode()


@cache
def _bundle(entry: str) -> str:
    """Return the app's own modules as one script: each becomes a function that returns what it exports."""
    done: dict[str, str] = {}

    def add(name: str) -> None:
        def imported(match: re.Match[str]) -> str:
            if (other := posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))) not in done:
                add(other)
            return f'const {match[1]} = modules["{other}"];'

        source = _IMPORT.sub(imported, (WEB / name).read_text(encoding="utf-8"))
        exports = ", ".join(_EXPORT.findall(source))
        done[name] = f'modules["{name}"] = (() => {{\n{_EXPORT.sub("", source)}\nreturn {{ {exports} }};\n}})();'

    add(entry)
    return "\n".join(["const modules = {};", *done.values()])
