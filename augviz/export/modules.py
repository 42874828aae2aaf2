"""ES modules as one script inside an HTML page.

Each module becomes a function that returns its exports. The browser could link them
itself, from blob URLs, but that took longer than drawing the first picture.
"""

import json
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

WEB = Path(__file__).parent.parent / "web"

# eslint allows no other imports and exports, and prettier no other layout.
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.\.?/[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(
    r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE
)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
# JSDoc, comments on lines of their own, empty lines and indentation: a quarter of the
# code. So no template literal may run over several lines.
_FOR_READERS = re.compile(
    r"^ */\*\*(?:[^*]|\*(?!/))*\*/\n|^ *//.*\n|^ +|^\n|/\*\* @type .*?\*/ ",
    re.MULTILINE,
)
# What would end the script, or depend on the page's encoding.
_UNSAFE = re.compile(r"<(?=/(?i:script)|!--)|[^\0-~]")
_FOR_READERS_OF_STYLES = re.compile(r"/\*.*?\*/|\n *", re.DOTALL)

# Only a classic script knows its own element. In a block, a page may hold it twice.
_SCRIPT = """
"use strict";
{{
const $script = document.currentScript;
{modules}
const $json = $script.previousElementSibling.textContent;
{entry}($script.parentElement, JSON.parse($json).data);
}}"""


def module_script(entry: Path, data: object) -> str:
    """Return HTML that runs a module's default export.

    That gets the element around the HTML, and the data.
    """
    packed = _json({"data": data})
    code = _bundle(entry.resolve())
    # No template, so that the app's first picture need not wait for Jinja.
    return f'<script type="application/json">{packed}</script>\n<script>{code}</script>'


@cache
def style_sheet() -> str:
    return _FOR_READERS_OF_STYLES.sub(" ", (WEB / "style.css").read_text("utf-8"))


def stripped(module: Path) -> str:
    """Return a module's code without its comments and indentation."""
    return _FOR_READERS.sub("", module.read_text(encoding="utf-8"))


@cache
def _bundle(entry: Path) -> str:
    """Return the entry and all that it imports, each module after its imports."""
    sources: dict[Path, str] = {}
    imports: dict[Path, list[Path]] = {}
    waiting = [entry]
    while waiting:
        path = waiting.pop()
        if path not in sources:
            sources[path] = stripped(path)
            names = (line[2] for line in _IMPORT.finditer(sources[path]))
            imports[path] = [(path.parent / name).resolve() for name in names]
            waiting += imports[path]
    order = TopologicalSorter(imports).static_order()
    variables = {path: f"${number}" for number, path in enumerate(order)}
    modules = []
    for path, variable in variables.items():
        imported = [variables[other] for other in imports[path]]
        modules.append(f"const {variable} = {_evaluated(sources[path], imported)};")
    script = _SCRIPT.format(modules="\n".join(modules), entry=variables[entry])
    return _UNSAFE.sub(lambda found: _json(found[0])[1:-1], script)


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _evaluated(source: str, imported: list[str]) -> str:
    """Return an expression for a module's exports, or for its default export."""
    variables = iter(imported)

    def destructured(line: re.Match[str]) -> str:
        return f"const {line[1].replace(' as ', ': ')} = {next(variables)};"

    body = _IMPORT.sub(destructured, source)
    exports = "{" + ",".join(line[2] for line in _EXPORT.finditer(body)) + "}"
    body, has_default = _DEFAULT.subn("const $default = ", _EXPORT.sub(r"\1", body))
    if has_default:
        exports = "$default"
    return f"(() => {{\n{body}\nreturn {exports};\n}})()"
