import json
import os

import pytest

from augviz.export.modules import WEB, module_script


@pytest.fixture
def open_export(visit, tmp_path):
    def open_page(page, **options):
        file = tmp_path / "player.html"
        file.write_text(page, encoding="utf-8")
        return visit(file.as_uri(), **options)

    return open_page


@pytest.fixture
def in_browser(open_export, tmp_path):
    """Return a function that applies an export of a module in web/picture to each of
    some lists of arguments.
    """

    def apply(module, name, calls):
        entry = tmp_path / f"{name}.js"
        path = os.path.relpath(WEB / "picture" / module, tmp_path)
        entry.write_text(
            f"import {{ {name} }} from {json.dumps(path)};\n"
            "export default (_, calls) =>"
            f" {{ window.results = calls.map((call) => {name}(...call)); }};"
        )
        page = open_export(module_script(entry, calls)).page
        page.wait_for_function("window.results")
        return json.loads(page.evaluate("JSON.stringify(window.results)"))

    return apply
