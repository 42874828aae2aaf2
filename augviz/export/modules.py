"""ES modules inside an HTML page, for the browser itself to link.

A module's code stays as it is, but for the file names in its imports:
web/hosts/loader.js gives each module a blob URL and puts those in their place. An
import map would not do, since Firefox takes only one a page, before any module.
"""

import json
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

WEB = Path(__file__).parent.parent / "web"

# The last line of an import. eslint allows no other kind, and prettier no other layout.
_IMPORT = re.compile(r'^((?:import .*|\}) from )"(\.\.?/[^"]+)";$', re.MULTILINE)
# JSDoc and comments on lines of their own, and indentation: a quarter of the code. So
# no template literal may run over several lines.
_FOR_READERS = re.compile(r"^ */\*\*(?:[^*]|\*(?!/))*\*/\n|^ *//.*\n|^ +", re.MULTILINE)


def module_script(entry: Path, data: object) -> str:
    """Return HTML that runs a module's default export.

    That gets the element around the HTML, and the data.
    """
    content = {"modules": _packed_modules(entry.resolve()), "data": data}
    packed = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")
    loader = (WEB / "hosts" / "loader.js").read_text(encoding="utf-8")
    # No template, so that the app's first picture need not wait for Jinja.
    return (
        f'<script type="application/json">{packed}</script>\n<script>{loader}</script>'
    )


@cache
def _packed_modules(entry: Path) -> list[list[str | int]]:
    """Return the entry and all that it imports, each module after its imports.

    A module is its text in pieces, with a module's number in place of each file name.
    """
    modules: dict[Path, list[str | Path]] = {}
    imports: dict[Path, list[Path]] = {}
    waiting = [entry]
    while waiting:
        path = waiting.pop()
        if path not in modules:
            modules[path] = _pieces(path)
            imports[path] = [part for part in modules[path] if isinstance(part, Path)]
            waiting += imports[path]
    order = list(TopologicalSorter(imports).static_order())
    return [
        [
            order.index(part) if isinstance(part, Path) else part
            for part in modules[path]
        ]
        for path in order
    ]


def _pieces(path: Path) -> list[str | Path]:
    source = _FOR_READERS.sub("", path.read_text(encoding="utf-8"))
    pieces: list[str | Path] = []
    copied = 0
    for line in _IMPORT.finditer(source):
        pieces.append(source[copied : line.end(1)])
        pieces.append((path.parent / line[2]).resolve())
        copied = line.end() - 1
    return [*pieces, source[copied:]]
